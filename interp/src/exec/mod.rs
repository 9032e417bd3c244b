//! Control: frames, calls and returns, generators and exceptions. No Rust frame waits for script code, so a
//! script can stop anywhere and go on later.

mod bind;
mod builtin_arguments;
pub mod call;
pub mod construct;
mod leftovers;
pub mod native;
#[cfg(not(in_place))]
pub mod quick_bind;
mod resume;
pub mod run;
pub mod stack;
pub mod then;
pub mod traceback;
mod unwind;
#[cfg(not(in_place))]
mod watch;
mod wrong_arguments;
