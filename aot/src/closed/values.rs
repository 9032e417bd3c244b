//! What the proof knows about values.

use std::collections::BTreeSet;

use keelback_interp::{ClassId, ty};

use crate::host::Type;

/// Where an object was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// A function and a pc.
    Instruction(u32, u32),
    Constant(u32),
}

/// Stands for all the values of one type, or all the objects of one origin. A class goes by its body's function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    None,
    Bool,
    Int,
    Float,
    Str,
    /// This string of the image.
    Literal(u32),
    Range,
    List(Origin),
    /// A tuple of this length.
    Tuple(Origin, usize),
    Dict(Origin),
    Cell(Origin),
    Function(u32),
    /// The dict that a class's body fills.
    Namespace(u32),
    Class(u32),
    Instance(u32),
    /// Any exception that was caught, and any instance of a built-in one.
    Exception,
    /// The module `math`.
    Math,
    HostFunction(usize),
    /// A function of the library.
    Builtin(u32),
    BuiltinClass(u16),
    /// A function that `LoadMethod` found, which takes the receiver as its first argument.
    Method(u32),
    BuiltinMethod(u32),
    /// What `LoadMethod` leaves when the attribute is not a method.
    NoMethod,
}

/// The classes of the atoms, whose names may appear in messages.
pub const CLASSES: [ClassId; 12] = [
    ty::NONE_TYPE,
    ty::BOOL,
    ty::FLOAT,
    ty::STR,
    ty::RANGE,
    ty::LIST,
    ty::TUPLE,
    ty::DICT,
    ty::FUNCTION,
    ty::TYPE,
    ty::BUILTIN_FUNCTION_OR_METHOD,
    ty::OBJECT,
];

impl Atom {
    pub fn is_int(self) -> bool {
        matches!(self, Atom::Int | Atom::Bool)
    }

    pub fn is_number(self) -> bool {
        self.is_int() || self == Atom::Float
    }

    pub fn is_str(self) -> bool {
        matches!(self, Atom::Str | Atom::Literal(_))
    }

    /// Whether it is compared and hashed without looking at anything else.
    pub fn is_scalar(self) -> bool {
        self.is_number() || self.is_str() || self == Atom::None
    }

    /// Whether it may be the key of a dict.
    pub fn is_key(self) -> bool {
        self.is_scalar() && self != Atom::Float
    }

    pub fn has_length(self) -> bool {
        matches!(self, Atom::List(_) | Atom::Tuple(..) | Atom::Dict(_) | Atom::Namespace(_) | Atom::Range)
    }

    pub fn host_type(self) -> Option<Type> {
        Some(match self {
            Atom::None => Type::None,
            Atom::Bool => Type::Bool,
            Atom::Int => Type::Int,
            Atom::Float => Type::Float,
            Atom::Str | Atom::Literal(_) => Type::Str,
            _ => return None,
        })
    }

    pub fn of(kind: Type) -> Atom {
        [Atom::None, Atom::Bool, Atom::Int, Atom::Float, Atom::Str][kind as usize]
    }

    pub fn type_name(self) -> &'static str {
        self.host_type().map_or_else(
            || match self {
                Atom::Range => "range",
                Atom::List(_) => "list",
                Atom::Tuple(..) => "tuple",
                Atom::Dict(_) | Atom::Namespace(_) => "dict",
                Atom::Class(_) | Atom::BuiltinClass(_) => "class",
                Atom::Instance(_) => "instance",
                Atom::Exception => "exception",
                Atom::Math => "module",
                _ => "function",
            },
            Type::name,
        )
    }
}

pub type Set = BTreeSet<Atom>;

/// Adds `more`, and says whether any of it was new.
pub fn add(set: &mut Set, more: &Set) -> bool {
    let before = set.len();
    set.extend(more);
    set.len() > before
}

/// A place outside the registers that holds values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Global(u16),
    Parameter(u32, u8),
    Capture(u32, u16),
    Defaults(u32),
    Result(u32),
    /// The items of a list, the values of a dict, or the contents of a cell.
    Contents(Origin),
    Keys(Origin),
    TupleItem(Origin, usize),
    /// A field of the instances of a class, by its name's string.
    Field(u32, u32),
    ClassAttribute(u32, u32),
    Bases(u32),
}
