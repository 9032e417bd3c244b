//! What any script may need of the library, by name.
//!
//! A function is needed if needed code names it. A member is needed if its class or module is, and needed code
//! mentions its name, as an attribute or a string. Code that computes attribute names needs every member.

use std::sync::LazyLock;

use keelback_bytecode::{Constant, Function, Helper, Image, Import, Instr, Op, Operand, Section};
use keelback_interp::ClassId;
use keelback_interp::library::{FULL, MODULES, Member, NAMED, Role};

use crate::library::{self, last_writer, loaded_global, text};
use crate::needs::{Extent, Needs};

/// Functions whose second argument names an attribute.
const LOOKUPS: [&str; 2] = ["getattr", "hasattr"];
/// Builtins that pass such a function only names that other code mentions.
const RELAYS: [&str; 5] = ["getattr", "hasattr", "method.__getattr__", "_import_from", "_match_class"];
/// With these, a script sees names that it doesn't mention.
const MIRRORS: [&str; 5] = ["dir", "vars", "__dict__", "__dir__", "__getattribute__"];

const RUNTIME: &str = "the runtime's fallbacks";

#[derive(Clone)]
struct Search {
    library: Image<'static>,
    needs: Needs,
    waiting: Vec<u32>,
    /// What is being pulled in, for the report.
    cause: String,
}

/// What a script needs.
pub fn script(program: &Image<'_>, is_host_function: impl Fn(&str) -> bool) -> Needs {
    let mut search = Search::new();
    for module in (0..program.count(Section::Modules)).filter_map(|index| program.module(index)) {
        for name in module.globals().map(|global| text(program, global.name)).filter(|name| !is_host_function(name)) {
            search.because(name, |search| search.use_builtin(name));
        }
    }
    for function in (0..program.count(Section::Functions)).map(|index| library::function(program, index)) {
        let instrs: Vec<_> = function.instrs().collect();
        for (position, &(_, instr)) in instrs.iter().enumerate() {
            search.visit_script_instr(program, instr);
            let looks_up = loaded_global(program, &function, instr).filter(|name| LOOKUPS.contains(name));
            if let Some(name) = looks_up.filter(|_| !is_called_with_literal(program, &function, &instrs, position)) {
                search.allow_any_name(format!("{name}() with a computed name"));
            }
        }
    }
    if program.find_string(b"__subclasses__").is_some() {
        search.because("__subclasses__", |search| (0..FULL.classes.len() as u16).for_each(|class| search.class(class)));
    }
    if let Some(name) = MIRRORS.iter().find(|name| program.find_string(name.as_bytes()).is_some()) {
        search.allow_any_name(format!("{name}, which shows every name"));
    }
    search.needs
}

/// What any image needs that imports only these modules.
pub fn everything(modules: &[u32]) -> Needs {
    let mut search = Search::new();
    search.needs.ops.extend(Op::ALL);
    search.because("the builtins", |search| {
        Helper::ALL.iter().for_each(|&helper| search.function(library::helper(helper)));
        FULL.modules[0].iter().for_each(|member| search.use_builtin(text(&search.library, member.name.into())));
        search.needs.any_name = Some("an image may name anything".to_owned());
    });
    for &module in modules {
        search.because(&format!("import {}", MODULES[module as usize]), |search| search.module(module));
    }
    search.needs
}

/// Whether the function that `instrs[position]` loads is at once called with a constant for its second argument.
fn is_called_with_literal(
    image: &Image<'_>,
    function: &Function<'_>,
    instrs: &[(u32, Instr)],
    position: usize,
) -> bool {
    let callee = usize::from(instrs[position].1.a);
    let touches = |instr: Instr| instr.effects().read().chain(instr.effects().written()).any(|other| other == callee);
    let Some(distance) = instrs[position + 1..].iter().position(|&(_, instr)| touches(instr)) else { return false };
    let (earlier, call) = (&instrs[..position + 1 + distance], instrs[position + 1 + distance].1);
    let name = last_writer(function, earlier, callee + 2).and_then(|load| library::operand(load, Operand::Const));
    call.op == Op::Call
        && usize::from(call.b) + 1 == callee
        && matches!(name.and_then(|name| image.constant(name)), Some(Constant::Str(_)))
}

impl Search {
    /// A search that has found what the runtime itself needs.
    fn new() -> Search {
        static START: LazyLock<Search> = LazyLock::new(Search::from_runtime);
        START.clone()
    }

    fn from_runtime() -> Search {
        let needs = Needs { features: u32::MAX, ..Needs::default() };
        let mut search = Search { library: library::image(), needs, waiting: Vec::new(), cause: String::new() };
        search.because(RUNTIME, |search| {
            search.needs.names.extend(0..NAMED.symbols);
            (0..NAMED.classes as u16).for_each(|class| search.class(class));
            NAMED.functions.iter().for_each(|&function| search.function(function));
        });
        search
    }

