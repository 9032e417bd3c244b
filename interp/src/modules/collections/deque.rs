//! The ends of `collections.deque`.
//!
//! A deque's field `__ring__` is a list: four numbers, then a power of two of slots that hold the items in a
//! circle. A script can reach that list, so nothing in it is trusted.

use crate::builtins::lists::swap_items;
use crate::ops::item::position;
use crate::ops::iterate::as_position;
use crate::{Kind, Res, Value, Vm, sym};

const HEAD: usize = 0;
const LEN: usize = 1;
/// An int or None.
const MAX_LEN: usize = 2;
/// Changes with every push and pop, for iterators to notice.
const VERSION: usize = 3;
const SLOTS: usize = 4;

const VERSION_MASK: usize = (1 << 30) - 1;
const FEWEST_SLOTS: usize = 4;

#[derive(Clone, Copy)]
struct Ring {
    list: Value,
    head: usize,
    len: usize,
    capacity: usize,
}

impl Ring {
    #[inline]
    fn of(vm: &Vm, deque: Value) -> Option<Ring> {
        let list = vm.field(deque, sym::__RING__).filter(|list| list.is_handle_of(Kind::List))?;
        let (numbers, slots) = vm.items(list)?.split_first_chunk::<SLOTS>()?;
        let (head, len, capacity) = (as_position(numbers[HEAD]), as_position(numbers[LEN]), slots.len());
        (capacity.is_power_of_two() && head < capacity && len <= capacity).then_some(Ring { list, head, len, capacity })
    }

    #[inline]
    fn require(vm: &mut Vm, deque: Value) -> Res<Ring> {
        Ring::of(vm, deque).ok_or_else(|| vm.wrong_type("a deque", deque))
    }

    /// Where in the list the item at this position is.
    fn place(self, position: usize) -> usize {
        SLOTS + (self.head.wrapping_add(position) & (self.capacity - 1))
    }

    #[inline]
    fn save(self, list: &mut [Value]) {
        list[HEAD] = Value::count(self.place(0) - SLOTS);
        list[LEN] = Value::count(self.len);
        list[VERSION] = Value::count(as_position(list[VERSION]).wrapping_add(1) & VERSION_MASK);
    }

    /// Copies the items in order.
    fn copy_to(self, vm: &mut Vm, target: Value, start: usize) -> Res<()> {
        let before_turn = self.len.min(self.capacity - self.head);
        vm.fill_items(self.list, self.place(0)..self.place(0) + before_turn, target, start)?;
        vm.fill_items(self.list, SLOTS..SLOTS + self.len - before_turn, target, start + before_turn)
    }

    #[cold]
    fn resized(self, vm: &mut Vm, capacity: usize) -> Res<Ring> {
        let storage = vm.new_sequence(Kind::List, SLOTS + capacity)?;
        vm.copy_items(self.list, 0..SLOTS, storage, 0);
        vm.fill_tuple(storage, HEAD, Value::small(0));
        self.copy_to(vm, storage, SLOTS)?;
        swap_items(vm, self.list, storage)?;
        Ok(Ring { head: 0, capacity, ..self })
    }

    /// Takes an item from a ring that has one.
    #[inline]
    fn take(&mut self, list: &mut [Value], at_front: bool) -> Value {
        self.len -= 1;
        let place = self.place(if at_front { 0 } else { self.len });
        self.head += usize::from(at_front);
        core::mem::replace(&mut list[place], Value::NONE)
    }
}

pub fn length(vm: &Vm, deque: Value) -> Option<usize> {
    Ring::of(vm, deque).map(|ring| ring.len)
}

pub fn len(vm: &mut Vm, deque: Value) -> Res<Value> {
    Ring::require(vm, deque).map(|ring| Value::count(ring.len))
}

#[inline]
fn push(vm: &mut Vm, deque: Value, item: Value, at_front: bool) -> Res<Value> {
    let mut ring = Ring::require(vm, deque)?;
    let is_full = vm.item(ring.list, MAX_LEN) == Some(Value::count(ring.len));
    if is_full && ring.len == 0 {
        return Ok(Value::NONE);
    }
    if !is_full && ring.len == ring.capacity {
        ring = ring.resized(vm, 2 * ring.capacity)?;
    }
    let list = vm.list_mut(ring.list, 0)?;
    if is_full {
        ring.take(list, !at_front);
    }
    ring.head = ring.head.wrapping_sub(usize::from(at_front));
    list[ring.place(if at_front { 0 } else { ring.len })] = item;
    ring.len += 1;
    ring.save(list);
    Ok(Value::NONE)
}

#[inline]
fn pull(vm: &mut Vm, deque: Value, at_front: bool) -> Res<Value> {
    let mut ring = Ring::require(vm, deque)?;
    if ring.len == 0 {
        return Err(fail!(vm, INDEX_ERROR, "pop from an empty deque"));
    }
    if ring.len < ring.capacity / 16 {
        ring = ring.resized(vm, (ring.capacity / 4).max(FEWEST_SLOTS))?;
    }
    let list = vm.list_mut(ring.list, 0)?;
    let item = ring.take(list, at_front);
    ring.save(list);
    Ok(item)
}

pub fn append(vm: &mut Vm, deque: Value, item: Value) -> Res<Value> {
    push(vm, deque, item, false)
}

/// Takes an exact list or tuple.
pub fn extend(vm: &mut Vm, deque: Value, items: Value) -> Res<Value> {
    let mut position = 0;
    // The count is taken first, since the list may be the ring itself.
    let count = vm.items(items).ok_or(crate::Stop::Fallback)?.len();
    while let Some(item) = vm.item(items, position).filter(|_| position < count) {
        vm.charge(2)?;
        vm.with_temporaries(|vm| append(vm, deque, item))?;
        position += 1;
    }
    Ok(Value::NONE)
}

pub fn append_left(vm: &mut Vm, deque: Value, item: Value) -> Res<Value> {
    push(vm, deque, item, true)
}

pub fn pop(vm: &mut Vm, deque: Value) -> Res<Value> {
    pull(vm, deque, false)
}

pub fn pop_left(vm: &mut Vm, deque: Value) -> Res<Value> {
    pull(vm, deque, true)
}

fn slot(vm: &mut Vm, deque: Value, index: Value) -> Res<&mut Value> {
    let ring = Ring::require(vm, deque)?;
    let position = position(index.as_small().ok_or(crate::Stop::Fallback)?, ring.len);
    let position = position.ok_or_else(|| fail!(vm, INDEX_ERROR, "deque index out of range"))?;
    Ok(&mut vm.list_mut(ring.list, 0)?[ring.place(position)])
}

pub fn get(vm: &mut Vm, deque: Value, index: Value) -> Res<Value> {
    slot(vm, deque, index).copied()
}

pub fn set(vm: &mut Vm, deque: Value, index: Value, item: Value) -> Res<Value> {
    *slot(vm, deque, index)? = item;
    Ok(Value::NONE)
}

/// A new list of the items.
pub fn to_list(vm: &mut Vm, deque: Value) -> Res<Value> {
    let ring = Ring::require(vm, deque)?;
    let list = vm.new_sequence(Kind::List, ring.len)?;
    ring.copy_to(vm, list, 0).map(|()| list)
}
