//! The operators' built-in meanings, for the special methods of built-in types and their subclasses.

use crate::ops::arithmetic::Binary;
use crate::{Res, Stop, Value, Vm};

/// The operator with this number on the plain values, or NotImplemented.
pub fn arithmetic(vm: &mut Vm, number: Value, left: Value, right: Value) -> Res<Value> {
    let op = number.as_small().and_then(|number| Binary::ALL.get(number as usize)).ok_or_else(|| vm.misuse())?;
    vm.binary(*op, vm.plain(left), vm.plain(right))
}

pub fn len(vm: &mut Vm, object: Value) -> Res<Value> {
    let len = vm.plain_len(object).map_or_else(|| vm.native_len(object), Ok)?;
    match i64::try_from(len) {
        Ok(len) => vm.new_int(len),
        Err(_) => Err(fail!(vm, OVERFLOW_ERROR, "Python int too large to convert to C ssize_t")),
    }
}

pub fn hash(vm: &mut Vm, object: Value) -> Res<Value> {
    let hash = vm.hash(object)?;
    vm.new_int(hash)
}

/// The hash of a tuple whose items have the hashes in this list.
pub fn combine_hashes(vm: &mut Vm, hashes: Value) -> Res<Value> {
    let hash = vm.combine_hashes(hashes, |vm, hash| vm.clamped_int(hash))?;
    vm.new_int(hash)
}

pub fn truth(vm: &mut Vm, object: Value) -> Res<Value> {
    vm.truth(object).map(Value::bool)
}

/// A list or tuple serves as a call's arguments as it is.
pub fn only_star(vm: &mut Vm, iterable: Value, _: Value) -> Res<Value> {
    vm.items(iterable).map(|_| iterable).ok_or(Stop::Fallback)
}
