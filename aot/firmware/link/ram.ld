/* The stack is lowest, so that an overflow faults instead of overwriting data. The VM gets all that is left. */
SECTIONS {
  .stack (NOLOAD) : { _stack_bottom = .; . += FIRMWARE_STACK; _stack_top = .; } > RAM
  .bss (NOLOAD) : ALIGN(4) { _bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(8); _bss_end = .; } > RAM
  .buffer (NOLOAD) : { _buffer_start = .; . = ORIGIN(RAM) + LENGTH(RAM); _buffer_end = .; } > RAM
  .data : { *(.data .data.*) } > FLASH
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab.*) }
}
ASSERT(SIZEOF(.data) == 0, "the start-up code doesn't initialise statics")
