//! Handlers for attributes, which follow the caches in `sites`.

use keelback_bytecode::Op;

use super::sites::{ADD_GROWING, ADD_INLINE, ADD_SPILLED, Cache, Case, INLINE, METHOD, SETTER, SPILLED};
use crate::dispatch::machine::{Exit, Handler, Machine};
use crate::exec::stack::BELOW;
use crate::exec::then::Then;
use crate::objects::instance::{Instance, Place};
use crate::ops::attribute::Access;
use crate::ops::instructions::definition;
use crate::{Kind, Value, Vm};

/// `only` is the kind of receiver and of case, for a site that has just one.
pub(super) fn load_handler(for_call: bool, only: Option<(Kind, u8)>) -> Handler {
    match (for_call, only) {
        (false, Some((_, INLINE))) => get_field::<INLINE>,
        (false, Some((_, SPILLED))) => get_field::<SPILLED>,
        (false, _) => load::<false>,
        (true, Some((Kind::Instance, METHOD))) => load_method::<true>,
        (true, Some((Kind::Str | Kind::List | Kind::Dict | Kind::Set, METHOD))) => load_method::<false>,
        (true, _) => load::<true>,
    }
}

pub(super) fn store_handler(only: Option<u8>) -> Handler {
    match only {
        Some(INLINE) => set_field::<INLINE>,
        Some(SPILLED) => set_field::<SPILLED>,
        Some(ADD_INLINE) => set_field::<ADD_INLINE>,
        Some(ADD_SPILLED) => set_field::<ADD_SPILLED>,
        _ => store,
    }
}

#[inline(always)]
fn place_of(kind: u8, payload: u64) -> Place {
    match kind {
        INLINE => Place::Inline(payload as u8),
        SPILLED => Place::Spilled(payload as u32),
        ADD_INLINE => Place::Inline((payload >> 32) as u8),
        _ => Place::Spilled((payload >> 32) as u32),
    }
}

#[inline(never)]
fn add_growing(vm: &mut Vm, instance: Value, shape: u32, value: Value) -> crate::Res<()> {
    vm.add_field(instance, shape, value)
}

impl<'a> Machine<'a> {
    #[inline(always)]
    fn cache(&self) -> Cache<'a> {
        // SAFETY: these handlers are installed only on instructions with a cache.
        unsafe { Cache::at(self.slot()) }
    }

    /// Ends a `SetAttr` whose case matches the instance in `R[a]`.
    #[inline(always)]
    fn store_case(mut self, case: Case) -> Exit {
        let (instance, value) = (self.get(self.a()), self.get(self.b()));
        if case.kind == ADD_GROWING {
            self.store(2);
            return match add_growing(self.vm, instance, case.payload as u32, value) {
                Ok(()) => self.resume(2),
                failed => Exit::from(failed),
            };
        }
        let object = or_end!(self.vm.heap.get_mut::<Instance>(instance), self.miss(Op::SetAttr));
        if case.kind >= ADD_INLINE {
            object.aux = case.payload as u32;
        }
        // SAFETY: the case was made for this shape, and one that adds is made only where there is room.
        *unsafe { object.at_unchecked(place_of(case.kind, case.payload)) } = value;
        self.next(2)
    }

    /// Ends a `GetAttr` by calling a property's getter, above this frame's registers.
    #[inline(always)]
    fn call_getter(mut self, getter: Value, receiver: Value) -> Exit {
        let base = self.vm.stack.frame().code.map_or(0, |code| usize::from(code.registers)) + BELOW;
        let code = self.vm.as_function(getter).map(|function| function.code).filter(|_| self.has_fuel(2));
        let ready = code.and_then(|code| Some((code, self.ready(code, base, 1)?)));
        let (code, start) = or_end!(ready, self.define(definition(Op::GetAttr)));
        self.set(base - 1, getter);
        self.set(base, receiver);
        let then = Then::store(self.a() as u8);
        self.push(2, code, start, base, then)
    }
}

handlers! {
    fn get_field<const KIND: u8>(m) {
        let (receiver, slot, epoch) = (m.get(m.b()), m.slot(), m.vm.epoch);
        let object = m.vm.heap.get_mut::<Instance>(receiver).filter(|object| epoch | u64::from(object.shape()) == slot.data.get());
        let object = or_end!(object, m.define(definition(Op::GetAttr)));
        // SAFETY: the case was made for this shape.
        let value = *unsafe { object.at_unchecked(place_of(KIND, slot.extra.get())) };
        m.produce(value, 2)
    }

    fn load_method<const INSTANCE: bool>(m) {
        let (receiver, slot) = (m.get(m.b()), m.slot());
        let key = if INSTANCE { m.vm.shape_of(receiver).unwrap_or(0) } else { (receiver.kind() as u32) << 2 | 1 };
        if m.vm.epoch | u64::from(key) != slot.data.get() {
            return m.define(definition(Op::LoadMethod));
        }
        m.set(m.a() + 1, receiver);
        // SAFETY: the payload of a method's case is its bits.
        m.produce(unsafe { Value::from_bits(slot.extra.get()) }, 2)
    }

    /// `LoadMethod` or `GetAttr`, for any cached case.
    fn load<const FOR_CALL: bool>(m) {
        let (receiver, op) = (m.get(m.b()), if FOR_CALL { Op::LoadMethod } else { Op::GetAttr });
        let key = m.vm.shape_of(receiver).or_else(|| m.vm.receiver_key(receiver));
        let access = key.and_then(|key| m.cache().find(m.vm.epoch | u64::from(key))).and_then(Case::access);
        let value = match access {
            Some(Access::Field(place)) => m.vm.field_at(receiver, place),
            // SAFETY: the variable stays where it is for the whole epoch.
            Some(Access::Variable(variable)) => unsafe { variable.read() }.bound(),
            Some(Access::Constant(value)) => Some(value),
            Some(Access::Method(function)) if FOR_CALL => {
                m.set(m.a() + 1, receiver);
                return m.produce(function, 2);
            }
            Some(Access::Getter(getter)) if !FOR_CALL => return m.call_getter(getter, receiver),
            _ => None,
        };
        let value = or_end!(value, m.define(definition(op)));
        if FOR_CALL {
            m.set(m.a() + 1, value);
        }
        m.produce(if FOR_CALL { Value::NO_METHOD } else { value }, 2)
    }

    fn load_super_method(m) {
        let (class, cache) = (m.get(m.a()), m.cache());
        let shape = m.vm.shape_of(m.get(m.a() + 1)).filter(|_| class.is_handle_of(Kind::Class) && class.index() == cache.super_class());
        match shape.and_then(|shape| cache.find(m.vm.epoch | u64::from(shape))).and_then(Case::access) {
            Some(Access::Method(function)) => m.produce(function, 2),
            _ => m.define(definition(Op::LoadSuperMethod)),
        }
    }

    fn set_field<const KIND: u8>(m) {
        let (slot, shape) = (m.slot(), m.vm.shape_of(m.get(m.a())).unwrap_or(0));
        if m.vm.epoch | u64::from(shape) != slot.data.get() {
            return m.define(definition(Op::SetAttr));
        }
        m.store_case(Case { key: 0, payload: slot.extra.get(), kind: KIND })
    }

    fn store(m) {
        let case = m.vm.shape_of(m.get(m.a())).and_then(|shape| m.cache().find(m.vm.epoch | u64::from(shape)));
        let case = or_end!(case.filter(|case| case.kind != SETTER), m.define(definition(Op::SetAttr)));
        m.store_case(case)
    }
}
