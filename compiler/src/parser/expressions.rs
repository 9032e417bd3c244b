//! Operators, by precedence climbing. Chains are read in loops.

use super::Parser;
use crate::ast::{BinaryOp, CompareOp, Expr, ExprId, LogicalOp, UnaryOp};
use crate::diagnostic::{Diagnostic, Result, Span, error};
use crate::lexer::Tok;

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Precedence {
    Or,
    And,
    Not,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Sign,
    Power,
}

/// The operator, its precedence, and the loosest operator that its right operand may hold.
fn binary_operator(token: Tok) -> Option<(BinaryOp, Precedence, Precedence)> {
    use Precedence::*;
    Some(match token {
        Tok::Bar => (BinaryOp::Or, BitOr, BitXor),
        Tok::Caret => (BinaryOp::Xor, BitXor, BitAnd),
        Tok::Ampersand => (BinaryOp::And, BitAnd, Shift),
        Tok::ShiftLeft => (BinaryOp::Shl, Shift, Sum),
        Tok::ShiftRight => (BinaryOp::Shr, Shift, Sum),
        Tok::Plus => (BinaryOp::Add, Sum, Product),
        Tok::Minus => (BinaryOp::Sub, Sum, Product),
        Tok::Star => (BinaryOp::Mul, Product, Sign),
        Tok::At => (BinaryOp::MatMul, Product, Sign),
        Tok::Slash => (BinaryOp::Div, Product, Sign),
        Tok::DoubleSlash => (BinaryOp::FloorDiv, Product, Sign),
        Tok::Percent => (BinaryOp::Mod, Product, Sign),
        Tok::DoubleStar => (BinaryOp::Pow, Power, Sign),
        _ => return None,
    })
}

