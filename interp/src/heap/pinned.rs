//! A gate table that never moves, for native code.

use core::ptr::NonNull;

use super::Heap;

/// Address space for the largest table, of which only the pages that are touched take memory.
#[derive(Clone, Copy)]
pub struct Pinned {
    /// Gives back the pages from this many bytes on; with 0, the address space too.
    pub release: unsafe fn(NonNull<u8>, usize),
}

impl Heap {
    #[inline]
    pub fn is_pinned(&self) -> bool {
        !cfg!(in_place) && self.pinned.is_some()
    }

    pub fn table_address(&self) -> usize {
        self.table.as_ptr().expose_provenance()
    }

    /// Moves the table to `start`, for good.
    ///
    /// # Safety
    /// `start` is 4 GiB of unused, page-aligned memory that `pinned` can release, and the table isn't pinned yet.
    pub unsafe fn pin(&mut self, start: NonNull<u8>, pinned: Pinned) {
        // SAFETY: the caller's promise.
        unsafe { start.copy_from_nonoverlapping(self.table, self.extent as usize) };
        self.resize(0);
        (self.table, self.room, self.pinned) = (start, self.extent as usize, Some(pinned));
    }

    /// Sets the table's room if it is pinned, and says whether it is.
    pub(super) fn resize_pinned(&mut self, room: usize) -> bool {
        let Some(pinned) = self.pinned.filter(|_| self.is_pinned()) else { return false };
        if room < core::mem::replace(&mut self.room, room) {
            // SAFETY: the table no longer reaches past `room`.
            unsafe { (pinned.release)(self.table, room) };
        }
        true
    }
}
