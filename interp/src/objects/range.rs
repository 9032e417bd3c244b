//! `range`, with 64-bit bounds.

use super::int::divide_wide;
use crate::{Kind, Res, Value, Vm};

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Range {
    pub start: i64,
    pub stop: i64,
    /// Never 0.
    pub step: i64,
}

impl Range {
    /// While all three numbers are within this many bits, no step can leave the inline ints.
    pub const NARROW_BITS: u32 = 47;

    pub fn is_narrow(self) -> bool {
        let half = 1 << (Range::NARROW_BITS - 1);
        [self.start, self.stop, self.step].iter().all(|number| (-half..half).contains(number))
    }

    pub fn count(self) -> u64 {
        let ahead = if self.step > 0 { self.start < self.stop } else { self.start > self.stop };
        if ahead {
            (self.start.abs_diff(self.stop) - 1).checked_div(self.step.unsigned_abs()).map_or(0, |n| n + 1)
        } else {
            0
        }
    }

    /// The item at a position that is in range.
    pub fn at(self, position: u64) -> i64 {
        self.start.wrapping_add((position as i64).wrapping_mul(self.step))
    }

    /// Where `number` is in the range.
    pub fn position(self, number: i128) -> Option<u64> {
        let distance = number.checked_sub(self.start.into())?;
        let (position, left) = divide_wide(distance.unsigned_abs(), self.step.unsigned_abs().into());
        let ahead = distance == 0 || (distance > 0) == (self.step > 0);
        (ahead && left == 0 && position < self.count().into()).then_some(position as u64)
    }
}

impl Vm {
    #[inline]
    pub fn new_range(&mut self, range: Range) -> Res<Value> {
        self.reserve_object()?;
        Ok(self.place(Kind::Range, 0, 0, range))
    }

    #[inline]
    pub fn as_range(&self, value: Value) -> Option<Range> {
        self.heap.get::<Range>(value).map(|object| object.body)
    }
}
