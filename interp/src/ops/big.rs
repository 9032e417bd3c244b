//! Arithmetic past 128 bits, by `num-bigint`.
//!
//! The crate allocates for itself, so each operation first takes a [`Workspace`] from the VM that covers all it may
//! hold. Products and quotients go piece by piece, each paid for first, so that a guard can stop them.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::arithmetic::Binary;
use crate::builtins::numbers::decimal::compose;
use crate::objects::big::LIMBS_PER_INSTRUCTION;
use crate::{Res, Scratch, Value, Vm};

/// Multiplying this many pairs of limbs costs one instruction.
const PRODUCTS_PER_INSTRUCTION: u64 = 16;
/// The side of the largest square of limb products that is done in one step.
const PIECE_LIMBS: usize = 1024;
/// What any operation costs for its allocations.
const OVERHEAD: usize = 16;
/// The crate holds at most this many times the size of the operands and the result.
const COPIES: usize = 6;
/// CPython's bound on conversions between text and ints that take quadratic time.
const MAX_TEXT_DIGITS: usize = 4300;

/// Counted room that is never touched. It stands for the crate's own allocations until it is dropped.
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

fn limb_count(number: &BigUint) -> usize {
    number.iter_u32_digits().len()
}

fn charge_products(vm: &mut Vm, left: usize, right: usize) -> Res<()> {
    vm.charge(1 + (left as u64 * right as u64 / PRODUCTS_PER_INSTRUCTION) as usize)
}

fn multiply(vm: &mut Vm, left: &BigUint, right: &BigUint) -> Res<BigUint> {
    if limb_count(left) as u64 * limb_count(right) as u64 <= (PIECE_LIMBS * PIECE_LIMBS) as u64 {
        return charge_products(vm, limb_count(left), limb_count(right)).map(|()| left * right);
    }
    let (left, right) = (left.to_u32_digits(), right.to_u32_digits());
    let mut sum = alloc::vec![0u32; left.len() + right.len()];
    for (row, upper) in left.chunks(PIECE_LIMBS).enumerate() {
        let factor = BigUint::from_slice(upper);
        for (column, lower) in right.chunks(PIECE_LIMBS).enumerate() {
            charge_products(vm, upper.len(), lower.len())?;
            add_into(&mut sum[(row + column) * PIECE_LIMBS..], &(&factor * BigUint::from_slice(lower)));
        }
    }
    Ok(BigUint::new(sum))
}

fn add_into(sum: &mut [u32], addend: &BigUint) {
    let (mut limbs, mut carry) = (addend.iter_u32_digits(), 0);
    for place in sum {
        let Some(limb) = limbs.next().or((carry != 0).then_some(0)) else { break };
        carry += u64::from(*place) + u64::from(limb);
        (*place, carry) = (carry as u32, carry >> 32);
    }
}

/// Quotient and remainder, for a divisor that is not 0.
fn divide(vm: &mut Vm, dividend: &BigUint, divisor: &BigUint) -> Res<(BigUint, BigUint)> {
    let width = limb_count(divisor);
    let (places, step) = (limb_count(dividend).saturating_sub(width) + 1, (PIECE_LIMBS * PIECE_LIMBS / width).max(2));
    // Finding a limb of the quotient costs about as much as this many more products.
    let cost = width + 16;
    if places <= step {
        return charge_products(vm, places, cost).map(|()| dividend.div_rem(divisor));
    }
    let mut limbs = dividend.to_u32_digits();
    let mut left = BigUint::from_slice(&limbs[places..]);
    limbs.truncate(places);
    for piece in limbs.rchunks_mut(step) {
        charge_products(vm, piece.len() + 4, cost)?;
        let quotient;
        (quotient, left) = ((left << (32 * piece.len())) + BigUint::from_slice(piece)).div_rem(divisor);
        piece.fill(0);
        add_into(piece, &quotient);
    }
    Ok((BigUint::new(limbs), left))
}

fn floor_divide(vm: &mut Vm, dividend: &BigInt, divisor: &BigInt) -> Res<(BigInt, BigInt)> {
    let (quotient, left) = divide(vm, dividend.magnitude(), divisor.magnitude())?;
    let quotient = BigInt::from_biguint(dividend.sign() * divisor.sign(), quotient);
    let left = BigInt::from_biguint(dividend.sign(), left);
    Ok(if left.sign() == -divisor.sign() { (quotient - 1, left + divisor) } else { (quotient, left) })
}

/// `base ** exponent`, reduced after each step if there is a modulus.
fn power(vm: &mut Vm, base: &BigUint, exponent: &BigUint, modulus: Option<&BigUint>) -> Res<BigUint> {
    let step = |vm: &mut Vm, left: &BigUint, right: &BigUint| {
        vm.charge(OVERHEAD)?;
        let product = multiply(vm, left, right)?;
        match modulus {
            Some(modulus) => Ok(divide(vm, &product, modulus)?.1),
            None => Ok(product),
        }
    };
    let mut power = BigUint::from(1u8);
    for bit in (0..exponent.bits().max(1)).rev() {
        power = step(vm, &power, &power)?;
        if exponent.bit(bit) {
            power = step(vm, &power, base)?;
        }
    }
    Ok(power)
}

