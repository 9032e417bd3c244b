//! Functions, lambdas and classes.

use std::mem;

use keelback_bytecode::{ConstantDef, Helper, Local, Op, flags};

use super::displays::Element;
use super::variables::{MAX_SEPARATE_CAPTURES, NAMESPACE, Place};
use super::{Frame, Generator, Reg};
use crate::assembler::TooLarge;
use crate::ast::{Class, ExprId, Function, Parameters, StmtId};
use crate::names::Name;
use crate::prelude::StaticFunction;
use crate::scope::{Owner, ScopeId, ScopeKind};

impl Generator<'_, '_> {
    /// Starts the function that runs `scope`. Returns the frame to hand to [`Self::end_function`].
    pub(super) fn begin_function(&mut self, id: ScopeId, parameters: usize) -> Box<Frame> {
        let (scope, frame) = (&self.scopes[id], Frame::new(id, self.frame.code.offset));
        let outer = mem::replace(&mut self.frame, frame);
        let is_packed = scope.captures.len() > MAX_SEPARATE_CAPTURES;
        for (index, &variable) in scope.captures.iter().enumerate() {
            let place = if is_packed { Place::PackedCapture(index) } else { Place::Capture(index as u16) };
            self.frame.places.insert(variable, place);
        }
        self.frame.function.module = self.module_index();
        let function = &mut self.frame.function;
        function.name = self.writer.string(&scope.qualified_name);
        function.flags = flag(scope.is_generator, flags::GENERATOR) | flag(scope.is_async, flags::ASYNC);
        function.captures = if is_packed { 1 } else { scope.captures.len() as u8 };
        function.registers = parameters as u8;
        if scope.kind == ScopeKind::Class {
            self.push();
            self.declare_variables(id, 0);
        } else {
            self.declare_variables(id, parameters);
        }
        self.frame.first_temporary = self.frame.top;
        outer
    }

    /// Adds the function to the image, at `reserved` if given, and returns its index.
    pub(super) fn end_function(&mut self, outer: Box<Frame>, reserved: Option<u32>) -> u32 {
        self.pop_to(self.frame.first_temporary);
        self.return_statement(None);
        let Frame { code, mut function, own_scope, .. } = *mem::replace(&mut self.frame, outer);
        let intern = |name| self.writer.string(&self.ast.names[name]);
        if self.error.is_none()
            && let Err(TooLarge) = code.finish(&mut function, self.line_starts.as_deref(), intern)
        {
            let message = "program too large: a function or module body may have at most 65,535 instructions";
            self.fail(message, self.here());
        }
        self.name_captures(own_scope, &mut function);
        match reserved {
            Some(index) => self.writer.functions[index as usize] = function,
            None => self.writer.functions.push(function),
        }
        reserved.unwrap_or(self.writer.functions.len() as u32 - 1)
    }

    /// Tells debuggers what the function's captures are. They are numbered on from its registers.
    fn name_captures(&mut self, scope: ScopeId, function: &mut keelback_bytecode::FunctionDef) {
        let captures = &self.scopes[scope].captures;
        if self.settings.strip || captures.len() > MAX_SEPARATE_CAPTURES {
            return;
        }
        for (&id, register) in captures.iter().zip(function.registers..=u8::MAX) {
            let local = Local { name: self.string(self.scopes[id].name), register, in_cell: self.scopes[id].in_cell };
            function.locals.push(local);
        }
    }

    pub(super) fn name_only_parameter(&mut self, name: Name) {
        self.frame.function.parameters = vec![self.string(name)];
        (self.frame.function.positional, self.frame.function.positional_only) = (1, 1);
    }

    fn begin_with_parameters(&mut self, scope: ScopeId, parameters: &Parameters) -> Box<Frame> {
        let outer = self.begin_function(scope, parameters.iter().count());
        let named = parameters.positional.iter().chain(&parameters.keyword_only);
        self.frame.function.parameters = named.map(|parameter| self.string(parameter.name.name)).collect();
        let function = &mut self.frame.function;
        function.positional = parameters.positional.len() as u8;
        function.positional_only = parameters.positional_only as u8;
        function.flags |= flag(parameters.star.is_some(), flags::VAR_POSITIONAL);
        function.flags |= flag(parameters.double_star.is_some(), flags::VAR_KEYWORD);
        outer
    }

