//! Reading the subject, and testing its characters.

use crate::Value;
use crate::builtins::text::unicode;

/// A word of a program. Scripts can reach programs, so nothing in one is trusted.
#[inline(always)]
pub fn word(program: &[Value], index: usize) -> u32 {
    program.get(index).map_or(u32::MAX, |value| (value.bits() >> 16) as u32)
}

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub bytes: &'a [u8],
    /// Whether the bytes are UTF-8, rather than a character each.
    pub is_unicode: bool,
}

impl Subject<'_> {
    /// The character at an offset, and the offset after it.
    #[inline(always)]
    pub fn at(self, offset: usize) -> Option<(char, usize)> {
        let byte = *self.bytes.get(offset)?;
        if byte.is_ascii() || !self.is_unicode { Some((byte.into(), offset + 1)) } else { self.decode(offset, byte) }
    }

    fn decode(self, offset: usize, lead: u8) -> Option<(char, usize)> {
        let end = offset + lead.leading_ones() as usize;
        let first = u32::from(lead) & (0x7F >> lead.leading_ones());
        let code =
            self.bytes.get(offset + 1..end)?.iter().fold(first, |code, &byte| code << 6 | u32::from(byte & 0x3F));
        Some((char::from_u32(code)?, end))
    }

    /// The offset of the character before.
    #[inline]
    pub fn before(self, offset: usize) -> Option<usize> {
        let is_start = |&byte: &u8| !self.is_unicode || byte as i8 >= -0x40;
        self.bytes.get(..offset)?.iter().rposition(is_start)
    }

    /// `kind` is one of the prelude's `_AT_` numbers.
    pub fn is_at(self, kind: u32, offset: usize) -> bool {
        let rest = self.bytes.get(offset..).unwrap_or_default();
        match kind {
            0 => offset == 0,
            1 => offset == 0 || self.bytes.get(offset - 1) == Some(&b'\n'),
            2 => matches!(rest, [] | [b'\n']),
            3 => matches!(rest, [] | [b'\n', ..]),
            4 => rest.is_empty(),
            _ => {
                let (wants_boundary, ascii_only) = (kind & 1 != 0, kind > 6);
                let in_word = |offset: Option<usize>| {
                    let character = offset.and_then(|offset| self.at(offset));
                    character.is_some_and(|(character, _)| (character.is_ascii() || !ascii_only) && is_word(character))
                };
                !self.bytes.is_empty() && (in_word(self.before(offset)) != in_word(Some(offset))) == wants_boundary
            }
        }
    }
}

fn is_word(character: char) -> bool {
    character == '_' || unicode::is_alphanumeric(character)
}

pub fn lower(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}

fn upper(character: char) -> char {
    let mut upper = character.to_uppercase();
    if upper.len() == 1 { upper.next().unwrap_or(character) } else { character }
}

/// A set of characters: four words with a bit for each ASCII character, a word of flags, and pairs of bounds.
/// The last two parts are for the characters beyond ASCII.
#[derive(Clone, Copy)]
pub struct Set<'a>(pub &'a [Value]);

const FLAGS: usize = 4;
const NEGATED: u32 = 1;
const ANY_CASE: u32 = 2;
/// From this bit on, two for each of `\d`, `\w` and `\s`: one takes its members, and one all others.
const CATEGORIES: u32 = 2;

impl Set<'_> {
    /// The offset after the character at `offset`, if that is a member. Adds extra work to `steps`.
    #[inline(always)]
    pub fn step(self, subject: Subject<'_>, offset: usize, steps: &mut usize) -> Option<usize> {
        let (character, next) = subject.at(offset)?;
        if character.is_ascii() {
            return self.has_ascii(character).then_some(next);
        }
        *steps += self.0.len() / 2;
        self.has_other(character).then_some(next)
    }

    #[inline(always)]
    pub fn has_ascii(self, character: char) -> bool {
        word(self.0, character as usize / 32) >> (character as u32 % 32) & 1 != 0
    }

    fn has_other(self, character: char) -> bool {
        let flags = word(self.0, FLAGS);
        let is_negated = flags & NEGATED != 0;
        let bounds = self.0.get(FLAGS + 1..).unwrap_or_default().as_chunks::<2>().0;
        let is_listed = |character: char| match character.is_ascii() {
            true => self.has_ascii(character) != is_negated,
            false => bounds.iter().any(|pair| (word(pair, 0)..=word(pair, 1)).contains(&character.into())),
        };
        let categories: [fn(char) -> bool; 3] = [unicode::is_decimal, is_word, char::is_whitespace];
        let in_category = categories.iter().zip(0..).any(|(test, index)| {
            let wanted = flags >> (CATEGORIES + 2 * index) & 3;
            wanted != 0 && wanted & if test(character) { 1 } else { 2 } != 0
        });
        let in_other_case = || [lower(character), upper(character), lower(upper(character))].into_iter().any(is_listed);
        (in_category || is_listed(character) || flags & ANY_CASE != 0 && in_other_case()) != is_negated
    }
}
