//! Each instruction's whole definition, under the name that the instruction set gives it.
//!
//! When one runs, the frame's `ip` is already past the instruction, and the instruction has been counted.

mod control;
mod data;
mod operators;
mod typed;
mod variables;

pub(crate) use control::*;
pub(crate) use data::*;
pub(crate) use operators::*;
pub use typed::Typed;
pub(crate) use typed::*;
pub(crate) use variables::*;

use keelback_bytecode::{Family, Instr, Op};

use super::arithmetic::Binary;
use super::compare::Comparison;
use crate::{Res, Sym, Vm};

pub(crate) type Definition = fn(&mut Vm, Instr) -> Res<()>;

macro_rules! definitions {
    ($($(#[$doc:meta])* $name:ident $function:ident $operands:tt $extra:tt $family:ident;)*) => {
        pub(crate) const fn definition(op: Op) -> Definition {
            match op {
                $(Op::$name => $function,)*
            }
        }
    };
}

keelback_bytecode::for_each_op!(definitions);

// Every opcode of a family has a meaning in it, and no other has.
const _: () = {
    let mut number = 0;
    while number < Op::ALL.len() {
        let op = Op::ALL[number];
        let family = op.family();
        assert!(Binary::of(op).is_some() == matches!(family, Family::Arithmetic), "`Binary::of` is out of step");
        assert!(
            Comparison::of(op).is_some() == matches!(family, Family::Comparison),
            "`Comparison::of` is out of step"
        );
        assert!(Typed::of(op).is_some() == matches!(family, Family::Typed), "`Typed::of` is out of step");
        number += 1;
    }
};

impl Vm {
    /// The name in an instruction's second word.
    #[inline]
    pub(crate) fn name_operand(&mut self, instr: Instr) -> Res<Sym> {
        let unit = self.running()?.unit;
        Ok(self.symbol(unit, instr.x))
    }
}
