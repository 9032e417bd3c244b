//! The host's side of a run.

use std::io::Write;

use keelback_interp::Fault;
use keelback_interp::host::Clock;

use crate::grant::Grants;
use crate::watchdog::Watchdog;

pub(crate) struct Host {
    pub output: Box<dyn Write + Send>,
    pub output_error: Option<std::io::Error>,
    pub grants: Grants,
    /// The bytes that the run has printed, and that it may; 0 means no limit.
    pub printed: u64,
    pub output_limit: u64,
    pub watchdog: Watchdog,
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
        let room = if self.output_limit == 0 { u64::MAX } else { self.output_limit.saturating_sub(self.printed) };
        let allowed = text.floor_char_boundary(room.try_into().unwrap_or(usize::MAX));
        self.printed += allowed as u64;
        self.output.write_all(&text.as_bytes()[..allowed]).map_err(|error| {
            self.output_error = Some(error);
            Fault::OutputClosed
        })?;
        if allowed < text.len() { Err(Fault::OutputLimit) } else { Ok(()) }
    }

    fn poll(&mut self) -> Option<Fault> {
        self.watchdog.poll()
    }
}
