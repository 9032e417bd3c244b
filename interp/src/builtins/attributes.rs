//! Attributes by name, and what objects hold themselves.

use crate::error::Part;
use crate::objects::class::Found;
use crate::objects::module::Module;
use crate::ops::attribute::Access;
use crate::{Kind, Res, Scratch, Stop, Sym, Value, Vm, ty};

/// The name, or None if nothing has ever had it, which spares interning it just to fail.
fn known_name(vm: &mut Vm, name: Value) -> Res<Option<Sym>> {
    let name = vm.plain(name);
    if name.kind() != Kind::Str {
        return Err(fail!(vm, TYPE_ERROR, "attribute name must be string, not '{}'", Part::TypeOf(name)));
    }
    vm.find_symbol(name)
}

fn name_to_write(vm: &mut Vm, name: Value) -> Res<Sym> {
    known_name(vm, name)?.map_or_else(|| vm.intern(name), Ok)
}

fn read_or(vm: &mut Vm, access: Access, object: Value, name: (Sym, Value), default: Value) -> Res<Value> {
    match (access, default.given()) {
        (Access::Missing, Some(default)) => Ok(default),
        (Access::Missing, None) => Err(vm.no_attribute(object, Part::Str(name.1))),
        (Access::Getter(_) | Access::Descriptor(_) | Access::Hooked, Some(_)) => Err(Stop::Fallback),
        (Access::Hooked, None) => Err(vm.tail_call(crate::builtin::_GET_HOOKED, &[object, name.1])),
        _ => vm.read(access, object, name.0),
    }
}

/// Stands for any name that no object has.
const NO_SUCH_NAME: Sym = Sym(u32::MAX);

/// A key of the object's `__dict__` is the name of an attribute even if nothing else has had it.
fn name_to_read(vm: &mut Vm, object: Value, name: Value) -> Res<Sym> {
    match known_name(vm, name)? {
        Some(symbol) => Ok(symbol),
        None => match vm.attribute_dict(object) {
            Some(dict) if matches!(vm.table_get(dict, vm.plain(name)), Ok(Some(_))) => vm.intern(name),
            _ => Ok(NO_SUCH_NAME),
        },
    }
}

pub fn getattr(vm: &mut Vm, object: Value, name: Value, default: Value) -> Res<Value> {
    let symbol = name_to_read(vm, object, name)?;
    let (access, _) = vm.resolve(object, symbol)?;
    read_or(vm, access, object, (symbol, name), default)
}

pub fn hasattr(vm: &mut Vm, object: Value, name: Value) -> Res<Value> {
    let symbol = name_to_read(vm, object, name)?;
    match vm.resolve(object, symbol)?.0 {
        Access::Getter(_) | Access::Descriptor(_) | Access::Hooked => Err(Stop::Fallback),
        access => Ok(Value::bool(access != Access::Missing)),
    }
}

pub fn get_without_hooks(vm: &mut Vm, object: Value, name: Value) -> Res<Value> {
    let symbol = name_to_read(vm, object, name)?;
    let (access, _) = vm.resolve_without_hooks(object, symbol)?;
    read_or(vm, access, object, (symbol, name), Value::MISSING)
}

pub fn get_through_super(vm: &mut Vm, class: Value, receiver: Value, name: Value) -> Res<Value> {
    let name = name_to_write(vm, name)?;
    let access = vm.resolve_super(class, receiver, name)?;
    vm.read(access, receiver, name)
}

pub fn setattr(vm: &mut Vm, object: Value, name: Value, value: Value) -> Res<Value> {
    let name = name_to_write(vm, name)?;
    vm.set_attribute(object, name, value).map(|_| Value::NONE)
}

pub fn delattr(vm: &mut Vm, object: Value, name: Value) -> Res<Value> {
    setattr(vm, object, name, Value::UNBOUND)
}

pub fn set_without_hooks(vm: &mut Vm, object: Value, name: Value, value: Value) -> Res<Value> {
    let name = name_to_write(vm, name)?;
    vm.set_attribute_without_hooks(object, name, value).map(|_| Value::NONE)
}

pub fn delete_without_hooks(vm: &mut Vm, object: Value, name: Value) -> Res<Value> {
    set_without_hooks(vm, object, name, Value::UNBOUND)
}

