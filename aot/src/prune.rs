//! Writes smaller images: the needed part of the library, and programs without what a device never reads.

use std::collections::{BTreeMap, BTreeSet};

use keelback_bytecode::{
    Constant, ConstantDef, Function, FunctionDef, Global, Helper, Image, Import, Instr, Local, ModuleDef, Op, Operand,
    Section, Verified, Writer,
};
use keelback_interp::ClassId;
use keelback_interp::feature::Feature;
use keelback_interp::library::{FULL, Member, NAMED, Role};

use crate::library::{self, text};
use crate::needs::{Extent, Needs};

/// Copies records from one image to another, and with them the strings and constants that they use.
struct Copier<'a> {
    from: Image<'a>,
    writer: Writer,
    /// From old numbers to new. A number that is missing stays as it is.
    functions: BTreeMap<u32, u32>,
    classes: BTreeMap<u32, u32>,
    modules: BTreeMap<u32, u32>,
}

fn renumbered(numbers: &BTreeMap<u32, u32>, old: u32) -> u32 {
    numbers.get(&old).copied().unwrap_or(old)
}

/// Numbers the items in order, skipping repeats.
fn numbering(order: impl IntoIterator<Item = u32>) -> (BTreeMap<u32, u32>, Vec<u32>) {
    let mut seen = BTreeSet::new();
    let order: Vec<_> = order.into_iter().filter(|&old| seen.insert(old)).collect();
    (order.iter().copied().zip(0..).collect(), order)
}

