//! Swapping a VM's program. The new one is set up in a runtime of its own, which then takes the old one's place.

use keelback_bytecode::{InUse, Section};
use keelback_interp::snapshot::{Destination, Position, Request};
use keelback_interp::{Limits, Value as Raw, Vm as Runtime, library};

use crate::jit::AttachedJit;
use crate::reference::References;
use crate::run::{Mode, Sequel};
use crate::{Error, ErrorKind, Program, State, Suspension, Vm, link};

/// What [`Vm::reload`] does with the script's state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reload {
    /// Nothing is kept but `runtime.data`, and every [`Ref`](crate::Ref) made so far is disowned.
    Fresh,
    /// Globals that hold data keep their values, by name. Functions and classes take their new definitions, live
    /// instances move to the new classes, and every [`Ref`](crate::Ref) stays valid.
    KeepGlobals,
}

/// What goes along to a new program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Carry {
    Objects,
    /// The source text too, which the new program continues.
    Session {
        with_scheduler: bool,
    },
}

/// A runtime, with all in a [`Vm`] that belongs to it.
pub(crate) struct Replacement {
    pub runtime: Box<Runtime>,
    /// The runtime points into it.
    pub loaded: Program,
    pub program: Program,
    /// None if the host's references hold in both runtimes.
    pub references: Option<References>,
}

/// What a [`Replacement`] pushed out.
pub(crate) struct Displaced {
    parts: Replacement,
    jit: AttachedJit,
    state: State,
    sequel: Sequel,
    suspension: Option<Suspension>,
    exhausted: bool,
    printed: u64,
    time_left: Option<std::time::Duration>,
}

impl Vm {
    /// Links `program`, runs its body, and swaps it in. On any error the VM is exactly as it was, suspended or not,
    /// except that what the new body printed or had host functions do stays done.
    ///
    /// Like [`Vm::start`], a reload starts a run: the old handlers, timers and tasks are gone, and virtual time is 0.
    /// What the body has made ready runs with the next call, [`Vm::emit`], [`Vm::advance`] or [`Vm::drain`].
    ///
    /// ```
    /// use keelback::{Program, Reload, Vm};
    ///
    /// let source = "score = 0\ndef hit():\n    global score\n    score += 1\n    return score";
    /// let mut vm = Vm::builder(&Program::compile(source, "game.py")?).build()?;
    /// vm.start()?;
    /// assert_eq!(vm.call::<i64>("hit", ())?, 1);
    /// vm.reload(&Program::compile(&source.replace("+= 1", "+= 10"), "game.py")?, Reload::KeepGlobals)?;
    /// assert_eq!(vm.call::<i64>("hit", ())?, 11);
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn reload(&mut self, program: &Program, state: Reload) -> Result<(), Error> {
        let replacement = match state {
            Reload::Fresh => Replacement {
                runtime: crate::builder::new_runtime(program)?,
                loaded: program.clone(),
                program: program.clone(),
                references: Some(References::default()),
            },
            Reload::KeepGlobals => self.carried_to(program, Carry::Objects, self.runtime.roots.held_by_host)?,
        };
        let data = if state == Reload::Fresh { self.copy_of_data()? } else { None };
        let old = self.swap_in(replacement);
        self.host.store.objects.begin_trial();
        self.host.store.references.begin_trial();
        let outcome = data.map_or(Ok(()), |data| self.set_data(data));
        let outcome = outcome.and_then(|()| self.run_new_body(state == Reload::KeepGlobals));
        match outcome {
            Ok(()) => self.host.store.future = None,
            Err(_) => self.swap_back(old),
        }
        self.host.store.objects.end_trial(outcome.is_err() || state == Reload::KeepGlobals, outcome.is_ok());
        self.host.store.references.end_trial(outcome.is_err().then_some(&mut self.runtime));
        outcome
    }

    /// Runs `program` on top of all that the VM holds, as a REPL runs an entry. Its body sees the globals so far, and
    /// earlier functions see what it assigns. What it has done before an error stays done.
    ///
    /// It takes time in proportion to the live heap. Afterwards [`Vm::call`] and [`Vm::global`] know the names that
    /// this program mentions.
    ///
    /// ```
    /// use keelback::{Program, Vm};
    ///
    /// let mut vm = Vm::builder(&Program::compile("def area(): return side ** 2", "<1>")?).check_links(false).build()?;
    /// vm.run()?;
    /// vm.extend(&Program::compile("side = 7\narea()", "<2>")?)?;
    /// assert_eq!(vm.result::<i64>()?, 49);
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn extend(&mut self, program: &Program) -> Result<(), Error> {
        self.require_idle()?;
        // Timers that a guard or an interrupt stopped would hold up every later entry.
        let carry = Carry::Session { with_scheduler: self.runtime.fault.is_none() };
        let mut replacement = self.carried_to(program, carry, self.runtime.roots.held_by_host)?;
        link::link(&mut replacement.runtime, &self.host.functions, false)?;
        drop(self.swap_in(replacement));
        self.reset_budget();
        self.enter(Mode::ToCompletion, Sequel::Scheduler(Raw::NONE), |runtime, host| runtime.run_body(host)).map(drop)
    }

