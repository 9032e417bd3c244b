//! `%` and `str.format`, for plain values and templates with nothing unusual in them. The prelude does the rest,
//! and reports all mistakes in templates.

use super::spec::{MAX_COUNT, Spec, take, take_count};
use super::{Out, append, containers, float, format, position, written};
use crate::objects::int::short_decimal;
use crate::{Kind, Res, Stop, Value, Vm};

/// Copies the text up to the next of two marks, and takes and gives that mark. At the end, gives 0.
fn copy_literal(vm: &mut Vm, out: &mut Out, rest: &mut &str, marks: [u8; 2]) -> Res<u8> {
    let len = position(vm, rest.as_bytes(), |byte| marks.contains(&byte))?.unwrap_or(rest.len());
    let (literal, after) = rest.split_at_checked(len).unwrap_or_default();
    vm.charge(2)?;
    if len > 0 {
        append(vm, out, literal.as_bytes())?;
    }
    *rest = after;
    Ok(take(rest, &marks))
}

/// Takes the text up to the first of `ends`.
fn take_until<'a>(vm: &mut Vm, rest: &mut &'a str, ends: &[u8]) -> Res<&'a str> {
    let len = position(vm, rest.as_bytes(), |byte| ends.contains(&byte))?;
    let taken;
    (taken, *rest) = len.and_then(|len| rest.split_at_checked(len)).ok_or(Stop::Fallback)?;
    vm.charge_copies(taken.len()).map(|()| taken)
}

fn named(vm: &mut Vm, dict: Value, name: &str) -> Res<Value> {
    if !dict.is_handle_of(Kind::Dict) {
        return Err(Stop::Fallback);
    }
    vm.with_temporaries(|vm| vm.new_str(name).and_then(|name| vm.table_get(dict, name)))?.ok_or(Stop::Fallback)
}

/// Reads what stands between `%` and the end of a conversion.
fn percent_spec(vm: &mut Vm, rest: &mut &str) -> Res<Spec> {
    let (mut spec, len) = (Spec { align: b'>', ..Spec::default() }, rest.len());
    loop {
        vm.poll_at(len - rest.len())?;
        match take(rest, b"-+ #0") {
            0 => break,
            b'-' => spec.align = b'<',
            b'#' => spec.alternate = true,
            b'0' => spec.zero = true,
            sign => spec.sign = spec.sign.max(sign),
        }
    }
    let mut size = |rest: &mut &str| Ok(take_count(vm, rest)?.unwrap_or(0).min(MAX_COUNT as u64) as usize);
    spec.width = size(rest)?;
    spec.precision = (take(rest, b".") != 0).then(|| size(rest)).transpose()?;
    spec.code = take(rest, b"srdiuoxXeEfFgG").into();
    spec.zero &= spec.align == b'>' && !matches!(spec.code, 's' | 'r');
    if spec.zero {
        spec.align = b'=';
    }
    vm.charge_copies(len - rest.len()).map(|()| spec)
}

/// Writes an inline int or an exact str as it is, and says whether the value is one.
#[inline]
fn write_plainly(vm: &mut Vm, out: &mut Out, value: Value) -> Res<bool> {
    match value.as_small() {
        Some(int @ 0..1_000_000) if !cfg!(in_place) => Ok(vm.append_str(out, short_decimal(int as u32))?.is_some()),
        Some(int) => out.push_int(vm, int.into()).map(|()| true),
        None => match vm.as_text(value).map(|text| text.len()) {
            Some(len) => vm.charge_bytes(len).and_then(|()| Ok(vm.append_str(out, value)?.is_some())),
            None => Ok(false),
        },
    }
}

fn write_percent(vm: &mut Vm, out: &mut Out, spec: Spec, value: Value) -> Res<()> {
    let (is_int, start) = (vm.as_int(value).is_some() || value.is_big(), out.len());
    match spec.code {
        's' if value.kind() == Kind::Str => {
            format::write_str(vm, out, &Spec { sign: 0, alternate: false, ..spec }, value)
        }
        's' | 'r' if spec.precision.is_none() => {
            containers::write_repr(vm, out, value, 0)?;
            spec.pad(vm, out, start, start, b'>')
        }
        'd' | 'i' | 'u' | 'o' | 'x' | 'X' if is_int => format::write_int_unchecked(vm, out, &spec, value),
        'e'..='g' | 'E'..='G' if value.is_float() => float::write_float(vm, out, &spec, value),
        _ => Err(Stop::Fallback),
    }
}

