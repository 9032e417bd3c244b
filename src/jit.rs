//! The JIT, where the build and the platform have one.

/// Something that the JIT did. The words are for people, and may change.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct JitEvent<'a> {
    /// The function or loop that it is about.
    pub place: &'a str,
    /// What happened to it.
    pub what: &'a str,
    /// If it was compiled: the address and size of its machine code.
    pub code: Option<(usize, usize)>,
}

type Observer = Box<dyn FnMut(&JitEvent<'_>) + Send>;

#[derive(Default)]
pub(crate) struct JitOptions {
    pub in_background: bool,
    pub observer: Option<Observer>,
    pub schedule: Option<[u8; 5]>,
}

impl crate::VmBuilder {
    /// For the fuzzers, and not stable: the fields of `keelback_jit::Schedule`, in order.
    #[doc(hidden)]
    pub fn jit_schedule(mut self, schedule: Option<[u8; 5]>) -> Self {
        self.jit.schedule = schedule;
        self
    }
}

pub(crate) use platform::AttachedJit;

#[cfg(all(
    feature = "jit",
    any(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")), all(windows, target_arch = "x86_64"))
))]
mod platform {
    use std::sync::atomic::Ordering::Relaxed;
    use std::sync::{Arc, Mutex, PoisonError};

    use keelback_jit::{Counters, Event, Options, Schedule};

    use super::{JitEvent, JitOptions, Observer};
    use crate::Tier;

    #[derive(Clone)]
    pub(crate) struct AttachedJit {
        /// None for the interpreter.
        options: Option<Options>,
        observer: Option<Arc<Mutex<Observer>>>,
        counters: Option<Arc<Counters>>,
        /// What was compiled and exited in the runtimes that a reload has replaced.
        earlier: [u64; 2],
    }

    fn observe(observer: Arc<Mutex<Observer>>) -> keelback_jit::Observer {
        let shows_ir = std::env::var_os("KEELBACK_SHOW_IR").is_some();
        Box::new(move |event| {
            let mut observer = observer.lock().unwrap_or_else(PoisonError::into_inner);
            match event {
                Event::Compiled { place, address, bytes } => {
                    observer(&JitEvent { place, what: "is compiled", code: Some((address, bytes)) })
                }
                Event::Ir { place, text } if shows_ir => {
                    observer(&JitEvent { place, what: &format!("has this IR:\n{text}"), code: None })
                }
                Event::Ir { .. } => {}
                Event::Note { place, what } => observer(&JitEvent { place, what, code: None }),
            }
        })
    }

    impl AttachedJit {
        pub fn new(runtime: &mut keelback_interp::Vm, tier: Tier, options: JitOptions) -> AttachedJit {
            let observer = options.observer.map(|observer| Arc::new(Mutex::new(observer)));
            let schedule = (options.schedule).map(|[threshold, tolerance, head_start, units, passed_over]| Schedule {
                threshold,
                tolerance,
                head_start,
                units,
                passed_over,
            });
            let options = Options { eager: tier == Tier::Jit, in_background: options.in_background, schedule };
            let options = Some(options).filter(|_| tier != Tier::Interp);
            AttachedJit { options, observer, counters: None, earlier: [0; 2] }.attach_to(runtime)
        }

        /// A JIT like this one, for another runtime. Its counters go on from these.
        pub fn attach_to(&self, runtime: &mut keelback_interp::Vm) -> AttachedJit {
            let attach = |options| keelback_jit::attach(runtime, options, self.observer.clone().map(observe));
            AttachedJit { counters: self.options.map(attach), earlier: [self.compiled(), self.exits()], ..self.clone() }
        }

        pub fn compiled(&self) -> u64 {
            self.earlier[0] + self.counters.as_ref().map_or(0, |counters| counters.compiled.load(Relaxed))
        }

        pub fn exits(&self) -> u64 {
            self.earlier[1] + self.counters.as_ref().map_or(0, |counters| counters.exits.load(Relaxed))
        }
    }
}

#[cfg(not(all(
    feature = "jit",
    any(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")), all(windows, target_arch = "x86_64"))
)))]
mod platform {
    pub(crate) struct AttachedJit;

    impl AttachedJit {
        pub fn new(_: &mut keelback_interp::Vm, _: crate::Tier, _: super::JitOptions) -> AttachedJit {
            AttachedJit
        }

        pub fn attach_to(&self, _: &mut keelback_interp::Vm) -> AttachedJit {
            AttachedJit
        }

        pub fn compiled(&self) -> u64 {
            0
        }

        pub fn exits(&self) -> u64 {
            0
        }
    }
}
