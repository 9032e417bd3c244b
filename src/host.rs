//! The host's side of a run.

use std::io::Write;

use keelback_interp::Fault;
use keelback_interp::host::Clock;

use crate::grant::Grants;

pub(crate) struct Host {
    pub output: Box<dyn Write + Send>,
    pub output_error: Option<std::io::Error>,
    pub grants: Grants,
}

impl Host {
    pub fn flush(&mut self) {
        if let Err(error) = self.output.flush() {
            self.output_error.get_or_insert(error);
        }
    }
}

impl keelback_interp::Host for Host {
    fn clock(&mut self, clock: Clock) -> Option<i64> {
        self.grants.clock(clock)
    }

    fn sleep(&mut self, nanoseconds: u32) {
        // What was printed before a pause should show during it.
        self.flush();
        std::thread::sleep(std::time::Duration::from_nanos(nanoseconds.into()));
    }

    fn entropy(&mut self) -> Option<u64> {
        self.grants.entropy()
    }

    fn write(&mut self, text: &str) -> Result<(), Fault> {
        self.output.write_all(text.as_bytes()).map_err(|error| {
            self.output_error = Some(error);
            Fault::OutputClosed
        })
    }
}
