//! The state that handlers keep in machine registers, and the ways in which a handler can end.
//!
//! Straight-line code pays nothing for counting. `bias` is the address at which the fuel would run out if
//! execution went straight on from `ip`; so a jump moves it as far as it moves `ip`, and the budget test is one
//! comparison of the two.

use core::cell::Cell;

use keelback_bytecode::{Instr, Op};

use super::Ip;
use crate::checked::CHECKED;
use crate::exec::stack::Frame;
use crate::ops::instructions::{Definition, definition};
use crate::{Res, Stop, Value, Vm};

/// # Safety
/// The arguments satisfy the contract of [`Machine`], and the handler is one for the instruction at `ip`.
pub type Handler = unsafe fn(&mut Vm, Ip, *mut Value, usize) -> Exit;

/// What a handler returns: the next instruction, or one of the small numbers below when the VM holds the state.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Exit(*const ());

const SETTLED: usize = 0;
const RAISED: usize = 1;
const SUSPENDED: usize = 2;
const FATAL: usize = 3;

impl Exit {
    /// The next instruction, unless [`Exit::of_leaving`] says otherwise.
    #[inline(always)]
    pub(super) fn as_ip(self) -> Ip {
        Ip::from_raw(self.0)
    }

    #[inline(always)]
    pub(super) fn of_leaving(ip: Ip) -> Option<Exit> {
        (ip.address() <= FATAL).then_some(Exit(ip.as_raw()))
    }

    #[inline(always)]
    pub(super) fn from(outcome: Res<()>) -> Exit {
        Exit(core::ptr::without_provenance(match outcome {
            Ok(()) => SETTLED,
            Err(Stop::Raised) => RAISED,
            Err(Stop::Suspend) => SUSPENDED,
            Err(_) => FATAL,
        }))
    }
}

