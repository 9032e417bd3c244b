//! Building and changing lists.

use super::sequences::receiver;
use crate::memory::reverse_piece;
use crate::ops::item::{Picks, position};
use crate::ops::iterate::{Cursor, as_position};
use crate::{Kind, Res, Stop, Value, Vm, sym};

/// Passes each item to `visit`, for one instruction each, until that gives false. Says whether it never did.
/// What is made on the way is a root only for its own turn.
#[inline]
pub fn for_each(vm: &mut Vm, mut cursor: Cursor, mut visit: impl FnMut(&mut Vm, Value) -> Res<bool>) -> Res<bool> {
    loop {
        vm.charge(1)?;
        let position = as_position(cursor.0[1]);
        let item = if cfg!(in_place) { None } else { vm.item(cursor.0[0], position) };
        let mut advance = |vm: &mut Vm| match item {
            Some(_) => {
                cursor.0[1] = Value::count(position + 1);
                Ok(item)
            }
            None => vm.advance(&mut cursor),
        };
        match vm.with_temporaries(|vm| advance(vm)?.map(|item| visit(vm, item)).transpose())? {
            Some(true) => {}
            verdict => return Ok(verdict.is_none()),
        }
    }
}

/// Appends the items of a built-in container or iterator to an exact list.
fn append_all(vm: &mut Vm, list: Value, iterable: Value) -> Res<()> {
    let iterable = vm.inherited(iterable, sym::__ITER__);
    if vm.items(iterable).is_some() {
        return vm.extend_list(list, iterable);
    }
    if vm.exact_deque_len(iterable).is_some() {
        let items = crate::modules::collections::deque::to_list(vm, iterable)?;
        return vm.extend_list(list, items);
    }
    let cursor = vm.iterate_consuming(iterable)?;
    let expected = usize::try_from(vm.plain_len(iterable).unwrap_or(0)).unwrap_or(usize::MAX);
    vm.require_fuel_for_bytes(expected.saturating_mul(size_of::<Value>()))?;
    vm.list_mut(list, expected)?;
    for_each(vm, cursor, |vm, item| vm.list_push(list, item).map(|()| true)).map(drop)
}

/// `list(iterable)`
pub fn construct(vm: &mut Vm, _: Value, iterable: Value) -> Res<Value> {
    if iterable.is_handle_of(Kind::Generator) {
        return Err(Stop::Fallback);
    }
    let list = vm.new_list_with_room(0)?;
    iterable.given().map_or(Ok(()), |iterable| append_all(vm, list, iterable)).map(|()| list)
}

pub fn extend(vm: &mut Vm, this: Value, iterable: Value) -> Res<Value> {
    let list = receiver(vm, this, Kind::List, "extend")?;
    append_all(vm, list, if iterable == this { list } else { iterable }).map(|()| Value::NONE)
}

/// A list or tuple of the items of a built-in container whose length fits. Nothing is used up.
fn to_unpack(vm: &mut Vm, iterable: Value, fits: impl Fn(u64) -> bool) -> Res<Value> {
    let iterable = vm.inherited(iterable, sym::__ITER__);
    vm.plain_len(iterable).filter(|&len| fits(len)).ok_or(Stop::Fallback)?;
    if vm.items(iterable).is_some() { Ok(iterable) } else { construct(vm, Value::NONE, iterable) }
}

pub fn unpack(vm: &mut Vm, iterable: Value, count: Value) -> Res<Value> {
    to_unpack(vm, iterable, |len| len == as_position(count) as u64)
}

/// A list of the first `before` items, a list of those between, and the last `after` items.
pub fn unpack_star(vm: &mut Vm, iterable: Value, before: Value, after: Value) -> Res<Value> {
    let (before, after) = (as_position(before), as_position(after));
    let items = to_unpack(vm, iterable, |len| len >= before.saturating_add(after) as u64)?;
    let end = vm.item_count(items).saturating_sub(after);
    let middle = vm.copy_sequence(Kind::List, items, before..end)?;
    let targets = vm.new_sequence(Kind::List, before.saturating_add(after).saturating_add(1))?;
    vm.copy_items(items, 0..before, targets, 0);
    vm.fill_tuple(targets, before, middle);
    vm.copy_items(items, end..end + after, targets, before + 1);
    Ok(targets)
}

/// Makes a part of an exact list `count` items long, moving those after it. The caller fills the part.
fn resize_part(vm: &mut Vm, list: Value, part: core::ops::Range<usize>, count: usize) -> Res<()> {
    if count != part.len() {
        vm.charge_bytes(vm.item_count(list) - part.end)?;
    }
    vm.resize_part(list, part, count, Value::NONE)
}

