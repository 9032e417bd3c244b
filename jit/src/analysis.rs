//! What can be told from bytecode alone.

use keelback_bytecode::{Function, Image, Instr, Op, RegSet, Section};
use rustc_hash::{FxHashMap, FxHashSet};

/// A loop: the instructions from `header` to the `Loop` at `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub header: u32,
    pub end: u32,
}

impl Span {
    pub fn contains(self, pc: u32) -> bool {
        (self.header..=self.end).contains(&pc)
    }
}

pub struct Analysis {
    pub function: Function<'static>,
    /// By pc: the registers whose values may still be read, by a handler too.
    live: Vec<RegSet>,
    /// Sorted by header.
    pub loops: Vec<Span>,
}

impl Analysis {
    pub fn new(function: Function<'static>) -> Analysis {
        let instrs: Vec<_> = function.instrs().collect();
        let back_edges = instrs.iter().filter(|(_, instr)| instr.op == Op::Loop);
        let mut loops: Vec<_> =
            back_edges.map(|&(end, instr)| Span { header: end + 1 - u32::from(instr.bx()), end }).collect();
        loops.sort_by_key(|span| (span.header, std::cmp::Reverse(span.end)));
        loops.dedup_by_key(|span| span.header);

        let mut analysis = Analysis { function, live: vec![RegSet::default(); function.code.len() + 1], loops };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(pc, instr) in instrs.iter().rev() {
                let mut live = analysis.live_across(pc, instr);
                instr.effects().read().for_each(|register| live.insert(register));
                changed |= std::mem::replace(&mut analysis.live[pc as usize], live) != live;
            }
            changed &= !analysis.loops.is_empty();
        }
        analysis
    }

    pub fn live_at(&self, pc: u32) -> RegSet {
        self.live[pc as usize]
    }

    /// The registers whose values must survive the instruction, whether it goes on, jumps or raises.
    pub fn live_across(&self, pc: u32, instr: Instr) -> RegSet {
        let mut live = if instr.op.falls_through() { self.live_at(pc + instr.op.words()) } else { RegSet::default() };
        instr.effects().written().for_each(|register| live.remove(register));
        if let Some(target) = instr.target(pc) {
            live = live.or(self.live_at(target as u32));
        }
        match self.function.handler_at(pc) {
            Some(handler) => live.or(self.live_at(handler.target.into()).and(RegSet::below(handler.register.into()))),
            None => live,
        }
    }

    pub fn loop_at(&self, header: u32) -> Option<Span> {
        self.loops.binary_search_by_key(&header, |span| span.header).ok().map(|position| self.loops[position])
    }

    /// Whether each `Return` can only follow a `LoadNone` of its operand.
    pub fn returns_only_none(&self) -> bool {
        let instrs: Vec<_> = self.function.instrs().collect();
        let jumps = instrs.iter().filter_map(|&(pc, instr)| instr.target(pc)).map(|target| target as u32);
        let targets: FxHashSet<u32> =
            jumps.chain(self.function.handlers().map(|handler| handler.target.into())).collect();
        let before = std::iter::once(None).chain(instrs.iter().map(|&(_, instr)| Some(instr)));
        instrs.iter().zip(before).filter(|((_, instr), _)| instr.op == Op::Return).all(|(&(pc, instr), before)| {
            !targets.contains(&pc) && before.is_some_and(|load| load.op == Op::LoadNone && load.a == instr.a)
        })
    }

    /// Whether every pass through the loop yields, which native code that starts in it can't do.
    pub fn always_yields(&self, span: Span) -> bool {
        let mut reached = std::collections::BTreeSet::from([span.header]);
        for (pc, instr) in self.instrs_in(span).filter(|(_, instr)| !matches!(instr.op, Op::Yield | Op::Relay)) {
            // A loop within this one may do much work between two yields.
            if reached.contains(&pc) && instr.op == Op::Loop {
                return false;
            } else if reached.contains(&pc) {
                reached.extend(instr.target(pc).map(|target| target as u32));
                reached.extend(instr.op.falls_through().then(|| pc + instr.op.words()));
            }
        }
        true
    }

    /// The innermost loop around this one.
    pub fn enclosing(&self, inner: Span) -> Option<Span> {
        self.loops.iter().copied().rfind(|outer| outer.header < inner.header && inner.end < outer.end)
    }

    pub fn instrs_in(&self, span: Span) -> impl Iterator<Item = (u32, Instr)> + use<> {
        let (function, mut next) = (self.function, span.header);
        std::iter::from_fn(move || {
            let (pc, instr) = (next, function.instr(next).filter(|_| next <= span.end)?);
            next += instr.op.words();
            Some((pc, instr))
        })
    }
}

/// For each global by module and slot: whether it is assigned in just one place, which runs once.
/// Globals that the code never assigns are left out.
pub fn assigned_once(image: &Image<'_>) -> FxHashMap<(u32, u16), bool> {
    let mut once = FxHashMap::default();
    for index in 0..image.count(Section::Functions) {
        let Some(function) = image.function(index) else { continue };
        let is_body = image.module(function.module).is_some_and(|module| module.body == index);
        let instrs: Vec<_> = function.instrs().collect();
        // Going backward, everything from here on is inside a loop.
        let mut loop_start = u32::MAX;
        for (pc, instr) in instrs.into_iter().rev() {
            match instr.op {
                Op::Loop => loop_start = loop_start.min(pc + 1 - u32::from(instr.bx())),
                Op::StoreGlobal | Op::DeleteGlobal => {
                    once.entry((function.module, instr.bx()))
                        .and_modify(|once| *once = false)
                        .or_insert(is_body && pc < loop_start);
                }
                _ => {}
            }
        }
    }
    once
}
