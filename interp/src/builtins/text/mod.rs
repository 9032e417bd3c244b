//! Strings and bytes, and values as text.
//!
//! Text is built by appending to one [`Scratch`], whose contents are paid for when they become a str. Floats,
//! containers and quoting each have natives of their own, so that `print` alone links none of them.

pub mod bytes;
pub mod case;
pub mod codecs;
pub mod containers;
pub mod convert;
mod digits;
pub mod float;
pub mod format;
pub mod quick;
pub mod quote;
pub mod search;
pub mod source;
pub mod spec;
pub mod split;
pub mod template;
pub mod unicode;

use crate::memory::move_piece;
use crate::{Res, Scratch, Value, Vm};

/// Text under construction.
pub type Out = Scratch<u8>;

/// The most bytes that are scanned between two looks at the budget.
const CHUNK: usize = 1 << 14;

/// The str that `write` writes.
#[inline]
pub fn written(vm: &mut Vm, write: impl FnOnce(&mut Vm, &mut Out) -> Res<()>) -> Res<Value> {
    let mut out = Scratch::new(vm);
    write(vm, &mut out)?;
    out.to_str(vm)
}

/// Appends `bytes`, paying for them.
#[inline]
pub fn append(vm: &mut Vm, out: &mut Out, bytes: &[u8]) -> Res<()> {
    vm.charge_bytes(bytes.len())?;
    out.extend(vm, bytes)
}

/// Inserts `count` copies of `unit` at `position`, paying for them.
pub fn insert(vm: &mut Vm, out: &mut Out, position: usize, unit: &[u8], count: usize) -> Res<()> {
    let (len, extra) = (out.len(), unit.len().saturating_mul(count));
    if extra == 0 {
        return Ok(());
    }
    vm.charge_bytes(extra)?;
    out.resize(vm, len.saturating_add(extra), unit[0])?;
    let tail = position.min(len)..len;
    vm.in_pieces::<u8>(tail.len(), |_, piece| move_piece(out, &tail, tail.start + extra, piece))?;
    let (gap, mut units) = (&mut out[tail.start..][..extra], unit.iter().cycle());
    vm.in_pieces::<u8>(extra, |_, piece| match *unit {
        [byte] => gap[piece].fill(byte),
        _ => gap[piece].iter_mut().zip(&mut units).for_each(|(place, &byte)| *place = byte),
    })
}

/// The index of the first byte that passes `test`. It charges nothing.
#[inline]
pub fn position(vm: &mut Vm, bytes: &[u8], test: impl Fn(u8) -> bool) -> Res<Option<usize>> {
    vm.find_in_pieces(bytes.len(), |_, piece| bytes[piece].iter().position(|&byte| test(byte)))
}

/// The number of characters in UTF-8 that may be long. It charges nothing.
pub fn count_chars_in_pieces(vm: &mut Vm, bytes: &[u8]) -> Res<usize> {
    let mut count = 0;
    vm.in_pieces::<u8>(bytes.len(), |_, piece| count += count_chars(&bytes[piece])).map(|()| count)
}

/// The number of characters in UTF-8.
pub fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte as i8 >= -0x40).count()
}
