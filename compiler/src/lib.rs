//! Compiles Python 3.11 source to Keelback bytecode.
//!
//! ```
//! use keelback_compiler::{Options, compile, decode_source};
//!
//! let source = decode_source(b"print(6 * 7)\r\n")?;
//! let image = compile(&source, "answer.py", &Options::default())?;
//! assert!(keelback_bytecode::verify(image).is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The passes, in order: `source` decodes, `lexer` and `parser` build the tree, `fold` works out constant
//! arithmetic, `scope` resolves names, `codegen` chooses instructions and `assembler` lays them out.

#![forbid(unsafe_code)]

mod assembler;
mod ast;
mod character_names;
mod codegen;
mod constants;
mod diagnostic;
mod fold;
mod lexer;
pub mod limits;
mod module;
mod names;
mod parser;
#[doc(hidden)]
pub mod prelude;
mod program;
mod scope;
mod source;

pub use diagnostic::{Diagnostic, DiagnosticKind, Span};
pub use program::{CompileError, Options, Resolver, compile};
pub use source::decode_source;

/// Checks that `source` follows the grammar, without looking at its names or imports.
pub fn check_syntax(source: &str) -> Result<(), Diagnostic> {
    parser::parse(source).map(drop).map_err(|diagnostic| *diagnostic)
}
