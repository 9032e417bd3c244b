//! Classes: the built-in ones, which are rows of the library's tables, and those that scripts make.

use core::ptr::NonNull;

use super::Triple;
use super::generator::Generator;
use super::string::Text;
use crate::feature::is_dynamic;
use crate::library::{ClassId, Member, find_member};
use crate::memory::Memory;
use crate::{Kind, Res, Sym, Value, Vm, ty};

/// Searching the ancestors isn't charged, so their number is bounded.
pub const MAX_ANCESTORS: usize = 256;

/// The entry's `aux` is the offset of its instances' first shape, or 0.
#[repr(C)]
pub struct Class(NonNull<ClassData>);

#[repr(C)]
pub struct ClassData {
    pub name: Value,
    pub bases: Value,
    /// A tuple that starts with the class itself.
    pub mro: Value,
    /// A dict keyed by symbols.
    pub attributes: Value,
    pub metaclass: Value,
    /// None, or a tuple of the only symbols that instances may have as fields.
    pub slots: Value,
    /// What a call of the class does, as of `constructor_epoch`.
    pub(crate) constructor: crate::exec::construct::Constructor,
    pub(crate) constructor_epoch: u64,
    /// Instances stand for a str, a list or such, which is their first field.
    pub wraps_builtin: bool,
}

const REFERENCES: usize = 6;

impl Class {
    pub(crate) fn references_mut(&mut self) -> &mut [Value] {
        // SAFETY: the data is owned, and starts with this many values.
        unsafe { self.0.cast::<[Value; REFERENCES]>().as_mut() }
    }

    pub(crate) fn release(&mut self, memory: Memory) {
        // SAFETY: allocated with this size; the entry is being freed.
        unsafe { memory.free(self.0, size_of::<ClassData>()) };
    }
}

/// Where a class gets an attribute from.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(in_place, repr(u32))]
pub enum Found {
    Static(Member),
    /// A place in the attributes of the class at this offset.
    Dynamic {
        owner: u32,
        place: u32,
    },
}

/// The class of every value of this kind, if they all have the same.
pub const fn class_of_kind(kind: Kind) -> Option<ClassId> {
    Some(match kind {
        Kind::Int | Kind::Wide | Kind::Big => ty::INT,
        Kind::Float => ty::FLOAT,
        Kind::None => ty::NONE_TYPE,
        Kind::Bool => ty::BOOL,
        Kind::Ellipsis => ty::ELLIPSIS,
        Kind::NotImplemented => ty::NOT_IMPLEMENTED_TYPE,
        Kind::Marker | Kind::Shape => ty::OBJECT,
        Kind::Builtin | Kind::HostFunction => ty::BUILTIN_FUNCTION_OR_METHOD,
        Kind::Type => ty::TYPE,
        Kind::Str => ty::STR,
        Kind::Bytes => ty::BYTES,
        Kind::ByteArray => ty::BYTEARRAY,
        Kind::Range => ty::RANGE,
        Kind::List => ty::LIST,
        Kind::Tuple => ty::TUPLE,
        Kind::Dict => ty::DICT,
        Kind::Set => ty::SET,
        Kind::FrozenSet => ty::FROZENSET,
        Kind::Module => ty::MODULE,
        Kind::Function => ty::FUNCTION,
        Kind::Instance | Kind::Class | Kind::Generator | triple_kinds!() => return None,
    })
}

/// The built-in types whose subclasses' instances wrap a value.
pub(crate) const WRAPPED: [ClassId; 10] =
    [ty::INT, ty::FLOAT, ty::STR, ty::BYTES, ty::BYTEARRAY, ty::LIST, ty::TUPLE, ty::DICT, ty::SET, ty::FROZENSET];

