//! The whole library, and the questions that the passes ask of any image.

use keelback_bytecode::{Function, Helper, Image, Import, Instr, Op, Operand, Section};
use keelback_interp::library::{FULL, MODULES, Member, Role, find_member};
use keelback_interp::{ClassId, Sym};

pub fn image() -> Image<'static> {
    Image::open(FULL.image).expect("the library was verified")
}

pub fn text<'a>(image: &Image<'a>, string: u32) -> &'a str {
    image.string(string).expect("the image was verified")
}

pub fn function<'a>(image: &Image<'a>, index: u32) -> Function<'a> {
    image.function(index).expect("the image was verified")
}

pub fn imports<'a>(image: &'a Image<'_>) -> impl Iterator<Item = Import> + 'a {
    (0..image.count(Section::Imports)).filter_map(|index| image.import(index))
}

pub fn member(members: &[Member], name: &str) -> Option<Member> {
    find_member(members, Sym(image().find_string(name.as_bytes())?))
}

/// What a global of this name stands for when the script doesn't define it.
pub fn builtin(name: &str) -> Option<Member> {
    let is_listed = |found: &Member| {
        found.role != Role::Class || member(FULL.class(ClassId(found.index)).members, "__unlisted__").is_none()
    };
    member(FULL.modules[0], name).filter(|found| !is_private(name) && is_listed(found))
}

pub fn is_dunder(name: &str) -> bool {
    name.starts_with("__") && name.ends_with("__")
}

pub fn is_private(name: &str) -> bool {
    name.starts_with('_') && !name.ends_with("__")
}

/// An attribute of a built-in class or one of its ancestors, with the class that has it.
pub fn attribute(class: ClassId, name: &str) -> Option<(ClassId, Member)> {
    FULL.lineage(class).find_map(|class| Some((class, member(FULL.class(class).members, name)?)))
}

pub fn class_name(class: ClassId) -> &'static str {
    text(&image(), FULL.class(class).name.into())
}

pub fn helper(helper: Helper) -> u32 {
    FULL.helpers[helper as usize].into()
}

pub fn is_native(function: u32) -> bool {
    matches!(FULL.natives.get(function as usize), Some(Some(_)))
}

/// The modules that a script may import, with their numbers.
pub fn public_modules() -> impl Iterator<Item = (u32, &'static str)> {
    (0..).zip(MODULES.iter().copied()).filter(|(_, name)| !name.starts_with('_'))
}

/// The value of the instruction's operand of this kind.
pub fn operand(instr: Instr, wanted: Operand) -> Option<u32> {
    instr.operands().find(|&(kind, _)| kind == wanted).map(|(_, value)| value)
}

/// The last of `earlier` to write `register`, unless control may have come another way since.
pub fn last_writer(function: &Function<'_>, earlier: &[(u32, Instr)], register: usize) -> Option<Instr> {
    // Looking further back would make the passes quadratic.
    const REACH: usize = 64;
    let mut recent = earlier.iter().rev().take(REACH);
    let &(pc, writer) = recent.find(|(_, instr)| instr.effects().written().any(|written| written == register))?;
    let lands_after = |&(from, instr): &(u32, Instr)| from < pc && instr.target(from).is_some_and(|to| to > pc.into());
    let end = earlier.last().map_or(0, |&(pc, instr)| i64::from(pc + instr.op.words()));
    let skipped = recent.any(|jump| lands_after(jump) && jump.1.target(jump.0) <= Some(end));
    let caught = function.handlers().any(|handler| (i64::from(pc) + 1..=end).contains(&handler.target.into()));
    (!skipped && !caught).then_some(writer)
}

/// The name of the global that the instruction loads.
pub fn loaded_global<'a>(image: &Image<'a>, function: &Function<'_>, instr: Instr) -> Option<&'a str> {
    let global = image.module(function.module).filter(|_| instr.op == Op::LoadGlobal)?.global(instr.bx().into())?;
    image.string(global.name)
}

/// Where an instruction is, for a message.
pub fn locate(image: &Image<'_>, function: &Function<'_>, pc: u32) -> String {
    let file = image.module(function.module).map(|module| String::from_utf8_lossy(module.file)).unwrap_or_default();
    match function.line_at(pc) {
        Some(line) => format!("{file}:{line}"),
        None => format!("{}, pc {pc}", text(image, function.name)),
    }
}
