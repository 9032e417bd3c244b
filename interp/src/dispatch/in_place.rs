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

/// The flash of an ESP8266, and instruction memory on an ESP32, allow only aligned 32-bit loads.
const WHOLE_WORDS: bool = cfg!(target_arch = "xtensa");

/// The address of a word of code, which is aligned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Ip(*const u32);

impl Ip {
    pub const NOWHERE: Ip = Ip(core::ptr::null());
    pub const STRIDE: isize = 4;

    pub(crate) const fn at(word: &'static u32) -> Ip {
        Ip(word)
    }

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
        // SAFETY: a function's words are one slice of the image, which the result stays within.
        Ip(unsafe { self.0.offset(words) })
    }

    /// # Safety
    /// `self` is at a word of code.
    #[inline(always)]
    pub(super) unsafe fn word(self) -> u32 {
        // SAFETY: a word of code is aligned, and lives as long as its image. A volatile read is never narrowed.
        u32::from_le(unsafe { if WHOLE_WORDS { self.0.read_volatile() } else { self.0.read() } })
    }

    /// # Safety
    /// As for `word`, and `position` is below 4.
    #[inline(always)]
    pub(super) unsafe fn byte(self, position: usize) -> u8 {
        // SAFETY: the byte is within the word.
        unsafe {
            if WHOLE_WORDS { (self.word() >> (8 * position)) as u8 } else { self.0.cast::<u8>().add(position).read() }
        }
    }

    /// # Safety
    /// As for `word`.
    #[inline(always)]
    pub(super) unsafe fn bx(self) -> u16 {
        // SAFETY: the upper half of an aligned word is aligned too.
        unsafe {
            if WHOLE_WORDS { (self.word() >> 16) as u16 } else { u16::from_le(self.0.cast::<u16>().add(1).read()) }
        }
    }
}

handlers! {
    unsafe fn loop_back(m: Op::Loop) {
        if !m.has_fuel(1) {
            return m.define(definition(Op::Loop));
        }
        m.leap(1, -(m.bx() as isize));
        m.dispatch_moved()
    }

    unsafe fn for_next(m: Op::ForNext) {
        let ranged = m.get(m.b()).is_small();
        m.forward(if ranged { portable::for_range } else { portable::for_sequence })
    }

    unsafe fn ret(m: Op::Return) {
        let resumable = m.vm.stack.frame().code.is_some_and(|code| code.is_resumable());
        if resumable { m.define(definition(Op::Return)) } else { m.forward(portable::ret) }
    }
}

pub(super) const fn handler(op: Op) -> Handler {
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

pub(crate) fn thread(vm: &mut Vm, code: CodeRef) -> Res<Ip> {
    vm.function(code).map(|function| Ip(function.code.as_ptr().cast())).ok_or_else(|| vm.misuse())
}

// Code in place owns no memory, has no caches, and is never hot.

pub(crate) unsafe fn free_threaded(_: CodeRef, _: Memory) {}

pub(crate) unsafe fn loop_is_hot(_: Ip) -> bool {
    false
}

pub(crate) unsafe fn note_access(_: &mut Vm, _: Value, _: Option<Access>) {}

pub(crate) unsafe fn note_super_access(_: &mut Vm, _: Value, _: Value, _: Access) {}

pub(crate) unsafe fn note_store(_: &mut Vm, _: Option<(u32, Store)>) {}
