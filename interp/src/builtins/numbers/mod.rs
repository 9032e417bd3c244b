//! `int`, `float` and the functions on them.

pub mod decimal;
pub mod floats;
pub mod ints;
pub mod parse;
pub mod powers;

use crate::error::Part;
use crate::feature::is_dynamic;
use crate::ops::arithmetic::Binary;
use crate::ops::compare::Comparison;
use crate::{Kind, Res, Stop, Value, Vm};

impl Vm {
    /// An argument that must be a real number. An instance gives [`Stop::Fallback`], for the prelude's `_real`.
    #[inline]
    pub fn real(&mut self, value: Value) -> Res<f64> {
        match (value.as_float(), value.as_small()) {
            (Some(float), _) => Ok(float),
            (_, Some(small)) => Ok(small as f64),
            _ => self.uncommon_real(value),
        }
    }

    #[inline(never)]
    fn uncommon_real(&mut self, value: Value) -> Res<f64> {
        match self.as_number(value) {
            Some(number) => Ok(number.to_float()),
            None if value.is_big() => self.big_to_float(value),
            None if self.is_scripted(value) => Err(Stop::Fallback),
            None => Err(self.wrong_type("real number", value)),
        }
    }
}

pub(crate) fn is_int(value: Value) -> bool {
    matches!(value.kind(), Kind::Int | Kind::Bool | Kind::Wide | Kind::Big)
}

/// The plain value of a method's `self`, which must be of the class named.
fn receiver(vm: &mut Vm, value: Value, class: &str, belongs: fn(Value) -> bool) -> Res<Value> {
    let plain = vm.plain(value);
    if belongs(plain) {
        return Ok(plain);
    }
    Err(fail!(vm, TYPE_ERROR, "descriptor requires a '{}' object but received a '{}'", class, Part::TypeOf(value)))
}

/// Operators are numbered as [`Binary`], then as [`Comparison`]; `~number` swaps the operands.
fn operate(vm: &mut Vm, number: Value, own: Value, other: Value) -> Res<Value> {
    let number = vm.clamped_int(number)?;
    let (number, left, right) = if number < 0 { (!number as usize, other, own) } else { (number as usize, own, other) };
    match (Binary::ALL.get(number), Comparison::ALL.get(number.wrapping_sub(Binary::ALL.len()))) {
        (Some(&op), _) => vm.binary(op, left, right),
        (_, Some(&comparison)) => vm.compare(comparison, left, right).map(Value::bool),
        _ => Err(vm.misuse()),
    }
}

pub fn int_operator(vm: &mut Vm, number: Value, own: Value, other: Value) -> Res<Value> {
    let (own, other) = (receiver(vm, own, "int", is_int)?, vm.plain(other));
    if is_int(other) { operate(vm, number, own, other) } else { Ok(Value::NOT_IMPLEMENTED) }
}

pub fn float_operator(vm: &mut Vm, number: Value, own: Value, other: Value) -> Res<Value> {
    let (own, other) = (receiver(vm, own, "float", Value::is_float)?, vm.plain(other));
    if is_int(other) || other.is_float() { operate(vm, number, own, other) } else { Ok(Value::NOT_IMPLEMENTED) }
}

pub fn abs(vm: &mut Vm, number: Value) -> Res<Value> {
    match (number.as_small(), number.as_float()) {
        (Some(small), _) => vm.new_int(small.abs()),
        (_, Some(float)) => Ok(Value::float(float.abs())),
        _ if let Some(int) = vm.as_int(number) => match int.checked_abs() {
            Some(int) => vm.new_wide(int),
            None => vm.unary(keelback_bytecode::Op::Neg, number),
        },
        _ => Err(Stop::Fallback),
    }
}

pub fn divmod(vm: &mut Vm, left: Value, right: Value) -> Res<Value> {
    match (left.as_small(), right.as_small()) {
        (Some(left), Some(right)) if right > 0 => {
            let (quotient, remainder) = crate::ops::numeric::narrow_divmod(left, right);
            vm.new_tuple(&[Value::small(quotient), Value::small(remainder)])
        }
        _ => Err(Stop::Fallback),
    }
}

pub fn round(vm: &mut Vm, number: Value, digits: Value) -> Res<Value> {
    match (number.as_float(), digits.as_small()) {
        (Some(float), _) if digits.is_none() => vm.truncate(libm::rint(float)),
        (Some(float), Some(digits)) if is_dynamic() => decimal::round(vm, float, digits).map(Value::float),
        _ if number.is_small() && digits.is_none() => Ok(number),
        _ => Err(Stop::Fallback),
    }
}
