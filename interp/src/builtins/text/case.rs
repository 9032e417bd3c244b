//! Changing characters one by one, and testing the classes of characters.

use super::source::Source;
use super::{CHUNK, Out, quote, unicode};
use crate::objects::packed_text::Packed;
use crate::{Kind, Res, Scratch, Stop, Value, Vm};

#[derive(Clone, Copy, PartialEq)]
enum Case {
    Lower,
    Upper,
    Title,
    Folded,
}

fn write_in_case(vm: &mut Vm, out: &mut Out, source: &Source, character: char, case: Case) -> Res<()> {
    let mut write = |character| source.write_char(vm, out, character);
    match (case, character) {
        (Case::Lower, _) => character.to_lowercase().try_for_each(write),
        (Case::Upper, _) | (Case::Folded, 'Ꭰ'..='ᏽ' | 'ꭰ'..='ꮿ') => {
            character.to_uppercase().try_for_each(write)
        }
        (Case::Folded, 'ı') => write(character),
        (Case::Folded, _) => {
            character.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase).try_for_each(write)
        }
        (Case::Title, _) if let Some(title) = unicode::special_titlecase(character) => write(title),
        (Case::Title, _) => {
            let mut started = false;
            character.to_uppercase().try_for_each(|upper| match core::mem::replace(&mut started, upper != 'ʼ') {
                true if upper == 'Ι' => write('\u{345}'),
                true => upper.to_lowercase().try_for_each(&mut write),
                false => write(upper),
            })
        }
    }
}

/// Whether the nearest character that counts, at one end of `range`, has case.
fn meets_cased(vm: &mut Vm, source: &Source, range: core::ops::Range<usize>, at_end: bool) -> Res<bool> {
    let rest = source.trim(vm, range, at_end, unicode::is_case_ignorable)?;
    Ok(source.char_at_end(vm, rest, at_end).is_some_and(|(character, _)| unicode::is_cased(character)))
}

/// `choose` gets each character and the one before it.
#[cfg_attr(not(in_place), inline(always))]
fn convert(vm: &mut Vm, subject: Value, choose: fn(char, Option<char>) -> Option<Case>) -> Res<Value> {
    let (source, mut out) = (Source::new(vm, subject)?, Scratch::new(vm));
    let (mut offset, mut previous) = (0, None);
    if source.is_str() && source.is_flat() && source.len <= CHUNK {
        vm.charge(source.len)?;
        out.reserve(vm, source.len)?;
        out.extend_reserved(source.bytes(vm));
        for byte in out.iter_mut() {
            match choose(char::from(*byte), previous.replace(char::from(*byte))) {
                Some(Case::Lower | Case::Folded) => byte.make_ascii_lowercase(),
                Some(Case::Upper | Case::Title) => byte.make_ascii_uppercase(),
                None => {}
            }
        }
        return source.finish(vm, &out);
    }
    while let Some((character, size)) = source.char_at_end(vm, offset..source.len, false) {
        vm.charge(size)?;
        match choose(character, previous) {
            Some(Case::Lower | Case::Folded) if !cfg!(in_place) && character.is_ascii() => {
                out.push(vm, character.to_ascii_lowercase() as u8)?
            }
            Some(Case::Upper | Case::Title) if !cfg!(in_place) && character.is_ascii() => {
                out.push(vm, character.to_ascii_uppercase() as u8)?
            }
            Some(Case::Lower)
                if character == 'Σ'
                    && meets_cased(vm, &source, 0..offset, true)?
                    && !meets_cased(vm, &source, offset + size..source.len, false)? =>
            {
                out.push_char(vm, 'ς')?;
            }
            Some(case) => write_in_case(vm, &mut out, &source, character, case)?,
            None => source.write_char(vm, &mut out, character)?,
        }
        (offset, previous) = (offset + size, Some(character));
    }
    source.finish(vm, &out)
}

#[cfg_attr(not(in_place), inline(always))]
fn convert_all(
    vm: &mut Vm,
    subject: Value,
    for_ascii: fn(&mut [u8]),
    choose: fn(char, Option<char>) -> Option<Case>,
) -> Res<Value> {
    if let Some(packed) = vm.packed_text(subject) {
        let mut bytes = packed.bytes.to_le_bytes();
        for_ascii(&mut bytes);
        return vm.new_packed_str(Packed { bytes: u128::from_le_bytes(bytes), ..packed });
    }
    let source = Source::new(vm, subject)?;
    if !source.is_flat() {
        return convert(vm, subject, choose);
    }
    let mut out = Scratch::new(vm);
    source.append_to(vm, &mut out, 0..source.len)?;
    vm.in_pieces::<u8>(out.len(), |_, piece| for_ascii(&mut out[piece]))?;
    source.finish(vm, &out)
}

pub fn lower(vm: &mut Vm, subject: Value) -> Res<Value> {
    convert_all(vm, subject, <[u8]>::make_ascii_lowercase, |_, _| Some(Case::Lower))
}