fn true_divide(vm: &mut Vm, dividend: &BigInt, divisor: &BigInt) -> Res<Value> {
    // This scale leaves 60 or 61 bits in the quotient.
    let scale = 60 + divisor.bits() as i64 - dividend.bits() as i64;
    let (numerator, denominator) = (dividend.magnitude() << scale.max(0), divisor.magnitude() << (-scale).max(0));
    let (quotient, left) = divide(vm, &numerator, &denominator)?;
    match compose(u64::try_from(quotient).unwrap_or(0) | u64::from(left.bits() != 0), -scale) {
        f64::INFINITY => Err(fail!(vm, OVERFLOW_ERROR, "integer division result too large for a float")),
        size if (dividend.sign() == Sign::Minus) == (divisor.sign() == Sign::Minus) => Ok(Value::float(size)),
        size => Ok(Value::float(-size)),
    }
}

impl Vm {
    fn magnitude_bits(&self, int: Value) -> u64 {
        let wide = || (u128::BITS - self.as_int(int).unwrap_or(0).unsigned_abs().leading_zeros()).into();
        self.as_big(int).map_or_else(wide, |big| big.bits() as u64)
    }

    fn load(&mut self, int: Value, _: &Workspace) -> Res<BigInt> {
        if let Some(wide) = self.as_int(int) {
            return Ok(wide.into());
        }
        let big = self.big(int)?;
        Ok(BigInt::from_slice(if big.negative { Sign::Minus } else { Sign::Plus }, big.limbs))
    }

    fn store_int(&mut self, number: &BigInt) -> Res<Value> {
        self.int_from_limbs(number.sign() == Sign::Minus, &number.magnitude().to_u32_digits())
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
            Binary::Add => a + b,
            Binary::Sub => a - b,
            Binary::Mul => BigInt::from_biguint(a.sign() * b.sign(), multiply(self, a.magnitude(), b.magnitude())?),
            Binary::Div => return true_divide(self, &a, &b),
            Binary::FloorDiv => floor_divide(self, &a, &b)?.0,
            Binary::Mod => floor_divide(self, &a, &b)?.1,
            Binary::Pow => {
                let sign = if b.is_odd() { a.sign() } else { Sign::Plus };
                BigInt::from_biguint(sign, power(self, a.magnitude(), b.magnitude(), None)?)
            }
            Binary::Shl => a << count,
            Binary::Shr => a >> (count as u64).min(left_bits),
            Binary::And => a & b,
            Binary::Or => a | b,
            Binary::Xor | Binary::MatMul => a ^ b,
        };
        self.store_int(&result)
    }

    /// `pow(base, exponent, modulus)`, for an exponent that is not negative and a modulus that is not 0.
    pub(crate) fn big_modular_power(&mut self, base: Value, exponent: Value, modulus: Value) -> Res<Value> {
        let bits = self.magnitude_bits(base) + self.magnitude_bits(exponent) + 3 * self.magnitude_bits(modulus);
        let room = Workspace::claim(self, bits)?;
        let (base, exponent, modulus) =
            (self.load(base, &room)?, self.load(exponent, &room)?, self.load(modulus, &room)?);
        let residue = divide(self, base.magnitude(), modulus.magnitude())?.1;
        let size = power(self, &residue, exponent.magnitude(), Some(modulus.magnitude()))?;
        let signed = BigInt::from_biguint(if exponent.is_odd() { base.sign() } else { Sign::Plus }, size);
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
        let digits = &digits[digits.iter().take_while(|&&digit| digit == 0).count()..];
        self.allow_big(digits.len().saturating_sub(1) as u64 * u64::from(base.ilog2()))?;
        let _room = Workspace::claim(self, digits.len() as u64 * 8)?;
        let number = BigInt::from_radix_be(if negative { Sign::Minus } else { Sign::Plus }, digits, base);
        self.store_int(&number.unwrap_or_default())
    }

    /// Appends the lower-case digits of a big integer's magnitude, in base 10 or a power of two up to 32.
    pub(crate) fn push_big_digits(&mut self, out: &mut Scratch<u8>, int: Value, base: u32) -> Res<()> {
        let bits = self.magnitude_bits(int) as usize;
        if base.is_power_of_two() {
            let width = base.ilog2().clamp(1, 5) as usize;
            self.charge_copies(bits / width)?;
            for place in (0..bits.div_ceil(width)).rev() {
                let digit = self.as_big(int).map_or(0, |big| big.window(place * width)) as u32 & (base - 1);
                out.push(self, char::from_digit(digit, 32).unwrap_or('0') as u8)?;
            }
            return Ok(());
        }
        if bits <= 4 * MAX_TEXT_DIGITS {
            charge_products(self, bits / 32 + 64, bits / 32)?;
            let room = Workspace::claim(self, 2 * bits as u64)?;
            let digits = self.load(int, &room)?.magnitude().to_str_radix(10);
            if digits.len() <= MAX_TEXT_DIGITS {
                return out.push_str(self, &digits);
            }
        }
        Err(fail!(self, VALUE_ERROR, "Exceeds the limit ({} digits) for integer string conversion", MAX_TEXT_DIGITS))
    }
}