impl Vm {
    /// A class with no attributes. `ancestors` is its MRO without itself. All four values must be rooted.
    pub fn new_class(&mut self, metaclass: Value, name: Value, bases: Value, ancestors: Value) -> Res<Value> {
        let count = self.item_count(ancestors);
        if count >= MAX_ANCESTORS {
            return Err(fail!(self, TYPE_ERROR, "a class can have at most {} ancestors", MAX_ANCESTORS - 1));
        }
        let (mro, attributes) = (self.new_sequence(Kind::Tuple, count + 1)?, self.new_dict()?);
        for position in 0..count {
            self.fill_tuple(mro, position + 1, self.item(ancestors, position).unwrap_or(Value::NONE));
        }
        let class = self.class_from([name, bases, mro, attributes, metaclass])?;
        self.fill_tuple(mro, 0, class);
        Ok(class)
    }

    /// The class object alone, from rooted parts in the order of [`ClassData`].
    #[inline]
    pub(crate) fn class_from(&mut self, [name, bases, mro, attributes, metaclass]: [Value; 5]) -> Res<Value> {
        let mut ids = self.items(mro).unwrap_or_default().iter().filter_map(|class| class.as_class_id());
        let data = ClassData {
            wraps_builtin: ids.any(|id| WRAPPED.contains(&id)),
            name,
            bases,
            mro,
            attributes,
            metaclass,
            slots: Value::NONE,
            constructor: crate::exec::construct::Constructor::Bare,
            constructor_epoch: 0,
        };
        self.reserve_object()?;
        let place = self.allocate(size_of::<ClassData>())?.into_raw();
        // SAFETY: the block is fresh and of this size.
        unsafe { place.write(data) };
        Ok(self.place(Kind::Class, 0, 0, Class(place)))
    }

    #[inline]
    pub fn class_data(&self, class: Value) -> Option<&ClassData> {
        // SAFETY: the entry owns its data.
        self.heap.get::<Class>(class).map(|class| unsafe { class.body.0.as_ref() })
    }

    pub fn class_data_mut(&mut self, class: Value) -> Res<&mut ClassData> {
        // SAFETY: the entry owns its data.
        Ok(unsafe { self.object::<Class>(class)?.body.0.as_mut() })
    }

    pub fn wraps_builtin(&self, class: Value) -> bool {
        match class.as_class_id() {
            // Such as `collections.Counter`.
            Some(id) => self.library.class(id).base == ty::DICT || !cfg!(in_place) && id == ty::READ_ONLY_LIST,
            None => self.class_data(class).is_some_and(|data| data.wraps_builtin),
        }
    }

    /// Whether the class has abstract methods, and so can have no instances.
    pub(crate) fn is_abstract(&self, class: Value) -> bool {
        let names =
            self.class_data(class).and_then(|data| self.get_name(data.attributes, crate::sym::__ABSTRACTMETHODS__));
        is_dynamic() && names.and_then(|names| self.plain_len(names)).is_some_and(|count| count > 0)
    }

    pub fn is_class(&self, value: Value) -> bool {
        matches!(value.kind(), Kind::Class | Kind::Type)
    }

    #[inline]
    pub fn class_of(&self, value: Value) -> Value {
        let tagged = |aux: u32| Value::class(ClassId(aux as u16));
        let class = match value.kind() {
            Kind::Instance => self.shape_of(value).and_then(|shape| self.shape_at(shape)).map(|shape| shape.body.class),
            Kind::Class => self.class_data(value).map(|data| data.metaclass),
            Kind::Generator => self.heap.get::<Generator>(value).map(|object| tagged(object.aux)),
            triple_kinds!() => self.heap.get::<Triple>(value).map(|object| tagged(object.aux)),
            kind => class_of_kind(kind).map(Value::class),
        };
        class.unwrap_or(Value::class(ty::OBJECT))
    }

    pub fn class_name(&self, class: Value) -> Text {
        match class.as_class_id() {
            Some(id) => self.symbol_text(Sym(self.library.class(id).name.into())),
            None => self.class_data(class).and_then(|data| self.as_text(data.name)).unwrap_or_default(),
        }
    }

