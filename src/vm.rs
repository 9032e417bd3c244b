//! A virtual machine, and how one is set up.

use std::io::Write;

use keelback_interp::heap::Pacing;

use crate::grant::{Grant, Grants};
use crate::host::Host;
use crate::{Error, ErrorKind, Limits, Program, report};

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
    /// The most bytes that were held at once.
    pub heap_peak: usize,
    /// How often the collector ran.
    pub collections: u64,
    /// How many functions and loops were compiled to native code.
    pub jit_compiled: u64,
    /// How often native code went back to the interpreter because a guess failed.
    pub jit_exits: u64,
}

/// Sets up a [`Vm`].
#[must_use]
pub struct VmBuilder {
    program: Program,
    limits: Limits,
    tier: Tier,
    stress: bool,
    grants: Grants,
    output: Option<Box<dyn Write + Send>>,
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

    /// Where `print` goes. The default is standard output. It is flushed when a run ends.
    pub fn output(mut self, output: impl Write + Send + 'static) -> Self {
        self.output = Some(Box::new(output));
        self
    }

    /// Collects at every allocation. This is for testing, and very slow.
    pub fn stress_collector(mut self, stress: bool) -> Self {
        self.stress = stress;
        self
    }

    /// Makes the VM. It fails only if there is no memory for it.
    pub fn build(self) -> Result<Vm, Error> {
        // SAFETY: the `Vm` keeps the program, and drops it after the runtime.
        let runtime = unsafe { keelback_interp::Vm::new(&self.program.0, &keelback_interp::library::FULL, None) };
        let mut runtime = runtime.ok_or_else(|| Error::new(ErrorKind::Memory, "MemoryError", "no memory for a VM"))?;
        runtime.set_limits(self.limits.for_runtime());
        runtime.heap.set_pacing(Pacing { stress: self.stress, ..Pacing::default() });
        let output = self.output.unwrap_or_else(|| Box::new(std::io::stdout()));
        Ok(Vm {
            runtime: Box::new(runtime),
            host: Host { output, output_error: None, grants: self.grants },
            _program: self.program,
        })
    }
}

/// One script's world: its globals, heap and limits. It can run again after any error.
pub struct Vm {
    runtime: Box<keelback_interp::Vm>,
    host: Host,
    /// The runtime points into it, so it comes last.
    _program: Program,
}

impl Vm {
    /// Starts to set up a VM for `program`.
    pub fn builder(program: &Program) -> VmBuilder {
        VmBuilder {
            program: program.clone(),
            limits: Limits::none(),
            tier: Tier::Auto,
            stress: false,
            grants: Grants::default(),
            output: None,
        }
    }

    /// Runs the program from its start, with a fresh budget. Globals keep their values from earlier runs.
    pub fn run(&mut self) -> Result<(), Error> {
        self.runtime.meter.reset();
        let outcome = self.runtime.run_main(&mut self.host);
        let outcome = outcome.map(drop).map_err(|stop| report::failure(&mut self.runtime, &mut self.host, stop));
        self.host.flush();
        outcome.and(self.host.output_error.take().map_or(Ok(()), |error| Err(report::output_failed(error))))
    }

    /// What the VM has done so far.
    pub fn stats(&self) -> Stats {
        let runtime = &self.runtime;
        Stats {
            instructions: runtime.meter.count(),
            heap_peak: runtime.memory.peak(),
            collections: runtime.heap.collections,
            ..Stats::default()
        }
    }
}
