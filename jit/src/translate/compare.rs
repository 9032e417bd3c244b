//! Comparisons, identity and truth.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use keelback_bytecode::{Instr, Op as Opcode};
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::dispatch::quick::sites::TruthSite;
use keelback_interp::exec::then::{Action, Then};
use keelback_interp::ops::compare::Comparison;
use keelback_interp::{Kind, Value, builtin, sym};

use super::arithmetic::{EXACT_IN_FLOAT, Operand};
use super::{Builder, Halt, Step};
use crate::ir::{Effect, IntOp, NodeId, Op, Range, Reason, Repr, Test};
use crate::runtime::helpers;

pub(super) fn condition_codes(comparison: Comparison) -> (IntCC, FloatCC) {
    match comparison {
        Comparison::Eq => (IntCC::Equal, FloatCC::Equal),
        Comparison::Ne => (IntCC::NotEqual, FloatCC::NotEqual),
        Comparison::Lt => (IntCC::SignedLessThan, FloatCC::LessThan),
        Comparison::Le => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        Comparison::Gt => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        Comparison::Ge => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
    }
}

impl Builder<'_> {
    fn produce(&mut self, instr: Instr, result: NodeId) -> Step {
        self.set(instr.a, result);
        Ok(())
    }

    pub(super) fn compare_ints(&mut self, code: IntCC, left: NodeId, right: NodeId) -> NodeId {
        let repr = self.common_repr(&[left, right]);
        let [left, right] = [left, right].map(|operand| self.held_as(operand, repr));
        self.compare(code, left, right)
    }

    pub(super) fn comparison(&mut self, instr: Instr, comparison: Comparison) -> Step {
        let (left, right) = self.operands(instr)?;
        let (int_code, float_code) = condition_codes(comparison);
        if left.numeric().is_some() && right.numeric().is_some() {
            self.split_on_ints(instr, [left, right], |builder, operands| {
                let [left, right] = operands.map(|operand| builder.int_operand(operand));
                let holds = builder.compare_ints(int_code, left, right);
                builder.produce(instr, holds)
            })?;
            let args = [left, right].map(|operand| self.float_operand(operand, EXACT_IN_FLOAT));
            let holds = self.emit(Op::FloatCompare(float_code), &args, Repr::Bool);
            return self.produce(instr, holds);
        }
        if (left.seen | right.seen).meets(Seen::INSTANCE) && self.call_operator_is_likely(instr) {
            return self.call_operator(instr, left, right);
        }
        let (a, b) = (self.boxed(left.node), self.boxed(right.node));
        if (left.seen | right.seen).only(Seen::STR) {
            self.compare_short_strs(instr, comparison, a, b)?;
        }
        let number = self.int(comparison as i64);
        let result = self.helper(helpers::compare, &[a, b, number], Effect::None);
        let holds = self.unbox_known(result, Repr::Bool);
        self.produce(instr, holds)
    }

    /// Does the instruction for strs that their bits decide about.
    fn compare_short_strs(&mut self, instr: Instr, comparison: Comparison, a: NodeId, b: NodeId) -> Step {
        let (code, shorts) = (condition_codes(comparison).0, [a, b].map(|operand| self.is(operand, Test::ShortStr)));
        if matches!(comparison, Comparison::Eq | Comparison::Ne) {
            for operand in [a, b] {
                let is_str = self.is_str(operand);
                self.guard(is_str, Reason::Operand);
            }
            let either_short = self.logic(IntOp::Or, shorts[0], shorts[1]);
            return self.case(instr, either_short, |builder| {
                let holds = builder.compare(code, a, b);
                builder.produce(instr, holds)
            });
        }
        // Two single ASCII characters are in the order of their bits.
        let singles = [a, b].map(|operand| self.is_ascii_char(operand));
        let both = self.logic(IntOp::And, singles[0], singles[1]);
        self.case(instr, both, |builder| {
            let holds = builder.compare(code, a, b);
            builder.produce(instr, holds)
        })
    }

    pub(super) fn identity(&mut self, instr: Instr) -> NodeId {
        let (left, right) = (self.get(instr.b), self.get(instr.c));
        let same = match (self.graph[left].constant(), self.graph[right].constant(), self.repr(left), self.repr(right))
        {
            _ if left == right => self.bool(true),
            (Some(value), ..) if !value.is_small() && !value.is_float() => self.is_value(right, value),
            (_, Some(value), ..) if !value.is_small() && !value.is_float() => self.is_value(left, value),
            (.., Repr::Bool, Repr::Bool) => self.compare(IntCC::Equal, left, right),
            _ => {
                let (left, right) = (self.boxed(left), self.boxed(right));
                let same_bits = self.compare(IntCC::Equal, left, right);
                // Wide ints are the same if they are equal, which is for the interpreter to find out.
                for operand in [left, right] {
                    let is_wide = self.is(operand, Test::Handle(Kind::Wide));
                    let is_narrow = if self.graph[operand].op == Op::BoxWide {
                        self.emit(Op::Is(Test::SmallInt), &[operand], Repr::Bool)
                    } else {
                        self.not(is_wide)
                    };
                    self.guard(is_narrow, Reason::Leave);
                }
                same_bits
            }
        };
        if instr.op == Opcode::Is { same } else { self.not(same) }
    }

    /// `Not`, `JumpIfTrue` or `JumpIfFalse`.
    pub(super) fn test_truth(&mut self, instr: Instr) -> Step {
        let finish = |builder: &mut Self, truth: NodeId| match instr.op {
            Opcode::Not => {
                let negated = builder.not(truth);
                builder.produce(instr, negated)
            }
            op => builder.jump_when(instr, truth, op == Opcode::JumpIfTrue),
        };
        let node = self.get(if instr.op == Opcode::Not { instr.b } else { instr.a });
        let is_simple = matches!(self.known_kind(node), Some(Kind::Int | Kind::Float | Kind::Bool | Kind::None));
        let seen = if is_simple { Seen::NOTHING } else { self.feedback()?.0 };
        let mut seen = self.expected(node, seen);
        if seen.meets(Seen::NONE) && !seen.only(Seen::NONE) {
            let is_none = self.is_value(node, Value::NONE);
            self.case(instr, is_none, |builder| {
                let falsity = builder.bool(false);
                finish(builder, falsity)
            })?;
            seen = seen.without(Seen::NONE);
        }
        let is_scripted = |builder: &mut Self, name| builder.script_method(name).is_some_and(Value::is_handle);
        if seen.only(Seen::INSTANCE) && (is_scripted(self, sym::__BOOL__) || is_scripted(self, sym::__LEN__)) {
            let (function, then) = match instr.op {
                Opcode::Not => (builtin::_FALSITY, Then::store(instr.a)),
                Opcode::JumpIfTrue => (builtin::_TRUTH, Then::new(Action::JumpIfTrue, 0)),
                _ => (builtin::_TRUTH, Then::new(Action::JumpIfFalse, 0)),
            };
            return self.call_special(instr, function, &[node], then);
        }
        let truth = self.truth(Operand { node, seen })?;
        finish(self, truth)
    }

    fn truth(&mut self, Operand { node, seen }: Operand) -> Step<NodeId> {
        let count = if seen.only(Seen::BOOL) {
            return Ok(self.unbox(node, Repr::Bool, Reason::Operand));
        } else if seen.only(Seen::NONE) {
            let is_none = self.is_value(node, Value::NONE);
            self.guard(is_none, Reason::Operand);
            return Ok(self.bool(false));
        } else if seen.only(Seen::NUMBER) && seen.meets(Seen::FLOAT) {
            let args = [self.float_operand(Operand { node, seen }, Range::I64), self.float(0.0)];
            return Ok(self.emit(Op::FloatCompare(FloatCC::NotEqual), &args, Repr::Bool));
        } else if seen.only(Seen::STR) {
            let is_str = self.is_str(node);
            self.guard(is_str, Reason::Operand);
            let is_empty = self.is_value(node, Value::EMPTY_STR);
            return Ok(self.not(is_empty));
        } else if seen.only(Seen::INT | Seen::WIDE) {
            self.int_operand(Operand { node, seen })
        } else if let Some(len) = self.len(Operand { node, seen }) {
            len
        } else if let Some(shape) = self.always_true_shape().filter(|_| seen.only(Seen::INSTANCE)) {
            self.require_epoch()?;
            self.require_shape(node, shape);
            return Ok(self.bool(true));
        } else if self.failures(Reason::Helper) > 0 {
            return Err(Halt::General);
        } else {
            let truth = self.helper_on(helpers::truth, &[node], Effect::None);
            return Ok(self.unbox_known(truth, Repr::Bool));
        };
        Ok(self.compare_with(IntCC::NotEqual, count, 0))
    }

    /// The shape of the instances that this test has seen, if they have no `__bool__` or `__len__`.
    fn always_true_shape(&self) -> Option<u32> {
        let site = self.slot().and_then(TruthSite::of).filter(|_| self.failures(Reason::Operand) == 0)?;
        Some(site.shape()).filter(|&shape| site.is_always_true(self.vm.epoch, shape))
    }
}
