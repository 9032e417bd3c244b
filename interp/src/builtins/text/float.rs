//! Floats as text.

use super::digits::{self, Wanted};
use super::spec::{MAX_COUNT, Spec};
use super::{Out, insert, written};
use crate::{Res, Value, Vm};

/// `repr` turns to an exponent when more digits than this stand before the point.
const REPR_DIGITS: usize = 16;

fn number(vm: &mut Vm, value: Value) -> Res<f64> {
    vm.plain(value).as_float().ok_or_else(|| vm.wrong_type("float", value))
}

pub fn repr(vm: &mut Vm, value: Value) -> Res<Value> {
    let number = number(vm, value)?;
    written(vm, |vm, out| write_repr(vm, out, number))
}

pub fn format(vm: &mut Vm, value: Value, spec: Value) -> Res<Value> {
    super::format::by_spec(vm, value, spec, write_float)
}

pub fn write_repr(vm: &mut Vm, out: &mut Out, number: f64) -> Res<()> {
    if number.is_sign_negative() && !number.is_nan() {
        out.push(vm, b'-')?;
    }
    write_magnitude(vm, out, &Spec::default(), number.abs()).map(drop)
}

pub fn write_float(vm: &mut Vm, out: &mut Out, spec: &Spec, value: Value) -> Res<()> {
    if !matches!(spec.code, '\0' | 'e'..='g' | 'E'..='G' | 'n' | '%') {
        return Err(spec.unknown_code(vm, value));
    }
    if spec.precision >= Some(MAX_COUNT) {
        return Err(fail!(vm, VALUE_ERROR, "precision too big"));
    }
    let (number, start) = (number(vm, value)? * if spec.code == '%' { 100.0 } else { 1.0 }, out.len());
    let is_zero = write_magnitude(vm, out, spec, number.abs())?;
    if spec.code.is_ascii_uppercase() {
        let written = &mut out[start..];
        vm.in_pieces::<u8>(written.len(), |_, piece| written[piece].make_ascii_uppercase())?;
    }
    if spec.code == '%' {
        out.push(vm, b'%')?;
    }
    let (whole, end) = (out[start..].iter().take_while(|byte| byte.is_ascii_digit()).count(), out.len());
    spec.write_sign(vm, out, number.is_sign_negative() && !number.is_nan() && !(is_zero && spec.no_negative_zero))?;
    let first = start + out.len() - end;
    if let Some(sign) = out.get(end).copied() {
        out.pop();
        insert(vm, out, start, &[sign], 1)?;
    }
    spec.lay_out_number(vm, out, start, first..first + whole)
}

/// Says whether it wrote zero.
fn write_magnitude(vm: &mut Vm, out: &mut Out, spec: &Spec, number: f64) -> Res<bool> {
    if !number.is_finite() {
        return out.push_str(vm, if number.is_nan() { "nan" } else { "inf" }).map(|()| false);
    }
    let (start, code, precision) = (out.len(), spec.code.to_ascii_lowercase(), spec.precision.unwrap_or(6));
    let wanted = match code {
        '\0' if spec.precision.is_none() => Wanted::Shortest,
        'f' | '%' => Wanted::AfterPoint(precision),
        'e' => Wanted::Significant(precision + 1),
        _ => Wanted::Significant(precision.max(1)),
    };
    let point = i64::from(digits::write(vm, out, number, wanted)?);
    let count = (out.len() - start) as i64;
    let has_exponent = match wanted {
        Wanted::Shortest => point < -3 || point > REPR_DIGITS as i64,
        Wanted::AfterPoint(_) => false,
        Wanted::Significant(most) => code == 'e' || point < -3 || point + i64::from(code == '\0') > most as i64,
    };
    let whole = if has_exponent { 1 } else { point };
    let decimals = match wanted {
        Wanted::AfterPoint(decimals) => decimals as i64,
        Wanted::Significant(most) if code == 'e' || spec.alternate => most as i64 - whole,
        _ => count - whole,
    };
    let decimals = decimals.max(i64::from(code == '\0' && !has_exponent));
    insert(vm, out, out.len(), b"0", (whole + decimals - count).max(0) as usize)?;
    insert(vm, out, start, b"0", (1 - whole).max(0) as usize)?;
    insert(vm, out, start + whole.max(1) as usize, b".", usize::from(decimals > 0 || spec.alternate))?;
    if has_exponent {
        out.push_str(vm, if point < 1 { "e-0" } else { "e+0" })?;
        if (point - 1).abs() >= 10 {
            out.pop();
        }
        out.push_int(vm, (point - 1).abs().into())?;
    }
    Ok(count == 0)
}
