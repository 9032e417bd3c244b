//! Making classes and instances, and asking about them.

use crate::error::Part;
use crate::{Kind, Res, Stop, Value, Vm, sym, ty};

fn require_class(vm: &mut Vm, class: Value) -> Res<()> {
    if vm.is_class(class) { Ok(()) } else { Err(vm.wrong_type("a class", class)) }
}

pub fn class_of(vm: &mut Vm, object: Value) -> Res<Value> {
    vm.refuse_stale(object).map(|()| vm.class_of(object))
}

/// `type(object)`; with three arguments it falls back, and makes a class.
pub fn type_new(vm: &mut Vm, metaclass: Value, first: Value, bases: Value, _: Value, keywords: Value) -> Res<Value> {
    let only_asks = metaclass == Value::class(ty::TYPE) && first.given().is_some() && bases.given().is_none();
    if only_asks && vm.as_table(keywords).is_none_or(|keywords| keywords.is_empty()) {
        class_of(vm, first)
    } else {
        Err(Stop::Fallback)
    }
}

/// A class with the str-keyed entries of an exact dict. `slots` is None, or a tuple of all the names that
/// instances may have.
pub fn new_class(
    vm: &mut Vm,
    metaclass: Value,
    name: Value,
    bases: Value,
    ancestors: Value,
    namespace: Value,
    slots: Value,
) -> Res<Value> {
    require_class(vm, metaclass)?;
    vm.text(name)?;
    let all_classes = vm.items(ancestors).is_some_and(|items| items.iter().all(|&item| vm.is_class(item)));
    if !all_classes || !bases.is_handle_of(Kind::Tuple) {
        return Err(vm.misuse());
    }
    let class = class_with(vm, metaclass, name, bases, ancestors, namespace)?;
    if !slots.is_none() {
        let symbols = vm.new_sequence(Kind::Tuple, vm.item_count(slots))?;
        for position in 0..vm.item_count(slots) {
            let name = vm.intern(vm.item(slots, position).unwrap_or(Value::NONE))?;
            vm.fill_tuple(symbols, position, name.key());
        }
        vm.class_data_mut(class)?.slots = symbols;
    }
    Ok(class)
}

pub(super) fn class_with(
    vm: &mut Vm,
    metaclass: Value,
    name: Value,
    bases: Value,
    ancestors: Value,
    namespace: Value,
) -> Res<Value> {
    let class = vm.new_class(metaclass, vm.plain(name), bases, ancestors)?;
    let (attributes, mut next) = (vm.class_data_mut(class)?.attributes, 0);
    while let Some((place, key, value)) = vm.table_entry_from(namespace, next)? {
        vm.charge(4)?;
        if key.kind() == Kind::Str {
            let name = Some(vm.intern(key)?).filter(|&name| name != sym::__QUALNAME__).unwrap_or(sym::__QUALIFIED__);
            vm.table_set(attributes, name.key(), value)?;
        }
        next = place + 1;
    }
    Ok(class)
}

/// Stores the class in the cell that its methods' `super()` reads.
pub fn fill_cell(vm: &mut Vm, cell: Value, class: Value) -> Res<Value> {
    vm.cell_mut(cell).into_iter().for_each(|contents| *contents = class);
    Ok(Value::NONE)
}

pub fn name(vm: &mut Vm, class: Value) -> Res<Value> {
    require_class(vm, class)?;
    vm.new_str(&vm.class_name(class))
}

pub fn mro(vm: &mut Vm, class: Value) -> Res<Value> {
    require_class(vm, class)?;
    if let Some(data) = vm.class_data(class) {
        return Ok(data.mro);
    }
    let mro = vm.new_blank_tuple(vm.mro(class).count())?;
    for position in 0..vm.item_count(mro) {
        let ancestor = vm.mro(class).nth(position).unwrap_or(Value::NONE);
        vm.fill_tuple(mro, position, ancestor);
    }
    Ok(mro)
}

pub fn bases(vm: &mut Vm, class: Value) -> Res<Value> {
    require_class(vm, class)?;
    if let Some(data) = vm.class_data(class) {
        return Ok(data.bases);
    }
    if class == Value::class(ty::EXCEPTION_GROUP) {
        return vm.new_tuple(&[ty::BASE_EXCEPTION_GROUP, ty::EXCEPTION].map(Value::class));
    }
    let base = vm.mro(class).nth(1);
    vm.new_tuple(base.as_slice())
}

/// Whether the class is part of the engine.
pub fn is_builtin_class(_: &mut Vm, class: Value) -> Res<Value> {
    Ok(Value::bool(class.kind() == Kind::Type))
}

/// Whether `class` is a class with `ancestor` in its MRO, with no hooks asked.
pub fn inherits(vm: &mut Vm, class: Value, ancestor: Value) -> Res<Value> {
    Ok(Value::bool(vm.is_class(class) && vm.is_subclass(class, ancestor)))
}

