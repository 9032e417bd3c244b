//! Pages under Windows. Each unsafe function needs pages of one chunk from [`reserve`] that nothing is using in the
//! old way.

use windows_sys::Win32::System::Diagnostics::Debug::FlushInstructionCache;
use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_DECOMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_EXECUTE_READ, PAGE_NOACCESS, PAGE_PROTECTION_FLAGS,
    PAGE_READWRITE, VirtualAlloc, VirtualFree, VirtualProtect,
};
use windows_sys::Win32::System::Threading::GetCurrentProcess;

use crate::pool::Span;

pub fn page_size() -> usize {
    4096
}

pub fn reserve(bytes: usize) -> Option<Span> {
    // SAFETY: the system chooses the place.
    let start = unsafe { VirtualAlloc(std::ptr::null(), bytes, MEM_RESERVE, PAGE_NOACCESS) };
    (!start.is_null()).then(|| Span { start: start.expose_provenance(), bytes })
}

pub unsafe fn release(chunk: Span) {
    // SAFETY: the caller's promise.
    unsafe { VirtualFree(chunk.pointer().cast(), 0, MEM_RELEASE) };
}

unsafe fn protect(span: Span, protection: PAGE_PROTECTION_FLAGS) -> bool {
    let mut old = 0;
    // SAFETY: the caller's promise.
    unsafe { VirtualProtect(span.pointer().cast(), span.bytes, protection, &raw mut old) != 0 }
}

/// Makes pages readable and writable, whether or not they were committed before.
pub unsafe fn commit(span: Span) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        !VirtualAlloc(span.pointer().cast(), span.bytes, MEM_COMMIT, PAGE_READWRITE).is_null()
            && protect(span, PAGE_READWRITE)
    }
}

pub unsafe fn make_executable(span: Span) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        protect(span, PAGE_EXECUTE_READ)
            && FlushInstructionCache(GetCurrentProcess(), span.pointer().cast(), span.bytes) != 0
    }
}

/// Makes pages as they were when they were reserved.
pub unsafe fn decommit(span: Span) -> bool {
    // SAFETY: the caller's promise.
    unsafe { VirtualFree(span.pointer().cast(), span.bytes, MEM_DECOMMIT) != 0 }
}

/// Gives back the pages' memory. Windows doesn't limit the number of mappings.
pub unsafe fn discard(span: Span) {
    // SAFETY: the caller's promise.
    unsafe { decommit(span) };
}

/// Windows has no way to lock all of a process's memory.
pub fn lock_like_the_rest(_: Span) {}

pub fn is_address_space_limited() -> bool {
    false
}

/// How much more the process could map, given that the pools hold `held`.
pub fn address_space_left(held: usize) -> usize {
    (1usize << 47).saturating_sub(held)
}
