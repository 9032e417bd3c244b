//! Reading attributes. [`Vm::resolve`] works out where one comes from, in a form that can be cached.

use core::ptr::NonNull;

use crate::error::Part;
use crate::feature::{Feature, is_dynamic};
use crate::host::METHOD;
use crate::library::{ClassId, Member, Role};
use crate::objects::class::Found;
use crate::objects::instance::Place;
use crate::objects::module::Module;
use crate::unit::UnitId;
use crate::{Kind, Res, Stop, Sym, Value, Vm, builtin, sym, ty};

/// How a class's attribute behaves.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(in_place, repr(u32))]
pub enum Attribute {
    /// Read as it is. A static method is its function.
    Plain(Value),
    Function(Value),
    ClassMethod(Value),
    /// The getter of a property in the prelude.
    BuiltinProperty(Value),
    /// A `property` with this getter.
    Property {
        getter: Value,
        descriptor: Value,
    },
    /// An object with `__get__` or `__set__`. A data descriptor comes before an instance's own field.
    Descriptor {
        descriptor: Value,
        data: bool,
    },
}

/// Where an attribute comes from. The first five hold for every receiver with the same [`Vm::receiver_key`]
/// until the epoch changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(in_place, repr(u32))]
pub enum Access {
    Field(Place),
    /// A variable of a class or module. Unbound means missing.
    Variable(NonNull<Value>),
    Constant(Value),
    /// A function, to be bound to the receiver.
    Method(Value),
    /// A function, to be called on the receiver.
    Getter(Value),
    /// A value that can't be cached.
    Once(Value),
    /// A function, to be bound to this other value.
    BoundTo(Value, Value),
    /// An object with `__get__`, and the instance and class to give it.
    Descriptor([Value; 3]),
    /// `__getattribute__` or `__getattr__` has a say.
    Hooked,
    Missing,
}

impl Access {
    #[inline]
    fn is_lasting(self) -> bool {
        !matches!(self, Access::Once(_) | Access::BoundTo(..) | Access::Descriptor(_) | Access::Missing)
    }
}

/// The values that a [`Vm::receiver_key`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    Shape(u32),
    Exactly(Value),
    Kind(Kind),
}

impl Vm {
    /// What a key stands for, if that is simple to test.
    pub fn receiver_of(&self, key: u32) -> Option<Receiver> {
        use Kind::*;
        match key & 3 {
            0 if self.shape_at(key).is_some() => Some(Receiver::Shape(key)),
            0 => Some(self.heap.handle_at(key)).filter(|value| value.is_handle()).map(Receiver::Exactly),
            1 => [Int, Float, Str, Bytes, ByteArray, Range, List, Tuple, Dict, Set, FrozenSet]
                .into_iter()
                .find(|&kind| kind as u32 == key >> 2)
                .map(Receiver::Kind),
            2 => Some(Receiver::Exactly(Value::class(ClassId((key >> 2) as u16)))),
            _ => Option::None,
        }
    }

    pub fn member_value(&mut self, member: Member) -> Res<Value> {
        match member.role {
            Role::Class => Ok(Value::class(ClassId(member.index))),
            Role::Constant => self.constant(UnitId::Prelude, member.index.into()),
            _ => Ok(Value::builtin(member.index.into())),
        }
    }

    #[cfg_attr(not(in_place), inline)]
    fn class_variable(&mut self, owner: u32, place: u32) -> Res<NonNull<Value>> {
        self.require(Feature::Classes)?;
        let attributes = self.class_data_mut(self.heap.handle_at(owner))?.attributes;
        let pair = self.table(attributes)?.pairs_mut().get_mut(place as usize).map(|pair| NonNull::from(&mut pair[1]));
        pair.ok_or_else(|| self.misuse())
    }

