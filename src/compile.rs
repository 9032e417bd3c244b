//! From source text to a program.

use std::cell::Cell;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use keelback_compiler::{CompileError, Diagnostic, Options};

use crate::containment::contain;
use crate::grant::{Grant, Grants};
use crate::stack::Stack;
use crate::{Error, ErrorKind, Program};

type Resolver<'a> = dyn Fn(&str) -> Result<Option<(String, Vec<u8>)>, String> + 'a;

/// Compiles with options. [`Program::compile`] is the short way.
#[derive(Default)]
pub struct Compiler<'a> {
    strip: bool,
    interactive: bool,
    static_types: bool,
    grants: Grants,
    resolver: Option<Box<Resolver<'a>>>,
}

impl<'a> Compiler<'a> {
    /// A compiler that keeps line numbers and source text, and finds no modules but the library's.
    pub fn new() -> Compiler<'a> {
        Compiler::default()
    }

    /// Leaves out line numbers, variable names, docstrings and source text, for the smallest image.
    #[must_use]
    pub fn strip(mut self, strip: bool) -> Self {
        self.strip = strip;
        self
    }

    /// Makes each expression statement outside functions print its value and keep it in `_`, as in a REPL.
    #[must_use]
    pub fn interactive(mut self, interactive: bool) -> Self {
        self.interactive = interactive;
        self
    }

    /// Enforces `int`, `float` and `bool` annotations on parameters, results and local variables, and compiles
    /// their arithmetic to typed instructions. A typed int has 48 bits, and raises OverflowError beyond them.
    #[must_use]
    pub fn static_types(mut self, static_types: bool) -> Self {
        self.static_types = static_types;
        self
    }

    /// Lets the script import a module that reaches outside the VM. The VM must
    /// [allow](crate::VmBuilder::allow) it too.
    #[must_use]
    pub fn allow(mut self, grant: Grant) -> Self {
        self.grants.add(grant);
        self
    }

    /// Lets the script import modules of its own. Given a dotted name, `resolver` returns the module's file name
    /// and contents, None if there is no such module, or what went wrong. The modules become part of the program.
    ///
    /// It runs on the calling thread, but on the compiler's own stack. A panic is an [`ErrorKind::Panic`].
    #[must_use]
    pub fn resolver(mut self, resolver: impl Fn(&str) -> Result<Option<(String, Vec<u8>)>, String> + 'a) -> Self {
        self.resolver = Some(Box::new(resolver));
        self
    }

    /// Compiles a file's contents, in any encoding that Python accepts. `file` is its name in tracebacks.
    pub fn compile(&self, source: impl AsRef<[u8]>, file: &str) -> Result<Program, Error> {
        let source =
            keelback_compiler::decode_source(source.as_ref()).map_err(|problem| undecodable(&problem, file))?;
        let withheld = self.grants.withheld();
        let is_public = |name: &&str| !name.starts_with('_') && !withheld.contains(name);
        let library: Vec<&str> = keelback_interp::library::MODULES.iter().copied().filter(is_public).collect();
        let panic = Cell::new(None);
        let resolve = |module: &str| {
            let resolved = contain(|| self.resolver.as_ref().map_or(Ok(None), |resolver| resolver(module)));
            resolved.map_err(|error| panic.set(Some(error))).unwrap_or(Err(String::new()))
        };
        let resolver = self.resolver.is_some().then_some(&resolve as &Resolver<'_>);
        let mut options = Options::default();
        options.static_types = self.static_types;
        (options.withheld, options.interactive) = (&withheld, self.interactive);
        (options.strip, options.library, options.resolver) = (self.strip, &library, resolver);
        let image = Stack::default().run(|| keelback_compiler::compile(&source, file, &options))?;
        panic.take().map_or(Ok(()), Err)?;
        Program::from_image(image.map_err(|error| refused(&error))?)
    }
}

impl Program {
    /// Compiles and verifies source text. `file` is its name in tracebacks.
    pub fn compile(source: &str, file: &str) -> Result<Program, Error> {
        Compiler::new().compile(source, file)
    }
}

fn undecodable(problem: &Diagnostic, file: &str) -> Error {
    let mut error = Error::new(ErrorKind::Compile, problem.kind.name(), &problem.message);
    error.details().report = format!("{}: {}\n --> {file}", problem.kind.name(), problem.message);
    error
}

fn refused(CompileError { diagnostic, file, source }: &CompileError) -> Error {
    let render = |renderer: Renderer| {
        let [start, end] =
            [diagnostic.span.start, diagnostic.span.end].map(|at| source.floor_char_boundary(at as usize));
        let snippet =
            Snippet::source(source).path(file).annotation(AnnotationKind::Primary.span(start..end.max(start)));
        let title = Level::ERROR.with_name(diagnostic.kind.name()).primary_title(&diagnostic.message);
        renderer.render(&[title.element(snippet)])
    };
    let mut error = Error::new(ErrorKind::Compile, diagnostic.kind.name(), &diagnostic.message);
    let details = error.details();
    details.line = Some(diagnostic.line_column(source).0);
    (details.report, details.colored_report) = (render(Renderer::plain()), Some(render(Renderer::styled())));
    error
}
