//! The limits that a host sets.

use std::time::Duration;

/// What a script may use. 0 means no limit, except where a field says otherwise. A script can tighten some with
/// `runtime.guard`, and loosen none.
///
/// ```
/// let mut limits = keelback::Limits::sandbox();
/// limits.timeout = std::time::Duration::from_millis(50);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep calls may nest before RecursionError.
    pub max_depth: u32,
    /// The instructions that a run may execute before BudgetError. Builtins pay by the size of their work.
    pub budget: u64,
    /// How often a script may catch BudgetError and go on. After that the trap can't be caught. 0 means never.
    pub budget_refills: u32,
    /// How many objects may be alive before MemoryError.
    pub max_objects: usize,
    /// The bytes that the VM may hold before MemoryError.
    pub heap_bytes: usize,
    /// The bits that an int may have, its sign included, before OverflowError. 0 stands for 2^30, which is the most.
    /// From 1 to 127 counts as 128, and so does everything without the `big-ints` feature.
    pub max_int_bits: u32,
    /// How often an event's handlers may emit that event again, in one chain. One more can't be caught.
    pub max_emits: u32,
    /// How many events, timers and tasks may wait, of each, before RuntimeError.
    pub max_queued: u32,
    /// The bytes that a run may print. One more can't be caught.
    pub output_bytes: u64,
    /// The watchdog: how long each call into the VM may take, time spent suspended aside. It can't be caught.
    pub timeout: Duration,
}

impl Limits {
    /// For scripts that you trust: only runaway recursion, runaway queues and ten million objects stop them.
    pub const fn none() -> Limits {
        let keelback_interp::Limits { depth, instructions, refills, objects, heap_bytes, int_bits, emits, queued } =
            keelback_interp::Limits::NONE;
        Limits {
            max_depth: depth,
            budget: instructions,
            budget_refills: refills,
            max_objects: objects,
            heap_bytes,
            max_int_bits: int_bits,
            max_emits: emits,
            max_queued: queued,
            output_bytes: 0,
            timeout: Duration::ZERO,
        }
    }

    /// For scripts that you don't trust. It sets no watchdog, so a script ends the same way on every machine.
    pub const fn sandbox() -> Limits {
        Limits {
            max_depth: 256,
            budget: 100_000_000,
            max_objects: 100_000,
            heap_bytes: 64 << 20,
            max_emits: 100,
            max_queued: 10_000,
            output_bytes: 16 << 20,
            ..Limits::none()
        }
    }

    pub(crate) fn for_runtime(self) -> keelback_interp::Limits {
        keelback_interp::Limits {
            depth: self.max_depth,
            instructions: self.budget,
            refills: self.budget_refills,
            objects: self.max_objects,
            heap_bytes: self.heap_bytes,
            int_bits: self.max_int_bits,
            emits: self.max_emits,
            queued: self.max_queued,
        }
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::none()
    }
}
