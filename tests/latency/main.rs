//! Measures how long the VM goes without a look at the watchdog, on data of 15 to 30 MB. Its verdict depends on the
//! machine, so it runs only by name: `cargo test --release --test latency [-- TEXT]`.
//!
//! In `steps.txt` each indented line is one piece of work, on the data that the line above makes.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::process::ExitCode;
use std::time::Duration;

use keelback::{Compiler, Grant, Limits, Vm};

const PROMISE: Duration = Duration::from_millis(2);
const TRIES: usize = 3;

thread_local! {
    static LAST_LOOK: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    static LONGEST_GAP: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// Unlike wall time, this doesn't count other processes' turns.
fn thread_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// The system's allocator, with the clock stopped while it unmaps a large block. The VM has no say in that.
struct Untimed;

#[global_allocator]
static ALLOCATOR: Untimed = Untimed;

// SAFETY: every call is passed on as it is.
unsafe impl GlobalAlloc for Untimed {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, start: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe { System.realloc(start, layout, size) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        let before = (layout.size() >= 1 << 20).then(thread_time);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(start, layout) };
        LAST_LOOK.set(LAST_LOOK.get() + before.map_or(Duration::ZERO, |before| thread_time() - before));
    }
}

fn look() -> Duration {
    let now = thread_time();
    LONGEST_GAP.set(LONGEST_GAP.get().max(now.saturating_sub(LAST_LOOK.replace(now))));
    Duration::ZERO
}

fn longest_gap(set_up: &str, work: &str) -> Duration {
    let source = format!(
        "import collections, io, json, math, random, re, struct\n{set_up}\n\
         def work():\n global a, b\n try: {work}\n except (ValueError, LookupError, AttributeError, OverflowError): pass"
    );
    let program = Compiler::new().allow(Grant::Random).compile(&source, "step.py").unwrap();
    let mut limits = Limits::none();
    limits.max_int_bits = 0;
    let mut vm = Vm::builder(&program).allow(Grant::Random).limits(limits).clock(look).build().unwrap();
    vm.run().unwrap();
    limits.timeout = Duration::MAX;
    vm.set_limits(limits);
    LAST_LOOK.set(thread_time());
    LONGEST_GAP.set(Duration::ZERO);
    vm.call::<()>("work", ()).unwrap_or_else(|error| panic!("{work}: {error}"));
    LONGEST_GAP.get()
}

fn main() -> ExitCode {
    let (wanted, mut set_up, mut verdict) = (std::env::args().nth(1).unwrap_or_default(), "", ExitCode::SUCCESS);
    for line in include_str!("steps.txt").lines() {
        match line.strip_prefix("    ") {
            None => set_up = line,
            Some(work) if work.contains(&wanted) => {
                let mut gap = Duration::MAX;
                for _ in 0..TRIES {
                    if gap > PROMISE / 2 {
                        gap = gap.min(longest_gap(set_up, work));
                    }
                }
                println!("{:6.2} ms  {work:44}  after {set_up}", gap.as_secs_f64() * 1e3);
                if gap > PROMISE {
                    verdict = ExitCode::FAILURE;
                }
            }
            Some(_) => {}
        }
    }
    verdict
}
