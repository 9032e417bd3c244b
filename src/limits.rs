//! The limits that a host sets.

/// What a script may use. In every field, 0 means no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep calls may nest before RecursionError.
    pub max_depth: u32,
    /// The instructions that a run may execute before BudgetError. Builtins pay by the size of their work.
    pub budget: u64,
    /// How often a script may catch BudgetError and go on. After that the trap can't be caught.
    pub budget_refills: u32,
    /// How many objects may be alive before MemoryError.
    pub max_objects: usize,
    /// The bytes that the VM may hold before MemoryError.
    pub heap_bytes: usize,
    /// The bits that an int may have, its sign included, before OverflowError. Less than 128 counts as 128, and more
    /// needs the `big-ints` feature.
    pub max_int_bits: u32,
}

impl Limits {
    /// For scripts that you trust: only runaway recursion and ten million objects stop them.
    pub const fn none() -> Limits {
        Limits {
            max_depth: 1000,
            budget: 0,
            budget_refills: 3,
            max_objects: 10_000_000,
            heap_bytes: 0,
            max_int_bits: 128,
        }
    }

    /// For scripts that you don't trust.
    pub const fn sandbox() -> Limits {
        Limits {
            max_depth: 256,
            budget: 100_000_000,
            budget_refills: 3,
            max_objects: 100_000,
            heap_bytes: 64 << 20,
            max_int_bits: 128,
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
        }
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::none()
    }
}
