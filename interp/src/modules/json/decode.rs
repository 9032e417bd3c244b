//! Reading JSON.

use crate::builtins::text::{Out, count_chars_in_pieces};
use crate::ops::iterate::as_position;
use crate::{Kind, Res, Scratch, Stop, Value, Vm};

/// The most bytes that are scanned between two looks at the budget.
const CHUNK: usize = 1 << 14;
/// Any int with this many digits fits 64 bits, and with three fewer it is exact as a float.
const SHORT_DIGITS: usize = 18;
const WORDS: [(&str, Value); 6] = [
    ("true", Value::TRUE),
    ("false", Value::FALSE),
    ("null", Value::NONE),
    ("NaN", Value::float(f64::NAN)),
    ("Infinity", Value::float(f64::INFINITY)),
    ("-Infinity", Value::float(f64::NEG_INFINITY)),
];

struct Reader<'a> {
    text: &'a str,
    offset: usize,
    strict: bool,
    unescaped: Out,
    /// Set together with [`Stop::Fallback`]: what is wrong at `offset`.
    complaint: &'static str,
}

/// The value at a position, and the position after it. For bad JSON, the complaint and its position, inverted.
/// Falls back for an int of more than 128 bits.
pub fn scan(vm: &mut Vm, document: Value, start: Value, strict: Value) -> Res<Value> {
    let text = vm.text(document)?;
    let first = vm.byte_offset(document, &text, as_position(start))?;
    let (strict, unescaped) = (strict != Value::FALSE, Scratch::new(vm));
    let mut reader = Reader { text: &text, offset: first, strict, unescaped, complaint: "" };
    let outcome = reader.document(vm);
    let read = text.as_bytes().get(first..reader.offset).unwrap_or_default();
    let read = if text.is_plain_ascii() { read.len() } else { count_chars_in_pieces(vm, read)? };
    let end = as_position(start).saturating_add(read).min(text.char_count()) as i64;
    let result = match outcome {
        Err(Stop::Fallback) if !reader.complaint.is_empty() => [vm.new_str(reader.complaint)?, Value::small(!end)],
        outcome => [outcome?, Value::small(end)],
    };
    vm.new_tuple(&result)
}

impl<'a> Reader<'a> {
    fn refuse<T>(&mut self, complaint: &'static str, offset: usize) -> Res<T> {
        (self.complaint, self.offset) = (complaint, offset);
        Err(Stop::Fallback)
    }

    fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.offset..).unwrap_or_default()
    }

    #[inline]
    fn take(&mut self, byte: u8) -> bool {
        let found = self.rest().first() == Some(&byte);
        self.offset += usize::from(found);
        found
    }

    #[inline]
    fn take_while(&mut self, vm: &mut Vm, test: impl Fn(u8) -> bool) -> Res<&'a str> {
        let start = self.offset;
        loop {
            let count = self.rest().iter().take(CHUNK).take_while(|&&byte| test(byte)).count();
            self.offset += count;
            vm.charge_copies(count)?;
            if count < CHUNK {
                return Ok(self.text.get(start..self.offset).unwrap_or_default());
            }
        }
    }

    #[inline]
    fn skip_spaces(&mut self, vm: &mut Vm) -> Res<()> {
        self.offset += usize::from(self.rest().first() == Some(&b' '));
        if self.rest().first().is_some_and(|&byte| byte <= b' ') {
            self.take_while(vm, |byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'))?;
        }
        Ok(())
    }

    fn document(&mut self, vm: &mut Vm) -> Res<Value> {
        let root = self.value(vm)?;
        // Each container joins its parent when it opens, so all are reachable from the root.
        let (mut open, mut latest) = (Scratch::new(vm), root);
        loop {
            let is_new = latest.is_handle_of(Kind::List) || latest.is_handle_of(Kind::Dict);
            if is_new {
                if open.len() >= (vm.limits.depth as usize).wrapping_sub(1) {
                    return Err(fail!(vm, RECURSION_ERROR, "maximum recursion depth exceeded while decoding JSON"));
                }
                open.push(vm, latest)?;
            }
            let Some(&container) = open.last() else { return Ok(root) };
            vm.charge(3)?;
            self.skip_spaces(vm)?;
            if self.take(if container.is_handle_of(Kind::List) { b']' } else { b'}' }) {
                open.pop();
                latest = Value::NONE;
            } else if is_new || self.take(b',') {
                latest = vm.with_temporaries(|vm| self.member(vm, container))?;
            } else {
                return self.refuse("Expecting ',' delimiter", self.offset);
            }
        }
    }

    /// Adds the next item or pair to a container, and gives the value.
    fn member(&mut self, vm: &mut Vm, container: Value) -> Res<Value> {
        self.skip_spaces(vm)?;
        if container.is_handle_of(Kind::List) {
            let item = self.value(vm)?;
            return vm.list_push(container, item).map(|()| item);
        }
        if !self.take(b'"') {
            return self.refuse("Expecting property name enclosed in double quotes", self.offset);
        }
        let key = self.string(vm)?;
        self.skip_spaces(vm)?;
        if !self.take(b':') {
            return self.refuse("Expecting ':' delimiter", self.offset);
        }
        self.skip_spaces(vm)?;
        let value = self.value(vm)?;
        vm.table_set(container, key, value).map(|()| value)
    }

    /// A whole scalar, or a container that is still empty.
    fn value(&mut self, vm: &mut Vm) -> Res<Value> {
        match self.rest() {
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => self.number(vm),
            _ if self.take(b'"') => self.string(vm),
            _ if self.take(b'[') => vm.new_list(&[]),
            _ if self.take(b'{') => vm.new_dict(),
            rest => match WORDS.iter().find(|(word, _)| rest.starts_with(word.as_bytes())) {
                Some(&(word, value)) => {
                    self.offset += word.len();
                    Ok(value)
                }
                None => self.refuse("Expecting value", self.offset),
            },
        }
    }

    fn number(&mut self, vm: &mut Vm) -> Res<Value> {
        let (start, is_digit) = (self.offset, |byte: u8| byte.is_ascii_digit());
        let sign = if self.take(b'-') { -1 } else { 1 };
        let whole = if self.take(b'0') { "" } else { self.take_while(vm, is_digit)? };
        let has_fraction = matches!(self.rest(), [b'.', b'0'..=b'9', ..]) && self.take(b'.');
        let fraction = if has_fraction { self.take_while(vm, is_digit)? } else { "" };
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = self.rest() {
            self.offset += 2;
            self.take_while(vm, is_digit)?;
        } else if whole.len() + fraction.len() <= SHORT_DIGITS - if has_fraction { 3 } else { 0 } {
            let digits = whole.bytes().chain(fraction.bytes()).fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
            if !has_fraction {
                return vm.new_int(sign * digits);
            }
            return Ok(Value::float(digits as f64 / (sign * 10i64.pow(fraction.len() as u32)) as f64));
        } else if !has_fraction {
            let add = |sum: i128, digit: u8| sum.checked_mul(10)?.checked_add((sign * i64::from(digit - b'0')).into());
            return vm.new_wide(whole.bytes().try_fold(0, add).ok_or(Stop::Fallback)?);
        }
        let literal = self.text.get(start..self.offset).unwrap_or_default();
        vm.charge(literal.len())?;
        Ok(Value::float(literal.parse().unwrap_or_default()))
    }

    /// The opening quote has been taken.
    fn string(&mut self, vm: &mut Vm) -> Res<Value> {
        let (quote, lowest) = (self.offset - 1, if self.strict { b' ' } else { 0 });
        self.unescaped.truncate(0);
        loop {
            let run = self.take_while(vm, |byte| byte != b'"' && byte != b'\\' && byte >= lowest)?;
            if self.unescaped.is_empty() && self.take(b'"') {
                return vm.new_str(run);
            }
            self.unescaped.push_str(vm, run)?;
            let character = match *self.rest() {
                _ if self.take(b'"') => return self.unescaped.to_str(vm),
                [] | [b'\\'] => return self.refuse("Unterminated string starting at", quote),
                [b'\\', b'u', ..] => self.unicode_escape()?,
                [b'\\', letter, ..] => match b"\"\\/bfnrt".iter().position(|&known| known == letter) {
                    Some(index) => {
                        self.offset += 2;
                        b"\"\\/\x08\x0C\n\r\t"[index].into()
                    }
                    None => return self.refuse("Invalid \\escape", self.offset),
                },
                _ => return self.refuse("Invalid control character at", self.offset),
            };
            vm.charge(1)?;
            self.unescaped.push_char(vm, character)?;
        }
    }

    fn unicode_escape(&mut self) -> Res<char> {
        let start = self.offset;
        let mut code = self.code_unit()?;
        if (0xD800..0xDC00).contains(&code)
            && self.rest().starts_with(b"\\u")
            && let low @ 0xDC00..0xE000 = self.code_unit()?
        {
            code = ((code - 0xD7C0) << 10) + low - 0xDC00;
        }
        char::from_u32(code).map_or_else(|| self.refuse("Unpaired surrogate, which a str can't hold", start), Ok)
    }

    fn code_unit(&mut self) -> Res<u32> {
        let add = |code: u32, &digit: &u8| Some(code * 16 + char::from(digit).to_digit(16)?);
        let Some(code) = self.rest().get(2..7).and_then(|digits| digits[..4].iter().try_fold(0, add)) else {
            return self.refuse("Invalid \\uXXXX escape", self.offset + 1);
        };
        self.offset += 6;
        Ok(code)
    }
}
