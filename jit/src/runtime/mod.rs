//! What native code calls.

mod exit;
pub mod glue;
pub mod helpers;
mod names;
pub mod probes;
pub mod pure;
pub mod stubs;
pub mod table;

pub use names::name_of;
