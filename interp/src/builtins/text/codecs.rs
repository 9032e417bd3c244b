//! Between strs and bytes: UTF-8, and the encodings with one byte for each character.

use core::ops::Range;

use super::bytes::receiver;
use super::source::{Source, buffer};
use super::written;
use crate::memory::valid_prefix;
use crate::ops::iterate::as_position;
use crate::{Kind, Res, Scratch, Stop, Value, Vm};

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
    let source = Source::new(vm, bytes)?;
    let mut copy = Scratch::new(vm);
    source.append_to(vm, &mut copy, 0..source.len)?;
    let text = copy.as_str(vm)?.ok_or(Stop::Fallback)?;
    vm.new_str(text)
}

/// Decodes UTF-8 from `start` to the first error. Gives the text, and where the error starts and ends.
pub fn decode_utf8_run(vm: &mut Vm, bytes: Value, start: Value) -> Res<Value> {
    let source = Source::new(vm, bytes)?;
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
