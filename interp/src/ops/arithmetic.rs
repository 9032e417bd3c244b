//! The binary and unary operators on exact built-in values. For any other operands they give NotImplemented,
//! and `operator` goes on with the special methods.

use keelback_bytecode::Op;

use super::numeric::Number;
use super::op_list::OpList;
use crate::builtins::sets;
use crate::feature::{Feature, is_dynamic};
use crate::memory::Buf;
use crate::{Kind, Res, Stop, Value, Vm};

/// In the order of the names in the prelude's `operators.py`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    FloorDiv,
    Mod,
    Pow,
    MatMul,
    Shl,
    Shr,
    And,
    Or,
    Xor,
}

impl Binary {
    pub const ALL: [Binary; 13] = {
        use Binary::*;
        [Add, Sub, Mul, Div, FloorDiv, Mod, Pow, MatMul, Shl, Shr, And, Or, Xor]
    };

    /// The arithmetic opcodes as the prelude numbers them: in the order of `ALL`, and then the same in place.
    pub(super) const OPCODES: OpList = {
        use Op::*;
        OpList::new(&[
            Add,
            Sub,
            Mul,
            Div,
            FloorDiv,
            Mod,
            Pow,
            MatMul,
            Shl,
            Shr,
            And,
            Or,
            Xor,
            AddInPlace,
            SubInPlace,
            MulInPlace,
            DivInPlace,
            FloorDivInPlace,
            ModInPlace,
            PowInPlace,
            MatMulInPlace,
            ShlInPlace,
            ShrInPlace,
            AndInPlace,
            OrInPlace,
            XorInPlace,
        ])
    };

    /// The operator of an arithmetic opcode, and whether it works in place.
    pub const fn of(op: Op) -> Option<(Binary, bool)> {
        let Some(number) = Binary::OPCODES.position(op) else { return None };
        Some((Binary::ALL[number % Binary::ALL.len()], number >= Binary::ALL.len()))
    }

    const fn takes_floats(self) -> bool {
        use Binary::*;
        matches!(self, Add | Sub | Mul | Div | FloorDiv | Mod | Pow)
    }
}

impl Vm {
    pub fn binary(&mut self, op: Binary, left: Value, right: Value) -> Res<Value> {
        match (self.as_number(left), self.as_number(right)) {
            (Some(Number::Int(a)), Some(Number::Int(b))) => {
                let result = self.int_binary(op, a, b)?;
                let logical = matches!(op, Binary::And | Binary::Or | Binary::Xor);
                let of_bools = logical && left.as_bool().and(right.as_bool()).is_some();
                Ok(if of_bools { Value::bool(result != Value::small(0)) } else { result })
            }
            (Some(a), Some(b)) if Feature::Floats.is_linked() => self.float_binary(op, a.to_float(), b.to_float()),
            _ if left.is_big() || right.is_big() => self.binary_with_big(op, left, right),
            _ if !Feature::Joining.is_linked() => Ok(Value::NOT_IMPLEMENTED),
            (None, None) if is_dynamic() && sets::is_set(left) && sets::is_set(right) => {
                self.combine_sets(op, left, right)
            }
            (None, None) if op == Binary::Add => self.concatenate(left, right),
            (None, Some(Number::Int(count))) if op == Binary::Mul => self.repeat(left, count),
            (Some(Number::Int(count)), None) if op == Binary::Mul => self.repeat(right, count),
            _ => Ok(Value::NOT_IMPLEMENTED),
        }
    }

    /// Members with methods of their own are left to the special methods.
    fn combine_sets(&mut self, op: Binary, left: Value, right: Value) -> Res<Value> {
        let combined = match op {
            Binary::Or => sets::union(self, left, right),
            Binary::And => sets::intersection(self, left, right),
            Binary::Sub => sets::difference(self, left, right),
            Binary::Xor => sets::symmetric_difference(self, left, right),
            _ => Err(Stop::Fallback),
        };
        if combined == Err(Stop::Fallback) { Ok(Value::NOT_IMPLEMENTED) } else { combined }
    }

    fn binary_with_big(&mut self, op: Binary, left: Value, right: Value) -> Res<Value> {
        if !self.has_big(left, right) {
            let other = if left.is_big() { right } else { left };
            if op == Binary::Mul { self.repeat(other, i128::MAX) } else { Ok(Value::NOT_IMPLEMENTED) }
        } else if !left.is_float() && !right.is_float() {
            self.big_binary(op, left, right)
        } else if op.takes_floats() {
            let (left, right) = (self.real(left)?, self.real(right)?);
            self.float_binary(op, left, right)
        } else {
            Ok(Value::NOT_IMPLEMENTED)
        }
    }

