//! The image container, read in place. `docs/bytecode.md` gives the layout.

use crate::encoding::{Indexes, NARROW, Reader, WIDE, crc32};
use crate::record::{Constant, Function, Import, Module};

/// The first bytes of every image. No valid source text starts with them.
pub const MAGIC: [u8; 4] = *b"\x7fKBC";
/// The newest format that this build reads, and the one that it writes.
pub const FORMAT_VERSION: u16 = 1;

pub(crate) const CHECKSUM: core::ops::Range<usize> = 8..12;
pub(crate) const FLAG_WIDE: u16 = 1;

/// The kinds of record, in the order in which an image holds them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Strings,
    Constants,
    Functions,
    Modules,
    Imports,
}

pub(crate) const SECTIONS: usize = 5;

/// Stores the checksum that the rest of `bytes` calls for.
pub fn seal(bytes: &mut [u8]) {
    if let Some(covered) = bytes.get(CHECKSUM.end..) {
        let checksum = crc32(covered);
        bytes[CHECKSUM].copy_from_slice(&checksum.to_le_bytes());
    }
}

/// A view of an image. It makes no promise about the contents: a damaged record reads as None.
#[derive(Clone, Copy, Debug)]
pub struct Image<'a> {
    bytes: &'a [u8],
    code: &'a [u8],
    /// The number of the first record of each section, and one past the last.
    starts: [u32; SECTIONS + 1],
    /// Where each record ends in `records`.
    ends: Indexes<'a>,
    /// The strings' numbers in the order of their bytes.
    sorted: Indexes<'a>,
    records: &'a [u8],
}

impl<'a> Image<'a> {
    /// Finds the image's tables, in constant time.
    pub fn open(bytes: &'a [u8]) -> Option<Image<'a>> {
        let flags = u16::from_le_bytes(*bytes.get(6..)?.first_chunk()?);
        let mut reader =
            Reader { rest: bytes.get(CHECKSUM.end..)?, width: if flags & FLAG_WIDE != 0 { WIDE } else { NARROW } };
        let counts = reader.indexes(SECTIONS + 1)?;
        let mut starts = [0u32; SECTIONS + 1];
        for section in 0..SECTIONS {
            starts[section + 1] = starts[section].checked_add(counts.get(section)?)?;
        }
        let code = reader.bytes((counts.get(SECTIONS)? as usize).checked_mul(4)?)?;
        let ends = reader.indexes(starts[SECTIONS] as usize)?;
        let sorted = reader.indexes(starts[1] as usize)?;
        (flags & !FLAG_WIDE == 0).then_some(Image { bytes, code, starts, ends, sorted, records: reader.rest })
    }

    /// The same image with its words of code elsewhere, for a firmware that keeps them apart from the records.
    #[must_use]
    pub fn with_code(self, code: &'a [u8]) -> Image<'a> {
        Image { code, ..self }
    }

    /// An image of the records alone, and the words of code that [`Image::with_code`] gives back to it.
    #[cfg(feature = "alloc")]
    pub fn split(&self) -> (alloc::vec::Vec<u8>, &'a [u8]) {
        let width = self.ends.width;
        let count_of_words = CHECKSUM.end + SECTIONS * width;
        let after_code = count_of_words + width + self.code.len();
        ([&self.bytes[..count_of_words], &[0; 4][..width], &self.bytes[after_code..]].concat(), self.code)
    }

    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The checksum that its header holds.
    pub fn checksum(&self) -> [u8; 4] {
        self.bytes.get(CHECKSUM).and_then(|bytes| bytes.try_into().ok()).unwrap_or_default()
    }

    /// How many records a section has.
    pub fn count(&self, section: Section) -> u32 {
        self.starts[section as usize + 1] - self.starts[section as usize]
    }

    fn record(&self, section: Section, index: u32) -> Option<Reader<'a>> {
        if index >= self.count(section) {
            return None;
        }
        let number = (self.starts[section as usize] + index) as usize;
        let start = if number == 0 { 0 } else { self.ends.get(number - 1)? };
        let rest = self.records.get(start as usize..self.ends.get(number)? as usize)?;
        Some(Reader { rest, width: self.ends.width })
    }

    /// A string's bytes, which are UTF-8 in a verified image.
    pub fn string_bytes(&self, index: u32) -> Option<&'a [u8]> {
        Some(self.record(Section::Strings, index)?.rest)
    }

    pub fn string(&self, index: u32) -> Option<&'a str> {
        core::str::from_utf8(self.string_bytes(index)?).ok()
    }

    /// The number of the string with these bytes.
    pub fn find_string(&self, text: &[u8]) -> Option<u32> {
        let (mut low, mut high) = (0, self.sorted.len());
        while low < high {
            let middle = low.midpoint(high);
            let index = self.sorted.get(middle)?;
            match self.string_bytes(index)?.cmp(text) {
                core::cmp::Ordering::Less => low = middle + 1,
                core::cmp::Ordering::Equal => return Some(index),
                core::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }

    pub fn constant(&self, index: u32) -> Option<Constant<'a>> {
        Constant::read(self.record(Section::Constants, index)?)
    }

    pub fn function(&self, index: u32) -> Option<Function<'a>> {
        Function::read(self.record(Section::Functions, index)?, self.code)
    }

    /// Module 0 is the program's entry point.
    pub fn module(&self, index: u32) -> Option<Module<'a>> {
        Module::read(self.record(Section::Modules, index)?)
    }

    pub fn import(&self, index: u32) -> Option<Import> {
        Import::read(self.record(Section::Imports, index)?)
    }

    pub(crate) fn sorted_strings(&self) -> Indexes<'a> {
        self.sorted
    }
}
