//! The Rust halves of the `@native` functions in `prelude/builtins/`, where `@native("lists::pop")` means
//! [`lists::pop`]. Those of the library's modules are in [`modules`](crate::modules). A path that starts with
//! `crate::` may lead anywhere.
//!
//! Each takes the VM and one value for each parameter, with [`Value::MISSING`](crate::Value::MISSING) for
//! `_missing`. The rules:
//!
//! - Never run script code. When it would be needed, return [`Stop::Fallback`](crate::Stop::Fallback), having
//!   changed nothing, or end with [`Vm::tail_call`](crate::Vm::tail_call).
//! - Pay before working, with [`Vm::charge`](crate::Vm::charge) and its kin, by amounts that are the same on every
//!   target. Take memory only from the VM: there is no `Vec` or `String` here, but there is
//!   [`Scratch`](crate::Scratch).
//! - Trust no argument, not even `self`, and don't panic. Recurse on script data only to a small fixed depth.
//! - The arguments, and every object made during the call, are roots. Anything else must stay reachable across
//!   an allocation, or be passed to [`Vm::keep`](crate::Vm::keep).
//! - Declare what holds for any arguments, as in `@native("lists::pop", effect="lists")`. With no `effect`, the JIT
//!   forgets all that it knew at each call, which is slow but right. With too small a one it miscompiles, so when you
//!   change a Rust half, read its declaration again, and run the script tests in a `checked` build, which verifies it.
//! - Say `makes="bytes"` or the like if it can give the first instance of a class that a firmware may lack.
//! - If it has an `intrinsic` or is `closed`, the JIT or `aot/src/closed` repeats what it does for some arguments.
//!   Keep the two alike, in their charges too.
//!
//! [`facts`](crate::facts) lists all that can be declared.

pub mod adapters;
pub mod attributes;
pub mod classes;
pub mod dicts;
pub mod generators;
pub mod keys;
pub mod lists;
pub mod numbers;
pub mod operators;
pub mod output;
pub mod plain_class;
pub mod policy;
pub mod reductions;
pub mod reflection;
pub mod scheduler;
pub mod sequences;
pub mod sets;
pub mod sort;
pub mod tables;
pub mod text;
