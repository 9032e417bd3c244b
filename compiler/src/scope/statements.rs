//! The walk over statements.

use super::{Analyzer, Annotations, Declaration, Dialect, Owner, Position, ScopeKind, Settled, StaticType};
use crate::ast::{Class, Expr, ExprId, For, Function, Identifier, Import, Parameters, Stmt, StmtId, Try, WithItem};
use crate::diagnostic::{Result, Span, error};
use crate::names::Name;

/// The features of `__future__` that are always on.
const PAST_FEATURES: [&str; 8] = [
    "nested_scopes",
    "generators",
    "division",
    "absolute_import",
    "with_statement",
    "print_function",
    "unicode_literals",
    "generator_stop",
];

const LEAVES_EXCEPT_STAR: &str = "'break', 'continue' and 'return' cannot appear in an except* block";

impl Analyzer<'_> {
    pub(super) fn read_futures(&mut self) -> Result<()> {
        let ast = self.ast;
        for &statement in &ast.body[usize::from(ast.docstring(&ast.body).is_some())..] {
            let Stmt::ImportFrom(Identifier { name: Name::FUTURE, .. }, features) = &ast[statement].kind else { break };
            self.futures_end = ast[statement].span.end;
            for Import { path, .. } in features {
                match &ast.names[path.name] {
                    "annotations" => self.found.annotations = Annotations::Text,
                    "braces" => return Err(error("not a chance", path.span)),
                    feature if PAST_FEATURES.contains(&feature) => {}
                    feature => return Err(error(format!("future feature {feature} is not defined"), path.span)),
                }
            }
        }
        if self.dialect != Dialect::Script {
            self.found.annotations = Annotations::Ignored;
        }
        Ok(())
    }

    pub(super) fn block(&mut self, block: &[StmtId]) -> Result<()> {
        self.block_at(block, self.position)
    }

    fn block_at(&mut self, block: &[StmtId], position: Position) -> Result<()> {
        let (outer, id) = (self.position, self.block_ends.len());
        self.block_ends.push(0);
        self.position = Position { block: id, ..position };
        for &statement in block {
            self.statement(statement)?;
        }
        self.block_ends[id] = self.now();
        self.position = outer;
        Ok(())
    }

    fn statement(&mut self, id: StmtId) -> Result<()> {
        let span = self.ast[id].span;
        match &self.ast[id].kind {
            Stmt::If(arms, otherwise) => {
                for (test, body) in arms {
                    self.expr(*test).and_then(|()| self.block(body))?;
                }
                self.block(otherwise)
            }
            Stmt::While { test, body, otherwise } => self.expr(*test).and_then(|()| self.loop_blocks(body, otherwise)),
            Stmt::For(statement) => self.for_statement(statement, span),
            Stmt::With { is_async, items, body } => {
                self.with_items(*is_async, items, span).and_then(|()| self.block(body))
            }
            Stmt::Try(statement) => self.try_statement(statement),
            Stmt::Match(subject, cases) => self.match_statement(*subject, cases),
            Stmt::Function(function) => self.function(id, function),
            Stmt::Class(class) => self.class(id, class),
            simple => self.simple_statement(simple, span),
        }
    }

    fn simple_statement(&mut self, statement: &Stmt, span: Span) -> Result<()> {
        match *statement {
            Stmt::Expr(value) => self.expr(value),
            Stmt::Assign(ref targets, value) => {
                self.expr(value)?;
                targets.iter().try_for_each(|&target| self.target(target, true))
            }
            Stmt::AugmentedAssign(target, _, value) => self.target(target, false).and_then(|()| self.expr(value)),
            Stmt::AnnotatedAssign { target, annotation, value, is_simple } => {
                self.annotated_assignment(target, annotation, value, is_simple)
            }
            Stmt::Delete(target) => self.target(target, false),
            Stmt::Break | Stmt::Continue if self.position.loop_is_outside_except_star => {
                Err(error(LEAVES_EXCEPT_STAR, span))
            }
            Stmt::Break if !self.position.in_loop => Err(error("'break' outside loop", span)),
            Stmt::Continue if !self.position.in_loop => Err(error("'continue' not properly in loop", span)),
            Stmt::Return(_) if self.scope().kind != ScopeKind::Function => {
                Err(error("'return' outside function", span))
            }
            Stmt::Return(_) if self.position.in_except_star => Err(error(LEAVES_EXCEPT_STAR, span)),
            Stmt::Return(value) => self.optional(value),
            Stmt::Raise { exception, cause } => self.optional(exception).and_then(|()| self.optional(cause)),
            Stmt::Assert(test, message) => self.expr(test).and_then(|()| self.optional(message)),
            Stmt::Global(ref names) => names.iter().try_for_each(|n| self.declare(n.name, Declaration::Global, span)),
            Stmt::Nonlocal(ref names) => {
                names.iter().try_for_each(|n| self.declare(n.name, Declaration::Nonlocal, span))
            }
            Stmt::ImportFrom(Identifier { name: Name::FUTURE, .. }, _) if span.end > self.futures_end => {
                Err(error("from __future__ imports must occur at the beginning of the file", span))
            }
            Stmt::ImportFrom(Identifier { name: Name::FUTURE, .. }, _) => Ok(()),
            Stmt::ImportFrom(_, ref items) if items.is_empty() => {
                self.found.has_star_import = true;
                let is_allowed = self.scope().kind == ScopeKind::Module;
                if is_allowed { Ok(()) } else { Err(error("import * only allowed at module level", span)) }
            }
            Stmt::Import(ref items) | Stmt::ImportFrom(_, ref items) => {
                items.iter().try_for_each(|item| self.settle(item.binding))
            }
            _ => Ok(()),
        }
    }

    fn declare(&mut self, name: Name, declaration: Declaration, span: Span) -> Result<()> {
        let (text, keyword) = (&self.ast.names[name], declaration.keyword());
        if declaration == Declaration::Nonlocal && self.scope().kind == ScopeKind::Module {
            return Err(error("nonlocal declaration not allowed at module level", span));
        }
        let symbol = self.scope().symbol_mut(name);
        let message = match symbol.declaration.replace((declaration, span)) {
            Some((earlier, _)) if earlier != declaration => format!("name '{text}' is nonlocal and global"),
            _ if symbol.is_parameter => format!("name '{text}' is parameter and {keyword}"),
            _ if symbol.is_read => format!("name '{text}' is used prior to {keyword} declaration"),
            _ if symbol.is_annotated => format!("annotated name '{text}' can't be {keyword}"),
            _ if symbol.writes > 0 => format!("name '{text}' is assigned to before {keyword} declaration"),
            _ => return Ok(()),
        };
        Err(error(message, span))
    }

    fn annotated_assignment(
        &mut self,
        target: ExprId,
        annotation: ExprId,
        value: Option<ExprId>,
        is_simple: bool,
    ) -> Result<()> {
        let (ast, kind) = (self.ast, self.scope().kind);
        self.optional(value)?;
        match ast[target].kind {
            Expr::Name(name) if is_simple => {
                let symbol = self.scope().symbol_mut(name);
                symbol.is_annotated = true;
                symbol.annotation = symbol.annotation.or(StaticType::of(ast, annotation));
                if let Some((declaration, _)) = symbol.declaration.filter(|_| kind != ScopeKind::Module) {
                    let message = format!("annotated name '{}' can't be {}", &ast.names[name], declaration.keyword());
                    return Err(error(message, ast[target].span));
                }
                // In a module, a bare annotation leaves the name to the host or the builtins.
                if value.is_some() || kind != ScopeKind::Module {
                    self.target(target, value.is_some())?;
                }
            }
            Expr::Name(_) if value.is_none() => {}
            _ => self.target(target, true)?,
        }
        if kind == ScopeKind::Function {
            return Ok(());
        }
        self.scope().has_annotations = self.found.annotations != Annotations::Ignored;
        self.annotation(Some(annotation))
    }

    fn annotation(&mut self, annotation: Option<ExprId>) -> Result<()> {
        self.optional(annotation.filter(|_| self.found.annotations == Annotations::Evaluated))
    }

    fn loop_blocks(&mut self, body: &[StmtId], otherwise: &[StmtId]) -> Result<()> {
        self.block_at(body, Position { in_loop: true, loop_is_outside_except_star: false, ..self.position })?;
        self.block(otherwise)
    }

    fn require_async(&mut self, is_async: bool, keyword: &str, span: Span) -> Result<()> {
        if is_async && !self.scope().is_async {
            return Err(error(format!("'async {keyword}' outside async function"), span));
        }
        Ok(())
    }

    fn for_statement(&mut self, statement: &For, span: Span) -> Result<()> {
        self.require_async(statement.is_async, "for", span)?;
        self.expr(statement.iterable)?;
        self.target(statement.target, false)?;
        self.loop_blocks(&statement.body, &statement.otherwise)
    }

    fn with_items(&mut self, is_async: bool, items: &[WithItem], span: Span) -> Result<()> {
        self.require_async(is_async, "with", span)?;
        for item in items {
            self.expr(item.manager)?;
            item.target.map_or(Ok(()), |target| self.target(target, false))?;
        }
        Ok(())
    }

    fn try_statement(&mut self, statement: &Try) -> Result<()> {
        self.block(&statement.body)?;
        self.block(&statement.otherwise)?;
        let mut position = self.position;
        position.in_except_star |= statement.is_star;
        position.loop_is_outside_except_star |= statement.is_star;
        for handler in &statement.handlers {
            self.optional(handler.class)?;
            if let Some(binding) = handler.binding {
                self.write(binding)?;
            }
            self.block_at(&handler.body, position)?;
        }
        self.block(&statement.finally)
    }

    pub(super) fn defaults(&mut self, parameters: &Parameters) -> Result<()> {
        parameters.iter().try_for_each(|parameter| self.optional(parameter.default))
    }

    pub(super) fn parameter(&mut self, parameter: Identifier) -> Result<()> {
        let symbol = self.write(parameter)?;
        symbol.settled = Some(Settled { since: 0, block: 0 });
        if !std::mem::replace(&mut symbol.is_parameter, true) {
            return Ok(());
        }
        let message = format!("duplicate argument '{}' in function definition", &self.ast.names[parameter.name]);
        Err(error(message, parameter.span))
    }

    fn function(&mut self, id: StmtId, function: &Function) -> Result<()> {
        self.exprs(&function.decorators)?;
        self.defaults(&function.parameters)?;
        function.parameters.iter().try_for_each(|parameter| self.annotation(parameter.annotation))?;
        self.annotation(function.returns)?;
        let (ast, name) = (self.ast, &self.ast.names[function.name]);
        let outer = self.enter(Owner::Stmt(id), ScopeKind::Function, name, Some(function.binding.name))?;
        self.scope().is_async = function.is_async;
        function.parameters.iter().try_for_each(|parameter| self.parameter(parameter.name))?;
        let type_of = |annotation: Option<ExprId>| StaticType::of(ast, annotation?);
        for parameter in function.parameters.positional.iter().chain(&function.parameters.keyword_only) {
            self.scope().symbol_mut(parameter.name.name).annotation = type_of(parameter.annotation);
        }
        self.scope().returns = type_of(function.returns);
        self.block(&function.body)?;
        let is_plain = function.decorators.is_empty() && !function.is_async && !self.scope().is_generator;
        self.position = outer;
        if let Some(result) = type_of(function.returns).filter(|_| is_plain && self.scope().kind == ScopeKind::Module) {
            self.found.global_results.insert(function.binding.name, result);
        }
        self.settle(function.binding)
    }

    fn class(&mut self, id: StmtId, class: &Class) -> Result<()> {
        self.exprs(&class.decorators)?;
        self.arguments(&class.arguments)?;
        let name = &self.ast.names[class.name];
        let outer = self.enter(Owner::Stmt(id), ScopeKind::Class, name, Some(class.binding.name))?;
        self.block(&class.body)?;
        for name in [Name::MODULE, Name::QUALNAME, Name::DOC, Name::ANNOTATIONS] {
            self.scope().symbol_mut(name).writes += 1;
        }
        self.position = outer;
        self.settle(class.binding)
    }
}
