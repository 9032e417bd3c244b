//! Looking for one str or bytes in another.

use core::ops::Range;

use super::CHUNK;
use super::source::{Source, as_buffer};
use crate::error::Part;
use crate::ops::compare::BYTES_PER_COMPARISON;
use crate::{Kind, Res, Scratch, Value, Vm, sym};

/// A single byte that is found within this many costs one instruction.
pub const SHORT: usize = 64;

pub const MUST_BE_STR: &str = "must be str, not {}";

/// The first index at which `heads` has `head` and `tails` has `tail`. It looks at a word at a time.
#[inline]
fn first_candidate(heads: &[u8], tails: &[u8], head: u8, tail: u8) -> Option<usize> {
    const WORD: usize = size_of::<usize>();
    const ONES: usize = usize::MAX / 0xFF;
    let mut index = 0;
    for (&first, &last) in heads.as_chunks::<WORD>().0.iter().zip(tails.as_chunks::<WORD>().0) {
        let differences = (usize::from_le_bytes(first) ^ (ONES * usize::from(head)))
            | (usize::from_le_bytes(last) ^ (ONES * usize::from(tail)));
        let zeros = differences.wrapping_sub(ONES) & !differences & ONES << 7;
        if zeros != 0 {
            return Some(index + zeros.trailing_zeros() as usize / 8);
        }
        index += WORD;
    }
    (index..heads.len()).find(|&index| heads[index] == head && tails.get(index) == Some(&tail))
}

#[inline]
pub fn find_byte(text: &[u8], byte: u8) -> Option<usize> {
    first_candidate(text, text, byte, byte)
}

/// The offset of the first, or last, `needle` within `range`. Each near miss is paid for, so the worst case,
/// which is quadratic, meets the budget.
#[cfg_attr(not(in_place), inline(always))]
pub fn search(vm: &mut Vm, source: &Source, range: Range<usize>, needle: &Source, last: bool) -> Res<Option<usize>> {
    if let (&[byte], false) = (needle.bytes(vm), last) {
        let near = source.part(vm, range.start..range.end.min(range.start + SHORT));
        let found = find_byte(near, byte).map(|index| range.start + index);
        if found.is_some() || range.len() <= SHORT {
            return vm.charge(1).map(|()| found);
        }
    }
    search_far(vm, source, range, needle, last)
}

fn search_far(vm: &mut Vm, source: &Source, range: Range<usize>, needle: &Source, last: bool) -> Res<Option<usize>> {
    let (Some(&head), Some(&tail)) = (needle.bytes(vm).first(), needle.bytes(vm).last()) else {
        return Ok(Some(if last { range.end } else { range.start }));
    };
    let mut starts = range.start..(range.end + 1).saturating_sub(needle.len);
    while !starts.is_empty() {
        let size = starts.len().min(CHUNK);
        let from = if last { starts.end - size } else { starts.start };
        let window = source.part(vm, from..from + size + needle.len - 1);
        let (Some(heads), Some(tails)) = (window.get(..size), window.get(needle.len - 1..)) else { break };
        let found = if last {
            heads.iter().zip(tails).rposition(|pair| pair == (&head, &tail))
        } else {
            first_candidate(heads, tails, head, tail)
        };
        let passed = found.map_or(size, |index| if last { size - index } else { index + 1 });
        vm.charge_bytes(passed)?;
        if let Some(index) = found {
            vm.charge(1 + needle.len / BYTES_PER_COMPARISON)?;
            if needle.len <= 2 || source.has_at(vm, from + index, needle)? {
                return Ok(Some(from + index));
            }
        }
        starts = super::source::without(starts, passed, last);
    }
    Ok(None)
}

/// The positions between optional bounds, and their offsets. None if the start is past the end.
#[inline]
fn window(vm: &mut Vm, source: &Source, start: Value, end: Value) -> Res<Option<[Range<usize>; 2]>> {
    if start.is_none() && end.is_none() {
        return Ok(Some([0..source.count(), 0..source.len]));
    }
    let count = source.count() as i64;
    let place = |bound: i64| if bound < 0 { (bound + count).max(0) } else { bound };
    let (start, end) = (vm.slice_bound(start)?.map_or(0, place), vm.slice_bound(end)?.map_or(count, place).min(count));
    if start > end {
        return Ok(None);
    }
    let (start, end) = (start as usize, end as usize);
    Ok(Some([start..end, source.offset(vm, start)?..source.offset(vm, end)?]))
}

