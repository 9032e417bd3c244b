//! Lowers scripts to threaded tables for a microcontroller's flash, with only the part of the runtime that they
//! can reach. The output is Rust source for a firmware to `include!`. In its `build.rs`:
//!
//! ```no_run
//! keelback_aot::Firmware::new().host_file("board.pyi").script_file("control.py").build();
//! ```
//!
//! The passes: `closed` tries to prove that a script needs none of the language's dynamic machinery, and `reach`
//! finds by name what any other may need. `prune` writes the smaller images, `lower` picks each instruction's
//! handler, and `emit` writes it all out.

#![forbid(unsafe_code)]

mod c;
mod closed;
mod emit;
mod error;
mod firmware;
mod glue;
mod host;
mod library;
mod link;
mod lower;
mod needs;
mod prune;
mod reach;
mod report;
mod source;

pub use c::CBindings;
pub use error::Error;
pub use firmware::{Firmware, Output, Script, Target};

/// For `fuzz/tables`, which runs tables on the host.
#[doc(hidden)]
pub use firmware::{Lowered, LoweredScript};
