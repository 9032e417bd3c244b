//! Instances, with fields in slots, and the shapes that name the slots.
//!
//! A class's shapes form a tree: each adds one name to its parent. Up to three fields live in the entry. With
//! more, the third word points to a block for all but the first two.

use core::ptr::NonNull;

use crate::feature::is_dynamic;
use crate::heap::Object;
use crate::memory::Memory;
use crate::unit::{Kept, UnitId};
use crate::{Kind, Res, Sym, Value, Vm, sym};

use super::class::Class;

pub const INLINE_FIELDS: usize = 3;
/// How many stay in the entry once the rest have spilled.
pub const FIELDS_BEFORE_SPILL: usize = 2;
/// Walks longer than this are charged, and so must not be cached.
pub(crate) const FREE_STEPS: usize = 64;

/// The entry's `aux` is the offset of its shape. Its `flags` are 0, or the log2 of the block's capacity.
#[repr(C)]
pub union Instance {
    inline: [Value; INLINE_FIELDS],
    spilled: Spilled,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct Spilled {
    first: [Value; FIELDS_BEFORE_SPILL],
    rest: NonNull<Value>,
}

/// The entry's `aux` is the number of fields. Other shapes are named by offset, or 0.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Shape {
    pub class: Value,
    parent: u32,
    name: Sym,
    pub(crate) first_child: u32,
    pub(crate) next_sibling: u32,
}

/// Where a field is, in every instance of one shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(in_place, repr(u32))]
pub enum Place {
    Inline(u8),
    Spilled(u32),
}

impl Place {
    pub fn of(slot: usize, field_count: usize) -> Place {
        if field_count <= INLINE_FIELDS || slot < FIELDS_BEFORE_SPILL {
            Place::Inline(slot as u8)
        } else {
            Place::Spilled((slot - FIELDS_BEFORE_SPILL) as u32)
        }
    }
}

/// The log2 of the block that an instance with this many fields has, or 0.
#[cfg_attr(not(in_place), inline)]
pub fn spill_bits(field_count: usize) -> u8 {
    if field_count <= INLINE_FIELDS {
        0
    } else {
        (field_count - FIELDS_BEFORE_SPILL).max(4).next_power_of_two().ilog2() as u8
    }
}

impl Instance {
    pub(crate) const BLANK: Instance = Instance { inline: [Value::NONE; INLINE_FIELDS] };
}

impl Shape {
    /// Where native code finds the class.
    pub const CLASS_OFFSET: usize = core::mem::offset_of!(Shape, class);
}

impl Object<Shape> {
    pub fn class(&self) -> Value {
        self.body.class
    }
}

impl Object<Instance> {
    /// The offset of the shape.
    #[inline(always)]
    pub fn shape(&self) -> u32 {
        self.aux
    }

    /// The slots in the entry, and those in the block. Unused ones hold None.
    #[inline(always)]
    pub(crate) fn storage_mut(&mut self) -> (&mut [Value], &mut [Value]) {
        // SAFETY: the flags say which field is in use, and how many values the block has.
        unsafe {
            if self.flags == 0 {
                return (&mut self.body.inline, &mut []);
            }
            let Spilled { first, rest } = &mut self.body.spilled;
            (first, core::slice::from_raw_parts_mut(rest.as_ptr(), 1 << self.flags))
        }
    }

    #[inline(always)]
    pub fn at(&mut self, place: Place) -> Option<&mut Value> {
        let (near, far) = self.storage_mut();
        match place {
            Place::Inline(slot) => near.get_mut(usize::from(slot)),
            Place::Spilled(slot) => far.get_mut(slot as usize),
        }
    }

    /// # Safety
    /// `place` is one that this instance's shape has.
    #[inline(always)]
    #[cfg(not(in_place))]
    pub(crate) unsafe fn at_unchecked(&mut self, place: Place) -> &mut Value {
        assume!(self.read(place).is_some(), "an instance lacks a field that its shape has");
        // SAFETY: the caller's promise; storage follows from the shape's field count.
        unsafe {
            match place {
                Place::Inline(slot) => self.body.inline.get_unchecked_mut(usize::from(slot)),
                Place::Spilled(slot) => self.body.spilled.rest.add(slot as usize).as_mut(),
            }
        }
    }

