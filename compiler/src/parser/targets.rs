//! Targets are parsed as expressions, then checked.

use super::Parser;
use super::expressions::Precedence;
use crate::ast::{Expr, ExprId, Literal, UnaryOp};
use crate::diagnostic::{Diagnostic, Result, error};
use crate::lexer::Tok;

impl Parser<'_> {
    /// Takes `for`, the target and `in`.
    pub(super) fn for_target(&mut self) -> Result<ExprId> {
        self.expect(Tok::For)?;
        let target = self.tuple_of(Self::target_item)?;
        self.check_target(target)?;
        self.expect(Tok::In).map(|_| target)
    }

    pub(super) fn target_item(&mut self) -> Result<ExprId> {
        if self.peek() == Tok::Star { self.starred() } else { self.operation(Precedence::BitOr) }
    }

    pub(super) fn check_target(&self, target: ExprId) -> Result<()> {
        match &self.ast[target].kind {
            Expr::Name(_) | Expr::Attribute(..) | Expr::Subscript(..) => Ok(()),
            Expr::Starred(_) => self.fail_at("starred assignment target must be in a list or tuple", target),
            Expr::Tuple(items) | Expr::List(items) => {
                let mut has_star = false;
                for &item in items {
                    match self.ast[item].kind {
                        Expr::Starred(_) if has_star => {
                            return self.fail_at("multiple starred expressions in assignment", target);
                        }
                        Expr::Starred(inner) => {
                            has_star = true;
                            self.check_target(inner)?;
                        }
                        _ => self.check_target(item)?,
                    }
                }
                Ok(())
            }
            _ => Err(self.cannot("assign to", target)),
        }
    }

    /// Checks the only target of an assignment, where `=` may be a slip for `==`.
    pub(super) fn check_sole_target(&self, target: ExprId) -> Result<()> {
        self.check_target(target).map_err(|plain| match self.could_be_compared(target) {
            true => self.assignment_in_expression(target),
            false => plain,
        })
    }

    pub(super) fn check_deletable(&self, target: ExprId) -> Result<()> {
        match &self.ast[target].kind {
            Expr::Name(_) | Expr::Attribute(..) | Expr::Subscript(..) => Ok(()),
            Expr::Tuple(items) | Expr::List(items) => items.iter().try_for_each(|&item| self.check_deletable(item)),
            _ => Err(self.cannot("delete", target)),
        }
    }

    fn cannot(&self, action: &str, target: ExprId) -> Box<Diagnostic> {
        error(format!("cannot {action} {}", self.describe(target)), self.ast[target].span)
    }

    fn could_be_compared(&self, expr: ExprId) -> bool {
        match &self.ast[expr].kind {
            Expr::Literal(Literal::None | Literal::Bool(_)) | Expr::Unary(UnaryOp::Not, _) => false,
            Expr::Tuple(_) | Expr::List(_) | Expr::Starred(_) | Expr::Lambda(..) => false,
            Expr::Compare(..) | Expr::Logical(..) | Expr::Conditional(..) => false,
            Expr::Comprehension(comprehension) => comprehension.kind != crate::ast::ComprehensionKind::Generator,
            _ => true,
        }
    }

    /// The error for an `=` after `left`, where no assignment can stand.
    pub(super) fn assignment_in_expression(&self, left: ExprId) -> Box<Diagnostic> {
        let message = if matches!(self.ast[left].kind, Expr::Name(_)) || !self.could_be_compared(left) {
            "invalid syntax. Maybe you meant '==' or ':=' instead of '='?".to_owned()
        } else {
            format!("cannot assign to {} here. Maybe you meant '==' instead of '='?", self.describe(left))
        };
        error(message, self.ast[left].span)
    }

    /// What messages call an expression.
    pub(super) fn describe(&self, expr: ExprId) -> &'static str {
        match &self.ast[expr].kind {
            Expr::Literal(Literal::None) => "None",
            Expr::Literal(Literal::Bool(true)) => "True",
            Expr::Literal(Literal::Bool(false)) => "False",
            Expr::Literal(Literal::Ellipsis) => "ellipsis",
            Expr::Literal(_) => "literal",
            Expr::Name(_) => "name",
            Expr::FString(_) | Expr::Formatted { .. } => "f-string expression",
            Expr::Tuple(_) => "tuple",
            Expr::List(_) => "list",
            Expr::Set(_) => "set display",
            Expr::Dict(_) => "dict literal",
            Expr::Comprehension(comprehension) => comprehension.kind.description(),
            Expr::Starred(_) => "starred",
            Expr::Unary(..) | Expr::Binary(..) | Expr::Logical(..) | Expr::Slice(_) => "expression",
            Expr::Compare(..) => "comparison",
            Expr::Conditional(..) => "conditional expression",
            Expr::Walrus(..) => "named expression",
            Expr::Lambda(..) => "lambda",
            Expr::Call(..) => "function call",
            Expr::Attribute(..) => "attribute",
            Expr::Subscript(..) => "subscript",
            Expr::Await(_) => "await expression",
            Expr::Yield(_) | Expr::YieldFrom(_) => "yield expression",
        }
    }
}
