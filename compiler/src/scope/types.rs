//! The annotations that static type mode acts on.

use keelback_bytecode::Proven;

use super::Scopes;
use crate::ast::{Ast, Expr, ExprId, Literal};
use crate::names::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StaticType {
    Int,
    Float,
    Bool,
}

impl StaticType {
    /// Goes by the spelling, in quotes or not.
    pub fn of(ast: &Ast, annotation: ExprId) -> Option<StaticType> {
        let text: &str = match &ast[annotation].kind {
            Expr::Name(name) => &ast.names[*name],
            Expr::Literal(Literal::Str(text)) => text,
            _ => return None,
        };
        match text {
            "int" => Some(StaticType::Int),
            "float" => Some(StaticType::Float),
            "bool" => Some(StaticType::Bool),
            _ => None,
        }
    }

    pub fn proven(self) -> Option<Proven> {
        match self {
            StaticType::Int => Some(Proven::Int),
            StaticType::Float => Some(Proven::Float),
            StaticType::Bool => None,
        }
    }
}

impl Scopes {
    /// What a call of the global gives, if one plain `def` is all that assigns it.
    pub fn result_of_global(&self, name: Name) -> Option<StaticType> {
        let is_only_write = self.global_writes.get(&name) == Some(&1) && !self.has_star_import;
        self.global_results.get(&name).copied().filter(|_| is_only_write)
    }
}
