//! Saves and restores the stack. The engine does what a frame's `Then` says to the instruction before its pc
//! without looking, so the two must be shown to belong together.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use keelback_bytecode::{Family, Instr, Op};

use super::objects::is_callee;
use super::restore::Restorer;
use super::save::Saver;
use super::{Checked, Output, Position, require};
use crate::Value;
use crate::code::CodeRef;
use crate::exec::stack::BELOW;
use crate::exec::then::{Action, Then};
use crate::objects::generator::{Generator, state};

numbered!(POSITIONS, position_number, Position: Idle Waiting Between);
numbered! {
    ACTIONS, action_number, Action:
    Store Discard JumpIfTrue JumpIfFalse AfterForward AfterInPlace AfterReflected ForPrep ForNext Unpack Send LoadMethod
    Raise Host
}
const SAVED_FLAGS: u8 = Then::CONSTRUCTS | Then::IMPORTS;

fn write_then(out: &mut Output, then: Then) {
    out.count(action_number(then.action));
    out.0.extend([then.flags & SAVED_FLAGS, then.register]);
}

impl Saver<'_> {
    pub fn frames(&mut self, out: &mut Output, position: Position) {
        out.count(position_number(position));
        if position == Position::Idle {
            return;
        }
        let stack = &self.vm.stack;
        let Some(values) = stack.values().get(..stack.top()) else {
            return self.omit("registers past the stack's end");
        };
        self.values(out, values);
        out.count(stack.depth());
        // Each frame comes with what its caller is to do with its result.
        for (caller, frame) in stack.frames().iter().zip(stack.frames().iter().skip(1)) {
            let Some(code) = frame.code else { return self.omit("a frame without code") };
            write_then(out, if caller.code.is_none() { Then::HOST.with(caller.then.flags) } else { caller.then });
            self.code(out, code);
            out.number(frame.pc());
            out.count(stack.base_of(frame));
        }
        match position {
            Position::Waiting => write_then(out, stack.frame().then),
            _ => out.byte(stack.entering.into()),
        }
    }
}

/// Whether `instr`, of a function with this many registers, can be finished by `then`.
fn finishes(then: Then, instr: Instr, registers: u8) -> bool {
    let is = |op| instr.op == op && then.register == instr.a;
    match then.action {
        Action::Store => instr.op.falls_through() && then.register < registers,
        Action::Discard => instr.op.falls_through(),
        Action::JumpIfTrue | Action::JumpIfFalse => matches!(instr.op, Op::JumpIfTrue | Op::JumpIfFalse),
        Action::AfterForward | Action::AfterInPlace | Action::AfterReflected => {
            matches!(instr.op.family(), Family::Arithmetic | Family::Comparison) && then.register == instr.a
        }
        Action::ForPrep => is(Op::ForPrep),
        Action::ForNext => is(Op::ForNext),
        Action::Unpack => is(Op::Unpack),
        Action::Send => is(Op::Send),
        Action::LoadMethod => is(Op::LoadMethod) || is(Op::LoadSuperMethod),
        Action::Raise => instr.op == Op::Raise,
        Action::Host => false,
    }
}

impl Restorer<'_> {
    fn is_start(&mut self, code: CodeRef, pc: u32) -> bool {
        let starts = self.starts.entry(code.address()).or_insert_with(|| {
            let instrs = self.vm.function(code).into_iter().flat_map(|function| function.instrs());
            instrs.flat_map(|(_, instr)| (0..instr.op.words()).map(|word| word == 0)).collect::<Vec<_>>()
        });
        starts.get(pc as usize) == Some(&true)
    }

    /// The instruction that ends at `pc`.
    pub fn instr_before(&mut self, code: CodeRef, pc: u32) -> Option<Instr> {
        let start = [1, 2].into_iter().filter_map(|words| pc.checked_sub(words)).find(|&at| self.is_start(code, at))?;
        self.vm.function(code)?.instr(start).filter(|instr| start + instr.op.words() == pc)
    }

    /// What the current frame does with the result that it waits for.
    fn then(&mut self) -> Checked<Then> {
        let (action, [flags, register]) = (self.input.choice(ACTIONS)?, self.input.array()?);
        let (then, frame) = (Then::new(action, register).with(flags & SAVED_FLAGS), *self.vm.stack.frame());
        let fits = match frame.code {
            Some(code) => {
                self.instr_before(code, frame.pc()).is_some_and(|instr| finishes(then, instr, code.registers))
            }
            None => action == Action::Host,
        };
        require(fits, "a frame waits for the wrong thing").map(|()| then)
    }

    pub fn frames(&mut self) -> Checked<Position> {
        let (position, mut running) = (self.input.choice(POSITIONS)?, BTreeSet::new());
        if position != Position::Idle {
            let values = self.list(Self::value)?;
            self.vm.reach_to(values.len())?;
            self.vm.stack.values_mut()[..values.len()].copy_from_slice(&values);
            for _ in 0..self.input.count()? {
                self.frame(&values, &mut running)?;
            }
            self.vm.stack.reach = 0;
        }
        match (position, *self.vm.stack.frame()) {
            (Position::Idle, _) => {}
            (Position::Waiting, _) => self.vm.stack.frame_mut().then = self.then()?,
            (Position::Between, frame) => {
                let entering = self.input.flag()?;
                let is_at_instr = frame.code.is_some_and(|code| self.is_start(code, frame.pc()));
                let may_enter = frame.pc() == 0 && frame.code.is_some_and(|code| !code.is_resumable());
                require(is_at_instr && (may_enter || !entering), "a frame is not at an instruction")?;
                self.vm.stack.entering = entering;
            }
        }
        let generators = self.directory.iter().filter_map(|&object| self.vm.heap.get::<Generator>(object));
        let claimed = generators.filter(|generator| generator.state() == state::RUNNING).count();
        require(claimed == running.len(), "a running generator has no frame").map(|()| position)
    }

    /// `running` has the entries of the generators that the frames so far belong to.
    fn frame(&mut self, values: &[Value], running: &mut BTreeSet<u32>) -> Checked<()> {
        let (then, code) = (self.then()?, self.code()?);
        let (pc, base) = (self.input.number::<u16>()?, self.input.number::<usize>()?);
        // A frame writes from just below its base up, which must spare what is below its caller's.
        let is_placed = base >= BELOW && base > self.vm.stack.base() && base <= values.len();
        require(pc <= code.words && is_placed, "a frame is out of bounds")?;
        require(is_callee(self.vm, values[base - 1], code), "a frame is not its function's")?;
        if code.is_resumable() {
            let owner = values[base - BELOW];
            let generator = self.vm.heap.get::<Generator>(owner);
            let is_own = generator.is_some_and(|object| object.state() == state::RUNNING && object.body.code == code);
            require(is_own && running.insert(owner.index()), "a frame is not its generator's")?;
        }
        let start = self.vm.entry_point(code)?;
        self.vm.reach_to(base + usize::from(code.registers))?;
        self.vm.reserve_frame()?;
        // SAFETY: the pc is within the code, or just past it. Before anything runs, the next frame's `then`, or the
        // end of `frames`, shows that it is between two instructions. The record and registers were just reserved.
        unsafe { self.vm.push_frame(code, start.offset(pc as isize), base, then) };
        Ok(())
    }
}
