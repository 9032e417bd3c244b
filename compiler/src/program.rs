//! Compiles a script, and the modules that it imports, into one image.

use std::collections::{HashMap, VecDeque};
use std::fmt;

use keelback_bytecode::{Import, Writer};

use crate::codegen::{Generator, Settings};
use crate::diagnostic::Diagnostic;
use crate::module::ParsedModule;
use crate::scope::Dialect;
use crate::source::decode_source;

/// Finds a module by its dotted name, and gives its file's name and raw bytes. An error ends the compilation.
///
/// A module whose file is called `__init__.py` is a package, which may hold other modules.
pub type Resolver<'a> = dyn Fn(&str) -> Result<Option<(String, Vec<u8>)>, String> + 'a;

/// How to compile a program.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Leaves out line tables, variable names, docstrings, file names and source text.
    pub strip: bool,
    /// Shows the value of each expression statement outside functions and classes.
    pub interactive: bool,
    /// Enforces `int`, `float` and `bool` annotations in functions, and gives them typed instructions.
    pub static_types: bool,
    /// The library modules that may be imported, such as `math` and `collections.abc`.
    pub library: &'a [&'a str],
    /// The library modules that the host has not granted, for a better diagnostic.
    pub withheld: &'a [&'a str],
    /// Finds the program's own modules. Names in `library` win.
    pub resolver: Option<&'a Resolver<'a>>,
}

/// A diagnostic, with the file that its span lies in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CompileError {
    pub diagnostic: Diagnostic,
    pub file: String,
    pub source: String,
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.diagnostic.line_column(&self.source);
        write!(f, "{}:{line}:{column}: {}", self.file, self.diagnostic)
    }
}

impl std::error::Error for CompileError {}

/// Compiles a script to the bytes of an image whose module 0 is `__main__`.
pub fn compile(source: &str, file: &str, options: &Options) -> Result<Vec<u8>, CompileError> {
    let mut writer = Writer::default();
    let mut modules = Modules::new(options, ["__main__"]);
    let settings =
        Settings { strip: options.strip, interactive: options.interactive, ..Settings::new("__main__", file) };
    compile_module(source, settings, &mut writer, &mut modules)?;
    while let Some(Pending { name, file, bytes }) = modules.pending.pop_front() {
        let source = decode_source(&bytes).map_err(|diagnostic| {
            let source = String::from_utf8_lossy(&bytes).into_owned();
            CompileError { diagnostic, file: file.clone(), source }
        })?;
        let settings = Settings { strip: options.strip, is_package: is_package(&file), ..Settings::new(&name, &file) };
        compile_module(&source, settings, &mut writer, &mut modules)?;
    }
    Ok(writer.finish())
}

fn compile_module(
    source: &str,
    settings: Settings,
    writer: &mut Writer,
    modules: &mut Modules,
) -> Result<(), CompileError> {
    let settings = Settings { static_types: modules.options.static_types, ..settings };
    ParsedModule::new(source, Dialect::Script)
        .and_then(|module| Generator::new(&module, settings, writer, modules).finish(&module.ast.body))
        .map_err(|diagnostic| CompileError {
            diagnostic: *diagnostic,
            file: settings.file.into(),
            source: source.into(),
        })
}

const PACKAGE_FILE: &str = "__init__.py";

fn is_package(file: &str) -> bool {
    file.rsplit(['/', '\\']).next() == Some(PACKAGE_FILE)
}

/// A module that has an index and waits to be compiled.
struct Pending {
    name: String,
    file: String,
    bytes: Vec<u8>,
}

#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub import: Import,
    /// It may have submodules.
    pub is_package: bool,
}

/// The modules that an image holds or may import.
pub(crate) struct Modules<'a> {
    options: Options<'a>,
    /// Every answer so far, so that the resolver is asked about each name once.
    answers: HashMap<String, Option<Found>>,
    count: u32,
    pending: VecDeque<Pending>,
}

impl<'a> Modules<'a> {
    /// `first` are the modules that the caller compiles itself, in order.
    pub fn new<'n>(options: &Options<'a>, first: impl IntoIterator<Item = &'n str>) -> Self {
        let mut modules = Modules { options: *options, answers: HashMap::new(), count: 0, pending: VecDeque::new() };
        for name in first {
            modules.number(name, name != "__main__");
        }
        modules
    }

    fn number(&mut self, name: &str, is_package: bool) -> Found {
        let found = Found { import: Import::Module(self.count), is_package };
        self.count += 1;
        self.answers.insert(name.to_owned(), Some(found));
        found
    }

    pub fn is_withheld(&self, name: &str) -> bool {
        self.options.withheld.contains(&name)
    }

    pub fn has_resolver(&self) -> bool {
        self.options.resolver.is_some()
    }

    pub fn find(&mut self, name: &str, writer: &mut Writer) -> Result<Option<Found>, String> {
        let library = self.options.library;
        if library.contains(&name) {
            return Ok(Some(Found { import: Import::Library(writer.string(name)), is_package: true }));
        }
        if let Some(&answer) = self.answers.get(name) {
            return Ok(answer);
        }
        let is_under_library = name.split('.').next().is_some_and(|root| library.contains(&root));
        let resolver = self.options.resolver.filter(|_| !is_under_library);
        let Some((file, bytes)) = resolver.map_or(Ok(None), |resolve| resolve(name))? else {
            self.answers.insert(name.to_owned(), None);
            return Ok(None);
        };
        Ok(Some(self.add(name, file, bytes)))
    }

    /// Adds the empty package that stands for a folder of modules without an `__init__.py`.
    pub fn add_bare_package(&mut self, name: &str) -> Found {
        self.add(name, PACKAGE_FILE.to_owned(), Vec::new())
    }

    fn add(&mut self, name: &str, file: String, bytes: Vec<u8>) -> Found {
        let found = self.number(name, is_package(&file));
        self.pending.push_back(Pending { name: name.to_owned(), file, bytes });
        found
    }
}
