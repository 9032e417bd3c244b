//! Gives the gate table a place that never changes, so that native code can have its address built in.

use std::ptr::NonNull;

use keelback_interp::Vm;
use keelback_interp::heap::Pinned;

/// As much as a handle's offset can reach. Only the pages that are touched take memory.
const RESERVED: usize = 1 << 32;

/// # Safety
/// `start` is a mapping from `pin`, of which nothing from `kept` on is used again.
unsafe fn release(start: NonNull<u8>, kept: usize) {
    // SAFETY: the caller's promise. A fixed mapping over our own replaces its pages with untouched ones.
    unsafe {
        let kept = kept.next_multiple_of(libc::sysconf(libc::_SC_PAGESIZE) as usize);
        if kept == 0 {
            libc::munmap(start.as_ptr().cast(), RESERVED);
        } else if kept < RESERVED {
            map(start.as_ptr().add(kept).cast(), RESERVED - kept, libc::MAP_FIXED);
        }
    }
}

/// # Safety
/// With `MAP_FIXED`, the range is ours and unused.
unsafe fn map(at: *mut libc::c_void, bytes: usize, flags: libc::c_int) -> Option<NonNull<u8>> {
    let flags = flags | libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE;
    // SAFETY: the caller's promise.
    let start = unsafe { libc::mmap(at, bytes, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
    NonNull::new(start.cast()).filter(|_| start != libc::MAP_FAILED)
}

/// The table's address from now on. None if the address space is not to be had.
pub fn pin(vm: &mut Vm) -> Option<usize> {
    if !vm.heap.is_pinned() && !vm.memory.is_region() {
        // SAFETY: a fresh mapping of this size, which `release` knows how to shrink and free.
        unsafe { vm.heap.pin(map(std::ptr::null_mut(), RESERVED, 0)?, Pinned { release }) };
    }
    vm.heap.is_pinned().then(|| vm.heap.table_address())
}