impl<'a> Copier<'a> {
    fn new(from: Image<'a>) -> Copier<'a> {
        let none = BTreeMap::new;
        Copier { from, writer: Writer::default(), functions: none(), classes: none(), modules: none() }
    }

    fn string(&mut self, string: u32) -> u32 {
        self.writer.string(text(&self.from, string))
    }

    fn constant(&mut self, index: u32) -> u32 {
        let copy = match self.from.constant(index).expect("the image was verified") {
            Constant::None => ConstantDef::None,
            Constant::Bool(truth) => ConstantDef::Bool(truth),
            Constant::Ellipsis => ConstantDef::Ellipsis,
            Constant::NotImplemented => ConstantDef::NotImplemented,
            Constant::Missing => ConstantDef::Missing,
            Constant::Int(bytes) => ConstantDef::Int(bytes.to_vec()),
            Constant::Float(number) => ConstantDef::Float(number.to_bits()),
            Constant::Bytes(bytes) => ConstantDef::Bytes(bytes.to_vec()),
            Constant::Str(string) => ConstantDef::Str(self.string(string)),
            Constant::Tuple(items) => ConstantDef::Tuple(items.iter().map(|item| self.constant(item)).collect()),
            Constant::Keywords(names) => ConstantDef::Keywords(names.iter().map(|name| self.string(name)).collect()),
            Constant::Builtin(function) => ConstantDef::Builtin(renumbered(&self.functions, function)),
            Constant::Type(class) => ConstantDef::Type(renumbered(&self.classes, class)),
        };
        self.writer.constant(copy)
    }

    fn import(&mut self, index: u32) -> u32 {
        let copy = match self.from.import(index).expect("the image was verified") {
            Import::Module(module) => Import::Module(renumbered(&self.modules, module)),
            Import::Library(name) => Import::Library(self.string(name)),
            Import::Name { name, fewest, most } => Import::Name { name: self.string(name), fewest, most },
        };
        self.writer.import(copy)
    }

    fn instr(&mut self, instr: Instr) -> Instr {
        if instr.op == Op::LoadConst {
            return Instr::abx(instr.op, instr.a, self.constant(instr.bx().into()) as u16);
        }
        instr.with_extra(match instr.op.extra() {
            Some(Operand::Const | Operand::Keywords) => self.constant(instr.x),
            Some(Operand::Name) => self.string(instr.x),
            Some(Operand::Function) => renumbered(&self.functions, instr.x),
            Some(Operand::Import) => self.import(instr.x),
            _ => instr.x,
        })
    }

    /// The function without its code.
    fn signature(&mut self, function: &Function<'_>) -> FunctionDef {
        FunctionDef {
            name: self.string(function.name),
            module: renumbered(&self.modules, function.module),
            registers: function.parameter_registers().max(1) as u8,
            defaults: function.defaults.map(|defaults| self.constant(defaults)),
            parameters: function.parameters.iter().map(|name| self.string(name)).collect(),
            // SystemError, should a native fall back after all.
            code: [Op::LoadNone, Op::Reraise].map(|op| Instr::abc(op, 0, 0, 0).word()).to_vec(),
            ..FunctionDef::shaped_like(function)
        }
    }

    fn function(&mut self, function: &Function<'_>) -> FunctionDef {
        let instrs = function.instrs().map(|(_, instr)| self.instr(instr));
        let code =
            instrs.flat_map(|instr| [instr.word(), instr.x].into_iter().take(instr.op.words() as usize)).collect();
        let (registers, handlers) = (function.registers, function.handlers().collect());
        FunctionDef { registers, code, handlers, ..self.signature(function) }
    }

    fn module(&mut self, index: u32) {
        let module = self.from.module(index).expect("the image was verified");
        let globals = module.globals().map(|global| Global { name: self.string(global.name), ..global }).collect();
        let (name, body) = (self.string(module.name), renumbered(&self.functions, module.body));
        self.writer.modules.push(ModuleDef { name, body, globals, ..ModuleDef::default() });
    }
}

/// The shortest code that verifies, for a body that never runs.
fn spin() -> u32 {
    Instr::abx(Op::Loop, 0, 1).word()
}

/// The program without its source text. If it is closed, it can't read its docstrings, variable names and file names,
/// so they go too. Functions and their instructions keep their numbers.
pub fn program(image: Image<'_>, lines: bool, is_closed: bool) -> Verified<'static> {
    let mut copier = Copier::new(image);
    // Constants keep their order, so that each still fits the operand that names it.
    for index in 0..image.count(Section::Constants) {
        copier.constant(index);
    }
    for function in (0..image.count(Section::Functions)).map(|index| library::function(&image, index)) {
        let doc = function.doc.filter(|_| !is_closed).map(|doc| copier.string(doc));
        let locals = function.variables().filter(|local| !is_closed && local.name < image.count(Section::Strings));
        let locals = locals.map(|local| Local { name: copier.string(local.name), ..local }).collect();
        let lines = function.lines().filter(|_| lines).collect();
        let copy = FunctionDef { doc, lines, locals, ..copier.function(&function) };
        copier.writer.functions.push(copy);
    }
    for index in 0..image.count(Section::Modules) {
        copier.module(index);
        let file = image.module(index).filter(|_| !is_closed).map(|module| module.file);
        copier.writer.modules[index as usize].file = String::from_utf8_lossy(file.unwrap_or_default()).into_owned();
    }
    keelback_bytecode::verify(copier.writer.finish()).unwrap_or_else(|_| {
        // Only a hand-made image, whose tuples come before their items, can outgrow an operand.
        keelback_bytecode::verify(image.bytes().to_vec()).expect("the image was verified")
    })
}

pub struct Class {
    pub name: u16,
    pub base: u16,
    pub members: Vec<Member>,
}

/// The owned form of the runtime's `Library`.
pub struct Library {
    pub image: Vec<u8>,
    pub classes: Vec<Class>,
    pub modules: Vec<Vec<Member>>,
    /// For each function, the number in the whole library of its native version, if it has one.
    pub natives: Vec<Option<u32>>,
    pub helpers: Vec<u16>,
}

/// A member whose function is never called keeps a number of its own, because lookups compare them, but no record.
const FIRST_ABSENT_FUNCTION: u16 = 0x8000;

pub fn library(needs: &Needs) -> Library {
    let mut copier = Copier::new(library::image());
    let (from, is_dynamic) = (copier.from, needs.features & Feature::Dynamic.bit() != 0);
    for symbol in 0..NAMED.symbols {
        // The number is baked in, but a name that nothing looks up may have any text that no name can have.
        match needs.names.contains(&symbol) {
            true => copier.string(symbol),
            false => copier.writer.string(&placeholder(symbol)),
        };
    }

    if needs.any_name.is_some() {
        // Members are listed in the order of their names' numbers, and what sorting them costs depends on it.
        let classes = needs.classes.iter().map(|&class| FULL.class(ClassId(class)).members);
        let members = classes.chain(needs.modules.iter().map(|&module| FULL.modules[module as usize])).flatten();
        for name in members.map(|member| member.name).collect::<BTreeSet<_>>() {
            copier.string(name.into());
        }
    }

    let owners = needs.functions.keys().map(|&function| library::function(&from, function).module);
    let (module_numbers, modules) = numbering([0].into_iter().chain(needs.modules.iter().copied()).chain(owners));
    let (class_numbers, classes) = numbering((0..NAMED.classes).chain(needs.classes.iter().map(|&class| class.into())));
    // Of the functions that Rust code names, all but `print` are for fallbacks.
    let last_baked = NAMED.functions.iter().copied().max().filter(|_| is_dynamic);
    let baked = 0..=last_baked.unwrap_or(keelback_interp::builtin::PRINT.index());
    let bodies = modules.iter().filter_map(|&module| Some(from.module(module)?.body));
    let (natives, others): (Vec<u32>, Vec<u32>) = needs.functions.keys().partition(|&&f| library::is_native(f));
    let (function_numbers, functions) =
        numbering(baked.chain(natives).chain(others).chain(bodies).chain(named_by_code(&from, needs)));
    (copier.functions, copier.classes, copier.modules) = (function_numbers, class_numbers, module_numbers);

    for &index in &functions {
        let function = library::function(&from, index);
        let copy = match needs.functions.get(&index) {
            Some((Extent::Whole, _)) => copier.function(&function),
            Some((Extent::Native, _)) => copier.signature(&function),
            None => FunctionDef {
                module: copier.modules.get(&function.module).copied().unwrap_or(0),
                code: vec![spin()],
                ..FunctionDef::default()
            },
        };
        copier.writer.functions.push(copy);
    }
    modules.iter().for_each(|&module| copier.module(module));

    let class = |&class: &u32| {
        let (record, is_needed) = (FULL.class(ClassId(class as u16)), needs.classes.contains(&(class as u16)));
        Class {
            name: if is_needed { copier.string(record.name.into()) as u16 } else { 0 },
            base: copier.classes.get(&record.base.0.into()).map_or(0, |&base| base as u16),
            members: members(&mut copier, needs, if is_needed { record.members } else { &[] }),
        }
    };
    let classes = classes.iter().map(class).collect();
    let modules = modules.iter().map(|&module| members(&mut copier, needs, FULL.modules[module as usize])).collect();
    let is_linked = |&function: &u32| library::is_native(function) && needs.functions.contains_key(&function);
    let mut natives: Vec<_> = functions.iter().map(|function| Some(*function).filter(is_linked)).collect();
    natives.truncate(natives.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
    let mut helpers: Vec<_> =
        Helper::ALL.iter().map(|&h| function_number(&copier, library::helper(h) as u16)).collect();
    helpers.truncate(helpers.iter().rposition(|&number| number < FIRST_ABSENT_FUNCTION).map_or(0, |last| last + 1));

    let image = copier.writer.finish();
    keelback_bytecode::verify_prelude(&image).expect("a part of a verified image verifies");
    Library { image, classes, modules, natives, helpers }
}

/// One or two control or punctuation characters.
fn placeholder(symbol: u32) -> String {
    const DIGITS: u32 = 48;
    let high = (symbol >= DIGITS).then_some(symbol / DIGITS);
    high.into_iter().chain([symbol % DIGITS]).filter_map(char::from_u32).collect()
}

/// The functions that needed code has as constants, whether or not it calls them.
fn named_by_code(image: &Image<'_>, needs: &Needs) -> Vec<u32> {
    let whole = needs.functions.iter().filter(|(_, (extent, _))| *extent == Extent::Whole);
    let instrs = whole.flat_map(|(&index, _)| library::function(image, index).instrs());
    let constants = instrs.filter_map(|(_, instr)| image.constant(library::operand(instr, Operand::Const)?));
    constants.filter_map(|constant| if let Constant::Builtin(index) = constant { Some(index) } else { None }).collect()
}

fn function_number(copier: &Copier<'_>, function: u16) -> u16 {
    copier.functions.get(&function.into()).map_or(FIRST_ABSENT_FUNCTION | function, |&number| number as u16)
}

fn members(copier: &mut Copier<'_>, needs: &Needs, all: &[Member]) -> Vec<Member> {
    // Unless they import it, scripts reach `builtins` only through the public names that they use, which pull in what they stand for.
    let is_builtins = std::ptr::eq(all, FULL.modules[0]) && !needs.modules.contains(&0);
    let mut kept = Vec::new();
    for member in all.iter().filter(|member| needs.has_name(member.name)) {
        let is_reached = match member.role {
            Role::Class => needs.classes.contains(&member.index),
            Role::Constant => needs.names.contains(&member.name.into()) || !is_builtins,
            _ => needs.functions.contains_key(&member.index.into()) || !is_builtins,
        };
        if !is_reached || is_builtins && library::is_private(text(&copier.from, member.name.into())) {
            continue;
        }
        let index = match member.role {
            Role::Class => renumbered(&copier.classes, member.index.into()) as u16,
            Role::Constant => copier.constant(member.index.into()) as u16,
            _ => function_number(copier, member.index),
        };
        kept.push(Member { name: copier.string(member.name.into()) as u16, index, ..*member });
    }
    kept.sort_by_key(|member| member.name);
    kept
}

/// An image's records and its words of code, apart.
pub fn split(image: &[u8]) -> (Vec<u8>, Vec<u32>) {
    let (records, code) = Image::open(image).expect("the image was verified").split();
    (records, code.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect())
}
