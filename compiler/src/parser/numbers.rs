//! The values of number literals, whose form the lexer has checked.

use super::Parser;
use crate::ast::{Expr, ExprId, Literal};
use crate::diagnostic::Result;
use crate::limits::MAX_DECIMAL_DIGITS;

impl Parser<'_> {
    pub(super) fn number(&mut self) -> Result<ExprId> {
        let literal = match self.text().parse() {
            Ok(value) => Literal::Int(value),
            Err(_) => self.uncommon_number(&self.text().replace('_', "").to_ascii_lowercase())?,
        };
        let span = self.advance();
        Ok(self.add(Expr::Literal(literal), span))
    }

    fn uncommon_number(&self, text: &str) -> Result<Literal> {
        let float = |text: &str| text.parse().or_else(|_| self.fail("invalid decimal literal"));
        match text.split_at_checked(2) {
            Some(("0x", digits)) => Ok(integer(digits, 16)),
            Some(("0o", digits)) => Ok(integer(digits, 8)),
            Some(("0b", digits)) => Ok(integer(digits, 2)),
            _ if text.ends_with('j') => float(&text[..text.len() - 1]).map(Literal::Imaginary),
            _ if text.contains(['.', 'e']) => float(text).map(Literal::Float),
            _ if text.len() > MAX_DECIMAL_DIGITS => self.fail(&format!(
                "Exceeds the limit ({MAX_DECIMAL_DIGITS} digits) for integer string conversion: value has {} digits",
                text.len()
            )),
            _ => Ok(integer(text, 10)),
        }
    }
}

fn integer(text: &str, radix: u32) -> Literal {
    if let Ok(value) = i64::from_str_radix(text, radix) {
        return Literal::Int(value);
    }
    let digits = text.chars().filter_map(|digit| digit.to_digit(radix));
    let mut magnitude = if radix == 10 { decimal_magnitude(digits) } else { packed_magnitude(digits, radix.ilog2()) };
    magnitude.push(0);
    Literal::from_twos_complement(magnitude)
}

fn decimal_magnitude(digits: impl Iterator<Item = u32>) -> Vec<u8> {
    let mut limbs: Vec<u64> = Vec::new();
    for digit in digits {
        let mut carry = u128::from(digit);
        for limb in &mut limbs {
            carry += u128::from(*limb) * 10;
            *limb = carry as u64;
            carry >>= 64;
        }
        if carry != 0 {
            limbs.push(carry as u64);
        }
    }
    limbs.into_iter().flat_map(u64::to_le_bytes).collect()
}

fn packed_magnitude(digits: impl DoubleEndedIterator<Item = u32>, bits_per_digit: u32) -> Vec<u8> {
    let (mut bytes, mut pending, mut pending_bits) = (Vec::new(), 0, 0);
    for digit in digits.rev() {
        pending |= digit << pending_bits;
        pending_bits += bits_per_digit;
        if pending_bits >= 8 {
            bytes.push(pending as u8);
            pending >>= 8;
            pending_bits -= 8;
        }
    }
    bytes.push(pending as u8);
    bytes
}
