//! Makes a VM from saved bytes: the tables that they start with, values, and roots.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use keelback_bytecode::{Image, Verified};

use super::library::{Catalogue, FunctionName};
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
    /// This process has just made the bytes, so the work of restoring them needs no bound.
    pub trusted: bool,
    pub find_host_function: &'a dyn Fn(&str) -> Option<u32>,
}

#[derive(Clone, Copy)]
struct CodeName {
    unit: UnitId,
    index: u32,
    /// It is known to be the bytecode that was saved.
    exact: bool,
}

pub(super) struct Restorer<'a> {
    pub vm: &'a mut Vm,
    pub input: Input<'a>,
    find_host_function: &'a dyn Fn(&str) -> Option<u32>,
    /// By entry: the handle of the object that goes there, or None.
    pub directory: Vec<Value>,
    names: Vec<(&'a str, Option<Sym>)>,
    classes: Vec<ClassId>,
    codes: Vec<CodeName>,
    /// By the address of a code object: for each word, whether an instruction starts there.
    pub starts: BTreeMap<usize, Vec<bool>>,
}

impl Destination<'_> {
    /// # Safety
    /// As for [`Vm::new`].
    pub unsafe fn restore(&self, bytes: &[u8]) -> Checked<Restored> {
        // SAFETY: only the lifetime changes, on the caller's promise.
        let image = unsafe { core::mem::transmute::<Image<'_>, Image<'static>>(self.program.image()) };
        let (prelude, memory) = Image::open(self.library.image).zip(Memory::new(None)).ok_or(Refusal::OverLimit)?;
        let mut vm = Vm::blank([prelude, image], self.library, memory);
        let mut input = Input(bytes);
        let directory = read_directory(&mut input)?;

        // Until the last object is made, handles lead to empty entries, which a collection would take for stale.
        vm.collection_paused = true;
        let instructions = if self.trusted { 0 } else { WORK_PER_BYTE.saturating_mul(bytes.len() as u64) };
        let limits = Limits { instructions, refills: 0, ..self.limits };
        vm.set_limits(limits);
        let is_taken = |entry: usize| directory.get(entry).is_some_and(|handle| handle.is_handle());
        vm.heap
            .reserve_seats(directory.len(), is_taken)
            .and_then(|()| vm.prepare_symbols())
            .ok_or(Refusal::OverLimit)?;
        vm.make_essentials()?;
        vm.set_limits(limits);

        let (names, classes, codes, starts) = Default::default();
        let find_host_function = self.find_host_function;
        let mut restorer =
            Restorer { vm: &mut vm, input, find_host_function, directory, names, classes, codes, starts };
        restorer.tables()?;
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

    fn tables(&mut self) -> Checked<()> {
        let catalogue = Catalogue::new(*self.vm.image(UnitId::Prelude), self.vm.library);
        self.names = self.list(|this| Ok((this.input.text()?, None)))?;
        self.classes = self.list(|this| {
            let (name, ordinal) = (this.input.text()?, this.input.number()?);
            catalogue.find_class(name, ordinal).ok_or_else(|| Refusal::Changed(format!("the class {name}")))
        })?;
        let mut fingerprints = BTreeMap::new();
        self.codes = self.list(|this| {
            let (unit, input) = (this.unit()?, &mut this.input);
            let exact = input.flag()?;
            if unit == UnitId::Program {
                let index = input.number()?;
                require(this.vm.image(unit).function(index).is_some(), "a function is not in the program")?;
                return Ok(CodeName { unit, index, exact });
            }
            let name = FunctionName { module: input.text()?, name: input.text()?, ordinal: input.number()? };
            let saved: u32 = input.number()?;
            let is_same = |&index: &u32| {
                !exact || *fingerprints.entry(index).or_insert_with(|| catalogue.fingerprint(index)) == saved
            };
            let index = catalogue.find_function(name).filter(is_same);
            let index = index.ok_or_else(|| Refusal::Changed(format!("the function {}.{}", name.module, name.name)))?;
            Ok(CodeName { unit, index, exact })
        })?;
        Ok(())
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
        self.input.choice(&self.classes)
    }

    /// The code, and whether it is known to be what was saved.
    pub fn code(&mut self) -> Checked<(CodeRef, bool)> {
        let CodeName { unit, index, exact } = self.input.choice(&self.codes)?;
        Ok((self.vm.code(unit, index)?, exact))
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
                let CodeName { unit, index, .. } = self.input.choice(&self.codes)?;
                let is_static = unit == UnitId::Prelude && (index as usize) < self.vm.library.natives.len();
                is_static.then_some(Value::builtin(index))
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
        self.vm.set_guard(Guard { instructions, heap_bytes: heap_bytes.try_into().unwrap_or(0), emits });
        Ok(())
    }
}
