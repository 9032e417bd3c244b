//! The instructions of static type mode.

use keelback_bytecode::{Instr, Op};

use crate::error::Part;
use crate::ops::arithmetic::Binary;
use crate::ops::compare::Comparison;
use crate::ops::numeric::narrow_divmod;
use crate::{Kind, Res, Stop, Value, Vm};

pub(crate) use {
    float_arithmetic as float_add, float_arithmetic as float_div, float_arithmetic as float_mul,
    float_arithmetic as float_sub, int_arithmetic as int_add, int_arithmetic as int_add_small,
    int_arithmetic as int_mul, int_arithmetic as int_sub, int_branch as jump_if_int_eq, int_branch as jump_if_int_ge,
    int_branch as jump_if_int_gt, int_branch as jump_if_int_le, int_branch as jump_if_int_lt,
    int_branch as jump_if_int_ne, int_branch as jump_if_small_eq, int_branch as jump_if_small_ge,
    int_branch as jump_if_small_gt, int_branch as jump_if_small_le, int_branch as jump_if_small_lt,
    int_branch as jump_if_small_ne, int_division as int_floor_div, int_division as int_mod,
};

/// What a typed opcode does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typed {
    AsInt,
    AsFloat,
    AsBool,
    Int(Binary),
    AddSmall,
    Float(Binary),
    Branch(Comparison),
    /// A comparison with the 16-bit operand.
    BranchSmall(Comparison),
}

impl Typed {
    pub const fn of(op: Op) -> Option<Typed> {
        Some(match op {
            Op::AsInt => Typed::AsInt,
            Op::AsFloat => Typed::AsFloat,
            Op::AsBool => Typed::AsBool,
            Op::IntAdd => Typed::Int(Binary::Add),
            Op::IntSub => Typed::Int(Binary::Sub),
            Op::IntMul => Typed::Int(Binary::Mul),
            Op::IntFloorDiv => Typed::Int(Binary::FloorDiv),
            Op::IntMod => Typed::Int(Binary::Mod),
            Op::IntAddSmall => Typed::AddSmall,
            Op::FloatAdd => Typed::Float(Binary::Add),
            Op::FloatSub => Typed::Float(Binary::Sub),
            Op::FloatMul => Typed::Float(Binary::Mul),
            Op::FloatDiv => Typed::Float(Binary::Div),
            Op::JumpIfIntEq => Typed::Branch(Comparison::Eq),
            Op::JumpIfIntNe => Typed::Branch(Comparison::Ne),
            Op::JumpIfIntLt => Typed::Branch(Comparison::Lt),
            Op::JumpIfIntLe => Typed::Branch(Comparison::Le),
            Op::JumpIfIntGt => Typed::Branch(Comparison::Gt),
            Op::JumpIfIntGe => Typed::Branch(Comparison::Ge),
            Op::JumpIfSmallEq => Typed::BranchSmall(Comparison::Eq),
            Op::JumpIfSmallNe => Typed::BranchSmall(Comparison::Ne),
            Op::JumpIfSmallLt => Typed::BranchSmall(Comparison::Lt),
            Op::JumpIfSmallLe => Typed::BranchSmall(Comparison::Le),
            Op::JumpIfSmallGt => Typed::BranchSmall(Comparison::Gt),
            Op::JumpIfSmallGe => Typed::BranchSmall(Comparison::Ge),
            _ => return None,
        })
    }
}

fn put(vm: &mut Vm, instr: Instr, value: Value) -> Res<()> {
    vm.set_register_unchecked(instr.a, value);
    Ok(())
}

#[cold]
fn mismatch(vm: &mut Vm, instr: Instr, wanted: &str) -> Res<()> {
    let (what, value) = (vm.name_operand(instr)?, vm.register_unchecked(instr.b));
    Err(fail!(vm, TYPE_ERROR, "{} must be {}, not {}", what, wanted, Part::TypeOf(value)))
}

