//! Machine code in executable memory.
//!
//! Each piece has pages of its own, so none is made writable while it may run, and no page is ever both. A free page
//! stays executable, and so within its neighbours' mapping; its memory goes back to the system.

use std::sync::Mutex;

use crate::pool::{Pool, Span, lock};
use crate::{allows_native_code, system};

const SMALLEST_CHUNK: usize = 256 << 10;
/// So many small pieces keep their memory when they are freed, which spares the next a system call and a page fault.
const MOST_SPARES: usize = 32;
const LARGEST_SPARE: usize = 16 << 10;

struct Pages {
    pool: Pool,
    /// These are writable.
    spares: Vec<Span>,
}

static PAGES: Mutex<Pages> = Mutex::new(Pages { pool: Pool::new(), spares: Vec::new() });

/// Contract: whoever calls the code keeps this alive until the call has returned.
pub struct Code(Span);

impl Code {
    /// Copies code that can run at any address. None if the system has no executable memory to give.
    pub fn new(bytes: &[u8]) -> Option<Code> {
        if !allows_native_code() {
            return None;
        }
        let code = Code::writable(bytes.len().max(1).next_multiple_of(system::page_size()))?;
        // SAFETY: the pages are ours alone, writable and large enough.
        unsafe {
            code.0.pointer().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            #[cfg(target_arch = "aarch64")]
            dynasmrt::cache_control::synchronize_icache(std::slice::from_raw_parts(code.0.pointer(), bytes.len()));
            system::make_executable(code.0).then_some(code)
        }
    }

    pub fn address(&self) -> usize {
        self.0.start
    }

    /// Makes this thread's processor forget what it has fetched. Needed between making code and running it.
    #[inline]
    pub fn synchronise() {
        #[cfg(target_arch = "aarch64")]
        dynasmrt::cache_control::prepare_for_execution(&[]);
    }

    fn writable(bytes: usize) -> Option<Code> {
        let mut pages = lock(&PAGES);
        if let Some(place) = pages.spares.iter().rposition(|spare| spare.bytes == bytes) {
            return Some(Code(pages.spares.remove(place)));
        }
        // Linux joins the parts of a mapping again only if it was written to before it was first split.
        // SAFETY: the chunk is new, and is written only once that is allowed.
        let prepare =
            |chunk: Span| unsafe { system::commit(chunk).then(|| chunk.pointer().write_volatile(0)).is_some() };
        let pool = &mut pages.pool;
        let span =
            pool.take(bytes).or_else(|| pool.grow(bytes.max(SMALLEST_CHUNK), prepare).and_then(|()| pool.take(bytes)));
        drop(pages);
        // SAFETY: the pages have just become ours.
        span.map(Code).filter(|code| unsafe { system::commit(code.0) })
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        let mut pages = lock(&PAGES);
        // SAFETY: by the type's contract the code is not running, and never will again.
        unsafe {
            if self.0.bytes <= LARGEST_SPARE && pages.spares.len() < MOST_SPARES && system::commit(self.0) {
                pages.spares.push(self.0);
            } else {
                system::discard(self.0);
                pages.pool.give(self.0);
            }
        }
    }
}
