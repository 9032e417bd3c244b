//! Restores each kind of object, and checks what its constructor takes on trust.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::vec::Vec;

use keelback_bytecode::Op;

use super::library::find_module;
use super::restore::Restorer;
use super::{Checked, Refusal, require};
use crate::code::CodeRef;
use crate::objects::class::MAX_ANCESTORS;
use crate::objects::function::Function;
use crate::objects::generator::{Generator, state};
use crate::objects::module::Module;
use crate::objects::range::Range;
use crate::objects::sequence::{HOLDS_SYMBOLS, Tuple};
use crate::objects::table::{FREE_PROBES, Table};
use crate::ops::iterate::mode;
use crate::unit::UnitId;
use crate::{ClassId, Kind, Res, Sym, Value, Vm, ty};

impl Restorer<'_> {
    pub fn objects(&mut self) -> Checked<()> {
        self.group(Self::module)?;
        self.group(Self::data)?;
        self.group(Self::class)?;
        let layouts = self.list(Self::layout)?;
        self.group(|this, handle| {
            let shape = this.input.choice(&layouts)?;
            let fields = (0..this.vm.field_count(shape)).map(|_| this.value()).collect::<Checked<Vec<_>>>()?;
            this.make_as(handle, |vm| vm.new_instance_with(shape, &fields))
        })?;

        let vm = &*self.vm;
        require(self.directory.iter().all(|&handle| vm.heap.is_live(handle)), "an object is missing")?;
        for &object in &self.directory {
            require(object.kind() != Kind::Class || is_sound_class(vm, object), "a class's ancestry is wrong")?;
            let waiting = vm
                .heap
                .get::<Generator>(object)
                .filter(|generator| generator.state() == state::SUSPENDED || vm.outlives_exceptions(object));
            let is_sound =
                waiting.is_none_or(|generator| is_callee(vm, generator.body.saved()[0], generator.body.code));
            require(is_sound, "a generator is not its function's")?;
        }
        Ok(())
    }

    fn group(&mut self, mut restore: impl FnMut(&mut Self, Value) -> Checked<()>) -> Checked<()> {
        for _ in 0..self.input.count()? {
            self.vm.heap.forget_fresh();
            let handle = self.handle()?;
            restore(self, handle)?;
        }
        Ok(())
    }

    /// Runs a constructor that makes one object, which must get `handle`. That fails for the wrong kind, and for a
    /// str, int or tuple that has a shorter form.
    fn make_as(&mut self, handle: Value, make: impl FnOnce(&mut Vm) -> Res<Value>) -> Checked<()> {
        require(self.vm.heap.place_next_at(handle).is_some(), "an object is there twice")?;
        require(make(self.vm)? == handle, "an object is not what its directory says")
    }

    fn data(&mut self, handle: Value) -> Checked<()> {
        match handle.kind() {
            Kind::Str => {
                let (text, state) = (self.input.text()?, self.input.number::<usize>()?);
                self.make_as(handle, |vm| match (state >> 1).checked_sub(1) {
                    Some(room) => vm.new_str_with_room(text, room),
                    None => vm.new_str_unmetered(text),
                })?;
                if state & 1 == 0 { Ok(()) } else { Ok(self.vm.make_marks(handle)?) }
            }
            Kind::Wide => {
                let int = i128::from_le_bytes(self.input.array()?);
                self.make_as(handle, |vm| vm.new_wide(int))
            }
            Kind::Big => {
                let negative = self.input.flag()?;
                let limbs = self.list(|this| this.input.array().map(u32::from_le_bytes))?;
                self.make_as(handle, |vm| vm.int_from_limbs(negative, &limbs))
            }
            kind @ (Kind::Bytes | Kind::ByteArray) => {
                self.input.bytes().and_then(|bytes| self.make_as(handle, |vm| vm.new_bytes_unmetered(kind, bytes)))
            }
            Kind::Range => {
                let range =
                    Range { start: self.input.signed()?, stop: self.input.signed()?, step: self.input.signed()? };
                require(range.step != 0, "a range has no step")?;
                self.make_as(handle, |vm| vm.new_range(range))
            }
            Kind::List | Kind::Tuple => self.sequence(handle),
            Kind::Dict | Kind::Set | Kind::FrozenSet => self.table(handle),
            Kind::Function => self.function(handle),
            Kind::Generator => self.generator(handle),
            Kind::Cell => self.triple(handle, |_, class, flags| (class, flags) == (ty::CELL, 0)),
            Kind::Slice => self.triple(handle, |_, class, flags| (class, flags) == (ty::SLICE, 0)),
            Kind::Method => self.triple(handle, |_, class, flags| {
                [ty::METHOD, ty::BUILTIN_FUNCTION_OR_METHOD].contains(&class) && flags == 0
            }),
            Kind::View => self.triple(handle, |_, class, flags| {
                VIEW_CLASSES.get(usize::from(flags)).is_some_and(|classes| classes.contains(&class))
            }),
            Kind::Iter => self.triple(handle, |vm, class, flags| flags <= mode::WIDE_RANGE && vm.defines_next(class)),
            // These have groups of their own, or are made again.
            Kind::Module | Kind::Class | Kind::Instance | Kind::Shape | immediate_kinds!() => {
                Err(Refusal::Damaged("an object is not of its class"))
            }
        }
    }

    fn sequence(&mut self, handle: Value) -> Checked<()> {
        let holds_symbols = handle.kind() == Kind::Tuple && self.input.flag()?;
        let count = self.input.count()?;
        self.make_as(handle, |vm| vm.new_sequence(handle.kind(), count))?;
        for position in 0..count {
            let item = if holds_symbols { self.symbol()?.key() } else { self.value()? };
            self.vm.fill_tuple(handle, position, item);
        }
        if holds_symbols {
            self.vm.object::<Tuple>(handle)?.flags = HOLDS_SYMBOLS;
        }
        Ok(())
    }

    /// A wrong hash or a repeated key only makes lookups miss, as a script's own `__hash__` can.
    fn table(&mut self, handle: Value) -> Checked<()> {
        let (count, mut removed) = (self.input.count()?, Vec::new());
        self.make_as(handle, |vm| vm.new_table(handle.kind()))?;
        self.vm.table_reserve(handle, count)?;
        for place in 0..count {
            let (hash, key, value) = match self.value()?.bound() {
                Some(key) => {
                    let hash = u32::from_le_bytes(self.input.array()?);
                    (hash, key, if handle.kind() == Kind::Dict { self.value()? } else { Value::NONE })
                }
                None => {
                    removed.push(place);
                    (place as u32, Value::NONE, Value::NONE)
                }
            };
            let steps = self.vm.table(handle)?.append(hash, key, value);
            self.vm.charge(steps.saturating_sub(FREE_PROBES))?;
        }
        let table = self.vm.object::<Table>(handle)?;
        removed.into_iter().for_each(|place| _ = table.body.remove(place));
        table.aux = table.body.entry_from(0).map_or(0, |(place, ..)| place as u32);
        Ok(())
    }

    /// `is_sound` says whether an object of this kind may have that class and those flags.
    fn triple(&mut self, handle: Value, is_sound: fn(&mut Vm, ClassId, u8) -> bool) -> Checked<()> {
        let (kind, class, flags) = (handle.kind(), self.class_id()?, self.input.byte()?);
        require(is_sound(self.vm, class, flags), "an object is not of its class")?;
        let values = [self.value()?, self.value()?, self.value()?];
        self.make_as(handle, |vm| vm.new_triple(kind, class, flags, values))
    }

    fn attributes(&mut self) -> Checked<Vec<(Sym, Value)>> {
        self.list(|this| Ok((this.symbol()?, this.value()?)))
    }

    fn fill_attributes(&mut self, table: Value, attributes: Vec<(Sym, Value)>) -> Checked<()> {
        for (name, value) in attributes {
            require(value != Value::UNBOUND, "an attribute has no value")?;
            self.vm.table_set(table, name.key(), value)?;
        }
        Ok(())
    }

    fn function(&mut self, handle: Value) -> Checked<()> {
        let (code, captures) = (self.code()?, self.list(Self::value)?);
        require(captures.len() == usize::from(code.captures), "a closure doesn't fit its code")?;
        self.make_as(handle, |vm| vm.make_function(code, &captures))?;
        self.vm.object::<Function>(handle)?.body.defaults = self.optional(Kind::Tuple)?;
        let attributes = self.attributes()?;
        if attributes.is_empty() {
            return Ok(());
        }
        let table = self.vm.make_function_attributes(handle)?;
        self.fill_attributes(table, attributes)
    }

    fn generator(&mut self, handle: Value) -> Checked<()> {
        let (code, class) = (self.code()?, self.class_id()?);
        let status = self.input.choice(&[state::SUSPENDED, state::RUNNING, state::FINISHED])?;
        let (pc, saved) = (self.input.number::<u32>()?, self.list(Self::value)?);
        require(code.is_resumable(), "a generator has the wrong code")?;
        // A running one has its registers if an exception would take it back to them.
        let is_waiting = status == state::SUSPENDED || status == state::RUNNING && !saved.is_empty();
        if is_waiting {
            let after_yield =
                self.instr_before(code, pc).is_some_and(|instr| matches!(instr.op, Op::Yield | Op::Relay));
            require(pc == 0 || after_yield, "a generator is not at a yield")?;
            require(saved.len() == usize::from(code.registers) + 1, "a generator doesn't fit its code")?;
        }
        self.vm.entry_point(code)?;
        self.make_as(handle, |vm| vm.new_generator(code, class))?;
        let generator = self.vm.object::<Generator>(handle)?;
        // Unless it waits, all that its pc says is whether it has started.
        (generator.flags, generator.body.pc) = (status, if is_waiting { pc } else { pc.min(1) });
        generator.body.saved_mut().iter_mut().zip(saved).for_each(|(place, value)| *place = value);
        if status == state::FINISHED {
            self.vm.finish_generator(handle);
        }
        Ok(())
    }

    fn module(&mut self, handle: Value) -> Checked<()> {
        let (unit, name, started) = (self.unit()?, self.input.text()?, self.input.flag()?);
        let image = *self.vm.image(unit);
        self.vm.charge(image.count(keelback_bytecode::Section::Modules) as usize)?;
        let missing = || match unit {
            UnitId::Prelude => Refusal::Lacks(format!("the module {name}")),
            UnitId::Program => Refusal::Damaged("a module is not in the program"),
        };
        let number = find_module(&image, name).ok_or_else(missing)?;
        let record = image.module(number).ok_or_else(missing)?;
        require(self.vm.kept(unit, crate::unit::Kept::Module, number).is_none(), "a module is there twice")?;
        self.make_as(handle, |vm| vm.module(unit, number))?;
        self.vm.object::<Module>(handle)?.flags = started.into();

        let own = record.globals().enumerate().filter(|(_, global)| !global.external);
        let mut slots: BTreeMap<_, _> = own.map(|(slot, global)| (self.vm.symbol(unit, global.name).0, slot)).collect();
        let mut extra = Vec::new();
        for (name, value) in self.attributes()? {
            let module = self.vm.object::<Module>(handle)?;
            match slots.remove(&name.0).and_then(|slot| module.global_mut(slot)) {
                Some(global) => *global = value,
                None => extra.extend(value.bound().map(|value| (name, value))),
            }
        }
        if extra.is_empty() {
            return Ok(());
        }
        let table = self.vm.new_dict()?;
        self.vm.object::<Module>(handle)?.body.extra = table;
        self.fill_attributes(table, extra)
    }

    fn class(&mut self, handle: Value) -> Checked<()> {
        let [name, bases, mro, metaclass] = [self.value()?, self.value()?, self.value()?, self.value()?];
        let is_short_tuple =
            |value: Value| self.vm.heap.get::<Tuple>(value).is_some_and(|tuple| tuple.items().len() <= MAX_ANCESTORS);
        require(name.kind() == Kind::Str && is_short_tuple(bases) && is_short_tuple(mro), "a class is malformed")?;
        let (attributes, table) = (self.attributes()?, self.vm.new_dict()?);
        self.fill_attributes(table, attributes)?;
        self.make_as(handle, |vm| vm.class_from([name, bases, mro, table, metaclass]))?;
        let (has_slots, slots) = (self.input.flag()?, self.list(|this| this.symbol().map(Sym::key))?);
        if has_slots {
            self.vm.class_data_mut(handle)?.slots = self.vm.new_tuple(&slots)?;
        }
        Ok(())
    }

    /// The offset of a shape.
    fn layout(&mut self) -> Checked<u32> {
        let (class, mut seen) = (self.value()?, BTreeSet::new());
        require(self.vm.is_class(class) && self.vm.heap.is_live(class), "an instance has no class")?;
        let mut shape = self.vm.known_root_shape(class).map_or_else(|| self.vm.make_root_shape(class), Ok)?;
        for name in self.list(Self::symbol)? {
            require(seen.insert(name.0), "an instance has a field twice")?;
            shape = self.vm.child_shape(shape, name)?.0;
        }
        Ok(shape)
    }
}

