//! Checks each instruction and handler on its own, and marks where they start and where jumps land.

use super::{Rule, require};
use crate::helper::Helper;
use crate::image::{Image, Section};
use crate::instr::Instr;
use crate::op::{Op, Operand};
use crate::record::{Constant, Function, Import};

/// The marks that this pass leaves on each word.
pub(super) const SECOND_WORD: u32 = 0;
pub(super) const INSTRUCTION: u32 = 1;
pub(super) const TARGET: u32 = 2;

pub(super) fn check(image: &Image<'_>, function: &Function<'_>, marks: &mut [u32]) -> Result<(), (u32, Rule)> {
    let globals = image.module(function.module).map_or(0, |module| module.global_count());
    marks.fill(SECOND_WORD);
    let (mut end, mut falls_through) = (0, true);
    for (pc, instr) in function.instrs() {
        check_instr(image, function, globals, instr).map_err(|rule| (pc, rule))?;
        marks[pc as usize] = INSTRUCTION;
        (end, falls_through) = (pc + instr.op.words(), instr.op.falls_through());
    }
    require(end as usize == marks.len(), Rule::Opcode).map_err(|rule| (end, rule))?;
    require(!falls_through, Rule::FallsOffEnd).map_err(|rule| (end.saturating_sub(1), rule))?;

    for (pc, instr) in function.instrs() {
        if let Some(target) = instr.target(pc) {
            let mark = usize::try_from(target).ok().and_then(|target| marks.get_mut(target));
            *mark.filter(|mark| **mark != SECOND_WORD).ok_or((pc, Rule::JumpTarget))? = TARGET;
        }
    }

    let mut previous_end = 0;
    for handler in function.handlers() {
        let starts_instruction = |pc: u16| marks.get(usize::from(pc)).is_some_and(|&mark| mark != SECOND_WORD);
        let placed = previous_end <= handler.start
            && handler.start < handler.end
            && [handler.start, handler.target].into_iter().all(starts_instruction);
        require(placed, Rule::HandlerRange)
            .and(require(handler.target >= handler.end, Rule::UnmeteredCycle))
            .and(require(starts_instruction(handler.end), Rule::HandlerRange))
            .and(require(handler.register < function.registers, Rule::Register))
            .map_err(|rule| (handler.start.into(), rule))?;
        marks[usize::from(handler.target)] = TARGET;
        previous_end = handler.end;
    }
    Ok(())
}

fn check_instr(image: &Image<'_>, function: &Function<'_>, globals: usize, instr: Instr) -> Result<(), Rule> {
    let effects = instr.effects();
    let in_frame = effects.reads.iter().chain(&effects.writes).all(|s| s.registers().end <= function.registers.into());
    require(in_frame, if effects.destroys_from.is_some() { Rule::CallWindow } else { Rule::Register })?;

    let used_bits = instr.op.operands().iter().map(|operand| if operand.is_wide() { 16 } else { 8 }).sum::<u32>();
    require((instr.word() >> 8).unbounded_shr(used_bits) == 0, Rule::Operand)?;

    for (operand, value) in instr.operands() {
        let (holds, rule) = match operand {
            Operand::Flag => (value <= 1, Rule::Operand),
            // A distance counts from the next instruction, so 0 would go forward.
            Operand::Backward => (value > 0, Rule::Operand),
            Operand::Conversion => (value <= 3, Rule::Operand),
            Operand::Global => ((value as usize) < globals, Rule::Operand),
            Operand::Capture => (value < function.captures.into(), Rule::Operand),
            Operand::Helper => ((value as usize) < Helper::ALL.len(), Rule::Operand),
            Operand::Name => (value < image.count(Section::Strings), Rule::Operand),
            Operand::Const => {
                (!matches!(image.constant(value), None | Some(Constant::Keywords(_))), Rule::ConstantKind)
            }
            Operand::Keywords => {
                let fits = matches!(image.constant(value), Some(Constant::Keywords(k)) if k.len() <= instr.c.into());
                (fits, Rule::ConstantKind)
            }
            Operand::Function => {
                let fits = |inner: Function<'_>| inner.module == function.module && inner.captures == instr.c;
                (image.function(value).is_some_and(fits), Rule::Operand)
            }
            Operand::Import => {
                (matches!(image.import(value), Some(Import::Module(_) | Import::Library(_))), Rule::Import)
            }
            _ => continue,
        };
        require(holds, rule)?;
    }

    match instr.op {
        Op::Jump | Op::Loop => require(instr.a == 0, Rule::Operand),
        Op::BuildDict => require(instr.c.is_multiple_of(2), Rule::Operand),
        Op::CallSpread => require(instr.c == 2, Rule::Operand),
        Op::ForNext => require(!(instr.b..instr.b + 3).contains(&instr.a), Rule::Operand),
        Op::Yield | Op::Relay => require(function.is_resumable(), Rule::YieldOutsideGenerator),
        _ => Ok(()),
    }
}
