//! Strings: UTF-8, in the value itself, in the entry, or in a buffer.
//!
//! A buffer can be shared by a string and those that extend it, so `text += piece` in a loop is linear. A long
//! string that isn't ASCII gets an index of every 32nd character when it is first indexed.

#[cfg(not(in_place))]
mod saving;

use core::ops::Deref;
use core::ptr::NonNull;

use self::layout::{ASCII, SHARED};
use super::packed_text::word_at;
use crate::heap::Object;
use crate::memory::{Buf, Memory};
use crate::ops::iterate::as_position;
use crate::value::SHORT_STR_BYTES;
use crate::{Kind, Res, Scratch, Value, Vm};

const INLINE_BYTES: usize = 23;
pub const MAX_STR_BYTES: usize = i32::MAX as usize;
const CHARS_PER_MARK: usize = 32;
/// A string that is extended again and again gets spare room from this length on.
const ROOMY_FROM: usize = 64;

/// What native code knows about a str's entry. Its `aux` is the hash, or 0 until that is needed.
pub mod layout {
    use core::mem::offset_of;

    /// The entry's flags.
    pub const SHARED: u8 = 1;
    pub const ASCII: u8 = 2;

    pub const INLINE_LEN: usize = offset_of!(super::Inline, len);
    pub const SHARED_LEN: usize = offset_of!(super::Shared, len);
    pub const BUFFER: usize = offset_of!(super::Shared, buffer);
    pub const BUFFER_HEADER: usize = size_of::<super::Buffer>();
}

#[derive(Clone, Copy)]
#[cfg_attr(in_place, repr(C, align(4)))]
#[cfg_attr(not(in_place), repr(C, align(8)))]
struct Inline {
    bytes: [u8; INLINE_BYTES],
    len: u8,
}

impl Inline {
    #[inline(always)]
    fn words(self) -> [u64; 3] {
        // SAFETY: all its 24 bytes are initialised.
        unsafe { core::mem::transmute::<Inline, [u64; 3]>(self) }.map(u64::from_le)
    }

    /// The length and the zeros count as ASCII too.
    #[inline(always)]
    fn is_ascii(self) -> bool {
        self.words().into_iter().fold(0, |all, word| all | word) & u64::from_le_bytes([0x80; 8]) == 0
    }

    /// The first `len` bytes of these words, which are followed by zeros. Whole words spare the processor a stall.
    #[inline(always)]
    fn from_words([low, middle, high]: [u64; 3], len: usize) -> Inline {
        // SAFETY: any 24 bytes are an `Inline`.
        unsafe { core::mem::transmute::<[u64; 3], Inline>([low, middle, high | (len as u64) << 56].map(u64::to_le)) }
    }
}

/// Followed by `capacity` bytes, of which the first `used` never change.
#[repr(C)]
struct Buffer {
    users: u32,
    used: u32,
    capacity: u32,
    /// Made by a concatenation, so likely to be extended.
    joined: bool,
}

/// One counted use of a buffer's first `len` bytes.
#[derive(Clone, Copy)]
#[repr(C)]
struct Shared {
    buffer: NonNull<Buffer>,
    len: u32,
    chars: u32,
    marks: Option<NonNull<u32>>,
}

#[repr(C)]
pub union Str {
    inline: Inline,
    shared: Shared,
}

impl Shared {
    fn start(self) -> *mut u8 {
        // SAFETY: the bytes follow the header in one block.
        unsafe { self.buffer.add(1).cast().as_ptr() }
    }

    fn mark_count(self) -> usize {
        self.chars as usize / CHARS_PER_MARK + 1
    }

    /// # Safety
    /// The use is still counted.
    unsafe fn add_user(self) {
        // SAFETY: the caller's promise. There are fewer users than entries, so the count can't overflow.
        unsafe { (*self.buffer.as_ptr()).users += 1 };
    }

    /// # Safety
    /// The use is still counted, and ends here.
    #[cfg_attr(not(in_place), inline)]
    unsafe fn drop_user(self, memory: Memory) {
        // SAFETY: the caller's promise; the last user frees the block with the size that it was made with.
        unsafe {
            let buffer = self.buffer.as_ptr();
            (*buffer).users -= 1;
            if (*buffer).users == 0 {
                memory.free(self.buffer, size_of::<Buffer>() + (*buffer).capacity as usize);
            }
        }
    }
}

