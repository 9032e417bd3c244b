//! A verified program.

use std::sync::Arc;

use keelback_bytecode::{Disassembly, MAGIC, Verified};

use crate::Error;

/// A program that passed the verifier. Cloning it is cheap, and any number of VMs on any threads may share it.
#[derive(Clone, Debug)]
pub struct Program(pub(crate) Arc<Verified<'static>>);

impl Program {
    /// Verifies an image, as [`Program::image`] or `keelback compile` gave it. The bytes need not be trusted.
    pub fn from_image(bytes: impl Into<Vec<u8>>) -> Result<Program, Error> {
        Ok(Program(Arc::new(keelback_bytecode::verify(bytes.into()).map_err(Error::rejected)?)))
    }

    /// Whether these bytes claim to be an image, and so are not source text.
    pub fn is_image(bytes: &[u8]) -> bool {
        bytes.starts_with(&MAGIC)
    }

    /// The program as the bytes of a `.kbc` file. Every later release loads them.
    pub fn image(&self) -> &[u8] {
        self.0.bytes()
    }

    /// The bytecode as text, for people to read.
    pub fn disassemble(&self) -> String {
        Disassembly(self.0.image()).to_string()
    }
}
