//! Modules, which hold the globals.

use core::ptr::NonNull;

use crate::feature::{Feature, is_dynamic};
use crate::heap::Object;
use crate::library::{ClassId, Member, Role, find_member};
use crate::memory::Memory;
use crate::unit::{Kept, UnitId};
use crate::{Kind, Res, Sym, Value, Vm, sym};

/// The entry's `aux` is its number in the image. Its `flags` are 1 once its body has started.
#[repr(C)]
pub struct Module {
    /// A dict by symbol of the attributes that have no slot, or None.
    pub extra: Value,
    /// They never move, and the module lives as long as its unit, so code may point at them.
    globals: NonNull<Value>,
    count: u32,
    pub unit: UnitId,
}

impl Module {
    pub(crate) fn references_mut(&mut self) -> (&mut Value, &mut [Value]) {
        // SAFETY: the module owns this many values.
        (&mut self.extra, unsafe { core::slice::from_raw_parts_mut(self.globals.as_ptr(), self.count as usize) })
    }

    pub fn slots(&self) -> &[Value] {
        // SAFETY: the module owns this many values.
        unsafe { core::slice::from_raw_parts(self.globals.as_ptr(), self.count as usize) }
    }

    pub(crate) fn globals(&self) -> NonNull<Value> {
        self.globals
    }

    pub(crate) fn release(&mut self, memory: Memory) {
        let count = core::mem::take(&mut self.count) as usize;
        if count > 0 {
            // SAFETY: allocated with this size, and the count no longer points to it.
            unsafe { memory.free(self.globals, count * size_of::<Value>()) };
        }
    }
}

impl Object<Module> {
    pub fn number(&self) -> u32 {
        self.aux
    }

    pub fn global_mut(&mut self, slot: usize) -> Option<&mut Value> {
        self.body.references_mut().1.get_mut(slot)
    }
}

/// Searching more globals than this by name is charged, and so must not be cached.
const FREE_GLOBALS: usize = 1024;

impl Vm {
    /// The module with this number in an image. Its body may not have run.
    pub fn module(&mut self, unit: UnitId, number: u32) -> Res<Value> {
        if let Some(module) = self.kept(unit, Kept::Module, number) {
            return Ok(module);
        }
        let Some(record) = self.image(unit).module(number) else { return Err(self.misuse()) };
        self.reserve_object()?;
        let count = record.global_count();
        let globals = if count > 0 { self.allocate_values(count, Value::UNBOUND)? } else { NonNull::dangling() };
        let module =
            self.place(Kind::Module, 0, number, Module { extra: Value::NONE, globals, count: count as u32, unit });
        self.keep_in_unit(unit, Kept::Module, number, module)?;
        Ok(module)
    }

    pub fn module_record(&self, module: Value) -> Option<(UnitId, keelback_bytecode::Module<'static>)> {
        let object = self.heap.get::<Module>(module)?;
        Some((object.body.unit, self.image(object.body.unit).module(object.number())?))
    }

    /// The slot of a global, and whether it only stands for a builtin or host function.
    pub fn find_global(&self, module: Value, name: Sym) -> Option<(usize, bool)> {
        let (unit, record) = self.module_record(module)?;
        let (slot, global) = record.globals().enumerate().find(|(_, global)| self.symbol(unit, global.name) == name)?;
        Some((slot, global.external))
    }

    pub fn is_global_bound(&self, module: Value, slot: usize) -> bool {
        let module = self.heap.get::<Module>(module).filter(|module| slot < module.body.count as usize);
        // SAFETY: the module owns this many values.
        module.is_some_and(|module| unsafe { module.body.globals.add(slot).read() } != Value::UNBOUND)
    }

    /// Pays for searching a very large module, and says whether that was free.
    pub(crate) fn charge_module(&mut self, module: Value) -> Res<bool> {
        let count = self.object::<Module>(module)?.body.count as usize;
        if count > FREE_GLOBALS { self.charge_copies(count).map(|()| false) } else { Ok(true) }
    }