/// Whether this method of a class's metaclass can count anything as its own but what inherits from it.
pub fn has_hook(vm: &mut Vm, class: Value, hook: crate::Sym) -> bool {
    if !vm.is_scripted(class) {
        return false;
    }
    let metaclass = vm.class_of(class);
    if vm.find_own(metaclass, sym::__IS_ABC_META__).is_some() {
        return vm.find_own(class, sym::_ABC_REGISTRY).is_some()
            || vm.overrides(class, ty::OBJECT, sym::__SUBCLASSHOOK__)
            || vm.find(class, sym::__SUBCLASSCHECK__).is_some();
    }
    vm.overrides(metaclass, ty::TYPE, hook)
}

/// The answer if `wanted` is a class without hooks or a flat tuple of them.
fn matches(vm: &mut Vm, class: Value, wanted: Value, hook: crate::Sym) -> Res<Value> {
    let count = if wanted.is_handle_of(Kind::Tuple) { vm.item_count(wanted) } else { 1 };
    vm.charge_copies(count)?;
    for position in 0..count {
        let candidate = vm.item(wanted, position).filter(|_| wanted.is_handle_of(Kind::Tuple)).unwrap_or(wanted);
        if !vm.is_class(candidate) || has_hook(vm, candidate, hook) {
            return Err(Stop::Fallback);
        }
        if vm.is_subclass(class, candidate) {
            return Ok(Value::TRUE);
        }
    }
    Ok(Value::FALSE)
}

pub fn isinstance(vm: &mut Vm, object: Value, wanted: Value) -> Res<Value> {
    let class = class_of(vm, object)?;
    if class == wanted { Ok(Value::TRUE) } else { matches(vm, class, wanted, sym::__INSTANCECHECK__) }
}

pub fn issubclass(vm: &mut Vm, class: Value, wanted: Value) -> Res<Value> {
    if vm.is_class(class) { matches(vm, class, wanted, sym::__SUBCLASSCHECK__) } else { Err(Stop::Fallback) }
}

/// An instance with no fields.
pub fn allocate(vm: &mut Vm, class: Value) -> Res<Value> {
    require_class(vm, class)?;
    let is_unsafe = |id| id == ty::TYPE || crate::objects::class::WRAPPED.contains(&id);
    let base = vm.mro(class).find(|base| base.as_class_id().is_some_and(is_unsafe));
    if let Some(base) = base {
        let (class, base) = (Part::Class(class), Part::Class(base));
        return Err(fail!(vm, TYPE_ERROR, "object.__new__({}) is not safe, use {}.__new__()", class, base));
    }
    vm.new_instance(class)
}

/// `object.__new__`, when there is nothing to complain about.
pub fn object_new(vm: &mut Vm, class: Value, args: Value, keywords: Value) -> Res<Value> {
    let has_arguments = vm.item_count(args) > 0 || vm.as_table(keywords).is_some_and(|table| !table.is_empty());
    let is_special = vm.is_subclass(class, Value::class(ty::BASE_EXCEPTION)) || vm.is_abstract(class);
    if has_arguments || is_special || !class.is_handle() { Err(Stop::Fallback) } else { allocate(vm, class) }
}

pub fn init_exception(vm: &mut Vm, exception: Value, args: Value) -> Res<Value> {
    if !vm.is_exception(exception) {
        return Err(vm.wrong_type("an exception", exception));
    }
    vm.set_field(exception, sym::ARGS, args).map(|()| Value::NONE)
}

pub fn new_exception(vm: &mut Vm, class: Value, args: Value, _: Value) -> Res<Value> {
    if !vm.is_class(class) || !vm.is_subclass(class, Value::class(ty::BASE_EXCEPTION)) {
        return Err(vm.wrong_type("an exception class", class));
    }
    vm.new_exception(class, args)
}

pub fn plain(vm: &mut Vm, value: Value) -> Res<Value> {
    Ok(vm.plain(value))
}

/// `value` as an instance of `class`: itself if that is its class, and else wrapped.
pub fn wrap(vm: &mut Vm, class: Value, value: Value) -> Res<Value> {
    let own = vm.class_of(value);
    if class == own {
        Ok(value)
    } else if vm.wraps_builtin(class) && vm.is_subclass(class, own) {
        vm.wrap(class, value)
    } else {
        Err(fail!(vm, TYPE_ERROR, "{}.__new__(X): X is not a subtype of {}", Part::Class(own), Part::Class(own)))
    }
}

/// Moves an instance from one script's class to another.
pub fn change_class(vm: &mut Vm, instance: Value, class: Value) -> Res<Value> {
    let old = vm.class_of(instance);
    if !old.is_handle() || !class.is_handle_of(Kind::Class) || vm.wraps_builtin(old) != vm.wraps_builtin(class) {
        return Err(fail!(
            vm,
            TYPE_ERROR,
            "__class__ assignment only supported for mutable types or ModuleType subclasses"
        ));
    }
    vm.reshape(instance, class, None).map(|()| Value::NONE)
}

pub fn id(vm: &mut Vm, object: Value) -> Res<Value> {
    vm.new_wide(object.bits().into())
}

pub fn identity_hash(vm: &mut Vm, object: Value) -> Res<Value> {
    Ok(Value::small(vm.identity_hash(object)))
}

/// The exception being handled, or None.
pub fn handling(vm: &mut Vm) -> Res<Value> {
    Ok(vm.roots.handling)
}
