//! Makes a VM from saved bytes: the tables that they start with, values, and roots.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use keelback_bytecode::{Graft, Image, Verified};

use super::carried::Meanings;
use super::library::Catalogue;
use super::{Checked, Input, KINDS, Refusal, Restored, SINGLETONS, require, tag};
use crate::code::CodeRef;
use crate::heap::ENTRY_BYTES;
use crate::library::{ClassId, Library};
use crate::limits::Guard;
use crate::memory::Memory;
use crate::meter::Meter;
use crate::unit::UnitId;
use crate::{Kind, Limits, Sym, Value, Vm};

/// The instructions' worth of work that a byte may cause. Only keys or names that were chosen to collide need more.
const WORK_PER_BYTE: u64 = 1024;

/// What bytes are restored into.
pub struct Destination<'a> {
    /// Its functions have the numbers that they had when the bytes were saved.
    pub program: &'a Verified<'a>,
    pub library: &'static Library,
    pub limits: Limits,
    /// The VM that has just made the bytes as a handover. The work of restoring those needs no bound.
    pub successor_of: Option<&'a Vm>,
    pub find_host_function: &'a dyn Fn(&str) -> Option<u32>,
}

pub(super) struct Restorer<'a> {
    pub vm: &'a mut Vm,
    pub input: Input<'a>,
    find_host_function: &'a dyn Fn(&str) -> Option<u32>,
    /// By entry: the handle of the object that goes there, or None.
    pub directory: Vec<Value>,
    names: Vec<(&'a str, Option<Sym>)>,
    /// None for a handover, whose numbers stay as they are.
    meanings: Option<Meanings>,
    /// By the address of a code object: for each word, whether an instruction starts there.
    pub starts: BTreeMap<usize, Vec<bool>>,
}

impl Destination<'_> {
    /// # Safety
    /// As for [`Vm::new`].
    pub unsafe fn restore(&self, bytes: &[u8]) -> Checked<Restored> {
        // SAFETY: only the lifetime changes, on the caller's promise.
        let image = unsafe { core::mem::transmute::<Image<'_>, Image<'static>>(self.program.image()) };
        let mut input = Input(bytes);
        let built_in = Image::open(self.library.image).ok_or(Refusal::OverLimit)?;
        let read = || Meanings::read(&mut input, &Catalogue::new(built_in, self.library));
        let meanings = self.successor_of.is_none().then(read).transpose()?;
        let grafted = self.successor_of.map(|vm| &vm.grafted_library).or(meanings.as_ref().map(|read| &read.grafted));
        let grafted = grafted.cloned().flatten();
        // SAFETY: the bytes are behind an `Arc`, which the VM holds from here until it is dropped.
        let prelude = grafted.as_deref().and_then(|bytes| Image::open(unsafe { &*core::ptr::from_ref(bytes) }));
        let memory = Memory::new(None).ok_or(Refusal::OverLimit)?;
        let mut vm = Vm::blank([prelude.unwrap_or(built_in), image], self.library, memory);
        vm.grafted_library = grafted;
        let directory = read_directory(&mut input)?;

        // Until the last object is made, handles lead to empty entries, which a collection would take for stale.
        vm.collection_paused = true;
        let instructions =
            if self.successor_of.is_some() { 0 } else { WORK_PER_BYTE.saturating_mul(bytes.len() as u64) };
        let limits = Limits { instructions, refills: 0, ..self.limits };
        vm.set_limits(limits);
        let is_taken = |entry: usize| directory.get(entry).is_some_and(|handle| handle.is_handle());
        vm.heap
            .reserve_entries(directory.len(), is_taken)
            .and_then(|()| vm.prepare_symbols())
            .ok_or(Refusal::OverLimit)?;
        vm.make_essentials()?;
        vm.set_limits(limits);

        let (names, starts) = Default::default();
        let find_host_function = self.find_host_function;
        let mut restorer = Restorer { vm: &mut vm, input, find_host_function, directory, names, meanings, starts };
        restorer.names = restorer.list(|this| Ok((this.input.text()?, None)))?;
        restorer.objects()?;
        let held = restorer.roots()?;
        let position = restorer.frames()?;
        restorer.meter(self.limits)?;
        require(restorer.input.0.is_empty(), "it goes on past its end")?;
        vm.heap.forget_fresh();
        vm.collection_paused = false;
        Ok(Restored { vm, position, held })
    }
}

fn read_directory(input: &mut Input<'_>) -> Checked<Vec<Value>> {
    let entries = (0..input.count()?).map(|entry| {
        let Some(kind) = usize::from(input.byte()?).checked_sub(1) else { return Ok(Value::NONE) };
        let offset = entry.checked_mul(ENTRY_BYTES).and_then(|offset| u32::try_from(offset).ok());
        let found = KINDS.get(kind).zip(offset.filter(|&offset| offset > 0));
        let (&kind, offset) = found.ok_or(Refusal::Damaged("its directory is wrong"))?;
        Ok(Value::handle(kind, input.byte()?, offset))
    });
    entries.collect()
}

