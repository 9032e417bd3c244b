//! Views of an image's records: constants, functions, modules and imports.

use crate::encoding::{Indexes, Reader};
use crate::instr::Instr;

/// The bits of [`Function::flags`].
pub mod flags {
    /// Has `*args`, in the register after the keyword-only parameters.
    pub const VAR_POSITIONAL: u8 = 1;
    /// Has `**kwargs`, in the last parameter register.
    pub const VAR_KEYWORD: u8 = 2;
    /// A call makes a generator; with `ASYNC`, an asynchronous generator.
    pub const GENERATOR: u8 = 4;
    /// A call makes a coroutine.
    pub const ASYNC: u8 = 8;
    pub const ALL: u8 = 15;
}

pub(crate) mod tag {
    pub const NONE: u8 = 0;
    pub const FALSE: u8 = 1;
    pub const TRUE: u8 = 2;
    pub const ELLIPSIS: u8 = 3;
    pub const INT: u8 = 4;
    pub const FLOAT: u8 = 5;
    pub const STR: u8 = 6;
    pub const BYTES: u8 = 7;
    pub const TUPLE: u8 = 8;
    pub const KEYWORDS: u8 = 9;
    pub const BUILTIN: u8 = 10;
    pub const TYPE: u8 = 11;
    pub const MISSING: u8 = 12;
    pub const NOT_IMPLEMENTED: u8 = 13;

    pub const IMPORT_MODULE: u8 = 0;
    pub const IMPORT_LIBRARY: u8 = 1;
    pub const IMPORT_NAME: u8 = 2;
}

#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum Constant<'a> {
    None,
    Bool(bool),
    Ellipsis,
    NotImplemented,
    /// Little-endian two's complement, of any length but 0.
    Int(&'a [u8]),
    Float(f64),
    Str(u32),
    Bytes(&'a [u8]),
    /// Constants that are values, and not tuples.
    Tuple(Indexes<'a>),
    /// The strings that name a call's keyword arguments. Not a value.
    Keywords(Indexes<'a>),
    /// A function of the prelude. Only the prelude may hold one.
    Builtin(u32),
    /// A built-in class. Only the prelude may hold one.
    Type(u32),
    /// The default of an optional argument that was left out. Only the prelude may hold one.
    Missing,
}

impl<'a> Constant<'a> {
    pub(crate) fn read(mut reader: Reader<'a>) -> Option<Constant<'a>> {
        Some(match reader.byte()? {
            tag::NONE => Constant::None,
            tag::FALSE => Constant::Bool(false),
            tag::TRUE => Constant::Bool(true),
            tag::ELLIPSIS => Constant::Ellipsis,
            tag::NOT_IMPLEMENTED => Constant::NotImplemented,
            tag::INT if !reader.rest.is_empty() => Constant::Int(reader.rest),
            tag::FLOAT => Constant::Float(f64::from_le_bytes(*reader.rest.first_chunk()?)),
            tag::STR => Constant::Str(reader.number()?),
            tag::BYTES => Constant::Bytes(reader.rest),
            tag::TUPLE => Constant::Tuple(reader.counted_indexes()?),
            tag::KEYWORDS => Constant::Keywords(reader.counted_indexes()?),
            tag::BUILTIN => Constant::Builtin(reader.number()?),
            tag::TYPE => Constant::Type(reader.number()?),
            tag::MISSING => Constant::Missing,
            _ => return None,
        })
    }

    /// The value of the bytes of an `Int`, if it fits.
    pub fn narrow_int(bytes: &[u8]) -> Option<i128> {
        let mut all = [if *bytes.last()? >= 0x80 { 0xFF } else { 0 }; 16];
        all.get_mut(..bytes.len())?.copy_from_slice(bytes);
        Some(i128::from_le_bytes(all))
    }
}

/// An exception in `start..end` goes to `target`, in `register`. The registers above lose their values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handler {
    pub start: u16,
    pub end: u16,
    pub target: u16,
    pub register: u8,
}

const HANDLER_BYTES: usize = 7;

/// A variable's place, for debuggers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    pub name: u32,
    /// The function's captures are numbered on from its last register.
    pub register: u8,
    /// The register holds a cell, which holds the value.
    pub in_cell: bool,
}

/// What a function's record starts with. [`Function`] and `FunctionDef` both have its fields as their own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Header {
    /// The string of its qualified name.
    pub name: u32,
    pub module: u32,
    pub flags: u8,
    pub registers: u8,
    /// Parameters that can be given by position, of which the first `positional_only` have no keyword.
    pub positional: u8,
    pub positional_only: u8,
    pub captures: u8,
    /// The string of its docstring.
    pub doc: Option<u32>,
    /// For a function that is itself a constant: a tuple constant with a default for each of its last named
    /// parameters.
    pub defaults: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub header: Header,
    /// The strings that name the positional and then the keyword-only parameters.
    pub parameters: Indexes<'a>,
    /// Where its code starts among all the image's code, in words.
    pub code_start: u32,
    pub code: &'a [[u8; 4]],
    handlers: &'a [[u8; HANDLER_BYTES]],
    /// Line table, then variables. Empty if stripped.
    debug: Reader<'a>,
}

impl core::ops::Deref for Function<'_> {
    type Target = Header;

    #[inline(always)]
    fn deref(&self) -> &Header {
        &self.header
    }
}

