//! A growable array in counted memory.

use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

use super::{Block, Memory};

/// Like `Vec`, but it never allocates by itself, and must be freed with [`Buf::free`].
///
/// Contract: all blocks given to one `Buf` come from the `Memory` that is passed with them, and were asked for
/// as a whole number of items.
#[repr(C)]
pub struct Buf<T: Copy> {
    start: NonNull<T>,
    len: usize,
    capacity: usize,
}

impl<T: Copy> Default for Buf<T> {
    fn default() -> Self {
        Buf::EMPTY
    }
}

impl<T: Copy> Buf<T> {
    pub const EMPTY: Buf<T> = Buf { start: NonNull::dangling(), len: 0, capacity: 0 };
    /// Where native code finds the fields.
    pub const START_OFFSET: usize = core::mem::offset_of!(Self, start);
    pub const LEN_OFFSET: usize = core::mem::offset_of!(Self, len);
    pub const CAPACITY_OFFSET: usize = core::mem::offset_of!(Self, capacity);

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// The size of the block to move to if `extra` more items don't fit.
    #[inline]
    pub fn bytes_to_fit(&self, extra: usize) -> Option<usize> {
        (extra > self.capacity - self.len).then(|| {
            let roomy = if self.capacity < 1024 { self.capacity * 2 } else { self.capacity + self.capacity / 2 };
            self.len.saturating_add(extra).max(roomy).max(4).saturating_mul(size_of::<T>())
        })
    }

    /// An empty array with the block as its storage.
    #[inline(always)]
    pub fn in_block(block: Block) -> Buf<T> {
        const { assert!(align_of::<T>() <= super::ALIGN) };
        Buf { capacity: block.size / size_of::<T>(), len: 0, start: block.into_raw() }
    }

    /// Moves the items to `block`, as many as fit.
    #[cfg_attr(not(in_place), inline)]
    pub fn move_to(&mut self, block: Block, memory: Memory) {
        const { assert!(align_of::<T>() <= super::ALIGN) };
        let capacity = block.size / size_of::<T>();
        let (start, len) = (block.into_raw::<T>(), self.len.min(capacity));
        if cfg!(in_place) || len > 0 {
            // SAFETY: both hold `len` items, and the new block is fresh.
            unsafe { start.copy_from_nonoverlapping(self.start, len) };
        }
        self.free(memory);
        *self = Buf { start, len, capacity };
    }

    /// Makes room without collecting.
    pub fn try_reserve(&mut self, extra: usize, memory: Memory) -> Option<()> {
        if let Some(bytes) = self.bytes_to_fit(extra) {
            self.move_to(memory.allocate(bytes)?, memory);
        }
        Some(())
    }

    /// Frees the storage, leaving the array empty.
    #[inline]
    pub fn free(&mut self, memory: Memory) {
        if self.capacity > 0 {
            // SAFETY: `move_to` took this block, and the pointer is forgotten below.
            unsafe { memory.free(self.start, self.capacity * size_of::<T>()) };
        }
        *self = Buf::EMPTY;
    }

    /// Appends if there is room, and says whether there was.
    #[inline]
    pub fn push(&mut self, item: T) -> bool {
        let fits = self.len < self.capacity;
        if fits {
            // SAFETY: within the capacity.
            unsafe { self.start.add(self.len).write(item) };
            self.len += 1;
        }
        fits
    }

    /// Appends as many as there is room for.
    #[inline]
    pub fn extend(&mut self, items: &[T]) {
        let count = items.len().min(self.capacity - self.len);
        // SAFETY: within the capacity, and `items` can't borrow from `self`.
        unsafe { self.start.add(self.len).as_ptr().copy_from_nonoverlapping(items.as_ptr(), count) };
        self.len += count;
    }

    /// Appends a fixed number of items if there is room for all.
    #[inline]
    pub fn extend_whole<const COUNT: usize>(&mut self, items: [T; COUNT]) {
        if COUNT <= self.capacity - self.len {
            // SAFETY: within the capacity, and an array is aligned as its items are.
            unsafe { self.start.add(self.len).cast().write(items) };
            self.len += COUNT;
        }
    }

    /// Shortens the array, or lengthens it as far as there is room.
    pub fn resize(&mut self, len: usize, filler: T) {
        let len = len.min(self.capacity);
        for index in self.len..len {
            // SAFETY: within the capacity.
            unsafe { self.start.add(index).write(filler) };
        }
        self.len = len;
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let last = *self.last()?;
        self.len -= 1;
        Some(last)
    }

    /// The storage, for code that keeps pointers into it. It stays put until the array moves or is freed.
    pub fn start(&self) -> NonNull<T> {
        self.start
    }
}

impl<T: Copy> Deref for Buf<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` items are initialised.
        unsafe { core::slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl<T: Copy> DerefMut for Buf<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` items are initialised, and `self` owns them.
        unsafe { core::slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}
