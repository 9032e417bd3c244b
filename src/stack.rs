//! Stacks of the engine's own, for the little that recurses: the compiler, and conversions of nested data.
//!
//! Nothing here asks how much of the host's stack is left. The answer is slow to get on a main thread, and wrong on
//! a fiber.

use crate::{Error, ErrorKind};

/// The compiler at its limits, and a resolver under it. Only the pages that are touched take memory.
const BYTES: usize = if cfg!(debug_assertions) { 8 << 20 } else { 3 << 19 };
/// Data that nests no deeper than this is converted on the host's stack.
pub(crate) const SHALLOW: u32 = 8;

/// A stack that is mapped when it is first used, and then kept, so that each of many deep siblings needs no new one.
#[derive(Default)]
pub(crate) struct Stack(Option<platform::Stack>);

/// The system would not map a stack.
pub(crate) struct NoStack;

impl From<NoStack> for Error {
    fn from(_: NoStack) -> Error {
        Error::new(ErrorKind::Memory, "MemoryError", "no memory for a stack")
    }
}

impl Stack {
    /// A panic in `work` goes on in the caller.
    pub fn run<R>(&mut self, work: impl FnOnce() -> R) -> Result<R, NoStack> {
        let stack = match &mut self.0 {
            Some(stack) => stack,
            none => none.insert(platform::Stack::new(BYTES).map_err(|_| NoStack)?),
        };
        // Through `dyn`, so that the switch is compiled once.
        let (mut work, mut result) = (Some(work), None);
        platform::switch(stack, &mut || result = work.take().map(|work| work()));
        result.ok_or(NoStack)
    }
}

cfg_select! {
    any(
        all(unix, any(target_arch = "x86_64", target_arch = "aarch64")),
        all(any(target_os = "linux", target_os = "android"), any(target_arch = "x86", target_arch = "arm", target_arch = "riscv64")),
        all(windows, target_arch = "x86_64"),
    ) => {
        mod platform {
            pub use corosensei::stack::DefaultStack as Stack;

            pub fn switch(stack: &mut Stack, work: &mut dyn FnMut()) {
                corosensei::on_stack(stack, work);
            }
        }
    }
    // These stay on the host's stack, which must then be large.
    _ => {
        mod platform {
            pub struct Stack;

            impl Stack {
                pub fn new(_: usize) -> std::io::Result<Stack> {
                    Ok(Stack)
                }
            }

            pub fn switch(_: &mut Stack, work: &mut dyn FnMut()) {
                work();
            }
        }
    }
}
