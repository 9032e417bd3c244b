//! Quickened code: a copy of a function in which each word has a [`Slot`], with its own handler and caches.
//!
//! Every slot starts with the handler [`learn`], which notes what the instruction sees, installs a handler
//! specialised to that, and runs the definition. A specialised handler that misses goes back to `learn`. The
//! notes, in [`feedback`] and [`sites`], are the JIT's type feedback.
//!
//! A handler may also do the work of the slots that follow it; they stay as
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
pub(crate) use sites::attribute::{note_access, note_store, note_super_access};

use core::cell::Cell;
use core::ptr::NonNull;

use keelback_bytecode::{Instr, Op};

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
    left: Cell<Seen>,
    right: Cell<Seen>,
    words: sites::Words,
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
        // SAFETY: a function's slots are one block, which the result stays within.
        Ip(unsafe { self.0.offset(words) })
    }

    /// # Safety
    /// `self` is at a slot, which is not used after its VM is dropped.
    #[inline(always)]
    pub unsafe fn slot<'a>(self) -> &'a Slot {
        // SAFETY: `thread` wrote the slot, it is freed only with the VM, and slots are only ever shared.
        unsafe { &*self.0 }
    }

    /// # Safety
    /// As for `slot`.
    #[inline(always)]
    pub(super) unsafe fn word(self) -> u32 {
        // SAFETY: `self` is at a slot, and the reference ends here.
        u32::from_le_bytes(unsafe { self.slot() }.word)
    }

    /// # Safety
    /// As for `slot`.
    #[inline(always)]
    pub(super) unsafe fn byte(self, position: usize) -> u8 {
        // SAFETY: `self` is at a slot, and the reference ends here.
        unsafe { self.slot() }.word[position]
    }

    /// # Safety
    /// As for `slot`.
    #[inline(always)]
    pub(super) unsafe fn bx(self) -> u16 {
        // SAFETY: `self` is at a slot, and the reference ends here.
        unsafe { u16::from_le_bytes([self.byte(2), self.byte(3)]) }
    }

    /// # Safety
    /// As for `slot`.
    #[inline(always)]
    pub(super) unsafe fn handler(self) -> Handler {
        // SAFETY: `self` is at a slot, and the reference ends here.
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
    /// A fresh slot for each word of a function.
    fn for_words(words: &[[u8; 4]]) -> impl Iterator<Item = Slot> {
        let mut is_second = false;
        words.iter().map(move |&word| {
            let handler: Handler = if CHECKED && is_second { second_word } else { learn };
            let left = Cell::new(if is_second { Seen::SECOND_WORD } else { Seen::NOTHING });
            is_second = !is_second && Op::from_byte(word[0]).is_some_and(|op| op.words() == 2);
            Slot { handler: Cell::new(handler), word, left, right: Cell::default(), words: sites::Words::default() }
        })
    }

    /// The first word of the instruction that starts here, if one does.
    #[inline]
    pub fn instr(&self) -> Option<Instr> {
        Instr::from_word(u32::from_le_bytes(self.word)).filter(|_| self.left() != Seen::SECOND_WORD)
    }

    #[inline]
    pub fn op(&self) -> Option<Op> {
        self.instr().map(|instr| instr.op)
    }

    /// What the first of the instruction's two main operands has been.
    #[inline(always)]
    pub fn left(&self) -> Seen {
        self.left.get()
    }

    /// What the second has been.
    #[inline(always)]
    pub fn right(&self) -> Seen {
        self.right.get()
    }

    pub fn has_run(&self) -> bool {
        self.left().meets(Seen::HAS_RUN)
    }

    /// Whether the instruction has met cases that its site doesn't cover.
    pub fn is_megamorphic(&self) -> bool {
        self.right().meets(Seen::MEGAMORPHIC)
    }

    #[inline(always)]
    fn note_left(&self, seen: Seen) {
        self.left.set(self.left() | seen);
    }

    #[inline(always)]
    fn note_right(&self, seen: Seen) {
        self.right.set(self.right() | seen);
    }

    #[inline(always)]
    fn mark_megamorphic(&self) {
        self.note_right(Seen::MEGAMORPHIC);
    }

    pub fn ip(&self) -> Ip {
        Ip(self)
    }
}

impl<'a> Machine<'a> {
    #[inline(always)]
    fn slot(&self) -> &'a Slot {
        // SAFETY: a machine is always at an instruction, whose slot lives as long as the VM.
        unsafe { self.ip().slot() }
    }
}

/// Makes a function's slots.
pub(crate) fn thread(vm: &mut Vm, code: CodeRef) -> Res<Ip> {
    let words = vm.function(code).ok_or_else(|| vm.misuse())?.code;
    let slots = vm.allocate(words.len() * size_of::<Slot>())?.into_raw::<Slot>();
    for (position, slot) in Slot::for_words(words).enumerate() {
        // SAFETY: the block is fresh, and has room for a slot for each word.
        unsafe { slots.add(position).write(slot) };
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
    // SAFETY: `thread` allocated the slots with this size, and only the code, which is not used again, has them.
    unsafe {
        sites::attribute::free_all(code.slots(), memory);
        memory.free(start, size_of_val(code.slots()));
    }
}

/// Whether the countdown of the `Loop` at `back_edge` has run out.
///
/// # Safety
/// There is one there.
pub(crate) unsafe fn loop_is_hot(back_edge: Ip) -> bool {
    // SAFETY: a `Loop` has a slot, and this view.
    unsafe { sites::LoopSite::at(back_edge.slot()) }.countdown() < 0
}
