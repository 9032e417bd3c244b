//! One view of a str, a bytes and a bytearray, so that their methods are written once.

use core::ops::Range;

use super::{CHUNK, Out, count_chars};
use crate::error::Part;
use crate::objects::string::Text;
use crate::{Kind, Res, Value, Vm, sym, ty};

/// Bytes that aren't ASCII are read as characters from here on, which are private and so have no properties.
const HIGH_BYTES: u32 = 0xF700;

/// Offsets are in bytes. Positions, which scripts see, are in characters.
pub struct Source {
    /// Of the exact type.
    pub value: Value,
    text: Option<Text>,
    pub len: usize,
}

/// An exact bytes or bytearray with the contents of any object that has bytes. A memoryview's are copied.
pub fn as_buffer(vm: &mut Vm, value: Value) -> Res<Option<Value>> {
    let plain = vm.plain(value);
    if vm.as_bytes(plain).is_some() {
        return Ok(Some(plain));
    }
    if !vm.is_instance(value, ty::MEMORYVIEW) {
        // An array keeps its items there.
        return Ok(vm.field(value, sym::__STORAGE__).filter(|storage| storage.is_handle_of(Kind::ByteArray)));
    }
    let places = vm.field(value, sym::_PLACES).and_then(|places| vm.as_range(places));
    let (Some(base), Some(places)) = (vm.field(value, sym::_BASE), places) else {
        return Err(fail!(vm, VALUE_ERROR, "operation forbidden on released memoryview object"));
    };
    let count = usize::try_from(places.count()).unwrap_or(usize::MAX);
    super::bytes::gather(vm, Kind::Bytes, vm.plain(base), places.start, places.step, count).map(Some)
}

/// Like [`as_buffer`], for an argument that must have bytes.
pub fn buffer(vm: &mut Vm, value: Value) -> Res<Value> {
    as_buffer(vm, value)?
        .ok_or_else(|| fail!(vm, TYPE_ERROR, "a bytes-like object is required, not '{}'", Part::TypeOf(value)))
}