    /// The class and its ancestors, in the order in which they are searched.
    pub fn mro(&self, class: Value) -> impl Iterator<Item = Value> + '_ {
        let listed = self.class_data(class).and_then(|data| self.items(data.mro)).unwrap_or_default();
        let (mut listed, mut builtin) = (listed.iter(), class.as_class_id());
        core::iter::from_fn(move || match builtin {
            Some(last) => {
                builtin = self.library.next_ancestor(ClassId(class.index() as u16), last);
                Some(Value::class(last))
            }
            None => listed.next().copied(),
        })
    }

    #[inline]
    pub fn is_subclass(&self, class: Value, ancestor: Value) -> bool {
        class == ancestor
            || match self.class_data(class).filter(|_| !cfg!(in_place)).and_then(|data| self.items(data.mro)) {
                Some(listed) => listed.contains(&ancestor),
                None => self.mro(class).any(|class| class == ancestor),
            }
    }

    pub fn is_instance(&self, value: Value, class: ClassId) -> bool {
        self.is_subclass(self.class_of(value), Value::class(class))
    }

    /// An attribute of this very class.
    pub fn find_own(&self, class: Value, name: Sym) -> Option<Found> {
        match class.as_class_id() {
            Some(id) => find_member(self.library.class(id).members, name).map(Found::Static),
            None => {
                let place = self.find_name(self.class_data(class)?.attributes, name)?;
                Some(Found::Dynamic { owner: class.index(), place: place as u32 })
            }
        }
    }

    #[inline]
    pub(super) fn find_in_ancestors(&self, class: Value, name: Sym) -> Option<Found> {
        self.mro(class).find_map(|class| self.find_own(class, name))
    }

    /// An attribute of the class or an ancestor.
    #[cfg(in_place)]
    #[inline]
    pub fn find(&mut self, class: Value, name: Sym) -> Option<Found> {
        self.find_in_ancestors(class, name)
    }

    /// Whether the value's class has an attribute of this name.
    pub fn defines(&mut self, value: Value, name: Sym) -> bool {
        is_dynamic() && self.find(self.class_of(value), name).is_some()
    }

    /// Whether `class` gets this attribute from anywhere but the built-in class `base`.
    pub fn overrides(&mut self, class: Value, base: ClassId, name: Sym) -> bool {
        match (self.find(class, name), self.find(Value::class(base), name)) {
            (Some(Found::Static(own)), Some(Found::Static(inherited))) => {
                (own.index, own.role) != (inherited.index, inherited.role)
            }
            (own, _) => own.is_some(),
        }
    }

    /// The value that an instance of a subclass wraps, if the subclass leaves this special method as it is.
    /// Otherwise the value itself.
    #[inline]
    pub fn inherited(&mut self, value: Value, method: Sym) -> Value {
        let plain = self.plain(value);
        match class_of_kind(plain.kind()) {
            Some(base) if plain != value && !self.overrides(self.class_of(value), base, method) => plain,
            _ => value,
        }
    }

    /// Whether the value's special methods may be script code.
    #[inline]
    pub fn is_scripted(&self, value: Value) -> bool {
        if !is_dynamic() {
            return false;
        }
        value.is_handle_of(Kind::Instance)
            || self.class_data(value).is_some_and(|data| data.metaclass != Value::class(ty::TYPE))
    }

    /// Makes every cached lookup stale.
    pub fn invalidate_lookups(&mut self) {
        self.epoch = self.epoch.checked_add(1 << 32).unwrap_or(self.epoch);
    }

    /// The epoch to store in a cache. An epoch must never come round again, so the last one never ends; what is
    /// stored during it gets epoch 0, and is never found.
    #[inline]
    pub fn epoch_for_caching(&self) -> u64 {
        if self.epoch >> 32 == u32::MAX.into() { 0 } else { self.epoch }
    }
}
