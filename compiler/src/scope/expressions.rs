//! The walk over expressions and targets.

use super::{Analyzer, Owner, ScopeKind};
use crate::ast::{Argument, Comprehension, ComprehensionKind, Expr, ExprId, Identifier, Parameters};
use crate::diagnostic::{Result, Span, error, nested_too_deeply};
use crate::limits::MAX_NESTING;
use crate::names::Name;

impl Analyzer<'_> {
    pub(super) fn descend(&mut self, span: Span) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING { Err(nested_too_deeply(span)) } else { Ok(()) }
    }

    pub(super) fn optional(&mut self, expr: Option<ExprId>) -> Result<()> {
        expr.map_or(Ok(()), |expr| self.expr(expr))
    }

    pub(super) fn exprs(&mut self, exprs: &[ExprId]) -> Result<()> {
        for &expr in exprs {
            self.expr(expr)?;
        }
        Ok(())
    }

    pub(super) fn arguments(&mut self, arguments: &[Argument]) -> Result<()> {
        for argument in arguments {
            self.expr(argument.value)?;
        }
        Ok(())
    }

    pub(super) fn expr(&mut self, id: ExprId) -> Result<()> {
        match self.ast[id].kind {
            Expr::Literal(_) => {}
            Expr::Name(name) => self.read(name),
            _ => {
                self.descend(self.ast[id].span)?;
                self.operands(id)?;
                self.depth -= 1;
            }
        }
        Ok(())
    }

    fn operands(&mut self, id: ExprId) -> Result<()> {
        let span = self.ast[id].span;
        match &self.ast[id].kind {
            Expr::Literal(_) | Expr::Name(_) => Ok(()),
            Expr::Binary(..) | Expr::Call(..) | Expr::Attribute(..) | Expr::Subscript(..) => self.chain(id),
            Expr::FString(items) | Expr::Logical(_, items) => self.exprs(items),
            Expr::Tuple(items) | Expr::List(items) | Expr::Set(items) => self.items(items),
            Expr::Formatted { value, spec, .. } => self.expr(*value).and_then(|()| self.optional(*spec)),
            Expr::Dict(entries) => self.entries(entries),
            Expr::Comprehension(comprehension) => self.comprehension(id, comprehension),
            Expr::Starred(_) => Err(error("can't use starred expression here", span)),
            Expr::Unary(_, operand) => self.expr(*operand),
            Expr::Compare(first, rest) => self.expr(*first).and_then(|()| rest.iter().try_for_each(|r| self.expr(r.1))),
            Expr::Conditional(arms, otherwise) => self.arms(arms).and_then(|()| self.expr(*otherwise)),
            Expr::Walrus(target, value) => self.expr(*value).and_then(|()| self.walrus(*target)),
            Expr::Lambda(parameters, body) => self.lambda(id, parameters, *body),
            Expr::Slice(parts) => parts.iter().try_for_each(|&part| self.optional(part)),
            Expr::Await(value) => self.note_await(span).and_then(|()| self.expr(*value)),
            Expr::Yield(value) => self.note_yield(false, span).and_then(|()| self.optional(*value)),
            Expr::YieldFrom(value) => self.note_yield(true, span).and_then(|()| self.expr(*value)),
        }
    }

    fn chain(&mut self, id: ExprId) -> Result<()> {
        let (first, links) = self.ast.chain(id);
        self.expr(first)?;
        for &link in links.iter().rev() {
            match &self.ast[link].kind {
                Expr::Binary(_, _, operand) | Expr::Subscript(_, operand) => self.expr(*operand),
                Expr::Call(_, arguments) => self.arguments(arguments),
                _ => Ok(()),
            }?;
        }
        Ok(())
    }

    fn unstarred(&self, item: ExprId) -> ExprId {
        if let Expr::Starred(inner) = self.ast[item].kind { inner } else { item }
    }

    fn items(&mut self, items: &[ExprId]) -> Result<()> {
        for &item in items {
            self.expr(self.unstarred(item))?;
        }
        Ok(())
    }

    fn entries(&mut self, entries: &[(Option<ExprId>, ExprId)]) -> Result<()> {
        for &(key, value) in entries {
            self.optional(key)?;
            self.expr(value)?;
        }
        Ok(())
    }

    fn arms(&mut self, arms: &[(ExprId, ExprId)]) -> Result<()> {
        for &(test, value) in arms {
            self.exprs(&[test, value])?;
        }
        Ok(())
    }

    /// A target that `is_certain` has been assigned whenever its statement completes.
    pub(super) fn target(&mut self, id: ExprId, is_certain: bool) -> Result<()> {
        let span = self.ast[id].span;
        match self.ast[id].kind {
            Expr::Name(name) if is_certain => self.settle(Identifier { name, span }),
            Expr::Name(name) => self.write(Identifier { name, span }).map(drop),
            Expr::Tuple(ref items) | Expr::List(ref items) => {
                self.descend(span)?;
                for &item in items {
                    self.target(self.unstarred(item), is_certain)?;
                }
                self.depth -= 1;
                Ok(())
            }
            _ => self.expr(id),
        }
    }

    fn lambda(&mut self, id: ExprId, parameters: &Parameters, body: ExprId) -> Result<()> {
        self.defaults(parameters)?;
        let outer = self.enter(Owner::Expr(id), ScopeKind::Function, "<lambda>", None)?;
        parameters.iter().try_for_each(|parameter| self.parameter(parameter.name))?;
        self.expr(body)?;
        self.position = outer;
        Ok(())
    }

    fn comprehension(&mut self, id: ExprId, comprehension: &Comprehension) -> Result<()> {
        let (kind, span) = (comprehension.kind, self.ast[id].span);
        self.comprehension_iterable(comprehension.clauses[0].iterable)?;
        let name = match kind {
            ComprehensionKind::List => "<listcomp>",
            ComprehensionKind::Set => "<setcomp>",
            ComprehensionKind::Dict => "<dictcomp>",
            ComprehensionKind::Generator => "<genexpr>",
        };
        let outer = self.enter(Owner::Expr(id), ScopeKind::Comprehension(kind), name, None)?;
        if kind == ComprehensionKind::Generator {
            self.parameter(Identifier { name: Name::FIRST_ARGUMENT, span })?;
        }
        // All targets come first, so that a walrus anywhere can be checked against them.
        for clause in &comprehension.clauses {
            self.target(clause.target, false)?;
        }
        for (index, clause) in comprehension.clauses.iter().enumerate() {
            if clause.is_async {
                self.note_await(span)?;
            }
            if index > 0 {
                self.comprehension_iterable(clause.iterable)?;
            }
            self.exprs(&clause.conditions)?;
        }
        self.optional(comprehension.key)?;
        self.expr(comprehension.element)?;
        self.position = outer;
        Ok(())
    }

    fn comprehension_iterable(&mut self, iterable: ExprId) -> Result<()> {
        let outer = std::mem::replace(&mut self.position.in_comprehension_iterable, true);
        self.expr(iterable)?;
        self.position.in_comprehension_iterable = outer;
        Ok(())
    }

    /// A walrus binds its name in the nearest scope that is not a comprehension.
    fn walrus(&mut self, target: Identifier) -> Result<()> {
        let fail = |message: &str| Err(error(format!("assignment expression {message}"), target.span));
        if self.position.in_comprehension_iterable {
            return fail("cannot be used in a comprehension iterable expression");
        }
        let here = self.position.scope;
        while let (ScopeKind::Comprehension(_), Some(parent)) = (self.scope().kind, self.scope().parent) {
            if self.scope().symbol_mut(target.name).writes > 0 {
                return fail(&format!(
                    "cannot rebind comprehension iteration variable '{}'",
                    &self.ast.names[target.name]
                ));
            }
            self.position.scope = parent;
        }
        if self.position.scope != here && self.scope().kind == ScopeKind::Class {
            return fail("within a comprehension cannot be used in a class body");
        }
        self.write(target)?.is_walrus_target = true;
        self.position.scope = here;
        Ok(())
    }

    fn note_await(&mut self, span: Span) -> Result<()> {
        let (kind, frame) = (self.scope().kind, self.scope().frame);
        let frame = &mut self.found.scopes[frame.0];
        frame.is_async |= frame.kind == ScopeKind::Comprehension(ComprehensionKind::Generator);
        let message = match kind {
            _ if frame.is_async => return Ok(()),
            ScopeKind::Comprehension(_) => "asynchronous comprehension outside of an asynchronous function",
            ScopeKind::Function => "'await' outside async function",
            _ => "'await' outside function",
        };
        Err(error(message, span))
    }

    fn note_yield(&mut self, delegates: bool, span: Span) -> Result<()> {
        let scope = self.scope();
        scope.is_generator = true;
        match scope.kind {
            ScopeKind::Function if delegates && scope.is_async => {
                Err(error("'yield from' inside async function", span))
            }
            ScopeKind::Function => Ok(()),
            ScopeKind::Comprehension(kind) => Err(error(format!("'yield' inside {}", kind.description()), span)),
            _ => Err(error("'yield' outside function", span)),
        }
    }
}
