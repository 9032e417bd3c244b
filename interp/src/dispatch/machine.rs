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
///
/// After the colon is a pattern for the opcodes that the handler may be installed on, which a `checked` build asserts.
/// That is why a body may use the machine's unsafe methods without a block: the verifier proved that those opcodes'
/// registers are in the frame, that their jumps land on instructions, and that one follows if they fall through.
/// Whatever rests on more than the instruction's operands still has a block, and its reason.
macro_rules! handlers {
    ($(
        $(#[$meta:meta])*
        unsafe fn $name:ident $(<$(const $parameter:ident: $kind:ty),*>)? ($m:ident: $opcodes:pat $(if $guard:expr)?)
        $body:block
    )*) => {$(
        $(#[$meta])*
        #[allow(unsafe_op_in_unsafe_fn, reason = "the opcodes are the reason for the whole body")]
        pub(in crate::dispatch) unsafe fn $name $(<$(const $parameter: $kind),*>)? (
            vm: &mut $crate::Vm,
            ip: $crate::dispatch::Ip,
            registers: *mut $crate::Value,
            bias: usize,
        ) -> $crate::dispatch::machine::Exit {
            // SAFETY: a `Handler` is called only with arguments that satisfy the machine's contract.
            #[allow(unused_mut)]
            let mut $m = unsafe { $crate::dispatch::machine::Machine::new(vm, ip, registers, bias) };
            assume!(
                matches!($m.instr().op, $opcodes $(if $guard)?),
                concat!("the handler `", stringify!($name), "` is on another opcode")
            );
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
/// that frame's. The safe methods need no more. The unsafe ones also rely on what the instruction is.
pub(super) struct Machine<'a> {
    pub vm: &'a mut Vm,
    ip: Ip,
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
    #[cfg(not(in_place))]
    pub fn ip(&self) -> Ip {
        self.ip
    }

    #[inline(always)]
    pub fn instr(&self) -> Instr {
        // SAFETY: `new` was promised an instruction of verified code, and whatever moves `ip` promises another.
        unsafe { self.ip.instr() }
    }

    #[inline(always)]
    pub fn a(&self) -> usize {
        // SAFETY: `ip` is at an instruction, whose first word is always there.
        unsafe { self.ip.byte(1) }.into()
    }

    #[inline(always)]
    pub fn b(&self) -> usize {
        // SAFETY: `ip` is at an instruction, whose first word is always there.
        unsafe { self.ip.byte(2) }.into()
    }

    #[inline(always)]
    pub fn c(&self) -> usize {
        // SAFETY: `ip` is at an instruction, whose first word is always there.
        unsafe { self.ip.byte(3) }.into()
    }

    #[inline(always)]
    pub fn bx(&self) -> usize {
        // SAFETY: `ip` is at an instruction, whose first word is always there.
        unsafe { self.ip.bx() }.into()
    }

    /// The second word.
    ///
    /// # Safety
    /// The instruction has one.
    #[inline(always)]
    pub unsafe fn x(&self) -> usize {
        // SAFETY: verified code ends with a whole instruction, so the second word is there.
        unsafe { self.ip.offset(1).word() as usize }
    }

    /// The address of a register, or of one of the two values below the first.
    #[inline(always)]
    pub fn place(&self, register: isize) -> *mut Value {
        assume!(register <= self.room.get() as isize, "r{register} is outside the frame");
        self.registers.wrapping_offset(register)
    }

    /// # Safety
    /// The register is one that the instruction names, or is in a frame that [`Machine::fits`].
    #[inline(always)]
    pub unsafe fn get(&self, register: usize) -> Value {
        assume!(register < self.room.get(), "r{register} is outside the frame");
        // SAFETY: the register is in a frame that lies within the stack, all of whose values are initialised.
        unsafe { self.registers.add(register).read() }
    }

    /// # Safety
    /// The register is one that the instruction names, or is in a frame that [`Machine::fits`].
    #[inline(always)]
    pub unsafe fn set(&mut self, register: usize, value: Value) {
        assume!(register < self.room.get(), "r{register} is outside the frame");
        // SAFETY: the register is in a frame that lies within the stack.
        unsafe { self.registers.add(register).write(value) }
    }

    /// The function that is running.
    #[inline(always)]
    pub fn callee(&self) -> Value {
        // SAFETY: every frame has it below its registers.
        unsafe { self.registers.sub(1).read() }
    }

    /// Moves on by this many words, counting them, without dispatching.
    ///
    /// # Safety
    /// The instruction has this many words, and falls through.
    #[inline(always)]
    pub unsafe fn skip(&mut self, words: usize) {
        // SAFETY: the verifier proved that another instruction follows one that falls through.
        self.ip = unsafe { self.ip.offset(words as isize) };
        assume!(self.vm.is_in_frame(self.ip), "code runs off its end");
    }

    /// Moves by `distance` from the end of this instruction of `words`, without dispatching.
    ///
    /// # Safety
    /// The instruction has this many words, and that is its distance.
    #[inline(always)]
    pub unsafe fn leap(&mut self, words: usize, distance: isize) {
        // SAFETY: the verifier proved that the instruction's target is in its function.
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
        // SAFETY: the machine's contract is that of `Handler`, and a slot's handler is one for its instruction.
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
    ///
    /// # Safety
    /// The instruction has this many words, and falls through.
    #[inline(always)]
    pub unsafe fn next(mut self, words: usize) -> Exit {
        // SAFETY: the instruction has this many words, and falls through.
        unsafe { self.skip(words) };
        self.dispatch()
    }

    /// Ends an instruction of this many words with `R[a] = value`.
    ///
    /// # Safety
    /// The instruction has this many words, writes `R[a]`, and falls through.
    #[inline(always)]
    pub unsafe fn produce(mut self, value: Value, words: usize) -> Exit {
        // SAFETY: `a` is a register, and the instruction falls through.
        unsafe {
            self.set(self.a(), value);
            self.next(words)
        }
    }

    /// # Safety
    /// The instruction has this many words, and that is its distance.
    #[inline(always)]
    pub unsafe fn jump(mut self, words: usize, distance: usize) -> Exit {
        // SAFETY: the instruction has this many words, and that is its distance.
        unsafe { self.leap(words, distance as isize) };
        self.dispatch_moved()
    }

    /// Ends a one-word conditional jump.
    ///
    /// # Safety
    /// The instruction has one word with a forward distance, and falls through unless `taken`.
    #[inline(always)]
    pub unsafe fn jump_if(self, taken: bool) -> Exit {
        let distance = self.bx();
        // SAFETY: the instruction has one word, its distance is `bx`, and unless it is taken it falls through.
        unsafe { if taken { self.jump(1, distance) } else { self.next(1) } }
    }

    /// Ends an instruction of `words` by going on in another frame.
    ///
    /// # Safety
    /// That frame is the stack's current one: these are its registers, and `ip` is at an instruction of its code.
    #[inline(always)]
    unsafe fn switch(mut self, words: usize, ip: Ip, registers: *mut Value) -> Exit {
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

    /// Ends an instruction of `words` by pushing a frame.
    ///
    /// # Safety
    /// The instruction has this many words and falls through. A frame for `code` [`Machine::fits`] at `base`, `ip` is
    /// at an instruction of `code`, and the registers that it may read are filled.
    #[inline(always)]
    pub unsafe fn push(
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
        // SAFETY: the record just made current has these registers, and `ip` is in its code.
        unsafe { self.switch(words, ip, registers) }
    }

    /// The record of the frame below the current one.
    #[inline(always)]
    pub fn caller(&self) -> Frame {
        // SAFETY: a running frame is above the host's record.
        unsafe { self.vm.stack.frame.sub(1).read() }
    }

    /// Ends a one-word instruction by going back to `caller`, with `value` in the register that it asked for.
    ///
    /// # Safety
    /// `caller` is from [`Machine::caller`], belongs to this run of the interpreter, and waits for a value in
    /// `then.register`.
    #[inline(always)]
    pub unsafe fn pop(self, caller: Frame, value: Value) -> Exit {
        assume!(caller.code.is_some_and(|code| caller.then.register < code.registers), "a result has no register");
        // SAFETY: `caller` is the record below, and its register came from a verified instruction.
        unsafe {
            self.vm.stack.frame = self.vm.stack.frame.sub(1);
            caller.registers.add(caller.then.register.into()).write(value);
        }
        // SAFETY: the caller's record is current again, and its `ip` is at the instruction after its call.
        unsafe { self.switch(1, caller.ip, caller.registers) }
    }

    /// Hands the state to the VM, with this instruction of `words` counted, so that runtime code can be called.
    ///
    /// # Safety
    /// The instruction has this many words.
    #[inline(always)]
    pub unsafe fn store(&mut self, words: usize) {
        // SAFETY: the end of an instruction is at most one past the end of the code.
        let after = unsafe { self.ip.offset(words as isize) };
        self.vm.stack.frame_mut().ip = after;
        self.vm.meter.fuel = fuel_at(after, self.bias);
        self.vm.heap.forget_fresh();
    }

    /// Goes on after [`Machine::store`].
    ///
    /// # Safety
    /// The instruction has this many words and falls through. The frame and its registers have not moved.
    #[inline(always)]
    #[cfg(not(in_place))]
    pub unsafe fn resume(mut self, words: usize) -> Exit {
        // SAFETY: the instruction falls through, and its frame is still the current one.
        unsafe { self.skip(words) };
        self.bias = bias_for(self.ip, self.vm.meter.fuel);
        self.dispatch_moved()
    }

    /// Runs the instruction's definition.
    ///
    /// # Safety
    /// It is the definition of the instruction's opcode.
    #[inline(always)]
    pub unsafe fn define(self, definition: Definition) -> Exit {
        // SAFETY: `ip` is at an instruction of the current frame, and this is its definition.
        unsafe { define(self.vm, self.ip, definition, self.bias) }
    }

    /// Ends a handler whose common case doesn't apply.
    ///
    /// # Safety
    /// `op` has the same definition as the instruction's opcode.
    #[inline(always)]
    pub unsafe fn miss(self, op: Op) -> Exit {
        #[cfg(in_place)]
        // SAFETY: `op` has the same definition as the instruction.
        return unsafe { self.define(definition(op)) };
        #[cfg(not(in_place))]
        {
            let _ = op;
            // SAFETY: `learn` suits any instruction.
            unsafe { self.forward(super::quick::learn) }
        }
    }

    /// Lets another handler of the same instruction run it.
    ///
    /// # Safety
    /// The handler suits the instruction.
    #[inline(always)]
    pub unsafe fn forward(self, handler: Handler) -> Exit {
        // SAFETY: the machine's contract is that of `Handler`, and the handler suits the instruction.
        unsafe { handler(self.vm, self.ip, self.registers, self.bias) }
    }
}

/// # Safety
/// `ip` is at an instruction of the current frame's code, and `definition` is that of its opcode.
#[inline(never)]
unsafe fn define(vm: &mut Vm, ip: Ip, definition: Definition, bias: usize) -> Exit {
    vm.meter.fuel = fuel_at(ip, bias);
    // SAFETY: `ip` is at an instruction of the current frame's code, from which `instr` is read.
    Exit::from(unsafe { run_definition(vm, ip, ip.instr(), definition) })
}

/// # Safety
/// `ip` is at `instr`, in the current frame's code.
#[inline(always)]
unsafe fn run_definition(vm: &mut Vm, ip: Ip, instr: Instr, definition: Definition) -> Res<()> {
    assume!(vm.is_in_frame(ip), "an instruction is outside its function");
    let words = instr.op.words() as isize;
    // SAFETY: the end of an instruction is at most one past the end of the code.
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
    // SAFETY: `ip` is at an instruction of the current frame's code, from which `instr` is read.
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
        // SAFETY: `self` is at an instruction, and so at a word of code.
        assume!(usize::from(unsafe { self.byte(0) }) < Op::ALL.len(), "this is no opcode");
        // SAFETY: the verifier proved that the byte is an opcode.
        unsafe { self.decode(core::mem::transmute::<u8, Op>(self.byte(0))) }
    }

    /// # Safety
    /// `self` is at an instruction that is laid out as `op` is.
    #[inline]
    pub unsafe fn decode(self, op: Op) -> Instr {
        // SAFETY: the instruction has as many words as `op`, and no more are read.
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
