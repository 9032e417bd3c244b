//! The handlers of typed instructions, for every form of code.
//!
//! They test no tags. A debugger or a restored VM can put anything in a register all the same, so each makes sure
//! that its result is a number whatever the bits were: the number may then be wrong, but it is never a handle.

use keelback_bytecode::{Op, Operand};

use super::machine::{Exit, Handler, Machine};
use super::portable::{self, holds, on_ints, specialise};
use crate::Value;
use crate::ops::arithmetic::Binary;
use crate::ops::instructions::{Typed, definition};
use crate::value::tag;

/// The instruction after this one whose work a handler does too.
const ALONE: u8 = 0;
const RETURN: u8 = 1;
const CALL: u8 = 2;

#[inline(always)]
fn calculate_ints(op: Binary, left: Value, right: Value) -> Option<Value> {
    // SAFETY: with the tags cleared, both are multiples of 2^16 whatever they were.
    unsafe { on_ints(op, left.bits() as i64 & !0xFFFF, right.bits() as i64 & !0xFFFF) }
}

#[inline(always)]
fn calculate_floats(op: Binary, left: Value, right: Value) -> Option<Value> {
    let unboxed = |value: Value| f64::from_bits(value.bits().wrapping_sub(tag::FLOAT.into()).rotate_right(16));
    let (left, right) = (unboxed(left), unboxed(right));
    // Anything but a float reads as a NaN with a payload, which `Value::float` drops.
    Some(Value::float(match op {
        Binary::Add => left + right,
        Binary::Sub => left - right,
        Binary::Mul => left * right,
        _ if right == 0.0 => return None,
        _ => left / right,
    }))
}

#[allow(unsafe_op_in_unsafe_fn, reason = "these are parts of handlers")]
impl Machine<'_> {
    /// Runs the `AsInt` that this instruction is and moves to the next, if the value is an inline int.
    ///
    /// # Safety
    /// The instruction is an `AsInt`.
    #[inline(always)]
    pub(super) unsafe fn pass_int_check(&mut self) -> Option<()> {
        let value = Some(self.get(self.b())).filter(|value| value.is_small())?;
        self.set(self.a(), value);
        self.skip(2);
        Some(())
    }

    fn has_typed_operands(&self) -> bool {
        // SAFETY: it is asked only for operands that are registers.
        let value = |register: u32| unsafe { self.get(register as usize) };
        self.instr().operands().all(|(operand, register)| match operand {
            Operand::IntSrc => value(register).is_small(),
            Operand::FloatSrc => value(register).is_float(),
            _ => true,
        })
    }

    /// # Safety
    /// The instruction is a conditional jump whose distance is its second word.
    #[inline(always)]
    unsafe fn jump_far_if(self, taken: bool) -> Exit {
        let distance = self.x();
        if taken { self.jump(2, distance) } else { self.next(2) }
    }
}

handlers! {
    /// The typed opcode with this number, with the `AsInt` before it if `AFTER_CHECK`.
    unsafe fn typed<const OP: u8, const AFTER_CHECK: bool, const THEN: u8>(
        m: op if op as u8 == if AFTER_CHECK { Op::AsInt as u8 } else { OP }
    ) {
        if AFTER_CHECK {
            or_end!(m.pass_int_check(), m.define(const { definition(Op::AsInt) }));
        }
        assume!(m.has_typed_operands(), "an operand lacks the type that was proved");
        let scaled = |value: Value| value.bits() as i64;
        let result = match const { Typed::of(Op::ALL[OP as usize]).expect("the opcode is typed") } {
            Typed::AsInt => Some(m.get(m.b())).filter(|value| value.is_small()),
            Typed::AsBool => Some(m.get(m.b())).filter(|value| value.as_bool().is_some()),
            Typed::AsFloat => match m.get(m.b()) {
                value if value.is_float() => Some(value),
                value => value.as_small().map(|int| Value::computed_float(int as f64)),
            },
            Typed::Int(op) => calculate_ints(op, m.get(m.b()), m.get(m.c())),
            Typed::AddSmall => calculate_ints(Binary::Add, m.get(m.b()), Value::small((m.c() as i8).into())),
            Typed::Float(op) => calculate_floats(op, m.get(m.b()), m.get(m.c())),
            Typed::Branch(comparison) => {
                let taken = holds(comparison, (scaled(m.get(m.a())), scaled(m.get(m.b()))));
                return m.jump_far_if(taken);
            }
            Typed::BranchSmall(comparison) => {
                let taken = holds(comparison, (scaled(m.get(m.a())), i64::from(m.bx() as i16) << 16));
                return m.jump_far_if(taken);
            }
        };
        let result = or_end!(result, m.define(const { definition(Op::ALL[OP as usize]) }));
        m.set(m.a(), result);
        m.skip(const { Op::ALL[OP as usize].words() as usize });
        match THEN {
            RETURN => m.forward(portable::ret),
            CALL => m.forward(portable::call::<false>),
            _ => m.dispatch(),
        }
    }
}

pub(super) const fn handler(op: Op) -> Option<Handler> {
    specialise!(
        op,
        Op[
            AsInt AsFloat AsBool IntAdd IntSub IntMul IntFloorDiv IntMod IntAddSmall FloatAdd FloatSub FloatMul FloatDiv
            JumpIfIntEq JumpIfIntNe JumpIfIntLt JumpIfIntLe JumpIfIntGt JumpIfIntGe
            JumpIfSmallEq JumpIfSmallNe JumpIfSmallLt JumpIfSmallLe JumpIfSmallGt JumpIfSmallGe
        ],
        typed [false, ALONE]
    )
}

/// For an `AsInt` and the instruction on ints that follows it.
pub(super) const fn after_check(op: Op) -> Option<Handler> {
    specialise!(
        op,
        Op[
            IntAdd IntSub IntMul IntFloorDiv IntMod IntAddSmall
            JumpIfIntEq JumpIfIntNe JumpIfIntLt JumpIfIntLe JumpIfIntGt JumpIfIntGe
            JumpIfSmallEq JumpIfSmallNe JumpIfSmallLt JumpIfSmallLe JumpIfSmallGt JumpIfSmallGe
        ],
        typed [true, ALONE]
    )
}

/// For arithmetic on ints and the `Return` that follows it, in a function that is not a generator.
pub(super) const fn before_return<const AFTER_CHECK: bool>(op: Op) -> Option<Handler> {
    specialise!(op, Op[IntAdd IntSub IntMul IntFloorDiv IntMod IntAddSmall], typed [AFTER_CHECK, RETURN])
}

/// For an `IntAddSmall` and the `Call` that follows it.
pub(super) const ADD_THEN_CALL: Handler = typed::<{ Op::IntAddSmall as u8 }, false, CALL>;
