//! Dicts and sets.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_bytecode::{Instr, Op as Opcode};
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::dispatch::quick::sites::ContainerSite;
use keelback_interp::exec::then::Then;
use keelback_interp::objects::instance::Place;
use keelback_interp::objects::table::Table;
use keelback_interp::{Kind, Sym, Value, builtin, sym, ty};

use super::arithmetic::Operand;
use super::values::{PAYLOAD, WORD};
use super::{Builder, Halt, Step};
use crate::ir::{Access, Alias, Effect, IntOp, NodeId, Op, Reason, Repr};
use crate::runtime::{helpers, probes};

const PAIR: usize = 2 * WORD;

impl Builder<'_> {
    /// The one kind of table that has been seen. A frozenset looks like a set, until the guess fails.
    pub(super) fn table_kind(&self, table: Operand) -> Option<Kind> {
        let set = self.sample(table.node).map(Value::kind).filter(|&kind| kind == Kind::FrozenSet).unwrap_or(Kind::Set);
        let kinds = [(Seen::DICT, Kind::Dict), (Seen::SET, set)];
        kinds.into_iter().find(|&(only, _)| table.seen.only(only)).map(|(_, kind)| kind)
    }

    pub(super) fn table_len(&mut self, entry: NodeId) -> NodeId {
        self.load(entry, PAYLOAD + Table::LEN_OFFSET, 4, Alias::TableKeys, Repr::Int)
    }

    pub(super) fn len_of_table(&mut self, table: NodeId, kind: Kind) -> NodeId {
        if kind == Kind::Dict
            && self.is_private(table)
            && self.parts_of_new(table, kind).is_some_and(|parts| parts.is_empty())
        {
            return self.int(0);
        }
        let entry = self.entry(table, kind);
        self.table_len(entry)
    }

    pub(super) fn table_used(&mut self, entry: NodeId) -> NodeId {
        self.load(entry, PAYLOAD + Table::USED_OFFSET, 4, Alias::TableKeys, Repr::Int)
    }

    /// The key at a place that `guard` proved to be used, and the address and access of its value.
    pub(super) fn pair(&mut self, entry: NodeId, place: NodeId, guard: Option<NodeId>) -> (NodeId, NodeId, Access) {
        let pairs = self.load(entry, PAYLOAD + Table::PAIRS_OFFSET, 8, Alias::TableKeys, Repr::Int);
        let scaled = self.wrapping_by(IntOp::Shl, place, PAIR.ilog2().into());
        let (address, offset) = match self.range(scaled).constant().and_then(|offset| i16::try_from(offset).ok()) {
            Some(offset) => (pairs, offset.into()),
            None => (self.wrapping(IntOp::Add, pairs, scaled), 0),
        };
        let key = self.load_after(address, Access { offset, bytes: 8, alias: Alias::TableKeys }, Repr::Boxed, guard);
        (key, address, Access { offset: offset + WORD as i32, bytes: 8, alias: Alias::TableValues })
    }

    /// For a dict that is used as a record, with a constant str key: where the value is guessed to be.
    pub(super) fn record_field(&mut self, dict: Operand, key: NodeId) -> Option<(NodeId, Access, Option<NodeId>)> {
        let is_name = self.graph[key].constant().is_some_and(|key| key.kind() == Kind::Str);
        let applies = is_name && dict.seen.only(Seen::DICT) && self.failures(Reason::Operand) == 0;
        let place = self.slot().and_then(ContainerSite::of)?.key_position().filter(|_| applies)?;
        let (entry, place) = (self.entry(dict.node, Kind::Dict), self.int(place as i64));
        let used = self.table_used(entry);
        let inside = self.compare(IntCC::UnsignedLessThan, place, used);
        let guard = self.guard(inside, Reason::Operand);
        let (found, address, access) = self.pair(entry, place, guard);
        let same = self.compare(IntCC::Equal, found, key);
        self.guard(same, Reason::Operand);
        Some((address, access, guard))
    }

    /// The exact dict that the operand is guessed to be, or to wrap with this method left as it is.
    pub(super) fn dict_behind(&mut self, container: Operand, method: Sym) -> Option<NodeId> {
        if container.seen.only(Seen::DICT) {
            return Some(container.node);
        }
        let shape = self.receiver_shape();
        let class = self.vm.shape_at(shape).filter(|_| container.seen.only(Seen::INSTANCE))?.class();
        let place = self.vm.find_field(shape, sym::__PLAIN__).filter(|&place| place == Place::Inline(0))?;
        let inherits =
            self.vm.is_subclass(class, Value::class(ty::DICT)) && !self.vm.overrides(class, ty::DICT, method);
        (inherits && self.failures(Reason::Operand) == 0).then(|| self.require_epoch().ok())??;
        let guard = self.require_shape(container.node, shape);
        let (address, access) = self.field(sym::__PLAIN__, container.node, place, guard);
        Some(self.load_after(address, access, Repr::Boxed, guard))
    }

    /// Whether the key is worth guessing to be one that is free to find.
    pub(super) fn may_probe(&self, key: Operand) -> bool {
        key.seen.only(Seen::INT | Seen::STR | Seen::TUPLE) && self.failures(Reason::Operand) == 0
    }

    /// The search for a key, and its arguments.
    fn search(&mut self, table: NodeId, kind: Kind, key: Operand) -> (Op, Vec<NodeId>) {
        let (entry, vm, version) = (self.entry(table, kind), self.vm_field(0), self.version_of(Alias::TableKeys));
        let items = self.parts_of_new(key.node, Kind::Tuple).map(|_| self.graph[key.node].args.clone());
        let (function, key) = match items {
            Some(items) if items.len() == 2 => (probes::pair as *const (), items),
            Some(items) if items.len() == 3 => (probes::triple as *const (), items),
            _ if key.seen.only(Seen::INT) => (probes::int as *const (), vec![self.boxed(key.node)]),
            _ => (probes::any as *const (), vec![self.boxed(key.node)]),
        };
        (Op::Pure(function as usize), [&[entry], &key[..], &[vm, version]].concat())
    }

    fn found_value(&mut self, address: NodeId) -> (NodeId, NodeId) {
        let value = self.load(address, 0, 8, Alias::TableValues, Repr::Boxed);
        let [is_unsure, is_absent] = [Value::EXITED, Value::UNBOUND].map(|marker| self.is_value(value, marker));
        let is_sure = self.not(is_unsure);
        self.guard(is_sure, Reason::Operand);
        (value, self.not(is_absent))
    }

    /// The key's value, and whether it has one. Unlike a helper it has no effect, so it can be shared and hoisted.
    pub(super) fn probe(&mut self, table: NodeId, kind: Kind, key: Operand) -> (NodeId, NodeId) {
        let (search, args) = self.search(table, kind, key);
        let address = self.emit(search, &args, Repr::Int);
        self.found_value(address)
    }

    /// `dict[key] = value`, which needs no second search if the key has just been found.
    pub(super) fn set_in_dict(&mut self, instr: Instr, dict: NodeId, key: Operand, value: NodeId) -> Step {
        if self.may_probe(key)
            && let (search, args) = self.search(dict, Kind::Dict, key)
            && let Some(address) = self.available(search, &args, Repr::Int)
        {
            self.claim_reuse(address);
            let ((_, is_present), value) = (self.found_value(address), self.boxed(value));
            self.case(instr, is_present, |builder| {
                builder.store(address, 0, 8, Alias::TableValues, value);
                Ok(())
            })?;
        }
        self.helper_on(helpers::set_in_dict, &[dict, key.node, value], Effect::Tables);
        Ok(())
    }

    /// For a subscript or `in` whose helper has failed once, on an instance: guesses that the key has a `__hash__` of
    /// its own, and makes the call that the instruction's definition then makes.
    pub(super) fn with_own_hasher(&mut self, instr: Instr) -> Option<Step> {
        let slot = self.slot().filter(|_| self.failures(Reason::Helper) == 1)?;
        let (left, right) = (slot.left(), slot.right());
        let (lean, table, key) = match instr.op {
            Opcode::GetItem => (builtin::_OWN_KEY_ITEM, (instr.b, left), (instr.c, right)),
            Opcode::SetItem => (builtin::_OWN_KEY_STORE, (instr.a, left), (instr.b, right)),
            Opcode::In | Opcode::NotIn => (builtin::_OWN_KEY_IN, (instr.c, right), (instr.b, left)),
            _ => return None,
        };
        let [table, key] = [table, key].map(|(register, seen)| self.operand(register, seen));
        let may_guess = key.seen.only(Seen::INSTANCE) && self.failures(Reason::Operand) == 0;
        let kind =
            self.table_kind(table).filter(|&kind| may_guess && (kind == Kind::Dict || lean == builtin::_OWN_KEY_IN))?;
        self.require_epoch().ok()?;
        self.entry(table.node, kind);
        let (third, then) = match instr.op {
            Opcode::GetItem => (None, Then::store(instr.a)),
            Opcode::SetItem => (Some(self.get(instr.c)), Then::DISCARD),
            _ => (Some(self.bool(instr.op == Opcode::In)), Then::store(instr.a)),
        };
        let lookup = [self.vm_field(0), self.boxed(key.node), self.version_of(Alias::Shape)];
        let hasher = self.guarded_lookup(probes::own_hasher as *const () as usize, &lookup);
        let args: Vec<_> = [table.node, key.node].into_iter().chain(third).chain([hasher]).collect();
        Some(self.call_above(instr, lean, &args, then))
    }

    /// `dict.setdefault(key, default)`, where the key is present.
    pub(super) fn find_default(&mut self, instr: Instr, dict: NodeId, key: Operand) -> Step {
        let (value, is_present) = self.probe(dict, Kind::Dict, key);
        self.case(instr, is_present, |builder| {
            builder.set(instr.a, value);
            Ok(())
        })
    }

    /// A dict of keys and values by turns, if the keys are a few different constants that are free to hash.
    pub(super) fn new_record(&mut self, flat: &[NodeId]) -> Option<NodeId> {
        Table::unindexed_room(flat.len() / 2)?;
        let (mut parts, mut hashes) = (flat.to_vec(), Vec::new());
        for &key in flat.iter().step_by(2) {
            let key = self.boxed(key);
            let hash = self.vm.free_key_hash(self.rooted_constant(key)?).filter(|hash| !hashes.contains(hash))?;
            hashes.push(hash);
        }
        parts.extend(hashes.iter().map(|&hash| self.int(hash.into())));
        Some(self.new_object(Kind::Dict, hashes.len() as u32, &parts))
    }

    /// `dict[key]`
    pub(super) fn get_from_dict(&mut self, instr: Instr, dict: NodeId, key: Operand, may_supply: bool) -> Step {
        let (value, is_present) = self.probe(dict, Kind::Dict, key);
        if may_supply {
            let is_absent = self.not(is_present);
            self.case(instr, is_absent, |_| Err(Halt::General))?;
        } else {
            self.guard(is_present, Reason::Leave);
        }
        self.set(instr.a, value);
        Ok(())
    }

    pub(super) fn membership(&mut self, instr: Instr) -> Step {
        let (item, container) = self.operands(instr)?;
        let table = |builder: &mut Self| match builder.table_kind(container) {
            Some(kind) => Some((container.node, kind)),
            None => builder.dict_behind(container, sym::__CONTAINS__).map(|dict| (dict, Kind::Dict)),
        };
        if self.may_probe(item)
            && let Some((table, kind)) = table(self)
        {
            let (_, found) = self.probe(table, kind, item);
            return self.produce_found(instr, found);
        }
        if container.seen.only(Seen::INSTANCE) && self.script_method(sym::__CONTAINS__).is_some_and(Value::is_handle) {
            self.require_epoch()?;
            self.require_shape(container.node, self.receiver_shape());
            let args = [container.node, item.node, self.bool(instr.op == Opcode::In)];
            return self.call_above(instr, builtin::_CONTAINS, &args, Then::store(instr.a));
        }
        let plain = Seen::DICT | Seen::SET | Seen::SEQUENCE | Seen::STR | Seen::RANGE | Seen::INSTANCE;
        if !container.seen.only(plain) {
            return Err(Halt::General);
        }
        let found = self.helper_on(helpers::contains, &[container.node, item.node], Effect::None);
        let found = self.unbox_known(found, Repr::Bool);
        self.produce_found(instr, found)
    }

    fn produce_found(&mut self, instr: Instr, found: NodeId) -> Step {
        let result = if instr.op == Opcode::In { found } else { self.not(found) };
        self.set(instr.a, result);
        Ok(())
    }

    pub(super) fn delete_item(&mut self, instr: Instr) -> Step {
        if !self.feedback()?.0.only(Seen::DICT | Seen::LIST) {
            return Err(Halt::General);
        }
        let args = [self.get(instr.a), self.get(instr.b)];
        self.helper_on(helpers::delete_item, &args, Effect::Anything);
        Ok(())
    }

    pub(super) fn set_add(&mut self, instr: Instr) -> Step {
        self.feedback()?;
        let args = [self.get(instr.a), self.get(instr.b)];
        self.helper_on(helpers::set_add, &args, Effect::Tables);
        Ok(())
    }
}
