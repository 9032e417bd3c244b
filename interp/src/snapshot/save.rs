//! Writes all that a VM's roots reach.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use keelback_bytecode::Section;

use super::carried::Used;
use super::library::Catalogue;
use super::{Output, Position, Request, SINGLETONS, Snapshot, Unsaved, kind_number, tag};
use crate::code::CodeRef;
use crate::heap::ENTRY_BYTES;
use crate::library::ClassId;
use crate::memory::Buf;
use crate::objects::Triple;
use crate::objects::function::Function;
use crate::objects::generator::{Generator, state};
use crate::objects::instance::Place;
use crate::objects::module::Module;
use crate::objects::sequence::{HOLDS_SYMBOLS, Tuple};
use crate::unit::{Kept, UnitId};
use crate::{Kind, Sym, Value, Vm, sym};

/// Records, and how many there are.
#[derive(Default)]
struct Group {
    count: usize,
    records: Output,
}

impl Group {
    /// Returns the record's number.
    fn add(&mut self, record: &Output) -> usize {
        self.records.0.extend(&record.0);
        self.count += 1;
        self.count - 1
    }
}

pub(super) struct Saver<'a> {
    pub vm: &'a Vm,
    request: &'a Request<'a>,
    library: Used,
    /// By entry: the kind's number, or 0 if nothing reaches it; and the generation.
    directory: Vec<[u8; 2]>,
    unwritten: Vec<Value>,
    names: Group,
    layouts: Group,
    name_numbers: BTreeMap<String, usize>,
    layout_numbers: BTreeMap<u32, usize>,
    functions: BTreeSet<u32>,
    modules: BTreeSet<u32>,
    /// The first thing that could not be written.
    omitted: Option<Unsaved>,
}

impl Vm {
    /// The VM must not be running.
    pub fn snapshot(&self, request: &Request<'_>) -> Result<Snapshot, Unsaved> {
        let mut saver = Saver::new(self, request);
        let mut tail = Output::default();
        saver.roots(&mut tail);
        saver.frames(&mut tail, request.position);
        let guard = self.guard();
        let guard = [guard.instructions, guard.heap_bytes as u64, guard.emits.into()];
        self.meter.marks().into_iter().chain(guard).for_each(|number| tail.number(number));

        let [modules, data, classes, instances] = saver.objects();
        saver.omitted.map_or(Ok(()), Err)?;
        let mut out = Output::default();
        if !request.is_handover {
            saver.library.write(&mut out, &Catalogue::new(*self.image(UnitId::Prelude), self.library))?;
        }
        out.count(saver.directory.len());
        saver.directory.iter().for_each(|entry| out.0.extend(&entry[..if entry[0] == 0 { 1 } else { 2 }]));
        for group in [saver.names, modules, data, classes, saver.layouts, instances] {
            out.count(group.count);
            out.0.extend(group.records.0);
        }
        out.0.extend(tail.0);
        Ok(Snapshot { bytes: out.0, functions: saver.functions, modules: saver.modules })
    }
}

