//! Static type mode: which expressions are typed, and the checks and instructions that they get.
//!
//! Every operand of a typed instruction is given a check, and the assembler drops those that can't fail. So the
//! verifier's proof never depends on what is worked out here.

use keelback_bytecode::{Instr, Op, Proven};

use super::expressions::binary_ops;
use super::{Generator, Reg};
use crate::assembler::{Label, Role};
use crate::ast::{BinaryOp, CompareOp, Expr, ExprId, Literal, UnaryOp};
use crate::names::Name;
use crate::scope::{Binding, StaticType, VariableId};

/// The opcodes of one comparison.
struct Comparison {
    /// What holds of two ints when it doesn't.
    opposite: CompareOp,
    general: Op,
    jump_on_ints: Op,
    jump_on_small: Op,
}

impl Comparison {
    fn of(op: CompareOp) -> Option<Comparison> {
        let (opposite, general, jump_on_ints, jump_on_small) = match op {
            CompareOp::Eq => (CompareOp::Ne, Op::Eq, Op::JumpIfIntEq, Op::JumpIfSmallEq),
            CompareOp::Ne => (CompareOp::Eq, Op::Ne, Op::JumpIfIntNe, Op::JumpIfSmallNe),
            CompareOp::Lt => (CompareOp::Ge, Op::Lt, Op::JumpIfIntLt, Op::JumpIfSmallLt),
            CompareOp::Le => (CompareOp::Gt, Op::Le, Op::JumpIfIntLe, Op::JumpIfSmallLe),
            CompareOp::Gt => (CompareOp::Le, Op::Gt, Op::JumpIfIntGt, Op::JumpIfSmallGt),
            CompareOp::Ge => (CompareOp::Lt, Op::Ge, Op::JumpIfIntGe, Op::JumpIfSmallGe),
            CompareOp::Is | CompareOp::IsNot | CompareOp::In | CompareOp::NotIn => return None,
        };
        Some(Comparison { opposite, general, jump_on_ints, jump_on_small })
    }
}

impl Generator<'_, '_> {
    pub(super) fn variable_type(&self, id: VariableId) -> Option<StaticType> {
        self.scopes[id].annotation.filter(|_| self.settings.static_types)
    }

    pub(super) fn name_type(&self, name: Name) -> Option<StaticType> {
        let Binding::Variable(id) = self.binding(name) else { return None };
        self.variable_type(id)
    }

    /// The type of a variable, or of an expression that has been generated.
    fn type_of(&self, expr: ExprId) -> Option<StaticType> {
        match self.ast[expr].kind {
            Expr::Name(name) => self.name_type(name),
            _ => self.types.get(&expr).copied(),
        }
    }

    /// The types of two operands. A literal has one only beside a typed operand.
    fn operand_types(&self, left: ExprId, right: ExprId) -> Option<(StaticType, StaticType)> {
        let of_literal = |expr| match *self.ast.literal(expr)? {
            Literal::Int(number) => Proven::of_int(number.into()).map(|_| StaticType::Int),
            Literal::Float(_) => Some(StaticType::Float),
            _ => None,
        };
        match (self.type_of(left), self.type_of(right)) {
            (None, None) => None,
            (first, second) => first.or(of_literal(left)).zip(second.or(of_literal(right))),
        }
    }

    fn int_literal(&self, expr: ExprId) -> Option<i64> {
        if let Some(&Literal::Int(number)) = self.ast.literal(expr) { Some(number) } else { None }
    }

    /// `dst = src`, checked and converted. `what` starts the error's message.
    pub(super) fn check(&mut self, wanted: StaticType, dst: Reg, src: Reg, what: &str) {
        let op = match wanted {
            StaticType::Int => Op::AsInt,
            StaticType::Float => Op::AsFloat,
            StaticType::Bool => Op::AsBool,
        };
        let what = self.writer.string(what);
        self.emit_extra(op, [dst, src, 0], what);
    }

    fn assure(&mut self, wanted: StaticType, registers: &[Reg]) {
        registers.iter().for_each(|&register| self.check(wanted, register, register, "the result"));
    }

    pub(super) fn check_parameter(&mut self, id: VariableId, register: Reg) {
        if let Some(wanted) = self.variable_type(id) {
            let (function, name) = (&self.scopes[self.frame.own_scope].qualified_name, self.scopes[id].name);
            self.check(wanted, register, register, &format!("{function}() argument '{}'", &self.ast.names[name]));
        }
    }

