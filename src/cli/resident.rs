//! Keeps the process's real memory near the heap limit, on Linux.
//!
//! The VM counts what it holds. It can't count what the allocator keeps after a free, or the holes between blocks
//! that a script leaves on purpose; so the command watches its own resident size too.

use std::io::Read;
use std::sync::atomic::{AtomicUsize, Ordering};

use keelback::{Limits, VmBuilder};

/// What the allocator's own pages and the JIT may add.
const SLACK: usize = 8 << 20;

static CEILING: AtomicUsize = AtomicUsize::new(usize::MAX);

unsafe extern "C" {
    /// Makes mimalloc give unused pages back to the system.
    safe fn mi_collect(force: bool);
}

pub fn watch(builder: VmBuilder, limits: &Limits) -> VmBuilder {
    if limits.heap_bytes != 0 || !limits.timeout.is_zero() {
        // A huge page takes 2 MiB for one byte, and its first touch can take longer than the watchdog may be late.
        // SAFETY: this request takes only numbers.
        unsafe { libc::prctl(libc::PR_SET_THP_DISABLE, 1usize, 0usize, 0usize, 0usize) };
    }
    let Some(base) = (limits.heap_bytes != 0).then(resident).flatten() else { return builder };
    // With the 32nd that may pass between two checks, this stays under a quarter.
    CEILING.store((base + SLACK + limits.heap_bytes / 5).saturating_add(limits.heap_bytes), Ordering::Relaxed);
    builder.memory_check(has_room)
}

fn has_room(request: usize) -> bool {
    let fits = || resident().is_none_or(|bytes| bytes.saturating_add(request) <= CEILING.load(Ordering::Relaxed));
    fits() || {
        mi_collect(true);
        fits()
    }
}

/// The bytes in memory that are not those of a file.
fn resident() -> Option<usize> {
    let mut text = [0; 128];
    let len = std::fs::File::open("/proc/self/statm").ok()?.read(&mut text).ok()?;
    let mut pages = std::str::from_utf8(&text[..len]).ok()?.split(' ').skip(1).map(str::parse::<usize>);
    // SAFETY: it only reads a setting.
    let page = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok()?;
    Some(pages.next()?.ok()?.checked_sub(pages.next()?.ok()?)? * page)
}
