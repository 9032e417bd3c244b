//! Keeps the embedder's panics out of the engine. One must not unwind into the interpreter, let alone through
//! native frames, so all of the embedder's code is called, and dropped, through here.

use std::any::Any;
use std::ops::{Deref, DerefMut};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Error, ErrorKind};

/// Runs the host's own code.
#[inline(always)]
pub(crate) fn contain<R>(work: impl FnOnce() -> R) -> Result<R, Error> {
    catch_unwind(AssertUnwindSafe(work)).map_err(panicked)
}

#[cold]
fn panicked(payload: Box<dyn Any + Send>) -> Error {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    let error = Error::new(ErrorKind::Panic, "HostPanic", text.unwrap_or("the host panicked"));
    // Dropping the payload can panic in turn.
    let _ = catch_unwind(AssertUnwindSafe(|| drop(payload))).map_err(std::mem::forget);
    error
}

/// For callbacks that run where no error can be returned. The first panic waits here, and ends the run at the VM's
/// next look at the host, as an interrupt does.
#[derive(Clone, Default)]
pub(crate) struct Panics(Arc<Waiting>);

#[derive(Default)]
struct Waiting {
    /// Spares each look the lock.
    is_any: AtomicBool,
    first: Mutex<Option<Error>>,
}

impl Panics {
    /// None if `work` panicked.
    pub fn contain<R>(&self, work: impl FnOnce() -> R) -> Option<R> {
        contain(work).map_err(|panic| self.note(panic)).ok()
    }

    #[cold]
    fn note(&self, panic: Error) {
        self.0.first.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(panic);
        self.0.is_any.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn take(&self) -> Option<Error> {
        if self.0.is_any.load(Ordering::Relaxed) { self.take_first() } else { None }
    }

    #[cold]
    fn take_first(&self) -> Option<Error> {
        self.0.is_any.store(false, Ordering::Relaxed);
        self.0.first.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// Something of the host's that the VM owns. A panic in its destructor goes no further: no script is to blame for
/// it, the VM may be going too, and the panic hook has reported it.
pub(crate) struct Foreign<T>(Option<T>);

impl<T> Foreign<T> {
    pub fn new(value: T) -> Foreign<T> {
        Foreign(Some(value))
    }

    /// Dropping it is then the caller's to contain.
    pub fn into_inner(mut self) -> T {
        self.0.take().expect("only `drop` and this take the value")
    }
}

impl<T> Deref for Foreign<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_ref().expect("only `drop` and `into_inner` take the value")
    }
}

impl<T> DerefMut for Foreign<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect("only `drop` and `into_inner` take the value")
    }
}

impl<T> Drop for Foreign<T> {
    fn drop(&mut self) {
        let _ = contain(|| drop(self.0.take()));
    }
}
