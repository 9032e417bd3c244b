//! The short way to a class with one base and no hooks. It must give what `_make_class` in the prelude gives.

use crate::{Kind, Res, Stop, Value, Vm, sym, ty};

/// Whether a subclass of `base` can be made without asking it or its metaclass anything.
pub fn is_plain_base(vm: &mut Vm, base: Value) -> Res<Value> {
    let is_plain = vm.is_class(base)
        && vm.class_of(base) == Value::class(ty::TYPE)
        && vm.find(base, sym::__FINAL_CLASS__).is_none()
        && !vm.overrides(base, ty::OBJECT, sym::__INIT_SUBCLASS__)
        && super::reflection::asks_for_subclasses(vm)? == Value::FALSE;
    Ok(Value::bool(is_plain))
}

/// A class with one base and these attributes, for which no hook is run.
#[inline]
pub fn derive(vm: &mut Vm, name: Value, base: Value, namespace: Value) -> Res<Value> {
    let (bases, ancestors) = (vm.new_tuple(&[base])?, super::classes::mro(vm, base)?);
    super::classes::class_with(vm, Value::class(ty::TYPE), name, bases, ancestors, namespace)
}

/// The class whose body filled `namespace` and returned `cell`. It falls back if anything there needs more than
/// to be stored.
pub fn finish(vm: &mut Vm, name: Value, base: Value, namespace: Value, cell: Value) -> Res<Value> {
    const HARMLESS: [crate::Sym; 4] = [sym::__MODULE__, sym::__QUALNAME__, sym::__DOC__, sym::__INIT__];
    let mut next = 0;
    while let Some((place, key, value)) = vm.table_entry_from(namespace, next)? {
        vm.charge(1)?;
        let key = vm.as_text(key).ok_or(Stop::Fallback)?;
        let is_special = key.starts_with("__") && !vm.static_symbol(&key).is_some_and(|key| HARMLESS.contains(&key));
        if is_special || matches!(value.kind(), Kind::Instance | Kind::Class) && vm.defines(value, sym::__SET_NAME__) {
            return Err(Stop::Fallback);
        }
        next = place + 1;
    }
    let class = derive(vm, name, base, namespace)?;
    let attributes = vm.class_data_mut(class)?.attributes;
    if vm.get_name(attributes, sym::__DOC__).is_none() {
        vm.table_set(attributes, sym::__DOC__.key(), Value::NONE)?;
    }
    super::classes::fill_cell(vm, cell, class).map(|_| class)
}
