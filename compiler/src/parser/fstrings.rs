//! The replacement fields of f-strings. As in Python 3.11, a field can't hold its own quote or a backslash.

use std::mem;

use super::Parser;
use super::strings::{Body, Pieces};
use crate::ast::{ComprehensionKind, Conversion, Expr, ExprId, Literal};
use crate::diagnostic::{Result, Span, error};
use crate::lexer::{Tok, tokenize_field};
use crate::limits::MAX_NESTING;

/// A format spec may hold fields, but their specs may not.
const MAX_SPEC_DEPTH: usize = 1;

impl Parser<'_> {
    /// Reads an f-string or, at a `depth` above 0, a format spec up to its closing brace.
    pub(super) fn fstring(&mut self, body: &mut Body, pieces: &mut Pieces, depth: usize) -> Result<()> {
        loop {
            self.literal_text(body, &mut pieces.text)?;
            if depth == 0 && body.eat("{{") {
                pieces.text.push('{');
            } else if depth == 0 && body.eat("}}") {
                pieces.text.push('}');
            } else if body.rest().starts_with('{') {
                self.field(body, pieces, depth)?;
            } else if depth > 0 || body.rest().is_empty() {
                return Ok(());
            } else {
                return Err(error("f-string: single '}' is not allowed", body.span()));
            }
        }
    }

    pub(super) fn joined(&mut self, mut pieces: Pieces, span: Span) -> Expr {
        self.finish_text(&mut pieces, span);
        Expr::FString(pieces.parts)
    }

    fn finish_text(&mut self, pieces: &mut Pieces, span: Span) {
        if !pieces.text.is_empty() {
            let text = Literal::Str(mem::take(&mut pieces.text).into());
            pieces.parts.push(self.ast.add_expr(Expr::Literal(text), span));
        }
    }

    fn field(&mut self, body: &mut Body, pieces: &mut Pieces, depth: usize) -> Result<()> {
        let opener = body.span();
        if depth > MAX_SPEC_DEPTH || self.brackets == MAX_NESTING {
            return Err(error("f-string: expressions nested too deeply", opener));
        }
        body.at += 1;
        let start = body.at;
        skip_expression(body, opener)?;
        let value = self.field_expression(Span::new(start, body.at))?;
        let shows_source = body.eat("=");
        if shows_source {
            body.at = body.source.len() - body.rest().trim_ascii_start().len();
            pieces.text.push_str(&body.source[start..body.at]);
        }
        self.finish_text(pieces, opener);
        let mut conversion = conversion(body)?;
        let mut spec = None;
        if body.eat(":") {
            let mut spec_pieces = Pieces::default();
            self.fstring(body, &mut spec_pieces, depth + 1)?;
            let joined = self.joined(spec_pieces, opener);
            spec = Some(self.ast.add_expr(joined, opener));
        } else if shows_source {
            conversion = conversion.or(Some(Conversion::Repr));
        }
        if !body.eat("}") {
            return Err(error("f-string: expecting '}'", opener));
        }
        let span = Span::new(opener.start as usize, body.at);
        pieces.parts.push(self.ast.add_expr(Expr::Formatted { value, conversion, spec }, span));
        Ok(())
    }

    fn field_expression(&mut self, span: Span) -> Result<ExprId> {
        if self.source[span.range()].trim_ascii().is_empty() {
            return Err(error(
                "f-string: empty expression not allowed",
                Span { start: span.start - 1, end: span.end + 1 },
            ));
        }
        let outer = (mem::replace(&mut self.tokens, tokenize_field(self.source, span)?), mem::take(&mut self.at));
        self.brackets += 1;
        let value = self.field_tokens(span).map_err(|mut diagnostic| {
            if !diagnostic.message.starts_with("f-string") {
                diagnostic.message.insert_str(0, "f-string: ");
            }
            diagnostic
        });
        self.brackets -= 1;
        (self.tokens, self.at) = outer;
        value
    }

    fn field_tokens(&mut self, span: Span) -> Result<ExprId> {
        let mut value = self.yield_or_expression_list()?;
        if self.at_comprehension() {
            let generator = self.comprehension(ComprehensionKind::Generator, None, value)?;
            value = self.add(generator, span);
        }
        match self.peek() {
            Tok::End if self.ast.is_starred(value) => self.fail_at("cannot use starred expression here", value),
            Tok::End => Ok(value),
            _ => Err(self.expected("'}'")),
        }
    }
}

fn conversion(body: &mut Body) -> Result<Option<Conversion>> {
    if !body.eat("!") {
        return Ok(None);
    }
    let choices = [("s", Conversion::Str), ("r", Conversion::Repr), ("a", Conversion::Ascii)];
    match choices.into_iter().find(|(letter, _)| body.eat(letter)) {
        Some((_, conversion)) => Ok(Some(conversion)),
        None => Err(error("f-string: invalid conversion character: expected 's', 'r', or 'a'", body.span())),
    }
}

/// Moves to the `=`, `!`, `:` or `}` that ends a field's expression.
fn skip_expression(body: &mut Body, opener: Span) -> Result<()> {
    let mut brackets = Vec::new();
    loop {
        if ["==", "!=", "<=", ">="].iter().any(|operator| body.eat(operator)) {
            continue;
        }
        let Some(next) = body.rest().chars().next() else {
            return Err(match brackets.last() {
                Some(bracket) => error(format!("f-string: unmatched '{bracket}'"), opener),
                None => error("f-string: expecting '}'", opener),
            });
        };
        match next {
            '=' | '!' | ':' | '}' if brackets.is_empty() => return Ok(()),
            '\\' => return Err(error(BACKSLASH_IN_FIELD, body.span())),
            '#' => return Err(error("f-string expression part cannot include '#'", body.span())),
            '"' | '\'' => {
                skip_string(body)?;
                continue;
            }
            '(' | '[' | '{' => brackets.push(next),
            // The lexer checks that the kinds of bracket match.
            ')' | ']' | '}' if brackets.pop().is_none() => {
                return Err(error(format!("f-string: unmatched '{next}'"), body.span()));
            }
            _ => {}
        }
        body.at += next.len_utf8();
    }
}

const BACKSLASH_IN_FIELD: &str = "f-string expression part cannot include a backslash";

fn skip_string(body: &mut Body) -> Result<()> {
    let (rest, span) = (body.rest(), body.span());
    let (quote, rest) = rest.split_at(if rest.starts_with("\"\"\"") || rest.starts_with("'''") { 3 } else { 1 });
    match rest.split_once(quote) {
        None => Err(error("f-string: unterminated string", span)),
        Some((text, _)) if text.contains('\\') => Err(error(BACKSLASH_IN_FIELD, span)),
        Some((text, _)) => {
            body.at += text.len() + 2 * quote.len();
            Ok(())
        }
    }
}