    /// Does `work`, and follows all that it leads to.
    fn because(&mut self, cause: &str, work: impl FnOnce(&mut Search)) {
        cause.clone_into(&mut self.cause);
        let known =
            |needs: &Needs| (needs.names.len(), needs.classes.len(), needs.modules.len(), needs.any_name.is_some());
        let mut swept = known(&self.needs);
        work(self);
        loop {
            while let Some(function) = self.waiting.pop() {
                self.visit_library_function(function);
            }
            if swept == known(&self.needs) {
                return;
            }
            swept = known(&self.needs);
            let classes = self.needs.classes.iter().map(|&class| FULL.class(ClassId(class)).members);
            let members = classes.chain(self.needs.modules.iter().map(|&module| FULL.modules[module as usize]));
            let named: Vec<_> = members.flatten().filter(|member| self.needs.has_name(member.name)).collect();
            named.into_iter().for_each(|&member| self.member(member));
        }
    }

    fn allow_any_name(&mut self, reason: String) {
        if self.needs.any_name.is_none() {
            self.because(&reason.clone(), |search| search.needs.any_name = Some(reason));
        }
    }

    fn function(&mut self, function: u32) {
        if !self.needs.functions.contains_key(&function) {
            self.needs.functions.insert(function, (Extent::Whole, self.cause.clone()));
            self.waiting.push(function);
        }
    }

    fn class(&mut self, class: u16) {
        self.needs.classes.extend(FULL.lineage(ClassId(class)).map(|class| class.0));
    }

    fn module(&mut self, module: u32) {
        if let Some(record) = self.library.module(module) {
            self.needs.modules.insert(module);
            self.function(record.body);
        }
    }

    fn member(&mut self, member: Member) {
        match member.role {
            Role::Class => self.class(member.index),
            Role::Constant => self.constant(self.library, member.index.into()),
            _ => self.function(member.index.into()),
        }
    }

    fn mention(&mut self, name: &str) {
        self.needs.names.extend(self.library.find_string(name.as_bytes()));
    }

    fn use_builtin(&mut self, name: &str) {
        if let Some(member) = library::builtin(name) {
            self.needs.names.insert(member.name.into());
            self.member(member);
        }
    }

    fn constant(&mut self, image: Image<'_>, index: u32) {
        match image.constant(index) {
            Some(Constant::Str(string)) => self.mention(text(&image, string)),
            Some(Constant::Tuple(items)) => items.iter().for_each(|item| self.constant(image, item)),
            Some(Constant::Builtin(function)) => self.function(function),
            Some(Constant::Type(class)) => self.class(class as u16),
            _ => {}
        }
    }

    /// The operands that mean the same in a script and in the library.
    fn visit_operands(&mut self, image: Image<'_>, instr: Instr) {
        for (kind, value) in instr.operands() {
            match kind {
                Operand::Const => self.constant(image, value),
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

    fn visit_script_instr(&mut self, program: &Image<'_>, instr: Instr) {
        let Some(cause) = instr.operands().find_map(|(kind, value)| match kind {
            Operand::Const => Some("names in strings".to_owned()),
            Operand::Name => Some(format!(".{}", text(program, value))),
            Operand::Helper => Some(format!("statements that call {}", Helper::ALL[value as usize].name())),
            Operand::Import if let Some(Import::Library(name)) = program.import(value) => {
                Some(format!("import {}", text(program, name)))
            }
            _ => None,
        }) else {
            return;
        };
        self.because(&cause, |search| search.visit_operands(*program, instr));
    }

    fn visit_library_function(&mut self, index: u32) {
        let image = self.library;
        let function = library::function(&image, index);
        let (name, instrs) = (text(&image, function.name), function.instrs().collect::<Vec<_>>());
        function.defaults.into_iter().for_each(|defaults| self.constant(image, defaults));
        for (position, &(_, instr)) in instrs.iter().enumerate() {
            self.needs.ops.insert(instr.op);
            self.visit_operands(image, instr);
            match (instr.op, image.import(instr.x)) {
                (Op::MakeFunction, _) => self.function(instr.x),
                (Op::Import, Some(Import::Module(module))) => self.module(module),
                _ => loaded_global(&image, &function, instr).into_iter().for_each(|name| self.use_builtin(name)),
            }
            let Some(Constant::Builtin(callee)) =
                library::operand(instr, Operand::Const).and_then(|c| image.constant(c))
            else {
                continue;
            };
            let callee = text(&image, library::function(&image, callee).name);
            let computes = LOOKUPS.contains(&callee)
                && !RELAYS.contains(&name)
                && !is_called_with_literal(&image, &function, &instrs, position);
            let lists = MIRRORS.contains(&callee) || callee == "_own_attributes" && function.module != 0;
            if computes || lists {
                self.needs.any_name.get_or_insert_with(|| format!("{name} in the library computes names"));
            }
        }
    }
}
