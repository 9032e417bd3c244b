//! All that the interpreter knows about the JIT.

use alloc::boxed::Box;

use crate::dispatch::Ip;
use crate::{Res, Value, Vm};

/// Runs hot code natively. Its methods take `&self` because native code can come back into the interpreter,
/// which can come back here.
///
/// Both `run` methods start at the current frame's `ip`. They give the frame's return value if they finish
/// it. Otherwise they leave the stack as the interpreter would have, for it to go on or to handle the stop.
pub trait Jit: Send {
    /// How many times a function or loop of this many words runs before the JIT is asked.
    fn patience(&self, words: usize) -> i32;

    /// The current frame is at its start, and its code's `heat` is below 0.
    ///
    /// # Safety
    /// `vm` is the VM that owns this JIT.
    unsafe fn run_function(&self, vm: &mut Vm) -> Res<Option<Value>>;

    /// The current frame has just taken the `Loop` at `back_edge`, whose countdown is below 0.
    ///
    /// # Safety
    /// As for `run_function`.
    unsafe fn run_loop(&self, vm: &mut Vm, back_edge: Ip) -> Res<Option<Value>>;

    /// Shows the collector the values that native code holds.
    fn visit_roots(&self, visit: &mut dyn FnMut(&mut Value));
}

impl Vm {
    /// Has no effect on a VM that already has a JIT, whose code may be in use.
    pub fn attach_jit(&mut self, jit: Box<dyn Jit>) {
        self.jit.get_or_insert(jit);
    }

    /// Offers the current frame to the JIT: at its start, or after the `Loop` at `back_edge`.
    pub(crate) fn run_natively(&mut self, back_edge: Option<Ip>) -> Res<()> {
        let Some(jit) = self.jit.as_deref().map(core::ptr::from_ref) else { return Ok(()) };
        // SAFETY: the box is only ever shared, and stays until the VM is dropped.
        let finished = unsafe {
            match back_edge {
                Some(back_edge) => (*jit).run_loop(self, back_edge),
                None => (*jit).run_function(self),
            }
        };
        finished?.map_or(Ok(()), |value| self.return_value(value))
    }
}