impl Object<Str> {
    #[inline]
    fn shared(&self) -> Option<Shared> {
        // SAFETY: the flag says which field is in use.
        if self.flags & SHARED != 0 { Some(unsafe { self.body.shared }) } else { None }
    }

    #[inline]
    pub fn text(&self) -> &str {
        // SAFETY: the flag says which field is in use, and either holds UTF-8 of its length.
        unsafe {
            let (start, len) = match self.shared() {
                Some(shared) => (shared.start().cast_const(), shared.len as usize),
                None => (self.body.inline.bytes.as_ptr(), self.body.inline.len.into()),
            };
            crate::checked::assume_utf8(core::slice::from_raw_parts(start, len))
        }
    }

    /// The three words of an inline string: its bytes, zeros, and its length.
    #[inline(always)]
    fn words(&self) -> Option<[u64; 3]> {
        if self.flags & SHARED == 0 {
            // SAFETY: the flag says that the field is in use.
            Some(unsafe { self.body.inline }.words())
        } else {
            None
        }
    }

    /// The first 16 bytes of an inline ASCII string, and its whole length.
    #[inline(always)]
    pub(super) fn packed(&self) -> Option<super::packed_text::Packed> {
        let [low, high, last] = self.words().filter(|_| self.flags & ASCII != 0)?;
        Some(super::packed_text::Packed { bytes: u128::from(high) << 64 | u128::from(low), len: (last >> 56) as usize })
    }

    /// Every string that fits inline is inline, so those compare and hash by words.
    #[inline(always)]
    pub fn equals(&self, other: &Object<Str>) -> bool {
        match (self.words(), other.words()) {
            (None, None) => self.has_same_text(other),
            (Some([a, b, c]), Some([x, y, z])) => (a ^ x) | (b ^ y) | (c ^ z) == 0,
            _ => false,
        }
    }

    #[cfg_attr(not(in_place), inline(never))]
    fn has_same_text(&self, other: &Object<Str>) -> bool {
        self.text() == other.text()
    }

    #[inline(always)]
    pub(crate) fn hash(&mut self) -> u32 {
        if self.aux == 0 {
            self.aux = match self.words() {
                Some(words) => crate::ops::hash::words_hash(0, words),
                None => crate::ops::hash::bytes_hash(self.text().as_bytes()),
            };
        }
        self.aux
    }

    #[inline]
    pub(crate) fn release(&mut self, memory: Memory) {
        if let Some(shared) = self.shared() {
            // SAFETY: the entry's use ends here, and it owns its marks.
            unsafe {
                shared.marks.into_iter().for_each(|marks| memory.free(marks, shared.mark_count() * size_of::<u32>()));
                shared.drop_user(memory);
            }
        }
    }
}

/// A string's text, held apart from the VM so that a builtin can allocate while it reads.
/// It must not outlive its VM.
pub struct Text(Holding);

// Here and elsewhere, a whole word for the tag spares a Cortex-M0 from copying the rest byte by byte.
#[cfg_attr(in_place, repr(u32))]
enum Holding {
    Inline(Inline),
    Shared(Shared, Memory),
    Borrowed(&'static str),
}

impl Text {
    pub(crate) fn borrowed(text: &'static str) -> Text {
        Text(Holding::Borrowed(text))
    }

    /// The number of characters, in constant time for a long string.
    #[inline]
    pub fn char_count(&self) -> usize {
        match &self.0 {
            Holding::Shared(shared, _) => shared.chars as usize,
            Holding::Inline(inline) if !cfg!(in_place) && inline.is_ascii() => inline.len.into(),
            _ => count_chars(self.as_bytes()),
        }
    }

