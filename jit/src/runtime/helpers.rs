//! Operations on plain data that native code calls with its values still in machine registers.
//!
//! The collector can't see those values, so it is paused. Whenever that matters, or the operation has no plain
//! answer, a helper undoes its charges and gives [`Value::EXITED`], and the interpreter runs the instruction.
//! So a helper must not fail after it has changed something.

use keelback_interp::ops::arithmetic::Binary;
use keelback_interp::ops::attribute::Access;
use keelback_interp::ops::compare::Comparison;
use keelback_interp::{Kind, Res, Stop, Sym, Value, Vm};

/// One word from native code: a value, unless the helper says otherwise.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Word(u64);

impl Word {
    fn value(self) -> Value {
        // SAFETY: the builder passes a boxed node wherever a helper asks for a value.
        unsafe { Value::from_bits(self.0) }
    }

    /// `count` values at this address, in the buffer for arguments.
    fn values<'a>(self, count: Word) -> &'a [Value] {
        // SAFETY: native code has just stored them, and nothing else uses the buffer during a helper.
        unsafe { std::slice::from_raw_parts(std::ptr::with_exposed_provenance(self.0 as usize), count.0 as usize) }
    }
}

pub type Helper = extern "C" fn(&mut Vm, Word, Word, Word) -> Value;

/// Runs an operation that allocates nothing unless it fails.
#[inline(always)]
fn reading(vm: &mut Vm, operation: impl FnOnce(&mut Vm) -> Res<Value>) -> Value {
    let meter = vm.meter;
    vm.collection_paused = true;
    let outcome = operation(vm);
    vm.collection_paused = false;
    outcome.unwrap_or_else(|stop| {
        vm.undo_attempt(meter, stop);
        Value::EXITED
    })
}

#[inline(always)]
fn allocating(vm: &mut Vm, operation: impl FnOnce(&mut Vm) -> Res<Value>) -> Value {
    vm.heap.forget_fresh();
    if vm.heap.wants_collection() { Value::EXITED } else { reading(vm, operation) }
}

fn implemented(value: Value) -> Res<Value> {
    if value == Value::NOT_IMPLEMENTED { Err(Stop::Fallback) } else { Ok(value) }
}

pub extern "C" fn binary(vm: &mut Vm, left: Word, right: Word, op: Word) -> Value {
    allocating(vm, |vm| implemented(vm.binary(Binary::ALL[op.0 as usize], left.value(), right.value())?))
}

pub extern "C" fn binary_in_place(vm: &mut Vm, left: Word, right: Word, op: Word) -> Value {
    allocating(vm, |vm| implemented(vm.binary_in_place(Binary::ALL[op.0 as usize], left.value(), right.value())?))
}

pub extern "C" fn add_strs(vm: &mut Vm, left: Word, right: Word, _: Word) -> Value {
    let (left, right) = (left.value(), right.value());
    let are_strs = left.kind() == Kind::Str && right.kind() == Kind::Str;
    left.join_short_strs(right).unwrap_or_else(|| {
        allocating(vm, |vm| if are_strs { vm.concat_strs(left, right) } else { Err(Stop::Fallback) })
    })
}

pub extern "C" fn compare(vm: &mut Vm, left: Word, right: Word, op: Word) -> Value {
    reading(vm, |vm| vm.compare(Comparison::ALL[op.0 as usize], left.value(), right.value()).map(Value::bool))
}

pub extern "C" fn truth(vm: &mut Vm, value: Word, _: Word, _: Word) -> Value {
    reading(vm, |vm| vm.truth(value.value()).map(Value::bool))
}

pub extern "C" fn contains(vm: &mut Vm, container: Word, item: Word, _: Word) -> Value {
    match vm.get_quickly(container.value(), item.value()) {
        Some(found) => Value::bool(found.is_some()),
        None => reading(vm, |vm| vm.contains(container.value(), item.value()).map(Value::bool)),
    }
}

pub extern "C" fn get_item(vm: &mut Vm, container: Word, key: Word, _: Word) -> Value {
    let (container, key) = (container.value(), key.value());
    if !container.is_handle_of(Kind::Dict) {
        return allocating(vm, |vm| vm.get_item(container, key));
    }
    match vm.get_quickly(container, key) {
        Some(found) => found.unwrap_or(Value::EXITED),
        None => reading(vm, |vm| vm.get_item(container, key)),
    }
}

pub extern "C" fn dict_get(vm: &mut Vm, dict: Word, key: Word, default: Word) -> Value {
    let (dict, key, default) = (dict.value(), key.value(), default.value());
    match vm.get_quickly(dict, key) {
        _ if !dict.is_handle_of(Kind::Dict) => reading(vm, |_| Err(Stop::Fallback)),
        Some(found) => found.unwrap_or(default),
        None => reading(vm, |vm| Ok(vm.table_get(dict, key)?.unwrap_or(default))),
    }
}

pub extern "C" fn get_slice(vm: &mut Vm, container: Word, start: Word, stop: Word) -> Value {
    allocating(vm, |vm| vm.get_slice(container.value(), [start.value(), stop.value(), Value::NONE]))
}

pub extern "C" fn set_item(vm: &mut Vm, container: Word, key: Word, value: Word) -> Value {
    allocating(vm, |vm| vm.set_item(container.value(), key.value(), value.value()).map(|()| Value::NONE))
}

