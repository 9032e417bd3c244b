//! Expressions, and the chains of operators, attributes, subscripts and calls that most of them are.

use std::mem;

use keelback_bytecode::{ConstantDef, Helper, Op};

use super::{Generator, Reg};
use crate::assembler::Role;
use crate::ast::{BinaryOp, Conversion, Expr, ExprId, UnaryOp};
use crate::names::Name;

/// With more registers than this in use, an expression's partial results move to the heap.
const SPILL_ABOVE: Reg = 224;

/// Fewer partial results than this aren't worth moving.
const MIN_SPILL: Reg = 8;

/// The instructions for `a op b` and for `a op= b`.
pub(super) fn binary_ops(op: BinaryOp) -> (Op, Op) {
    match op {
        BinaryOp::Add => (Op::Add, Op::AddInPlace),
        BinaryOp::Sub => (Op::Sub, Op::SubInPlace),
        BinaryOp::Mul => (Op::Mul, Op::MulInPlace),
        BinaryOp::MatMul => (Op::MatMul, Op::MatMulInPlace),
        BinaryOp::Div => (Op::Div, Op::DivInPlace),
        BinaryOp::FloorDiv => (Op::FloorDiv, Op::FloorDivInPlace),
        BinaryOp::Mod => (Op::Mod, Op::ModInPlace),
        BinaryOp::Pow => (Op::Pow, Op::PowInPlace),
        BinaryOp::Shl => (Op::Shl, Op::ShlInPlace),
        BinaryOp::Shr => (Op::Shr, Op::ShrInPlace),
        BinaryOp::And => (Op::And, Op::AndInPlace),
        BinaryOp::Or => (Op::Or, Op::OrInPlace),
        BinaryOp::Xor => (Op::Xor, Op::XorInPlace),
    }
}

impl Generator<'_, '_> {
    pub(super) fn is_constant(&self, expr: ExprId) -> bool {
        self.constants().is_constant(expr)
    }

    pub(super) fn constant_tuple(&mut self, items: &[ExprId]) -> Option<ConstantDef> {
        self.constants().tuple(items, self.writer)
    }

    fn literal(&mut self, dst: Reg, expr: ExprId) {
        match self.constants().value(expr, self.writer) {
            Some(constant) => self.load_constant(dst, constant),
            None => self.fail("complex numbers are not supported", self.ast[expr].span),
        }
    }

    pub(super) fn push_expr(&mut self, expr: ExprId) -> Reg {
        let register = self.push();
        self.expr(register, expr);
        register
    }

    pub(super) fn push_optional(&mut self, expr: Option<ExprId>) -> Reg {
        match expr {
            Some(expr) => self.push_expr(expr),
            None => self.push_constant(ConstantDef::None),
        }
    }

    /// A register with the value: its variable's, or else a new temporary.
    pub(super) fn operand(&mut self, expr: ExprId) -> Reg {
        match self.variable_operand(expr) {
            Some(register) => register,
            None => self.push_expr(expr),
        }
    }

    /// A register with the value: its variable's, or else `spare`.
    fn operand_in(&mut self, spare: Reg, expr: ExprId) -> Reg {
        if let Some(register) = self.variable_operand(expr) {
            return register;
        }
        self.expr(spare, expr);
        spare
    }

    /// Two operands. A constant is loaded last, next to the instruction that the interpreter fuses it with.
    pub(super) fn operand_pair(&mut self, left: ExprId, right: ExprId) -> (Reg, Reg) {
        if self.is_constant(left) && !self.is_constant(right) {
            let right = self.operand(right);
            (self.operand(left), right)
        } else {
            (self.operand(left), self.operand(right))
        }
    }

