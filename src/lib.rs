//! Keelback is an embeddable, sandboxed Python engine. A script can die; the VM and its host never do.
//!
//! ```
//! use keelback::{Limits, Program, Vm};
//!
//! let program = Program::compile("sum(double(n) for n in range(7))", "answer.py")?;
//! let mut vm = Vm::builder(&program).limits(Limits::sandbox()).function("double", |n: i64| n * 2).build()?;
//! assert_eq!(vm.eval::<i64>()?, 42);
//! # Ok::<(), keelback::Error>(())
//! ```
#![deny(missing_docs)]

/// Expands a macro for tuples of one to eight, each item with a type's name and its position.
macro_rules! for_tuples {
    ($each:ident) => {
        $each! {
            (A 0)
            (A 0, B 1)
            (A 0, B 1, C 2)
            (A 0, B 1, C 2, D 3)
            (A 0, B 1, C 2, D 3, E 4)
            (A 0, B 1, C 2, D 3, E 4, F 5)
            (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
            (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
        }
    };
}

#[cfg(all(doctest, feature = "compiler"))]
#[doc = include_str!("../docs/tutorial.md")]
struct Tutorial;

mod asynchronous;
mod builder;
mod collector;
#[cfg(feature = "compiler")]
mod compile;
mod containment;
mod convert;
mod debug;
mod entry;
mod error;
mod events;
mod function;
mod grant;
mod host;
mod host_error;
mod jit;
mod limits;
mod link;
mod object;
mod policy;
mod program;
mod reference;
mod reload;
mod report;
mod run;
mod saved;
mod stack;
mod suspend;
mod value;
mod vm;
mod watchdog;

pub use builder::VmBuilder;
pub use collector::{Collector, CollectorMode};
#[cfg(feature = "compiler")]
pub use compile::Compiler;
#[cfg(feature = "serde")]
pub use convert::Serde;
pub use convert::{Arguments, Bytes, FromValue, IntoValue, Json};
pub use debug::{Breakpoint, StackFrame, Step};
pub use entry::Callee;
pub use error::{Error, ErrorKind, TracebackFrame};
pub use function::{Call, HostFn};
pub use grant::Grant;
pub use host_error::HostError;
pub use jit::JitEvent;
pub use limits::Limits;
pub use object::{HostClass, HostMethod, HostObject};
pub use policy::RuleStats;
pub use program::Program;
pub use reference::Ref;
pub use reload::Reload;
pub use run::{State, StateReader};
pub use suspend::{HostAwait, Progress, Suspension};
pub use value::Value;
pub use vm::{Stats, Tier, Vm};
pub use watchdog::Interrupter;
