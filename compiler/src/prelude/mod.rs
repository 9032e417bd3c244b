//! Compiles the engine's builtins and library, which are written in Python, into one stripped image.
//!
//! A *static* definition needs no code at run time: it is listed in the [`Prelude`], and its name compiles to a
//! constant. Everything at the top level of `builtins` is static. In other modules, a plain `def` whose defaults are
//! constants is, and so are a constant and a class marked `@static`; the rest runs on import.
//!
//! In `builtins`, a second `class X:` adds members to the first, and `@members_of(X, Y) class _Name:` adds the same
//! members to several classes. The files of a module are joined, so they share their names without imports.
//!
//! The innermost decorator of a static function or method may be one of these, which run no code:
//!
//! - `@native("path", name="value", ..)` gives it a Rust half, and states any facts about it. A body of just `...`
//!   says that the Rust half never falls back.
//! - `@facts(name="value", ..)` states facts about a function that has no Rust half.
//!
//! This crate only collects the facts. `interp/src/facts/mod.rs` says which there are, and that crate's build
//! script refuses any other.

mod builtins;
mod marks;
mod statics;

use keelback_bytecode::Writer;

use crate::ast::{Stmt, StmtId};
use crate::codegen::{Generator, Settings};
use crate::diagnostic::{Diagnostic, Span};
use crate::module::ParsedModule;
use crate::program::{CompileError, Modules, Options};
use crate::scope::Dialect;
use statics::Collector;

const BUILTINS: &str = "builtins";

/// One file. Files that share a module are joined in order.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub module: &'a str,
    pub file: &'a str,
    pub text: &'a str,
}

/// The index of a function, a class or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberValue {
    Function(u32),
    StaticMethod(u32),
    ClassMethod(u32),
    Property(u32),
    Class(u32),
    Constant(u32),
}

#[derive(Clone, Debug)]
pub struct Member {
    pub name: String,
    /// The index of `name` among the image's strings.
    pub symbol: u32,
    pub value: MemberValue,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: String,
    pub symbol: u32,
    pub base: Option<u32>,
    pub members: Vec<Member>,
}

#[derive(Clone, Debug)]
pub struct Module {
    pub name: String,
    pub members: Vec<Member>,
}

/// A function marked `@native("path")`.
#[derive(Clone, Debug)]
pub struct Native {
    pub function: u32,
    pub path: String,
    /// False if the body is just `...`.
    pub has_body: bool,
}

/// A keyword argument of `@native` or `@facts`.
#[derive(Clone, Debug)]
pub struct Fact {
    pub name: String,
    pub value: String,
}

#[derive(Clone, Debug, Default)]
pub struct Prelude {
    pub image: Vec<u8>,
    /// The first is `object`.
    pub classes: Vec<Class>,
    /// In the order of the image's modules. The first is `builtins`.
    pub modules: Vec<Module>,
    pub natives: Vec<Native>,
    /// What is stated about each static function, by its index.
    pub facts: Vec<Vec<Fact>>,
    /// The functions with indexes below this are static.
    pub static_functions: u32,
    /// The string indexes of the symbols that were asked for.
    pub symbols: Vec<u32>,
}

/// A static function that has its index and waits for its code.
pub(crate) struct StaticFunction {
    pub statement: StmtId,
    pub index: u32,
    pub class: Option<u32>,
    pub defaults: Option<u32>,
    pub has_body: bool,
}

/// The joined files of one module.
struct JoinedText<'a> {
    name: &'a str,
    text: String,
    /// Each file, with the offset at which it starts.
    files: Vec<(u32, Source<'a>)>,
}

impl JoinedText<'_> {
    fn locate(&self, mut diagnostic: Diagnostic) -> CompileError {
        let Span { start, end } = diagnostic.span;
        let file = self.files.iter().rfind(|(offset, _)| *offset <= start);
        let (offset, file, text) =
            file.map_or((0, self.name, ""), |(offset, source)| (*offset, source.file, source.text));
        diagnostic.span = Span { start: start - offset, end: end - offset };
        CompileError { diagnostic, file: file.to_owned(), source: text.to_owned() }
    }
}

fn join<'a>(sources: &[Source<'a>]) -> Vec<JoinedText<'a>> {
    let empty = |name| JoinedText { name, text: String::new(), files: Vec::new() };
    let mut modules = vec![empty(BUILTINS)];
    for source in sources {
        let index = modules.iter().position(|module| module.name == source.module).unwrap_or(modules.len());
        if index == modules.len() {
            modules.push(empty(source.module));
        }
        let module = &mut modules[index];
        module.files.push((module.text.len() as u32, *source));
        module.text.extend([source.text, "\n"]);
    }
    modules
}

/// What gets the lowest numbers.
#[derive(Clone, Copy)]
pub struct First<'a> {
    /// Strings to put in the image.
    pub symbols: &'a [&'a str],
    /// Picks functions of `builtins` by name.
    pub is_function: &'a dyn Fn(&str) -> bool,
    pub is_class: &'a dyn Fn(&str) -> bool,
}

impl<'a> First<'a> {
    /// Just these strings.
    pub fn symbols(symbols: &'a [&'a str]) -> First<'a> {
        First { symbols, is_function: &|_| false, is_class: &|_| false }
    }
}

/// Compiles the prelude.
pub fn compile(sources: &[Source], first: &First) -> Result<Prelude, CompileError> {
    let (texts, mut writer) = (join(sources), Writer::default());
    let mut prelude =
        Prelude { symbols: first.symbols.iter().map(|text| writer.string(text)).collect(), ..Prelude::default() };

    // All statics are numbered before any code is generated, which gives their functions the lowest indexes.
    let (mut planned, mut builtins) = (Vec::new(), Vec::new());
    for text in &texts {
        let dialect = if text.name == BUILTINS { Dialect::Builtins } else { Dialect::Library };
        let module = ParsedModule::new(&text.text, dialect).map_err(|diagnostic| text.locate(*diagnostic))?;
        let collector = Collector::new(&module, &builtins, &mut writer, &mut prelude);
        let plan = if dialect == Dialect::Builtins { collector.builtins(first) } else { collector.library(text.name) };
        let mut plan = plan.map_err(|diagnostic| text.locate(*diagnostic))?;
        if dialect == Dialect::Builtins {
            builtins =
                plan.statics.iter().map(|(&name, value)| (module.ast.names[name].to_owned(), value.clone())).collect();
        }
        prelude.modules.push(Module { name: text.name.to_owned(), members: std::mem::take(&mut plan.members) });
        planned.push((module, plan));
    }
    prelude.static_functions = writer.functions.len() as u32;

    let mut modules = Modules::new(&Options::default(), texts.iter().map(|text| text.name));
    for (text, (module, plan)) in texts.iter().zip(&planned) {
        let settings = Settings { strip: true, statics: Some(&plan.statics), ..Settings::new(text.name, "") };
        let mut generator = Generator::new(module, settings, &mut writer, &mut modules);
        for definition in &plan.functions {
            if let Stmt::Function(function) = &module.ast[definition.statement].kind {
                generator.static_function(definition, function);
            }
        }
        generator.finish(&plan.statements).map_err(|diagnostic| text.locate(*diagnostic))?;
    }
    prelude.image = writer.finish();
    Ok(prelude)
}
