//! Names, displays and comprehensions, and the calls, attributes and subscripts that follow them.

use super::Parser;
use super::expressions::Precedence;
use crate::ast::{Comprehension, ComprehensionKind, Expr, ExprId, ForClause, Literal};
use crate::diagnostic::{Result, Span, error};
use crate::lexer::Tok;

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Result<ExprId> {
        let start = self.span();
        let mut value = self.atom()?;
        loop {
            let kind = match self.peek() {
                Tok::Dot => self.attribute(value),
                Tok::OpenParen => self.arguments().map(|arguments| Expr::Call(value, arguments)),
                Tok::OpenBracket => self.subscript().map(|index| Expr::Subscript(value, index)),
                _ => return Ok(value),
            }?;
            value = self.add(kind, start);
        }
    }

    pub(super) fn attribute(&mut self, object: ExprId) -> Result<Expr> {
        self.advance();
        Ok(Expr::Attribute(object, self.identifier()?))
    }

    pub(super) fn atom(&mut self) -> Result<ExprId> {
        match self.peek() {
            Tok::Name => self.variable(),
            Tok::Number => self.number(),
            Tok::String => self.strings(),
            Tok::OpenParen => self.parenthesized(),
            Tok::OpenBracket => self.list(),
            Tok::OpenBrace => self.dict_or_set(),
            _ => self.keyword_literal(),
        }
    }

    fn variable(&mut self) -> Result<ExprId> {
        let identifier = self.identifier()?;
        Ok(self.add(Expr::Name(identifier.name), identifier.span))
    }

    fn keyword_literal(&mut self) -> Result<ExprId> {
        let literal = match self.peek() {
            Tok::None => Literal::None,
            Tok::True => Literal::Bool(true),
            Tok::False => Literal::Bool(false),
            Tok::Ellipsis => Literal::Ellipsis,
            _ => return Err(self.expected("an expression")),
        };
        let span = self.advance();
        Ok(self.add(Expr::Literal(literal), span))
    }

    /// Takes the bracket that closes a list of expressions, the last of which is `last`.
    pub(super) fn close_after(&mut self, last: ExprId, closer: Tok) -> Result<()> {
        match self.peek() {
            Tok::Assign => Err(self.assignment_in_expression(last)),
            next if next.starts_expression() => {
                Err(error("invalid syntax. Perhaps you forgot a comma?", self.ast[last].span.to(self.span())))
            }
            _ => self.close(closer),
        }
    }

    /// The items of a display after the first, and its closing bracket.
    fn remaining_items(&mut self, first: ExprId, closer: Tok) -> Result<Vec<ExprId>> {
        let mut items = vec![first];
        while self.eat(Tok::Comma) && self.peek() != closer {
            items.push(self.star_named_expression()?);
        }
        let last = items[items.len() - 1];
        if self.at_comprehension() {
            let span = self.ast[first].span.to(self.ast[last].span);
            return Err(error("did you forget parentheses around the comprehension target?", span));
        }
        self.close_after(last, closer).map(|()| items)
    }

    fn empty_display(&mut self, kind: fn() -> Expr) -> Result<ExprId> {
        let start = self.advance();
        self.advance();
        Ok(self.add(kind(), start))
    }

    fn parenthesized(&mut self) -> Result<ExprId> {
        if self.peek_second() == Tok::CloseParen {
            return self.empty_display(|| Expr::Tuple(Vec::new()));
        }
        let start = self.open()?;
        let is_yield = self.peek() == Tok::Yield;
        let first = if is_yield { self.yield_or_expression_list() } else { self.star_named_expression() }?;
        if !is_yield && (self.peek() == Tok::Comma || self.at_comprehension()) {
            return self.finish_display(first, start, ComprehensionKind::Generator);
        }
        if self.ast.is_starred(first) {
            return self.fail_at("cannot use starred expression here", first);
        }
        self.close_after(first, Tok::CloseParen).map(|()| first)
    }

    fn list(&mut self) -> Result<ExprId> {
        if self.peek_second() == Tok::CloseBracket {
            return self.empty_display(|| Expr::List(Vec::new()));
        }
        let start = self.open()?;
        let first = self.star_named_expression()?;
        self.finish_display(first, start, ComprehensionKind::List)
    }

    /// The rest of a tuple, list or set, or of the comprehension that has the same brackets.
    fn finish_display(&mut self, first: ExprId, start: Span, kind: ComprehensionKind) -> Result<ExprId> {
        let (closer, display): (_, fn(_) -> _) = match kind {
            ComprehensionKind::Generator => (Tok::CloseParen, Expr::Tuple),
            ComprehensionKind::List => (Tok::CloseBracket, Expr::List),
            _ => (Tok::CloseBrace, Expr::Set),
        };
        let expr = if self.at_comprehension() {
            self.comprehension(kind, None, first).and_then(|expr| self.close(closer).map(|()| expr))
        } else {
            self.remaining_items(first, closer).map(display)
        }?;
        Ok(self.add(expr, start))
    }

    fn dict_or_set(&mut self) -> Result<ExprId> {
        if self.peek_second() == Tok::CloseBrace {
            return self.empty_display(|| Expr::Dict(Vec::new()));
        }
        let start = self.open()?;
        if self.peek() == Tok::DoubleStar {
            return self.dict(None, start);
        }
        let first = self.star_named_expression()?;
        if self.peek() == Tok::Colon && !self.ast.is_starred(first) {
            return self.dict(Some(first), start);
        }
        self.finish_display(first, start, ComprehensionKind::Set)
    }

    fn dict(&mut self, mut key: Option<ExprId>, start: Span) -> Result<ExprId> {
        let mut entries = Vec::new();
        loop {
            let value = self.dict_value(key)?;
            if entries.is_empty() && self.at_comprehension() {
                return self.dict_comprehension(key, value, start);
            }
            entries.push((key, value));
            if !self.eat(Tok::Comma) || self.peek() == Tok::CloseBrace {
                return self.close_after(value, Tok::CloseBrace).map(|()| self.add(Expr::Dict(entries), start));
            }
            key = if self.peek() == Tok::DoubleStar { None } else { Some(self.expression()?) };
        }
    }

    fn dict_value(&mut self, key: Option<ExprId>) -> Result<ExprId> {
        match (key, self.peek(), self.peek_second()) {
            (None, ..) => {
                self.advance();
                self.operation(Precedence::BitOr)
            }
            (_, Tok::Colon, Tok::Comma | Tok::CloseBrace) => {
                self.fail("expression expected after dictionary key and ':'")
            }
            (_, Tok::Colon, _) => {
                self.advance();
                if self.peek() == Tok::Star {
                    return self.fail("cannot use a starred expression in a dictionary value");
                }
                self.expression()
            }
            (Some(key), ..) => self.fail_at("':' expected after dictionary key", key),
        }
    }

    fn dict_comprehension(&mut self, key: Option<ExprId>, value: ExprId, start: Span) -> Result<ExprId> {
        if key.is_none() {
            return self.fail_at("dict unpacking cannot be used in dict comprehension", value);
        }
        let expr = self.comprehension(ComprehensionKind::Dict, key, value)?;
        self.close(Tok::CloseBrace).map(|()| self.add(expr, start))
    }

    pub(super) fn at_comprehension(&self) -> bool {
        self.peek() == Tok::For || (self.peek() == Tok::Async && self.peek_second() == Tok::For)
    }

    pub(super) fn comprehension(
        &mut self,
        kind: ComprehensionKind,
        key: Option<ExprId>,
        element: ExprId,
    ) -> Result<Expr> {
        if self.ast.is_starred(element) {
            return self.fail_at("iterable unpacking cannot be used in comprehension", element);
        }
        let mut clauses = Vec::new();
        while self.at_comprehension() {
            let is_async = self.eat(Tok::Async);
            let target = self.for_target()?;
            let iterable = self.operation(Precedence::Or)?;
            let mut conditions = Vec::new();
            while self.eat(Tok::If) {
                conditions.push(self.operation(Precedence::Or)?);
            }
            clauses.push(ForClause { is_async, target, iterable, conditions });
        }
        Ok(Expr::Comprehension(Box::new(Comprehension { kind, key, element, clauses })))
    }

    fn subscript(&mut self) -> Result<ExprId> {
        self.open()?;
        let start = self.span();
        let mut index = self.slice()?;
        if self.peek() == Tok::Comma || self.ast.is_starred(index) {
            let mut items = vec![index];
            while self.eat(Tok::Comma) && self.peek() != Tok::CloseBracket {
                items.push(self.slice()?);
            }
            index = self.add(Expr::Tuple(items), start);
        }
        self.close_after(index, Tok::CloseBracket).map(|()| index)
    }

    fn slice(&mut self) -> Result<ExprId> {
        let start = self.span();
        let mut parts = [None; 3];
        if self.peek() != Tok::Colon {
            let index = self.star_named_expression()?;
            if self.peek() != Tok::Colon {
                return Ok(index);
            }
            parts[0] = Some(index);
        }
        for part in &mut parts[1..] {
            if self.eat(Tok::Colon) && self.peek().starts_expression() {
                *part = Some(self.expression()?);
            }
        }
        Ok(self.add(Expr::Slice(parts), start))
    }
}
