//! A VM as bytes, which another process or a later release restores.
//!
//! ```text
//! magic, version (2 bytes), 0 (2 bytes), CRC-32 of the rest (4 bytes)
//! the image that is loaded; the program that the host gave, if a reload made it another
//! where the run stands; the runtime's snapshot
//! ```

use keelback_bytecode::{crc32, seal};
use keelback_interp::host::METHOD;
use keelback_interp::snapshot::{Destination, Input, Output, Position, Refusal, Request, Unsaved};
use keelback_interp::{Value as Raw, Vm as Runtime, library};

use crate::convert::{Make, Read};
use crate::function::Functions;
use crate::run::Sequel;
use crate::{Error, ErrorKind, HostAwait, Limits, Program, State, Suspension, Value, Vm, VmBuilder};

const MAGIC: [u8; 4] = *b"\x7fKBS";
/// The newest format that this build reads, and the one that it writes.
const FORMAT_VERSION: u16 = 1;
const HEADER_BYTES: usize = 12;

/// By their numbers in the format. New ones go at the end.
const STATES: [State; 4] = [State::Ready, State::Suspended, State::Completed, State::Failed];

/// Saved bytes that wait for the host's functions and limits.
pub(crate) struct Saved {
    pub loaded: Program,
    state: State,
    sequel: u8,
    printed: u64,
    exhausted: bool,
    /// The host function that the run waits for, if it does.
    awaited: String,
    snapshot: Vec<u8>,
    /// Once restored: a tuple of the result, the sequel's milliseconds, and the arguments of the awaited call.
    held: Raw,
}

pub(crate) fn refused(refusal: Refusal) -> Error {
    let error = |message: String| Error::new(ErrorKind::Restore, "RestoreError", &message);
    match refusal {
        Refusal::Damaged(what) => error(format!("the saved VM is damaged: {what}")),
        Refusal::Lacks(what) => error(format!("the saved VM is using {what}, which this release lacks")),
        Refusal::MissingHostFunction(name) => {
            let name = name.trim_start_matches('.');
            Error::new(ErrorKind::Link, "LinkError", &format!("the saved VM needs the host function '{name}'"))
        }
        Refusal::OverLimit => Error::new(ErrorKind::Memory, "MemoryError", "the saved VM doesn't fit the limits"),
    }
}

pub(crate) fn unsaved(Unsaved(what): Unsaved) -> Error {
    Error::usage(&format!("the VM holds {what}, which can't be saved"))
}

/// A name for each host function. Those that scripts can't name start with a dot.
fn saved_name(functions: &Functions, index: usize) -> Option<String> {
    functions.0.get(index).map(|function| format!("{}{}", if function.is_global { "" } else { "." }, function.name))
}

impl Vm {
    /// The VM's program and state as bytes, for [`Vm::restore`]. It may be suspended or between runs, and goes on
    /// unchanged. The host's side is not saved: its functions, limits, queued responses, references and breakpoints.
    ///
    /// ```
    /// use keelback::{Program, Progress, Vm};
    ///
    /// let program = Program::compile("[ask(n) * 2 for n in range(1)]", "form.py")?;
    /// let mut vm = Vm::builder(&program).suspending_function("ask", 1..=1).build()?;
    /// assert!(matches!(vm.begin()?, Progress::Suspended(_)));
    /// let bytes = vm.save()?;
    ///
    /// let mut later = Vm::restore(&bytes)?.suspending_function("ask", 1..=1).build()?;
    /// assert_eq!(later.resume(21)?, Progress::Completed);
    /// assert_eq!(later.result::<Vec<i64>>()?, [42]);
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn save(&mut self) -> Result<Vec<u8>, Error> {
        let (position, awaited) = match self.run.suspension.clone() {
            Some(Suspension::HostAwait(call)) => (Position::Waiting, Some(call)),
            Some(_) => (Position::Between, None),
            None => (Position::Idle, None),
        };
        let (sequel, milliseconds) = match self.run.sequel {
            Sequel::Nothing => (0, Raw::NONE),
            Sequel::Scheduler(milliseconds) => (1, milliseconds),
            Sequel::AfterCall => (2, Raw::NONE),
        };
        let result = if self.run.state == State::Completed { self.runtime.roots.result } else { Raw::NONE };
        let held = self.convert(|context| {
            let mut held = vec![result, milliseconds];
            for argument in awaited.iter().flat_map(HostAwait::arguments) {
                held.push(argument.clone().make(context)?);
            }
            context.runtime.new_tuple(&held)
        })?;
        let host_function_name = &|index: u32| saved_name(&self.host.functions, (index & !METHOD) as usize);
        let snapshot = self
            .runtime
            .snapshot(&Request {
                position,
                with_scheduler: true,
                is_handover: false,
                held: &[held],
                host_function_name,
            })
            .map_err(unsaved)?;

        let mut out = Output(MAGIC.to_vec());
        out.0.extend(FORMAT_VERSION.to_le_bytes());
        out.0.resize(HEADER_BYTES, 0);
        out.bytes(self.loaded.image());
        out.bytes(if self.program.image() == self.loaded.image() { &[] } else { self.program.image() });
        out.count(
            STATES
                .iter()
                .position(|&state| state == self.run.state)
                .ok_or_else(|| unsaved(Unsaved("a run in progress")))?,
        );
        out.0.extend([sequel, self.run.exhausted.into()]);
        out.number(self.host.printed);
        out.text(awaited.as_ref().map_or("", HostAwait::name));
        out.0.extend(snapshot.bytes);
        seal(&mut out.0);
        Ok(out.0)
    }

