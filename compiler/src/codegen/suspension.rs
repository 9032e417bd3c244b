//! `yield`, `yield from` and `await`.
//!
//! The exception being handled belongs to the VM, not to a frame. So a generator that pauses within an `except`
//! block first gives back its caller's, and takes up its own again when it resumes.

use keelback_bytecode::{Helper, Op};

use super::regions::RegionKind;
use super::{Generator, Reg};
use crate::ast::ExprId;

impl Generator<'_, '_> {
    pub(super) fn is_async_generator(&self) -> bool {
        let scope = &self.scopes[self.frame.own_scope];
        scope.is_async && scope.is_generator
    }

    /// Gives back the caller's exception. Returns the open handling regions, outermost first, as `(saved, exception)`.
    fn pause_handling(&mut self) -> Vec<(Reg, Reg)> {
        let handling = self.frame.regions.iter().filter_map(|region| match region.kind {
            RegionKind::Handling { saved, exception, .. } => Some((saved, exception)),
            _ => None,
        });
        let handling: Vec<_> = handling.collect();
        if let Some(&(outermost, _)) = handling.first() {
            self.emit(Op::LeaveExcept, outermost, 0, 0);
        }
        handling
    }

    fn resume_handling(&mut self, handling: &[(Reg, Reg)]) {
        for &(saved, exception) in handling {
            self.emit(Op::EnterExcept, saved, exception, 0);
        }
    }

    pub(super) fn yield_expr(&mut self, dst: Reg, value: Option<ExprId>) {
        let value = match value {
            _ if self.is_async_generator() => {
                let window = self.begin_helper(Helper::AsyncYield);
                self.push_optional(value);
                self.finish_call(window)
            }
            Some(value) => self.operand(value),
            None => self.push_optional(None),
        };
        let handling = self.pause_handling();
        if handling.is_empty() {
            return self.emit(Op::Yield, dst, value, 0);
        }
        let (outer, thrown, resumed) = (self.frame.code.catch, self.push(), self.label());
        let on_throw = self.start_catching(thrown);
        self.emit(Op::Yield, dst, value, 0);
        self.frame.code.catch = outer;
        self.jump(resumed);
        self.place(on_throw);
        self.resume_handling(&handling);
        let unused = self.push_helper_call(Helper::NoteContext, &[thrown]);
        self.pop_to(unused);
        self.emit(Op::Reraise, thrown, 0, 0);
        self.place(resumed);
        self.resume_handling(&handling);
    }

    /// `yield from value` or `await value`, according to the helper that checks `value`.
    pub(super) fn delegate(&mut self, dst: Reg, helper: Helper, value: ExprId) {
        let window = self.begin_helper(helper);
        self.push_expr(value);
        self.finish_call(window);
        let result = self.drive(window);
        self.copy(dst, result);
    }

    /// Replaces the value in a temporary with the result of awaiting it.
    pub(super) fn await_in_place(&mut self, value: Reg) {
        let awaitable = self.push_helper_call(Helper::Awaitable, &[value]);
        let result = self.drive(awaitable);
        self.copy(value, result);
        self.pop_to(awaitable);
    }

    /// Runs the generator in the top temporary to its end, passing on what it yields. Pushes what it returns.
    pub(super) fn drive(&mut self, generator: Reg) -> Reg {
        let (message, is_thrown) = (self.push(), self.push());
        self.emit(Op::LoadNone, message, 0, 0);
        self.emit(Op::LoadBool, is_thrown, 0, 0);
        let (head, done) = (self.label_here(), self.label());
        self.jump_on(Op::Send, generator, done);
        let handling = self.pause_handling();
        self.emit(Op::Relay, generator, 0, 0);
        self.resume_handling(&handling);
        self.jump_on(Op::Loop, 0, head);
        self.place(done);
        self.pop_to(is_thrown);
        message
    }
}