    /// What is stored under the name, before any binding.
    #[cfg_attr(not(in_place), inline)]
    pub fn found_value(&mut self, found: Found) -> Res<Value> {
        match found {
            Found::Static(member) => self.member_value(member),
            // SAFETY: the pointer was just taken from a live pair.
            Found::Dynamic { owner, place } => Ok(unsafe { self.class_variable(owner, place)?.read() }),
        }
    }

    pub fn behaviour(&mut self, found: Found) -> Res<Attribute> {
        let value = self.found_value(found)?;
        Ok(match found {
            Found::Static(Member { role: Role::Function, .. }) => Attribute::Function(value),
            Found::Static(Member { role: Role::ClassMethod, .. }) => Attribute::ClassMethod(value),
            Found::Static(Member { role: Role::Property, .. }) => Attribute::BuiltinProperty(value),
            Found::Static(_) => Attribute::Plain(value),
            Found::Dynamic { .. } => self.behaviour_of_value(value),
        })
    }

    pub(super) fn behaviour_of_value(&mut self, value: Value) -> Attribute {
        match value.kind() {
            Kind::Function => return Attribute::Function(value),
            Kind::Builtin if is_dynamic() && self.binds_like_a_method(value) => return Attribute::Function(value),
            Kind::HostFunction if !cfg!(in_place) && value.index() & METHOD != 0 => return Attribute::Function(value),
            Kind::Instance if is_dynamic() => {}
            _ => return Attribute::Plain(value),
        }
        let class = self.class_of(value);
        // These three keep their function as their first field, and never change it.
        let first = self.field_at(value, Place::Inline(0)).unwrap_or(Value::NONE);
        match class.as_class_id() {
            // A slot's value is an ordinary field, so that it is as quick as one.
            Some(ty::MEMBER_DESCRIPTOR) => Attribute::Plain(value),
            Some(ty::STATICMETHOD) => Attribute::Plain(first),
            Some(ty::CLASSMETHOD) if matches!(first.kind(), Kind::Function | Kind::Builtin) => {
                Attribute::ClassMethod(first)
            }
            Some(ty::PROPERTY) if !first.is_none() => Attribute::Property { getter: first, descriptor: value },
            _ => {
                let data = [sym::__SET__, sym::__DELETE__].into_iter().any(|name| self.find(class, name).is_some());
                let is_descriptor = data || self.find(class, sym::__GET__).is_some();
                if is_descriptor { Attribute::Descriptor { descriptor: value, data } } else { Attribute::Plain(value) }
            }
        }
    }

    /// `__hash__ = object.__hash__` makes a method, while `measure = len` doesn't. A private function of the
    /// library is there to be one.
    fn binds_like_a_method(&self, builtin: Value) -> bool {
        let name = self.image(UnitId::Prelude).function(builtin.index()).map_or(0, |function| function.name);
        let name = self.image(UnitId::Prelude).string_bytes(name).unwrap_or_default();
        name.contains(&b'.') || name.starts_with(b"_")
    }

    pub fn class_attribute(&mut self, class: Value, name: Sym) -> Res<Option<Attribute>> {
        self.find(class, name).map(|found| self.behaviour(found)).transpose()
    }

    /// A method of the class, if it is a plain function.
    #[inline]
    pub fn method_of(&mut self, class: Value, name: Sym) -> Res<Option<Value>> {
        let Some(found) = self.find(class, name) else { return Ok(None) };
        if !cfg!(in_place)
            && let function = self.found_value(found)?
            && function.is_handle_of(Kind::Function)
        {
            return Ok(Some(function));
        }
        Ok(if let Attribute::Function(function) = self.behaviour(found)? { Some(function) } else { None })
    }

    /// Receivers with the same key, if they have one, resolve a name alike. It is never 0.
    #[inline]
    pub fn receiver_key(&self, receiver: Value) -> Option<u32> {
        match receiver.kind() {
            Kind::Instance => self.shape_of(receiver),
            Kind::Class | Kind::Module => Some(receiver.index()),
            Kind::Type => Some(receiver.index() << 2 | 2),
            Kind::Function => None,
            Kind::Generator | triple_kinds!() => Some(self.class_of(receiver).index() << 2 | 3),
            kind => {
                assume!(crate::objects::class::class_of_kind(kind).is_some(), "a kind is the key of several classes");
                Some((kind as u32) << 2 | 1)
            }
        }
    }

