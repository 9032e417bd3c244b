//! A small map for the engine's own numbered things. Scripts don't choose its keys.

use super::{Block, Buf, Memory};

/// Open addressing, with a key plus one and its value in alternate words. Entries are never removed.
#[derive(Default)]
pub struct IntMap {
    words: Buf<usize>,
    len: usize,
}

impl IntMap {
    #[inline]
    fn place(&self, key: u32) -> Option<usize> {
        let mask = self.words.len().checked_sub(2)?;
        let mut place = (key.wrapping_mul(0x9E37_79B9) >> 7) as usize & mask;
        while self.words[place] != 0 && self.words[place] != key as usize + 1 {
            place = (place + 2) & mask;
        }
        Some(place)
    }

    #[inline]
    pub fn get(&self, key: u32) -> Option<usize> {
        self.place(key).filter(|&place| self.words[place] != 0).map(|place| self.words[place + 1])
    }

    fn entries(&self) -> impl Iterator<Item = (u32, usize)> + '_ {
        self.words.as_chunks().0.iter().filter(|[key, _]| *key != 0).map(|&[key, value]| (key as u32 - 1, value))
    }

    pub fn values(&self) -> impl Iterator<Item = usize> + '_ {
        self.entries().map(|(_, value)| value)
    }

    fn grown_words(&self) -> usize {
        (self.words.len() * 2).max(8)
    }

    /// The size of the block to grow into, if one more entry doesn't fit.
    pub fn bytes_to_fit_one(&self) -> Option<usize> {
        ((self.len + 1) * 16 > self.words.len() * 7).then(|| self.grown_words() * size_of::<usize>())
    }

    pub fn grow_into(&mut self, block: Block, memory: Memory) {
        let mut old = core::mem::take(self);
        self.words.move_to(block, memory);
        self.words.resize(old.grown_words(), 0);
        old.entries().for_each(|(key, value)| self.insert(key, value));
        old.free(memory);
    }

    /// Adds a new key, for which there must be room.
    pub fn insert(&mut self, key: u32, value: usize) {
        if let Some(place) = self.place(key) {
            (self.words[place], self.words[place + 1]) = (key as usize + 1, value);
            self.len += 1;
        }
    }

    pub fn free(&mut self, memory: Memory) {
        self.words.free(memory);
        self.len = 0;
    }
}
