//! Keeps globals by name across a hot reload.
//!
//! The old VM's objects have been restored into one whose program is the new one, linked with the old functions
//! that are still in use. The globals are set aside, the new body runs on empty ones, and then the two are merged:
//! data keeps its old value, code takes the new one, and whatever referred to an old definition gets the new.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use keelback_bytecode::Op;

use crate::exec::then::Then;
use crate::objects::Triple;
use crate::objects::function::Function;
use crate::objects::generator::Generator;
use crate::objects::instance::Instance;
use crate::objects::module::Module;
use crate::objects::table::Table;
use crate::unit::{Kept, UnitId};
use crate::{Host, Kind, Res, Stop, Sym, Value, Vm, sym, ty};

/// Where in `library_state` the list is that roots all that is set aside.
const KEY: Value = Value::ELLIPSIS;

/// What one module held before the reload.
pub struct SetAside {
    module: Value,
    had_started: bool,
    variables: Vec<(Sym, Value)>,
}

/// From the bits of an object to the one that takes its place.
type Replacements = BTreeMap<u64, Value>;

/// The names in one module that `def` and `class` bind, and those that functions assign.
#[derive(Default)]
struct Roles {
    defined: BTreeSet<u32>,
    assigned: BTreeSet<u32>,
}

impl Vm {
    /// Empties the first `modules` modules, so that their bodies run again.
    pub fn set_globals_aside(&mut self, modules: u32) -> Res<Vec<SetAside>> {
        let (state, roots) = (crate::builtins::attributes::library_state(self)?, self.new_list(&[])?);
        self.table_set(state, KEY, roots)?;
        let mut all = Vec::new();
        for number in 0..modules {
            let Some(module) = self.kept(UnitId::Program, Kept::Module, number) else { continue };
            let mut variables = self.module_variables(module);
            variables.retain(|&(_, value)| value != Value::UNBOUND);
            variables.iter().try_for_each(|&(_, value)| self.list_push(roots, value))?;
            let object = self.object::<Module>(module)?;
            let had_started = core::mem::take(&mut object.flags) != 0;
            let (extra, globals) = object.body.references_mut();
            *extra = Value::NONE;
            globals.fill(Value::UNBOUND);
            // The body may read what the host has set.
            for &(name, value) in variables.iter().filter(|&&(_, value)| !is_code(value)) {
                if self.find_global(module, name).is_some_and(|(_, external)| external) {
                    self.set_module_attribute(module, name, value)?;
                }
            }
            all.push(SetAside { module, had_started, variables });
        }
        Ok(all)
    }

    /// Runs the body of a module that had been imported and has not been again, as when a function imports it.
    pub fn import_again(&mut self, host: &mut dyn Host, old: &SetAside) -> Res<Value> {
        if !old.had_started || self.object::<Module>(old.module)?.flags != 0 {
            return Ok(Value::NONE);
        }
        self.begin_run();
        self.drive(host, |vm| vm.start_module(old.module, Then::HOST))
    }

    /// After an error the VM is half merged, and must be dropped.
    pub fn merge_globals(&mut self, modules: &[SetAside]) -> Res<()> {
        let (mut successors, mut survivors) = (Replacements::new(), Replacements::new());
        for SetAside { module, variables, .. } in modules {
            let roles = self.roles(*module);
            let current: BTreeMap<_, _> =
                self.module_variables(*module).into_iter().map(|(name, value)| (name.0, value)).collect();
            for &(name, old) in variables {
                let new = current.get(&name.0).and_then(|new| new.bound());
                let is_variable = roles.assigned.contains(&name.0);
                let is_dunder = self.symbol_text(name).starts_with("__") && self.symbol_text(name).ends_with("__");
                match new {
                    Some(new) if roles.defined.contains(&name.0) => self.match_definitions(old, new, &mut successors),
                    Some(new) if is_dunder || is_code(new) && !is_variable => {}
                    None if !is_variable && (is_code(old) || self.find_global(*module, name).is_none()) => {}
                    _ => {
                        if let Some(new) = new.filter(|&new| self.is_same_sort(old, new)) {
                            survivors.entry(new.bits()).or_insert(old);
                        }
                        self.keep(new.unwrap_or(old))?;
                        self.set_module_attribute(*module, name, old)?;
                    }
                }
            }
        }
        successors.values().for_each(|new| _ = survivors.remove(&new.bits()));
        // Nothing may be freed while the maps hold its bits.
        self.collection_paused = true;
        self.rebind(&survivors, &mut successors)?;
        self.replace_everywhere(&successors)?;
        self.collection_paused = false;
        self.table_remove(self.roots.library_state, KEY)?;
        self.heap.forget_fresh();
        self.invalidate_lookups();
        Ok(())
    }

