//! What lists and tuples share, and ranges and slices.

use crate::error::Part;
use crate::objects::class::class_of_kind;
use crate::objects::range::Range;
use crate::ops::compare::Comparison;
use crate::{Kind, Res, Stop, Value, Vm, ty};

/// The plain value of a method's `self`, which must be of this kind.
#[inline]
pub fn receiver(vm: &mut Vm, value: Value, kind: Kind, method: &str) -> Res<Value> {
    if value.is_handle_of(kind) { Ok(value) } else { wrapped_receiver(vm, value, kind, method) }
}

#[inline(never)]
fn wrapped_receiver(vm: &mut Vm, value: Value, kind: Kind, method: &str) -> Res<Value> {
    if !cfg!(in_place) && !matches!(method, "__getitem__" | "__contains__" | "get" | "keys" | "values" | "items") {
        vm.refuse_document(value)?;
    }
    Some(vm.plain(value)).filter(|plain| plain.is_handle_of(kind)).ok_or_else(|| {
        let class = Part::Class(Value::class(class_of_kind(kind).unwrap_or(ty::OBJECT)));
        let message = "descriptor '{}' for '{}' objects doesn't apply to a '{}' object";
        fail!(vm, TYPE_ERROR, message, method, class, Part::TypeOf(value))
    })
}

pub fn unwrap(vm: &mut Vm, value: Value, class: Value) -> Res<Value> {
    Some(vm.plain(value)).filter(|&plain| vm.class_of(plain) == class).ok_or_else(|| {
        let message = "descriptor requires a '{}' object but received a '{}'";
        fail!(vm, TYPE_ERROR, message, Part::Class(class), Part::TypeOf(value))
    })
}

/// The plain list or tuple.
fn sequence(vm: &mut Vm, value: Value) -> Res<Value> {
    Some(vm.plain(value)).filter(|&plain| vm.items(plain).is_some()).ok_or_else(|| vm.wrong_type("a sequence", value))
}

pub fn len(vm: &mut Vm, container: Value) -> Res<Value> {
    let plain = vm.plain(container);
    vm.plain_len(plain).ok_or_else(|| vm.wrong_type("a container", container))?;
    super::operators::len(vm, plain)
}

pub fn get(vm: &mut Vm, items: Value, key: Value) -> Res<Value> {
    let items = sequence(vm, items)?;
    vm.get_item(items, key)
}

pub fn hash(vm: &mut Vm, tuple: Value) -> Res<Value> {
    let tuple = receiver(vm, tuple, Kind::Tuple, "__hash__")?;
    super::operators::hash(vm, tuple)
}

fn search(vm: &mut Vm, items: Value, wanted: Value, start: Value, stop: Value) -> Res<Option<usize>> {
    let items = sequence(vm, items)?;
    if !start.is_small() || !stop.is_small() {
        return Err(Stop::Fallback);
    }
    let picks = vm.picks([start, stop, Value::NONE], vm.item_count(items))?;
    vm.find_item(items, wanted, picks.range().unwrap_or_default())
}

pub fn find(vm: &mut Vm, items: Value, wanted: Value, start: Value, stop: Value) -> Res<Value> {
    Ok(search(vm, items, wanted, start, stop)?.map_or(Value::small(-1), Value::count))
}

pub fn index(vm: &mut Vm, items: Value, wanted: Value, start: Value, stop: Value) -> Res<Value> {
    search(vm, items, wanted, start, stop)?.map(Value::count).ok_or(Stop::Fallback)
}

pub fn contains(vm: &mut Vm, items: Value, wanted: Value) -> Res<Value> {
    let items = sequence(vm, items)?;
    vm.contains(items, wanted).map(Value::bool)
}

pub fn count(vm: &mut Vm, items: Value, wanted: Value) -> Res<Value> {
    let (items, mut found, mut next) = (sequence(vm, items)?, 0, 0);
    while let Some(position) = vm.find_item(items, wanted, next..usize::MAX)? {
        (found, next) = (found + 1, position + 1);
    }
    Ok(Value::count(found))
}

/// The comparison with this number, or NotImplemented unless both are lists or both are tuples.
pub fn compare(vm: &mut Vm, number: Value, left: Value, right: Value) -> Res<Value> {
    let comparison = number.as_small().and_then(|number| Comparison::ALL.get(number as usize));
    let (comparison, left, right) = (*comparison.ok_or_else(|| vm.misuse())?, sequence(vm, left)?, vm.plain(right));
    if left.kind() != right.kind() {
        return Ok(Value::NOT_IMPLEMENTED);
    }
    vm.compare(comparison, left, right).map(Value::bool)
}

pub fn append(vm: &mut Vm, list: Value, item: Value) -> Res<Value> {
    let list = receiver(vm, list, Kind::List, "append")?;
    vm.list_push(list, item).map(|()| Value::NONE)
}

pub fn tuple_new(vm: &mut Vm, class: Value, iterable: Value) -> Res<Value> {
    let tuple = match iterable.kind() {
        Kind::Tuple => iterable,
        Kind::List => list_to_tuple(vm, iterable)?,
        _ => super::lists::construct(vm, class, iterable).and_then(|list| list_to_tuple(vm, list))?,
    };
    if !cfg!(in_place) && class == Value::class(ty::TUPLE) { Ok(tuple) } else { super::classes::wrap(vm, class, tuple) }
}

/// A tuple of the items of an exact list.
pub fn list_to_tuple(vm: &mut Vm, list: Value) -> Res<Value> {
    vm.copy_sequence(Kind::Tuple, list, 0..vm.item_count(list))
}

pub fn range_new(vm: &mut Vm, _: Value, first: Value, second: Value, step: Value) -> Res<Value> {
    let mut bound = |value: Value| match value.as_small() {
        Some(small) => Ok(small),
        None => i64::try_from(vm.int(value)?).map_err(|_| Stop::Fallback),
    };
    let (start, stop) = if second.given().is_some() { (bound(first)?, bound(second)?) } else { (0, bound(first)?) };
    match bound(step)? {
        0 => Err(fail!(vm, VALUE_ERROR, "range() arg 3 must not be zero")),
        step => vm.new_range(Range { start, stop, step }),
    }
}

pub fn range_part(vm: &mut Vm, range: Value, position: Value) -> Res<Value> {
    let range = vm.as_range(range).ok_or(Stop::Fallback)?;
    vm.new_wide(match position.as_small() {
        Some(0) => range.start.into(),
        Some(1) => range.stop.into(),
        Some(2) => range.step.into(),
        _ => range.count().into(),
    })
}

pub fn slice_new(vm: &mut Vm, _: Value, first: Value, second: Value, step: Value) -> Res<Value> {
    vm.new_slice(second.given().map_or([Value::NONE, first, step], |second| [first, second, step]))
}
