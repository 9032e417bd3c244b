//! The library code that a saved VM carries, so that it goes on in a release whose library is different.
//!
//! What the VM's state was made by keeps its code: frames, generators and function objects, the Python functions of the
//! modules that it has imported, and the private helpers that all those call. The public builtins, the methods of
//! `builtins`' classes and all that has a Rust half are the restoring release's, and are found by name. `names.txt`
//! lists those names, which must therefore stay. A private function may thus exist twice, so none is tested with `is`.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::sync::Arc;
use alloc::vec::Vec;

use keelback_bytecode::{Constant, Graft, Image, Operand, Part, Section, excerpt, graft, verify_prelude};

use super::library::{Catalogue, FunctionName, find_module};
use super::{Checked, Input, Output, Refusal, Unsaved, require};
use crate::library::ClassId;

/// What a function, held as a value, stands for in another release.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binding {
    /// It is not held as one.
    Unheld,
    /// That release's function of the same name.
    Named,
    /// The same, with the carried code in place of that release's.
    Replacing,
    /// The carried code, beside whatever that release has.
    Apart,
}

numbered!(BINDINGS, binding_number, Binding: Unheld Named Replacing Apart);

/// The parts of the library that a VM refers to, by number.
#[derive(Default)]
pub(super) struct Used {
    /// The functions of frames, generators and function objects.
    pub code: BTreeSet<u32>,
    pub values: BTreeSet<u32>,
    pub modules: BTreeSet<u32>,
    pub classes: BTreeSet<u16>,
}

impl Used {
    /// Adds all that the carried code names.
    fn close(&mut self, catalogue: &Catalogue) {
        let image = catalogue.image;
        let is_imported = |&index: &u32| {
            image
                .function(index)
                .is_some_and(|function| function.module != 0 && self.modules.contains(&function.module))
        };
        let imported: Vec<_> = catalogue.statics().filter(is_imported).collect();
        self.values.extend(imported.into_iter().filter(|&index| catalogue.is_carried(index)));
        let mut unread: Vec<_> = self.values.iter().copied().filter(|&index| catalogue.is_carried(index)).collect();
        unread.extend(core::mem::take(&mut self.code));
        while let Some(index) = unread.pop() {
            let Some(function) = image.function(index).filter(|_| self.code.insert(index)) else { continue };
            let mut constants = Vec::from_iter(function.defaults);
            for (kind, value) in function.instrs().flat_map(|(_, instr)| instr.operands()) {
                match kind {
                    Operand::Function => unread.push(value),
                    Operand::Const => constants.push(value),
                    _ => {}
                }
            }
            while let Some(constant) = constants.pop() {
                match image.constant(constant) {
                    Some(Constant::Tuple(items)) => constants.extend(items.iter()),
                    Some(Constant::Type(class)) => _ = self.classes.insert(class as u16),
                    Some(Constant::Builtin(held)) if self.values.insert(held) && catalogue.is_carried(held) => {
                        unread.push(held);
                    }
                    _ => {}
                }
            }
        }
    }

    /// Says which library the numbers are from, and what each of them means.
    pub fn write(mut self, out: &mut Output, catalogue: &Catalogue) -> Result<(), Unsaved> {
        self.close(catalogue);
        let with_code = |&function: &u32| Part { function, with_code: self.code.contains(&function) };
        let parts: Vec<_> = self.code.union(&self.values).map(with_code).collect();
        out.count(self.classes.len());
        for &class in &self.classes {
            let (name, ordinal) = catalogue.class_name(ClassId(class)).ok_or(Unsaved("a class without a name"))?;
            out.number(class);
            out.text(name);
            out.count(ordinal);
        }
        out.count(parts.len());
        for &Part { function, with_code } in &parts {
            let binding = if self.values.contains(&function) { catalogue.binding(function) } else { Binding::Unheld };
            out.number(function);
            out.byte(with_code.into());
            out.count(binding_number(binding));
            out.count(catalogue.function_name(function).ok_or(Unsaved("a function without a name"))?.ordinal);
        }
        out.0.extend(catalogue.image.checksum());
        let classes = self.classes.iter().map(|&class| (class.into(), class.into())).collect();
        out.bytes(&excerpt(catalogue.image, &parts, classes).ok_or(Unsaved("library code that names more"))?);
        Ok(())
    }
}

