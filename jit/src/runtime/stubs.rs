//! The machine code between the tiers, which moves the fuel between the VM and its register.

use std::mem::offset_of;

use dynasmrt::mmap::MutableBuffer;
use dynasmrt::{AssemblyOffset, DynasmApi, ExecutableBuffer, VecAssembler, cache_control, dynasm};
use keelback_interp::meter::Meter;
use keelback_interp::{Value, Vm};

use super::glue;

const FUEL: usize = offset_of!(Vm, meter) + Meter::FUEL_OFFSET;

pub struct Stubs {
    code: ExecutableBuffer,
    enter: AssemblyOffset,
    interpret: AssemblyOffset,
    refuel: AssemblyOffset,
}

/// dynasmrt's own assembler panics if it can't change a page's protection, as when the process is out of mappings.
fn install(code: &[u8]) -> Option<ExecutableBuffer> {
    let mut buffer = MutableBuffer::new(code.len()).ok()?;
    buffer.set_len(code.len());
    buffer.copy_from_slice(code);
    cache_control::synchronize_icache(&buffer);
    buffer.make_exec().ok().inspect(|buffer| cache_control::prepare_for_execution(buffer))
}

impl Stubs {
    /// Runs native code for the frame with this base, in bytes, and depth.
    ///
    /// # Safety
    /// `vm` is the VM that the stubs and the code were made for, and the frame is in the state that the code
    /// starts from, with all that it needs.
    pub unsafe fn enter(&self, vm: &mut Vm, entry: usize, base: usize, depth: usize) -> Value {
        type Enter = unsafe extern "C" fn(usize, usize, *mut Vm, usize) -> Value;
        // SAFETY: the stub has this signature, and the caller's promise. The VM is passed so that the compiler
        // knows that it may change.
        unsafe { std::mem::transmute::<*const u8, Enter>(self.code.ptr(self.enter))(base, depth, vm, entry) }
    }

    /// Passes for the native code of any function, and interprets it.
    pub fn interpret(&self) -> usize {
        self.code.ptr(self.interpret).expose_provenance()
    }

    /// Calls [`glue::refuel`], and keeps every register.
    pub fn refuel(&self) -> usize {
        self.code.ptr(self.refuel).expose_provenance()
    }

    /// None if executable memory is denied.
    #[cfg(target_arch = "x86_64")]
    #[expect(clippy::useless_conversion, reason = "`dynasm!` converts every register number")]
    pub fn new(vm: usize, engine: usize) -> Option<Stubs> {
        const SCRATCH: [u8; 9] = [0, 1, 2, 6, 7, 8, 9, 10, 11];
        const VECTORS: i32 = 16;
        let mut ops = VecAssembler::<dynasmrt::x64::X64Relocation>::new(0);
        let enter = ops.offset();
        dynasm!(ops
            ; .arch x64
            ; push rbx
            ; mov rbx, rdx
            ; mov rdx, [rbx + FUEL as i32]
            ; call rcx
            ; mov [rbx + FUEL as i32], rdx
            ; pop rbx
            ; ret
        );
        let interpret = ops.offset();
        dynasm!(ops
            ; .arch x64
            ; push rbx
            ; mov rbx, QWORD (vm + FUEL) as i64
            ; mov [rbx], rdx
            ; mov rdx, rsi
            ; mov rsi, rdi
            ; mov rdi, QWORD engine as i64
            ; mov rax, QWORD glue::interpret as *const () as i64
            ; call rax
            ; mov rdx, [rbx]
            ; pop rbx
            ; ret
        );
        let refuel = ops.offset();
        // An odd number of pushes aligns the stack again.
        SCRATCH.iter().for_each(|&register| dynasm!(ops; .arch x64; push Rq(register)));
        dynasm!(ops; .arch x64; sub rsp, VECTORS * 16);
        (0..VECTORS).for_each(|vector| dynasm!(ops; .arch x64; movups [rsp + vector * 16], Rx(vector as u8)));
        dynasm!(ops
            ; .arch x64
            ; mov rdi, QWORD vm as i64
            ; mov rax, QWORD glue::refuel as *const () as i64
            ; call rax
        );
        (0..VECTORS).for_each(|vector| dynasm!(ops; .arch x64; movups Rx(vector as u8), [rsp + vector * 16]));
        dynasm!(ops; .arch x64; add rsp, VECTORS * 16);
        SCRATCH.iter().rev().for_each(|&register| dynasm!(ops; .arch x64; pop Rq(register)));
        dynasm!(ops; .arch x64; ret);
        Some(Stubs { code: install(&ops.finalize().ok()?)?, enter, interpret, refuel })
    }

    /// None if executable memory is denied.
    #[cfg(target_arch = "aarch64")]
    pub fn new(vm: usize, engine: usize) -> Option<Stubs> {
        type Assembler = VecAssembler<dynasmrt::aarch64::Aarch64Relocation>;
        fn load(ops: &mut Assembler, register: u8, value: usize) {
            let part = |shift: u32| (value >> shift) as u32 & 0xFFFF;
            dynasm!(ops
                ; .arch aarch64
                ; movz X(register), part(0)
                ; movk X(register), part(16), lsl 16
                ; movk X(register), part(32), lsl 32
                ; movk X(register), part(48), lsl 48
            );
        }
        let mut ops = Assembler::new(0);
        let enter = ops.offset();
        dynasm!(ops
            ; .arch aarch64
            ; stp x19, x30, [sp, -16]!
            ; mov x19, x2
            ; ldr x2, [x19, FUEL as u32]
            ; blr x3
            ; str x1, [x19, FUEL as u32]
            ; ldp x19, x30, [sp], 16
            ; ret
        );
        let interpret = ops.offset();
        dynasm!(ops; .arch aarch64; stp x19, x30, [sp, -16]!);
        load(&mut ops, 19, vm + FUEL);
        dynasm!(ops; .arch aarch64; str x2, [x19]; mov x2, x1; mov x1, x0);
        load(&mut ops, 0, engine);
        load(&mut ops, 3, glue::interpret as *const () as usize);
        dynasm!(ops; .arch aarch64; blr x3; ldr x1, [x19]; ldp x19, x30, [sp], 16; ret);

        let refuel = ops.offset();
        let (general, vectors) = ((0..18u8).step_by(2), (0..32u8).step_by(2));
        dynasm!(ops; .arch aarch64; stp x18, x30, [sp, -16]!);
        general.clone().for_each(|register| dynasm!(ops; .arch aarch64; stp X(register), X(register + 1), [sp, -16]!));
        vectors.clone().for_each(|vector| dynasm!(ops; .arch aarch64; stp Q(vector), Q(vector + 1), [sp, -32]!));
        load(&mut ops, 0, vm);
        load(&mut ops, 1, glue::refuel as *const () as usize);
        dynasm!(ops; .arch aarch64; blr x1);
        vectors.rev().for_each(|vector| dynasm!(ops; .arch aarch64; ldp Q(vector), Q(vector + 1), [sp], 32));
        general.rev().for_each(|register| dynasm!(ops; .arch aarch64; ldp X(register), X(register + 1), [sp], 16));
        dynasm!(ops; .arch aarch64; ldp x18, x30, [sp], 16; ret);
        Some(Stubs { code: install(&ops.finalize().ok()?)?, enter, interpret, refuel })
    }
}
