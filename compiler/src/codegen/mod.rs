//! Chooses the instructions for one module.
//!
//! - Variables have the lowest registers. Temporaries are a stack above them, and whoever pushes one pops it.
//! - A call destroys its window and all above, so a window is always the top of that stack.
//! - A destination that is a variable is written only by the last instruction of an expression, since the rest may
//!   still read it or raise. A destination that is a temporary may hold partial results.
//! - The first error is kept, and later statements and expressions are skipped, which spares every function a `Result`.

mod assignments;
mod calls;
mod comprehensions;
mod conditions;
mod dataclasses;
mod definitions;
mod displays;
mod emit;
mod exceptions;
mod expressions;
mod imports;
mod loops;
mod namespaces;
mod patterns;
mod regions;
mod statements;
mod suspension;
mod typed;
mod variables;

use std::collections::HashMap;

use keelback_bytecode::{ConstantDef, FunctionDef, Global, Import, ModuleDef, Op, Writer};

use crate::assembler::Assembler;
use crate::ast::{Ast, ExprId, Stmt, StmtId};
use crate::diagnostic::{Diagnostic, Result, Span, error, line_starts};
use crate::module::ParsedModule;
use crate::names::Name;
use crate::program::Modules;
use crate::scope::{ScopeId, Scopes, StaticType, VariableId};

/// A register. It is wider than an operand so that running out is an error to report, not an overflow.
type Reg = u32;

/// The names that stand for constants in a module of the prelude.
pub(crate) type Statics = HashMap<Name, ConstantDef>;

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub name: &'a str,
    pub file: &'a str,
    pub strip: bool,
    pub interactive: bool,
    pub static_types: bool,
    pub is_package: bool,
    /// Present in the prelude only.
    pub statics: Option<&'a Statics>,
}

impl<'a> Settings<'a> {
    pub fn new(name: &'a str, file: &'a str) -> Self {
        Settings { name, file, strip: false, interactive: false, static_types: false, is_package: false, statics: None }
    }
}

/// The function being generated.
struct Frame {
    code: Assembler,
    function: FunctionDef,
    /// The scope that names are looked up in: the function's own, or an inlined comprehension's.
    scope: ScopeId,
    own_scope: ScopeId,
    /// This is a class body whose namespace may come from `__prepare__`, and so hold any name.
    may_have_metaclass: bool,
    places: HashMap<VariableId, variables::Place>,
    first_temporary: Reg,
    /// The first free register.
    top: Reg,
    /// The temporaries from here up belong to the expression being evaluated. Nothing else reads them.
    expression_base: Option<Reg>,
    regions: Vec<regions::Region>,
}

impl Frame {
    fn new(scope: ScopeId, offset: u32) -> Box<Frame> {
        let mut code = Assembler::default();
        code.offset = offset;
        Box::new(Frame {
            code,
            function: FunctionDef::default(),
            scope,
            own_scope: scope,
            may_have_metaclass: false,
            places: HashMap::new(),
            first_temporary: 0,
            top: 0,
            expression_base: None,
            regions: Vec::new(),
        })
    }
}

struct GlobalSlot {
    name: Name,
    /// The fewest and most arguments in calls of it by name.
    arguments: Option<(u8, u8)>,
}

pub(crate) struct Generator<'a, 'm> {
    source: &'a str,
    ast: &'a Ast,
    scopes: &'a Scopes,
    settings: Settings<'a>,
    writer: &'a mut Writer,
    modules: &'a mut Modules<'m>,
    line_starts: Option<Vec<u32>>,
    globals: Vec<GlobalSlot>,
    global_slots: HashMap<Name, usize>,
    frame: Box<Frame>,
    /// An import here may fail without harm, so a missing module is an error only if it runs.
    imports_are_optional: bool,
    /// The built-in class whose method this is.
    static_class: Option<u32>,
    /// The typed expressions so far, variables aside.
    types: HashMap<ExprId, StaticType>,
    /// The fields of the data classes so far, by the classes' names.
    dataclasses: HashMap<Name, Vec<dataclasses::Field>>,
    error: Option<Box<Diagnostic>>,
}