pub(crate) fn as_int(vm: &mut Vm, instr: Instr) -> Res<()> {
    let value = vm.plain(vm.register_unchecked(instr.b));
    match value.kind() {
        Kind::Int => put(vm, instr, value),
        Kind::Bool => put(vm, instr, Value::small((value == Value::TRUE).into())),
        Kind::Wide | Kind::Big => {
            let what = vm.name_operand(instr)?;
            Err(fail!(vm, OVERFLOW_ERROR, "{} doesn't fit in a typed int (48 bits)", what))
        }
        _ => mismatch(vm, instr, "int"),
    }
}

pub(crate) fn as_float(vm: &mut Vm, instr: Instr) -> Res<()> {
    let value = vm.plain(vm.register_unchecked(instr.b));
    let number = match vm.as_number(value) {
        Some(number) => number.to_float(),
        None if value.is_big() => vm.real(value)?,
        None => return mismatch(vm, instr, "float"),
    };
    put(vm, instr, Value::float(number))
}

pub(crate) fn as_bool(vm: &mut Vm, instr: Instr) -> Res<()> {
    let value = vm.register_unchecked(instr.b);
    if value.as_bool().is_some() { put(vm, instr, value) } else { mismatch(vm, instr, "bool") }
}

/// The verifier proved the type, so only a debugger or a forged saved VM can make this fail.
fn int_in(vm: &mut Vm, register: u8) -> Res<i64> {
    vm.register_unchecked(register).as_small().ok_or_else(|| vm.misuse())
}

#[cold]
fn overflow(vm: &mut Vm) -> Stop {
    fail!(vm, OVERFLOW_ERROR, "{} doesn't fit in a typed int (48 bits)", "the result")
}

fn put_int(vm: &mut Vm, instr: Instr, result: Option<i64>) -> Res<()> {
    let value = result.and_then(Value::try_small).ok_or_else(|| overflow(vm))?;
    put(vm, instr, value)
}

pub(crate) fn int_arithmetic(vm: &mut Vm, instr: Instr) -> Res<()> {
    let left = int_in(vm, instr.b)?;
    let right = if instr.op == Op::IntAddSmall { (instr.c as i8).into() } else { int_in(vm, instr.c)? };
    let result = match instr.op {
        Op::IntMul => left.checked_mul(right),
        Op::IntSub => Some(left - right),
        _ => Some(left + right),
    };
    put_int(vm, instr, result)
}

pub(crate) fn int_division(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (left, right, is_modulo) = (int_in(vm, instr.b)?, int_in(vm, instr.c)?, instr.op == Op::IntMod);
    if right == 0 {
        let message = if is_modulo { "integer modulo by zero" } else { "integer division or modulo by zero" };
        return Err(fail!(vm, ZERO_DIVISION_ERROR, message));
    }
    let (quotient, remainder) = narrow_divmod(left, right);
    put_int(vm, instr, Some(if is_modulo { remainder } else { quotient }))
}

pub(crate) fn float_arithmetic(vm: &mut Vm, instr: Instr) -> Res<()> {
    let operands = vm.register_unchecked(instr.b).as_float().zip(vm.register_unchecked(instr.c).as_float());
    let (left, right) = operands.ok_or_else(|| vm.misuse())?;
    let result = match instr.op {
        Op::FloatAdd => left + right,
        Op::FloatSub => left - right,
        Op::FloatMul => left * right,
        _ if right == 0.0 => return Err(fail!(vm, ZERO_DIVISION_ERROR, "float division by zero")),
        _ => left / right,
    };
    put(vm, instr, Value::float(result))
}

pub(crate) fn int_branch(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (comparison, right) = match Typed::of(instr.op) {
        Some(Typed::Branch(comparison)) => (comparison, int_in(vm, instr.b)?),
        Some(Typed::BranchSmall(comparison)) => (comparison, (instr.bx() as i16).into()),
        _ => return Err(vm.misuse()),
    };
    if comparison.holds(Some(int_in(vm, instr.a)?.cmp(&right))) {
        // All these opcodes keep their distance in the same place.
        vm.take_jump_unchecked(Op::JumpIfIntEq);
    }
    Ok(())
}
