//! Cutting strs and bytes into pieces, and joining them.

use core::ops::Range;

use super::search::{MUST_BE_STR, SHORT, find_byte, search};
use super::source::{Source, without};
use crate::error::Part;
use crate::{Res, Scratch, Stop, Value, Vm};

/// So many ASCII characters to strip are put in a table, for nothing.
const FEW_UNWANTED: usize = 64;

#[inline]
fn push_piece(vm: &mut Vm, list: Value, source: &Source, range: Range<usize>) -> Res<()> {
    vm.charge(1)?;
    vm.with_temporaries(|vm| source.piece(vm, range).and_then(|piece| vm.list_push(list, piece)))
}

fn separator(vm: &mut Vm, source: &Source, value: Value, complaint: &str) -> Res<Source> {
    let separator = source.argument(vm, value, complaint)?;
    if separator.len == 0 { Err(fail!(vm, VALUE_ERROR, "empty separator")) } else { Ok(separator) }
}

fn split_from(vm: &mut Vm, subject: Value, by: Value, limit: Value, from_end: bool) -> Res<Value> {
    let source = Source::new(vm, subject)?;
    let (mut left, mut rest, list) = (vm.clamped_int(limit)?, 0..source.len, vm.new_list_with_room(4)?);
    if by.is_none() {
        loop {
            rest = source.trim(vm, rest, from_end, |character| source.is_space(character))?;
            if rest.is_empty() || left == 0 {
                break;
            }
            let after = source.trim(vm, rest.clone(), from_end, |character| !source.is_space(character))?;
            push_piece(vm, list, &source, without(rest, after.len(), !from_end))?;
            (rest, left) = (after, left.saturating_sub(1));
        }
    } else {
        let by = separator(vm, &source, by, "must be str or None, not {}")?;
        while left != 0
            && let Some(found) = search(vm, &source, rest.clone(), &by, from_end)?
        {
            let (before, after) = (rest.start..found, found + by.len..rest.end);
            let piece;
            (piece, rest) = if from_end { (after, before) } else { (before, after) };
            push_piece(vm, list, &source, piece)?;
            left = left.saturating_sub(1);
        }
    }
    if !by.is_none() || !rest.is_empty() {
        push_piece(vm, list, &source, rest)?;
    }
    if from_end {
        vm.list_mut(list, 0)?.reverse();
    }
    Ok(list)
}

fn has_short_pieces(text: &[u8], byte: u8) -> bool {
    const LONGEST: usize = 4096;
    text.len() <= SHORT
        || text.len() <= LONGEST && text.chunks_exact(SHORT / 2).all(|chunk| find_byte(chunk, byte).is_some())
}

/// What `split_from` does and charges, for a str in which each search for the byte is a short one.
fn split_at_byte(vm: &mut Vm, subject: Value, text: &str, byte: u8) -> Res<Value> {
    let (list, mut rest) = (vm.new_list_with_room(4)?, text);
    loop {
        let found = find_byte(rest.as_bytes(), byte);
        let (piece, after) = rest.split_at(found.unwrap_or(rest.len()));
        vm.charge(1)?;
        vm.charge(1)?;
        vm.with_temporaries(|vm| {
            let piece = if piece.len() == text.len() { subject } else { vm.new_str(piece)? };
            vm.list_push(list, piece)
        })?;
        let Some(after) = after.get(1..) else { return Ok(list) };
        rest = after;
    }
}

pub fn split(vm: &mut Vm, subject: Value, by: Value, limit: Value) -> Res<Value> {
    if !cfg!(in_place)
        && limit == Value::small(-1)
        && let Some(byte) = by.as_ascii_char()
        && let Some(text) = vm.as_text(subject)
        && has_short_pieces(text.as_bytes(), byte)
    {
        return split_at_byte(vm, subject, &text, byte);
    }
    split_from(vm, subject, by, limit, false)
}

pub fn rsplit(vm: &mut Vm, subject: Value, by: Value, limit: Value) -> Res<Value> {
    split_from(vm, subject, by, limit, true)
}

pub fn splitlines(vm: &mut Vm, subject: Value, keep_ends: Value) -> Res<Value> {
    let (source, keep_ends) = (Source::new(vm, subject)?, vm.clamped_int(keep_ends)? != 0);
    let continues_line = |character| match character {
        '\n' | '\r' => false,
        '\x0B' | '\x0C' | '\x1C'..='\x1E' | '\u{85}' | '\u{2028}' | '\u{2029}' => !source.is_str(),
        _ => true,
    };
    let (list, mut start) = (vm.new_list(&[])?, 0);
    while start < source.len {
        let rest = source.trim(vm, start..source.len, false, continues_line)?;
        let ending = match source.part(vm, rest.clone()) {
            [b'\r', b'\n', ..] => 2,
            _ => source.char_at_end(vm, rest.clone(), false).map_or(0, |(_, size)| size),
        };
        push_piece(vm, list, &source, start..rest.start + if keep_ends { ending } else { 0 })?;
        start = rest.start + ending;
    }
    Ok(list)
}

