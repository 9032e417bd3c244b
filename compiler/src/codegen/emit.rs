//! Single instructions, and the stack of temporaries.

use keelback_bytecode::{Constant, ConstantDef, Helper, Instr, Op, Proven};

use super::{Generator, Reg};
use crate::assembler::{Label, Role};
use crate::names::Name;

pub(super) const MAX_REGISTERS: Reg = u8::MAX as Reg;

/// Longer runs of arguments or items are gathered in a list, to keep frames small.
const MAX_RUN: usize = 64;

/// Runs this short always go in registers.
const MIN_RUN: usize = 4;

/// Registers left free above a run, for evaluating its last item.
const HEADROOM: usize = 16;

impl Generator<'_, '_> {
    pub(super) fn push(&mut self) -> Reg {
        self.push_many(1)
    }

    pub(super) fn push_many(&mut self, count: usize) -> Reg {
        let first = self.frame.top;
        self.frame.top += count as Reg;
        if self.frame.top > MAX_REGISTERS {
            self.fail("program too complex: this needs more than 255 registers; split it into functions", self.here());
        }
        first
    }

    /// Frees `first` and the temporaries above it.
    pub(super) fn pop_to(&mut self, first: Reg) {
        self.frame.top = first;
    }

    pub(super) fn has_room_for(&self, count: usize) -> bool {
        count <= MIN_RUN || (count <= MAX_RUN && self.frame.top as usize + count + HEADROOM <= MAX_REGISTERS as usize)
    }

    /// The top temporary, in which a value bound for `dst` can be built: `dst` itself if it is that.
    pub(super) fn workspace(&mut self, dst: Reg) -> Reg {
        if dst >= self.frame.first_temporary && dst + 1 == self.frame.top { dst } else { self.push() }
    }

    pub(super) fn emit_as(&mut self, role: Role, op: Op, [a, b, c]: [Reg; 3], extra: u32) {
        self.frame.code.emit(Instr::abc(op, a as u8, b as u8, c as u8).with_extra(extra), role);
    }

    pub(super) fn emit(&mut self, op: Op, a: Reg, b: Reg, c: Reg) {
        self.emit_as(Role::Plain, op, [a, b, c], 0);
    }

    pub(super) fn emit_extra(&mut self, op: Op, operands: [Reg; 3], extra: u32) {
        self.emit_as(Role::Plain, op, operands, extra);
    }

    pub(super) fn emit_named(&mut self, op: Op, a: Reg, b: Reg, name: Name) {
        let name = self.string(name);
        self.emit_extra(op, [a, b, 0], name);
    }

    pub(super) fn emit_wide(&mut self, op: Op, a: Reg, bx: u16) {
        self.frame.code.emit(Instr::abx(op, a as u8, bx), Role::Plain);
    }

    pub(super) fn copy(&mut self, dst: Reg, src: Reg) {
        if dst != src {
            self.emit(Op::Move, dst, src, 0);
        }
    }

    pub(super) fn label(&mut self) -> Label {
        self.frame.code.label()
    }

    pub(super) fn place(&mut self, label: Label) {
        self.frame.code.place(label);
    }

    pub(super) fn label_here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    pub(super) fn jump(&mut self, label: Label) {
        self.jump_on(Op::Jump, 0, label);
    }

    pub(super) fn jump_on(&mut self, op: Op, register: Reg, label: Label) {
        self.emit_as(Role::Jump(label), op, [register, 0, 0], 0);
    }

    pub(super) fn string(&mut self, name: Name) -> u32 {
        self.writer.string(&self.ast.names[name])
    }

    pub(super) fn load_constant(&mut self, dst: Reg, constant: ConstantDef) {
        let small_int = |bytes: &[u8]| i16::try_from(Constant::narrow_int(bytes)?).ok();
        match constant {
            ConstantDef::None => self.emit(Op::LoadNone, dst, 0, 0),
            ConstantDef::Bool(value) => self.emit(Op::LoadBool, dst, value.into(), 0),
            ConstantDef::Int(bytes) if let Some(value) = small_int(&bytes) => {
                self.emit_wide(Op::LoadInt, dst, value as u16)
            }
            _ => {
                let proven = match &constant {
                    ConstantDef::Int(bytes) => Proven::of_constant(Constant::Int(bytes)),
                    ConstantDef::Float(_) => Some(Proven::Float),
                    _ => None,
                };
                let (role, index) = (proven.map_or(Role::Plain, Role::Constant), self.writer.constant(constant));
                match u16::try_from(index) {
                    Ok(index) => self.frame.code.emit(Instr::abx(Op::LoadConst, dst as u8, index), role),
                    Err(_) => self.emit_as(role, Op::LoadConstWide, [dst, 0, 0], index),
                }
            }
        }
    }

    pub(super) fn push_constant(&mut self, constant: ConstantDef) -> Reg {
        let register = self.push();
        self.load_constant(register, constant);
        register
    }

    pub(super) fn push_int(&mut self, value: isize) -> Reg {
        self.push_constant(ConstantDef::int(value as i128))
    }

    pub(super) fn push_text(&mut self, text: &str) -> Reg {
        let text = self.writer.string(text);
        self.push_constant(ConstantDef::Str(text))
    }

    pub(super) fn push_copy(&mut self, src: Reg) -> Reg {
        let register = self.push();
        self.copy(register, src);
        register
    }

    /// `dst = sequence[index]`
    pub(super) fn load_item(&mut self, dst: Reg, sequence: Reg, index: usize) {
        let index = self.push_int(index as isize);
        self.emit(Op::GetItem, dst, sequence, index);
        self.pop_to(index);
    }

    /// Opens a window for a call of `helper`. Push the arguments, then use [`Self::finish_call`].
    pub(super) fn begin_helper(&mut self, helper: Helper) -> Reg {
        let window = self.push_many(2);
        self.emit_wide(Op::LoadHelper, window + 1, helper as u16);
        window
    }

    /// Calls with all that was pushed since the window, and leaves the result in its place as the top temporary.
    pub(super) fn finish_call(&mut self, window: Reg) -> Reg {
        self.emit(Op::Call, window, window, self.frame.top - window - 2);
        self.pop_to(window + 1);
        window
    }

    /// Pushes the result of calling `helper` on values that are in registers.
    pub(super) fn push_helper_call(&mut self, helper: Helper, arguments: &[Reg]) -> Reg {
        let window = self.begin_helper(helper);
        for &argument in arguments {
            self.push_copy(argument);
        }
        self.finish_call(window)
    }
}
