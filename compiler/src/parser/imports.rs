//! `import` and `from ... import`, after their first keyword.

use super::Parser;
use crate::ast::{Identifier, Import, Stmt};
use crate::diagnostic::Result;
use crate::lexer::Tok;

impl Parser<'_> {
    pub(super) fn import(&mut self) -> Result<Stmt> {
        let mut items = Vec::new();
        loop {
            let first = self.plain_identifier()?;
            let path = self.dotted_name(String::new(), first)?;
            items.push(self.import_item(path, first)?);
            if !self.eat(Tok::Comma) {
                return Ok(Stmt::Import(items));
            }
        }
    }

    pub(super) fn import_from(&mut self) -> Result<Stmt> {
        let start = self.span();
        let mut dots = String::new();
        while matches!(self.peek(), Tok::Dot | Tok::Ellipsis) {
            dots += self.text();
            self.advance();
        }
        let name = if !dots.is_empty() && self.peek() == Tok::Import {
            self.ast.names.intern(&dots)
        } else {
            let first = self.plain_identifier()?;
            self.dotted_name(dots, first)?.name
        };
        let module = Identifier { name, span: self.span_from(start) };
        self.expect(Tok::Import)?;
        let items = if self.eat(Tok::Star) { Vec::new() } else { self.imported_members()? };
        Ok(Stmt::ImportFrom(module, items))
    }

    fn imported_members(&mut self) -> Result<Vec<Import>> {
        let parenthesized = self.eat(Tok::OpenParen);
        let mut items = Vec::new();
        loop {
            let member = self.identifier()?;
            items.push(self.import_item(member, member)?);
            if !self.eat(Tok::Comma) || self.peek() == Tok::CloseParen {
                break;
            }
            if self.peek() == Tok::Newline {
                return self.fail("trailing comma not allowed without surrounding parentheses");
            }
        }
        if parenthesized {
            self.expect(Tok::CloseParen)?;
        }
        Ok(items)
    }

    fn dotted_name(&mut self, mut text: String, first: Identifier) -> Result<Identifier> {
        text += &self.ast.names[first.name];
        while let Some(part) = self.after(Tok::Dot, Self::plain_identifier)? {
            text.push('.');
            text += &self.ast.names[part.name];
        }
        Ok(Identifier { name: self.ast.names.intern(&text), span: self.span_from(first.span) })
    }

    fn import_item(&mut self, path: Identifier, default_binding: Identifier) -> Result<Import> {
        let alias = self.after(Tok::As, Self::plain_identifier)?;
        Ok(Import { path, binding: self.mangle(alias.unwrap_or(default_binding))?, is_renamed: alias.is_some() })
    }
}