    fn read(&self, place: Place) -> Option<Value> {
        // SAFETY: as in `storage_mut`.
        unsafe {
            match place {
                Place::Inline(slot) if self.flags == 0 => self.body.inline.get(usize::from(slot)).copied(),
                Place::Inline(slot) => self.body.spilled.first.get(usize::from(slot)).copied(),
                Place::Spilled(slot) => (self.flags != 0 && slot >> self.flags == 0)
                    .then(|| self.body.spilled.rest.add(slot as usize).read()),
            }
        }
    }

    #[inline]
    pub(crate) fn release(&mut self, memory: Memory) {
        let bits = core::mem::take(&mut self.flags);
        if bits != 0 {
            // SAFETY: the block was made with this size, and the flags no longer point to it.
            unsafe { memory.free(self.body.spilled.rest, size_of::<Value>() << bits) };
            self.body = Instance::BLANK;
        }
    }
}

impl Vm {
    #[inline]
    pub fn shape_at(&self, offset: u32) -> Option<&Object<Shape>> {
        self.heap.get(self.heap.handle_at(offset))
    }

    fn shape_mut(&mut self, offset: u32) -> Res<&mut Shape> {
        Ok(&mut self.object::<Shape>(self.heap.handle_at(offset))?.body)
    }

    pub fn field_count(&self, shape: u32) -> usize {
        self.shape_at(shape).map_or(0, |shape| shape.aux as usize)
    }

    pub(crate) fn new_shape(&mut self, class: Value, parent: u32, name: Sym, count: usize) -> Res<Value> {
        self.reserve_object()?;
        Ok(self.place(Kind::Shape, 0, count as u32, Shape { class, parent, name, first_child: 0, next_sibling: 0 }))
    }

    /// The offset of the shape with no fields, if the class has had an instance.
    #[inline]
    pub fn known_root_shape(&self, class: Value) -> Option<u32> {
        match class.as_class_id() {
            Some(id) => self.kept(UnitId::Prelude, Kept::RootShape, id.0.into()).map(Value::index),
            None => self.heap.get::<Class>(class).map(|class| class.aux).filter(|&shape| shape != 0),
        }
    }

    pub(crate) fn make_root_shape(&mut self, class: Value) -> Res<u32> {
        let shape = self.new_shape(class, 0, Sym(0), 0)?;
        match class.as_class_id() {
            Some(id) => self.keep_in_unit(UnitId::Prelude, Kept::RootShape, id.0.into(), shape)?,
            None => self.object::<Class>(class)?.aux = shape.index(),
        }
        Ok(shape.index())
    }

    /// An instance with no fields.
    #[inline]
    pub fn new_instance(&mut self, class: Value) -> Res<Value> {
        let shape = self.known_root_shape(class).map_or_else(|| self.make_root_shape(class), Ok)?;
        self.reserve_object()?;
        Ok(self.place(Kind::Instance, 0, shape, Instance::BLANK))
    }

    /// An instance of a shape, with a rooted value for each of its fields.
    #[inline]
    pub fn new_instance_with(&mut self, shape: u32, fields: &[Value]) -> Res<Value> {
        self.reserve_object()?;
        let (bits, field) = (spill_bits(fields.len()), |slot: usize| fields.get(slot).copied().unwrap_or(Value::NONE));
        debug_assume!(self.field_count(shape) == fields.len());
        if bits == 0 {
            return Ok(self.place(Kind::Instance, 0, shape, Instance { inline: core::array::from_fn(field) }));
        }
        let rest = self.allocate((1 << bits) * size_of::<Value>())?.into_raw::<Value>();
        // SAFETY: the fresh block holds this many values.
        (0..1 << bits).for_each(|slot| unsafe { rest.add(slot).write(field(slot + FIELDS_BEFORE_SPILL)) });
        Ok(self.place(
            Kind::Instance,
            bits,
            shape,
            Instance { spilled: Spilled { first: core::array::from_fn(field), rest } },
        ))
    }

    #[inline]
    pub fn shape_of(&self, value: Value) -> Option<u32> {
        self.heap.get::<Instance>(value).map(Object::shape)
    }

