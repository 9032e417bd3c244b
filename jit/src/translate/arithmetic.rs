//! The binary and unary operators.

use cranelift_codegen::ir::condcodes::FloatCC;
use keelback_bytecode::{Instr, Op as Opcode};
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::dispatch::quick::sites::{OperatorSite, Overflow};
use keelback_interp::ops::arithmetic::Binary;

use super::{Builder, Halt, Step};
use crate::ir::{Effect, FloatOp, IntOp, NodeId, Op, Range, Reason, Repr, Test};
use crate::runtime::{helpers, pure};

/// The ints that a float holds exactly.
pub const EXACT_IN_FLOAT: Range = Range::signed(54);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Numeric {
    Int,
    Float,
    /// An inline int or a float.
    Either,
}

/// An operand, with what it is expected to be.
#[derive(Clone, Copy)]
pub struct Operand {
    pub node: NodeId,
    pub seen: Seen,
}

impl Operand {
    pub fn numeric(self) -> Option<Numeric> {
        let kinds = [
            (Seen::INT | Seen::WIDE, Numeric::Int),
            (Seen::BOOL, Numeric::Int),
            (Seen::FLOAT, Numeric::Float),
            (Seen::NUMBER, Numeric::Either),
        ];
        kinds.into_iter().find(|&(kinds, _)| self.seen.only(kinds)).map(|(_, numeric)| numeric)
    }
}

