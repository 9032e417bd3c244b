//! What an instruction has seen.

use core::ops::BitOr;

use crate::{Kind, Value};

/// A set of kinds of value. The top bit is a flag, whose meaning depends on the operand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Seen(u16);

impl Seen {
    pub const NOTHING: Seen = Seen(0);
    pub const INT: Seen = Seen(1);
    pub const FLOAT: Seen = Seen(1 << 1);
    pub const BOOL: Seen = Seen(1 << 2);
    pub const NONE: Seen = Seen(1 << 3);
    pub const STR: Seen = Seen(1 << 4);
    pub const WIDE: Seen = Seen(1 << 5);
    pub const LIST: Seen = Seen(1 << 6);
    pub const TUPLE: Seen = Seen(1 << 7);
    pub const DICT: Seen = Seen(1 << 8);
    pub const SET: Seen = Seen(1 << 9);
    pub const INSTANCE: Seen = Seen(1 << 10);
    pub const RANGE: Seen = Seen(1 << 11);
    pub const GENERATOR: Seen = Seen(1 << 12);
    pub const ITER: Seen = Seen(1 << 13);
    pub const OTHER: Seen = Seen(1 << 14);
    const FLAG: Seen = Seen(1 << 15);

    /// On the left: the instruction has run.
    pub const HAS_RUN: Seen = Seen::FLAG;
    /// On the right: the instruction has met cases that its site doesn't cover.
    pub const MEGAMORPHIC: Seen = Seen::FLAG;
    /// On the left, all by itself: the slot is a second word. One that starts an instruction has no kind until it runs.
    pub(super) const SECOND_WORD: Seen = Seen::OTHER;

    /// For a call, in place of generators, which no native function consumes: the builtin has run its Python body.
    pub const FELL_BACK: Seen = Seen::GENERATOR;

    pub const NUMBER: Seen = Seen::INT.or(Seen::FLOAT);
    pub const SEQUENCE: Seen = Seen::LIST.or(Seen::TUPLE);

    #[inline]
    pub fn of(value: Value) -> Seen {
        Seen::of_kind(value.kind())
    }

    #[inline]
    pub fn of_kind(kind: Kind) -> Seen {
        match kind {
            Kind::Int => Seen::INT,
            Kind::Float => Seen::FLOAT,
            Kind::Bool => Seen::BOOL,
            Kind::None => Seen::NONE,
            Kind::Str => Seen::STR,
            Kind::Wide => Seen::WIDE,
            Kind::List => Seen::LIST,
            Kind::Tuple => Seen::TUPLE,
            Kind::Dict => Seen::DICT,
            Kind::Set | Kind::FrozenSet => Seen::SET,
            Kind::Instance => Seen::INSTANCE,
            Kind::Range => Seen::RANGE,
            Kind::Generator => Seen::GENERATOR,
            Kind::Iter => Seen::ITER,
            _ => Seen::OTHER,
        }
    }

    #[must_use]
    pub const fn or(self, other: Seen) -> Seen {
        Seen(self.0 | other.0)
    }

    #[must_use]
    pub const fn without(self, other: Seen) -> Seen {
        Seen(self.0 & !other.0)
    }

    /// The set without its flag.
    #[must_use]
    pub const fn kinds(self) -> Seen {
        Seen(self.0 & !Seen::FLAG.0)
    }

    /// Whether any of `other` is in the set.
    pub const fn meets(self, other: Seen) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether the set has something, and nothing but `allowed`.
    pub const fn only(self, allowed: Seen) -> bool {
        self.kinds().0 != 0 && self.kinds().0 & !allowed.0 == 0
    }
}

impl BitOr for Seen {
    type Output = Seen;

    fn bitor(self, other: Seen) -> Seen {
        self.or(other)
    }
}
