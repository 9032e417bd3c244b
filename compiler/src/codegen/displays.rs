//! Tuples, lists, sets, dicts and f-strings. Long ones are built piece by piece.

use keelback_bytecode::{ConstantDef, Helper, Op};

use super::{Generator, Reg};
use crate::ast::{Expr, ExprId};

/// From this length on, a list of constants is copied from a tuple.
const MIN_CONSTANT_LIST: usize = 17;

/// A key or value of a dict.
#[derive(Clone, Copy)]
pub(super) enum Element<'a> {
    Expr(ExprId),
    Text(&'a str),
}

impl Generator<'_, '_> {
    /// Frees `dst` for the first of a run of items, if it is the top temporary, and returns the run's start.
    fn begin_run(&mut self, dst: Reg) -> Reg {
        let first = self.workspace(dst);
        self.pop_to(first);
        first
    }

    fn build(&mut self, op: Op, dst: Reg, items: &[ExprId]) {
        let first = self.begin_run(dst);
        for &item in items {
            self.push_expr(item);
        }
        self.emit(op, dst, first, items.len() as Reg);
    }

    fn is_short_and_plain(&self, items: &[ExprId]) -> bool {
        self.has_room_for(items.len()) && !items.iter().any(|&item| self.ast.is_starred(item))
    }

    pub(super) fn add_item(&mut self, op: Op, collection: Reg, item: ExprId) {
        let (top, item) = (self.frame.top, self.operand(item));
        self.emit(op, collection, item, 0);
        self.pop_to(top);
    }

    pub(super) fn add_items(&mut self, helper: Helper, collection: Reg, items: ExprId) {
        let window = self.begin_helper(helper);
        self.push_copy(collection);
        self.push_expr(items);
        self.finish_call(window);
        self.pop_to(window);
    }

    fn fill(&mut self, collection: Reg, items: &[ExprId], add: Op, extend: Helper) {
        if items.len() >= MIN_CONSTANT_LIST
            && let Some(constant) = self.constant_tuple(items)
        {
            let window = self.begin_helper(extend);
            self.push_copy(collection);
            self.push_constant(constant);
            self.finish_call(window);
            return self.pop_to(window);
        }
        for &item in items {
            match self.ast[item].kind {
                Expr::Starred(iterable) => self.add_items(extend, collection, iterable),
                _ => self.add_item(add, collection, item),
            }
        }
    }

    pub(super) fn list(&mut self, dst: Reg, items: &[ExprId]) {
        if self.is_short_and_plain(items) && items.len() < MIN_CONSTANT_LIST {
            return self.build(Op::BuildList, dst, items);
        }
        let list = self.workspace(dst);
        self.emit(Op::BuildList, list, 0, 0);
        self.fill(list, items, Op::ListAppend, Helper::ListExtend);
        self.copy(dst, list);
    }

    pub(super) fn tuple(&mut self, dst: Reg, items: &[ExprId]) {
        if let Some(constant) = self.constant_tuple(items) {
            self.load_constant(dst, constant);
        } else if self.is_short_and_plain(items) {
            self.build(Op::BuildTuple, dst, items);
        } else {
            let (window, list) = (self.begin_helper(Helper::ListToTuple), self.push());
            self.list(list, items);
            self.emit(Op::Call, dst, window, 1);
        }
    }

    pub(super) fn push_tuple(&mut self, items: &[ExprId]) -> Reg {
        let tuple = self.push();
        self.tuple(tuple, items);
        self.pop_to(tuple + 1);
        tuple
    }

    pub(super) fn set(&mut self, dst: Reg, items: &[ExprId]) {
        let set = self.workspace(dst);
        self.emit(Op::NewSet, set, 0, 0);
        self.fill(set, items, Op::SetAdd, Helper::SetUpdate);
        self.copy(dst, set);
    }

    pub(super) fn dict_display(&mut self, dst: Reg, entries: &[(Option<ExprId>, ExprId)]) {
        let entries: Vec<_> =
            entries.iter().map(|&(key, value)| (key.map(Element::Expr), Element::Expr(value))).collect();
        self.dict(dst, &entries);
    }

    pub(super) fn push_element(&mut self, element: Element) -> Reg {
        match element {
            Element::Expr(expr) => self.push_expr(expr),
            Element::Text(text) => self.push_text(text),
        }
    }

    /// An entry without a key merges a mapping.
    pub(super) fn dict(&mut self, dst: Reg, entries: &[(Option<Element>, Element)]) {
        let plain = entries.iter().take_while(|(key, _)| key.is_some()).count();
        let (leading, rest) = entries.split_at(if self.has_room_for(2 * plain) { plain } else { 0 });
        let dict = self.begin_run(dst);
        for element in leading.iter().flat_map(|&(key, value)| key.into_iter().chain([value])) {
            self.push_element(element);
        }
        if rest.is_empty() {
            return self.emit(Op::BuildDict, dst, dict, 2 * leading.len() as Reg);
        }
        self.emit(Op::BuildDict, dict, dict, 2 * leading.len() as Reg);
        for &(key, value) in rest {
            self.pop_to(dict + 1);
            match (key, value) {
                (None, Element::Expr(mapping)) => self.add_items(Helper::DictUpdate, dict, mapping),
                _ => {
                    for element in key.into_iter().chain([value]) {
                        self.push_element(element);
                    }
                    self.emit(Op::SetItem, dict, dict + 1, dict + 2);
                }
            }
        }
        self.copy(dst, dict);
    }

    pub(super) fn fstring(&mut self, dst: Reg, parts: &[ExprId]) {
        match *parts {
            [] => {
                let empty = self.writer.string("");
                self.load_constant(dst, ConstantDef::Str(empty));
            }
            [only] => self.expr(dst, only),
            _ => {
                let first = self.begin_run(dst);
                for &part in parts {
                    let count = self.frame.top - first;
                    if !self.has_room_for(count as usize + 1) {
                        self.emit(Op::Concat, first, first, count);
                        self.pop_to(first + 1);
                    }
                    self.push_expr(part);
                }
                self.emit(Op::Concat, dst, first, self.frame.top - first);
            }
        }
    }
}
