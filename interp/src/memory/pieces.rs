//! Long copies and fills, cut up so that the watchdog gets a look in between. None of this charges anything.

use core::ops::Range;

use super::{Block, Buf};
use crate::{Res, Vm};

/// Even on fresh pages, this much is written in a fraction of a millisecond.
const PIECE_BYTES: usize = 128 * 1024;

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

    /// For a loop of short steps that was paid for in advance: now and then, lets the watchdog end it.
    #[inline]
    pub fn poll_at(&mut self, step: usize) -> Res<()> {
        if (step + 1).is_multiple_of(4096) { self.poll_host() } else { Ok(()) }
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
