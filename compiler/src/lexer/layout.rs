//! Line ends, comments and indentation.

use super::{Lexer, Tok};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Result, Span, error, indentation_error};
use crate::limits::MAX_INDENTS;

const TAB_STOP: usize = 8;

/// An indent measured two ways. If they order two lines differently, the meaning depends on the width of a tab.
#[derive(Clone, Copy, Default)]
pub(super) struct Indent {
    columns: usize,
    characters: usize,
}

impl Lexer<'_> {
    pub(super) fn skip_comment(&mut self) {
        self.skip_while(|byte| byte != b'\n' && byte != b'\r');
    }

    pub(super) fn skip_line_end(&mut self) {
        self.at += if self.peek(0) == b'\r' && self.peek(1) == b'\n' { 2 } else { 1 };
    }

    pub(super) fn end_line(&mut self) -> Result<()> {
        let ends_statement = self.open_brackets.is_empty() && !self.in_field;
        if ends_statement && self.tokens.last().is_some_and(|token| token.kind != Tok::Newline) {
            self.push(Tok::Newline, self.at);
        }
        self.skip_line_end();
        if ends_statement { self.start_line() } else { Ok(()) }
    }

    pub(super) fn join_lines(&mut self) -> Result<()> {
        let span = Span::new(self.at, self.at + 1);
        self.at += 1;
        match self.peek(0) {
            b'\n' | b'\r' => self.skip_line_end(),
            0 => {}
            _ => return Err(error("unexpected character after line continuation character", span)),
        }
        if self.peek(0) == 0 && self.open_brackets.is_empty() {
            return Err(error("unexpected EOF while parsing", span));
        }
        Ok(())
    }

    /// Skips blank lines, then opens or closes blocks to match the indent of the next line of code.
    pub(super) fn start_line(&mut self) -> Result<()> {
        loop {
            let start = self.at;
            let indent = self.measure_indent()?;
            match self.peek(0) {
                0 => return Ok(()),
                b'#' => self.skip_comment(),
                b'\n' | b'\r' => self.skip_line_end(),
                _ => return self.change_indent(indent, Span::new(start, self.at)),
            }
        }
    }

    fn measure_indent(&mut self) -> Result<Indent> {
        let mut indent = Indent::default();
        let mut before_backslash = None;
        loop {
            let Indent { columns, characters } = indent;
            indent = match self.peek(0) {
                b' ' => Indent { columns: columns + 1, characters: characters + 1 },
                b'\t' => Indent { columns: (columns / TAB_STOP + 1) * TAB_STOP, characters: characters + 1 },
                b'\x0C' => Indent::default(),
                b'\\' => {
                    before_backslash = before_backslash.or((columns > 0).then_some(indent));
                    self.join_lines()?;
                    continue;
                }
                _ => return Ok(before_backslash.unwrap_or(indent)),
            };
            self.at += 1;
        }
    }

    fn current_indent(&self) -> Indent {
        self.indents.last().copied().unwrap_or_default()
    }

    fn change_indent(&mut self, indent: Indent, span: Span) -> Result<()> {
        let consistent = if indent.columns > self.current_indent().columns {
            if self.indents.len() == MAX_INDENTS {
                return Err(indentation_error("too many levels of indentation", span));
            }
            let outer = self.current_indent();
            self.indents.push(indent);
            self.push(Tok::Indent, span.start as usize);
            indent.characters > outer.characters
        } else {
            while indent.columns < self.current_indent().columns {
                self.indents.pop();
                self.push(Tok::Dedent, self.at);
            }
            if indent.columns != self.current_indent().columns {
                return Err(indentation_error("unindent does not match any outer indentation level", span));
            }
            indent.characters == self.current_indent().characters
        };
        if consistent {
            return Ok(());
        }
        Err(Box::new(Diagnostic::new(
            DiagnosticKind::TabError,
            "inconsistent use of tabs and spaces in indentation",
            span,
        )))
    }
}
