//! Statements that own blocks.

use super::Parser;
use crate::ast::{Block, ExprId, For, Handler, Stmt, StmtId, Try, WithItem};
use crate::diagnostic::{Result, error};
use crate::lexer::Tok;

impl Parser<'_> {
    /// Reads a compound statement if one is next. Its span is its first token.
    pub(super) fn compound_statement(&mut self) -> Result<Option<StmtId>> {
        let rule: fn(&mut Self) -> Result<Stmt> = match (self.peek(), self.peek_second()) {
            (Tok::If, _) => Self::if_statement,
            (Tok::While, _) => Self::while_statement,
            (Tok::Try, _) => Self::try_statement,
            (Tok::For, _) | (Tok::Async, Tok::For) => Self::for_statement,
            (Tok::With, _) | (Tok::Async, Tok::With) => Self::with_statement,
            (Tok::Def | Tok::Class | Tok::At | Tok::Async, _) => Self::definition,
            (Tok::Name, _) if self.at_match_statement() => Self::match_statement,
            _ => return Ok(None),
        };
        let span = self.span();
        let kind = rule(self)?;
        Ok(Some(self.ast.add_stmt(kind, span)))
    }

    pub(super) fn condition(&mut self) -> Result<ExprId> {
        let test = self.named_expression()?;
        if self.peek() == Tok::Assign { Err(self.assignment_in_expression(test)) } else { Ok(test) }
    }

    fn optional_block(&mut self, keyword: Tok, owner: &str) -> Result<Block> {
        let start = self.span();
        if self.eat(keyword) { self.block(owner, start) } else { Ok(Vec::new()) }
    }

    fn else_block(&mut self) -> Result<Block> {
        self.optional_block(Tok::Else, "'else' statement")
    }

    fn if_statement(&mut self) -> Result<Stmt> {
        let mut arms = Vec::new();
        while arms.is_empty() || self.peek() == Tok::Elif {
            let start = self.advance();
            let owner = if arms.is_empty() { "'if' statement" } else { "'elif' statement" };
            arms.push((self.condition()?, self.block(owner, start)?));
        }
        Ok(Stmt::If(arms, self.else_block()?))
    }

    fn while_statement(&mut self) -> Result<Stmt> {
        let start = self.advance();
        let test = self.condition()?;
        Ok(Stmt::While { test, body: self.block("'while' statement", start)?, otherwise: self.else_block()? })
    }

    fn for_statement(&mut self) -> Result<Stmt> {
        let start = self.span();
        let is_async = self.eat(Tok::Async);
        let (target, iterable) = (self.for_target()?, self.expression_list()?);
        let body = self.block("'for' statement", start)?;
        Ok(Stmt::For(Box::new(For { is_async, target, iterable, body, otherwise: self.else_block()? })))
    }

    fn with_statement(&mut self) -> Result<Stmt> {
        let is_async = self.eat(Tok::Async);
        let start = self.advance();
        let items = self.with_items()?;
        Ok(Stmt::With { is_async, items, body: self.block("'with' statement", start)? })
    }

    fn with_items(&mut self) -> Result<Vec<WithItem>> {
        let parenthesized = self.at_parenthesized_items();
        if parenthesized {
            self.open()?;
        }
        let mut items = Vec::new();
        loop {
            let manager = self.expression()?;
            let target = self.after(Tok::As, Self::target_item)?;
            target.map_or(Ok(()), |target| self.check_target(target))?;
            items.push(WithItem { manager, target });
            if !self.eat(Tok::Comma) || self.peek() == Tok::CloseParen {
                break;
            }
        }
        if parenthesized {
            self.close(Tok::CloseParen)?;
        }
        Ok(items)
    }

    /// Whether a parenthesis encloses the items of a `with`, rather than starting the first one's expression.
    fn at_parenthesized_items(&self) -> bool {
        if self.peek() != Tok::OpenParen || self.peek_second() == Tok::CloseParen {
            return false;
        }
        let mut depth = 0;
        for pair in self.tokens[self.at..].windows(2) {
            let (token, next) = (pair[0].kind, pair[1].kind);
            depth += i32::from(token.is_opener()) - i32::from(token.is_closer());
            match (depth, token, next) {
                (0, ..) => return next == Tok::Colon,
                (1, Tok::As, _) => return true,
                (1, Tok::For | Tok::Yield | Tok::Walrus, _) | (1, Tok::OpenParen | Tok::Comma, Tok::Star) => break,
                _ => {}
            }
        }
        false
    }

    fn try_statement(&mut self) -> Result<Stmt> {
        let start = self.advance();
        let mut statement = Box::<Try>::default();
        statement.body = self.block("'try' statement", start)?;
        if !matches!(self.peek(), Tok::Except | Tok::Finally) {
            return self.fail("expected 'except' or 'finally' block");
        }
        while self.peek() == Tok::Except {
            let mut handler = self.handler_head(&mut statement)?;
            let owner = if statement.is_star { "'except*' statement" } else { "'except' statement" };
            handler.body = self.block(owner, handler.span)?;
            statement.handlers.push(handler);
        }
        statement.otherwise = self.else_block()?;
        let before = self.finally_blocks;
        statement.finally = self.optional_block(Tok::Finally, "'finally' statement")?;
        statement.has_nested_finally = self.finally_blocks > before;
        self.finally_blocks += usize::from(!statement.finally.is_empty());
        Ok(Stmt::Try(statement))
    }

    fn handler_head(&mut self, statement: &mut Try) -> Result<Handler> {
        let span = self.advance();
        let is_star = self.eat(Tok::Star);
        match statement.handlers.last() {
            Some(Handler { class: None, span, .. }) => return Err(error("default 'except:' must be last", *span)),
            Some(_) if is_star != statement.is_star => {
                return Err(error("cannot have both 'except' and 'except*' on the same 'try'", span));
            }
            _ => statement.is_star = is_star,
        }
        let mut handler = Handler { class: None, binding: None, body: Vec::new(), span };
        if !matches!(self.peek(), Tok::Colon | Tok::Newline) {
            let class = self.expression()?;
            if self.peek() == Tok::Comma {
                return self.fail_at("multiple exception types must be parenthesized", class);
            }
            handler.class = Some(class);
            handler.binding = self.after(Tok::As, Self::identifier)?;
        } else if is_star {
            return self.fail("expected one or more exception types");
        }
        Ok(handler)
    }
}
