//! A builtin's working space: counted like everything else, and freed when dropped.

use core::ops::{Deref, DerefMut};

use super::{Buf, Memory};
use crate::{Res, Value, Vm};

/// A growable array for use within one operation. The collector doesn't see into it.
pub struct Scratch<T: Copy> {
    items: Buf<T>,
    memory: Memory,
}

impl<T: Copy> Scratch<T> {
    pub fn new(vm: &Vm) -> Scratch<T> {
        Scratch { items: Buf::EMPTY, memory: vm.memory }
    }

    /// Makes room for `extra` more items. It charges nothing, but refuses what the budget could never fill.
    #[inline]
    pub fn reserve(&mut self, vm: &mut Vm, extra: usize) -> Res<()> {
        match self.items.bytes_to_fit(extra) {
            Some(bytes) => self.grow(vm, extra, bytes),
            None => Ok(()),
        }
    }

    fn grow(&mut self, vm: &mut Vm, extra: usize, bytes: usize) -> Res<()> {
        vm.require_fuel_for_bytes(extra.saturating_mul(size_of::<T>()))?;
        let least = if self.memory.is_region() { 32 } else { 128 };
        let block = vm.allocate(bytes.max(least / size_of::<T>() * size_of::<T>()))?;
        if !cfg!(in_place) && self.items.capacity() == 0 {
            self.items = Buf::in_block(block);
            return Ok(());
        }
        let moved = vm.filled(block, self.len(), |_, moved, piece| moved.extend(&self[piece]))?;
        core::mem::replace(&mut self.items, moved).free(self.memory);
        Ok(())
    }

    #[inline]
    pub fn push(&mut self, vm: &mut Vm, item: T) -> Res<()> {
        self.reserve(vm, 1)?;
        self.items.push(item);
        Ok(())
    }

    #[inline]
    pub fn extend(&mut self, vm: &mut Vm, items: &[T]) -> Res<()> {
        self.reserve(vm, items.len())?;
        vm.in_pieces::<T>(items.len(), |_, piece| self.items.extend(&items[piece]))
    }

    pub fn resize(&mut self, vm: &mut Vm, len: usize, filler: T) -> Res<()> {
        let kept = len.min(self.items.len());
        self.reserve(vm, len - kept)?;
        vm.in_pieces::<T>(len - kept, |_, piece| self.items.resize(kept + piece.end, filler))
    }

    /// Appends as many as [`Scratch::reserve`] made room for; `items` may borrow from the VM.
    pub fn extend_reserved(&mut self, items: &[T]) {
        self.items.extend(items);
    }

    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }

    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }
}

impl Scratch<u8> {
    #[inline]
    pub fn push_str(&mut self, vm: &mut Vm, text: &str) -> Res<()> {
        self.extend(vm, text.as_bytes())
    }

    /// Appends the first `len` bytes of a word or a few. Copying them whole is quicker than copying a part.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn extend_from_word<const BYTES: usize>(&mut self, vm: &mut Vm, word: [u8; BYTES], len: usize) -> Res<()> {
        let start = self.len();
        self.reserve(vm, word.len())?;
        self.items.extend_whole(word);
        self.truncate(start + len);
        Ok(())
    }

    pub fn push_char(&mut self, vm: &mut Vm, character: char) -> Res<()> {
        self.push_str(vm, character.encode_utf8(&mut [0; 4]))
    }

    pub fn push_int(&mut self, vm: &mut Vm, number: i128) -> Res<()> {
        self.push_str(vm, crate::objects::int::decimal(number, &mut [0; 40]))
    }

    /// A new string of these bytes, which must be UTF-8.
    pub fn to_str(&self, vm: &mut Vm) -> Res<Value> {
        match self.as_str(vm)? {
            Some(text) => vm.new_str(text),
            None => Err(fail!(vm, SYSTEM_ERROR, "a builtin made invalid UTF-8")),
        }
    }

    /// These bytes, if they are UTF-8.
    #[inline]
    pub fn as_str(&self, vm: &mut Vm) -> Res<Option<&str>> {
        let valid = vm.valid_len(self.len(), |_, part| super::valid_prefix(&self[part]))?;
        // SAFETY: all of it was just checked.
        Ok((valid == self.len()).then(|| unsafe { crate::checked::assume_utf8(self) }))
    }
}

impl<T: Copy> Deref for Scratch<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T: Copy> DerefMut for Scratch<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<T: Copy> Drop for Scratch<T> {
    #[cfg_attr(not(in_place), inline)]
    fn drop(&mut self) {
        self.items.free(self.memory);
    }
}