pub fn upper(vm: &mut Vm, subject: Value) -> Res<Value> {
    convert_all(vm, subject, <[u8]>::make_ascii_uppercase, |_, _| Some(Case::Upper))
}

pub fn casefold(vm: &mut Vm, subject: Value) -> Res<Value> {
    convert_all(vm, subject, <[u8]>::make_ascii_lowercase, |_, _| Some(Case::Folded))
}

pub fn swapcase(vm: &mut Vm, subject: Value) -> Res<Value> {
    convert(vm, subject, |character, _| match character.is_uppercase() {
        true => Some(Case::Lower),
        false => character.is_lowercase().then_some(Case::Upper),
    })
}

pub fn capitalize(vm: &mut Vm, subject: Value) -> Res<Value> {
    convert(vm, subject, |_, previous| Some(if previous.is_some() { Case::Lower } else { Case::Title }))
}

pub fn title(vm: &mut Vm, subject: Value) -> Res<Value> {
    convert(vm, subject, |_, previous| {
        Some(if previous.is_some_and(unicode::is_cased) { Case::Lower } else { Case::Title })
    })
}

/// Takes an exact dict whose values are strs, None, and the numbers of characters.
pub fn translate(vm: &mut Vm, subject: Value, table: Value) -> Res<Value> {
    let (text, mut out) =
        (vm.as_text(subject).filter(|_| table.is_handle_of(Kind::Dict)).ok_or(Stop::Fallback)?, Scratch::new(vm));
    for character in text.chars() {
        vm.charge(2)?;
        match vm.table_get(table, Value::small(u32::from(character).into()))? {
            None if character.is_ascii() => out.push(vm, character as u8)?,
            None => out.push_char(vm, character)?,
            Some(Value::NONE) => {}
            Some(new) if let Some(len) = vm.append_str(&mut out, new)? => vm.charge_bytes(len)?,
            Some(new) => {
                let new = new.as_small().and_then(|code| char::from_u32(code.try_into().ok()?));
                out.push_char(vm, new.ok_or(Stop::Fallback)?)?;
            }
        }
    }
    out.to_str(vm)
}

/// Whether there are characters, and all pass.
fn all(vm: &mut Vm, subject: Value, test: &mut dyn FnMut(&Source, char) -> bool) -> Res<bool> {
    let source = Source::new(vm, subject)?;
    Ok(source.len > 0 && source.trim(vm, 0..source.len, false, |character| test(&source, character))?.is_empty())
}

macro_rules! class_tests {
    ($($name:ident $test:path;)*) => {$(
        pub fn $name(vm: &mut Vm, subject: Value) -> Res<Value> {
            all(vm, subject, &mut |_, character| $test(character)).map(Value::bool)
        }
    )*};
}

class_tests! {
    isalpha unicode::is_letter;
    isalnum unicode::is_alphanumeric;
    isdecimal unicode::is_decimal;
    isdigit unicode::is_digit;
    isnumeric unicode::is_numeric;
}

pub fn isspace(vm: &mut Vm, subject: Value) -> Res<Value> {
    all(vm, subject, &mut Source::is_space).map(Value::bool)
}

pub fn isprintable(vm: &mut Vm, subject: Value) -> Res<Value> {
    let printable = all(vm, subject, &mut |_, character| quote::is_printable(character))?;
    Ok(Value::bool(printable || vm.plain(subject) == Value::EMPTY_STR))
}

pub fn isascii(vm: &mut Vm, subject: Value) -> Res<Value> {
    let source = Source::new(vm, subject)?;
    vm.charge_bytes(if source.is_str() { 0 } else { source.len })?;
    Ok(Value::bool(if source.is_str() { source.is_flat() } else { source.bytes(vm).is_ascii() }))
}

pub fn isidentifier(vm: &mut Vm, subject: Value) -> Res<Value> {
    let mut started = false;
    let test = &mut |_: &Source, character| match core::mem::replace(&mut started, true) {
        true => unicode_ident::is_xid_continue(character),
        false => character == '_' || unicode_ident::is_xid_start(character),
    };
    all(vm, subject, test).map(Value::bool)
}

/// Whether some characters have case, and all those pass. `test` also learns whether the one before had case.
fn all_cased(vm: &mut Vm, subject: Value, test: fn(char, bool) -> bool) -> Res<Value> {
    let (mut any, mut is_cased) = (false, false);
    let passed = all(vm, subject, &mut |_, character| {
        let follows_cased = core::mem::replace(&mut is_cased, unicode::is_cased(character));
        any |= is_cased;
        !is_cased || test(character, follows_cased)
    })?;
    Ok(Value::bool(passed && any))
}

pub fn islower(vm: &mut Vm, subject: Value) -> Res<Value> {
    all_cased(vm, subject, |character, _| character.is_lowercase())
}

pub fn isupper(vm: &mut Vm, subject: Value) -> Res<Value> {
    all_cased(vm, subject, |character, _| character.is_uppercase())
}

pub fn istitle(vm: &mut Vm, subject: Value) -> Res<Value> {
    all_cased(vm, subject, |character, follows_cased| character.is_lowercase() == follows_cased)
}
