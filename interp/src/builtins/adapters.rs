//! `enumerate`, `zip` and `reversed` over plain sequences.

use crate::ops::iterate::{as_position, mode};
use crate::{Kind, Res, Stop, Value, Vm, ty};

const ZERO: Value = Value::small(0);
/// A str of up to this many characters is reversed as a whole.
const REVERSED_AT_ONCE: usize = 256;

/// An instance of a script's subclass falls back.
pub fn next(vm: &mut Vm, iterator: Value) -> Res<Value> {
    super::generators::next(vm, iterator, Value::MISSING)
}

/// A tuple of the state of a native iterator; None for any other.
pub fn parts(vm: &mut Vm, iterator: Value) -> Res<Value> {
    vm.as_triple(iterator, Kind::Iter).map_or(Ok(Value::NONE), |state| vm.new_tuple(&state))
}

pub fn enumerate(vm: &mut Vm, class: Value, iterable: Value, start: Value) -> Res<Value> {
    let is_sequence = matches!(iterable.kind(), Kind::List | Kind::Tuple | Kind::Str | Kind::Bytes);
    if class != Value::class(ty::ENUMERATE) || !is_sequence || !start.is_small() {
        return Err(Stop::Fallback);
    }
    vm.new_iterator(ty::ENUMERATE, mode::ENUMERATE, [iterable, ZERO, start])
}

pub fn zip(vm: &mut Vm, class: Value, first: Value, second: Value, strict: Value, rest: Value) -> Res<Value> {
    let is_plain_pair = vm.items(first).is_some() && vm.items(second).is_some() && vm.item_count(rest) == 0;
    if class != Value::class(ty::ZIP) || !is_plain_pair || strict != Value::FALSE {
        return Err(Stop::Fallback);
    }
    vm.new_iterator(ty::ZIP, mode::ZIP, [first, second, ZERO])
}

/// A tuple of each row's item at a position. None unless all the rows are exact lists or tuples that reach it.
pub fn column(vm: &mut Vm, rows: Value, position: Value) -> Res<Value> {
    let column = vm.new_sequence(Kind::Tuple, vm.item_count(rows))?;
    for place in 0..vm.item_count(rows) {
        vm.charge(1)?;
        let item = vm.item(rows, place).and_then(|row| vm.item(row, as_position(position)));
        let Some(item) = item else { return Ok(Value::NONE) };
        vm.fill_tuple(column, place, item);
    }
    Ok(column)
}

pub fn reversed(vm: &mut Vm, class: Value, sequence: Value) -> Res<Value> {
    if let Some(range) = vm.as_range(sequence).filter(|range| range.is_narrow()) {
        let last = range.start + (range.count() as i64 - 1) * range.step;
        let state = [last, range.start - range.step, -range.step].map(Value::small);
        return vm.new_iterator(ty::RANGE_ITERATOR, mode::PLAIN, state);
    }
    if class == Value::class(ty::REVERSED) && vm.str_len(sequence).is_some_and(|len| len <= REVERSED_AT_ONCE) {
        let backwards = vm.get_slice(sequence, [Value::NONE, Value::NONE, Value::small(-1)])?;
        return vm.new_iterator(ty::REVERSED, mode::PLAIN, [backwards, ZERO, ZERO]);
    }
    let class = match sequence.kind() {
        Kind::List => ty::LIST_REVERSEITERATOR,
        Kind::Tuple if class == Value::class(ty::REVERSED) => ty::REVERSED,
        _ => return Err(Stop::Fallback),
    };
    vm.new_iterator(class, mode::REVERSED, [sequence, Value::count(vm.item_count(sequence)), ZERO])
}
