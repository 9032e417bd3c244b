//! The VM's two stacks: registers, and a record for each frame.
//!
//! Invariants:
//! - `frame` points into `frames`. Record 0 stands for the host, so a record's number is its depth.
//! - The current frame's registers lie within `values`, with two more below them: the callee, and below that
//!   the generator, new instance or module that the frame belongs to, if any.
//! - Every value on the stack is valid, used or not: a collection clears all that it doesn't mark.
//! - Native code leaves the records of its own frames unwritten until it exits, so only the current record
//!   and those above `floor` can be trusted.

use core::ptr::NonNull;

use super::then::Then;
use crate::code::CodeRef;
use crate::dispatch::Ip;
use crate::memory::{Buf, Memory};
use crate::{Res, Value, Vm};

/// The values below a frame's first register.
pub const BELOW: usize = 2;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Frame {
    /// None for the host.
    pub code: Option<CodeRef>,
    /// Just after the instruction in progress.
    pub ip: Ip,
    pub registers: *mut Value,
    /// What to do with the result of the call in progress.
    pub then: Then,
}

#[repr(C)]
pub struct Stack {
    pub(crate) frame: NonNull<Frame>,
    /// The deepest record that exists and is allowed.
    pub(crate) last_frame: *mut Frame,
    pub(crate) end: *mut Value,
    values: Buf<Value>,
    /// The depth of `last_frame`.
    depth_limit: usize,
    frames: Buf<Frame>,
    max_depth: usize,
    /// The values up to here are in use, even if they lie above the current frame.
    pub reach: usize,
    /// A frame was just pushed, and has yet to pass its budget test and be offered to the JIT.
    pub entering: bool,
    /// The frames up to this depth are not the running interpreter's.
    pub floor: usize,
}

const SMALL_DEVICE: bool = cfg!(target_os = "none");

impl Stack {
    /// Where native code finds the fields.
    pub const VALUES_OFFSET: usize = core::mem::offset_of!(Stack, values) + Buf::<Value>::START_OFFSET;
    pub const END_OFFSET: usize = core::mem::offset_of!(Stack, end);

    /// Unusable until [`Vm::reserve_first_frame`] succeeds.
    pub(crate) fn new() -> Stack {
        Stack {
            frame: Buf::EMPTY.start(),
            last_frame: core::ptr::null_mut(),
            end: core::ptr::null_mut(),
            values: Buf::EMPTY,
            depth_limit: 0,
            frames: Buf::EMPTY,
            max_depth: usize::MAX,
            reach: 0,
            entering: false,
            floor: 0,
        }
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        (self.frame.addr().get() - self.frames.start().addr().get()) / size_of::<Frame>()
    }

    #[inline(always)]
    pub fn frame(&self) -> &Frame {
        // SAFETY: `frame` points into `frames`, all of which `move_frames` initialised.
        unsafe { self.frame.as_ref() }
    }

    #[inline(always)]
    pub(crate) fn frame_mut(&mut self) -> &mut Frame {
        // SAFETY: `frame` points at an initialised record of `frames`, which `self` owns.
        unsafe { self.frame.as_mut() }
    }

    /// The records from the host's to the current one.
    pub fn frames(&self) -> &[Frame] {
        self.frames.get(..=self.depth()).unwrap_or_default()
    }

    /// Makes `depth` the current frame, with this record if one is given.
    ///
    /// # Safety
    /// A record exists at that depth, and it is or becomes that of a frame in a state that its code could be in.
    #[inline]
    pub unsafe fn set_frame(&mut self, depth: usize, record: Option<Frame>) {
        debug_assume!(depth < self.frames.len());
        // SAFETY: a record exists at that depth, so the pointer is within `frames`.
        self.frame = unsafe { self.frames.start().add(depth) };
        if let Some(record) = record {
            *self.frame_mut() = record;
        }
    }

    /// Writes a record without making it the current one.
    ///
    /// # Safety
    /// As for [`Stack::set_frame`].
    #[inline]
    pub unsafe fn write_frame(&mut self, depth: usize, record: Frame) {
        debug_assume!(depth < self.frames.len());
        // SAFETY: a record exists at that depth, and `self` owns it.
        unsafe { self.frames.start().add(depth).write(record) };
    }

    /// The deepest frame that has a record and is allowed.
    pub fn depth_limit(&self) -> usize {
        self.depth_limit
    }

