//! Comparisons and logic, as values and as jumps.

use std::mem;

use keelback_bytecode::Op;

use super::{Generator, Reg};
use crate::assembler::Label;
use crate::ast::{CompareOp, Expr, ExprId, Literal, LogicalOp, UnaryOp};

fn compare_op(op: CompareOp) -> Op {
    match op {
        CompareOp::Eq => Op::Eq,
        CompareOp::Ne => Op::Ne,
        CompareOp::Lt => Op::Lt,
        CompareOp::Le => Op::Le,
        CompareOp::Gt => Op::Gt,
        CompareOp::Ge => Op::Ge,
        CompareOp::Is => Op::Is,
        CompareOp::IsNot => Op::IsNot,
        CompareOp::In => Op::In,
        CompareOp::NotIn => Op::NotIn,
    }
}

fn jump_when(truth: bool) -> Op {
    if truth { Op::JumpIfTrue } else { Op::JumpIfFalse }
}

impl Generator<'_, '_> {
    /// Jumps to `target` if the truth of `test` is `when`, and falls through if not.
    pub(super) fn branch(&mut self, test: ExprId, when: bool, target: Label) {
        let top = self.frame.top;
        let offset = mem::replace(&mut self.frame.code.offset, self.ast[test].span.start);
        match &self.ast[test].kind {
            Expr::Literal(literal) if let Some(truth) = literal.truth() => {
                if truth == when {
                    self.jump(target);
                }
            }
            Expr::Unary(UnaryOp::Not, operand) => self.branch(*operand, !when, target),
            Expr::Logical(op, operands) => self.branch_on_logical(*op, operands, when, target),
            Expr::Compare(first, rest) => self.branch_on_comparison(*first, rest, when, target),
            Expr::Conditional(arms, otherwise) => {
                self.choose(arms, *otherwise, &mut |this, value| this.branch(value, when, target));
            }
            _ => {
                let value = self.operand(test);
                self.jump_on(jump_when(when), value, target);
            }
        }
        (self.frame.top, self.frame.code.offset) = (top, offset);
    }

    fn branch_on_logical(&mut self, op: LogicalOp, operands: &[ExprId], when: bool, target: Label) {
        let (decisive, past) = (op == LogicalOp::Or, self.label());
        for &operand in &operands[..operands.len() - 1] {
            self.branch(operand, decisive, if decisive == when { target } else { past });
        }
        self.branch(operands[operands.len() - 1], when, target);
        self.place(past);
    }

    fn branch_on_comparison(&mut self, first: ExprId, rest: &[(CompareOp, ExprId)], when: bool, target: Label) {
        if let [(op @ (CompareOp::Is | CompareOp::IsNot), right)] = *rest
            && self.ast.literal(right) == Some(&Literal::None)
        {
            let jump = if (op == CompareOp::Is) == when { Op::JumpIfNone } else { Op::JumpIfNotNone };
            let value = self.operand(first);
            return self.jump_on(jump, value, target);
        }
        if let [only] = *rest
            && self.typed_branch(first, only, when, target)
        {
            return;
        }
        let (result, past) = (self.push(), self.label());
        self.comparison_chain(result, first, rest, if when { past } else { target });
        self.jump_on(jump_when(when), result, target);
        self.place(past);
    }

    pub(super) fn comparison(&mut self, dst: Reg, first: ExprId, rest: &[(CompareOp, ExprId)]) {
        let (result, done) = (if rest.len() == 1 { dst } else { self.workspace(dst) }, self.label());
        self.comparison_chain(result, first, rest, done);
        self.place(done);
        self.copy(dst, result);
    }

    /// Makes each comparison into `result`. If one before the last is false, jumps to `failed`.
    fn comparison_chain(&mut self, result: Reg, first: ExprId, rest: &[(CompareOp, ExprId)], failed: Label) {
        if let [(op, right)] = *rest {
            let (left, right) = match self.constant_container(op, right) {
                Some(items) => (self.operand(first), self.push_constant(items)),
                None => self.operand_pair(first, right),
            };
            return self.emit(compare_op(op), result, left, right);
        }
        let middle = self.push();
        let (mut left, mut right) = self.operand_pair(first, rest[0].1);
        for pair in rest.windows(2) {
            self.emit(compare_op(pair[0].0), result, left, right);
            self.jump_on(Op::JumpIfFalse, result, failed);
            left = right.min(middle);
            self.copy(left, right);
            self.pop_to(middle + 1);
            right = self.operand(pair[1].1);
        }
        self.emit(compare_op(rest[rest.len() - 1].0), result, left, right);
    }

    /// The tuple that can stand in for the list in `x in [1, 2]`.
    fn constant_container(&mut self, op: CompareOp, container: ExprId) -> Option<keelback_bytecode::ConstantDef> {
        match (op, &self.ast[container].kind) {
            (CompareOp::In | CompareOp::NotIn, Expr::List(items)) => self.constant_tuple(items),
            _ => None,
        }
    }

    pub(super) fn logical(&mut self, dst: Reg, op: LogicalOp, operands: &[ExprId]) {
        let (result, done) = (self.workspace(dst), self.label());
        for &operand in &operands[..operands.len() - 1] {
            self.expr(result, operand);
            self.jump_on(jump_when(op == LogicalOp::Or), result, done);
        }
        self.expr(result, operands[operands.len() - 1]);
        self.place(done);
        self.copy(dst, result);
    }

    pub(super) fn conditional(&mut self, dst: Reg, arms: &[(ExprId, ExprId)], otherwise: ExprId) {
        self.choose(arms, otherwise, &mut |this, value| this.expr(dst, value));
    }

    fn choose(&mut self, arms: &[(ExprId, ExprId)], otherwise: ExprId, take: &mut dyn FnMut(&mut Self, ExprId)) {
        let done = self.label();
        for &(test, value) in arms {
            let next = self.label();
            self.branch(test, false, next);
            take(self, value);
            self.jump(done);
            self.place(next);
        }
        take(self, otherwise);
        self.place(done);
    }
}