impl core::fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{} bytes", self.rest.len())
    }
}

impl<'a> Function<'a> {
    pub(crate) fn read(mut reader: Reader<'a>, all_code: &'a [u8]) -> Option<Function<'a>> {
        let (name, module) = (reader.number()?, reader.number()?);
        let &[flags, registers, positional, positional_only, captures] = reader.bytes(5)? else { return None };
        let (doc, defaults) = (reader.number()?.checked_sub(1), reader.number()?.checked_sub(1));
        let parameters = reader.counted_indexes()?;
        let (code_start, words) = (reader.number()?, reader.number()?);
        let code = all_code.as_chunks().0.get(code_start as usize..)?.get(..words as usize)?;
        let handlers = reader.number()? as usize;
        let handlers = reader.bytes(handlers.checked_mul(HANDLER_BYTES)?)?.as_chunks().0;
        let header = Header { name, module, flags, registers, positional, positional_only, captures, doc, defaults };
        Some(Function { header, parameters, code_start, code, handlers, debug: reader })
    }

    /// How many registers a call fills.
    pub fn parameter_registers(&self) -> usize {
        self.parameters.len() + (self.flags & (flags::VAR_POSITIONAL | flags::VAR_KEYWORD)).count_ones() as usize
    }

    /// Whether a call makes a generator or coroutine.
    pub fn is_resumable(&self) -> bool {
        self.flags & (flags::GENERATOR | flags::ASYNC) != 0
    }

    pub fn instr(&self, pc: u32) -> Option<Instr> {
        let word = |pc: u32| self.code.get(pc as usize).map(|&bytes| u32::from_le_bytes(bytes));
        let instr = Instr::from_word(word(pc)?)?;
        if instr.op.words() == 2 { Some(instr.with_extra(word(pc + 1)?)) } else { Some(instr) }
    }

    /// Each instruction with its pc, up to the first that doesn't decode.
    pub fn instrs(self) -> impl Iterator<Item = (u32, Instr)> + 'a {
        let mut next = 0;
        core::iter::from_fn(move || {
            let (pc, instr) = (next, self.instr(next)?);
            next += instr.op.words();
            Some((pc, instr))
        })
    }

    fn decode_handler(bytes: &[u8; HANDLER_BYTES]) -> Handler {
        let half = |at: usize| u16::from_le_bytes([bytes[at], bytes[at + 1]]);
        Handler { start: half(0), end: half(2), target: half(4), register: bytes[6] }
    }

    /// The handlers, in order. Their ranges don't overlap.
    pub fn handlers(&self) -> impl Iterator<Item = Handler> + 'a {
        self.handlers.iter().map(Self::decode_handler)
    }

    pub fn handler_at(&self, pc: u32) -> Option<Handler> {
        let position = self.handlers.partition_point(|bytes| u32::from(Self::decode_handler(bytes).end) <= pc);
        self.handlers.get(position).map(Self::decode_handler).filter(|handler| u32::from(handler.start) <= pc)
    }

    /// The pcs at which the source line changes, with the new line.
    pub fn lines(&self) -> impl Iterator<Item = (u32, u32)> + use<'a> {
        let mut debug = self.debug;
        let mut table = Reader { rest: debug.counted_bytes().unwrap_or_default(), ..debug };
        let (mut pc, mut line) = (0u32, 0u32);
        core::iter::from_fn(move || {
            pc = pc.wrapping_add(table.number()?);
            let zigzag = table.number()?;
            line = line.wrapping_add((zigzag >> 1) ^ (zigzag & 1).wrapping_neg());
            Some((pc, line))
        })
    }

    pub fn line_at(&self, pc: u32) -> Option<u32> {
        self.lines().take_while(|&(start, _)| start <= pc).last().map(|(_, line)| line)
    }

    /// The named variables that are the function's own.
    pub fn locals(&self) -> impl Iterator<Item = Local> + use<'a> {
        let registers = self.registers;
        self.variables().filter(move |local| local.register < registers)
    }

    /// The named variables, captured ones included. The verifier doesn't vouch for them.
    pub fn variables(&self) -> impl Iterator<Item = Local> + use<'a> {
        let mut debug = self.debug;
        debug.counted_bytes();
        core::iter::from_fn(move || {
            let entry = debug.number()?;
            Some(Local { name: entry >> 1, in_cell: entry & 1 != 0, register: debug.byte()? })
        })
    }
}

