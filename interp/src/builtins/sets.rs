//! The methods of sets and frozensets, for members without methods of their own.

use super::lists::for_each;
use super::sequences::receiver;
use super::tables::{self, for_each_entry};
use crate::ops::iterate::as_position;
use crate::{Kind, Res, Stop, Value, Vm, ty};

pub fn is_set(value: Value) -> bool {
    value.is_handle_of(Kind::Set) || value.is_handle_of(Kind::FrozenSet)
}

pub fn members(vm: &mut Vm, set: Value) -> Res<Value> {
    Some(vm.plain(set)).filter(|&plain| is_set(plain)).ok_or_else(|| vm.wrong_type("a set", set))
}

pub fn empty(vm: &mut Vm, class: Value) -> Res<Value> {
    vm.new_table(if class == Value::class(ty::FROZENSET) { Kind::FrozenSet } else { Kind::Set })
}

/// Spares an empty set its first few moves, when it may get all of a container's members.
fn reserve_modestly(vm: &mut Vm, set: Value, source: Value) -> Res<()> {
    const MOST: u64 = 32;
    let expected = if vm.table(set)?.is_empty() { vm.plain_len(source).unwrap_or(0).min(MOST) } else { 0 };
    vm.table_reserve(set, expected as usize)
}

/// If it falls back half way, doing it all again gives the same result.
pub fn update(vm: &mut Vm, set: Value, iterable: Value) -> Res<Value> {
    let plain = vm.plain(iterable);
    if is_set(plain) || iterable.is_handle_of(Kind::Dict) {
        tables::merge(vm, set, plain)?;
    } else {
        let cursor = vm.iterate(iterable)?;
        reserve_modestly(vm, set, iterable)?;
        for_each(vm, cursor, |vm, member| vm.table_set(set, member, Value::NONE).map(|()| true))?;
    }
    Ok(Value::NONE)
}

/// `set(iterable)`
pub fn construct(vm: &mut Vm, _: Value, iterable: Value) -> Res<Value> {
    let set = vm.new_table(Kind::Set)?;
    iterable.given().map_or(Ok(set), |iterable| update(vm, set, iterable).map(|_| set))
}

pub fn select(vm: &mut Vm, result: Value, source: Value, other: Value, wanted: Value) -> Res<Value> {
    let is_new = vm.table(result)?.is_empty();
    if is_new {
        reserve_modestly(vm, result, source)?;
    }
    for_each_entry(vm, source, |vm, hash, member, _| {
        match Value::bool(vm.table_find_hashed(other, member, hash)?.is_some()) == wanted {
            true if is_new => tables::append_new(vm, result, hash, member, Value::NONE)?,
            true => vm.table_set_hashed(result, hash, member, Value::NONE)?,
            false => {}
        }
        Ok(true)
    })?;
    Ok(result)
}

pub fn all_members(vm: &mut Vm, source: Value, other: Value, wanted: Value) -> Res<Value> {
    vm.as_table(source).ok_or(Stop::Fallback)?;
    for_each_entry(vm, source, |vm, hash, member, _| {
        Ok(Value::bool(vm.table_find_hashed(other, member, hash)?.is_some()) == wanted)
    })
    .map(Value::bool)
}

pub fn is_any_set(vm: &mut Vm, value: Value) -> Res<Value> {
    Ok(Value::bool(is_set(vm.plain(value))))
}

/// The plain operands of an operator, if both are sets.
fn operands(vm: &Vm, left: Value, right: Value) -> Res<(Value, Value)> {
    Some((vm.plain(left), vm.plain(right))).filter(|&(left, right)| is_set(left) && is_set(right)).ok_or(Stop::Fallback)
}

pub fn union(vm: &mut Vm, left: Value, right: Value) -> Res<Value> {
    let (left, right) = operands(vm, left, right)?;
    let result = tables::copy(vm, left)?;
    tables::merge(vm, result, right).map(|()| result)
}

pub fn intersection(vm: &mut Vm, left: Value, right: Value) -> Res<Value> {
    let (left, right) = operands(vm, left, right)?;
    let result = vm.new_table(left.kind())?;
    let (small, large) = if vm.plain_len(left) < vm.plain_len(right) { (left, right) } else { (right, left) };
    select(vm, result, small, large, Value::TRUE)
}

pub fn difference(vm: &mut Vm, left: Value, right: Value) -> Res<Value> {
    let (left, right) = operands(vm, left, right)?;
    let result = vm.new_table(left.kind())?;
    select(vm, result, left, right, Value::FALSE)
}

pub fn symmetric_difference(vm: &mut Vm, left: Value, right: Value) -> Res<Value> {
    let result = difference(vm, left, right)?;
    select(vm, result, vm.plain(right), vm.plain(left), Value::FALSE)
}

/// Whether `outer` has all of `inner`, and at least this many more.
pub fn is_within(vm: &mut Vm, inner: Value, outer: Value, fewest_extra: Value) -> Res<Value> {
    let (inner, outer) = operands(vm, inner, outer)?;
    let fits = vm.table(inner)?.len().saturating_add(as_position(fewest_extra)) <= vm.table(outer)?.len();
    if fits { all_members(vm, inner, outer, Value::TRUE) } else { Ok(Value::FALSE) }
}

pub fn contains(vm: &mut Vm, set: Value, member: Value) -> Res<Value> {
    let set = members(vm, set)?;
    vm.contains(set, member).map(Value::bool)
}

pub fn add(vm: &mut Vm, set: Value, member: Value) -> Res<Value> {
    let set = receiver(vm, set, Kind::Set, "add")?;
    vm.table_set(set, member, Value::NONE).map(|()| Value::NONE)
}

fn take(vm: &mut Vm, set: Value, member: Value, method: &str) -> Res<Option<Value>> {
    let set = receiver(vm, set, Kind::Set, method)?;
    if member.is_handle_of(Kind::Set) { Err(Stop::Fallback) } else { vm.table_remove(set, member) }
}

pub fn discard(vm: &mut Vm, set: Value, member: Value) -> Res<Value> {
    take(vm, set, member, "discard").map(|_| Value::NONE)
}

pub fn remove(vm: &mut Vm, set: Value, member: Value) -> Res<Value> {
    take(vm, set, member, "remove")?.ok_or_else(|| vm.key_error(member))
}

/// Takes the oldest member.
pub fn pop(vm: &mut Vm, set: Value) -> Res<Value> {
    let set = receiver(vm, set, Kind::Set, "pop")?;
    let (place, member, _) =
        vm.table_entry_from(set, 0)?.ok_or_else(|| fail!(vm, KEY_ERROR, "pop from an empty set"))?;
    vm.table(set)?.remove(place);
    Ok(member)
}
