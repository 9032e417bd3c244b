//! Runs that return to the host before they are over, and host awaits in both modes.

use std::ops::RangeBounds;
use std::sync::Arc;

use keelback_interp::{Res, Stop, Value as Raw};

use crate::containment::Foreign;
use crate::convert::Context;
use crate::function::Arity;
use crate::run::Mode;
use crate::{Call, Error, ErrorKind, HostError, IntoValue, State, Value, Vm, VmBuilder};

/// How far a suspendable run got.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "the run may be suspended"]
pub enum Progress {
    /// It is over, and [`Vm::result`] has its value.
    Completed,
    /// It waits for [`Vm::resume`].
    Suspended(Suspension),
}

/// Why a run returned to the host.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Suspension {
    /// The script waits for the result of a host function.
    HostAwait(HostAwait),
    /// The script has run for its [slice](Vm::set_slice).
    SliceUsed,
    /// The script has come to this breakpoint.
    Breakpoint(crate::Breakpoint),
    /// The script has made the step that [`Vm::pause_at`] asked for.
    Step,
}

/// A call that the host is to answer. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct HostAwait {
    pub(crate) name: Arc<str>,
    pub(crate) arguments: Arc<[Value]>,
}

impl HostAwait {
    /// The name that the function was registered under.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the script passed.
    pub fn arguments(&self) -> &[Value] {
        &self.arguments
    }
}

/// A value or an error of any type, which has yet to be converted.
pub(crate) type Response = Box<dyn FnOnce(&mut Context<'_>) -> Res<Raw> + Send>;

pub(crate) fn response(value: impl IntoValue + Send + 'static) -> Response {
    let value = Foreign::new(value);
    Box::new(move |context| value.into_inner().make(context))
}

pub(crate) fn missing_response(name: &str) -> Error {
    let message = format!("no response is queued for '{name}', and this run can't return to the host for one");
    Error::new(ErrorKind::MissingResponse, "MissingResponse", &message)
}

impl Call<'_> {
    /// Gives the next response that is queued for this function, or else suspends after doing `prepare`.
    pub(crate) fn await_host(&mut self, prepare: impl FnOnce(&mut Self) -> Res<()>) -> Res<Raw> {
        let store = &mut *self.context.store;
        if let Some(response) = store.responses.get_mut(&**self.name).and_then(|queue| queue.pop_front()) {
            return response(&mut self.context);
        }
        if !store.may_suspend {
            return Err(self.context.end_run(missing_response(self.name)));
        }
        let arguments = (0..self.count()).map(|position| self.read(position)).collect::<Res<_>>()?;
        prepare(self)?;
        self.context.store.suspension = Some(Suspension::HostAwait(HostAwait { name: self.name.clone(), arguments }));
        Err(Stop::Suspend)
    }
}

impl VmBuilder {
    /// Gives scripts a function that the host answers later: with a [queued response](Vm::queue_response), or else by
    /// [resuming](Vm::resume) the run. To the script it is an ordinary call, which works at any depth.
    pub fn suspending_function(mut self, name: &str, arity: impl RangeBounds<usize>) -> Self {
        self.functions.add(name, Arity::of(arity), true, |call| call.await_host(|_| Ok(())));
        self
    }

    /// Like [`VmBuilder::suspending_function`], for scripts that write `await name(...)`.
    pub fn awaitable_function(mut self, name: &str, arity: impl RangeBounds<usize>) -> Self {
        self.functions.add_awaitable(name, Arity::of(arity), |call| call.await_host(|_| Ok(())));
        self
    }
}

