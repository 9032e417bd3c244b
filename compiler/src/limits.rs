//! The limits on source text. Below them, compile time and memory are linear and a 1 MiB stack is enough.

/// The size of one source file.
pub const MAX_SOURCE_BYTES: usize = 10 << 20;

/// Indented blocks open at once.
pub const MAX_INDENTS: usize = 100;

/// Brackets open at once, and levels of operands within operands. The links of a chain (`a + b + c`, `a.b().c`,
/// `a or b or c`, `a if b else c if d else e`) all count as one level.
pub const MAX_NESTING: usize = 200;

/// Functions, classes and comprehensions in one file. Each takes about a kilobyte to compile.
pub const MAX_SCOPES: usize = 100_000;

/// Digits in a decimal integer literal, as in CPython, because conversion takes quadratic time.
pub const MAX_DECIMAL_DIGITS: usize = 4300;
