//! The life of a run: its state, and the one way into the runtime and out again.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};

use keelback_interp::{Fault, Res, Stop, Value as Raw, Vm as Runtime, builtin, ty};

use crate::convert::Context;
use crate::host::Host;
use crate::{Error, ErrorKind, FromValue, Progress, Suspension, Vm, report};

/// Where a [`Vm`] stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// Nothing has run yet, or the last run was cancelled.
    #[default]
    Ready,
    /// A script is running. Only a [`StateReader`] can see this.
    Running,
    /// A run waits for [`Vm::resume`].
    Suspended,
    /// The last run or call finished.
    Completed,
    /// The last run or call ended with an error. The VM can run again.
    Failed,
}

/// Reads a VM's [`State`] from any thread, or from a host function. [`Vm::state_reader`] gives one.
#[derive(Clone, Debug)]
pub struct StateReader(Arc<AtomicU8>);

impl StateReader {
    /// The state at this moment.
    pub fn get(&self) -> State {
        [State::Ready, State::Running, State::Suspended, State::Completed, State::Failed]
            [usize::from(self.0.load(Ordering::Acquire))]
    }
}

/// What is left to do when the code that is running returns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Sequel {
    #[default]
    Nothing,
    /// Run the scheduler for this many milliseconds, a number that is no handle; with None, to the end.
    Scheduler(Raw),
    /// Await the result if it is a coroutine, and run what is ready.
    AfterCall,
}

/// Whether a run may return to the host before it is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    ToCompletion,
    Suspendable,
}

#[derive(Default)]
pub(crate) struct Run {
    pub state: State,
    pub sequel: Sequel,
    /// Why it is suspended, if it is.
    pub suspension: Option<Suspension>,
    /// The instructions after which a suspendable run pauses; 0 means never.
    pub slice: u64,
    /// The last call ran out of memory.
    pub exhausted: bool,
    reader: Option<StateReader>,
}

impl Run {
    pub fn set_state(&mut self, state: State) {
        self.state = state;
        if let Some(reader) = &self.reader {
            reader.0.store(state as u8, Ordering::Release);
        }
    }
}

impl Vm {
    /// Runs the program's body, then its events, timers and tasks until none is left.
    ///
    /// A run starts with a fresh budget, the host's limits, and nothing scheduled. Globals keep their values from
    /// earlier runs, unless the last call ran out of memory, which they would still be holding.
    pub fn run(&mut self) -> Result<(), Error> {
        self.run_body_and(Mode::ToCompletion, Raw::NONE).map(drop)
    }

    /// Like [`Vm::run`], and gives the value of the program's last statement, or None if that is no expression.
    pub fn eval<T: FromValue>(&mut self) -> Result<T, Error> {
        self.run()?;
        self.result()
    }

    /// The value of the run or call that has just completed.
    pub fn result<T: FromValue>(&mut self) -> Result<T, Error> {
        if self.run.state != State::Completed {
            return Err(Error::usage("there is no result, because no run has just completed"));
        }
        self.convert(|context| T::read(context.runtime.roots.result, context))
    }

    /// Where the VM stands.
    pub fn state(&self) -> State {
        self.run.state
    }

    /// A way to read the state while the VM is in use.
    pub fn state_reader(&mut self) -> StateReader {
        self.run.reader.get_or_insert_with(|| StateReader(Arc::new(AtomicU8::new(self.run.state as u8)))).clone()
    }

    /// Starts a run, and goes on for this much virtual time; with None, to the end.
    pub(crate) fn run_body_and(&mut self, mode: Mode, milliseconds: Raw) -> Result<Progress, Error> {
        self.require_idle()?;
        if self.run.exhausted {
            self.runtime.clear_globals();
        }
        self.forget_rules();
        self.reset_budget();
        self.enter(mode, Sequel::Scheduler(milliseconds), |runtime, host| runtime.run_main(host))
    }

    pub(crate) fn require_idle(&self) -> Result<(), Error> {
        match self.run.state {
            State::Suspended => Err(Error::usage("the VM is suspended: resume or cancel its run first")),
            _ => Ok(()),
        }
    }

    /// Makes one call into the runtime, with the watchdog's whole time.
    pub(crate) fn enter(
        &mut self,
        mode: Mode,
        sequel: Sequel,
        work: impl FnOnce(&mut Runtime, &mut Host) -> Res<Raw>,
    ) -> Result<Progress, Error> {
        self.require_idle()?;
        self.runtime.begin_run();
        self.runtime.forget_evaluation();
        if self.run.exhausted {
            self.forget_lazy_data();
        }
        self.host.watchdog.wind(self.limits().timeout);
        self.run.sequel = sequel;
        self.go_on(mode, work)
    }