impl Vm {
    /// Like [`Vm::run`], but the run may be suspended.
    ///
    /// ```
    /// use keelback::{Program, Progress, Suspension, Vm};
    ///
    /// let program = Program::compile("sorted(['Ely', 'Rye'], key=distance_to)", "towns.py")?;
    /// let mut vm = Vm::builder(&program).suspending_function("distance_to", 1..=1).build()?;
    /// let mut progress = vm.begin()?;
    /// while let Progress::Suspended(Suspension::HostAwait(call)) = progress {
    ///     progress = vm.resume(if call.arguments()[0].as_str() == Some("Ely") { 30 } else { 10 })?;
    /// }
    /// assert_eq!(vm.result::<Vec<String>>()?, ["Rye", "Ely"]);
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn begin(&mut self) -> Result<Progress, Error> {
        self.run_body_and(Mode::Suspendable, Raw::NONE)
    }

    /// Goes on with a suspended run, on what is left of its budget and its time. After a host await, `value` is the
    /// call's result; otherwise it is ignored.
    pub fn resume(&mut self, value: impl IntoValue) -> Result<Progress, Error> {
        match self.run.suspension {
            Some(Suspension::HostAwait(_)) => self.answer(|context| value.make(context)),
            Some(_) => self.go_on(Mode::Suspendable, |runtime, host| runtime.proceed(host)),
            None => Err(Error::usage("the VM is not suspended")),
        }
    }

    /// Goes on after a host await, by raising `error` where the script waits.
    pub fn resume_with_error(&mut self, error: HostError) -> Result<Progress, Error> {
        match self.run.suspension {
            Some(Suspension::HostAwait(_)) => self.answer(|context| Err(context.raise(&error))),
            _ => Err(Error::usage("the VM is not suspended at a host await")),
        }
    }

    pub(crate) fn answer(&mut self, make: impl FnOnce(&mut Context<'_>) -> Res<Raw>) -> Result<Progress, Error> {
        self.host.store.future = None;
        self.go_on(Mode::Suspendable, |runtime, host| {
            let outcome = Context::new(runtime, &mut host.store).contained(make);
            runtime.resume_with(host, |_| outcome)
        })
    }

    /// Why the VM is suspended, if it is.
    pub fn suspension(&self) -> Option<&Suspension> {
        self.run.suspension.as_ref()
    }

    /// Drops the suspended run, if there is one. None of its `finally` blocks run, and globals stay as they are.
    pub fn cancel(&mut self) {
        if self.run.suspension.take().is_some() {
            self.abandon_run();
            self.run.set_state(State::Ready);
        }
    }

    pub(crate) fn abandon_run(&mut self) {
        self.host.store.future = None;
        self.runtime.begin_run();
        self.host.watcher.iter_mut().for_each(|watcher| watcher.end_run());
    }

    /// Makes suspendable runs pause each time that they have executed this many instructions, at the next loop or
    /// call. With 0, the default, they don't.
    pub fn set_slice(&mut self, instructions: u64) {
        self.run.slice = instructions;
    }

    /// Queues the answer to a later host await of the function `name`; an `Err` is raised in the script. In a run that
    /// can't be suspended, an await that finds none is an [`ErrorKind::MissingResponse`].
    ///
    /// ```
    /// use keelback::{ErrorKind, Program, Vm};
    ///
    /// let program = Program::compile("ask('a') + ask('b')", "form.py")?;
    /// let mut vm = Vm::builder(&program).suspending_function("ask", 1..=1).build()?;
    /// vm.queue_response("ask", 40)?;
    /// vm.queue_response("ask", 2)?;
    /// assert_eq!(vm.eval::<i64>()?, 42);
    /// assert_eq!(vm.run().unwrap_err().kind(), ErrorKind::MissingResponse);
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn queue_response(&mut self, name: &str, response: impl IntoValue + Send + 'static) -> Result<(), Error> {
        if self.host.functions.find(name).is_none() {
            return Err(Error::usage(&format!("there is no host function '{name}'")));
        }
        let queue = self.host.store.responses.entry(name.to_owned()).or_default();
        queue.push_back(self::response(response));
        Ok(())
    }

    /// Drops the responses that are still queued.
    pub fn clear_responses(&mut self) {
        self.host.store.responses.clear();
    }
}
