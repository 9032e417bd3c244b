//! `while` and `for`. A loop is tested at the top and has its one `Loop` instruction at the bottom.

use keelback_bytecode::{Helper, Op};

use super::regions::RegionKind;
use super::{Generator, Reg};
use crate::assembler::{Label, Role};
use crate::ast::{ExprId, For, StmtId};

/// A loop whose head has been emitted.
#[derive(Clone, Copy)]
pub(super) struct OpenLoop {
    head: Label,
    pub next: Label,
    exhausted: Label,
    /// For `async for`, the handler that ends the loop and its register.
    stop: Option<(Label, Reg)>,
    offset: u32,
}

impl Generator<'_, '_> {
    fn open_loop(&mut self) -> OpenLoop {
        let offset = self.frame.code.offset;
        OpenLoop { head: self.label_here(), next: self.label(), exhausted: self.label(), stop: None, offset }
    }

    pub(super) fn close_loop(&mut self, open: OpenLoop) {
        self.frame.code.offset = open.offset;
        self.place(open.next);
        self.jump_on(Op::Loop, 0, open.head);
        if let Some((handler, exception)) = open.stop {
            self.place(handler);
            self.pop_to(exception + 1);
            let is_end = self.push_helper_call(Helper::EndsAsyncIteration, &[exception]);
            self.jump_on(Op::JumpIfTrue, is_end, open.exhausted);
            self.emit(Op::Reraise, exception, 0, 0);
        }
        self.place(open.exhausted);
    }

    fn finish_loop(&mut self, open: OpenLoop, top: Reg, body: &[StmtId], otherwise: &[StmtId]) {
        let done = self.label();
        self.enter_region(RegionKind::Loop { next: open.next, done });
        self.block(body);
        self.leave_region();
        self.close_loop(open);
        self.pop_to(top);
        self.block(otherwise);
        self.place(done);
    }

    pub(super) fn while_statement(&mut self, test: ExprId, body: &[StmtId], otherwise: &[StmtId]) {
        let open = self.open_loop();
        self.branch(test, false, open.exhausted);
        self.finish_loop(open, self.frame.top, body, otherwise);
    }

    pub(super) fn for_statement(&mut self, statement: &For) {
        let state = self.push_iteration(statement.iterable, statement.is_async);
        let open = self.open_iteration(state, statement.target, statement.is_async);
        self.finish_loop(open, state, &statement.body, &statement.otherwise);
    }

    /// Pushes the state of an iteration: three registers, or an asynchronous iterator.
    pub(super) fn push_iteration(&mut self, iterable: ExprId, is_async: bool) -> Reg {
        if is_async {
            let window = self.begin_helper(Helper::AsyncIter);
            self.push_expr(iterable);
            return self.finish_call(window);
        }
        let (state, iterable) = (self.frame.top, self.operand(iterable));
        self.pop_to(state);
        self.push_iteration_over(iterable)
    }

    pub(super) fn push_iteration_over(&mut self, iterable: Reg) -> Reg {
        let state = self.push_many(3);
        self.emit(Op::ForPrep, state, iterable, 0);
        state
    }

    /// Emits the head of a loop, which assigns the next item to `target`.
    pub(super) fn open_iteration(&mut self, state: Reg, target: ExprId, is_async: bool) -> OpenLoop {
        let (mut open, top) = (self.open_loop(), self.frame.top);
        let item = if is_async {
            let outer = self.frame.code.catch;
            open.stop = Some((self.start_catching(top), top));
            let step = self.push_helper_call(Helper::AsyncNext, &[state]);
            let item = self.drive(step);
            self.frame.code.catch = outer;
            item
        } else {
            let item = self.target_register(target).unwrap_or_else(|| self.push());
            self.emit_as(Role::Jump(open.exhausted), Op::ForNext, [item, state, 0], 0);
            item
        };
        self.assign(target, item);
        self.pop_to(top);
        open
    }
}
