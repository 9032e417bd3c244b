//! `print`, `str`, `repr`, `chr` and `ord`.

use super::{Out, append, written};
use crate::error::Part;
use crate::feature::{Feature, is_dynamic};
use crate::{Kind, Res, Scratch, Stop, Sym, Value, Vm, sym, ty};

/// Writes a number, a bool or None; anything else falls back.
pub fn write_simple(vm: &mut Vm, out: &mut Out, value: Value) -> Res<()> {
    match (value, vm.as_int(value)) {
        (Value::NONE, _) => out.push_str(vm, "None"),
        (Value::TRUE, _) => out.push_str(vm, "True"),
        (Value::FALSE, _) => out.push_str(vm, "False"),
        (_, Some(number)) => out.push_int(vm, number),
        _ if Feature::FloatText.is_linked()
            && let Some(number) = value.as_float() =>
        {
            super::float::write_repr(vm, out, number)
        }
        _ if let Some(negative) = vm.as_big(value).map(|big| big.negative) => {
            out.push_str(vm, if negative { "-" } else { "" })?;
            vm.push_big_digits(out, value, 10)
        }
        _ => Err(Stop::Fallback),
    }
}

/// Calls a special method of `args[0]` if that is the engine's own, whose result needs no check.
pub fn call_builtin_method(vm: &mut Vm, name: Sym, args: &[Value]) -> Stop {
    let class = args.first().map_or(Value::NONE, |&receiver| vm.class_of(receiver));
    if class.kind() != Kind::Type {
        return Stop::Fallback;
    }
    match vm.method_of(class, name) {
        Ok(Some(method)) => vm.tail_call(method, args),
        Ok(None) => Stop::Fallback,
        Err(stop) => stop,
    }
}

pub fn int_repr(vm: &mut Vm, value: Value) -> Res<Value> {
    if vm.plain(value).is_big() {
        return written(vm, |vm, out| write_simple(vm, out, vm.plain(value)));
    }
    let Some(number) = vm.as_int(vm.plain(value)) else { return Err(vm.wrong_type("int", value)) };
    vm.new_str(crate::objects::int::decimal(number, &mut [0; 40]))
}

pub fn repr(vm: &mut Vm, value: Value) -> Res<Value> {
    Err(call_builtin_method(vm, sym::__REPR__, &[value]))
}

pub fn str(vm: &mut Vm, value: Value) -> Res<Value> {
    match value.kind() {
        Kind::Str => Ok(value),
        Kind::Int
            if !cfg!(in_place)
                && let Some(text) = vm.format_simply(value) =>
        {
            text
        }
        Kind::Int => int_repr(vm, value),
        Kind::None | Kind::Bool | Kind::Wide | Kind::Float => written(vm, |vm, out| write_simple(vm, out, value)),
        _ if !is_dynamic() => Err(Stop::Fallback),
        _ => Err(call_builtin_method(vm, sym::__STR__, &[value])),
    }
}

pub fn str_new(vm: &mut Vm, class: Value, value: Value, encoding: Value, errors: Value) -> Res<Value> {
    let only_converts = class == Value::class(ty::STR) && encoding.given().or(errors.given()).is_none();
    if only_converts { str(vm, value.given().unwrap_or(Value::EMPTY_STR)) } else { Err(Stop::Fallback) }
}

/// Takes strs, numbers, bools and None.
pub fn print(vm: &mut Vm, sep: Value, end: Value, file: Value, _flush: Value, values: Value) -> Res<Value> {
    let (Some(sep), Some(end), Value::NONE) = (vm.as_text(sep), vm.as_text(end), file) else {
        return Err(Stop::Fallback);
    };
    let mut line = Scratch::new(vm);
    for position in 0..vm.item_count(values) {
        vm.charge(1)?;
        if position > 0 {
            append(vm, &mut line, sep.as_bytes())?;
        }
        let value = vm.item(values, position).unwrap_or(Value::NONE);
        match vm.as_text(value) {
            Some(text) => append(vm, &mut line, text.as_bytes())?,
            None => write_simple(vm, &mut line, value)?,
        }
    }
    line.push_str(vm, &end)?;
    vm.write_output(core::str::from_utf8(&line).unwrap_or_default()).map(|()| Value::NONE)
}

/// The character with a code that is in Unicode's range.
pub fn character(vm: &mut Vm, code: u32) -> Res<char> {
    char::from_u32(code)
        .ok_or_else(|| fail!(vm, VALUE_ERROR, "surrogates are not supported, because strings are UTF-8"))
}

pub fn chr(vm: &mut Vm, code: Value) -> Res<Value> {
    match vm.clamped_int(code)? {
        code @ 0..=0x10_FFFF => character(vm, code as u32).map(Value::char),
        code if i32::try_from(code).is_err() => {
            Err(fail!(vm, OVERFLOW_ERROR, "Python int too large to convert to C int"))
        }
        _ => Err(fail!(vm, VALUE_ERROR, "chr() arg not in range(0x110000)")),
    }
}

pub fn ord(vm: &mut Vm, value: Value) -> Res<Value> {
    let plain = vm.plain(value);
    let (len, first) = match (vm.as_text(plain), vm.as_bytes(plain)) {
        (Some(text), _) => (text.char_count(), text.chars().next().map(u32::from)),
        (_, Some(bytes)) => (bytes.len(), bytes.first().map(|&byte| byte.into())),
        _ => return Err(fail!(vm, TYPE_ERROR, "ord() expected string of length 1, but {} found", Part::TypeOf(value))),
    };
    match first {
        Some(code) if len == 1 => Ok(Value::small(code.into())),
        _ => Err(fail!(vm, TYPE_ERROR, "ord() expected a character, but string of length {} found", len)),
    }
}
