//! Builds an image. Nothing is checked here: that is the verifier's job.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use crate::image::{FLAG_WIDE, FORMAT_VERSION, MAGIC, seal};
use crate::record::{Global, Handler, Header, Import, Local, tag};

/// The owned form of a [`Constant`](crate::Constant).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConstantDef {
    None,
    Bool(bool),
    Ellipsis,
    NotImplemented,
    /// Little-endian two's complement, as short as possible.
    Int(Vec<u8>),
    /// The bits, so that 0.0 and -0.0 stay apart.
    Float(u64),
    Str(u32),
    Bytes(Vec<u8>),
    Tuple(Vec<u32>),
    Keywords(Vec<u32>),
    Builtin(u32),
    Type(u32),
    Missing,
}

impl ConstantDef {
    pub fn int(value: i128) -> ConstantDef {
        let sign_bits = if value < 0 { value.leading_ones() } else { value.leading_zeros() };
        ConstantDef::Int(value.to_le_bytes()[..(129 - sign_bits as usize).div_ceil(8)].to_vec())
    }
}

/// The owned form of a [`Function`](crate::Function).
#[derive(Clone, Debug, Default)]
pub struct FunctionDef {
    pub header: Header,
    pub parameters: Vec<u32>,
    pub code: Vec<u32>,
    pub handlers: Vec<Handler>,
    /// Rising pcs, each with the line that starts there.
    pub lines: Vec<(u32, u32)>,
    pub locals: Vec<Local>,
}

impl core::ops::Deref for FunctionDef {
    type Target = Header;

    fn deref(&self) -> &Header {
        &self.header
    }
}

impl core::ops::DerefMut for FunctionDef {
    fn deref_mut(&mut self) -> &mut Header {
        &mut self.header
    }
}

/// The owned form of a [`Module`](crate::Module).
#[derive(Clone, Debug, Default)]
pub struct ModuleDef {
    pub name: u32,
    pub body: u32,
    pub globals: Vec<Global>,
    pub file: String,
    pub source: String,
}

/// An image being built. Equal strings, constants and imports are stored once.
#[derive(Debug, Default)]
pub struct Writer {
    strings: BTreeMap<String, u32>,
    constants: BTreeMap<ConstantDef, u32>,
    imports: BTreeMap<Import, u32>,
    pub functions: Vec<FunctionDef>,
    pub modules: Vec<ModuleDef>,
}

fn intern<K: Ord>(table: &mut BTreeMap<K, u32>, key: K) -> u32 {
    let next = table.len() as u32;
    *table.entry(key).or_insert(next)
}

fn in_order<K>(table: &BTreeMap<K, u32>) -> impl Iterator<Item = &K> {
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_unstable_by_key(|&(_, &index)| index);
    entries.into_iter().map(|(key, _)| key)
}

impl Writer {
    pub fn string(&mut self, text: &str) -> u32 {
        self.strings.get(text).copied().unwrap_or_else(|| intern(&mut self.strings, text.into()))
    }

    pub fn constant(&mut self, constant: ConstantDef) -> u32 {
        intern(&mut self.constants, constant)
    }

    pub fn import(&mut self, import: Import) -> u32 {
        intern(&mut self.imports, import)
    }

    /// The image's bytes.
    pub fn finish(&self) -> Vec<u8> {
        let narrow = self.encode(false);
        if narrow.overflowed { self.encode(true).bytes } else { narrow.bytes }
    }

    fn encode(&self, wide: bool) -> Output {
        let mut records = Output { wide, ..Output::default() };
        let mut ends = Vec::new();
        let mut add = |write: &dyn Fn(&mut Output)| {
            write(&mut records);
            ends.push(records.bytes.len() as u32);
        };
        in_order(&self.strings).for_each(|text| add(&|out| out.bytes.extend(text.as_bytes())));
        in_order(&self.constants).for_each(|constant| add(&|out| out.constant(constant)));
        let mut words = 0;
        for function in &self.functions {
            add(&|out| out.function(function, words));
            words += function.code.len() as u32;
        }
        self.modules.iter().for_each(|module| add(&|out| out.module(module)));
        in_order(&self.imports).for_each(|&import| add(&|out| out.import(import)));

        let mut image = Output { wide, overflowed: records.overflowed, bytes: MAGIC.to_vec() };
        image.bytes.extend(FORMAT_VERSION.to_le_bytes());
        image.bytes.extend(if wide { FLAG_WIDE } else { 0 }.to_le_bytes());
        image.bytes.extend([0; 4]);
        let counts =
            [self.strings.len(), self.constants.len(), self.functions.len(), self.modules.len(), self.imports.len()];
        image.indexes(counts.into_iter().map(|count| count as u32).chain([words]));
        image.bytes.extend(self.functions.iter().flat_map(|function| &function.code).flat_map(|w| w.to_le_bytes()));
        image.indexes(ends.into_iter().chain(self.strings.values().copied()));
        image.bytes.extend(records.bytes);
        seal(&mut image.bytes);
        image
    }
}

