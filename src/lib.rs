//! Keelback is an embeddable, sandboxed Python engine. A script can die; the VM and its host never do.
//!
//! ```
//! use keelback::{Limits, Program, Vm};
//!
//! let program = Program::compile("print(6 * 7)", "answer.py")?;
//! Vm::builder(&program).limits(Limits::sandbox()).build()?.run()?;
//! # Ok::<(), keelback::Error>(())
//! ```
#![deny(missing_docs)]

mod collector;
#[cfg(feature = "compiler")]
mod compile;
mod convert;
mod error;
mod events;
mod grant;
mod host;
mod jit;
mod limits;
mod program;
mod report;
mod vm;
mod watchdog;

pub use collector::{Collector, CollectorMode};
#[cfg(feature = "compiler")]
pub use compile::Compiler;
pub use convert::IntoValue;
pub use error::{Error, ErrorKind, TracebackFrame};
pub use grant::Grant;
pub use jit::JitEvent;
pub use limits::Limits;
pub use program::Program;
pub use vm::{Stats, Tier, Vm, VmBuilder};
pub use watchdog::Interrupter;