    /// Refuses an annotation that contradicts the variable's type.
    pub(super) fn check_annotation(&mut self, target: ExprId, annotation: ExprId) {
        if let Expr::Name(name) = self.ast[target].kind
            && self.name_type(name).is_some_and(|known| Some(known) != StaticType::of(self.ast, annotation))
        {
            let message = format!("variable '{}' is annotated with two different types", &self.ast.names[name]);
            self.fail(&message, self.ast[annotation].span);
        }
    }

    /// The register to return in place of `value`, which holds `expr`.
    pub(super) fn checked_result(&mut self, value: Reg, expr: Option<ExprId>) -> Reg {
        let scope = &self.scopes[self.frame.own_scope];
        let Some(wanted) = scope.returns.filter(|_| self.settings.static_types && !scope.is_generator) else {
            return value;
        };
        // A `finally` block may still read the variable, so that is never converted where it is.
        let is_unchanged = expr.and_then(|expr| self.type_of(expr)) == Some(wanted);
        let result = if is_unchanged || value >= self.frame.first_temporary { value } else { self.push() };
        self.check(wanted, result, value, &format!("the result of {}()", scope.qualified_name));
        result
    }

    /// Checks the result of a call of a function that says what it returns. The name may have been rebound.
    pub(super) fn check_call(&mut self, call: ExprId, callee: ExprId, result: Reg) {
        if self.settings.static_types
            && let Expr::Name(name) = self.ast[callee].kind
            && self.binding(name) == Binding::Global
            && let Some(wanted) = self.scopes.result_of_global(name)
        {
            self.check(wanted, result, result, &format!("the result of {}()", &self.ast.names[name]));
            self.types.insert(call, wanted);
        }
    }

    /// Assigns a value that nothing else needs to a typed variable, without a copy if that is safe.
    pub(super) fn store_result(&mut self, name: Name, value: Reg) {
        let proven = self.name_type(name).and_then(StaticType::proven).filter(|_| value >= self.frame.first_temporary);
        let direct = proven.zip(self.register_variable(name));
        if !direct.is_some_and(|(proven, (_, variable))| self.frame.code.redirect(proven, value as u8, variable as u8))
        {
            self.store(name, value);
        }
    }

    /// `name op= value`, for a typed variable.
    pub(super) fn typed_update(&mut self, name: Name, target: ExprId, op: BinaryOp, value: ExprId) {
        let (current, result) = (self.operand(target), self.push());
        if !self.add_small(result, current, target, op, value) {
            let right = self.operand(value);
            self.arithmetic(binary_ops(op).1, op, [result, current, right], target, value);
        }
        self.store_result(name, result);
    }

    /// The binary operation `link`, whose left operand is in `left`, if its right one needs no register.
    pub(super) fn small_link(&mut self, link: ExprId, out: Reg, left: Reg) -> bool {
        let Expr::Binary(first, op, second) = self.ast[link].kind else { return false };
        let is_done = self.add_small(out, left, first, op, second);
        self.types.extend(is_done.then_some((link, StaticType::Int)));
        is_done
    }

    fn add_small(&mut self, out: Reg, left: Reg, first: ExprId, op: BinaryOp, second: ExprId) -> bool {
        let addend = self.int_literal(second).and_then(|number| match op {
            BinaryOp::Add => i8::try_from(number).ok(),
            BinaryOp::Sub => i8::try_from(number.checked_neg()?).ok(),
            _ => None,
        });
        let Some(addend) = addend.filter(|_| self.type_of(first) == Some(StaticType::Int)) else { return false };
        self.assure(StaticType::Int, &[left]);
        self.emit(Op::IntAddSmall, out, left, (addend as u8).into());
        true
    }

    /// The binary operation `link`, whose operands are in registers.
    pub(super) fn finish_binary(&mut self, link: ExprId, registers: [Reg; 3]) {
        let Expr::Binary(first, op, second) = self.ast[link].kind else { unreachable!("the link is an operator") };
        let result = self.arithmetic(binary_ops(op).0, op, registers, first, second);
        self.types.extend(result.map(|result| (link, result)));
    }

