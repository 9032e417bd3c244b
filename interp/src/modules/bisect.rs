//! Binary search in a list or tuple of plain data.

use super::heapq::is_less;
use crate::ops::iterate::as_position;
use crate::{Res, Stop, Value, Vm};

fn search(vm: &mut Vm, [items, wanted, low, high, key]: [Value; 5], after_equals: bool) -> Res<Value> {
    let len = vm.items(items).filter(|_| key.is_none()).ok_or(Stop::Fallback)?.len();
    let (mut low, mut high) = (as_position(low), if high.is_none() { len } else { as_position(high) });
    if low > len || high > len {
        return Err(Stop::Fallback);
    }
    while low < high {
        let middle = low.midpoint(high);
        let (item, wanted) = (vm.item(items, middle), Some(wanted));
        let is_before = if after_equals { is_less(vm, wanted, item)? } else { !is_less(vm, item, wanted)? };
        (low, high) = if is_before { (low, middle) } else { (middle + 1, high) };
    }
    Ok(Value::count(low))
}

pub fn left(vm: &mut Vm, items: Value, wanted: Value, low: Value, high: Value, key: Value) -> Res<Value> {
    search(vm, [items, wanted, low, high, key], false)
}

pub fn right(vm: &mut Vm, items: Value, wanted: Value, low: Value, high: Value, key: Value) -> Res<Value> {
    search(vm, [items, wanted, low, high, key], true)
}
