//! A data class can't compile its methods at run time, so the likeliest ones are compiled here. The decorator uses
//! them if they are just what is needed, and they then run as fast as ones written by hand.
//!
//! Images hold this, so the library must go on understanding it:
//!
//! ```text
//! def __plain_methods__(fresh, store, finishes):
//!     def __init__(self, a, b):
//!         if b is fresh: b = fresh[1]()           # for each field that may have a factory
//!         if store is None: self.a = a; self.b = b
//!         else: store(self, (a, b))
//!         if finishes: self.__post_init__()
//!     return __init__, lambda self: (self.a, self.b), 0b10    # a bit for each such field
//! ```

use keelback_bytecode::{FunctionDef, Header, Op};

use super::variables::NAMESPACE;
use super::{Frame, Generator, Reg};
use crate::ast::{Class, Expr, ExprId, Stmt};
use crate::names::Name;

const MAX_FIELDS: usize = 60;
const CAPTURES: [&str; 3] = ["fresh", "store", "finishes"];
const FRESH: u16 = 0;
const STORE: u16 = 1;
const FINISHES: u16 = 2;
const SELF: Reg = 0;

#[derive(Clone, Copy)]
pub(super) struct Field {
    name: Name,
    may_have_factory: bool,
}

impl Generator<'_, '_> {
    fn is_dataclass(&self, class: &Class) -> bool {
        class.decorators.iter().any(|&decorator| {
            let callee = if let Expr::Call(callee, _) = self.ast[decorator].kind { callee } else { decorator };
            self.last_name(callee) == Some("dataclass")
        })
    }

    fn is_class_variable(&self, annotation: ExprId) -> bool {
        let form = if let Expr::Subscript(form, _) = self.ast[annotation].kind { form } else { annotation };
        self.last_name(form) == Some("ClassVar")
    }

    /// Those of the bases that this module has defined so far, and then the class's own.
    fn likely_fields(&self, class: &Class) -> Option<Vec<Field>> {
        let bases = class.arguments.iter().rev().filter_map(|base| match self.ast[base.value].kind {
            Expr::Name(name) => self.dataclasses.get(&name),
            _ => None,
        });
        let own = class.body.iter().filter_map(|&statement| match self.ast[statement].kind {
            Stmt::AnnotatedAssign { target, annotation, value, .. }
                if let Expr::Name(name) = self.ast[target].kind
                    && !self.is_class_variable(annotation) =>
            {
                let may_have_factory = value.is_some_and(|value| matches!(self.ast[value].kind, Expr::Call(..)));
                Some(Field { name, may_have_factory })
            }
            _ => None,
        });
        let mut fields: Vec<Field> = Vec::new();
        for field in bases.flatten().copied().chain(own) {
            match fields.iter().position(|earlier| earlier.name == field.name) {
                Some(place) => fields[place] = field,
                None if fields.len() == MAX_FIELDS || &self.ast.names[field.name] == "self" => return None,
                None => fields.push(field),
            }
        }
        Some(fields)
    }

    /// Within the body of `class`, defines `__plain_methods__` if it looks like a data class.
    pub(super) fn offer_plain_methods(&mut self, class: &Class) {
        let Some(fields) = self.is_dataclass(class).then(|| self.likely_fields(class)).flatten() else { return };
        let parameters = CAPTURES.map(|name| self.writer.string(name)).to_vec();
        let maker = self.made_up_function(class, "__plain_methods__", parameters, 0, |this| {
            let this_name = this.writer.string("self");
            let parameters = [this_name].into_iter().chain(fields.iter().map(|field| this.string(field.name)));
            let (parameters, captures) = (parameters.collect(), CAPTURES.len() as u8);
            let init = this.made_up_function(class, "__init__", parameters, captures, |this| this.initialise(&fields));
            let key = this.made_up_function(class, "__key__", vec![this_name], 0, |this| this.return_fields(&fields));
            let made = this.push_many(2);
            this.emit_extra(Op::MakeFunction, [made, 0, captures.into()], init);
            this.emit_extra(Op::MakeFunction, [made + 1, made + 1, 0], key);
            let tested = fields.iter().rfold(0, |bits, field| bits << 1 | i128::from(field.may_have_factory));
            this.push_constant(keelback_bytecode::ConstantDef::int(tested));
            this.emit(Op::BuildTuple, made, made, 3);
            this.emit(Op::Return, made, 0, 0);
        });
        let (key, function) = (self.push_text("__plain_methods__"), self.push());
        self.emit_extra(Op::MakeFunction, [function, function, 0], maker);
        self.emit(Op::SetItem, NAMESPACE, key, function);
        self.pop_to(key);
        self.dataclasses.insert(class.binding.name, fields);
    }

    /// The number of a method that has no source.
    fn made_up_function(
        &mut self,
        class: &Class,
        name: &str,
        parameters: Vec<u32>,
        captures: u8,
        body: impl FnOnce(&mut Self),
    ) -> u32 {
        let name = self.writer.string(&format!("{}.{name}", self.scopes[self.frame.scope].qualified_name));
        let (frame, positional) = (Frame::new(self.frame.scope, class.binding.span.start), parameters.len() as u8);
        let (outer, module) = (std::mem::replace(&mut self.frame, frame), self.module_index());
        let header = Header { name, module, positional, captures, ..Header::default() };
        self.frame.function = FunctionDef { header, parameters, ..FunctionDef::default() };
        self.push_many(positional.into());
        self.frame.first_temporary = self.frame.top;
        body(self);
        let index = self.end_function(outer, None);
        // They would be the names of the class's captures.
        self.writer.functions[index as usize].locals.clear();
        index
    }

    fn initialise(&mut self, fields: &[Field]) {
        let window = self.push_many(2);
        let [scratch, callee] = [window, window + 1];
        for (register, _) in (1..).zip(fields).filter(|(_, field)| field.may_have_factory) {
            let given = self.label();
            self.emit_wide(Op::LoadCapture, callee, FRESH);
            self.emit(Op::Is, scratch, register, callee);
            self.jump_on(Op::JumpIfFalse, scratch, given);
            self.load_item(callee, callee, register as usize - 1);
            self.emit(Op::Call, window, window, 0);
            self.copy(register, window);
            self.place(given);
        }

        let [is_frozen, stored, end] = [(); 3].map(|()| self.label());
        self.emit_wide(Op::LoadCapture, callee, STORE);
        self.jump_on(Op::JumpIfNotNone, callee, is_frozen);
        (1..).zip(fields).for_each(|(register, field)| self.emit_named(Op::SetAttr, SELF, register, field.name));
        self.jump(stored);
        self.place(is_frozen);
        self.push_copy(SELF);
        let values = self.push();
        self.emit(Op::BuildTuple, values, 1, fields.len() as Reg);
        self.emit(Op::Call, window, window, 2);
        self.place(stored);

        self.emit_wide(Op::LoadCapture, scratch, FINISHES);
        self.jump_on(Op::JumpIfFalse, scratch, end);
        let finish = self.writer.string("__post_init__");
        self.emit_extra(Op::LoadMethod, [window, SELF, 0], finish);
        self.emit(Op::CallMethod, window, window, 0);
        self.place(end);
    }

    fn return_fields(&mut self, fields: &[Field]) {
        let first = self.push_many(fields.len().max(1));
        (first..).zip(fields).for_each(|(register, field)| self.emit_named(Op::GetAttr, register, SELF, field.name));
        self.emit(Op::BuildTuple, first, first, fields.len() as Reg);
        self.emit(Op::Return, first, 0, 0);
    }
}
