//! Resuming and suspending generators. Their registers are copied to the stack and back.

use keelback_bytecode::Op;

use super::stack::BELOW;
use super::then::{Action, Then};
use crate::error::Part;
use crate::feature::Feature;
use crate::objects::generator::{Generator, state};
use crate::{Res, Value, Vm, ty};

impl Vm {
    /// Sends `value` to a rooted generator, or throws it in, and does `then` with what it yields.
    pub(crate) fn resume(&mut self, generator: Value, value: Value, throw: bool, then: Then) -> Res<()> {
        self.require(Feature::Dynamic)?;
        let object = self.object::<Generator>(generator)?;
        let (code, pc, status, class) = (object.body.code, object.body.pc, object.state(), object.class());
        if throw && !self.is_exception(value) {
            return Err(self.misuse());
        }
        match status {
            state::RUNNING => return Err(fail!(self, VALUE_ERROR, "{} already executing", Part::TypeOf(generator))),
            state::FINISHED if class == ty::COROUTINE => {
                return Err(fail!(self, RUNTIME_ERROR, "cannot reuse already awaited coroutine"));
            }
            state::FINISHED if throw => return Err(self.raise(value)),
            state::FINISHED => return self.generator_returned(Value::NONE, then),
            _ if pc == 0 && !throw && !value.is_none() => {
                let kind =
                    if class == ty::ASYNC_GENERATOR { "async generator".into() } else { Part::TypeOf(generator) };
                return Err(fail!(self, TYPE_ERROR, "can't send non-None value to a just-started {}", kind));
            }
            _ => {}
        }
        let (start, base) = (self.entry_point(code)?, self.stack.top() + BELOW);
        self.reach_to(base + usize::from(code.registers))?;
        self.reserve_frame()?;
        if let Some(object) = self.heap.get_mut::<Generator>(generator) {
            object.flags = state::RUNNING;
            let (saved, values) = (object.body.saved_mut(), self.stack.values_mut());
            values[base - BELOW] = generator;
            values[base - 1..][..saved.len()].copy_from_slice(saved);
        }
        // SAFETY: a generator's pc is that of an instruction of its code.
        let ip = unsafe { start.offset(pc as isize) };
        // SAFETY: the record and the registers were reserved above, and the registers are the generator's saved ones.
        unsafe { self.push_frame(code, ip, base, then) };
        // SAFETY: past the start, the word before the pc is the `Yield` or `Relay` that suspended it.
        match (pc > 0).then(|| unsafe { ip.offset(-1).instr() }) {
            Some(relay) if relay.op == Op::Relay => {
                self.set_registers_unchecked(relay.a + 1, &[value, Value::bool(throw)])
            }
            // What the caller is handling is no context for what happens in the generator.
            _ if throw => {
                self.begin_unwinding(value, false);
                return Err(crate::Stop::Raised);
            }
            Some(instr) => self.set_register_unchecked(instr.a, value),
            None => {}
        }
        Ok(())
    }

    /// Suspends the current frame, which is a generator's, and gives `value` to whoever resumed it.
    pub(crate) fn yield_value(&mut self, value: Value) -> Res<()> {
        let left = self.stack.pop();
        let base = self.stack.base_of(&left);
        let values = self.stack.values();
        if let Some(object) = self.heap.get_mut::<Generator>(values[base - BELOW]) {
            (object.flags, object.body.pc) = (state::SUSPENDED, left.pc());
            let saved = object.body.saved_mut();
            saved.copy_from_slice(&values[base - 1..][..saved.len()]);
        }
        let then = self.stack.frame().then;
        self.settle(
            Ok(value),
            if !cfg!(in_place) && then.action == Action::ForNext { Then::store(then.register) } else { then },
        )
    }

    /// Whether the `Send` on these registers threw GeneratorExit.
    pub(super) fn is_closing_delegate(&self, first: u8) -> bool {
        self.register_unchecked(first + 2) == Value::TRUE
            && self.is_instance(self.register_unchecked(first + 1), ty::GENERATOR_EXIT)
    }

    /// Tells the current frame, which resumed a generator, that it has returned the rooted `value`.
    pub(super) fn generator_returned(&mut self, value: Value, then: Then) -> Res<()> {
        match then.action {
            Action::ForNext => self.take_jump_unchecked(Op::ForNext),
            Action::Send => {
                // A generator that is being closed goes on closing, even if its delegate swallowed the request.
                if self.is_closing_delegate(then.register) {
                    return Err(self.raise(self.register_unchecked(then.register + 1)));
                }
                self.set_register_unchecked(then.register + 1, value);
                self.take_jump_unchecked(Op::Send);
            }
            _ => return Err(self.raise_with(ty::STOP_ITERATION, &[value][..usize::from(!value.is_none())])),
        }
        Ok(())
    }
}
