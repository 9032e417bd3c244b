//! Expressions whose value is known at compile time.

use keelback_bytecode::{ConstantDef, Writer};

use crate::ast::{Ast, Expr, ExprId, Literal};
use crate::names::Name;

/// An expression's surroundings: its tree, and the names that stand for constants there.
pub(crate) struct Constants<'a, F> {
    pub ast: &'a Ast,
    pub named: F,
}

impl<F: Fn(Name) -> Option<ConstantDef>> Constants<'_, F> {
    pub fn is_constant(&self, expr: ExprId) -> bool {
        match &self.ast[expr].kind {
            Expr::Tuple(items) => self.are_items(items),
            Expr::Name(name) => (self.named)(*name).is_some(),
            _ => self.are_items(&[expr]),
        }
    }

    /// Whether the expressions can make up a tuple constant, which is flat.
    pub fn are_items(&self, items: &[ExprId]) -> bool {
        items.iter().all(|&item| match &self.ast[item].kind {
            Expr::Literal(literal) => !matches!(literal, Literal::Imaginary(_)),
            Expr::Name(name) => !matches!((self.named)(*name), None | Some(ConstantDef::Tuple(_))),
            _ => false,
        })
    }

    pub fn value(&self, expr: ExprId, writer: &mut Writer) -> Option<ConstantDef> {
        Some(match &self.ast[expr].kind {
            Expr::Tuple(items) => self.tuple(items, writer)?,
            Expr::Name(name) => (self.named)(*name)?,
            Expr::Literal(Literal::None) => ConstantDef::None,
            Expr::Literal(Literal::Ellipsis) => ConstantDef::Ellipsis,
            Expr::Literal(Literal::Bool(value)) => ConstantDef::Bool(*value),
            Expr::Literal(Literal::Int(value)) => ConstantDef::int((*value).into()),
            Expr::Literal(Literal::BigInt(bytes)) => ConstantDef::Int(bytes.to_vec()),
            Expr::Literal(Literal::Float(value)) => ConstantDef::Float(value.to_bits()),
            Expr::Literal(Literal::Str(text)) => ConstantDef::Str(writer.string(text)),
            Expr::Literal(Literal::Bytes(bytes)) => ConstantDef::Bytes(bytes.to_vec()),
            _ => return None,
        })
    }

    pub fn tuple(&self, items: &[ExprId], writer: &mut Writer) -> Option<ConstantDef> {
        if !self.are_items(items) {
            return None;
        }
        let indexes = items.iter().map(|&item| self.value(item, writer).map(|value| writer.constant(value)));
        indexes.collect::<Option<_>>().map(ConstantDef::Tuple)
    }
}
