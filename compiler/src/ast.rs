//! The syntax tree. Nodes live in arenas and refer to each other by index, so dropping a tree never recurses.
//!
//! Left operands, callees and the objects of attributes and subscripts can chain to any length: a pass must walk
//! them in a loop (see [`Ast::chain`]). Every other kind of nesting is bounded.

use std::ops::Index;

use crate::diagnostic::Span;
use crate::names::{Name, Names};

#[derive(Default)]
pub(crate) struct Ast {
    pub names: Names,
    pub body: Block,
    exprs: Vec<Node<Expr>>,
    stmts: Vec<Node<Stmt>>,
    patterns: Vec<Node<Pattern>>,
}

pub(crate) struct Node<T> {
    pub kind: T,
    pub span: Span,
}

macro_rules! arena {
    ($id:ident, $kind:ident, $field:ident, $add:ident) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) struct $id(u32);

        impl Index<$id> for Ast {
            type Output = Node<$kind>;

            fn index(&self, id: $id) -> &Node<$kind> {
                &self.$field[id.0 as usize]
            }
        }

        impl Ast {
            pub fn $add(&mut self, kind: $kind, span: Span) -> $id {
                self.$field.push(Node { kind, span });
                $id(self.$field.len() as u32 - 1)
            }
        }
    };
}

arena!(ExprId, Expr, exprs, add_expr);
arena!(StmtId, Stmt, stmts, add_stmt);
arena!(PatternId, Pattern, patterns, add_pattern);

pub(crate) type Block = Vec<StmtId>;

