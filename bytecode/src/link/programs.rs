//! Joins a new program with the functions of an old one that a VM still holds.
//!
//! An old function keeps its number and its pcs, so the objects and tracebacks that refer to it stay right. Modules
//! and globals are matched by name, so old and new code share their variables. The result must still be verified.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use super::{Linker, Source};
use crate::{Image, Import, Op, Section, Writer};

/// The parts of an image that are in use, by number.
#[derive(Clone, Debug, Default)]
pub struct InUse {
    pub functions: BTreeSet<u32>,
    pub modules: BTreeSet<u32>,
}

/// The bytes of an image with all of `new`, whose modules keep their numbers, and what is in use of `old`. None if
/// together they have more constants or globals than an instruction can name.
///
/// With `continues`, and if both come from one file, the new main module's text follows the old one's, and its
/// lines are numbered on from there.
pub fn link(new: Image<'_>, old: Image<'_>, in_use: &InUse, continues: bool) -> Option<Vec<u8>> {
    let mut linker = Linker::default();
    let mut new = Source::new(new);
    for number in 0..new.image.count(Section::Modules) {
        linker.add_module(&mut new, number)?;
    }
    let mut old = Source::new(old);
    linker.gather(&mut old, in_use)?;

    let free = (0..).filter(|number| !old.functions.contains_key(number));
    new.functions = (0..new.image.count(Section::Functions)).zip(free).collect();
    for (&number, &place) in &new.modules {
        linker.writer.modules[place as usize].body = *new.functions.get(&new.image.module(number)?.body)?;
    }
    let count = new.functions.values().chain(old.functions.values()).max()? + 1;
    let gap = linker.stub("<gone>", 0);
    linker.writer.functions.resize(count as usize, gap);

    for index in 0..new.image.count(Section::Constants) {
        linker.constant(&new, index)?;
    }
    for index in 0..new.image.count(Section::Imports) {
        linker.import(&new, index)?;
    }
    for source in [&new, &old] {
        for (&number, &place) in &source.functions {
            linker.writer.functions[place as usize] = linker.function(source, source.image.function(number)?)?;
        }
    }
    if continues && old.image.module(0)?.file == new.image.module(0)?.file {
        linker.continue_text(&new, old.image.module(0)?.source);
    }
    linker.forget_moved_lines(&old);
    Some(linker.writer.finish())
}

impl Linker {
    /// Finds all that the parts in use can come to need.
    fn gather(&mut self, old: &mut Source<'_>, in_use: &InUse) -> Option<()> {
        let mut functions: Vec<u32> = in_use.functions.iter().copied().collect();
        let mut modules: Vec<u32> = in_use.modules.iter().copied().collect();
        loop {
            while let Some(number) = modules.pop() {
                let module = old.image.module(number)?;
                let name = self.string(old, module.name)?;
                if let Some(&place) = self.modules_by_name.get(&name) {
                    old.modules.insert(number, place);
                } else {
                    self.add_module(old, number)?;
                    functions.push(module.body);
                }
            }
            let Some(number) = functions.pop() else { return Some(()) };
            let Some(function) = old.image.function(number) else { continue };
            if old.functions.insert(number, number).is_some() {
                continue;
            }
            modules.push(function.module);
            for (_, instr) in function.instrs() {
                match (instr.op, old.image.import(instr.x)) {
                    (Op::MakeFunction, _) => functions.push(instr.x),
                    (Op::Import, Some(Import::Module(module))) => modules.push(module),
                    _ => {}
                }
            }
        }
    }

    fn continue_text(&mut self, new: &Source<'_>, before: &[u8]) {
        let mut text = String::from_utf8_lossy(before).into_owned();
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        let shift = text.matches('\n').count() as u32;
        self.writer.modules[0].source.insert_str(0, &text);
        for &place in new.functions.values() {
            let function = &mut self.writer.functions[place as usize];
            if function.module == 0 {
                function.lines.iter_mut().for_each(|(_, line)| *line = line.saturating_add(shift));
            }
        }
    }

    /// A module has one source text, the new one. An old function whose lines are no longer there goes without
    /// line numbers, so that no traceback quotes the wrong text.
    fn forget_moved_lines(&mut self, old: &Source<'_>) {
        let Writer { functions, modules, .. } = &mut self.writer;
        let mut texts = BTreeMap::new();
        for &number in old.functions.keys() {
            let function = &mut functions[number as usize];
            let [before, after]: &mut [Vec<&[u8]>; 2] = texts.entry(function.module).or_insert_with(|| {
                let module = old.image.function(number).and_then(|function| old.image.module(function.module));
                [module.map_or(&[][..], |module| module.source), modules[function.module as usize].source.as_bytes()]
                    .map(|text| text.split(|&byte| byte == b'\n').collect())
            });
            let mut lines = function.lines.iter().map(|&(_, line)| (line as usize).wrapping_sub(1));
            if lines.any(|line| before.get(line) != after.get(line)) {
                function.lines.clear();
            }
        }
    }
}
