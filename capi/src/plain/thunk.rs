//! Machine code that loads a function's arguments into registers and calls it: one thunk for each shape, shared by
//! all VMs and kept for the life of the process. Its page is never writable and executable at once.
#![allow(clippy::useless_conversion, reason = "dynasm converts every register's number")]

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use dynasmrt::{DynasmApi, VecAssembler, dynasm};
use keelback_pages::Code;

use super::Thunk;
use super::signature::{Class, Shape};

/// None where there was no executable memory, so that it is not asked for again.
static THUNKS: Mutex<BTreeMap<Shape, Option<Code>>> = Mutex::new(BTreeMap::new());

pub(crate) fn get(shape: Shape) -> Option<Thunk> {
    let mut thunks = THUNKS.lock().unwrap_or_else(PoisonError::into_inner);
    let code = thunks.entry(shape).or_insert_with(|| Code::new(&assemble(shape)?)).as_ref()?;
    Code::synchronise();
    // SAFETY: the code is a function of this type, and is never unmapped.
    Some(unsafe { std::mem::transmute::<*const u8, Thunk>(std::ptr::with_exposed_provenance(code.address())) })
}

fn is_float(class: Class) -> bool {
    matches!(class, Class::F32 | Class::F64)
}

/// Each parameter's offset among the words, whether it is a float, and how many of its sort come before it.
fn places(shape: Shape) -> impl Iterator<Item = (u8, bool, u8)> {
    let mut counts = [0, 0];
    (0..).step_by(size_of::<u64>()).zip(shape.parameters.into_iter().flatten().map(is_float)).map(
        move |(offset, float)| {
            counts[usize::from(float)] += 1;
            (offset, float, counts[usize::from(float)] - 1)
        },
    )
}

#[cfg(target_arch = "x86_64")]
fn assemble(shape: Shape) -> Option<Vec<u8>> {
    use dynasmrt::x64::{Rq, X64Relocation};
    const INTEGER_REGISTERS: [Rq; super::MAX_PARAMETERS] = [Rq::RDI, Rq::RSI, Rq::RDX, Rq::RCX, Rq::R8];

    let mut code = VecAssembler::<X64Relocation>::new(0);
    // The first instruction is endbr64, for processes that check indirect calls.
    code.extend([0xF3, 0x0F, 0x1E, 0xFA]);
    dynasm!(code; .arch x64; push rbp; mov rbp, rsp; mov r11, rdi; mov r10, rsi);
    for (offset, is_float, number) in places(shape) {
        if is_float {
            dynasm!(code; .arch x64; movq Rx(number), QWORD [r10 + i32::from(offset)]);
        } else {
            dynasm!(code; .arch x64; mov Rq(INTEGER_REGISTERS[usize::from(number)]), QWORD [r10 + i32::from(offset)]);
        }
    }
    dynasm!(code; .arch x64; call r11);
    if shape.result.is_some_and(is_float) {
        dynasm!(code; .arch x64; movq rax, xmm0);
    }
    dynasm!(code; .arch x64; pop rbp; ret);
    code.finalize().ok()
}

#[cfg(target_arch = "aarch64")]
fn assemble(shape: Shape) -> Option<Vec<u8>> {
    let mut code = VecAssembler::<dynasmrt::aarch64::Aarch64Relocation>::new(0);
    dynasm!(code; .arch aarch64; stp x29, x30, [sp, -16]!; mov x29, sp; mov x16, x0; mov x9, x1);
    for (offset, is_float, number) in places(shape) {
        let offset = u32::from(offset);
        if is_float {
            dynasm!(code; .arch aarch64; ldr D(number), [x9, offset]);
        } else {
            dynasm!(code; .arch aarch64; ldr X(number), [x9, offset]);
        }
    }
    dynasm!(code; .arch aarch64; blr x16);
    if shape.result.is_some_and(is_float) {
        dynasm!(code; .arch aarch64; fmov x0, d0);
    }
    dynasm!(code; .arch aarch64; ldp x29, x30, [sp], 16; ret);
    code.finalize().ok()
}