#[inline(always)]
fn store(vm: &mut Vm, kind: Kind, table: Value, key: Value, value: Value) -> Value {
    if !table.is_handle_of(kind) {
        return reading(vm, |_| Err(Stop::Fallback));
    }
    if vm.store_quickly(table, key, value) {
        Value::NONE
    } else {
        allocating(vm, |vm| vm.table_set(table, key, value).map(|()| Value::NONE))
    }
}

pub extern "C" fn set_in_dict(vm: &mut Vm, dict: Word, key: Word, value: Word) -> Value {
    store(vm, Kind::Dict, dict.value(), key.value(), value.value())
}

pub extern "C" fn set_add(vm: &mut Vm, set: Word, item: Word, _: Word) -> Value {
    store(vm, Kind::Set, set.value(), item.value(), Value::NONE)
}

pub extern "C" fn new_set(vm: &mut Vm, _: Word, _: Word, _: Word) -> Value {
    allocating(vm, |vm| vm.new_table(Kind::Set))
}

pub extern "C" fn delete_item(vm: &mut Vm, container: Word, key: Word, _: Word) -> Value {
    reading(vm, |vm| vm.delete_item(container.value(), key.value()).map(|()| Value::NONE))
}

pub extern "C" fn append(vm: &mut Vm, list: Word, item: Word, _: Word) -> Value {
    let (list, item) = (list.value(), item.value());
    if vm.grow_and_push_quickly(list, item).is_some() {
        return Value::NONE;
    }
    allocating(vm, |vm| vm.list_push(list, item).map(|()| Value::NONE))
}

/// `shape` is an offset.
pub extern "C" fn add_field(vm: &mut Vm, instance: Word, value: Word, shape: Word) -> Value {
    allocating(vm, |vm| vm.add_field(instance.value(), shape.0 as u32, value.value()).map(|()| Value::NONE))
}

/// An attribute that no script code is needed to read. `name` is a symbol, here and below.
pub extern "C" fn get_attribute(vm: &mut Vm, receiver: Word, name: Word, _: Word) -> Value {
    let (receiver, name) = (receiver.value(), Sym(name.0 as u32));
    allocating(vm, |vm| match vm.resolve(receiver, name)?.0 {
        Access::Field(place) => vm.field_at(receiver, place).ok_or(Stop::Fallback),
        Access::Getter(_) | Access::Descriptor(_) | Access::Hooked => Err(Stop::Fallback),
        access => vm.read(access, receiver, name),
    })
}

/// The function of a method, which is to be called on the receiver.
pub extern "C" fn get_method(vm: &mut Vm, receiver: Word, name: Word, _: Word) -> Value {
    allocating(vm, |vm| match vm.resolve(receiver.value(), Sym(name.0 as u32))?.0 {
        Access::Method(function) => Ok(function),
        _ => Err(Stop::Fallback),
    })
}

pub extern "C" fn plain(vm: &mut Vm, value: Word, _: Word, _: Word) -> Value {
    vm.plain(value.value())
}

pub extern "C" fn special(vm: &mut Vm, object: Word, name: Word, _: Word) -> Value {
    allocating(vm, |vm| vm.special(object.value(), Sym(name.0 as u32)).map_err(decline_calls))
}

pub extern "C" fn stored_in_class(vm: &mut Vm, class: Word, name: Word, _: Word) -> Value {
    allocating(vm, |vm| vm.stored_in_class(class.value(), Sym(name.0 as u32)))
}

fn decline_calls(stop: Stop) -> Stop {
    if stop == Stop::TailCall { Stop::Fallback } else { stop }
}

/// The iterator over a dict's view.
pub extern "C" fn iterate_view(vm: &mut Vm, view: Word, _: Word, _: Word) -> Value {
    allocating(
        vm,
        |vm| if view.value().is_handle_of(Kind::View) { vm.iterator(view.value()) } else { Err(Stop::Fallback) },
    )
}

/// The next item of a built-in iterator, or `UNBOUND` at its end.
pub extern "C" fn advance(vm: &mut Vm, iterator: Word, _: Word, _: Word) -> Value {
    allocating(vm, |vm| match iterator.value().is_handle_of(Kind::Iter) {
        true => Ok(vm.advance_iterator(iterator.value())?.unwrap_or(Value::UNBOUND)),
        false => Err(Stop::Fallback),
    })
}

pub extern "C" fn finish_generator(vm: &mut Vm, generator: Word, _: Word, _: Word) -> Value {
    vm.finish_generator(generator.value());
    Value::NONE
}

/// `f"{value}"` for a str, a number or None.
pub extern "C" fn format_simple(vm: &mut Vm, value: Word, _: Word, _: Word) -> Value {
    allocating(vm, |vm| vm.format_simply(value.value()).unwrap_or(Err(Stop::Fallback)))
}

pub extern "C" fn format_by_spec(vm: &mut Vm, value: Word, spec: Word, _: Word) -> Value {
    allocating(vm, |vm| vm.format_by_spec(value.value(), spec.value()))
}

pub extern "C" fn concat(vm: &mut Vm, parts: Word, count: Word, _: Word) -> Value {
    allocating(vm, |vm| vm.concat(parts.values(count)))
}

pub extern "C" fn build_dict(vm: &mut Vm, flat: Word, count: Word, _: Word) -> Value {
    allocating(vm, |vm| vm.build_dict(flat.values(count)))
}

/// The address of a fresh block of this many bytes, or 0 if that takes a collection.
pub extern "C" fn allocate(vm: &mut Vm, bytes: usize) -> usize {
    let block = if vm.heap.wants_collection() { None } else { vm.heap.allocate_quickly(bytes) };
    block.map_or(0, |block| block.into_raw::<u8>().as_ptr().expose_provenance())
}
