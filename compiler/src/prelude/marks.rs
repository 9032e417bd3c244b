//! The decorators `@native("path", ..)` and `@facts(..)`, which are read here and never run.

use super::Fact;
use crate::ast::{Argument, ArgumentKind, Ast, Expr, ExprId, Function, Literal};
use crate::diagnostic::{Result, error};

/// A function's innermost decorator, if it is one of the two.
pub(super) struct Mark<'a> {
    pub name: &'a str,
    arguments: &'a [Argument],
    decorator: ExprId,
}

/// A function's mark, and its other decorators.
pub(super) fn split<'a>(ast: &'a Ast, function: &'a Function) -> (Option<Mark<'a>>, &'a [ExprId]) {
    if let [others @ .., decorator] = &function.decorators[..]
        && let Expr::Call(callee, arguments) = &ast[*decorator].kind
        && let Expr::Name(name) = ast[*callee].kind
        && let name @ ("native" | "facts") = &ast.names[name]
    {
        return (Some(Mark { name, arguments, decorator: *decorator }), others);
    }
    (None, &function.decorators)
}

impl Mark<'_> {
    /// The path of the Rust half, if there is one, and the facts.
    pub fn read(&self, ast: &Ast) -> Result<(Option<String>, Vec<Fact>)> {
        let text = |argument: &Argument| match ast.literal(argument.value) {
            Some(Literal::Str(text)) => Ok(text.to_string()),
            _ => Err(error(format!("@{} takes only literal strs", self.name), ast[argument.value].span)),
        };
        let (path, keywords) = match (self.name, self.arguments) {
            ("native", [path, rest @ ..]) if path.kind == ArgumentKind::Positional => (Some(text(path)?), rest),
            ("native", _) => return Err(error("@native needs a path", ast[self.decorator].span)),
            (_, []) => return Err(error("@facts needs a fact", ast[self.decorator].span)),
            (_, all) => (None, all),
        };
        let facts = keywords.iter().map(|argument| match argument.kind {
            ArgumentKind::Keyword(name) => Ok(Fact { name: ast.names[name].to_owned(), value: text(argument)? }),
            _ => Err(error("a fact is written name=\"value\"", ast[argument.value].span)),
        });
        Ok((path, facts.collect::<Result<_>>()?))
    }
}
