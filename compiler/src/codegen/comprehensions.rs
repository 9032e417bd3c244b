//! Comprehensions, which run in the frame around them, and generator expressions, which are functions.

use std::mem;

use keelback_bytecode::{Helper, Op};

use super::{Generator, Reg};
use crate::ast::{Comprehension, ComprehensionKind, ExprId};
use crate::names::Name;
use crate::scope::Owner;

impl Generator<'_, '_> {
    pub(super) fn comprehension(&mut self, dst: Reg, id: ExprId, comprehension: &Comprehension) {
        let create = match comprehension.kind {
            ComprehensionKind::List => Op::BuildList,
            ComprehensionKind::Set => Op::NewSet,
            ComprehensionKind::Dict => Op::BuildDict,
            ComprehensionKind::Generator => return self.generator_expression(dst, id, comprehension),
        };
        let (result, first) = (self.workspace(dst), &comprehension.clauses[0]);
        let state = self.push_iteration(first.iterable, first.is_async);
        self.emit(create, result, 0, 0);
        let scope = self.scopes.opened_by(Owner::Expr(id));
        // Its variables are among the temporaries, and must stay in their registers.
        let outer = (mem::replace(&mut self.frame.scope, scope), self.frame.expression_base.take());
        self.declare_variables(scope, 0);
        self.clauses(comprehension, state, result);
        (self.frame.scope, self.frame.expression_base) = outer;
        self.copy(dst, result);
    }

    fn generator_expression(&mut self, dst: Reg, id: ExprId, comprehension: &Comprehension) {
        let (scope, first) = (self.scopes.opened_by(Owner::Expr(id)), &comprehension.clauses[0]);
        let outer = self.begin_function(scope, 1);
        self.name_only_parameter(Name::FIRST_ARGUMENT);
        let iterator = 0;
        let state = if first.is_async { iterator } else { self.push_iteration_over(iterator) };
        self.clauses(comprehension, state, iterator);
        let index = self.end_function(outer, None);

        let (window, callee) = (self.workspace(dst), self.push());
        self.make_function(callee, scope, index);
        let iterator = self.begin_helper(if first.is_async { Helper::AsyncIter } else { Helper::Iter });
        self.push_expr(first.iterable);
        self.finish_call(iterator);
        self.emit(Op::Call, dst, window, 1);
    }

    /// The nested loops, the outermost of which iterates over `state`.
    fn clauses(&mut self, comprehension: &Comprehension, mut state: Reg, result: Reg) {
        let mut loops = Vec::new();
        for clause in &comprehension.clauses {
            if !loops.is_empty() {
                state = self.push_iteration(clause.iterable, clause.is_async);
            }
            let open = self.open_iteration(state, clause.target, clause.is_async);
            for &condition in &clause.conditions {
                self.branch(condition, false, open.next);
            }
            loops.push(open);
        }
        match (comprehension.kind, comprehension.key) {
            (_, Some(key)) => {
                let (key, value) = (self.operand(key), self.operand(comprehension.element));
                self.emit(Op::SetItem, result, key, value);
            }
            (ComprehensionKind::List, _) => self.add_item(Op::ListAppend, result, comprehension.element),
            (ComprehensionKind::Set, _) => self.add_item(Op::SetAdd, result, comprehension.element),
            _ => {
                let sent = self.push();
                self.yield_expr(sent, Some(comprehension.element));
            }
        }
        while let Some(open) = loops.pop() {
            self.close_loop(open);
        }
    }
}
