//! Running, calling, suspending and reloading.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::time::Duration;

use keelback::{Progress, Reload, State, Suspension, Value, Vm};

use crate::arguments::{out, slice, text, write_sized};
use crate::error::{Failure, Outcome, boundary, boundary_with_status};
use crate::functions::host_error;
use crate::program::{PROGRAMS, kb_program};
use crate::status::kb_status::{self, *};
use crate::value::{Lent, kb_value};
use crate::vm::{VMS, kb_vm, not_linked};

/// Where a VM stands.
#[repr(i32)]
pub enum kb_state {
    /// It has no program yet.
    KB_STATE_UNLINKED = 0,
    /// Nothing has run yet, or the last run was cancelled.
    KB_STATE_READY = 1,
    /// A script is running.
    KB_STATE_RUNNING = 2,
    /// A run waits to be resumed.
    KB_STATE_SUSPENDED = 3,
    /// The last run or call finished.
    KB_STATE_COMPLETED = 4,
    /// The last run or call ended with an error. The VM can run again.
    KB_STATE_FAILED = 5,
}

/// Why a run is suspended.
#[repr(C)]
pub struct kb_suspension {
    /// Set this to `sizeof(kb_suspension)`.
    size: usize,
    /// The suspending function that the script has called; null if the run has only used up its slice.
    name: *const c_char,
    /// What the script passed.
    arguments: *const kb_value,
    count: usize,
}

fn drive(vm: kb_vm, work: impl FnOnce(&mut Vm) -> Outcome<Progress>) -> kb_status {
    boundary_with_status(|| match vm.lock(|machine| work(machine.linked()?))? {
        Progress::Completed => Ok(KB_OK),
        Progress::Suspended(_) => Ok(KB_SUSPENDED),
    })
}

/// A suspended run keeps what is left of its budget: the call that follows is refused.
fn with_fresh_budget(vm: &mut Vm) -> &mut Vm {
    if vm.state() != State::Suspended {
        vm.reset_budget();
    }
    vm
}

fn lend(
    vm: kb_vm,
    place: Option<&mut MaybeUninit<kb_value>>,
    read: impl FnOnce(&mut Vm) -> Outcome<Value>,
) -> kb_status {
    vm.enter(|machine| {
        let (place, mut lent) = (out(place)?, Lent::default());
        place.write(lent.value(read(machine.linked()?)?)?);
        machine.lent = lent;
        Ok(())
    })
}

/// Runs the program's body, then its events, timers and tasks until none is left.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_run(vm: kb_vm) -> kb_status {
    drive(vm, |vm| Ok(vm.begin()?))
}

/// Runs the program's body and what that makes ready, but lets no virtual time pass.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_start(vm: kb_vm) -> kb_status {
    drive(vm, |vm| Ok(vm.begin_start()?))
}

/// Calls a function that the program's body has defined.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_call(
    vm: kb_vm,
    name: *const c_char,
    arguments: *const kb_value,
    count: usize,
) -> kb_status {
    // SAFETY: the crate's contract.
    drive(vm, |vm| unsafe {
        let arguments = slice(arguments, count, "the array of arguments")?.iter();
        let arguments = arguments.map(|argument| argument.read()).collect::<Outcome<Vec<_>>>()?;
        Ok(vm.begin_call(text(name, "the name")?, arguments)?)
    })
}

/// Emits an event, and runs its handlers and whatever else is ready.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_emit(vm: kb_vm, name: *const c_char, value: kb_value) -> kb_status {
    drive(vm, |vm| {
        // SAFETY: the crate's contract.
        let (name, value) = unsafe { (text(name, "the name")?, value.read()?) };
        Ok(with_fresh_budget(vm).begin_emit(name, value)?)
    })
}

/// Moves virtual time on, and runs each timer and task at its moment.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_advance(vm: kb_vm, microseconds: u64) -> kb_status {
    drive(vm, |vm| Ok(with_fresh_budget(vm).begin_advance(Duration::from_micros(microseconds))?))
}

/// Reads the value of the call that has just completed; after `kb_vm_run`, that of the program's last statement.
///
/// What it points to lasts until the VM's next `kb_vm_result`, `kb_vm_get_global` or `kb_vm_suspension`, or its end.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_result(vm: kb_vm, result: Option<&mut MaybeUninit<kb_value>>) -> kb_status {
    lend(vm, result, |vm| Ok(vm.result()?))
}

