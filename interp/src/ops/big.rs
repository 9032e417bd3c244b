//! Arithmetic past 128 bits: the signs and the prices. `limbs` does the work.
//!
//! That allocates for itself, so each operation first takes a [`Workspace`] from the VM that covers all it may hold.
//! Products and quotients are paid for piece by piece, each piece first, so that the budget can stop them.

use num_bigint::BigUint;

use super::arithmetic::Binary;
use super::limbs::{self, Magnitude, PIECE_LIMBS};
use crate::builtins::numbers::decimal::compose;
use crate::objects::big::{Big, LIMBS_PER_INSTRUCTION};
use crate::{Res, Scratch, Value, Vm};

/// Multiplying this many pairs of limbs costs one instruction.
const PRODUCTS_PER_INSTRUCTION: u64 = 16;
/// Finding a limb of a quotient costs about as much as this many more products than the divisor has limbs.
const QUOTIENT_OVERHEAD: usize = 16;
/// What any operation costs for its allocations.
const OVERHEAD: usize = 16;
/// An operation holds at most this many times the size of the operands and the result.
const COPIES: usize = 6;
/// CPython's bound on conversions between text and ints that take quadratic time.
const MAX_TEXT_DIGITS: usize = 4300;

/// Counted room that is never touched. It stands for an operation's own allocations until it is dropped.
struct Workspace {
    _room: Scratch<u8>,
}

impl Workspace {
    /// For numbers with this many bits in all. It pays for one pass over them.
    fn claim(vm: &mut Vm, bits: u64) -> Res<Workspace> {
        let (limbs, mut room) = ((bits / 32) as usize + 1, Scratch::new(vm));
        vm.charge(OVERHEAD + limbs / LIMBS_PER_INSTRUCTION)?;
        room.reserve(vm, limbs.saturating_mul(COPIES * size_of::<u32>()))?;
        Ok(Workspace { _room: room })
    }
}

/// A negative zero is taken for zero.
struct Int {
    negative: bool,
    size: Magnitude,
}

impl Int {
    fn is_odd(&self) -> bool {
        bit(&self.size, 0)
    }
}

fn bits(limbs: &[u32]) -> usize {
    Big { negative: false, limbs }.bits()
}

fn bit(limbs: &[u32], place: usize) -> bool {
    limbs.get(place / 32).is_some_and(|limb| limb >> (place % 32) & 1 != 0)
}

fn charge_products(vm: &mut Vm, left: usize, right: usize) -> Res<()> {
    vm.charge(1 + (left as u64 * right as u64 / PRODUCTS_PER_INSTRUCTION) as usize)
}

fn multiply(vm: &mut Vm, left: &[u32], right: &[u32]) -> Res<Magnitude> {
    if left.len() as u64 * right.len() as u64 > (PIECE_LIMBS * PIECE_LIMBS) as u64 {
        return limbs::multiply(vm, left, right, charge_products);
    }
    charge_products(vm, left.len(), right.len())?;
    if left.is_empty() || right.is_empty() {
        Ok(Magnitude::new())
    } else {
        limbs::multiply(vm, left, right, limbs::prepaid)
    }
}

/// Quotient and remainder, for a divisor that is not 0.
fn divide(vm: &mut Vm, dividend: &[u32], divisor: &[u32]) -> Res<(Magnitude, Magnitude)> {
    let width = divisor.len();
    let run = (PIECE_LIMBS * PIECE_LIMBS / width).max(2);
    // With more than one run, starting each costs as much as 4 limbs.
    let start = if dividend.len().saturating_sub(width) < run { 0 } else { 4 };
    let charge = |vm: &mut Vm, places| charge_products(vm, places + start, width + QUOTIENT_OVERHEAD);
    limbs::divide(vm, dividend, divisor, run, charge)
}

fn add(vm: &mut Vm, left: &Int, right: &Int) -> Res<Int> {
    if left.negative == right.negative {
        return Ok(Int { negative: left.negative, size: limbs::add(vm, &left.size, &right.size)? });
    }
    let (larger, smaller) =
        if limbs::compare(vm, &left.size, &right.size)?.is_ge() { (left, right) } else { (right, left) };
    Ok(Int { negative: larger.negative, size: limbs::subtract(vm, &larger.size, &smaller.size)? })
}

