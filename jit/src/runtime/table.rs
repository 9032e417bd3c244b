//! Gives the gate table a place that doesn't change, so that native code can have its address built in.

use std::cell::Cell;
use std::ptr::NonNull;

use keelback_interp::Vm;
use keelback_interp::heap::Home;
use keelback_pages::Reservation;

/// Moving a small table in and out again costs about as much as interpreting this many instructions.
const COST_OF_MOVING: u64 = 10_000;
/// How long a VM that got no address space waits before it asks again, in instructions.
const AFTER_REFUSAL: u64 = 10_000_000;

struct Reserved(Reservation);

// SAFETY: that is a reservation's contract.
unsafe impl Home for Reserved {
    fn start(&self) -> NonNull<u8> {
        self.0.start()
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn grow(&mut self, bytes: usize) -> bool {
        self.0.grow(bytes)
    }

    fn shrink(&mut self, bytes: usize) {
        self.0.shrink(bytes);
    }

    fn may_stay(&mut self) -> bool {
        self.0.may_stay()
    }
}

/// The place of one VM's table.
#[derive(Default)]
pub struct Table {
    /// The address and size of its latest home.
    home: Cell<(usize, usize)>,
    /// The VM's count of instructions when the table was last pinned, and when address space was last refused.
    pinned_at: Cell<u64>,
    refused_at: Cell<Option<u64>>,
}

impl Table {
    pub fn address(&self) -> usize {
        self.home.get().0
    }

    /// Pins a table that isn't, unless it is too soon or there is no room. `moved` is told of a new address.
    pub fn pin(&self, vm: &mut Vm, is_eager: bool, moved: impl FnOnce()) {
        let now = vm.meter.count();
        // A table that has to leave after each run comes back no more often than the runs can pay for.
        let is_paid_for = now.abs_diff(self.pinned_at.get()) >= COST_OF_MOVING + vm.heap.table_bytes() as u64 / 4;
        let was_refused = self.refused_at.get().is_some_and(|then| now.abs_diff(then) < AFTER_REFUSAL);
        if was_refused || vm.heap.has_home() && !is_eager && !is_paid_for {
            return;
        }
        if !vm.heap.has_home() {
            // Each new home costs all the code, so one for raised limits has room for them to be raised again.
            let (needed, doubled) = (vm.new_home_bytes(), self.home.get().1.saturating_mul(2).min(1 << 32));
            let roomy = (doubled > needed).then(|| Reservation::new(doubled)).flatten();
            let Some(home) = roomy.or_else(|| Reservation::new(needed)) else {
                return self.refused_at.set(Some(now));
            };
            self.home.set((home.start().as_ptr().expose_provenance(), home.size()));
            vm.heap.give_home(Box::new(Reserved(home)));
            moved();
        }
        vm.heap.pin();
        self.pinned_at.set(now);
    }
}