/// Reads a global of the main module. It lasts as for `kb_vm_result`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_get_global(
    vm: kb_vm,
    name: *const c_char,
    value: Option<&mut MaybeUninit<kb_value>>,
) -> kb_status {
    // SAFETY: the crate's contract.
    lend(vm, value, |vm| Ok(vm.global(unsafe { text(name, "the name") }?)?))
}

/// Sets a global of the main module. The program must mention the name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_set_global(vm: kb_vm, name: *const c_char, value: kb_value) -> kb_status {
    // SAFETY: the crate's contract.
    vm.enter(|machine| unsafe { Ok(machine.linked()?.set_global(text(name, "the name")?, value.read()?)?) })
}

/// Makes runs suspend each time that they have executed this many instructions. With 0, the default, they don't.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_set_slice(vm: kb_vm, instructions: u64) -> kb_status {
    vm.enter(|machine| machine.linked().map(|vm| vm.set_slice(instructions)))
}

/// Reads why the run is suspended. It lasts as for `kb_vm_result`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_suspension(vm: kb_vm, suspension: *mut kb_suspension) -> kb_status {
    vm.enter(|machine| {
        let mut lent = Lent::default();
        let (name, arguments, count) = match machine.linked()?.suspension() {
            Some(Suspension::HostAwait(call)) => {
                (lent.text(call.name().into()), lent.list(call.arguments().iter().cloned())?, call.arguments().len())
            }
            Some(_) => (std::ptr::null(), std::ptr::null(), 0),
            None => return Err(Failure::new(KB_ERR_USAGE, "the VM is not suspended")),
        };
        // SAFETY: the crate's contract.
        unsafe { write_sized(suspension, kb_suspension { size: 0, name, arguments, count }) }?;
        machine.lent = lent;
        Ok(())
    })
}

/// Goes on with a suspended run, on what is left of its budget. `value` is the suspending function's result; after a
/// slice it is not used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_resume(vm: kb_vm, value: kb_value) -> kb_status {
    // SAFETY: the crate's contract.
    drive(vm, |vm| Ok(vm.resume(unsafe { value.read() }?)?))
}

/// Goes on by raising an exception from the suspending function, as `kb_raise` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_resume_with_error(
    vm: kb_vm,
    class_name: *const c_char,
    message: *const c_char,
) -> kb_status {
    // SAFETY: the crate's contract.
    drive(vm, |vm| Ok(vm.resume_with_error(unsafe { host_error(class_name, message) }?)?))
}

/// Drops the suspended run, if there is one. None of its `finally` blocks run.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_cancel(vm: kb_vm) -> kb_status {
    vm.enter(|machine| machine.linked().map(Vm::cancel))
}

/// Links `program`, runs its body, which can't be suspended, and swaps it in. On any error the old program stays. With
/// `keep_globals`, globals that hold data keep their values by name, and live instances move to the new classes.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_reload(vm: kb_vm, program: kb_program, keep_globals: bool) -> kb_status {
    let state = if keep_globals { Reload::KeepGlobals } else { Reload::Fresh };
    vm.enter(|machine| Ok(machine.linked()?.reload(&PROGRAMS.get(program.id)?, state)?))
}

/// Ends the run in progress, or else the next one, with KB_ERR_INTERRUPTED. It works while the VM is busy, from a host
/// function or from any thread, but not from a signal handler.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_interrupt(vm: kb_vm) -> kb_status {
    boundary(|| VMS.get(vm.id)?.remote.get().map(|(interrupter, _)| interrupter.interrupt()).ok_or_else(not_linked))
}

/// Reads where the VM stands. It works while the VM is busy.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_state(vm: kb_vm, state: Option<&mut MaybeUninit<kb_state>>) -> kb_status {
    boundary(|| {
        let current = VMS.get(vm.id)?.remote.get().map(|(_, reader)| reader.get());
        out(state)?.write(match current {
            None => kb_state::KB_STATE_UNLINKED,
            Some(State::Ready) => kb_state::KB_STATE_READY,
            Some(State::Running) => kb_state::KB_STATE_RUNNING,
            Some(State::Suspended) => kb_state::KB_STATE_SUSPENDED,
            Some(State::Completed) => kb_state::KB_STATE_COMPLETED,
            Some(_) => kb_state::KB_STATE_FAILED,
        });
        Ok(())
    })
}
