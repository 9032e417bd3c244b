//! The host's side of a run.

use std::collections::{BTreeMap, VecDeque};
use std::io::Write;

use keelback_interp::host::{Args, Clock, METHOD};
use keelback_interp::{Fault, Res, Stop, Value as Raw, Vm as Runtime};

use crate::asynchronous::PendingResponse;
use crate::containment::{Foreign, Panics, contain};
use crate::debug::Watcher;
use crate::function::Functions;
use crate::grant::Grants;
use crate::object::Objects;
use crate::policy::PolicyOptions;
use crate::reference::References;
use crate::report::output_failed;
use crate::stack::Stack;
use crate::suspend::Response;
use crate::watchdog::Watchdog;
use crate::{Error, Suspension};

pub(crate) type Output = Foreign<Box<dyn Write + Send>>;

pub(crate) struct Host {
    pub output: Output,
    pub output_error: Option<Error>,
    pub panics: Panics,
    pub grants: Grants,
    /// The bytes that the run has printed, and that it may; 0 means no limit.
    pub printed: u64,
    pub output_limit: u64,
    pub watchdog: Watchdog,
    pub functions: Functions,
    pub store: Store,
    /// None until something is debugged.
    pub watcher: Option<Box<Watcher>>,
}

/// The part of the host that conversions and host functions can reach.
#[derive(Default)]
pub struct Store {
    pub(crate) references: References,
    pub(crate) objects: Objects,
    pub(crate) policy: PolicyOptions,
    pub(crate) responses: BTreeMap<String, VecDeque<Response>>,
    pub(crate) may_suspend: bool,
    /// Why the runtime is about to stop with [`Stop::Suspend`], unless its slice is used up.
    pub(crate) suspension: Option<Suspension>,
    /// The async function that the suspended run waits for.
    pub(crate) future: Option<PendingResponse>,
    /// The error behind [`Fault::Host`].
    pub(crate) failure: Option<Error>,
    /// For the deep levels of the conversion in progress.
    pub(crate) stack: Stack,
}

impl Store {
    /// Lets go of what the other side has dropped.
    #[inline]
    pub(crate) fn tidy(&mut self, runtime: &mut Runtime) {
        self.references.release(runtime);
        self.objects.sweep_if_due(runtime);
    }
}

impl Host {
    /// The VM has another program.
    pub fn forget_code(&mut self) {
        self.watcher.iter_mut().for_each(|watcher| watcher.forget_code());
    }

    pub fn flush(&mut self) {
        if let Some(watcher) = &mut self.watcher {
            watcher.flush(&self.panics);
        }
        // The error too is the host's, to display and to drop.
        if let Some(Err(error)) = self.panics.contain(|| self.output.flush().map_err(output_failed)) {
            self.output_error.get_or_insert(error);
        }
    }

    /// Runs code that the embedder supplied. A panic ends the run.
    #[inline]
    fn contained<R>(&mut self, work: impl FnOnce(&mut Host) -> R) -> Result<R, Fault> {
        contain(|| work(self)).map_err(|panic| {
            self.store.failure = Some(panic);
            Fault::Host
        })
    }
}

impl keelback_interp::Host for Host {
    fn clock(&mut self, clock: Clock) -> Option<i64> {
        self.grants.clock(clock)
    }

    fn sleep(&mut self, nanoseconds: u32) {
        // What was printed before a pause should show during it.
        self.flush();
        std::thread::sleep(std::time::Duration::from_nanos(nanoseconds.into()));
    }

    fn entropy(&mut self) -> Option<u64> {
        self.grants.entropy()
    }

    fn write(&mut self, text: &str) -> Result<(), Fault> {
        let room = if self.output_limit == 0 { u64::MAX } else { self.output_limit.saturating_sub(self.printed) };
        let allowed = text.floor_char_boundary(room.try_into().unwrap_or(usize::MAX));
        self.printed += allowed as u64;
        let write = |host: &mut Host| host.output.write_all(&text.as_bytes()[..allowed]).map_err(output_failed);
        self.contained(write)?.map_err(|error| {
            self.output_error = Some(error);
            Fault::OutputClosed
        })?;
        if allowed < text.len() { Err(Fault::OutputLimit) } else { Ok(()) }
    }

    fn poll(&mut self) -> Option<Fault> {
        if let Some(panic) = self.panics.take() {
            self.store.failure = Some(panic);
            return Some(Fault::Host);
        }
        self.contained(|host| host.watchdog.poll()).unwrap_or_else(Some)
    }

    fn pauses_before(&mut self, runtime: &Runtime) -> bool {
        let may_suspend = self.store.may_suspend;
        self.store.suspension =
            self.watcher.as_mut().and_then(|watcher| watcher.pauses_before(runtime, may_suspend, &self.panics));
        self.store.suspension.is_some()
    }

    fn find_function(&mut self, name: &str) -> Option<u32> {
        self.functions.find(name)
    }

    fn function_name(&self, function: u32) -> Option<&str> {
        self.functions.0.get((function & !METHOD) as usize).map(|function| &*function.name)
    }

    fn call(&mut self, runtime: &mut Runtime, function: u32, args: Args) -> Res<Raw> {
        let Some(function) = self.functions.0.get_mut((function & !METHOD) as usize) else {
            return Err(runtime.misuse());
        };
        let outcome = (function.body)(runtime, &mut self.store, args);
        debug_assert_ne!(outcome, Err(Stop::Fallback));
        // A call costs one instruction however long it takes, so the end of the slice may be far off.
        if self.watchdog.is_alert()
            && !matches!(outcome, Err(Stop::Suspend | Stop::Fatal))
            && let Some(fault) = self.poll()
        {
            return Err(runtime.fatal(fault));
        }
        outcome
    }
}