    /// The members of a library module that need no code to make.
    pub fn static_members(&self, module: Value) -> &'static [Member] {
        let object = self.heap.get::<Module>(module).filter(|object| object.body.unit == UnitId::Prelude);
        object.and_then(|object| self.library.modules.get(object.number() as usize)).copied().unwrap_or_default()
    }

    /// A module's own attribute that is not in a slot.
    pub fn module_extra(&mut self, module: Value, name: Sym) -> Res<Option<Value>> {
        let extra = self.object::<Module>(module)?.body.extra;
        if is_dynamic()
            && let Some(value) = self.get_name(extra, name)
        {
            return Ok(Some(value));
        }
        let is_builtins = self.kept(UnitId::Prelude, Kept::Module, 0) == Some(module);
        let member = find_member(self.static_members(module), name).filter(|_| Feature::Modules.is_linked());
        if let Some(member) = member.filter(|&member| !(is_dynamic() && is_builtins && self.is_private_member(member)))
        {
            return self.member_value(member).map(Some);
        }
        match self.module_record(module) {
            Some((unit, record)) if name == sym::__NAME__ => {
                self.new_str_unmetered(&self.image_text(unit, record.name)).map(Some)
            }
            Some((unit, record)) if is_dynamic() && name == sym::__FILE__ && !record.file.is_empty() => {
                let number = self.object::<Module>(module)?.number();
                self.module_file(unit, number).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The name of a module's file. It is empty in a stripped image.
    pub(crate) fn module_file(&mut self, unit: UnitId, number: u32) -> Res<Value> {
        let file = self.image(unit).module(number).and_then(|record| core::str::from_utf8(record.file).ok());
        self.new_str_unmetered(file.unwrap_or_default())
    }

    /// Whether only the prelude may name it. Classes such as `function` have no name in CPython's builtins.
    pub fn is_private_member(&self, member: Member) -> bool {
        let name = self.symbol_text(Sym(member.name.into()));
        let class = Value::class(ClassId(member.index));
        name.starts_with('_') && !name.ends_with("__")
            || member.role == Role::Class && self.find_own(class, sym::__UNLISTED__).is_some()
    }

    /// What a script has put in the module `builtins` under this name.
    pub(crate) fn replaced_builtin(&self, name: Sym) -> Option<Value> {
        let builtins =
            self.heap.get::<Module>(self.kept(UnitId::Prelude, Kept::Module, 0).filter(|_| is_dynamic())?)?;
        self.get_name(builtins.body.extra, name)
    }

    /// Makes the program's modules look for a builtin again.
    fn forget_builtin(&mut self, name: Sym) -> Res<()> {
        for number in 0..self.image(UnitId::Program).count(keelback_bytecode::Section::Modules) {
            self.charge(1)?;
            let Some(module) = self.kept(UnitId::Program, Kept::Module, number) else { continue };
            self.charge_module(module)?;
            if let Some((slot, true)) = self.find_global(module, name) {
                self.object::<Module>(module)?.global_mut(slot).into_iter().for_each(|global| *global = Value::UNBOUND);
            }
        }
        Ok(())
    }

    /// Sets a global or other attribute to a rooted value, or removes it if that is `UNBOUND`.
    pub fn set_module_attribute(&mut self, module: Value, name: Sym, value: Value) -> Res<()> {
        if self.policy_getter(module, name).is_some() {
            return Err(fail!(self, ATTRIBUTE_ERROR, "runtime.{} is read-only", name));
        }
        self.charge_module(module)?;
        if self.kept(UnitId::Prelude, Kept::Module, 0) == Some(module) {
            self.forget_builtin(name)?;
        }
        if let Some((slot, external)) = self.find_global(module, name) {
            self.object::<Module>(module)?.global_mut(slot).into_iter().for_each(|global| *global = value);
            if !external {
                return Ok(());
            }
        }
        if self.object::<Module>(module)?.body.extra.is_none() {
            self.object::<Module>(module)?.body.extra = self.new_dict()?;
        }
        let extra = self.object::<Module>(module)?.body.extra;
        if self.find_name(extra, name).is_none() {
            self.invalidate_lookups();
        }
        match value.bound() {
            Some(value) => self.table_set(extra, name.key(), value),
            None => self.table_remove(extra, name.key()).map(drop),
        }
    }
}
