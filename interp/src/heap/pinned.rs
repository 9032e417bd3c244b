//! A gate table that doesn't move, for native code.
//!
//! The JIT gives the heap a home: address space for the largest table that the limits allow. Native code has the
//! home's address built in, and runs only while the table is pinned there. The table leaves, with no native code
//! running, in two cases: between runs if the home can't keep its memory, and for good if the limits outgrow it.

use alloc::boxed::Box;
use core::ptr::NonNull;

use super::allocate::{LARGEST_TABLE, RESERVED_OBJECTS};
use super::{ENTRY_BYTES, Heap};
use crate::Vm;

/// Room for what [`Vm::without_limits`] makes in a full heap.
const PAST_THE_LIMITS: usize = 1 << 20;

/// # Safety
/// `start` never changes and is aligned for entries. The bytes that the last successful `grow` or `shrink` named are
/// the heap's alone, and keep their contents.
pub unsafe trait Home: Send {
    fn start(&self) -> NonNull<u8>;
    fn size(&self) -> usize;
    fn grow(&mut self, bytes: usize) -> bool;
    fn shrink(&mut self, bytes: usize);
    /// Whether the table may stay between runs.
    fn may_stay(&mut self) -> bool;
}

#[derive(Default)]
pub(super) struct Pinning {
    home: Option<Box<dyn Home>>,
    is_pinned: bool,
    must_leave: bool,
}

impl Heap {
    #[inline]
    pub fn is_pinned(&self) -> bool {
        self.pinning.is_pinned
    }

    pub fn table_bytes(&self) -> usize {
        self.extent as usize
    }

    pub fn has_home(&self) -> bool {
        self.pinning.home.is_some()
    }

    /// Has no effect on a heap that has one.
    pub fn give_home(&mut self, home: Box<dyn Home>) {
        self.pinning.home.get_or_insert(home);
    }

    /// Moves the table to its home, if it has one and there is memory for that.
    pub fn pin(&mut self) {
        let (extent, can_move) = (self.extent as usize, !self.is_pinned() && !self.memory.is_region());
        let Some(home) = self.pinning.home.as_mut().filter(|_| can_move) else { return };
        if !home.grow(extent) {
            return;
        }
        let (start, must_leave) = (home.start(), !home.may_stay());
        // SAFETY: the home has just made room for the entries.
        unsafe { start.copy_from_nonoverlapping(self.table, extent) };
        if self.room > 0 {
            self.resize(0);
        }
        (self.table, self.room, self.pinning.is_pinned, self.pinning.must_leave) = (start, extent, true, must_leave);
    }

    /// Moves the table back to the allocator, unless that has no room.
    fn unpin(&mut self) -> Option<()> {
        if self.is_pinned() {
            let extent = self.extent as usize;
            // SAFETY: with an old size of 0, this makes a new block, which has room for the entries.
            unsafe {
                let table = self.memory.resize_table(self.table, 0, extent)?;
                table.copy_from_nonoverlapping(self.table, extent);
                (self.table, self.room) = (table, extent);
            }
            (self.pinning.is_pinned, self.pinning.must_leave) = (false, false);
        }
        Some(())
    }

    /// Sets the room of a pinned table.
    pub(super) fn resize_pinned(&mut self, room: usize) -> Option<()> {
        let home = self.pinning.home.as_mut()?;
        if room == 0 {
            (self.pinning, self.table) = (Pinning::default(), NonNull::dangling());
        } else if room < self.room {
            home.shrink(room);
        } else if !home.grow(room) {
            return None;
        }
        self.room = room;
        Some(())
    }
}

impl Vm {
    /// The size of the home that the host's limits call for. A script's guards are never looser.
    pub fn home_bytes(&self) -> usize {
        let or_none = |limit: usize| if limit == 0 { usize::MAX } else { limit };
        let objects = or_none(self.limits.objects).saturating_add(1 + RESERVED_OBJECTS).saturating_mul(ENTRY_BYTES);
        let allowed = objects.min(or_none(self.limits.heap_bytes));
        allowed.saturating_add(PAST_THE_LIMITS).min(LARGEST_TABLE)
    }

    /// The size of a new home. The table may be larger than the limits, if they were lowered.
    pub fn new_home_bytes(&self) -> usize {
        self.home_bytes().max((self.heap.extent as usize).saturating_add(PAST_THE_LIMITS).min(LARGEST_TABLE))
    }

    fn runs_native_code(&self) -> bool {
        self.jit.as_ref().is_some_and(|jit| jit.is_running())
    }

    /// Gives up a home that is too small for new limits. The JIT then drops its code, and starts again.
    #[inline]
    pub(crate) fn leave_outgrown_home(&mut self) {
        let is_outgrown = self.heap.pinning.home.as_ref().is_some_and(|home| home.size() < self.home_bytes());
        if is_outgrown && !self.runs_native_code() && self.heap.unpin().is_some() {
            self.heap.pinning.home = None;
        }
    }

    /// A run has ended or paused.
    #[inline]
    pub(crate) fn rest_table(&mut self) {
        if self.heap.pinning.must_leave {
            self.vacate_home();
        }
    }

    #[cold]
    fn vacate_home(&mut self) {
        if self.heap.pinning.home.as_mut().is_some_and(|home| home.may_stay()) {
            self.heap.pinning.must_leave = false;
        } else if !self.runs_native_code() && self.heap.unpin().is_some() {
            self.heap.pinning.home.iter_mut().for_each(|home| home.shrink(0));
        }
    }
}
