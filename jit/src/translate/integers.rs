//! Arithmetic on unboxed ints of 64 and 128 bits. Ranges decide which checks are needed.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_interp::dispatch::quick::sites::Overflow;
use keelback_interp::ops::arithmetic::Binary;

use super::Builder;
use crate::ir::{BlockId, IntOp, NodeId, Op, Range, Reason, Repr};
use crate::runtime::pure;

impl Builder<'_> {
    pub(super) fn any_int(&mut self, number: i128) -> NodeId {
        let node = match i64::try_from(number) {
            Ok(narrow) => self.int(narrow),
            Err(_) => self.wide_constant(number),
        };
        self.graph[node].often_wide = !Range::exactly(number).within(Range::SMALL);
        node
    }

    fn wide_constant(&mut self, number: i128) -> NodeId {
        let node = self.new_node(Op::Const(number as u64), &[], Repr::Wide, BlockId(0));
        self.graph[node].range = Range::exactly(number);
        node
    }

    /// The same number, in another representation that can hold it.
    pub(super) fn convert(&mut self, node: NodeId, repr: Repr) -> NodeId {
        let (range, often_wide) = (self.range(node), self.graph[node].often_wide);
        match (self.repr(node), range.constant().filter(|_| matches!(self.graph[node].op, Op::Const(_))), repr) {
            (from, ..) if from == repr => node,
            (Repr::Int | Repr::Bool, Some(number), Repr::Float) => self.float(number as f64),
            (Repr::Int | Repr::Bool, Some(number), Repr::Wide) => self.wide_constant(number),
            (Repr::Wide | Repr::Bool, Some(number), Repr::Int) => self.any_int(number),
            (from, ..) => {
                let converted = self.emit(Op::Convert, &[node], repr);
                self.graph[converted].often_wide = often_wide;
                match from {
                    Repr::Bool => self.ranged(converted, Range::unsigned(1)),
                    Repr::Float => converted,
                    _ => self.ranged(converted, range),
                }
            }
        }
    }

    pub(super) fn widen(&mut self, node: NodeId) -> NodeId {
        self.convert(node, Repr::Wide)
    }

    /// The int in 64 bits, if its range allows.
    fn tighten(&mut self, node: NodeId) -> NodeId {
        if self.repr(node) == Repr::Wide && self.range(node).within(Range::I64) {
            self.convert(node, Repr::Int)
        } else {
            node
        }
    }

    /// Guards that an unboxed int is in `range`.
    pub(super) fn fit(&mut self, mut node: NodeId, range: Range, reason: Reason) -> NodeId {
        let own = self.range(node);
        let checks = [
            (own.low < range.low, IntCC::SignedGreaterThanOrEqual, range.low),
            (own.high > range.high, IntCC::SignedLessThanOrEqual, range.high),
        ];
        if self.repr(node) == Repr::Int && checks[0].0 && checks[1].0 {
            let shifted = self.wrapping_by(IntOp::Sub, node, range.low as i64);
            let inside = self.compare_with(IntCC::UnsignedLessThanOrEqual, shifted, (range.high - range.low) as i64);
            let guard = self.guard(inside, reason);
            return self.narrowed(node, range, guard);
        }
        for (_, code, bound) in checks.into_iter().filter(|&(needed, ..)| needed) {
            let limit = if self.repr(node) == Repr::Wide { self.wide_constant(bound) } else { self.int(bound as i64) };
            let inside = self.compare(code, node, limit);
            let guard = self.guard(inside, reason);
            let side = if self.range(node).high < range.low || range.high < self.range(node).low {
                // The guard always fails, but what follows it must still have the right width.
                range
            } else if code == IntCC::SignedLessThanOrEqual {
                Range::new(i128::MIN, bound)
            } else {
                Range::new(bound, i128::MAX)
            };
            node = self.narrowed(node, side, guard);
        }
        self.tighten(node)
    }

    /// Guesses that the value is an int, inline or not.
    pub(super) fn any_width_int(&mut self, node: NodeId, reason: Reason) -> NodeId {
        let source = self.unnarrowed(node);
        self.note(source).used_as_number = true;
        let inner = self.unwrapped(node);
        if matches!(self.repr(inner), Repr::Int | Repr::Wide) {
            return inner;
        }
        let boxed = self.boxed(node);
        let unboxed = self.emit_exiting(Op::UnboxWide, &[boxed], Repr::Wide, reason);
        self.graph[unboxed].often_wide = true;
        unboxed
    }

    /// None if the operator is left to the runtime. `overflow` is what the instruction has seen.
    pub(super) fn int_binary(&mut self, op: Binary, left: NodeId, right: NodeId, overflow: Overflow) -> Option<NodeId> {
        let over_64 = overflow.past_64_bits();
        let [left, right] = [left, right].map(|operand| match self.graph[operand].op {
            Op::UnboxWide if !over_64 => self.fit(operand, Range::I64, Reason::Operand),
            _ => operand,
        });
        let result = match op {
            Binary::Add => self.exact(IntOp::Add, left, right, over_64),
            Binary::Sub => self.exact(IntOp::Sub, left, right, over_64),
            Binary::Mul => self.exact(IntOp::Mul, left, right, over_64),
            Binary::Pow if self.range(right).constant() == Some(2) => self.exact(IntOp::Mul, left, left, over_64),
            Binary::And => self.exact(IntOp::And, left, right, true),
            Binary::Or => self.exact(IntOp::Or, left, right, true),
            Binary::Xor => self.exact(IntOp::Xor, left, right, true),
            Binary::Shl => self.shift_left(left, right, over_64),
            Binary::Shr => {
                let most = if self.repr(left) == Repr::Wide { 127 } else { 63 };
                let count = self.fit(right, Range::new(0, most), Reason::Operand);
                self.wrapping(IntOp::Shr, left, count)
            }
            Binary::FloorDiv if self.repr(left) == Repr::Int => self.floor_divmod(left, right).0,
            Binary::Mod if self.repr(left) == Repr::Int => self.floor_divmod(left, right).1,
            Binary::Mod => self.wide_modulo(left, right),
            _ => return None,
        };
        let result = self.tighten(result);
        self.graph[result].often_wide |= overflow.past_48_bits() && !self.range(result).within(Range::SMALL);
        Some(result)
    }

    fn exact(&mut self, op: IntOp, left: NodeId, right: NodeId, may_widen: bool) -> NodeId {
        let range = Range::of(op, self.range(left), self.range(right));
        if self.repr(left) == Repr::Int && self.repr(right) == Repr::Int {
            if range.is_some_and(|range| range.within(Range::I64)) {
                return self.wrapping(op, left, right);
            }
            if !may_widen {
                let node = self.emit_exiting(Op::Checked(op), &[left, right], Repr::Int, Reason::Operand);
                return self.ranged(node, range.unwrap_or(Range::I64).meet(Range::I64));
            }
        }
        // What is too large to be safe is guessed to be an unsigned hash of 64 bits, or a product of two.
        let safe = if op == IntOp::Mul { Range::U64 } else { Range::signed(127) };
        let [left, right] = [left, right].map(|operand| {
            let is_safe = range.is_some() || self.range(operand).within(Range::I64);
            let operand = if is_safe { operand } else { self.fit(operand, safe, Reason::Operand) };
            self.widen(operand)
        });
        let may_wrap = Range::of(op, self.range(left), self.range(right)).is_none();
        let result = self.wrapping(op, left, right);
        if may_wrap { self.fit(result, Range::unsigned(127), Reason::Operand) } else { result }
    }

    fn shift_left(&mut self, value: NodeId, count: NodeId, may_widen: bool) -> NodeId {
        let count = self.fit(count, Range::new(0, 63), Reason::Operand);
        let fits =
            Range::of(IntOp::Shl, self.range(value), self.range(count)).is_some_and(|range| range.within(Range::I64));
        if self.repr(value) == Repr::Wide || may_widen && !fits {
            let value =
                if self.range(value).within(Range::I64) { value } else { self.fit(value, Range::U64, Reason::Operand) };
            let value = self.widen(value);
            return self.wrapping(IntOp::Shl, value, count);
        }
        let shifted = self.wrapping(IntOp::Shl, value, count);
        if !fits {
            let restored = self.wrapping(IntOp::Shr, shifted, count);
            let whole = self.compare(IntCC::Equal, restored, value);
            self.guard(whole, Reason::Operand);
        }
        shifted
    }

    fn positive_divisor(&mut self, divisor: NodeId) -> NodeId {
        self.fit(divisor, Range::new(1, i64::MAX.into()), Reason::Operand)
    }

    /// Quotient and remainder of a 64-bit int, for a divisor that is guessed to be positive.
    pub(super) fn floor_divmod(&mut self, dividend: NodeId, divisor: NodeId) -> (NodeId, NodeId) {
        let divisor = self.positive_divisor(divisor);
        let (range, constant) = (self.range(dividend), self.range(divisor).constant().map(|divisor| divisor as u64));
        if let Some(power) = constant.filter(|divisor| divisor.is_power_of_two()) {
            return (
                self.wrapping_by(IntOp::Shr, dividend, power.ilog2().into()),
                self.wrapping_by(IntOp::And, dividend, power as i64 - 1),
            );
        }
        // Flipping the bits of a negative number before and after an unsigned division rounds it down.
        let sign = self.wrapping_by(IntOp::Shr, dividend, 63);
        let magnitude = self.wrapping(IntOp::Xor, dividend, sign);
        let quotient = match constant {
            Some(divisor) => {
                let shift = divisor.ilog2();
                let reciprocal = (1u128 << (64 + shift)).div_ceil(divisor.into());
                let high = self.wrapping_by(IntOp::MulHigh, magnitude, reciprocal as i64);
                self.wrapping_by(IntOp::UnsignedShr, high, shift.into())
            }
            None => self.wrapping(IntOp::UnsignedDiv, magnitude, divisor),
        };
        let (quotient, least) = (self.wrapping(IntOp::Xor, quotient, sign), self.range(divisor).low);
        let product = self.wrapping(IntOp::Mul, quotient, divisor);
        let remainder = self.wrapping(IntOp::Sub, dividend, product);
        let quotients = Range::new(range.low.div_euclid(least).min(0), range.high.div_euclid(least).max(0));
        (
            self.narrowed(quotient, quotients, None),
            self.narrowed(remainder, Range::new(0, self.range(divisor).high - 1), None),
        )
    }

    fn wide_modulo(&mut self, dividend: NodeId, divisor: NodeId) -> NodeId {
        let power = self.range(divisor).constant().filter(|&divisor| divisor > 0 && divisor.count_ones() == 1);
        if let Some(power) = power {
            let mask = self.wide_constant(power - 1);
            return self.wrapping(IntOp::And, dividend, mask);
        }
        let divisor = self.positive_divisor(divisor);
        let remainder = self.emit(Op::Pure(pure::wide_modulo as *const () as usize), &[dividend, divisor], Repr::Int);
        self.ranged(remainder, Range::new(0, self.range(divisor).high - 1))
    }
}
