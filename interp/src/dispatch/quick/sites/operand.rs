//! The sites that note more about an operand than its kind. A shape of 0 stands for none.

use super::{ContainerSite, OperatorSite, TruthSite};
use crate::ops::arithmetic::Binary;
use crate::{Kind, Value, Vm, sym};

/// Which widths an operator's int operands or results have outgrown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overflow(u64);

impl Overflow {
    const PAST_48_BITS: u64 = 1;
    const PAST_64_BITS: u64 = 2;

    pub const NONE: Overflow = Overflow(0);
    pub const ANY: Overflow = Overflow(Overflow::PAST_48_BITS | Overflow::PAST_64_BITS);

    fn of_width(bits: u32) -> Overflow {
        let past = |limit, flag| if bits > limit { flag } else { 0 };
        Overflow(past(48, Overflow::PAST_48_BITS) | past(64, Overflow::PAST_64_BITS))
    }

    /// Whether an int did not fit in a value.
    pub const fn past_48_bits(self) -> bool {
        self.0 & Overflow::PAST_48_BITS != 0
    }

    /// Whether an int did not fit in a machine register.
    pub const fn past_64_bits(self) -> bool {
        self.0 & Overflow::PAST_64_BITS != 0
    }
}

/// `data` is the two shapes, and `extra` the [`Overflow`].
impl OperatorSite<'_> {
    /// The operands' shapes, the last time that either was an instance.
    pub fn shapes(self) -> [u32; 2] {
        let shapes = self.words.data.get();
        [shapes as u32, (shapes >> 32) as u32]
    }

    pub fn overflow(self) -> Overflow {
        Overflow(self.words.extra.get())
    }

    /// `op` is None for a comparison.
    #[inline]
    pub(crate) fn observe(self, vm: &Vm, op: Option<Binary>, left: Value, right: Value) {
        if left.is_handle_of(Kind::Instance) || right.is_handle_of(Kind::Instance) {
            let [left, right] = [left, right].map(|operand| u64::from(vm.shape_of(operand).unwrap_or(0)));
            self.words.data.set(left | right << 32);
        } else if let (Some(left), Some(right)) = (vm.as_int(left), vm.as_int(right)) {
            let bits = |int: i128| 129 - if int < 0 { int.leading_ones() } else { int.leading_zeros() };
            let result = match op {
                Some(Binary::Add) => left.checked_add(right).map_or(129, bits),
                Some(Binary::Sub) => left.checked_sub(right).map_or(129, bits),
                Some(Binary::Mul) => left.checked_mul(right).map_or(129, bits),
                Some(Binary::Shl) => bits(left) + right.clamp(0, 128) as u32,
                Some(Binary::Pow) => bits(left) * right.clamp(0, 128) as u32,
                _ => 0,
            };
            let widest = result.max(bits(left)).max(bits(right));
            self.words.extra.update(|seen| seen | Overflow::of_width(widest).0);
        }
    }
}

/// `data` is the shape, and `extra` the key's position plus one.
impl ContainerSite<'_> {
    /// The shape of the last container that was an instance. A search forgets it when it meets any other.
    pub fn shape(self) -> u32 {
        self.words.data.get() as u32
    }

    /// Where a subscript last found a str among the pairs of a small dict.
    pub fn key_position(self) -> Option<usize> {
        (self.words.extra.get() as usize).checked_sub(1)
    }

    #[inline]
    pub(crate) fn observe_search(self, vm: &Vm, container: Value) {
        self.words.data.set(vm.shape_of(container).unwrap_or(0).into());
    }

    #[inline]
    pub(crate) fn observe_subscript(self, vm: &Vm, container: Value, key: Value) {
        const LARGEST_RECORD: usize = 16;
        if let Some(shape) = vm.shape_of(container) {
            self.words.data.set(shape.into());
        } else if let Some(record) = vm.as_table(container).filter(|table| table.pairs().len() <= LARGEST_RECORD)
            && let Some(place) =
                record.pairs().iter().position(|pair| pair[0] == key).filter(|_| key.kind() == Kind::Str)
        {
            self.words.extra.set(place as u64 + 1);
        }
    }
}

/// `data` is the shape, with the epoch if instances of that shape have no `__bool__` or `__len__`.
impl TruthSite<'_> {
    /// The shape of the last instance that was tested.
    pub fn shape(self) -> u32 {
        self.words.data.get() as u32
    }

    /// Whether instances of this shape are known to be true throughout this epoch.
    #[inline(always)]
    pub fn is_always_true(self, epoch: u64, shape: u32) -> bool {
        epoch | u64::from(shape) == self.words.data.get()
    }

    #[inline]
    pub(crate) fn observe(self, vm: &mut Vm, value: Value) {
        if let Some(shape) = vm.shape_of(value) {
            let is_always_true = !vm.defines(value, sym::__BOOL__) && !vm.defines(value, sym::__LEN__);
            self.words.data.set(if is_always_true { vm.epoch_for_caching() } else { 0 } | u64::from(shape));
        }
    }
}
