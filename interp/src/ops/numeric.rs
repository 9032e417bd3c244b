//! Arithmetic on ints and floats, as CPython rounds it.

use core::cmp::Ordering;

use super::arithmetic::Binary;
use crate::feature::Feature;
use crate::objects::int::divide_wide;
use crate::{Res, Value, Vm};

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Int(i128),
    Float(f64),
}

impl Number {
    pub fn to_float(self) -> f64 {
        match self {
            Number::Int(int) => i64::try_from(int).map_or_else(|_| int as f64, |narrow| narrow as f64),
            Number::Float(float) => float,
        }
    }

    /// Exact, even between an int and a float. None if either is a NaN.
    pub fn compare(self, other: Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Int(left), Number::Int(right)) => Some(left.cmp(&right)),
            _ if !Feature::Floats.is_linked() => None,
            (Number::Float(left), Number::Float(right)) => left.partial_cmp(&right),
            (Number::Float(_), Number::Int(_)) => other.compare(self).map(Ordering::reverse),
            (Number::Int(int), Number::Float(float)) => match self.to_float().partial_cmp(&float)? {
                Ordering::Equal if float >= i128::MAX as f64 => Some(Ordering::Less),
                Ordering::Equal => Some(int.cmp(&(float as i128))),
                unequal => Some(unequal),
            },
        }
    }
}

/// `divmod` for a divisor that is not 0. None if the quotient doesn't fit.
pub fn floor_divmod(dividend: i128, divisor: i128) -> (Option<i128>, i128) {
    let (quotient, left) = divide_wide(dividend.unsigned_abs(), divisor.unsigned_abs());
    let (quotient, left) = match (dividend < 0) == (divisor < 0) {
        true => (i128::try_from(quotient).ok(), left),
        false if left == 0 => (0i128.checked_sub_unsigned(quotient), 0),
        false => (0i128.checked_sub_unsigned(quotient + 1), divisor.unsigned_abs() - left),
    };
    (quotient, if divisor < 0 { (left as i128).wrapping_neg() } else { left as i128 })
}

/// `divmod` on inline ints, for a divisor that is not 0.
#[inline(always)]
pub fn narrow_divmod(dividend: i64, divisor: i64) -> (i64, i64) {
    let (quotient, left) = (dividend.checked_div(divisor).unwrap_or(0), dividend.checked_rem(divisor).unwrap_or(0));
    if left != 0 && (left ^ divisor) < 0 { (quotient - 1, left + divisor) } else { (quotient, left) }
}

/// C's `fmod`. libm's divides 128-bit integers, which takes much flash, and which LLVM gets wrong on Xtensa. The way
/// round is exact too.
#[inline(always)]
pub fn fmod(dividend: f64, divisor: f64) -> f64 {
    if !cfg!(in_place) {
        return libm::fmod(dividend, divisor);
    }
    let nearest = libm::remainder(dividend.abs(), divisor.abs());
    (if nearest < 0.0 { nearest + divisor.abs() } else { nearest }).copysign(dividend)
}

/// `divmod` on floats, for a divisor that is not 0.
pub fn float_divmod(dividend: f64, divisor: f64) -> (f64, f64) {
    let mut left = fmod(dividend, divisor);
    let mut quotient = (dividend - left) / divisor;
    if left == 0.0 {
        left = 0f64.copysign(divisor);
    } else if (divisor < 0.0) != (left < 0.0) {
        (quotient, left) = (quotient - 1.0, left + divisor);
    }
    if quotient == 0.0 {
        return (0f64.copysign(dividend / divisor), left);
    }
    let floor = libm::floor(quotient);
    (if quotient - floor > 0.5 { floor + 1.0 } else { floor }, left)
}

/// The float nearest to the quotient, for a divisor that is not 0.
fn true_divide(dividend: i128, divisor: i128) -> f64 {
    let (numerator, denominator) = (dividend.unsigned_abs(), divisor.unsigned_abs());
    if (numerator | denominator) >> f64::MANTISSA_DIGITS == 0 || numerator == 0 {
        return Number::Int(dividend).to_float() / Number::Int(divisor).to_float();
    }
    // Long division to 56 bits or more; a last bit for what is left over makes the conversion round rightly.
    let ((mut quotient, mut left), mut scale) = (divide_wide(numerator, denominator), 1.0);
    while quotient >> 56 == 0 {
        let fits = left >= denominator - left;
        (quotient, left) =
            (quotient << 1 | u128::from(fits), if fits { left - (denominator - left) } else { left << 1 });
        scale /= 2.0;
    }
    let magnitude = (quotient | u128::from(left != 0)) as f64 * scale;
    if (dividend < 0) == (divisor < 0) { magnitude } else { -magnitude }
}

/// `left.checked_mul(right)`, in a third of the code on a 32-bit target.
#[inline]
fn checked_product(left: i128, right: i128) -> Option<i128> {
    #[inline(never)]
    fn widening(left: u64, right: u64) -> u128 {
        u128::from(left) * u128::from(right)
    }
    if cfg!(target_pointer_width = "64") {
        return left.checked_mul(right);
    }
    let (a, b) = (left.unsigned_abs(), right.unsigned_abs());
    let (narrow, other) = u64::try_from(a).map(|a| (a, b)).or(u64::try_from(b).map(|b| (b, a))).ok()?;
    let high = u64::try_from(widening(narrow, (other >> 64) as u64)).ok()?;
    let magnitude = widening(narrow, other as u64).checked_add(u128::from(high) << 64)?;
    if (left < 0) == (right < 0) { magnitude.try_into().ok() } else { 0i128.checked_sub_unsigned(magnitude) }
}

