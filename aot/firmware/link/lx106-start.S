/* Start-up in the call0 ABI for QEMU's `sim` machine, which begins at the reset vector with .bss cleared. */
	.section .reset, "ax"
	.global	_start
_start:
	j	1f
	.align	4
.Lstack: .word	_stack_top
.Lmain:	.word	main
1:	l32r	a1, .Lstack
	l32r	a0, .Lmain
	callx0	a0

	/* PS.EXCM stays set from reset, so every fault arrives as a double exception. */
	.section .fault, "ax"
	movi	a2, 1
	movi	a3, 102
	simcall

	.text
	.global	host_call, cycle_count, abort
	.align	4
host_call:			/* a2 = 1 to exit, 3 to read, 4 to write; a3..a5 = arguments */
	simcall
	ret

	.align	4
cycle_count:
	rsr	a2, ccount
	ret

	.align	4
abort:				/* LLVM lowers `trap` to a call of abort */
	movi	a2, 1
	movi	a3, 134
	simcall

	.section .note.GNU-stack, "", @progbits
