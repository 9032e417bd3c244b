//! ASCII strs of under 16 bytes as numbers, which join and slice without touching memory. They are too short to
//! be charged for.

use super::string::Str;
use crate::value::SHORT_STR_BYTES;
use crate::{Res, Value, Vm};

const MAX_BYTES: usize = 15;

/// The bytes in order from the low end, then zeros.
#[derive(Clone, Copy)]
pub struct Packed {
    pub bytes: u128,
    pub len: usize,
}

impl Packed {
    #[inline(always)]
    pub fn join(self, tail: Packed) -> Option<Packed> {
        let len = self.len + tail.len;
        (len <= MAX_BYTES).then(|| Packed { bytes: self.bytes | tail.bytes << (8 * self.len), len })
    }

    #[inline(always)]
    pub fn reversed(self) -> Packed {
        Packed { bytes: self.bytes.swap_bytes() >> 8 >> (8 * (MAX_BYTES - self.len)), ..self }
    }

    /// The range must be within the text.
    #[inline(always)]
    pub fn slice(self, range: core::ops::Range<usize>) -> Packed {
        Packed { bytes: self.bytes >> (8 * range.start) & ((1 << (8 * range.len())) - 1), len: range.len() }
    }
}

/// Up to eight bytes from `start` on, in order from the low end, then zeros. Reads that overlap spare it a loop.
#[inline(always)]
pub(super) fn word_at(bytes: &[u8], start: usize) -> u64 {
    let rest = bytes.get(start..).unwrap_or_default();
    let half = |half: &[u8; 4]| u64::from(u32::from_le_bytes(*half));
    match (rest.first_chunk(), rest.first_chunk().zip(rest.last_chunk()), rest) {
        (Some(&whole), ..) => u64::from_le_bytes(whole),
        (_, Some((low, high)), _) => half(low) | half(high) << (8 * (rest.len() - 4)),
        (.., []) => 0,
        _ => [0, rest.len() / 2, rest.len() - 1].into_iter().fold(0, |word, at| word | u64::from(rest[at]) << (8 * at)),
    }
}

impl Vm {
    /// A firmware does without, since 128-bit shifts are large there.
    #[inline(always)]
    pub fn packed_text(&self, value: Value) -> Option<Packed> {
        if cfg!(in_place) {
            None
        } else if value.is_short_str() {
            let len = value.short_bytes().1;
            value
                .is_ascii_short_str()
                .then(|| Packed { bytes: (value.bits() >> 16 & ((1 << (8 * len)) - 1)).into(), len })
        } else {
            self.heap.get::<Str>(value)?.packed().filter(|packed| packed.len <= MAX_BYTES)
        }
    }

    #[inline(always)]
    pub fn new_packed_str(&mut self, Packed { bytes, len }: Packed) -> Res<Value> {
        if len <= SHORT_STR_BYTES {
            Ok(Value::padded_short_str(bytes as u64, len))
        } else {
            self.new_inline_str([bytes as u64, (bytes >> 64) as u64, 0], len)
        }
    }
}
