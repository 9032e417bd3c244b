//! Cuts functions out of the engine's library, and puts them into the library of another release.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::{Linker, Numbers, Source};
use crate::{Image, Import, Section};

/// A function of the library, as an excerpt has it.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub function: u32,
    /// If not, the excerpt has just its name and its module.
    pub with_code: bool,
}

/// An image whose first functions are `parts`. These must include every function that their code names, and `classes`
/// must give a number to every class.
pub fn excerpt(library: Image<'_>, parts: &[Part], classes: Numbers) -> Option<Vec<u8>> {
    let functions: Numbers = parts.iter().map(|part| part.function).zip(0..).collect();
    let mut source = Source { builtins: functions.clone(), functions, classes, ..Source::new(library) };
    let (mut linker, mut modules) = (Linker::default(), BTreeSet::from([0]));
    for part in parts {
        let function = library.function(part.function)?;
        modules.insert(function.module);
        for (_, instr) in function.instrs().filter(|(_, instr)| part.with_code && instr.op == crate::Op::Import) {
            if let Some(Import::Module(module)) = library.import(instr.x) {
                modules.insert(module);
            }
        }
    }
    modules.into_iter().try_for_each(|module| linker.add_module(&mut source, module))?;
    for part in parts {
        let function = library.function(part.function)?;
        let copy = match part.with_code {
            true => linker.function(&source, function)?,
            false => linker.stub(library.string(function.name)?, *source.modules.get(&function.module)?),
        };
        linker.writer.functions.push(copy);
    }
    for module in 0..linker.writer.modules.len() {
        linker.writer.modules[module].body = linker.writer.functions.len() as u32;
        let body = linker.stub("", module as u32);
        linker.writer.functions.push(body);
    }
    Some(linker.writer.finish())
}

/// Where a function of an excerpt goes. A number just past the library's last so far adds a function.
#[derive(Clone, Copy, Debug)]
pub struct Graft {
    /// The function that takes its code, if any does.
    pub code: Option<u32>,
    /// The function that a constant for it stands for.
    pub value: Option<u32>,
}

/// `library` with the code of a verified `excerpt` in it. All that the library has keeps its number. `classes` has
/// the library's number for each of the excerpt's. The result must still be verified.
pub fn graft(library: Image<'_>, excerpt: Image<'_>, grafts: &[Graft], classes: Numbers) -> Option<Vec<u8>> {
    let unmoved = |count: u32| (0..count).zip(0..).collect::<Numbers>();
    let functions = unmoved(library.count(Section::Functions));
    let constants = (0..library.count(Section::Constants)).filter_map(|index| library.constant(index));
    let types = constants.filter_map(|constant| match constant {
        crate::Constant::Type(class) => Some((class, class)),
        _ => None,
    });
    let mut whole = Source { builtins: functions.clone(), functions, classes: types.collect(), ..Source::new(library) };
    let mut linker = Linker::default();
    for index in 0..library.count(Section::Strings) {
        linker.string(&whole, index).filter(|&copy| copy == index)?;
    }
    for index in 0..library.count(Section::Constants) {
        linker.constant(&whole, index).filter(|&copy| copy == index)?;
    }
    (0..library.count(Section::Modules)).try_for_each(|module| linker.add_module(&mut whole, module))?;
    for index in 0..library.count(Section::Functions) {
        let copy = linker.function(&whole, library.function(index)?)?;
        linker.writer.functions.push(copy);
    }

    let places = |place: fn(&Graft) -> Option<u32>| {
        (0..).zip(grafts).filter_map(|(number, graft)| Some((number, place(graft)?))).collect()
    };
    let (functions, builtins) = (places(|graft| graft.code), places(|graft| graft.value));
    let mut cut = Source { functions, builtins, classes, ..Source::new(excerpt) };
    for module in 0..excerpt.count(Section::Modules) {
        let name = linker.string(&cut, excerpt.module(module)?.name)?;
        cut.modules.insert(module, *linker.modules_by_name.get(&name)?);
    }
    for (&number, &place) in &cut.functions {
        let copy = linker.function(&cut, excerpt.function(number)?)?;
        match linker.writer.functions.get_mut(place as usize) {
            Some(replaced) => *replaced = copy,
            None => linker.writer.functions.push(copy),
        }
    }
    Some(linker.writer.finish())
}