fn floor_divide(vm: &mut Vm, dividend: &Int, divisor: &Int) -> Res<(Int, Int)> {
    let (mut quotient, mut left) = divide(vm, &dividend.size, &divisor.size)?;
    let negative = dividend.negative != divisor.negative;
    if negative && !left.is_empty() {
        (quotient, left) = (limbs::add(vm, &quotient, &[1])?, limbs::subtract(vm, &divisor.size, &left)?);
    }
    Ok((Int { negative, size: quotient }, Int { negative: divisor.negative, size: left }))
}

fn shift_right(vm: &mut Vm, int: &Int, count: usize) -> Res<Int> {
    if !int.negative {
        return Ok(Int { negative: false, size: limbs::shift_right(vm, &int.size, count)? });
    }
    // It rounds down: -n >> k is ~(~-n >> k).
    let complement = limbs::subtract(vm, &int.size, &[1])?;
    let shifted = limbs::shift_right(vm, &complement, count)?;
    Ok(Int { negative: true, size: limbs::add(vm, &shifted, &[1])? })
}

/// Turns the limbs of a magnitude, in order, into those of a two's complement, or back.
fn complementer(negative: bool) -> impl FnMut(u32) -> u32 {
    let (mask, mut carry) = (if negative { u32::MAX } else { 0 }, negative);
    move |mut limb| {
        (limb, carry) = (limb ^ mask).overflowing_add(carry.into());
        limb
    }
}

fn bitwise(vm: &mut Vm, left: &Int, right: &Int, combine: impl Fn(u32, u32) -> u32) -> Res<Int> {
    let negative = combine(left.negative.into(), right.negative.into()) != 0;
    let [mut first, mut second, mut result] = [left.negative, right.negative, negative].map(complementer);
    let size = limbs::generate(vm, left.size.len().max(right.size.len()) + 1, |_, place| {
        let [left, right] = [left, right].map(|int| int.size.get(place).copied().unwrap_or(0));
        result(combine(first(left), second(right)))
    })?;
    Ok(Int { negative, size })
}

/// `base ** exponent`, where `step` multiplies.
fn raise<T>(vm: &mut Vm, one: T, base: &T, exponent: &[u32], step: impl Fn(&mut Vm, &T, &T) -> Res<T>) -> Res<T> {
    let step = |vm: &mut Vm, left: &T, right: &T| vm.charge(OVERHEAD).and_then(|()| step(vm, left, right));
    let mut power = one;
    for place in (0..bits(exponent).max(1)).rev() {
        power = step(vm, &power, &power)?;
        if bit(exponent, place) {
            power = step(vm, &power, base)?;
        }
    }
    Ok(power)
}

fn power(vm: &mut Vm, base: &Magnitude, exponent: &[u32]) -> Res<Magnitude> {
    raise(vm, alloc::vec![1], base, exponent, |vm, left, right| multiply(vm, left, right))
}

/// For a base that is less than the modulus.
fn modular_power(vm: &mut Vm, base: &Magnitude, exponent: &[u32], modulus: &[u32]) -> Res<Magnitude> {
    let width = modulus.len();
    if width > PIECE_LIMBS / 2 {
        return raise(vm, alloc::vec![1], base, exponent, |vm, left, right| {
            let product = multiply(vm, left, right)?;
            Ok(divide(vm, &product, modulus)?.1)
        });
    }
    // Each step is one piece, at the price above. Staying in `num-bigint`'s form makes it up to twice as fast.
    let (modulus, len) = (BigUint::from_slice(modulus), |number: &BigUint| number.iter_u32_digits().len());
    let power = raise(vm, BigUint::from(1u8), &BigUint::from_slice(base), exponent, |vm, left, right| {
        charge_products(vm, len(left), len(right))?;
        let product = left * right;
        charge_products(vm, len(&product).saturating_sub(width) + 1, width + QUOTIENT_OVERHEAD)?;
        Ok(product % &modulus)
    })?;
    Ok(power.to_u32_digits())
}