impl Source {
    /// The receiver of a method.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn new(vm: &mut Vm, value: Value) -> Res<Source> {
        let plain = vm.plain(value);
        let text = vm.as_text(plain);
        match text.as_deref().map(str::len).or_else(|| vm.as_bytes(plain).map(<[u8]>::len)) {
            Some(len) => Ok(Source { value: plain, text, len }),
            None => Err(vm.wrong_type("str or bytes", value)),
        }
    }

    /// An argument, if it is of the same family.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn try_argument(&self, vm: &mut Vm, value: Value) -> Res<Option<Source>> {
        let value =
            if self.is_str() { Some(vm.plain(value)).filter(|v| v.kind() == Kind::Str) } else { as_buffer(vm, value)? };
        value.map(|value| Source::new(vm, value)).transpose()
    }

    /// An argument of the same family. A str's method complains with `complaint` and the argument's type.
    #[cfg_attr(not(in_place), inline(always))]
    pub fn argument(&self, vm: &mut Vm, value: Value, complaint: &str) -> Res<Source> {
        match self.try_argument(vm, value)? {
            Some(argument) => Ok(argument),
            None if self.is_str() => Err(fail!(vm, TYPE_ERROR, complaint, Part::TypeOf(value))),
            None => buffer(vm, value).and_then(|value| Source::new(vm, value)),
        }
    }

    pub fn is_str(&self) -> bool {
        self.text.is_some()
    }

    /// Whether positions and offsets are the same.
    #[inline]
    pub fn is_flat(&self) -> bool {
        self.text.as_ref().is_none_or(Text::is_plain_ascii)
    }

    #[inline]
    pub fn bytes<'a>(&'a self, vm: &'a Vm) -> &'a [u8] {
        match &self.text {
            Some(text) => text.as_bytes(),
            None => vm.as_bytes(self.value).unwrap_or_default(),
        }
    }

    #[inline]
    pub fn part<'a>(&'a self, vm: &'a Vm, range: Range<usize>) -> &'a [u8] {
        self.bytes(vm).get(range).unwrap_or_default()
    }

    /// Whether `other` stands at `offset`. It charges nothing.
    #[inline]
    pub fn has_at(&self, vm: &mut Vm, offset: usize, other: &Source) -> Res<bool> {
        let difference = vm.find_in_pieces(other.len, |vm, piece| {
            (self.part(vm, offset + piece.start..offset + piece.end) != other.part(vm, piece)).then_some(0)
        })?;
        Ok(difference.is_none())
    }

    /// The length as a script sees it.
    pub fn count(&self) -> usize {
        self.text.as_ref().map_or(self.len, Text::char_count)
    }

    /// How many positions a range of offsets spans.
    pub fn count_in(&self, vm: &mut Vm, range: Range<usize>) -> Res<usize> {
        if self.is_flat() {
            return Ok(range.len());
        }
        let (start, mut count) = (range.start, 0);
        vm.in_pieces::<u8>(range.len(), |vm, piece| {
            count += count_chars(self.part(vm, start + piece.start..start + piece.end))
        })?;
        Ok(count)
    }

    pub fn offset(&self, vm: &mut Vm, position: usize) -> Res<usize> {
        self.text.as_ref().map_or(Ok(position.min(self.len)), |text| vm.byte_offset(self.value, text, position))
    }

    /// A part, as a value of the same type.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn piece(&self, vm: &mut Vm, range: Range<usize>) -> Res<Value> {
        match &self.text {
            _ if range.len() == self.len && self.value.kind() != Kind::ByteArray => Ok(self.value),
            Some(text) => vm.new_str(text.get(range).unwrap_or_default()),
            None => super::bytes::gather(vm, self.value.kind(), self.value, range.start as i64, 1, range.len()),
        }
    }

    /// Appends a part, paying for it.
    #[inline]
    pub fn append_to(&self, vm: &mut Vm, out: &mut Out, range: Range<usize>) -> Res<()> {
        vm.charge_bytes(range.len())?;
        out.reserve(vm, range.len())?;
        let start = range.start;
        vm.in_pieces::<u8>(range.len(), |vm, piece| {
            out.extend_reserved(self.part(vm, start + piece.start..start + piece.end))
        })
    }

    /// What was written, as a value of the same type.
    pub fn finish(&self, vm: &mut Vm, out: &Out) -> Res<Value> {
        if self.is_str() { out.to_str(vm) } else { vm.new_bytes(self.value.kind(), out) }
    }

    /// The first character of a range, or its last, and its size.
    #[inline]
    pub fn char_at_end(&self, vm: &Vm, range: Range<usize>, last: bool) -> Option<(char, usize)> {
        let part = self.part(vm, range.clone());
        let byte = *if last { part.last() } else { part.first() }?;
        if byte.is_ascii() { Some((byte.into(), 1)) } else { self.wide_char_at_end(range, last, byte) }
    }

    #[inline(never)]
    fn wide_char_at_end(&self, range: Range<usize>, last: bool, byte: u8) -> Option<(char, usize)> {
        match &self.text {
            Some(text) => {
                let mut chars = text.get(range)?.chars();
                if last { chars.next_back() } else { chars.next() }.map(|character| (character, character.len_utf8()))
            }
            None => Some((char::from_u32(HIGH_BYTES + u32::from(byte))?, 1)),
        }
    }

    /// Appends a character as [`Source::char_at_end`] gave it.
    pub fn write_char(&self, vm: &mut Vm, out: &mut Out, character: char) -> Res<()> {
        if self.is_str() { out.push_char(vm, character) } else { out.push(vm, character as u8) }
    }

    /// What is left of `range` without the characters at its start, or its end, that pass `test`.
    #[inline]
    pub fn trim(
        &self,
        vm: &mut Vm,
        mut range: Range<usize>,
        at_end: bool,
        mut test: impl FnMut(char) -> bool,
    ) -> Res<Range<usize>> {
        // Most runs are short and ASCII, and the loop below goes on from wherever this one ends.
        let part = self.part(vm, range.clone());
        let mut passes = |&&byte: &&u8| byte.is_ascii() && test(byte.into());
        let (mut unpaid, next) = if at_end {
            let passed = part.iter().rev().take(CHUNK - 1).take_while(&mut passes).count();
            (passed, part.iter().rev().nth(passed))
        } else {
            let passed = part.iter().take(CHUNK - 1).take_while(&mut passes).count();
            (passed, part.get(passed))
        };
        range = without(range, unpaid, at_end);
        let is_settled = unpaid < CHUNK - 1 && next.is_none_or(u8::is_ascii);
        while !is_settled
            && let Some((character, size)) = self.char_at_end(vm, range.clone(), at_end)
            && test(character)
        {
            range = without(range, size, at_end);
            unpaid += size * size;
            if unpaid >= CHUNK {
                vm.charge_copies(core::mem::take(&mut unpaid))?;
            }
        }
        vm.charge_copies(unpaid).map(|()| range)
    }

    #[inline]
    pub fn is_space(&self, character: char) -> bool {
        match character {
            ' ' | '\t'..='\r' => true,
            '\x1C'..='\x1F' => self.is_str(),
            _ => !character.is_ascii() && character.is_whitespace(),
        }
    }
}

/// The range less `size` at its start or its end.
#[inline]
pub fn without(range: Range<usize>, size: usize, at_end: bool) -> Range<usize> {
    if at_end { range.start..range.end - size } else { range.start + size..range.end }
}
