//! The format mini-language: reading a specification, and padding and grouping by it.

use super::{Out, count_chars_in_pieces, insert};
use crate::error::Part;
use crate::{Res, Stop, Value, Vm};

/// Widths and precisions stop here, on every target. No str is longer.
pub const MAX_COUNT: usize = i32::MAX as usize;

/// `[[fill]align][sign][z][#][0][width][grouping][.precision][type]`. What is left out is 0.
#[derive(Clone, Copy, Default)]
pub struct Spec {
    pub fill: Option<char>,
    pub align: u8,
    pub sign: u8,
    pub no_negative_zero: bool,
    pub alternate: bool,
    pub zero: bool,
    pub width: usize,
    pub grouping: u8,
    pub precision: Option<usize>,
    pub code: char,
}

/// Takes the next byte if it is one of `choices`; else gives 0.
#[inline]
pub fn take(rest: &mut &str, choices: &[u8]) -> u8 {
    match rest.as_bytes().first() {
        Some(&byte) if choices.contains(&byte) => {
            *rest = rest.get(1..).unwrap_or_default();
            byte
        }
        _ => 0,
    }
}

/// Takes a run of digits, if there is one.
pub fn take_count(vm: &mut Vm, rest: &mut &str) -> Res<Option<u64>> {
    let (mut count, mut taken) = (0u64, 0);
    while let Some(digit @ b'0'..=b'9') = rest.as_bytes().get(taken) {
        vm.poll_at(taken)?;
        (count, taken) = (count.saturating_mul(10).saturating_add((digit - b'0').into()), taken + 1);
    }
    *rest = rest.get(taken..).unwrap_or_default();
    Ok((taken > 0).then_some(count))
}

fn take_size(vm: &mut Vm, rest: &mut &str) -> Res<Option<usize>> {
    match take_count(vm, rest)? {
        Some(count) if count > i64::MAX as u64 => {
            Err(fail!(vm, VALUE_ERROR, "Too many decimal digits in format string"))
        }
        count => Ok(count.map(|count| count.min(MAX_COUNT as u64) as usize)),
    }
}

impl Spec {
    /// `subject` is the value to be formatted.
    pub fn parse(vm: &mut Vm, text: &str, subject: Value) -> Res<Spec> {
        vm.charge_bytes(text.len())?;
        let (mut spec, mut chars) = (Spec::default(), text.chars());
        let (first, mut rest) = (chars.next(), chars.as_str());
        spec.align = take(&mut rest, b"<>^=");
        if spec.align != 0 {
            spec.fill = first;
        } else {
            rest = text;
            spec.align = take(&mut rest, b"<>^=");
        }
        spec.sign = take(&mut rest, b"+- ");
        spec.no_negative_zero = take(&mut rest, b"z") != 0;
        spec.alternate = take(&mut rest, b"#") != 0;
        spec.zero = spec.fill.is_none() && take(&mut rest, b"0") != 0;
        spec.width = take_size(vm, &mut rest)?.unwrap_or(0);
        spec.grouping = take(&mut rest, b",_");
        if spec.grouping != 0 && take(&mut rest, if spec.grouping == b',' { b"_" } else { b"," }) != 0 {
            return Err(fail!(vm, VALUE_ERROR, "Cannot specify both ',' and '_'."));
        }
        if take(&mut rest, b".") != 0 {
            spec.precision = take_size(vm, &mut rest)?;
            if spec.precision.is_none() {
                return Err(fail!(vm, VALUE_ERROR, "Format specifier missing precision"));
            }
        }
        let mut chars = rest.chars();
        spec.code = chars.next().unwrap_or('\0');
        if chars.next().is_some() {
            let message = "Invalid format specifier '{}' for object of type '{}'";
            return Err(fail!(vm, VALUE_ERROR, message, text, Part::TypeOf(subject)));
        }
        match (spec.grouping, spec.code) {
            (0, _) | (_, '\0' | 'd' | 'e'..='g' | 'E'..='G' | '%') | (b'_', 'b' | 'o' | 'x' | 'X') => Ok(spec),
            _ => Err(spec.cannot_group(vm)),
        }
    }

    #[cold]
    pub fn cannot_group(&self, vm: &mut Vm) -> Stop {
        let [grouping, code] = [self.grouping.into(), self.code].map(|letter| Part::Str(Value::char(letter)));
        fail!(vm, VALUE_ERROR, "Cannot specify '{}' with '{}'.", grouping, code)
    }

    #[cold]
    pub fn unknown_code(&self, vm: &mut Vm, subject: Value) -> Stop {
        let code = Part::Str(Value::char(self.code));
        fail!(vm, VALUE_ERROR, "Unknown format code '{}' for object of type '{}'", code, Part::TypeOf(subject))
    }

    pub fn write_sign(&self, vm: &mut Vm, out: &mut Out, negative: bool) -> Res<()> {
        match (negative, self.sign) {
            (true, _) => out.push(vm, b'-'),
            (false, b'+' | b' ') => out.push(vm, self.sign),
            _ => Ok(()),
        }
    }

    fn filler(&self) -> char {
        self.fill.unwrap_or(if self.zero { '0' } else { ' ' })
    }

    /// Pads what was written from `start` on. `=` pads at `inside`.
    pub fn pad(&self, vm: &mut Vm, out: &mut Out, start: usize, inside: usize, usual_align: u8) -> Res<()> {
        if self.width == 0 {
            return Ok(());
        }
        let missing = self.width.saturating_sub(count_chars_in_pieces(vm, out.get(start..).unwrap_or_default())?);
        let (position, before) = match if self.align == 0 { usual_align } else { self.align } {
            b'<' => (start, 0),
            b'^' => (start, missing / 2),
            b'=' => (inside, missing),
            _ => (start, missing),
        };
        let mut buffer = [0; 4];
        let fill = self.filler().encode_utf8(&mut buffer).as_bytes();
        insert(vm, out, position, fill, before)?;
        insert(vm, out, out.len(), fill, missing - before)
    }

    /// Groups and pads a number that was written from `start` on, with its whole part at `digits`.
    pub fn lay_out_number(&self, vm: &mut Vm, out: &mut Out, start: usize, digits: core::ops::Range<usize>) -> Res<()> {
        let align = if self.align == 0 && self.zero { b'=' } else { self.align };
        if self.grouping != 0 && !digits.is_empty() {
            let group = if matches!(self.code, 'b' | 'o' | 'x' | 'X') { 4 } else { 3 };
            let mut count = digits.len();
            if align == b'=' && self.filler() == '0' {
                // Padding zeros are grouped too.
                let room = self.width.saturating_sub(out.len() - start - count);
                count = count.max(room - room.saturating_sub(1) / (group + 1));
            }
            vm.charge_copies(count)?;
            let separators = (count - 1) / group;
            let added = count - digits.len() + separators;
            insert(vm, out, digits.start, b"0", added)?;
            let field = out.get_mut(digits.start..digits.end + added).unwrap_or_default();
            let mut to = 0;
            for left in (0..count).rev() {
                vm.poll_at(left)?;
                field[to] = field[field.len() - 1 - left];
                to += 1;
                if left > 0 && left % group == 0 {
                    field[to] = self.grouping;
                    to += 1;
                }
            }
        }
        self.pad(vm, out, start, digits.start, if align == 0 { b'>' } else { align })
    }
}
