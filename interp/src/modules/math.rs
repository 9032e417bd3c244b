//! The module `math`. All results come from `libm` and [`powers`], so they are the same on every target.

use crate::builtins::numbers::powers::{self, exact_product, exact_sum, power_of_two};
use crate::builtins::numbers::{decimal, is_int};
use crate::{Res, Stop, Value, Vm};

#[cold]
fn domain_error(vm: &mut Vm) -> Stop {
    fail!(vm, VALUE_ERROR, "math domain error")
}

#[cold]
fn range_error(vm: &mut Vm) -> Stop {
    fail!(vm, OVERFLOW_ERROR, "math range error")
}

/// Applies a function. An infinity from a finite argument is a pole if `is_pole` says so, and else an overflow.
#[inline(never)]
fn apply(vm: &mut Vm, argument: Value, function: fn(f64) -> f64, is_pole: fn(f64) -> bool) -> Res<Value> {
    let x = vm.real(argument)?;
    let result = function(x);
    if result.is_finite() || result.is_infinite() && x.is_infinite() {
        Ok(Value::float(result))
    } else if x.is_nan() {
        Ok(Value::float(x))
    } else if result.is_nan() || is_pole(x) {
        Err(domain_error(vm))
    } else {
        Err(range_error(vm))
    }
}

macro_rules! functions {
    ($is_pole:expr => $($name:ident $(= $function:ident)?),*) => {$(
        pub fn $name(vm: &mut Vm, x: Value) -> Res<Value> {
            apply(vm, x, functions!(@pick $($function)? $name), $is_pole)
        }
    )*};
    (@pick $function:ident $($name:ident)?) => { libm::$function };
}

fn always(_: f64) -> bool {
    true
}

fn never(_: f64) -> bool {
    false
}

fn is_whole_and_not_positive(x: f64) -> bool {
    x <= 0.0 && libm::floor(x) == x
}

functions!(always => sqrt, cbrt, fabs, sin, cos, tan, asin, acos, atan, tanh, asinh, acosh, atanh, log1p, erf, erfc);
functions!(never => exp2, expm1, sinh, cosh);
functions!(is_whole_and_not_positive => gamma = tgamma, lgamma);

pub fn exp(vm: &mut Vm, x: Value) -> Res<Value> {
    apply(vm, x, powers::exp, never)
}

/// An int too large for a float has a logarithm too.
fn logarithm(vm: &mut Vm, x: Value, function: fn(f64) -> f64) -> Res<Value> {
    if !vm.plain(x).is_big() {
        return apply(vm, x, function, always);
    }
    let (negative, exponent, mantissa) = vm.leading_bits(vm.plain(x))?;
    Ok(Value::float(match decimal::compose(mantissa, exponent) {
        _ if negative => return Err(domain_error(vm)),
        f64::INFINITY => {
            let (fraction, shift) = libm::frexp(decimal::compose(mantissa, 0));
            function(fraction) + function(2.0) * (exponent + i64::from(shift)) as f64
        }
        float => function(float),
    }))
}

pub fn log(vm: &mut Vm, x: Value, base: Value) -> Res<Value> {
    if base.given().is_some() { Err(Stop::Fallback) } else { logarithm(vm, x, powers::log) }
}

pub fn log2(vm: &mut Vm, x: Value) -> Res<Value> {
    logarithm(vm, x, libm::log2)
}

pub fn log10(vm: &mut Vm, x: Value) -> Res<Value> {
    logarithm(vm, x, libm::log10)
}

#[inline]
fn to_whole(vm: &mut Vm, number: Value, round: fn(f64) -> f64) -> Res<Value> {
    match number.as_float() {
        Some(float) => vm.truncate(round(float)),
        None if number.is_small() => Ok(number),
        None => vm.as_int(number).ok_or(Stop::Fallback).and_then(|int| vm.new_wide(int)),
    }
}

pub fn floor(vm: &mut Vm, x: Value) -> Res<Value> {
    to_whole(vm, x, libm::floor)
}

pub fn ceil(vm: &mut Vm, x: Value) -> Res<Value> {
    to_whole(vm, x, libm::ceil)
}

pub fn trunc(vm: &mut Vm, x: Value) -> Res<Value> {
    to_whole(vm, x, |float| float)
}

pub fn isnan(vm: &mut Vm, x: Value) -> Res<Value> {
    Ok(Value::bool(vm.real(x)?.is_nan()))
}

pub fn isinf(vm: &mut Vm, x: Value) -> Res<Value> {
    Ok(Value::bool(vm.real(x)?.is_infinite()))
}

pub fn isfinite(vm: &mut Vm, x: Value) -> Res<Value> {
    Ok(Value::bool(vm.real(x)?.is_finite()))
}

