//! All that a VM can reach outside itself.

use core::ptr::NonNull;

use crate::{Fault, Res, Value, Vm};

/// Set in the number of a host function that binds to an instance, as a method does.
pub const METHOD: u32 = 1 << 31;

/// Where a host object keeps its place in the host's table.
pub const OBJECT_FIELD: crate::Sym = crate::sym::__HOST__;

pub trait Host {
    /// Takes what the script prints. An error ends the run.
    fn write(&mut self, text: &str) -> Result<(), Fault>;

    /// Called between slices of the budget. A fault ends the run.
    fn poll(&mut self) -> Option<Fault> {
        None
    }

    /// While the VM is [`watched`](Vm::watched): whether to suspend the run before the current frame's next instruction.
    #[cfg(not(in_place))]
    fn pauses_before(&mut self, _vm: &Vm) -> bool {
        false
    }

    /// The time in nanoseconds, if the module `time` is granted.
    fn clock(&mut self, _clock: Clock) -> Option<i64> {
        None
    }

    /// Waits, for a millisecond at most. Called only if there is a clock.
    fn sleep(&mut self, _nanoseconds: u32) {}

    /// A fresh seed, if the module `random` is granted.
    fn entropy(&mut self) -> Option<u64> {
        None
    }

    /// The number of the host function with this name. Asked once for each global that needs it.
    fn find_function(&mut self, _name: &str) -> Option<u32> {
        None
    }

    #[cfg(not(in_place))]
    fn function_name(&self, _function: u32) -> Option<&str> {
        None
    }

    /// Runs a host function. Returning [`Stop::Suspend`](crate::Stop::Suspend) pauses the script at the call.
    fn call(&mut self, vm: &mut Vm, _function: u32, _args: Args) -> Res<Value> {
        Err(vm.misuse())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// Since 1970.
    Wall,
    /// Since any fixed moment. It never goes back.
    Monotonic,
}

/// Where a host function's arguments are.
#[derive(Clone, Copy, Debug)]
pub struct Args {
    pub(crate) start: usize,
    pub(crate) count: usize,
}

impl Args {
    #[inline]
    pub fn count(self) -> usize {
        self.count
    }

    #[inline]
    pub fn values(self, vm: &Vm) -> &[Value] {
        vm.stack.values().get(self.start..self.start + self.count).unwrap_or_default()
    }
}

/// The host of the run in progress. Contract: it is set only within [`Vm::hosted`].
#[derive(Default)]
pub(crate) struct HostSlot(Option<NonNull<dyn Host>>);

impl HostSlot {
    pub(crate) fn is_lent(&self) -> bool {
        self.0.is_some()
    }

    pub(crate) fn poll(&mut self) -> Option<Fault> {
        // SAFETY: `hosted` is on the stack, and the pointer is out of its slot while anything else uses it.
        unsafe { self.0?.as_mut() }.poll()
    }
}

impl Vm {
    /// Lends `host` to the VM for the length of `work`.
    pub(crate) fn hosted<R>(&mut self, host: &mut dyn Host, work: impl FnOnce(&mut Vm) -> R) -> R {
        struct Loan<'a>(&'a mut Vm);
        impl Drop for Loan<'_> {
            fn drop(&mut self) {
                self.0.host.0 = None;
            }
        }
        // SAFETY: only the lifetime changes, and the loan takes the pointer back before `host`'s borrow ends.
        self.host.0 = Some(unsafe { core::mem::transmute::<NonNull<dyn Host + '_>, NonNull<dyn Host>>(host.into()) });
        work(Loan(self).0)
    }

    /// Calls the host. None outside a run, and inside a call to the host.
    #[inline]
    pub fn with_host<R>(&mut self, work: impl FnOnce(&mut dyn Host, &mut Vm) -> R) -> Option<R> {
        let mut host = self.host.0.take()?;
        // SAFETY: `hosted` is on the stack, and taking the pointer out made this its only user.
        let result = work(unsafe { host.as_mut() }, self);
        self.host.0 = Some(host);
        Some(result)
    }

    /// Calls a host function with the `count` arguments at `start` on the stack. It never falls back.
    #[inline]
    pub fn call_host_at(&mut self, function: u32, start: usize, count: usize) -> Res<Value> {
        self.with_host(|host, vm| host.call(vm, function, Args { start, count })).unwrap_or_else(|| Err(self.misuse()))
    }

    /// Gives the script's output to the host.
    pub fn write_output(&mut self, mut text: &str) -> Res<()> {
        const PIECE: usize = 64 * 1024;
        self.charge_bytes(text.len())?;
        loop {
            let (piece, rest) = text.split_at_checked(text.floor_char_boundary(PIECE)).unwrap_or((text, ""));
            self.with_host(|host, _| host.write(piece)).unwrap_or(Ok(())).map_err(|fault| self.fatal(fault))?;
            // Writing may take far longer than it is charged for.
            self.poll_host()?;
            if rest.is_empty() {
                return Ok(());
            }
            text = rest;
        }
    }
}