    /// What the new code does with a module's names. Old functions can't be reached from its body.
    fn roles(&self, module: Value) -> Roles {
        let (image, mut roles) = (self.image(UnitId::Program), Roles::default());
        let Some((unit, record)) = self.module_record(module) else { return roles };
        let (mut seen, mut unread) = (BTreeSet::new(), alloc::vec![record.body]);
        while let Some(index) = unread.pop() {
            let Some(function) = image.function(index).filter(|_| seen.insert(index)) else { continue };
            for (_, instr) in function.instrs() {
                if instr.op == Op::MakeFunction {
                    unread.push(instr.x);
                    let made = image.function(instr.x).filter(|_| index == record.body);
                    roles.defined.extend(made.map(|made| self.symbol(unit, made.name).0));
                } else if instr.op == Op::StoreGlobal && index != record.body {
                    roles
                        .assigned
                        .extend(record.global(instr.bx().into()).map(|global| self.symbol(unit, global.name).0));
                }
            }
        }
        roles
    }

    /// Whether both are mutable objects of a type of one name.
    fn is_same_sort(&self, old: Value, new: Value) -> bool {
        let [old_class, new_class] = [old, new].map(|value| self.class_name(self.class_of(value)));
        matches!(new.kind(), Kind::Instance | Kind::List | Kind::Dict | Kind::Set | Kind::ByteArray)
            && old.kind() == new.kind()
            && *old_class == *new_class
    }

    /// Pairs a function or class with its new definition, and so too a class's methods, classes and enum members.
    fn match_definitions(&self, old: Value, new: Value, successors: &mut Replacements) {
        let name = |function| {
            let code = self.as_function(function)?.code;
            Some((code.unit, self.function(code)?.name))
        };
        let built_in_bases = |class| self.mro(class).filter(|base| !base.is_handle());
        let mut unmatched = alloc::vec![(old, new)];
        while let Some((old, new)) = unmatched.pop() {
            let is_match = match (old.kind(), new.kind()) {
                (Kind::Function, Kind::Function) => name(old) == name(new),
                // The natives of a built-in base expect their own fields.
                (Kind::Class, Kind::Class) => {
                    *self.class_name(old) == *self.class_name(new) && built_in_bases(old).eq(built_in_bases(new))
                }
                _ => false,
            };
            if !is_match || old == new || successors.contains_key(&old.bits()) {
                continue;
            }
            successors.insert(old.bits(), new);
            let Some((before, after)) = self.class_data(old).zip(self.class_data(new)) else { continue };
            for (name, member) in self.named_values(before.attributes) {
                let Some(successor) = self.get_name(after.attributes, name) else { continue };
                if self.class_of(member) == old && self.class_of(successor) == new {
                    successors.entry(member.bits()).or_insert(successor);
                } else {
                    let function = |member| self.field(member, sym::__FUNC__).unwrap_or(member);
                    unmatched.push((function(member), function(successor)));
                }
            }
        }
    }

    /// Points what the new body set up at the objects that were kept, in place of the ones that it made and that
    /// were dropped: the receivers of bound methods, the arguments of timers, and sentinels.
    fn rebind(&mut self, survivors: &Replacements, successors: &mut Replacements) -> Res<()> {
        let survivor = |value: &mut Value| *value = survivors.get(&value.bits()).copied().unwrap_or(*value);
        for object in self.heap.objects().collect::<Vec<_>>() {
            let class = self.class_of(object).as_class_id();
            if object.is_handle_of(Kind::Method) {
                survivor(&mut self.object::<Triple>(object)?.body.0[1]);
            } else if class == Some(ty::TIMER) {
                let args = self.field(object, sym::_JOB).and_then(|job| self.item(job, 1));
                args.and_then(|args| self.items_mut(args)).unwrap_or_default().iter_mut().for_each(survivor);
            } else if let Some(&old) = survivors.get(&object.bits()).filter(|_| class == Some(ty::OBJECT)) {
                successors.insert(object.bits(), old);
            }
        }
        Ok(())
    }

