//! The smallest stack that a host may have.

/// The default for a thread under musl.
pub const SMALL_STACK: usize = 128 * 1024;

/// An overflow aborts the whole test program.
pub fn on_a_small_stack<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    let name = std::thread::current().name().unwrap_or_default().to_owned();
    let thread = std::thread::Builder::new().name(name).stack_size(SMALL_STACK);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}
