//! Names for the library's functions and classes that hold across builds, and a test of whether one has changed.

use alloc::vec::Vec;

use keelback_bytecode::{Constant, Image, Import, Operand, Section, crc32};

use super::Output;
use crate::library::{ClassId, Library};

pub(super) struct Catalogue {
    image: Image<'static>,
    library: &'static Library,
    /// Each function's module, name and number, sorted.
    functions: Vec<[u32; 3]>,
}

/// Lambdas and the like share a name, and are told apart by their order.
#[derive(Clone, Copy)]
pub(super) struct FunctionName<'a> {
    pub module: &'a str,
    pub name: &'a str,
    pub ordinal: usize,
}

pub(super) fn find_module(image: &Image<'_>, name: &str) -> Option<u32> {
    let name = image.find_string(name.as_bytes())?;
    (0..image.count(Section::Modules)).find(|&number| image.module(number).is_some_and(|module| module.name == name))
}

impl Catalogue {
    pub fn new(image: Image<'static>, library: &'static Library) -> Catalogue {
        let entry = |index| image.function(index).map(|function| [function.module, function.name, index]);
        let mut functions: Vec<_> = (0..image.count(Section::Functions)).filter_map(entry).collect();
        functions.sort_unstable();
        Catalogue { image, library, functions }
    }

    fn string(&self, index: u32) -> &'static str {
        self.image.string(index).unwrap_or_default()
    }

    fn module_name(&self, number: u32) -> &'static str {
        self.image.module(number).map_or("", |module| self.string(module.name))
    }

    fn namesakes(&self, module: u32, name: u32) -> impl Iterator<Item = u32> + '_ {
        let first = self.functions.partition_point(|&entry| entry < [module, name, 0]);
        self.functions[first..].iter().take_while(move |entry| entry[..2] == [module, name]).map(|entry| entry[2])
    }

    pub fn function_name(&self, index: u32) -> FunctionName<'static> {
        let (module, name) = self.image.function(index).map_or((0, 0), |function| (function.module, function.name));
        let ordinal = self.namesakes(module, name).position(|other| other == index).unwrap_or(0);
        FunctionName { module: self.module_name(module), name: self.string(name), ordinal }
    }

    pub fn find_function(&self, FunctionName { module, name, ordinal }: FunctionName<'_>) -> Option<u32> {
        self.namesakes(find_module(&self.image, module)?, self.image.find_string(name.as_bytes())?).nth(ordinal)
    }

    fn classes_named(&self, name: u32) -> impl Iterator<Item = ClassId> + '_ {
        let classes = self.library.classes.iter().zip(0..);
        classes.filter(move |(class, _)| u32::from(class.name) == name).map(|(_, id)| ClassId(id))
    }

    /// The name, and the place among the classes that share it.
    pub fn class_name(&self, class: ClassId) -> (&'static str, usize) {
        let name = self.library.class(class).name.into();
        (self.string(name), self.classes_named(name).position(|other| other == class).unwrap_or(0))
    }

    pub fn find_class(&self, name: &str, ordinal: usize) -> Option<ClassId> {
        self.classes_named(self.image.find_string(name.as_bytes())?).nth(ordinal)
    }

    /// A checksum of a function's code with everything in it spelled out. It changes only when the code does.
    pub fn fingerprint(&self, index: u32) -> u32 {
        let (Some(function), mut out) = (self.image.function(index), Output::default()) else { return 0 };
        out.0.extend([function.flags, function.registers, function.captures]);
        function.parameters.iter().for_each(|name| out.text(self.string(name)));
        for handler in function.handlers() {
            [handler.start, handler.end, handler.target, handler.register.into()]
                .into_iter()
                .for_each(|part| out.number(part));
        }
        for (_, instr) in function.instrs() {
            out.byte(instr.op as u8);
            instr.operands().for_each(|(kind, value)| self.spell_operand(&mut out, function.module, kind, value));
        }
        crc32(&out.0)
    }

    fn spell_operand(&self, out: &mut Output, module: u32, kind: Operand, value: u32) {
        match kind {
            Operand::Const | Operand::Keywords => self.spell_constant(out, value),
            Operand::Name => out.text(self.string(value)),
            Operand::Function => out.text(self.function_name(value).name),
            Operand::Global => {
                let global = self.image.module(module).and_then(|module| module.global(value as usize));
                out.text(global.map_or("", |global| self.string(global.name)));
            }
            Operand::Import => out.text(match self.image.import(value) {
                Some(Import::Module(number)) => self.module_name(number),
                Some(Import::Library(name) | Import::Name { name, .. }) => self.string(name),
                None => "",
            }),
            _ => out.number(value),
        }
    }

    /// A tuple holds no tuples, so this goes one level deep.
    fn spell_constant(&self, out: &mut Output, index: u32) {
        match self.image.constant(index) {
            Some(Constant::Str(string)) => out.text(self.string(string)),
            Some(Constant::Int(bytes) | Constant::Bytes(bytes)) => out.bytes(bytes),
            Some(Constant::Float(number)) => out.number(number.to_bits()),
            Some(Constant::Tuple(items)) => items.iter().for_each(|item| self.spell_constant(out, item)),
            Some(Constant::Keywords(names)) => names.iter().for_each(|name| out.text(self.string(name))),
            Some(Constant::Builtin(function)) => out.text(self.function_name(function).name),
            Some(Constant::Type(class)) => out.text(self.class_name(ClassId(class as u16)).0),
            Some(Constant::Bool(truth)) => out.byte(truth.into()),
            Some(Constant::Ellipsis) => out.byte(2),
            Some(Constant::NotImplemented) => out.byte(3),
            Some(Constant::Missing) => out.byte(4),
            Some(Constant::None) | None => out.byte(5),
        }
    }
}
