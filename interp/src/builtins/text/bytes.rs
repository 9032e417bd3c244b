//! Making, changing, encoding and decoding bytes.

use core::ops::Range;

use super::source::{as_buffer, buffer};
use super::written;
use crate::memory::valid_prefix;
use crate::ops::iterate::as_position;
use crate::{Kind, Res, Scratch, Stop, Value, Vm};

/// An argument that must be an int that fits a byte.
pub fn byte(vm: &mut Vm, value: Value) -> Res<u8> {
    u8::try_from(vm.clamped_int(value)?).map_err(|_| fail!(vm, VALUE_ERROR, "byte must be in range(0, 256)"))
}

fn len(vm: &Vm, bytes: Value) -> usize {
    vm.as_bytes(bytes).map_or(0, <[u8]>::len)
}

fn kind_for(mutable: Value) -> Kind {
    if mutable == Value::TRUE { Kind::ByteArray } else { Kind::Bytes }
}

/// The exact bytes or bytearray behind a receiver.
fn receiver(vm: &mut Vm, value: Value) -> Res<Value> {
    let plain = vm.plain(value);
    if vm.as_bytes(plain).is_some() { Ok(plain) } else { Err(vm.wrong_type("bytes", value)) }
}

fn array(vm: &mut Vm, value: Value) -> Res<Value> {
    let plain = vm.plain(value);
    if plain.is_handle_of(Kind::ByteArray) { Ok(plain) } else { Err(vm.wrong_type("bytearray", value)) }
}

/// `count` zeros, paid for.
fn blank(vm: &mut Vm, kind: Kind, count: usize) -> Res<Value> {
    vm.charge_bytes(count)?;
    if count > crate::objects::string::MAX_STR_BYTES {
        return Err(vm.out_of_memory());
    }
    let bytes = vm.new_bytes_with_room(kind, count)?;
    vm.in_pieces::<u8>(count, |vm, piece| {
        vm.bytes_mut(bytes, 0).into_iter().for_each(|bytes| bytes.resize(piece.end, 0))
    })?;
    Ok(bytes)
}

/// A new object with `count` bytes of `source`, picked at even steps.
pub fn gather(vm: &mut Vm, kind: Kind, source: Value, start: i64, step: i64, count: usize) -> Res<Value> {
    let last = (count as i64 - 1).saturating_mul(step).saturating_add(start);
    if count > 0 && (start as u64).max(last as u64) >= len(vm, source) as u64 {
        return Err(fail!(vm, BUFFER_ERROR, "the bytearray under a memoryview has shrunk"));
    }
    let gathered = blank(vm, kind, count)?;
    if step == 1 {
        vm.fill_bytes(source, start as usize..(start as usize).saturating_add(count), gathered, 0)?;
        return Ok(gathered);
    }
    for position in 0..count {
        vm.charge(position & 1)?;
        let from = (start + position as i64 * step) as usize;
        vm.copy_bytes(source, from..from + 1, gathered, position);
    }
    Ok(gathered)
}

/// A bytes or bytearray from a count, an object with bytes, or a list or tuple of ints.
pub fn make(vm: &mut Vm, mutable: Value, source: Value) -> Res<Value> {
    let kind = kind_for(mutable);
    if vm.as_int(source).is_some() || source.is_big() {
        return match i64::try_from(vm.int(source)?) {
            Ok(count @ 0..) => blank(vm, kind, usize::try_from(count).unwrap_or(usize::MAX)),
            Ok(_) => Err(fail!(vm, VALUE_ERROR, "negative count")),
            Err(_) => Err(fail!(vm, OVERFLOW_ERROR, "cannot fit 'int' into an index-sized integer")),
        };
    }
    if let Some(bytes) = as_buffer(vm, source)? {
        let is_shareable = kind == Kind::Bytes && bytes.kind() == kind;
        return if is_shareable { Ok(bytes) } else { gather(vm, kind, bytes, 0, 1, len(vm, bytes)) };
    }
    let count = vm.items(source).ok_or(Stop::Fallback)?.len();
    let bytes = vm.new_bytes_with_room(kind, count)?;
    for position in 0..count {
        vm.charge(1)?;
        let Ok(byte) = u8::try_from(vm.clamped_int(vm.item(source, position).unwrap_or(Value::NONE))?) else {
            let subject = if kind == Kind::Bytes { "bytes" } else { "byte" };
            return Err(fail!(vm, VALUE_ERROR, "{} must be in range(0, 256)", subject));
        };
        vm.bytes_mut(bytes, 1)?.push(byte);
    }
    Ok(bytes)
}

pub fn contents(vm: &mut Vm, value: Value) -> Res<Value> {
    buffer(vm, value)
}

/// For an int or a slice of ints.
pub fn get_item(vm: &mut Vm, subject: Value, key: Value) -> Res<Value> {
    let bytes = receiver(vm, subject)?;
    let Some(bounds) = vm.as_triple(key, Kind::Slice) else { return vm.get_item(bytes, key) };
    let picks = vm.picks(bounds, len(vm, bytes))?;
    gather(vm, bytes.kind(), bytes, picks.start, picks.step, picks.count)
}

pub fn add(vm: &mut Vm, left: Value, right: Value) -> Res<Value> {
    let left = receiver(vm, left)?;
    let Some(right) = as_buffer(vm, right)? else { return Ok(Value::NOT_IMPLEMENTED) };
    let (head, tail) = (len(vm, left), len(vm, right));
    let joined = blank(vm, left.kind(), head.saturating_add(tail))?;
    vm.fill_bytes(left, 0..head, joined, 0)?;
    vm.fill_bytes(right, 0..tail, joined, head)?;
    Ok(joined)
}

