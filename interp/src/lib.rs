//! Keelback's runtime: values, heap, guards, builtins and the threaded interpreter.
//!
//! This crate is the engine's inside, shared with the JIT and with firmware. Embed through `keelback`, whose
//! API is stable; this one is not. `docs/architecture.md` has the map.
#![no_std]

extern crate alloc;
#[cfg(all(in_place, not(target_os = "none")))]
extern crate std;

#[macro_use]
pub mod checked;
#[macro_use]
pub mod error;
#[macro_use]
mod kind;

pub mod builtins;
pub mod code;
#[cfg(in_place)]
pub mod device;
pub mod dispatch;
pub mod exec;
pub mod facts;
pub mod feature;
pub mod heap;
pub mod host;
pub mod library;
pub mod limits;
pub mod memory;
pub mod meter;
pub mod modules;
pub mod objects;
pub mod ops;
mod raise;
#[cfg(not(in_place))]
pub mod reload;
#[cfg(not(in_place))]
pub mod snapshot;
pub mod symbol;
pub mod unit;
pub mod value;
pub mod vm;

pub use error::{Fault, Res, Stop};
pub use host::Host;
pub use kind::Kind;
pub use library::{ClassId, builtin, sym, ty};
pub use limits::Limits;
pub use memory::Scratch;
pub use symbol::Sym;
pub use value::Value;
pub use vm::Vm;
