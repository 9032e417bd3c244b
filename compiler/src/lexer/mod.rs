//! Splits text into tokens. Literals are only delimited here; the parser works out their values.

mod layout;
mod literals;
mod token;

pub(crate) use token::{Tok, Token};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::character_names::name_of;
use crate::diagnostic::{Diagnostic, Result, Span, error, line_at};
use crate::limits::MAX_NESTING;

struct Lexer<'s> {
    /// The source up to the end of the part being read, so that offsets are those of the whole file.
    source: &'s str,
    at: usize,
    tokens: Vec<Token>,
    indents: Vec<layout::Indent>,
    open_brackets: Vec<usize>,
    /// In a replacement field of an f-string, line ends mean nothing, as if it stood in brackets.
    in_field: bool,
}

/// The tokens of a whole file. The last is [`Tok::End`].
pub(crate) fn tokenize(source: &str) -> Result<Vec<Token>> {
    let start = if source.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
    let mut lexer = Lexer::new(source, start, false);
    lexer.start_line()?;
    lexer.run()
}

/// The tokens of the expression in a replacement field of an f-string.
pub(crate) fn tokenize_field(source: &str, span: Span) -> Result<Vec<Token>> {
    Lexer::new(&source[..span.end as usize], span.start as usize, true).run()
}

impl<'s> Lexer<'s> {
    fn new(source: &'s str, at: usize, in_field: bool) -> Self {
        let tokens = Vec::with_capacity((source.len() - at) / 6 + 4);
        Lexer { source, at, tokens, indents: Vec::new(), open_brackets: Vec::new(), in_field }
    }

    /// The byte `ahead` places on, or 0 past the end. The source itself holds no NUL.
    fn peek(&self, ahead: usize) -> u8 {
        self.source.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        self.at += self.source.as_bytes()[self.at..].iter().take_while(|&&byte| wanted(byte)).count();
    }

    fn push(&mut self, kind: Tok, start: usize) {
        self.tokens.push(Token { kind, span: Span::new(start, self.at) });
    }

    fn run(mut self) -> Result<Vec<Token>> {
        loop {
            self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\x0C'));
            match self.peek(0) {
                0 => return self.finish(),
                b'#' => self.skip_comment(),
                b'\n' | b'\r' => self.end_line()?,
                b'\\' => self.join_lines()?,
                b'"' | b'\'' => self.string(self.at)?,
                b'0'..=b'9' => self.number()?,
                b'.' if self.peek(1).is_ascii_digit() => self.number()?,
                b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.. => self.word()?,
                _ => self.punctuation()?,
            }
        }
    }

    fn finish(mut self) -> Result<Vec<Token>> {
        if let Some(&opener) = self.open_brackets.last() {
            let span = Span::new(opener, opener + 1);
            return Err(error(format!("'{}' was never closed", &self.source[span.range()]), span));
        }
        if !self.in_field {
            if self.tokens.last().is_some_and(|token| token.kind != Tok::Newline) {
                self.push(Tok::Newline, self.at);
            }
            // Errors at the end of the file point at its last line of code.
            self.at = self.tokens.last().map_or(0, |token| token.span.start as usize);
        }
        for _ in 0..self.indents.len() {
            self.push(Tok::Dedent, self.at);
        }
        self.push(Tok::End, self.at);
        Ok(self.tokens)
    }

    fn word(&mut self) -> Result<()> {
        let start = self.at;
        self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80);
        let word = &self.source[start..self.at];
        if matches!(self.peek(0), b'"' | b'\'') && literals::is_string_prefix(word) {
            return self.string(start);
        }
        if !word.is_ascii() {
            let fits =
                |&(at, c): &(usize, char)| c == '_' || if at == 0 { is_xid_start(c) } else { is_xid_continue(c) };
            if let Some((at, character)) = word.char_indices().find(|entry| !fits(entry)) {
                return Err(invalid_character(character, start + at));
            }
        }
        self.push(Tok::keyword(word).unwrap_or(Tok::Name), start);
        Ok(())
    }

    fn punctuation(&mut self) -> Result<()> {
        let start = self.at;
        let longest = (1..=3).rev().find_map(|n| Some((n, Tok::punctuation(self.source.get(start..start + n)?)?)));
        let Some((length, kind)) = longest else { return Err(invalid_character(char::from(self.peek(0)), start)) };
        self.at += length;
        if kind.is_opener() {
            if self.open_brackets.len() == MAX_NESTING {
                return Err(error("too many nested parentheses", Span::new(start, self.at)));
            }
            self.open_brackets.push(start);
        } else if kind.is_closer() {
            self.close_bracket(start)?;
        }
        self.push(kind, start);
        Ok(())
    }

    fn close_bracket(&mut self, at: usize) -> Result<()> {
        let (closer, span) = (&self.source[at..=at], Span::new(at, at + 1));
        let Some(opened_at) = self.open_brackets.pop() else {
            return Err(error(format!("unmatched '{closer}'"), span));
        };
        let opener = &self.source[opened_at..=opened_at];
        if matches!((opener, closer), ("(", ")") | ("[", "]") | ("{", "}")) {
            return Ok(());
        }
        let mut message = format!("closing parenthesis '{closer}' does not match opening parenthesis '{opener}'");
        let opening_line = line_at(self.source, opened_at);
        if opening_line != line_at(self.source, at) {
            message += &format!(" on line {opening_line}");
        }
        Err(error(message, span))
    }
}

fn invalid_character(character: char, at: usize) -> Box<Diagnostic> {
    let code = u32::from(character);
    let invisible = character.is_control()
        || character.is_whitespace()
        || matches!(code, 0xAD | 0x200B..=0x200F | 0x202A..=0x202E | 0x2060..=0x206F | 0xFEFF);
    let mut message = match character {
        _ if invisible => format!("invalid non-printable character U+{code:04X}"),
        _ if character.is_ascii() => format!("invalid syntax: unexpected '{character}'"),
        _ => format!("invalid character '{character}' (U+{code:04X})"),
    };
    if let Some(name) = name_of(character).filter(|_| !character.is_ascii()) {
        message += &format!(": {name}");
    }
    error(message, Span::new(at, at + character.len_utf8()))
}
