//! What stands between the tiers, and moves the fuel between the VM and its register.
//!
//! It is the same for all VMs, so it is part of the program and takes no executable memory. On x86-64, native code
//! follows System V's convention under Windows too, where the usual one can't return two words.

use std::arch::naked_asm;

use cranelift_codegen::isa::{CallConv, TargetIsa};
use keelback_interp::{Value, Vm};

use super::glue::{self, Bytes};
use crate::engine::Engine;

/// The convention of native code.
pub fn convention(isa: &dyn TargetIsa) -> CallConv {
    if cfg!(target_arch = "x86_64") { CallConv::SystemV } else { isa.default_call_conv() }
}

/// It comes back in two registers.
#[repr(C)]
pub struct Returned {
    value: Value,
    fuel: isize,
}

macro_rules! with_convention {
    ($abi:literal) => {
        /// Native code ignores the last argument. It is there so that the compiler knows that the VM may change.
        type Entry = unsafe extern $abi fn(usize, usize, isize, &Engine, *mut Vm) -> Returned;

        /// Passes for the native code of any function, and interprets it.
        ///
        /// # Safety
        /// Native code of this engine calls it, as it would call the function's own.
        pub unsafe extern $abi fn interpret(base: Bytes, depth: usize, fuel: isize, engine: &Engine) -> Returned {
            // SAFETY: the caller's promise.
            unsafe {
                engine.vm().meter.fuel = fuel;
                let value = glue::interpret(engine, base, depth);
                Returned { value, fuel: engine.vm().meter.fuel }
            }
        }

        /// Starts the next slice of the budget, if nothing objects.
        extern $abi fn try_refuel(vm: &mut Vm) {
            vm.try_refuel();
        }
    };
}

#[cfg(target_arch = "x86_64")]
with_convention!("sysv64");
#[cfg(target_arch = "aarch64")]
with_convention!("C");

/// Runs native code for the frame with this base, in bytes, and depth.
///
/// # Safety
/// The code was made for this engine and VM, and the frame is in the state that the code starts from, with all that
/// it needs.
#[inline]
pub unsafe fn enter(engine: &Engine, vm: &mut Vm, entry: usize, base: usize, depth: usize) -> Value {
    let entry: *const () = std::ptr::with_exposed_provenance(entry);
    // SAFETY: native code has this signature, and the caller's promise.
    let returned = unsafe { std::mem::transmute::<*const (), Entry>(entry)(base, depth, vm.meter.fuel, engine, vm) };
    vm.meter.fuel = returned.fuel;
    returned.value
}

/// Calls `try_refuel` with its own first argument, and keeps every register.
///
/// # Safety
/// Only native code calls it, with its VM and the fuel stored.
#[cfg(target_arch = "x86_64")]
#[unsafe(naked)]
pub unsafe extern "sysv64" fn refuel(vm: *mut Vm) {
    naked_asm!(
        "endbr64",
        // An odd number of pushes aligns the stack again.
        ".irp name, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11",
        "push \\name",
        ".endr",
        "sub rsp, 256",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
        "movups [rsp + 16 * \\n], xmm\\n",
        ".endr",
        "call {try_refuel}",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
        "movups xmm\\n, [rsp + 16 * \\n]",
        ".endr",
        "add rsp, 256",
        ".irp name, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax",
        "pop \\name",
        ".endr",
        "ret",
        try_refuel = sym try_refuel,
    )
}

/// Calls `try_refuel` with its own first argument, and keeps every register but the platform's x18.
///
/// # Safety
/// Only native code calls it, with its VM and the fuel stored.
#[cfg(target_arch = "aarch64")]
#[unsafe(naked)]
pub unsafe extern "C" fn refuel(vm: *mut Vm) {
    naked_asm!(
        // This is `bti c`, for processes that check indirect calls.
        "hint #34",
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        "sub sp, sp, #(32 * 16 + 18 * 8)",
        ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31",
        "str q\\n, [sp, #(16 * \\n)]",
        ".endr",
        ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17",
        "str x\\n, [sp, #(32 * 16 + 8 * \\n)]",
        ".endr",
        "bl {try_refuel}",
        ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31",
        "ldr q\\n, [sp, #(16 * \\n)]",
        ".endr",
        ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17",
        "ldr x\\n, [sp, #(32 * 16 + 8 * \\n)]",
        ".endr",
        "mov sp, x29",
        "ldp x29, x30, [sp], #16",
        "ret",
        try_refuel = sym try_refuel,
    )
}