    /// Makes a closure of function `index` in `dst`, which must be the top temporary.
    pub(super) fn make_function(&mut self, dst: Reg, scope: ScopeId, index: u32) {
        let captures = &self.scopes[scope].captures;
        let (first, count) = match captures[..] {
            [only] => (self.holder(only, dst), 1),
            _ if captures.len() > MAX_SEPARATE_CAPTURES => {
                let spare = self.push();
                self.emit(Op::BuildList, dst, 0, 0);
                for &variable in captures {
                    let holder = self.holder(variable, spare);
                    self.emit(Op::ListAppend, dst, holder, 0);
                }
                (dst, 1)
            }
            _ => {
                self.pop_to(dst);
                for &variable in captures {
                    let register = self.push();
                    let holder = self.holder(variable, register);
                    self.copy(register, holder);
                }
                (dst, captures.len() as Reg)
            }
        };
        self.emit_extra(Op::MakeFunction, [dst, first, count], index);
        self.pop_to(dst + 1);
    }

    fn set_attribute(&mut self, function: Reg, attribute: &str, value: Reg) {
        let attribute = self.writer.string(attribute);
        self.emit_extra(Op::SetAttr, [function, value, 0], attribute);
        self.pop_to(value);
    }

    fn set_dict_attribute(&mut self, function: Reg, attribute: &str, entries: &[(Option<Element>, Element)]) {
        if !entries.is_empty() {
            let dict = self.push();
            self.dict(dict, entries);
            self.set_attribute(function, attribute, dict);
        }
    }

    fn set_defaults(&mut self, function: Reg, parameters: &Parameters) {
        let defaults: Vec<_> = parameters.positional.iter().filter_map(|parameter| parameter.default).collect();
        if !defaults.is_empty() {
            let tuple = self.push_tuple(&defaults);
            self.set_attribute(function, "__defaults__", tuple);
        }
        let names = &self.ast.names;
        let keyword_only = parameters.keyword_only.iter();
        let entries =
            keyword_only.filter_map(|p| Some((Some(Element::Text(&names[p.name.name])), Element::Expr(p.default?))));
        self.set_dict_attribute(function, "__kwdefaults__", &entries.collect::<Vec<_>>());
    }

    fn set_annotations(&mut self, register: Reg, function: &Function) {
        let Parameters { positional, positional_only, keyword_only, star, double_star } = &*function.parameters;
        // CPython 3.11 puts the positional-only parameters after the other positional ones.
        let (only, rest) = positional.split_at(*positional_only);
        let parameters = rest.iter().chain(only).chain(star).chain(keyword_only).chain(double_star);
        let annotated = parameters.map(|parameter| (&self.ast.names[parameter.name.name], parameter.annotation));
        let entries = annotated
            .chain([("return", function.returns)])
            .filter_map(|(name, annotation)| Some((Some(Element::Text(name)), self.annotation(annotation?)?)));
        let entries: Vec<_> = entries.collect();
        self.set_dict_attribute(register, "__annotations__", &entries);
    }

    pub(super) fn lambda(&mut self, dst: Reg, id: ExprId, parameters: &Parameters, body: ExprId) {
        let scope = self.scopes.opened_by(Owner::Expr(id));
        let outer = self.begin_with_parameters(scope, parameters);
        self.return_statement(Some(body));
        let (index, function) = (self.end_function(outer, None), self.workspace(dst));
        self.make_function(function, scope, index);
        self.set_defaults(function, parameters);
        self.copy(dst, function);
    }

