//! Handlers that resume and suspend generators.

use keelback_bytecode::Op;

use super::calls::{call_builtin, copy_values};
use super::sites::IterationSite;
use crate::Value;
use crate::code::CodeRef;
use crate::dispatch::machine::{Exit, Machine};
use crate::exec::stack::BELOW;
use crate::exec::then::{Action, Then};
use crate::objects::generator::{Generator, state};
use crate::ops::instructions::definition;

/// A suspended generator whose frame fits at `base`.
#[derive(Clone, Copy)]
struct Resumable {
    generator: Value,
    code: CodeRef,
    pc: usize,
    base: usize,
}

#[allow(unsafe_op_in_unsafe_fn, reason = "these are parts of handlers")]
impl Machine<'_> {
    /// The generator, if sending it this value has only to push its frame.
    #[inline(always)]
    fn resumable(&self, generator: Value, sent: Value) -> Option<Resumable> {
        let object = self.vm.heap.get::<Generator>(generator).filter(|object| object.state() == state::SUSPENDED)?;
        let (code, pc) = (object.body.code, object.body.pc as usize);
        let base = usize::from(self.vm.stack.frame().code?.registers) + BELOW;
        let is_ready = pc < code.slots().len() && (pc > 0 || sent.is_none()) && self.fits(code, base);
        is_ready.then_some(Resumable { generator, code, pc, base })
    }

    /// Ends an instruction of `words` by sending a value to the generator.
    ///
    /// # Safety
    /// The instruction has this many words, `then` finishes it, and `resumable` has just given the generator.
    #[inline(always)]
    unsafe fn send_to(
        mut self,
        Resumable { generator, code, pc, base }: Resumable,
        sent: Value,
        words: usize,
        then: Then,
    ) -> Exit {
        let registers = self.place(base as isize);
        let object = or_end!(self.vm.heap.get_mut::<Generator>(generator), self.miss(Op::ForNext));
        object.flags = state::RUNNING;
        let saved = object.body.saved_mut();
        assume!(saved.len() == 1 + usize::from(code.registers), "a generator has another function's registers");
        // SAFETY: the frame fits, and `saved` is its function and registers.
        unsafe { copy_values(saved.as_ptr(), registers.sub(1), saved.len()) };
        self.set(base - BELOW, generator);
        // Past the start, the word before the pc is the `Yield` or `Relay` that suspended it.
        match code.slots().get(pc.wrapping_sub(1)).map(|slot| slot.word) {
            Some([op, first, ..]) if op == Op::Relay as u8 => {
                self.set(base + usize::from(first) + 1, sent);
                self.set(base + usize::from(first) + 2, Value::FALSE);
            }
            Some([_, register, ..]) => self.set(base + usize::from(register), sent),
            None => {}
        }
        // SAFETY: `resumable` found that the code has a slot at this pc.
        let ip = unsafe { code.start().unwrap_unchecked().offset(pc as isize) };
        self.push(words, code, ip, base, then)
    }
}

handlers! {
    /// A generator that starts here with other code than the last goes to `learn`, to be noted.
    unsafe fn for_generator(m: Op::ForNext) {
        let is_known = |found: &Resumable| found.pc > 0 || IterationSite::at(m.slot()).is_last_generator(found.code);
        let found = or_end!(m.resumable(m.get(m.b()), Value::NONE).filter(is_known), m.miss(Op::ForNext));
        let then = Then::new(Action::ForNext, m.a() as u8);
        m.send_to(found, Value::NONE, 2, then)
    }

    unsafe fn send(m: Op::Send) {
        let (sent, is_thrown) = (m.get(m.a() + 1), m.get(m.a() + 2) == Value::TRUE);
        let found = or_end!(m.resumable(m.get(m.a()), sent).filter(|_| !is_thrown), m.define(definition(Op::Send)));
        let then = Then::new(Action::Send, m.a() as u8);
        m.send_to(found, sent, 1, then)
    }

    /// `next(generator)`, or as a `METHOD`, `generator.send(value)`.
    unsafe fn call_resuming<const METHOD: bool>(m: Op::Call | Op::CallMethod) {
        let (callee, generator) = if METHOD { (m.b(), m.get(m.b() + 1)) } else { (m.b() + 1, m.get(m.b() + 2)) };
        let sent = if METHOD { m.get(m.b() + 2) } else { Value::NONE };
        let applies = m.get(callee) == m.expected_callee() && (METHOD || m.vm.is_plain_generator(generator));
        let found = or_end!(if applies { m.resumable(generator, sent) } else { None }, m.forward(call_builtin::<METHOD>));
        let then = Then::store(m.a() as u8);
        m.send_to(found, sent, 1, then)
    }

    /// `Yield`, or `Relay`.
    unsafe fn suspend<const RELAYS: bool>(m: Op::Yield | Op::Relay) {
        let (mut caller, registers, ip) = (m.caller(), m.place(0), m.ip());
        let (op, value) = if RELAYS { (Op::Relay, m.get(m.a() + 1)) } else { (Op::Yield, m.get(m.b())) };
        if !caller.then.is(Action::ForNext, 0) && !caller.then.is(Action::Store, 0) {
            // SAFETY: a `Send` has three registers in its frame.
            let is_thrown = || unsafe { caller.registers.add(usize::from(caller.then.register) + 2).read() } == Value::TRUE;
            if !caller.then.is(Action::Send, 0) || is_thrown() {
                return m.define(definition(op));
            }
            caller.then.register += 1;
        }
        // SAFETY: every frame has two values below its registers.
        let generator = unsafe { registers.sub(BELOW).read() };
        let object = or_end!(m.vm.heap.get_mut::<Generator>(generator), m.define(definition(op)));
        object.flags = state::SUSPENDED;
        object.body.pc = object.body.code.start().map_or(0, |start| ip.distance_from(start) as u32 + 1);
        let saved = object.body.saved_mut();
        // SAFETY: `saved` is for this frame's function and registers.
        unsafe { copy_values(registers.sub(1), saved.as_mut_ptr(), saved.len()) };
        m.pop(caller, value)
    }
}
