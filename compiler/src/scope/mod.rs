//! Finds out what each name refers to, and checks the rules that the grammar can't express.
//!
//! A walk of the tree notes how each scope uses each name; `resolve` then links uses to variables. List, set and dict
//! comprehensions have a scope of their own but run in the frame of the scope around them.

mod expressions;
mod patterns;
mod resolve;
mod statements;
mod types;

pub(crate) use types::StaticType;

use std::collections::{HashMap, HashSet};
use std::ops::Index;

use crate::ast::{Ast, ComprehensionKind, ExprId, Identifier, PatternId, StmtId};
use crate::diagnostic::{Result, Span, error};
use crate::limits::MAX_SCOPES;
use crate::names::Name;

/// Keeps qualified names, each of which repeats its parent's, from taking quadratic memory.
const MAX_QUALIFIER_BYTES: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScopeId(usize);

impl ScopeId {
    pub const MODULE: ScopeId = ScopeId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VariableId(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ScopeKind {
    Module,
    Class,
    Function,
    Comprehension(ComprehensionKind),
}

/// The node that opens a scope.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Stmt(StmtId),
    Expr(ExprId),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Binding {
    #[default]
    Global,
    Variable(VariableId),
    /// An entry of the namespace of the class being defined.
    Namespace,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Annotations {
    #[default]
    Evaluated,
    /// Kept as source text, after `from __future__ import annotations`.
    Text,
    Ignored,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Script,
    Library,
    /// The part of the prelude in which top-level classes are constants.
    Builtins,
}

pub(crate) struct Variable {
    pub name: Name,
    /// If not, closures capture its value, which never changes after they are made.
    pub in_cell: bool,
    /// It has no register, as its function has too many variables. Its cell is in a list.
    pub overflows: bool,
    /// It may change in the middle of an expression.
    pub is_walrus_target: bool,
    pub annotation: Option<StaticType>,
    frame: ScopeId,
    settled: Option<Settled>,
}

/// From the time `since` until `block` ends, a variable is sure to have been assigned.
#[derive(Clone, Copy)]
struct Settled {
    since: usize,
    block: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Declaration {
    Global,
    Nonlocal,
}

impl Declaration {
    fn keyword(self) -> &'static str {
        if self == Declaration::Global { "global" } else { "nonlocal" }
    }
}

/// How one scope uses one name.
#[derive(Default)]
struct Symbol {
    declaration: Option<(Declaration, Span)>,
    /// Places that assign or delete it.
    writes: usize,
    settled: Option<Settled>,
    is_read: bool,
    is_parameter: bool,
    is_annotated: bool,
    annotation: Option<StaticType>,
    is_walrus_target: bool,
    binding: Binding,
}

pub(crate) struct Scope {
    pub kind: ScopeKind,
    pub qualified_name: String,
    pub is_generator: bool,
    pub is_async: bool,
    pub has_annotations: bool,
    pub returns: Option<StaticType>,
    /// The variables that it owns, parameters first.
    pub variables: Vec<VariableId>,
    /// The variables of outer frames that it, or a scope within it, uses.
    pub captures: Vec<VariableId>,
    /// For a class, the `__class__` variable, if a method needs it.
    pub class_cell: Option<VariableId>,
    parent: Option<ScopeId>,
    /// The scope whose function runs this one's code.
    frame: ScopeId,
    opened_at: usize,
    /// In order of first mention.
    symbols: Vec<(Name, Symbol)>,
    symbol_indexes: HashMap<Name, usize>,
}

impl Scope {
    fn symbol(&self, name: Name) -> Option<&Symbol> {
        self.symbol_indexes.get(&name).map(|&index| &self.symbols[index].1)
    }

    fn symbol_mut(&mut self, name: Name) -> &mut Symbol {
        let index = *self.symbol_indexes.entry(name).or_insert(self.symbols.len());
        if index == self.symbols.len() {
            self.symbols.push((name, Symbol::default()));
        }
        &mut self.symbols[index].1
    }

    pub fn binding(&self, name: Name) -> Binding {
        self.symbol(name).map_or(Binding::Global, |symbol| symbol.binding)
    }
}

/// What the analysis found in one module.
#[derive(Default)]
pub(crate) struct Scopes {
    scopes: Vec<Scope>,
    variables: Vec<Variable>,
    by_owner: HashMap<Owner, ScopeId>,
    /// The names that each `case` binds.
    pub case_names: HashMap<PatternId, Vec<Name>>,
    /// For each global, how many places assign or delete it.
    pub global_writes: HashMap<Name, usize>,
    pub global_reads: HashSet<Name>,
    /// What the module's plain functions are annotated to return.
    global_results: HashMap<Name, StaticType>,
    pub has_star_import: bool,
    pub annotations: Annotations,
}

impl Scopes {
    pub fn opened_by(&self, owner: Owner) -> ScopeId {
        self.by_owner[&owner]
    }
}

impl Index<ScopeId> for Scopes {
    type Output = Scope;

    fn index(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0]
    }
}

impl Index<VariableId> for Scopes {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0]
    }
}

