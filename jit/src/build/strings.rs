//! The characters of strs.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_interp::heap::Entry;
use keelback_interp::objects::string::layout;
use keelback_interp::{Kind, Value};

use super::Builder;
use super::values::PAYLOAD;
use crate::ir::{Access, Alias, IntOp, NodeId, Op, Reason, Repr};

/// The bytes of an ASCII str in the heap.
#[derive(Clone, Copy)]
pub struct Ascii {
    start: NodeId,
    pub len: NodeId,
}

impl Builder<'_> {
    /// Guesses that the value is an ASCII str in the heap, if its sample is one.
    pub(super) fn ascii(&mut self, text: NodeId) -> Option<Ascii> {
        let sample = self.sample(text).filter(|sample| sample.is_handle_of(Kind::Str))?;
        self.vm.ascii_char_at(sample, 0).filter(|_| self.failures(Reason::Operand) == 0)?;
        let entry = self.entry(text, Kind::Str);
        let mut load = |offset, bytes| self.load(entry, offset, bytes, Alias::Immutable, Repr::Int);
        let (flags, inline_len) = (load(Entry::FLAGS_OFFSET, 1), load(PAYLOAD + layout::INLINE_LEN, 1));
        let (buffer, shared_len) = (load(PAYLOAD + layout::BUFFER, 8), load(PAYLOAD + layout::SHARED_LEN, 4));
        let [is_ascii, is_shared] = [layout::ASCII, layout::SHARED].map(|flag| {
            let bit = self.wrapping_by(IntOp::And, flags, flag.into());
            self.compare_with(IntCC::NotEqual, bit, 0)
        });
        self.guard(is_ascii, Reason::Operand);
        let shared = self.wrapping_by(IntOp::Add, buffer, layout::BUFFER_HEADER as i64);
        let inline = self.wrapping_by(IntOp::Add, entry, PAYLOAD as i64);
        Some(Ascii {
            start: self.select(is_shared, shared, inline),
            len: self.select(is_shared, shared_len, inline_len),
        })
    }

    /// The character at a position that `guard` proved to be in the text.
    pub(super) fn ascii_at(&mut self, text: Ascii, position: NodeId, guard: Option<NodeId>) -> NodeId {
        let address = self.wrapping(IntOp::Add, text.start, position);
        let code = self.load_after(address, Access { offset: 0, bytes: 1, alias: Alias::Immutable }, Repr::Int, guard);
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
