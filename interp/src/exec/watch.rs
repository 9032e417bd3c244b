//! Running one instruction at a time, for a debugger or a trace.
//!
//! Each instruction runs by its definition, which is what the handlers and native code stand for, so the count is
//! the same. A VM that is not watched tests for that once a run, and once before it enters native code.

use crate::{Res, Stop, Vm};

impl Vm {
    /// Like [`Vm::run_above`] from the host's frame, but asks the host before each instruction.
    #[cold]
    pub(super) fn run_watched(&mut self, mut outcome: Res<()>) -> Res<()> {
        loop {
            match outcome {
                Ok(()) => {}
                Err(Stop::Raised) => self.unwind(0)?,
                Err(stop) => return Err(stop),
            }
            if self.stack.depth() == 0 {
                return Ok(());
            }
            outcome = if self.stack.entering {
                self.begin_frame()
            } else if self.with_host(|host, vm| host.pauses_before(vm)) == Some(true) {
                Err(Stop::Suspend)
            } else {
                // SAFETY: between steps, the current frame's ip is at its next instruction.
                unsafe { crate::dispatch::step(self, self.stack.frame().ip) }
            };
        }
    }
}
