//! How an operation stops short.

use crate::{Sym, Value};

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
    /// The result is that of the call that [`Vm::tail_call`](crate::Vm::tail_call) set up.
    TailCall,
    /// The result is what the generator yields that [`Vm::tail_resume`](crate::Vm::tail_resume) set up.
    TailResume,
    /// The host will give the result later.
    Suspend,
    /// The run is over, and no `except` or `finally` runs. [`Vm::fault`](crate::Vm::fault) says why.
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
