//! Stopping a script from outside: by the clock, or from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use keelback_interp::Fault;

use crate::containment::Foreign;

/// Stops a VM's script from any thread. [`Vm::interrupter`](crate::Vm::interrupter) gives one.
///
/// ```
/// use keelback::{ErrorKind, Program, Vm};
///
/// let mut vm = Vm::builder(&Program::compile("while True: pass", "spin.py")?).build()?;
/// let interrupter = vm.interrupter();
/// std::thread::spawn(move || interrupter.interrupt());
/// assert_eq!(vm.run().unwrap_err().kind(), ErrorKind::Interrupted);
/// # Ok::<(), keelback::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Ends the call in progress, or if there is none the next one, with an error that no script can catch.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Takes back an interrupt that has not stopped anything yet.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// The flag that [`Interrupter::interrupt`] sets, for a signal handler to set.
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.0.clone()
    }
}

/// The time since any fixed moment.
pub(crate) type Clock = Foreign<Box<dyn FnMut() -> Duration + Send>>;

pub(crate) struct Watchdog {
    pub interrupter: Interrupter,
    /// The system's is made on first need, so that a VM without a watchdog never reads the time.
    clock: Option<Clock>,
    /// When the script's time is up. None while it is not running, or has no limit.
    deadline: Option<Duration>,
    /// The time that the script had left when it last stopped.
    pub left: Option<Duration>,
}

impl Watchdog {
    pub fn new(clock: Option<Clock>) -> Watchdog {
        Watchdog { interrupter: Interrupter(Arc::default()), clock, deadline: None, left: None }
    }

    fn now(&mut self) -> Duration {
        self.clock.get_or_insert_with(|| {
            let origin = Instant::now();
            Foreign::new(Box::new(move || origin.elapsed()))
        })()
    }

    /// Grants this much time, which starts to pass at [`Watchdog::resume`]. 0 means no limit.
    pub fn wind(&mut self, timeout: Duration) {
        (self.deadline, self.left) = (None, Some(timeout).filter(|timeout| !timeout.is_zero()));
    }

    pub fn resume(&mut self) {
        self.deadline = self.left.map(|left| self.now().saturating_add(left));
    }

    pub fn pause(&mut self) {
        if let Some(deadline) = self.deadline.take() {
            self.left = Some(deadline.saturating_sub(self.now()));
        }
    }

    /// Whether [`Watchdog::poll`] has anything to look at.
    #[inline]
    pub fn is_alert(&self) -> bool {
        self.deadline.is_some() || self.interrupter.0.load(Ordering::Relaxed)
    }

    #[inline]
    pub fn poll(&mut self) -> Option<Fault> {
        if self.interrupter.0.load(Ordering::Relaxed) {
            self.interrupter.clear();
            return Some(Fault::Interrupt);
        }
        self.deadline.filter(|&deadline| self.now() > deadline).map(|_| Fault::Watchdog)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicU64;

    use super::*;

    #[test]
    fn time_spent_paused_does_not_count() {
        let time = Arc::new(AtomicU64::new(0));
        let (read, pass) = (time.clone(), |milliseconds| time.fetch_add(milliseconds, Ordering::Relaxed));
        let mut watchdog =
            Watchdog::new(Some(Foreign::new(Box::new(move || Duration::from_millis(read.load(Ordering::Relaxed))))));
        watchdog.wind(Duration::from_millis(100));
        watchdog.resume();
        pass(60);
        watchdog.pause();
        pass(300);
        watchdog.resume();
        pass(40);
        assert_eq!(watchdog.poll(), None);
        pass(1);
        assert_eq!(watchdog.poll(), Some(Fault::Watchdog));
    }
}