/// Bytes can also be searched for an int.
fn needle(vm: &mut Vm, source: &Source, value: Value) -> Res<Source> {
    if source.is_str() {
        return source.argument(vm, value, MUST_BE_STR);
    }
    let bytes = match as_buffer(vm, value)? {
        Some(bytes) => bytes,
        None if vm.as_int(vm.plain(value)).is_some() || vm.defines(value, sym::__INDEX__) => {
            let byte = super::bytes::byte(vm, value)?;
            vm.new_bytes(Kind::Bytes, &[byte])?
        }
        None => {
            let message = "argument should be integer or bytes-like object, not '{}'";
            return Err(fail!(vm, TYPE_ERROR, message, Part::TypeOf(value)));
        }
    };
    Source::new(vm, bytes)
}

fn locate(vm: &mut Vm, [subject, sought, start, end]: [Value; 4], last: bool, required: bool) -> Res<Value> {
    let source = Source::new(vm, subject)?;
    let needle = needle(vm, &source, sought)?;
    if let Some([positions, offsets]) = window(vm, &source, start, end)?
        && let Some(found) = search(vm, &source, offsets.clone(), &needle, last)?
    {
        let passed = source.count_in(vm, if last { found..offsets.end } else { offsets.start..found })?;
        return Ok(Value::count(if last { positions.end - passed } else { positions.start + passed }));
    }
    if required {
        return Err(fail!(vm, VALUE_ERROR, "{} not found", if source.is_str() { "substring" } else { "subsection" }));
    }
    Ok(Value::small(-1))
}

pub fn find(vm: &mut Vm, subject: Value, sought: Value, start: Value, end: Value) -> Res<Value> {
    locate(vm, [subject, sought, start, end], false, false)
}

pub fn rfind(vm: &mut Vm, subject: Value, sought: Value, start: Value, end: Value) -> Res<Value> {
    locate(vm, [subject, sought, start, end], true, false)
}

pub fn index(vm: &mut Vm, subject: Value, sought: Value, start: Value, end: Value) -> Res<Value> {
    locate(vm, [subject, sought, start, end], false, true)
}

pub fn rindex(vm: &mut Vm, subject: Value, sought: Value, start: Value, end: Value) -> Res<Value> {
    locate(vm, [subject, sought, start, end], true, true)
}

/// `sought in subject`, for a str.
pub fn str_contains(vm: &mut Vm, subject: Value, sought: Value) -> Res<bool> {
    if !cfg!(in_place)
        && let Some(byte) = sought.as_ascii_char()
        && let Some(text) = vm.as_text(subject).filter(|text| text.len() <= SHORT)
    {
        return vm.charge(1).map(|()| find_byte(text.as_bytes(), byte).is_some());
    }
    let source = Source::new(vm, subject)?;
    if vm.plain(sought).kind() != Kind::Str {
        let message = "'in <string>' requires string as left operand, not {}";
        return Err(fail!(vm, TYPE_ERROR, message, Part::TypeOf(sought)));
    }
    let needle = Source::new(vm, sought)?;
    Ok(search(vm, &source, 0..source.len, &needle, false)?.is_some())
}

pub fn count(vm: &mut Vm, subject: Value, sought: Value, start: Value, end: Value) -> Res<Value> {
    let source = Source::new(vm, subject)?;
    let needle = needle(vm, &source, sought)?;
    let Some([positions, mut rest]) = window(vm, &source, start, end)? else { return Ok(Value::small(0)) };
    if needle.len == 0 {
        return Ok(Value::count(positions.len() + 1));
    }
    let mut count = 0;
    if !cfg!(in_place)
        && let (&[byte], ..=SHORT) = (needle.bytes(vm), rest.len())
        && vm.meter.fuel > SHORT as isize
    {
        // Each search would cost one.
        let count = source.part(vm, rest).iter().filter(|&&other| other == byte).count();
        return vm.charge(count + 1).map(|()| Value::count(count));
    }
    while let Some(found) = search(vm, &source, rest.clone(), &needle, false)? {
        (rest.start, count) = (found + needle.len, count + 1);
    }
    Ok(Value::count(count))
}

