//! What the `runtime` module and its scheduler need from the engine.

use crate::limits::Guard;
use crate::{Fault, Res, Stop, Value, Vm, sym, ty};

impl Vm {
    /// The scheduler's clock, in milliseconds.
    pub fn virtual_time(&self) -> f64 {
        self.field(self.roots.scheduler, sym::NOW).and_then(|now| self.as_time(now)).unwrap_or(0.0)
    }

    /// The milliseconds until the next timer is due, if there is one.
    pub fn next_timer(&self) -> Option<f64> {
        let field = |name| self.field(self.roots.scheduler, name);
        let entry = self.item(field(sym::TIMERS)?, field(sym::TIMER_HEAD)?.as_small()? as usize)?;
        Some(self.as_time(self.item(entry, 0)?)? - self.virtual_time())
    }

    fn as_time(&self, value: Value) -> Option<f64> {
        value.as_float().or_else(|| self.as_int(value).map(|int| int as i64 as f64))
    }
}

/// The scheduler. If there is none yet, the Python body makes it.
pub fn scheduler(vm: &mut Vm) -> Res<Value> {
    if vm.roots.scheduler.is_none() { Err(Stop::Fallback) } else { Ok(vm.roots.scheduler) }
}

pub fn keep_scheduler(vm: &mut Vm, scheduler: Value) -> Res<Value> {
    vm.roots.scheduler = scheduler;
    Ok(scheduler)
}

/// Ends the run if a chain of this many emits is too long.
pub fn check_chain(vm: &mut Vm, emits: Value) -> Res<Value> {
    let limit = vm.guard().emits;
    if limit != 0 && vm.int(emits)? > limit.into() { Err(vm.fatal(Fault::EventStorm)) } else { Ok(Value::NONE) }
}

/// Raises if `what`, which holds this many, is full.
pub fn check_room(vm: &mut Vm, held: Value, what: Value) -> Res<Value> {
    let limit = i64::from(vm.limits.queued);
    if limit != 0 && vm.int(held)? >= limit.into() {
        return Err(fail!(vm, RUNTIME_ERROR, "{} queue is full ({} waiting)", crate::error::Part::Str(what), limit));
    }
    Ok(Value::NONE)
}

/// Whether an exception that leaves a task must end the run instead of becoming the task's outcome.
pub fn ends_run(vm: &mut Vm, error: Value) -> Res<Value> {
    let classes = [ty::BUDGET_ERROR, ty::MEMORY_ERROR, ty::SYSTEM_EXIT, ty::KEYBOARD_INTERRUPT];
    Ok(Value::bool(classes.into_iter().any(|class| vm.is_instance(error, class))))
}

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
