//! The constructs that are open around a statement, and how `break`, `continue` and `return` get out of them.

use keelback_bytecode::{ConstantDef, Op};

use super::{Generator, Reg};
use crate::assembler::{Catch, Label};
use crate::ast::{ExprId, Stmt, StmtId};
use crate::names::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Break,
    Continue,
    Return,
}

impl Exit {
    pub const ALL: [Exit; 3] = [Exit::Break, Exit::Continue, Exit::Return];

    /// How a `finally` block's selector says to go on with this exit. Zero goes on to the next statement.
    pub fn selector(self) -> isize {
        self as isize + 1
    }
}

#[derive(Clone, Copy)]
pub(super) enum RegionKind {
    Loop {
        next: Label,
        done: Label,
    },
    /// The body of a `try` with `except` clauses.
    Try,
    /// What a `finally` block protects. An exit sets `selector` and `value`, and is noted in `exits`.
    Finally {
        entry: Label,
        selector: Reg,
        value: Reg,
        exits: [bool; Exit::ALL.len()],
    },
    With {
        exit: Reg,
        is_async: bool,
        offset: u32,
    },
    /// Code between `EnterExcept` and `LeaveExcept`. In a shared `finally` block, `exception` may be None.
    Handling {
        exception: Reg,
        saved: Reg,
        is_caught: bool,
    },
    /// The body of `except ... as name`.
    Named(Name),
}

#[derive(Clone, Copy)]
pub(super) struct Region {
    pub kind: RegionKind,
    /// The handler in force outside it.
    outer: Option<Catch>,
}

impl Generator<'_, '_> {
    /// Sends exceptions from here on to `register` and the label that this returns.
    pub(super) fn start_catching(&mut self, register: Reg) -> Label {
        let target = self.label();
        self.frame.code.catch = Some(Catch { target, register: register as u8 });
        target
    }

    pub(super) fn enter_region(&mut self, kind: RegionKind) {
        self.frame.regions.push(Region { kind, outer: self.frame.code.catch });
    }

    /// Enters a region with a handler of its own, which gets the exception in the first free register.
    pub(super) fn enter_guarded(&mut self, kind: RegionKind) -> Landing {
        self.enter_region(kind);
        let register = self.push();
        self.pop_to(register);
        Landing { label: self.start_catching(register), register }
    }

    /// Starts the code of a handler, and returns the register of its exception, now the top temporary.
    pub(super) fn land(&mut self, landing: Landing) -> Reg {
        self.place(landing.label);
        self.pop_to(landing.register);
        self.push()
    }

    pub(super) fn leave_region(&mut self) -> RegionKind {
        let region = self.frame.regions.pop().expect("a region is left only after it is entered");
        self.frame.code.catch = region.outer;
        region.kind
    }

    /// The code that runs on leaving a region by any way but its handler.
    pub(super) fn clean_up(&mut self, kind: RegionKind) {
        match kind {
            RegionKind::Handling { saved, .. } => self.emit(Op::LeaveExcept, saved, 0, 0),
            RegionKind::Named(name) => self.unbind(name),
            RegionKind::With { exit, is_async, offset } => {
                self.frame.code.offset = offset;
                let window = self.push();
                self.push_copy(exit);
                for _ in 0..3 {
                    self.push_constant(ConstantDef::None);
                }
                self.finish_call(window);
                if is_async {
                    self.await_in_place(window);
                }
                self.pop_to(window);
            }
            RegionKind::Loop { .. } | RegionKind::Try | RegionKind::Finally { .. } => {}
        }
    }

    /// The exception that a bare `raise` here is sure to mean.
    pub(super) fn caught_exception(&self) -> Option<Reg> {
        self.frame.regions.iter().rev().find_map(|region| match region.kind {
            RegionKind::Handling { exception, is_caught, .. } => Some(is_caught.then_some(exception)),
            _ => None,
        })?
    }

    /// Where a block leads if it is just a `break` or `continue` with nothing to clean up.
    pub(super) fn lone_jump(&self, block: &[StmtId]) -> Option<Label> {
        let (&[only], RegionKind::Loop { next, done }) = (block, self.frame.regions.last()?.kind) else { return None };
        match self.ast[only].kind {
            Stmt::Break => Some(done),
            Stmt::Continue => Some(next),
            _ => None,
        }
    }

    pub(super) fn return_statement(&mut self, value: Option<ExprId>) {
        // Leaving `except ... as name` unbinds the variable that may hold the value.
        let may_be_unbound = self.frame.regions.iter().any(|region| matches!(region.kind, RegionKind::Named(_)));
        let result = match value {
            Some(value) if !may_be_unbound => self.operand(value),
            _ => self.push_optional(value),
        };
        let result = self.checked_result(result, value);
        self.exit(Exit::Return, Some(result));
    }

    /// Cleans up each region up to the exit's end, or up to a `finally` block, which takes over from there.
    pub(super) fn exit(&mut self, exit: Exit, result: Option<Reg>) {
        let (catch, mut left) = (self.frame.code.catch, Vec::new());
        loop {
            let Some(mut region) = self.frame.regions.pop() else {
                self.emit(Op::Return, result.expect("only a return leaves the last loop"), 0, 0);
                break;
            };
            self.frame.code.catch = region.outer;
            let arrived = self.pass_through(&mut region.kind, exit, result);
            left.push(region);
            if arrived {
                break;
            }
        }
        self.frame.regions.extend(left.into_iter().rev());
        self.frame.code.catch = catch;
    }

    /// Returns whether the exit goes no further.
    fn pass_through(&mut self, kind: &mut RegionKind, exit: Exit, result: Option<Reg>) -> bool {
        match (&mut *kind, exit) {
            (RegionKind::Loop { done: target, .. }, Exit::Break)
            | (RegionKind::Loop { next: target, .. }, Exit::Continue) => {
                self.jump(*target);
            }
            (RegionKind::Finally { entry, selector, value, exits }, _) => {
                exits[exit as usize] = true;
                match result {
                    Some(result) => self.copy(*value, result),
                    None => self.emit(Op::LoadNone, *value, 0, 0),
                }
                self.load_constant(*selector, ConstantDef::int(exit.selector() as i128));
                self.jump(*entry);
            }
            _ => {
                self.clean_up(*kind);
                return false;
            }
        }
        true
    }
}

/// A handler whose code is still to come.
#[derive(Clone, Copy)]
pub(super) struct Landing {
    label: Label,
    register: Reg,
}
