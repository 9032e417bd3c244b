//! Changing, saving and looking into a live VM.

mod command;
mod debugging;
mod every_script;
#[path = "../common/printed.rs"]
mod printed;
mod reload;
mod saving;

use keelback::Program;
use printed::Printed;

fn program(source: &str) -> Program {
    Program::compile(source, "test.py").unwrap_or_else(|error| panic!("{error}"))
}