    /// Starts to set up a VM from what [`Vm::save`] gave, in this release or an earlier one. Give it the host
    /// functions and the limits again; [`VmBuilder::build`] then checks and restores the state.
    ///
    /// The bytes need not be trusted: whatever they hold, the VM stays within its limits and reaches only what the
    /// builder grants. A pause for a breakpoint or a step comes back as [`Suspension::SliceUsed`].
    pub fn restore(bytes: &[u8]) -> Result<VmBuilder, Error> {
        let error = |message: &str| Error::new(ErrorKind::Restore, "RestoreError", message);
        let parts = bytes.split_first_chunk::<HEADER_BYTES>().filter(|_| bytes.starts_with(&MAGIC));
        let (header, body) = parts.ok_or_else(|| error("these bytes are not a saved VM"))?;
        let version = u16::from_le_bytes([header[4], header[5]]);
        if !(1..=FORMAT_VERSION).contains(&version) {
            return Err(error(&format!(
                "the saved VM has format {version}, and this release reads 1 to {FORMAT_VERSION}"
            )));
        }
        if header[6..8] != [0, 0] || header[8..] != crc32(body).to_le_bytes() {
            return Err(refused(Refusal::Damaged("its checksum is wrong")));
        }
        let mut input = Input(body);
        let loaded = Program::from_image(input.bytes().map_err(refused)?)?;
        let given = input.bytes().map_err(refused)?;
        let mut builder = Vm::builder(&if given.is_empty() { loaded.clone() } else { Program::from_image(given)? });
        builder.saved = Some(Saved::read(input, loaded).map_err(refused)?);
        Ok(builder)
    }
}

impl Saved {
    fn read(mut input: Input<'_>, loaded: Program) -> Result<Saved, Refusal> {
        Ok(Saved {
            loaded,
            state: input.choice(&STATES)?,
            sequel: input.choice(&[0, 1, 2])?,
            exhausted: input.flag()?,
            printed: input.number()?,
            awaited: input.text()?.to_owned(),
            snapshot: input.0.to_vec(),
            held: Raw::NONE,
        })
    }

    /// The runtime, which points into `self.loaded`.
    pub fn runtime(&mut self, limits: Limits, functions: &Functions) -> Result<Box<Runtime>, Error> {
        let find_host_function = &|name: &str| {
            let index = (0..functions.0.len()).rfind(|&index| saved_name(functions, index).as_deref() == Some(name));
            index.map(|index| index as u32 | if functions.0[index].is_method { METHOD } else { 0 })
        };
        let (program, limits) = (&*self.loaded.0, limits.for_runtime());
        let destination =
            Destination { program, library: &library::FULL, limits, successor_of: None, find_host_function };
        // SAFETY: the `Vm` keeps `loaded`, and drops it after the runtime.
        let mut restored = unsafe { destination.restore(&self.snapshot) }.map_err(refused)?;
        let position = match (self.state, &*self.awaited) {
            (State::Suspended, "") => Position::Between,
            (State::Suspended, _) => Position::Waiting,
            _ => Position::Idle,
        };
        self.held = restored.held.pop().unwrap_or(Raw::NONE);
        if position != restored.position {
            return Err(refused(Refusal::Damaged("its state and its stack disagree")));
        }
        // This roots the tuple until `finish`.
        restored.vm.roots.result = self.held;
        Ok(Box::new(restored.vm))
    }

    /// Puts the VM's run where it stood.
    pub fn finish(self, vm: &mut Vm) -> Result<(), Error> {
        let held = vm.runtime.items(self.held).unwrap_or_default().to_vec();
        let is_time = |value: &Raw| value.is_none() || value.is_small() || value.is_float();
        let Some((&[result, milliseconds], arguments)) =
            held.split_first_chunk().filter(|(first, _)| is_time(&first[1]))
        else {
            return Err(refused(Refusal::Damaged("its run is malformed")));
        };
        let arguments = vm.convert(|context| arguments.iter().map(|&value| Value::read(value, context)).collect())?;
        vm.run.suspension = (self.state == State::Suspended).then(|| match &*self.awaited {
            "" => Suspension::SliceUsed,
            name => Suspension::HostAwait(HostAwait { name: name.into(), arguments }),
        });
        vm.run.sequel = [Sequel::Nothing, Sequel::Scheduler(milliseconds), Sequel::AfterCall][usize::from(self.sequel)];
        (vm.runtime.roots.result, vm.host.printed, vm.run.exhausted) = (result, self.printed, self.exhausted);
        vm.run.set_state(self.state);
        vm.host.watchdog.wind(vm.limits().timeout);
        Ok(())
    }
}
