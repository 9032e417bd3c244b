//! Making a VM, setting it up, and linking a program to it.

use std::ffi::{c_char, c_void};
use std::io;
use std::mem::MaybeUninit;
use std::time::Duration;

use keelback::{Collector, CollectorMode, Grant, Limits, Program, Tier, Vm};

use crate::arguments::{out, read_sized, write_sized};
use crate::error::{Failure, Outcome, boundary};
use crate::functions::{Function, User};
use crate::program::{PROGRAMS, kb_program};
use crate::status::kb_status;
use crate::vm::{VMS, kb_vm};

/// A flag of `kb_vm_new`: the script may import `time`.
pub const KB_ALLOW_TIME: u32 = 1;
/// A flag of `kb_vm_new`: the script may import `random`.
pub const KB_ALLOW_RANDOM: u32 = 2;
/// A flag of `kb_vm_new`: never ask for executable memory, for the JIT or for thunks.
pub const KB_NO_NATIVE_CODE: u32 = 4;

/// A collector mode: collect at the allocation that makes it due.
pub const KB_COLLECT_AUTOMATIC: u32 = 0;
/// A collector mode: collect at `kb_vm_frame_sync`, and where an allocation would otherwise trap.
pub const KB_COLLECT_FRAME_SYNC: u32 = 1;
/// A collector mode: never collect. The host frees memory with `kb_vm_reset_heap`.
pub const KB_COLLECT_ARENA: u32 = 2;

/// What a script may use. 0 means no limit, except where a field says otherwise.
#[repr(C)]
pub struct kb_limits {
    /// Set this to `sizeof(kb_limits)`.
    size: usize,
    /// The bytes that the VM may hold.
    heap_bytes: usize,
    /// The instructions that a run, call, emit or advance may execute.
    budget: u64,
    /// The watchdog: how long each of those may take, time spent suspended aside.
    timeout_ms: u64,
    /// The bytes that each of those may print.
    output_bytes: u64,
    /// How many objects may be alive.
    max_objects: u32,
    /// How often a script may catch BudgetError and go on. 0 means never.
    budget_refills: u32,
    /// How deep calls may nest.
    max_depth: u32,
    /// The bits that an int may have. 0 stands for 2^30, which is the most, and from 1 to 127 counts as 128.
    max_int_bits: u32,
    /// How often an event's handlers may emit that event again, in one chain.
    max_emits: u32,
    /// How many events, timers and tasks may wait, of each.
    max_queued: u32,
}

/// The collector's settings. In every field, 0 means the default.
#[repr(C)]
pub struct kb_collector {
    /// Set this to `sizeof(kb_collector)`.
    size: usize,
    /// The bytes allocated before the first collection, and at least between any two. The default is 256 KiB.
    first_threshold: usize,
    /// The most bytes allocated between two collections. The default is no cap.
    max_threshold: usize,
    /// A collection is due when the heap is this many times what survived the last: 1 to 100. The default is 2.
    growth_factor: f32,
    /// One of the `KB_COLLECT_` modes.
    mode: u32,
}

/// Takes a piece of what the script prints, which has no NUL at its end. False ends the run with KB_ERR_OUTPUT.
pub type kb_output = Option<unsafe extern "C" fn(user: *mut c_void, text: *const c_char, length: usize) -> bool>;

#[derive(Clone, Copy)]
struct Output(unsafe extern "C" fn(*mut c_void, *const c_char, usize) -> bool, User);

impl io::Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the crate's contract.
        let is_written = unsafe { self.0(self.1.pointer(), bytes.as_ptr().cast(), bytes.len()) };
        if is_written { Ok(bytes.len()) } else { Err(io::Error::other("the output function failed")) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// All that is known before linking. It outlives a link that fails, so that the host can try again.
pub(crate) struct Setup {
    flags: u32,
    limits: Limits,
    collector: Collector,
    output: Option<Output>,
    pub functions: Vec<(String, Function)>,
}

impl Default for Setup {
    fn default() -> Setup {
        Setup { flags: 0, limits: Limits::sandbox(), collector: Collector::default(), output: None, functions: vec![] }
    }
}

impl Setup {
    pub fn allows_native_code(&self) -> bool {
        self.flags & KB_NO_NATIVE_CODE == 0
    }

    fn link(&self, program: &Program) -> Outcome<Vm> {
        let tier = if self.allows_native_code() { Tier::Auto } else { Tier::Interp };
        let mut builder = Vm::builder(program).limits(self.limits).collector(self.collector).tier(tier);
        for (flag, grant) in [(KB_ALLOW_TIME, Grant::Time), (KB_ALLOW_RANDOM, Grant::Random)] {
            if self.flags & flag != 0 {
                builder = builder.allow(grant);
            }
        }
        if let Some(output) = self.output {
            builder = builder.output(output);
        }
        Ok(self.functions.iter().fold(builder, |builder, (name, function)| function.add(name, builder)).build()?)
    }
}

/// Makes a VM with the sandbox's limits and no program. `flags` is 0, or flags joined by `|`.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_new(flags: u32, vm: Option<&mut MaybeUninit<kb_vm>>) -> kb_status {
    boundary(|| {
        let handle = out(vm)?.write(kb_vm { id: 0 });
        if flags & !(KB_ALLOW_TIME | KB_ALLOW_RANDOM | KB_NO_NATIVE_CODE) != 0 {
            return Err(Failure::argument("an unknown flag is set"));
        }
        *handle = kb_vm::create();
        handle.lock(|machine| machine.unlinked().map(|setup| setup.flags = flags))
    })
}

