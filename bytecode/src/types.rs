//! What instructions tell about the types in registers. The verifier and the compiler share these rules.

use crate::instr::{Instr, RegSet};
use crate::op::{Op, Operand};
use crate::record::Constant;

/// A type that typed instructions rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proven {
    /// An int of at most 48 bits.
    Int,
    Float,
}

impl Proven {
    pub fn of_int(number: i128) -> Option<Proven> {
        (-1 << 47..1 << 47).contains(&number).then_some(Proven::Int)
    }

    pub fn of_constant(constant: Constant<'_>) -> Option<Proven> {
        match constant {
            Constant::Int(bytes) => Proven::of_int(Constant::narrow_int(bytes)?),
            Constant::Float(_) => Some(Proven::Float),
            _ => None,
        }
    }

    /// What the opcode leaves in `R[a]`, whatever its operands.
    pub fn result_of(op: Op) -> Option<Proven> {
        match op {
            Op::LoadInt | Op::AsInt | Op::IntAdd | Op::IntSub | Op::IntMul => Some(Proven::Int),
            Op::IntFloorDiv | Op::IntMod | Op::IntAddSmall => Some(Proven::Int),
            Op::AsFloat | Op::FloatAdd | Op::FloatSub | Op::FloatMul | Op::FloatDiv => Some(Proven::Float),
            _ => None,
        }
    }

    /// The kind of operand that must have this type.
    pub const fn operand(self) -> Operand {
        match self {
            Proven::Int => Operand::IntSrc,
            Proven::Float => Operand::FloatSrc,
        }
    }

    /// Given the registers that have this type before `instr`: those that have it if the instruction jumps or
    /// raises, and those that have it if it goes on. `constant` is the type of the constant that it loads, if any.
    pub fn across(self, instr: Instr, constant: Option<Proven>, before: RegSet) -> (RegSet, RegSet) {
        let effects = instr.effects();
        let mut after = effects.destroys_from.map_or(before, |window| before.and(RegSet::below(window.into())));
        effects.written().for_each(|register| after.remove(register));
        // A typed instruction that raises has written nothing. Nor has a `Move`, which a needless check becomes.
        let leaving = if instr.op.is_typed() || instr.op == Op::Move { before } else { after };
        let is_copied = instr.op == Op::Move && before.contains(instr.b.into());
        if is_copied || constant.or(Proven::result_of(instr.op)) == Some(self) {
            after.insert(instr.a.into());
        }
        (leaving, after)
    }
}
