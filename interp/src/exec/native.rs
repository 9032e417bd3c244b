//! All that the interpreter knows about the JIT.

use alloc::boxed::Box;

use crate::dispatch::Ip;
use crate::meter::Meter;
use crate::{Fault, Res, Stop, Value, Vm};

/// Runs hot code natively. Its methods take `&self` because native code can come back into the interpreter,
/// which can come back here.
///
/// Both `run` methods start at the current frame's `ip`. They give the frame's return value if they finish
/// it. Otherwise they leave the stack as the interpreter would have, for it to go on or to handle the stop.
pub trait Jit: Send {
    /// How many times a function or loop of this many words runs before the JIT is asked.
    fn hot_threshold(&self, words: usize) -> i32;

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

    /// Whether native code has frames on the machine's stack.
    fn is_running(&self) -> bool;

    /// Shows the collector the values that native code holds.
    fn visit_roots(&self, visit: &mut dyn FnMut(&mut Value));
}

impl Vm {
    /// Has no effect on a VM that already has a JIT, whose code may be in use.
    pub fn attach_jit(&mut self, jit: Box<dyn Jit>) {
        if self.jit.is_none() {
            // A restored VM has code already.
            let codes = self.units.iter().flat_map(|unit| unit.codes());
            codes.for_each(|code| code.heat.set(jit.hot_threshold(code.words.into())));
            self.jit = Some(jit);
        }
    }

    /// Forgets an operation that native code tried and that stopped short, so that the interpreter can run it.
    #[cold]
    pub fn undo_attempt(&mut self, meter: Meter, stop: Stop) {
        (self.meter, self.roots.pending, self.attempt_fell_back) = (meter, Value::NONE, stop == Stop::Fallback);
        // The budget will trap again, but the host may not ask twice.
        self.fault = self.fault.filter(|&fault| fault != Fault::Budget);
        if self.fault.is_some() {
            self.meter.set_count(self.meter.count());
        }
    }

    /// Runs `work`, which makes a bounded number of objects that the script's own work did not ask for at this
    /// point. Nothing is collected, and the heap's limits don't apply.
    pub fn without_limits<R>(&mut self, work: impl FnOnce(&mut Vm) -> R) -> R {
        let limit = self.memory.replace_limit(usize::MAX / 2);
        let objects = core::mem::replace(&mut self.heap.max_objects, usize::MAX);
        self.collection_paused = true;
        let result = work(self);
        self.collection_paused = false;
        self.memory.replace_limit(limit);
        self.heap.max_objects = objects;
        result
    }

    /// Offers the current frame to the JIT: at its start, or after the `Loop` at `back_edge`.
    pub(crate) fn run_natively(&mut self, back_edge: Option<Ip>) -> Res<()> {
        #[cfg(not(in_place))]
        if self.watched {
            return Ok(());
        }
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
