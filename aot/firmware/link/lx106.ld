INCLUDE sizes.ld
/* The simulator's system RAM, since the core's own memories are too small for the script tests. */
MEMORY {
  FLASH : ORIGIN = 0x60000000, LENGTH = FIRMWARE_FLASH
  SLOTS : ORIGIN = 0x60800000, LENGTH = 16K
  RAM : ORIGIN = 0x61000000, LENGTH = FIRMWARE_RAM
}
SECTIONS {
  .fault 0x40000070 : { KEEP(*(.fault)) }
  .reset 0x50000000 : { KEEP(*(.reset)) }
}
INCLUDE xtensa.ld