    /// Evaluates `expr` into `dst`.
    pub(super) fn expr(&mut self, dst: Reg, expr: ExprId) {
        let (top, outer_base) = (self.frame.top, self.frame.expression_base);
        let offset = mem::replace(&mut self.frame.code.offset, self.ast[expr].span.start);
        let base = *self.frame.expression_base.get_or_insert(top);
        match self.ast[expr].kind {
            _ if self.error.is_some() => {}
            Expr::Literal(_) => self.literal(dst, expr),
            Expr::Name(name) => self.load(dst, name),
            _ if top > SPILL_ABOVE && top >= base + MIN_SPILL => self.spill_around(dst, expr, base),
            _ => self.compound_expr(dst, expr),
        }
        (self.frame.top, self.frame.expression_base, self.frame.code.offset) = (top, outer_base, offset);
    }

    /// Keeps the temporaries from `base` up in a tuple while `expr` uses their registers.
    fn spill_around(&mut self, dst: Reg, expr: ExprId, base: Reg) {
        let result = self.push();
        for register in base..result {
            self.emit_as(Role::Filler, Op::LoadNone, [register, 0, 0], 0);
        }
        self.emit(Op::BuildTuple, base, base, result - base);
        self.pop_to(base + 1);
        let value = self.push_expr(expr);
        self.copy(result, value);
        self.emit(Op::Unpack, base, base, result - base);
        self.copy(dst, result);
    }

    fn compound_expr(&mut self, dst: Reg, id: ExprId) {
        match &self.ast[id].kind {
            Expr::Binary(..) | Expr::Call(..) | Expr::Attribute(..) | Expr::Subscript(..) => self.chain(dst, id),
            Expr::Unary(op, operand) => self.unary(dst, id, *op, *operand),
            Expr::Logical(op, operands) => self.logical(dst, *op, operands),
            Expr::Compare(first, rest) => self.comparison(dst, *first, rest),
            Expr::Conditional(arms, otherwise) => self.conditional(dst, arms, *otherwise),
            Expr::FString(parts) => self.fstring(dst, parts),
            Expr::Formatted { value, conversion, spec } => self.formatted(dst, *value, *conversion, *spec),
            Expr::Tuple(items) => self.tuple(dst, items),
            Expr::List(items) => self.list(dst, items),
            Expr::Set(items) => self.set(dst, items),
            Expr::Dict(entries) => self.dict_display(dst, entries),
            Expr::Slice(parts) => self.slice(dst, parts),
            Expr::Comprehension(comprehension) => self.comprehension(dst, id, comprehension),
            Expr::Lambda(parameters, body) => self.lambda(dst, id, parameters, *body),
            Expr::Walrus(target, value) => self.walrus(dst, target.name, *value),
            Expr::Await(value) => self.delegate(dst, Helper::Awaitable, *value),
            Expr::YieldFrom(value) => self.delegate(dst, Helper::Delegate, *value),
            Expr::Yield(value) => self.yield_expr(dst, *value),
            Expr::Literal(_) | Expr::Name(_) | Expr::Starred(_) => {
                self.fail("can't use starred expression here", self.ast[id].span);
            }
        }
    }

    fn unary(&mut self, dst: Reg, id: ExprId, op: UnaryOp, operand: ExprId) {
        let spare = self.workspace(dst);
        let operand = self.operand_in(spare, operand);
        let op = match op {
            UnaryOp::Neg => Op::Neg,
            UnaryOp::Pos => Op::Pos,
            UnaryOp::Invert => Op::Invert,
            UnaryOp::Not => Op::Not,
        };
        self.finish_unary(id, op, dst, operand);
    }

    fn walrus(&mut self, dst: Reg, name: Name, value: ExprId) {
        self.expr(dst, value);
        self.store(name, dst);
    }

    fn slice(&mut self, dst: Reg, parts: &[Option<ExprId>; 3]) {
        let first = self.frame.top;
        for &part in parts {
            self.push_optional(part);
        }
        self.emit(Op::BuildSlice, dst, first, 0);
    }

