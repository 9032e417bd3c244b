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

use keelback_bytecode::{Instr, Op};

use crate::{Res, Sym, Vm};

pub(crate) type Definition = fn(&mut Vm, Instr) -> Res<()>;

macro_rules! definitions {
    ($($(#[$doc:meta])* $name:ident $function:ident $operands:tt $extra:tt;)*) => {
        pub(crate) const fn definition(op: Op) -> Definition {
            match op {
                $(Op::$name => $function,)*
            }
        }
    };
}

keelback_bytecode::for_each_op!(definitions);

impl Vm {
    /// The name in an instruction's second word.
    #[inline]
    pub(crate) fn name_operand(&mut self, instr: Instr) -> Res<Sym> {
        let unit = self.running()?.unit;
        Ok(self.symbol(unit, instr.x))
    }
}