/// What the saved numbers mean in the library that a VM is restored with.
pub(super) struct Meanings {
    pub classes: BTreeMap<u32, u32>,
    /// None if the library is the one that they are from.
    pub functions: Option<BTreeMap<u32, Graft>>,
    /// The library's verified image, unless it is the one that is built in.
    pub grafted: Option<Arc<[u8]>>,
}

impl Meanings {
    /// Reads what [`Used::write`] wrote.
    pub fn read(input: &mut Input<'_>, catalogue: &Catalogue) -> Checked<Meanings> {
        let mut classes = BTreeMap::new();
        for _ in 0..input.count()? {
            let (number, name, ordinal) = (input.number()?, input.text()?, input.number()?);
            let class = catalogue.find_class(name, ordinal);
            classes.insert(number, class.ok_or_else(|| Refusal::Lacks(format!("the class {name}")))?.0.into());
        }
        let entry = |input: &mut Input<'_>| {
            let part = Part { function: input.number()?, with_code: input.flag()? };
            Ok((part, input.choice(BINDINGS)?, input.number()?))
        };
        let entries = (0..input.count()?).map(|_| entry(input)).collect::<Checked<Vec<_>>>()?;
        let (library, excerpt) = (input.array()?, input.bytes()?);
        if library == catalogue.image.checksum() {
            return Ok(Meanings { classes, functions: None, grafted: None });
        }

        let malformed = || Refusal::Damaged("its library code is malformed");
        let excerpt = verify_prelude(excerpt).ok().and_then(|()| Image::open(excerpt)).ok_or_else(malformed)?;
        let grafts = place(catalogue, &excerpt, &entries)?;
        let image = graft(catalogue.image, excerpt, &grafts, classes.clone());
        let image = image.filter(|image| verify_prelude(image).is_ok()).ok_or_else(malformed)?;
        let functions = entries.iter().map(|(part, ..)| part.function).zip(grafts).collect();
        Ok(Meanings { classes, functions: Some(functions), grafted: Some(image.into()) })
    }
}

/// Where each function of the excerpt goes. Each entry ends with its place among its namesakes.
fn place(catalogue: &Catalogue, excerpt: &Image<'_>, entries: &[(Part, Binding, usize)]) -> Checked<Vec<Graft>> {
    let text = |string| excerpt.string(string).unwrap_or_default();
    let module_name = |module| excerpt.module(module).map_or("", |module| text(module.name));
    // This also bounds the work on long names, which many functions may share.
    require(excerpt.count(Section::Modules) <= catalogue.image.count(Section::Modules), "it has too many modules")?;
    for name in (0..excerpt.count(Section::Modules)).map(module_name) {
        find_module(&catalogue.image, name).ok_or_else(|| Refusal::Lacks(format!("the module {name}")))?;
    }
    let mut added = catalogue.image.count(Section::Functions)..;
    let place = |(number, &(part, binding, ordinal)): (u32, &(Part, Binding, usize))| {
        let function = excerpt.function(number).ok_or(Refusal::Damaged("a library function is missing"))?;
        let is_short = excerpt.string_bytes(function.name).is_some_and(|name| name.len() <= usize::from(u8::MAX));
        require(is_short, "a library function's name is too long")?;
        require(binding == Binding::Unheld || function.captures == 0, "a library function needs a closure")?;
        let name = FunctionName { module: module_name(function.module), name: text(function.name), ordinal };
        let namesake = catalogue.find_function(name).filter(|index| catalogue.statics().contains(index));
        let replaced = namesake.filter(|&index| binding == Binding::Replacing && catalogue.binding(index) == binding);
        let code = part.with_code.then(|| replaced.or_else(|| added.next())).flatten();
        let lacks = || Refusal::Lacks(format!("the function {}.{}", name.module, name.name));
        let value = match binding {
            Binding::Unheld => None,
            Binding::Named => Some(namesake.ok_or_else(lacks)?),
            Binding::Replacing | Binding::Apart => code,
        };
        Ok(Graft { code, value })
    };
    (0..).zip(entries).map(place).collect()
}
