//! The one verifier. What it proves, the engine never checks again:
//!
//! - every record decodes and every index is in range and of the right kind (`records`);
//! - every operand is in range, and every jump and handler lands on an instruction (`operands`);
//! - execution never runs off the end, and no register is read before it is written (`flow`);
//! - the operands of typed instructions have their types (`flow`);
//! - every cycle passes a budget test: only `Loop` goes backward, and handlers lie after what they cover.
//!
//! It proves nothing else about the types of values: the other instructions check those as they run.

mod flow;
mod operands;
mod records;
mod rejection;

pub use flow::known_before;
pub use rejection::{Rejection, Rule};

use crate::encoding::crc32;
use crate::image::{CHECKSUM, FORMAT_VERSION, Image, MAGIC, Section};

/// The most words of code in one function.
const MAX_WORDS: usize = u16::MAX as usize;

/// The bytes of an image that passed the verifier. There is no other way to make one.
#[derive(Clone, Debug)]
pub struct Verified<'a>(Bytes<'a>);

#[derive(Clone, Debug)]
enum Bytes<'a> {
    Borrowed(&'a [u8]),
    #[cfg(feature = "alloc")]
    Owned(alloc::vec::Vec<u8>),
}

impl Verified<'_> {
    pub fn bytes(&self) -> &[u8] {
        match &self.0 {
            Bytes::Borrowed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Bytes::Owned(bytes) => bytes,
        }
    }

    pub fn image(&self) -> Image<'_> {
        Image::open(self.bytes()).expect("the verifier opened these bytes")
    }
}

/// Verifies an image that stays where it is, using no memory but `scratch`. See [`scratch_words`].
pub fn verify_in<'a>(bytes: &'a [u8], scratch: &mut [u32]) -> Result<Verified<'a>, Rejection> {
    check(open(bytes)?, scratch, false).map(|()| Verified(Bytes::Borrowed(bytes)))
}

/// Verifies an image.
#[cfg(feature = "alloc")]
pub fn verify(bytes: alloc::vec::Vec<u8>) -> Result<Verified<'static>, Rejection> {
    check(open(&bytes)?, &mut alloc::vec![0; scratch_words(&bytes)], false)?;
    Ok(Verified(Bytes::Owned(bytes)))
}

/// Verifies the engine's own library, which alone may hold constants for built-in functions and classes.
#[cfg(feature = "alloc")]
pub fn verify_prelude(bytes: &[u8]) -> Result<(), Rejection> {
    check(open(bytes)?, &mut alloc::vec![0; scratch_words(bytes)], true)
}

/// How much scratch space is sure to be enough for [`verify_in`]. Most images need much less.
pub fn scratch_words(bytes: &[u8]) -> usize {
    let Some(image) = Image::open(bytes) else { return 0 };
    let functions = (0..image.count(Section::Functions)).filter_map(|index| image.function(index));
    functions.map(|function| function.scratch_words()).max().unwrap_or(0)
}

fn open(bytes: &[u8]) -> Result<Image<'_>, Rule> {
    let header = bytes.get(..CHECKSUM.end).filter(|header| header.starts_with(&MAGIC)).ok_or(Rule::NotAnImage)?;
    let version = u16::from_le_bytes([header[4], header[5]]);
    if version != FORMAT_VERSION {
        return Err(Rule::UnknownVersion(version));
    }
    if header[CHECKSUM] != crc32(&bytes[CHECKSUM.end..]).to_le_bytes() {
        return Err(Rule::Checksum);
    }
    Image::open(bytes).ok_or(Rule::Malformed)
}

fn check(image: Image<'_>, scratch: &mut [u32], prelude: bool) -> Result<(), Rejection> {
    records::check(&image, prelude)?;
    // Functions may not share code, which would make the work quadratic.
    let mut code_end = 0;
    for index in 0..image.count(Section::Functions) {
        let locate = |(pc, rule)| Rejection::in_function(&image, index, pc, rule);
        let function = image.function(index).filter(|function| function.code_start == code_end);
        let function = function.ok_or_else(|| locate((None, Rule::Malformed)))?;
        code_end += function.code.len() as u32;
        records::check_signature(&image, &function, prelude).map_err(|rule| locate((None, rule)))?;
        let (marks, states) =
            scratch.split_at_mut_checked(function.code.len()).ok_or_else(|| locate((None, Rule::TooLarge)))?;
        operands::check(&image, &function, marks)
            .and_then(|()| flow::check(&image, &function, marks, states))
            .map_err(|(pc, rule)| locate((Some(pc), rule)))?;
    }
    Ok(())
}

fn require(holds: bool, rule: Rule) -> Result<(), Rule> {
    if holds { Ok(()) } else { Err(rule) }
}