impl<'a, 'm> Generator<'a, 'm> {
    /// Starts the image's next module.
    pub fn new(
        module: &'a ParsedModule,
        settings: Settings<'a>,
        writer: &'a mut Writer,
        modules: &'a mut Modules<'m>,
    ) -> Self {
        Generator {
            source: module.source,
            ast: &module.ast,
            scopes: &module.scopes,
            settings,
            writer,
            modules,
            line_starts: (!settings.strip).then(|| line_starts(module.source).map(|start| start as u32).collect()),
            globals: Vec::new(),
            global_slots: HashMap::new(),
            frame: Frame::new(ScopeId::MODULE, 0),
            imports_are_optional: false,
            static_class: None,
            types: HashMap::new(),
            dataclasses: HashMap::new(),
            error: None,
        }
    }

    /// Generates the module's body from `statements` and adds the module to the image.
    pub fn finish(mut self, statements: &[StmtId]) -> Result<()> {
        let outer = self.begin_function(ScopeId::MODULE, 0);
        self.module_body(statements);
        let body = self.end_function(outer, None);
        let (globals, name) = (self.global_table(), self.writer.string(self.settings.name));
        let kept = |text: &str| if self.settings.strip { String::new() } else { text.to_owned() };
        let (file, source) = (kept(self.settings.file), kept(self.source));
        self.writer.modules.push(ModuleDef { name, body, globals, file, source });
        self.error.map_or(Ok(()), Err)
    }

    fn module_index(&self) -> u32 {
        self.writer.modules.len() as u32
    }

    fn module_body(&mut self, statements: &[StmtId]) {
        let value = self.push();
        if self.scopes.global_reads.contains(&Name::DOC) {
            let doc = self.docstring(&self.ast.body).map_or(ConstantDef::None, ConstantDef::Str);
            self.load_constant(value, doc);
            self.store(Name::DOC, value);
        }
        if self.module_keeps_annotations() {
            self.emit(Op::BuildDict, value, 0, 0);
            self.store(Name::ANNOTATIONS, value);
        }
        self.pop_to(value);
        let gives_value = self.module_index() == 0 && !self.settings.interactive;
        match statements.split_last().map(|(&last, rest)| (&self.ast[last].kind, rest)) {
            Some((&Stmt::Expr(value), rest)) if gives_value => {
                self.block(rest);
                self.frame.code.offset = self.ast[value].span.start;
                self.return_statement(Some(value));
            }
            _ => self.block(statements),
        }
    }

    fn module_keeps_annotations(&self) -> bool {
        self.scopes[ScopeId::MODULE].has_annotations && self.scopes.global_reads.contains(&Name::ANNOTATIONS)
    }

    fn is_external(&self, name: Name) -> bool {
        let is_implicit = name == Name::DOC || (name == Name::ANNOTATIONS && self.module_keeps_annotations());
        !is_implicit && !self.scopes.global_writes.contains_key(&name)
    }

    fn global_table(&mut self) -> Vec<Global> {
        let mut table = Vec::with_capacity(self.globals.len());
        for slot in std::mem::take(&mut self.globals) {
            let global = Global { name: self.string(slot.name), external: self.is_external(slot.name) };
            if let Some((fewest, most)) = slot.arguments.filter(|_| global.external && !self.scopes.has_star_import) {
                self.writer.import(Import::Name { name: global.name, fewest, most });
            }
            table.push(global);
        }
        table
    }

    fn docstring(&mut self, body: &[StmtId]) -> Option<u32> {
        self.ast.docstring(body).filter(|_| !self.settings.strip).map(|text| self.writer.string(text))
    }

    #[cold]
    fn fail(&mut self, message: &str, span: Span) {
        self.error.get_or_insert_with(|| error(message, span));
    }

    /// The character at which the current instruction's source starts.
    fn here(&self) -> Span {
        let start = self.frame.code.offset as usize;
        Span::new(start, self.source.ceil_char_boundary(start + 1))
    }
}
