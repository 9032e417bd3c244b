//! Making and changing bytes.

use super::source::{as_buffer, buffer};
use crate::ops::iterate::as_position;
use crate::{Kind, Res, Stop, Value, Vm};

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
pub(super) fn receiver(vm: &mut Vm, value: Value) -> Res<Value> {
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
