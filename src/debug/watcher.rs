//! Decides, before each instruction, whether the run pauses there.

use std::collections::{BTreeMap, HashMap};

use keelback_bytecode::{Function, Image, Listing, Op};
use keelback_interp::Vm as Runtime;
use keelback_interp::unit::UnitId;

use super::{Breakpoint, Step, Target, is_in_file};
use crate::Suspension;
use crate::containment::Panics;
use crate::host::Output;

/// What a debugger knows about one word of code.
#[derive(Clone, Copy, Default)]
struct Word {
    /// 0 if unknown.
    line: u32,
    at_line: Option<Breakpoint>,
    at_pc: Option<Breakpoint>,
}

/// A frame's function, and the line that it last ran.
type Progress = Option<(u32, u32)>;

#[derive(Default)]
pub(crate) struct Watcher {
    breakpoints: BTreeMap<Breakpoint, Target>,
    made: u32,
    /// With the depth that it started from.
    pub step: Option<(Step, usize)>,
    pub trace: Option<Output>,
    /// By function.
    words: HashMap<u32, Vec<Word>>,
    /// By depth.
    progress: Vec<Progress>,
    /// The count at the last pause. The instruction there must run before there is another.
    paused_at: Option<u64>,
}

/// A jump that only joins two paths belongs to no statement, so it starts no line.
fn is_glue(op: Op) -> bool {
    matches!(op, Op::Jump | Op::Loop)
}

/// The instructions that can start a line, with that line.
pub(super) fn line_starts<'a>(function: Function<'a>) -> impl Iterator<Item = (u32, u32)> + use<'a> {
    let (mut lines, mut line) = (function.lines().peekable(), 0);
    function.instrs().filter_map(move |(pc, instr)| {
        while let Some((_, next)) = lines.next_if(|&(start, _)| start <= pc) {
            line = next;
        }
        (!is_glue(instr.op)).then_some((pc, line))
    })
}

fn describe(image: &Image<'_>, function: &Function<'_>, breakpoints: &BTreeMap<Breakpoint, Target>) -> Vec<Word> {
    let mut words = vec![Word::default(); function.code.len()];
    line_starts(*function).for_each(|(pc, line)| words[pc as usize].line = line);
    for (&breakpoint, target) in breakpoints.iter().rev() {
        match target {
            Target::Line { file, line } if is_in_file(image, function, file) => {
                words.iter_mut().filter(|word| word.line == *line).for_each(|word| word.at_line = Some(breakpoint));
            }
            Target::Pc { function: name, pc } if image.string(function.name) == Some(name) => {
                words.get_mut(*pc as usize).into_iter().for_each(|word| word.at_pc = Some(breakpoint));
            }
            _ => {}
        }
    }
    words
}

impl Watcher {
    pub(super) fn add(&mut self, target: Target) -> Breakpoint {
        self.made += 1;
        self.breakpoints.insert(Breakpoint(self.made), target);
        self.forget_code();
        Breakpoint(self.made)
    }

    pub(super) fn remove(&mut self, breakpoint: Breakpoint) -> bool {
        self.forget_code();
        self.breakpoints.remove(&breakpoint).is_some()
    }

    pub fn forget_code(&mut self) {
        self.words.clear();
    }

    /// Whether the run that is about to start or go on must be watched.
    pub fn watches(&mut self, may_suspend: bool) -> bool {
        let watches = self.trace.is_some() || may_suspend && (self.step.is_some() || !self.breakpoints.is_empty());
        if may_suspend && !watches {
            self.progress.clear();
        }
        watches
    }

    /// A suspendable run is over.
    pub fn end_run(&mut self) {
        (self.step, self.paused_at) = (None, None);
        self.progress.clear();
    }

    pub fn flush(&mut self, panics: &Panics) {
        self.trace.take_if(|trace| panics.contain(|| trace.flush().is_ok()) != Some(true));
    }

    pub fn pauses_before(&mut self, runtime: &Runtime, may_suspend: bool, panics: &Panics) -> Option<Suspension> {
        let (frame, depth, count) = (runtime.stack.frame(), runtime.stack.depth(), runtime.meter.count());
        if may_suspend {
            self.progress.resize(depth + 1, None);
        }
        let code = frame.code.filter(|code| code.unit == UnitId::Program)?;
        let (image, pc) = (runtime.image(code.unit), frame.pc());
        if may_suspend && self.paused_at != Some(count) {
            let reason = self.reason(image, code.index, pc, depth);
            if reason.is_some() {
                (self.step, self.paused_at) = (None, Some(count));
                return reason;
            }
        }
        self.write_trace(image, code.index, pc, count, panics);
        None
    }

    fn reason(&mut self, image: &Image<'_>, index: u32, pc: u32, depth: usize) -> Option<Suspension> {
        let function = image.function(index)?;
        let words = self.words.entry(index).or_insert_with(|| describe(image, &function, &self.breakpoints));
        let (word, op) = (*words.get(pc as usize)?, function.instr(pc)?.op);
        let before = match self.progress[depth] {
            Some((known, line)) if known == index && (pc > 0 || line == 0) => line,
            // A generator goes on in the middle of a line, and so may a frame that was not being watched.
            _ => words[..pc as usize].iter().rev().map(|word| word.line).find(|&line| line != 0).unwrap_or(0),
        };
        let starts_line = word.line != 0 && word.line != before;
        // Each turn of a loop starts its first line again.
        let line = if op == Op::Jump { before } else { word.line };
        self.progress[depth] = Some((index, line));

        if let Some(breakpoint) = word.at_pc.or(word.at_line.filter(|_| starts_line)) {
            return Some(Suspension::Breakpoint(breakpoint));
        }
        let is_stripped = function.lines().next().is_none();
        let ends_step = match self.step? {
            (Step::Instruction, _) => true,
            (Step::Into, _) => starts_line || is_stripped,
            (Step::Over, from) => depth <= from && (starts_line || is_stripped),
            (Step::Out, from) => depth < from,
        };
        ends_step.then_some(Suspension::Step)
    }

    fn write_trace(&mut self, image: &Image<'_>, index: u32, pc: u32, count: u64, panics: &Panics) -> Option<()> {
        let function = self.trace.as_ref().and_then(|_| image.function(index))?;
        let name = image.string(function.name)?;
        let place = function.line_at(pc).map_or_else(|| name.to_owned(), |line| format!("{name}:{line}"));
        let listing = Listing { image, function: &function, pc, instr: function.instr(pc)? };
        let line = format!("{count:>8}  {place:<20} {pc:>4}  {listing}\n");
        self.trace.take_if(|trace| panics.contain(|| trace.write_all(line.as_bytes()).is_ok()) != Some(true));
        Some(())
    }
}
