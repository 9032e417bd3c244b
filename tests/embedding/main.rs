//! The embedding API, used as a host would use it.

mod calls;
mod conversions;
mod functions;
mod objects;
mod panics;
mod policies;
mod references;
#[cfg(feature = "serde")]
mod structured;
mod suspension;

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use keelback::{Limits, Program, Tier, Vm, VmBuilder};

const TIERS: [Tier; 2] = [Tier::Interp, Tier::Jit];

fn builder(source: &str) -> VmBuilder {
    Vm::builder(&Program::compile(source, "test.py").unwrap()).limits(Limits::sandbox())
}

/// A VM whose body has run.
fn loaded(builder: VmBuilder) -> Vm {
    let mut vm = builder.build().unwrap();
    vm.run().unwrap();
    vm
}

/// What a script has printed.
#[derive(Clone, Default)]
struct Output(Arc<Mutex<Vec<u8>>>);

impl Output {
    fn take(&self) -> String {
        String::from_utf8(std::mem::take(&mut self.0.lock().unwrap())).unwrap()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