fn has_affix(vm: &mut Vm, [subject, affixes, start, end]: [Value; 4], at_end: bool) -> Res<Value> {
    if let (Some(text), Some(affix), true) =
        (vm.packed_text(subject), vm.packed_text(affixes), start.is_none() && end.is_none())
    {
        let start = text.len.checked_sub(affix.len).map(|spare| if at_end { spare } else { 0 });
        let has_it = start.is_some_and(|start| text.slice(start..start + affix.len).bytes == affix.bytes);
        return vm.charge(1).map(|()| Value::bool(has_it));
    }
    let source = Source::new(vm, subject)?;
    let window = window(vm, &source, start, end)?;
    let tuple = Some(vm.plain(affixes)).filter(|tuple| tuple.is_handle_of(Kind::Tuple));
    for position in 0..tuple.map_or(1, |tuple| vm.item_count(tuple)) {
        let candidate = tuple.and_then(|tuple| vm.item(tuple, position)).unwrap_or(affixes);
        let Some(affix) = source.try_argument(vm, candidate)? else {
            let (name, found) = (if at_end { "endswith" } else { "startswith" }, Part::TypeOf(candidate));
            let family = if source.is_str() { "str" } else { "bytes" };
            return Err(match tuple {
                Some(_) => fail!(vm, TYPE_ERROR, "tuple for {} must only contain {}, not {}", name, family, found),
                None => fail!(
                    vm,
                    TYPE_ERROR,
                    "{} first arg must be {} or a tuple of {}, not {}",
                    name,
                    family,
                    family,
                    found
                ),
            });
        };
        vm.charge(1 + affix.len / BYTES_PER_COMPARISON)?;
        if let Some([_, offsets]) = &window
            && affix.len <= offsets.len()
            && source.has_at(vm, if at_end { offsets.end - affix.len } else { offsets.start }, &affix)?
        {
            return Ok(Value::TRUE);
        }
    }
    Ok(Value::FALSE)
}

pub fn startswith(vm: &mut Vm, subject: Value, prefixes: Value, start: Value, end: Value) -> Res<Value> {
    has_affix(vm, [subject, prefixes, start, end], false)
}

pub fn endswith(vm: &mut Vm, subject: Value, suffixes: Value, start: Value, end: Value) -> Res<Value> {
    has_affix(vm, [subject, suffixes, start, end], true)
}

pub fn replace(vm: &mut Vm, subject: Value, old: Value, new: Value, limit: Value) -> Res<Value> {
    let source = Source::new(vm, subject)?;
    let old = source.argument(vm, old, "replace() argument 1 must be str, not {}")?;
    let new = source.argument(vm, new, "replace() argument 2 must be str, not {}")?;
    let (mut left, mut out, mut copied, mut next) = (vm.clamped_int(limit)?, Scratch::new(vm), 0, 0);
    if let (&[old], &[new], ..0) = (old.bytes(vm), new.bytes(vm), left) {
        source.append_to(vm, &mut out, 0..source.len)?;
        let swap = |byte: &mut u8| *byte = if *byte == old { new } else { *byte };
        vm.in_pieces::<u8>(out.len(), |_, piece| out[piece].iter_mut().for_each(swap))?;
        return source.finish(vm, &out);
    }
    while left != 0
        && next <= source.len
        && let Some(found) = search(vm, &source, next..source.len, &old, false)?
    {
        source.append_to(vm, &mut out, copied..found)?;
        new.append_to(vm, &mut out, 0..new.len)?;
        (copied, next, left) = (found + old.len, found + old.len, left.saturating_sub(1));
        if old.len == 0 {
            vm.charge(1)?;
            next += source.char_at_end(vm, next..source.len, false).map_or(1, |(_, size)| size);
        }
    }
    if next == 0 {
        return source.piece(vm, 0..source.len);
    }
    source.append_to(vm, &mut out, copied..source.len)?;
    source.finish(vm, &out)
}
