//! Writing and deleting attributes.

use super::attribute::{Access, Attribute};
use crate::error::Part;
use crate::feature::{Feature, is_dynamic};
use crate::objects::function::Function;
use crate::objects::instance::{Instance, Place};
use crate::{Kind, Res, Value, Vm, builtin, sym, ty};
use crate::{Stop, Sym};

/// A store that is the same for every instance of a shape, until the epoch changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Store {
    Field(Place),
    /// Adds a field, and moves to the shape at this offset.
    Add(u32),
    /// Calls the setter of a property.
    #[cfg(not(in_place))]
    Setter(Value),
}

impl Vm {
    /// `receiver.name = value`, or `del receiver.name` if the value is `UNBOUND`. It may end in a tail call.
    /// Returns what it did, if that may be cached.
    pub fn set_attribute(&mut self, receiver: Value, name: Sym, value: Value) -> Res<Option<Store>> {
        let hook = if value == Value::UNBOUND { sym::__DELATTR__ } else { sym::__SETATTR__ };
        let root = if self.is_class(receiver) { ty::TYPE } else { ty::OBJECT };
        if self.is_scripted(receiver) && self.overrides(self.class_of(receiver), root, hook) {
            let (hook, name) = (self.symbol_str(hook)?, self.symbol_str(name)?);
            let args = [receiver, hook, name, value];
            return Err(self.tail_call(builtin::_CALL_HOOK, &args[..3 + usize::from(value != Value::UNBOUND)]));
        }
        self.set_attribute_without_hooks(receiver, name, value)
    }

    /// What `object.__setattr__` and `object.__delattr__` do.
    pub fn set_attribute_without_hooks(&mut self, receiver: Value, name: Sym, value: Value) -> Res<Option<Store>> {
        let inherited = if is_dynamic() { self.class_attribute(self.class_of(receiver), name)? } else { None };
        if let Some(Attribute::Property { descriptor, .. } | Attribute::Descriptor { descriptor, data: true }) =
            inherited
        {
            return Err(match value.bound() {
                Some(value) if let Some(setter) = self.setter_of(descriptor) => {
                    self.tail_call(setter, &[receiver, value])
                }
                Some(value) => {
                    self.call_method_or(sym::__SET__, builtin::_SET_DESCRIPTOR, &[descriptor, receiver, value])
                }
                None => self.call_method_or(sym::__DELETE__, builtin::_SET_DESCRIPTOR, &[descriptor, receiver]),
            });
        }
        match receiver.kind() {
            _ if is_dynamic() && self.is_checked_attribute(receiver, name) => {
                let args = [receiver, self.symbol_str(name)?, value];
                return Err(self.tail_call(builtin::_SET_CHECKED, &args[..2 + usize::from(value != Value::UNBOUND)]));
            }
            Kind::Instance | Kind::Function if is_dynamic() && self.set_in_attribute_dict(receiver, name, value)? => {}
            Kind::Instance => return self.set_own_field(receiver, name, value, inherited.is_some()),
            Kind::Class => self.set_class_attribute(receiver, name, value)?,
            Kind::Function => self.set_function_attribute(receiver, name, value)?,
            Kind::Module if is_dynamic() => {
                if value == Value::UNBOUND && self.resolve_without_hooks(receiver, name)?.0 == Access::Missing {
                    return Err(self.no_attribute(receiver, name.into()));
                }
                self.set_module_attribute(receiver, name, value)?;
            }
            Kind::Type if is_dynamic() => {
                let class = Part::Class(receiver);
                return Err(fail!(self, TYPE_ERROR, "cannot set '{}' attribute of immutable type '{}'", name, class));
            }
            _ if !is_dynamic() => return Err(self.left_out()),
            _ => return Err(self.not_writable(receiver, name, inherited.is_some())),
        }
        Ok(None)
    }

    /// The setter of an exact property, if it is a script's function.
    fn setter_of(&self, descriptor: Value) -> Option<Value> {
        let setter = self.field(descriptor, sym::FSET).filter(|setter| setter.is_handle_of(Kind::Function));
        setter.filter(|_| self.class_of(descriptor) == Value::class(ty::PROPERTY))
    }

    /// What [`Vm::set_attribute`] does to an instance, if that is to call a setter.
    #[cfg(not(in_place))]
    pub(crate) fn store_by_setter(&mut self, instance: Value, name: Sym) -> Option<Store> {
        let class = self.class_of(instance);
        let Ok(Some(Attribute::Property { descriptor, .. })) = self.class_attribute(class, name) else { return None };
        self.setter_of(descriptor).filter(|_| !self.overrides(class, ty::OBJECT, sym::__SETATTR__)).map(Store::Setter)
    }

    /// Whether the prelude must see what is assigned.
    fn is_checked_attribute(&self, receiver: Value, name: Sym) -> bool {
        match name {
            sym::__CLASS__ | sym::__DICT__ => receiver.kind() != Kind::Type,
            sym::ARGS | sym::__CAUSE__ | sym::__CONTEXT__ | sym::__TRACEBACK__ => self.is_exception(receiver),
            sym::__BASES__ | sym::__MRO__ => receiver.is_handle_of(Kind::Class),
            _ => false,
        }
    }

