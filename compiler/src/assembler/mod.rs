//! Collects one function's instructions, then tidies them and lays them out.
//!
//! Jumps name labels, and each instruction names its own handler, so ranges come out flat whatever the nesting.
//! Some instructions are provisional: `flow` keeps only those that a path needs.

mod flow;
mod types;

use keelback_bytecode::{FunctionDef, Handler, Instr, Op, Proven};

use crate::names::Name;

/// The most words of code in one function.
pub(crate) const MAX_WORDS: usize = u16::MAX as usize;

/// No function that fits comes near this many instructions before tidying, so there is no point in storing more.
const MAX_ITEMS: usize = 16 * MAX_WORDS;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Label(u32);

/// Where an exception goes, and the register that receives it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Catch {
    pub target: Label,
    pub register: u8,
}

/// The provisional `LoadUnbound` at the start of a variable's life.
#[derive(Clone, Copy)]
pub(crate) struct Declaration(u32);

#[derive(Clone, Copy)]
pub(crate) enum Role {
    Plain,
    /// Loads a constant of this type.
    Constant(Proven),
    Jump(Label),
    /// Kept only if a `Check` that names it is.
    Declaration,
    /// Kept only if register `a` may be unbound. Only then does the variable's name go into the image.
    Check(Option<Declaration>, Name),
    /// Gives register `a` a value; kept only if it may have none.
    Filler,
}

struct Item {
    instr: Instr,
    role: Role,
    catch: Option<Catch>,
    offset: u32,
}

#[derive(Default)]
pub(crate) struct Assembler {
    items: Vec<Item>,
    /// The index of the item that each label stands before.
    labels: Vec<usize>,
    /// The position of the label that was placed last.
    last_placed: usize,
    /// The handler of the instructions emitted from now on.
    pub catch: Option<Catch>,
    /// The place in the source of the instructions emitted from now on.
    pub offset: u32,
}

pub(crate) struct TooLarge;

impl Assembler {
    pub fn emit(&mut self, instr: Instr, role: Role) {
        if self.items.len() < MAX_ITEMS {
            self.items.push(Item { instr, role, catch: self.catch, offset: self.offset });
        }
    }

    pub fn declare(&mut self, register: u8) -> Declaration {
        let declaration = Declaration(self.items.len() as u32);
        self.emit(Instr::abc(Op::LoadUnbound, register, 0, 0), Role::Declaration);
        declaration
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(usize::MAX);
        Label(self.labels.len() as u32 - 1)
    }

    pub fn place(&mut self, label: Label) {
        self.labels[label.0 as usize] = self.items.len();
        self.last_placed = self.items.len();
    }

    /// If the last instruction is the only way here and leaves a value of this type in `from`, sends that to `to`.
    pub fn redirect(&mut self, proven: Proven, from: u8, to: u8) -> bool {
        let is_only_way = self.last_placed != self.items.len();
        let Some(Item { instr, role, .. }) = self.items.last_mut().filter(|_| is_only_way) else { return false };
        let result = if let Role::Constant(constant) = *role { Some(constant) } else { Proven::result_of(instr.op) };
        let is_suitable = result == Some(proven) && instr.a == from;
        if is_suitable {
            instr.a = to;
        }
        is_suitable
    }

    fn position(&self, label: Label) -> usize {
        self.labels[label.0 as usize]
    }

    /// Fills in the code, handlers, frame size and, given the offsets at which lines start, the line table.
    /// The last instruction must not fall through, and every label must stand before an instruction.
    pub fn finish(
        mut self,
        function: &mut FunctionDef,
        line_starts: Option<&[u32]>,
        mut intern: impl FnMut(Name) -> u32,
    ) -> Result<(), TooLarge> {
        if self.items.len() == MAX_ITEMS {
            return Err(TooLarge);
        }
        self.thread_jumps();
        let mut kept = flow::needed_items(&self, function.registers.into());
        types::drop_proven_checks(&mut self, &mut kept);
        self.drop_empty_jumps(&mut kept);

        let mut pcs = Vec::with_capacity(self.items.len());
        let mut words = 0;
        for (item, &kept) in self.items.iter_mut().zip(&kept) {
            if let (Role::Check(_, name), true) = (item.role, kept) {
                item.instr.x = intern(name);
            }
            pcs.push(words);
            words += if kept { item.instr.op.words() } else { 0 };
        }
        if words as usize > MAX_WORDS {
            return Err(TooLarge);
        }
        function.code.reserve_exact(words as usize);
        for (item, _) in self.items.iter().zip(&kept).filter(|(_, kept)| **kept) {
            item.encode(function, |label| pcs[self.position(label)], line_starts);
        }
        Ok(())
    }

    /// Sends a jump that lands on a `Jump` straight to that one's target. Going backward, one step is enough.
    fn thread_jumps(&mut self) {
        for index in (0..self.items.len()).rev() {
            if let Role::Jump(label) = self.items[index].role
                && self.items[index].instr.op != Op::Loop
                && self.items[self.position(label)].instr.op == Op::Jump
            {
                self.items[index].role = self.items[self.position(label)].role;
            }
        }
    }

    fn drop_empty_jumps(&self, kept: &mut [bool]) {
        let mut next_kept = self.items.len();
        for (index, item) in self.items.iter().enumerate().rev() {
            if let (Op::Jump, Role::Jump(label)) = (item.instr.op, item.role) {
                kept[index] &= self.position(label) > next_kept;
            }
            if kept[index] {
                next_kept = index;
            }
        }
    }
}

impl Item {
    fn encode(&self, function: &mut FunctionDef, pc_of: impl Fn(Label) -> u32, line_starts: Option<&[u32]>) {
        let (mut instr, pc) = (self.instr, function.code.len() as u32);
        let next = pc + instr.op.words();
        if let Role::Jump(label) = self.role {
            let distance = pc_of(label).abs_diff(next);
            instr = match instr.op.extra() {
                Some(_) => instr.with_extra(distance),
                None => Instr::abx(instr.op, instr.a, distance as u16),
            };
        }
        function.code.push(instr.word());
        function.code.extend(instr.op.extra().map(|_| instr.x));

        let effects = instr.effects();
        let frame_end = effects.reads.iter().chain(&effects.writes).map(|span| span.start + span.len).max();
        function.registers = function.registers.max(frame_end.unwrap_or(0) as u8);

        if let Some(Catch { target, register }) = self.catch {
            function.registers = function.registers.max(register + 1);
            let handler = Handler { start: pc as u16, end: next as u16, target: pc_of(target) as u16, register };
            match function.handlers.last_mut() {
                Some(last) if (last.end, last.target, last.register) == (handler.start, handler.target, register) => {
                    last.end = handler.end;
                }
                _ => function.handlers.push(handler),
            }
        }
        if let Some(line_starts) = line_starts {
            let line = line_starts.partition_point(|&start| start <= self.offset) as u32 + 1;
            if function.lines.last().is_none_or(|last| last.1 != line) {
                function.lines.push((pc, line));
            }
        }
    }
}
