//! The natives of `float`.

use super::{decimal, is_int, parse, receiver};
use crate::feature::is_dynamic;
use crate::{Kind, Res, Stop, Value, Vm, ty};

impl Vm {
    /// `int(float)`
    #[inline]
    pub fn truncate(&mut self, float: f64) -> Res<Value> {
        if float.abs() < crate::value::INT_MAX as f64 {
            Ok(Value::small(float as i64))
        } else {
            self.truncate_large(float)
        }
    }

    #[inline(never)]
    fn truncate_large(&mut self, float: f64) -> Res<Value> {
        if float.is_nan() {
            Err(fail!(self, VALUE_ERROR, "cannot convert float NaN to integer"))
        } else if float.is_infinite() {
            Err(fail!(self, OVERFLOW_ERROR, "cannot convert float infinity to integer"))
        } else if (i128::MIN as f64..i128::MAX as f64).contains(&float) {
            self.new_wide(float as i128)
        } else {
            self.big_from_float(float)
        }
    }
}

pub fn new(vm: &mut Vm, class: Value, source: Value) -> Res<Value> {
    match source.kind() {
        _ if class != Value::class(ty::FLOAT) => Err(Stop::Fallback),
        Kind::Float => Ok(source),
        Kind::Str if is_dynamic() => {
            Some(parse::float(vm, source)?).filter(|parsed| !parsed.is_none()).ok_or(Stop::Fallback)
        }
        _ if is_int(source) => vm.real(source).map(Value::float),
        _ => Err(Stop::Fallback),
    }
}

pub fn exact(vm: &mut Vm, own: Value) -> Res<Value> {
    receiver(vm, own, "float", Value::is_float)
}

/// The exact float for a plain number.
pub fn real(vm: &mut Vm, number: Value) -> Res<Value> {
    vm.real(number).map(Value::float)
}

pub fn truncate(vm: &mut Vm, own: Value) -> Res<Value> {
    let float = exact(vm, own)?;
    vm.truncate(float.as_float().unwrap_or_default())
}

pub fn decompose(vm: &mut Vm, float: Value) -> Res<Value> {
    let float = vm.real(float)?;
    let (mantissa, exponent) = decimal::decompose(float);
    let mantissa = vm.new_int(mantissa as i64)?;
    vm.new_tuple(&[Value::bool(float.is_sign_negative()), mantissa, Value::small(exponent)])
}

pub fn compose(vm: &mut Vm, mantissa: Value, exponent: Value) -> Res<Value> {
    Ok(Value::float(decimal::compose(vm.int(mantissa)? as u64, vm.clamped_int(exponent)?)))
}