    fn not_writable(&mut self, receiver: Value, name: Sym, inherited: bool) -> Stop {
        if let Ok(Some(Attribute::BuiltinProperty(_))) = self.class_attribute(self.class_of(receiver), name) {
            fail!(self, ATTRIBUTE_ERROR, "attribute '{}' of '{}' objects is not writable", name, Part::TypeOf(receiver))
        } else if inherited {
            fail!(self, ATTRIBUTE_ERROR, "'{}' object attribute '{}' is read-only", Part::TypeOf(receiver), name)
        } else {
            self.no_attribute(receiver, name.into())
        }
    }

    fn set_own_field(&mut self, instance: Value, name: Sym, value: Value, inherited: bool) -> Res<Option<Store>> {
        let shape = self.object::<Instance>(instance)?.shape();
        let mut free = self.charge_shape(shape)?;
        let class = self.class_of(instance);
        // Caches hold the functions in the fields of these.
        if is_dynamic() && matches!(class.as_class_id(), Some(ty::PROPERTY | ty::STATICMETHOD | ty::CLASSMETHOD)) {
            free = false;
            if self.find_field(shape, name).is_some() {
                self.invalidate_lookups();
            }
        }
        match (self.find_field(shape, name), value.bound()) {
            (Some(place), Some(value)) => {
                self.object::<Instance>(instance)?.at(place).into_iter().for_each(|field| *field = value);
                Ok(free.then_some(Store::Field(place)))
            }
            (None, Some(value)) if self.admits_field(class, name) => {
                let (child, found_freely) = self.child_shape(shape, name)?;
                self.add_field(instance, child, value)?;
                Ok((free && found_freely).then_some(Store::Add(child)))
            }
            _ if !is_dynamic() => Err(self.left_out()),
            (None, Some(_)) => Err(self.not_writable(instance, name, inherited)),
            (Some(_), None) => self.reshape(instance, class, Some(name)).map(|()| None),
            (None, None) => Err(self.no_attribute(instance, name.into())),
        }
    }

    fn admits_field(&self, class: Value, name: Sym) -> bool {
        match self.class_data(class) {
            Some(data) => !is_dynamic() || self.items(data.slots).is_none_or(|slots| slots.contains(&name.key())),
            None => class != Value::class(ty::OBJECT),
        }
    }

    fn set_class_attribute(&mut self, class: Value, name: Sym, value: Value) -> Res<()> {
        self.require(Feature::ClassVariables)?;
        if [sym::__NAME__, sym::__QUALNAME__].contains(&name) && self.plain(value).kind() != Kind::Str {
            let (class, given) = (Part::Class(class), Part::TypeOf(value));
            return Err(fail!(self, TYPE_ERROR, "can only assign string to {}.{}, not '{}'", class, name, given));
        }
        // Under its own name, instances would inherit it.
        let name = if name == sym::__QUALNAME__ { sym::__QUALIFIED__ } else { name };
        if name == sym::__NAME__ {
            self.class_data_mut(class)?.name = self.plain(value);
            return Ok(());
        }
        let attributes = self.class_data_mut(class)?.attributes;
        let old = self.get_name(attributes, name);
        // Caches read a plain variable through a pointer, so a counter on a class doesn't disturb them.
        let is_variable = |vm: &mut Vm, value: Value| {
            matches!(vm.behaviour_of_value(value), Attribute::Plain(same) if same == value && value != Value::UNBOUND)
                && !vm.is_slot(value)
        };
        let is_special = self.symbol_text(name).starts_with("__");
        if is_special || !old.is_some_and(|old| is_variable(self, old) && is_variable(self, value)) {
            self.invalidate_lookups();
        }
        match value.bound() {
            Some(value) => self.table_set(attributes, name.key(), value),
            None if old.is_some() => self.table_remove(attributes, name.key()).map(drop),
            None => Err(self.no_attribute(class, name.into())),
        }
    }

    fn set_function_attribute(&mut self, function: Value, name: Sym, value: Value) -> Res<()> {
        self.require(Feature::Defaults)?;
        if [sym::__NAME__, sym::__QUALNAME__].contains(&name) && self.plain(value).kind() != Kind::Str {
            return Err(fail!(self, TYPE_ERROR, "{} must be set to a string object", name));
        }
        if [sym::__CODE__, sym::__GLOBALS__].contains(&name) {
            return Err(self.not_writable(function, name, true));
        }
        if name == sym::__DEFAULTS__ {
            let defaults = self.plain(value.bound().unwrap_or(Value::NONE));
            if !defaults.is_none() && !defaults.is_handle_of(Kind::Tuple) {
                return Err(fail!(self, TYPE_ERROR, "__defaults__ must be set to a tuple object"));
            }
            self.object::<Function>(function)?.body.defaults = defaults;
            return Ok(());
        }
        if !is_dynamic() {
            // All else that a closed script assigns is annotations, which it never reads.
            return Ok(());
        }
        let attributes = self.make_function_attributes(function)?;
        match value.bound() {
            Some(value) => self.table_set(attributes, name.key(), value),
            None => self
                .table_remove(attributes, name.key())?
                .map(drop)
                .ok_or_else(|| self.no_attribute(function, name.into())),
        }
    }
}