    /// Does `work` and its sequel, with the time that the watchdog has left.
    pub(crate) fn go_on(
        &mut self,
        mode: Mode,
        work: impl FnOnce(&mut Runtime, &mut Host) -> Res<Raw>,
    ) -> Result<Progress, Error> {
        let Vm { runtime, host, run, .. } = self;
        run.set_state(State::Running);
        run.suspension = None;
        host.store.tidy(runtime);
        host.store.may_suspend = mode == Mode::Suspendable;
        // This also ends the slice, so that the first budget test sees an interrupt that is already waiting.
        runtime.pause_after(Some(run.slice).filter(|&slice| slice != 0 && mode == Mode::Suspendable));
        runtime.watched = host.watcher.as_mut().is_some_and(|watcher| watcher.watches(host.store.may_suspend));
        host.panics.contain(|| host.watchdog.resume());
        let outcome = work(runtime, host);
        self.leave(outcome)
    }

    fn leave(&mut self, outcome: Res<Raw>) -> Result<Progress, Error> {
        let Vm { runtime, host, run, .. } = self;
        let outcome = outcome.and_then(|result| match std::mem::take(&mut run.sequel) {
            Sequel::Nothing => Ok(result),
            Sequel::Scheduler(milliseconds) => runtime.run_scheduler(host, milliseconds),
            Sequel::AfterCall if runtime.class_of(result) == Raw::class(ty::COROUTINE) => {
                runtime.run_call(host, builtin::_AWAIT_FOR_HOST, &[result])
            }
            Sequel::AfterCall => runtime.run_scheduler(host, Raw::small(0)),
        });
        // Describing an error may run script code, which must not suspend.
        if let Some(watcher) = host.watcher.as_mut().filter(|_| host.store.may_suspend && outcome != Err(Stop::Suspend))
        {
            watcher.end_run();
        }
        host.store.may_suspend = false;
        runtime.pause_after(None);
        let mut outcome = match outcome {
            Ok(_) => Ok(Progress::Completed),
            Err(Stop::Suspend) => {
                Ok(Progress::Suspended(host.store.suspension.take().unwrap_or(Suspension::SliceUsed)))
            }
            Err(stop) => Err(report::failure(runtime, host, stop)),
        };
        host.panics.contain(|| host.watchdog.pause());
        host.flush();
        if let Some(panic) = host.panics.take() {
            outcome = Err(self.end_with_panic(outcome, panic));
        }
        let Vm { runtime, host, run, .. } = self;
        if let Ok(Progress::Suspended(suspension)) = &outcome {
            run.suspension = Some(suspension.clone());
            run.set_state(State::Suspended);
            return outcome;
        }
        runtime.heap.forget_fresh();
        host.store.tidy(runtime);
        if let Some(error) = host.store.failure.take().or(host.output_error.take()) {
            outcome = outcome.and(Err(error));
        }
        run.exhausted = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Memory);
        run.set_state(if outcome.is_ok() { State::Completed } else { State::Failed });
        outcome
    }

    /// A callback panicked after the run's last look at the host.
    #[cold]
    fn end_with_panic(&mut self, outcome: Result<Progress, Error>, panic: Error) -> Error {
        match outcome {
            Ok(Progress::Suspended(_)) => self.abandon_run(),
            Ok(Progress::Completed) => {}
            // The first failure is the one to tell of.
            Err(error) if error.kind() == ErrorKind::Panic => return error,
            Err(_) => {}
        }
        panic
    }

    /// Converts values between runs, or while one is suspended. It has a budget of its own, and runs no script code.
    pub(crate) fn convert<R>(&mut self, work: impl FnOnce(&mut Context<'_>) -> Res<R>) -> Result<R, Error> {
        let Vm { runtime, host, .. } = self;
        let (meter, fault) = (runtime.meter, runtime.fault.take());
        runtime.meter.reset();
        let outcome = Context::new(runtime, &mut host.store).with_temporaries(|context| context.contained(work));
        let outcome = outcome.map_err(|_| conversion_error(runtime, host));
        (runtime.meter, runtime.fault) = (meter, fault);
        host.panics.take().map_or(outcome, Err)
    }
}

#[cold]
fn conversion_error(runtime: &mut Runtime, host: &mut Host) -> Error {
    let exception = std::mem::replace(&mut runtime.roots.pending, Raw::NONE);
    if let Some(error) = host.store.failure.take() {
        return error;
    }
    let message = runtime.simple_message(exception);
    let is = |fault, class| runtime.fault == Some(fault) || runtime.is_instance(exception, class);
    if is(Fault::Budget, ty::BUDGET_ERROR) {
        Error::new(ErrorKind::Budget, "BudgetError", Fault::Budget.message())
    } else if is(Fault::Memory, ty::MEMORY_ERROR) {
        Error::new(ErrorKind::Memory, "MemoryError", message.as_deref().unwrap_or(Fault::Memory.message()))
    } else {
        let class = runtime.class_name(runtime.class_of(exception));
        Error::new(ErrorKind::Conversion, &class, message.as_deref().unwrap_or_default())
    }
}
