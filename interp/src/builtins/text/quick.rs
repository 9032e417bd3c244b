//! Short ways through the commonest cases of formatting. Each gives what the long way gives, for the same charge.

use crate::objects::int::decimal;
use crate::{Res, Value, Vm};

/// A shorter text is made for nothing.
const FREE_BYTES: usize = 16;

/// `format(number, spec)` for a natural number and a specification such as `d`, `5` or `02d`.
#[inline]
pub fn padded_int(vm: &mut Vm, number: Value, spec: Value) -> Option<Res<Value>> {
    let (number, spec) = (number.as_small().filter(|&number| number >= 0)?, vm.packed_text(spec)?);
    let letters = spec.bytes.to_le_bytes();
    let (fill, width) = match letters.get(..spec.len)?.strip_suffix(b"d").unwrap_or(&letters[..spec.len]) {
        [] => (b' ', 0),
        [width @ b'1'..=b'9'] => (b' ', width - b'0'),
        [b'0', width @ b'1'..=b'9'] => (b'0', width - b'0'),
        _ => return None,
    };
    let mut room = [fill; 40];
    let len = decimal(number.into(), &mut room).len().max(width.into());
    let text = core::str::from_utf8(&room[room.len() - len..]).ok().filter(|_| len < FREE_BYTES)?;
    Some(vm.new_str(text))
}

/// The fewest digits that read back as this positive, finite float, and how many of them are after the point.
#[cfg(not(in_place))]
pub fn shortest_digits(number: f64) -> (u64, i32) {
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format_finite(number);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = whole.bytes().chain(fraction.bytes()).fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0'));
    (digits, fraction.len() as i32 - exponent.parse().unwrap_or(0))
}
