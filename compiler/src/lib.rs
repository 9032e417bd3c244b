//! Compiles Python 3.11 source to Keelback bytecode.

#![forbid(unsafe_code)]

mod ast;
mod character_names;
mod diagnostic;
mod lexer;
pub mod limits;
mod names;
mod parser;
mod source;

pub use diagnostic::{Diagnostic, DiagnosticKind, Span};
pub use source::decode_source;

/// Checks that `source` follows the grammar.
pub fn check_syntax(source: &str) -> Result<(), Diagnostic> {
    parser::parse(source).map(drop).map_err(|diagnostic| *diagnostic)
}