/// Declares handlers, whose bodies see a [`Machine`].
macro_rules! handlers {
    ($($(#[$meta:meta])* fn $name:ident $(<$(const $parameter:ident: $kind:ty),*>)? ($m:ident) $body:block)*) => {$(
        $(#[$meta])*
        pub(in crate::dispatch) unsafe fn $name $(<$(const $parameter: $kind),*>)? (
            vm: &mut $crate::Vm,
            ip: $crate::dispatch::Ip,
            registers: *mut $crate::Value,
            bias: usize,
        ) -> $crate::dispatch::machine::Exit {
            // SAFETY: the contract of `Handler`.
            #[allow(unused_mut)]
            let mut $m = unsafe { $crate::dispatch::machine::Machine::new(vm, ip, registers, bias) };
            $body
        }
    )*};
}

/// Gives the value in an `Option`, or ends the handler with the given expression.
macro_rules! or_end {
    ($option:expr, $end:expr) => {
        match $option {
            Some(value) => value,
            None => return $end,
        }
    };
}

/// Contract: `ip` is at an instruction of the current frame's verified code, not yet counted, and `registers` are
/// that frame's. Its methods are safe only for a handler that uses them as its instruction's operands allow.
pub(super) struct Machine<'a> {
    pub vm: &'a mut Vm,
    pub ip: Ip,
    registers: *mut Value,
    bias: usize,
    /// In a `checked` build: the registers that the handler may touch, a callee's among them once that fits.
    room: Cell<usize>,
}

#[inline(always)]
fn bias_for(ip: Ip, fuel: isize) -> usize {
    ip.address().wrapping_add_signed(fuel.wrapping_mul(Ip::STRIDE))
}

#[inline(always)]
fn fuel_at(ip: Ip, bias: usize) -> isize {
    bias.wrapping_sub(ip.address()) as isize >> Ip::STRIDE.ilog2()
}

impl<'a> Machine<'a> {
    /// # Safety
    /// The type's contract holds.
    #[inline(always)]
    pub unsafe fn new(vm: &'a mut Vm, ip: Ip, registers: *mut Value, bias: usize) -> Machine<'a> {
        assume!(vm.is_in_frame(ip), "an instruction is outside its function");
        assume!(registers == vm.stack.frame().registers, "a handler has another frame's registers");
        assume!(registers.wrapping_add(vm.register_count()) <= vm.stack.end, "a frame is outside the stack");
        Machine { room: Cell::new(if CHECKED { vm.register_count() } else { 0 }), vm, ip, registers, bias }
    }

    #[inline(always)]
    pub fn a(&self) -> usize {
        // SAFETY: the type's contract.
        unsafe { self.ip.byte(1) }.into()
    }

    #[inline(always)]
    pub fn b(&self) -> usize {
        // SAFETY: the type's contract.
        unsafe { self.ip.byte(2) }.into()
    }

    #[inline(always)]
    pub fn c(&self) -> usize {
        // SAFETY: the type's contract.
        unsafe { self.ip.byte(3) }.into()
    }

    #[inline(always)]
    pub fn bx(&self) -> usize {
        // SAFETY: the type's contract.
        unsafe { self.ip.bx() }.into()
    }

    /// The second word of an instruction that has one.
    #[inline(always)]
    pub fn x(&self) -> usize {
        // SAFETY: the type's contract.
        unsafe { self.ip.offset(1).word() as usize }
    }

    /// The address of a register, or of one of the two values below the first.
    #[inline(always)]
    pub fn place(&self, register: isize) -> *mut Value {
        assume!(register <= self.room.get() as isize, "r{register} is outside the frame");
        self.registers.wrapping_offset(register)
    }

    #[inline(always)]
    pub fn get(&self, register: usize) -> Value {
        assume!(register < self.room.get(), "r{register} is outside the frame");
        // SAFETY: the verifier proved that operands are within the frame.
        unsafe { self.registers.add(register).read() }
    }

    #[inline(always)]
    pub fn set(&mut self, register: usize, value: Value) {
        assume!(register < self.room.get(), "r{register} is outside the frame");
        // SAFETY: as in `get`.
        unsafe { self.registers.add(register).write(value) }
    }

    /// The function that is running.
    #[inline(always)]
    pub fn callee(&self) -> Value {
        // SAFETY: every frame has it below its registers.
        unsafe { self.registers.sub(1).read() }
    }

    /// Moves on by this many words, counting them, without dispatching.
    #[inline(always)]
    pub fn skip(&mut self, words: usize) {
        // SAFETY: callers pass the length of an instruction that falls through, so another follows.
        self.ip = unsafe { self.ip.offset(words as isize) };
        assume!(self.vm.is_in_frame(self.ip), "code runs off its end");
    }

    /// Moves by `distance` from the end of this instruction of `words`, without dispatching.
    #[inline(always)]
    pub fn leap(&mut self, words: usize, distance: isize) {
        // SAFETY: callers pass the instruction's own distance, whose target the verifier checked.
        self.ip = unsafe { self.ip.offset(words as isize + distance) };
        assume!(self.vm.is_in_frame(self.ip), "a jump leaves its function");
        self.bias = self.bias.wrapping_add_signed(distance * Ip::STRIDE);
    }

    /// Whether the budget test passes once this instruction of `words` is counted.
    #[inline(always)]
    pub fn has_fuel(&self, words: usize) -> bool {
        self.bias.wrapping_sub(self.ip.address()) as isize >= words as isize * Ip::STRIDE
    }

    /// Dispatches when `bias` and the frame are as the handler found them.
    #[inline(always)]
    pub fn dispatch(self) -> Exit {
        #[cfg(tail_jumps)]
        // SAFETY: the type's contract is that of `Handler`.
        return unsafe { self.ip.handler()(self.vm, self.ip, self.registers, self.bias) };
        #[cfg(not(tail_jumps))]
        Exit(self.ip.as_raw())
    }

    /// Dispatches after a jump, call or return.
    #[inline(always)]
    pub fn dispatch_moved(self) -> Exit {
        if !cfg!(tail_jumps) {
            // Between handlers the loop keeps the bias where the fuel would be.
            self.vm.meter.fuel = self.bias as isize;
        }
        self.dispatch()
    }

    /// Ends an instruction of this many words.
    #[inline(always)]
    pub fn next(mut self, words: usize) -> Exit {
        self.skip(words);
        self.dispatch()
    }

    /// Ends an instruction of this many words with `R[a] = value`.
    #[inline(always)]
    pub fn produce(mut self, value: Value, words: usize) -> Exit {
        self.set(self.a(), value);
        self.next(words)
    }

    #[inline(always)]
    pub fn jump(mut self, words: usize, distance: usize) -> Exit {
        self.leap(words, distance as isize);
        self.dispatch_moved()
    }

    /// Ends a one-word conditional jump.
    #[inline(always)]
    pub fn jump_if(self, taken: bool) -> Exit {
        let distance = self.bx();
        if taken { self.jump(1, distance) } else { self.next(1) }
    }

    /// Ends a one-word instruction by going on in another frame, which must be the stack's current one.
    #[inline(always)]
    pub fn switch(mut self, words: usize, ip: Ip, registers: *mut Value) -> Exit {
        let after = self.ip.address().wrapping_add(words * Ip::STRIDE as usize);
        (self.bias, self.ip, self.registers) =
            (self.bias.wrapping_add(ip.address().wrapping_sub(after)), ip, registers);
        self.dispatch_moved()
    }

    /// Whether a frame for `code` fits at this register without growing anything.
    #[inline(always)]
    pub fn fits(&self, code: crate::code::CodeRef, base: usize) -> bool {
        let (stack, top) = (&self.vm.stack, || base + usize::from(code.registers));
        let fits = stack.frame.as_ptr() < stack.last_frame && self.registers.wrapping_add(top()) <= stack.end;
        if CHECKED && fits {
            self.room.update(|room| room.max(top()));
        }
        fits
    }

    /// Ends an instruction of `words` by pushing a frame that [`Machine::fits`] and whose registers are filled.
    #[inline(always)]
    pub fn push(
        self,
        words: usize,
        code: crate::code::CodeRef,
        ip: Ip,
        base: usize,
        then: crate::exec::then::Then,
    ) -> Exit {
        let (stack, registers) = (&mut self.vm.stack, self.registers.wrapping_add(base));
        assume!(stack.frame.as_ptr() < stack.last_frame, "there is no record for a frame");
        // SAFETY: another instruction follows a call, and `fits` found room for the record.
        unsafe {
            let caller = stack.frame.as_ptr();
            ((*caller).ip, (*caller).then) = (self.ip.offset(words as isize), then);
            stack.frame = stack.frame.add(1);
            let callee: *mut Frame = stack.frame.as_ptr();
            ((*callee).code, (*callee).registers) = (Some(code), registers);
        }
        self.switch(words, ip, registers)
    }

    /// The record of the frame below the current one.
    #[inline(always)]
    pub fn caller(&self) -> Frame {
        // SAFETY: a running frame is above the host's record.
        unsafe { self.vm.stack.frame.sub(1).read() }
    }

    /// Ends a one-word instruction by going back to `caller`, with `value` in the register that it asked for.
    #[inline(always)]
    pub fn pop(self, caller: Frame, value: Value) -> Exit {
        assume!(caller.code.is_some_and(|code| caller.then.register < code.registers), "a result has no register");
        // SAFETY: `caller` is the record below, and its register came from a verified instruction.
        unsafe {
            self.vm.stack.frame = self.vm.stack.frame.sub(1);
            caller.registers.add(caller.then.register.into()).write(value);
        }
        self.switch(1, caller.ip, caller.registers)
    }

    /// Hands the state to the VM, with this instruction of `words` counted, so that runtime code can be called.
    #[inline(always)]
    pub fn store(&mut self, words: usize) {
        // SAFETY: at most one past the end of the code.
        let after = unsafe { self.ip.offset(words as isize) };
        self.vm.stack.frame_mut().ip = after;
        self.vm.meter.fuel = fuel_at(after, self.bias);
        self.vm.heap.forget_fresh();
    }

    /// Goes on after [`Machine::store`], when the frame and its registers are still where they were.
    #[inline(always)]
    #[cfg(not(in_place))]
    pub fn resume(mut self, words: usize) -> Exit {
        self.skip(words);
        self.bias = bias_for(self.ip, self.vm.meter.fuel);
        self.dispatch_moved()
    }

    /// Runs the instruction's definition.
    #[inline(always)]
    pub fn define(self, definition: Definition) -> Exit {
        // SAFETY: the type's contract.
        unsafe { define(self.vm, self.ip, definition, self.bias) }
    }

    /// Ends a handler whose common case doesn't apply.
    #[inline(always)]
    pub fn miss(self, op: Op) -> Exit {
        #[cfg(in_place)]
        return self.define(definition(op));
        #[cfg(not(in_place))]
        {
            let _ = op;
            self.forward(super::quick::learn)
        }
    }

    /// Lets another handler of the same instruction run it.
    #[inline(always)]
    pub fn forward(self, handler: Handler) -> Exit {
        // SAFETY: the type's contract is that of `Handler`.
        unsafe { handler(self.vm, self.ip, self.registers, self.bias) }
    }
}

/// # Safety
/// As for [`Machine::new`].
#[inline(never)]
unsafe fn define(vm: &mut Vm, ip: Ip, definition: Definition, bias: usize) -> Exit {
    vm.meter.fuel = fuel_at(ip, bias);
    // SAFETY: the caller's promise.
    Exit::from(unsafe { run_definition(vm, ip, ip.instr(), definition) })
}

/// # Safety
/// `ip` is at `instr`, in the current frame's code.
#[inline(always)]
unsafe fn run_definition(vm: &mut Vm, ip: Ip, instr: Instr, definition: Definition) -> Res<()> {
    assume!(vm.is_in_frame(ip), "an instruction is outside its function");
    let words = instr.op.words() as isize;
    // SAFETY: at most one past the end of the code.
    vm.stack.frame_mut().ip = unsafe { ip.offset(words) };
    vm.meter.fuel -= words;
    vm.stack.reach = 0;
    vm.heap.forget_fresh();
    definition(vm, instr)
}

/// Counts the instruction at `ip` and runs its definition, which may push or pop a frame.
///
/// # Safety
/// `ip` is at an instruction of the current frame's code, and the registers that it reads are written.
pub unsafe fn step(vm: &mut Vm, ip: Ip) -> Res<()> {
    // SAFETY: the caller's promise.
    unsafe {
        let instr = ip.instr();
        run_definition(vm, ip, instr, definition(instr.op))
    }
}

/// Runs handlers from the current frame's `ip` until one hands the state back to the VM.
#[inline]
pub(crate) fn run(vm: &mut Vm) -> Res<()> {
    let ip = vm.stack.frame().ip;
    vm.meter.fuel = bias_for(ip, vm.meter.fuel) as isize;
    #[cfg(in_place)]
    let exit = super::tables::run(vm, ip);
    #[cfg(not(in_place))]
    let exit = run_cells(vm, ip);
    match exit.0.addr() {
        SETTLED => Ok(()),
        RAISED => Err(Stop::Raised),
        SUSPENDED => Err(Stop::Suspend),
        _ => Err(Stop::Fatal),
    }
}

#[cfg(not(in_place))]
#[inline(always)]
fn run_cells(vm: &mut Vm, mut ip: Ip) -> Exit {
    loop {
        let (registers, bias) = (vm.stack.frame().registers, vm.meter.fuel as usize);
        assume!(vm.is_in_frame(ip), "an instruction is outside its function");
        // SAFETY: a frame's ip is at an instruction of its verified code, as is any that a handler returns.
        ip = unsafe { ip.handler()(vm, ip, registers, bias) }.as_ip();
        if let Some(exit) = Exit::of_leaving(ip) {
            return exit;
        }
    }
}

impl Ip {
    /// # Safety
    /// `self` is at an instruction of verified code.
    #[inline]
    pub unsafe fn instr(self) -> Instr {
        // SAFETY: the caller's promise.
        assume!(usize::from(unsafe { self.byte(0) }) < Op::ALL.len(), "this is no opcode");
        // SAFETY: the verifier proved that the byte is an opcode.
        unsafe { self.decode(core::mem::transmute::<u8, Op>(self.byte(0))) }
    }

    /// # Safety
    /// `self` is at an instruction that is laid out as `op` is.
    #[inline]
    pub unsafe fn decode(self, op: Op) -> Instr {
        // SAFETY: the caller's promise covers the second word too.
        unsafe {
            let [_, a, b, c] = self.word().to_le_bytes();
            Instr { op, a, b, c, x: if op.words() == 2 { self.offset(1).word() } else { 0 } }
        }
    }

    pub fn address(self) -> usize {
        self.as_raw().addr()
    }

    /// How many words this is past `start`.
    #[inline(always)]
    pub fn distance_from(self, start: Ip) -> usize {
        self.address().wrapping_sub(start.address()) / Ip::STRIDE as usize
    }
}
