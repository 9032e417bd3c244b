//! Allocation, which is where collections happen: checked before it is spent, collected before it traps.

use super::{ENTRY_BYTES, Entry, FREE, Heap, Mode, Payload};
use crate::code::CodeRef;
use crate::memory::{Block, Buf};
use crate::unit::UnitId;
use crate::{Kind, Res, Stop, Value, Vm, builtin};

/// The table grows by an eighth, within these bounds.
const SMALLEST_PAGE: usize = if cfg!(target_os = "none") { 4 } else { 16 } * ENTRY_BYTES;
const LARGEST_PAGE: usize = 64 * 1024;
pub(super) const LARGEST_TABLE: usize =
    if usize::BITS > 32 { u32::MAX as usize } else { i32::MAX as usize } & !(ENTRY_BYTES - 1);

/// How far the reserve goes past the object limit.
pub(super) const RESERVED_OBJECTS: usize = 64;

/// A forced collection is futile if it leaves less than this share of the limit free.
const WORTHWHILE_SHARE: usize = 64;
/// So many futile collections in a row count as running out, or a full heap would collect at every allocation.
const MAX_FUTILE_COLLECTIONS: u8 = 8;

impl Heap {
    /// Adds a page of free entries, or a smaller one if the limits allow no more. From the reserve, which allows
    /// `extra` more objects, it adds just one entry, so that none is left over for the script.
    pub(super) fn extend(&mut self, extra: usize) -> Option<()> {
        #[cfg(not(in_place))]
        if self.withholds() {
            return self.release_withheld(extra);
        }
        let extent = self.extent as usize;
        let most = self.max_objects.saturating_add(1 + extra).saturating_mul(ENTRY_BYTES).min(LARGEST_TABLE);
        let affordable = self.memory.limit().saturating_sub(self.memory.used()) / 4;
        let page = (extent / 8).min(affordable).clamp(SMALLEST_PAGE, LARGEST_PAGE).min(most.saturating_sub(extent));
        let page = if extra > 0 { page.min(ENTRY_BYTES) } else { page / ENTRY_BYTES * ENTRY_BYTES };
        if page == 0 {
            return None;
        }
        let needed = extent + page;
        self.memory.claim_for(page, || if needed > self.room { self.make_room(needed, most) } else { Some(()) })?;
        self.used_threshold = self.used_threshold.saturating_add(page);
        self.extent += page as u32;
        for offset in (extent..extent + page).step_by(ENTRY_BYTES).rev() {
            let payload = core::mem::MaybeUninit::uninit();
            let entry = Entry { mark: 0, flags: 0, kind: FREE, generation: 0, aux: self.free, payload };
            // SAFETY: within the room that was just made.
            unsafe { self.table.add(offset).cast().write(entry) };
            if offset != 0 {
                self.free = offset as u32;
            }
        }
        Some(())
    }

    /// Room that is never touched costs no memory, but moving a large table would cost its size again. So a
    /// table that nears the heap limit moves once, to room for all that it could ever need.
    fn make_room(&mut self, needed: usize, most: usize) -> Option<()> {
        let limit = self.memory.limit();
        let wanted = if needed > limit / 8 { limit / ENTRY_BYTES * ENTRY_BYTES } else { needed.saturating_mul(4) };
        #[cfg(not(in_place))]
        if self.is_pinned() {
            return self.resize(needed);
        }
        if self.memory.is_region() {
            return self.resize(needed);
        }
        self.resize(wanted.min(most).max(needed)).or_else(|| self.resize(needed))
    }

    pub(super) fn resize(&mut self, room: usize) -> Option<()> {
        #[cfg(not(in_place))]
        if self.is_pinned() {
            return self.resize_pinned(room);
        }
        // SAFETY: `table` and `room` are the result and size of the last such call.
        self.table = unsafe { self.memory.resize_table(self.table, self.room, room) }?;
        self.room = room;
        Some(())
    }

    /// A block, if one is to be had without a collection.
    #[inline]
    pub fn allocate_quickly(&self, bytes: usize) -> Option<Block> {
        let is_due = self.memory.used().saturating_add(bytes) > self.used_threshold && self.is_paced();
        if is_due { None } else { self.memory.allocate(bytes) }
    }
}

