//! Follows names through the library until nothing new turns up.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use keelback_bytecode::{Constant, Function, Helper, Image, Import, Instr, Op, Operand, flags};
use keelback_interp::facts::{Facts, Reflection};
use keelback_interp::library::{FULL, MODULES, Member, NAMED, Role};
use keelback_interp::{ClassId, Value, builtin, ty};

use super::rules;
use crate::library::{self, loaded_global, text};
use crate::needs::{Extent, Needs};

#[derive(Clone)]
pub struct Search {
    library: Image<'static>,
    /// Its classes and names need only be there; the three sets below are those whose functions may run.
    pub needs: Needs,
    instantiated: BTreeSet<u16>,
    constructed: BTreeSet<u16>,
    mentioned: BTreeSet<u32>,
    any_constructor: bool,
    /// Something may use `%` on text.
    formats: bool,
    waiting: Vec<u32>,
    /// What is being pulled in, for the report.
    cause: String,
}

impl Search {
    /// A search that has found what the runtime itself needs.
    pub fn new() -> Search {
        static START: LazyLock<Search> = LazyLock::new(Search::from_runtime);
        START.clone()
    }

    fn from_runtime() -> Search {
        let library = library::image();
        let mut search = Search {
            library,
            needs: Needs { features: u32::MAX, names: (0..NAMED.symbols).collect(), ..Needs::default() },
            instantiated: BTreeSet::new(),
            constructed: BTreeSet::new(),
            mentioned: BTreeSet::new(),
            any_constructor: false,
            formats: false,
            waiting: Vec::new(),
            cause: String::new(),
        };
        search.because("the dynamic machinery", |search| {
            search.mentioned.extend((0..NAMED.symbols).filter(|&name| rules::is_used_by_rust(text(&library, name))));
            for class in 0..NAMED.classes as u16 {
                search.name_class(class);
                if !rules::MADE_ON_REQUEST.contains(&ClassId(class)) {
                    search.instantiate(ClassId(class));
                }
            }
            [ty::OBJECT, ty::BASE_EXCEPTION].into_iter().for_each(|class| search.construct(class));
            let is_fallback = |function: &&u32| !rules::NOT_FALLBACKS.contains(&Value::builtin(**function));
            NAMED.functions.iter().filter(is_fallback).for_each(|&function| search.function(function));
        });
        search
    }

    /// Grows whenever more members may be needed.
    fn progress(&self) -> usize {
        let Needs { names, classes, modules, any_name, .. } = &self.needs;
        let sizes = [
            names.len(),
            classes.len(),
            modules.len(),
            self.instantiated.len(),
            self.constructed.len(),
            self.mentioned.len(),
        ];
        let switches = [any_name.is_some(), self.any_constructor, self.formats];
        sizes.into_iter().chain(switches.map(usize::from)).sum()
    }

    /// Does `work`, and follows all that it leads to.
    pub fn because(&mut self, cause: &str, work: impl FnOnce(&mut Search)) {
        cause.clone_into(&mut self.cause);
        let mut swept = self.progress();
        work(self);
        loop {
            while let Some(function) = self.waiting.pop() {
                self.visit_library_function(function);
            }
            if std::mem::replace(&mut swept, self.progress()) == swept {
                return;
            }
            self.sweep();
        }
    }

    /// Takes in every member that may be used.
    fn sweep(&mut self) {
        let (is_anything, classes) = (self.needs.any_name.is_some(), self.needs.classes.clone());
        for class in classes.into_iter().map(ClassId) {
            for &member in FULL.class(class).members {
                let may_run = || {
                    let name = text(&self.library, member.name.into());
                    let is_constructed = self.any_constructor || self.constructed.contains(&class.0);
                    let is_template = rules::TEXT_CLASSES.contains(&class) && rules::TEMPLATE_METHODS.contains(&name);
                    (is_constructed || !rules::CONSTRUCTORS.contains(&name)) && (self.formats || !is_template)
                };
                let is_mentioned = self.instantiated.contains(&class.0) && self.mentioned.contains(&member.name.into());
                if is_anything
                    || member.role == Role::Constant && self.needs.has_name(member.name)
                    || is_mentioned && may_run()
                {
                    if member.role == Role::ClassMethod && !library::is_dunder(text(&self.library, member.name.into()))
                    {
                        self.construct(class);
                    }
                    self.member(member);
                }
            }
        }
        let members = self.needs.modules.iter().flat_map(|&module| FULL.modules[module as usize]);
        let named: Vec<_> = members.filter(|member| self.needs.has_name(member.name)).collect();
        named.into_iter().for_each(|&member| self.member(member));
    }

    pub fn allow_any_name(&mut self, reason: &str) {
        self.because(reason, |search| _ = search.needs.any_name.get_or_insert(reason.to_owned()));
    }

    pub fn allow_any_constructor(&mut self) {
        self.any_constructor = true;
    }

    pub fn function(&mut self, function: u32) {
        if !self.needs.functions.contains_key(&function) {
            self.needs.functions.insert(function, (Extent::Whole, self.cause.clone()));
            self.waiting.push(function);
        }
    }

    fn name_class(&mut self, class: u16) {
        self.needs.classes.extend(FULL.lineage(ClassId(class)).map(|class| class.0));
    }

    fn instantiate(&mut self, class: ClassId) {
        self.name_class(class.0);
        self.instantiated.extend(FULL.lineage(class).map(|class| class.0));
    }

    fn construct(&mut self, class: ClassId) {
        self.instantiate(class);
        self.constructed.extend(FULL.lineage(class).map(|class| class.0));
    }

