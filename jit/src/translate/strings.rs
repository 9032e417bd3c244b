//! The characters of strs.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_interp::heap::Entry;
use keelback_interp::objects::string::layout;
use keelback_interp::value::SHORT_STR_BYTES;
use keelback_interp::{Kind, Value};

use super::Builder;
use super::values::PAYLOAD;
use crate::ir::{Access, Alias, IntOp, NodeId, Op, Range, Reason, Repr, Test};

/// A str with a sample this long is guessed never to be a short one.
const LIKELY_IN_HEAP: usize = 16;
/// A 1 in each byte.
const ONES: i64 = 0x0101_0101_0101_0101;

/// The bytes of an ASCII str.
#[derive(Clone, Copy)]
pub struct Ascii {
    start: NodeId,
    pub len: NodeId,
    /// Whether it is short, and if so its bytes. None if it is guessed to be in the heap.
    short: Option<(NodeId, NodeId)>,
}

impl Builder<'_> {
    /// Guesses that the value is an ASCII str, unless its sample or earlier guesses say otherwise.
    pub(super) fn ascii(&mut self, text: NodeId) -> Option<Ascii> {
        let sample = self.sample(text).and_then(|sample| self.vm.as_text(sample));
        let failures = self.failures(Reason::Operand);
        if failures > 1 || sample.as_ref().is_some_and(|sample| !sample.is_plain_ascii()) {
            return None;
        }
        if failures == 0 && sample.is_some_and(|sample| sample.len() >= LIKELY_IN_HEAP) {
            let entry = self.entry(text, Kind::Str);
            let (ascii, is_ascii) = self.ascii_in_heap(entry);
            self.guard(is_ascii, Reason::Operand);
            return Some(ascii);
        }
        let text = self.boxed(text);
        let (is_short, is_str, zero) = (self.is(text, Test::ShortStr), self.is_str(text), self.bits(Value::small(0)));
        // The first entry holds no object, but can be read.
        let (guard, handle) = (self.guard(is_str, Reason::Operand), self.select(is_short, zero, text));
        let entry = self.entry_after(handle, Kind::Str, guard);
        let (long, is_long_ascii) = self.ascii_in_heap(entry);

        // Padding is 0xFF, which UTF-8 never has. So the text is ASCII if each byte with its top bit set is padding.
        let (bytes, top_bits) =
            (self.wrapping_by(IntOp::UnsignedShr, text, 16), self.wrapping_by(IntOp::UnsignedShr, text, 23));
        let high_bytes = self.wrapping_by(IntOp::And, top_bits, ONES >> 16);
        let padding = self.wrapping_by(IntOp::Mul, high_bytes, 0xFF);
        let padded = self.wrapping(IntOp::And, bytes, padding);
        let is_short_ascii = self.compare(IntCC::Equal, padded, padding);
        let sums = self.wrapping_by(IntOp::Mul, high_bytes, ONES);
        let (spare, most) = (self.wrapping_by(IntOp::UnsignedShr, sums, 56), self.int(SHORT_STR_BYTES as i64));
        let short_len = self.wrapping(IntOp::Sub, most, spare);

        let is_ascii = self.select(is_short, is_short_ascii, is_long_ascii);
        self.guard(is_ascii, Reason::Operand);
        let len = self.select(is_short, short_len, long.len);
        Some(Ascii { start: long.start, len: self.ranged(len, Range::LENGTH), short: Some((is_short, bytes)) })
    }

    /// The bytes of the str in this entry, and whether they are ASCII.
    fn ascii_in_heap(&mut self, entry: NodeId) -> (Ascii, NodeId) {
        let mut load = |offset, bytes| self.load(entry, offset, bytes, Alias::Immutable, Repr::Int);
        let (flags, inline_len) = (load(Entry::FLAGS_OFFSET, 1), load(PAYLOAD + layout::INLINE_LEN, 1));
        let (buffer, shared_len) = (load(PAYLOAD + layout::BUFFER, 8), load(PAYLOAD + layout::SHARED_LEN, 4));
        let [is_ascii, is_shared] = [layout::ASCII, layout::SHARED].map(|flag| {
            let bit = self.wrapping_by(IntOp::And, flags, flag.into());
            self.compare_with(IntCC::NotEqual, bit, 0)
        });
        let shared = self.wrapping_by(IntOp::Add, buffer, layout::BUFFER_HEADER as i64);
        let inline = self.wrapping_by(IntOp::Add, entry, PAYLOAD as i64);
        let (start, len) = (self.select(is_shared, shared, inline), self.select(is_shared, shared_len, inline_len));
        (Ascii { start, len, short: None }, is_ascii)
    }

    /// The character at a position that `guard` proved to be in the text.
    pub(super) fn ascii_at(&mut self, text: Ascii, position: NodeId, guard: Option<NodeId>) -> NodeId {
        let address = self.wrapping(IntOp::Add, text.start, position);
        let mut code =
            self.load_after(address, Access { offset: 0, bytes: 1, alias: Alias::Immutable }, Repr::Int, guard);
        if let Some((is_short, bytes)) = text.short {
            let shift = self.wrapping_by(IntOp::And, position, 7);
            let shift = self.wrapping_by(IntOp::Shl, shift, 3);
            let shifted = self.wrapping(IntOp::UnsignedShr, bytes, shift);
            let short_code = self.wrapping_by(IntOp::And, shifted, 0x7F);
            code = self.select(is_short, short_code, code);
        }
        self.ascii_character(code)
    }

    /// The str of a code below 128.
    pub(super) fn ascii_character(&mut self, code: NodeId) -> NodeId {
        let (shifted, padding) = (self.wrapping_by(IntOp::Shl, code, 16), self.int(Value::char('\0').bits() as i64));
        let character = self.emit(Op::Int(IntOp::Or), &[shifted, padding], Repr::Boxed);
        self.note(character).is_ascii_char = true;
        character
    }

    /// Whether a boxed value is a str of one ASCII character.
    pub(super) fn is_ascii_char(&mut self, node: NodeId) -> NodeId {
        const CHARACTER: i64 = 0x7F << 16;
        if self.note(node).is_ascii_char {
            return self.bool(true);
        }
        let rest = self.wrapping_by(IntOp::Or, node, CHARACTER);
        self.compare_with(IntCC::Equal, rest, Value::char('\x7F').bits() as i64)
    }
}
