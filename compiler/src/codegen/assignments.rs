//! Assignment and deletion.

use keelback_bytecode::{Helper, Op};

use super::displays::Element;
use super::expressions::binary_ops;
use super::{Generator, Reg};
use crate::ast::{BinaryOp, Expr, ExprId};
use crate::names::Name;
use crate::scope::{Annotations, ScopeKind};

impl<'a> Generator<'a, '_> {
    pub(super) fn assignment(&mut self, targets: &[ExprId], value: ExprId) {
        let &[target] = targets else {
            let value = self.push_expr(value);
            return targets.iter().for_each(|&target| self.assign(target, value));
        };
        if let Some(register) = self.target_register(target) {
            return self.expr(register, value);
        }
        match (&self.ast[target].kind, &self.ast[value].kind) {
            (&Expr::Name(name), _) if self.name_type(name).is_some() => {
                let value = self.operand(value);
                self.store_result(name, value);
            }
            (Expr::Tuple(targets) | Expr::List(targets), Expr::Tuple(values)) if self.pair_up(targets, values) => {
                self.parallel_assignment(targets, values);
            }
            (Expr::Subscript(object, index), _) if self.is_constant(value) => {
                let (object, index, value) = (self.operand(*object), self.operand(*index), self.operand(value));
                self.emit(Op::SetItem, object, index, value);
            }
            _ => {
                let value = self.operand(value);
                self.assign(target, value);
            }
        }
    }

    fn pair_up(&self, targets: &[ExprId], values: &[ExprId]) -> bool {
        targets.len() == values.len()
            && self.has_room_for(values.len())
            && !targets.iter().chain(values).any(|&item| self.ast.is_starred(item))
    }

    /// `a, b = c, d`, without the tuple.
    fn parallel_assignment(&mut self, targets: &[ExprId], values: &[ExprId]) {
        // Stores to registers can't fail or be seen, so the last value can go straight to its variable.
        let registers: Option<Vec<_>> = targets.iter().map(|&target| self.target_register(target)).collect();
        let direct =
            registers.and_then(|all| all.split_last().filter(|(last, rest)| !rest.contains(last)).map(|r| *r.0));
        let keeps_variables =
            targets.iter().all(|&t| matches!(self.ast[t].kind, Expr::Attribute(..) | Expr::Subscript(..)));
        let mut held = Vec::with_capacity(values.len());
        for (index, &value) in values.iter().enumerate() {
            match direct {
                Some(register) if index + 1 == values.len() => self.expr(register, value),
                _ if keeps_variables => held.push(self.operand(value)),
                _ => held.push(self.push_expr(value)),
            }
        }
        for (&target, value) in targets.iter().zip(held) {
            self.assign(target, value);
        }
    }

    pub(super) fn assign(&mut self, target: ExprId, value: Reg) {
        let top = self.frame.top;
        let offset = std::mem::replace(&mut self.frame.code.offset, self.ast[target].span.start);
        match &self.ast[target].kind {
            Expr::Name(name) => self.store(*name, value),
            Expr::Attribute(object, attribute) => {
                let object = self.operand(*object);
                self.frame.code.offset = attribute.span.start;
                self.emit_named(Op::SetAttr, object, value, attribute.name);
            }
            Expr::Subscript(object, index) => {
                let (object, index) = (self.operand(*object), self.operand(*index));
                self.emit(Op::SetItem, object, index, value);
            }
            Expr::Starred(inner) => self.assign(*inner, value),
            Expr::Tuple(targets) | Expr::List(targets) => self.unpack(targets, value),
            _ => unreachable!("the parser checks targets"),
        }
        (self.frame.top, self.frame.code.offset) = (top, offset);
    }

    fn unpack(&mut self, targets: &[ExprId], mut value: Reg) {
        let count = targets.len();
        let star = targets.iter().position(|&target| self.ast.is_starred(target));
        if star.is_some() || !self.has_room_for(count + 3) {
            let window = self.begin_helper(if star.is_some() { Helper::UnpackStar } else { Helper::UnpackExact });
            self.push_copy(value);
            self.push_int(star.unwrap_or(count) as isize);
            if let Some(before) = star {
                self.push_int((count - before - 1) as isize);
            }
            value = self.finish_call(window);
        } else if let Some(first) = self.consecutive_registers(targets) {
            return self.emit(Op::Unpack, first, value, count as Reg);
        }
        self.each_item(value, count, &mut |this, index, item| this.assign(targets[index], item));
    }

    fn consecutive_registers(&self, targets: &[ExprId]) -> Option<Reg> {
        let first = self.target_register(*targets.first()?)?;
        targets
            .iter()
            .zip(first..)
            .all(|(&target, register)| self.target_register(target) == Some(register))
            .then_some(first)
    }

    /// Hands each of the `count` items of `sequence` to `take`. If they may not fit in registers, it must be a tuple.
    pub(super) fn each_item(&mut self, sequence: Reg, count: usize, take: &mut dyn FnMut(&mut Self, usize, Reg)) {
        let first = self.frame.top;
        if self.has_room_for(count) {
            self.push_many(count);
            self.emit(Op::Unpack, first, sequence, count as Reg);
            for index in 0..count {
                take(self, index, first + index as Reg);
            }
        } else {
            self.push();
            for index in 0..count {
                self.load_item(first, sequence, index);
                take(self, index, first);
            }
        }
        self.pop_to(first);
    }

    pub(super) fn augmented_assignment(&mut self, target: ExprId, op: BinaryOp, value: ExprId) {
        let update = |this: &mut Self, dst, current| {
            let value = this.operand(value);
            this.emit(binary_ops(op).1, dst, current, value);
        };
        match self.ast[target].kind {
            Expr::Name(name) if self.name_type(name).is_some() => self.typed_update(name, target, op, value),
            Expr::Attribute(object, attribute) => {
                let (object, current) = (self.operand(object), self.push());
                self.emit_named(Op::GetAttr, current, object, attribute.name);
                update(self, current, current);
                self.emit_named(Op::SetAttr, object, current, attribute.name);
            }
            Expr::Subscript(object, index) => {
                let (object, index, current) = (self.operand(object), self.operand(index), self.push());
                self.emit(Op::GetItem, current, object, index);
                update(self, current, current);
                self.emit(Op::SetItem, object, index, current);
            }
            _ => {
                let current = self.operand(target);
                let dst = self.target_register(target).unwrap_or(current);
                update(self, dst, current);
                self.assign(target, dst);
            }
        }
    }

    /// What is recorded for an annotation, if anything.
    pub(super) fn annotation(&self, annotation: ExprId) -> Option<Element<'a>> {
        match self.scopes.annotations {
            Annotations::Evaluated => Some(Element::Expr(annotation)),
            Annotations::Text => Some(Element::Text(&self.source[self.ast[annotation].span.range()])),
            Annotations::Ignored => None,
        }
    }

    pub(super) fn annotated_assignment(
        &mut self,
        target: ExprId,
        annotation: ExprId,
        value: Option<ExprId>,
        is_simple: bool,
    ) {
        self.check_annotation(target, annotation);
        match (value, &self.ast[target].kind) {
            (Some(value), _) => self.assignment(&[target], value),
            (None, Expr::Attribute(object, _)) => self.discard(*object),
            (None, Expr::Subscript(object, index)) => [*object, *index].into_iter().for_each(|part| self.discard(part)),
            (None, _) => {}
        }
        let kind = self.scopes[self.frame.scope].kind;
        let Some(annotation) = self.annotation(annotation).filter(|_| kind != ScopeKind::Function) else { return };
        let annotation = self.push_element(annotation);
        if let Expr::Name(name) = self.ast[target].kind
            && is_simple
            && (kind == ScopeKind::Class || self.module_keeps_annotations())
        {
            let annotations = self.push();
            self.load(annotations, Name::ANNOTATIONS);
            let key = self.push_text(&self.ast.names[name]);
            self.emit(Op::SetItem, annotations, key, annotation);
        }
    }

    pub(super) fn delete(&mut self, target: ExprId) {
        let top = self.frame.top;
        match &self.ast[target].kind {
            Expr::Name(name) => self.delete_name(*name),
            Expr::Attribute(object, attribute) => {
                let object = self.operand(*object);
                self.emit_named(Op::DeleteAttr, object, 0, attribute.name);
            }
            Expr::Subscript(object, index) => {
                let (object, index) = (self.operand(*object), self.operand(*index));
                self.emit(Op::DeleteItem, object, index, 0);
            }
            Expr::Tuple(targets) | Expr::List(targets) => targets.iter().for_each(|&target| self.delete(target)),
            _ => unreachable!("the parser checks targets"),
        }
        self.pop_to(top);
    }
}
