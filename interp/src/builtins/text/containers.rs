//! `repr` of containers that hold only plain data, to a fixed depth.

use super::{Out, convert, float, quote, written};
use crate::objects::table::Table;
use crate::ops::compare::MAX_NESTING;
use crate::{Kind, Res, Stop, Value, Vm};

pub fn repr(vm: &mut Vm, value: Value) -> Res<Value> {
    written(vm, |vm, out| write_repr(vm, out, value, 0))
}

/// Forgets which containers the prelude was describing when a run was cut short.
pub fn forget_unfinished(vm: &mut Vm) {
    let key = Value::short_str("repr").unwrap_or(Value::NONE);
    let state = vm.heap.get_mut::<Table>(vm.roots.library_state).map(|object| &mut object.body);
    if let Some(state) = state
        && let Some(place) = state.pairs().iter().position(|pair| pair[0] == key)
    {
        state.remove(place);
    }
}

pub fn write_repr(vm: &mut Vm, out: &mut Out, value: Value, depth: u8) -> Res<()> {
    vm.charge(2)?;
    let (open, close) = match (value.kind(), vm.plain_len(value)) {
        (Kind::Str, _) => return quote::write_str_repr(vm, out, value),
        (Kind::Float, _) => return float::write_repr(vm, out, value.as_float().unwrap_or_default()),
        (Kind::List, _) => ("[", "]"),
        (Kind::Tuple, Some(1)) => ("(", ",)"),
        (Kind::Tuple, _) => ("(", ")"),
        (Kind::Set, Some(0)) => ("set(", ")"),
        (Kind::Dict | Kind::Set, _) => ("{", "}"),
        _ => return convert::write_simple(vm, out, value),
    };
    if depth >= MAX_NESTING {
        return Err(Stop::Fallback);
    }
    out.push_str(vm, open)?;
    let (mut next, is_table) = (0, vm.as_table(value).is_some());
    while let Some((place, item, paired)) =
        if is_table { vm.table_entry_from(value, next)? } else { vm.item(value, next).map(|item| (next, item, item)) }
    {
        if next > 0 {
            out.push_str(vm, ", ")?;
        }
        write_repr(vm, out, item, depth + 1)?;
        if value.kind() == Kind::Dict {
            out.push_str(vm, ": ")?;
            write_repr(vm, out, paired, depth + 1)?;
        }
        next = place + 1;
    }
    out.push_str(vm, close)
}
