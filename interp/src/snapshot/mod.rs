//! A VM's state as bytes, and back. Saved VMs, hot reload and the REPL all go through here.
//!
//! Invariants:
//! - The bytes hold no address. Symbols, modules and globals go by name. The library's functions and classes go by
//!   number, and the first part says what those mean to another release.
//! - An object gets back the entry that it had, so its id and its identity hash stay the same, and with them every
//!   hash that a table has stored. The hash functions are thus part of the format.
//! - The bytes are not trusted. Each object is made by its ordinary constructor, and what the constructors leave to
//!   their callers is checked before anything runs. A value may be of any type wherever an image could put one.
//! - Neither direction recurses.
//!
//! The parts, in order: the library that is used; the directory of entries; names; then the objects in groups, each of
//! which needs only the groups before it to exist (modules, data, classes, layouts of instances, instances); roots;
//! frames; meter.

/// Gives an enum its numbers in the format: `$all` to read one, and `$number` to write one. A variant that has
/// none doesn't compile. New ones go at the end.
macro_rules! numbered {
    ($all:ident, $number:ident, $name:ident: $($variant:ident)+ $(; never $($unsaved:ident)+)?) => {
        const $all: &[$name] = &[$($name::$variant),+];

        numbered!(@ $number, $name: $($variant)+ $(; $($unsaved)+)?);
    };
    (@ $number:ident, $name:ident: $($variant:ident)+) => {
        fn $number(item: $name) -> usize {
            enum Number { $($variant),+ }
            match item { $($name::$variant => Number::$variant as usize),+ }
        }
    };
    (@ $number:ident, $name:ident: $($variant:ident)+; $($unsaved:ident)+) => {
        fn $number(item: $name) -> Option<usize> {
            enum Number { $($variant),+ }
            match item { $($name::$variant => Some(Number::$variant as usize),)+ $($name::$unsaved)|+ => None }
        }
    };
}

mod bytes;
mod carried;
mod frames;
mod library;
mod objects;
mod restore;
mod save;

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

pub use bytes::{Input, Output};
pub use restore::Destination;

use crate::{Kind, Stop, Value};

/// Where a VM stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// No run is in progress.
    Idle,
    /// The current instruction waits for a result from the host.
    Waiting,
    /// The current frame is about to run an instruction.
    Between,
}

/// What to save.
pub struct Request<'a> {
    pub position: Position,
    /// Whether the handlers, timers and tasks go too.
    pub with_scheduler: bool,
    /// The bytes are only for [`Destination::successor_of`] this VM, and so need not describe its library.
    pub is_handover: bool,
    /// More roots, which come back with the same bits.
    pub held: &'a [Value],
    pub host_function_name: &'a dyn Fn(u32) -> Option<String>,
}

pub struct Snapshot {
    pub bytes: Vec<u8>,
    /// The program's functions and modules that the bytes refer to.
    pub functions: BTreeSet<u32>,
    pub modules: BTreeSet<u32>,
}

/// The part of a VM that the format has no way to say. It is a bug in the engine, and no bytes are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unsaved(pub &'static str);

pub struct Restored {
    pub vm: crate::Vm,
    pub position: Position,
    /// Nothing roots them yet.
    pub held: Vec<Value>,
}

/// Why bytes were not restored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// What is wrong with them.
    Damaged(&'static str),
    /// The part of the library that they need, and that this release lacks.
    Lacks(String),
    MissingHostFunction(String),
    /// They need more memory, objects, depth or integer bits than the limits allow, or undue work.
    OverLimit,
}

impl From<Stop> for Refusal {
    fn from(_: Stop) -> Refusal {
        Refusal::OverLimit
    }
}

type Checked<T> = Result<T, Refusal>;

fn require(holds: bool, otherwise: &'static str) -> Checked<()> {
    if holds { Ok(()) } else { Err(Refusal::Damaged(otherwise)) }
}

// The directory has these numbers plus one. The other kinds are no objects, or are made again.
numbered! {
    KINDS, kind_number, Kind:
    Str Wide Big Bytes ByteArray Range List Tuple Dict Set FrozenSet Instance Class Module Function Generator Cell Method
    Slice View Iter;
    never Int Float None Bool Ellipsis NotImplemented Marker Builtin Type HostFunction Shape
}

/// The values that a tag stands for by itself. New ones go at the end.
const SINGLETONS: [Value; 9] = [
    Value::NONE,
    Value::FALSE,
    Value::TRUE,
    Value::ELLIPSIS,
    Value::NOT_IMPLEMENTED,
    Value::UNBOUND,
    Value::MISSING,
    Value::NO_METHOD,
    Value::STALE,
];

/// The first byte of a value.
mod tag {
    pub const OBJECT: u8 = 0;
    pub const INT: u8 = 1;
    pub const FLOAT: u8 = 2;
    pub const SHORT_STR: u8 = 3;
    pub const EMPTY_TUPLE: u8 = 4;
    pub const BUILTIN: u8 = 5;
    pub const TYPE: u8 = 6;
    pub const HOST_FUNCTION: u8 = 7;
    pub const FIRST_SINGLETON: u8 = 16;
}
