//! Address space that takes memory only as it is committed, from its start on.

use std::ptr::NonNull;
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::pool::{Pool, Span, lock};
use crate::system;

/// Sizes are multiples of this, which is a multiple of every system's page.
const STEP: usize = 64 << 10;
/// A reservation with anything committed costs two mappings, so these take a quarter of what Linux allows.
const MOST_RESIDENTS: usize = 8192;
/// So many keep a little memory when they are dropped, and the next of their size makes no system call at all.
const MOST_SPARES: usize = 8;
const MOST_SPARE_BYTES: usize = 4 * STEP;

struct Space {
    pool: Pool,
    /// With the bytes that are committed, oldest first.
    spares: Vec<(Span, usize)>,
}

static SPACE: Mutex<Space> = Mutex::new(Space { pool: Pool::new(), spares: Vec::new() });
static RESIDENTS: AtomicUsize = AtomicUsize::new(0);

impl Space {
    fn take(&mut self, bytes: usize) -> Option<(Span, usize)> {
        if let Some(place) = self.spares.iter().rposition(|(spare, _)| spare.bytes == bytes) {
            return Some(self.spares.remove(place));
        }
        let pool = &mut self.pool;
        Some((pool.take(bytes).or_else(|| pool.grow(bytes, |_| true).and_then(|()| pool.take(bytes)))?, 0))
    }

    /// # Safety
    /// `span` came from `take`, and is not used again.
    unsafe fn give(&mut self, (span, committed): (Span, usize)) {
        // SAFETY: the caller's promise. Pages that stay accessible do the next owner no harm.
        unsafe {
            if committed > 0 {
                system::decommit(span.part(0, committed));
            }
            self.pool.give(span);
        }
    }
}

/// Contract: only the committed bytes are used, and only while this lives. They start with any contents.
pub struct Reservation {
    span: Span,
    committed: usize,
    is_resident: bool,
}

impl Reservation {
    /// None if the process can't spare the address space.
    pub fn new(bytes: usize) -> Option<Reservation> {
        let (span, committed) = lock(&SPACE).take(bytes.max(1).checked_next_multiple_of(STEP)?)?;
        Some(Reservation { span, committed, is_resident: false })
    }

    pub fn start(&self) -> NonNull<u8> {
        NonNull::new(self.span.pointer()).unwrap_or(NonNull::dangling())
    }

    pub fn size(&self) -> usize {
        self.span.bytes
    }

    /// Makes the first `bytes` usable, and says whether it could.
    pub fn grow(&mut self, bytes: usize) -> bool {
        if bytes > self.committed && bytes <= self.size() {
            let wanted = bytes.max(self.committed + self.committed / 16).next_multiple_of(STEP).min(self.size());
            // SAFETY: the pages are ours.
            if unsafe { system::commit(self.span.part(self.committed, wanted)) } {
                system::lock_like_the_rest(self.span.part(self.committed, wanted));
                self.committed = wanted;
            }
        }
        bytes <= self.committed
    }

    /// Gives back the memory past the first `bytes`.
    pub fn shrink(&mut self, bytes: usize) {
        let kept = bytes.min(self.committed).next_multiple_of(STEP);
        // SAFETY: the pages are ours, and by the type's contract are not used until they are committed again.
        if kept < self.committed && unsafe { system::decommit(self.span.part(kept, self.committed)) } {
            self.committed = kept;
        }
    }

    /// Whether it may keep memory committed for good. If not, its owner shrinks it to nothing whenever it is idle.
    pub fn may_stay(&mut self) -> bool {
        let one_more = |residents| (residents < MOST_RESIDENTS).then_some(residents + 1);
        self.is_resident = self.is_resident || RESIDENTS.try_update(Relaxed, Relaxed, one_more).is_ok();
        self.is_resident
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        if self.is_resident {
            RESIDENTS.fetch_sub(1, Relaxed);
        }
        let is_kept = !system::is_address_space_limited();
        if is_kept {
            self.shrink(MOST_SPARE_BYTES);
        }
        let mut space = lock(&SPACE);
        space.spares.push((self.span, self.committed));
        while space.spares.len() > if is_kept { MOST_SPARES } else { 0 } {
            let oldest = space.spares.remove(0);
            // SAFETY: its reservation has been dropped.
            unsafe { space.give(oldest) };
        }
    }
}
