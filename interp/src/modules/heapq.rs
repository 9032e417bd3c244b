//! Binary heaps of plain data. All comparing comes before any moving, so a fallback or a trap changes nothing.

use core::cmp::Ordering;

use crate::ops::iterate::as_position;
use crate::{Kind, Res, Stop, Value, Vm};

/// `left < right`, paid for. A missing operand falls back.
#[inline]
pub fn is_less(vm: &mut Vm, left: Option<Value>, right: Option<Value>) -> Res<bool> {
    let (left, right) = left.zip(right).ok_or(Stop::Fallback)?;
    vm.charge(2)?;
    // Entries are mostly tuples that their first number decides.
    let lead = |value| vm.item(value, 0).filter(|_| value.is_handle_of(Kind::Tuple))?.as_small();
    match (lead(left), lead(right)) {
        (Some(left), Some(right)) if left != right => Ok(left < right),
        _ => Ok(vm.order(left, right)? == Some(Ordering::Less)),
    }
}

/// The plain list, and its length.
fn heap_list(vm: &Vm, heap: Value) -> Res<(Value, usize)> {
    let list = Some(vm.plain(heap)).filter(|list| list.is_handle_of(Kind::List) && !vm.is_document(heap));
    let list = list.ok_or(Stop::Fallback)?;
    Ok((list, vm.item_count(list)))
}

fn parent(place: usize) -> usize {
    (place - 1) / 2
}

pub fn push(vm: &mut Vm, heap: Value, item: Value) -> Res<Value> {
    let (list, mut hole) = heap_list(vm, heap)?;
    let mut place = hole;
    while place > 0 && is_less(vm, Some(item), vm.item(list, parent(place)))? {
        place = parent(place);
    }
    let items = vm.list_mut(list, 1)?;
    items.push(item);
    while hole > place {
        items.swap(hole, parent(hole));
        hole = parent(hole);
    }
    Ok(Value::NONE)
}

/// Puts `item` in the subtree at `top`, within the first `len` items, and gives the item that was at `top`.
/// It follows the smaller children to a leaf and climbs back, which takes fewer comparisons than stopping early.
fn replace_at(vm: &mut Vm, list: Value, top: usize, len: usize, mut item: Value) -> Res<Value> {
    let mut place = top;
    while 2 * place + 1 < len {
        place = 2 * place + 1;
        place += usize::from(place + 1 < len && !is_less(vm, vm.item(list, place), vm.item(list, place + 1))?);
    }
    while place > top && is_less(vm, Some(item), vm.item(list, place))? {
        place = parent(place);
    }
    let items = vm.list_mut(list, 0)?;
    loop {
        item = core::mem::replace(&mut items[place], item);
        if place == top {
            return Ok(item);
        }
        place = parent(place);
    }
}

pub fn pop(vm: &mut Vm, heap: Value) -> Res<Value> {
    let (list, len) = heap_list(vm, heap)?;
    let last = vm.item(list, len.wrapping_sub(1)).ok_or(Stop::Fallback)?;
    let smallest = replace_at(vm, list, 0, len - 1, last)?;
    vm.list_mut(list, 0)?.pop();
    Ok(smallest)
}

pub fn replace(vm: &mut Vm, heap: Value, top: Value, item: Value) -> Res<Value> {
    let ((list, len), top) = (heap_list(vm, heap)?, as_position(top));
    if top < len { replace_at(vm, list, top, len, item) } else { Err(Stop::Fallback) }
}
