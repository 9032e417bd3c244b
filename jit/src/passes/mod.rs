//! Optimisations on a finished graph. Reuse of values and folding happen earlier, as it is built.

mod hoist;
mod sweep;

pub use hoist::hoist;
pub use sweep::{Recipe, Source, sweep};
