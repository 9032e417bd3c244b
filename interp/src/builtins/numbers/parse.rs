//! Numbers from text, by the rules of `int()` and `float()`.

use super::decimal::{Natural, exact_power_of_ten};
use crate::{Res, Scratch, Value, Vm};

/// The zero of each run of ten decimal digits outside ASCII, in Unicode 14.
const ZEROS: &str = "\
    \u{660}\u{6F0}\u{7C0}\u{966}\u{9E6}\u{A66}\u{AE6}\u{B66}\u{BE6}\u{C66}\u{CE6}\u{D66}\
    \u{DE6}\u{E50}\u{ED0}\u{F20}\u{1040}\u{1090}\u{17E0}\u{1810}\u{1946}\u{19D0}\u{1A80}\u{1A90}\
    \u{1B50}\u{1BB0}\u{1C40}\u{1C50}\u{A620}\u{A8D0}\u{A900}\u{A9D0}\u{A9F0}\u{AA50}\u{ABF0}\u{FF10}\
    \u{104A0}\u{10D30}\u{11066}\u{110F0}\u{11136}\u{111D0}\u{112F0}\u{11450}\u{114D0}\u{11650}\u{116C0}\u{11730}\
    \u{118E0}\u{11950}\u{11C50}\u{11D50}\u{11DA0}\u{16A60}\u{16AC0}\u{16B50}\u{1D7CE}\u{1D7D8}\u{1D7E2}\u{1D7EC}\
    \u{1D7F6}\u{1E140}\u{1E2F0}\u{1E950}\u{1FBF0}";
/// No later digit can change how a float rounds, except by not being 0.
const DECISIVE_DIGITS: usize = 770;
/// So many digits fit in 64 bits.
const NARROW_DIGITS: usize = 19;

/// Calls `parse` with the text of a str, bytes or bytearray as ASCII. Gives None if it is not a number.
fn with_ascii(vm: &mut Vm, source: Value, parse: &dyn Fn(&mut Vm, &[u8]) -> Res<Option<Value>>) -> Res<Value> {
    let (source, mut ascii) = (vm.plain(source), Scratch::new(vm));
    if let Some(len) = vm.as_bytes(source).map(<[u8]>::len) {
        vm.charge_bytes(len)?;
        ascii.reserve(vm, len)?;
        ascii.extend_reserved(vm.as_bytes(source).unwrap_or_default());
    } else {
        let text = vm.text(source)?;
        if text.is_plain_ascii() {
            return Ok(parse(vm, text.as_bytes())?.unwrap_or(Value::NONE));
        }
        for character in text.chars() {
            vm.charge(4)?;
            ascii.push(vm, to_ascii(character))?;
        }
    }
    Ok(parse(vm, &ascii)?.unwrap_or(Value::NONE))
}