impl<'a> Restorer<'a> {
    /// A count, and then that many items.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        (0..self.input.count()?).map(|_| item(self)).collect()
    }

    pub fn unit(&mut self) -> Checked<UnitId> {
        self.input.choice(&[UnitId::Prelude, UnitId::Program])
    }

    fn name(&mut self) -> Checked<&mut (&'a str, Option<Sym>)> {
        let number: usize = self.input.number()?;
        self.names.get_mut(number).ok_or(Refusal::Damaged("a name is missing"))
    }

    pub fn symbol(&mut self) -> Checked<Sym> {
        let number: usize = self.input.number()?;
        let (text, known) = self.names.get_mut(number).ok_or(Refusal::Damaged("a name is missing"))?;
        if let Some(symbol) = known.or_else(|| self.vm.static_symbol(text)) {
            return Ok(*known.insert(symbol));
        }
        let text = self.vm.new_str_unmetered(text)?;
        Ok(*known.insert(self.vm.intern(text)?))
    }

    pub fn class_id(&mut self) -> Checked<ClassId> {
        let saved: u16 = self.input.number()?;
        let class = self.meanings.as_ref().map_or(Some(saved), |read| Some(*read.classes.get(&saved.into())? as u16));
        class.map(ClassId).ok_or(Refusal::Damaged("a class is missing"))
    }

    /// The number of a function of `unit`. If the library is another, `place` picks what the saved number means.
    fn function_number(&mut self, unit: UnitId, place: fn(&Graft) -> Option<u32>) -> Checked<u32> {
        let saved = self.input.number()?;
        let moved = self.meanings.as_ref().and_then(|read| read.functions.as_ref()).filter(|_| unit == UnitId::Prelude);
        let index = moved.map_or(Some(saved), |moved| moved.get(&saved).and_then(place));
        index
            .filter(|&index| self.vm.image(unit).function(index).is_some())
            .ok_or(Refusal::Damaged("a function is missing"))
    }

    pub fn code(&mut self) -> Checked<CodeRef> {
        let unit = self.unit()?;
        let index = self.function_number(unit, |graft| graft.code)?;
        Ok(self.vm.code(unit, index)?)
    }

    /// The handle of an object, which may not have been made yet.
    pub fn handle(&mut self) -> Checked<Value> {
        let handle = self.input.choice(&self.directory)?;
        require(handle.is_handle(), "a reference leads nowhere").map(|()| handle)
    }

    pub fn value(&mut self) -> Checked<Value> {
        let value = match self.input.byte()? {
            tag::OBJECT => Some(self.handle()?),
            tag::INT => Value::try_small(self.input.signed()?),
            tag::FLOAT => Some(Value::float(f64::from_le_bytes(self.input.array()?))),
            tag::SHORT_STR => Value::short_str(self.input.text()?),
            tag::EMPTY_TUPLE => Some(self.vm.roots.empty_tuple),
            tag::BUILTIN => {
                let index = self.function_number(UnitId::Prelude, |graft| graft.value)?;
                let function = self.vm.image(UnitId::Prelude).function(index);
                function.filter(|function| function.captures == 0).map(|_| Value::builtin(index))
            }
            tag::TYPE => Some(Value::class(self.class_id()?)),
            tag::HOST_FUNCTION => {
                let name = self.name()?.0;
                self.vm.charge_bytes(name.len())?;
                let index = (self.find_host_function)(name).ok_or_else(|| Refusal::MissingHostFunction(name.into()))?;
                Some(Value::host_function(index))
            }
            other => other.checked_sub(tag::FIRST_SINGLETON).and_then(|at| SINGLETONS.get(usize::from(at))).copied(),
        };
        value.ok_or(Refusal::Damaged("a value is malformed"))
    }

    /// None, or an object of this kind.
    pub fn optional(&mut self, kind: Kind) -> Checked<Value> {
        let value = self.value()?;
        require(value.is_none() || value.is_handle_of(kind), "a value is of the wrong type").map(|()| value)
    }

    fn roots(&mut self) -> Checked<Vec<Value>> {
        self.vm.roots.handling = self.optional(Kind::Instance)?;
        self.vm.roots.library_state = self.optional(Kind::Dict)?;
        self.vm.roots.scheduler = self.optional(Kind::Instance)?;
        self.list(Self::value)
    }

    fn meter(&mut self, limits: Limits) -> Checked<()> {
        let marks = [self.input.number()?, self.input.number()?, self.input.number()?];
        self.vm.meter = Meter::from_marks(marks).ok_or(Refusal::Damaged("its counters are out of order"))?;
        let (instructions, heap_bytes, emits) =
            (self.input.number()?, self.input.number::<u64>()?, self.input.number()?);
        self.vm.set_limits(limits);
        // More than this machine can address is no limit.
        self.vm.set_guard(Guard { instructions, heap_bytes: heap_bytes.try_into().unwrap_or(0), emits });
        Ok(())
    }
}
