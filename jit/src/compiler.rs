//! Runs the back end, on the VM's thread or on one of its own.
//!
//! A thread costs the process mappings and address space, so a VM has one only while it has work, and only a few VMs
//! have one at a time. That thread takes no lock that other VMs share, which a `fork` could leave locked.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::lower::{Assembled, Backend, Job, MachineCode};
use crate::spare::{BACKENDS, STACK_BYTES, on_own_stack};

const MOST_THREADS: usize = 4;
/// How long a thread waits for more work.
const LINGER: Duration = Duration::from_millis(100);

static THREADS: AtomicUsize = AtomicUsize::new(0);

pub enum Failure {
    /// The system has no memory for the code, or won't let it run.
    Refused,
    Fault(String),
}

#[derive(Default)]
struct Queue {
    jobs: VecDeque<Job>,
    finished: VecDeque<(Job, Result<Assembled, Failure>)>,
    has_thread: bool,
    is_closed: bool,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    changed: Condvar,
}

pub struct Compiler {
    shared: Arc<Shared>,
    in_background: bool,
}

/// A fault in the back end costs speed, never the host.
fn run(backend: &mut Option<Box<Backend>>, job: &Job) -> Result<Assembled, Failure> {
    let compiled = catch_unwind(AssertUnwindSafe(|| {
        let mut working = backend.take().or_else(|| Backend::new().map(Box::new)).ok_or(Failure::Refused)?;
        let code = working.compile(job);
        *backend = Some(working);
        code.map_err(Failure::Fault)
    }));
    compiled.unwrap_or_else(|_| Err(Failure::Fault("the back end failed".to_owned())))
}

impl Shared {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// None when the thread is to end.
    fn next_job(&self) -> Option<Job> {
        // The last thread that there may be makes way at once.
        let linger = if THREADS.load(Relaxed) < MOST_THREADS { LINGER } else { Duration::ZERO };
        let is_idle = |queue: &mut Queue| queue.jobs.is_empty() && !queue.is_closed;
        let waited = self.changed.wait_timeout_while(self.queue(), linger, is_idle);
        let mut queue = waited.unwrap_or_else(PoisonError::into_inner).0;
        let job = queue.jobs.pop_front();
        queue.has_thread = job.is_some();
        job
    }

    fn work(&self) {
        let mut backend = None;
        while let Some(job) = self.next_job() {
            let compiled = run(&mut backend, &job);
            self.queue().finished.push_back((job, compiled));
        }
        drop(backend);
        THREADS.fetch_sub(1, Relaxed);
    }
}

impl Compiler {
    pub fn new(in_background: bool) -> Compiler {
        Compiler { shared: Arc::default(), in_background }
    }

    pub fn submit(&mut self, job: Job) {
        self.shared.queue().jobs.push_back(job);
        if self.in_background {
            self.shared.changed.notify_one();
        }
    }

    /// Sees to it that the jobs get done, and gives one that is.
    pub fn take_finished(&mut self) -> Option<(Job, Result<MachineCode, Failure>)> {
        let mut queue = self.shared.queue();
        if self.in_background && !queue.has_thread && !queue.jobs.is_empty() {
            let one_more = |threads| (threads < MOST_THREADS).then_some(threads + 1);
            if THREADS.try_update(Relaxed, Relaxed, one_more).is_ok() {
                let (shared, thread) = (self.shared.clone(), std::thread::Builder::new().stack_size(STACK_BYTES));
                queue.has_thread = thread.name("keelback-jit".to_owned()).spawn(move || shared.work()).is_ok();
                if !queue.has_thread {
                    THREADS.fetch_sub(1, Relaxed);
                    self.in_background = false;
                }
            }
        }
        let (job, compiled) = match queue.finished.pop_front() {
            Some(finished) => finished,
            None if self.in_background => return None,
            None => {
                let (job, mut backend) = (queue.jobs.pop_front()?, BACKENDS.take());
                let compiled = on_own_stack(|| run(&mut backend, &job)).unwrap_or(Err(Failure::Refused));
                backend.into_iter().for_each(|backend| BACKENDS.give(backend));
                (job, compiled)
            }
        };
        drop(queue);
        Some((job, compiled.and_then(|code| code.install().ok_or(Failure::Refused))))
    }
}

impl Drop for Compiler {
    fn drop(&mut self) {
        let mut queue = self.shared.queue();
        queue.jobs.clear();
        queue.is_closed = true;
        if queue.has_thread {
            self.shared.changed.notify_one();
        }
    }
}
