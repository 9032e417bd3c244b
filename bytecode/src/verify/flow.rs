//! Proves that no register is read before it is written, along any path, through handlers too.
//!
//! Each pass walks the code in order and narrows the set of written registers at every jump target. Only a
//! `Loop` that narrows its target calls for another pass, so nested loops settle in about as many passes as
//! they are deep. The number of passes is capped, which keeps the work linear for any input.

use super::Rule;
use super::operands::TARGET;
use crate::instr::RegSet;
use crate::record::Function;

/// More than the 100 levels of indentation that source code may have.
const MAX_PASSES: usize = 128;

/// The words kept for each jump target: whether it was reached, then its written registers.
pub(super) fn state_words(function: &Function<'_>) -> usize {
    1 + usize::from(function.registers).div_ceil(32)
}

struct Targets<'a> {
    /// For each word, `TARGET` plus its place in `states` if it is a target.
    marks: &'a [u32],
    states: &'a mut [u32],
    width: usize,
}

impl Targets<'_> {
    fn state(&mut self, pc: usize) -> Option<&mut [u32]> {
        let start = self.marks[pc].checked_sub(TARGET)? as usize;
        Some(&mut self.states[start..start + self.width])
    }

    /// Records a path to `pc`, and says whether that was news.
    fn arrive(&mut self, pc: usize, written: RegSet) -> bool {
        let Some([reached, known @ ..]) = self.state(pc) else { return false };
        let first = core::mem::replace(reached, 1) == 0;
        let mut changed = first;
        for (known, written) in known.iter_mut().zip(written.0) {
            let narrowed = if first { written } else { *known & written };
            changed |= core::mem::replace(known, narrowed) != narrowed;
        }
        changed
    }

    fn written_at(&mut self, pc: usize) -> Option<RegSet> {
        let [1, known @ ..] = self.state(pc)? else { return None };
        let mut written = RegSet::default();
        written.0[..known.len()].copy_from_slice(known);
        Some(written)
    }
}

pub(super) fn check(function: &Function<'_>, marks: &mut [u32], states: &mut [u32]) -> Result<(), (u32, Rule)> {
    let (width, mut used) = (state_words(function), 0);
    for mark in marks.iter_mut().filter(|mark| **mark == TARGET) {
        *mark += used as u32;
        used += width;
    }
    let states = states.get_mut(..used).ok_or((0, Rule::TooLarge))?;
    states.fill(0);
    let mut targets = Targets { marks, states, width };
    for _ in 0..MAX_PASSES {
        if !pass(function, &mut targets)? {
            return Ok(());
        }
    }
    Err((0, Rule::TooTangled))
}

/// Returns whether another pass is needed. The sets only shrink, so a fault found early is a real one.
fn pass(function: &Function<'_>, targets: &mut Targets<'_>) -> Result<bool, (u32, Rule)> {
    let mut again = false;
    let mut handlers = function.handlers().peekable();
    let mut flowing = Some(RegSet::below(function.parameter_registers()));
    for (pc, instr) in function.instrs() {
        if targets.marks[pc as usize] >= TARGET {
            if let Some(written) = flowing {
                targets.arrive(pc as usize, written);
            }
            flowing = targets.written_at(pc as usize);
        }
        let Some(mut written) = flowing else { continue };
        let effects = instr.effects();
        if let Some(register) = effects.read().find(|&register| !written.contains(register)) {
            return Err((pc, Rule::UnwrittenRegister(register as u8)));
        }
        if let Some(window) = effects.destroys_from {
            written = written.and(RegSet::below(window.into()));
        }
        while handlers.next_if(|handler| u32::from(handler.end) <= pc).is_some() {}
        if let Some(handler) = handlers.peek().filter(|handler| u32::from(handler.start) <= pc) {
            let mut caught = written.and(RegSet::below(handler.register.into()));
            caught.insert(handler.register.into());
            targets.arrive(handler.target.into(), caught);
        }
        if let Some(target) = instr.target(pc) {
            again |= targets.arrive(target as usize, written) && target <= pc.into();
        }
        effects.written().for_each(|register| written.insert(register));
        flowing = instr.op.falls_through().then_some(written);
    }
    Ok(again)
}
