//! `__dict__` of instances and functions.
//!
//! An object has none until a script asks for it or assigns it. Its attributes then move to a real dict, which
//! becomes its field `__dict__`, and from there on they are looked up by text and never cached.

use crate::feature::is_dynamic;
use crate::library::{Member, Role};
use crate::objects::class::Found;
use crate::{Kind, Res, Stop, Sym, Value, Vm, sym, ty};

impl Vm {
    /// The exact dict that holds the object's attributes, if there is one.
    pub fn attribute_dict(&self, object: Value) -> Option<Value> {
        if !is_dynamic() {
            return None;
        }
        let dict = match object.kind() {
            Kind::Function => self.get_name(self.function_attributes(object), sym::__DICT__),
            _ => self.field(object, sym::__DICT__),
        };
        dict.map(|dict| self.plain(dict)).filter(|dict| dict.is_handle_of(Kind::Dict))
    }

    /// Whether the value is what a class holds for a name in its `__slots__`.
    pub(crate) fn is_slot(&self, value: Value) -> bool {
        is_dynamic()
            && value.is_handle_of(Kind::Instance)
            && self.class_of(value) == Value::class(ty::MEMBER_DESCRIPTOR)
    }

    /// Whether the engine keeps its own business under this name.
    pub(crate) fn is_engine_attribute(&self, object: Value, name: Sym) -> bool {
        match name {
            sym::__DICT__ | sym::__RING__ | sym::__SOURCE__ | sym::__CONSTRUCT__ => true,
            sym::__HOST__ if !cfg!(in_place) => true,
            sym::__PLAIN__ => self.plain(object) != object,
            sym::__TRACE__ | sym::__LAST_TRACEBACK__ => self.is_exception(object),
            sym::__QUALIFIED__
            | sym::__PLAIN_METHODS__
            | sym::__DERIVED__
            | sym::__MATCHES_SEQUENCE__
            | sym::__MATCHES_MAPPING__ => self.is_class(object),
            sym::__UNLISTED__ | sym::__FINAL_CLASS__ => object.kind() == Kind::Type,
            _ => false,
        }
    }

    /// Whether an attribute stays out of `__dict__`: a slot, or a built-in part of the object.
    pub(crate) fn is_fixed_attribute(&mut self, object: Value, name: Sym) -> bool {
        match self.find(self.class_of(object), name) {
            _ if self.is_engine_attribute(object, name) => true,
            Some(found @ Found::Dynamic { .. }) => self.found_value(found).is_ok_and(|value| self.is_slot(value)),
            found if object.is_handle_of(Kind::Function) || self.is_exception(object) => {
                matches!(found, Some(Found::Static(Member { role: Role::Constant | Role::Property, .. })))
            }
            _ => {
                // The library's classes keep their state under such names, and natives expect it in fields.
                let (base, text) =
                    (self.mro(self.class_of(object)).find_map(Value::as_class_id), self.symbol_text(name));
                text.starts_with("__") && text.ends_with("__") && ![ty::OBJECT, ty::MODULE].map(Some).contains(&base)
            }
        }
    }

    /// A key of a script's class with the same hash as the name counts as different, since no script can run here.
    pub(crate) fn get_by_text(&mut self, dict: Value, name: Sym) -> Res<Option<Value>> {
        let key = self.symbol_str(name)?;
        match self.table_get(dict, key) {
            Err(Stop::Fallback) => Ok(None),
            found => found,
        }
    }

    /// Sets or deletes the attribute in the object's `__dict__` if it belongs there, and says whether it does.
    pub(crate) fn set_in_attribute_dict(&mut self, object: Value, name: Sym, value: Value) -> Res<bool> {
        let Some(dict) = self.attribute_dict(object) else { return Ok(false) };
        if self.is_fixed_attribute(object, name) {
            return Ok(false);
        }
        let key = self.symbol_str(name)?;
        let changed = match value.bound() {
            Some(value) => self.table_set(dict, key, value).map(|()| true),
            None => self.table_remove(dict, key).map(|removed| removed.is_some()),
        };
        match changed {
            Ok(false) => Err(self.no_attribute(object, name.into())),
            Err(Stop::Fallback) => Err(fail!(self, TYPE_ERROR, "a key in __dict__ clashes with attribute '{}'", name)),
            changed => changed,
        }
    }

    /// Drops the attributes that belong in `__dict__`, and makes the rooted `dict` that.
    pub(crate) fn adopt_attribute_dict(&mut self, object: Value, dict: Value) -> Res<()> {
        if !object.is_handle_of(Kind::Function) {
            self.reshape_keeping(object, self.class_of(object), &|vm, name| vm.is_fixed_attribute(object, name))?;
            return self.set_field(object, sym::__DICT__, dict);
        }
        let (attributes, mut next) = (self.make_function_attributes(object)?, 0);
        while let Some((place, key, _)) = self.table_entry_from(attributes, next)? {
            self.charge(1)?;
            if !self.is_fixed_attribute(object, Sym::from_key(key)) {
                self.table_remove(attributes, key)?;
            }
            next = place + 1;
        }
        self.table_set(attributes, sym::__DICT__.key(), dict)
    }
}