    /// Works out `receiver.name`, and whether the answer may be cached.
    #[inline]
    pub fn resolve(&mut self, receiver: Value, name: Sym) -> Res<(Access, bool)> {
        #[cfg(not(in_place))]
        if let Some(&access) = self.remembered_access(receiver, name) {
            return Ok((access, access.is_lasting()));
        }
        self.resolve_afresh(receiver, name)
    }

    /// Where `receiver.name` is, if that is one of its own fields.
    #[inline]
    pub fn resolve_field(&mut self, receiver: Value, name: Sym) -> Res<Option<Place>> {
        #[cfg(not(in_place))]
        if let Some(&Access::Field(place)) = self.remembered_access(receiver, name) {
            return Ok(Some(place));
        }
        Ok(if let (Access::Field(place), _) = self.resolve_afresh(receiver, name)? { Some(place) } else { None })
    }

    fn resolve_afresh(&mut self, receiver: Value, name: Sym) -> Res<(Access, bool)> {
        let class = self.class_of(receiver);
        if self.is_scripted(receiver) {
            let root = if receiver.is_handle_of(Kind::Class) { ty::TYPE } else { ty::OBJECT };
            if self.overrides(class, root, sym::__GETATTRIBUTE__) {
                return Ok((Access::Hooked, false));
            }
        }
        let (access, free) = self.resolve_without_hooks(receiver, name)?;
        let may_miss = matches!(access, Access::Missing | Access::Getter(_) | Access::Descriptor(_));
        if is_dynamic() && may_miss && self.find(class, sym::__GETATTR__).is_some() {
            return Ok((Access::Hooked, false));
        }
        // A module may have a `__getattr__` of its own.
        if is_dynamic() && matches!(access, Access::Missing) && class == Value::class(ty::MODULE) {
            return Ok((Access::Hooked, false));
        }
        #[cfg(not(in_place))]
        if free {
            self.remember_access(receiver, name, access);
        }
        Ok((access, free && access.is_lasting()))
    }

    /// What `object.__getattribute__` and `type.__getattribute__` do, and whether it was free.
    pub fn resolve_without_hooks(&mut self, receiver: Value, name: Sym) -> Res<(Access, bool)> {
        self.refuse_stale(receiver)?;
        let class = self.class_of(receiver);
        let inherited = self.find(class, name);
        let behaviour = inherited.filter(|_| is_dynamic()).map(|found| self.behaviour(found)).transpose()?;
        let comes_first = match behaviour {
            Some(Attribute::Property { .. }) => true,
            Some(Attribute::Descriptor { descriptor, data }) => data && self.defines(descriptor, sym::__GET__),
            // Instances and functions may have their own attribute in place of a built-in property.
            Some(Attribute::BuiltinProperty(_)) => self.is_class(receiver),
            _ => false,
        };
        let (own, free) = if comes_first { (None, true) } else { self.own_attribute(receiver, name)? };
        let access = match (own, inherited) {
            (Some(access), _) => access,
            _ if matches!(behaviour, Some(Attribute::Plain(value)) if self.is_slot(value)) => Access::Missing,
            (None, Some(found)) => self.access_through(found, Some(receiver), class)?,
            (None, None) => Access::Missing,
        };
        Ok((access, free))
    }

