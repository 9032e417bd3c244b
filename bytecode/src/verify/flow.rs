//! Proves that no register is read before it is written, along any path, through handlers too.
//!
//! Each pass walks the code in order and narrows the set of written registers at every jump target. Only a
//! `Loop` that narrows its target calls for another pass, so nested loops settle in about as many passes as
//! they are deep. The number of passes is capped, which keeps the work linear for any input.
//!
//! A function with typed instructions is then walked in the same way, and in the same scratch space, for the
//! registers that are sure to hold ints, and again for floats.

use super::Rule;
use super::operands::TARGET;
use crate::image::Image;
use crate::instr::{Instr, RegSet};
use crate::op::Operand;
use crate::record::Function;
use crate::types::Proven;

/// More than the 100 levels of indentation that source code may have.
const MAX_PASSES: usize = 128;

/// The words kept for each jump target: whether it was reached, then its written registers.
fn state_words(function: &Function<'_>) -> usize {
    1 + usize::from(function.registers).div_ceil(32)
}

impl Function<'_> {
    /// How much scratch space is sure to be enough to verify this function, or for [`known_before`].
    pub fn scratch_words(&self) -> usize {
        self.code.len().min(super::MAX_WORDS) * (1 + state_words(self))
    }

    /// Whether it has instructions of static type mode.
    pub fn is_typed(&self) -> bool {
        self.instrs().any(|(_, instr)| instr.op.is_typed())
    }
}

struct Targets<'a> {
    /// For each word, `TARGET` plus its place in `states` if it is a target.
    marks: &'a [u32],
    states: &'a mut [u32],
    width: usize,
}

impl<'a> Targets<'a> {
    fn new(function: &Function<'_>, marks: &'a mut [u32], states: &'a mut [u32]) -> Result<Targets<'a>, (u32, Rule)> {
        let (width, mut used) = (state_words(function), 0);
        for mark in marks.iter_mut().filter(|mark| **mark == TARGET) {
            *mark += used as u32;
            used += width;
        }
        Ok(Targets { marks, states: states.get_mut(..used).ok_or((0, Rule::TooLarge))?, width })
    }

    fn settle(
        &mut self,
        image: &Image<'_>,
        function: &Function<'_>,
        proven: Option<Proven>,
    ) -> Result<(), (u32, Rule)> {
        self.states.fill(0);
        for _ in 0..MAX_PASSES {
            if !pass(image, function, proven, self)? {
                return Ok(());
            }
        }
        Err((0, Rule::TooTangled))
    }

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

    fn known_at(&mut self, pc: usize) -> Option<RegSet> {
        let [1, known @ ..] = self.state(pc)? else { return None };
        let mut written = RegSet::default();
        written.0[..known.len()].copy_from_slice(known);
        Some(written)
    }
}

pub(super) fn check(
    image: &Image<'_>,
    function: &Function<'_>,
    marks: &mut [u32],
    states: &mut [u32],
) -> Result<(), (u32, Rule)> {
    let mut targets = Targets::new(function, marks, states)?;
    let facts = [None, Some(Proven::Int), Some(Proven::Float)];
    let mut facts = facts.into_iter().take(if function.is_typed() { facts.len() } else { 1 });
    facts.try_for_each(|proven| targets.settle(image, function, proven))
}

/// The registers that on every path to the instruction at `pc` have the type `proven`, or without one, are written.
/// None if there is no such path, or too little scratch space.
pub fn known_before(
    image: &Image<'_>,
    function: &Function<'_>,
    proven: Option<Proven>,
    pc: u32,
    scratch: &mut [u32],
) -> Option<RegSet> {
    let (marks, states) = scratch.split_at_mut_checked(function.code.len())?;
    super::operands::check(image, function, marks).ok()?;
    *marks.get_mut(pc as usize)? = TARGET;
    let mut targets = Targets::new(function, marks, states).ok()?;
    targets.settle(image, function, proven).ok()?;
    targets.known_at(pc as usize)
}

/// The written registers if the instruction jumps or raises, and if it goes on.
fn written_across(instr: Instr, mut written: RegSet) -> Result<(RegSet, RegSet), Rule> {
    let effects = instr.effects();
    if let Some(register) = effects.read().find(|&register| !written.contains(register)) {
        return Err(Rule::UnwrittenRegister(register as u8));
    }
    if let Some(window) = effects.destroys_from {
        written = written.and(RegSet::below(window.into()));
    }
    let leaving = written;
    effects.written().for_each(|register| written.insert(register));
    Ok((leaving, written))
}

/// The same for the registers that have a type.
fn typed_across(image: &Image<'_>, instr: Instr, proven: Proven, typed: RegSet) -> Result<(RegSet, RegSet), Rule> {
    let mut constant = None;
    for (operand, value) in instr.operands() {
        if operand == proven.operand() && !typed.contains(value as usize) {
            return Err(Rule::UnprovenType(value as u8));
        } else if operand == Operand::Const {
            constant = image.constant(value).and_then(Proven::of_constant);
        }
    }
    Ok(proven.across(instr, constant, typed))
}

/// Follows the registers that have the type `proven`, or without one, those that are written. Returns whether
/// another pass is needed. The sets only shrink, so a fault found early is a real one.
fn pass(
    image: &Image<'_>,
    function: &Function<'_>,
    proven: Option<Proven>,
    targets: &mut Targets<'_>,
) -> Result<bool, (u32, Rule)> {
    let mut again = false;
    let mut handlers = function.handlers().peekable();
    let mut flowing = Some(RegSet::below(if proven.is_none() { function.parameter_registers() } else { 0 }));
    for (pc, instr) in function.instrs() {
        if targets.marks[pc as usize] >= TARGET {
            if let Some(known) = flowing {
                targets.arrive(pc as usize, known);
            }
            flowing = targets.known_at(pc as usize);
        }
        let Some(known) = flowing else { continue };
        let across = match proven {
            Some(proven) => typed_across(image, instr, proven, known),
            None => written_across(instr, known),
        };
        let (leaving, after) = across.map_err(|rule| (pc, rule))?;
        while handlers.next_if(|handler| u32::from(handler.end) <= pc).is_some() {}
        if let Some(handler) = handlers.peek().filter(|handler| u32::from(handler.start) <= pc) {
            let mut caught = leaving.and(RegSet::below(handler.register.into()));
            if proven.is_none() {
                caught.insert(handler.register.into());
            }
            targets.arrive(handler.target.into(), caught);
        }
        if let Some(target) = instr.target(pc) {
            again |= targets.arrive(target as usize, leaving) && target <= pc.into();
        }
        flowing = instr.op.falls_through().then_some(after);
    }
    Ok(again)
}
