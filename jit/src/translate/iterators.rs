//! Makes the built-in iterators and the views of dicts, as the builtins' Rust halves would.

use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::library::ClassId;
use keelback_interp::{Kind, Value, ty};

use super::Builder;
use super::arithmetic::Operand;
use super::containers::sequence_kind;
use crate::ir::{NodeId, Op, Reason, Test};

impl Builder<'_> {
    fn may_guess_source(&self) -> bool {
        self.failures(Reason::Operand) == 0
    }

    /// `iter(source)`
    pub(super) fn new_plain_iterator(&mut self, source: Operand) -> Option<NodeId> {
        if let Some(iterator) = self.iterator_of_new_view(source.node) {
            return Some(iterator);
        }
        if self.known_kind(source.node) == Some(Kind::Iter) {
            return Some(source.node);
        }
        let zero = self.may_guess_source().then(|| self.int(0))?;
        let (class, state) = if source.seen.only(Seen::RANGE) {
            (ty::RANGE_ITERATOR, self.range_bounds(source.node))
        } else {
            let kind = sequence_kind(source.seen)?;
            self.require_test(source.node, Test::Handle(kind), Reason::Operand);
            (if kind == Kind::List { ty::LIST_ITERATOR } else { ty::TUPLE_ITERATOR }, [source.node, zero, zero])
        };
        Some(self.new_object(Kind::Iter, class.0.into(), &state))
    }

    /// `enumerate(source)`
    pub(super) fn new_enumerate(&mut self, source: Operand) -> Option<NodeId> {
        let kind = sequence_kind(source.seen).filter(|_| self.may_guess_source())?;
        self.require_test(source.node, Test::Handle(kind), Reason::Operand);
        let zero = self.int(0);
        Some(self.new_object(Kind::Iter, ty::ENUMERATE.0.into(), &[source.node, zero, zero]))
    }

    /// `dict.items()` or `dict.values()`
    pub(super) fn new_view(&mut self, dict: NodeId, class: ClassId) -> Option<NodeId> {
        let none = self.may_guess_source().then(|| self.bits(Value::NONE))?;
        self.require_test(dict, Test::Handle(Kind::Dict), Reason::Operand);
        Some(self.new_object(Kind::View, class.0.into(), &[dict, none, none]))
    }

    pub(super) fn iterator_of_new_view(&mut self, view: NodeId) -> Option<NodeId> {
        let Op::New { kind: Kind::View, aux } = self.graph[view].op else { return None };
        let class = if aux == ty::DICT_ITEMS.0.into() { ty::DICT_ITEMITERATOR } else { ty::DICT_VALUEITERATOR };
        let dict = self.graph[view].args[0];
        let state = [dict, self.int(0), self.len_of_table(dict, Kind::Dict)];
        Some(self.new_object(Kind::Iter, class.0.into(), &state))
    }
}
