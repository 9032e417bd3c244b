//! Hands out ranges of addresses from a few large chunks.
//!
//! Neighbouring ranges with the same protection are one mapping to the kernel, and a range that is given back leaves
//! no hole. So the number of mappings doesn't grow with the number of ranges, in whatever order they come and go.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::system;

/// The bytes in the chunks of all pools.
static HELD: AtomicUsize = AtomicUsize::new(0);

/// Whole pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub bytes: usize,
    pub start: usize,
}

impl Span {
    pub fn pointer(self) -> *mut u8 {
        std::ptr::with_exposed_provenance_mut(self.start)
    }

    pub fn end(self) -> usize {
        self.start + self.bytes
    }

    pub fn part(self, from: usize, to: usize) -> Span {
        Span { start: self.start + from, bytes: to - from }
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Pool {
    /// Sizes by start, here and below.
    chunks: BTreeMap<usize, usize>,
    /// Each lies within one chunk, and touches no other of that chunk.
    free: BTreeMap<usize, usize>,
    free_by_size: BTreeSet<Span>,
    bytes: usize,
}

impl Pool {
    pub const fn new() -> Pool {
        Pool { chunks: BTreeMap::new(), free: BTreeMap::new(), free_by_size: BTreeSet::new(), bytes: 0 }
    }

    /// A range from the chunks that there are.
    pub fn take(&mut self, bytes: usize) -> Option<Span> {
        let found = *self.free_by_size.range(Span { bytes, start: 0 }..).next()?;
        self.unlist(found);
        if found.bytes > bytes {
            self.list(found.part(bytes, found.bytes));
        }
        Some(found.part(0, bytes))
    }

    /// Adds a chunk of at least `least` bytes, which are inaccessible until `prepare` has had them.
    pub fn grow(&mut self, least: usize, prepare: impl FnOnce(Span) -> bool) -> Option<()> {
        // Growing by an eighth keeps the chunks few, and the waste small.
        let wanted = (self.bytes / 8 / least).max(1) * least;
        let chunk = reserve(wanted).or_else(|| (wanted > least).then(|| reserve(least))?)?;
        if !prepare(chunk) {
            // SAFETY: nothing else knows of it.
            unsafe { release(chunk) };
            return None;
        }
        self.chunks.insert(chunk.start, chunk.bytes);
        self.bytes += chunk.bytes;
        self.list(chunk);
        Some(())
    }

    /// # Safety
    /// `span` came from `take`, and is not used again.
    pub unsafe fn give(&mut self, mut span: Span) {
        let at = |(&start, &bytes): (&usize, &usize)| Span { start, bytes };
        let Some(chunk) = self.chunks.range(..=span.start).next_back().map(at) else { return };
        let before = self.free.range(chunk.start..span.start).next_back().map(at);
        let after = self.free.range(span.end()..chunk.end()).next().map(at);
        for other in [before, after].into_iter().flatten() {
            if other.end() == span.start || other.start == span.end() {
                self.unlist(other);
                span = Span { start: span.start.min(other.start), bytes: span.bytes + other.bytes };
            }
        }
        if span != chunk {
            return self.list(span);
        }
        self.chunks.remove(&chunk.start);
        self.bytes -= chunk.bytes;
        // SAFETY: all of it has been given back.
        unsafe { release(chunk) };
    }

    fn list(&mut self, span: Span) {
        self.free.insert(span.start, span.bytes);
        self.free_by_size.insert(span);
    }

    fn unlist(&mut self, span: Span) {
        self.free.remove(&span.start);
        self.free_by_size.remove(&span);
    }
}

/// The host is always left at least as much address space as the pools hold.
fn reserve(bytes: usize) -> Option<Span> {
    let held = HELD.fetch_add(bytes, Relaxed);
    let is_fair = system::address_space_left(held).saturating_sub(bytes) >= held + bytes;
    let chunk = is_fair.then(|| system::reserve(bytes)).flatten();
    if chunk.is_none() {
        HELD.fetch_sub(bytes, Relaxed);
    }
    chunk
}

/// # Safety
/// `chunk` came from `reserve`, and is not used again.
unsafe fn release(chunk: Span) {
    // SAFETY: the caller's promise.
    unsafe { system::release(chunk) };
    HELD.fetch_sub(chunk.bytes, Relaxed);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_never_overlap_and_every_chunk_goes_back() {
        const UNIT: usize = 64 << 10;
        let (mut pool, mut taken, mut seed) = (Pool::new(), Vec::<Span>::new(), 1usize);
        for turn in 0..4000 {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let random = seed >> 40;
            if taken.is_empty() || random % 3 < if turn < 2000 { 2 } else { 1 } {
                let bytes = (1 + random / 3 % 5) * UNIT;
                let span = pool.take(bytes).or_else(|| pool.grow(bytes, |_| true).and_then(|()| pool.take(bytes)));
                let span = span.unwrap();
                assert_eq!(span.bytes, bytes);
                assert!(pool.chunks.iter().any(|(&start, &size)| start <= span.start && span.end() <= start + size));
                assert!(taken.iter().all(|other| other.end() <= span.start || span.end() <= other.start));
                taken.push(span);
            } else {
                // SAFETY: it was taken, and is never touched.
                unsafe { pool.give(taken.swap_remove(random / 3 % taken.len())) };
            }
        }
        // SAFETY: as above.
        taken.into_iter().for_each(|span| unsafe { pool.give(span) });
        assert_eq!((pool.bytes, pool.chunks.len(), pool.free.len(), pool.free_by_size.len()), (0, 0, 0, 0));
    }
}