    /// Emits a typed instruction, or else `general`, and gives the type of the result.
    fn arithmetic(
        &mut self,
        general: Op,
        op: BinaryOp,
        [out, left, right]: [Reg; 3],
        first: ExprId,
        second: ExprId,
    ) -> Option<StaticType> {
        use BinaryOp::*;
        use StaticType::{Float, Int};
        let (typed, result) = match (self.operand_types(first, second), op) {
            (Some((Int, Int)), Add) => (Some(Op::IntAdd), Some(Int)),
            (Some((Int, Int)), Sub) => (Some(Op::IntSub), Some(Int)),
            (Some((Int, Int)), Mul) => (Some(Op::IntMul), Some(Int)),
            (Some((Int, Int)), FloorDiv) => (Some(Op::IntFloorDiv), Some(Int)),
            (Some((Int, Int)), Mod) => (Some(Op::IntMod), Some(Int)),
            (Some((Int, Int)), Shl | Shr | And | Or | Xor) => (None, Some(Int)),
            (Some((Float, Float)), Add) => (Some(Op::FloatAdd), Some(Float)),
            (Some((Float, Float)), Sub) => (Some(Op::FloatSub), Some(Float)),
            (Some((Float, Float)), Mul) => (Some(Op::FloatMul), Some(Float)),
            (Some((Float, Float)), Div) => (Some(Op::FloatDiv), Some(Float)),
            (Some((Int | Float, Int | Float)), Add | Sub | Mul | Div | FloorDiv | Mod) => (None, Some(Float)),
            _ => (None, None),
        };
        match typed.zip(result) {
            Some((typed, result)) => {
                self.assure(result, &[left, right]);
                self.emit(typed, out, left, right);
            }
            None if op == Shl && result.is_some() => self.emit_in_range(general, [out, left, right]),
            None => self.emit(general, out, left, right),
        }
        result
    }

    /// A general instruction on typed ints whose result may be too wide, in which case `out` stays as it is.
    fn emit_in_range(&mut self, op: Op, [out, left, right]: [Reg; 3]) {
        let wide = self.push();
        self.emit(op, wide, left, right);
        self.check(StaticType::Int, out, wide, "the result");
        self.pop_to(wide);
    }

    /// The unary operation `id`, whose operand is in `value`.
    pub(super) fn finish_unary(&mut self, id: ExprId, general: Op, dst: Reg, value: Reg) {
        let Expr::Unary(op, operand) = self.ast[id].kind else { unreachable!("the expression is an operator") };
        let result = self.type_of(operand).filter(|&operand| operand != StaticType::Bool && op != UnaryOp::Not);
        if result == Some(StaticType::Int) && op == UnaryOp::Neg {
            self.emit_in_range(general, [dst, value, 0]);
        } else {
            self.emit(general, dst, value, 0);
        }
        self.types.extend(result.map(|result| (id, result)));
    }

    /// Jumps if the truth of `first op second` is `when`. Gives false, with nothing emitted, if that is no ordering
    /// or test of equality.
    pub(super) fn typed_branch(
        &mut self,
        first: ExprId,
        (op, second): (CompareOp, ExprId),
        when: bool,
        target: Label,
    ) -> bool {
        let Some(written) = Comparison::of(op).filter(|_| self.settings.static_types) else { return false };
        let Some(taken) = Comparison::of(if when { op } else { written.opposite }) else { return false };
        let (left, small) = (self.operand(first), self.int_literal(second).and_then(|int| i16::try_from(int).ok()));
        if let Some(small) = small.filter(|_| self.type_of(first) == Some(StaticType::Int)) {
            self.assure(StaticType::Int, &[left]);
            self.frame.code.emit(Instr::abx(taken.jump_on_small, left as u8, small as u16), Role::Jump(target));
            return true;
        }
        let right = self.operand(second);
        if self.operand_types(first, second) == Some((StaticType::Int, StaticType::Int)) {
            self.assure(StaticType::Int, &[left, right]);
            self.emit_as(Role::Jump(target), taken.jump_on_ints, [left, right, 0], 0);
        } else {
            let holds = self.push();
            self.emit(written.general, holds, left, right);
            self.jump_on(if when { Op::JumpIfTrue } else { Op::JumpIfFalse }, holds, target);
        }
        true
    }
}