    fn formatted(&mut self, dst: Reg, value: ExprId, conversion: Option<Conversion>, spec: Option<ExprId>) {
        let conversion = conversion.map_or(0, |conversion| match conversion {
            Conversion::Str => 1,
            Conversion::Repr => 2,
            Conversion::Ascii => 3,
        });
        let spare = self.workspace(dst);
        let mut value = self.operand_in(spare, value);
        let Some(spec) = spec else { return self.emit(Op::Format, dst, value, conversion) };
        let spec = self.operand(spec);
        if conversion != 0 {
            self.emit(Op::Format, spare, value, conversion);
            value = spare;
        }
        self.emit(Op::FormatSpec, dst, value, spec);
    }

    /// Carries a value through the links of a chain, innermost first, in one temporary.
    fn chain(&mut self, dst: Reg, id: ExprId) {
        let (first, mut links) = self.ast.chain(id);
        let work = self.workspace(dst);
        let mut value = self.start_chain(dst, work, first, &mut links);
        while let Some(link) = links.pop() {
            self.frame.code.offset = self.ast[link].span.start;
            value = self.link(dst, work, value, link, &mut links);
            self.pop_to(work + 1);
        }
    }

    /// Where the value goes that `links` are still to be applied to. A callee goes straight into its window.
    pub(super) fn link_destination(&self, dst: Reg, work: Reg, links: &[ExprId]) -> Reg {
        match links.last().map(|&next| &self.ast[next].kind) {
            None => dst,
            Some(Expr::Call(..)) => work + 1,
            Some(_) => work,
        }
    }

    fn start_chain(&mut self, dst: Reg, work: Reg, first: ExprId, links: &mut Vec<ExprId>) -> Reg {
        let value = match self.ast[links[links.len() - 1]].kind {
            Expr::Call(_, ref arguments) => self.start_with_call(dst, work, first, arguments, links),
            Expr::Binary(_, _, right) if self.is_constant(first) && !self.is_constant(right) => {
                let (right, left) = (self.operand_in(work, right), self.operand(first));
                self.frame.code.offset = self.ast[first].span.start;
                let link = links.pop().expect("a chain has a link");
                let out = self.link_destination(dst, work, links);
                self.finish_binary(link, [out, left, right]);
                out
            }
            _ => self.operand_in(work, first),
        };
        self.pop_to(work + 1);
        value
    }

    fn link(&mut self, dst: Reg, work: Reg, value: Reg, link: ExprId, links: &mut Vec<ExprId>) -> Reg {
        let out = self.link_destination(dst, work, links);
        match &self.ast[link].kind {
            Expr::Attribute(_, attribute) => {
                self.frame.code.offset = attribute.span.start;
                if let Some(arguments) = self.direct_arguments(links.last().copied()) {
                    self.emit_named(Op::LoadMethod, work, value, attribute.name);
                    return self.method_call(dst, work, arguments, links);
                }
                self.emit_named(Op::GetAttr, out, value, attribute.name);
            }
            Expr::Call(callee, arguments) => {
                self.push_copy(value);
                self.call(out, work, arguments);
                self.check_call(link, *callee, out);
            }
            Expr::Subscript(_, index) if let Expr::Slice([start, stop, None]) = self.ast[*index].kind => {
                let (start, _) = (self.push_optional(start), self.push_optional(stop));
                self.emit(Op::GetSlice, out, value, start);
            }
            Expr::Subscript(_, index) => {
                let index = self.right_operand(work, value, *index);
                self.emit(Op::GetItem, out, value, index);
            }
            Expr::Binary(_, _, right) => {
                if !self.small_link(link, out, value) {
                    let right = self.right_operand(work, value, *right);
                    self.finish_binary(link, [out, value, right]);
                }
            }
            _ => unreachable!("a chain holds only links"),
        }
        out
    }

    fn right_operand(&mut self, work: Reg, left: Reg, right: ExprId) -> Reg {
        if left == work { self.operand(right) } else { self.operand_in(work, right) }
    }
}
