//! Writing JSON.

use crate::builtins::text::{Out, append, float, insert, quote, written};
use crate::objects::string::Text;
use crate::{Kind, Res, Scratch, Stop, Value, Vm};

/// Deeper data may contain itself, which the prelude finds out.
const MAX_DEPTH: usize = 32;
/// The most bytes that are scanned between two looks at the budget.
const CHUNK: usize = 1 << 14;

struct Style {
    item_separator: Text,
    key_separator: Text,
    indent: Option<Text>,
    ascii_only: bool,
    allow_nan: bool,
}

fn write_string(vm: &mut Vm, out: &mut Out, text: &str, ascii_only: bool) -> Res<()> {
    let (mut rest, highest) = (text.as_bytes(), if ascii_only { b'~' } else { u8::MAX });
    out.push(vm, b'"')?;
    loop {
        let is_plain = |&&byte: &&u8| (b' '..=highest).contains(&byte) && byte != b'"' && byte != b'\\';
        let run;
        (run, rest) = rest.split_at(rest.iter().take(CHUNK).take_while(is_plain).count());
        vm.charge_copies(run.len())?;
        out.extend(vm, run)?;
        if run.len() == CHUNK {
            continue;
        }
        let Some(character) = text.get(text.len() - rest.len()..).and_then(|rest| rest.chars().next()) else {
            return out.push(vm, b'"');
        };
        vm.charge(2)?;
        rest = rest.get(character.len_utf8()..).unwrap_or_default();
        match b"\"\\\x08\x0C\n\r\t".iter().position(|&known| char::from(known) == character) {
            Some(index) => out.extend(vm, &[b'\\', b"\"\\bfnrt"[index]])?,
            None => {
                for &mut unit in character.encode_utf16(&mut [0; 2]) {
                    quote::write_hex_escape(vm, out, b'u', 4, unit.into())?;
                }
            }
        }
    }
}

impl Style {
    fn write_scalar(&self, vm: &mut Vm, out: &mut Out, value: Value) -> Res<()> {
        if let Some(text) = vm.as_text(value) {
            return write_string(vm, out, &text, self.ascii_only);
        }
        let word = match (value, value.as_float()) {
            (Value::NONE, _) => "null",
            (Value::TRUE, _) => "true",
            (Value::FALSE, _) => "false",
            (_, None) => return out.push_int(vm, vm.as_int(value).ok_or(Stop::Fallback)?),
            (_, Some(number)) if number.is_finite() => return float::write_repr(vm, out, number),
            _ if !self.allow_nan => {
                return Err(fail!(vm, VALUE_ERROR, "Out of range float values are not JSON compliant"));
            }
            (_, Some(f64::INFINITY)) => "Infinity",
            (_, Some(f64::NEG_INFINITY)) => "-Infinity",
            _ => "NaN",
        };
        out.push_str(vm, word)
    }

    #[inline]
    fn break_line(&self, vm: &mut Vm, out: &mut Out, depth: usize) -> Res<()> {
        let Some(indent) = &self.indent else { return Ok(()) };
        out.push(vm, b'\n')?;
        insert(vm, out, out.len(), indent.as_bytes(), depth)
    }

    fn write_key(&self, vm: &mut Vm, out: &mut Out, key: Value) -> Res<()> {
        let quote = if key.kind() == Kind::Str { "" } else { "\"" };
        out.push_str(vm, quote)?;
        self.write_scalar(vm, out, key)?;
        out.push_str(vm, quote)?;
        append(vm, out, self.key_separator.as_bytes())
    }

    fn write(&self, vm: &mut Vm, out: &mut Out, root: Value) -> Res<()> {
        // Each open container, with the place of its next member.
        let (mut open, mut pending) = (Scratch::<(Value, usize)>::new(vm), Some(root));
        loop {
            vm.charge(2)?;
            match pending.take() {
                Some(value) if matches!(value.kind(), Kind::List | Kind::Tuple | Kind::Dict) => {
                    if open.len() == MAX_DEPTH {
                        return Err(Stop::Fallback);
                    }
                    out.push(vm, if value.kind() == Kind::Dict { b'{' } else { b'[' })?;
                    open.push(vm, (value, 0))?;
                }
                Some(value) => self.write_scalar(vm, out, value)?,
                None => {}
            }
            let Some((container, next)) = open.pop() else { return Ok(()) };
            let is_dict = container.is_handle_of(Kind::Dict);
            let member = match is_dict {
                true => vm.table_entry_from(container, next)?,
                false => vm.item(container, next).map(|item| (next, item, item)),
            };
            let Some((place, key, value)) = member else {
                if next > 0 {
                    self.break_line(vm, out, open.len())?;
                }
                out.push(vm, if is_dict { b'}' } else { b']' })?;
                continue;
            };
            open.push(vm, (container, place + 1))?;
            if next > 0 {
                append(vm, out, self.item_separator.as_bytes())?;
            }
            self.break_line(vm, out, open.len())?;
            if is_dict {
                self.write_key(vm, out, key)?;
            }
            pending = Some(value);
        }
    }
}

/// Takes exact lists, tuples, dicts and scalars. `indent` is a str or None.
pub fn encode(
    vm: &mut Vm,
    root: Value,
    item_separator: Value,
    key_separator: Value,
    indent: Value,
    ascii_only: Value,
    allow_nan: Value,
) -> Res<Value> {
    let style = Style {
        item_separator: vm.text(item_separator)?,
        key_separator: vm.text(key_separator)?,
        indent: if indent.is_none() { None } else { Some(vm.text(indent)?) },
        ascii_only: ascii_only == Value::TRUE,
        allow_nan: allow_nan == Value::TRUE,
    };
    written(vm, |vm, out| style.write(vm, out, root))
}
