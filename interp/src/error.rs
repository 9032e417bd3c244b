//! How an operation stops short, and how exceptions are made.

use crate::feature::is_dynamic;
use crate::library::ClassId;
use crate::{Scratch, Sym, Value, Vm, sym, ty};

/// Why an operation has no result yet. The details wait in the VM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(target_pointer_width = "64", repr(u64))]
#[cfg_attr(not(target_pointer_width = "64"), repr(u32))]
#[must_use]
pub enum Stop {
    /// An exception is pending.
    Raised,
    /// The data is not plain: script code must run, so the operation's Python version takes over, from the
    /// start. Whoever returns this has changed nothing that a script could see.
    Fallback,
    /// The result is that of the call that [`Vm::tail_call`] set up.
    TailCall,
    /// The result is what the generator yields that [`Vm::tail_resume`] set up.
    TailResume,
    /// The host will give the result later.
    Suspend,
    /// The run is over, and no `except` or `finally` runs. [`Vm::fault`] says why.
    Fatal,
}

pub type Res<T> = Result<T, Stop>;

/// The end of a run that a script can't catch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The budget and all its refills are spent.
    Budget,
    /// The engine itself ran out of memory at a point where it can't raise.
    Memory,
    EventStorm,
    Watchdog,
    Interrupt,
    /// The host takes no more output.
    OutputClosed,
    /// The script has printed all that it may.
    OutputLimit,
    /// The host ended the run, and knows why.
    #[cfg(not(in_place))]
    Host,
}

impl Fault {
    /// The number by which hosts know it.
    pub const fn code(self) -> u8 {
        match self {
            Fault::Budget => 10,
            Fault::Memory => 11,
            Fault::EventStorm => 12,
            Fault::Watchdog | Fault::Interrupt => 13,
            Fault::OutputClosed | Fault::OutputLimit => 1,
            #[cfg(not(in_place))]
            Fault::Host => 1,
        }
    }

    pub const fn message(self) -> &'static str {
        match self {
            Fault::Budget => "opcode budget exceeded",
            Fault::Memory => "heap limit exceeded",
            Fault::EventStorm => "event storm detected",
            Fault::Watchdog => "watchdog time limit exceeded",
            Fault::Interrupt => "interrupted",
            Fault::OutputClosed => "output closed",
            Fault::OutputLimit => "output limit exceeded",
            #[cfg(not(in_place))]
            Fault::Host => "ended by the host",
        }
    }
}

/// One argument of an error message.
#[derive(Clone, Copy)]
#[cfg_attr(in_place, repr(u32))]
pub enum Part<'a> {
    Text(&'a str),
    Int(i64),
    Name(Sym),
    /// The text of a str.
    Str(Value),
    /// The name of the value's class.
    TypeOf(Value),
    /// The name of a class.
    Class(Value),
}

impl<'a> From<&'a str> for Part<'a> {
    fn from(text: &'a str) -> Part<'a> {
        Part::Text(text)
    }
}

impl From<i64> for Part<'_> {
    fn from(number: i64) -> Self {
        Part::Int(number)
    }
}

impl From<usize> for Part<'_> {
    fn from(number: usize) -> Self {
        Part::Int(number as i64)
    }
}

impl From<Sym> for Part<'_> {
    fn from(name: Sym) -> Self {
        Part::Name(name)
    }
}

/// Raises a built-in exception and gives the [`Stop`]: `fail!(vm, TYPE_ERROR, "bad {}", Part::TypeOf(x))`.
/// It doesn't use `core::fmt`, which a small firmware can't afford.
#[macro_export]
macro_rules! fail {
    ($vm:expr, $class:ident, $message:expr $(, $part:expr)* $(,)?) => {{
        let parts = [$($crate::error::Part::from($part)),*];
        $vm.raise_message($crate::ty::$class, $message, &parts)
    }};
}

