//! Code that runs where it is, from the image: each word's handler is looked up by its opcode.

use keelback_bytecode::Op;

use super::machine::Handler;
use super::portable::{self, INTS};
use crate::code::CodeRef;
use crate::memory::Memory;
use crate::ops::arithmetic::Binary;
use crate::ops::attribute::Access;
use crate::ops::compare::Comparison;
use crate::ops::instructions::definition;
use crate::ops::store::Store;
use crate::{Res, Value, Vm};

/// The address of a word of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Ip(*const [u8; 4]);

impl Ip {
    pub const NOWHERE: Ip = Ip(core::ptr::null());
    pub const STRIDE: isize = 4;

    pub(super) fn from_raw(raw: *const ()) -> Ip {
        Ip(raw.cast())
    }

    pub(super) fn as_raw(self) -> *const () {
        self.0.cast()
    }

    /// # Safety
    /// The result is within the same function's code, or just past it.
    #[inline(always)]
    pub unsafe fn offset(self, words: isize) -> Ip {
        // SAFETY: the caller's promise.
        Ip(unsafe { self.0.offset(words) })
    }

    /// # Safety
    /// `self` is at a word of code.
    #[inline(always)]
    pub(super) unsafe fn word(self) -> u32 {
        // SAFETY: the caller's promise.
        u32::from_le_bytes(unsafe { *self.0 })
    }

    /// # Safety
    /// As for `word`.
    #[inline(always)]
    pub(super) unsafe fn byte(self, position: usize) -> u8 {
        // SAFETY: the caller's promise.
        unsafe { (*self.0)[position] }
    }

    /// # Safety
    /// As for `word`.
    #[inline(always)]
    pub(super) unsafe fn bx(self) -> u16 {
        // SAFETY: the caller's promise.
        unsafe { u16::from_le_bytes([self.byte(2), self.byte(3)]) }
    }

    /// # Safety
    /// `self` is at an instruction of verified code.
    #[inline(always)]
    pub(super) unsafe fn handler(self) -> Handler {
        // SAFETY: the verifier proved that the byte is an opcode.
        unsafe { *HANDLERS.get_unchecked(usize::from(self.byte(0))) }
    }
}

handlers! {
    fn loop_back(m) {
        if !m.has_fuel(1) {
            return m.define(definition(Op::Loop));
        }
        m.leap(1, -(m.bx() as isize));
        m.dispatch_moved()
    }

    fn for_next(m) {
        let ranged = m.get(m.b()).is_small();
        m.forward(if ranged { portable::for_range } else { portable::for_sequence })
    }

    fn ret(m) {
        let resumable = m.vm.stack.frame().code.is_some_and(|code| code.is_resumable());
        if resumable { m.define(definition(Op::Return)) } else { m.forward(portable::ret) }
    }
}

const fn handler(op: Op) -> Handler {
    let special = match (Binary::of(op), Comparison::of(op)) {
        (Some((binary, _)), _) => portable::arithmetic_handler::<INTS>(binary),
        (_, Some(comparison)) => portable::comparison_handler::<INTS>(comparison),
        _ => portable::plain_handler(op),
    };
    match (special, op) {
        (Some(handler), _) => handler,
        (_, Op::JumpIfTrue) => portable::branch::<true>,
        (_, Op::JumpIfFalse) => portable::branch::<false>,
        (_, Op::Loop) => loop_back,
        (_, Op::ForNext) => for_next,
        (_, Op::GetItem) => portable::get_from_list,
        (_, Op::SetItem) => portable::set_in_list,
        (_, Op::Call) => portable::call::<false>,
        (_, Op::CallMethod) => portable::call::<true>,
        (_, Op::Return) => ret,
        _ => portable::general_handler(op),
    }
}

static HANDLERS: [Handler; Op::ALL.len()] = {
    let mut table = [handler(Op::Move); Op::ALL.len()];
    let mut number = 0;
    while number < table.len() {
        table[number] = handler(Op::ALL[number]);
        number += 1;
    }
    table
};

pub(crate) fn thread(vm: &mut Vm, code: CodeRef) -> Res<Ip> {
    vm.function(code).map(|function| Ip(function.code.as_ptr())).ok_or_else(|| vm.misuse())
}

// Code in place owns no memory, has no caches, and is never hot.

pub(crate) unsafe fn free_threaded(_: CodeRef, _: Memory) {}

pub(crate) fn loop_is_hot(_: Ip) -> bool {
    false
}

pub(crate) fn note_access(_: &mut Vm, _: Value, _: Option<Access>) {}

pub(crate) fn note_super_access(_: &mut Vm, _: Value, _: Value, _: Access) {}

pub(crate) fn note_store(_: &mut Vm, _: Option<(u32, Store)>) {}
