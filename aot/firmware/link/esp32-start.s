/* Start-up in the windowed ABI for QEMU's user mode, which handles window overflow itself.
   llvm-mc assembles it, because the GNU assembler for the lx106 has no windowed instructions. */
	.text
	.literal_position
	.literal .Lmain, main
	.literal .Lstack, _stack_top
	.global	_start, host_call, cycle_count, abort
	.p2align 2
_start:
	l32r	a1, .Lstack
	addi	a1, a1, -16
	l32r	a4, .Lmain
	callx4	a4

	.p2align 2
host_call:			/* as in lx106-start.S, on Linux system calls */
	entry	a1, 32
	mov	a6, a3
	mov	a3, a4
	mov	a4, a5
	addi	a8, a2, 9	/* read is 12, write is 13 */
	bnei	a2, 1, 1f
	movi	a8, 119		/* exit_group */
1:	mov	a2, a8
	syscall
	retw

	.p2align 2
cycle_count:			/* privileged, so not available here */
	entry	a1, 32
	movi	a2, 0
	retw

	.p2align 2
abort:
	entry	a1, 32
	movi	a2, 119
	movi	a6, 134
	syscall

	.section .note.GNU-stack, "", @progbits
