//! What the scheduler of events, timers and tasks needs from the engine.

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
