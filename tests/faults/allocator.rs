//! Each thread has its own count and its own refusals, so tests don't disturb each other.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ops::Range;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static REQUESTS: Cell<usize> = const { Cell::new(0) };
    static REFUSED: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: it passes each request on, or refuses it.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (first, end) = REFUSED.get();
        if (first..end).contains(&REQUESTS.replace(REQUESTS.get() + 1)) {
            return std::ptr::null_mut();
        }
        HELD.set(HELD.get() + layout.size() as isize);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(start, layout) }
    }
}

/// The bytes that this thread has allocated, less those that it has freed.
pub fn held() -> isize {
    HELD.get()
}

/// Refuses the allocations of `work` that have these numbers. Also gives how many it asked for.
pub fn refusing<R>(numbers: Range<usize>, work: impl FnOnce() -> R) -> (R, usize) {
    REQUESTS.set(0);
    REFUSED.set((numbers.start, numbers.end));
    let result = work();
    REFUSED.set((0, 0));
    (result, REQUESTS.get())
}
