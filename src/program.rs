//! A verified program.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use keelback_bytecode::{Disassembly, Image, MAGIC, Section, Verified};

use crate::Error;

/// A program that passed the verifier. Cloning it is cheap, and any number of VMs on any threads may share it.
#[derive(Clone, Debug)]
pub struct Program(pub(crate) Arc<Verified<'static>>, Arc<OnceLock<Globals>>);

/// Where the main module keeps its globals.
#[derive(Debug)]
pub(crate) struct Globals {
    slots: HashMap<Box<str>, usize>,
    pub entry_points: Vec<(Box<str>, usize)>,
}

impl Globals {
    fn of(image: &Image<'_>) -> Globals {
        let globals = image.module(0).into_iter().flat_map(|module| module.globals()).enumerate();
        let slots: HashMap<Box<str>, usize> =
            globals.filter_map(|(slot, global)| Some((image.string(global.name)?.into(), slot))).collect();
        let mut unlisted = slots.clone();
        let functions = (0..image.count(Section::Functions)).filter_map(|index| image.function(index));
        let entry_points = functions
            .filter(|function| function.module == 0)
            .filter_map(|function| unlisted.remove_entry(image.string(function.name)?))
            .collect();
        Globals { slots, entry_points }
    }

    pub fn slot(&self, name: &str) -> Option<usize> {
        self.slots.get(name).copied()
    }
}

impl Program {
    /// Verifies an image, as [`Program::image`] or `keelback compile` gave it. The bytes need not be trusted.
    pub fn from_image(bytes: impl Into<Vec<u8>>) -> Result<Program, Error> {
        Ok(Program(Arc::new(keelback_bytecode::verify(bytes.into()).map_err(Error::rejected)?), Arc::default()))
    }

    /// Whether these bytes claim to be an image, and so are not source text.
    pub fn is_image(bytes: &[u8]) -> bool {
        bytes.starts_with(&MAGIC)
    }

    /// The program as the bytes of a `.kbc` file. Every later release loads them.
    pub fn image(&self) -> &[u8] {
        self.0.bytes()
    }

    /// The functions and classes at the top level of the main module, in the order of the source. [`Vm::call`](crate::Vm::call)
    /// takes a position in this list as well as a name, and then looks nothing up.
    pub fn entry_points(&self) -> impl ExactSizeIterator<Item = &str> {
        self.globals().entry_points.iter().map(|(name, _)| &**name)
    }

    pub(crate) fn globals(&self) -> &Globals {
        self.1.get_or_init(|| Globals::of(&self.0.image()))
    }

    /// The bytecode as text, for people to read.
    pub fn disassemble(&self) -> String {
        Disassembly(self.0.image()).to_string()
    }
}
