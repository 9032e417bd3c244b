//! A virtual machine, with its limits and its counters.

use crate::builder::Settings;
use crate::host::Host;
use crate::jit::AttachedJit;
use crate::run::Run;
use crate::{Interrupter, Limits, Program};

/// How code is run. Output, errors and the instruction count are the same in each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tier {
    /// Interpreted at first, and compiled to native code where it is hot.
    #[default]
    Auto,
    /// Only interpreted.
    Interp,
    /// Compiled as early as possible. This is for testing: it is slower than `Auto`.
    Jit,
}

/// What a VM has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Bytecode instructions executed, plus the work of builtins.
    pub instructions: u64,
    /// The bytes that are held now, garbage included.
    pub heap_used: usize,
    /// The most bytes that were held at once.
    pub heap_peak: usize,
    /// How often the collector ran.
    pub collections: u64,
    /// How many functions and loops were compiled to native code.
    pub jit_compiled: u64,
    /// How often native code went back to the interpreter because a guess failed.
    pub jit_exits: u64,
}

/// One script's world: its globals, heap and limits. It can run again after any error.
pub struct Vm {
    pub(crate) runtime: Box<keelback_interp::Vm>,
    pub(crate) jit: AttachedJit,
    pub(crate) host: Host,
    pub(crate) limits: Limits,
    pub(crate) run: Run,
    pub(crate) settings: Settings,
    /// As the host gave it.
    pub(crate) program: Program,
    /// The program, after a reload with the old code that is still in use. The runtime points into it, so it comes last.
    pub(crate) loaded: Program,
}

impl Vm {
    /// The host's limits.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Changes the host's limits, and undoes any `runtime.guard`.
    pub fn set_limits(&mut self, limits: Limits) {
        (self.limits, self.host.output_limit) = (limits, limits.output_bytes);
        self.runtime.set_limits(limits.for_runtime());
    }

    /// The budget's counter: the instructions since the run started, the host reset it or BudgetError was raised.
    pub fn budget_used(&self) -> u64 {
        self.runtime.meter.used()
    }

    /// Gives the run its whole budget, its refills and its allowance of output again.
    pub fn reset_budget(&mut self) {
        self.runtime.meter.reset();
        self.host.printed = 0;
    }

    /// A way to stop this VM's script from another thread.
    pub fn interrupter(&self) -> Interrupter {
        self.host.watchdog.interrupter.clone()
    }

    /// What the VM has done so far.
    pub fn stats(&self) -> Stats {
        let runtime = &self.runtime;
        Stats {
            instructions: runtime.meter.count(),
            heap_used: runtime.memory.used(),
            heap_peak: runtime.memory.peak(),
            collections: runtime.heap.collections,
            jit_compiled: self.jit.compiled(),
            jit_exits: self.jit.exits(),
        }
    }
}

#[cfg(all(test, feature = "compiler"))]
mod tests {
    use super::*;

    /// A long-lived VM gets there: each change to a class, and each reset of an arena, takes an epoch.
    #[test]
    fn classes_can_change_after_the_last_epoch() {
        let source = "
class Thing:
    def __len__(self): return 0
def read(thing): return thing.value + thing.method() + Thing().made + (1 if thing else 0)
for n in range(400):
    Thing.value, Thing.method = n, lambda self, n=n: n
    Thing.__init__ = lambda self, n=n: setattr(self, 'made', n)
    Thing.__len__ = lambda self, n=n: n % 2
    assert [read(Thing()) for _ in range(3)] == [3 * n + n % 2] * 3
    del Thing.value, Thing.method
    setattr(Thing, f'filler_{n}', n)
";
        for tier in [Tier::Interp, Tier::Jit] {
            let mut vm = Vm::builder(&Program::compile(source, "test.py").unwrap()).tier(tier).build().unwrap();
            vm.runtime.epoch = u64::from(u32::MAX - 100) << 32;
            vm.run().and_then(|()| vm.run()).unwrap();
            assert_eq!(vm.runtime.epoch_for_caching(), 0);
        }
    }
}
