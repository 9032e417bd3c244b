//! JSON for plain data. Open containers wait on a counted stack, so nesting costs no native stack.

pub mod decode;
pub mod encode;