/// Frees a VM, suspended or not.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_free(vm: kb_vm) -> kb_status {
    boundary(|| vm.free())
}

/// Reads the limits, so that some can be changed and the rest kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_get_limits(vm: kb_vm, limits: *mut kb_limits) -> kb_status {
    vm.enter(|machine| {
        let current = machine.setup.limits;
        let current = kb_limits {
            size: 0,
            heap_bytes: current.heap_bytes,
            budget: current.budget,
            timeout_ms: current.timeout.as_millis() as u64,
            output_bytes: current.output_bytes,
            max_objects: current.max_objects as u32,
            budget_refills: current.budget_refills,
            max_depth: current.max_depth,
            max_int_bits: current.max_int_bits,
            max_emits: current.max_emits,
            max_queued: current.max_queued,
        };
        // SAFETY: the crate's contract.
        unsafe { write_sized(limits, current) }
    })
}

/// Sets all the limits, before or after linking.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_set_limits(vm: kb_vm, limits: *const kb_limits) -> kb_status {
    vm.enter(|machine| {
        // SAFETY: the crate's contract.
        let (given, limits) = (unsafe { read_sized(limits) }?, &mut machine.setup.limits);
        limits.heap_bytes = given.heap_bytes;
        limits.budget = given.budget;
        limits.timeout = Duration::from_millis(given.timeout_ms);
        limits.output_bytes = given.output_bytes;
        limits.max_objects = given.max_objects as usize;
        limits.budget_refills = given.budget_refills;
        limits.max_depth = given.max_depth;
        limits.max_int_bits = given.max_int_bits;
        limits.max_emits = given.max_emits;
        limits.max_queued = given.max_queued;
        machine.vm.iter_mut().for_each(|vm| vm.set_limits(*limits));
        Ok(())
    })
}

/// Configures the collector, before linking.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_set_collector(vm: kb_vm, collector: *const kb_collector) -> kb_status {
    vm.enter(|machine| {
        // SAFETY: the crate's contract.
        let given = unsafe { read_sized(collector) }?;
        let mut collector = Collector::new(match given.mode {
            KB_COLLECT_AUTOMATIC => CollectorMode::Automatic,
            KB_COLLECT_FRAME_SYNC => CollectorMode::FrameSync,
            KB_COLLECT_ARENA => CollectorMode::Arena,
            _ => return Err(Failure::argument("the collector has no such mode")),
        });
        match given.growth_factor {
            0.0 => {}
            1.0..=100.0 => collector.growth_factor = given.growth_factor,
            _ => return Err(Failure::argument("the growth factor must be from 1 to 100")),
        }
        if given.first_threshold != 0 {
            collector.first_threshold = given.first_threshold;
        }
        collector.max_threshold = given.max_threshold;
        machine.unlinked().map(|setup| setup.collector = collector)
    })
}

/// Says where `print` goes, before linking. The default is file descriptor 1, past the buffer of C's `stdout`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_set_output(vm: kb_vm, output: kb_output, user: *mut c_void) -> kb_status {
    vm.enter(|machine| {
        let output = output.ok_or_else(|| Failure::null("the output function"))?;
        machine.unlinked().map(|setup| setup.output = Some(Output(output, User::new(user))))
    })
}

/// Gives the VM its program, and ties the names that it calls to the registered functions. KB_ERR_LINK lists all
/// that doesn't fit; the VM is then still unlinked, and more can be registered.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_link(vm: kb_vm, program: kb_program) -> kb_status {
    vm.enter(|machine| {
        let mut linked = machine.unlinked()?.link(&PROGRAMS.get(program.id)?)?;
        VMS.get(vm.id)?.remote.get_or_init(|| (linked.interrupter(), linked.state_reader()));
        (machine.vm, machine.setup.functions) = (Some(linked), Vec::new());
        Ok(())
    })
}
