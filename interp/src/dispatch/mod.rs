//! The threaded interpreter.
//!
//! A handler runs one instruction's common case and goes straight to the next handler: by a tail jump where the
//! build gives them, and through a loop elsewhere. For any other case it stores its state and runs the
//! instruction's definition in [`crate::ops::instructions`].
//!
//! On a desktop, a function is first copied to cells that hold handlers and caches, and each cell is
//! specialised to what it sees (`quick`). On a microcontroller the image runs where it is (`in_place`).

#[macro_use]
mod machine;

#[cfg(target_os = "none")]
mod in_place;
mod portable;
#[cfg(not(target_os = "none"))]
pub mod quick;

#[cfg(target_os = "none")]
use in_place as form;
#[cfg(not(target_os = "none"))]
use quick as form;

pub use form::Ip;
pub(crate) use form::{free_threaded, loop_is_hot, note_access, note_store, note_super_access, thread};
pub(crate) use machine::run;
pub use machine::step;
