//! Strs and bytes as literals.

use super::source::Source;
use super::{CHUNK, Out, written};
use crate::{Res, Value, Vm};

pub fn hex_digit(number: u32) -> u8 {
    b"0123456789abcdef"[number as usize % 16]
}

/// Writes a backslash, `letter`, and `digits` hexadecimal digits.
pub fn write_hex_escape(vm: &mut Vm, out: &mut Out, letter: u8, digits: u32, code: u32) -> Res<()> {
    out.extend(vm, &[b'\\', letter])?;
    (0..digits).rev().try_for_each(|place| out.push(vm, hex_digit(code >> (4 * place))))
}

pub fn write_escape(vm: &mut Vm, out: &mut Out, character: char) -> Res<()> {
    let (letter, digits) = match character {
        '\t' => (b't', 0),
        '\n' => (b'n', 0),
        '\r' => (b'r', 0),
        ' '..='~' => (character as u8, 0),
        ..='\u{FF}' => (b'x', 2),
        ..='\u{FFFF}' => (b'u', 4),
        _ => (b'U', 8),
    };
    write_hex_escape(vm, out, letter, digits, character.into())
}

pub fn is_printable(character: char) -> bool {
    if character.is_ascii() {
        return !character.is_ascii_control();
    }
    // Rust escapes the same categories as Python, and also a combining mark that comes first.
    let mut pair = [b' '; 5];
    let len = 1 + character.encode_utf8(&mut pair[1..]).len();
    core::str::from_utf8(&pair[..len]).is_ok_and(|pair| pair.escape_debug().nth(1) == Some(character))
}

fn choose_quote(vm: &mut Vm, source: &Source) -> Res<u8> {
    vm.charge_bytes(source.len)?;
    let mut has =
        |quote| vm.find_in_pieces(source.len, |vm, piece| source.part(vm, piece).contains(&quote).then_some(0));
    Ok(if has(b'\'')?.is_some() && has(b'"')?.is_none() { b'"' } else { b'\'' })
}

/// Copies `text`, escaping the characters that `needs_escape`.
fn write_escaped(vm: &mut Vm, out: &mut Out, text: &str, needs_escape: impl Fn(char) -> bool) -> Res<()> {
    let mut copied = 0;
    for (offset, character) in text.char_indices() {
        if !character.is_ascii() || offset % 4 == 3 {
            vm.charge(1)?;
        }
        if needs_escape(character) {
            out.extend(vm, &text.as_bytes()[copied..offset])?;
            write_escape(vm, out, character)?;
            copied = offset + character.len_utf8();
        }
    }
    out.extend(vm, &text.as_bytes()[copied..])
}

pub fn write_str_repr(vm: &mut Vm, out: &mut Out, value: Value) -> Res<()> {
    let (text, source) = (vm.text(value)?, Source::new(vm, value)?);
    let quote = choose_quote(vm, &source)?;
    out.push(vm, quote)?;
    write_escaped(vm, out, &text, |character| {
        character == '\\' || character == quote.into() || !is_printable(character)
    })?;
    out.push(vm, quote)
}

pub fn str_repr(vm: &mut Vm, value: Value) -> Res<Value> {
    written(vm, |vm, out| write_str_repr(vm, out, value))
}

pub fn escape_non_ascii(vm: &mut Vm, value: Value) -> Res<Value> {
    let text = vm.text(value)?;
    written(vm, |vm, out| write_escaped(vm, out, &text, |character| !character.is_ascii()))
}

/// The contents of a bytes or bytearray, as a bytes literal.
pub fn bytes_repr(vm: &mut Vm, value: Value) -> Res<Value> {
    let value = vm.plain(value);
    let Some(len) = vm.as_bytes(value).map(<[u8]>::len) else { return Err(vm.wrong_type("bytes", value)) };
    let quote = Source::new(vm, value).and_then(|source| choose_quote(vm, &source))?;
    // A bytearray escapes apostrophes even between double quotes.
    let escaped = if value.kind() == crate::Kind::ByteArray { b'\'' } else { quote };
    written(vm, |vm, out| {
        out.extend(vm, &[b'b', quote])?;
        for position in 0..len {
            if position % CHUNK == 0 {
                vm.charge_copies((len - position).min(CHUNK))?;
            }
            match vm.as_bytes(value).and_then(|bytes| bytes.get(position)).copied().unwrap_or(0) {
                byte @ b' '..=b'~' if byte != escaped && byte != b'\\' => out.push(vm, byte)?,
                byte => write_escape(vm, out, byte.into())?,
            }
        }
        out.push(vm, quote)
    })
}