impl Parser<'_> {
    /// One `item`, or several separated by commas, which make a tuple.
    pub(super) fn tuple_of(&mut self, item: fn(&mut Self) -> Result<ExprId>) -> Result<ExprId> {
        let start = self.span();
        let first = item(self)?;
        if self.peek() != Tok::Comma {
            return Ok(first);
        }
        let mut items = vec![first];
        while self.eat(Tok::Comma) && self.peek().starts_expression() {
            items.push(item(self)?);
        }
        Ok(self.add(Expr::Tuple(items), start))
    }

    pub(super) fn expression_list(&mut self) -> Result<ExprId> {
        self.tuple_of(Self::star_expression)
    }

    pub(super) fn yield_or_expression_list(&mut self) -> Result<ExprId> {
        if self.peek() != Tok::Yield {
            return self.expression_list();
        }
        let start = self.advance();
        let kind = if self.eat(Tok::From) {
            Expr::YieldFrom(self.expression()?)
        } else {
            Expr::Yield(self.optional_expression_list()?)
        };
        Ok(self.add(kind, start))
    }

    pub(super) fn optional_expression_list(&mut self) -> Result<Option<ExprId>> {
        if self.peek().starts_expression() { self.expression_list().map(Some) } else { Ok(None) }
    }

    pub(super) fn starred(&mut self) -> Result<ExprId> {
        let start = self.advance();
        let value = self.operation(Precedence::BitOr)?;
        Ok(self.add(Expr::Starred(value), start))
    }

    pub(super) fn star_expression(&mut self) -> Result<ExprId> {
        if self.peek() == Tok::Star { self.starred() } else { self.expression() }
    }

    pub(super) fn star_named_expression(&mut self) -> Result<ExprId> {
        if self.peek() == Tok::Star { self.starred() } else { self.named_expression() }
    }

    pub(super) fn named_expression(&mut self) -> Result<ExprId> {
        if self.peek() == Tok::Name && self.peek_second() == Tok::Walrus {
            return self.walrus();
        }
        let value = self.expression()?;
        if self.peek() == Tok::Walrus { Err(self.invalid_walrus_target(value)) } else { Ok(value) }
    }

    fn walrus(&mut self) -> Result<ExprId> {
        let target = self.identifier()?;
        self.advance();
        let value = self.expression()?;
        Ok(self.add(Expr::Walrus(target, value), target.span))
    }

    fn invalid_walrus_target(&self, target: ExprId) -> Box<Diagnostic> {
        error(format!("cannot use assignment expressions with {}", self.describe(target)), self.ast[target].span)
    }

    pub(super) fn expression(&mut self) -> Result<ExprId> {
        if self.peek() == Tok::Lambda {
            return self.lambda();
        }
        let start = self.span();
        let value = self.operation(Precedence::Or)?;
        if self.peek() == Tok::If { self.conditional(value, start) } else { Ok(value) }
    }

    fn conditional(&mut self, mut value: ExprId, start: Span) -> Result<ExprId> {
        self.enter_operator()?;
        let mut arms = Vec::new();
        while self.eat(Tok::If) {
            arms.push((self.operation(Precedence::Or)?, value));
            if !self.eat(Tok::Else) {
                return Err(error("expected 'else' after 'if' expression", self.span_from(start)));
            }
            value = if self.peek() == Tok::Lambda { self.lambda() } else { self.operation(Precedence::Or) }?;
        }
        self.operators -= 1;
        Ok(self.add(Expr::Conditional(arms, value), start))
    }

    fn lambda(&mut self) -> Result<ExprId> {
        self.enter_operator()?;
        let start = self.advance();
        let parameters = self.parameters(Tok::Colon)?;
        self.expect(Tok::Colon)?;
        let body = self.expression()?;
        self.operators -= 1;
        Ok(self.add(Expr::Lambda(parameters, body), start))
    }

    /// An expression whose operators bind at least as tightly as `loosest`.
    pub(super) fn operation(&mut self, loosest: Precedence) -> Result<ExprId> {
        let start = self.span();
        let first = match self.peek() {
            Tok::Not if loosest <= Precedence::Not => self.unary(UnaryOp::Not, Precedence::Not),
            Tok::Minus => self.unary(UnaryOp::Neg, Precedence::Sign),
            Tok::Plus => self.unary(UnaryOp::Pos, Precedence::Sign),
            Tok::Tilde => self.unary(UnaryOp::Invert, Precedence::Sign),
            Tok::Await => self.awaited(),
            _ => self.primary(),
        }?;
        self.infix_operators(first, start, loosest)
    }

    fn infix_operators(&mut self, mut left: ExprId, start: Span, loosest: Precedence) -> Result<ExprId> {
        loop {
            let kind = match (self.peek(), binary_operator(self.peek())) {
                (_, Some((op, precedence, right))) if loosest <= precedence => {
                    self.right_operand(right).map(|right| Expr::Binary(left, op, right))
                }
                (Tok::Or, _) if loosest <= Precedence::Or => self.logical(left, LogicalOp::Or, Precedence::And),
                (Tok::And, _) if loosest <= Precedence::And => self.logical(left, LogicalOp::And, Precedence::Not),
                _ if loosest <= Precedence::Comparison && self.comparison_operator().is_some() => self.comparison(left),
                _ => return Ok(left),
            }?;
            left = self.add(kind, start);
        }
    }

    /// Takes an operator and reads the operand after it.
    fn right_operand(&mut self, loosest: Precedence) -> Result<ExprId> {
        self.enter_operator()?;
        self.advance();
        let operand = self.operation(loosest);
        self.operators -= 1;
        operand
    }

    fn unary(&mut self, op: UnaryOp, precedence: Precedence) -> Result<ExprId> {
        let start = self.span();
        let operand = self.right_operand(precedence)?;
        Ok(self.add(Expr::Unary(op, operand), start))
    }

    fn awaited(&mut self) -> Result<ExprId> {
        let start = self.advance();
        let operand = self.primary()?;
        Ok(self.add(Expr::Await(operand), start))
    }

    fn logical(&mut self, first: ExprId, op: LogicalOp, operand: Precedence) -> Result<Expr> {
        let (token, mut operands) = (self.peek(), vec![first]);
        while self.peek() == token {
            operands.push(self.right_operand(operand)?);
        }
        Ok(Expr::Logical(op, operands))
    }

    fn comparison_operator(&self) -> Option<CompareOp> {
        Some(match self.peek() {
            Tok::Equal => CompareOp::Eq,
            Tok::NotEqual => CompareOp::Ne,
            Tok::Less => CompareOp::Lt,
            Tok::LessEqual => CompareOp::Le,
            Tok::Greater => CompareOp::Gt,
            Tok::GreaterEqual => CompareOp::Ge,
            Tok::In => CompareOp::In,
            Tok::Not if self.peek_second() == Tok::In => CompareOp::NotIn,
            Tok::Is if self.peek_second() == Tok::Not => CompareOp::IsNot,
            Tok::Is => CompareOp::Is,
            _ => return None,
        })
    }

    fn comparison(&mut self, first: ExprId) -> Result<Expr> {
        let mut rest = Vec::new();
        while let Some(op) = self.comparison_operator() {
            if matches!(op, CompareOp::NotIn | CompareOp::IsNot) {
                self.advance();
            }
            rest.push((op, self.right_operand(Precedence::BitOr)?));
        }
        Ok(Expr::Compare(first, rest))
    }
}
