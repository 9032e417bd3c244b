//! What compiling needs only while it lasts, kept for whichever VM compiles next.

use std::sync::Mutex;

use corosensei::stack::DefaultStack;

use crate::lower::Backend;

/// Enough for the deepest inlining in an unoptimised build.
pub const STACK_BYTES: usize = 1 << 20;
const MOST_SPARES: usize = 4;

pub struct Spares<T>(Mutex<Vec<T>>);

pub static BACKENDS: Spares<Box<Backend>> = Spares(Mutex::new(Vec::new()));
static STACKS: Spares<DefaultStack> = Spares(Mutex::new(Vec::new()));

impl<T> Spares<T> {
    pub fn take(&self) -> Option<T> {
        self.0.lock().ok()?.pop()
    }

    pub fn give(&self, spare: T) {
        if let Ok(mut spares) = self.0.lock()
            && spares.len() < MOST_SPARES
        {
            spares.push(spare);
        }
    }
}

/// Runs `work` on a stack of its own, so that it doesn't matter how much the host has left, or whether it is on a
/// fiber. None if there is no memory for one.
pub fn on_own_stack<R>(work: impl FnOnce() -> R) -> Option<R> {
    let mut stack = STACKS.take().or_else(|| DefaultStack::new(STACK_BYTES).ok())?;
    let result = corosensei::on_stack(&mut stack, work);
    STACKS.give(stack);
    Some(result)
}
