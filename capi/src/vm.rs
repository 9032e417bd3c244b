//! What stands behind a VM's handle, and the lock that makes re-entry an error.

use std::sync::{Arc, Mutex, OnceLock, TryLockError};

use keelback::{Interrupter, StateReader, Vm};

use crate::error::{Failure, Outcome, boundary};
use crate::handles::Handles;
use crate::setup::Setup;
use crate::status::kb_status::{self, *};
use crate::value::Lent;

pub(crate) static VMS: Handles<Arc<Entry>> = Handles::new("the VM");

/// A virtual machine, for one thread at a time. All zeros is the null handle.
///
/// Every function in this header works on a thread or fiber with 128 KB of stack. What your callbacks need comes on
/// top. docs/guards.md lists the targets, such as wasm32, that need 1 MiB.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct kb_vm {
    pub(crate) id: u64,
}

pub(crate) struct Entry {
    /// None once freed, for a thread that had already looked the handle up.
    machine: Mutex<Option<Machine>>,
    /// What may be used while the VM is busy. Linking sets it.
    pub remote: OnceLock<(Interrupter, StateReader)>,
}

#[derive(Default)]
pub(crate) struct Machine {
    pub setup: Setup,
    pub vm: Option<Vm>,
    /// What C was last given to read.
    pub lent: Lent,
}

pub(crate) fn not_linked() -> Failure {
    Failure::new(KB_ERR_USAGE, "the VM has no program: link one first")
}

fn busy() -> Failure {
    Failure::new(KB_ERR_BUSY, "the VM is in use, by a call further up the stack or on another thread")
}

impl Machine {
    pub fn linked(&mut self) -> Outcome<&mut Vm> {
        self.vm.as_mut().ok_or_else(not_linked)
    }

    pub fn unlinked(&mut self) -> Outcome<&mut Setup> {
        match self.vm {
            None => Ok(&mut self.setup),
            Some(_) => Err(Failure::new(KB_ERR_USAGE, "the VM is already linked")),
        }
    }
}

impl kb_vm {
    pub(crate) fn create() -> kb_vm {
        kb_vm {
            id: VMS.insert(Arc::new(Entry { machine: Mutex::new(Some(Machine::default())), remote: OnceLock::new() })),
        }
    }

    pub(crate) fn lock<T>(self, work: impl FnOnce(&mut Machine) -> Outcome<T>) -> Outcome<T> {
        let entry = VMS.get(self.id)?;
        let mut machine = entry.machine.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => busy(),
            TryLockError::Poisoned(_) => {
                Failure::new(KB_ERR_INTERNAL, "after an internal error, a VM can only be freed")
            }
        })?;
        work(machine.as_mut().ok_or_else(|| VMS.missing(self.id))?)
    }

    /// The whole of a C function that uses the VM.
    pub(crate) fn enter(self, work: impl FnOnce(&mut Machine) -> Outcome) -> kb_status {
        boundary(|| self.lock(work))
    }

    pub(crate) fn free(self) -> Outcome {
        let entry = VMS.get(self.id)?;
        let machine = match entry.machine.try_lock() {
            Ok(mut machine) => machine.take(),
            Err(TryLockError::Poisoned(machine)) => machine.into_inner().take(),
            Err(TryLockError::WouldBlock) => return Err(busy()),
        };
        VMS.remove(self.id).map(|_| drop(machine))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_a_status_and_the_vm_can_only_be_freed() {
        let (vm, other) = (kb_vm::create(), kb_vm::create());
        assert_eq!(vm.enter(|_| panic!("a bug")), KB_ERR_INTERNAL);
        assert_eq!(vm.enter(|_| Ok(())), KB_ERR_INTERNAL);
        assert_eq!(other.enter(|_| Ok(())), KB_OK);
        assert_eq!(boundary(|| vm.free()), KB_OK);
        assert_eq!(vm.enter(|_| Ok(())), KB_ERR_STALE);
    }
}
