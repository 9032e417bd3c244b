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

#[cfg(feature = "compiler")]
mod compile;
mod error;
mod grant;
mod host;
mod limits;
mod program;
mod report;
mod vm;

#[cfg(feature = "compiler")]
pub use compile::Compiler;
pub use error::{Error, ErrorKind, TracebackFrame};
pub use grant::Grant;
pub use limits::Limits;
pub use program::Program;
pub use vm::{Stats, Tier, Vm, VmBuilder};
