//! Shows an image as text.

use core::fmt::{self, Display, Formatter};

use crate::encoding::Indexes;
use crate::helper::Helper;
use crate::image::{Image, Section};
use crate::instr::Instr;
use crate::op::{Op, Operand};
use crate::record::{Constant, Function, Import};

/// Displays every import and function of an image.
pub struct Disassembly<'a>(pub Image<'a>);

impl Display for Disassembly<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let image = &self.0;
        for index in 0..image.count(Section::Imports) {
            f.write_str("import ")?;
            write_import(f, image, index)?;
            writeln!(f)?;
        }
        for index in 0..image.count(Section::Functions) {
            let Some(function) = image.function(index) else { continue };
            write!(f, "function {index} {}(", name(image, function.name))?;
            write_list(f, function.parameters, |f, index| f.write_str(name(image, index)))?;
            writeln!(f, "): {} registers, {} words", function.registers, function.code.len())?;
            let mut lines = function.lines().peekable();
            for (pc, instr) in function.instrs() {
                match core::iter::from_fn(|| lines.next_if(|&(start, _)| start <= pc)).last() {
                    Some((_, line)) => write!(f, "{line:>5}")?,
                    None => f.write_str("     ")?,
                }
                writeln!(f, " {pc:>5}  {}", Listing { image, function: &function, pc, instr })?;
            }
            for h in function.handlers() {
                writeln!(f, "      catch {}..{} -> {} in r{}", h.start, h.end, h.target, h.register)?;
            }
        }
        Ok(())
    }
}

/// Displays one instruction.
pub struct Listing<'a> {
    pub image: &'a Image<'a>,
    pub function: &'a Function<'a>,
    pub pc: u32,
    pub instr: Instr,
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Listing { image, function, pc, instr } = *self;
        write!(f, "{:<15}", instr.op.name())?;
        for (operand, value) in instr.operands().skip(usize::from(matches!(instr.op, Op::Jump | Op::Loop))) {
            f.write_str(" ")?;
            match operand {
                Operand::Count | Operand::Flag | Operand::Conversion | Operand::Capture => write!(f, "{value}"),
                Operand::Small => write!(f, "{}", value as i8),
                Operand::Int => write!(f, "{}", value as i16),
                Operand::Const | Operand::Keywords => write_constant(f, image, value, true),
                Operand::Global => {
                    let global = image.module(function.module).and_then(|module| module.global(value as usize));
                    f.write_str(global.map_or("?", |global| name(image, global.name)))
                }
                Operand::Helper => f.write_str(Helper::ALL.get(value as usize).map_or("?", |helper| helper.name())),
                Operand::Forward | Operand::Backward => write!(f, "-> {}", instr.target(pc).unwrap_or(0)),
                Operand::Name => f.write_str(name(image, value)),
                Operand::Function => write!(f, "function {value}"),
                Operand::Import => write_import(f, image, value),
                _ => write!(f, "r{value}"),
            }?;
        }
        Ok(())
    }
}

fn name<'a>(image: &Image<'a>, index: u32) -> &'a str {
    image.string(index).unwrap_or("?")
}

fn write_list(
    f: &mut Formatter<'_>,
    items: Indexes<'_>,
    write: impl Fn(&mut Formatter<'_>, u32) -> fmt::Result,
) -> fmt::Result {
    for (position, item) in items.iter().enumerate() {
        f.write_str(if position == 0 { "" } else { ", " })?;
        write(f, item)?;
    }
    Ok(())
}

fn write_import(f: &mut Formatter<'_>, image: &Image<'_>, index: u32) -> fmt::Result {
    match image.import(index) {
        Some(Import::Module(index)) => write!(f, "module {}", image.module(index).map_or("?", |m| name(image, m.name))),
        Some(Import::Library(index)) => write!(f, "library {}", name(image, index)),
        Some(Import::Name { name: index, fewest, most }) => write!(f, "name {}/{fewest}..{most}", name(image, index)),
        None => f.write_str("?"),
    }
}

fn write_constant(f: &mut Formatter<'_>, image: &Image<'_>, index: u32, outermost: bool) -> fmt::Result {
    match image.constant(index) {
        Some(Constant::None) => f.write_str("None"),
        Some(Constant::Bool(value)) => f.write_str(if value { "True" } else { "False" }),
        Some(Constant::Ellipsis) => f.write_str("..."),
        Some(Constant::NotImplemented) => f.write_str("NotImplemented"),
        Some(Constant::Int(bytes)) => match Constant::narrow_int(bytes) {
            Some(value) => write!(f, "{value}"),
            None => write!(f, "<int of {} bytes>", bytes.len()),
        },
        Some(Constant::Float(value)) => write!(f, "{value:?}"),
        Some(Constant::Str(index)) => write!(f, "{:?}", name(image, index)),
        Some(Constant::Bytes(bytes)) => write!(f, "b\"{}\"", bytes.escape_ascii()),
        Some(Constant::Tuple(items)) if outermost => {
            f.write_str("(")?;
            write_list(f, items, |f, item| write_constant(f, image, item, false))?;
            f.write_str(")")
        }
        Some(Constant::Keywords(names)) => write_list(f, names, |f, index| write!(f, "{}=", name(image, index))),
        Some(Constant::Builtin(index)) => f.write_str(image.function(index).map_or("?", |f| name(image, f.name))),
        Some(Constant::Type(index)) => write!(f, "<class {index}>"),
        Some(Constant::Missing) => f.write_str("<missing>"),
        Some(Constant::Tuple(_)) | None => f.write_str("?"),
    }
}