    /// A shape's names with their slots, last first.
    pub fn shape_fields(&self, shape: u32) -> impl Iterator<Item = (Sym, usize)> + '_ {
        let chain = core::iter::successors(self.shape_at(shape), |shape| self.shape_at(shape.body.parent));
        chain.filter_map(|shape| Some((shape.body.name, (shape.aux as usize).checked_sub(1)?)))
    }

    #[cfg_attr(not(in_place), inline)]
    pub fn find_field(&self, shape: u32, name: Sym) -> Option<Place> {
        let mut shape = self.shape_at(shape)?;
        let count = shape.aux as usize;
        while shape.body.name != name {
            shape = self.shape_at(shape.body.parent)?;
        }
        Some(Place::of((shape.aux as usize).checked_sub(1)?, count))
    }

    /// [`Vm::find_field`], for a shape that is free to search.
    #[cfg(in_place)]
    #[inline]
    pub(crate) fn find_field_freely(&self, shape: u32, name: Sym) -> Option<Place> {
        // SAFETY: an instance keeps its shape alive, and a shape its parent.
        let at = |offset| unsafe { self.heap.object_at::<Shape>(offset) };
        let mut shape = at(shape);
        let count = Some(shape.aux as usize).filter(|&count| count <= FREE_STEPS)?;
        while shape.aux > 0 && shape.body.name != name {
            shape = at(shape.body.parent);
        }
        Some(Place::of((shape.aux as usize).checked_sub(1)?, count))
    }

    /// The script's function that the instance's own class has under this name, unless a field hides it.
    #[cfg(in_place)]
    pub(crate) fn plain_method(&self, instance: Value, name: Sym) -> Option<Value> {
        let shape = self.shape_of(instance)?;
        let record = self.shape_at(shape).filter(|record| record.aux as usize <= FREE_STEPS)?;
        let method = self.get_name(self.class_data(record.body.class)?.attributes, name)?;
        (method.is_handle_of(Kind::Function) && self.find_field_freely(shape, name).is_none()).then_some(method)
    }

    /// Pays for searching a shape with very many fields, and says whether that was free.
    pub(crate) fn charge_shape(&mut self, shape: u32) -> Res<bool> {
        let count = self.field_count(shape);
        if count > FREE_STEPS { self.charge(count).map(|()| false) } else { Ok(true) }
    }

    pub fn field_at(&self, instance: Value, place: Place) -> Option<Value> {
        self.heap.get::<Instance>(instance)?.read(place)
    }

    /// An instance's own field, whatever its class says.
    #[cfg_attr(not(in_place), inline)]
    pub fn field(&self, instance: Value, name: Sym) -> Option<Value> {
        self.field_at(instance, self.find_field(self.shape_of(instance)?, name)?)
    }

    /// Changes a field if the instance has it, and says whether it has.
    pub fn put_field(&mut self, instance: Value, name: Sym, value: Value) -> bool {
        let place = self.shape_of(instance).and_then(|shape| self.find_field(shape, name));
        let slot = place.and_then(|place| self.heap.get_mut::<Instance>(instance)?.at(place));
        slot.map(|slot| *slot = value).is_some()
    }

    /// Changes or adds a field, whatever the class says. `value` must be rooted.
    pub fn set_field(&mut self, instance: Value, name: Sym, value: Value) -> Res<()> {
        if self.put_field(instance, name, value) {
            return Ok(());
        }
        let shape = self.object::<Instance>(instance)?.shape();
        let (child, _) = self.child_shape(shape, name)?;
        self.add_field(instance, child, value)
    }

    /// The shape that adds `name`, if it was the first to be added to `parent`.
    #[inline]
    pub(crate) fn first_child_named(&self, parent: u32, name: Sym) -> Option<u32> {
        let child = self.shape_at(parent)?.body.first_child;
        (self.shape_at(child)?.body.name == name).then_some(child)
    }

    /// The shape that adds `name`, and whether finding it was free.
    pub(crate) fn child_shape(&mut self, parent: u32, name: Sym) -> Res<(u32, bool)> {
        let Shape { class, first_child, .. } = *self.shape_mut(parent)?;
        let (mut child, mut last, mut steps) = (first_child, 0, 0usize);
        while let Some(shape) = self.shape_at(child).filter(|shape| shape.body.name != name) {
            (last, child, steps) = (child, shape.body.next_sibling, steps + 1);
        }
        assume!(child == 0 || self.shape_at(child).is_some(), "a shape has outlived its child");
        self.charge(steps.saturating_sub(FREE_STEPS))?;
        if child == 0 {
            child = self.new_shape(class, parent, name, self.field_count(parent) + 1)?.index();
            match last {
                0 => self.shape_mut(parent)?.first_child = child,
                _ => self.shape_mut(last)?.next_sibling = child,
            }
        }
        Ok((child, steps <= FREE_STEPS))
    }

    /// Moves an instance to `shape`, a child of its own, with `value` as the new field.
    pub fn add_field(&mut self, instance: Value, shape: u32, value: Value) -> Res<()> {
        let count = self.field_count(shape);
        let bits = spill_bits(count);
        if self.object::<Instance>(instance)?.flags < bits {
            let (rest, memory) = (self.allocate_values(1 << bits, Value::NONE)?, self.memory);
            let object = self.object::<Instance>(instance)?;
            let (near, far) = object.storage_mut();
            let first = [near[0], near[1]];
            let moved = if far.is_empty() { &near[FIELDS_BEFORE_SPILL..] } else { far };
            // SAFETY: the fresh block is larger than the old storage.
            unsafe { rest.as_ptr().copy_from_nonoverlapping(moved.as_ptr(), moved.len()) };
            object.release(memory);
            (object.flags, object.body) = (bits, Instance { spilled: Spilled { first, rest } });
        }
        let object = self.object::<Instance>(instance)?;
        object.aux = shape;
        object.at(Place::of(count.saturating_sub(1), count)).into_iter().for_each(|slot| *slot = value);
        Ok(())
    }

    /// Gives an instance a class and its present fields, less one if named. It fails whole or not at all.
    pub fn reshape(&mut self, instance: Value, class: Value, without: Option<Sym>) -> Res<()> {
        self.reshape_keeping(instance, class, &|_, name| Some(name) != without)
    }

    pub(crate) fn reshape_keeping(
        &mut self,
        instance: Value,
        class: Value,
        keeps: &dyn Fn(&mut Vm, Sym) -> bool,
    ) -> Res<()> {
        let shape = self.object::<Instance>(instance)?.shape();
        let count = self.field_count(shape);
        self.charge(count)?;
        let mut names = crate::Scratch::new(self);
        names.resize(self, count, Sym(0))?;
        self.shape_fields(shape).for_each(|(name, slot)| names[slot] = name);
        let copy = self.new_instance(class)?;
        for (slot, &name) in names.iter().enumerate() {
            if !keeps(self, name) {
                continue;
            }
            let value = self.field_at(instance, Place::of(slot, count)).unwrap_or(Value::NONE);
            let parent = self.object::<Instance>(copy)?.shape();
            let (child, _) = self.child_shape(parent, name)?;
            self.add_field(copy, child, value)?;
        }
        let (blank, memory) = (self.known_root_shape(class).unwrap_or(0), self.memory);
        let copy = self.object::<Instance>(copy)?;
        let flags = core::mem::take(&mut copy.flags);
        let (aux, body) =
            (core::mem::replace(&mut copy.aux, blank), core::mem::replace(&mut copy.body, Instance::BLANK));
        let object = self.object::<Instance>(instance)?;
        object.release(memory);
        (object.flags, object.aux, object.body) = (flags, aux, body);
        Ok(())
    }

    /// For an instance of a subclass of a built-in type, the exact str, list or such that it wraps. For anything
    /// else, the value itself.
    #[inline]
    pub fn plain(&self, value: Value) -> Value {
        if !is_dynamic() {
            return value;
        }
        if value.is_handle_of(Kind::Instance) { self.unwrap_instance(value) } else { value }
    }

    fn unwrap_instance(&self, instance: Value) -> Value {
        let Some(object) = self.heap.get::<Instance>(instance) else { return instance };
        // The wrapped value is the first field, which spares a walk along the shape.
        let wraps = self.shape_at(object.shape()).is_some_and(|shape| self.wraps_builtin(shape.body.class));
        let first = object.read(Place::Inline(0)).filter(|first| wraps && !first.is_none());
        first.filter(|first| !first.is_handle_of(Kind::Instance)).unwrap_or(instance)
    }

    /// An instance of `class`, a subclass of a built-in type, that wraps the rooted `value`.
    pub fn wrap(&mut self, class: Value, value: Value) -> Res<Value> {
        let instance = self.new_instance(class)?;
        self.set_field(instance, sym::__PLAIN__, value)?;
        Ok(instance)
    }
}