    pub(crate) fn own_attribute(&mut self, receiver: Value, name: Sym) -> Res<(Option<Access>, bool)> {
        let access = match receiver.kind() {
            Kind::Instance => {
                let shape = self.shape_of(receiver).ok_or_else(|| self.misuse())?;
                let (field, free) = (self.find_field(shape, name), self.charge_shape(shape)?);
                return Ok(match field.is_none().then(|| self.attribute_dict(receiver)).flatten() {
                    Some(dict) => (self.get_by_text(dict, name)?.map(Access::Once), false),
                    None => (field.map(Access::Field), free),
                });
            }
            Kind::Module if Feature::Modules.is_linked() => {
                if let Some(getter) = self.policy_getter(receiver, name) {
                    return Ok((Some(Access::Getter(getter)), true));
                }
                let free = self.charge_module(receiver)?;
                if let Some((slot, false)) = self.find_global(receiver, name) {
                    let variable =
                        self.object::<Module>(receiver)?.global_mut(slot).filter(|value| value.bound().is_some());
                    return Ok((variable.map(|variable| Access::Variable(variable.into())), free));
                }
                let is_static = self.object::<Module>(receiver)?.body.extra.is_none()
                    && ![sym::__NAME__, sym::__FILE__].contains(&name);
                return Ok((
                    self.module_extra(receiver, name)?.map(if is_static { Access::Constant } else { Access::Once }),
                    free,
                ));
            }
            Kind::Class | Kind::Type => {
                self.find(receiver, name).map(|f| self.access_through(f, None, receiver)).transpose()?
            }
            Kind::Function if is_dynamic() => {
                match (self.get_name(self.function_attributes(receiver), name), self.attribute_dict(receiver)) {
                    (None, Some(dict)) => self.get_by_text(dict, name)?.map(Access::Once),
                    (own, _) => own.map(Access::Once),
                }
            }
            _ => None,
        };
        Ok((access, true))
    }

    /// The special method of the object's class, bound to it, or `MISSING`.
    #[inline]
    pub fn special(&mut self, object: Value, name: Sym) -> Res<Value> {
        self.refuse_stale(object)?;
        let class = self.class_of(object);
        let Some(found) = self.find(class, name) else { return Ok(Value::MISSING) };
        let function = self.found_value(found)?;
        if function.is_handle_of(Kind::Function) {
            return self.new_method(function, object);
        }
        let access = self.access_through(found, Some(object), class)?;
        self.read(access, object, name)
    }

    /// What the class or an ancestor stores under the name, or `MISSING`.
    #[inline]
    pub fn stored_in_class(&mut self, class: Value, name: Sym) -> Res<Value> {
        self.find(class, name).map_or(Ok(Value::MISSING), |found| self.found_value(found))
    }

    /// Reads an attribute of `class` or an ancestor, for an instance or for the class itself.
    pub fn access_through(&mut self, found: Found, instance: Option<Value>, class: Value) -> Res<Access> {
        Ok(match (self.behaviour(found)?, instance) {
            (Attribute::Plain(slot), Some(instance)) if self.is_slot(slot) => {
                Access::Descriptor([slot, instance, class])
            }
            (Attribute::Plain(value), _) => match found {
                // Code in place has no caches to point at the variable.
                Found::Dynamic { owner, place } if !cfg!(in_place) && self.found_value(found)? == value => {
                    Access::Variable(self.class_variable(owner, place)?)
                }
                _ => Access::Constant(value),
            },
            (Attribute::Function(function), Some(_)) => Access::Method(function),
            (Attribute::Function(value), None) => Access::Constant(value),
            _ if !is_dynamic() => return Err(self.left_out()),
            (Attribute::ClassMethod(function), Some(_)) => Access::BoundTo(function, class),
            (Attribute::ClassMethod(function), None) => Access::Method(function),
            (Attribute::BuiltinProperty(getter) | Attribute::Property { getter, .. }, Some(_)) => {
                Access::Getter(getter)
            }
            (Attribute::BuiltinProperty(value), None) => Access::Constant(value),
            (Attribute::Property { descriptor, .. }, None) => Access::Constant(descriptor),
            (Attribute::Descriptor { descriptor, .. }, _) if !self.defines(descriptor, sym::__GET__) => {
                Access::Once(descriptor)
            }
            (Attribute::Descriptor { descriptor, .. }, _) => {
                Access::Descriptor([descriptor, instance.unwrap_or(Value::NONE), class])
            }
        })
    }

