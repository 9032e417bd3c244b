//! Operators, subscripts and attributes.

use keelback_bytecode::{Instr, Op};

use crate::exec::then::{Action, Then};
use crate::feature::is_dynamic;
use crate::ops::arithmetic::Binary;
use crate::ops::attribute::Access;
use crate::ops::compare::Comparison;
use crate::{Kind, Res, Stop, Sym, Value, Vm, builtin, sym};

pub(crate) use {
    binary as add, binary as add_in_place, binary as and, binary as and_in_place, binary as div,
    binary as div_in_place, binary as floor_div, binary as floor_div_in_place, binary as mat_mul,
    binary as mat_mul_in_place, binary as modulo, binary as modulo_in_place, binary as mul, binary as mul_in_place,
    binary as or, binary as or_in_place, binary as pow, binary as pow_in_place, binary as shl, binary as shl_in_place,
    binary as shr, binary as shr_in_place, binary as sub, binary as sub_in_place, binary as xor,
    binary as xor_in_place, compare as eq, compare as ge, compare as gt, compare as le, compare as lt, compare as ne,
    identity as is, identity as is_not, membership as is_in, membership as not_in, unary as invert, unary as neg,
    unary as pos,
};

pub(crate) fn binary(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (left, right) = (vm.register_unchecked(instr.b), vm.register_unchecked(instr.c));
    let result = match Binary::of(instr.op) {
        Some((op, false)) => vm.binary(op, left, right)?,
        Some((op, true)) => vm.binary_in_place(op, left, right)?,
        None => Value::NOT_IMPLEMENTED,
    };
    if result == Value::NOT_IMPLEMENTED { vm.operate(instr) } else { vm.settle(Ok(result), Then::store(instr.a)) }
}

pub(crate) fn compare(vm: &mut Vm, instr: Instr) -> Res<()> {
    let comparison = Comparison::of(instr.op).unwrap_or(Comparison::Eq);
    match vm.compare(comparison, vm.register_unchecked(instr.b), vm.register_unchecked(instr.c)) {
        Err(Stop::Fallback) => vm.operate(instr),
        outcome => vm.settle(outcome.map(Value::bool), Then::store(instr.a)),
    }
}

pub(crate) fn identity(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (left, right) = (vm.register_unchecked(instr.b), vm.register_unchecked(instr.c));
    // Native code boxes a wide int afresh whenever it needs to, so equal ones must count as the same.
    let same = left == right || left.is_handle_of(Kind::Wide) && vm.as_int(left) == vm.as_int(right);
    vm.settle(Ok(Value::bool(same == (instr.op == Op::Is))), Then::store(instr.a))
}

pub(crate) fn membership(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (item, container, wanted) =
        (vm.register_unchecked(instr.b), vm.register_unchecked(instr.c), instr.op == Op::In);
    let outcome = vm.contains(container, item).map(|found| Value::bool(found == wanted));
    let args = [container, item, Value::bool(wanted)];
    let outcome = or_with_hasher(vm, outcome, vm.as_table(container).is_some(), builtin::_OWN_KEY_IN, &args);
    let outcome = vm.or_call(outcome, builtin::_CONTAINS, &args);
    vm.settle(outcome, Then::store(instr.a))
}

/// Turns a fallback on `args[1]`, as a key of a table, into a call of `lean` with the key's own `__hash__`.
#[inline(always)]
fn or_with_hasher(vm: &mut Vm, outcome: Res<Value>, is_table: bool, lean: Value, args: &[Value]) -> Res<Value> {
    if is_dynamic()
        && is_table
        && outcome == Err(Stop::Fallback)
        && let Some(hasher) = vm.own_hasher(args[1])
    {
        let mut all = [hasher; 4];
        all[..args.len()].copy_from_slice(args);
        return Err(vm.tail_call(lean, &all[..=args.len()]));
    }
    outcome
}

/// Turns a fallback into a call of the special method `name` of `args[0]`, or of the prelude's `general`.
fn or_special(vm: &mut Vm, outcome: Res<Value>, name: Sym, general: Value, args: &[Value]) -> Res<Value> {
    if outcome == Err(Stop::Fallback) { Err(vm.call_method_or(name, general, args)) } else { outcome }
}

pub(crate) fn unary(vm: &mut Vm, instr: Instr) -> Res<()> {
    let operand = vm.register_unchecked(instr.b);
    let (name, general) = match instr.op {
        Op::Neg => (sym::__NEG__, builtin::_NEGATE),
        Op::Pos => (sym::__POS__, builtin::_POSITIVE),
        _ => (sym::__INVERT__, builtin::_INVERT),
    };
    let outcome = vm.unary(instr.op, operand);
    let outcome = or_special(vm, outcome, name, general, &[operand]);
    vm.settle(outcome, Then::store(instr.a))
}

pub(crate) fn not(vm: &mut Vm, instr: Instr) -> Res<()> {
    let operand = vm.register_unchecked(instr.b);
    let outcome = vm.truth(operand).map(|truth| Value::bool(!truth));
    let outcome = vm.or_call(outcome, builtin::_FALSITY, &[operand]);
    vm.settle(outcome, Then::store(instr.a))
}

