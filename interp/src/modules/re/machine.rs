//! The backtracking machine.
//!
//! Its stack holds the choices that are left, mixed with the old values of registers that have changed since.
//! Failing pops it, restoring registers, down to the latest choice.

use core::ops::Range;

use super::characters::{Set, Subject, lower, word};
use super::{ANCHORED, MUST_ADVANCE, WHOLE};
use crate::{Scratch, Value};

pub const UNSET: u32 = u32::MAX;
/// Where a program has a bit for each ASCII character that a match could start with.
const OPENERS: usize = 2;
const FIRST_INSTRUCTION: usize = OPENERS + 4;
const STEPS_PER_SPELL: usize = 1 << 12;
/// The most that one instruction pushes.
const HEADROOM: usize = 2;

/// The instructions, with their operands. The prelude knows these numbers. A jump counts from its instruction.
mod op {
    pub const MATCH: u32 = 0;
    /// `byte`
    pub const BYTE: u32 = 1;
    /// `size, set...`
    pub const SET: u32 = 2;
    /// `size, least, most, manner, set...`
    pub const REPEAT_SET: u32 = 3;
    /// `jump`: goes on, and jumps if that fails.
    pub const SPLIT: u32 = 4;
    /// `jump`
    pub const JUMP: u32 = 5;
    /// `register`: notes the start of a group, or its end if the register is odd.
    pub const SAVE: u32 = 6;
    /// `kind`
    pub const AT: u32 = 7;
    /// `register, case`: the text of a group again. Case is 0 to match it, 1 to ignore ASCII's, 2 to ignore all.
    pub const SAME_AS: u32 = 8;
    /// `register, jump`: jumps unless the group has matched.
    pub const IF_GROUP: u32 = 9;
    /// `register`: starts a loop, whose two registers hold its count and where its last optional round began.
    pub const LOOP_START: u32 = 10;
    /// `register, least, most, manner, jump`: goes on to another round, or jumps out.
    pub const LOOP_TEST: u32 = 11;
    /// `register, least`
    pub const LOOP_ROUND: u32 = 12;
    /// `register`: notes the height of the stack and the offset, in two registers.
    pub const MARK: u32 = 13;
    /// `register, rewind`: forgets the choices since the mark.
    pub const CUT: u32 = 14;
    /// `count`: steps back.
    pub const BACK: u32 = 15;
}

const GREEDY: u32 = 0;
const LAZY: u32 = 1;

/// The low two bits of an entry's first word say what it is, and the others hold an instruction or a register.
mod entry {
    /// The register's old value.
    pub const UNDO: u32 = 0;
    /// An offset to go on from.
    pub const CHOICE: u32 = 1;
    /// The end of a run of characters that can shrink, and the least end.
    pub const SHRINK: u32 = 2;
    /// The end of a run of characters that can grow, and by how many.
    pub const GROW: u32 = 3;
}

pub enum Pause {
    Matched,
    Failed,
    Unpaid,
    StackFull,
}

pub struct Machine {
    pub registers: Scratch<u32>,
    /// Its length is its capacity; `height` entries are in use.
    pub stack: Scratch<[u32; 3]>,
    pub is_unicode: bool,
    height: usize,
    pc: usize,
    offset: usize,
    /// Where the search, and the present attempt, began.
    origin: usize,
    attempt: usize,
    /// The register for the number of the group that closed last.
    last_group: usize,
    mode: usize,
    /// For a `REPEAT_SET` or `SAME_AS` that a pause cut short: how far it has come, and a run's least end.
    progress: (u32, usize),
    steps: usize,
}

impl Machine {
    pub fn new(
        registers: Scratch<u32>,
        stack: Scratch<[u32; 3]>,
        origin: usize,
        last_group: usize,
        mode: usize,
    ) -> Self {
        Machine {
            registers,
            stack,
            is_unicode: false,
            height: 0,
            pc: FIRST_INSTRUCTION,
            offset: origin,
            origin,
            attempt: origin,
            last_group,
            mode,
            progress: (0, 0),
            steps: 0,
        }
    }

    /// Runs for one spell, and says how many steps that took.
    pub fn run(&mut self, program: &[Value], bytes: &[u8]) -> (Pause, usize) {
        let subject = Subject { bytes, is_unicode: self.is_unicode };
        self.steps = 0;
        let pause = loop {
            if self.steps >= STEPS_PER_SPELL {
                break Pause::Unpaid;
            }
            if self.height + HEADROOM > self.stack.len() {
                break Pause::StackFull;
            }
            self.steps += 1;
            if word(program, self.pc) == op::MATCH && self.finish(subject) {
                break Pause::Matched;
            }
            if self.execute(program, subject).is_none()
                && !self.backtrack(program, subject)
                && self.next_attempt(program, subject).is_none()
            {
                break Pause::Failed;
            }
        };
        (pause, self.steps)
    }

