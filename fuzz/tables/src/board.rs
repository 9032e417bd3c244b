//! A device with its output captured.

use std::marker::PhantomData;

use keelback_interp_in_place::device::{Device, Failure, StartError};
use keelback_interp_in_place::feature::LINKED;
use keelback_interp_in_place::{Fault, Host, Limits};

use crate::Tables;

pub struct Board<'a> {
    device: Device<'a>,
    features: u32,
    console: Console<'a>,
    tables: PhantomData<&'a Tables>,
}

struct Console<'a> {
    printed: String,
    poll: Box<dyn FnMut() -> Option<Fault> + 'a>,
}

impl Host for Console<'_> {
    fn write(&mut self, text: &str) -> Result<(), Fault> {
        self.printed += text;
        Ok(())
    }

    fn poll(&mut self) -> Option<Fault> {
        (self.poll)()
    }
}

/// All that a firmware learns of a failure.
#[derive(Debug, PartialEq, Eq)]
pub struct Stopped {
    pub code: i32,
    /// Such as `line 3: ValueError: message`.
    pub text: String,
}

impl From<Failure<'_>> for Stopped {
    fn from(failure: Failure<'_>) -> Stopped {
        let mut text = String::new();
        failure.describe(&mut |piece| text += piece);
        Stopped { code: failure.code(), text }
    }
}

impl<'a> Board<'a> {
    pub fn new(tables: &'a Tables, buffer: &'a mut [u8], limits: Limits) -> Result<Board<'a>, StartError> {
        LINKED.set(tables.features);
        // SAFETY: the board, which alone has the device, borrows the tables.
        let device = Device::new(unsafe { tables.script() }, buffer, limits)?;
        let console = Console { printed: String::new(), poll: Box::new(|| None) };
        Ok(Board { device, features: tables.features, console, tables: PhantomData })
    }

    /// Sets what the VM asks between slices of the budget.
    pub fn on_poll(&mut self, poll: impl FnMut() -> Option<Fault> + 'a) {
        self.console.poll = Box::new(poll);
    }

    /// Runs the script's body, and then what it has scheduled.
    pub fn run(&mut self) -> Result<(), Stopped> {
        LINKED.set(self.features);
        self.device.run(&mut self.console)?;
        Ok(self.device.drain(&mut self.console)?)
    }

    pub fn call(&mut self, function: &str) -> Result<(), Stopped> {
        LINKED.set(self.features);
        Ok(self.device.call(&mut self.console, function)?)
    }

    /// What it has printed since this was last called.
    pub fn printed(&mut self) -> String {
        std::mem::take(&mut self.console.printed)
    }

    pub fn instructions(&self) -> u64 {
        self.device.instructions()
    }

    pub fn peak_bytes(&self) -> usize {
        self.device.peak_bytes()
    }
}
