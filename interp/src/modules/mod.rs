//! The Rust halves of the library's modules, under the names that they have in `prelude/library/`.
//!
//! In `prelude/library/heapq.py`, `@native("push")` means `push` in `heapq.rs` here. The rules for writing one are
//! those of [`builtins`](crate::builtins).

pub mod _packing;
pub mod bisect;
pub mod collections;
pub mod dataclasses;
pub mod heapq;
pub mod json;
pub mod math;
pub mod random;
pub mod re;
pub mod runtime;
pub mod time;
