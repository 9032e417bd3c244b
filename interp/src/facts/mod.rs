//! What the JIT and the ahead-of-time pass know about a function of the prelude without reading its code.
//!
//! A fact stands at the function, as a keyword of `@native` or `@facts`, and its value names a variant:
//!
//! ```python
//! @native("sqrt", effect="none", result="float", intrinsic="math.sqrt", closed="numbers")
//! def sqrt(x, /):
//! ```
//!
//! | Fact | Says | Without it |
//! |---|---|---|
//! | `effect` | what the Rust half may change: an [`Effect`] | anything |
//! | `result` | what the Rust half gives: a [`ResultKind`] | anything |
//! | `intrinsic` | the JIT has an inline form, in `intrinsics.rs` | the JIT calls it |
//! | `closed` | `aot/src/closed` knows for which arguments it never falls back | a script that calls it is not closed |
//! | `makes` | it may make an instance of this built-in class, without naming the class | it makes only what any Rust code may |
//! | `reflects` | how it uses names or classes that are data: a [`Reflection`] | it has no such use |
//!
//! The first four need a Rust half, and leaving one out is always safe. If one of the last two is missing, a pruned
//! firmware may raise SystemError.
//!
//! The enums for `intrinsic` and `closed` are made from the values that the prelude states, and their users match
//! them exhaustively. So a value that nothing handles doesn't compile, and neither does a handler with no value.
//! A `checked` build verifies `effect` and `result` at every call. No fact reaches a firmware.

mod promise;
#[cfg(not(in_place))]
mod table;
mod witness;

pub use promise::Promise;
#[cfg(not(in_place))]
pub use table::{Closed, Facts, Intrinsic, Reflection, intrinsic};

/// The most that a Rust half changes, of what existed before the call, when it gives a value or falls back.
///
/// Any Rust half may charge, allocate, collect, raise, end in a tail call, and fill the runtime's own caches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    None,
    /// How far built-in iterators and generators have come.
    Iterators,
    /// The contents of lists and bytearrays, and iterators.
    Lists,
    /// The contents of dicts and sets, and iterators.
    Tables,
    Anything,
}

impl Effect {
    pub fn includes(self, other: Effect) -> bool {
        match self {
            Effect::None => other == Effect::None,
            Effect::Iterators | Effect::Lists | Effect::Tables => {
                other == self || matches!(other, Effect::None | Effect::Iterators)
            }
            Effect::Anything => true,
        }
    }
}

/// The exact class of every value that a Rust half gives. It says nothing of the Python body, or of a tail call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResultKind {
    None,
    Bool,
    /// Of any size.
    Int,
    Float,
    Str,
    List,
    Tuple,
    Anything,
}
