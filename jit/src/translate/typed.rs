//! The instructions of static type mode. Whatever would raise is an exit, and from then on runs the definition.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_bytecode::Instr;
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::dispatch::quick::sites::Overflow;
use keelback_interp::ops::Typed;
use keelback_interp::ops::arithmetic::Binary;

use super::arithmetic::EXACT_IN_FLOAT;
use super::compare::condition_codes;
use super::{Builder, Halt, Step};
use crate::ir::{NodeId, Range, Reason, Repr};

impl Builder<'_> {
    pub(super) fn typed(&mut self, instr: Instr, typed: Typed) -> Step {
        // A check may be given ints at first and floats later, which is worth a second guess.
        if self.failures(Reason::Operand) > u8::from(typed == Typed::AsFloat) {
            return Err(Halt::General);
        }
        let result = match typed {
            Typed::AsInt => {
                let int = self.unboxed_register(instr.b, Repr::Int);
                self.fit(int, Range::SMALL, Reason::Operand)
            }
            Typed::AsBool => self.unboxed_register(instr.b, Repr::Bool),
            Typed::AsFloat => {
                let feedback = self.feedback().ok().filter(|_| self.failures(Reason::Operand) == 0);
                let operand = self.operand(instr.b, feedback.map_or(Seen::NUMBER, |(seen, _)| seen));
                operand.numeric().ok_or(Halt::General)?;
                self.float_operand(operand, EXACT_IN_FLOAT)
            }
            Typed::Int(op) => {
                let right = self.unboxed_register(instr.c, Repr::Int);
                self.typed_int_binary(op, instr.b, right)?
            }
            Typed::AddSmall => {
                let right = self.int((instr.c as i8).into());
                self.typed_int_binary(Binary::Add, instr.b, right)?
            }
            Typed::Float(op) => {
                let [left, right] = [instr.b, instr.c].map(|register| self.unboxed_register(register, Repr::Float));
                self.on_floats(op, left, right).ok_or(Halt::General)?
            }
            Typed::Branch(comparison) => {
                let right = self.unboxed_register(instr.b, Repr::Int);
                return self.typed_branch(instr, condition_codes(comparison).0, right);
            }
            Typed::BranchSmall(comparison) => {
                let right = self.int((instr.bx() as i16).into());
                return self.typed_branch(instr, condition_codes(comparison).0, right);
            }
        };
        self.set(instr.a, result);
        Ok(())
    }

    /// The type of what comes from the stack is guarded even so, since a debugger may have changed it.
    fn unboxed_register(&mut self, register: u8, repr: Repr) -> NodeId {
        let node = self.get(register);
        self.unbox(node, repr, Reason::Operand)
    }

    fn typed_int_binary(&mut self, op: Binary, left: u8, right: NodeId) -> Step<NodeId> {
        let left = self.unboxed_register(left, Repr::Int);
        let result = self.int_binary(op, left, right, Overflow::NONE).ok_or(Halt::General)?;
        Ok(self.fit(result, Range::SMALL, Reason::Operand))
    }

    fn typed_branch(&mut self, instr: Instr, code: IntCC, right: NodeId) -> Step {
        let left = self.unboxed_register(instr.a, Repr::Int);
        let holds = self.compare_ints(code, left, right);
        self.jump_when(instr, holds, true)
    }
}
