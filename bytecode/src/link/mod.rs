//! Copies functions from one image into another, with all that they name.

mod library;
mod programs;

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

pub use library::{Graft, Part, excerpt, graft};
pub use programs::{InUse, link};

use crate::{Constant, ConstantDef, Function, FunctionDef, Global, Header, Image, Import, Instr, Local, ModuleDef};
use crate::{Op, Operand, Writer};

type Numbers = BTreeMap<u32, u32>;

/// An image, and the numbers that its parts get.
pub struct Source<'a> {
    pub image: Image<'a>,
    pub functions: Numbers,
    /// Of the functions that are constants.
    pub builtins: Numbers,
    pub classes: Numbers,
    pub modules: Numbers,
    /// It is the only source, so its globals keep their slots, and a part that is given no number keeps its own.
    is_alone: bool,
}

impl<'a> Source<'a> {
    fn new(image: Image<'a>) -> Source<'a> {
        let (functions, builtins, classes, modules) = Default::default();
        Source { image, functions, builtins, classes, modules, is_alone: false }
    }

    /// The source of a copy that leaves parts out, and adds none from elsewhere.
    pub fn alone(image: Image<'a>) -> Source<'a> {
        Source { is_alone: true, ..Source::new(image) }
    }

    fn moved(&self, numbers: &Numbers, old: u32) -> Option<u32> {
        numbers.get(&old).copied().or(self.is_alone.then_some(old))
    }

    fn key(&self, index: u32) -> (usize, u32) {
        (self.image.bytes().as_ptr().addr(), index)
    }
}

/// An image in the making. A copy gives None if its source lacks a part or a number, or an operand would overflow.
#[derive(Default)]
pub struct Linker {
    pub writer: Writer,
    modules_by_name: Numbers,
    /// By module and name.
    slots: BTreeMap<(u32, u32), u32>,
    /// What has been copied, so that a long one costs its length once however often it is used.
    strings: BTreeMap<(usize, u32), u32>,
    constants: BTreeMap<(usize, u32), u32>,
}

impl Linker {
    pub fn string(&mut self, source: &Source<'_>, index: u32) -> Option<u32> {
        if let Some(&copy) = self.strings.get(&source.key(index)) {
            return Some(copy);
        }
        let copy = self.writer.string(source.image.string(index)?);
        Some(*self.strings.entry(source.key(index)).or_insert(copy))
    }

    /// A function that only holds a place.
    fn stub(&mut self, name: &str, module: u32) -> FunctionDef {
        let code = [Op::LoadNone, Op::Return].map(|op| Instr::abc(op, 0, 0, 0).word()).to_vec();
        let header = Header { name: self.writer.string(name), module, registers: 1, ..Header::default() };
        FunctionDef { header, code, ..FunctionDef::default() }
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
    pub fn constant(&mut self, source: &Source<'_>, index: u32) -> Option<u32> {
        if let Some(&copy) = self.constants.get(&source.key(index)) {
            return Some(copy);
        }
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
            Constant::Builtin(function) => ConstantDef::Builtin(source.moved(&source.builtins, function)?),
            Constant::Type(class) => ConstantDef::Type(source.moved(&source.classes, class)?),
            Constant::Missing => ConstantDef::Missing,
        };
        Some(*self.constants.entry(source.key(index)).or_insert(self.writer.constant(constant)))
    }

    fn import(&mut self, source: &Source<'_>, index: u32) -> Option<u32> {
        let import = match source.image.import(index)? {
            Import::Module(number) => Import::Module(source.moved(&source.modules, number)?),
            Import::Library(name) => Import::Library(self.string(source, name)?),
            Import::Name { name, fewest, most } => Import::Name { name: self.string(source, name)?, fewest, most },
        };
        Some(self.writer.import(import))
    }

    fn instr(&mut self, source: &Source<'_>, module: u32, mut instr: Instr) -> Option<Instr> {
        for (position, (kind, value)) in instr.operands().enumerate() {
            let moved = match kind {
                Operand::Const | Operand::Keywords => self.constant(source, value)?,
                Operand::Global if !source.is_alone => self.global(source, module, value)?,
                Operand::Name => self.string(source, value)?,
                Operand::Function => source.moved(&source.functions, value)?,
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

    /// The function without its code.
    pub fn signature(&mut self, source: &Source<'_>, function: Function<'_>) -> Option<FunctionDef> {
        let header = Header {
            name: self.string(source, function.name)?,
            module: source.moved(&source.modules, function.module)?,
            doc: None,
            defaults: function.defaults.map_or(Some(None), |defaults| self.constant(source, defaults).map(Some))?,
            ..function.header
        };
        let parameters = function.parameters.iter().map(|name| self.string(source, name)).collect::<Option<_>>()?;
        Some(FunctionDef { header, parameters, ..FunctionDef::default() })
    }

    /// The function without its docstring, lines and variables.
    pub fn stripped(&mut self, source: &Source<'_>, function: Function<'_>) -> Option<FunctionDef> {
        let mut code = Vec::new();
        for (_, instr) in function.instrs() {
            let instr = self.instr(source, function.module, instr)?;
            code.extend(&[instr.word(), instr.x][..instr.op.words() as usize]);
        }
        Some(FunctionDef { code, handlers: function.handlers().collect(), ..self.signature(source, function)? })
    }

    pub fn function(&mut self, source: &Source<'_>, function: Function<'_>) -> Option<FunctionDef> {
        let mut copy = self.stripped(source, function)?;
        copy.doc = function.doc.and_then(|doc| self.string(source, doc));
        let locals =
            function.variables().filter_map(|local| Some(Local { name: self.string(source, local.name)?, ..local }));
        Some(FunctionDef { locals: locals.collect(), lines: function.lines().collect(), ..copy })
    }

    /// Adds a module of a source that is alone, without its file's name and text.
    pub fn add_stripped_module(&mut self, source: &Source<'_>, number: u32) -> Option<()> {
        let module = source.image.module(number)?;
        let globals = module.globals().map(|global| Some(Global { name: self.string(source, global.name)?, ..global }));
        let globals = globals.collect::<Option<_>>()?;
        let (name, body) = (self.string(source, module.name)?, source.moved(&source.functions, module.body)?);
        self.writer.modules.push(ModuleDef { name, body, globals, ..ModuleDef::default() });
        Some(())
    }
}
