//! The module `builtins`, where everything is static and may be defined in any order.

use keelback_bytecode::ConstantDef;

use super::statics::{Collector, Plan};
use super::{Class, First, Member, MemberValue, marks};
use crate::ast::{self, ArgumentKind, Expr, ExprId, Function, Identifier, Stmt, StmtId};
use crate::diagnostic::{Result, Span, error};

const OBJECT: u32 = 0;

impl Collector<'_> {
    pub fn builtins(mut self, first: &First) -> Result<Plan> {
        let ast = self.ast;
        self.add_class("object");
        let (mut classes, mut shared, mut assignments) = (Vec::new(), Vec::new(), Vec::new());
        let mut body: Vec<_> = ast.body.iter().copied().filter(|&statement| !is_filler(ast, statement)).collect();
        body.sort_by_key(|&statement| match &ast[statement].kind {
            Stmt::Class(class) => (!(first.is_class)(&ast.names[class.name]), true),
            // `print` is the one function whose number even the smallest firmware needs.
            Stmt::Function(function) => {
                (!(first.is_function)(&ast.names[function.name]), &ast.names[function.name] != "print")
            }
            _ => (true, true),
        });
        for statement in body {
            match (&ast[statement].kind, self.simple_assignment(statement)) {
                (Stmt::Class(class), _) if !class.decorators.is_empty() => shared.push(class),
                (Stmt::Class(class), _) => classes.push((self.class_index(class)?, class)),
                (Stmt::Function(function), _) if marks::split(self.ast, function).1.is_empty() => {
                    let index = self.add_function(statement, function, None)?;
                    self.define(function.binding, ConstantDef::Builtin(index))?;
                }
                (_, Some(assignment)) => assignments.push(assignment),
                _ => return Err(error("every statement in builtins must be static", ast[statement].span)),
            }
        }
        if !classes.iter().any(|&(index, _)| index == OBJECT) {
            return Err(error("builtins must define 'object'", Span::default()));
        }
        self.define_constants(assignments)?;
        for (index, class) in classes {
            self.set_base(index, class)?;
            self.add_members(index, &class.body)?;
        }
        shared.into_iter().try_for_each(|class| self.share_members(class))?;
        for class in &mut self.prelude.classes[1..] {
            class.base.get_or_insert(OBJECT);
        }
        self.fill_in_defaults(0).map(|()| self.plan)
    }

    /// Takes a library's class if it is marked `@static`. Its base and aliases must be defined before it.
    pub(super) fn try_static_class(&mut self, class: &ast::Class, module: &str) -> Result<bool> {
        let ast = self.ast;
        if !matches!(class.decorators[..], [only] if matches!(ast[only].kind, Expr::Name(name) if &ast.names[name] == "static"))
        {
            return Ok(false);
        }
        let (index, first_method) = (self.class_index(class)?, self.plan.functions.len());
        self.set_base(index, class)?;
        self.prelude.classes[index as usize].base.get_or_insert(OBJECT);
        self.add_members(index, &class.body)?;
        let (name, symbol) = ("__module__".to_owned(), self.writer.string("__module__"));
        let module = ConstantDef::Str(self.writer.string(module));
        let value = self.member_value(module);
        self.prelude.classes[index as usize].members.push(Member { name, symbol, value });
        self.fill_in_defaults(first_method).map(|()| true)
    }

    /// Gives the members in the body of `@members_of(a, b) class _Name:` to those classes. No class `_Name` is made.
    fn share_members(&mut self, class: &ast::Class) -> Result<()> {
        let (ast, span) = (self.ast, class.binding.span);
        let wrong = || error("a built-in class can't be decorated, except by @members_of(CLASS, ..)", span);
        let ([decorator], []) = (&class.decorators[..], &class.arguments[..]) else { return Err(wrong()) };
        let Expr::Call(callee, arguments) = &ast[*decorator].kind else { return Err(wrong()) };
        let is_members_of = matches!(ast[*callee].kind, Expr::Name(name) if &ast.names[name] == "members_of");
        let owners = arguments.iter().map(|argument| match self.constant(argument.value) {
            Some(ConstantDef::Type(owner)) if is_members_of => Some(owner),
            _ => None,
        });
        let owners: Vec<u32> = owners.collect::<Option<_>>().ok_or_else(wrong)?;
        let (&first, others) = owners.split_first().ok_or_else(wrong)?;
        let known = self.prelude.classes[first as usize].members.len();
        self.add_members(first, &class.body)?;
        let members = self.prelude.classes[first as usize].members[known..].to_vec();
        members
            .iter()
            .try_for_each(|member| others.iter().try_for_each(|&owner| self.add_member(owner, member.clone(), span)))
    }

    fn add_class(&mut self, name: &str) -> u32 {
        let symbol = self.writer.string(name);
        self.prelude.classes.push(Class { name: name.to_owned(), symbol, base: None, members: Vec::new() });
        self.prelude.classes.len() as u32 - 1
    }

    /// A second statement for the same class adds to it.
    fn class_index(&mut self, class: &ast::Class) -> Result<u32> {
        if let Some(&ConstantDef::Type(index)) = self.plan.statics.get(&class.binding.name) {
            return Ok(index);
        }
        let index = match &self.ast.names[class.name] {
            "object" => OBJECT,
            name => self.add_class(name),
        };
        self.define(class.binding, ConstantDef::Type(index)).map(|()| index)
    }

    /// One constant may name another that stands later, so this goes round until all are known.
    fn define_constants(&mut self, mut waiting: Vec<(Identifier, ExprId)>) -> Result<()> {
        while let Some(&(_, first)) = waiting.first() {
            let before = waiting.len();
            for (target, value) in std::mem::take(&mut waiting) {
                if self.scopes.global_writes.get(&target.name) != Some(&1) {
                    return Err(error(format!("'{}' is defined twice", &self.ast.names[target.name]), target.span));
                }
                match self.constant(value) {
                    Some(constant) => self.define(target, constant)?,
                    None => waiting.push((target, value)),
                }
            }
            if waiting.len() == before {
                return Err(error("a value in builtins must be a constant", self.ast[first].span));
            }
        }
        Ok(())
    }

    fn set_base(&mut self, index: u32, class: &ast::Class) -> Result<()> {
        let fail = |message| Err(error(message, class.binding.span));
        let base = match class.arguments[..] {
            [] => return Ok(()),
            [base] if base.kind == ArgumentKind::Positional && index != OBJECT => self.constant(base.value),
            _ => None,
        };
        let Some(ConstantDef::Type(base)) = base else { return fail("a built-in class may have one built-in base") };
        let classes = &mut self.prelude.classes;
        if std::iter::successors(Some(base), |&class| classes[class as usize].base).any(|class| class == index) {
            return fail("a class can't derive from itself");
        }
        match classes[index as usize].base.replace(base) {
            Some(_) => fail("only one statement may give a class its base"),
            None => Ok(()),
        }
    }

    fn add_members(&mut self, class: u32, body: &[StmtId]) -> Result<()> {
        let ast = self.ast;
        for &statement in body.iter().filter(|&&statement| !is_filler(ast, statement)) {
            let (target, value) = match (&ast[statement].kind, self.simple_assignment(statement)) {
                (Stmt::Function(function), _) => (function.binding, self.method(statement, function, class)?),
                (_, Some((target, value))) if let Some(value) = self.class_constant(class, value) => (target, value),
                _ => return Err(error("every statement in a built-in class must be static", ast[statement].span)),
            };
            let value = match (value, &ast.names[target.name]) {
                (MemberValue::Function(index), "__new__") => MemberValue::StaticMethod(index),
                (MemberValue::Function(index), "__init_subclass__" | "__class_getitem__") => {
                    MemberValue::ClassMethod(index)
                }
                _ => value,
            };
            let member = self.member(target.name, value);
            self.add_member(class, member, target.span)?;
        }
        Ok(())
    }

    fn add_member(&mut self, class: u32, member: Member, span: Span) -> Result<()> {
        let members = &mut self.prelude.classes[class as usize].members;
        if members.iter().any(|other| other.symbol == member.symbol) {
            return Err(error(format!("'{}' is defined twice", member.name), span));
        }
        members.push(member);
        Ok(())
    }

    fn class_constant(&mut self, class: u32, value: ExprId) -> Option<MemberValue> {
        if let Expr::Name(name) = self.ast[value].kind
            && let Some(member) =
                self.prelude.classes[class as usize].members.iter().find(|m| m.name == self.ast.names[name])
        {
            return Some(member.value);
        }
        self.constant(value).map(|constant| self.member_value(constant))
    }

    fn method(&mut self, statement: StmtId, function: &Function, class: u32) -> Result<MemberValue> {
        let names = &self.ast.names;
        let decorator = match *marks::split(self.ast, function).1 {
            [] => None,
            [only] if let Expr::Name(name) = self.ast[only].kind => Some(&names[name]),
            _ => Some(""),
        };
        let kind = match decorator {
            Some("staticmethod") => MemberValue::StaticMethod,
            Some("classmethod") => MemberValue::ClassMethod,
            Some("property") => MemberValue::Property,
            None => MemberValue::Function,
            _ => {
                let message =
                    "a built-in method takes one of @staticmethod, @classmethod and @property, then @native or @facts";
                return Err(error(message, function.binding.span));
            }
        };
        Ok(kind(self.add_function(statement, function, Some(class))?))
    }

    fn fill_in_defaults(&mut self, first: usize) -> Result<()> {
        for index in first..self.plan.functions.len() {
            if let Stmt::Function(function) = &self.ast[self.plan.functions[index].statement].kind {
                let message =
                    "a built-in function's defaults must be constants other than tuples, on its last parameters";
                self.plan.functions[index].defaults =
                    self.defaults(function).ok_or_else(|| error(message, function.binding.span))?;
            }
        }
        Ok(())
    }
}

/// Whether a statement is `pass`, `...` or a docstring.
fn is_filler(ast: &ast::Ast, statement: StmtId) -> bool {
    matches!(ast[statement].kind, Stmt::Pass) || ast.lone_literal(statement).is_some()
}