    /// Whether characters and bytes count alike, in constant time for a long string.
    #[inline]
    pub fn is_plain_ascii(&self) -> bool {
        self.char_count() == self.len()
    }
}

/// The bytes of an inline string, then zeros.
#[inline(always)]
fn words_of(text: &[u8]) -> [u64; 3] {
    [word_at(text, 0), word_at(text, 8), word_at(text, 16)]
}

fn count_chars(text: &[u8]) -> usize {
    if !cfg!(in_place) && text.is_ascii() {
        text.len()
    } else {
        text.iter().filter(|&&byte| byte as i8 >= -0x40).count()
    }
}

impl Default for Text {
    fn default() -> Text {
        Text::borrowed("")
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        let (start, len) = match &self.0 {
            Holding::Inline(inline) => (inline.bytes.as_ptr(), inline.len.into()),
            Holding::Shared(shared, _) => (shared.start().cast_const(), shared.len as usize),
            Holding::Borrowed(text) => return text,
        };
        // SAFETY: copied from a string, or a counted use of a buffer whose first `len` bytes never change.
        unsafe { crate::checked::assume_utf8(core::slice::from_raw_parts(start, len)) }
    }
}

impl Drop for Text {
    #[inline]
    fn drop(&mut self) {
        if let Holding::Shared(shared, memory) = self.0 {
            // SAFETY: `as_text` counted this use.
            unsafe { shared.drop_user(memory) };
        }
    }
}

impl Vm {
    /// The text of an exact str.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn as_text(&self, value: Value) -> Option<Text> {
        if value.is_short_str() {
            let (short, len) = value.short_bytes();
            if !cfg!(in_place) {
                return Some(Text(Holding::Inline(Inline::from_words(
                    [u64::from_le_bytes(short) & ((1 << (8 * len)) - 1), 0, 0],
                    len,
                ))));
            }
            let mut inline = Inline { bytes: [0; INLINE_BYTES], len: len as u8 };
            inline.bytes[..short.len()].copy_from_slice(&short);
            return Some(Text(Holding::Inline(inline)));
        }
        let object = self.heap.get::<Str>(value)?;
        // SAFETY: the flag says which field is in use, and the entry's own use keeps the buffer alive.
        Some(Text(unsafe {
            match object.shared() {
                Some(shared) => {
                    shared.add_user();
                    Holding::Shared(shared, self.memory)
                }
                None => Holding::Inline(object.body.inline),
            }
        }))
    }

