//! `match` statements and their patterns.

use super::Parser;
use crate::ast::{BinaryOp, Case, Expr, ExprId, Identifier, Literal, Pattern, PatternId, Stmt, UnaryOp};
use crate::diagnostic::{Result, Span, error};
use crate::lexer::Tok;

impl Parser<'_> {
    /// `match` is a keyword only if its line ends in a colon, as no simple statement does, or if an operand follows.
    pub(super) fn at_match_statement(&self) -> bool {
        let line = || self.tokens[self.at..].iter().take_while(|token| token.kind != Tok::Newline);
        self.is_soft_keyword("match")
            && (self.peek_second() == Tok::Name || line().last().is_some_and(|token| token.kind == Tok::Colon))
    }

    pub(super) fn match_statement(&mut self) -> Result<Stmt> {
        let start = self.advance();
        let subject = self.tuple_of(Self::star_named_expression)?;
        self.open_block("'match' statement", start)?;
        let mut cases = Vec::new();
        while !self.eat(Tok::Dedent) {
            if !self.is_soft_keyword("case") {
                return Err(self.expected("'case'"));
            }
            let start = self.advance();
            let pattern = self.case_pattern()?;
            let guard = self.after(Tok::If, Self::condition)?;
            cases.push(Case { pattern, guard, body: self.block("'case' statement", start)? });
        }
        Ok(Stmt::Match(subject, cases))
    }

    fn add_pattern(&mut self, kind: Pattern, start: Span) -> PatternId {
        let span = self.span_from(start);
        self.ast.add_pattern(kind, span)
    }

    fn case_pattern(&mut self) -> Result<PatternId> {
        self.sequence_or_single(self.span(), &[Tok::Colon, Tok::If])
    }

    /// Patterns separated by commas, which make a sequence, or just one.
    fn sequence_or_single(&mut self, start: Span, ends: &[Tok]) -> Result<PatternId> {
        let first = self.sequence_item()?;
        if self.peek() != Tok::Comma && ends != [Tok::CloseBracket] {
            return match self.ast[first].kind {
                Pattern::Star(_) => Err(error("a starred pattern must be in a sequence", self.ast[first].span)),
                _ => Ok(first),
            };
        }
        let mut items = vec![first];
        while self.eat(Tok::Comma) && !ends.contains(&self.peek()) {
            items.push(self.sequence_item()?);
        }
        Ok(self.add_pattern(Pattern::Sequence(items), start))
    }

    fn sequence_item(&mut self) -> Result<PatternId> {
        if self.peek() != Tok::Star {
            return self.pattern();
        }
        let start = self.advance();
        let name = self.capture_name()?;
        Ok(self.add_pattern(Pattern::Star(name), start))
    }

    /// A name to bind, or nothing for `_`.
    fn capture_name(&mut self) -> Result<Option<Identifier>> {
        let is_wildcard = self.is_soft_keyword("_");
        Ok(Some(self.identifier()?).filter(|_| !is_wildcard))
    }

    fn required_capture_name(&mut self) -> Result<Identifier> {
        match self.peek() {
            Tok::Name if self.text() == "_" => self.fail("cannot use '_' as a target"),
            Tok::Name => self.identifier(),
            _ => self.fail("invalid pattern target"),
        }
    }

    fn pattern(&mut self) -> Result<PatternId> {
        let start = self.span();
        let mut pattern = self.closed_pattern()?;
        if self.peek() == Tok::Bar {
            let mut alternatives = vec![pattern];
            while self.eat(Tok::Bar) {
                alternatives.push(self.closed_pattern()?);
            }
            pattern = self.add_pattern(Pattern::Or(alternatives), start);
        }
        Ok(match self.after(Tok::As, Self::required_capture_name)? {
            Some(name) => self.add_pattern(Pattern::Capture(Some(pattern), Some(name)), start),
            None => pattern,
        })
    }

    fn closed_pattern(&mut self) -> Result<PatternId> {
        let start = self.span();
        let kind = match (self.peek(), self.peek_second()) {
            (Tok::OpenParen, _) => return self.bracketed_pattern(Tok::CloseParen),
            (Tok::OpenBracket, _) => return self.bracketed_pattern(Tok::CloseBracket),
            (Tok::OpenBrace, _) => self.mapping_pattern(),
            (Tok::Name, Tok::Dot | Tok::OpenParen) => self.value_or_class_pattern(),
            (Tok::Name, _) => self.capture_name().map(|name| Pattern::Capture(None, name)),
            _ => self.literal_pattern().map(Pattern::Value),
        }?;
        Ok(self.add_pattern(kind, start))
    }

    fn bracketed_pattern(&mut self, closer: Tok) -> Result<PatternId> {
        let start = self.open()?;
        let pattern = if self.peek() == closer {
            self.add_pattern(Pattern::Sequence(Vec::new()), start)
        } else {
            self.sequence_or_single(start, &[closer])?
        };
        self.close(closer).map(|()| pattern)
    }

    fn literal_pattern(&mut self) -> Result<ExprId> {
        match self.peek() {
            Tok::Number | Tok::Minus => self.number_pattern(),
            Tok::String | Tok::None | Tok::True | Tok::False => {
                let literal = self.atom()?;
                match self.ast[literal].kind {
                    Expr::Literal(_) => Ok(literal),
                    _ => self.fail_at("patterns may only match literals and attribute lookups", literal),
                }
            }
            _ => Err(self.expected("a pattern")),
        }
    }

    fn number_pattern(&mut self) -> Result<ExprId> {
        let start = self.span();
        let is_negative = self.eat(Tok::Minus);
        let (mut real, is_imaginary) = self.pattern_number()?;
        if is_negative {
            real = self.add(Expr::Unary(UnaryOp::Neg, real), start);
        }
        let op = match self.peek() {
            Tok::Plus | Tok::Minus if is_imaginary => {
                return self.fail_at("real number required in complex literal", real);
            }
            Tok::Plus => BinaryOp::Add,
            Tok::Minus => BinaryOp::Sub,
            _ => return Ok(real),
        };
        self.advance();
        match self.pattern_number()? {
            (imaginary, true) => Ok(self.add(Expr::Binary(real, op, imaginary), start)),
            (other, false) => self.fail_at("imaginary number required in complex literal", other),
        }
    }

    /// A number, and whether it is imaginary.
    fn pattern_number(&mut self) -> Result<(ExprId, bool)> {
        if self.peek() != Tok::Number {
            return Err(self.expected("a number"));
        }
        let number = self.number()?;
        Ok((number, matches!(self.ast[number].kind, Expr::Literal(Literal::Imaginary(_)))))
    }

    fn dotted_value(&mut self) -> Result<ExprId> {
        let start = self.span();
        let mut value = self.atom()?;
        while self.peek() == Tok::Dot {
            let attribute = self.attribute(value)?;
            value = self.add(attribute, start);
        }
        Ok(value)
    }

    fn value_or_class_pattern(&mut self) -> Result<Pattern> {
        let class = self.dotted_value()?;
        if self.peek() != Tok::OpenParen {
            return Ok(Pattern::Value(class));
        }
        self.open()?;
        let (mut positional, mut keywords) = (Vec::new(), Vec::new());
        while self.peek() != Tok::CloseParen {
            if self.peek() == Tok::Name && self.peek_second() == Tok::Assign {
                let attribute = self.plain_identifier()?.name;
                self.advance();
                keywords.push((attribute, self.pattern()?));
            } else if keywords.is_empty() {
                positional.push(self.pattern()?);
            } else {
                return self.fail("positional patterns follow keyword patterns");
            }
            if !self.eat(Tok::Comma) {
                break;
            }
        }
        self.close(Tok::CloseParen).map(|()| Pattern::Class { class, positional, keywords })
    }

    fn mapping_pattern(&mut self) -> Result<Pattern> {
        self.open()?;
        let (mut entries, mut rest) = (Vec::new(), None);
        while self.peek() != Tok::CloseBrace && rest.is_none() {
            if self.eat(Tok::DoubleStar) {
                rest = Some(self.required_capture_name()?);
            } else {
                entries.push((self.mapping_key()?, self.pattern()?));
            }
            if !self.eat(Tok::Comma) {
                break;
            }
        }
        self.close(Tok::CloseBrace).map(|()| Pattern::Mapping { entries, rest })
    }

    fn mapping_key(&mut self) -> Result<ExprId> {
        let is_dotted = self.peek() == Tok::Name && self.peek_second() == Tok::Dot;
        let key = if is_dotted { self.dotted_value() } else { self.literal_pattern() }?;
        self.expect(Tok::Colon).map(|_| key)
    }
}
