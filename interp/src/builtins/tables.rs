//! What dicts and sets share. Keys move between tables with their stored hashes.

use crate::objects::table::FREE_PROBES;
use crate::{Kind, Res, Value, Vm};

/// Passes each hash, key and value to `visit`, until that gives false. Says whether it never did.
#[inline]
pub fn for_each_entry(
    vm: &mut Vm,
    table: Value,
    mut visit: impl FnMut(&mut Vm, u32, Value, Value) -> Res<bool>,
) -> Res<bool> {
    let mut next = 0;
    while let Some((place, key, value)) = vm.table_entry_from(table, next)? {
        vm.charge(2)?;
        let hash = vm.table(table)?.hashes()[place];
        if !visit(vm, hash, key, value)? {
            return Ok(false);
        }
        next = place + 1;
    }
    Ok(true)
}

/// Adds a key that is known to be absent, and pays for the search that this spares.
#[cfg_attr(in_place, inline)]
#[cfg_attr(not(in_place), inline(always))]
pub fn append_new(vm: &mut Vm, table: Value, hash: u32, key: Value, value: Value) -> Res<()> {
    vm.table_reserve(table, 1)?;
    let steps = vm.table(table)?.append(hash, key, value);
    vm.charge(steps.saturating_sub(FREE_PROBES))
}

/// Stores all of `source` in `target`. If it falls back half way, doing it all again gives the same result.
pub fn merge(vm: &mut Vm, target: Value, source: Value) -> Res<()> {
    let (is_new, count) = (vm.table(target)?.is_empty(), vm.table(source)?.len());
    if source.is_handle_of(Kind::Dict) == target.is_handle_of(Kind::Dict) && vm.table_clone(target, source)? {
        return Ok(());
    } else if is_new {
        vm.table_reserve(target, count)?;
    }
    for_each_entry(vm, source, |vm, hash, key, value| {
        let value = if target.is_handle_of(Kind::Dict) { value } else { Value::NONE };
        if is_new {
            append_new(vm, target, hash, key, value)?;
        } else {
            vm.table_set_hashed(target, hash, key, value)?;
        }
        Ok(true)
    })
    .map(drop)
}

pub fn copy(vm: &mut Vm, table: Value) -> Res<Value> {
    vm.table(table)?;
    let copy = vm.new_table(table.kind())?;
    merge(vm, copy, table).map(|()| copy)
}

pub fn clear(vm: &mut Vm, table: Value) -> Res<Value> {
    let memory = vm.memory;
    vm.table(table)?.clear(memory);
    Ok(Value::NONE)
}

pub fn place_count(vm: &mut Vm, table: Value) -> Res<Value> {
    Ok(Value::count(vm.table(table)?.pairs().len()))
}
