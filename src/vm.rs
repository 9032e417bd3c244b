//! A virtual machine, and how one is set up.

use std::io::Write;
use std::time::Duration;

use crate::function::Functions;
use crate::grant::{Grant, Grants};
use crate::host::{Host, Store};
use crate::jit::{AttachedJit, JitEvent, JitOptions};
use crate::run::Run;
use crate::saved::Saved;
use crate::watchdog::{Clock, Watchdog};
use crate::{Collector, Error, ErrorKind, Interrupter, Limits, Program, link};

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

/// What holds for each runtime that a VM has in turn.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    collector: Collector,
    stress: bool,
    memory_check: Option<fn(usize) -> bool>,
    pub check_links: bool,
}

impl Settings {
    pub fn apply(&self, runtime: &mut keelback_interp::Vm) {
        runtime.memory.set_check(self.memory_check);
        runtime.heap.set_pacing(self.collector.for_runtime(self.stress));
    }
}

/// The caller keeps `program`, and drops it after the runtime.
pub(crate) fn new_runtime(program: &Program) -> Result<Box<keelback_interp::Vm>, Error> {
    // SAFETY: a `Vm` and a `Replacement` both do that.
    let runtime = unsafe { keelback_interp::Vm::new(&program.0, &keelback_interp::library::FULL, None) };
    runtime.map(Box::new).ok_or_else(|| Error::new(ErrorKind::Memory, "MemoryError", "no memory for a VM"))
}

/// Sets up a [`Vm`].
#[must_use]
pub struct VmBuilder {
    program: Program,
    limits: Limits,
    tier: Tier,
    jit: JitOptions,
    settings: Settings,
    pub(crate) saved: Option<Saved>,
    grants: Grants,
    clock: Option<Clock>,
    output: Option<Box<dyn Write + Send>>,
    pub(crate) functions: Functions,
    pub(crate) store: Store,
}

impl VmBuilder {
    /// What the script may use. The default is [`Limits::none`].
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Lets the script import a module that reaches outside the VM. Without this, the import raises ImportError.
    pub fn allow(mut self, grant: Grant) -> Self {
        self.grants.add(grant);
        self
    }

    /// How code is run. Without the `jit` feature, every tier is the interpreter.
    pub fn tier(mut self, tier: Tier) -> Self {
        self.tier = tier;
        self
    }

    /// Lets the JIT compile on a thread of its own, which starts when something first gets hot. Without this it
    /// compiles on the script's thread, which pauses the script for a few milliseconds each time.
    pub fn background_compilation(mut self, allowed: bool) -> Self {
        self.jit.in_background = allowed;
        self
    }

    /// Tells `observer` what the JIT compiles, and why some code stays slow.
    pub fn jit_observer(mut self, observer: impl FnMut(&JitEvent<'_>) + Send + 'static) -> Self {
        self.jit.observer = Some(Box::new(observer));
        self
    }

    /// Where `print` goes. The default is standard output. It is flushed when a run ends.
    pub fn output(mut self, output: impl Write + Send + 'static) -> Self {
        self.output = Some(Box::new(output));
        self
    }

    /// When the collector runs.
    pub fn collector(mut self, collector: Collector) -> Self {
        self.settings.collector = collector;
        self
    }

    /// The watchdog's clock: the time since any fixed moment. The default is the system's monotonic clock.
    pub fn clock(mut self, clock: impl FnMut() -> Duration + Send + 'static) -> Self {
        self.clock = Some(Box::new(clock));
        self
    }

    /// Lets the host refuse memory that is within the heap limit, say because its allocator is fragmented. Each time
    /// that the VM has asked the allocator for another 32nd of the limit, `check` gets the size of the next request.
    /// On false the VM collects and asks again, and then raises MemoryError.
    pub fn memory_check(mut self, check: fn(usize) -> bool) -> Self {
        self.settings.memory_check = Some(check);
        self
    }

    /// Collects at every allocation. This is for testing, and very slow.
    pub fn stress_collector(mut self, stress: bool) -> Self {
        self.settings.stress = stress;
        self
    }

    /// Whether [`VmBuilder::build`] refuses a program that calls a name which nothing defines, or a host function with
    /// the wrong number of arguments. It does by default. Otherwise such a call raises NameError or TypeError when it
    /// is reached, as in CPython.
    pub fn check_links(mut self, check: bool) -> Self {
        self.settings.check_links = check;
        self
    }

    /// Makes the VM, and links the program to the host functions. An [`ErrorKind::Link`] lists all that doesn't fit.
    pub fn build(mut self) -> Result<Vm, Error> {
        let loaded = self.saved.as_ref().map_or(&self.program, |saved| &saved.loaded).clone();
        let mut runtime = match &mut self.saved {
            Some(saved) => saved.runtime(self.limits, &self.functions)?,
            None => new_runtime(&loaded)?,
        };
        link::link(&mut runtime, &self.functions, self.settings.check_links)?;
        let jit = AttachedJit::new(&mut runtime, self.tier, self.jit);
        self.settings.apply(&mut runtime);
        let output = self.output.unwrap_or_else(|| Box::new(std::io::stdout()));
        let host = Host {
            output,
            output_error: None,
            functions: self.functions,
            store: self.store,
            watcher: None,
            grants: self.grants,
            printed: 0,
            output_limit: 0,
            watchdog: Watchdog::new(self.clock),
        };
        let (guard, limits, settings, program) = (runtime.guard(), self.limits, self.settings, self.program);
        let mut vm = Vm { runtime, jit, host, limits, settings, run: Run::default(), program, loaded };
        vm.prepare_policy(self.saved.is_none())?;
        vm.set_limits(limits);
        if let Some(saved) = self.saved {
            vm.runtime.set_guard(guard);
            saved.finish(&mut vm)?;
        }
        Ok(vm)
    }
}

/// One script's world: its globals, heap and limits. It can run again after any error.
pub struct Vm {
    pub(crate) runtime: Box<keelback_interp::Vm>,
    pub(crate) jit: AttachedJit,
    pub(crate) host: Host,
    limits: Limits,
    pub(crate) run: Run,
    pub(crate) settings: Settings,
    /// As the host gave it.
    pub(crate) program: Program,
    /// The program, after a reload with the old code that is still in use. The runtime points into it, so it comes last.
    pub(crate) loaded: Program,
}

impl Vm {
    /// Starts to set up a VM for `program`.
    pub fn builder(program: &Program) -> VmBuilder {
        VmBuilder {
            program: program.clone(),
            limits: Limits::none(),
            tier: Tier::Auto,
            jit: JitOptions::default(),
            settings: Settings {
                collector: Collector::default(),
                stress: false,
                memory_check: None,
                check_links: true,
            },
            saved: None,
            grants: Grants::default(),
            clock: None,
            output: None,
            functions: Functions::default(),
            store: Store::default(),
        }
    }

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
