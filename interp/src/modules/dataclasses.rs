//! Several attributes at once, by names that were looked up ahead of time, for `dataclasses`.

use crate::objects::instance::FREE_STEPS;
use crate::objects::sequence::{HOLDS_SYMBOLS, Tuple};
use crate::ops::attribute::Attribute;
use crate::{Kind, Res, Stop, Sym, Value, Vm, sym, ty};

/// A tuple that stands for these names. What is in it differs between builds, so scripts must not see it.
pub fn symbols(vm: &mut Vm, names: Value) -> Res<Value> {
    let symbols = vm.new_sequence(Kind::Tuple, vm.item_count(names))?;
    for position in 0..vm.item_count(names) {
        let name = vm.intern(vm.item(names, position).unwrap_or(Value::NONE))?;
        vm.fill_tuple(symbols, position, name.key());
        vm.object::<Tuple>(symbols)?.flags = HOLDS_SYMBOLS;
    }
    Ok(symbols)
}

fn symbol_at(vm: &Vm, symbols: Value, position: usize) -> Sym {
    Sym::from_key(vm.item(symbols, position).unwrap_or(Value::NONE))
}

/// A frozen class's own `__setattr__` is passed by.
pub fn set_fields(vm: &mut Vm, instance: Value, symbols: Value, values: Value, _: Value, frozen: Value) -> Res<Value> {
    let (class, count) = (vm.class_of(instance), vm.item_count(symbols));
    vm.charge(2 * count)?;
    let is_hooked = frozen != Value::TRUE && vm.overrides(class, ty::OBJECT, sym::__SETATTR__);
    if is_hooked || !instance.is_handle_of(Kind::Instance) || vm.is_exception(instance) {
        return Err(Stop::Fallback);
    }
    for position in 0..count {
        let name = symbol_at(vm, symbols, position);
        let is_plain = matches!(vm.class_attribute(class, name)?, None | Some(Attribute::Plain(_)));
        if !is_plain || name == sym::__CLASS__ || name == sym::__DICT__ {
            return Err(Stop::Fallback);
        }
    }
    // Any other instance may keep its attributes in a dict.
    let was_blank = vm.shape_of(instance).is_some_and(|shape| vm.field_count(shape) == 0);
    for position in 0..count {
        let value = vm.item(values, position).ok_or_else(|| vm.misuse())?;
        let name = symbol_at(vm, symbols, position);
        let shape = vm.shape_of(instance).filter(|&shape| count <= FREE_STEPS && vm.field_count(shape) == position);
        match shape.and_then(|shape| vm.first_child_named(shape, name)).filter(|_| was_blank) {
            Some(child) => vm.add_field(instance, child, value)?,
            None => _ = vm.set_attribute_without_hooks(instance, name, value)?,
        }
    }
    Ok(Value::NONE)
}

pub fn get_fields(vm: &mut Vm, instance: Value, symbols: Value, _: Value) -> Res<Value> {
    let count = vm.item_count(symbols);
    let values = vm.new_sequence(Kind::Tuple, count)?;
    for position in 0..count {
        vm.charge(2)?;
        let place = vm.resolve_field(instance, symbol_at(vm, symbols, position))?.ok_or(Stop::Fallback)?;
        let value = vm.field_at(instance, place).ok_or_else(|| vm.misuse())?;
        vm.fill_tuple(values, position, value);
    }
    Ok(values)
}