/// Sets an instance's own field, or removes it if `value` is missing, whatever its class says.
pub fn set_field(vm: &mut Vm, instance: Value, name: Value, value: Value) -> Res<Value> {
    let (name, class) = (name_to_write(vm, name)?, vm.class_of(instance));
    // Caches hold the functions in the fields of these.
    if matches!(class.as_class_id(), Some(ty::PROPERTY | ty::STATICMETHOD | ty::CLASSMETHOD)) {
        vm.invalidate_lookups();
    }
    vm.charge_shape(vm.shape_of(instance).unwrap_or(0))?;
    if vm.set_in_attribute_dict(instance, name, value.given().unwrap_or(Value::UNBOUND))? {
        return Ok(Value::NONE);
    }
    match value.given() {
        Some(value) => vm.set_field(instance, name, value)?,
        None => vm.reshape(instance, class, Some(name))?,
    }
    Ok(Value::NONE)
}

/// What an object holds itself under the name, whatever its class says, or missing.
pub fn get_field(vm: &mut Vm, object: Value, name: Value) -> Res<Value> {
    let name = name_to_read(vm, object, name)?;
    if vm.is_class(object) {
        return vm.find_own(object, name).map_or(Ok(Value::MISSING), |found| vm.found_value(found));
    }
    vm.own_attribute(object, name)?.0.map_or(Ok(Value::MISSING), |access| vm.read(access, object, name))
}

pub fn is_fixed_attribute(vm: &mut Vm, object: Value, name: Value) -> Res<Value> {
    let name = name_to_read(vm, object, name)?;
    Ok(Value::bool(vm.is_fixed_attribute(object, name)))
}

/// Whether the object has a `__dict__`, or would get one if asked.
pub fn may_have_dict(vm: &mut Vm, object: Value) -> Res<Value> {
    let class = vm.class_of(object);
    let is_open = match vm.class_data(class) {
        Some(data) => data.slots.is_none(),
        // Among the built-in classes, only those of library modules name their module.
        None => vm.find_own(class, crate::sym::__MODULE__).is_some() || class == Value::class(ty::MODULE),
    };
    let is_instance = object.is_handle_of(Kind::Instance);
    Ok(Value::bool(object.is_handle_of(Kind::Function) || vm.is_exception(object) || is_open && is_instance))
}

pub fn adopt_dict(vm: &mut Vm, object: Value, dict: Value) -> Res<Value> {
    vm.adopt_attribute_dict(object, dict).map(|()| dict)
}

/// The special method of the object's class, bound to it, or missing.
pub fn special(vm: &mut Vm, object: Value, name: Value) -> Res<Value> {
    vm.refuse_stale(object)?;
    known_name(vm, name)?.map_or(Ok(Value::MISSING), |name| vm.special(object, name))
}

/// What the class or an ancestor stores under the name, or missing.
pub fn lookup(vm: &mut Vm, class: Value, name: Value) -> Res<Value> {
    known_name(vm, name)?.map_or(Ok(Value::MISSING), |name| vm.stored_in_class(class, name))
}

/// A new dict of what an instance, class, module or function holds itself.
pub fn own_attributes(vm: &mut Vm, object: Value) -> Res<Value> {
    let (dict, mut pairs) = (vm.new_dict()?, Scratch::<(Sym, Value)>::new(vm));
    let mut members = vm.static_members(object);
    let mut table = vm.function_attributes(object);
    match object.kind() {
        Kind::Instance => {
            let shape = vm.shape_of(object).unwrap_or(0);
            let count = vm.field_count(shape);
            pairs.resize(vm, count, (NO_SUCH_NAME, Value::UNBOUND))?;
            for (name, slot) in vm.shape_fields(shape) {
                let place = crate::objects::instance::Place::of(slot, count);
                pairs[slot] = (name, vm.field_at(object, place).unwrap_or(Value::UNBOUND));
            }
        }
        Kind::Class => table = vm.class_data_mut(object)?.attributes,
        Kind::Type => members = object.as_class_id().map_or(&[], |id| vm.library.class(id).members),
        Kind::Module => {
            let (unit, record) = vm.module_record(object).ok_or_else(|| vm.misuse())?;
            for (slot, global) in record.globals().enumerate().filter(|(_, global)| !global.external) {
                let value = vm.object::<Module>(object)?.global_mut(slot).map_or(Value::UNBOUND, |value| *value);
                pairs.push(vm, (vm.symbol(unit, global.name), value))?;
            }
            table = vm.object::<Module>(object)?.body.extra;
        }
        _ => {}
    }
    for &member in members {
        if !vm.is_private_member(member) {
            let value = vm.found_value(Found::Static(member))?;
            pairs.push(vm, (Sym(member.name.into()), value))?;
        }
    }
    let mut next = 0;
    while let Some((place, key, value)) = vm.as_table(table).and_then(|table| table.entry_from(next)) {
        pairs.push(vm, (Sym::from_key(key), value))?;
        next = place + 1;
    }
    vm.charge(4 * pairs.len())?;
    for &(name, value) in pairs.iter() {
        if value == Value::UNBOUND || vm.is_engine_attribute(object, name) {
            continue;
        }
        vm.with_temporaries(|vm| vm.symbol_str(name).and_then(|name| vm.table_set(dict, name, value)))?;
    }
    let (shared, mut next) = (vm.attribute_dict(object).unwrap_or(Value::NONE), 0);
    while let Some((place, key, value)) = vm.as_table(shared).and_then(|table| table.entry_from(next)) {
        vm.charge(4)?;
        if key.kind() == Kind::Str {
            vm.table_set(dict, key, value)?;
        }
        next = place + 1;
    }
    Ok(dict)
}

