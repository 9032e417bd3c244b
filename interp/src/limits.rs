//! The limits: the host's, and those that a script puts in force beneath them.

use crate::Vm;

/// 0 means no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub depth: u32,
    pub instructions: u64,
    /// How often a script may catch the budget's trap and go on.
    pub refills: u32,
    pub objects: usize,
    pub heap_bytes: usize,
    /// The bits of an int, its sign included. Less than 128 counts as 128.
    pub int_bits: u32,
    /// How many emits of an event may follow from handling one.
    pub emits: u32,
    /// How many events, timers and tasks may wait, of each.
    pub queued: u32,
}

/// The limits in force, which a script may set with `runtime.guard`. 0 means no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Guard {
    pub instructions: u64,
    pub heap_bytes: usize,
    pub emits: u32,
}

impl Limits {
    pub const NONE: Limits = Limits {
        depth: 1000,
        instructions: 0,
        refills: 3,
        objects: 10_000_000,
        heap_bytes: 0,
        int_bits: 128,
        emits: 0,
        queued: 65_536,
    };
}

fn or_unlimited(limit: usize) -> usize {
    if limit == 0 { usize::MAX } else { limit }
}

impl Vm {
    /// Sets the host's limits, and puts them in force.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
        #[cfg(not(in_place))]
        self.heap.set_max_objects(or_unlimited(limits.objects));
        self.heap.max_objects = or_unlimited(limits.objects);
        #[cfg(not(in_place))]
        self.leave_outgrown_home();
        self.stack.set_max_depth(or_unlimited(limits.depth as usize));
        self.set_guard(Guard::default());
    }

    pub fn guard(&self) -> Guard {
        self.guard
    }

    /// Puts limits in force, as far as they are stricter than the host's.
    pub fn set_guard(&mut self, wanted: Guard) {
        fn stricter<T: Default + Ord>(wanted: T, ceiling: T) -> T {
            if wanted == T::default() || ceiling == T::default() { wanted.max(ceiling) } else { wanted.min(ceiling) }
        }
        self.guard = Guard {
            instructions: stricter(wanted.instructions, self.limits.instructions),
            heap_bytes: stricter(wanted.heap_bytes, self.limits.heap_bytes),
            emits: stricter(wanted.emits, self.limits.emits),
        };
        self.memory.set_limit(or_unlimited(self.guard.heap_bytes));
        self.meter.set_count(self.meter.count());
    }
}
