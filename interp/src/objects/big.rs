//! Integers of more than 128 bits: a sign and 32-bit limbs. A value that fits in 128 bits is never one of these.
//!
//! They exist only with the feature `big-ints`, and only if [`Limits::int_bits`](crate::Limits) allows them. The
//! arithmetic is in `ops::big`. One may take 128 MB, so every pass over one goes in pieces.

use core::cmp::Ordering;

use crate::builtins::numbers::decimal::{compose, decompose};
use crate::memory::Buf;
use crate::ops::numeric::Number;
use crate::{Kind, Res, Scratch, Stop, Value, Vm};

/// The cap without big integers.
pub const WIDE_BITS: u32 = 128;
/// The cap that "no limit" stands for. Sizes in bits then fit in a `usize` on every target.
const MOST_BITS: u32 = 1 << 30;
/// One pass over this many limbs costs one instruction.
pub const LIMBS_PER_INSTRUCTION: usize = 8;

/// The magnitude, low limb first, with no zero on top. The entry's `flags` are 1 if the number is negative.
#[repr(C)]
pub struct Limbs(pub(crate) Buf<u32>);

impl Value {
    /// Never true without the feature, so whatever it guards is not linked.
    #[inline(always)]
    pub fn is_big(self) -> bool {
        self.is_handle_of(Kind::Big)
    }
}

#[derive(Clone, Copy)]
pub struct Big<'a> {
    pub negative: bool,
    pub limbs: &'a [u32],
}

impl Big<'_> {
    /// The length of the magnitude.
    pub fn bits(self) -> usize {
        self.limbs.last().map_or(0, |top| self.limbs.len() * 32 - top.leading_zeros() as usize)
    }

    /// 64 bits of the magnitude, from this one up.
    pub fn window(self, start: usize) -> u64 {
        let limbs = self.limbs.iter().skip(start / 32).take(3);
        (limbs.rev().fold(0, |window, &limb| window << 32 | u128::from(limb)) >> (start % 32)) as u64
    }
}

fn signed(negative: bool, by_size: Ordering) -> Ordering {
    if negative { by_size.reverse() } else { by_size }
}

/// Turns a piece of a magnitude into that of its two's complement, or back. `carry` starts as true.
fn negate(limbs: &mut [u32], carry: &mut bool) {
    for limb in limbs {
        (*limb, *carry) = (!*limb).overflowing_add((*carry).into());
    }
}