fn partition_from(vm: &mut Vm, subject: Value, by: Value, from_end: bool) -> Res<Value> {
    let source = Source::new(vm, subject)?;
    let by = separator(vm, &source, by, MUST_BE_STR)?;
    let middle = match search(vm, &source, 0..source.len, &by, from_end)? {
        Some(found) => found..found + by.len,
        None if from_end => 0..0,
        None => source.len..source.len,
    };
    let (before, after) = (source.piece(vm, 0..middle.start)?, source.piece(vm, middle.end..source.len)?);
    let middle = source.piece(vm, middle)?;
    vm.new_tuple(&[before, middle, after])
}

pub fn partition(vm: &mut Vm, subject: Value, by: Value) -> Res<Value> {
    partition_from(vm, subject, by, false)
}

pub fn rpartition(vm: &mut Vm, subject: Value, by: Value) -> Res<Value> {
    partition_from(vm, subject, by, true)
}

/// `ends` has false for the start, and true for the end.
fn strip_ends(vm: &mut Vm, subject: Value, unwanted: Value, ends: &[bool], complaint: &str) -> Res<Value> {
    let source = Source::new(vm, subject)?;
    let unwanted = if unwanted.is_none() { None } else { Some(source.argument(vm, unwanted, complaint)?) };
    let mut rest = 0..source.len;
    for &at_end in ends {
        let Some(unwanted) = &unwanted else {
            rest = source.trim(vm, rest, at_end, |character| source.is_space(character))?;
            continue;
        };
        if unwanted.len <= FEW_UNWANTED && unwanted.bytes(vm).is_ascii() {
            let members = unwanted.bytes(vm).iter().fold(0u128, |members, &byte| members | 1 << (byte & 0x7F));
            rest =
                source.trim(vm, rest, at_end, |letter| letter.is_ascii() && members >> u32::from(letter) & 1 != 0)?;
            continue;
        }
        while let Some((character, size)) = source.char_at_end(vm, rest.clone(), at_end)
            && !unwanted.trim(vm, 0..unwanted.len, false, |other| other != character)?.is_empty()
        {
            vm.charge(1)?;
            rest = without(rest, size, at_end);
        }
    }
    source.piece(vm, rest)
}

pub fn strip(vm: &mut Vm, subject: Value, unwanted: Value) -> Res<Value> {
    strip_ends(vm, subject, unwanted, &[false, true], "strip arg must be None or str")
}

pub fn lstrip(vm: &mut Vm, subject: Value, unwanted: Value) -> Res<Value> {
    strip_ends(vm, subject, unwanted, &[false], "lstrip arg must be None or str")
}

pub fn rstrip(vm: &mut Vm, subject: Value, unwanted: Value) -> Res<Value> {
    strip_ends(vm, subject, unwanted, &[true], "rstrip arg must be None or str")
}

/// An exact str between runs of one ASCII character, which is a space if it is missing.
pub fn pad(vm: &mut Vm, subject: Value, before: Value, after: Value, fill: Value) -> Res<Value> {
    let count = |count: Value| count.as_small().map(|count| usize::try_from(count.max(0)).unwrap_or(usize::MAX));
    let (Some(text), Some(before), Some(after), Some(fill)) =
        (vm.as_text(subject), count(before), count(after), fill.given().map_or(Some(b' '), Value::as_ascii_char))
    else {
        return Err(Stop::Fallback);
    };
    vm.charge_bytes(before.saturating_add(after).saturating_add(text.len()))?;
    super::written(vm, |vm, out| {
        out.resize(vm, before, fill)?;
        out.push_str(vm, &text)?;
        out.resize(vm, out.len().saturating_add(after), fill)
    })
}

/// Takes an exact list or tuple.
pub fn join(vm: &mut Vm, separator: Value, items: Value) -> Res<Value> {
    let count = vm.items(items).ok_or(Stop::Fallback)?.len();
    let (separator, mut out) = (Source::new(vm, separator)?, Scratch::new(vm));
    for position in 0..count {
        let item = vm.item(items, position).unwrap_or(Value::NONE);
        if position > 0 && separator.len > 0 {
            match vm.append_str(&mut out, separator.value)? {
                Some(len) => vm.charge_bytes(len)?,
                None => separator.append_to(vm, &mut out, 0..separator.len)?,
            }
        }
        vm.charge(1)?;
        if separator.is_str()
            && let Some(len) = vm.append_str(&mut out, item)?
        {
            vm.charge_bytes(len)?;
            continue;
        }
        let Some(piece) = separator.try_argument(vm, item)? else {
            let wanted = if separator.is_str() { "str instance" } else { "a bytes-like object" };
            let message = "sequence item {}: expected {}, {} found";
            return Err(fail!(vm, TYPE_ERROR, message, position, wanted, Part::TypeOf(item)));
        };
        piece.append_to(vm, &mut out, 0..piece.len)?;
    }
    separator.finish(vm, &out)
}
