ENTRY(reset)
SECTIONS {
  .text : { LONG(_stack_top) KEEP(*(.vectors)) *(.text .text.*) } > FLASH
  .rodata : { *(.rodata .rodata.*) } > FLASH
}
_slots = ORIGIN(SLOTS);
INCLUDE ram.ld
