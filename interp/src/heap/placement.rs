//! Puts restored objects in the entries that they had, so that their handles, ids and hashes stay the same.

use super::{ENTRY_BYTES, FREE, Heap};
use crate::Value;

impl Heap {
    /// Gives an empty heap `count` entries, and keeps those that `is_taken` off the free list. None if the limits
    /// don't allow it. Nothing may be collected until each of them is filled.
    pub(crate) fn reserve_entries(&mut self, count: usize, is_taken: impl Fn(usize) -> bool) -> Option<()> {
        debug_assert_eq!(self.extent, 0);
        while (self.extent as usize) / ENTRY_BYTES < count {
            self.extend(0)?;
        }
        self.free = 0;
        for offset in self.offsets().rev().filter(|&offset| !is_taken(offset as usize / ENTRY_BYTES)) {
            self.entry_at_mut(offset)?.aux = self.free;
            self.free = offset;
        }
        Some(())
    }

    /// Makes the next new object get this handle, whose entry was reserved. None if it has been filled since.
    pub(crate) fn place_next_at(&mut self, handle: Value) -> Option<()> {
        let next = self.free;
        let entry = self.entry_at_mut(handle.index()).filter(|entry| entry.kind == FREE)?;
        (entry.generation, entry.aux) = (handle.seal().to_le_bytes()[1], next);
        self.free = handle.index();
        Some(())
    }
}