    /// Opens a call window for each decorator, one within the other, and pushes the register for what they decorate.
    fn push_decorators(&mut self, decorators: &[ExprId]) -> Reg {
        for &decorator in decorators {
            self.push();
            self.push_expr(decorator);
        }
        self.push()
    }

    fn decorate_and_store(&mut self, decorators: &[ExprId], mut value: Reg, name: Name) {
        let offset = self.frame.code.offset;
        self.pop_to(value + 1);
        for &decorator in decorators.iter().rev() {
            self.frame.code.offset = self.ast[decorator].span.start;
            value = self.finish_call(value - 2);
        }
        self.frame.code.offset = offset;
        self.store(name, value);
    }

    pub(super) fn function_statement(&mut self, id: StmtId, function: &Function) {
        let scope = self.scopes.opened_by(Owner::Stmt(id));
        let register = self.push_decorators(&function.decorators);
        self.frame.code.offset = function.binding.span.start;
        let outer = self.begin_with_parameters(scope, &function.parameters);
        self.frame.function.doc = self.docstring(&function.body);
        self.block(&function.body);
        let index = self.end_function(outer, None);
        self.make_function(register, scope, index);
        self.set_defaults(register, &function.parameters);
        self.set_annotations(register, function);
        self.decorate_and_store(&function.decorators, register, function.binding.name);
    }

    /// Generates a function of the prelude that is a constant.
    pub fn static_function(&mut self, definition: &StaticFunction, function: &Function) {
        self.static_class = definition.class;
        self.frame.code.offset = function.binding.span.start;
        let outer =
            self.begin_with_parameters(self.scopes.opened_by(Owner::Stmt(definition.statement)), &function.parameters);
        self.frame.function.defaults = definition.defaults;
        if definition.has_body {
            self.block(&function.body);
        } else {
            let none = self.push_constant(ConstantDef::None);
            self.emit(Op::Raise, none, 0, 0);
        }
        self.end_function(outer, Some(definition.index));
        self.static_class = None;
    }

    pub(super) fn class_statement(&mut self, id: StmtId, class: &Class) {
        let scope = self.scopes.opened_by(Owner::Stmt(id));
        let window = self.push_decorators(&class.decorators);
        self.frame.code.offset = class.binding.span.start;
        let index = self.class_body(scope, class);
        self.pop_to(window);
        let is_plain = match class.arguments[..] {
            [] => true,
            [base] => base.kind == crate::ast::ArgumentKind::Positional,
            _ => false,
        };
        self.begin_helper(if is_plain { Helper::BuildPlainClass } else { Helper::BuildClass });
        let body = self.push();
        self.make_function(body, scope, index);
        self.push_text(&self.ast.names[class.name]);
        self.call(window, window, &class.arguments);
        self.decorate_and_store(&class.decorators, window, class.binding.name);
    }

    fn class_body(&mut self, id: ScopeId, class: &Class) -> u32 {
        let (scope, body) = (&self.scopes[id], &class.body);
        let outer = self.begin_function(id, NAMESPACE as usize + 1);
        self.name_only_parameter(Name::FIRST_ARGUMENT);
        self.frame.may_have_metaclass = !class.arguments.is_empty();
        let value = self.push();
        self.load_global(value, Name::NAME);
        self.store(Name::MODULE, value);
        self.load_constant(value, ConstantDef::Str(self.frame.function.name));
        self.store(Name::QUALNAME, value);
        if scope.has_annotations {
            self.emit(Op::BuildDict, value, 0, 0);
            self.store(Name::ANNOTATIONS, value);
        }
        if let Some(doc) = self.docstring(body) {
            self.load_constant(value, ConstantDef::Str(doc));
            self.store(Name::DOC, value);
        }
        self.pop_to(value);
        self.block(body);
        self.offer_plain_methods(class);
        if let Some(cell) = scope.class_cell {
            let cell = self.holder(cell, value);
            self.emit(Op::Return, cell, 0, 0);
        }
        self.end_function(outer, None)
    }
}

fn flag(is_set: bool, bit: u8) -> u8 {
    if is_set { bit } else { 0 }
}