/// The classes that a view may have, by its mode.
const VIEW_CLASSES: [[ClassId; 2]; 3] =
    [[ty::DICT_KEYS, ty::ODICT_KEYS], [ty::DICT_VALUES, ty::ODICT_VALUES], [ty::DICT_ITEMS, ty::ODICT_ITEMS]];

impl Vm {
    fn defines_next(&mut self, class: ClassId) -> bool {
        self.find(Value::class(class), crate::sym::__NEXT__).is_some()
    }
}

/// Whether a frame of `code` may have this as its function. Native code reads captures without a test.
pub(super) fn is_callee(vm: &Vm, callee: Value, code: CodeRef) -> bool {
    code.captures == 0 || vm.as_function(callee).is_some_and(|function| function.code == code)
}

/// Bases have shorter MROs than the class, and the chain of metaclasses is short, so neither can be a cycle.
fn is_sound_class(vm: &Vm, class: Value) -> bool {
    let Some(data) = vm.class_data(class) else { return false };
    let [mro, bases] = [data.mro, data.bases].map(|tuple| vm.items(tuple).unwrap_or_default());
    let is_older =
        |&base: &Value| vm.class_data(base).map_or(vm.is_class(base), |base| vm.item_count(base.mro) < mro.len());
    let metaclasses = core::iter::successors(Some(data.metaclass), |&class| Some(vm.class_data(class)?.metaclass));
    mro.first() == Some(&class)
        && mro[1..].iter().all(|&ancestor| vm.is_class(ancestor) && ancestor != class)
        && bases.iter().all(is_older)
        && metaclasses.take(MAX_ANCESTORS).last().is_some_and(|root| root.kind() == Kind::Type)
}
