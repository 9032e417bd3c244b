//! Keelback for C. `include/keelback.h` is generated from these sources, and `docs/c-api.md` is the manual.
//!
//! # Safety
//! One contract holds for every function. A pointer is null, or valid for what its type and length say; a string
//! without a length ends in NUL; and a callback has the type that it was registered with, and returns.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]
#![deny(missing_docs)]

// The header follows this order.
mod status;

mod program;

mod setup;

mod functions;

mod run;

mod heap;

mod value;

mod error;

mod arguments;
mod handles;
mod plain;
mod vm;