    /// An argument that must be a str, or of a subclass.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn text(&mut self, value: Value) -> Res<Text> {
        match self.as_text(self.plain(value)) {
            Some(text) => Ok(text),
            None => Err(self.wrong_type("str", value)),
        }
    }

    /// Appends the text of an exact str, and gives its size; None for anything else. It charges nothing.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn append_str(&mut self, out: &mut Scratch<u8>, value: Value) -> Res<Option<usize>> {
        if value.is_short_str() {
            let (bytes, len) = value.short_bytes();
            out.extend_from_word(self, bytes, len)?;
            return Ok(Some(len));
        }
        let Some(object) = self.heap.get::<Str>(value) else { return Ok(None) };
        let len = object.text().len();
        if let Some(words) = object.words().filter(|_| !cfg!(in_place)) {
            // SAFETY: any 24 bytes are an array of them.
            let bytes = unsafe { core::mem::transmute::<[u64; 3], [u8; 24]>(words.map(u64::to_le)) };
            return out.extend_from_word(self, bytes, len).map(|()| Some(len));
        }
        if Vm::takes_pieces(len) {
            let text = self.text(value)?;
            return out.push_str(self, &text).map(|()| Some(len));
        }
        out.reserve(self, len)?;
        out.extend_reserved(self.heap.get::<Str>(value).map_or(b"", |object| object.text().as_bytes()));
        Ok(Some(len))
    }

    /// The number of characters in an exact str.
    #[inline]
    pub fn str_len(&self, value: Value) -> Option<usize> {
        match self.heap.get::<Str>(value) {
            Some(object) if object.flags & ASCII != 0 => Some(object.text().len()),
            None if value.is_short_str() && value.is_ascii_short_str() => Some(value.short_bytes().1),
            _ => self.as_text(value).map(|text| text.char_count()),
        }
    }

    /// The character at a position in a str, if the string is ASCII and the position is in it.
    #[inline]
    pub fn ascii_char_at(&self, value: Value, position: usize) -> Option<Value> {
        let byte = if value.is_short_str() {
            let (bytes, len) = value.short_bytes();
            *bytes[..len].get(position).filter(|_| value.is_ascii_short_str())?
        } else {
            *self.heap.get::<Str>(value).filter(|object| object.flags & ASCII != 0)?.text().as_bytes().get(position)?
        };
        Some(Value::char((byte & 0x7F).into()))
    }

    /// A part of a str in the heap, paid for, if the str is ASCII and the part too short to need a buffer.
    #[inline(always)]
    pub(crate) fn short_ascii_part(&mut self, value: Value, start: Value, stop: Value) -> Option<Res<Value>> {
        let text = self.heap.get::<Str>(value).filter(|object| object.flags & ASCII != 0)?.text().as_bytes();
        let (start, stop) = (as_position(start), as_position(stop));
        let part = text.get(start..stop).filter(|part| part.len() <= INLINE_BYTES && part.len() < text.len())?;
        let (words, len) = (words_of(part), part.len());
        Some(match len {
            0..=SHORT_STR_BYTES => Ok(Value::padded_short_str(words[0], len)),
            _ => self.charge_bytes(len).and_then(|()| self.new_inline_str(words, len)),
        })
    }

    /// A new str, paid for by its size.
    #[inline]
    pub fn new_str(&mut self, text: &str) -> Res<Value> {
        self.charge_bytes(text.len())?;
        self.new_str_unmetered(text)
    }

    #[inline]
    pub(crate) fn new_str_unmetered(&mut self, text: &str) -> Res<Value> {
        if cfg!(in_place) {
            return Value::short_str(text).map_or_else(|| self.new_long_str(text, "", text.len()), Ok);
        }
        let (bytes, len) = (text.as_bytes(), text.len());
        match len {
            0..=SHORT_STR_BYTES => Ok(Value::padded_short_str(word_at(bytes, 0), len)),
            _ if len <= INLINE_BYTES => self.new_inline_str(words_of(bytes), len),
            _ if Vm::takes_pieces(len) => self.new_shared_str(len, len, bytes, &[]),
            _ => self.new_modest_str(len, bytes, &[]),
        }
    }

    /// The string of the first `len` bytes of these words, which are followed by zeros. It is too long to be short.
    #[inline(always)]
    pub(super) fn new_inline_str(&mut self, words: [u64; 3], len: usize) -> Res<Value> {
        self.reserve_object()?;
        let inline = Inline::from_words(words, len);
        Ok(self.place(Kind::Str, if inline.is_ascii() { ASCII } else { 0 }, 0, Str { inline }))
    }

    /// `head + tail`, which is too long for a short string, in a buffer of `capacity` if it needs one.
    fn new_long_str(&mut self, head: &str, tail: &str, capacity: usize) -> Res<Value> {
        let (head, tail, len) = (head.as_bytes(), tail.as_bytes(), head.len() + tail.len());
        if len <= INLINE_BYTES {
            self.reserve_object()?;
            let ascii = if head.is_ascii() && tail.is_ascii() { ASCII } else { 0 };
            // Filled where it stays: moving bytes that were just written piecemeal stalls the processor.
            let value =
                self.place(Kind::Str, ascii, 0, Str { inline: Inline { bytes: [0; INLINE_BYTES], len: len as u8 } });
            // SAFETY: it was made inline just now.
            let bytes = unsafe { &mut self.object::<Str>(value)?.body.inline.bytes };
            bytes[..head.len()].copy_from_slice(head);
            if !tail.is_empty() {
                bytes[head.len()..len].copy_from_slice(tail);
            }
            return Ok(value);
        }
        if cfg!(in_place) || Vm::takes_pieces(len) {
            self.new_shared_str(len, capacity, head, tail)
        } else {
            self.new_modest_str(capacity, head, tail)
        }
    }

    /// `head + tail` in a buffer of its own. Both are UTF-8, and short enough to copy at once.
    #[inline(always)]
    fn new_modest_str(&mut self, capacity: usize, head: &[u8], tail: &[u8]) -> Res<Value> {
        self.reserve_object()?;
        let buffer = self.allocate(size_of::<Buffer>() + capacity)?.into_raw::<Buffer>();
        let (len, chars) = ((head.len() + tail.len()) as u32, (count_chars(head) + count_chars(tail)) as u32);
        let shared = Shared { buffer, len, chars, marks: None };
        // SAFETY: the block is fresh, with room for the header and the text.
        unsafe {
            buffer.write(Buffer { users: 1, used: len, capacity: capacity as u32, joined: !tail.is_empty() });
            shared.start().copy_from_nonoverlapping(head.as_ptr(), head.len());
            shared.start().add(head.len()).copy_from_nonoverlapping(tail.as_ptr(), tail.len());
        }
        Ok(self.place(Kind::Str, SHARED | if chars == len { ASCII } else { 0 }, 0, Str { shared }))
    }

    /// A string of `len` bytes: `head`, then `tail`, then as much of these two again and again as it takes.
    /// Both are UTF-8, and `len` is a multiple of their joint length.
    fn new_shared_str(&mut self, len: usize, capacity: usize, head: &[u8], tail: &[u8]) -> Res<Value> {
        if len > MAX_STR_BYTES {
            return Err(self.out_of_memory());
        }
        self.reserve_object()?;
        let buffer = self.allocate(size_of::<Buffer>() + capacity)?.into_raw::<Buffer>();
        let mut shared = Shared { buffer, len: len as u32, chars: 0, marks: None };
        // SAFETY: the block is fresh, and starts with room for the header.
        unsafe {
            buffer.write(Buffer { users: 1, used: len as u32, capacity: capacity as u32, joined: !tail.is_empty() })
        };
        let (start, period) = (shared.start(), head.len() + tail.len());
        let filled = self.in_pieces::<u8>(len, |_, piece| {
            let mut at = piece.start;
            while at < piece.end {
                // SAFETY: the block holds `capacity >= len` bytes, of which the first `at` are written.
                unsafe {
                    let source = match at.checked_sub(head.len()) {
                        None => &head[at..],
                        Some(in_tail) if at < period => &tail[in_tail..],
                        _ => core::slice::from_raw_parts(start.add(at % period), at - at % period),
                    };
                    let source = &source[..source.len().min(piece.end - at)];
                    start.add(at).copy_from_nonoverlapping(source.as_ptr(), source.len());
                    shared.chars += count_chars(source) as u32;
                    at += source.len();
                }
            }
        });
        if let Err(stop) = filled {
            // SAFETY: this is the only use.
            unsafe { shared.drop_user(self.memory) };
            return Err(stop);
        }
        Ok(self.place(Kind::Str, SHARED | if shared.chars == shared.len { ASCII } else { 0 }, 0, Str { shared }))
    }

    /// `text * count`
    pub(crate) fn repeat_str(&mut self, text: &str, count: usize) -> Res<Value> {
        let len = text.len().saturating_mul(count);
        self.charge_bytes(len)?;
        const LONGEST_RULE: usize = 256;
        if let (false, &[letter], ..=LONGEST_RULE) = (cfg!(in_place), text.as_bytes(), len) {
            let rule = [letter; LONGEST_RULE];
            // SAFETY: a str of one byte is ASCII.
            return self.new_str_unmetered(unsafe { crate::checked::assume_utf8(&rule[..len]) });
        }
        if len > INLINE_BYTES {
            return self.new_shared_str(len, len, text.as_bytes(), &[]);
        }
        let mut bytes = [0; INLINE_BYTES];
        bytes[..len].iter_mut().zip(text.bytes().cycle()).for_each(|(place, byte)| *place = byte);
        self.new_str_unmetered(core::str::from_utf8(&bytes[..len]).unwrap_or_default())
    }

    /// `left + right`, for two strs.
    pub fn concat_strs(&mut self, left: Value, right: Value) -> Res<Value> {
        if let Some(joined) = left.join_short_strs(right) {
            return Ok(joined);
        }
        if !cfg!(in_place)
            && let Some(joined) = self.append_short_str(left, right)
        {
            return Ok(joined);
        }
        let packed =
            self.packed_text(left).zip(self.packed_text(right)).filter(|(head, tail)| head.len > 0 && tail.len > 0);
        if let Some(joined) = packed.and_then(|(head, tail)| head.join(tail)) {
            return self.new_packed_str(joined);
        }
        let (Some(head), Some(tail)) = (self.as_text(left), self.as_text(right)) else { return Err(self.misuse()) };
        if head.is_empty() || tail.is_empty() {
            return Ok(if head.is_empty() { right } else { left });
        }
        let len = head.len() + tail.len();
        let mut capacity = len;
        if let Holding::Shared(shared, _) = head.0 {
            // SAFETY: `head` keeps the buffer alive.
            let Buffer { used, capacity: room, joined, .. } = unsafe { shared.buffer.read() };
            if used == shared.len && len <= room as usize {
                return self.extend_in_place(shared, &tail);
            }
            if used == shared.len && joined && len >= ROOMY_FROM {
                capacity = (len + len / 2).min(MAX_STR_BYTES).max(len);
            }
        }
        self.charge_bytes(len)?;
        self.new_long_str(&head, &tail, capacity)
    }

    /// `text += letter`, if that needs neither room nor a collection. So few bytes are never charged for.
    #[inline(always)]
    fn append_short_str(&mut self, left: Value, right: Value) -> Option<Value> {
        let head =
            self.heap.get::<Str>(left)?.shared().filter(|_| right.is_short_str() && right.is_ascii_short_str())?;
        let (bytes, added) = right.short_bytes();
        // SAFETY: `left` keeps the buffer alive.
        let buffer = unsafe { &mut *head.buffer.as_ptr() };
        let has_room = buffer.used == head.len && bytes.len() <= (buffer.capacity - buffer.used) as usize;
        if !has_room || added == 0 || !self.has_room_for_object() {
            return None;
        }
        (buffer.used, buffer.users) = (head.len + added as u32, buffer.users + 1);
        let shared = Shared { len: buffer.used, chars: head.chars + added as u32, marks: None, ..head };
        // SAFETY: the whole word fits after the used bytes, which no string covers.
        unsafe { head.start().add(head.len as usize).cast::<[u8; 8]>().write(bytes) };
        Some(self.place(Kind::Str, SHARED | if shared.len == shared.chars { ASCII } else { 0 }, 0, Str { shared }))
    }

    fn extend_in_place(&mut self, head: Shared, tail: &Text) -> Res<Value> {
        self.charge_bytes(tail.len())?;
        self.reserve_object()?;
        let (len, chars) = (head.len + tail.len() as u32, head.chars + tail.char_count() as u32);
        self.in_pieces::<u8>(tail.len(), |_, piece| {
            let (at, piece) = (head.len as usize + piece.start, &tail.as_bytes()[piece]);
            // SAFETY: the caller holds the buffer and found room after its used bytes, which no string covers.
            unsafe { head.start().add(at).copy_from_nonoverlapping(piece.as_ptr(), piece.len()) };
        })?;
        // SAFETY: the caller holds the buffer.
        unsafe {
            (*head.buffer.as_ptr()).used = len;
            head.add_user();
        }
        let shared = Shared { buffer: head.buffer, len, chars, marks: None };
        Ok(self.place(Kind::Str, SHARED | if len == chars { ASCII } else { 0 }, 0, Str { shared }))
    }

    /// Where the character at `position` starts in `text`, which is the text of `value`. Past the end, the length.
    #[inline]
    pub fn byte_offset(&mut self, value: Value, text: &Text, position: usize) -> Res<usize> {
        if text.is_plain_ascii() { Ok(position.min(text.len())) } else { self.seek(self.plain(value), text, position) }
    }

    fn seek(&mut self, value: Value, text: &Text, position: usize) -> Res<usize> {
        if position >= text.char_count() {
            return Ok(text.len());
        }
        let mut start = 0;
        if position >= CHARS_PER_MARK {
            start = self.marks(value, text)?.get(position / CHARS_PER_MARK).map_or(0, |&mark| mark as usize);
        }
        let rest = text.get(start..).unwrap_or_default();
        Ok(start + rest.char_indices().nth(position % CHARS_PER_MARK).map_or(rest.len(), |(offset, _)| offset))
    }

    fn marks(&mut self, value: Value, text: &Text) -> Res<&[u32]> {
        let Some(shared) = self.object::<Str>(value)?.shared() else { return Ok(&[]) };
        let marks = match shared.marks {
            Some(marks) => marks,
            None => {
                self.charge_bytes(text.len())?;
                let block = self.allocate(shared.mark_count() * size_of::<u32>())?;
                let mut offsets = text.char_indices().step_by(CHARS_PER_MARK).map(|(offset, _)| offset);
                let mut marks = Buf::<u32>::EMPTY;
                marks.move_to(block, self.memory);
                // A mark takes about as long as copying this many bytes.
                let made = self.in_pieces::<[u8; 8 * CHARS_PER_MARK]>(shared.mark_count(), |_, piece| {
                    for _ in piece {
                        marks.push(offsets.next().unwrap_or(text.len()) as u32);
                    }
                });
                made.inspect_err(|_| marks.free(self.memory))?;
                let marks = marks.start();
                self.object::<Str>(value)?.body.shared = Shared { marks: Some(marks), ..shared };
                marks
            }
        };
        // SAFETY: the entry owns this many initialised marks.
        Ok(unsafe { core::slice::from_raw_parts(marks.as_ptr(), shared.mark_count()) })
    }
}