pub(crate) fn get_item(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (container, key) = (vm.register_unchecked(instr.b), vm.register_unchecked(instr.c));
    let mut outcome = vm.get_item(container, key);
    if is_dynamic() && outcome == Err(Stop::Fallback) && vm.is_exactly(container, sym::DEFAULTDICT) {
        outcome = crate::builtins::dicts::supply_default(vm, container, key);
    }
    let args = [container, key];
    let outcome = or_with_hasher(vm, outcome, container.is_handle_of(Kind::Dict), builtin::_OWN_KEY_ITEM, &args);
    let outcome = or_special(vm, outcome, sym::__GETITEM__, builtin::_GET_ITEM, &args);
    vm.settle(outcome, Then::store(instr.a))
}

pub(crate) fn get_slice(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (container, bounds) = (
        vm.register_unchecked(instr.b),
        [vm.register_unchecked(instr.c), vm.register_unchecked(instr.c + 1), Value::NONE],
    );
    let mut outcome = vm.get_slice(container, bounds);
    if outcome == Err(Stop::Fallback) {
        let slice = vm.new_slice(bounds)?;
        outcome = or_special(vm, outcome, sym::__GETITEM__, builtin::_GET_ITEM, &[container, slice]);
    }
    vm.settle(outcome, Then::store(instr.a))
}

pub(crate) fn set_item(vm: &mut Vm, instr: Instr) -> Res<()> {
    let args = [instr.a, instr.b, instr.c].map(|register| vm.register_unchecked(register));
    let Err(stop) = vm.set_item(args[0], args[1], args[2]) else { return Ok(()) };
    let outcome = or_with_hasher(vm, Err(stop), args[0].is_handle_of(Kind::Dict), builtin::_OWN_KEY_STORE, &args);
    let outcome = or_special(vm, outcome, sym::__SETITEM__, builtin::_SET_ITEM, &args);
    vm.settle(outcome, Then::DISCARD)
}

pub(crate) fn delete_item(vm: &mut Vm, instr: Instr) -> Res<()> {
    let args = [vm.register_unchecked(instr.a), vm.register_unchecked(instr.b)];
    let Err(stop) = vm.delete_item(args[0], args[1]) else { return Ok(()) };
    let outcome = or_special(vm, Err(stop), sym::__DELITEM__, builtin::_DELETE_ITEM, &args);
    vm.settle(outcome, Then::DISCARD)
}

/// Resolves the attribute that `instr` names, and tells the instruction's cache.
fn resolve_here(vm: &mut Vm, instr: Instr) -> Res<(Access, Value, Sym)> {
    let (receiver, name) = (vm.register_unchecked(instr.b), vm.name_operand(instr)?);
    let (access, lasting) = vm.resolve(receiver, name)?;
    // SAFETY: only the definitions of `GetAttr` and `LoadMethod` come here, and resolving pushes no frame.
    unsafe { crate::dispatch::note_access(vm, receiver, lasting.then_some(access)) };
    Ok((access, receiver, name))
}

pub(crate) fn get_attr(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (access, receiver, name) = resolve_here(vm, instr)?;
    let outcome = vm.read(access, receiver, name);
    vm.settle(outcome, Then::store(instr.a))
}

fn load_for_call(vm: &mut Vm, window: u8, access: Access, receiver: Value, name: Sym) -> Res<()> {
    match access {
        Access::Method(function) => vm.set_registers_unchecked(window, &[function, receiver]),
        Access::BoundTo(function, class) => vm.set_registers_unchecked(window, &[function, class]),
        _ => {
            let outcome = vm.read(access, receiver, name);
            return vm.settle(outcome, Then::new(Action::LoadMethod, window));
        }
    }
    Ok(())
}

pub(crate) fn load_method(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (access, receiver, name) = resolve_here(vm, instr)?;
    load_for_call(vm, instr.a, access, receiver, name)
}

pub(crate) fn load_super_method(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (class, receiver, name) =
        (vm.register_unchecked(instr.a), vm.register_unchecked(instr.a + 1), vm.name_operand(instr)?);
    let access = vm.resolve_super(class, receiver, name)?;
    // SAFETY: this is the definition of `LoadSuperMethod`, and resolving pushes no frame.
    unsafe { crate::dispatch::note_super_access(vm, class, receiver, access) };
    load_for_call(vm, instr.a, access, receiver, name)
}

pub(crate) fn set_attr(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (receiver, name) = (vm.register_unchecked(instr.a), vm.name_operand(instr)?);
    let shape = vm.shape_of(receiver);
    let outcome = vm.set_attribute(receiver, name, vm.register_unchecked(instr.b));
    let store = outcome.ok().flatten();
    #[cfg(not(in_place))]
    let store = if outcome == Err(Stop::TailCall) { vm.store_by_setter(receiver, name) } else { store };
    // SAFETY: this is the definition of `SetAttr`, and a setter's frame is pushed only by `settle`, below.
    unsafe { crate::dispatch::note_store(vm, shape.zip(store)) };
    outcome.map(drop).or_else(|stop| vm.settle(Err(stop), Then::DISCARD))
}

pub(crate) fn delete_attr(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (receiver, name) = (vm.register_unchecked(instr.a), vm.name_operand(instr)?);
    vm.set_attribute(receiver, name, Value::UNBOUND).map(drop).or_else(|stop| vm.settle(Err(stop), Then::DISCARD))
}
