//! Keelback's instruction set, image format, verifier and disassembler.
//!
//! [`op`] declares the machine. A [`Writer`] makes an image, an [`Image`] reads one in place, and only
//! [`verify`] makes the [`Verified`] value that the engine runs.
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod disasm;
mod encoding;
mod helper;
mod image;
mod instr;
#[cfg(feature = "alloc")]
mod link;
pub mod op;
mod record;
mod types;
mod verify;
#[cfg(feature = "alloc")]
mod writer;

pub use disasm::{Disassembly, Listing};
pub use encoding::{Indexes, crc32};
pub use helper::Helper;
pub use image::{FORMAT_VERSION, Image, MAGIC, Section, seal};
pub use instr::{Effects, Instr, RegSet, Span};
#[cfg(feature = "alloc")]
pub use link::{Graft, InUse, Linker, Part, Source, excerpt, graft, link};
pub use op::{Family, Op, Operand};
pub use record::{Constant, Function, Global, Handler, Header, Import, Local, Module, flags};
pub use types::Proven;
pub use verify::{Rejection, Rule, Verified, known_before, scratch_words, verify_in};
#[cfg(feature = "alloc")]
pub use verify::{verify, verify_prelude};
#[cfg(feature = "alloc")]
pub use writer::{ConstantDef, FunctionDef, ModuleDef, Writer};
