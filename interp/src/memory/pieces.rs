//! Long copies and fills, cut up so that the watchdog gets a look in between. None of this charges anything.

use core::ops::Range;

use super::{Block, Buf};
use crate::{Res, Vm};

/// Even on fresh pages, this much is written in a fraction of a millisecond.
const PIECE_BYTES: usize = 128 * 1024;

/// A change of up to this much in a list or bytearray is never left half done.
const ATOMIC_BYTES: usize = 2 << 20;

/// One piece of `items.copy_within(from, to)`. Consecutive pieces never overwrite what has yet to be copied.
#[inline]
pub(crate) fn move_piece<T: Copy>(items: &mut [T], from: &Range<usize>, to: usize, piece: Range<usize>) {
    let first = if to > from.start { from.len() - piece.end } else { piece.start };
    items.copy_within(from.start + first..from.start + first + piece.len(), to + first);
}

/// One piece of `items.reverse()`, which takes half as many steps as there are items.
pub(crate) fn reverse_piece<T>(items: &mut [T], piece: Range<usize>) {
    let (front, back) = items.split_at_mut(items.len() / 2);
    let back = back.iter_mut().rev().skip(piece.start);
    front[piece].iter_mut().zip(back).for_each(|(early, late)| core::mem::swap(early, late));
}

/// How many of the first bytes are valid UTF-8.
#[inline]
pub(crate) fn valid_prefix(bytes: &[u8]) -> usize {
    if !cfg!(in_place) && bytes.is_ascii() {
        return bytes.len();
    }
    core::str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len)
}

impl Vm {
    /// Whether this many bytes are more than one piece. No device has that many, so its firmware leaves the case out.
    #[inline(always)]
    pub(crate) const fn takes_pieces(bytes: usize) -> bool {
        !cfg!(in_place) && bytes > PIECE_BYTES
    }

    /// Calls `work` on consecutive parts of `len` items of type `T`. If the run ends in between, the work is left
    /// half done; so it must not be on anything that a script can see.
    #[inline]
    pub fn in_pieces<T>(&mut self, len: usize, mut work: impl FnMut(&mut Vm, Range<usize>)) -> Res<()> {
        // A microcontroller has too little memory for any of this to take long.
        if cfg!(in_place) {
            work(self, 0..len);
            return Ok(());
        }
        let mut start = 0;
        loop {
            let end = len.min(start + PIECE_BYTES / size_of::<T>());
            work(self, start..end);
            if end == len {
                return Ok(());
            }
            self.poll_host()?;
            start = end;
        }
    }

    /// Like [`Vm::in_pieces`], for a change that a script can see. Only a very large one can be left half done.
    #[inline]
    pub fn change_in_pieces<T>(&mut self, len: usize, mut work: impl FnMut(&mut Vm, Range<usize>)) -> Res<()> {
        if len <= ATOMIC_BYTES / size_of::<T>() {
            work(self, 0..len);
            return Ok(());
        }
        self.in_pieces::<T>(len, work)
    }

    /// The first index in `0..len` that `search` finds in a piece of that many bytes, counted from the piece's start.
    #[inline]
    pub fn find_in_pieces(
        &mut self,
        len: usize,
        mut search: impl FnMut(&Vm, Range<usize>) -> Option<usize>,
    ) -> Res<Option<usize>> {
        let mut start = 0;
        while Vm::takes_pieces(len - start) {
            if let Some(index) = search(self, start..start + PIECE_BYTES) {
                return Ok(Some(start + index));
            }
            self.poll_host()?;
            start += PIECE_BYTES;
        }
        Ok(search(self, start..len).map(|index| start + index))
    }

    /// How many of `len` bytes are valid UTF-8, given how many of a part are.
    pub(crate) fn valid_len(&mut self, len: usize, valid_in: impl Fn(&Vm, Range<usize>) -> usize) -> Res<usize> {
        // A character that the end of a piece cuts is checked with the next piece.
        let mut valid = 0;
        self.find_in_pieces(len, |vm, piece| {
            valid += valid_in(vm, valid..piece.end);
            (piece.end - valid >= char::MAX_LEN_UTF8).then_some(0)
        })?;
        Ok(valid)
    }

    /// For a loop of short steps that was paid for in advance: now and then, lets the watchdog end it.
    #[inline]
    pub fn poll_at(&mut self, step: usize) -> Res<()> {
        if !cfg!(in_place) && (step + 1).is_multiple_of(4096) { self.poll_host() } else { Ok(()) }
    }

    /// An array in `block`, to which `source` appends `len` items piece by piece. On an error the block is freed.
    pub(crate) fn filled<T: Copy>(
        &mut self,
        block: Block,
        len: usize,
        mut source: impl FnMut(&Vm, &mut Buf<T>, Range<usize>),
    ) -> Res<Buf<T>> {
        let (mut items, memory) = (Buf::in_block(block), self.memory);
        match self.in_pieces::<T>(len, |vm, piece| source(vm, &mut items, piece)) {
            Ok(()) => Ok(items),
            Err(stop) => {
                items.free(memory);
                Err(stop)
            }
        }
    }
}