/// Where the walk stands within the current scope.
#[derive(Clone, Copy)]
struct Position {
    scope: ScopeId,
    block: usize,
    in_loop: bool,
    in_except_star: bool,
    /// An `except*` clause lies between here and the innermost loop.
    loop_is_outside_except_star: bool,
    in_comprehension_iterable: bool,
}

impl Position {
    fn start_of(scope: ScopeId) -> Position {
        Position {
            scope,
            block: 0,
            in_loop: false,
            in_except_star: false,
            loop_is_outside_except_star: false,
            in_comprehension_iterable: false,
        }
    }
}

struct Analyzer<'a> {
    ast: &'a Ast,
    dialect: Dialect,
    found: Scopes,
    position: Position,
    /// Levels of expressions, targets and patterns that are open. Bounding it here bounds the code generator too.
    depth: usize,
    /// The time at which each block ended. Block 0 never does.
    block_ends: Vec<usize>,
    /// Statements that may still be `from __future__` imports end at this offset.
    futures_end: u32,
}

pub(crate) fn analyze(ast: &Ast, dialect: Dialect) -> Result<Scopes> {
    let mut analyzer = Analyzer {
        ast,
        dialect,
        found: Scopes::default(),
        position: Position::start_of(ScopeId::MODULE),
        depth: 0,
        block_ends: vec![usize::MAX],
        futures_end: 0,
    };
    analyzer.read_futures()?;
    analyzer.add_scope(ScopeKind::Module, None, "<module>".to_owned());
    analyzer.block(&ast.body)?;
    analyzer.resolve()
}

impl Analyzer<'_> {
    fn scope(&mut self) -> &mut Scope {
        &mut self.found.scopes[self.position.scope.0]
    }

    /// Time is counted in scopes opened, which is fine enough to order assignments and captures.
    fn now(&self) -> usize {
        self.found.scopes.len()
    }

    fn add_scope(&mut self, kind: ScopeKind, parent: Option<ScopeId>, qualified_name: String) -> ScopeId {
        let id = ScopeId(self.found.scopes.len());
        let is_inlined = matches!(kind, ScopeKind::Comprehension(kind) if kind != ComprehensionKind::Generator);
        self.found.scopes.push(Scope {
            kind,
            qualified_name,
            is_generator: kind == ScopeKind::Comprehension(ComprehensionKind::Generator),
            is_async: false,
            has_annotations: false,
            returns: None,
            variables: Vec::new(),
            captures: Vec::new(),
            class_cell: None,
            parent,
            frame: parent.filter(|_| is_inlined).map_or(id, |parent| self.found[parent].frame),
            opened_at: self.now(),
            symbols: Vec::new(),
            symbol_indexes: HashMap::new(),
        });
        id
    }

    /// Opens a scope, and returns the position to go back to.
    fn enter(&mut self, owner: Owner, kind: ScopeKind, name: &str, binding: Option<Name>) -> Result<Position> {
        if self.found.scopes.len() > MAX_SCOPES {
            let span = match owner {
                Owner::Stmt(id) => self.ast[id].span,
                Owner::Expr(id) => self.ast[id].span,
            };
            return Err(error(
                "program too large: a file may have at most 100,000 functions, classes and comprehensions",
                span,
            ));
        }
        let parent = &self.found[self.position.scope];
        let declaration = binding.and_then(|binding| parent.symbol(binding)?.declaration);
        let qualified_name = match parent.kind {
            _ if matches!(declaration, Some((Declaration::Global, _))) => name.to_owned(),
            _ if parent.qualified_name.len() > MAX_QUALIFIER_BYTES => name.to_owned(),
            ScopeKind::Module => name.to_owned(),
            ScopeKind::Function => format!("{}.<locals>.{name}", parent.qualified_name),
            _ => format!("{}.{name}", parent.qualified_name),
        };
        let scope = self.add_scope(kind, Some(self.position.scope), qualified_name);
        self.found.by_owner.insert(owner, scope);
        let in_comprehension_iterable = self.position.in_comprehension_iterable;
        Ok(std::mem::replace(&mut self.position, Position { in_comprehension_iterable, ..Position::start_of(scope) }))
    }

    fn read(&mut self, name: Name) {
        self.scope().symbol_mut(name).is_read = true;
        if name == Name::SUPER && self.scope().kind != ScopeKind::Class {
            self.read(Name::CLASS);
        }
    }

    fn write(&mut self, target: Identifier) -> Result<&mut Symbol> {
        if target.name == Name::DEBUG {
            return Err(error("cannot assign to __debug__", target.span));
        }
        let symbol = self.scope().symbol_mut(target.name);
        symbol.writes += 1;
        Ok(symbol)
    }

    /// Notes a write that is certain to have happened when the statements after this one run.
    fn settle(&mut self, target: Identifier) -> Result<()> {
        let settled = Settled { since: self.now(), block: self.position.block };
        self.write(target)?.settled = Some(settled).filter(|_| !self.position.in_loop);
        Ok(())
    }
}