    /// Returns to the caller, and gives the record of the frame that was left.
    #[inline]
    pub(crate) fn pop(&mut self) -> Frame {
        let left = *self.frame();
        if left.code.is_some() {
            // SAFETY: only record 0 has no code, so there is one below.
            self.frame = unsafe { self.frame.sub(1) };
        }
        left
    }

    #[inline(always)]
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    #[inline(always)]
    pub fn values_mut(&mut self) -> &mut [Value] {
        &mut self.values
    }

    /// A pointer to a position in `values`. It is valid until the stack grows.
    #[inline(always)]
    pub fn pointer(&self, position: usize) -> *mut Value {
        self.values.start().as_ptr().wrapping_add(position)
    }

    /// Where a frame's registers start in `values`.
    #[inline(always)]
    pub fn base_of(&self, frame: &Frame) -> usize {
        frame.registers.addr().wrapping_sub(self.values.start().addr().get()) / size_of::<Value>()
    }

    #[inline(always)]
    pub fn base(&self) -> usize {
        self.base_of(self.frame())
    }

    /// Just above the current frame's registers.
    #[inline]
    pub fn top(&self) -> usize {
        self.base() + self.frame().code.map_or(0, |code| code.registers.into())
    }

    fn used(&self) -> usize {
        if self.frames.is_empty() { 0 } else { self.top().max(self.reach).min(self.values.len()) }
    }

    pub(crate) fn used_mut(&mut self) -> &mut [Value] {
        let used = self.used();
        &mut self.values[..used]
    }

    pub(crate) fn clear_unused(&mut self) {
        let used = self.used();
        self.values[used..].fill(Value::NONE);
    }

    pub(crate) fn set_max_depth(&mut self, max_depth: usize) {
        self.max_depth = max_depth;
        self.depth_limit = self.frames.len().saturating_sub(1).min(max_depth);
        self.last_frame = self.frames.start().as_ptr().wrapping_add(self.depth_limit);
    }

    pub(crate) fn free(&mut self, memory: Memory) {
        self.values.free(memory);
        self.frames.free(memory);
    }

    /// Moves the values to a block, which holds all that are in use.
    fn move_values(&mut self, block: crate::memory::Block, memory: Memory) {
        let old = self.values.start().addr().get();
        self.values.move_to(block, memory);
        self.values.resize(self.values.capacity(), Value::NONE);
        let start = self.values.start().as_ptr();
        self.end = start.wrapping_add(self.values.len());
        let depth = self.depth();
        for frame in self.frames.iter_mut().take(depth + 1) {
            frame.registers = start.wrapping_byte_add(frame.registers.addr().wrapping_sub(old));
        }
    }

    fn move_frames(&mut self, block: crate::memory::Block, memory: Memory) {
        let depth = self.depth();
        let host = Frame { code: None, ip: Ip::NOWHERE, registers: self.pointer(0), then: Then::HOST };
        self.frames.move_to(block, memory);
        self.frames.resize(self.frames.capacity(), host);
        // SAFETY: the record at this depth was moved along.
        unsafe { self.set_frame(depth, None) };
        self.set_max_depth(self.max_depth);
    }
}

/// How much a stack of `len` grows to.
fn grown(len: usize) -> usize {
    len.saturating_add(if SMALL_DEVICE { len / 4 } else { len / 2 })
}

impl Vm {
    pub(crate) fn reserve_first_frame(&mut self) -> Res<()> {
        let block = self.allocate(if SMALL_DEVICE { 4 } else { 16 } * size_of::<Frame>())?;
        self.stack.move_frames(block, self.memory);
        self.reach_to(if SMALL_DEVICE { 8 } else { 64 })
    }

    /// Makes the values up to `end` exist, and be roots until the operation ends.
    #[inline]
    pub fn reach_to(&mut self, end: usize) -> Res<()> {
        if end > self.stack.values.len() {
            self.grow_values(end)?;
        }
        self.stack.reach = self.stack.reach.max(end);
        Ok(())
    }

    #[cold]
    fn grow_values(&mut self, end: usize) -> Res<()> {
        let block = self.allocate(grown(end).saturating_mul(size_of::<Value>()))?;
        self.stack.move_values(block, self.memory);
        Ok(())
    }

    /// Makes sure that one more frame can be pushed, or raises RecursionError.
    #[inline]
    pub(crate) fn reserve_frame(&mut self) -> Res<()> {
        if self.stack.frame.as_ptr() < self.stack.last_frame { Ok(()) } else { self.grow_frames() }
    }

