//! Quickened code: a copy of a function in which each word has a [`Slot`], with its own handler and caches.
//!
//! Every slot starts with the handler [`learn`], which notes what the instruction sees, installs a handler
//! specialised to that, and runs the definition. A specialised handler that misses goes back to `learn`. The
//! notes are the JIT's type feedback. A handler may also do the work of the slots that follow it; they stay as
//! they are, so a jump can still land on them.

mod attributes;
mod calls;
mod choose;
mod containers;
pub mod feedback;
mod fused;
mod generators;
mod shortcuts;
pub mod sites;

pub(super) use choose::learn;
pub(crate) use sites::{note_access, note_store, note_super_access};

use core::cell::Cell;
use core::ptr::NonNull;

use super::machine::{Exit, Handler, Machine};
use crate::checked::CHECKED;
use crate::code::CodeRef;
use crate::memory::Memory;
use crate::{Res, Value, Vm};
use feedback::Seen;

#[repr(C)]
pub struct Slot {
    handler: Cell<Handler>,
    word: [u8; 4],
    /// What the instruction's two main operands have been.
    pub left: Cell<Seen>,
    pub right: Cell<Seen>,
    /// What these hold depends on the opcode; `choose` and `sites` say.
    pub data: Cell<u64>,
    pub extra: Cell<u64>,
}

/// The address of a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Ip(*const Slot);

impl Ip {
    pub const NOWHERE: Ip = Ip(core::ptr::null());
    pub const STRIDE: isize = size_of::<Slot>() as isize;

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
    /// `self` is at a slot, which is not used after its VM is dropped.
    #[inline(always)]
    pub unsafe fn slot<'a>(self) -> &'a Slot {
        // SAFETY: the caller's promise; slots are only ever shared.
        unsafe { &*self.0 }
    }

    /// # Safety
    /// As for `slot`.
    #[inline(always)]
    pub(super) unsafe fn word(self) -> u32 {
        // SAFETY: the caller's promise.
        u32::from_le_bytes(unsafe { self.slot() }.word)
    }

    /// # Safety
    /// As for `slot`.
    #[inline(always)]
    pub(super) unsafe fn byte(self, position: usize) -> u8 {
        // SAFETY: the caller's promise.
        unsafe { self.slot() }.word[position]
    }

    /// # Safety
    /// As for `slot`.
    #[inline(always)]
    pub(super) unsafe fn bx(self) -> u16 {
        // SAFETY: the caller's promise.
        unsafe { u16::from_le_bytes([self.byte(2), self.byte(3)]) }
    }

    /// # Safety
    /// As for `slot`.
    #[inline(always)]
    pub(super) unsafe fn handler(self) -> Handler {
        // SAFETY: the caller's promise.
        unsafe { self.slot() }.handler.get()
    }
}

impl crate::code::Code {
    /// The function's slots; none if it has never been entered.
    pub fn slots(&self) -> &[Slot] {
        // SAFETY: `thread` made one for each word, and the code owns them.
        self.start().map_or(&[], |start| unsafe { core::slice::from_raw_parts(start.0, self.words.into()) })
    }
}

impl Slot {
    /// A value in `data`. Unless it is a constant, it is not a root, and may be stale.
    #[inline(always)]
    pub fn value(&self) -> Value {
        // SAFETY: callers ask only where `choose` stored a value's bits; 0 is a value too.
        unsafe { Value::from_bits(self.data.get()) }
    }

    /// The first word of the instruction that starts here.
    pub fn instr(&self) -> Option<keelback_bytecode::Instr> {
        keelback_bytecode::Instr::from_word(u32::from_le_bytes(self.word))
    }

    pub fn ip(&self) -> Ip {
        Ip(self)
    }
}

impl<'a> Machine<'a> {
    #[inline(always)]
    fn slot(&self) -> &'a Slot {
        // SAFETY: the machine's contract; the slot lives as long as the VM.
        unsafe { self.ip.slot() }
    }
}

/// Makes a function's slots.
pub(crate) fn thread(vm: &mut Vm, code: CodeRef) -> Res<Ip> {
    let words = vm.function(code).ok_or_else(|| vm.misuse())?.code;
    let slots = vm.allocate(words.len() * size_of::<Slot>())?.into_raw::<Slot>();
    for (position, &word) in words.iter().enumerate() {
        let (left, right, data, extra) = Default::default();
        // SAFETY: within the fresh block.
        unsafe { slots.add(position).write(Slot { handler: Cell::new(learn), word, left, right, data, extra }) };
    }
    if CHECKED {
        let instrs = vm.function(code).into_iter().flat_map(|function| function.instrs());
        for (pc, _) in instrs.filter(|(_, instr)| instr.op.words() == 2) {
            // SAFETY: `instrs` gives only whole instructions, and each word's slot was just written.
            unsafe { slots.add(pc as usize + 1).as_ref() }.handler.set(second_word);
        }
    }
    Ok(Ip(slots.as_ptr()))
}

unsafe fn second_word(_: &mut Vm, _: Ip, _: *mut Value, _: usize) -> Exit {
    panic!("a jump lands inside an instruction")
}

/// # Safety
/// The code is not used again.
pub(crate) unsafe fn free_threaded(code: CodeRef, memory: Memory) {
    let Some(start) = code.start().and_then(|start| NonNull::new(start.0.cast_mut())) else { return };
    // SAFETY: the caller's promise; `thread` allocated the slots with this size.
    unsafe {
        sites::free_all(code.slots(), memory);
        memory.free(start, size_of_val(code.slots()));
    }
}

/// Whether the countdown of the `Loop` at `back_edge` has run out.
pub(crate) fn loop_is_hot(back_edge: Ip) -> bool {
    // SAFETY: the caller is running that instruction.
    (unsafe { back_edge.slot() }.data.get() as i64) < 0
}
