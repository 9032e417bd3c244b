//! Lists, tuples and ranges.

use crate::objects::range::Range;
use crate::{Kind, Res, Value, Vm};

pub fn append(vm: &mut Vm, list: Value, item: Value) -> Res<Value> {
    let list = vm.plain(list);
    if !list.is_handle_of(Kind::List) {
        return Err(vm.wrong_type("list", list));
    }
    vm.list_push(list, item).map(|()| Value::NONE)
}

/// A tuple of the items of an exact list.
pub fn list_to_tuple(vm: &mut Vm, list: Value) -> Res<Value> {
    vm.copy_sequence(Kind::Tuple, list, 0..vm.item_count(list))
}

pub fn range_new(vm: &mut Vm, _: Value, first: Value, second: Value, step: Value) -> Res<Value> {
    let mut bound = |value: Value| match value.as_small() {
        Some(small) => Ok(small),
        None => i64::try_from(vm.int(value)?)
            .map_err(|_| fail!(vm, OVERFLOW_ERROR, "range() takes integers of at most 64 bits")),
    };
    let (start, stop) = if second.given().is_some() { (bound(first)?, bound(second)?) } else { (0, bound(first)?) };
    match bound(step)? {
        0 => Err(fail!(vm, VALUE_ERROR, "range() arg 3 must not be zero")),
        step => vm.new_range(Range { start, stop, step }),
    }
}