fn true_divide(vm: &mut Vm, dividend: &Int, divisor: &Int) -> Res<Value> {
    // This scale leaves 60 or 61 bits in the quotient.
    let scale = 60 + bits(&divisor.size) as i64 - bits(&dividend.size) as i64;
    let numerator = limbs::shift_left(vm, &dividend.size, scale.max(0) as usize)?;
    let denominator = limbs::shift_left(vm, &divisor.size, (-scale).max(0) as usize)?;
    let (quotient, left) = divide(vm, &numerator, &denominator)?;
    match compose(Big { negative: false, limbs: &quotient }.window(0) | u64::from(!left.is_empty()), -scale) {
        f64::INFINITY => Err(fail!(vm, OVERFLOW_ERROR, "integer division result too large for a float")),
        size if dividend.negative == divisor.negative => Ok(Value::float(size)),
        size => Ok(Value::float(-size)),
    }
}

/// The magnitude with these digit values, high one first, of `width` bits each.
fn from_bit_fields(vm: &mut Vm, digits: &[u8], width: usize) -> Res<Magnitude> {
    let len = (digits.len() as u64 * width as u64).div_ceil(32) as usize;
    let (mut digits, mut held, mut count) = (digits.iter().rev(), 0u64, 0);
    limbs::generate(vm, len, |_, _| {
        while count < 32 {
            held |= u64::from(digits.next().copied().unwrap_or(0)) << count;
            count += width;
        }
        let limb = held as u32;
        (held, count) = (held >> 32, count - 32);
        limb
    })
}

impl Vm {
    fn magnitude_bits(&self, int: Value) -> u64 {
        let wide = || (u128::BITS - self.as_int(int).unwrap_or(0).unsigned_abs().leading_zeros()).into();
        self.as_big(int).map_or_else(wide, |big| big.bits() as u64)
    }

    fn load(&mut self, int: Value, _: &Workspace) -> Res<Int> {
        if let Some(wide) = self.as_int(int) {
            let size = limbs::generate(self, 4, |_, place| (wide.unsigned_abs() >> (32 * place)) as u32)?;
            return Ok(Int { negative: wide < 0, size });
        }
        let (negative, len) = self.big(int).map(|big| (big.negative, big.limbs.len()))?;
        Ok(Int { negative, size: limbs::copied(self, len, |vm| vm.limbs(int))? })
    }

    fn store_int(&mut self, int: &Int) -> Res<Value> {
        self.int_from_limbs(int.negative, &int.size)
    }

    /// Any operator on two exact ints, of which one or the result may be big.
    pub(crate) fn big_binary(&mut self, op: Binary, left: Value, right: Value) -> Res<Value> {
        let (left_bits, right_bits) = (self.magnitude_bits(left), self.magnitude_bits(right));
        let count = self.clamped_int(right)?;
        // A lower and an upper bound on the bits of the result.
        let (least, most) = match op {
            Binary::MatMul => return Ok(Value::NOT_IMPLEMENTED),
            Binary::Div | Binary::FloorDiv | Binary::Mod if count == 0 => return self.int_binary(op, 1, 0),
            Binary::Shl | Binary::Shr if count < 0 => return self.int_binary(op, 1, -1),
            Binary::Pow if count < 0 => {
                let (base, exponent) = (self.real(left)?, self.real(right)?);
                return self.float_binary(op, base, exponent);
            }
            Binary::Shl if left_bits == 0 => return Ok(Value::small(0)),
            Binary::Shl => (left_bits + count as u64, left_bits + count as u64),
            Binary::Pow if left_bits <= 1 => (0, 1),
            Binary::Pow => ((left_bits - 1).saturating_mul(count as u64), left_bits.saturating_mul(count as u64)),
            Binary::Mul => ((left_bits + right_bits).saturating_sub(1), left_bits + right_bits),
            _ => (0, left_bits.max(right_bits) + 64),
        };
        self.allow_big(least)?;
        let room = Workspace::claim(self, left_bits + right_bits + most)?;
        let (a, b) = (self.load(left, &room)?, self.load(right, &room)?);
        let result = match op {
            Binary::Add => add(self, &a, &b)?,
            Binary::Sub => add(self, &a, &Int { negative: !b.negative, ..b })?,
            Binary::Mul => Int { negative: a.negative != b.negative, size: multiply(self, &a.size, &b.size)? },
            Binary::Div => return true_divide(self, &a, &b),
            Binary::FloorDiv => floor_divide(self, &a, &b)?.0,
            Binary::Mod => floor_divide(self, &a, &b)?.1,
            Binary::Pow => Int { negative: a.negative && b.is_odd(), size: power(self, &a.size, &b.size)? },
            Binary::Shl => Int { size: limbs::shift_left(self, &a.size, count as usize)?, ..a },
            Binary::Shr => shift_right(self, &a, (count as u64).min(left_bits) as usize)?,
            Binary::And => bitwise(self, &a, &b, |left, right| left & right)?,
            Binary::Or => bitwise(self, &a, &b, |left, right| left | right)?,
            Binary::Xor | Binary::MatMul => bitwise(self, &a, &b, |left, right| left ^ right)?,
        };
        self.store_int(&result)
    }

