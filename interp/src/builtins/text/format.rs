//! `format` for strs and ints.

use super::spec::Spec;
use super::{Out, append, convert, written};
use crate::objects::string::Text;
use crate::{Kind, Res, Stop, Value, Vm, sym};

/// The argument of a `__format__` method.
pub fn spec_text(vm: &mut Vm, spec: Value) -> Res<Text> {
    match vm.as_text(vm.plain(spec)) {
        Some(text) => Ok(text),
        None => Err(vm.wrong_type("str", spec)),
    }
}

/// Falls back for an empty specification on a bool or a subclass, which means `str(value)`.
pub fn by_spec(
    vm: &mut Vm,
    value: Value,
    spec: Value,
    write: fn(&mut Vm, &mut Out, &Spec, Value) -> Res<()>,
) -> Res<Value> {
    let text = spec_text(vm, spec)?;
    if text.is_empty() && matches!(value.kind(), Kind::Instance | Kind::Bool) {
        return Err(Stop::Fallback);
    }
    let spec = Spec::parse(vm, &text, value)?;
    written(vm, |vm, out| write(vm, out, &spec, value))
}

pub fn format(vm: &mut Vm, value: Value, spec: Value) -> Res<Value> {
    if spec.kind() != Kind::Str {
        return Err(Stop::Fallback);
    }
    if spec == Value::EMPTY_STR {
        return convert::str(vm, value);
    }
    Err(convert::call_builtin_method(vm, sym::__FORMAT__, &[value, spec]))
}

pub fn format_str(vm: &mut Vm, value: Value, spec: Value) -> Res<Value> {
    by_spec(vm, value, spec, write_str)
}

pub fn format_int(vm: &mut Vm, value: Value, spec: Value) -> Res<Value> {
    by_spec(vm, value, spec, write_int)
}

pub fn write_str(vm: &mut Vm, out: &mut Out, spec: &Spec, value: Value) -> Res<()> {
    if spec.grouping != 0 && spec.code == '\0' {
        return Err(Spec { code: 's', ..*spec }.cannot_group(vm));
    }
    let refused = match spec {
        Spec { code, .. } if !matches!(code, '\0' | 's') => return Err(spec.unknown_code(vm, value)),
        Spec { sign: b' ', .. } => "Space",
        Spec { sign: 1.., .. } => "Sign",
        Spec { no_negative_zero: true, .. } => "Negative zero coercion (z)",
        Spec { alternate: true, .. } => "Alternate form (#)",
        Spec { align: b'=', .. } => "'=' alignment",
        _ => {
            let (text, start) = (vm.text(value)?, out.len());
            let end = spec.precision.map_or(Ok(text.len()), |chars| vm.byte_offset(value, &text, chars))?;
            append(vm, out, text.as_bytes().get(..end).unwrap_or_default())?;
            return spec.pad(vm, out, start, start, b'<');
        }
    };
    Err(fail!(vm, VALUE_ERROR, "{} not allowed in string format specifier", refused))
}

/// Falls back for the presentations of floats.
pub fn write_int(vm: &mut Vm, out: &mut Out, spec: &Spec, value: Value) -> Res<()> {
    let refusal = match spec {
        Spec { code: 'e'..='g' | 'E'..='G' | '%', .. } => return Err(Stop::Fallback),
        Spec { code, .. } if !matches!(code, '\0' | 'b'..='d' | 'n' | 'o' | 'x' | 'X') => {
            return Err(spec.unknown_code(vm, value));
        }
        Spec { precision: Some(_), .. } => "Precision not allowed in integer format specifier",
        Spec { no_negative_zero: true, .. } => "Negative zero coercion (z) not allowed in integer format specifier",
        Spec { code: 'c', sign: 1.., .. } => "Sign not allowed with integer format specifier 'c'",
        Spec { code: 'c', alternate: true, .. } => "Alternate form (#) not allowed with integer format specifier 'c'",
        _ => return write_int_unchecked(vm, out, spec, value),
    };
    Err(fail!(vm, VALUE_ERROR, refusal))
}

/// A precision is the least number of digits, as with `%`.
pub fn write_int_unchecked(vm: &mut Vm, out: &mut Out, spec: &Spec, value: Value) -> Res<()> {
    let plain = vm.plain(value);
    let stand_in = vm.as_big(plain).map(|big| if big.negative { i128::MIN } else { i128::MAX });
    let Some(number) = vm.as_int(plain).or(stand_in) else { return Err(vm.wrong_type("int", value)) };
    let start = out.len();
    if spec.code == 'c' {
        if !(0..=char::MAX as i128).contains(&number) {
            return Err(fail!(vm, OVERFLOW_ERROR, "%c arg not in range(0x110000)"));
        }
        let character = convert::character(vm, number as u32)?;
        out.push_char(vm, character)?;
        return spec.lay_out_number(vm, out, start, start..start);
    }
    spec.write_sign(vm, out, number < 0)?;
    let bits_per_digit = match spec.code {
        'b' => 1,
        'o' => 3,
        'x' | 'X' => 4,
        _ => 0,
    };
    if spec.alternate && bits_per_digit > 0 {
        out.extend(vm, &[b'0', spec.code as u8])?;
    }
    let first = out.len();
    if plain.is_big() {
        vm.push_big_digits(out, plain, if bits_per_digit == 0 { 10 } else { 1 << bits_per_digit })?;
    } else {
        write_magnitude(vm, out, number, bits_per_digit)?;
    }
    if spec.code == 'X' {
        let digits = &mut out[first..];
        vm.in_pieces::<u8>(digits.len(), |_, piece| digits[piece].make_ascii_uppercase())?;
    }
    super::insert(vm, out, first, b"0", spec.precision.unwrap_or(0).saturating_sub(out.len() - first))?;
    spec.lay_out_number(vm, out, start, first..out.len())
}

/// In decimal if `bits_per_digit` is 0.
fn write_magnitude(vm: &mut Vm, out: &mut Out, number: i128, bits_per_digit: u32) -> Res<()> {
    if bits_per_digit == 0 {
        let mut digits = [0; 40];
        let digits = crate::objects::int::decimal(number, &mut digits).as_bytes();
        return out.extend(vm, digits.strip_prefix(b"-").unwrap_or(digits));
    }
    let magnitude = number.unsigned_abs();
    let count = (u128::BITS - (magnitude | 1).leading_zeros()).div_ceil(bits_per_digit);
    (0..count).rev().try_for_each(|place| {
        out.push(vm, super::quote::hex_digit((magnitude >> (place * bits_per_digit)) as u32 % (1 << bits_per_digit)))
    })
}