impl Builder<'_> {
    pub(super) fn operand(&mut self, register: u8, seen: Seen) -> Operand {
        let node = self.get(register);
        Operand { node, seen: self.expected(node, seen) }
    }

    /// Operands `b` and `c`. Feedback is needed only if their kinds aren't known.
    pub(super) fn operands(&mut self, instr: Instr) -> Step<(Operand, Operand)> {
        let known = [instr.b, instr.c].map(|register| self.operand(register, Seen::NOTHING));
        let (left, right) = match self.feedback() {
            Err(Halt::Unreached) if known.iter().all(|operand| operand.numeric().is_some()) => {
                (Seen::NOTHING, Seen::NOTHING)
            }
            feedback => feedback?,
        };
        // The interpreter's handlers for mixed numbers take any two without noting them.
        let has_failed = self.failures(Reason::Operand) > 0 || self.failures(Reason::Hoisted) > 0;
        let is_mixed = (left | right).kinds() == Seen::NUMBER && has_failed;
        let (left, right) = if is_mixed { (Seen::NUMBER, Seen::NUMBER) } else { (left, right) };
        Ok((self.operand(instr.b, left), self.operand(instr.c, right)))
    }

    pub(super) fn int_operand(&mut self, operand: Operand) -> NodeId {
        if operand.seen.only(Seen::BOOL) {
            let truth = self.unbox(operand.node, Repr::Bool, Reason::Operand);
            self.convert(truth, Repr::Int)
        } else if operand.seen.meets(Seen::WIDE) || self.repr(self.unwrapped(operand.node)) == Repr::Wide {
            self.any_width_int(operand.node, Reason::Operand)
        } else {
            self.as_int(operand.node)
        }
    }

    /// The operand as a float. An int must be in `range`.
    pub(super) fn float_operand(&mut self, operand: Operand, range: Range) -> NodeId {
        match operand.numeric() {
            Some(Numeric::Int) => {
                let int = self.int_operand(operand);
                let int = self.fit(int, range, Reason::Operand);
                self.convert(int, Repr::Float)
            }
            Some(Numeric::Either) if self.repr(operand.node) == Repr::Boxed => {
                let (is_int, is_float) = (self.is(operand.node, Test::SmallInt), self.is(operand.node, Test::Float));
                let is_number = self.logic(IntOp::Or, is_int, is_float);
                self.guard(is_number, Reason::Operand);
                let [int, float] = [Repr::Int, Repr::Float].map(|repr| self.emit(Op::Unbox, &[operand.node], repr));
                let converted = self.convert(int, Repr::Float);
                let chosen = self.select(is_float, float, converted);
                self.note(operand.node).used_as_number = true;
                chosen
            }
            _ => self.unbox(operand.node, Repr::Float, Reason::Operand),
        }
    }

    /// Where both operands may be ints or not, has `on_ints` do the instruction for when they are.
    pub(super) fn split_on_ints(
        &mut self,
        instr: Instr,
        operands: [Operand; 2],
        on_ints: impl FnOnce(&mut Self, [Operand; 2]) -> Step,
    ) -> Step {
        if operands.iter().any(|operand| operand.numeric() == Some(Numeric::Float)) {
            return Ok(());
        }
        let tests = operands.map(|operand| match operand.numeric() {
            Some(Numeric::Either) => self.is(operand.node, Test::SmallInt),
            _ => self.bool(true),
        });
        let both = self.logic(IntOp::And, tests[0], tests[1]);
        let as_int = |operand: Operand| {
            if operand.numeric() == Some(Numeric::Either) { Operand { seen: Seen::INT, ..operand } } else { operand }
        };
        self.case(instr, both, |builder| on_ints(builder, operands.map(as_int)))
    }

    pub(super) fn binary(&mut self, instr: Instr, op: Binary, in_place: bool) -> Step {
        let (left, right) = self.operands(instr)?;
        if left.numeric().is_none() || right.numeric().is_none() {
            if (left.seen | right.seen).meets(Seen::INSTANCE) {
                return self.call_operator(instr, left, right);
            }
            return self.binary_in_runtime(instr, op, in_place, left, right);
        }
        self.split_on_ints(instr, [left, right], |builder, [left, right]| match builder.on_ints(op, left, right) {
            Some(result) => {
                builder.set(instr.a, result);
                Ok(())
            }
            None => builder.binary_in_runtime(instr, op, in_place, left, right),
        })?;
        let (left, right) = (self.float_operand(left, Range::I64), self.float_operand(right, Range::I64));
        let result = self.on_floats(op, left, right).ok_or(Halt::General)?;
        self.set(instr.a, result);
        Ok(())
    }

    fn binary_in_runtime(&mut self, instr: Instr, op: Binary, in_place: bool, left: Operand, right: Operand) -> Step {
        if op == Binary::Mod && left.seen.only(Seen::STR) {
            return self.format_with_percent(instr);
        }
        let numbers = Seen::NUMBER | Seen::WIDE | Seen::BOOL;
        let is_plain = (left.seen | right.seen).only(numbers)
            || matches!(op, Binary::Add | Binary::Mul)
                && (left.seen | right.seen).only(numbers | Seen::STR | Seen::SEQUENCE)
            || !in_place && (left.seen | right.seen).only(Seen::SET);
        if !is_plain {
            return Err(Halt::General);
        }
        let joins_strs = op == Binary::Add && (left.seen | right.seen).only(Seen::STR);
        let (left, right, number) = (self.boxed(left.node), self.boxed(right.node), self.int(op as i64));
        let result = match in_place {
            _ if joins_strs => self.helper(helpers::add_strs, &[left, right], Effect::None),
            true => self.helper(helpers::binary_in_place, &[left, right, number], Effect::Lists),
            false => self.helper(helpers::binary, &[left, right, number], Effect::None),
        };
        self.set(instr.a, result);
        Ok(())
    }

    fn on_ints(&mut self, op: Binary, left: Operand, right: Operand) -> Option<NodeId> {
        let logical = [(Binary::And, IntOp::And), (Binary::Or, IntOp::Or), (Binary::Xor, IntOp::Xor)]
            .into_iter()
            .find(|&(binary, _)| binary == op);
        if let Some((_, op)) = logical.filter(|_| (left.seen | right.seen).only(Seen::BOOL)) {
            let [left, right] = [left, right].map(|operand| self.unbox(operand.node, Repr::Bool, Reason::Operand));
            return Some(self.logic(op, left, right));
        }
        if self.failures(Reason::Operand) > 1 {
            return None;
        }
        if op == Binary::Div {
            let (left, right) = (self.float_operand(left, EXACT_IN_FLOAT), self.float_operand(right, EXACT_IN_FLOAT));
            return self.on_floats(op, left, right);
        }
        // The interpreter doesn't report every overflow, so a failed guess counts as one.
        let seen = self.slot().and_then(OperatorSite::of).map_or(Overflow::NONE, OperatorSite::overflow);
        let overflow = if self.failures(Reason::Operand) > 0 { Overflow::ANY } else { seen };
        let (left, right) = (self.int_operand(left), self.int_operand(right));
        self.int_binary(op, left, right, overflow)
    }

    pub(super) fn float_op(&mut self, op: FloatOp, args: &[NodeId]) -> NodeId {
        self.emit(Op::Float(op), args, Repr::Float)
    }

    pub(super) fn require_float(&mut self, code: FloatCC, left: NodeId, right: f64) -> Option<NodeId> {
        if let (Op::Const(bits), FloatCC::NotEqual) = (self.graph[left].op, code)
            && f64::from_bits(bits) != right
        {
            return None;
        }
        let right = self.float(right);
        let holds = self.emit(Op::FloatCompare(code), &[left, right], Repr::Bool);
        self.guard(holds, Reason::Operand)
    }

    /// An infinity or a NaN may have to be an error, which is for the interpreter to say.
    pub(super) fn require_finite(&mut self, number: NodeId) -> NodeId {
        let magnitude = self.float_op(FloatOp::Abs, &[number]);
        self.require_float(FloatCC::LessThan, magnitude, f64::INFINITY);
        number
    }

    pub(super) fn on_floats(&mut self, op: Binary, left: NodeId, right: NodeId) -> Option<NodeId> {
        if matches!(op, Binary::Div | Binary::FloorDiv | Binary::Mod) {
            self.require_float(FloatCC::NotEqual, right, 0.0);
        }
        let call = |builder: &mut Self, function: extern "C" fn(f64, f64) -> f64| {
            builder.emit(Op::Pure(function as usize), &[left, right], Repr::Float)
        };
        Some(match op {
            Binary::Add => self.float_op(FloatOp::Add, &[left, right]),
            Binary::Sub => self.float_op(FloatOp::Sub, &[left, right]),
            Binary::Mul => self.float_op(FloatOp::Mul, &[left, right]),
            Binary::Div => self.float_op(FloatOp::Div, &[left, right]),
            Binary::FloorDiv => call(self, pure::float_floor_divide),
            Binary::Mod => call(self, pure::float_modulo),
            Binary::Pow => {
                let power = match self.graph[right].op {
                    Op::Const(bits) if bits == 2f64.to_bits() => self.float_op(FloatOp::Mul, &[left, left]),
                    _ => call(self, pure::float_power),
                };
                self.require_finite(power)
            }
            _ => return None,
        })
    }

    pub(super) fn unary(&mut self, instr: Instr) -> Step<NodeId> {
        let (seen, _) = self.feedback()?;
        let mut operand = self.operand(instr.b, seen);
        if operand.numeric() == Some(Numeric::Either) && instr.op == Opcode::Neg {
            let is_int = self.is(operand.node, Test::SmallInt);
            self.case(instr, is_int, |builder| {
                let negated = builder.unary_on(instr, Operand { seen: Seen::INT, ..operand })?;
                builder.set(instr.a, negated);
                Ok(())
            })?;
            operand.seen = Seen::FLOAT;
        }
        self.unary_on(instr, operand)
    }

    fn unary_on(&mut self, instr: Instr, operand: Operand) -> Step<NodeId> {
        match (operand.numeric(), instr.op) {
            (Some(Numeric::Int), _) => {
                let int = self.int_operand(operand);
                let (op, left) = if instr.op == Opcode::Invert {
                    (Binary::Xor, -1)
                } else {
                    (if instr.op == Opcode::Neg { Binary::Sub } else { Binary::Add }, 0)
                };
                let (left, overflow) =
                    (self.int(left), if self.graph[int].often_wide { Overflow::ANY } else { Overflow::NONE });
                self.int_binary(op, left, int, overflow).ok_or(Halt::General)
            }
            (Some(Numeric::Float), Opcode::Neg) => {
                let float = self.float_operand(operand, Range::I64);
                Ok(self.float_op(FloatOp::Neg, &[float]))
            }
            _ => Err(Halt::General),
        }
    }
}
