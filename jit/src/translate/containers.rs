//! Lists, tuples and strs: subscripts, building and unpacking.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_bytecode::{Instr, Op as Opcode};
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::exec::then::Then;
use keelback_interp::memory::Buf;
use keelback_interp::objects::sequence::INLINE_ITEMS;
use keelback_interp::{Kind, Value, sym};

use super::arithmetic::Operand;
use super::values::{PAYLOAD, WORD};
use super::{Builder, Halt, Step};
use crate::ir::{Access, Alias, Effect, IntOp, NodeId, Op, Range, Reason, Repr, Test};
use crate::runtime::helpers;

/// A longer display is built by its definition.
const MAX_BUILT_ITEMS: u8 = 32;

/// The items of a list, a tuple or a bytearray.
#[derive(Clone, Copy)]
pub struct Items {
    pub kind: Kind,
    entry: NodeId,
    pub len: NodeId,
}

/// The one kind of sequence that has been seen.
pub fn sequence_kind(seen: Seen) -> Option<Kind> {
    [(Seen::LIST, Kind::List), (Seen::TUPLE, Kind::Tuple)]
        .into_iter()
        .find(|&(only, _)| seen.only(only))
        .map(|(_, kind)| kind)
}

impl Builder<'_> {
    pub(super) fn items(&mut self, node: NodeId, kind: Kind) -> Items {
        let entry = self.entry(node, kind);
        let len = match kind {
            Kind::Tuple => self.aux(entry, Alias::Immutable),
            _ => self.load(entry, PAYLOAD + Buf::<Value>::LEN_OFFSET, 8, Alias::ListHead, Repr::Int),
        };
        // A length that this code has stored is some other node, whose range must hold on every path.
        let is_loaded = matches!(self.graph[len].op, Op::Load(_));
        Items { kind, entry, len: if is_loaded { self.ranged(len, Range::LENGTH) } else { len } }
    }

    /// The address and access of the item at a position that is in range.
    fn item_place(&mut self, items: Items, position: NodeId) -> (NodeId, Access) {
        let (start, alias) = if items.kind == Kind::Tuple {
            let inline = self.wrapping_by(IntOp::Add, items.entry, PAYLOAD as i64);
            let spilled = self.load(items.entry, PAYLOAD, 8, Alias::Immutable, Repr::Int);
            let is_inline = match self.range(position).low >= INLINE_ITEMS as i128 {
                true => self.bool(false),
                false => self.compare_with(IntCC::SignedLessThanOrEqual, items.len, INLINE_ITEMS as i64),
            };
            (self.select(is_inline, inline, spilled), Alias::Immutable)
        } else {
            (
                self.load(items.entry, PAYLOAD + Buf::<Value>::START_OFFSET, 8, Alias::ListHead, Repr::Int),
                Alias::ListItems,
            )
        };
        let bytes = if matches!(items.kind, Kind::List | Kind::Tuple) { WORD } else { 1 };
        let (address, offset) = match self.range(position).constant().and_then(|position| i16::try_from(position).ok())
        {
            Some(position) => (start, i32::from(position) * bytes as i32),
            None => {
                let scaled = self.wrapping_by(IntOp::Shl, position, bytes.ilog2().into());
                (self.wrapping(IntOp::Add, start, scaled), 0)
            }
        };
        (address, Access { offset, bytes: bytes as u8, alias })
    }

    pub(super) fn item(&mut self, items: Items, position: NodeId, guard: Option<NodeId>) -> NodeId {
        let (address, access) = self.item_place(items, position);
        let item = self.load_after(address, access, if access.bytes == 1 { Repr::Int } else { Repr::Boxed }, guard);
        self.unwrapped(item)
    }

    /// The position that an index is guessed to name, and the guard that proves it.
    fn position(&mut self, index: NodeId, len: NodeId) -> (NodeId, Option<NodeId>) {
        let mut position = self.as_int(index);
        let range = self.range(position);
        if range.high < 0 || range.low < 0 && self.failures(Reason::Operand) > 0 {
            let sign = self.wrapping_by(IntOp::Shr, position, 63);
            let from_end = if range.high < 0 { len } else { self.wrapping(IntOp::And, sign, len) };
            position = self.wrapping(IntOp::Add, position, from_end);
        }
        let inside = self.compare(IntCC::UnsignedLessThan, position, len);
        (position, self.guard(inside, Reason::Operand))
    }

    /// The length of a list, tuple, dict or set, if just one of these has been seen.
    pub(super) fn len(&mut self, Operand { node, seen }: Operand) -> Option<NodeId> {
        if let Some(parts) = self.parts_of_new(node, Kind::Tuple) {
            return Some(self.int(parts.len() as i64));
        }
        if let Some(kind) = sequence_kind(seen) {
            return Some(self.items(node, kind).len);
        }
        let kind = self.table_kind(Operand { node, seen })?;
        Some(self.len_of_table(node, kind))
    }

    /// The kind of array that the operand has been: bytes and bytearrays count as "other", so a sample tells.
    fn array_kind(&self, container: Operand) -> Option<Kind> {
        let bytes =
            self.sample(container.node).map(Value::kind).filter(|kind| matches!(kind, Kind::Bytes | Kind::ByteArray));
        sequence_kind(container.seen)
            .or(bytes.filter(|_| container.seen.only(Seen::OTHER) && self.failures(Reason::Operand) < 2))
    }

    pub(super) fn get_item(&mut self, instr: Instr) -> Step {
        let (mut container, key) = self.operands(instr)?;
        let parts = self.parts_of_new(container.node, Kind::Tuple);
        let position = self.range(key.node).constant().filter(|_| self.repr(key.node) == Repr::Int);
        if let Some(&item) =
            parts.as_ref().zip(position).and_then(|(parts, position)| parts.get(usize::try_from(position).ok()?))
        {
            self.set(instr.a, item);
            return Ok(());
        }
        let from_array = |builder: &mut Self, kind| {
            let items = builder.items(container.node, kind);
            let (position, guard) = builder.position(key.node, items.len);
            let item = builder.item(items, position, guard);
            if let Some(first) = builder
                .sample(container.node)
                .and_then(|sample| builder.vm.item(sample, 0))
                .filter(|first| first.is_handle())
            {
                builder.note(item).sample = Some(first);
            }
            builder.set(instr.a, item);
            Ok(())
        };
        if key.seen.only(Seen::INT) && container.seen.kinds() == Seen::SEQUENCE {
            let is_tuple = self.is(container.node, Test::Handle(Kind::Tuple));
            self.case(instr, is_tuple, |builder| from_array(builder, Kind::Tuple))?;
            container.seen = Seen::LIST;
        }
        let item = match self.array_kind(container) {
            Some(kind) if key.seen.only(Seen::INT) => return from_array(self, kind),
            _ if container.seen.only(Seen::INSTANCE)
                && let Some(method) = self.script_method(sym::__GETITEM__) =>
            {
                return self.call_special(instr, method, &[container.node, key.node], Then::store(instr.a));
            }
            _ if container.seen.only(Seen::STR)
                && key.seen.only(Seen::INT)
                && let Some(text) = self.ascii(container.node) =>
            {
                let (position, guard) = self.position(key.node, text.len);
                self.ascii_at(text, position, guard)
            }
            _ => match self.record_field(container, key.node) {
                Some((address, access, guard)) => {
                    let value = self.load_after(address, access, Repr::Boxed, guard);
                    self.unwrapped(value)
                }
                None if self.may_probe(key)
                    && let Some(dict) = self.dict_behind(container, sym::__GETITEM__) =>
                {
                    return self.get_from_dict(instr, dict, key, dict != container.node);
                }
                None => self.helper_on(helpers::get_item, &[container.node, key.node], Effect::None),
            },
        };
        self.set(instr.a, item);
        Ok(())
    }

    pub(super) fn set_item(&mut self, instr: Instr) -> Step {
        let (left, right) = self.feedback()?;
        let (container, key, value) = (self.operand(instr.a, left), self.operand(instr.b, right), self.get(instr.c));
        let (address, access, value) = match self.array_kind(container) {
            Some(kind @ (Kind::List | Kind::ByteArray)) if key.seen.only(Seen::INT) => {
                let value = if kind == Kind::List { self.boxed(value) } else { self.byte(value) };
                let items = self.items(container.node, kind);
                let (position, _) = self.position(key.node, items.len);
                let (address, access) = self.item_place(items, position);
                (address, access, value)
            }
            _ if container.seen.only(Seen::INSTANCE)
                && let Some(method) = self.script_method(sym::__SETITEM__) =>
            {
                return self.call_special(instr, method, &[container.node, key.node, value], Then::DISCARD);
            }
            _ => match self.record_field(container, key.node) {
                Some((address, access, _)) => (address, access, self.boxed(value)),
                None => {
                    if let Some(dict) = self.dict_behind(container, sym::__SETITEM__) {
                        return self.set_in_dict(instr, dict, key, value);
                    }
                    self.helper_on(helpers::set_item, &[container.node, key.node, value], Effect::Anything);
                    return Ok(());
                }
            },
        };
        self.store(address, access.offset as usize, access.bytes, access.alias, value);
        Ok(())
    }

    fn byte(&mut self, value: NodeId) -> NodeId {
        let int = self.as_int(value);
        self.fit(int, Range::unsigned(8), Reason::Operand)
    }

    pub(super) fn get_slice(&mut self, instr: Instr) -> Step<NodeId> {
        if !self.feedback()?.0.only(Seen::SEQUENCE | Seen::STR) {
            return Err(Halt::General);
        }
        let args = [instr.b, instr.c, instr.c + 1].map(|register| self.get(register));
        Ok(self.helper_on(helpers::get_slice, &args, Effect::None))
    }

    /// Appends to a list, and puts None in `result` if there is one.
    pub(super) fn append(&mut self, instr: Instr, list: NodeId, item: NodeId, result: Option<u8>) -> Step {
        let (item, items) = (self.boxed(item), self.items(list, Kind::List));
        let capacity = self.load(items.entry, PAYLOAD + Buf::<Value>::CAPACITY_OFFSET, 8, Alias::ListHead, Repr::Int);
        let finish = |builder: &mut Self| {
            result.into_iter().for_each(|register| builder.set_constant(register, Value::NONE));
            Ok(())
        };
        let has_room = self.compare(IntCC::UnsignedLessThan, items.len, capacity);
        self.case(instr, has_room, |builder| {
            let (address, access) = builder.item_place(items, items.len);
            builder.store(address, access.offset as usize, 8, access.alias, item);
            let len = builder.wrapping_by(IntOp::Add, items.len, 1);
            builder.store(items.entry, PAYLOAD + Buf::<Value>::LEN_OFFSET, 8, Alias::ListHead, len);
            finish(builder)
        })?;
        let block = self.state.block;
        self.graph[block].cold = true;
        self.helper(helpers::append, &[list, item], Effect::Lists);
        finish(self)
    }

    /// `list.pop()`
    pub(super) fn pop(&mut self, list: NodeId) -> NodeId {
        let (items, last) = (self.items(list, Kind::List), self.int(-1));
        let (position, guard) = self.position(last, items.len);
        let (item, len) = (self.item(items, position, guard), self.narrowed(position, Range::LENGTH, guard));
        self.store(items.entry, PAYLOAD + Buf::<Value>::LEN_OFFSET, 8, Alias::ListHead, len);
        item
    }

    pub(super) fn new_tuple(&mut self, items: &[NodeId]) -> NodeId {
        if items.is_empty() {
            self.value(self.vm.roots.empty_tuple)
        } else {
            self.new_object(Kind::Tuple, items.len() as u32, items)
        }
    }

    pub(super) fn build(&mut self, instr: Instr) -> Step<NodeId> {
        if instr.c > MAX_BUILT_ITEMS || self.failures(Reason::Helper) > 0 {
            return Err(Halt::General);
        }
        let values: Vec<_> = (0..instr.c).map(|offset| self.get(instr.b + offset)).collect();
        Ok(match instr.op {
            Opcode::BuildTuple => self.new_tuple(&values),
            Opcode::BuildList => self.new_object(Kind::List, 0, &values),
            Opcode::BuildDict => {
                self.new_record(&values).unwrap_or_else(|| self.helper_on_list(helpers::build_dict, &values))
            }
            _ => self.helper_on_list(helpers::concat, &values),
        })
    }

    /// The items of a sequence that is guessed to have this many.
    pub(super) fn exact_items(&mut self, sequence: NodeId, kind: Kind, count: usize) -> Vec<NodeId> {
        let mut items = self.items(sequence, kind);
        let guard = self.require(IntCC::Equal, items.len, count as i64);
        items.len = self.int(count as i64);
        let item = |position| {
            let position = self.int(position);
            self.item(items, position, guard)
        };
        (0..count as i64).map(item).collect()
    }

    pub(super) fn unpack(&mut self, instr: Instr) -> Step {
        let source = self.get(instr.b);
        let parts = match self.parts_of_new(source, Kind::Tuple).filter(|parts| parts.len() == instr.c.into()) {
            Some(parts) => parts,
            None => {
                let seen = self.feedback()?.0;
                self.exact_items(
                    source,
                    sequence_kind(self.expected(source, seen)).ok_or(Halt::General)?,
                    instr.c.into(),
                )
            }
        };
        parts.into_iter().enumerate().for_each(|(offset, part)| self.set(instr.a + offset as u8, part));
        Ok(())
    }
}
