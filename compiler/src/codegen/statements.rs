//! Blocks, `if` and the simple statements.

use keelback_bytecode::{Helper, Op};

use super::Generator;
use super::regions::Exit;
use crate::ast::{Block, Expr, ExprId, Stmt, StmtId};
use crate::scope::ScopeId;

impl Generator<'_, '_> {
    pub(super) fn block(&mut self, block: &[StmtId]) {
        let top = self.frame.top;
        for &statement in block {
            if self.error.is_some() {
                return;
            }
            self.frame.code.offset = self.ast[statement].span.start;
            self.statement(statement);
            self.pop_to(top);
        }
    }

    fn statement(&mut self, id: StmtId) {
        match &self.ast[id].kind {
            Stmt::Expr(value) => self.expression_statement(*value),
            Stmt::Assign(targets, value) => self.assignment(targets, *value),
            Stmt::AugmentedAssign(target, op, value) => self.augmented_assignment(*target, *op, *value),
            Stmt::AnnotatedAssign { target, annotation, value, is_simple } => {
                self.annotated_assignment(*target, *annotation, *value, *is_simple);
            }
            Stmt::Delete(target) => self.delete(*target),
            Stmt::Pass | Stmt::Global(_) | Stmt::Nonlocal(_) => {}
            Stmt::Break => self.exit(Exit::Break, None),
            Stmt::Continue => self.exit(Exit::Continue, None),
            Stmt::Return(Some(_)) if self.is_async_generator() => {
                self.fail("'return' with value in async generator", self.ast[id].span);
            }
            Stmt::Return(value) => self.return_statement(*value),
            Stmt::Raise { exception, cause } => self.raise(*exception, *cause),
            Stmt::Assert(test, message) => self.assert(*test, *message),
            Stmt::Import(items) => items.iter().for_each(|item| self.import(item)),
            Stmt::ImportFrom(module, items) => self.import_from(*module, items),
            Stmt::If(arms, otherwise) => self.if_statement(arms, otherwise),
            Stmt::While { test, body, otherwise } => self.while_statement(*test, body, otherwise),
            Stmt::For(statement) => self.for_statement(statement),
            Stmt::With { is_async, items, body } => self.with_statement(*is_async, items, body),
            Stmt::Try(statement) => self.try_statement(statement),
            Stmt::Match(subject, cases) => self.match_statement(*subject, cases),
            Stmt::Function(function) => self.function_statement(id, function),
            Stmt::Class(class) => self.class_statement(id, class),
        }
    }

    fn expression_statement(&mut self, value: ExprId) {
        if self.settings.interactive && self.frame.scope == ScopeId::MODULE {
            let window = self.begin_helper(Helper::Display);
            self.push_expr(value);
            self.finish_call(window);
        } else {
            self.discard(value);
        }
    }

    /// Evaluates an expression for its effects.
    pub(super) fn discard(&mut self, value: ExprId) {
        if !self.is_constant(value) {
            self.operand(value);
        }
    }

    fn if_statement(&mut self, arms: &[(ExprId, Block)], otherwise: &[StmtId]) {
        let done = self.label();
        for (test, body) in arms {
            if let Some(target) = self.lone_jump(body) {
                self.branch(*test, true, target);
                continue;
            }
            let (next, were_optional) = (self.label(), self.imports_are_optional);
            self.branch(*test, false, next);
            self.imports_are_optional |= self.last_name(*test) == Some("TYPE_CHECKING");
            self.block(body);
            self.imports_are_optional = were_optional;
            self.jump(done);
            self.place(next);
        }
        self.block(otherwise);
        self.place(done);
    }

    /// The `b` of `b` or of `a.b`.
    pub(super) fn last_name(&self, expr: ExprId) -> Option<&str> {
        match self.ast[expr].kind {
            Expr::Name(name) => Some(&self.ast.names[name]),
            Expr::Attribute(_, attribute) => Some(&self.ast.names[attribute.name]),
            _ => None,
        }
    }

    fn raise(&mut self, exception: Option<ExprId>, cause: Option<ExprId>) {
        let (op, exception) = match (exception, cause) {
            (Some(exception), None) => (Op::Raise, self.operand(exception)),
            (Some(exception), Some(cause)) => {
                let window = self.begin_helper(Helper::WithCause);
                self.push_expr(exception);
                self.push_expr(cause);
                (Op::Raise, self.finish_call(window))
            }
            (None, _) => match self.caught_exception() {
                Some(exception) => (Op::Reraise, exception),
                None => (Op::Reraise, self.push_helper_call(Helper::CurrentException, &[])),
            },
        };
        self.emit(op, exception, 0, 0);
    }

    fn assert(&mut self, test: ExprId, message: Option<ExprId>) {
        let holds = self.label();
        self.branch(test, true, holds);
        let window = self.begin_helper(Helper::AssertionFailure);
        if let Some(message) = message {
            self.push_expr(message);
        }
        self.finish_call(window);
        self.emit(Op::Raise, window, 0, 0);
        self.place(holds);
    }
}
