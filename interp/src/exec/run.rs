//! Starting, driving and ending a run.

use super::call::Call;
use super::stack::BELOW;
use super::then::Then;
use crate::feature::is_dynamic;
use crate::host::Host;
use crate::objects::module::Module;
use crate::unit::UnitId;
use crate::{Res, Stop, Value, Vm, builtin};

impl Vm {
    /// Runs the program's main module, and gives the value of its last expression statement.
    ///
    /// On [`Stop::Raised`] the exception is in `roots.pending`, and on [`Stop::Fatal`] the reason is in `fault`;
    /// either way the VM can run again. After [`Stop::Suspend`], go on with [`Vm::resume_with`].
    pub fn run_main(&mut self, host: &mut dyn Host) -> Res<Value> {
        self.begin_run();
        // The body is about to set its guard and register its handlers again.
        self.roots.scheduler = Value::NONE;
        self.set_limits(self.limits);
        self.run_body(host)
    }

    /// Like [`Vm::run_main`], but keeps the guard and all that is scheduled. No run is in progress.
    #[inline]
    pub fn run_body(&mut self, host: &mut dyn Host) -> Res<Value> {
        self.drive(host, |vm| {
            let module = vm.module(UnitId::Program, 0)?;
            vm.start_module(module, Then::HOST)
        })
    }

    /// Calls a rooted `callee` with rooted arguments. It ends as [`Vm::run_main`] does.
    pub fn run_call(&mut self, host: &mut dyn Host, callee: Value, args: &[Value]) -> Res<Value> {
        self.run_call_with(host, callee, |_| Ok(args))
    }

    /// Like [`Vm::run_call`], with arguments that are made as part of the run.
    pub fn run_call_with<Args: AsRef<[Value]>>(
        &mut self,
        host: &mut dyn Host,
        callee: Value,
        make_args: impl FnOnce(&mut Vm) -> Res<Args>,
    ) -> Res<Value> {
        self.begin_run();
        self.drive(host, |vm| {
            let (at, args) = (BELOW + 1, make_args(vm)?);
            let args = args.as_ref();
            vm.reach_to(at + args.len())?;
            vm.stack.values_mut()[at - 1] = callee;
            vm.stack.values_mut()[at..at + args.len()].copy_from_slice(args);
            vm.call(Call::positional(at, args.len()), Then::HOST)
        })
    }

    /// Runs the events and tasks that are ready, then the timers of the next `milliseconds` of virtual time, or
    /// with None all of them. It ends as [`Vm::run_main`] does, and keeps that run's value.
    pub fn run_scheduler(&mut self, host: &mut dyn Host, milliseconds: Value) -> Res<Value> {
        let result = self.roots.result;
        if self.roots.scheduler.is_none() && (milliseconds.is_none() || milliseconds == Value::small(0)) {
            return Ok(result);
        }
        self.run_call(host, builtin::_RUN_SCHEDULER, &[milliseconds, result])
    }

    /// Goes on after a suspension, with the outcome of the host function that suspended.
    pub fn resume_with(&mut self, host: &mut dyn Host, outcome: impl FnOnce(&mut Vm) -> Res<Value>) -> Res<Value> {
        self.drive(host, |vm| {
            let outcome = outcome(vm);
            vm.settle(outcome, vm.stack.frame().then)
        })
    }

    /// Goes on after a suspension that came between two instructions.
    pub fn proceed(&mut self, host: &mut dyn Host) -> Res<Value> {
        self.drive(host, |_| Ok(()))
    }

    /// Drops whatever an earlier run left unfinished.
    pub fn begin_run(&mut self) {
        while self.stack.depth() > 0 {
            self.abandon_frame();
        }
        if is_dynamic() {
            crate::builtins::text::containers::forget_unfinished(self);
        }
        (self.fault, self.roots.handling, self.stack.entering) = (None, Value::NONE, false);
    }

    pub(crate) fn drive(&mut self, host: &mut dyn Host, start: impl FnOnce(&mut Vm) -> Res<()>) -> Res<Value> {
        let outcome = self.hosted(host, |vm| {
            let started = start(vm);
            #[cfg(not(in_place))]
            if vm.watched {
                return vm.run_watched(started);
            }
            vm.run_above(0, started)
        });
        let outcome = if self.fault.is_some() { Err(Stop::Fatal) } else { outcome };
        if outcome == Err(Stop::Fatal) {
            self.begin_unwinding(Value::NONE, false);
            self.trace.truncate(0);
            while self.stack.depth() > 0 {
                self.note_site(&{ *self.stack.frame() });
                self.abandon_frame();
            }
        }
        if outcome != Err(Stop::Suspend) {
            self.stack.reach = 0;
            self.heap.forget_fresh();
            self.shrink_stacks();
            // The next run's frames would keep alive whatever they find in registers that they have yet to write.
            if outcome.is_err() || cfg!(in_place) {
                self.stack.clear_unused();
            }
        }
        #[cfg(not(in_place))]
        self.rest_table();
        outcome.map(|()| self.roots.result)
    }

    /// Takes over after a step that ended with `outcome`, and runs until no frame is deeper than `floor`.
    pub fn run_above(&mut self, floor: usize, outcome: Res<()>) -> Res<()> {
        let outer = core::mem::replace(&mut self.stack.floor, floor);
        let outcome = self.run_frames(floor, outcome);
        self.stack.floor = outer;
        outcome
    }

    #[inline]
    fn run_frames(&mut self, floor: usize, mut outcome: Res<()>) -> Res<()> {
        loop {
            match outcome {
                Ok(()) => {}
                Err(Stop::Raised) => self.unwind(floor)?,
                Err(stop) => return Err(stop),
            }
            if self.stack.depth() <= floor {
                return Ok(());
            }
            outcome = if self.stack.entering { self.begin_frame() } else { crate::dispatch::run(self) };
        }
    }

    pub(super) fn begin_frame(&mut self) -> Res<()> {
        self.stack.entering = false;
        self.test_budget()?;
        if cfg!(in_place) {
            return Ok(());
        }
        let code = self.running()?;
        code.heat.set(code.heat.get().saturating_sub(1));
        match code.heat.get() {
            0.. => Ok(()),
            _ if self.jit.is_some() => self.run_natively(None),
            _ => {
                code.heat.set(i32::MAX);
                Ok(())
            }
        }
    }

    /// Pushes the frame of a module's body.
    pub(crate) fn start_module(&mut self, module: Value, then: Then) -> Res<()> {
        let (unit, record) = self.module_record(module).ok_or_else(|| self.misuse())?;
        let (code, base) = (self.code(unit, record.body)?, self.stack.top() + BELOW);
        self.reach_to(base)?;
        self.stack.values_mut()[base - BELOW..base].copy_from_slice(&[module, Value::NONE]);
        self.enter(code, base, then)?;
        self.object::<Module>(module)?.flags = 1;
        Ok(())
    }
}
