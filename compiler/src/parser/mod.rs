//! A recursive-descent parser for the grammar of Python 3.11. It never backtracks.

mod arguments;
mod atoms;
mod compound;
mod definitions;
mod expressions;
mod fstrings;
mod imports;
mod numbers;
mod patterns;
mod statements;
mod strings;
mod targets;

use unicode_normalization::UnicodeNormalization;

use crate::ast::{Ast, Expr, ExprId, Identifier};
use crate::character_names::NameIndex;
use crate::diagnostic::{Diagnostic, Result, Span, error, nested_too_deeply};
use crate::lexer::{Tok, Token, tokenize};
use crate::limits::MAX_NESTING;
use crate::names::Name;

/// Mangling copies the class's name into each private name, so an unbounded one would cost quadratic memory.
const MAX_MANGLING_PREFIX: usize = 255;

struct Parser<'s> {
    source: &'s str,
    tokens: Vec<Token>,
    at: usize,
    ast: Ast,
    /// Brackets and f-string fields that are open. The lexer's count starts again in each field; this one doesn't.
    brackets: usize,
    /// Operators that wait for their right operand.
    operators: usize,
    /// The innermost class, whose name goes into private names.
    class: Option<Name>,
    /// How many have been read so far.
    finally_blocks: usize,
    character_names: NameIndex,
}

pub(crate) fn parse(source: &str) -> Result<Ast> {
    crate::source::check_bytes(source.as_bytes())?;
    let mut parser = Parser {
        source,
        tokens: tokenize(source)?,
        at: 0,
        ast: Ast::default(),
        brackets: 0,
        operators: 0,
        class: None,
        finally_blocks: 0,
        character_names: NameIndex::default(),
    };
    parser.ast.body = parser.statements_until(Tok::End)?;
    Ok(parser.ast)
}

impl<'s> Parser<'s> {
    fn peek(&self) -> Tok {
        self.tokens[self.at].kind
    }

    fn peek_second(&self) -> Tok {
        self.tokens.get(self.at + 1).map_or(Tok::End, |token| token.kind)
    }

    fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    fn text(&self) -> &'s str {
        &self.source[self.span().range()]
    }

    /// From `start` to the end of the last token taken.
    fn span_from(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    fn eat(&mut self, kind: Tok) -> bool {
        let found = self.peek() == kind;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, kind: Tok) -> Result<Span> {
        if self.peek() == kind { Ok(self.advance()) } else { Err(self.expected(kind.description())) }
    }

    /// Parses with `rule` if the next token is `kind`.
    fn after<T>(&mut self, kind: Tok, rule: fn(&mut Self) -> Result<T>) -> Result<Option<T>> {
        if self.eat(kind) { rule(self).map(Some) } else { Ok(None) }
    }

    #[cold]
    fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let got = match self.peek() {
            Tok::Name | Tok::Number if self.text().len() <= 40 => format!("'{}'", self.text()),
            other => other.description().to_owned(),
        };
        error(format!("expected {wanted}, got {got}"), self.span())
    }

    #[cold]
    fn fail<T>(&self, message: &str) -> Result<T> {
        Err(error(message, self.span()))
    }

    #[cold]
    fn fail_at<T>(&self, message: &str, expr: ExprId) -> Result<T> {
        Err(error(message, self.ast[expr].span))
    }

    fn add(&mut self, kind: Expr, start: Span) -> ExprId {
        let span = self.span_from(start);
        self.ast.add_expr(kind, span)
    }

    /// Takes an opening bracket.
    fn open(&mut self) -> Result<Span> {
        self.brackets += 1;
        if self.brackets > MAX_NESTING { self.fail("too many nested parentheses") } else { Ok(self.advance()) }
    }

    fn close(&mut self, closer: Tok) -> Result<()> {
        self.brackets -= 1;
        if self.eat(closer) { Ok(()) } else { Err(self.expected(&format!("',' or {}", closer.description()))) }
    }

    fn enter_operator(&mut self) -> Result<()> {
        self.operators += 1;
        if self.operators > MAX_NESTING { Err(nested_too_deeply(self.span())) } else { Ok(()) }
    }

    fn is_soft_keyword(&self, word: &str) -> bool {
        self.peek() == Tok::Name && self.text() == word
    }

    /// Takes a name that is not mangled, such as the keyword of an argument.
    fn plain_identifier(&mut self) -> Result<Identifier> {
        let text = self.text();
        let span = self.expect(Tok::Name)?;
        let names = &mut self.ast.names;
        let name = if text.is_ascii() { names.intern(text) } else { names.intern(&text.nfkc().collect::<String>()) };
        Ok(Identifier { name, span })
    }

    fn identifier(&mut self) -> Result<Identifier> {
        let plain = self.plain_identifier()?;
        self.mangle(plain)
    }

    /// Within `class C`, turns `__name` into `_C__name`.
    fn mangle(&mut self, plain: Identifier) -> Result<Identifier> {
        let text = &self.ast.names[plain.name];
        let Some(class) = self.class.filter(|_| text.starts_with("__") && !text.ends_with("__")) else {
            return Ok(plain);
        };
        if self.ast.names[class].len() > MAX_MANGLING_PREFIX {
            return Err(error("private identifier too large to be mangled", plain.span));
        }
        let mangled = match self.ast.names[class].trim_start_matches('_') {
            "" => return Ok(plain),
            prefix => format!("_{prefix}{text}"),
        };
        Ok(Identifier { name: self.ast.names.intern(&mangled), span: plain.span })
    }
}