/// One of the three values of a bound method, a slice, a cell or a view. Missing for an unbound builtin.
pub fn part(vm: &mut Vm, object: Value, position: Value) -> Res<Value> {
    if matches!(object.kind(), Kind::Builtin | Kind::HostFunction) {
        return Ok(Value::MISSING);
    }
    let parts = vm.object::<crate::objects::Triple>(object)?.body.0;
    position.as_small().and_then(|position| parts.get(position as usize).copied()).ok_or_else(|| vm.misuse())
}

pub fn bind(vm: &mut Vm, function: Value, receiver: Value) -> Res<Value> {
    vm.new_method(function, receiver)
}

/// A tuple of a function's or generator's qualified name, module, docstring, defaults and parameter names, and
/// its counts of positional and positional-only parameters, and its flags.
pub fn describe_function(vm: &mut Vm, function: Value) -> Res<Value> {
    let [function, receiver, _] = vm.as_triple(function, Kind::Method).unwrap_or([function, Value::NONE, Value::NONE]);
    #[cfg(not(in_place))]
    if function.kind() == Kind::HostFunction {
        let name = vm.with_host(|host, vm| vm.new_str(host.function_name(function.index()).unwrap_or_default()));
        let (name, zero) = (name.unwrap_or(Ok(Value::EMPTY_STR))?, Value::small(0));
        return vm.new_tuple(&[name, Value::NONE, Value::NONE, Value::NONE, vm.roots.empty_tuple, zero, zero, zero]);
    }
    let generator = vm.heap.get::<crate::objects::generator::Generator>(function).map(|object| object.body.code);
    let (code, defaults) = match (vm.as_function(function), function.as_builtin(), generator) {
        (Some(function), ..) => (function.code, function.defaults),
        (_, Some(index), _) => (vm.code(crate::unit::UnitId::Prelude, index)?, Value::NONE),
        (.., Some(code)) => (code, Value::NONE),
        _ => return Err(fail!(vm, ATTRIBUTE_ERROR, "this '{}' object has no name", Part::TypeOf(function))),
    };
    let record = vm.function(code).ok_or_else(|| vm.misuse())?;
    let module = vm.image(code.unit).module(record.module).map_or(0, |module| module.name);
    let text = |vm: &mut Vm, string: u32| vm.new_str(&vm.image_text(code.unit, string));
    let names = vm.new_sequence(Kind::Tuple, record.parameters.len())?;
    for (position, name) in record.parameters.iter().enumerate() {
        let name = text(vm, name)?;
        vm.fill_tuple(names, position, name);
    }
    let doc = record.doc.map_or(Ok(Value::NONE), |doc| text(vm, doc))?;
    let [positional, only, flags] =
        [record.positional, record.positional_only, record.flags].map(|n| Value::small(n.into()));
    let name = match function.as_builtin().and_then(|index| vm.shared_method_name(index, receiver)) {
        Some((class, name)) => vm.message("{}.{}", &[class.into(), name.into()])?,
        None => text(vm, record.name)?,
    };
    let parts = [name, text(vm, module)?, doc, defaults, names, positional, only, flags];
    vm.new_tuple(&parts)
}

/// The dict in which the prelude keeps what it must remember.
pub fn library_state(vm: &mut Vm) -> Res<Value> {
    if vm.roots.library_state.is_none() {
        vm.roots.library_state = vm.new_dict()?;
    }
    Ok(vm.roots.library_state)
}
