//! Sorts a module's top-level statements into static definitions and code that runs on import.

use keelback_bytecode::{ConstantDef, FunctionDef, Writer};

use super::{Member, MemberValue, Native, Prelude, StaticFunction, marks};
use crate::ast::{Ast, Expr, ExprId, Function, Identifier, Literal, Stmt, StmtId};
use crate::codegen::Statics;
use crate::constants::Constants;
use crate::diagnostic::{Result, error};
use crate::module::ParsedModule;
use crate::names::Name;
use crate::scope::Scopes;

#[derive(Default)]
pub(super) struct Plan {
    /// The module's own statics, and those of `builtins` that it doesn't hide.
    pub statics: Statics,
    pub members: Vec<Member>,
    pub functions: Vec<StaticFunction>,
    /// What is left to run on import.
    pub statements: Vec<StmtId>,
}

pub(super) struct Collector<'a> {
    pub ast: &'a Ast,
    pub scopes: &'a Scopes,
    pub writer: &'a mut Writer,
    pub prelude: &'a mut Prelude,
    pub plan: Plan,
}

impl<'a> Collector<'a> {
    pub fn new(
        module: &'a ParsedModule,
        builtins: &[(String, ConstantDef)],
        writer: &'a mut Writer,
        prelude: &'a mut Prelude,
    ) -> Self {
        let (ast, scopes) = (&module.ast, &module.scopes);
        let inherited = builtins
            .iter()
            .map(|(name, value)| (name.as_str(), value))
            .chain([("_missing", &ConstantDef::Missing), ("_not_implemented", &ConstantDef::NotImplemented)]);
        let statics = inherited
            .filter_map(|(name, value)| Some((ast.names.find(name)?, value.clone())))
            .filter(|(name, _)| !scopes.global_writes.contains_key(name))
            .collect();
        Collector { ast, scopes, writer, prelude, plan: Plan { statics, ..Plan::default() } }
    }

    pub fn library(mut self, name: &str) -> Result<Plan> {
        for &statement in &self.ast.body {
            if !self.try_static(statement, name)? {
                self.plan.statements.push(statement);
            }
        }
        Ok(self.plan)
    }

    fn try_static(&mut self, statement: StmtId, module: &str) -> Result<bool> {
        if let Stmt::Class(class) = &self.ast[statement].kind {
            return self.try_static_class(class, module);
        }
        let is_assigned_once = |name| self.scopes.global_writes.get(&name) == Some(&1);
        if let Stmt::Function(function) = &self.ast[statement].kind {
            let (mark, other_decorators) = marks::split(self.ast, function);
            let is_plain = other_decorators.is_empty() && is_assigned_once(function.binding.name);
            match self.defaults(function).filter(|_| is_plain) {
                Some(defaults) => {
                    let index = self.add_function(statement, function, None)?;
                    self.plan.functions.last_mut().expect("it was just added").defaults = defaults;
                    self.define(function.binding, ConstantDef::Builtin(index))?;
                }
                None if let Some(mark) = mark => {
                    return Err(error(format!("@{} needs a static function", mark.name), function.binding.span));
                }
                None => return Ok(false),
            }
            return Ok(true);
        }
        let Some((target, value)) = self.simple_assignment(statement).filter(|(t, _)| is_assigned_once(t.name)) else {
            return Ok(false);
        };
        self.constant(value).map_or(Ok(false), |constant| self.define(target, constant).map(|()| true))
    }

    /// The parts of `name = value`.
    pub fn simple_assignment(&self, statement: StmtId) -> Option<(Identifier, ExprId)> {
        let (target, value) = match self.ast[statement].kind {
            Stmt::Assign(ref targets, value) if targets.len() == 1 => (targets[0], value),
            Stmt::AnnotatedAssign { target, value, .. } => (target, value?),
            _ => return None,
        };
        let Expr::Name(name) = self.ast[target].kind else { return None };
        Some((Identifier { name, span: self.ast[target].span }, value))
    }

    pub fn constant(&mut self, expr: ExprId) -> Option<ConstantDef> {
        Constants { ast: self.ast, named: |name| self.plan.statics.get(&name).cloned() }.value(expr, self.writer)
    }

    /// The constant that holds a function's defaults, if it has any. The outer None says that they aren't static.
    pub fn defaults(&mut self, function: &Function) -> Option<Option<u32>> {
        let named = function.parameters.positional.iter().chain(&function.parameters.keyword_only);
        let defaults: Vec<_> =
            named.map(|parameter| parameter.default).skip_while(Option::is_none).collect::<Option<_>>()?;
        if defaults.is_empty() {
            return Some(None);
        }
        let constants = Constants { ast: self.ast, named: |name| self.plan.statics.get(&name).cloned() };
        constants.tuple(&defaults, self.writer).map(|tuple| Some(self.writer.constant(tuple)))
    }

    /// Gives a static function its index. Its defaults are filled in afterwards.
    pub fn add_function(&mut self, statement: StmtId, function: &Function, class: Option<u32>) -> Result<u32> {
        let index = self.writer.functions.len() as u32;
        self.writer.functions.push(FunctionDef::default());
        let (path, facts) =
            marks::split(self.ast, function).0.map_or(Ok((None, Vec::new())), |mark| mark.read(self.ast))?;
        let mut has_body = true;
        if let Some(path) = path {
            let body = &function.body[usize::from(self.ast.docstring(&function.body).is_some())..];
            has_body = !matches!(*body, [only] if self.ast.lone_literal(only) == Some(&Literal::Ellipsis));
            self.prelude.natives.push(Native { function: index, path, has_body });
        }
        self.prelude.facts.push(facts);
        self.plan.functions.push(StaticFunction { statement, index, class, defaults: None, has_body });
        Ok(index)
    }

    pub fn member(&mut self, name: Name, value: MemberValue) -> Member {
        let name = &self.ast.names[name];
        Member { name: name.to_owned(), symbol: self.writer.string(name), value }
    }

    pub fn member_value(&mut self, constant: ConstantDef) -> MemberValue {
        match constant {
            ConstantDef::Builtin(function) => MemberValue::Function(function),
            ConstantDef::Type(class) => MemberValue::Class(class),
            other => MemberValue::Constant(self.writer.constant(other)),
        }
    }

    pub fn define(&mut self, target: Identifier, constant: ConstantDef) -> Result<()> {
        if self.plan.statics.insert(target.name, constant.clone()).is_some() {
            return Err(error(format!("'{}' is defined twice", &self.ast.names[target.name]), target.span));
        }
        let value = self.member_value(constant);
        let member = self.member(target.name, value);
        self.plan.members.push(member);
        Ok(())
    }
}