    pub fn module(&mut self, module: u32) {
        let Some(record) = self.library.module(module) else { return };
        self.needs.modules.insert(module);
        self.function(record.body);
        self.instantiate(ty::MODULE);
        if MODULES[module as usize] == "runtime" {
            self.function(builtin::_RUN_SCHEDULER.index());
        }
    }

    fn member(&mut self, member: Member) {
        match member.role {
            Role::Class => self.construct(ClassId(member.index)),
            Role::Constant => self.constant(self.library, member.index.into(), true),
            _ => self.function(member.index.into()),
        }
    }

    fn mention(&mut self, name: &str) {
        let name = self.library.find_string(name.as_bytes());
        self.needs.names.extend(name);
        self.mentioned.extend(name);
    }

    pub fn use_builtin(&mut self, name: &str) {
        if let Some(member) = library::builtin(name) {
            self.needs.names.insert(member.name.into());
            self.member(member);
        }
    }

    /// `any_string` says that every string may name an attribute, and not only those of special methods.
    fn constant(&mut self, image: Image<'_>, index: u32, any_string: bool) {
        match image.constant(index) {
            Some(Constant::Str(string)) if any_string || library::is_dunder(text(&image, string)) => {
                self.mention(text(&image, string));
            }
            Some(Constant::Tuple(items)) => items.iter().for_each(|item| self.constant(image, item, any_string)),
            Some(Constant::Bytes(_)) => self.instantiate(ty::BYTES),
            Some(Constant::Builtin(function)) => self.function(function),
            Some(Constant::Type(class)) => self.name_class(class as u16),
            _ => {}
        }
    }

    pub fn note_flags(&mut self, function: &Function<'_>) {
        if function.flags & flags::ASYNC != 0 {
            rules::ASYNC_CLASSES.into_iter().for_each(|class| self.instantiate(class));
        }
    }

    pub fn visit_script_instr(&mut self, program: Image<'_>, instr: Instr) {
        self.visit_instr(program, instr, true);
        self.formats |= matches!(instr.op, Op::Mod | Op::ModInPlace);
        let name = library::operand(instr, Operand::Name).map(|name| text(&program, name));
        self.formats |= name.is_some_and(|name| rules::TEMPLATE_METHODS.contains(&name));
    }

    /// What means the same in a script and in the library.
    fn visit_instr(&mut self, image: Image<'_>, instr: Instr, any_string: bool) {
        match instr.op {
            Op::NewSet => self.instantiate(ty::SET),
            Op::Import => self.instantiate(ty::MODULE),
            _ => {}
        }
        for (kind, value) in instr.operands() {
            match kind {
                Operand::Const => self.constant(image, value, any_string),
                Operand::Name => self.mention(text(&image, value)),
                Operand::Helper => self.function(library::helper(Helper::ALL[value as usize])),
                Operand::Import if let Some(Import::Library(name)) = image.import(value) => {
                    let module = MODULES.iter().position(|module| *module == text(&image, name));
                    module.into_iter().for_each(|module| self.module(module as u32));
                }
                _ => {}
            }
        }
    }

    fn visit_library_function(&mut self, index: u32) {
        let image = self.library;
        let function = library::function(&image, index);
        let (name, instrs) = (text(&image, function.name), function.instrs().collect::<Vec<_>>());
        let loaded = |instr| library::operand(instr, Operand::Const).and_then(|constant| image.constant(constant));
        let (facts, callee) = (Facts::of(index), |instr| rules::reflection(loaded(instr)));
        // A module's code may do anything that a script's can.
        let in_module = function.module != 0;
        let any_string = in_module || instrs.iter().any(|&(_, instr)| callee(instr) == Some(Reflection::Lookup));
        self.note_flags(&function);
        facts.makes.into_iter().for_each(|class| self.instantiate(class));
        if let Some(Constant::Tuple(defaults)) = function.defaults.and_then(|defaults| image.constant(defaults)) {
            for default in defaults.iter() {
                self.constant(image, default, any_string);
                if let Some(Constant::Type(class)) = image.constant(default) {
                    self.construct(ClassId(class as u16));
                }
            }
        }
        for (position, &(_, instr)) in instrs.iter().enumerate() {
            self.needs.ops.insert(instr.op);
            self.visit_instr(image, instr, any_string);
            self.formats |= in_module && matches!(instr.op, Op::Mod | Op::ModInPlace);
            self.any_constructor |= in_module && callee(instr) == Some(Reflection::ClassOf);
            match (instr.op, loaded(instr)) {
                (Op::MakeFunction, _) => self.function(instr.x),
                (Op::Import, _) if let Some(Import::Module(module)) = image.import(instr.x) => self.module(module),
                (_, Some(Constant::Type(class))) if !rules::is_only_compared(&image, &function, &instrs, position) => {
                    self.construct(ClassId(class as u16));
                }
                _ => loaded_global(&image, &function, instr).into_iter().for_each(|name| self.use_builtin(name)),
            }
            let computes = match callee(instr) {
                Some(Reflection::Lookup) => {
                    !matches!(facts.reflects, Some(Reflection::Lookup | Reflection::Relay))
                        && !rules::is_called_with_literal(&image, &function, &instrs, position)
                }
                Some(Reflection::AllNames) => true,
                Some(Reflection::OwnNames) => in_module,
                Some(Reflection::Relay | Reflection::ClassOf | Reflection::ClassTest) | None => false,
            };
            if computes {
                self.needs.any_name.get_or_insert_with(|| format!("{name} in the library computes names"));
            }
        }
    }
}