fn to_ascii(character: char) -> u8 {
    match character {
        '\0'..='\x7F' => character as u8,
        '\u{85}' | '\u{A0}' | '\u{1680}' | '\u{2000}'..='\u{200A}' | '\u{2028}' | '\u{2029}' => b' ',
        '\u{202F}' | '\u{205F}' | '\u{3000}' => b' ',
        _ => {
            let digit =
                ZEROS.chars().map(|zero| (character as u32).wrapping_sub(zero as u32)).find(|&digit| digit < 10);
            digit.map_or(b'?', |digit| b'0' + digit as u8)
        }
    }
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

fn trim(mut text: &[u8]) -> &[u8] {
    while let [b' ' | 9..=13, rest @ ..] | [rest @ .., b' ' | 9..=13] = text {
        text = rest;
    }
    text
}

/// Splits off the leading digits, which may have single underscores between them.
fn split_digits(text: &[u8], base: u32) -> (&[u8], &[u8]) {
    let is_digit = |position| text.get(position).is_some_and(|&byte: &u8| char::from(byte).is_digit(base));
    let mut end = 0;
    while is_digit(end) {
        end += if text.get(end + 1) == Some(&b'_') && is_digit(end + 2) { 2 } else { 1 };
    }
    text.split_at_checked(end).unwrap_or_default()
}

fn digit_values(digits: &[u8]) -> impl Iterator<Item = u32> {
    digits.iter().filter_map(|&byte| char::from(byte).to_digit(36))
}

/// `int(text, base)`, for a base of 0 or from 2 to 36.
pub fn parse_int(vm: &mut Vm, text: &[u8], mut base: u32) -> Res<Option<Value>> {
    vm.charge_copies(text.len())?;
    let (negative, mut text) = split_sign(trim(text));
    if let [b'0', letter, rest @ ..] = text {
        let named = match letter | 0x20 {
            b'x' => 16,
            b'o' => 8,
            b'b' => 2,
            _ => 0,
        };
        if named != 0 && (base == 0 || base == named) {
            (base, text) = (named, rest.strip_prefix(b"_").unwrap_or(rest));
        } else if base == 0 && digit_values(text).any(|digit| digit != 0) {
            return Ok(None);
        }
    }
    let base = if base == 0 { 10 } else { base.clamp(2, 36) };
    let (digits @ [_, ..], []) = split_digits(text, base) else { return Ok(None) };
    let sign = if negative { -1 } else { 1 };
    // Nine digits of base 36 fit inline.
    if digits.len() <= 9 {
        let magnitude = digit_values(digits).fold(0, |sum, digit| sum * i64::from(base) + i64::from(digit));
        return Ok(Some(Value::small(sign * magnitude)));
    }
    let step = |sum: i128, digit| sum.checked_mul(base.into())?.checked_add((sign * i64::from(digit)).into());
    match digit_values(digits).try_fold(0, step) {
        Some(number) => vm.new_wide(number).map(Some),
        None => {
            vm.allow_big(0)?;
            let mut values = Scratch::new(vm);
            digit_values(digits).try_for_each(|digit| values.push(vm, digit as u8))?;
            vm.big_from_digits(negative, &values, base).map(Some)
        }
    }
}

/// `float(text)`
pub fn parse_float(vm: &mut Vm, text: &[u8]) -> Res<Option<f64>> {
    vm.charge_copies(text.len())?;
    let (negative, text) = split_sign(trim(text));
    let magnitude = if text.eq_ignore_ascii_case(b"inf") || text.eq_ignore_ascii_case(b"infinity") {
        f64::INFINITY
    } else if text.eq_ignore_ascii_case(b"nan") {
        f64::NAN
    } else {
        let Some((whole, fraction, tens)) = split_decimal(text) else { return Ok(None) };
        decimal_value(vm, whole, fraction, tens)?
    };
    Ok(Some(if negative { -magnitude } else { magnitude }))
}

/// The digits before and after the point, and the exponent.
fn split_decimal(text: &[u8]) -> Option<(&[u8], &[u8], i64)> {
    let (whole, rest) = split_digits(text, 10);
    let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), |rest| split_digits(rest, 10));
    let tens = match rest {
        _ if whole.is_empty() && fraction.is_empty() => return None,
        [] => 0,
        [b'e' | b'E', rest @ ..] => {
            let (negative, rest) = split_sign(rest);
            let (digits @ [_, ..], []) = split_digits(rest, 10) else { return None };
            let tens = digit_values(digits).fold(0, |sum, digit| (sum * 10 + i64::from(digit)).min(1 << 40));
            if negative { -tens } else { tens }
        }
        _ => return None,
    };
    Some((whole, fraction, tens))
}

fn decimal_value(vm: &mut Vm, whole: &[u8], fraction: &[u8], mut tens: i64) -> Res<f64> {
    tens -= digit_values(fraction).count() as i64;
    let mut digits = digit_values(whole).chain(digit_values(fraction)).skip_while(|&digit| digit == 0);
    let leading = digits.by_ref().take(NARROW_DIGITS).fold(0, |sum, digit| sum * 10 + u64::from(digit));
    if let Some(power) = exact_power_of_ten(tens.unsigned_abs()).filter(|_| leading >> f64::MANTISSA_DIGITS == 0) {
        return Ok(if tens < 0 { leading as f64 / power } else { leading as f64 * power });
    }
    let mut natural = Natural::new(vm, leading)?;
    for (position, digit) in digits.enumerate() {
        if position < DECISIVE_DIGITS {
            natural.multiply_add(vm, 10, digit)?;
        } else {
            natural.inexact |= digit != 0;
            tens += 1;
        }
    }
    natural.to_float(vm, tens)
}

pub fn int(vm: &mut Vm, source: Value, base: Value) -> Res<Value> {
    let base = vm.clamped_int(base)?;
    if !matches!(base, 0 | 2..=36) {
        return Err(fail!(vm, VALUE_ERROR, "int() base must be >= 2 and <= 36, or 0"));
    }
    with_ascii(vm, source, &|vm, text| parse_int(vm, text, base as u32))
}

pub fn float(vm: &mut Vm, source: Value) -> Res<Value> {
    with_ascii(vm, source, &|vm, text| Ok(parse_float(vm, text)?.map(Value::float)))
}
