//! The threaded interpreter.
//!
//! A handler runs one instruction's common case and goes straight to the next handler: by a tail jump where the
//! build gives them, and through a loop elsewhere. For any other case it stores its state and runs the
//! instruction's definition in [`crate::ops::instructions`].
//!
//! A handler can't end in a tail jump once the address of one of its locals has gone to a call. Without link-time
//! optimisation `array::map` and `array::from_fn` are such calls, so handlers use neither. `.ci/profiles` checks.
//!
//! On a desktop, a function is first copied to cells that hold handlers and caches, and each cell is
//! specialised to what it sees (`quick`). On a microcontroller the image runs where it is (`in_place`), and a
//! script that was lowered ahead of time has its handlers beside it in flash (`tables`).

#[macro_use]
mod machine;

pub mod form;
#[cfg(in_place)]
mod in_place;
mod portable;
#[cfg(not(in_place))]
pub mod quick;
#[cfg(in_place)]
pub(crate) mod tables;
mod typed;

#[cfg(in_place)]
use in_place as current;
#[cfg(not(in_place))]
use quick as current;

pub use current::Ip;
pub(crate) use current::{free_threaded, loop_is_hot, note_access, note_store, note_super_access, thread};
pub(crate) use machine::run;
pub use machine::step;
