//! Finding and storing keys in dicts and sets, in steps between which a key's own methods can run.

use crate::objects::table::Search;
use crate::ops::hash::fold;
use crate::{Res, Value, Vm};

fn place_or_none(place: Option<usize>) -> Value {
    place.map_or(Value::NONE, Value::count)
}

pub fn find(vm: &mut Vm, table: Value, key: Value) -> Res<Value> {
    vm.table_find(table, key).map(place_or_none)
}

pub fn store(vm: &mut Vm, table: Value, key: Value, value: Value) -> Res<Value> {
    vm.table_set(table, key, value).map(|()| Value::NONE)
}

/// A flat list of the places and keys that have this hash.
pub fn candidates(vm: &mut Vm, table: Value, hash: Value) -> Res<Value> {
    let (list, mut search) = (vm.new_list(&[])?, Search::new(fold(vm.clamped_int(hash)?)));
    while let Some(place) = vm.table(table)?.next_candidate(&mut search) {
        let key = vm.table(table)?.pairs()[place][0];
        vm.charge(1)?;
        vm.list_push(list, Value::count(place))?;
        vm.list_push(list, key)?;
    }
    vm.charge(search.steps.saturating_sub(crate::objects::table::FREE_PROBES))?;
    Ok(list)
}

/// The place of the one key that has this hash; None if there is none, and missing if there are several.
pub fn only_candidate(vm: &mut Vm, table: Value, hash: Value) -> Res<Value> {
    let mut search = Search::new(fold(vm.clamped_int(hash)?));
    let contents = vm.table(table)?;
    let first = contents.next_candidate(&mut search);
    let has_more = first.is_some() && contents.next_candidate(&mut search).is_some();
    vm.charge(search.steps.saturating_sub(crate::objects::table::FREE_PROBES))?;
    Ok(if has_more { Value::MISSING } else { place_or_none(first) })
}

fn pair_at(vm: &mut Vm, table: Value, place: Value) -> Res<Option<[Value; 2]>> {
    let pair = vm.table(table)?.pairs().get(crate::ops::iterate::as_position(place)).copied();
    Ok(pair.filter(|[key, _]| *key != Value::UNBOUND))
}

/// The key at a place, or missing.
pub fn key_at(vm: &mut Vm, table: Value, place: Value) -> Res<Value> {
    Ok(pair_at(vm, table, place)?.map_or(Value::MISSING, |[key, _]| key))
}

pub fn value_at(vm: &mut Vm, table: Value, place: Value) -> Res<Value> {
    pair_at(vm, table, place)?.map(|[_, value]| value).ok_or_else(|| vm.misuse())
}

pub fn set_value_at(vm: &mut Vm, table: Value, place: Value, value: Value) -> Res<Value> {
    value_at(vm, table, place)?;
    vm.table(table)?.set_value(crate::ops::iterate::as_position(place), value);
    Ok(Value::NONE)
}

/// Removes the pair at a place, and gives its value.
pub fn remove_at(vm: &mut Vm, table: Value, place: Value) -> Res<Value> {
    let removed = vm.table(table)?.remove(crate::ops::iterate::as_position(place));
    removed.map(|[_, value]| value).ok_or_else(|| vm.misuse())
}

/// Adds a key that is absent.
pub fn append(vm: &mut Vm, table: Value, hash: Value, key: Value, value: Value) -> Res<Value> {
    let hash = fold(vm.clamped_int(hash)?);
    vm.table_append(table, hash, key, value).map(|()| Value::NONE)
}