    /// `pow(base, exponent, modulus)`, for an exponent that is not negative and a modulus that is not 0.
    pub(crate) fn big_modular_power(&mut self, base: Value, exponent: Value, modulus: Value) -> Res<Value> {
        let bits = self.magnitude_bits(base) + self.magnitude_bits(exponent) + 3 * self.magnitude_bits(modulus);
        let room = Workspace::claim(self, bits)?;
        let (base, exponent, modulus) =
            (self.load(base, &room)?, self.load(exponent, &room)?, self.load(modulus, &room)?);
        let residue = divide(self, &base.size, &modulus.size)?.1;
        let size = modular_power(self, &residue, &exponent.size, &modulus.size)?;
        let signed = Int { negative: base.negative && exponent.is_odd(), size };
        let reduced = floor_divide(self, &signed, &modulus)?.1;
        self.store_int(&reduced)
    }

    /// The int with these digit values, high one first, in a base from 2 to 36.
    pub(crate) fn big_from_digits(&mut self, negative: bool, digits: &[u8], base: u32) -> Res<Value> {
        if !base.is_power_of_two() {
            if digits.len() > MAX_TEXT_DIGITS {
                let message = "Exceeds the limit ({} digits) for integer string conversion: value has {} digits";
                return Err(fail!(self, VALUE_ERROR, message, MAX_TEXT_DIGITS, digits.len()));
            }
            charge_products(self, digits.len() / 8, digits.len() / 8)?;
        }
        let first = self.find_in_pieces(digits.len(), |_, piece| digits[piece].iter().position(|&digit| digit != 0))?;
        let digits = &digits[first.unwrap_or(digits.len())..];
        self.allow_big(digits.len().saturating_sub(1) as u64 * u64::from(base.ilog2()))?;
        let _room = Workspace::claim(self, digits.len() as u64 * 8)?;
        let size = match base.is_power_of_two() {
            true => from_bit_fields(self, digits, base.ilog2() as usize)?,
            false => BigUint::from_radix_be(digits, base).unwrap_or_default().to_u32_digits(),
        };
        self.store_int(&Int { negative, size })
    }

    /// Appends the lower-case digits of a big integer's magnitude, in base 10 or a power of two up to 32.
    pub(crate) fn push_big_digits(&mut self, out: &mut Scratch<u8>, int: Value, base: u32) -> Res<()> {
        let bits = self.magnitude_bits(int) as usize;
        if base.is_power_of_two() {
            let width = base.ilog2().clamp(1, 5) as usize;
            self.charge_copies(bits / width)?;
            for place in (0..bits.div_ceil(width)).rev() {
                self.poll_at(place)?;
                let digit = self.as_big(int).map_or(0, |big| big.window(place * width)) as u32 & (base - 1);
                out.push(self, char::from_digit(digit, 32).unwrap_or('0') as u8)?;
            }
            return Ok(());
        }
        if bits <= 4 * MAX_TEXT_DIGITS {
            charge_products(self, bits / 32 + 64, bits / 32)?;
            let room = Workspace::claim(self, 2 * bits as u64)?;
            let digits = BigUint::new(self.load(int, &room)?.size).to_str_radix(10);
            if digits.len() <= MAX_TEXT_DIGITS {
                return out.push_str(self, &digits);
            }
        }
        Err(fail!(self, VALUE_ERROR, "Exceeds the limit ({} digits) for integer string conversion", MAX_TEXT_DIGITS))
    }
}
