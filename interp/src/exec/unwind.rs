//! Carries a pending exception to its handler, frame by frame.

use super::stack::{BELOW, Frame};
use super::then::Then;
use crate::error::Part;
use crate::feature::is_dynamic;
use crate::objects::generator::{Generator, state};
use crate::objects::module::Module;
use crate::{Res, Stop, Value, Vm, sym, ty};

impl Frame {
    /// The number of the next instruction.
    #[inline]
    pub fn pc(&self) -> u32 {
        self.code.and_then(|code| code.start()).map_or(0, |start| self.ip.distance_from(start) as u32)
    }
}

impl Vm {
    /// Finds a handler above `floor` and goes on there, or leaves the exception pending at the floor.
    pub(crate) fn unwind(&mut self, floor: usize) -> Res<()> {
        self.stack.entering = false;
        while self.stack.depth() > floor {
            if self.fault.is_some() {
                return Err(Stop::Fatal);
            }
            let (frame, code) = (*self.stack.frame(), self.running()?);
            self.note_site(&frame);
            #[cfg(not(in_place))]
            let function = code.catches.then(|| self.function(code)).flatten();
            #[cfg(in_place)]
            let function = self.function(code);
            // A frame that has not begun has no handlers yet.
            if let Some(handler) = frame.pc().checked_sub(1).and_then(|pc| function?.handler_at(pc)) {
                let exception = self.roots.pending;
                let dead = self.stack.base() + usize::from(handler.register)..self.stack.top();
                self.stack.values_mut()[dead].fill(Value::NONE);
                self.set_register_unchecked(handler.register, exception);
                // SAFETY: the verifier checked the target.
                self.stack.frame_mut().ip = unsafe { frame.ip.offset(handler.target as isize - frame.pc() as isize) };
                self.stack.reach = 0;
                if floor == 0 {
                    self.shrink_stacks();
                }
                self.store_trace(exception);
                self.roots.pending = Value::NONE;
                return if self.fault.is_some() { Err(Stop::Fatal) } else { Ok(()) };
            }
            let owner = self.abandon_frame();
            if code.is_resumable() {
                self.replace_stray_stop(owner);
            }
            if self.ends_loop(self.stack.frame().then) {
                return Ok(());
            }
        }
        Err(Stop::Raised)
    }

    /// Pops a frame that will never finish, and returns what it belonged to.
    pub(crate) fn abandon_frame(&mut self) -> Value {
        let left = self.stack.pop();
        let base = self.stack.base_of(&left);
        let owner = self.stack.values()[base - BELOW];
        self.stack.reach = base;
        if left.code.is_some_and(|code| code.is_resumable()) {
            let goes_on = is_dynamic() && self.fault.is_none() && self.outlives_exceptions(owner);
            match self.heap.get_mut::<Generator>(owner) {
                Some(generator) if goes_on => generator.flags = state::SUSPENDED,
                _ => self.finish_generator(owner),
            }
        } else if self.stack.frame().then.flags & Then::IMPORTS != 0
            && let Some(module) = self.heap.get_mut::<Module>(owner)
        {
            module.flags = 0;
        }
        owner
    }

    /// A StopIteration that escapes a generator would pass for its end, so it becomes a RuntimeError.
    fn replace_stray_stop(&mut self, generator: Value) {
        let (stray, class) = (self.roots.pending, self.class_of(generator));
        let is_async = class == Value::class(ty::ASYNC_GENERATOR);
        // Builtins such as `map` are generators under another class, and for them it does mean the end.
        let is_plain = is_async || [ty::GENERATOR, ty::COROUTINE].map(Value::class).contains(&class);
        let stops = self.is_instance(stray, ty::STOP_ITERATION)
            || is_async && self.is_instance(stray, ty::STOP_ASYNC_ITERATION);
        if stops && is_plain && self.keep(stray).is_ok() {
            self.store_trace(stray);
            let kind = if is_async { "async generator".into() } else { Part::Class(class) };
            let _ = fail!(self, RUNTIME_ERROR, "{} raised {}", kind, Part::TypeOf(stray));
            let error = self.roots.pending;
            for (name, value) in
                [(sym::__CONTEXT__, stray), (sym::__CAUSE__, stray), (sym::__SUPPRESS_CONTEXT__, Value::TRUE)]
            {
                let _ = self.set_field(error, name, value);
            }
        }
    }
}