pub fn repeat(vm: &mut Vm, subject: Value, count: Value) -> Res<Value> {
    let bytes = receiver(vm, subject)?;
    let Ok(count) = i64::try_from(vm.int(count)?) else {
        return Err(fail!(vm, OVERFLOW_ERROR, "cannot fit 'int' into an index-sized integer"));
    };
    let total = len(vm, bytes).saturating_mul(usize::try_from(count.max(0)).unwrap_or(usize::MAX));
    let (repeated, mut filled) = (blank(vm, bytes.kind(), total)?, len(vm, bytes));
    vm.fill_bytes(bytes, 0..filled.min(total), repeated, 0)?;
    while filled < total {
        vm.fill_bytes(repeated, 0..filled.min(total - filled), repeated, filled)?;
        filled *= 2;
    }
    Ok(repeated)
}

pub fn append(vm: &mut Vm, subject: Value, item: Value) -> Res<Value> {
    let (array, byte) = (array(vm, subject)?, byte(vm, item)?);
    vm.bytes_mut(array, 1)?.push(byte);
    Ok(Value::NONE)
}

/// Puts other bytes in place of those of a bytearray from `start` to `stop`, which are clamped.
pub fn splice(vm: &mut Vm, subject: Value, start: Value, stop: Value, other: Value) -> Res<Value> {
    let (array, mut other) = (array(vm, subject)?, buffer(vm, other)?);
    let (old_len, added) = (len(vm, array), len(vm, other));
    if other == array {
        other = gather(vm, Kind::Bytes, array, 0, 1, added)?;
    }
    let start = as_position(start).min(old_len);
    let stop = as_position(stop).clamp(start, old_len);
    let new_len = (old_len - (stop - start)).saturating_add(added);
    let moved = if new_len == old_len { 0 } else { old_len - stop };
    vm.charge_bytes(added + moved)?;
    vm.resize_part::<u8>(array, start..stop, added, 0)?;
    vm.change_in_pieces::<u8>(added, |vm, piece| vm.copy_bytes(other, piece.clone(), array, start + piece.start))?;
    Ok(Value::NONE)
}

fn is_utf8(encoding: Value) -> bool {
    ["utf-8", "utf8", "UTF-8"].iter().any(|name| Value::short_str(name) == Some(encoding))
}

/// For UTF-8.
pub fn encode(vm: &mut Vm, subject: Value, encoding: Value, errors: Value) -> Res<Value> {
    if !is_utf8(encoding) || errors.kind() != Kind::Str {
        return Err(Stop::Fallback);
    }
    let text = vm.text(subject)?;
    vm.new_bytes(Kind::Bytes, text.as_bytes())
}

/// For valid UTF-8.
pub fn decode(vm: &mut Vm, subject: Value, encoding: Value, errors: Value) -> Res<Value> {
    let bytes = receiver(vm, subject)?;
    if !is_utf8(encoding) || errors.kind() != Kind::Str {
        return Err(Stop::Fallback);
    }
    let source = super::source::Source::new(vm, bytes)?;
    let mut copy = Scratch::new(vm);
    source.append_to(vm, &mut copy, 0..source.len)?;
    let text = copy.as_str(vm)?.ok_or(Stop::Fallback)?;
    vm.new_str(text)
}

/// Decodes UTF-8 from `start` to the first error. Gives the text, and where the error starts and ends.
pub fn decode_utf8_run(vm: &mut Vm, bytes: Value, start: Value) -> Res<Value> {
    let source = super::source::Source::new(vm, bytes)?;
    let start = as_position(start).min(source.len);
    let valid_in = |vm: &Vm, part: Range<usize>| valid_prefix(source.part(vm, start + part.start..start + part.end));
    let stop = start + vm.valid_len(source.len - start, valid_in)?;
    let after = source.part(vm, stop..source.len.min(stop + char::MAX_LEN_UTF8));
    let bad = core::str::from_utf8(after).err().and_then(|error| error.error_len());
    let text = written(vm, |vm, out| source.append_to(vm, out, start..stop))?;
    vm.new_tuple(&[text, Value::count(stop), Value::count(bad.map_or(source.len, |bad| stop + bad))])
}

pub fn decode_latin1(vm: &mut Vm, bytes: Value) -> Res<Value> {
    let (bytes, mut position) = (buffer(vm, bytes)?, 0);
    written(vm, |vm, out| {
        while let Some(&byte) = vm.as_bytes(bytes).and_then(|bytes| bytes.get(position)) {
            vm.charge(position & 1)?;
            out.push_char(vm, byte.into())?;
            position += 1;
        }
        Ok(())
    })
}

/// One byte for each character, or None if some character is beyond `highest`.
pub fn encode_narrow(vm: &mut Vm, subject: Value, highest: Value) -> Res<Value> {
    let text = vm.text(subject)?;
    let bytes = vm.new_bytes_with_room(Kind::Bytes, text.char_count())?;
    for (position, character) in text.chars().enumerate() {
        vm.charge(position & 1)?;
        if character as usize > as_position(highest) {
            return Ok(Value::NONE);
        }
        vm.bytes_mut(bytes, 1)?.push(character as u8);
    }
    Ok(bytes)
}
