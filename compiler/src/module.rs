//! One module, parsed and analysed.

use crate::ast::Ast;
use crate::diagnostic::Result;
use crate::scope::{Dialect, Scopes};

pub(crate) struct ParsedModule<'s> {
    pub source: &'s str,
    pub ast: Ast,
    pub scopes: Scopes,
}

impl<'s> ParsedModule<'s> {
    pub fn new(source: &'s str, dialect: Dialect) -> Result<Self> {
        let mut ast = crate::parser::parse(source)?;
        crate::fold::fold_constants(&mut ast);
        let scopes = crate::scope::analyze(&ast, dialect)?;
        Ok(ParsedModule { source, ast, scopes })
    }
}
