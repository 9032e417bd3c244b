//! What native code calls.

mod exit;
pub mod glue;
pub mod helpers;
pub mod probes;
pub mod pure;
pub mod stubs;
pub mod table;
