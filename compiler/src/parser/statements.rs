//! Blocks and simple statements.

use super::Parser;
use crate::ast::{BinaryOp, Block, Expr, ExprId, Identifier, Stmt};
use crate::diagnostic::{Diagnostic, Result, Span, error, indentation_error, line_at};
use crate::lexer::Tok;

fn augmented_operator(token: Tok) -> Option<BinaryOp> {
    Some(match token {
        Tok::PlusAssign => BinaryOp::Add,
        Tok::MinusAssign => BinaryOp::Sub,
        Tok::StarAssign => BinaryOp::Mul,
        Tok::AtAssign => BinaryOp::MatMul,
        Tok::SlashAssign => BinaryOp::Div,
        Tok::DoubleSlashAssign => BinaryOp::FloorDiv,
        Tok::PercentAssign => BinaryOp::Mod,
        Tok::DoubleStarAssign => BinaryOp::Pow,
        Tok::ShiftLeftAssign => BinaryOp::Shl,
        Tok::ShiftRightAssign => BinaryOp::Shr,
        Tok::AmpersandAssign => BinaryOp::And,
        Tok::BarAssign => BinaryOp::Or,
        Tok::CaretAssign => BinaryOp::Xor,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn statements_until(&mut self, end: Tok) -> Result<Block> {
        let mut block = Vec::new();
        while !self.eat(end) {
            match self.compound_statement()? {
                Some(statement) => block.push(statement),
                None => self.simple_statements(&mut block)?,
            }
        }
        Ok(block)
    }

    /// A colon and the block after it. `owner` and `start` tell messages whose block it is.
    pub(super) fn block(&mut self, owner: &str, start: Span) -> Result<Block> {
        if self.peek() == Tok::Colon && self.peek_second() != Tok::Newline {
            self.advance();
            let mut block = Vec::new();
            return self.simple_statements(&mut block).map(|()| block);
        }
        self.open_block(owner, start)?;
        self.statements_until(Tok::Dedent)
    }

    pub(super) fn open_block(&mut self, owner: &str, start: Span) -> Result<()> {
        if self.peek() == Tok::Newline {
            return self.fail("expected ':'");
        }
        self.expect(Tok::Colon)?;
        self.expect(Tok::Newline)?;
        if self.eat(Tok::Indent) {
            return Ok(());
        }
        let line = line_at(self.source, start.start as usize);
        Err(indentation_error(format!("expected an indented block after {owner} on line {line}"), self.span()))
    }

    fn simple_statements(&mut self, block: &mut Block) -> Result<()> {
        loop {
            let start = self.span();
            let kind = self.simple_statement()?;
            let span = self.span_from(start);
            block.push(self.ast.add_stmt(kind, span));
            let has_semicolon = self.eat(Tok::Semicolon);
            if self.eat(Tok::Newline) {
                return Ok(());
            }
            if !has_semicolon {
                return Err(self.unfinished_statement(span));
            }
        }
    }

    fn unfinished_statement(&self, statement: Span) -> Box<Diagnostic> {
        match &self.source[statement.range()] {
            name @ ("print" | "exec") if self.peek().starts_expression() => {
                let message = format!("Missing parentheses in call to '{name}'. Did you mean {name}(...)?");
                error(message, statement.to(self.span()))
            }
            _ if self.peek() == Tok::Colon => self.stray_colon(),
            _ => self.expected("end of line"),
        }
    }

    fn stray_colon(&self) -> Box<Diagnostic> {
        error("invalid syntax: unexpected ':' after an expression", self.span())
    }

    fn simple_statement(&mut self) -> Result<Stmt> {
        let rest: fn(&mut Self) -> Result<Stmt> = match self.peek() {
            Tok::Pass => |_| Ok(Stmt::Pass),
            Tok::Break => |_| Ok(Stmt::Break),
            Tok::Continue => |_| Ok(Stmt::Continue),
            Tok::Return => |parser| parser.optional_expression_list().map(Stmt::Return),
            Tok::Global => |parser| parser.identifiers().map(Stmt::Global),
            Tok::Nonlocal => |parser| parser.identifiers().map(Stmt::Nonlocal),
            Tok::Assert => |parser| Ok(Stmt::Assert(parser.expression()?, parser.after(Tok::Comma, Self::expression)?)),
            Tok::Raise => Self::raise,
            Tok::Del => Self::delete,
            Tok::Import => Self::import,
            Tok::From => Self::import_from,
            Tok::Indent => return Err(indentation_error("unexpected indent", self.span())),
            next if next.starts_expression() || next == Tok::Yield => return self.expression_or_assignment(),
            _ => return Err(self.expected("a statement")),
        };
        self.advance();
        rest(self)
    }

    fn identifiers(&mut self) -> Result<Vec<Identifier>> {
        let mut names = vec![self.identifier()?];
        while self.eat(Tok::Comma) {
            names.push(self.identifier()?);
        }
        Ok(names)
    }

    fn raise(&mut self) -> Result<Stmt> {
        if !self.peek().starts_expression() {
            return Ok(Stmt::Raise { exception: None, cause: None });
        }
        Ok(Stmt::Raise { exception: Some(self.expression()?), cause: self.after(Tok::From, Self::expression)? })
    }

    fn delete(&mut self) -> Result<Stmt> {
        let targets = self.expression_list()?;
        self.check_deletable(targets).map(|()| Stmt::Delete(targets))
    }

    fn expression_or_assignment(&mut self) -> Result<Stmt> {
        let starts_with_name = self.peek() == Tok::Name;
        let mut value = self.yield_or_expression_list()?;
        if self.peek() == Tok::Colon {
            return self.annotated_assignment(value, starts_with_name);
        }
        if let Some(op) = augmented_operator(self.peek()) {
            if !self.is_single_target(value) {
                let message = format!("'{}' is an illegal expression for augmented assignment", self.describe(value));
                return self.fail_at(&message, value);
            }
            self.advance();
            return Ok(Stmt::AugmentedAssign(value, op, self.yield_or_expression_list()?));
        }
        let mut targets = Vec::new();
        while self.eat(Tok::Assign) {
            targets.push(value);
            value = self.yield_or_expression_list()?;
        }
        match targets[..] {
            [] => return Ok(Stmt::Expr(value)),
            [target] => self.check_sole_target(target)?,
            _ => targets.iter().try_for_each(|&target| self.check_target(target))?,
        }
        Ok(Stmt::Assign(targets, value))
    }

    fn is_single_target(&self, target: ExprId) -> bool {
        matches!(self.ast[target].kind, Expr::Name(_) | Expr::Attribute(..) | Expr::Subscript(..))
    }

    fn annotated_assignment(&mut self, target: ExprId, starts_with_name: bool) -> Result<Stmt> {
        if !self.peek_second().starts_expression() {
            return Err(self.stray_colon());
        }
        match self.ast[target].kind {
            Expr::Tuple(_) => return self.fail_at("only single target (not tuple) can be annotated", target),
            Expr::List(_) => return self.fail_at("only single target (not list) can be annotated", target),
            _ if !self.is_single_target(target) => return self.fail_at("illegal target for annotation", target),
            _ => self.advance(),
        };
        let is_simple = starts_with_name && matches!(self.ast[target].kind, Expr::Name(_));
        let annotation = self.expression()?;
        let value = self.after(Tok::Assign, Self::yield_or_expression_list)?;
        Ok(Stmt::AnnotatedAssign { target, annotation, value, is_simple })
    }
}