#[inline(never)]
fn apply_to_two(vm: &mut Vm, x: Value, y: Value, function: fn(f64, f64) -> f64) -> Res<Value> {
    let (x, y) = (vm.real(x)?, vm.real(y)?);
    let result = function(x, y);
    if result.is_nan() && !x.is_nan() && !y.is_nan() { Err(domain_error(vm)) } else { Ok(Value::float(result)) }
}

pub fn atan2(vm: &mut Vm, y: Value, x: Value) -> Res<Value> {
    apply_to_two(vm, y, x, libm::atan2)
}

pub fn copysign(vm: &mut Vm, x: Value, y: Value) -> Res<Value> {
    apply_to_two(vm, x, y, f64::copysign)
}

pub fn fmod(vm: &mut Vm, x: Value, y: Value) -> Res<Value> {
    apply_to_two(vm, x, y, crate::ops::numeric::fmod)
}

pub fn remainder(vm: &mut Vm, x: Value, y: Value) -> Res<Value> {
    apply_to_two(vm, x, y, libm::remainder)
}

pub fn nextafter(vm: &mut Vm, x: Value, y: Value) -> Res<Value> {
    apply_to_two(vm, x, y, libm::nextafter)
}

pub fn pow(vm: &mut Vm, x: Value, y: Value) -> Res<Value> {
    let (x, y) = (vm.real(x)?, vm.real(y)?);
    match crate::ops::numeric::float_power(x, y) {
        power if power.is_finite() || !x.is_finite() || !y.is_finite() => Ok(Value::float(power)),
        power if power.is_nan() || x == 0.0 => Err(domain_error(vm)),
        _ => Err(range_error(vm)),
    }
}

pub fn frexp(vm: &mut Vm, x: Value) -> Res<Value> {
    let (fraction, exponent) = libm::frexp(vm.real(x)?);
    vm.new_tuple(&[Value::float(fraction), Value::small(exponent.into())])
}

pub fn modf(vm: &mut Vm, x: Value) -> Res<Value> {
    let (fraction, whole) = libm::modf(vm.real(x)?);
    vm.new_tuple(&[Value::float(fraction), Value::float(whole)])
}

pub fn ldexp(vm: &mut Vm, x: Value, shift: Value) -> Res<Value> {
    let x = vm.real(x)?;
    if !is_int(vm.plain(shift)) {
        return Err(fail!(vm, TYPE_ERROR, "Expected an int as second argument to ldexp."));
    }
    let shift = vm.clamped_int(shift)?;
    let (mantissa, exponent) = decimal::decompose(x);
    match decimal::compose(mantissa, exponent.saturating_add(shift)) {
        _ if !x.is_finite() => Ok(Value::float(x)),
        f64::INFINITY => Err(range_error(vm)),
        magnitude => Ok(Value::float(magnitude.copysign(x))),
    }
}

/// Sums the squares with twice a float's precision, so that the root is all but always rounded correctly.
pub fn hypot(vm: &mut Vm, coordinates: Value) -> Res<Value> {
    let count = vm.item_count(coordinates);
    vm.charge(2 * count)?;
    let coordinate = |vm: &mut Vm, position| vm.real(vm.item(coordinates, position).unwrap_or(Value::NONE));
    let (mut largest, mut has_nan) = (0.0, false);
    for position in 0..count {
        let x = coordinate(vm, position)?.abs();
        (largest, has_nan) = (if x > largest { x } else { largest }, has_nan || x.is_nan());
    }
    if largest == f64::INFINITY || largest == 0.0 || has_nan {
        return Ok(Value::float(if has_nan && largest.is_finite() { f64::NAN } else { largest }));
    }
    let scale = match largest {
        1e100.. => power_of_two(-600),
        ..1e-100 => power_of_two(600),
        _ => 1.0,
    };
    let (mut sum, mut lost) = (0.0, 0.0);
    for position in 0..count {
        let x = coordinate(vm, position)? * scale;
        let (square, square_error) = exact_product(x, x);
        let (next, sum_error) = exact_sum(sum, square);
        (sum, lost) = (next, lost + square_error + sum_error);
    }
    let root = libm::sqrt(sum);
    let (square, error) = exact_product(root, root);
    Ok(Value::float((root + (sum - square - error + lost) / (2.0 * root)) / scale))
}

pub fn gcd(vm: &mut Vm, integers: Value) -> Res<Value> {
    let mut divisor = 0;
    for position in 0..vm.item_count(integers) {
        let mut other = vm.item(integers, position).and_then(Value::as_small).ok_or(Stop::Fallback)?.unsigned_abs();
        vm.charge(1 + (other | 1).ilog2() as usize / 2)?;
        while other != 0 {
            (divisor, other) = (other, divisor % other);
        }
    }
    vm.new_int(divisor as i64)
}

pub fn isqrt(_: &mut Vm, n: Value) -> Res<Value> {
    // An inline int is too small for its root to round up to a whole number.
    let n = n.as_small().filter(|&n| n >= 0).ok_or(Stop::Fallback)?;
    Ok(Value::small(libm::sqrt(n as f64) as i64))
}
