//! The VM under faults and long use, with an allocator that counts what is held and can be made to refuse.
#![cfg(feature = "compiler")]

mod allocator;
mod endurance;
mod every_point;
mod threads;

use keelback::Program;

fn compile(source: &str) -> Program {
    Program::compile(source, "test.py").unwrap_or_else(|error| panic!("{error}"))
}
