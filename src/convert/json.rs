//! JSON text, to and from a script's values.

use std::fmt::Write;

use keelback_interp::modules::json::decode::scan;
use keelback_interp::{Res, Stop, Value as Raw, fail};

use super::{Context, Make, Read};
use crate::Value;

/// JSON text that crosses as the data that it stands for. Ints stay exact, up to 128 bits.
///
/// Bad JSON is a ValueError that gives its line and column. NaN and the infinities are not JSON. The other way, a
/// tuple or set is written as an array, and a key that is a number, a bool or None as a string.
///
/// ```
/// use keelback::{Json, Program, Vm};
///
/// let mut vm = Vm::builder(&Program::compile("def total(order): return {'total': sum(order)}", "till.py")?).build()?;
/// vm.run()?;
/// let Json(reply): Json<String> = vm.call("total", (Json("[1, 2.5]"),))?;
/// assert_eq!(reply, r#"{"total": 3.5}"#);
/// # Ok::<(), keelback::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Json<T = String>(pub T);

/// The offset of the first byte that is neither in a string nor accepted by `is_fine`, given the text from there on.
fn find_outside_strings(text: &str, mut is_fine: impl FnMut(&[u8]) -> bool) -> Option<usize> {
    let (mut in_string, mut escaped) = (false, false);
    text.bytes().enumerate().position(|(offset, byte)| {
        in_string ^= byte == b'"' && !escaped;
        escaped = in_string && byte == b'\\' && !escaped;
        !in_string && !is_fine(&text.as_bytes()[offset..])
    })
}

/// Where the first int that needs more than 128 bits starts.
fn find_huge_int(text: &str) -> Option<usize> {
    let mut skipped = 0;
    find_outside_strings(text, |rest| {
        if skipped > 1 {
            skipped -= 1;
            return true;
        }
        skipped = rest.iter().take_while(|byte| b"+-.0123456789eE".contains(byte)).count();
        let number = str::from_utf8(&rest[..skipped]).unwrap_or_default();
        skipped < 39 || number.contains(['.', 'e', 'E']) || number.parse::<i128>().is_ok()
    })
}

fn complain(context: &mut Context<'_>, complaint: &str, text: &str, offset: usize) -> Stop {
    let before = text.get(..offset).unwrap_or(text);
    let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
    let line = before.matches('\n').count() + 1;
    fail!(context.runtime, VALUE_ERROR, "{}: line {} column {}", complaint, line, column)
}

impl<T: AsRef<str>> Make for Json<T> {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        const SPACES: [char; 4] = [' ', '\t', '\n', '\r'];
        let text = self.0.as_ref();
        let (document, start) = (context.runtime.new_str(text)?, text.len() - text.trim_start_matches(SPACES).len());
        let scanned = scan(context.runtime, document, Raw::count(start), Raw::TRUE).map_err(|stop| match stop {
            Stop::Fallback => complain(context, "Integer too large", text, find_huge_int(text).unwrap_or(0)),
            stop => stop,
        })?;
        let Some(&[value, end]) = context.runtime.items(scanned) else { return Err(context.runtime.misuse()) };
        let end = end.as_small().unwrap_or(0);
        let characters = end.max(!end) as usize;
        let is_ascii = text.is_ascii();
        let offset = if is_ascii { characters } else { text.chars().take(characters).map(char::len_utf8).sum() };
        if end < 0 {
            let complaint = context.runtime.text(value)?;
            return Err(complain(context, &complaint, text, offset));
        }
        let extra = text.get(offset..).unwrap_or_default().trim_start_matches(SPACES);
        if !extra.is_empty() {
            return Err(complain(context, "Extra data", text, text.len() - extra.len()));
        }
        // The scanner is Python's, which takes these.
        let is_suspect = text.contains("NaN") || text.contains("Infinity");
        match is_suspect.then(|| find_outside_strings(text, |rest| !matches!(rest, [b'N' | b'I', ..]))).flatten() {
            Some(offset) => Err(complain(context, "NaN and Infinity are not JSON", text, offset)),
            None => Ok(value),
        }
    }
}

fn write_string(out: &mut String, text: &str) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => out.extend(character.escape_default()),
            ..' ' => _ = write!(out, "\\u{:04x}", character as u32),
            _ => out.push(character),
        }
    }
    out.push('"');
}

/// Gives the part that JSON can't hold, if there is one. Reading the value has bounded its depth.
fn write_value<'a>(out: &mut String, value: &'a Value) -> Result<(), &'a Value> {
    let separator = |position| if position == 0 { "" } else { ", " };
    match value {
        Value::None => out.push_str("null"),
        Value::Bool(truth) => _ = write!(out, "{truth}"),
        Value::Int(int) => _ = write!(out, "{int}"),
        Value::Float(float) if float.is_finite() => _ = write!(out, "{float:?}"),
        Value::Str(text) => write_string(out, text),
        Value::List(items) | Value::Tuple(items) => {
            out.push('[');
            for (position, item) in items.iter().enumerate() {
                out.push_str(separator(position));
                write_value(out, item)?;
            }
            out.push(']');
        }
        Value::Dict(pairs) => {
            out.push('{');
            for (position, (key, value)) in pairs.iter().enumerate() {
                let quote = match key {
                    Value::Str(_) => "",
                    Value::List(_) | Value::Tuple(_) => return Err(key),
                    _ => "\"",
                };
                out.extend([separator(position), quote]);
                write_value(out, key)?;
                out.extend([quote, ": "]);
                write_value(out, value)?;
            }
            out.push('}');
        }
        _ => return Err(value),
    }
    Ok(())
}

impl Read for Json {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<Json> {
        context.walk(value, to_json)
    }
}

fn to_json(context: &mut Context<'_>, value: &Value) -> Res<Json> {
    let mut text = String::new();
    match write_value(&mut text, value) {
        Ok(()) => Ok(Json(text)),
        Err(Value::Float(_)) => Err(fail!(context.runtime, VALUE_ERROR, "NaN and Infinity are not JSON")),
        Err(Value::List(_) | Value::Tuple(_)) => {
            Err(fail!(context.runtime, TYPE_ERROR, "a key must be a str, a number, a bool or None"))
        }
        Err(part) => {
            let part = part.make(context)?;
            Err(context.expected("JSON-shaped data", part))
        }
    }
}