    fn finish(&mut self, subject: Subject<'_>) -> bool {
        let falls_short = self.mode & WHOLE != 0 && self.offset != subject.bytes.len();
        if falls_short || self.mode & MUST_ADVANCE != 0 && self.offset == self.origin {
            return false;
        }
        self.set(0, self.attempt as u32);
        self.set(1, self.offset as u32);
        true
    }

    #[inline(always)]
    fn push(&mut self, kind: u32, number: usize, first: usize, second: usize) {
        if let Some(place) = self.stack.get_mut(self.height) {
            *place = [(number as u32) << 2 | kind, first as u32, second as u32];
            self.height += 1;
        }
    }

    fn get(&self, register: usize) -> u32 {
        self.registers.get(register).copied().unwrap_or(UNSET)
    }

    fn set(&mut self, register: usize, value: u32) {
        if let Some(place) = self.registers.get_mut(register) {
            let old = core::mem::replace(place, value);
            self.push(entry::UNDO, register, old as usize, 0);
        }
    }

    /// Runs one instruction. None if it fails.
    #[inline(always)]
    fn execute(&mut self, program: &[Value], subject: Subject<'_>) -> Option<()> {
        let (pc, offset) = (self.pc, self.offset);
        let code = program.get(pc..)?;
        let operand = |index: usize| word(code, index);
        let target = |index: usize| (pc as u32).wrapping_add(operand(index)) as usize;
        let register = usize::from(operand(1) as u16);
        let size = match operand(0) {
            op::BYTE => {
                subject.bytes.get(offset).filter(|&&byte| u32::from(byte) == operand(1))?;
                self.offset += 1;
                2
            }
            op::SET => {
                let (set, size) = set_of(code)?;
                self.offset = set.step(subject, offset, &mut self.steps)?;
                size
            }
            op::REPEAT_SET => self.repeat_set(code, subject)?,
            op::SPLIT => {
                self.push(entry::CHOICE, target(1), offset, 0);
                2
            }
            op::JUMP => return self.jump(target(1)),
            op::SAVE => {
                self.set(register, offset as u32);
                if register % 2 == 1 {
                    self.set(self.last_group, register as u32 / 2);
                }
                2
            }
            op::AT => subject.is_at(operand(1), offset).then_some(2)?,
            op::SAME_AS => self.same_as(subject, register, operand(2))?,
            op::IF_GROUP if self.get(register + 1) == UNSET => return self.jump(target(2)),
            op::IF_GROUP => 3,
            op::LOOP_START => {
                self.set(register, 0);
                self.set(register + 1, UNSET);
                2
            }
            op::LOOP_TEST => {
                let count = self.get(register);
                if count >= operand(2) {
                    // A round that matched nothing is the last.
                    if count >= operand(3) || self.get(register + 1) == offset as u32 {
                        return self.jump(target(5));
                    }
                    if operand(4) == LAZY {
                        self.push(entry::CHOICE, pc + 6, offset, 0);
                        return self.jump(target(5));
                    }
                    self.push(entry::CHOICE, target(5), offset, 0);
                }
                6
            }
            op::LOOP_ROUND => {
                if self.get(register) >= operand(2) {
                    self.set(register + 1, offset as u32);
                }
                self.set(register, self.get(register).wrapping_add(1));
                3
            }
            op::MARK => {
                self.set(register, self.height as u32);
                self.set(register + 1, offset as u32);
                2
            }
            op::CUT => {
                self.cut(self.get(register) as usize);
                if operand(2) != 0 {
                    self.offset = (self.get(register + 1) as usize).min(subject.bytes.len());
                }
                3
            }
            op::BACK => {
                self.steps += (operand(1) as usize).min(offset) / 4;
                self.offset = (0..operand(1)).try_fold(offset, |offset, _| subject.before(offset))?;
                2
            }
            _ => return None,
        };
        self.jump(pc + size)
    }

    #[inline(always)]
    fn jump(&mut self, target: usize) -> Option<()> {
        self.pc = target;
        Some(())
    }

    /// Gives the size of the instruction, or 0 if it must go on after a pause.
    #[inline]
    fn repeat_set(&mut self, code: &[Value], subject: Subject<'_>) -> Option<usize> {
        let ((set, size), least, most, manner) = (set_of(code)?, word(code, 2), word(code, 3), word(code, 4));
        let (mut count, mut least_end) = core::mem::take(&mut self.progress);
        let (mut offset, mut steps) = (self.offset, self.steps);
        loop {
            if count == least {
                least_end = offset;
            }
            if count >= if manner == LAZY { least } else { most } {
                break;
            }
            if steps > STEPS_PER_SPELL {
                (self.offset, self.steps, self.progress) = (offset, steps, (count, least_end));
                return Some(0);
            }
            let Some(next) = set.step(subject, offset, &mut steps) else { break };
            (offset, count, steps) = (next, count + 1, steps + (count & 1) as usize);
        }
        (self.offset, self.steps) = (offset, steps);
        match manner {
            _ if count < least => return None,
            GREEDY if offset > least_end => self.push(entry::SHRINK, self.pc + size, offset, least_end),
            LAZY if most > least => self.push(entry::GROW, self.pc, offset, (most - least) as usize),
            _ => {}
        }
        Some(size)
    }

