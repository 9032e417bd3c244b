//! Families of the runtime's code that a firmware may leave out.
//!
//! The tables that the ahead-of-time pass generates define which are linked, and link-time optimisation removes
//! the branches for the rest. Everywhere else all are linked, and the tests fold away at once.

use crate::ops::arithmetic::Binary;
use crate::{Res, Stop, Vm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// All that the other features don't name: special methods, descriptors, generators, keyword arguments, and
    /// every fallback to the library's Python.
    Dynamic,
    Floats,
    /// Classes that the script defines.
    Classes,
    Dicts,
    /// Lists, and tuples as the operands of instructions.
    Sequences,
    /// Strings as the operands of instructions.
    Strings,
    Operator(Binary),
}

impl Feature {
    /// The feature's place in the set that generated code defines.
    pub const fn bit(self) -> u32 {
        match self {
            Feature::Dynamic => 1,
            Feature::Floats => 1 << 1,
            Feature::Classes => 1 << 2,
            Feature::Dicts => 1 << 3,
            Feature::Sequences => 1 << 4,
            Feature::Strings => 1 << 5,
            Feature::Operator(operator) => 1 << 16 << operator as u32,
        }
    }

    #[inline(always)]
    pub fn is_linked(self) -> bool {
        #[cfg(in_place)]
        {
            unsafe extern "C" {
                safe static KEELBACK_FEATURES: u32;
            }
            KEELBACK_FEATURES & self.bit() != 0
        }
        #[cfg(not(in_place))]
        true
    }
}

impl Vm {
    /// Guards code that only `feature` needs.
    #[inline(always)]
    pub fn require(&mut self, feature: Feature) -> Res<()> {
        if feature.is_linked() { Ok(()) } else { Err(self.left_out()) }
    }

    /// The error for code that the ahead-of-time pass took to be out of reach.
    #[cold]
    #[inline(never)]
    pub fn left_out(&mut self) -> Stop {
        fail!(self, SYSTEM_ERROR, "this was left out of the firmware")
    }
}
