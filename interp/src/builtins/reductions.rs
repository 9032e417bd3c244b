//! `sum`, `min` and `max` of plain data.

use core::cmp::Ordering;

use super::lists::for_each;
use crate::feature::Feature;
use crate::ops::numeric::Number;
use crate::{Kind, Res, Stop, Value, Vm};

/// Adds whole chunks of inline ints from the front of a list or tuple, and says how many items that was.
fn add_leading_ints(vm: &mut Vm, items: Value, total: &mut i128) -> Res<usize> {
    // This many 48-bit numbers can't overflow 64 bits.
    const CHUNK: usize = 256;
    let mut done = 0;
    while let Some(chunk) = vm.items(items).and_then(|items| items.get(done..)?.chunks(CHUNK).next())
        && let Some(sum) = chunk.iter().try_fold(0, |sum, item| Some(sum + item.as_small()?))
    {
        let count = chunk.len();
        vm.charge(count)?;
        (*total, done) = (total.checked_add(sum.into()).ok_or(Stop::Fallback)?, done + count);
    }
    Ok(done)
}

pub fn sum(vm: &mut Vm, iterable: Value, start: Value) -> Res<Value> {
    // A sum of nothing is the start itself, which may be a bool.
    let mut total = vm.as_number(start).filter(|_| start.as_bool().is_none()).ok_or(Stop::Fallback)?;
    let mut cursor = vm.iterate(iterable)?;
    if let (Number::Int(total), Some(_)) = (&mut total, vm.items(iterable)) {
        cursor.0[1] = Value::count(add_leading_ints(vm, iterable, total)?);
    }
    for_each(vm, cursor, |vm, item| {
        total = match (total, vm.as_number(item).ok_or(Stop::Fallback)?) {
            (Number::Int(total), Number::Int(item)) => Number::Int(total.checked_add(item).ok_or(Stop::Fallback)?),
            (total, item) => Number::Float(total.to_float() + item.to_float()),
        };
        Ok(true)
    })?;
    match total {
        Number::Int(total) => vm.new_wide(total),
        Number::Float(total) => Ok(Value::float(total)),
    }
}

#[inline]
fn better(vm: &mut Vm, wanted: Ordering, best: Value, item: Value) -> Res<Value> {
    Ok(if vm.order(item, best)? == Some(wanted) { item } else { best })
}

/// The first item that no other beats, starting from `best`, which may be missing.
fn best_of(vm: &mut Vm, wanted: Ordering, mut best: Value, iterable: Value) -> Res<Value> {
    vm.require(Feature::Dynamic)?;
    const FEW: usize = 1024;
    let is_few_ints = |items: &&[Value]| items.len() <= FEW && items.iter().all(|item| item.is_small());
    if let Some(items) = vm.items(iterable).filter(|_| best.given().is_none()).filter(is_few_ints) {
        let (ints, count) = (items.iter().filter_map(|item| item.as_small()), items.len());
        let found = if wanted == Ordering::Less { ints.min() } else { ints.max() };
        return vm.charge(count + 1).map(|()| found.map_or(best, Value::small));
    }
    let cursor = vm.iterate(iterable)?;
    // An iterator object makes its items, and the best one needs a root for longer than its turn.
    let holder = if cursor.0[0].is_handle_of(Kind::Iter) { vm.new_cell(Value::NONE)? } else { Value::NONE };
    for_each(vm, cursor, |vm, item| {
        best = best.given().map_or(Ok(item), |best| better(vm, wanted, best, item))?;
        vm.cell_mut(holder).into_iter().for_each(|held| *held = best);
        Ok(true)
    })?;
    Ok(best)
}

#[inline]
fn extreme(vm: &mut Vm, wanted: Ordering, [first, second, key, default, rest]: [Value; 5]) -> Res<Value> {
    match (key.is_none(), second.given(), default.given()) {
        (true, Some(second), None) => {
            let best = better(vm, wanted, first, second)?;
            // Up to four arguments are free, so that native code can compare them inline.
            match *vm.items(rest).unwrap_or_default() {
                [] => Ok(best),
                [third] => better(vm, wanted, best, third),
                [third, fourth] => better(vm, wanted, best, third).and_then(|best| better(vm, wanted, best, fourth)),
                _ => best_of(vm, wanted, best, rest),
            }
        }
        (true, None, default) => best_of(vm, wanted, Value::MISSING, first)?.given().or(default).ok_or(Stop::Fallback),
        _ => Err(Stop::Fallback),
    }
}

pub fn min(vm: &mut Vm, first: Value, second: Value, key: Value, default: Value, rest: Value) -> Res<Value> {
    extreme(vm, Ordering::Less, [first, second, key, default, rest])
}

pub fn max(vm: &mut Vm, first: Value, second: Value, key: Value, default: Value, rest: Value) -> Res<Value> {
    extreme(vm, Ordering::Greater, [first, second, key, default, rest])
}
