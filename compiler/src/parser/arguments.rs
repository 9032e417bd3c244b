//! The arguments of calls and class definitions.

use std::collections::HashSet;

use super::Parser;
use crate::ast::{Argument, ArgumentKind, ComprehensionKind, Expr, ExprId, Literal};
use crate::diagnostic::{Diagnostic, Result, Span, error};
use crate::lexer::Tok;

impl Parser<'_> {
    pub(super) fn arguments(&mut self) -> Result<Vec<Argument>> {
        let opener = self.open()?;
        let (mut arguments, mut starts) = (Vec::new(), Vec::new());
        while self.peek() != Tok::CloseParen {
            starts.push(self.span());
            let kind = self.argument_kind()?;
            let mut value = if kind == ArgumentKind::Positional { self.named_expression() } else { self.expression() }?;
            if self.at_comprehension() {
                value = self.generator_argument(Argument { kind, value }, opener, arguments.is_empty())?;
            }
            arguments.push(Argument { kind, value });
            if !self.eat(Tok::Comma) {
                break;
            }
        }
        self.finish_arguments(&arguments, &starts).map(|()| arguments)
    }

    fn argument_kind(&mut self) -> Result<ArgumentKind> {
        let kind = match (self.peek(), self.peek_second()) {
            (Tok::Star, _) => ArgumentKind::Star,
            (Tok::DoubleStar, _) => ArgumentKind::DoubleStar,
            (Tok::Name, Tok::Assign) => ArgumentKind::Keyword(self.plain_identifier()?.name),
            _ => return Ok(ArgumentKind::Positional),
        };
        self.advance();
        Ok(kind)
    }

    fn generator_argument(&mut self, element: Argument, opener: Span, is_first: bool) -> Result<ExprId> {
        if element.kind == ArgumentKind::Star {
            return self.fail_at("iterable unpacking cannot be used in comprehension", element.value);
        }
        let generator = self.comprehension(ComprehensionKind::Generator, None, element.value)?;
        if !is_first || element.kind != ArgumentKind::Positional || self.peek() == Tok::Comma {
            return Err(error(
                "Generator expression must be parenthesized",
                self.span_from(self.ast[element.value].span),
            ));
        }
        Ok(self.ast.add_expr(generator, opener.to(self.span())))
    }

    fn finish_arguments(&mut self, arguments: &[Argument], starts: &[Span]) -> Result<()> {
        match arguments.last() {
            Some(last) if self.peek() == Tok::Assign => return Err(self.invalid_keyword(last.value)),
            Some(last) => self.close_after(last.value, Tok::CloseParen)?,
            None => self.close(Tok::CloseParen)?,
        }
        let mut keywords = HashSet::new();
        let mut after_mapping = false;
        for (argument, start) in arguments.iter().zip(starts) {
            let message = match argument.kind {
                ArgumentKind::Positional if after_mapping => {
                    "positional argument follows keyword argument unpacking".into()
                }
                ArgumentKind::Positional if !keywords.is_empty() => {
                    "positional argument follows keyword argument".into()
                }
                ArgumentKind::Star if after_mapping => {
                    "iterable argument unpacking follows keyword argument unpacking".into()
                }
                ArgumentKind::Keyword(name) if !keywords.insert(name) => {
                    format!("keyword argument repeated: {}", &self.ast.names[name])
                }
                kind => {
                    after_mapping |= kind == ArgumentKind::DoubleStar;
                    continue;
                }
            };
            return Err(error(message, start.to(self.ast[argument.value].span)));
        }
        Ok(())
    }

    fn invalid_keyword(&self, keyword: ExprId) -> Box<Diagnostic> {
        let message = match self.ast[keyword].kind {
            Expr::Literal(Literal::None | Literal::Bool(_)) => format!("cannot assign to {}", self.describe(keyword)),
            _ => "expression cannot contain assignment, perhaps you meant \"==\"?".to_owned(),
        };
        error(message, self.ast[keyword].span.to(self.span()))
    }
}
