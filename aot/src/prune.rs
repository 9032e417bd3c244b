//! Writes smaller images: the needed part of the library, and programs without what a device never reads.

use std::collections::{BTreeMap, BTreeSet};

use keelback_bytecode::{
    Constant, Function, FunctionDef, Header, Helper, Image, Instr, Linker, Op, Operand, Section, Source, Verified,
};
use keelback_interp::ClassId;
use keelback_interp::feature::Feature;
use keelback_interp::library::{FULL, Member, NAMED, Role};

use crate::library::{self, text};
use crate::needs::{Extent, Needs};

/// Numbers the items in order, skipping repeats.
fn numbering(order: impl IntoIterator<Item = u32>) -> (BTreeMap<u32, u32>, Vec<u32>) {
    let mut seen = BTreeSet::new();
    let order: Vec<_> = order.into_iter().filter(|&old| seen.insert(old)).collect();
    (order.iter().copied().zip(0..).collect(), order)
}

/// The shortest code that verifies, for a body that never runs.
fn spin() -> u32 {
    Instr::abx(Op::Loop, 0, 1).word()
}

/// The program without its source text. If it is closed, it can't read its docstrings, variable names and file names,
/// so they go too. Functions and their instructions keep their numbers.
pub fn program(image: Image<'_>, lines: bool, is_closed: bool) -> Verified<'static> {
    // Only a hand-made image, whose tuples come before their items, can outgrow an operand.
    let pruned = without_text(image, lines, is_closed).and_then(|bytes| keelback_bytecode::verify(bytes).ok());
    pruned.unwrap_or_else(|| keelback_bytecode::verify(image.bytes().to_vec()).expect("the image was verified"))
}

fn without_text(image: Image<'_>, lines: bool, is_closed: bool) -> Option<Vec<u8>> {
    let (mut linker, source) = (Linker::default(), Source::alone(image));
    // Constants keep their order, so that each still fits the operand that names it.
    for index in 0..image.count(Section::Constants) {
        linker.constant(&source, index)?;
    }
    for function in (0..image.count(Section::Functions)).map(|index| library::function(&image, index)) {
        let copy = if is_closed { linker.stripped(&source, function) } else { linker.function(&source, function) }?;
        linker.writer.functions.push(FunctionDef { lines: function.lines().filter(|_| lines).collect(), ..copy });
    }
    for index in 0..image.count(Section::Modules) {
        linker.add_stripped_module(&source, index)?;
        let file = image.module(index).filter(|_| !is_closed).map(|module| module.file);
        linker.writer.modules[index as usize].file = String::from_utf8_lossy(file.unwrap_or_default()).into_owned();
    }
    Some(linker.writer.finish())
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
    needed_library(needs).expect("the library was verified, and a part of it fits where the whole did")
}

fn needed_library(needs: &Needs) -> Option<Library> {
    let (mut linker, mut source) = (Linker::default(), Source::alone(library::image()));
    let (from, is_dynamic) = (source.image, needs.features & Feature::Dynamic.bit() != 0);
    for symbol in 0..NAMED.symbols {
        // The number is baked in, but a name that nothing looks up may have any text that no name can have.
        match needs.names.contains(&symbol) {
            true => linker.string(&source, symbol)?,
            false => linker.writer.string(&placeholder(symbol)),
        };
    }

    if needs.any_name.is_some() {
        // Members are listed in the order of their names' numbers, and what sorting them costs depends on it.
        let classes = needs.classes.iter().map(|&class| FULL.class(ClassId(class)).members);
        let members = classes.chain(needs.modules.iter().map(|&module| FULL.modules[module as usize])).flatten();
        for name in members.map(|member| member.name).collect::<BTreeSet<_>>() {
            linker.string(&source, name.into())?;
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
    (source.builtins, source.functions) = (function_numbers.clone(), function_numbers);
    (source.classes, source.modules) = (class_numbers, module_numbers);

    for &index in &functions {
        let mut function = library::function(&from, index);
        if is_anonymous(index, &function) {
            function.header.name = 0;
        }
        let copy = match needs.functions.get(&index) {
            Some((Extent::Whole, _)) => linker.stripped(&source, function)?,
            Some((Extent::Native, _)) => {
                let mut copy = linker.signature(&source, function)?;
                copy.registers = function.parameter_registers().max(1) as u8;
                // SystemError, should a native fall back after all.
                copy.code = [Op::LoadNone, Op::Reraise].map(|op| Instr::abc(op, 0, 0, 0).word()).to_vec();
                copy
            }
            None => {
                let module = source.modules.get(&function.module).copied().unwrap_or(0);
                let header = Header { module, ..Header::default() };
                FunctionDef { header, code: vec![spin()], ..FunctionDef::default() }
            }
        };
        linker.writer.functions.push(copy);
    }
    modules.iter().try_for_each(|&module| linker.add_stripped_module(&source, module))?;

    let class = |&class: &u32| {
        let (record, is_needed) = (FULL.class(ClassId(class as u16)), needs.classes.contains(&(class as u16)));
        Some(Class {
            name: if is_needed { linker.string(&source, record.name.into())? as u16 } else { 0 },
            base: source.classes.get(&record.base.0.into()).map_or(0, |&base| base as u16),
            members: members(&mut linker, &source, needs, if is_needed { record.members } else { &[] })?,
        })
    };
    let classes = classes.iter().map(class).collect::<Option<_>>()?;
    let module = |&module: &u32| members(&mut linker, &source, needs, FULL.modules[module as usize]);
    let modules = modules.iter().map(module).collect::<Option<_>>()?;
    let is_linked = |&function: &u32| library::is_native(function) && needs.functions.contains_key(&function);
    let mut natives: Vec<_> = functions.iter().map(|function| Some(*function).filter(is_linked)).collect();
    natives.truncate(natives.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
    let mut helpers: Vec<_> =
        Helper::ALL.iter().map(|&h| function_number(&source, library::helper(h) as u16)).collect();
    helpers.truncate(helpers.iter().rposition(|&number| number < FIRST_ABSENT_FUNCTION).map_or(0, |last| last + 1));

    let image = linker.writer.finish();
    keelback_bytecode::verify_prelude(&image).expect("a part of a verified image verifies");
    Some(Library { image, classes, modules, natives, helpers })
}

/// Whether nothing can show the function's name: only the code that the compiler makes for a statement calls it.
fn is_anonymous(index: u32, function: &Function<'_>) -> bool {
    Helper::ALL.iter().any(|&helper| library::helper(helper) == index)
        && !function.is_resumable()
        && library::is_private(text(&library::image(), function.name))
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

fn function_number(source: &Source<'_>, function: u16) -> u16 {
    source.functions.get(&function.into()).map_or(FIRST_ABSENT_FUNCTION | function, |&number| number as u16)
}

fn members(linker: &mut Linker, source: &Source<'_>, needs: &Needs, all: &[Member]) -> Option<Vec<Member>> {
    // Unless they import it, scripts reach `builtins` only through the public names that they use, which pull in what they stand for.
    let is_builtins = std::ptr::eq(all, FULL.modules[0]) && !needs.modules.contains(&0);
    let mut kept = Vec::new();
    for member in all.iter().filter(|member| needs.has_name(member.name)) {
        let is_reached = match member.role {
            Role::Class => needs.classes.contains(&member.index),
            Role::Constant => needs.names.contains(&member.name.into()) || !is_builtins,
            _ => needs.functions.contains_key(&member.index.into()) || !is_builtins,
        };
        if !is_reached || is_builtins && library::is_private(text(&source.image, member.name.into())) {
            continue;
        }
        let index = match member.role {
            Role::Class => *source.classes.get(&member.index.into())? as u16,
            Role::Constant => linker.constant(source, member.index.into())? as u16,
            _ => function_number(source, member.index),
        };
        kept.push(Member { name: linker.string(source, member.name.into())? as u16, index, ..*member });
    }
    kept.sort_by_key(|member| member.name);
    Some(kept)
}

/// An image's records and its words of code, apart.
pub fn split(image: &[u8]) -> (Vec<u8>, Vec<u32>) {
    let (records, code) = Image::open(image).expect("the image was verified").split();
    (records, code.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect())
}
