//! A data class can't compile its `__init__` at run time, so the likeliest one is compiled here.
//!
//! It stores each argument under one of the class's own annotated names. The decorator uses it if that is just what
//! is needed, and it then runs as fast as one written by hand.

use keelback_bytecode::{FunctionDef, Op};

use super::variables::NAMESPACE;
use super::{Frame, Generator};
use crate::ast::{Class, Expr, Stmt};
use crate::names::Name;

const MAX_FIELDS: usize = 64;

impl Generator<'_, '_> {
    fn is_dataclass(&self, class: &Class) -> bool {
        class.decorators.iter().any(|&decorator| {
            let callee = if let Expr::Call(callee, _) = self.ast[decorator].kind { callee } else { decorator };
            self.last_name(callee) == Some("dataclass")
        })
    }

    /// Within the body of `class`, defines `__plain_init__` if it looks like a data class.
    pub(super) fn offer_plain_init(&mut self, class: &Class) {
        let annotated = class.body.iter().filter_map(|&statement| match self.ast[statement].kind {
            Stmt::AnnotatedAssign { target, .. } if let Expr::Name(name) = self.ast[target].kind => Some(name),
            _ => None,
        });
        let fields: Vec<Name> = annotated.take(MAX_FIELDS + 1).collect();
        if !self.is_dataclass(class)
            || fields.len() > MAX_FIELDS
            || fields.iter().any(|&f| &self.ast.names[f] == "self")
        {
            return;
        }
        let name = self.writer.string(&format!("{}.__init__", self.scopes[self.frame.scope].qualified_name));
        let mut parameters = vec![self.writer.string("self")];
        parameters.extend(fields.iter().map(|&field| self.string(field)));
        let count = parameters.len() as u8;

        let frame = Frame::new(self.frame.scope, class.binding.span.start);
        let outer = std::mem::replace(&mut self.frame, frame);
        let module = self.module_index();
        self.frame.function = FunctionDef { name, module, parameters, positional: count, ..FunctionDef::default() };
        self.push_many(count.into());
        self.frame.first_temporary = self.frame.top;
        for (register, &field) in (1..).zip(&fields) {
            self.emit_named(Op::SetAttr, 0, register, field);
        }
        let index = self.end_function(outer, None);

        let (key, function) = (self.push_text("__plain_init__"), self.push());
        self.emit_extra(Op::MakeFunction, [function, function, 0], index);
        self.emit(Op::SetItem, NAMESPACE, key, function);
        self.pop_to(key);
    }
}
