//! Changing, saving and looking into a live VM.

mod command;
mod debugging;
mod every_script;
mod reload;
mod saving;

use std::io::Write;
use std::sync::{Arc, Mutex};

use keelback::Program;

/// An output that a test can read.
#[derive(Clone, Default)]
struct Printed(Arc<Mutex<Vec<u8>>>);

impl Printed {
    fn take(&self) -> String {
        String::from_utf8(std::mem::take(&mut self.0.lock().unwrap())).unwrap()
    }
}

impl Write for Printed {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn program(source: &str) -> Program {
    Program::compile(source, "test.py").unwrap_or_else(|error| panic!("{error}"))
}
