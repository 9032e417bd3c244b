//! When routine collections happen. It depends on bytes alone, never on a clock.

use super::{ENTRY_BYTES, Heap};
use crate::{Res, Vm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// At the allocation that makes one due.
    Automatic,
    /// At [`Vm::frame_sync`]. An allocation collects only rather than trap.
    FrameSync,
    /// Never, not even rather than trap.
    Arena,
}

#[derive(Clone, Copy, Debug)]
pub struct Pacing {
    pub mode: Mode,
    /// The least that is allocated between two collections.
    pub first_threshold: usize,
    /// How much may be allocated between two collections, in percent of what survived the first.
    pub growth_percent: u16,
    /// The most that is allocated between two collections.
    pub max_threshold: usize,
    /// Collect at every allocation, to find missing roots.
    pub stress: bool,
}

impl Default for Pacing {
    fn default() -> Pacing {
        let first_threshold = if cfg!(target_os = "none") { 512 } else { 256 * 1024 };
        Pacing { mode: Mode::Automatic, first_threshold, growth_percent: 100, max_threshold: usize::MAX, stress: false }
    }
}

impl Heap {
    pub fn set_pacing(&mut self, pacing: Pacing) {
        self.pacing = pacing;
        self.pace(self.extent as usize / ENTRY_BYTES);
    }

    /// Whether allocations make routine collections.
    #[inline]
    pub(super) fn is_paced(&self) -> bool {
        self.pacing.mode == Mode::Automatic
    }

    /// Decides when the next collection is due.
    pub(super) fn pace(&mut self, live_objects: usize) {
        let live_table = live_objects * ENTRY_BYTES;
        let live = self.memory.used() - self.extent as usize + live_table;
        let allowance = (live / 100).saturating_mul(self.pacing.growth_percent.into());
        // Sweeping costs the whole table, however little of it is live.
        let allowance = allowance.max(self.pacing.first_threshold).max(self.extent as usize / 4);
        let allowance = allowance.min(self.pacing.max_threshold);
        self.used_threshold = if self.pacing.stress { 0 } else { self.memory.used().saturating_add(allowance) };
        self.extent_threshold = live_table.saturating_add(allowance);
    }

    /// Whether an allocation that may not collect should first let a collection happen.
    #[inline]
    pub fn wants_collection(&self) -> bool {
        self.is_collection_due() && self.is_paced()
    }

    #[inline]
    fn is_collection_due(&self) -> bool {
        // Free entries are taken in rising order, so the next one tells how many have gone.
        let reached = if self.has_free_entry() { self.free } else { self.extent };
        self.memory.used() > self.used_threshold || reached as usize > self.extent_threshold
    }
}

impl Vm {
    /// Collects if a routine collection is due, and says whether it did.
    pub fn frame_sync(&mut self) -> Res<bool> {
        let collects = self.may_collect() && self.heap.is_collection_due();
        if collects {
            self.collect()?;
        }
        Ok(collects)
    }
}
