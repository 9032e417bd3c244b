//! Finds where number and string literals end.

use super::{Lexer, Tok};
use crate::diagnostic::{Diagnostic, Result, Span, error, line_at};

pub(super) fn is_string_prefix(word: &str) -> bool {
    ["r", "b", "f", "u", "rb", "br", "rf", "fr"].iter().any(|prefix| prefix.eq_ignore_ascii_case(word))
}

impl Lexer<'_> {
    /// Reads a string whose prefix, if any, begins at `start`. The opening quote is next.
    pub(super) fn string(&mut self, start: usize) -> Result<()> {
        let (quote, quote_at) = (self.peek(0), self.at);
        let triple = self.peek(1) == quote && self.peek(2) == quote;
        let quotes = if triple { 3 } else { 1 };
        self.at += quotes;
        loop {
            match self.peek(0) {
                0 => break,
                b'\n' | b'\r' if !triple => break,
                b'\\' if self.peek(1) != 0 => {
                    self.at += 1;
                    self.skip_line_end();
                }
                _ if (0..quotes).all(|ahead| self.peek(ahead) == quote) => {
                    self.at += quotes;
                    self.push(Tok::String, start);
                    return Ok(());
                }
                _ => self.at += 1,
            }
        }
        let form = if triple { "triple-quoted " } else { "" };
        let line = line_at(self.source, self.at - 1);
        let message = format!("unterminated {form}string literal (detected at line {line})");
        Err(error(message, Span::new(start, quote_at + quotes)))
    }

    pub(super) fn number(&mut self) -> Result<()> {
        let start = self.at;
        let form = match (self.peek(0), self.peek(1).to_ascii_lowercase()) {
            (b'0', b'x') => self.prefixed_integer(start, 16, "hexadecimal")?,
            (b'0', b'o') => self.prefixed_integer(start, 8, "octal")?,
            (b'0', b'b') => self.prefixed_integer(start, 2, "binary")?,
            _ => self.decimal_number(start)?,
        };
        // Old code writes `1if x else 2`, which CPython still takes.
        let rest = &self.source[self.at..];
        let before_keyword =
            || ["and", "else", "for", "if", "in", "is", "not", "or"].iter().any(|k| rest.starts_with(k));
        if (self.peek(0).is_ascii_alphanumeric() || self.peek(0) == b'_') && !before_keyword() {
            return Err(self.invalid_number(start, form));
        }
        self.push(Tok::Number, start);
        Ok(())
    }

    fn invalid_number(&self, start: usize, form: &str) -> Box<Diagnostic> {
        error(format!("invalid {form} literal"), Span::new(start, self.at))
    }

    /// Skips digits, each of which may follow one underscore.
    fn digits(&mut self, radix: u32) {
        loop {
            let underscore = usize::from(self.peek(0) == b'_');
            if !char::from(self.peek(underscore)).is_digit(radix) {
                return;
            }
            self.at += underscore + 1;
        }
    }

    fn prefixed_integer(&mut self, start: usize, radix: u32, form: &'static str) -> Result<&'static str> {
        self.at += 2;
        self.digits(radix);
        if self.peek(0).is_ascii_digit() {
            let message = format!("invalid digit '{}' in {form} literal", char::from(self.peek(0)));
            return Err(error(message, Span::new(self.at, self.at + 1)));
        }
        if self.at == start + 2 { Err(self.invalid_number(start, form)) } else { Ok(form) }
    }

    fn decimal_number(&mut self, start: usize) -> Result<&'static str> {
        self.digits(10);
        let whole_part = &self.source[start..self.at];
        if self.peek(0) == b'.' {
            self.at += 1;
            if self.peek(0).is_ascii_digit() {
                self.digits(10);
            }
        }
        let sign = usize::from(matches!(self.peek(1), b'+' | b'-'));
        if matches!(self.peek(0), b'e' | b'E') && self.peek(1 + sign).is_ascii_digit() {
            self.at += 1 + sign;
            self.digits(10);
        }
        if matches!(self.peek(0), b'j' | b'J') {
            self.at += 1;
            return Ok("imaginary");
        }
        let is_integer = self.at == start + whole_part.len();
        if is_integer && whole_part.starts_with('0') && whole_part.contains(|c| c != '0' && c != '_') {
            let message =
                "leading zeros in decimal integer literals are not permitted; use an 0o prefix for octal integers";
            return Err(error(message, Span::new(start, self.at)));
        }
        Ok("decimal")
    }
}
