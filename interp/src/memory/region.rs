//! An allocator over one buffer: a list of holes in address order, which merge when they touch.

use core::cell::Cell;
use core::ptr::NonNull;

use super::GRAIN;

type Link = Cell<Option<NonNull<Hole>>>;

#[repr(C)]
struct Hole {
    next: Link,
    size: Cell<usize>,
}

/// Contract: sizes are multiples of `GRAIN`, which holds a `Hole`, and every listed hole is unused.
pub(super) struct Region {
    bottom: NonNull<u8>,
    first: Link,
}

impl Region {
    pub fn new(buffer: &'static mut [u8]) -> Region {
        let padding = buffer.as_ptr().align_offset(GRAIN).min(buffer.len());
        let usable = &mut buffer[padding..];
        let size = usable.len() / GRAIN * GRAIN;
        let region = Region { bottom: NonNull::from(usable).cast(), first: Cell::new(None) };
        if size > 0 {
            // SAFETY: the buffer is ours for good, and nothing uses it yet.
            unsafe { region.free(region.bottom, size) };
        }
        region
    }

    /// Each hole, with the link that leads to it.
    fn holes(&self) -> impl Iterator<Item = (&Link, NonNull<Hole>, &Hole)> {
        let mut link = &self.first;
        core::iter::from_fn(move || {
            let place = link.get()?;
            // SAFETY: listed holes are initialised, and only this allocator touches them.
            let hole = unsafe { place.as_ref() };
            Some((core::mem::replace(&mut link, &hole.next), place, hole))
        })
    }

    /// Takes the top of the highest hole that fits, which leaves the bottom free for the gate table.
    pub fn allocate(&self, size: usize) -> Option<NonNull<u8>> {
        let (link, place, hole) = self.holes().filter(|(_, _, hole)| hole.size.get() >= size).last()?;
        let rest = hole.size.get() - size;
        if rest == 0 {
            link.set(hole.next.get());
        } else {
            hole.size.set(rest);
        }
        // SAFETY: `rest` is within the hole.
        Some(unsafe { place.cast().add(rest) })
    }

    /// # Safety
    /// The bytes are part of the buffer, not in any hole, and not used again.
    pub unsafe fn free(&self, start: NonNull<u8>, mut size: usize) {
        let before = self.holes().take_while(|(_, place, _)| place.cast() < start).last();
        let link = before.map_or(&self.first, |(_, _, hole)| &hole.next);
        let mut next = link.get();
        // SAFETY: listed holes are initialised; the freed bytes are ours to write.
        unsafe {
            if let Some(after) = next.filter(|after| after.cast() == start.add(size)) {
                (size, next) = (size + after.as_ref().size.get(), after.as_ref().next.get());
            }
            match before.filter(|(_, place, hole)| place.cast().add(hole.size.get()) == start) {
                Some((_, _, hole)) => {
                    hole.size.set(hole.size.get() + size);
                    hole.next.set(next);
                }
                None => {
                    start.cast().write(Hole { next: Cell::new(next), size: Cell::new(size) });
                    link.set(Some(start.cast()));
                }
            }
        }
    }

    /// # Safety
    /// The caller holds exactly the first `old` bytes of the buffer.
    pub unsafe fn resize_bottom(&self, old: usize, new: usize) -> Option<NonNull<u8>> {
        // SAFETY: all offsets lie within the caller's bytes or the hole that follows them.
        unsafe {
            let mut held = old;
            if new > old {
                let (link, place, hole) = self.holes().next()?;
                held += hole.size.get();
                if place.cast() != self.bottom.add(old) || held < new {
                    return None;
                }
                link.set(hole.next.get());
            }
            if held > new {
                self.free(self.bottom.add(new), held - new);
            }
        }
        Some(self.bottom)
    }
}
