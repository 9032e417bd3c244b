//! Keelback for a firmware in C: one VM, in the firmware's buffer, for the script that was lowered with this library.
//! `../include/keelback_device.h` is generated from these sources, and `docs/c-api.md` is the manual.
//!
//! # Safety
//! A pointer is null, or valid for what its type and length say. The functions may be called from a host function or
//! an interrupt, where they may give KB_ERR_BUSY, but not from two cores or from tasks that pre-empt each other.
#![no_std]
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod board;
#[allow(dead_code, reason = "a device meets only some of the errors")]
#[path = "../../src/status.rs"]
mod status;

mod tables {
    include!(concat!(env!("OUT_DIR"), "/keelback.rs"));
}

use core::ffi::{CStr, c_char, c_void};
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicBool, Ordering};

use board::CBoard;
use keelback_interp::device::{Device, Failure, StartError};
use keelback_interp::{Host, Limits};
use status::kb_status::{self, *};

/// What a script may use. At least one of `heap_bytes` and `budget` must be set.
#[repr(C)]
pub struct kb_device_limits {
    /// Set this to `sizeof(kb_device_limits)`.
    size: usize,
    /// The bytes of the buffer that the VM may hold. 0 means all of them.
    heap_bytes: usize,
    /// The instructions that a run, call or advance may execute. 0 means no limit.
    budget: u64,
    /// How often a script may catch BudgetError and go on. 0 means the default.
    budget_refills: u32,
    /// How deep calls may nest. 0 means the default.
    max_depth: u32,
}

const ERROR_BYTES: usize = 96;

// Plain loads and stores, which is all that a Cortex-M0 has. An interrupt that comes between them runs to its end.
static IS_BUSY: AtomicBool = AtomicBool::new(false);
static mut MACHINE: Option<(Device<'static>, CBoard)> = None;
static mut ERROR: [u8; ERROR_BYTES] = [0; ERROR_BYTES];

/// The text of the last error, cut to fit.
struct Report<'a> {
    bytes: &'a mut [u8; ERROR_BYTES],
    length: usize,
    is_full: bool,
}

impl Report<'_> {
    fn write(&mut self, text: &str) {
        let fitting = text.floor_char_boundary(if self.is_full { 0 } else { ERROR_BYTES - 1 - self.length });
        let ended = text.bytes().take(fitting).chain([0]);
        self.bytes.iter_mut().skip(self.length).zip(ended).for_each(|(place, byte)| *place = byte);
        self.length += fitting;
        self.is_full |= fitting < text.len();
    }

    fn refuse(&mut self, status: kb_status, why: &str) -> kb_status {
        self.write(why);
        status
    }

    fn conclude(&mut self, outcome: Result<(), Failure<'_>>) -> kb_status {
        let Err(failure) = outcome else { return KB_OK };
        failure.describe(&mut |text| self.write(text));
        match failure.code() {
            _ if failure.is_exit() => KB_ERR_EXIT,
            10 => KB_ERR_BUDGET,
            11 => KB_ERR_MEMORY,
            12 => KB_ERR_EVENT_STORM,
            _ => KB_ERR_EXCEPTION,
        }
    }
}

