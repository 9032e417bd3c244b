//! Functions whose results follow from their arguments, so that their calls can be shared and hoisted.

use keelback_interp::builtins::numbers::powers;
use keelback_interp::ops::numeric::{self, float_divmod, floor_divmod};
use keelback_interp::{Sym, Value, Vm};

/// Reads an object, and changes nothing. It gives [`Value::EXITED`] for anything unexpected.
pub type Lookup = extern "C" fn(&Vm, Value, i64) -> Value;

pub extern "C" fn str_len(vm: &Vm, text: Value, _: i64) -> Value {
    vm.str_len(text).map_or(Value::EXITED, Value::count)
}

/// The character that starts at a byte offset, or None at the end.
pub extern "C" fn char_from(vm: &Vm, text: Value, offset: i64) -> Value {
    let general = || {
        Some(
            vm.as_text(text)?
                .get(offset as usize..)
                .and_then(|rest| rest.chars().next())
                .map_or(Value::NONE, Value::char),
        )
    };
    vm.ascii_char_at(text, offset as usize).or_else(general).unwrap_or(Value::EXITED)
}

pub extern "C" fn class_of(vm: &Vm, value: Value, _: i64) -> Value {
    if value == Value::STALE { Value::EXITED } else { vm.class_of(value) }
}

pub extern "C" fn is_subclass(vm: &Vm, class: Value, ancestor: Value) -> bool {
    vm.is_subclass(class, ancestor)
}

pub extern "C" fn keyword_default(vm: &Vm, function: Value, name: i64) -> Value {
    vm.keyword_default(function, Sym(name as u32)).unwrap_or(Value::EXITED)
}

pub extern "C" fn wide_modulo(low: u64, high: i64, divisor: i64) -> i64 {
    floor_divmod(i128::from(high) << 64 | i128::from(low), divisor.into()).1 as i64
}

pub extern "C" fn float_floor_divide(dividend: f64, divisor: f64) -> f64 {
    float_divmod(dividend, divisor).0
}

pub extern "C" fn float_modulo(dividend: f64, divisor: f64) -> f64 {
    float_divmod(dividend, divisor).1
}

pub extern "C" fn float_power(base: f64, exponent: f64) -> f64 {
    numeric::float_power(base, exponent)
}

/// The functions of `math` that need nothing but a finite result.
macro_rules! math_functions {
    ($($library:ident::$function:ident),*) => {$(
        pub extern "C" fn $function(x: f64) -> f64 {
            $library::$function(x)
        }
    )*};
}

math_functions!(libm::sin, libm::cos, libm::tan, libm::asin, libm::acos, libm::atan, libm::tanh);
math_functions!(libm::log2, libm::log10, powers::exp, powers::log);