    /// `left op= right`, where that differs from `left op right` for a built-in type.
    pub fn binary_in_place(&mut self, op: Binary, left: Value, right: Value) -> Res<Value> {
        match left.kind() {
            Kind::List if is_dynamic() && op == Binary::Add && self.items(right).is_some() => {
                self.extend_list(left, right).map(|()| left)
            }
            Kind::List | Kind::ByteArray | Kind::Set => Ok(Value::NOT_IMPLEMENTED),
            _ => self.binary(op, left, right),
        }
    }

    /// Appends the items of an exact list or tuple to an exact list.
    pub fn extend_list(&mut self, list: Value, source: Value) -> Res<()> {
        let (len, extra) = (self.item_count(list), self.item_count(source));
        self.charge_copies(extra)?;
        self.list_mut(list, extra)?;
        let extended = self.in_pieces::<Value>(extra, |vm, piece| {
            vm.list_mut(list, 0).into_iter().for_each(|items| items.resize(len + piece.end, Value::NONE));
            vm.copy_items(source, piece.clone(), list, len + piece.start);
        });
        extended
            .inspect_err(|_| self.heap.get_mut::<Buf<Value>>(list).into_iter().for_each(|list| list.body.truncate(len)))
    }

    fn concatenate(&mut self, left: Value, right: Value) -> Res<Value> {
        match (left.kind(), right.kind()) {
            (Kind::Str, Kind::Str) => self.concat_strs(left, right),
            (kind @ Kind::List, Kind::List) | (kind @ Kind::Tuple, Kind::Tuple) => {
                let (head, tail) = (self.item_count(left), self.item_count(right));
                if !cfg!(in_place) && !Vm::takes_pieces((head + tail) * size_of::<Value>()) {
                    return self.join_sequences(kind, [(left, 0..head), (right, 0..tail)]);
                }
                let joined = self.new_sequence(kind, head + tail)?;
                self.fill_items(left, 0..head, joined, 0)?;
                self.fill_items(right, 0..tail, joined, head)?;
                Ok(joined)
            }
            _ => Ok(Value::NOT_IMPLEMENTED),
        }
    }

    fn repeat(&mut self, sequence: Value, count: i128) -> Res<Value> {
        let kind = sequence.kind();
        if !matches!(kind, Kind::Str | Kind::List | Kind::Tuple) {
            return Ok(Value::NOT_IMPLEMENTED);
        }
        let Ok(count) = i64::try_from(count) else {
            return Err(fail!(self, OVERFLOW_ERROR, "cannot fit 'int' into an index-sized integer"));
        };
        let count = usize::try_from(count.max(0)).unwrap_or(usize::MAX);
        if let Some(text) = self.as_text(sequence) {
            return self.repeat_str(&text, count);
        }
        let len = self.item_count(sequence);
        let total = len.saturating_mul(count);
        if !cfg!(in_place)
            && let (Kind::List, Some(&[item])) = (kind, self.items(sequence))
        {
            return self.new_filled_list(total, item);
        }
        let repeated = self.new_sequence(kind, total)?;
        self.fill_items(sequence, 0..len.min(total), repeated, 0)?;
        let mut filled = len;
        while filled < total {
            self.fill_items(repeated, 0..filled.min(total - filled), repeated, filled)?;
            filled *= 2;
        }
        Ok(repeated)
    }

    /// `-x`, `+x` or `~x` for an exact number; anything else falls back.
    pub fn unary(&mut self, op: Op, operand: Value) -> Res<Value> {
        match (op, self.as_number(operand)) {
            (Op::Neg, Some(Number::Int(int))) => self.int_binary(Binary::Sub, 0, int),
            (Op::Pos, Some(Number::Int(int))) => self.new_wide(int),
            (Op::Invert, Some(Number::Int(int))) => self.new_wide(!int),
            (Op::Neg, Some(Number::Float(float))) => Ok(Value::float(-float)),
            (Op::Pos, Some(Number::Float(_))) => Ok(operand),
            (Op::Pos, None) if operand.is_big() => Ok(operand),
            (_, None) if operand.is_big() => {
                self.big_binary(Binary::Sub, Value::small(-i64::from(op == Op::Invert)), operand)
            }
            _ => Err(Stop::Fallback),
        }
    }
}
