//! Works out arithmetic on number literals, where it can't fail and the result is the same on every machine.

use keelback_bytecode::Constant;

use crate::ast::{Ast, BinaryOp, Expr, Literal, UnaryOp};

pub(crate) fn fold_constants(ast: &mut Ast) {
    ast.replace_with_literals(|ast, expr| match *expr {
        Expr::Unary(op, operand) => unary(op, ast.literal(operand)?),
        Expr::Binary(left, op, right) => binary(ast.literal(left)?, op, ast.literal(right)?),
        _ => None,
    });
}

impl Literal {
    pub fn from_twos_complement(mut bytes: Vec<u8>) -> Literal {
        while matches!(bytes[..], [.., 0..0x80, 0] | [.., 0x80..=0xFF, 0xFF]) {
            bytes.pop();
        }
        match Constant::narrow_int(&bytes).and_then(|value| i64::try_from(value).ok()) {
            Some(value) => Literal::Int(value),
            None => Literal::BigInt(bytes.into()),
        }
    }

    fn from_integer(value: i128) -> Literal {
        i64::try_from(value).map_or_else(|_| Literal::from_twos_complement(value.to_le_bytes().into()), Literal::Int)
    }

    fn integer(&self) -> Option<i128> {
        match self {
            Literal::Int(value) => Some(i128::from(*value)),
            Literal::BigInt(bytes) => Constant::narrow_int(bytes),
            _ => None,
        }
    }

    /// The value as a float, if that is exact.
    fn exact_float(&self) -> Option<f64> {
        match *self {
            Literal::Float(value) => Some(value),
            Literal::Int(value) if value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => Some(value as f64),
            _ => None,
        }
    }

    /// Whether a test of the literal holds, for those that people write in tests.
    pub fn truth(&self) -> Option<bool> {
        match self {
            Literal::None => Some(false),
            Literal::Bool(value) => Some(*value),
            Literal::Int(value) => Some(*value != 0),
            _ => None,
        }
    }
}

fn unary(op: UnaryOp, operand: &Literal) -> Option<Literal> {
    match (op, operand) {
        (UnaryOp::Neg, Literal::Float(value)) => Some(Literal::Float(-value)),
        // The least integer fits in 128 bits although its magnitude doesn't.
        (UnaryOp::Neg, Literal::BigInt(bytes)) if bytes.strip_suffix(&[0]) == Some(&i128::MIN.to_le_bytes()) => {
            Some(Literal::from_integer(i128::MIN))
        }
        (UnaryOp::Neg, _) => operand.integer()?.checked_neg().map(Literal::from_integer),
        (UnaryOp::Invert, _) => Some(Literal::from_integer(!operand.integer()?)),
        (UnaryOp::Pos, Literal::Int(_) | Literal::Float(_)) => Some(operand.clone()),
        _ => None,
    }
}

fn binary(left: &Literal, op: BinaryOp, right: &Literal) -> Option<Literal> {
    match (left.integer(), right.integer()) {
        (Some(a), Some(b)) if op != BinaryOp::Div => integers(a, op, b).map(Literal::from_integer),
        _ => floats(left.exact_float()?, op, right.exact_float()?).filter(|x| x.is_finite()).map(Literal::Float),
    }
}

fn integers(a: i128, op: BinaryOp, b: i128) -> Option<i128> {
    match op {
        BinaryOp::Add => a.checked_add(b),
        BinaryOp::Sub => a.checked_sub(b),
        BinaryOp::Mul => a.checked_mul(b),
        BinaryOp::FloorDiv if b > 0 => Some(a.div_euclid(b)),
        BinaryOp::Mod if b > 0 => Some(a.rem_euclid(b)),
        BinaryOp::Pow => a.checked_pow(b.try_into().ok()?),
        BinaryOp::Shl => a.checked_mul(2i128.checked_pow(b.try_into().ok()?)?),
        BinaryOp::Shr => a.checked_shr(b.try_into().ok()?),
        BinaryOp::And => Some(a & b),
        BinaryOp::Or => Some(a | b),
        BinaryOp::Xor => Some(a ^ b),
        _ => None,
    }
}

fn floats(a: f64, op: BinaryOp, b: f64) -> Option<f64> {
    match op {
        BinaryOp::Add => Some(a + b),
        BinaryOp::Sub => Some(a - b),
        BinaryOp::Mul => Some(a * b),
        BinaryOp::Div => Some(a / b),
        _ => None,
    }
}
