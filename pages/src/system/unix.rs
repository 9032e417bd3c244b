//! Pages under Unix. Each unsafe function needs pages from [`reserve`] that nothing is using in the old way.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::pool::Span;

/// The host had asked `mlockall` to lock all new mappings, when the last chunk was reserved.
static LOCKS_MEMORY: AtomicBool = AtomicBool::new(false);

pub fn page_size() -> usize {
    // SAFETY: it only reads a setting.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

/// # Safety
/// With `MAP_FIXED`, the range is ours and unused.
unsafe fn map_inaccessible(at: *mut u8, bytes: usize, flags: libc::c_int) -> *mut libc::c_void {
    // SAFETY: the caller's promise.
    unsafe { libc::mmap(at.cast(), bytes, libc::PROT_NONE, flags | libc::MAP_PRIVATE | libc::MAP_ANON, -1, 0) }
}

fn span(start: *mut libc::c_void, bytes: usize) -> Option<Span> {
    (start != libc::MAP_FAILED).then(|| Span { start: start.expose_provenance(), bytes })
}

/// Under `mlockall`, Linux counts even inaccessible pages against the host's allowance of locked memory. So the mapping
/// starts as one page, and is unlocked before it grows.
#[cfg(target_os = "linux")]
pub fn reserve(bytes: usize) -> Option<Span> {
    // SAFETY: the page is new, and nothing else knows of it.
    unsafe {
        let seed = span(map_inaccessible(std::ptr::null_mut(), page_size(), 0), page_size())?;
        // This advice is refused for a locked page.
        let is_locked = libc::madvise(seed.pointer().cast(), seed.bytes, libc::MADV_DONTNEED) != 0;
        LOCKS_MEMORY.store(is_locked, Relaxed);
        unlock(seed);
        let grown = span(libc::mremap(seed.pointer().cast(), seed.bytes, bytes, libc::MREMAP_MAYMOVE), bytes);
        if grown.is_none() {
            release(seed);
        }
        grown
    }
}

#[cfg(not(target_os = "linux"))]
pub fn reserve(bytes: usize) -> Option<Span> {
    // SAFETY: the system chooses the place.
    span(unsafe { map_inaccessible(std::ptr::null_mut(), bytes, 0) }, bytes)
}

pub unsafe fn release(chunk: Span) {
    // SAFETY: the caller's promise.
    unsafe { libc::munmap(chunk.pointer().cast(), chunk.bytes) };
}

/// Makes pages readable and writable.
pub unsafe fn commit(span: Span) -> bool {
    // SAFETY: the caller's promise.
    unsafe { libc::mprotect(span.pointer().cast(), span.bytes, libc::PROT_READ | libc::PROT_WRITE) == 0 }
}

pub unsafe fn make_executable(span: Span) -> bool {
    // SAFETY: the caller's promise.
    unsafe { libc::mprotect(span.pointer().cast(), span.bytes, libc::PROT_READ | libc::PROT_EXEC) == 0 }
}

/// Makes pages as they were when they were reserved. Only a new mapping is sure to join its neighbours again.
pub unsafe fn decommit(pages: Span) -> bool {
    // SAFETY: the caller's promise.
    let replaced = span(unsafe { map_inaccessible(pages.pointer(), pages.bytes, libc::MAP_FIXED) }, pages.bytes);
    replaced.map(unlock).is_some()
}

/// Gives back the pages' memory, and leaves their mapping alone.
pub unsafe fn discard(span: Span) {
    let advice = cfg_select! {
        any(target_os = "macos", target_os = "freebsd") => libc::MADV_FREE,
        _ => libc::MADV_DONTNEED,
    };
    // SAFETY: the caller's promise.
    unsafe { libc::madvise(span.pointer().cast(), span.bytes, advice) };
}

/// A host that locks its memory wants no page of a VM's to be swapped out either.
pub fn lock_like_the_rest(span: Span) {
    if LOCKS_MEMORY.load(Relaxed) {
        // SAFETY: it changes no contents.
        unsafe { libc::mlock(span.pointer().cast(), span.bytes) };
    }
}

fn unlock(span: Span) {
    if LOCKS_MEMORY.load(Relaxed) {
        // SAFETY: it changes no contents.
        unsafe { libc::munlock(span.pointer().cast(), span.bytes) };
    }
}

/// What `ulimit -v` has set.
#[cfg(any(target_os = "linux", target_os = "android", target_os = "freebsd", target_os = "macos"))]
fn address_space_limit() -> Option<usize> {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: it writes only the struct.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) };
    (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as usize)
}

#[cfg(not(any(target_os = "linux", target_os = "android", target_os = "freebsd", target_os = "macos")))]
fn address_space_limit() -> Option<usize> {
    None
}

pub fn is_address_space_limited() -> bool {
    address_space_limit().is_some()
}

/// How much more the process could map, given that the pools hold `held`.
pub fn address_space_left(held: usize) -> usize {
    let whole = if cfg!(all(target_arch = "aarch64", not(target_vendor = "apple"))) {
        // Kernels are built for 39 bits or more, and put stacks near the top. The highest byte may be a tag.
        (std::ptr::from_ref(&held).addr() << 8 >> 8).next_power_of_two().max(1 << 39)
    } else {
        1 << 47
    };
    match address_space_limit() {
        Some(limit) => limit.min(whole).saturating_sub(mapped_bytes().unwrap_or(limit / 4 + held)),
        None => whole.saturating_sub(held),
    }
}

fn mapped_bytes() -> Option<usize> {
    let pages: usize = std::fs::read_to_string("/proc/self/statm").ok()?.split(' ').next()?.parse().ok()?;
    pages.checked_mul(page_size())
}
