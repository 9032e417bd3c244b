//! Integers: inline up to 48 bits, in the heap up to 128. A value that fits inline is never in the heap.

use crate::error::Part;
use crate::{Kind, Res, Stop, Value, Vm};

/// Low half first. An `i128` itself would need more alignment than an entry has.
#[repr(C)]
pub struct Wide([u64; 2]);

impl Wide {
    #[inline(always)]
    pub(crate) fn new(number: i128) -> Wide {
        Wide([number as u64, (number >> 64) as u64])
    }

    #[inline(always)]
    pub(crate) fn value(&self) -> i128 {
        i128::from(self.0[1]) << 64 | i128::from(self.0[0])
    }
}

/// Quotient and remainder. All 128-bit division goes through here, because LLVM's own is wrong on Xtensa.
pub fn divide_wide(dividend: u128, divisor: u128) -> (u128, u128) {
    if let (Ok(dividend), Ok(divisor)) = (u64::try_from(dividend), u64::try_from(divisor)) {
        return (dividend.checked_div(divisor).unwrap_or(0).into(), dividend.checked_rem(divisor).unwrap_or(0).into());
    }
    if cfg!(target_pointer_width = "64") {
        return (dividend.checked_div(divisor).unwrap_or(0), dividend.checked_rem(divisor).unwrap_or(0));
    }
    let (mut quotient, mut remainder) = (dividend, 0u128);
    for _ in 0..u128::BITS {
        let carry = remainder >> 127 != 0;
        (remainder, quotient) = (remainder << 1 | quotient >> 127, quotient << 1);
        if carry || remainder >= divisor {
            (remainder, quotient) = (remainder.wrapping_sub(divisor), quotient | 1);
        }
    }
    (quotient, remainder)
}

/// The number in decimal, written at the end of `digits`.
pub fn decimal(number: i128, digits: &mut [u8; 40]) -> &str {
    let (mut rest, mut start) = (number.unsigned_abs(), digits.len());
    let mut push = |byte| {
        start -= 1;
        digits[start] = byte;
    };
    while rest > usize::MAX as u128 {
        let (quotient, digit) = divide_wide(rest, 10);
        push(b'0' + digit as u8);
        rest = quotient;
    }
    let mut rest = rest as usize;
    while rest >= 10 {
        push(b'0' + (rest % 10) as u8);
        rest /= 10;
    }
    push(b'0' + rest as u8);
    if number < 0 {
        push(b'-');
    }
    // SAFETY: only ASCII was written from `start` on.
    unsafe { crate::checked::assume_utf8(&digits[start..]) }
}

impl Vm {
    #[inline]
    pub fn new_int(&mut self, number: i64) -> Res<Value> {
        Value::try_small(number).map_or_else(|| self.new_wide(number.into()), Ok)
    }

    pub fn new_wide(&mut self, number: i128) -> Res<Value> {
        if let Some(small) = i64::try_from(number).ok().and_then(Value::try_small) {
            return Ok(small);
        }
        self.reserve_object()?;
        Ok(self.place(Kind::Wide, 0, 0, Wide::new(number)))
    }

    /// The value of an exact int or bool.
    #[inline]
    pub fn as_int(&self, value: Value) -> Option<i128> {
        if let Some(small) = value.as_small() {
            return Some(small.into());
        }
        let wide = self.heap.get::<Wide>(value).map(|wide| wide.body.value());
        wide.or(value.as_bool().map(i128::from))
    }

    /// An argument that must be an integer. An object with `__index__` gives [`Stop::Fallback`].
    pub fn int(&mut self, value: Value) -> Res<i128> {
        match self.as_int(value).or_else(|| self.as_int(self.plain(value))) {
            Some(number) => Ok(number),
            None if self.plain(value).is_big() => {
                Err(fail!(self, OVERFLOW_ERROR, "Python int too large to convert to C ssize_t"))
            }
            None if self.defines(value, crate::sym::__INDEX__) => Err(Stop::Fallback),
            None => {
                Err(fail!(self, TYPE_ERROR, "'{}' object cannot be interpreted as an integer", Part::TypeOf(value)))
            }
        }
    }

    /// Like [`Vm::int`], clamped to 64 bits: for positions and counts.
    #[inline]
    pub fn clamped_int(&mut self, value: Value) -> Res<i64> {
        match value.as_small() {
            Some(small) => Ok(small),
            None if let Some(big) = self.as_big(self.plain(value)) => {
                Ok(if big.negative { -i64::MAX } else { i64::MAX })
            }
            None => Ok(self.int(value)?.clamp((-i64::MAX).into(), i64::MAX.into()) as i64),
        }
    }
}

/// The str of a number of up to six digits.
#[inline]
pub fn short_decimal(mut number: u32) -> Value {
    let (mut bytes, mut len) = (0, 0);
    loop {
        (bytes, len, number) = (bytes << 8 | u64::from(b'0' + (number % 10) as u8), len + 1, number / 10);
        if number == 0 {
            return Value::padded_short_str(bytes, len);
        }
    }
}