impl Vm {
    /// Counted bytes. May collect.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn allocate(&mut self, bytes: usize) -> Res<Block> {
        match self.heap.allocate_quickly(bytes) {
            Some(block) => Ok(block),
            None => self.allocate_after_collecting(bytes),
        }
    }

    #[cold]
    #[inline(never)]
    fn allocate_after_collecting(&mut self, bytes: usize) -> Res<Block> {
        let limit = self.memory.limit();
        if bytes > limit.min(isize::MAX as usize) {
            return Err(self.out_of_memory());
        }
        let forced = self.memory.used().saturating_add(bytes) > limit;
        if self.may_collect() {
            self.poll_host()?;
            let is_short = |vm: &Vm| vm.memory.used().saturating_add(bytes) > limit - limit / WORTHWHILE_SHARE;
            self.collect()?;
            if !cfg!(in_place) && is_short(self) && self.clear_leftovers() {
                self.collect()?;
            }
            self.judge_collection(forced && is_short(self))?;
            self.heap.used_threshold =
                self.heap.used_threshold.saturating_add(if self.heap.pacing.stress { 0 } else { bytes });
        }
        let memory = self.memory;
        let allocate = || memory.allocate(bytes);
        let block = if self.is_reserve_open() { memory.with_reserve(allocate) } else { allocate() };
        block.ok_or_else(|| self.heap_exhausted())
    }

    pub(super) fn may_collect(&self) -> bool {
        !self.collection_paused && self.heap.pacing.mode != Mode::Arena
    }

    /// Runs `work`, which makes something that the engine put off making, or prints. A handler of MemoryError must
    /// be able to do both while the heap is still full.
    #[inline]
    pub(crate) fn with_reserve<R>(&mut self, work: impl FnOnce(&mut Vm) -> R) -> R {
        let was_open = core::mem::replace(&mut self.heap.reserve_open, true);
        let result = work(self);
        self.heap.reserve_open = was_open;
        result
    }

    fn is_reserve_open(&self) -> bool {
        let is_print = |code: CodeRef| code.unit == UnitId::Prelude && Value::builtin(code.index) == builtin::PRINT;
        // While collection is paused the frame may be half made; the first allocations come before any frame.
        self.heap.reserve_open
            || !self.collection_paused
                && self.stack.frames().last().is_some_and(|frame| frame.code.is_some_and(is_print))
    }

    fn judge_collection(&mut self, futile: bool) -> Res<()> {
        self.heap.futile_collections = if futile { self.heap.futile_collections.saturating_add(1) } else { 0 };
        if self.heap.futile_collections <= MAX_FUTILE_COLLECTIONS {
            Ok(())
        } else if self.is_reserve_open() {
            self.pay_for_collection();
            Ok(())
        } else {
            Err(self.heap_exhausted())
        }
    }

    fn pay_for_collection(&mut self) {
        self.charge_without_trap(self.memory.used() / 256);
    }

    /// A trap that cost a collection pays for it, or a script could catch and retry for nothing.
    fn heap_exhausted(&mut self) -> Stop {
        if self.may_collect() {
            self.pay_for_collection();
        }
        self.out_of_memory()
    }

    /// Makes sure that the next [`Vm::place`] succeeds. Blocks may be allocated in between. May collect.
    #[inline]
    pub fn reserve_object(&mut self) -> Res<()> {
        if self.has_room_for_object() { Ok(()) } else { self.reserve_object_slowly() }
    }

    #[inline(always)]
    pub(crate) fn has_room_for_object(&self) -> bool {
        let heap = &self.heap;
        heap.has_free_entry() && heap.fresh.len() < heap.fresh.capacity() && !heap.pacing.stress
    }

    #[inline(never)]
    fn reserve_object_slowly(&mut self) -> Res<()> {
        self.reserve(1, |vm| &mut vm.heap.fresh)?;
        let (may_collect, heap) = (self.may_collect(), &mut self.heap);
        if !heap.pacing.stress || !may_collect {
            let may_grow = !may_collect || !heap.is_paced() || (heap.extent as usize) < heap.extent_threshold;
            if heap.has_free_entry() || may_grow && heap.extend(0).is_some() {
                return Ok(());
            }
        }
        if may_collect {
            self.poll_host()?;
            if !cfg!(in_place) && self.heap.pacing.stress {
                self.stress_leftovers();
            }
            let live = self.collect()?;
            let entries = self.heap.extent as usize / ENTRY_BYTES;
            let entries = if cfg!(in_place) { entries } else { entries.min(self.heap.max_objects.max(live)) };
            let crowded = entries - live <= entries / WORTHWHILE_SHARE + 1;
            let mut stuck = crowded && self.heap.extend(0).is_none();
            if !cfg!(in_place) && stuck && self.clear_leftovers() {
                stuck = live - self.collect()? <= entries / WORTHWHILE_SHARE;
            }
            self.judge_collection(stuck)?;
        }
        if !self.heap.has_free_entry() && self.is_reserve_open() {
            self.memory.with_reserve(|| self.heap.extend(RESERVED_OBJECTS));
        }
        if self.heap.has_free_entry() { Ok(()) } else { Err(self.heap_exhausted()) }
    }

    /// Makes the object that [`Vm::reserve_object`] made room for. It is a root until the operation ends.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub(crate) fn place<T: Payload>(&mut self, kind: Kind, flags: u8, aux: u32, body: T) -> Value {
        let value = self.heap.occupy(kind, flags, aux, body);
        self.heap.fresh.push(value.index());
        value
    }

    /// Makes `value` a root until the operation ends. Needed for what is taken out of its last container
    /// before an allocation: keep it first, then take it.
    pub fn keep(&mut self, value: Value) -> Res<()> {
        if value.is_handle() {
            self.reserve(2, |vm| &mut vm.heap.fresh)?;
            self.heap.fresh.push(value.index());
        }
        Ok(())
    }

    /// Runs `work`, after which the objects that it made are no longer roots.
    #[inline]
    pub fn with_temporaries<R>(&mut self, work: impl FnOnce(&mut Vm) -> R) -> R {
        let mark = self.heap.fresh.len();
        let result = work(self);
        self.heap.fresh.truncate(mark);
        result
    }

    /// Makes room for `extra` more items in one of the VM's own arrays. May collect.
    #[inline]
    pub fn reserve<T: Copy>(&mut self, extra: usize, array: fn(&mut Vm) -> &mut Buf<T>) -> Res<()> {
        if let Some(bytes) = array(self).bytes_to_fit(extra) {
            let (block, memory) = (self.allocate(bytes)?, self.memory);
            array(self).move_to(block, memory);
        }
        Ok(())
    }
}
