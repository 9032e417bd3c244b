//! Families of the runtime's code that a firmware may leave out.
//!
//! The tables that the ahead-of-time pass generates define which are linked, and link-time optimisation removes
//! the branches for the rest. Everywhere else all are linked, and the tests fold away at once.

use crate::ops::arithmetic::Binary;
use crate::{Kind, Res, Stop, Vm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// All that the other features don't name: special methods, descriptors, generators, keyword arguments, and
    /// every fallback to the library's Python.
    Dynamic,
    Floats,
    /// Classes that the script defines.
    Classes,
    Dicts,
    /// Subscripts of lists and tuples, and loops over anything but a range.
    Sequences,
    /// Joining and repeating strings and sequences.
    Joining,
    /// Binding the arguments of a call that needs more than defaults.
    Binding,
    /// Assignments to the attributes of a class, outside its body.
    ClassVariables,
    /// Functions of the script that have defaults or annotations.
    Defaults,
    /// Assignment from a tuple to several targets.
    Unpacking,
    /// The truth of containers and ranges.
    Lengths,
    /// Ints as the keys of dicts.
    IntKeys,
    /// Floats as text.
    FloatText,
    /// The attributes of library modules.
    Modules,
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
            Feature::Joining => 1 << 5,
            Feature::Binding => 1 << 6,
            Feature::ClassVariables => 1 << 7,
            Feature::Defaults => 1 << 8,
            Feature::Unpacking => 1 << 9,
            Feature::Lengths => 1 << 10,
            Feature::IntKeys => 1 << 11,
            Feature::FloatText => 1 << 12,
            Feature::Modules => 1 << 13,
            Feature::Operator(operator) => 1 << 16 << operator as u32,
        }
    }

    #[inline(always)]
    pub fn is_linked(self) -> bool {
        #[cfg(all(in_place, not(target_os = "none")))]
        return LINKED.get() & self.bit() != 0;
        #[cfg(target_os = "none")]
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

#[cfg(all(in_place, not(target_os = "none")))]
std::thread_local! {
    /// Stands in for the generated set when tests run one script's tables after another on a desktop.
    pub static LINKED: core::cell::Cell<u32> = const { core::cell::Cell::new(u32::MAX) };
}

/// Whether [`Feature::Dynamic`] is linked.
#[inline(always)]
pub fn is_dynamic() -> bool {
    Feature::Dynamic.is_linked()
}

impl Kind {
    /// Whether there may be objects of this kind.
    #[inline(always)]
    pub fn is_linked(self) -> bool {
        match self {
            Kind::Big => cfg!(feature = "big-ints"),
            Kind::Class => Feature::Classes.is_linked(),
            Kind::Dict => Feature::Dicts.is_linked(),
            Kind::List => Feature::Sequences.is_linked(),
            Kind::Bytes | Kind::ByteArray | Kind::Set | Kind::FrozenSet => is_dynamic(),
            Kind::Generator | Kind::Method | Kind::Slice | Kind::View => is_dynamic(),
            _ => true,
        }
    }
}

impl Binary {
    #[inline(always)]
    pub fn is_linked(self) -> bool {
        Feature::Operator(self).is_linked()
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