    fn replace_everywhere(&mut self, replacements: &Replacements) -> Res<()> {
        let objects: Vec<_> = self.heap.objects().collect();
        // A class keeps the ancestry that it was checked with.
        let ancestries: BTreeSet<_> = objects
            .iter()
            .filter_map(|&class| self.class_data(class))
            .flat_map(|data| [data.mro, data.bases])
            .map(Value::bits)
            .collect();
        let mut changed = BTreeSet::new();
        for &object in objects.iter().filter(|object| !ancestries.contains(&object.bits())) {
            if let Some(&class) =
                replacements.get(&self.class_of(object).bits()).filter(|_| object.kind() == Kind::Instance)
            {
                self.with_temporaries(|vm| vm.reshape(object, class, None))?;
            }
            for place in self.replaceable(object).into_iter().flatten().filter(|place| place.is_handle()) {
                if let Some(&replacement) = replacements.get(&place.bits()) {
                    *place = replacement;
                    changed.insert(object.bits());
                }
            }
        }
        let is_affected = |&[key, _]: &[Value; 2]| key.is_handle() && changed.contains(&key.bits());
        for &object in &objects {
            let table = self.heap.get::<Table>(object).map(|table| table.body.pairs());
            if table.is_some_and(|pairs| changed.contains(&object.bits()) || pairs.iter().any(is_affected)) {
                self.with_temporaries(|vm| vm.refresh_hashes(object))?;
            }
        }
        Ok(())
    }

    /// The places in an object where any value may stand.
    fn replaceable(&mut self, object: Value) -> [&mut [Value]; 2] {
        if matches!(object.kind(), Kind::List | Kind::Tuple) {
            return [self.items_mut(object).unwrap_or_default(), &mut []];
        }
        let heap = &mut self.heap;
        let places = match object.kind() {
            Kind::Instance => {
                return heap.get_mut::<Instance>(object).map(|o| o.storage_mut().into()).unwrap_or_default();
            }
            Kind::Dict | Kind::Set | Kind::FrozenSet => {
                heap.get_mut::<Table>(object).map(|table| table.body.pairs_mut().as_flattened_mut())
            }
            Kind::Module => heap.get_mut::<Module>(object).map(|module| module.body.references_mut().1),
            Kind::Function => heap.get_mut::<Function>(object).map(|function| function.references_mut().1),
            // The first saved value is the function that the generator runs.
            Kind::Generator => heap.get_mut::<Generator>(object).and_then(|o| o.body.saved_mut().get_mut(1..)),
            _ => heap.get_mut::<Triple>(object).map(|triple| &mut triple.body.0[..]),
        };
        [places.unwrap_or_default(), &mut []]
    }

    /// Rebuilds a table if a key's hash has changed. A key with its own `__hash__` keeps the one that it had.
    fn refresh_hashes(&mut self, table: Value) -> Res<()> {
        let contents = self.table(table)?;
        let mut entries: Vec<_> = contents.pairs().iter().copied().zip(contents.hashes().iter().copied()).collect();
        entries.retain(|&([key, _], _)| key != Value::UNBOUND);
        let mut is_stale = false;
        for ([key, _], hash) in &mut entries {
            match self.key_hash(*key) {
                Ok(new) => is_stale |= core::mem::replace(hash, new) != new,
                Err(Stop::Fallback) => {}
                Err(stop) => return Err(stop),
            }
        }
        if !is_stale {
            return Ok(());
        }
        crate::builtins::tables::clear(self, table)?;
        entries.into_iter().try_for_each(|([key, value], hash)| match self.table_set_hashed(table, hash, key, value) {
            Err(Stop::Fallback) => self.table_append(table, hash, key, value),
            outcome => outcome,
        })
    }
}

fn is_code(value: Value) -> bool {
    matches!(
        value.kind(),
        Kind::Function | Kind::Builtin | Kind::HostFunction | Kind::Module | Kind::Class | Kind::Type
    )
}
