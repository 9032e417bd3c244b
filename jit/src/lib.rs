//! Keelback's JIT: hot loops and functions, compiled by Cranelift for the types that the interpreter has seen.
//!
//! `policy` decides what to compile, `translate` makes the typed IR, `passes` improves it, `lower` makes machine
//! code, and `runtime` is what that code calls. `keelback_pages` knows where native code may run; elsewhere, and
//! where executable memory is denied, scripts stay interpreted. Embed through `keelback`: this API is not stable.
#![cfg(any(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")), all(windows, target_arch = "x86_64")))]

mod analysis;
mod compiler;
mod engine;
mod ir;
mod knowledge;
mod layout;
mod lower;
mod passes;
mod policy;
mod report;
mod runtime;
mod spare;
mod translate;

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use keelback_interp::Vm;

pub use policy::Schedule;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Compile as early as possible, and again at the first failed guess.
    pub eager: bool,
    /// Compile on a thread of its own, while the interpreter goes on.
    pub in_background: bool,
    pub schedule: Option<Schedule>,
}

#[derive(Debug, Default)]
pub struct Counters {
    /// The functions and loops compiled.
    pub compiled: AtomicU64,
    /// The exits that were taken because a guess failed.
    pub exits: AtomicU64,
}

/// Something that the JIT did to the function or loop at `place`.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    Compiled {
        place: &'a str,
        address: usize,
        bytes: usize,
    },
    /// The optimised IR of what was compiled, for those who work on the JIT.
    Ir {
        place: &'a str,
        text: &'a dyn std::fmt::Display,
    },
    Note {
        place: &'a str,
        what: &'a str,
    },
}

pub type Observer = Box<dyn FnMut(Event<'_>) + Send>;

/// Gives a VM a JIT, if it can have one. The VM must not move once it has run native code, or it will run no more.
pub fn attach(vm: &mut Vm, options: Options, observer: Option<Observer>) -> Arc<Counters> {
    let counters = Arc::<Counters>::default();
    if keelback_pages::allows_native_code() && !vm.memory.is_region() {
        vm.attach_jit(Box::new(engine::Engine::new(options, counters.clone(), observer)));
    }
    counters
}