fn enter(work: impl FnOnce(&mut Option<(Device<'static>, CBoard)>, &mut Report<'_>) -> kb_status) -> kb_status {
    if IS_BUSY.load(Ordering::SeqCst) {
        return KB_ERR_BUSY;
    }
    IS_BUSY.store(true, Ordering::SeqCst);
    core::sync::atomic::compiler_fence(Ordering::SeqCst);
    let (machine, bytes) = (&raw mut MACHINE, &raw mut ERROR);
    // SAFETY: the flag keeps every other user out.
    let status = unsafe { work(&mut *machine, &mut Report { bytes: &mut *bytes, length: 0, is_full: false }) };
    IS_BUSY.store(false, Ordering::SeqCst);
    status
}

const NOT_STARTED: &str = "the VM is not started";

fn drive(work: impl FnOnce(&mut Device<'static>, &mut dyn Host, &mut Report<'_>) -> kb_status) -> kb_status {
    enter(|machine, report| match machine {
        Some((device, board)) => work(device, &mut tables::Host(board), report),
        None => report.refuse(KB_ERR_STALE, NOT_STARTED),
    })
}

/// Makes the VM in `buffer`, which is its own until `kb_device_stop`. Host functions get `user`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_device_start(
    buffer: *mut c_void,
    length: usize,
    limits: *const kb_device_limits,
    user: *mut c_void,
) -> kb_status {
    enter(|machine, report| {
        if buffer.is_null() || limits.is_null() {
            return report.refuse(KB_ERR_NULL, "the buffer or the limits are null");
        }
        if machine.is_some() {
            return report.refuse(KB_ERR_USAGE, "the VM is already started");
        }
        // SAFETY: the crate's contract.
        if unsafe { limits.cast::<usize>().read() } != size_of::<kb_device_limits>() || length > isize::MAX as usize {
            return report.refuse(KB_ERR_ARGUMENT, "a size is wrong");
        }
        // SAFETY: the crate's contract. Zeroing makes the bytes initialised.
        let (given, buffer) = unsafe {
            buffer.write_bytes(0, length);
            (&*limits, core::slice::from_raw_parts_mut(buffer.cast::<u8>(), length))
        };
        let or_default = |given, default| if given == 0 { default } else { given };
        let limits = Limits {
            instructions: given.budget,
            heap_bytes: given.heap_bytes,
            refills: or_default(given.budget_refills, Limits::NONE.refills),
            depth: or_default(given.max_depth, Limits::NONE.depth),
            ..Limits::NONE
        };
        match Device::new(&tables::SCRIPT, buffer, limits) {
            Ok(device) => *machine = Some((device, CBoard { user })),
            Err(error @ StartError::BufferTooSmall) => return report.refuse(KB_ERR_MEMORY, error.message()),
            Err(error) => return report.refuse(KB_ERR_ARGUMENT, error.message()),
        }
        KB_OK
    })
}

/// Ends the VM and gives its buffer back. Starting it again resets the heap and all of the script's state.
#[unsafe(no_mangle)]
pub extern "C" fn kb_device_stop() -> kb_status {
    enter(|machine, report| machine.take().map_or_else(|| report.refuse(KB_ERR_STALE, NOT_STARTED), |_| KB_OK))
}

/// Runs the script's body.
#[unsafe(no_mangle)]
pub extern "C" fn kb_device_run() -> kb_status {
    drive(|device, host, report| report.conclude(device.run(host)))
}

/// Calls one of the functions in KEELBACK_ENTRIES, with no arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_device_call(name: *const c_char) -> kb_status {
    drive(|device, host, report| {
        if name.is_null() {
            return report.refuse(KB_ERR_NULL, "the name is null");
        }
        // SAFETY: the crate's contract.
        match unsafe { CStr::from_ptr(name) }.to_str() {
            Ok(name) => report.conclude(device.call(host, name)),
            Err(_) => report.refuse(KB_ERR_ARGUMENT, "the name is not UTF-8"),
        }
    })
}

/// Runs the events and tasks that are ready, and the timers of the next `milliseconds`.
#[unsafe(no_mangle)]
pub extern "C" fn kb_device_advance(milliseconds: u32) -> kb_status {
    drive(|device, host, report| report.conclude(device.advance(host, milliseconds)))
}

/// Reads the instructions executed so far, and the most bytes of the buffer that were in use at once.
#[unsafe(no_mangle)]
pub extern "C" fn kb_device_stats(
    instructions: Option<&mut MaybeUninit<u64>>,
    peak_bytes: Option<&mut MaybeUninit<usize>>,
) -> kb_status {
    drive(|device, _, report| {
        let Some((instructions, peak_bytes)) = instructions.zip(peak_bytes) else {
            return report.refuse(KB_ERR_NULL, "the place for a result is null");
        };
        instructions.write(device.instructions());
        peak_bytes.write(device.peak_bytes());
        KB_OK
    })
}

/// The last error other than KB_ERR_BUSY, such as "line 3: ValueError: message", in at most 95 bytes.
#[unsafe(no_mangle)]
pub extern "C" fn kb_device_error() -> *const c_char {
    (&raw const ERROR).cast()
}