impl Vm {
    #[inline]
    pub fn as_big(&self, value: Value) -> Option<Big<'_>> {
        self.heap.get::<Limbs>(value).map(|object| Big { negative: object.flags != 0, limbs: &object.body.0 })
    }

    /// The limbs of a big integer, and none for anything else.
    #[inline]
    pub(crate) fn limbs(&self, value: Value) -> &[u32] {
        self.as_big(value).map_or(&[], |big| big.limbs)
    }

    /// The highest of `len` places that passes `test`.
    #[inline]
    pub(crate) fn last_limb(&mut self, len: usize, test: impl Fn(&Vm, usize) -> bool) -> Res<Option<usize>> {
        let from_top = self.find_in_pieces(len, |vm, mut piece| piece.position(|step| test(vm, len - 1 - step)))?;
        Ok(from_top.map(|step| len - 1 - step))
    }

    /// Without the zeros on top.
    pub(crate) fn significant<'a>(&mut self, limbs: &'a [u32]) -> Res<&'a [u32]> {
        Ok(&limbs[..self.last_limb(limbs.len(), |_, place| limbs[place] != 0)?.map_or(0, |top| top + 1)])
    }

    /// Folds the limbs of a big integer from the top down, and pays for that.
    #[inline]
    pub(crate) fn fold_limbs<T: Copy>(&mut self, value: Value, mut sum: T, step: impl Fn(T, u32) -> T) -> Res<T> {
        let len = self.big(value)?.limbs.len();
        self.in_pieces::<u32>(len, |vm, piece| {
            let limbs = vm.limbs(value).get(len - piece.end..len - piece.start).unwrap_or_default();
            sum = limbs.iter().rfold(sum, |sum, &limb| step(sum, limb));
        })?;
        Ok(sum)
    }

    /// A big integer's sign, and its magnitude as an exponent and its top 64 bits, of which the last is set if any
    /// lower one is. It pays for one pass.
    pub(crate) fn leading_bits(&mut self, value: Value) -> Res<(bool, i64, u64)> {
        let big = self.big(value)?;
        let start = big.bits().saturating_sub(64);
        let (negative, window) = (big.negative, big.window(start));
        let partial = big.limbs.get(start / 32).is_some_and(|limb| limb & ((1 << (start % 32)) - 1) != 0);
        let is_inexact = partial || self.last_limb(start / 32, |vm, place| vm.limbs(value)[place] != 0)?.is_some();
        Ok((negative, start as i64, window | u64::from(is_inexact)))
    }

    /// A big integer, with one pass over it paid for.
    pub fn big(&mut self, value: Value) -> Res<Big<'_>> {
        let limbs = self.object::<Limbs>(value)?.body.0.len();
        self.charge(limbs / LIMBS_PER_INSTRUCTION)?;
        self.as_big(value).ok_or(Stop::Raised)
    }

    /// How many bits an int may have, its sign included.
    pub fn int_cap(&self) -> usize {
        (match self.limits.int_bits {
            _ if !cfg!(feature = "big-ints") => WIDE_BITS,
            0 => MOST_BITS,
            bits => bits.clamp(WIDE_BITS, MOST_BITS),
        }) as usize
    }

    /// Raises if a magnitude of this many bits is sure to be over the cap, or if big integers are off.
    #[inline]
    pub fn allow_big(&mut self, bits: u64) -> Res<()> {
        let allowed = cfg!(feature = "big-ints") && self.int_cap() > WIDE_BITS as usize;
        if allowed && bits <= self.int_cap() as u64 { Ok(()) } else { Err(self.int_overflow()) }
    }

    #[cold]
    pub fn int_overflow(&mut self) -> Stop {
        // A message is charged by its length, so the two are equally long.
        let remedy = match cfg!(feature = "big-ints") {
            true => "raise the cap with --max-int-bits N or Limits::max_int_bits",
            false => "for more, build with the feature big-ints and raise the cap",
        };
        fail!(self, OVERFLOW_ERROR, "integer does not fit in {} bits; {}", self.int_cap(), remedy)
    }

    /// The int with this sign and magnitude, in its smallest form. It charges nothing.
    pub fn int_from_limbs(&mut self, negative: bool, limbs: &[u32]) -> Res<Value> {
        let limbs = self.significant(limbs)?;
        let big = Big { negative, limbs };
        // In two's complement, only a negative power of two needs no more bits than its magnitude.
        let is_lowest = match limbs.split_last() {
            Some((top, rest)) if negative && top.is_power_of_two() => self.significant(rest)?.is_empty(),
            _ => false,
        };
        let signed_bits = big.bits() + usize::from(!is_lowest);
        if signed_bits <= WIDE_BITS as usize {
            let magnitude = i128::from(big.window(64)) << 64 | i128::from(big.window(0));
            return self.new_wide(if negative { magnitude.wrapping_neg() } else { magnitude });
        }
        self.allow_big(signed_bits as u64)?;
        self.reserve_object()?;
        let block = self.allocate(size_of_val(limbs))?;
        let stored = self.filled(block, limbs.len(), |_, stored, piece| stored.extend(&limbs[piece]))?;
        Ok(self.place(Kind::Big, negative.into(), 0, Limbs(stored)))
    }

    /// The int with these bytes, low one first, and ones above them if it is negative. It charges nothing.
    pub fn int_from_twos_complement(&mut self, negative: bool, bytes: &[u8]) -> Res<Value> {
        let mut limbs = Scratch::new(self);
        limbs.resize(self, bytes.len() / 4 + 1, 0u32)?;
        let (filler, mut carry) = (if negative { 0xFF } else { 0 }, true);
        self.in_pieces::<u32>(limbs.len(), |_, piece| {
            for place in piece.clone() {
                limbs[place] =
                    u32::from_le_bytes(core::array::from_fn(|at| *bytes.get(4 * place + at).unwrap_or(&filler)));
            }
            if negative {
                negate(&mut limbs[piece], &mut carry);
            }
        })?;
        self.int_from_limbs(negative, &limbs)
    }

    /// The limbs of a big integer's two's complement, without the ones above a negative one.
    pub fn twos_complement(&mut self, value: Value) -> Res<Scratch<u32>> {
        let (mut limbs, len) = (Scratch::new(self), self.big(value)?.limbs.len());
        limbs.reserve(self, len)?;
        let (negative, mut carry) = (self.big(value)?.negative, true);
        self.in_pieces::<u32>(len, |vm, piece| {
            limbs.extend_reserved(&vm.limbs(value)[piece.clone()]);
            if negative {
                negate(&mut limbs[piece], &mut carry);
            }
        })?;
        Ok(limbs)
    }

    pub fn big_to_float(&mut self, value: Value) -> Res<f64> {
        let (negative, exponent, mantissa) = self.leading_bits(value)?;
        match compose(mantissa, exponent) {
            f64::INFINITY => Err(fail!(self, OVERFLOW_ERROR, "int too large to convert to float")),
            magnitude => Ok(if negative { -magnitude } else { magnitude }),
        }
    }

    /// `int(float)`, for a finite float of at least `2**127`.
    pub fn big_from_float(&mut self, float: f64) -> Res<Value> {
        let (mantissa, exponent) = decompose(float);
        self.allow_big(exponent as u64)?;
        let (mut limbs, shifted) = (Scratch::new(self), u128::from(mantissa) << (exponent % 32));
        limbs.resize(self, exponent as usize / 32, 0)?;
        limbs.extend(self, &[shifted as u32, (shifted >> 32) as u32, (shifted >> 64) as u32])?;
        self.int_from_limbs(float < 0.0, &limbs)
    }

    /// Whether these are two exact numbers, of which at least one is big.
    #[inline]
    pub fn has_big(&self, left: Value, right: Value) -> bool {
        let is_number = |value: Value| value.is_big() || self.as_number(value).is_some();
        (left.is_big() || right.is_big()) && is_number(left) && is_number(right)
    }

    /// The order of numbers for which [`Vm::has_big`] holds; None if one is a NaN.
    pub fn order_with_big(&mut self, left: Value, right: Value) -> Res<Option<Ordering>> {
        match (self.as_number(left), self.as_number(right)) {
            (Some(left), _) => Ok(self.order_of_big(right, left)?.map(Ordering::reverse)),
            (_, Some(right)) => self.order_of_big(left, right),
            _ => self.order_of_bigs(left, right).map(Some),
        }
    }

    fn order_of_big(&mut self, big: Value, other: Number) -> Res<Option<Ordering>> {
        let Number::Float(float) = other else { return Ok(Some(signed(self.big(big)?.negative, Ordering::Greater))) };
        let (negative, exponent, mantissa) = self.leading_bits(big)?;
        let by_size = match float {
            _ if float.is_nan() => return Ok(None),
            _ if (float < 0.0) != negative => Ordering::Greater,
            _ if float.is_infinite() => Ordering::Less,
            _ => {
                let (other_mantissa, other_exponent) = decompose(float);
                (exponent, mantissa).cmp(&(other_exponent - 11, other_mantissa << 11))
            }
        };
        Ok(Some(signed(negative, by_size)))
    }

    fn order_of_bigs(&mut self, left: Value, right: Value) -> Res<Ordering> {
        let (negative, len) = self.big(left).map(|big| (big.negative, big.limbs.len()))?;
        let by_size = match self.as_big(right).ok_or(Stop::Raised)? {
            other if other.negative != negative => Ordering::Greater,
            other if other.limbs.len() != len => len.cmp(&other.limbs.len()),
            _ => {
                let mut order = Ordering::Equal;
                self.find_in_pieces(len, |vm, piece| {
                    let [left, right] =
                        [left, right].map(|big| vm.limbs(big)[len - piece.end..len - piece.start].iter().rev());
                    order = left.cmp(right);
                    order.is_ne().then_some(0)
                })?;
                order
            }
        };
        Ok(signed(negative, by_size))
    }
}
