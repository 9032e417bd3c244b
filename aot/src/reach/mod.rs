//! What any script may need of the library, by name.
//!
//! A function is needed if needed code names it. A member is needed if its class may have instances, or its module
//! is imported, and needed code mentions its name. Code that computes attribute names needs every member.
//! The prelude's facts and `rules` hold what this knows about the library in particular.

mod rules;
mod search;

use keelback_bytecode::{Helper, Image, Import, Instr, Op, Operand, Section};
use keelback_interp::facts::Reflection;
use keelback_interp::library::{FULL, MODULES};

use crate::library::{self, loaded_global, text};
use crate::needs::Needs;
use search::Search;

/// What a script needs.
pub fn script(program: &Image<'_>, is_host_function: impl Fn(&str) -> bool) -> Needs {
    let (mut search, has) = (Search::new(), |name: &str| program.find_string(name.as_bytes()).is_some());
    for module in (0..program.count(Section::Modules)).filter_map(|index| program.module(index)) {
        for name in module.globals().map(|global| text(program, global.name)).filter(|name| !is_host_function(name)) {
            search.because(name, |search| search.use_builtin(name));
        }
    }
    let lookups = rules::builtins_that(Reflection::Lookup);
    for function in (0..program.count(Section::Functions)).map(|index| library::function(program, index)) {
        search.because("async def", |search| search.note_flags(&function));
        let instrs: Vec<_> = function.instrs().collect();
        for (position, &(_, instr)) in instrs.iter().enumerate() {
            search.because(&cause(program, instr), |search| search.visit_script_instr(*program, instr));
            let lookup = loaded_global(program, &function, instr).filter(|name| lookups.contains(name));
            if let Some(name) = lookup.filter(|_| !rules::is_called_with_literal(program, &function, &instrs, position))
            {
                search.allow_any_name(&format!("{name}() with a computed name"));
            }
        }
    }
    if has("__subclasses__") {
        search.because("__subclasses__, which searches the builtins", |search| search.module(0));
    }
    if let Some(name) = rules::CLASS_FINDERS.into_iter().find(|name| has(name)) {
        search.because(name, Search::allow_any_constructor);
    }
    if let Some(name) =
        rules::builtins_that(Reflection::AllNames).into_iter().chain(rules::MIRRORS).find(|name| has(name))
    {
        search.allow_any_name(&format!("{name}, which shows every name"));
    }
    search.needs
}

/// What any image needs that imports only these modules.
pub fn everything(modules: &[u32]) -> Needs {
    let (mut search, image) = (Search::new(), library::image());
    search.needs.ops.extend(Op::ALL);
    search.allow_any_name("an image may name anything");
    search.because("the builtins", |search| {
        Helper::ALL.iter().for_each(|&helper| search.function(library::helper(helper)));
        FULL.modules[0].iter().for_each(|member| search.use_builtin(text(&image, member.name.into())));
    });
    for &module in modules {
        search.because(&format!("import {}", MODULES[module as usize]), |search| search.module(module));
    }
    search.needs
}

/// The part of a script that an instruction stands for, in the report.
fn cause(program: &Image<'_>, instr: Instr) -> String {
    let named = instr.operands().find_map(|(kind, value)| match kind {
        Operand::Const => Some("constants".to_owned()),
        Operand::Name => Some(format!(".{}", text(program, value))),
        Operand::Helper => Some(format!("statements that call {}", Helper::ALL[value as usize].name())),
        Operand::Import if let Some(Import::Library(name)) = program.import(value) => {
            Some(format!("import {}", text(program, name)))
        }
        _ => None,
    });
    named.unwrap_or_else(|| format!("the instruction {}", instr.op.name()))
}