pub fn checked_power(mut base: i128, mut exponent: i128) -> Option<i128> {
    let mut power = 1i128;
    loop {
        if exponent & 1 != 0 {
            power = checked_product(power, base)?;
        }
        exponent >>= 1;
        if exponent == 0 {
            return Some(power);
        }
        base = checked_product(base, base)?;
    }
}

/// `base ** exponent`. Squares and square roots are common, and these forms of them are rounded correctly.
pub fn float_power(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 {
        base * base
    } else if exponent == 0.5 && base > 0.0 {
        libm::sqrt(base)
    } else {
        crate::builtins::numbers::powers::pow(base, exponent)
    }
}

impl Vm {
    /// The value of an exact int, bool or float.
    #[inline]
    pub fn as_number(&self, value: Value) -> Option<Number> {
        value.as_float().map(Number::Float).or_else(|| self.as_int(value).map(Number::Int))
    }

    pub(super) fn int_binary(&mut self, op: Binary, left: i128, right: i128) -> Res<Value> {
        let result = match op {
            Binary::Add => left.checked_add(right),
            Binary::Sub => left.checked_sub(right),
            Binary::Mul if Binary::Mul.is_linked() => checked_product(left, right),
            Binary::Div if Binary::Div.is_linked() && right == 0 => {
                return Err(fail!(self, ZERO_DIVISION_ERROR, "division by zero"));
            }
            Binary::Div if Binary::Div.is_linked() => return Ok(Value::float(true_divide(left, right))),
            Binary::FloorDiv if Binary::FloorDiv.is_linked() && right == 0 => {
                return Err(fail!(self, ZERO_DIVISION_ERROR, "integer division or modulo by zero"));
            }
            Binary::Mod if Binary::Mod.is_linked() && right == 0 => {
                return Err(fail!(self, ZERO_DIVISION_ERROR, "integer modulo by zero"));
            }
            Binary::FloorDiv if Binary::FloorDiv.is_linked() => floor_divmod(left, right).0,
            Binary::Mod if Binary::Mod.is_linked() => Some(floor_divmod(left, right).1),
            Binary::Pow if Binary::Pow.is_linked() && right < 0 => {
                return self.float_binary(op, Number::Int(left).to_float(), Number::Int(right).to_float());
            }
            Binary::Pow if Binary::Pow.is_linked() => checked_power(left, right),
            Binary::Shl | Binary::Shr if (Binary::Shl.is_linked() || Binary::Shr.is_linked()) && right < 0 => {
                return Err(fail!(self, VALUE_ERROR, "negative shift count"));
            }
            Binary::Shl if left == 0 => Some(0),
            Binary::Shl if Binary::Shl.is_linked() => {
                (right < 128).then(|| left << right).filter(|shifted| shifted >> right == left)
            }
            Binary::Shr if Binary::Shr.is_linked() => Some(left >> right.min(127)),
            Binary::And => Some(left & right),
            Binary::Or => Some(left | right),
            Binary::Xor => Some(left ^ right),
            _ => return Ok(Value::NOT_IMPLEMENTED),
        };
        match result {
            Some(number) => self.new_wide(number),
            None => {
                self.allow_big(0)?;
                let (left, right) = (self.new_wide(left)?, self.new_wide(right)?);
                self.big_binary(op, left, right)
            }
        }
    }

    pub(super) fn float_binary(&mut self, op: Binary, left: f64, right: f64) -> Res<Value> {
        self.require(Feature::Floats)?;
        Ok(Value::float(match op {
            Binary::Add => left + right,
            Binary::Sub => left - right,
            Binary::Mul => left * right,
            Binary::Div if Binary::Div.is_linked() && right == 0.0 => {
                return Err(fail!(self, ZERO_DIVISION_ERROR, "float division by zero"));
            }
            Binary::FloorDiv if Binary::FloorDiv.is_linked() && right == 0.0 => {
                return Err(fail!(self, ZERO_DIVISION_ERROR, "float floor division by zero"));
            }
            Binary::Mod if Binary::Mod.is_linked() && right == 0.0 => {
                return Err(fail!(self, ZERO_DIVISION_ERROR, "float modulo"));
            }
            Binary::Div => left / right,
            Binary::FloorDiv if Binary::FloorDiv.is_linked() => float_divmod(left, right).0,
            Binary::Mod if Binary::Mod.is_linked() => float_divmod(left, right).1,
            Binary::Pow if Binary::Pow.is_linked() => self.checked_float_power(left, right)?,
            _ => return Ok(Value::NOT_IMPLEMENTED),
        }))
    }

    fn checked_float_power(&mut self, base: f64, exponent: f64) -> Res<f64> {
        let power = float_power(base, exponent);
        if power.is_finite() || !base.is_finite() || !exponent.is_finite() {
            Ok(power)
        } else if base == 0.0 {
            Err(fail!(self, ZERO_DIVISION_ERROR, "0.0 cannot be raised to a negative power"))
        } else if power.is_nan() {
            Err(fail!(self, VALUE_ERROR, "a negative number to a fractional power is complex, which is not supported"))
        } else {
            const ERANGE: Value = Value::small(34);
            let message = self.new_str("Numerical result out of range")?;
            Err(self.raise_with(crate::ty::OVERFLOW_ERROR, &[ERANGE, message]))
        }
    }
}
