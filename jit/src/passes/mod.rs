//! Optimisations on a finished graph. Reuse of values and folding happen earlier, as it is built.

mod check;
mod hoist;
mod sweep;

pub use check::add_checks;
pub use hoist::hoist;
pub use sweep::{Recipe, Source, sweep};
