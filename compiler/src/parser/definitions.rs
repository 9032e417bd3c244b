//! Functions, classes and parameter lists.

use super::Parser;
use crate::ast::{Class, ExprId, Function, Parameter, Parameters, Stmt};
use crate::diagnostic::{Result, Span, error};
use crate::lexer::Tok;

impl Parser<'_> {
    pub(super) fn definition(&mut self) -> Result<Stmt> {
        let mut decorators = Vec::new();
        while self.eat(Tok::At) {
            decorators.push(self.named_expression()?);
            self.expect(Tok::Newline)?;
        }
        match self.peek() {
            Tok::Class => self.class_definition(decorators),
            Tok::Def | Tok::Async => self.function_definition(decorators),
            _ => Err(self.expected("'def' or 'class' after a decorator")),
        }
    }

    fn function_definition(&mut self, decorators: Vec<ExprId>) -> Result<Stmt> {
        let is_async = self.eat(Tok::Async);
        let start = self.expect(Tok::Def)?;
        let plain = self.plain_identifier()?;
        let binding = self.mangle(plain)?;
        self.expect(Tok::OpenParen)?;
        let parameters = self.parameters(Tok::CloseParen)?;
        if !self.eat(Tok::CloseParen) {
            return Err(self.expected("',' or ')'"));
        }
        let returns = self.after(Tok::Arrow, Self::expression)?;
        let body = self.block("function definition", start)?;
        let name = plain.name;
        Ok(Stmt::Function(Box::new(Function { name, binding, is_async, decorators, parameters, returns, body })))
    }

    fn class_definition(&mut self, decorators: Vec<ExprId>) -> Result<Stmt> {
        let start = self.advance();
        let plain = self.plain_identifier()?;
        let binding = self.mangle(plain)?;
        let arguments = if self.peek() == Tok::OpenParen { self.arguments()? } else { Vec::new() };
        let outer = self.class.replace(plain.name);
        let body = self.block("class definition", start)?;
        self.class = outer;
        Ok(Stmt::Class(Box::new(Class { name: plain.name, binding, decorators, arguments, body })))
    }

    /// The parameters up to `end`, which is `)` in a `def` and `:` in a lambda.
    pub(super) fn parameters(&mut self, end: Tok) -> Result<Box<Parameters>> {
        let mut list = Box::<Parameters>::default();
        let mut star = None;
        while self.peek() != end {
            if list.double_star.is_some() {
                return self.fail("arguments cannot follow var-keyword argument");
            }
            match self.peek() {
                Tok::Slash => self.slash(&mut list, star.is_some()),
                Tok::Star | Tok::DoubleStar => self.star_parameter(&mut list, &mut star, end),
                _ => self.named_parameter(&mut list, star.is_some(), end),
            }?;
            if !self.eat(Tok::Comma) {
                break;
            }
        }
        match star {
            Some(span) if list.star.is_none() && list.keyword_only.is_empty() => {
                Err(error("named arguments must follow bare *", span))
            }
            _ => Ok(list),
        }
    }

    fn slash(&mut self, list: &mut Parameters, after_star: bool) -> Result<()> {
        if after_star {
            return self.fail("/ must be ahead of *");
        } else if list.positional_only > 0 {
            return self.fail("/ may appear only once");
        } else if list.positional.is_empty() {
            return self.fail("at least one argument must precede /");
        }
        self.advance();
        list.positional_only = list.positional.len();
        Ok(())
    }

    fn star_parameter(&mut self, list: &mut Parameters, star: &mut Option<Span>, end: Tok) -> Result<()> {
        let kind = if self.eat(Tok::DoubleStar) {
            list.double_star = Some(self.parameter(end, Self::expression)?);
            "keyword"
        } else if star.is_some() {
            return self.fail("* argument may appear only once");
        } else {
            *star = Some(self.advance());
            if self.peek() == Tok::Name {
                list.star = Some(self.parameter(end, Self::star_expression)?);
            }
            "positional"
        };
        if self.peek() == Tok::Assign {
            return self.fail(&format!("var-{kind} argument cannot have default value"));
        }
        Ok(())
    }

    fn named_parameter(&mut self, list: &mut Parameters, after_star: bool, end: Tok) -> Result<()> {
        let mut parameter = self.parameter(end, Self::expression)?;
        if self.peek() == Tok::Assign && matches!(self.peek_second(), Tok::Comma | Tok::CloseParen) {
            return self.fail("expected default value expression");
        }
        parameter.default = self.after(Tok::Assign, Self::expression)?;
        if after_star {
            list.keyword_only.push(parameter);
        } else if parameter.default.is_none() && list.positional.last().is_some_and(|last| last.default.is_some()) {
            return Err(error("non-default argument follows default argument", parameter.name.span));
        } else {
            list.positional.push(parameter);
        }
        Ok(())
    }

    fn parameter(&mut self, end: Tok, annotation: fn(&mut Self) -> Result<ExprId>) -> Result<Parameter> {
        if self.peek() == Tok::OpenParen {
            let owner = if end == Tok::Colon { "Lambda expression" } else { "Function" };
            return self.fail(&format!("{owner} parameters cannot be parenthesized"));
        }
        let name = self.identifier()?;
        let annotation = if end == Tok::Colon { None } else { self.after(Tok::Colon, annotation)? };
        Ok(Parameter { name, annotation, default: None })
    }
}