    fn run_new_body(&mut self, merging: bool) -> Result<(), Error> {
        let modules = self.program.0.image().count(Section::Modules);
        let kept = match merging {
            true => self.convert(|context| context.runtime.set_globals_aside(modules))?,
            false => Vec::new(),
        };
        link::link(&mut self.runtime, &self.host.functions, self.settings.check_links)?;
        self.forget_rules();
        self.reset_budget();
        let ran = self.enter(Mode::ToCompletion, Sequel::Nothing, |runtime, host| {
            runtime.run_main(host)?;
            kept.iter().try_for_each(|module| runtime.import_again(host, module).map(drop))?;
            Ok(Raw::NONE)
        });
        ran.and_then(|_| if merging { self.convert(|context| context.runtime.merge_globals(&kept)) } else { Ok(()) })
    }

    /// A runtime for `program` with a copy of this one's objects. `held` becomes its list of the host's references.
    pub(crate) fn carried_to(&self, program: &Program, carry: Carry, held: Raw) -> Result<Replacement, Error> {
        let (continues, with_scheduler) = (carry != Carry::Objects, carry == Carry::Session { with_scheduler: true });
        let host_function_name = &|index: u32| Some(index.to_string());
        let request =
            Request { position: Position::Idle, with_scheduler, is_handover: true, held: &[held], host_function_name };
        let snapshot = self.runtime.snapshot(&request).map_err(crate::saved::unsaved)?;
        let in_use = InUse { functions: snapshot.functions, modules: snapshot.modules };
        let linked =
            keelback_bytecode::link(program.0.image(), self.loaded.0.image(), &in_use, continues).ok_or_else(|| {
                let message = "the program and the old code that is still in use have too many constants or globals";
                Error::new(ErrorKind::Link, "LinkError", message)
            })?;
        let loaded = Program::from_image(linked)?;
        // The objects were within the limits, and a full heap must not keep out the entry that would empty it.
        let limits = Limits { objects: 0, int_bits: 0, ..Limits::NONE };
        let find_host_function = &|index: &str| index.parse().ok();
        let destination = Destination {
            program: &loaded.0,
            library: &library::FULL,
            limits,
            successor_of: Some(&self.runtime),
            find_host_function,
        };
        // SAFETY: the replacement keeps `loaded`, and drops it after the runtime; so does a `Vm`.
        let restored = unsafe { destination.restore(&snapshot.bytes) }.map_err(crate::saved::refused)?;
        let mut runtime = Box::new(restored.vm);
        runtime.roots.held_by_host = held;
        Ok(Replacement { runtime, loaded, program: program.clone(), references: None })
    }

    pub(crate) fn swap_in(&mut self, mut parts: Replacement) -> Displaced {
        let (new, old) = (&mut *parts.runtime, &*self.runtime);
        new.meter.set_count(old.meter.count());
        new.heap.collections = old.heap.collections;
        new.set_limits(old.limits);
        self.settings.apply(new, &self.host.panics);
        let jit = self.jit.attach_to(new);
        self.exchange(&mut parts);
        let (run, host) = (&mut self.run, &self.host);
        let displaced = Displaced {
            parts,
            jit: std::mem::replace(&mut self.jit, jit),
            state: run.state,
            sequel: run.sequel,
            suspension: run.suspension.take(),
            exhausted: std::mem::take(&mut run.exhausted),
            printed: host.printed,
            time_left: host.watchdog.left,
        };
        run.set_state(State::Ready);
        displaced
    }

    pub(crate) fn swap_back(&mut self, mut old: Displaced) {
        self.exchange(&mut old.parts);
        (self.jit, self.host.printed, self.host.watchdog.left) = (old.jit, old.printed, old.time_left);
        (self.run.sequel, self.run.suspension, self.run.exhausted) = (old.sequel, old.suspension, old.exhausted);
        self.run.set_state(old.state);
    }

    fn exchange(&mut self, parts: &mut Replacement) {
        std::mem::swap(&mut self.runtime, &mut parts.runtime);
        std::mem::swap(&mut self.loaded, &mut parts.loaded);
        std::mem::swap(&mut self.program, &mut parts.program);
        if let Some(references) = &mut parts.references {
            std::mem::swap(&mut self.host.store.references, references);
        }
        self.host.forget_code();
    }
}
