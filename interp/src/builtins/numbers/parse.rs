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
const DECISIVE_DIGITS: usize = 780;
const STEPS_PER_CHARGE: usize = 16;
/// So many digits fit in 64 bits.
const NARROW_DIGITS: usize = 19;

type Parser<'a> = &'a dyn Fn(&mut Vm, &[u8]) -> Res<Option<Value>>;

/// Calls `parse` with the text of a str, bytes or bytearray as ASCII. Gives None if it is not a number.
fn with_ascii(vm: &mut Vm, source: Value, parse: Parser<'_>) -> Res<Value> {
    let (source, mut ascii) = (vm.plain(source), Scratch::new(vm));
    if let Some(len) = vm.as_bytes(source).map(<[u8]>::len) {
        vm.charge_bytes(len)?;
        ascii.reserve(vm, len)?;
        vm.in_pieces::<u8>(len, |vm, piece| {
            ascii.extend_reserved(vm.raw_bytes(source).get(piece).unwrap_or_default())
        })?;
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

/// Pays for a pass over text as it goes, so that a guard can stop a long one.
fn pay_for_step(vm: &mut Vm, steps: usize) -> Res<()> {
    if steps % STEPS_PER_CHARGE == STEPS_PER_CHARGE - 1 { vm.charge_copies(STEPS_PER_CHARGE) } else { Ok(()) }
}

fn trim<'a>(vm: &mut Vm, mut text: &'a [u8]) -> Res<&'a [u8]> {
    while let [b' ' | 9..=13, rest @ ..] | [rest @ .., b' ' | 9..=13] = text {
        pay_for_step(vm, text.len())?;
        text = rest;
    }
    Ok(text)
}

/// Takes the leading digits, which may have single underscores between them, and gives their count.
fn take_digits(vm: &mut Vm, text: &mut &[u8], base: u32, mut each: impl FnMut(&mut Vm, u32) -> Res<()>) -> Res<usize> {
    let mut count = 0;
    loop {
        let rest = text.strip_prefix(b"_").filter(|_| count > 0).unwrap_or(text);
        let Some(digit) = rest.first().and_then(|&byte| char::from(byte).to_digit(base)) else { return Ok(count) };
        pay_for_step(vm, count)?;
        each(vm, digit)?;
        (*text, count) = (&rest[1..], count + 1);
    }
}

/// `int(text, base)`, for a base of 0 or from 2 to 36.
pub fn parse_int(vm: &mut Vm, text: &[u8], mut base: u32) -> Res<Option<Value>> {
    let (negative, mut digits) = split_sign(trim(vm, text)?);
    if let [b'0', letter, rest @ ..] = digits {
        let named = match letter | 0x20 {
            b'x' => 16,
            b'o' => 8,
            b'b' => 2,
            _ => 0,
        };
        if named != 0 && (base == 0 || base == named) {
            (base, digits) = (named, rest.strip_prefix(b"_").unwrap_or(rest));
        }
    }
    let must_be_zero = base == 0 && digits.starts_with(b"0");
    let base = if base == 0 { 10 } else { base.clamp(2, 36) };
    let (mut rest, mut magnitude) = (digits, Some(0u128));
    let count = take_digits(vm, &mut rest, base, |_, digit| {
        magnitude = magnitude.and_then(|sum| sum.checked_mul(base.into())?.checked_add(digit.into()));
        Ok(())
    })?;
    if count == 0 || !rest.is_empty() || must_be_zero && magnitude != Some(0) {
        return Ok(None);
    }
    let signed = |size| if negative { 0i128.checked_sub_unsigned(size) } else { i128::try_from(size).ok() };
    if let Some(number) = magnitude.and_then(signed) {
        return vm.new_wide(number).map(Some);
    }
    vm.allow_big(0)?;
    let mut values = Scratch::new(vm);
    take_digits(vm, &mut digits, base, |vm, digit| values.push(vm, digit as u8))?;
    vm.big_from_digits(negative, &values, base).map(Some)
}

/// A decimal as its digits come in: `leading`, or `long` once there are many, times `10**tens`.
#[derive(Default)]
struct Decimal {
    leading: u64,
    long: Option<Natural>,
    significant: usize,
    tens: i64,
}

impl Decimal {
    fn push(&mut self, vm: &mut Vm, digit: u32) -> Res<()> {
        if self.significant == NARROW_DIGITS {
            self.long = Some(Natural::new(vm, self.leading)?);
        }
        match &mut self.long {
            None => self.leading = self.leading * 10 + u64::from(digit),
            Some(long) if self.significant < DECISIVE_DIGITS => long.multiply_add(vm, 10, digit)?,
            Some(long) => {
                long.inexact |= digit != 0;
                self.tens += 1;
            }
        }
        self.significant += usize::from(self.leading != 0);
        Ok(())
    }

    fn into_float(self, vm: &mut Vm) -> Res<f64> {
        let Decimal { leading, long, tens, .. } = self;
        if let Some(power) = exact_power_of_ten(tens.unsigned_abs()).filter(|_| leading >> f64::MANTISSA_DIGITS == 0) {
            return Ok(if tens < 0 { leading as f64 / power } else { leading as f64 * power });
        }
        long.map_or_else(|| Natural::new(vm, leading), Ok)?.to_float(vm, tens)
    }
}

/// `float(text)`
pub fn parse_float(vm: &mut Vm, text: &[u8]) -> Res<Option<f64>> {
    let (negative, text) = split_sign(trim(vm, text)?);
    let magnitude = if text.eq_ignore_ascii_case(b"inf") || text.eq_ignore_ascii_case(b"infinity") {
        Some(f64::INFINITY)
    } else if text.eq_ignore_ascii_case(b"nan") {
        Some(f64::NAN)
    } else {
        parse_decimal(vm, text)?
    };
    Ok(magnitude.map(|magnitude| if negative { -magnitude } else { magnitude }))
}

fn parse_decimal(vm: &mut Vm, mut text: &[u8]) -> Res<Option<f64>> {
    let mut decimal = Decimal::default();
    let mut push = |vm: &mut Vm, digit| decimal.push(vm, digit);
    let (whole_digits, mut places) = (take_digits(vm, &mut text, 10, &mut push)?, 0);
    if let [b'.', rest @ ..] = text {
        text = rest;
        places = take_digits(vm, &mut text, 10, &mut push)?;
    }
    decimal.tens -= places as i64;
    if let [b'e' | b'E', rest @ ..] = text {
        let (negative, mut tens);
        ((negative, text), tens) = (split_sign(rest), 0);
        let count = take_digits(vm, &mut text, 10, |_, digit| {
            tens = (tens * 10 + i64::from(digit)).min(1 << 40);
            Ok(())
        })?;
        if count == 0 {
            return Ok(None);
        }
        decimal.tens += if negative { -tens } else { tens };
    }
    if whole_digits + places == 0 || !text.is_empty() { Ok(None) } else { decimal.into_float(vm).map(Some) }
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