impl Vm {
    /// Raises `class` with a message in which each `{}` stands for the next of `parts`.
    #[cold]
    #[inline(never)]
    pub fn raise_message(&mut self, class: ClassId, template: &str, parts: &[Part<'_>]) -> Stop {
        match self.message(template, parts) {
            Ok(message) => self.raise_with(class, &[message]),
            Err(stop) => stop,
        }
    }

    pub fn message(&mut self, template: &str, parts: &[Part<'_>]) -> Res<Value> {
        let mut text = Scratch::new(self);
        let (mut rest, mut parts) = (template.as_bytes(), parts.iter());
        while let Some(hole) = rest.windows(2).position(|pair| pair == b"{}") {
            let Some(&part) = parts.next() else { break };
            text.extend(self, &rest[..hole])?;
            self.write_part(&mut text, part)?;
            rest = &rest[hole + 2..];
        }
        text.extend(self, rest)?;
        // SAFETY: the parts are strs, and the template was cut only at ASCII.
        self.new_str(unsafe { core::str::from_utf8_unchecked(&text) })
    }

    pub fn write_part(&mut self, out: &mut Scratch<u8>, part: Part<'_>) -> Res<()> {
        let text = match part {
            Part::Text(text) => return out.push_str(self, text),
            Part::Int(number) => return out.push_int(self, number.into()),
            Part::Name(name) => self.symbol_text(name),
            // Whatever the complaint was about, this is the real trouble.
            Part::Str(Value::STALE) | Part::TypeOf(Value::STALE) | Part::Class(Value::STALE) if is_dynamic() => {
                return Err(self.stale());
            }
            Part::Str(value) => self.as_text(self.plain(value)).unwrap_or_default(),
            Part::TypeOf(value) => self.class_name(self.class_of(value)),
            Part::Class(class) => self.class_name(class),
        };
        out.push_str(self, &text)
    }

    /// Raises `class(*args)`. The arguments must be rooted.
    #[cold]
    pub fn raise_with(&mut self, class: ClassId, args: &[Value]) -> Stop {
        match self.new_tuple(args).and_then(|args| self.new_exception(Value::class(class), args)) {
            Ok(exception) => self.raise(exception),
            Err(stop) => stop,
        }
    }

    /// An exception as `BaseException.__new__` makes it.
    pub fn new_exception(&mut self, class: Value, args: Value) -> Res<Value> {
        if let Some(shape) = self.known_exception_shape(class).filter(|_| !cfg!(in_place)) {
            return self.new_instance_with(shape, &[args, Value::NONE]);
        }
        let exception = self.new_instance(class)?;
        self.set_field(exception, sym::ARGS, args)?;
        self.set_field(exception, sym::__TRACE__, Value::NONE)?;
        Ok(exception)
    }

    /// The shape that [`Vm::new_exception`] gives, once the class has had such an instance.
    pub fn known_exception_shape(&self, class: Value) -> Option<u32> {
        [sym::ARGS, sym::__TRACE__]
            .into_iter()
            .try_fold(self.known_root_shape(class)?, |shape, name| self.first_child_named(shape, name))
    }

    /// Raises an exception object, noting the one that was being handled as its context.
    #[cold]
    pub fn raise(&mut self, exception: Value) -> Stop {
        self.begin_unwinding(exception, false);
        let context = self.roots.handling;
        // Only dynamic code can read the context.
        if is_dynamic() && !context.is_none() && context != exception {
            self.set_context(exception, context).err().unwrap_or(Stop::Raised)
        } else {
            Stop::Raised
        }
    }

    fn set_context(&mut self, exception: Value, context: Value) -> Res<()> {
        // Cut the chain where it would become a cycle. A script can close one itself, hence the bound.
        const MAX_CHAIN: usize = 100;
        const FREE_LINKS: usize = 8;
        let (mut link, mut walked) = (context, 0);
        while walked < MAX_CHAIN {
            walked += 1;
            match self.field(link, sym::__CONTEXT__) {
                Some(next) if next == exception => self.set_field(link, sym::__CONTEXT__, Value::NONE)?,
                Some(next) => link = next,
                None => break,
            }
        }
        if walked > FREE_LINKS {
            self.charge_without_trap(2 * walked);
        }
        self.set_field(exception, sym::__CONTEXT__, context)
    }

    /// Raises the MemoryError that was made ahead of time.
    #[cold]
    pub fn out_of_memory(&mut self) -> Stop {
        if self.roots.memory_error.is_none() {
            return self.fatal(Fault::Memory);
        }
        self.put_field(self.roots.memory_error, sym::__TRACE__, Value::NONE);
        self.roots.traced = Value::NONE;
        self.begin_unwinding(self.roots.memory_error, false);
        Stop::Raised
    }

    #[cold]
    pub fn fatal(&mut self, fault: Fault) -> Stop {
        self.fault = Some(fault);
        Stop::Fatal
    }

    /// The error for using [`Value::STALE`].
    #[cold]
    #[inline(never)]
    pub fn stale(&mut self) -> Stop {
        if !is_dynamic() {
            return self.left_out();
        }
        fail!(self, REFERENCE_ERROR, "stale reference: the object was dropped when the heap was reset")
    }

    /// For an operation that would otherwise take [`Value::STALE`] for an ordinary object.
    #[inline]
    pub fn refuse_stale(&mut self, value: Value) -> Res<()> {
        if is_dynamic() && value == Value::STALE { Err(self.stale()) } else { Ok(()) }
    }

    /// The error for an object that is not what the engine's own code expects: a stale handle, or a register
    /// that a hand-made image filled with something else.
    #[cold]
    #[inline(never)]
    pub fn misuse(&mut self) -> Stop {
        fail!(self, SYSTEM_ERROR, "stale or mistyped reference")
    }

    /// `TypeError: must be <what>, not <type>`
    #[cold]
    #[inline(never)]
    pub fn wrong_type(&mut self, what: &str, value: Value) -> Stop {
        if !self.heap.is_live(value) {
            return self.stale();
        }
        fail!(self, TYPE_ERROR, "must be {}, not {}", what, Part::TypeOf(value))
    }

    pub fn is_exception(&self, value: Value) -> bool {
        self.is_instance(value, ty::BASE_EXCEPTION)
    }

    /// Ends the pending exception if it is of this class, and says whether it was.
    pub fn catch(&mut self, class: ClassId) -> bool {
        let caught = self.is_instance(self.roots.pending, class);
        if caught {
            self.roots.pending = Value::NONE;
        }
        caught
    }
}
