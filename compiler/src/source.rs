//! Turns the bytes of a file, as an editor saved them, into text.

use crate::diagnostic::{Diagnostic, Result, Span, error};
use crate::limits::MAX_SOURCE_BYTES;

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Where cp1252 differs from latin-1: the bytes from 0x80 to 0x9F. NUL stands for an unassigned byte.
const CP1252_HIGH: &str = "€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ";

/// Decodes a source file. The result has no byte-order mark, and its lines end in `\n`.
///
/// The text is UTF-8 unless it starts with a UTF-16 mark or has a coding line that names latin-1, cp1252 or ASCII.
pub fn decode_source(bytes: &[u8]) -> std::result::Result<String, Diagnostic> {
    let text = decode(bytes).map_err(|diagnostic| *diagnostic)?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// Refuses text that is too large or holds a NUL.
pub(crate) fn check_bytes(bytes: &[u8]) -> Result<()> {
    check_size(bytes)?;
    match bytes.iter().position(|&byte| byte == 0) {
        Some(at) => Err(null_byte(at)),
        None => Ok(()),
    }
}

fn check_size(bytes: &[u8]) -> Result<()> {
    if bytes.len() > MAX_SOURCE_BYTES {
        let message = format!("program too large: the limit is {} MiB of source", MAX_SOURCE_BYTES >> 20);
        return Err(error(message, Span::default()));
    }
    Ok(())
}

fn null_byte(at: usize) -> Box<Diagnostic> {
    error("source code cannot contain null bytes", Span::new(at, at + 1))
}

fn decode(bytes: &[u8]) -> Result<String> {
    match bytes {
        [0xFF, 0xFE, ..] => return decode_utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => return decode_utf16(bytes, u16::from_be_bytes),
        _ => check_bytes(bytes)?,
    }
    let start = if bytes.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 };
    let Some(span) = find_coding_name(bytes, start) else { return decode_utf8(bytes, start) };
    let name = String::from_utf8_lossy(&bytes[span.range()]);
    let plain = name.to_ascii_lowercase().replace('_', "-");
    // Emacs appends the line ending, as in `latin-1-unix`.
    let is = |family: &str| plain.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
    if is("utf-8") || is("utf8") {
        decode_utf8(bytes, start)
    } else if start != 0 {
        Err(error(format!("encoding problem: {name} with BOM"), span))
    } else if ["latin-1", "latin1", "iso-8859-1", "iso8859-1", "iso-latin-1", "l1"].into_iter().any(is) {
        decode_single_bytes(bytes, "latin-1", |byte| Some(char::from(byte)))
    } else if is("cp1252") || is("windows-1252") {
        decode_single_bytes(bytes, "cp1252", |byte| match byte {
            0x80..=0x9F => CP1252_HIGH.chars().nth(usize::from(byte - 0x80)).filter(|&c| c != '\0'),
            _ => Some(char::from(byte)),
        })
    } else if is("ascii") || is("us-ascii") {
        decode_single_bytes(bytes, "ASCII", |byte| byte.is_ascii().then_some(char::from(byte)))
    } else {
        Err(error(format!("unknown encoding: {name} (use utf-8, latin-1, cp1252 or ascii)"), span))
    }
}

/// Finds the encoding named by a comment on the first line, or on the second if the first holds no code.
fn find_coding_name(bytes: &[u8], mut start: usize) -> Option<Span> {
    for _ in 0..2 {
        let rest = bytes.get(start..)?;
        let line = rest.split(|byte| matches!(byte, b'\n' | b'\r')).next()?;
        if !matches!(line.trim_ascii_start(), [] | [b'#', ..]) {
            return None;
        }
        if let Some(at) = line.windows(7).position(|word| word == b"coding:" || word == b"coding=") {
            let tail = line[at + 7..].trim_ascii_start();
            let length = tail.iter().take_while(|b| b.is_ascii_alphanumeric() || b"-_.".contains(b)).count();
            let name_start = start + line.len() - tail.len();
            if length > 0 {
                return Some(Span::new(name_start, name_start + length));
            }
        }
        start += line.len() + if rest[line.len()..].starts_with(b"\r\n") { 2 } else { 1 };
    }
    None
}

fn invalid_byte(encoding: &str, bytes: &[u8], at: usize) -> Box<Diagnostic> {
    error(format!("invalid {encoding}: byte 0x{:02x} at offset {at}", bytes[at]), Span::new(at, at + 1))
}

fn decode_utf8(bytes: &[u8], start: usize) -> Result<String> {
    match std::str::from_utf8(&bytes[start..]) {
        Ok(text) => Ok(text.to_owned()),
        Err(problem) => Err(invalid_byte("UTF-8", bytes, start + problem.valid_up_to())),
    }
}

fn decode_single_bytes(bytes: &[u8], encoding: &str, character: fn(u8) -> Option<char>) -> Result<String> {
    (0..bytes.len()).map(|at| character(bytes[at]).ok_or_else(|| invalid_byte(encoding, bytes, at))).collect()
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    check_size(bytes)?;
    let (pairs, odd_byte) = bytes[2..].as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    let mut at = 2;
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let character = decoded.map_err(|_| invalid_byte("UTF-16", bytes, at))?;
        if character == '\0' {
            return Err(null_byte(at));
        }
        text.push(character);
        at += 2 * character.len_utf16();
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(invalid_byte("UTF-16", bytes, at)) }
}