pub fn set(vm: &mut Vm, list: Value, key: Value, value: Value) -> Res<Value> {
    let list = receiver(vm, list, Kind::List, "__setitem__")?;
    let Some(bounds) = vm.as_triple(key, Kind::Slice) else {
        return vm.set_item(list, key, value).map(|()| Value::NONE);
    };
    let picks = vm.picks(bounds, vm.item_count(list))?;
    let count = vm.items(value).ok_or(Stop::Fallback)?.len();
    let source = if value == list { vm.copy_sequence(Kind::List, list, 0..count)? } else { value };
    vm.charge_copies(count)?;
    if let Some(part) = picks.range() {
        resize_part(vm, list, part.clone(), count)?;
        vm.change_in_pieces::<Value>(count, |vm, piece| {
            vm.copy_items(source, piece.clone(), list, part.start + piece.start)
        })?;
    } else if count == picks.count {
        vm.change_in_pieces::<Value>(count, |vm, piece| {
            piece.for_each(|pick| vm.copy_items(source, pick..pick + 1, list, picks.position(pick)))
        })?;
    } else {
        let message = "attempt to assign sequence of size {} to extended slice of size {}";
        return Err(fail!(vm, VALUE_ERROR, message, count, picks.count));
    }
    Ok(Value::NONE)
}

pub fn delete(vm: &mut Vm, list: Value, key: Value) -> Res<Value> {
    let list = receiver(vm, list, Kind::List, "__delitem__")?;
    match vm.as_triple(key, Kind::Slice) {
        Some(bounds) => vm.picks(bounds, vm.item_count(list)).and_then(|picks| delete_picks(vm, list, picks))?,
        None => vm.delete_item(list, key)?,
    }
    Ok(Value::NONE)
}

fn delete_picks(vm: &mut Vm, list: Value, picks: Picks) -> Res<()> {
    if let Some(part) = picks.range() {
        return resize_part(vm, list, part, 0);
    }
    let len = vm.item_count(list);
    vm.charge_copies(len)?;
    let nth_lowest = |nth: usize| picks.position(if picks.step < 0 { picks.count - 1 - nth } else { nth });
    let mut gone = 0;
    vm.change_array::<Value>(list, len, |items, piece| {
        for position in piece {
            items[position - gone] = items[position];
            gone += usize::from(gone < picks.count && position == nth_lowest(gone));
        }
    })?;
    vm.list_mut(list, 0)?.truncate(len - gone);
    Ok(())
}

pub fn insert(vm: &mut Vm, list: Value, index: Value, item: Value) -> Res<Value> {
    let (list, index) = (receiver(vm, list, Kind::List, "insert")?, vm.clamped_int(index)?);
    let len = vm.item_count(list) as i64;
    let position = (if index < 0 { index + len } else { index }).clamp(0, len) as usize;
    resize_part(vm, list, position..position, 1)?;
    vm.fill_tuple(list, position, item);
    Ok(Value::NONE)
}

pub fn pop(vm: &mut Vm, list: Value, index: Value) -> Res<Value> {
    let list = receiver(vm, list, Kind::List, "pop")?;
    if index == Value::small(-1)
        && let Some(last) = vm.list_mut(list, 0)?.pop()
    {
        return Ok(last);
    }
    let (index, len) = (vm.clamped_int(index)?, vm.item_count(list));
    match position(index, len) {
        Some(position) => vm.remove_from_list(list, position),
        None => Err(fail!(vm, INDEX_ERROR, if len == 0 { "pop from empty list" } else { "pop index out of range" })),
    }
}

pub fn reverse(vm: &mut Vm, list: Value) -> Res<Value> {
    let list = receiver(vm, list, Kind::List, "reverse")?;
    let len = vm.list_mut(list, 0)?.len();
    vm.charge_copies(len)?;
    vm.change_array::<Value>(list, len / 2, |items, piece| reverse_piece(items, piece))?;
    Ok(Value::NONE)
}

/// Exchanges the storage of two lists.
pub fn swap_items(vm: &mut Vm, first: Value, second: Value) -> Res<Value> {
    vm.refuse_document(first)?;
    let (first, second) = (vm.plain(first), vm.plain(second));
    for list in [first, second] {
        if !list.is_handle_of(Kind::List) || vm.items(list).is_none() {
            return Err(vm.wrong_type("list", list));
        }
    }
    let taken = core::mem::take(vm.list_mut(first, 0)?);
    let other = core::mem::replace(vm.list_mut(second, 0)?, taken);
    if first != second {
        *vm.list_mut(first, 0)? = other;
    }
    Ok(Value::NONE)
}
