//! The guards that a script sets for itself.

use crate::limits::Guard;
use crate::{Res, Value, Vm};

fn requested(vm: &mut Vm, request: Value, current: u64, most: u64) -> Res<u64> {
    match vm.as_int(vm.plain(request)).ok_or_else(|| vm.wrong_type("int", request))? {
        ..0 => Err(fail!(vm, VALUE_ERROR, "a limit must not be negative")),
        0 => Ok(current),
        limit => Ok(limit.min(most.into()) as u64),
    }
}

pub fn guard(vm: &mut Vm, ops: Value, heap: Value, emits: Value) -> Res<Value> {
    let current = vm.guard();
    let wanted = Guard {
        instructions: requested(vm, ops, current.instructions, i64::MAX as u64)?,
        heap_bytes: requested(vm, heap, current.heap_bytes as u64, isize::MAX as u64)? as usize,
        emits: requested(vm, emits, current.emits.into(), u32::MAX.into())? as u32,
    };
    vm.set_guard(wanted);
    Ok(Value::NONE)
}

pub fn limits(vm: &mut Vm) -> Res<Value> {
    let Guard { instructions, heap_bytes, emits } = vm.guard();
    let limits = [vm.new_wide(instructions.into())?, vm.new_wide(heap_bytes as i128)?, Value::small(emits.into())];
    vm.new_tuple(&limits)
}

pub fn frame_sync(vm: &mut Vm) -> Res<Value> {
    vm.frame_sync().map(|_| Value::NONE)
}
