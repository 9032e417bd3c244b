//! What the fuzz targets do, as plain functions of a byte string that panic at a finding.
#![forbid(unsafe_code)]

mod choices;
pub mod embedding;
pub mod images;
mod outcome;
pub mod parsers;
pub mod programs;
pub mod source;

pub use choices::bytes_of_seed;

pub type Target = fn(&[u8]);

/// Each target, by the name that `cargo fuzz` and the corpus have for it.
pub const TARGETS: &[(&str, Target)] = &[
    ("source", source::fuzz),
    ("images", images::fuzz),
    ("programs", programs::fuzz),
    ("embedding", embedding::fuzz),
    ("parsers", parsers::fuzz),
];