#[derive(Clone, Copy)]
pub(crate) struct Identifier {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    None,
    Ellipsis,
    Bool(bool),
    Int(i64),
    /// An integer beyond `i64`, in little-endian two's complement, as short as possible.
    BigInt(Box<[u8]>),
    Float(f64),
    Imaginary(f64),
    Str(Box<str>),
    Bytes(Box<[u8]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    Add,
    Sub,
    Mul,
    MatMul,
    Div,
    FloorDiv,
    Mod,
    Pow,
    Shl,
    Shr,
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Neg,
    Pos,
    Invert,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CompareOp {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Is,
    IsNot,
    In,
    NotIn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LogicalOp {
    And,
    Or,
}

pub(crate) enum Expr {
    Literal(Literal),
    Name(Name),
    /// String literals and [`Expr::Formatted`] fields, to be joined.
    FString(Vec<ExprId>),
    Formatted {
        value: ExprId,
        conversion: Option<Conversion>,
        spec: Option<ExprId>,
    },
    Tuple(Vec<ExprId>),
    List(Vec<ExprId>),
    Set(Vec<ExprId>),
    /// An entry without a key is `**mapping`.
    Dict(Vec<(Option<ExprId>, ExprId)>),
    Comprehension(Box<Comprehension>),
    Starred(ExprId),
    Unary(UnaryOp, ExprId),
    Binary(ExprId, BinaryOp, ExprId),
    Logical(LogicalOp, Vec<ExprId>),
    Compare(ExprId, Vec<(CompareOp, ExprId)>),
    /// Pairs of a test and its value, then the value if no test holds.
    Conditional(Vec<(ExprId, ExprId)>, ExprId),
    Walrus(Identifier, ExprId),
    Lambda(Box<Parameters>, ExprId),
    Call(ExprId, Vec<Argument>),
    Attribute(ExprId, Identifier),
    Subscript(ExprId, ExprId),
    Slice([Option<ExprId>; 3]),
    Await(ExprId),
    Yield(Option<ExprId>),
    YieldFrom(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Conversion {
    Str,
    Repr,
    Ascii,
}

#[derive(Clone, Copy)]
pub(crate) struct Argument {
    pub kind: ArgumentKind,
    pub value: ExprId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ArgumentKind {
    Positional,
    Star,
    Keyword(Name),
    DoubleStar,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ComprehensionKind {
    List,
    Set,
    Dict,
    Generator,
}

impl ComprehensionKind {
    pub fn description(self) -> &'static str {
        match self {
            Self::List => "list comprehension",
            Self::Set => "set comprehension",
            Self::Dict => "dict comprehension",
            Self::Generator => "generator expression",
        }
    }
}

pub(crate) struct Comprehension {
    pub kind: ComprehensionKind,
    pub key: Option<ExprId>,
    pub element: ExprId,
    /// Never empty.
    pub clauses: Vec<ForClause>,
}

pub(crate) struct ForClause {
    pub is_async: bool,
    pub target: ExprId,
    pub iterable: ExprId,
    pub conditions: Vec<ExprId>,
}

pub(crate) struct Parameter {
    pub name: Identifier,
    pub annotation: Option<ExprId>,
    pub default: Option<ExprId>,
}

#[derive(Default)]
pub(crate) struct Parameters {
    pub positional: Vec<Parameter>,
    /// How many of `positional` stand before a `/`.
    pub positional_only: usize,
    pub keyword_only: Vec<Parameter>,
    pub star: Option<Parameter>,
    pub double_star: Option<Parameter>,
}

impl Parameters {
    /// All parameters, in the order of their registers.
    pub fn iter(&self) -> impl Iterator<Item = &Parameter> {
        self.positional.iter().chain(&self.keyword_only).chain(&self.star).chain(&self.double_star)
    }
}

pub(crate) enum Stmt {
    Expr(ExprId),
    Assign(Vec<ExprId>, ExprId),
    AugmentedAssign(ExprId, BinaryOp, ExprId),
    /// `is_simple` says that the target is a name without parentheses, whose annotation is recorded.
    AnnotatedAssign {
        target: ExprId,
        annotation: ExprId,
        value: Option<ExprId>,
        is_simple: bool,
    },
    Delete(ExprId),
    Pass,
    Break,
    Continue,
    Return(Option<ExprId>),
    Raise {
        exception: Option<ExprId>,
        cause: Option<ExprId>,
    },
    Assert(ExprId, Option<ExprId>),
    Global(Vec<Identifier>),
    Nonlocal(Vec<Identifier>),
    Import(Vec<Import>),
    /// The module's name keeps its leading dots. No items stand for `*`.
    ImportFrom(Identifier, Vec<Import>),
    If(Vec<(ExprId, Block)>, Block),
    While {
        test: ExprId,
        body: Block,
        otherwise: Block,
    },
    For(Box<For>),
    With {
        is_async: bool,
        items: Vec<WithItem>,
        body: Block,
    },
    Try(Box<Try>),
    Match(ExprId, Vec<Case>),
    Function(Box<Function>),
    Class(Box<Class>),
}

pub(crate) struct Import {
    /// A module's dotted name, or the name of one of its members.
    pub path: Identifier,
    pub binding: Identifier,
    pub is_renamed: bool,
}

pub(crate) struct For {
    pub is_async: bool,
    pub target: ExprId,
    pub iterable: ExprId,
    pub body: Block,
    pub otherwise: Block,
}

pub(crate) struct WithItem {
    pub manager: ExprId,
    pub target: Option<ExprId>,
}

#[derive(Default)]
pub(crate) struct Try {
    pub body: Block,
    pub handlers: Vec<Handler>,
    /// The handlers are `except*` clauses.
    pub is_star: bool,
    pub otherwise: Block,
    pub finally: Block,
    /// Somewhere within `finally` there is another.
    pub has_nested_finally: bool,
}

pub(crate) struct Handler {
    pub class: Option<ExprId>,
    pub binding: Option<Identifier>,
    pub body: Block,
    pub span: Span,
}

pub(crate) struct Function {
    /// The name as written. `binding` differs from it when mangled.
    pub name: Name,
    pub binding: Identifier,
    pub is_async: bool,
    pub decorators: Vec<ExprId>,
    pub parameters: Box<Parameters>,
    pub returns: Option<ExprId>,
    pub body: Block,
}

pub(crate) struct Class {
    /// The name as written. `binding` differs from it when mangled.
    pub name: Name,
    pub binding: Identifier,
    pub decorators: Vec<ExprId>,
    pub arguments: Vec<Argument>,
    pub body: Block,
}

pub(crate) struct Case {
    pub pattern: PatternId,
    pub guard: Option<ExprId>,
    pub body: Block,
}

pub(crate) enum Pattern {
    /// A literal or a dotted name.
    Value(ExprId),
    /// `_`, `name` or `pattern as name`.
    Capture(Option<PatternId>, Option<Identifier>),
    Star(Option<Identifier>),
    Sequence(Vec<PatternId>),
    Mapping {
        entries: Vec<(ExprId, PatternId)>,
        rest: Option<Identifier>,
    },
    Class {
        class: ExprId,
        positional: Vec<PatternId>,
        keywords: Vec<(Name, PatternId)>,
    },
    Or(Vec<PatternId>),
}

impl Expr {
    /// The operand through which this expression continues a chain. It is evaluated before the others.
    pub fn chained_operand(&self) -> Option<ExprId> {
        match self {
            Expr::Binary(first, ..) | Expr::Call(first, _) | Expr::Attribute(first, _) | Expr::Subscript(first, _) => {
                Some(*first)
            }
            _ => None,
        }
    }
}

impl Ast {
    /// Offers each expression to `rule`, operands first, and replaces those for which it has a literal.
    pub fn replace_with_literals(&mut self, rule: impl Fn(&Ast, &Expr) -> Option<Literal>) {
        for index in 0..self.exprs.len() {
            if let Some(literal) = rule(self, &self.exprs[index].kind) {
                self.exprs[index].kind = Expr::Literal(literal);
            }
        }
    }

    pub fn literal(&self, expr: ExprId) -> Option<&Literal> {
        match &self[expr].kind {
            Expr::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    pub fn is_starred(&self, expr: ExprId) -> bool {
        matches!(self[expr].kind, Expr::Starred(_))
    }

    /// The literal that makes up a whole statement.
    pub fn lone_literal(&self, statement: StmtId) -> Option<&Literal> {
        match self[statement].kind {
            Stmt::Expr(expr) => self.literal(expr),
            _ => None,
        }
    }

    pub fn docstring(&self, body: &[StmtId]) -> Option<&str> {
        match self.lone_literal(*body.first()?)? {
            Literal::Str(text) => Some(text),
            _ => None,
        }
    }

    /// Splits a chain into its innermost operand and its links, outermost first.
    pub fn chain(&self, mut expr: ExprId) -> (ExprId, Vec<ExprId>) {
        let mut links = Vec::new();
        while let Some(operand) = self[expr].kind.chained_operand() {
            links.push(expr);
            expr = operand;
        }
        (expr, links)
    }
}
