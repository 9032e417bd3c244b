//! Attributes, from the interpreter's caches.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_bytecode::{Instr, Op as Opcode};
use keelback_interp::dispatch::quick::sites::{AttributeSite, Case};
use keelback_interp::exec::then::Then;
use keelback_interp::heap::Entry;
use keelback_interp::objects::instance::{FIELDS_BEFORE_SPILL, Place, spill_bits};
use keelback_interp::ops::attribute::{Access as Source, Receiver};
use keelback_interp::ops::store::Store;
use keelback_interp::{Kind, Sym, Value, Vm};

use super::values::{PAYLOAD, WORD};
use super::{Builder, Halt, Step};
use crate::ir::{Access, Alias, Effect, IntOp, NodeId, Op, Reason, Repr, Test};
use crate::runtime::helpers;

/// An instance gets any further fields one by one. They must all fit in the buffer for a helper's arguments.
const MAX_BUILT_FIELDS: usize = 32;

/// What one instruction does, for each of the receivers that it has met.
struct Cases<T> {
    groups: Vec<(Vec<Receiver>, T)>,
    /// Other receivers are to be expected.
    open: bool,
}

impl Builder<'_> {
    /// Guards that no class has changed since now.
    pub(super) fn require_epoch(&mut self) -> Step {
        const MAX_CHANGES: u8 = 4;
        if self.failures(Reason::Epoch) > MAX_CHANGES || self.vm.epoch_for_caching() == 0 {
            return Err(Halt::General);
        }
        let high_half = if cfg!(target_endian = "little") { 4 } else { 0 };
        let field = self.vm_field(std::mem::offset_of!(Vm, epoch) + high_half);
        let epoch = self.load(field, 0, 4, Alias::Runtime, Repr::Int);
        let same = self.compare_with(IntCC::Equal, epoch, (self.vm.epoch >> 32) as i64);
        self.guard(same, Reason::Epoch);
        Ok(())
    }

    pub(super) fn shape(&mut self, instance: NodeId) -> NodeId {
        match self.graph[instance].op {
            Op::New { kind: Kind::Instance, aux } if self.is_private(instance) => self.int(aux.into()),
            _ => {
                let entry = self.entry(instance, Kind::Instance);
                self.aux(entry, Alias::Shape)
            }
        }
    }

    pub(super) fn require_shape(&mut self, instance: NodeId, shape: u32) -> Option<NodeId> {
        let own = self.shape(instance);
        self.require(IntCC::Equal, own, shape.into())
    }

    fn cases<T: PartialEq>(&self, decode: impl Fn(Case) -> Option<T>) -> Step<Cases<T>> {
        let site = self.slot().and_then(AttributeSite::of).ok_or(Halt::Unreached)?;
        let open = site.is_megamorphic() || self.failures(Reason::Operand) > 1;
        let mut groups: Vec<(Vec<Receiver>, T)> = Vec::new();
        for case in site.cases() {
            let receiver = case.receiver_key(self.vm.epoch).and_then(|key| self.vm.receiver_of(key));
            let Some((receiver, action)) = receiver.zip(decode(case)) else { continue };
            let is_shape = |receiver: &Receiver| matches!(receiver, Receiver::Shape(_));
            match groups
                .iter_mut()
                .find(|(others, same)| *same == action && is_shape(&receiver) && is_shape(&others[0]))
            {
                Some((others, _)) => others.push(receiver),
                None => groups.push((vec![receiver], action)),
            }
        }
        groups.sort_by_key(|(receivers, _)| matches!(receivers[0], Receiver::Shape(_)));
        match groups.is_empty() {
            true if open || self.failures(Reason::Unreached) > 1 => Err(Halt::General),
            true => Err(Halt::Unreached),
            false => Ok(Cases { groups, open }),
        }
    }

    fn matches(&mut self, node: NodeId, receiver: Receiver) -> NodeId {
        match receiver {
            Receiver::Shape(shape) => {
                let own = self.shape(node);
                self.compare_with(IntCC::Equal, own, shape.into())
            }
            Receiver::Exactly(value) => {
                self.value(value);
                self.is_value(node, value)
            }
            Receiver::Kind(kind) => self.is_of_kind(node, kind),
        }
    }

    /// Has `act` do the instruction for each case. It is given the guard or anchor that proved the receiver.
    fn by_receiver<T>(
        &mut self,
        instr: Instr,
        node: NodeId,
        Cases { groups, open }: Cases<T>,
        act: impl Fn(&mut Self, T, Option<NodeId>) -> Step,
    ) -> Step {
        if groups.iter().any(|(receivers, _)| !matches!(receivers[0], Receiver::Kind(_))) {
            self.require_epoch()?;
        }
        let mut groups = groups.into_iter().peekable();
        while let Some((receivers, action)) = groups.next() {
            if open && matches!(receivers[0], Receiver::Shape(_)) {
                let is_instance = self.is(node, Test::Handle(Kind::Instance));
                if self.known_truth(is_instance) != Some(true) {
                    let other = self.not(is_instance);
                    self.case(instr, other, |_| Err(Halt::General))?;
                }
            }
            let mut condition = self.bool(false);
            for receiver in receivers {
                let matches = self.matches(node, receiver);
                condition = self.logic(IntOp::Or, condition, matches);
            }
            if self.known_truth(condition) == Some(true) || groups.peek().is_none() && !open {
                let guard = self.guard(condition, Reason::Operand);
                return act(self, action, guard);
            }
            self.case(instr, condition, |builder| act(builder, action, builder.anchor()))?;
        }
        Err(Halt::General)
    }

    /// The address and access of a field of an instance whose shape was proved by `guard`.
    pub(super) fn field(
        &mut self,
        name: Sym,
        instance: NodeId,
        place: Place,
        guard: Option<NodeId>,
    ) -> (NodeId, Access) {
        let alias = Alias::Field(name.0);
        let entry = self.entry(instance, Kind::Instance);
        let (address, offset) = match place {
            Place::Inline(slot) => (entry, PAYLOAD + usize::from(slot) * WORD),
            Place::Spilled(slot) => {
                let pointer =
                    Access { offset: (PAYLOAD + FIELDS_BEFORE_SPILL * WORD) as i32, bytes: 8, alias: Alias::Shape };
                (self.load_after(entry, pointer, Repr::Int, guard), slot as usize * WORD)
            }
        };
        (address, Access { offset: offset as i32, bytes: 8, alias })
    }

    fn name(&self, instr: Instr) -> Sym {
        self.vm.symbol(self.scope().code.unit, instr.x)
    }

    fn slot_number(place: Place) -> usize {
        match place {
            Place::Inline(slot) => slot.into(),
            Place::Spilled(slot) => slot as usize + FIELDS_BEFORE_SPILL,
        }
    }

    /// The fields of a new instance that nothing else has seen.
    fn private_fields(&self, instance: NodeId) -> Option<Vec<NodeId>> {
        self.parts_of_new(instance, Kind::Instance).filter(|_| self.is_private(instance))
    }

    pub(super) fn load_attribute(&mut self, instr: Instr) -> Step {
        match self.load_cached_attribute(instr) {
            Err(Halt::General) if self.failures(Reason::Helper) == 0 => {}
            outcome => return outcome,
        }
        let (receiver, name) = (self.get(instr.b), self.name(instr));
        let (args, for_call) = ([self.boxed(receiver), self.int(name.0.into())], instr.op == Opcode::LoadMethod);
        let found =
            self.helper(if for_call { helpers::get_method } else { helpers::get_attribute }, &args, Effect::None);
        self.set(instr.a, found);
        if for_call {
            self.set(instr.a + 1, receiver);
        }
        Ok(())
    }

    fn load_cached_attribute(&mut self, instr: Instr) -> Step {
        let (receiver, cases) = (self.get(instr.b), self.cases(Case::access)?);
        let for_call = instr.op == Opcode::LoadMethod;
        self.by_receiver(instr, receiver, cases, |builder, source, guard| {
            let value = match source {
                Source::Field(place) => match builder.private_fields(receiver) {
                    Some(fields) => *fields.get(Self::slot_number(place)).ok_or(Halt::General)?,
                    None => {
                        let (address, access) = builder.field(builder.name(instr), receiver, place, guard);
                        let value = builder.load_after(address, access, Repr::Boxed, guard);
                        if let Some(sample) = builder.sample_of_field(instr, receiver) {
                            builder.note(value).sample.get_or_insert(sample);
                        }
                        builder.unwrapped(value)
                    }
                },
                Source::Variable(variable) => {
                    builder.class_or_module_variable(variable.as_ptr().expose_provenance())?
                }
                Source::Constant(value) => builder.value(value),
                Source::Method(function) if for_call => {
                    builder.set_constant(instr.a, function);
                    builder.set(instr.a + 1, receiver);
                    return Ok(());
                }
                Source::Method(function) => builder.new_method(function, receiver),
                Source::Getter(getter) if !for_call => {
                    return builder.call_above(instr, getter, &[receiver], Then::store(instr.a));
                }
                _ => return Err(Halt::General),
            };
            if for_call {
                builder.set_constant(instr.a, Value::NO_METHOD);
            }
            builder.set(instr.a + u8::from(for_call), value);
            Ok(())
        })
    }

    /// Only the kinds for which feedback says too little are worth a sample.
    fn sample_of_field(&self, instr: Instr, instance: NodeId) -> Option<Value> {
        let field = self.vm.field(self.sample(instance)?, self.name(instr))?;
        matches!(
            field.kind(),
            Kind::Instance | Kind::Generator | Kind::Str | Kind::Bytes | Kind::ByteArray | Kind::FrozenSet
        )
        .then_some(field)
    }

    /// Its address is good only in this epoch, so the load must stay below that guard.
    fn class_or_module_variable(&mut self, address: usize) -> Step<NodeId> {
        let first_new = self.graph.nodes.len();
        let node = self.read_global(address);
        if node.0 as usize >= first_new {
            let is_epoch_guard = |&exit: &crate::ir::ExitId| self.graph.exits[exit.0 as usize].reason == Reason::Epoch;
            let mut earlier = (0..first_new as u32)
                .rev()
                .map(NodeId)
                .filter(|&id| self.graph[id].exit.as_ref().is_some_and(is_epoch_guard));
            self.graph[node].after = earlier.find(|&id| self.graph.dominates(self.graph[id].block, self.state.block));
        }
        self.load_variable(address, false)
    }

    pub(super) fn load_super_method(&mut self, instr: Instr) -> Step {
        let cases = self.cases(Case::access)?;
        let site = self.slot().and_then(AttributeSite::of);
        let class = site.map_or(Value::NONE, |site| self.vm.heap.handle_at(site.super_class()));
        if self.failures(Reason::Constant) > 0 || !class.is_handle_of(Kind::Class) {
            return Err(Halt::General);
        }
        let (own_class, receiver) = (self.get(instr.a), self.get(instr.a + 1));
        let own_class = self.boxed(own_class);
        self.guess_constant(own_class, class);
        self.by_receiver(instr, receiver, cases, |builder, source, _| {
            let Source::Method(function) = source else { return Err(Halt::General) };
            builder.set_constant(instr.a, function);
            Ok(())
        })
    }

    pub(super) fn set_attribute(&mut self, instr: Instr) -> Step {
        let (instance, value, cases) = (self.get(instr.a), self.get(instr.b), self.cases(Case::store)?);
        self.by_receiver(instr, instance, cases, |builder, store, guard| {
            let added = match store {
                Store::Setter(setter) => return builder.call_above(instr, setter, &[instance, value], Then::DISCARD),
                Store::Field(place) => Err(place),
                Store::Add(shape) => Ok(shape),
            };
            let boxed = builder.boxed(value);
            let is_local = builder.graph[instance].block == builder.state.block && value != instance;
            if let (Some(mut fields), Op::New { aux, .. }) = (
                builder.private_fields(instance).filter(|fields| is_local && fields.len() < MAX_BUILT_FIELDS),
                builder.graph[instance].op,
            ) {
                // Nothing has seen the instance, so one that has the field from the start can take its place.
                let (shape, slot) = match added {
                    Err(place) => (aux, Self::slot_number(place)),
                    Ok(shape) => (shape, fields.len()),
                };
                fields.resize(fields.len().max(slot + 1), boxed);
                fields[slot] = boxed;
                let replacement = builder.new_object(Kind::Instance, shape, &fields);
                builder.state.replace(instance, replacement);
                return Ok(());
            }
            let place = match added {
                Err(place) => place,
                Ok(shape) => {
                    let (count, shape) = (builder.vm.field_count(shape), builder.int(shape.into()));
                    if spill_bits(count) != spill_bits(count - 1) {
                        builder.helper(helpers::add_field, &[instance, boxed, shape], Effect::Layout);
                        return Ok(());
                    }
                    Place::of(count - 1, count)
                }
            };
            let (entry, (address, access)) =
                (builder.entry(instance, Kind::Instance), builder.field(builder.name(instr), instance, place, guard));
            builder.store(address, access.offset as usize, 8, access.alias, boxed);
            if let Store::Add(shape) = store {
                let shape = builder.int(shape.into());
                builder.store(entry, Entry::AUX_OFFSET, 4, Alias::Shape, shape);
            }
            Ok(())
        })
    }
}
