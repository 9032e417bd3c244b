//! Where native code goes back into the interpreter.
//!
//! Native frames have no records on the VM's stack. When one needs the interpreter, for one instruction or for
//! a callee, the interpreter runs above it until that is done. If it stops short instead, with an exception, a
//! suspension or a fault, each native frame in turn writes its records and returns [`Value::EXITED`], and the
//! interpreter that started them takes over. So the machine stack never holds anything that a pause would lose.

use keelback_interp::code::CodeRef;
use keelback_interp::dispatch::{self, Ip};
use keelback_interp::exec::stack::Frame;
use keelback_interp::exec::then::Then;
use keelback_interp::library::Native;
use keelback_interp::{Res, Value, Vm};

use crate::engine::Engine;
use crate::ir::ExitId;

/// From a builtin's Rust half: its Python body is to run. No builtin gives this as a value.
pub const FELL_BACK: Value = Value::NO_METHOD;

/// A position on the VM's stack, as native code has it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Bytes(usize);

impl Bytes {
    pub fn position(self) -> usize {
        self.0 / size_of::<Value>()
    }
}

impl Engine {
    /// Lets the interpreter go on after `outcome` until no frame is above `floor`.
    fn run_above(&self, vm: &mut Vm, floor: usize, outcome: Res<()>) -> bool {
        let is_done = outcome.is_ok() && vm.stack.depth() <= floor;
        if !is_done && !self.has_machine_stack() {
            self.outcome.set(outcome);
            return false;
        }
        let outcome = vm.run_above(floor, outcome);
        self.update_depth_limit(vm);
        self.outcome.set(outcome);
        outcome.is_ok()
    }

    /// Finishes the frame at `depth`, whose caller is native, and gives its value.
    pub(super) fn finish_frame(&self, vm: &mut Vm, depth: usize, base: usize, outcome: Res<()>) -> Value {
        let waiting = Frame { code: None, ip: Ip::NOWHERE, registers: vm.stack.pointer(base), then: Then::HOST };
        // SAFETY: the caller's record is unwritten, and gets a real one if the caller exits.
        unsafe { vm.stack.write_frame(depth - 1, waiting) };
        if self.run_above(vm, depth - 1, outcome) {
            std::mem::replace(&mut vm.roots.result, Value::NONE)
        } else {
            Value::EXITED
        }
    }
}

/// Runs one instruction. Gives whether it jumped.
///
/// # Safety
/// Native code calls it for its own instruction and frame, with the stack up to date and the fuel stored.
pub unsafe extern "C" fn step(engine: &Engine, code: CodeRef, ip: Ip, base: Bytes, depth: usize) -> Value {
    // SAFETY: the caller's promise.
    unsafe {
        let vm = engine.vm();
        let frame = Frame { code: Some(code), ip, registers: vm.stack.pointer(base.position()), then: Then::HOST };
        vm.stack.set_frame(depth, Some(frame));
        let floor = std::mem::replace(&mut vm.stack.floor, depth);
        let outcome = dispatch::step(vm, ip);
        vm.stack.floor = floor;
        let is_done = outcome.is_ok() && vm.stack.depth() == depth;
        if !is_done && !engine.run_above(vm, depth, outcome) {
            return Value::EXITED;
        }
        Value::bool(vm.stack.frame().ip != ip.offset(ip.instr().op.words() as isize))
    }
}

/// Runs a function that has no native code.
///
/// # Safety
/// Native code calls it, through the stub, as it would call the function's own.
#[inline]
pub unsafe fn interpret(engine: &Engine, base: Bytes, depth: usize) -> Value {
    // SAFETY: the caller's promise.
    let (vm, base) = (unsafe { engine.vm() }, base.position());
    let callee = vm.stack.values()[base - 1];
    let builtin = || vm.known_code(keelback_interp::unit::UnitId::Prelude, callee.as_builtin()?);
    let code = vm.as_function(callee).map(|function| function.code).or_else(builtin);
    let frame = Frame {
        code,
        ip: code.and_then(|code| code.start()).unwrap_or(Ip::NOWHERE),
        registers: vm.stack.pointer(base),
        then: Then::HOST,
    };
    // SAFETY: the builder calls only functions that have been entered before, with room for their frames.
    unsafe { vm.stack.set_frame(depth, Some(frame)) };
    vm.stack.entering = true;
    engine.finish_frame(vm, depth, base, Ok(()))
}

/// Calls a builtin's Rust half.
///
/// # Safety
/// Its `count` parameters are at `first`, and all other objects that native code needs are below them.
pub unsafe extern "C" fn native<const MAY_FALL_BACK: bool>(
    engine: &Engine,
    function: *const (),
    first: Bytes,
    count: usize,
) -> Value {
    // SAFETY: the caller's promise; the address is that of a `Native`.
    let outcome = unsafe {
        let vm = engine.vm();
        vm.stack.reach = first.position() + count;
        vm.heap.forget_fresh();
        std::mem::transmute::<*const (), Native>(function)(vm, vm.stack.pointer(first.position()))
    };
    outcome.unwrap_or_else(|stop| {
        if MAY_FALL_BACK && stop == keelback_interp::Stop::Fallback {
            return FELL_BACK;
        }
        engine.outcome.set(Err(stop));
        Value::EXITED
    })
}

/// Calls a host function.
///
/// # Safety
/// As for [`native`].
pub unsafe extern "C" fn host(engine: &Engine, function: usize, first: Bytes, count: usize) -> Value {
    // SAFETY: the caller's promise.
    let vm = unsafe { engine.vm() };
    vm.stack.reach = first.position() + count;
    vm.heap.forget_fresh();
    vm.call_host_at(function as u32, first.position(), count).unwrap_or_else(|stop| {
        engine.outcome.set(Err(stop));
        Value::EXITED
    })
}

/// Takes an exit.
///
/// # Safety
/// Native code of this unit calls it, with its own frame, the exit's values in the buffer and the fuel stored.
pub unsafe extern "C" fn exit(engine: &Engine, unit: u32, exit: u32, base: Bytes, depth: usize) -> Value {
    // SAFETY: the caller's promise.
    unsafe { engine.exit(engine.vm(), unit, ExitId(exit), base.position(), depth) }
}
