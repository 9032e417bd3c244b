//! Runs threaded tables on the host, with no run of rustc for each script.
//!
//! The ahead-of-time pass makes the tables as it does for a firmware. They are put together in memory instead of
//! being written as Rust, and run on a second build of the runtime (`interp/Cargo.toml`) that has a firmware's
//! handlers. What a firmware's linker would leave out is switched off.

mod assemble;
mod board;

pub use assemble::Tables;
pub use board::{Board, Stopped};
pub use keelback_interp_in_place::{Fault, Limits};
