//! Setting up a virtual machine.

use std::io::Write;
use std::time::Duration;

use crate::containment::{Foreign, Panics};
use crate::function::Functions;
use crate::grant::{Grant, Grants};
use crate::host::{Host, Output, Store};
use crate::jit::{AttachedJit, JitEvent, JitOptions};
use crate::run::Run;
use crate::saved::Saved;
use crate::watchdog::{Clock, Watchdog};
use crate::{Collector, Error, ErrorKind, Limits, Program, Tier, Vm, link};

/// What holds for each runtime that a VM has in turn.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    collector: Collector,
    stress: bool,
    memory_check: Option<fn(usize) -> bool>,
    pub check_links: bool,
}

impl Settings {
    pub fn apply(&self, runtime: &mut keelback_interp::Vm, panics: &Panics) {
        if let Some(check) = self.memory_check {
            let panics = panics.clone();
            // The run is about to end, and a refusal would be a MemoryError that the script could catch first.
            runtime.memory.set_check(Box::new(move |size| panics.contain(|| check(size)).unwrap_or(true)));
        }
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
    pub(crate) jit: JitOptions,
    settings: Settings,
    pub(crate) saved: Option<Saved>,
    grants: Grants,
    clock: Option<Clock>,
    output: Option<Output>,
    panics: Panics,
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

    /// Lets the JIT compile on a thread of its own, which lives only while it has work. Without this it
    /// compiles on the script's thread, which pauses the script for a few milliseconds each time.
    pub fn background_compilation(mut self, allowed: bool) -> Self {
        self.jit.in_background = allowed;
        self
    }

    /// Tells `observer` what the JIT compiles, and why some code stays slow. A panic in it ends the run.
    pub fn jit_observer(mut self, observer: impl FnMut(&JitEvent<'_>) + Send + 'static) -> Self {
        let (mut observer, panics) = (Foreign::new(observer), self.panics.clone());
        self.jit.observer = Some(Box::new(move |event| _ = panics.contain(|| (*observer)(event))));
        self
    }

    /// Where `print` goes. The default is standard output. It is flushed when a run ends.
    pub fn output(mut self, output: impl Write + Send + 'static) -> Self {
        self.output = Some(Foreign::new(Box::new(output)));
        self
    }

    /// When the collector runs.
    pub fn collector(mut self, collector: Collector) -> Self {
        self.settings.collector = collector;
        self
    }

    /// The watchdog's clock: the time since any fixed moment. The default is the system's monotonic clock.
    pub fn clock(mut self, clock: impl FnMut() -> Duration + Send + 'static) -> Self {
        self.clock = Some(Foreign::new(Box::new(clock)));
        self
    }

    /// Lets the host refuse memory that is within the heap limit, say because its allocator is fragmented. Each time
    /// that the VM has asked the allocator for another 32nd of the limit, `check` gets the size of the next request.
    /// On false the VM collects and asks again, and then raises MemoryError. A panic in it ends the run.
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
        self.settings.apply(&mut runtime, &self.panics);
        let output = self.output.unwrap_or_else(|| Foreign::new(Box::new(std::io::stdout())));
        let host = Host {
            output,
            output_error: None,
            panics: self.panics,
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
            panics: Panics::default(),
            functions: Functions::default(),
            store: Store::default(),
        }
    }
}
