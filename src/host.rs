//! The host's side of a run.

use std::io::Write;

use keelback_interp::Fault;

pub(crate) struct Host {
    pub output: Box<dyn Write + Send>,
    pub output_error: Option<std::io::Error>,
}

impl Host {
    pub fn flush(&mut self) {
        if let Err(error) = self.output.flush() {
            self.output_error.get_or_insert(error);
        }
    }
}

impl keelback_interp::Host for Host {
    fn write(&mut self, text: &str) -> Result<(), Fault> {
        self.output.write_all(text.as_bytes()).map_err(|error| {
            self.output_error = Some(error);
            Fault::OutputClosed
        })
    }
}
