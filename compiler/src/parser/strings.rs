//! The values of string and bytes literals: prefixes, escapes and implicit joining.

use super::Parser;
use crate::ast::{Expr, ExprId, Literal};
use crate::diagnostic::{Result, Span, error};
use crate::lexer::Tok;

/// The unread part of a literal's text, between its quotes.
pub(super) struct Body<'s> {
    /// The source up to the closing quote.
    pub source: &'s str,
    pub at: usize,
    pub is_raw: bool,
    is_bytes: bool,
    is_formatted: bool,
}

/// The literal so far: finished parts of an f-string, then plain text. In bytes, each character stands for a byte.
#[derive(Default)]
pub(super) struct Pieces {
    pub parts: Vec<ExprId>,
    pub text: String,
}

impl<'s> Body<'s> {
    fn new(source: &'s str, token: Span) -> Self {
        let text = &source[token.range()];
        let (prefix, quoted) = text.split_at(text.find(['"', '\'']).unwrap_or(0));
        let quotes = if quoted.starts_with("\"\"\"") || quoted.starts_with("'''") { 3 } else { 1 };
        Body {
            source: &source[..token.end as usize - quotes],
            at: token.start as usize + prefix.len() + quotes,
            is_raw: prefix.contains(['r', 'R']),
            is_bytes: prefix.contains(['b', 'B']),
            is_formatted: prefix.contains(['f', 'F']),
        }
    }

    pub fn rest(&self) -> &'s str {
        &self.source[self.at..]
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    /// The next character, or the closing quote.
    pub fn span(&self) -> Span {
        Span::new(self.at, self.at + self.rest().chars().next().map_or(1, char::len_utf8))
    }

    fn eat_line_end(&mut self) -> bool {
        self.eat("\r\n") || self.eat("\r") || self.eat("\n")
    }

    /// Takes up to `most` digits, and returns their value and number.
    fn digits(&mut self, radix: u32, most: usize) -> (u32, usize) {
        let digits = self.rest().chars().take(most).map_while(|digit| digit.to_digit(radix));
        let (value, count) = digits.fold((0, 0), |(value, count), digit| (value * radix + digit, count + 1));
        self.at += count;
        (value, count)
    }
}

impl Parser<'_> {
    pub(super) fn strings(&mut self) -> Result<ExprId> {
        let start = self.span();
        let is_bytes = Body::new(self.source, start).is_bytes;
        let (mut pieces, mut is_formatted) = (Pieces::default(), false);
        while self.peek() == Tok::String {
            let mut body = Body::new(self.source, self.span());
            if body.is_bytes != is_bytes {
                return self.fail("cannot mix bytes and nonbytes literals");
            }
            if is_bytes && !body.rest().is_ascii() {
                return self.fail("bytes can only contain ASCII literal characters");
            }
            if body.is_formatted {
                is_formatted = true;
                self.fstring(&mut body, &mut pieces, 0)?;
            } else {
                self.literal_text(&mut body, &mut pieces.text)?;
            }
            self.advance();
        }
        let kind = match (is_formatted, is_bytes) {
            (true, _) => self.joined(pieces, start),
            (_, true) => Expr::Literal(Literal::Bytes(pieces.text.chars().map(|byte| byte as u8).collect())),
            _ => Expr::Literal(Literal::Str(pieces.text.into())),
        };
        Ok(self.add(kind, start))
    }

    /// Reads text up to the end of the literal or, in an f-string, up to a brace.
    pub(super) fn literal_text(&mut self, body: &mut Body, text: &mut String) -> Result<()> {
        loop {
            let rest = body.rest();
            let is_special = |byte| match byte {
                b'\r' => true,
                b'\\' => !body.is_raw,
                b'{' | b'}' => body.is_formatted,
                _ => false,
            };
            let plain = rest.bytes().position(is_special).unwrap_or(rest.len());
            text.push_str(&rest[..plain]);
            body.at += plain;
            if body.eat_line_end() {
                text.push('\n');
            } else if body.eat("\\") {
                text.extend(self.escape(body)?);
            } else {
                return Ok(());
            }
        }
    }

    /// Reads what follows a backslash. An unknown escape keeps its backslash.
    fn escape(&mut self, body: &mut Body) -> Result<Option<char>> {
        let start = body.at - 1;
        if body.eat_line_end() {
            return Ok(None);
        }
        if let (value, 1..) = body.digits(8, 3) {
            return Ok(char::from_u32(value));
        }
        let letter = body.rest().bytes().next().unwrap_or(0);
        body.at += 1;
        let decoded = match letter {
            b'\\' | b'\'' | b'"' => Ok(char::from(letter)),
            b'a' => Ok('\x07'),
            b'b' => Ok('\x08'),
            b'f' => Ok('\x0C'),
            b'n' => Ok('\n'),
            b'r' => Ok('\r'),
            b't' => Ok('\t'),
            b'v' => Ok('\x0B'),
            b'x' if body.is_bytes => hex_escape(body, 2, "invalid \\x escape"),
            b'x' => hex_escape(body, 2, "truncated \\xXX escape"),
            b'u' if !body.is_bytes => hex_escape(body, 4, "truncated \\uXXXX escape"),
            b'U' if !body.is_bytes => hex_escape(body, 8, "truncated \\UXXXXXXXX escape"),
            b'N' if !body.is_bytes => self.named_escape(body),
            _ => {
                body.at -= 1;
                Ok('\\')
            }
        };
        let class = if body.is_bytes { "value" } else { "unicode" };
        decoded.map(Some).map_err(|problem| error(format!("({class} error) {problem}"), Span::new(start, body.at)))
    }

    fn named_escape(&mut self, body: &mut Body) -> std::result::Result<char, &'static str> {
        let braced = body.rest().strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let (name, _) = braced.ok_or("malformed \\N character escape")?;
        body.at += name.len() + 2;
        let unknown = "unknown Unicode character name (only common names are built in; write \\uXXXX instead)";
        self.character_names.character(name).ok_or(unknown)
    }
}

fn hex_escape(body: &mut Body, length: usize, truncated: &'static str) -> std::result::Result<char, &'static str> {
    match body.digits(16, length) {
        (_, count) if count < length => Err(truncated),
        (0xD800..=0xDFFF, _) => {
            Err("surrogates are not supported, because strings are UTF-8; write \\UXXXXXXXX instead")
        }
        (code, _) => char::from_u32(code).ok_or("illegal Unicode character"),
    }
}
