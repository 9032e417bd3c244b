//! Handlers for attributes, which follow the caches in `sites`.

use keelback_bytecode::Op;

use super::sites::AttributeSite;
use super::sites::attribute::{ADD_GROWING, ADD_INLINE, ADD_SPILLED, Case, INLINE, METHOD, SETTER, SPILLED};
use crate::dispatch::machine::{Exit, Handler, Machine};
use crate::exec::stack::BELOW;
use crate::exec::then::Then;
use crate::objects::instance::Instance;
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

#[inline(never)]
fn add_growing(vm: &mut Vm, instance: Value, shape: u32, value: Value) -> crate::Res<()> {
    vm.add_field(instance, shape, value)
}

#[allow(unsafe_op_in_unsafe_fn, reason = "these are parts of handlers")]
impl Machine<'_> {
    /// Ends a `SetAttr` whose case matches the instance in `R[a]`.
    ///
    /// # Safety
    /// The instruction is one, and the case is a field's, made for that instance's shape.
    #[inline(always)]
    unsafe fn store_case(mut self, case: Case) -> Exit {
        let (instance, value) = (self.get(self.a()), self.get(self.b()));
        if let (ADD_GROWING, Some(shape)) = (case.kind(), case.new_shape()) {
            self.store(2);
            return match add_growing(self.vm, instance, shape, value) {
                Ok(()) => self.resume(2),
                failed => Exit::from(failed),
            };
        }
        let object = or_end!(self.vm.heap.get_mut::<Instance>(instance), self.miss(Op::SetAttr));
        if let Some(shape) = case.new_shape() {
            object.aux = shape;
        }
        // SAFETY: the case was made for this shape, and one that adds is made only where there is room.
        *unsafe { object.at_unchecked(case.place()) } = value;
        self.next(2)
    }

    /// Ends a `GetAttr` by calling a property's getter, above this frame's registers.
    ///
    /// # Safety
    /// The instruction is a `GetAttr`.
    #[inline(always)]
    unsafe fn call_getter(mut self, getter: Value, receiver: Value) -> Exit {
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
    unsafe fn get_field<const KIND: u8>(m: Op::GetAttr) {
        let (receiver, site, epoch) = (m.get(m.b()), AttributeSite::at(m.slot()), m.vm.epoch);
        let object = m.vm.heap.get_mut::<Instance>(receiver).filter(|object| site.is_first_key(epoch | u64::from(object.shape())));
        let object = or_end!(object, m.define(definition(Op::GetAttr)));
        // SAFETY: the case was made for this shape, and this handler is installed only beside a case of its kind.
        let value = *unsafe { object.at_unchecked(site.first_case_as(KIND).place()) };
        m.produce(value, 2)
    }

    unsafe fn load_method<const INSTANCE: bool>(m: Op::LoadMethod) {
        let (receiver, site) = (m.get(m.b()), AttributeSite::at(m.slot()));
        let key = if INSTANCE { m.vm.shape_of(receiver).unwrap_or(0) } else { (receiver.kind() as u32) << 2 | 1 };
        if !site.is_first_key(m.vm.epoch | u64::from(key)) {
            return m.define(definition(Op::LoadMethod));
        }
        m.set(m.a() + 1, receiver);
        // SAFETY: this handler is installed only beside a method's case.
        let Some(Access::Method(function)) = unsafe { site.first_case_as(METHOD) }.access() else {
            return m.define(definition(Op::LoadMethod));
        };
        m.produce(function, 2)
    }

    /// `LoadMethod` or `GetAttr`, for any cached case.
    unsafe fn load<const FOR_CALL: bool>(m: Op::GetAttr | Op::LoadMethod) {
        let (receiver, op) = (m.get(m.b()), if FOR_CALL { Op::LoadMethod } else { Op::GetAttr });
        let key = m.vm.shape_of(receiver).or_else(|| m.vm.receiver_key(receiver));
        let access = key.and_then(|key| AttributeSite::at(m.slot()).find(m.vm.epoch | u64::from(key))).and_then(Case::access);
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

    unsafe fn load_super_method(m: Op::LoadSuperMethod) {
        let (class, site) = (m.get(m.a()), AttributeSite::at(m.slot()));
        let shape = m.vm.shape_of(m.get(m.a() + 1)).filter(|_| class.is_handle_of(Kind::Class) && class.index() == site.super_class());
        match shape.and_then(|shape| site.find(m.vm.epoch | u64::from(shape))).and_then(Case::access) {
            Some(Access::Method(function)) => m.produce(function, 2),
            _ => m.define(definition(Op::LoadSuperMethod)),
        }
    }

    unsafe fn set_field<const KIND: u8>(m: Op::SetAttr) {
        let (site, shape) = (AttributeSite::at(m.slot()), m.vm.shape_of(m.get(m.a())).unwrap_or(0));
        if !site.is_first_key(m.vm.epoch | u64::from(shape)) {
            return m.define(definition(Op::SetAttr));
        }
        // SAFETY: this handler is installed only beside a case of its kind.
        m.store_case(unsafe { site.first_case_as(KIND) })
    }

    unsafe fn store(m: Op::SetAttr) {
        let case = m.vm.shape_of(m.get(m.a())).and_then(|shape| AttributeSite::at(m.slot()).find(m.vm.epoch | u64::from(shape)));
        let case = or_end!(case.filter(|case| case.kind() != SETTER), m.define(definition(Op::SetAttr)));
        m.store_case(case)
    }
}
