//! The host's side of `import runtime`: events and virtual time.

use std::time::Duration;

use keelback_interp::{Value, builtin};

use crate::convert::Context;
use crate::run::{Mode, Sequel};
use crate::{Error, IntoValue, Progress, Vm};

/// An int where that is exact.
fn milliseconds(time: Duration) -> Value {
    let whole = i64::try_from(time.as_millis()).ok().filter(|_| time.subsec_nanos().is_multiple_of(1_000_000));
    whole.and_then(Value::try_small).unwrap_or(Value::float(time.as_nanos() as f64 / 1e6))
}

impl Vm {
    /// Runs the program's body and what that makes ready, but lets no virtual time pass. The run goes on with
    /// [`Vm::emit`], [`Vm::advance`] and [`Vm::drain`], all under one budget until [`Vm::reset_budget`].
    ///
    /// ```
    /// use std::time::Duration;
    /// use keelback::{Limits, Program, Vm};
    ///
    /// let program = Program::compile("import runtime\nruntime.every(20, print, 'tick')", "blink.py")?;
    /// let mut vm = Vm::builder(&program).limits(Limits::sandbox()).build()?;
    /// vm.start()?;
    /// for _ in 0..10 {
    ///     vm.reset_budget();
    ///     vm.advance(Duration::from_millis(10))?;
    /// }
    /// assert_eq!(vm.next_timer(), Some(Duration::from_millis(20)));
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn start(&mut self) -> Result<(), Error> {
        self.run_body_and(Mode::ToCompletion, Value::small(0)).map(drop)
    }

    /// Like [`Vm::start`], but it may be suspended.
    pub fn begin_start(&mut self) -> Result<Progress, Error> {
        self.run_body_and(Mode::Suspendable, Value::small(0))
    }

    /// Emits an event, and runs its handlers and whatever else is ready.
    pub fn emit(&mut self, name: &str, value: impl IntoValue) -> Result<(), Error> {
        self.emit_in(Mode::ToCompletion, name, value).map(drop)
    }

    /// Like [`Vm::emit`], but it may be suspended.
    pub fn begin_emit(&mut self, name: &str, value: impl IntoValue) -> Result<Progress, Error> {
        self.emit_in(Mode::Suspendable, name, value)
    }

    fn emit_in(&mut self, mode: Mode, name: &str, value: impl IntoValue) -> Result<Progress, Error> {
        self.enter(mode, Sequel::Nothing, |runtime, host| {
            let mut context = Context::new(runtime, &mut host.store);
            let args = context.contained(|context| Ok([context.runtime.new_str(name)?, value.make(context)?]))?;
            runtime.run_call(host, builtin::_EMIT_FROM_HOST, &args)
        })
    }

    /// Moves virtual time on, and runs each timer and task at its moment. After an error, time stays at the
    /// moment of the error, and the rest is still to run.
    pub fn advance(&mut self, time: Duration) -> Result<(), Error> {
        self.pass_time(Mode::ToCompletion, milliseconds(time)).map(drop)
    }

    /// Like [`Vm::advance`], but it may be suspended.
    pub fn begin_advance(&mut self, time: Duration) -> Result<Progress, Error> {
        self.pass_time(Mode::Suspendable, milliseconds(time))
    }

    /// Moves virtual time on until no timer or task is left.
    pub fn drain(&mut self) -> Result<(), Error> {
        self.pass_time(Mode::ToCompletion, Value::NONE).map(drop)
    }

    fn pass_time(&mut self, mode: Mode, milliseconds: Value) -> Result<Progress, Error> {
        self.enter(mode, Sequel::Nothing, |runtime, host| runtime.run_scheduler(host, milliseconds))
    }

    /// The virtual time since the run started.
    pub fn now(&self) -> Duration {
        Duration::from_nanos((self.runtime.virtual_time() * 1e6).round() as u64)
    }

    /// How far to [`Vm::advance`] for the next timer to fire or sleeping task to wake, if there is one.
    pub fn next_timer(&self) -> Option<Duration> {
        // Rounded up, so that advancing by it is enough.
        self.runtime.next_timer().map(|wait| Duration::from_nanos((wait * 1e6).ceil() as u64))
    }
}