    #[cold]
    fn grow_frames(&mut self) -> Res<()> {
        if self.stack.depth() >= self.stack.max_depth {
            return Err(fail!(self, RECURSION_ERROR, "maximum recursion depth exceeded"));
        }
        let block = self.allocate(grown(self.stack.frames.len() + 1).saturating_mul(size_of::<Frame>()))?;
        self.stack.move_frames(block, self.memory);
        Ok(())
    }

    /// Makes room for a frame at `depth` and for the values up to `end`, if that needs no collection or trap.
    #[inline]
    pub fn try_reserve_stack(&mut self, depth: usize, end: usize) -> bool {
        let (stack, memory) = (&mut self.stack, self.memory);
        if depth > stack.depth_limit
            && depth <= stack.max_depth
            && let Some(block) = memory.allocate(grown(depth + 1).saturating_mul(size_of::<Frame>()))
        {
            stack.move_frames(block, memory);
        }
        if end > stack.values.len()
            && let Some(block) = memory.allocate(grown(end).saturating_mul(size_of::<Value>()))
        {
            stack.move_values(block, memory);
        }
        depth <= stack.depth_limit && end <= stack.values.len()
    }

    /// Gives back stack that a deep recursion left behind. No native frames may be waiting.
    pub(crate) fn shrink_stacks(&mut self) {
        let (memory, frames) = (self.memory, self.stack.depth() + 1);
        let kept_frames = grown(frames) + if SMALL_DEVICE { 2 } else { (memory.limit() / 4096).clamp(16, 1024) };
        if self.stack.frames.len() <= 2 * kept_frames {
            return;
        }
        let top = |frame: &Frame| self.stack.base_of(frame) + frame.code.map_or(0, |code| code.registers.into());
        let values = self.stack.frames().iter().map(top).max().unwrap_or(0) + 8;
        memory.with_reserve(|| {
            if let Some(block) = memory.allocate(kept_frames * size_of::<Frame>()) {
                self.stack.move_frames(block, memory);
            }
            if let Some(block) = memory.allocate(grown(values) * size_of::<Value>()) {
                self.stack.move_values(block, memory);
            }
        });
    }

    /// Enters `code` at `ip`, with its registers from `base` on.
    ///
    /// # Safety
    /// `reserve_frame` has made the record, and `reach_to` the registers, with [`BELOW`] values under them. By the
    /// time that the frame runs, `ip` is at an instruction of `code`, and the registers that it may read are filled.
    #[inline]
    pub(crate) unsafe fn push_frame(&mut self, code: CodeRef, ip: Ip, base: usize, then: Then) {
        debug_assume!(base >= BELOW && base + usize::from(code.registers) <= self.stack.values.len());
        let is_native = !cfg!(in_place) && self.stack.depth() == self.stack.floor;
        self.stack.frame_mut().then = if is_native { then.with(Then::NATIVE) } else { then };
        let frame = Frame { code: Some(code), ip, registers: self.stack.pointer(base), then: Then::HOST };
        // SAFETY: `reserve_frame` made the record, and the caller has bound the arguments.
        unsafe { self.stack.set_frame(self.stack.depth() + 1, Some(frame)) };
    }

    /// A register of the current frame. Only a debug or `checked` build tests that it is one, so the number must be
    /// one that the verifier proved: an operand of the instruction in progress or within its span, as in a `Then`, or
    /// the register of an exception's handler.
    #[inline(always)]
    pub(crate) fn register_unchecked(&self, register: u8) -> Value {
        debug_assume!(self.stack.base() + usize::from(register) < self.stack.top());
        // SAFETY: the verifier proved that the register is within the frame, which lies within `values`.
        unsafe { self.stack.frame().registers.add(register.into()).read() }
    }

    /// The number must be as for [`Vm::register_unchecked`].
    #[inline(always)]
    pub(crate) fn set_register_unchecked(&mut self, register: u8, value: Value) {
        debug_assume!(self.stack.base() + usize::from(register) < self.stack.top());
        // SAFETY: the verifier proved that the register is within the frame, which lies within `values`.
        unsafe { self.stack.frame().registers.add(register.into()).write(value) }
    }

    /// The current frame's code.
    #[inline]
    pub(crate) fn running(&mut self) -> Res<CodeRef> {
        self.stack.frame().code.ok_or_else(|| self.misuse())
    }
}
