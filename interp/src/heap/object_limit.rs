//! The object limit, for a table that has more entries than it allows: after the limit was lowered, or the reserve
//! was used. The surplus of free entries waits on a list of its own.

use super::{ENTRY_BYTES, FREE, Heap};

#[derive(Default)]
pub(super) struct Withheld {
    /// The offset of the first, or 0.
    first: u32,
    /// How many entries are not withheld.
    others: usize,
}

impl Heap {
    /// Garbage counts as live until the next collection.
    pub(crate) fn set_max_objects(&mut self, max_objects: usize) {
        let is_same = core::mem::replace(&mut self.max_objects, max_objects) == max_objects;
        if is_same || !self.withholds() && !self.has_surplus() {
            return;
        }
        let (mut free, mut live) = (0, 0);
        for offset in self.offsets().rev() {
            match self.entry_at_mut(offset) {
                Some(entry) if entry.kind == FREE => entry.aux = core::mem::replace(&mut free, offset),
                _ => live += 1,
            }
        }
        self.free = free;
        self.withhold_surplus(live, 0);
    }

    /// Cuts a list of all the free entries to as many as the limit allows beside `live` objects, or to `least`.
    pub(super) fn withhold_surplus(&mut self, live: usize, least: usize) {
        self.withheld = Withheld::default();
        if !self.has_surplus() {
            return;
        }
        let allowed = self.max_objects.saturating_sub(live).max(least);
        let last = (1..allowed).fold(self.free, |offset, _| self.next_free(offset));
        let link = match self.entry_at_mut(last) {
            Some(entry) if allowed > 0 && last != 0 => &mut entry.aux,
            _ if allowed > 0 => return,
            _ => &mut self.free,
        };
        self.withheld = Withheld { first: core::mem::take(link), others: live + allowed };
    }

    fn has_surplus(&self) -> bool {
        (self.extent as usize / ENTRY_BYTES).saturating_sub(1) > self.max_objects
    }

    fn next_free(&self, offset: u32) -> u32 {
        self.entry_at(offset).filter(|_| offset != 0).map_or(0, |entry| entry.aux)
    }

    pub(super) fn withholds(&self) -> bool {
        self.withheld.first != 0
    }

    /// Frees one withheld entry, if the limit and `extra` more objects allow it.
    pub(super) fn release_withheld(&mut self, extra: usize) -> Option<()> {
        let (Withheld { first, others }, free) = (&self.withheld, self.free);
        let (first, others) = (*first, others + 1);
        if others > self.max_objects.saturating_add(extra) {
            return None;
        }
        let next = core::mem::replace(&mut self.entry_at_mut(first)?.aux, free);
        (self.free, self.withheld) = (first, Withheld { first: next, others });
        Some(())
    }
}