#[derive(Default)]
struct Output {
    bytes: Vec<u8>,
    wide: bool,
    /// An index didn't fit in two bytes.
    overflowed: bool,
}

impl Output {
    fn number(&mut self, mut value: u32) {
        while value >= 0x80 {
            self.bytes.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.bytes.push(value as u8);
    }

    fn tagged(&mut self, tag: u8, value: u32) {
        self.bytes.push(tag);
        self.number(value);
    }

    fn indexes(&mut self, values: impl IntoIterator<Item = u32>) {
        for value in values {
            self.overflowed |= value > u16::MAX.into();
            self.bytes.extend(&value.to_le_bytes()[..if self.wide { 4 } else { 2 }]);
        }
    }

    fn tagged_indexes(&mut self, tag: u8, values: &[u32]) {
        self.tagged(tag, values.len() as u32);
        self.indexes(values.iter().copied());
    }

    fn counted_bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u32);
        self.bytes.extend(bytes);
    }

    fn constant(&mut self, constant: &ConstantDef) {
        match constant {
            ConstantDef::None => self.bytes.push(tag::NONE),
            ConstantDef::Bool(value) => self.bytes.push(if *value { tag::TRUE } else { tag::FALSE }),
            ConstantDef::Ellipsis => self.bytes.push(tag::ELLIPSIS),
            ConstantDef::NotImplemented => self.bytes.push(tag::NOT_IMPLEMENTED),
            ConstantDef::Int(bytes) => self.bytes.extend([tag::INT].iter().chain(bytes)),
            ConstantDef::Float(bits) => self.bytes.extend([tag::FLOAT].into_iter().chain(bits.to_le_bytes())),
            ConstantDef::Str(index) => self.tagged(tag::STR, *index),
            ConstantDef::Bytes(bytes) => self.bytes.extend([tag::BYTES].iter().chain(bytes)),
            ConstantDef::Tuple(items) => self.tagged_indexes(tag::TUPLE, items),
            ConstantDef::Keywords(names) => self.tagged_indexes(tag::KEYWORDS, names),
            ConstantDef::Builtin(index) => self.tagged(tag::BUILTIN, *index),
            ConstantDef::Type(index) => self.tagged(tag::TYPE, *index),
            ConstantDef::Missing => self.bytes.push(tag::MISSING),
        }
    }

    fn function(&mut self, function: &FunctionDef, code_start: u32) {
        let Header { flags, registers, positional, positional_only, captures, .. } = function.header;
        self.number(function.name);
        self.number(function.module);
        self.bytes.extend([flags, registers, positional, positional_only, captures]);
        self.number(function.doc.map_or(0, |index| index + 1));
        self.number(function.defaults.map_or(0, |index| index + 1));
        self.number(function.parameters.len() as u32);
        self.indexes(function.parameters.iter().copied());
        self.number(code_start);
        self.number(function.code.len() as u32);
        self.number(function.handlers.len() as u32);
        for handler in &function.handlers {
            self.bytes.extend([handler.start, handler.end, handler.target].into_iter().flat_map(u16::to_le_bytes));
            self.bytes.push(handler.register);
        }
        if function.lines.is_empty() && function.locals.is_empty() {
            return;
        }
        let (mut table, mut previous) = (Output::default(), (0, 0u32));
        for &(pc, line) in &function.lines {
            let step = line.wrapping_sub(previous.1) as i32;
            table.number(pc.wrapping_sub(previous.0));
            table.number(((step << 1) ^ (step >> 31)) as u32);
            previous = (pc, line);
        }
        self.counted_bytes(&table.bytes);
        for local in &function.locals {
            self.number(local.name << 1 | u32::from(local.in_cell));
            self.bytes.push(local.register);
        }
    }

    fn module(&mut self, module: &ModuleDef) {
        self.number(module.name);
        self.number(module.body);
        self.number(module.globals.len() as u32);
        self.indexes(module.globals.iter().map(|global| global.name << 1 | u32::from(global.external)));
        if !module.file.is_empty() || !module.source.is_empty() {
            self.counted_bytes(module.file.as_bytes());
            self.bytes.extend(module.source.as_bytes());
        }
    }

    fn import(&mut self, import: Import) {
        match import {
            Import::Module(index) => self.tagged(tag::IMPORT_MODULE, index),
            Import::Library(name) => self.tagged(tag::IMPORT_LIBRARY, name),
            Import::Name { name, fewest, most } => {
                self.tagged(tag::IMPORT_NAME, name);
                self.bytes.extend([fewest, most]);
            }
        }
    }
}
