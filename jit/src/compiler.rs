//! Runs the back end, on the VM's thread or on one of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};

use crate::lower::{Backend, Job, MachineCode};

pub type Finished = (Job, Result<MachineCode, String>);

pub enum Compiler {
    Here { backend: Option<Box<Backend>>, finished: Vec<Finished> },
    Apart { jobs: Sender<Job>, finished: Receiver<Finished> },
}

/// A fault in the back end costs speed, never the host.
fn run(backend: &mut Option<Box<Backend>>, job: Job) -> Finished {
    let compiled = catch_unwind(AssertUnwindSafe(|| {
        let mut working =
            backend.take().or_else(|| Backend::new().map(Box::new)).ok_or("this processor is not supported")?;
        let code = working.compile(&job);
        *backend = Some(working);
        code
    }));
    (job, compiled.unwrap_or_else(|_| Err("the back end failed".to_owned())))
}

impl Compiler {
    pub fn new(in_background: bool) -> Compiler {
        let ((jobs, queue), (results, finished)) = (channel(), channel());
        let work = move || {
            let mut backend = None;
            queue.into_iter().all(|job| results.send(run(&mut backend, job)).is_ok())
        };
        if in_background && std::thread::Builder::new().name("keelback-jit".to_owned()).spawn(work).is_ok() {
            Compiler::Apart { jobs, finished }
        } else {
            Compiler::Here { backend: None, finished: Vec::new() }
        }
    }

    pub fn submit(&mut self, job: Job) {
        match self {
            Compiler::Here { backend, finished } => finished.push(run(backend, job)),
            // The thread ends only when this sender is dropped.
            Compiler::Apart { jobs, .. } => drop(jobs.send(job)),
        }
    }

    pub fn take_finished(&mut self) -> Option<Finished> {
        match self {
            Compiler::Here { finished, .. } => finished.pop(),
            Compiler::Apart { finished, .. } => finished.try_recv().ok(),
        }
    }
}
