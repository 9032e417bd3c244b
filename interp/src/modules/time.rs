//! The clocks that a host may grant. Reading one gives None if it doesn't.

use crate::host::Clock;
use crate::{Res, Value, Vm};

/// What a nap, which is a millisecond at most, costs. So the budget bounds how long a script can sleep.
const NAP_INSTRUCTIONS: usize = 1000;
const LONGEST_NAP_NANOSECONDS: i64 = 1_000_000;

fn now(vm: &mut Vm, clock: Clock) -> Option<i64> {
    vm.with_host(|host, _| host.clock(clock)).flatten()
}

pub fn wall_time(vm: &mut Vm) -> Res<Value> {
    now(vm, Clock::Wall).map_or(Ok(Value::NONE), |time| vm.new_int(time))
}

pub fn monotonic_time(vm: &mut Vm) -> Res<Value> {
    now(vm, Clock::Monotonic).map_or(Ok(Value::NONE), |time| vm.new_int(time))
}

/// Sleeps towards a monotonic time, and then lets every guard have its say.
pub fn nap(vm: &mut Vm, until: Value) -> Res<Value> {
    let until = vm.clamped_int(until)?;
    vm.charge(NAP_INSTRUCTIONS)?;
    let left = now(vm, Clock::Monotonic).map_or(0, |now| until.saturating_sub(now));
    if left > 0 {
        vm.with_host(|host, _| host.sleep(left.min(LONGEST_NAP_NANOSECONDS) as u32));
    }
    vm.refuel().map(|()| Value::NONE)
}