    /// Gives the size of the instruction, or 0 if it must go on after a pause.
    fn same_as(&mut self, subject: Subject<'_>, register: usize, case: u32) -> Option<usize> {
        let (start, end) = (self.get(register), Some(self.get(register + 1)).filter(|&end| end != UNSET)?);
        let mut from = start.checked_add(core::mem::take(&mut self.progress).0)? as usize;
        while from < end as usize {
            if self.steps > STEPS_PER_SPELL {
                self.progress.0 = from as u32 - start;
                return Some(0);
            }
            let (wanted, found);
            ((wanted, from), (found, self.offset)) = (subject.at(from)?, subject.at(self.offset)?);
            self.steps += 1;
            if wanted != found
                && !(case == 1 && wanted.eq_ignore_ascii_case(&found) || case == 2 && lower(wanted) == lower(found))
            {
                return None;
            }
        }
        Some(3)
    }

    /// Keeps only the old values of registers above a height.
    fn cut(&mut self, height: usize) {
        let above = height.min(self.height)..self.height;
        self.steps += above.len() / 4;
        self.height = above.start;
        for index in above {
            if let Some(&[first, old, _]) = self.stack.get(index).filter(|entry| entry[0] & 3 == entry::UNDO) {
                self.push(entry::UNDO, first as usize >> 2, old as usize, 0);
            }
        }
    }

    /// Takes up the latest choice, and says whether there was one.
    #[inline]
    fn backtrack(&mut self, program: &[Value], subject: Subject<'_>) -> bool {
        while let Some(&[first, offset, bound]) = self.stack.get(self.height.wrapping_sub(1)) {
            self.height -= 1;
            let (kind, number, offset, bound) = (first & 3, first as usize >> 2, offset as usize, bound as usize);
            (self.pc, self.offset) = match kind {
                entry::UNDO => {
                    self.registers.get_mut(number).into_iter().for_each(|register| *register = offset as u32);
                    continue;
                }
                entry::CHOICE => (number, offset),
                entry::SHRINK => {
                    let Some(shorter) = self.shrink(program, number, subject, bound..offset) else { continue };
                    if shorter > bound {
                        self.push(kind, number, shorter, bound);
                    }
                    (number, shorter)
                }
                _ => {
                    let Some((set, size)) = program.get(number..).and_then(set_of) else { continue };
                    let Some(longer) = set.step(subject, offset, &mut self.steps) else { continue };
                    if bound > 1 {
                        self.push(kind, number, longer, bound - 1);
                    }
                    (number + size, longer)
                }
            };
            return true;
        }
        false
    }

    /// The next end of a run that is worth a try. If the code at `next` needs some byte, that is where it is.
    fn shrink(&mut self, program: &[Value], next: usize, subject: Subject<'_>, ends: Range<usize>) -> Option<usize> {
        let next = if word(program, next) == op::SAVE { next + 2 } else { next };
        if word(program, next) != op::BYTE || self.steps > STEPS_PER_SPELL {
            return Some(subject.before(ends.end).unwrap_or(0));
        }
        let (wanted, from) = (word(program, next + 1) as u8, ends.start.max(ends.end.saturating_sub(STEPS_PER_SPELL)));
        let found = subject.bytes.get(from..ends.end)?.iter().rposition(|&byte| byte == wanted);
        self.steps += (ends.end - from - found.unwrap_or(0)) / 8;
        match found {
            Some(index) => Some(from + index),
            None if from > ends.start => subject.before(from),
            None => None,
        }
    }

    /// Moves on to the next place where a match could start, if there is one.
    fn next_attempt(&mut self, program: &[Value], subject: Subject<'_>) -> Option<()> {
        let is_at_start = word(program, FIRST_INSTRUCTION) == op::AT && word(program, FIRST_INSTRUCTION + 1) == 0;
        let openers =
            Set(program.get(OPENERS..FIRST_INSTRUCTION).filter(|_| self.mode & ANCHORED == 0 && !is_at_start)?);
        let next = subject.at(self.attempt)?.1;
        let rest = subject.bytes.get(next..)?.iter().take(4 * STEPS_PER_SPELL);
        let start = next + rest.take_while(|byte| byte.is_ascii() && !openers.has_ascii(char::from(**byte))).count();
        self.steps += (start - next) / 4;
        (self.attempt, self.offset) = (start, start);
        self.jump(FIRST_INSTRUCTION)
    }
}

/// The set of a `SET` or `REPEAT_SET`, and the size of the instruction.
#[inline(always)]
fn set_of(code: &[Value]) -> Option<(Set<'_>, usize)> {
    let (header, size) = (if word(code, 0) == op::SET { 2 } else { 5 }, word(code, 1) as usize);
    Some((Set(code.get(header..size)?), size))
}