impl<'a> Saver<'a> {
    fn new(vm: &'a Vm, request: &'a Request<'a>) -> Saver<'a> {
        let (library, directory, unwritten, names, layouts) = Default::default();
        let (name_numbers, layout_numbers, functions, modules) = Default::default();
        Saver {
            vm,
            request,
            library,
            directory,
            unwritten,
            names,
            layouts,
            name_numbers,
            layout_numbers,
            functions,
            modules,
            omitted: None,
        }
    }

    pub fn omit(&mut self, what: &'static str) {
        self.omitted.get_or_insert(Unsaved(what));
    }

    fn roots(&mut self, out: &mut Output) {
        let (vm, roots) = (self.vm, &self.vm.roots);
        for unit in [UnitId::Prelude, UnitId::Program] {
            for number in 0..vm.image(unit).count(Section::Modules) {
                vm.kept(unit, Kept::Module, number).and_then(|module| self.reach(module));
            }
        }
        let scheduler = if self.request.with_scheduler { roots.scheduler } else { Value::NONE };
        let is_idle = self.request.position == Position::Idle;
        let handling = if is_idle { Value::NONE } else { roots.handling };
        [handling, roots.library_state, scheduler].into_iter().for_each(|root| self.value(out, root));
        self.values(out, self.request.held);
    }

    /// Notes that an object must be written, and gives its entry's number.
    fn reach(&mut self, object: Value) -> Option<usize> {
        let entry = object.index() as usize / ENTRY_BYTES;
        if self.directory.len() <= entry {
            self.directory.resize(entry + 1, [0; 2]);
        }
        if self.directory[entry][0] == 0 {
            let kind = kind_number(object.kind())?;
            self.directory[entry] = [kind as u8 + 1, object.seal().to_le_bytes()[1]];
            self.unwritten.push(object);
        }
        Some(entry)
    }

    fn name(&mut self, out: &mut Output, text: &str) {
        let number = self.name_numbers.get(text).copied().unwrap_or_else(|| {
            let mut record = Output::default();
            record.text(text);
            self.name_numbers.insert(text.into(), self.names.count);
            self.names.add(&record)
        });
        out.count(number);
    }

    fn symbol(&mut self, out: &mut Output, name: Sym) {
        self.name(out, &self.vm.symbol_text(name));
    }

    fn class_id(&mut self, out: &mut Output, class: ClassId) {
        self.library.classes.insert(class.0);
        out.number(class.0);
    }

    pub fn code(&mut self, out: &mut Output, code: CodeRef) {
        if code.unit == UnitId::Program { &mut self.functions } else { &mut self.library.code }.insert(code.index);
        out.byte(code.unit as u8);
        out.number(code.index);
    }

    pub fn value(&mut self, out: &mut Output, value: Value) {
        // Saving walks the heap in its own way, so it sees what tracing has missed.
        assume!(self.vm.heap.is_live(value), "an object that was still reachable has been freed");
        // A dead register may hold the handle of an object that is gone.
        let value = if self.vm.heap.is_live(value) { value } else { Value::STALE };
        if let Some(int) = value.as_small() {
            out.byte(tag::INT);
            out.signed(int);
        } else if let Some(float) = value.as_float() {
            out.byte(tag::FLOAT);
            out.0.extend(float.to_le_bytes());
        } else if value.is_short_str() {
            let (bytes, len) = value.short_bytes();
            out.byte(tag::SHORT_STR);
            out.bytes(&bytes[..len]);
        } else if value.is_handle_of(Kind::Tuple) && self.vm.item_count(value) == 0 {
            out.byte(tag::EMPTY_TUPLE);
        } else if let Some(entry) = value.is_handle().then(|| self.reach(value)).flatten() {
            out.byte(tag::OBJECT);
            out.count(entry);
        } else if let Some(index) = value.as_builtin() {
            out.byte(tag::BUILTIN);
            self.library.values.insert(index);
            out.number(index);
        } else if let Some(class) = value.as_class_id() {
            out.byte(tag::TYPE);
            self.class_id(out, class);
        } else if value.kind() == Kind::HostFunction {
            out.byte(tag::HOST_FUNCTION);
            match (self.request.host_function_name)(value.index()) {
                Some(name) => self.name(out, &name),
                None => self.omit("a host function without a name"),
            }
        } else if let Some(number) = SINGLETONS.iter().position(|&known| known == value) {
            out.byte(tag::FIRST_SINGLETON + number as u8);
        } else {
            self.omit("a value of the engine's own");
        }
    }

    pub fn values(&mut self, out: &mut Output, values: &[Value]) {
        out.count(values.len());
        values.iter().for_each(|&value| self.value(out, value));
    }

    fn attributes(&mut self, out: &mut Output, attributes: &[(Sym, Value)]) {
        out.count(attributes.len());
        for &(name, value) in attributes {
            self.symbol(out, name);
            self.value(out, value);
        }
    }

    fn symbols(&mut self, out: &mut Output, keys: &[Value]) {
        out.count(keys.len());
        keys.iter().for_each(|&key| self.symbol(out, Sym::from_key(key)));
    }

    /// The modules, data, classes and instances.
    fn objects(&mut self) -> [Group; 4] {
        let (mut groups, mut record) = (<[Group; 4]>::default(), Output::default());
        while let Some(object) = self.unwritten.pop() {
            record.0.clear();
            record.count(object.index() as usize / ENTRY_BYTES);
            let (group, written) = match object.kind() {
                Kind::Module => (0, self.module(&mut record, object)),
                Kind::Class => (2, self.class(&mut record, object)),
                Kind::Instance => (3, self.instance(&mut record, object)),
                _ => (1, self.data(&mut record, object)),
            };
            if written.is_none() {
                self.omit("an object that is not of its kind");
            }
            groups[group].add(&record);
        }
        groups
    }

    fn data(&mut self, out: &mut Output, object: Value) -> Option<()> {
        let vm = self.vm;
        match object.kind() {
            Kind::Str => {
                out.text(&vm.as_text(object)?);
                out.count(
                    vm.room_after_str(object).map_or(0, |room| room + 1) << 1 | usize::from(vm.has_marks(object)),
                );
            }
            Kind::Wide => out.0.extend(vm.as_int(object)?.to_le_bytes()),
            Kind::Big => {
                let big = vm.as_big(object)?;
                out.byte(big.negative.into());
                out.count(big.limbs.len());
                out.0.extend(big.limbs.iter().flat_map(|limb| limb.to_le_bytes()));
            }
            Kind::Bytes | Kind::ByteArray => out.bytes(vm.as_bytes(object)?),
            Kind::Range => {
                let range = vm.as_range(object)?;
                [range.start, range.stop, range.step].into_iter().for_each(|number| out.signed(number));
            }
            Kind::List => self.values(out, &vm.heap.get::<Buf<Value>>(object)?.body),
            Kind::Tuple => {
                let tuple = vm.heap.get::<Tuple>(object)?;
                out.byte((tuple.flags == HOLDS_SYMBOLS).into());
                match tuple.flags {
                    HOLDS_SYMBOLS => self.symbols(out, tuple.items()),
                    _ => self.values(out, tuple.items()),
                }
            }
            Kind::Dict | Kind::Set | Kind::FrozenSet => self.table(out, object)?,
            Kind::Function => {
                let function = vm.heap.get::<Function>(object)?;
                self.code(out, function.body.code);
                self.values(out, function.captures());
                self.value(out, function.body.defaults);
                self.attributes(out, &vm.named_values(vm.function_attributes(object)));
            }
            Kind::Generator => {
                let generator = vm.heap.get::<Generator>(object)?;
                let is_cut_short = generator.state() == state::RUNNING && self.request.position == Position::Idle;
                let status = if is_cut_short { state::FINISHED } else { generator.state() };
                self.code(out, generator.body.code);
                self.class_id(out, generator.class());
                out.byte(status);
                out.number(generator.body.pc);
                let may_resume =
                    status == state::SUSPENDED || status == state::RUNNING && vm.outlives_exceptions(object);
                self.values(out, if may_resume { generator.body.saved() } else { &[] });
            }
            triple_kinds!() => {
                let triple = vm.heap.get::<Triple>(object)?;
                self.class_id(out, ClassId(triple.aux as u16));
                out.byte(triple.flags);
                triple.body.0.into_iter().for_each(|value| self.value(out, value));
            }
            // These have groups of their own, or are made again.
            Kind::Module | Kind::Class | Kind::Instance | Kind::Shape | immediate_kinds!() => return None,
        }
        Some(())
    }

    /// Removed pairs keep their places, which iterators count in.
    fn table(&mut self, out: &mut Output, object: Value) -> Option<()> {
        let table = self.vm.as_table(object)?;
        out.count(table.pairs().len());
        for (&[key, value], hash) in table.pairs().iter().zip(table.hashes()) {
            self.value(out, key);
            if key != Value::UNBOUND {
                out.0.extend(hash.to_le_bytes());
                if object.kind() == Kind::Dict {
                    self.value(out, value);
                }
            }
        }
        Some(())
    }

    fn module(&mut self, out: &mut Output, module: Value) -> Option<()> {
        let (vm, object) = (self.vm, self.vm.heap.get::<Module>(module)?);
        let (unit, record) = vm.module_record(module)?;
        if unit == UnitId::Program {
            self.modules.insert(object.number());
        } else if object.flags != 0 {
            self.library.modules.insert(object.number());
        }
        out.byte(unit as u8);
        out.text(&vm.image_text(unit, record.name));
        out.byte(object.flags);
        self.attributes(out, &vm.module_variables(module));
        Some(())
    }

    fn class(&mut self, out: &mut Output, class: Value) -> Option<()> {
        let data = self.vm.class_data(class)?;
        [data.name, data.bases, data.mro, data.metaclass].into_iter().for_each(|part| self.value(out, part));
        self.attributes(out, &self.vm.named_values(data.attributes));
        out.byte((!data.slots.is_none()).into());
        self.symbols(out, self.vm.items(data.slots).unwrap_or_default());
        Some(())
    }

    fn instance(&mut self, out: &mut Output, instance: Value) -> Option<()> {
        let (vm, shape) = (self.vm, self.vm.shape_of(instance)?);
        let layout = self.layout_numbers.get(&shape).copied().unwrap_or_else(|| {
            let mut record = Output::default();
            let mut names: Vec<_> = vm.shape_fields(shape).map(|(name, _)| name.key()).collect();
            names.reverse();
            self.value(&mut record, vm.class_of(instance));
            self.symbols(&mut record, &names);
            self.layout_numbers.insert(shape, self.layouts.count);
            self.layouts.add(&record)
        });
        out.count(layout);
        let count = vm.field_count(shape);
        for slot in 0..count {
            self.value(out, vm.field_at(instance, Place::of(slot, count))?);
        }
        self.note_traceback(instance);
        Some(())
    }

    /// A traceback names functions by number, in every other int of a tuple.
    fn note_traceback(&mut self, instance: Value) {
        let vm = self.vm;
        let field = match vm.class_of(instance).as_class_id() {
            Some(crate::ty::TRACEBACK) => sym::_SITES,
            _ if vm.is_exception(instance) => sym::__TRACE__,
            _ => return,
        };
        let sites = vm.field(instance, field).and_then(|sites| vm.items(sites)).unwrap_or_default();
        self.functions.extend(sites.iter().step_by(2).filter_map(|function| Some(function.as_small()? as u32)));
    }
}

impl Vm {
    /// What is in one of the engine's own dicts, or nothing for None.
    pub fn named_values(&self, table: Value) -> Vec<(Sym, Value)> {
        let pairs = self.as_table(table).map_or(&[][..], |table| table.pairs());
        pairs.iter().filter_map(|&[key, value]| Some((Sym::from_key(key.bound()?), value))).collect()
    }

    /// A module's own globals, unbound ones included. The slots that only stand for builtins are left out.
    pub fn module_variables(&self, module: Value) -> Vec<(Sym, Value)> {
        let Some((object, (unit, record))) = self.heap.get::<Module>(module).zip(self.module_record(module)) else {
            return Vec::new();
        };
        let own = record.globals().zip(object.body.slots()).filter(|(global, _)| !global.external);
        own.map(|(global, &value)| (self.symbol(unit, global.name), value))
            .chain(self.named_values(object.body.extra))
            .collect()
    }
}
