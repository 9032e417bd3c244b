ENTRY(_start)
SECTIONS {
  /* l32r reaches only backwards, by 256 KB, so each literal pool stays next to its code. llvm-mc doesn't align them. */
  .text : SUBALIGN(4) { *(.literal .text .literal.* .text.*) *(.irom.text) } > FLASH
  .rodata : ALIGN(16) { *(.rodata .rodata.*) } > FLASH
  .slots (NOLOAD) : { _slots = .; . += LENGTH(SLOTS); } > SLOTS
}
INCLUDE ram.ld