/// A global slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Global {
    pub name: u32,
    /// The module never assigns it, so it stands for a builtin or a host function.
    pub external: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Module<'a> {
    pub name: u32,
    /// The function that runs on import.
    pub body: u32,
    globals: Indexes<'a>,
    /// Empty if stripped.
    pub file: &'a [u8],
    /// Empty if stripped.
    pub source: &'a [u8],
}

impl<'a> Module<'a> {
    pub(crate) fn read(mut reader: Reader<'a>) -> Option<Module<'a>> {
        let (name, body, globals) = (reader.number()?, reader.number()?, reader.counted_indexes()?);
        let file = reader.counted_bytes().unwrap_or_default();
        Some(Module { name, body, globals, file, source: reader.rest })
    }

    pub fn global_count(&self) -> usize {
        self.globals.len()
    }

    pub fn global(&self, slot: usize) -> Option<Global> {
        self.globals.get(slot).map(|entry| Global { name: entry >> 1, external: entry & 1 != 0 })
    }

    pub fn globals(self) -> impl Iterator<Item = Global> + 'a {
        (0..self.global_count()).filter_map(move |slot| self.global(slot))
    }
}

/// Something that the program needs from outside a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Import {
    /// Another module of the image.
    Module(u32),
    /// The engine's library module that this string names.
    Library(u32),
    /// A name that the program calls and never defines, with the fewest and most arguments that it passes.
    /// If it is no builtin, it should be a host function.
    Name { name: u32, fewest: u8, most: u8 },
}

impl Import {
    pub(crate) fn read(mut reader: Reader<'_>) -> Option<Import> {
        let (tag, index) = (reader.byte()?, reader.number()?);
        match tag {
            tag::IMPORT_MODULE => Some(Import::Module(index)),
            tag::IMPORT_LIBRARY => Some(Import::Library(index)),
            tag::IMPORT_NAME => Some(Import::Name { name: index, fewest: reader.byte()?, most: reader.byte()? }),
            _ => None,
        }
    }
}
