//! The values that an int can have.

use super::IntOp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i128,
    pub high: i128,
}

impl Range {
    pub const ALL: Range = Range::new(i128::MIN, i128::MAX);
    pub const I64: Range = Range::signed(64);
    pub const U64: Range = Range::unsigned(64);
    /// The ints that a value holds inline.
    pub const SMALL: Range = Range::signed(48);
    /// No container is longer.
    pub const LENGTH: Range = Range::unsigned(44);

    pub const fn new(low: i128, high: i128) -> Range {
        Range { low, high }
    }

    pub const fn exactly(value: i128) -> Range {
        Range::new(value, value)
    }

    pub const fn signed(bits: u32) -> Range {
        Range::new(i128::MIN >> (128 - bits), i128::MAX >> (128 - bits))
    }

    pub const fn unsigned(bits: u32) -> Range {
        Range::new(0, i128::MAX >> (127 - bits))
    }

    pub fn constant(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn within(self, outer: Range) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    pub fn hull(self, other: Range) -> Range {
        Range::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// Ranges that don't meet belong to code that can't run, so `other` will do.
    pub fn meet(self, other: Range) -> Range {
        let both = Range::new(self.low.max(other.low), self.high.min(other.high));
        if both.low <= both.high { both } else { other }
    }

    /// The bits that the range needs besides a sign.
    fn magnitude_bits(self) -> u32 {
        128 - (self.low ^ self.low >> 127 | self.high ^ self.high >> 127).leading_zeros()
    }

    /// The first of a few standard ranges that holds this one, so that a loop's ranges settle quickly.
    pub fn widened(self) -> Range {
        let steps = [Range::unsigned(47), Range::SMALL, Range::unsigned(63), Range::I64, Range::U64];
        steps.into_iter().find(|&step| self.within(step)).unwrap_or(Range::ALL)
    }

    /// The exact results of an operation; None if they may not fit in 128 bits.
    pub fn of(op: IntOp, left: Range, right: Range) -> Option<Range> {
        let corners = |apply: fn(i128, i128) -> Option<i128>| {
            let mut all = [left.low, left.high].into_iter().flat_map(|a| [right.low, right.high].map(|b| apply(a, b)));
            let first = Range::exactly(all.next()??);
            all.try_fold(first, |range, corner| Some(range.hull(Range::exactly(corner?))))
        };
        let bits = left.magnitude_bits().max(right.magnitude_bits());
        match op {
            IntOp::Add => corners(i128::checked_add),
            IntOp::Sub => corners(i128::checked_sub),
            IntOp::Mul => corners(i128::checked_mul),
            IntOp::Shl if right.within(Range::new(0, 126)) => corners(|value, count| value.checked_mul(1 << count)),
            IntOp::Shr if right.within(Range::new(0, 127)) => corners(|value, count| Some(value >> count)),
            IntOp::UnsignedShr if left.low >= 0 => Range::of(IntOp::Shr, left, right),
            IntOp::And if left.low >= 0 || right.low >= 0 => {
                Some(Range::new(0, [left, right].iter().filter(|side| side.low >= 0).map(|side| side.high).min()?))
            }
            IntOp::Or | IntOp::Xor if left.low >= 0 && right.low >= 0 => Some(Range::unsigned(bits)),
            IntOp::And | IntOp::Or | IntOp::Xor => Some(Range::signed(bits + 1)),
            _ => None,
        }
    }
}