/// `template % values`
pub fn percent(vm: &mut Vm, template: Value, values: Value) -> Res<Value> {
    let (text, is_tuple) = (vm.text(template)?, values.is_handle_of(Kind::Tuple));
    let (mut rest, mut used) = (&*text, 0);
    let count = if is_tuple { vm.item_count(values) } else { 1 };
    written(vm, |vm, out| {
        while copy_literal(vm, out, &mut rest, [b'%'; 2])? != 0 {
            if take(&mut rest, b"%") != 0 {
                out.push(vm, b'%')?;
                continue;
            }
            let value = if take(&mut rest, b"(") != 0 {
                let name = take_until(vm, &mut rest, b"()")?;
                used = count;
                if take(&mut rest, b")") != 0 { Some(named(vm, values, name)?) } else { None }
            } else {
                used += 1;
                if is_tuple { vm.item(values, used - 1) } else { (used == 1).then_some(values) }
            };
            let value = value.ok_or(Stop::Fallback)?;
            if (rest.starts_with('s') || rest.starts_with('d') && value.is_small()) && write_plainly(vm, out, value)? {
                rest = &rest[1..];
                continue;
            }
            let spec = percent_spec(vm, &mut rest)?;
            write_percent(vm, out, spec, value)?;
        }
        if used == count { Ok(()) } else { Err(Stop::Fallback) }
    })
}

/// One conversion, such as `-5d`, of an exact str, int or float that suits it.
pub fn percent_field(vm: &mut Vm, conversion: Value, value: Value) -> Res<Value> {
    let text = vm.text(conversion)?;
    let spec = percent_spec(vm, &mut &*text)?;
    written(vm, |vm, out| write_percent(vm, out, spec, value))
}

fn write_field(vm: &mut Vm, out: &mut Out, value: Value, as_repr: bool, spec: &str) -> Res<()> {
    if !as_repr && spec.is_empty() && write_plainly(vm, out, value)? {
        return Ok(());
    }
    let write = match value.kind() {
        Kind::Str if !as_repr => format::write_str,
        _ if spec.is_empty() => return containers::write_repr(vm, out, value, 0),
        Kind::Int | Kind::Wide | Kind::Big if !as_repr => format::write_int,
        Kind::Float if !as_repr => float::write_float,
        _ => return Err(Stop::Fallback),
    };
    let spec = if spec.is_empty() { Spec::default() } else { Spec::parse(vm, spec, value)? };
    write(vm, out, &spec, value)
}

/// `template.format(*args, **keywords)`
pub fn format(vm: &mut Vm, template: Value, args: Value, keywords: Value) -> Res<Value> {
    let text = vm.text(template)?;
    let (mut rest, mut next, mut is_numbered) = (&*text, 0, false);
    written(vm, |vm, out| {
        loop {
            match copy_literal(vm, out, &mut rest, *b"{}")? {
                0 => return Ok(()),
                brace if take(&mut rest, &[brace]) != 0 => {
                    out.push(vm, brace)?;
                    continue;
                }
                b'}' => return Err(Stop::Fallback),
                _ => {}
            }
            let name = take_until(vm, &mut rest, b"{}:!.[")?;
            let as_repr = rest.strip_prefix("!r").map(|after| rest = after).is_some();
            let spec = if take(&mut rest, b":") != 0 { take_until(vm, &mut rest, b"{}")? } else { "" };
            let value = match name.as_bytes() {
                _ if take(&mut rest, b"}") == 0 => None,
                [] if !is_numbered => {
                    next += 1;
                    vm.item(args, next - 1)
                }
                [digit @ b'0'..=b'9'] if next == 0 => {
                    is_numbered = true;
                    vm.item(args, (digit - b'0').into())
                }
                [b'A'..=0xFF, ..] => Some(named(vm, keywords, name)?),
                _ => None,
            };
            write_field(vm, out, value.ok_or(Stop::Fallback)?, as_repr, spec)?;
        }
    })
}
