//! Between Rust's values and a script's.
//!
//! Every conversion is charged to the budget. One that reads a script's data also has a bound on its depth and on
//! the host memory that it takes, since a small list that holds another twice over can stand for a huge tree.

mod from;
mod into;
mod json;
#[cfg(feature = "serde")]
mod serde;

use keelback_interp::error::Part;
use keelback_interp::{Res, Stop, Value as Raw, Vm as Runtime, fail};

pub use self::json::Json;
#[cfg(feature = "serde")]
pub use self::serde::Serde;
use crate::Value;
use crate::host::Store;
use crate::stack::{NoStack, SHALLOW, Stack};

/// A Rust value that a script can be given.
///
/// | Rust | Python |
/// |---|---|
/// | `()`, `None` | `None` |
/// | `bool`, integers, floats | `bool`, `int`, `float` |
/// | `&str`, `String`, `char` | `str` |
/// | [`Bytes`] | `bytes` |
/// | `Vec`, slices, arrays | `list` |
/// | tuples | `tuple` |
/// | `HashMap`, `BTreeMap` | `dict` |
/// | [`Value`], [`Ref`](crate::Ref) | what it holds |
/// | [`Json`], `Serde` | the data that it stands for |
/// | [`HostObject`](crate::HostObject) | an instance with methods |
/// | `Result` | the value, or an exception as [`HostError`](crate::HostError) describes |
///
/// The trait is sealed. Types of your own cross as `Serde` or as a `HostObject`.
pub trait IntoValue: Make {}

impl<T: Make> IntoValue for T {}

/// A Rust value that can be read from a script's. The types are the owned ones of [`IntoValue`].
///
/// Nothing is coerced, except that an int will do for a float, a bool for an int, and a list, tuple or set for a
/// `Vec`. A value of the wrong type is a TypeError, and an int that doesn't fit an OverflowError. `()` takes any
/// value and ignores it.
pub trait FromValue: Read {}

impl<T: Read> FromValue for T {}

/// The arguments of a call: `()`, a tuple of up to eight [`IntoValue`]s, or a `Vec` of them.
pub trait Arguments: MakeAll {}

impl<T: MakeAll> Arguments for T {}

/// A script's `bytes`. A bare `Vec<u8>` is a list of ints.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bytes(pub Vec<u8>);

pub trait Make {
    /// The value is a root until the operation ends.
    fn make(self, context: &mut Context<'_>) -> Res<Raw>;
}

pub trait Read: Sized {
    /// As a last parameter, it may be left out.
    const OPTIONAL: bool = false;

    fn read(value: Raw, context: &mut Context<'_>) -> Res<Self>;
}

pub trait MakeAll {
    fn make_all(self, context: &mut Context<'_>) -> Res<Vec<Raw>>;
}

/// How deep containers may nest.
pub(crate) const MAX_DEPTH: u32 = 128;
/// The host memory that one conversion may take if the heap has no lower limit.
const MAX_BYTES: usize = 1 << 30;
/// A script's 8-byte value takes 32 bytes as a [`Value`].
const EXPANSION: usize = 4;

/// What a conversion or a host function works with.
pub struct Context<'a> {
    pub(crate) runtime: &'a mut Runtime,
    pub(crate) store: &'a mut Store,
    /// A policy's document is being made, which must share nothing with the script, or read without its lazy parts.
    pub(crate) is_document: bool,
    depth: u32,
    taken: usize,
}

impl<'a> Context<'a> {
    #[inline]
    pub(crate) fn new(runtime: &'a mut Runtime, store: &'a mut Store) -> Context<'a> {
        Context { runtime, store, is_document: false, depth: 0, taken: 0 }
    }

    /// Converts the contents of a container.
    pub(crate) fn nested<R>(&mut self, work: impl FnOnce(&mut Self) -> Res<R>) -> Res<R> {
        if self.depth == MAX_DEPTH {
            let message = "data that contains itself or nests more than {} deep can't cross to or from the host";
            return Err(fail!(self.runtime, VALUE_ERROR, message, MAX_DEPTH as usize));
        }
        self.depth += 1;
        let result = if self.depth == SHALLOW + 1 { self.on_own_stack(work) } else { work(self) };
        self.depth -= 1;
        self.release_stack();
        result
    }

    /// A conversion keeps its stack until it is over.
    fn release_stack(&mut self) {
        if self.depth == 0 {
            self.store.stack = Stack::default();
        }
    }

    #[cold]
    fn on_own_stack<R>(&mut self, work: impl FnOnce(&mut Self) -> Res<R>) -> Res<R> {
        let mut stack = std::mem::take(&mut self.store.stack);
        let result = stack.run(|| work(self));
        self.store.stack = stack;
        result.unwrap_or_else(|NoStack| Err(self.runtime.out_of_memory()))
    }

    /// Reads a script's value as a [`Value`], for `work` that recurses on it.
    pub(crate) fn walk<R>(&mut self, value: Raw, work: impl FnOnce(&mut Self, &Value) -> Res<R>) -> Res<R> {
        let value = Value::read(value, self)?;
        if value.nests_within(SHALLOW) {
            return work(self, &value);
        }
        // It is dropped there too.
        let result = self.on_own_stack(|context| work(context, &{ value }));
        self.release_stack();
        result
    }

    /// Accounts for host memory, before it is allocated.
    pub(crate) fn take(&mut self, bytes: usize) -> Res<()> {
        self.taken = self.taken.saturating_add(bytes);
        if self.taken > self.runtime.memory.limit().saturating_mul(EXPANSION).min(MAX_BYTES) {
            return Err(fail!(self.runtime, MEMORY_ERROR, "the data is too large to give to the host"));
        }
        Ok(())
    }

    /// Runs `work`, after which the objects that it made are no longer roots.
    pub(crate) fn with_temporaries<R>(&mut self, work: impl FnOnce(&mut Context<'_>) -> R) -> R {
        let (store, is_document, depth, taken) = (&mut *self.store, self.is_document, self.depth, self.taken);
        self.runtime.with_temporaries(|runtime| work(&mut Context { runtime, store, is_document, depth, taken }))
    }

    #[cold]
    pub(crate) fn expected(&mut self, what: &str, value: Raw) -> Stop {
        fail!(self.runtime, TYPE_ERROR, "expected {}, not {}", what, Part::TypeOf(value))
    }
}
