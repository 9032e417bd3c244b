MEMORY {
  FLASH : ORIGIN = 0, LENGTH = 64K
  RAM : ORIGIN = 0x20000000, LENGTH = 8K
}
ENTRY(reset)

/* The stack is lowest, so that an overflow faults instead of overwriting data. */
SECTIONS {
  .text : { LONG(stack_top) KEEP(*(.vectors)) *(.text .text.*) *(.rodata .rodata.*) . = ALIGN(4); } > FLASH
  .stack (NOLOAD) : { . += 3K; stack_top = .; } > RAM
  .data : ALIGN(4) { data_start = .; *(.data .data.*) . = ALIGN(4); data_end = .; } > RAM AT > FLASH
  .bss (NOLOAD) : ALIGN(4) { bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(4); bss_end = .; } > RAM
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab.*) }
}
data_source = LOADADDR(.data);
