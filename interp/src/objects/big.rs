//! Integers of more than 128 bits: a sign and 32-bit limbs. A value that fits in 128 bits is never one of these.
//!
//! They exist only with the feature `big-ints`, and only if [`Limits::int_bits`](crate::Limits) allows them. The
//! arithmetic is in `ops::big`.

use core::cmp::Ordering;

use crate::builtins::numbers::decimal::{compose, decompose};
use crate::heap::Payload;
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

// SAFETY: `int_from_limbs` is the only maker of this kind.
unsafe impl Payload for Limbs {
    #[inline(always)]
    fn holds(value: Value) -> bool {
        value.is_big()
    }
}

impl Value {
    /// Never true without the feature, so whatever it guards is not linked.
    #[inline(always)]
    pub fn is_big(self) -> bool {
        cfg!(feature = "big-ints") && self.is_handle_of(Kind::Big)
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

    /// The length in two's complement.
    fn signed_bits(self) -> usize {
        let is_power_of_two = |(top, rest): (&u32, &[u32])| top.is_power_of_two() && rest.iter().all(|&limb| limb == 0);
        self.bits() + usize::from(!(self.negative && self.limbs.split_last().is_some_and(is_power_of_two)))
    }

    /// 64 bits of the magnitude, from this one up.
    pub fn window(self, start: usize) -> u64 {
        let limbs = self.limbs.iter().skip(start / 32).take(3);
        (limbs.rev().fold(0, |window, &limb| window << 32 | u128::from(limb)) >> (start % 32)) as u64
    }

    /// The magnitude as an exponent and its top 64 bits, of which the last is set if any lower one is.
    pub fn leading(self) -> (i64, u64) {
        let start = self.bits().saturating_sub(64);
        let (whole, part) = self.limbs.split_at(start / 32);
        let partial = part.first().is_some_and(|limb| limb & ((1 << (start % 32)) - 1) != 0);
        (start as i64, self.window(start) | u64::from(partial || whole.iter().any(|&limb| limb != 0)))
    }

    fn signed(self, order: Ordering) -> Ordering {
        if self.negative { order.reverse() } else { order }
    }

    fn compare(self, other: Big<'_>) -> Ordering {
        let by_limbs = || self.limbs.iter().rev().cmp(other.limbs.iter().rev());
        let by_size = self.limbs.len().cmp(&other.limbs.len()).then_with(by_limbs);
        self.signed(if self.negative == other.negative { by_size } else { Ordering::Greater })
    }

    fn compare_with(self, other: Number) -> Option<Ordering> {
        Some(self.signed(match other {
            Number::Float(float) if float.is_nan() => return None,
            Number::Float(float) if (float < 0.0) != self.negative => Ordering::Greater,
            Number::Float(float) if float.is_infinite() => Ordering::Less,
            Number::Float(float) => {
                let (mantissa, exponent) = decompose(float);
                self.leading().cmp(&(exponent - 11, mantissa << 11))
            }
            Number::Int(_) => Ordering::Greater,
        }))
    }
}

/// Turns a magnitude into its two's complement, or back.
fn negate(limbs: &mut [u32]) {
    let mut carry = true;
    for limb in limbs {
        (*limb, carry) = (!*limb).overflowing_add(carry.into());
    }
}

impl Vm {
    #[inline]
    pub fn as_big(&self, value: Value) -> Option<Big<'_>> {
        self.heap.get::<Limbs>(value).map(|object| Big { negative: object.flags != 0, limbs: &object.body.0 })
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
        let limbs = &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)];
        let big = Big { negative, limbs };
        if big.signed_bits() <= WIDE_BITS as usize {
            let magnitude = i128::from(big.window(64)) << 64 | i128::from(big.window(0));
            return self.new_wide(if negative { magnitude.wrapping_neg() } else { magnitude });
        }
        self.allow_big(big.signed_bits() as u64)?;
        self.reserve_object()?;
        let mut stored = Buf::EMPTY;
        stored.move_to(self.allocate(size_of_val(limbs))?, self.memory);
        stored.extend(limbs);
        Ok(self.place(Kind::Big, negative.into(), 0, Limbs(stored)))
    }

    /// The int with these bytes, low one first, and ones above them if it is negative. It charges nothing.
    pub fn int_from_twos_complement(&mut self, negative: bool, bytes: &[u8]) -> Res<Value> {
        let mut limbs = Scratch::new(self);
        limbs.resize(self, bytes.len() / 4 + 1, 0u32)?;
        // Complementing first lets the missing bytes of a negative number be zeros too.
        let flip = if negative { 0xFF } else { 0 };
        for (limb, chunk) in limbs.iter_mut().zip(bytes.chunks(4)) {
            *limb = chunk.iter().rev().fold(0, |limb, &byte| limb << 8 | u32::from(byte ^ flip));
        }
        if negative {
            limbs.iter_mut().for_each(|limb| *limb = !*limb);
            negate(&mut limbs);
        }
        self.int_from_limbs(negative, &limbs)
    }

    /// The limbs of a big integer's two's complement, without the ones above a negative one.
    pub fn twos_complement(&mut self, value: Value) -> Res<Scratch<u32>> {
        let (mut limbs, len) = (Scratch::new(self), self.big(value)?.limbs.len());
        limbs.reserve(self, len)?;
        let big = self.big(value)?;
        limbs.extend_reserved(big.limbs);
        if big.negative {
            negate(&mut limbs);
        }
        Ok(limbs)
    }

    pub fn big_to_float(&mut self, value: Value) -> Res<f64> {
        let big = self.big(value)?;
        let (exponent, mantissa) = big.leading();
        match compose(mantissa, exponent) {
            f64::INFINITY => Err(fail!(self, OVERFLOW_ERROR, "int too large to convert to float")),
            magnitude => Ok(if big.negative { -magnitude } else { magnitude }),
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
            (Some(left), _) => Ok(self.big(right)?.compare_with(left).map(Ordering::reverse)),
            (_, Some(right)) => Ok(self.big(left)?.compare_with(right)),
            _ => {
                self.big(left)?;
                Ok(self.as_big(left).zip(self.as_big(right)).map(|(left, right)| left.compare(right)))
            }
        }
    }
}
