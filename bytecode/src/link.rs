//! Joins a new program with the functions of an old one that a VM still holds.
//!
//! An old function keeps its number and its pcs, so the objects and tracebacks that refer to it stay right. Modules
//! and globals are matched by name, so old and new code share their variables. The result must still be verified.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use crate::{Constant, ConstantDef, Function, FunctionDef, Global, Image, Import, Instr, Local, ModuleDef};
use crate::{Op, Operand, Section, Writer};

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
    let mut new = Source { image: new, functions: BTreeMap::new(), modules: BTreeMap::new() };
    for number in 0..new.image.count(Section::Modules) {
        linker.add_module(&mut new, number)?;
    }
    let mut old = Source { image: old, functions: BTreeMap::new(), modules: BTreeMap::new() };
    linker.gather(&mut old, in_use)?;

    let free = (0..).filter(|number| !old.functions.contains_key(number));
    new.functions = (0..new.image.count(Section::Functions)).zip(free).collect();
    for (&number, &place) in &new.modules {
        linker.writer.modules[place as usize].body = *new.functions.get(&new.image.module(number)?.body)?;
    }
    let count = new.functions.values().chain(old.functions.values()).max()? + 1;
    let code = [Op::LoadNone, Op::Return].map(|op| Instr::abc(op, 0, 0, 0).word()).to_vec();
    let gap = FunctionDef { name: linker.writer.string("<gone>"), registers: 1, code, ..FunctionDef::default() };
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

/// An image, and where its functions and modules go.
struct Source<'a> {
    image: Image<'a>,
    functions: BTreeMap<u32, u32>,
    modules: BTreeMap<u32, u32>,
}

#[derive(Default)]
struct Linker {
    writer: Writer,
    modules_by_name: BTreeMap<u32, u32>,
    /// By module and name.
    slots: BTreeMap<(u32, u32), u32>,
}

impl Linker {
    fn string(&mut self, source: &Source<'_>, index: u32) -> Option<u32> {
        Some(self.writer.string(source.image.string(index)?))
    }

    fn add_module(&mut self, source: &mut Source<'_>, number: u32) -> Option<()> {
        let (module, place) = (source.image.module(number)?, self.writer.modules.len() as u32);
        let name = self.string(source, module.name)?;
        let [file, text] = [module.file, module.source].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        self.writer.modules.push(ModuleDef { name, body: module.body, globals: Vec::new(), file, source: text });
        self.modules_by_name.entry(name).or_insert(place);
        source.modules.insert(number, place);
        (0..module.global_count() as u32).try_for_each(|slot| self.global(source, number, slot).map(drop))
    }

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

    fn global(&mut self, source: &Source<'_>, module: u32, slot: u32) -> Option<u32> {
        let global = source.image.module(module)?.global(slot as usize)?;
        let (name, place) = (self.string(source, global.name)?, *source.modules.get(&module)?);
        let globals = &mut self.writer.modules[place as usize].globals;
        let slot = *self.slots.entry((place, name)).or_insert_with(|| {
            globals.push(Global { name, external: true });
            globals.len() as u32 - 1
        });
        globals[slot as usize].external &= global.external;
        Some(slot)
    }

    /// In a verified image, a tuple holds no tuples, so this goes one level deep.
    fn constant(&mut self, source: &Source<'_>, index: u32) -> Option<u32> {
        let constant = match source.image.constant(index)? {
            Constant::None => ConstantDef::None,
            Constant::Bool(truth) => ConstantDef::Bool(truth),
            Constant::Ellipsis => ConstantDef::Ellipsis,
            Constant::NotImplemented => ConstantDef::NotImplemented,
            Constant::Int(bytes) => ConstantDef::Int(bytes.to_vec()),
            Constant::Float(number) => ConstantDef::Float(number.to_bits()),
            Constant::Str(string) => ConstantDef::Str(self.string(source, string)?),
            Constant::Bytes(bytes) => ConstantDef::Bytes(bytes.to_vec()),
            Constant::Tuple(items) => {
                ConstantDef::Tuple(items.iter().map(|item| self.constant(source, item)).collect::<Option<_>>()?)
            }
            Constant::Keywords(names) => {
                ConstantDef::Keywords(names.iter().map(|name| self.string(source, name)).collect::<Option<_>>()?)
            }
            Constant::Builtin(_) | Constant::Type(_) | Constant::Missing => return None,
        };
        Some(self.writer.constant(constant))
    }

    fn import(&mut self, source: &Source<'_>, index: u32) -> Option<u32> {
        let import = match source.image.import(index)? {
            Import::Module(number) => Import::Module(*source.modules.get(&number)?),
            Import::Library(name) => Import::Library(self.string(source, name)?),
            Import::Name { name, fewest, most } => Import::Name { name: self.string(source, name)?, fewest, most },
        };
        Some(self.writer.import(import))
    }

    fn instr(&mut self, source: &Source<'_>, module: u32, mut instr: Instr) -> Option<Instr> {
        for (position, (kind, value)) in instr.operands().enumerate() {
            let moved = match kind {
                Operand::Const | Operand::Keywords => self.constant(source, value)?,
                Operand::Global => self.global(source, module, value)?,
                Operand::Name => self.string(source, value)?,
                Operand::Function => *source.functions.get(&value)?,
                Operand::Import => self.import(source, value)?,
                _ => continue,
            };
            let is_in_first_word = position < instr.op.operands().len();
            instr = match is_in_first_word {
                true => Instr::abx(instr.op, instr.a, moved.try_into().ok()?),
                false => instr.with_extra(moved),
            };
        }
        Some(instr)
    }

    fn function(&mut self, source: &Source<'_>, function: Function<'_>) -> Option<FunctionDef> {
        let mut code = Vec::new();
        for (_, instr) in function.instrs() {
            let instr = self.instr(source, function.module, instr)?;
            code.extend(&[instr.word(), instr.x][..instr.op.words() as usize]);
        }
        let locals =
            function.variables().filter_map(|local| Some(Local { name: self.string(source, local.name)?, ..local }));
        Some(FunctionDef {
            locals: locals.collect(),
            name: self.string(source, function.name)?,
            module: *source.modules.get(&function.module)?,
            doc: function.doc.and_then(|doc| self.string(source, doc)),
            parameters: function.parameters.iter().map(|name| self.string(source, name)).collect::<Option<_>>()?,
            code,
            handlers: function.handlers().collect(),
            lines: function.lines().collect(),
            ..FunctionDef::shaped_like(&function)
        })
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