    /// Works out `super(class, receiver).name`.
    pub fn resolve_super(&mut self, class: Value, receiver: Value, name: Sym) -> Res<Access> {
        let is_subclass = self.is_class(receiver) && self.is_subclass(receiver, class);
        let owner = if is_subclass { receiver } else { self.class_of(receiver) };
        if !self.is_subclass(owner, class) {
            return Err(fail!(self, TYPE_ERROR, "super(type, obj): obj must be an instance or subtype of type"));
        }
        let found =
            self.mro(owner).skip_while(|&ancestor| ancestor != class).skip(1).find_map(|c| self.find_own(c, name));
        match found {
            Some(found) => self.access_through(found, (!is_subclass).then_some(receiver), owner),
            None => Err(fail!(self, ATTRIBUTE_ERROR, "'super' object has no attribute '{}'", name)),
        }
    }

    /// The attribute's value, or the call that gives it. `access` must have just been resolved for `receiver`.
    pub fn read(&mut self, access: Access, receiver: Value, name: Sym) -> Res<Value> {
        match access {
            Access::Field(place) => self.field_at(receiver, place).ok_or_else(|| self.misuse()),
            // SAFETY: nothing has changed since the pointer was taken.
            Access::Variable(variable) => Ok(unsafe { variable.read() }),
            Access::Constant(value) | Access::Once(value) => Ok(value),
            Access::Missing => Err(self.no_attribute(receiver, Part::Name(name))),
            _ if !is_dynamic() => Err(self.left_out()),
            Access::Method(function) => self.new_method(function, receiver),
            Access::BoundTo(function, class) => self.new_method(function, class),
            Access::Getter(getter) => Err(self.tail_call(getter, &[receiver])),
            Access::Descriptor(args) => Err(self.call_method_or(sym::__GET__, builtin::_GET_DESCRIPTOR, &args)),
            Access::Hooked => {
                let name = self.symbol_str(name)?;
                Err(self.tail_call(builtin::_GET_HOOKED, &[receiver, name]))
            }
        }
    }

    /// `receiver.name`
    pub fn get_attribute(&mut self, receiver: Value, name: Sym) -> Res<Value> {
        let (access, _) = self.resolve(receiver, name)?;
        self.read(access, receiver, name)
    }

    #[cold]
    pub fn no_attribute(&mut self, receiver: Value, name: Part<'_>) -> Stop {
        let stop = match self.module_record(receiver).filter(|_| is_dynamic()) {
            Some((unit, module)) => {
                fail!(self, ATTRIBUTE_ERROR, "module '{}' has no attribute '{}'", self.symbol(unit, module.name), name)
            }
            None if self.is_class(receiver) => {
                fail!(self, ATTRIBUTE_ERROR, "type object '{}' has no attribute '{}'", Part::Class(receiver), name)
            }
            None => fail!(self, ATTRIBUTE_ERROR, "'{}' object has no attribute '{}'", Part::TypeOf(receiver), name),
        };
        self.add_to_error(stop, ty::ATTRIBUTE_ERROR, name, Some(receiver))
    }

    /// Gives the error that was just raised, if it is of this class, its attributes `name` and `obj`.
    pub(crate) fn add_to_error(&mut self, stop: Stop, class: ClassId, name: Part<'_>, object: Option<Value>) -> Stop {
        let error = self.roots.pending;
        if !is_dynamic() || stop != Stop::Raised || !self.is_instance(error, class) {
            return stop;
        }
        let named = self.message("{}", &[name]).and_then(|name| self.set_field(error, sym::NAME, name));
        let added = named.and_then(|()| object.map_or(Ok(()), |object| self.set_field(error, sym::OBJ, object)));
        added.err().unwrap_or(stop)
    }
}
