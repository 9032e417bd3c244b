//! `try` and `with`. Every handler's code follows the code that it covers.

use keelback_bytecode::{ConstantDef, Helper, Op};

use super::regions::{Exit, Landing, RegionKind};
use super::{Generator, Reg};
use crate::assembler::Label;
use crate::ast::{Expr, Handler, StmtId, Try, WithItem};

/// A shared `finally` block's selector when an exception is on its way through.
const RAISING: isize = -1;

const CATCH_IMPORT_ERRORS: [&str; 4] = ["ImportError", "ModuleNotFoundError", "Exception", "BaseException"];

impl Generator<'_, '_> {
    /// Makes `exception` the one being handled.
    fn begin_handling(&mut self, exception: Reg, is_caught: bool) -> Landing {
        let saved = self.push();
        self.emit(Op::EnterExcept, saved, exception, 0);
        self.enter_guarded(RegionKind::Handling { exception, saved, is_caught })
    }

    /// Ends a region whose clean-up is the same whether or not it raises. The normal path goes to `then`.
    fn end_cleaning_up(&mut self, landing: Landing, then: Label) {
        let kind = self.leave_region();
        self.clean_up(kind);
        self.jump(then);
        let exception = self.land(landing);
        self.clean_up(kind);
        self.emit(Op::Reraise, exception, 0, 0);
        self.pop_to(exception);
    }

    pub(super) fn try_statement(&mut self, statement: &Try) {
        if statement.finally.is_empty() {
            return self.try_except(statement);
        }
        let (entry, selector, value) = (self.label(), self.push(), self.push());
        let landing = self.enter_guarded(RegionKind::Finally { entry, selector, value, exits: Default::default() });
        self.try_except(statement);
        let RegionKind::Finally { exits, .. } = self.leave_region() else { unreachable!("regions nest") };
        self.pop_to(value + 1);
        if statement.has_nested_finally || exits.contains(&true) {
            self.emit_wide(Op::LoadInt, selector, 0);
            self.emit(Op::LoadNone, value, 0, 0);
        }
        self.place(entry);
        let done = self.label();
        if statement.has_nested_finally {
            self.shared_finally(&statement.finally, landing, selector, value);
            self.resume_exits(exits, selector, value);
        } else {
            self.block(&statement.finally);
            self.resume_exits(exits, selector, value);
            self.jump(done);
            self.raising_finally(&statement.finally, landing, done);
        }
        self.place(done);
    }

    /// The second copy of a `finally` block, which an exception runs on its way through.
    fn raising_finally(&mut self, body: &[StmtId], landing: Landing, done: Label) {
        let exception = self.land(landing);
        let cleanup = self.begin_handling(exception, true);
        self.block(body);
        self.emit(Op::Reraise, exception, 0, 0);
        self.end_cleaning_up(cleanup, done);
    }

    /// One copy of a `finally` block for all ways in, since copies of copies would grow exponentially.
    fn shared_finally(&mut self, body: &[StmtId], landing: Landing, selector: Reg, value: Reg) {
        let (common, finished) = (self.label(), self.label());
        // Without an exception of its own, the block "handles" whichever is being handled already.
        let current = self.push_constant(ConstantDef::None);
        self.emit(Op::EnterExcept, current, current, 0);
        self.emit(Op::LeaveExcept, current, 0, 0);
        self.jump(common);
        let exception = self.land(landing);
        self.emit_wide(Op::LoadInt, selector, RAISING as u16);
        self.emit(Op::LoadNone, value, 0, 0);
        self.place(common);
        let cleanup = self.begin_handling(exception, false);
        self.block(body);
        self.end_cleaning_up(cleanup, finished);
        self.place(finished);
        let not_raising = self.skip_unless_selected(selector, RAISING);
        self.emit(Op::Reraise, exception, 0, 0);
        self.place(not_raising);
    }

    fn skip_unless_selected(&mut self, selector: Reg, wanted: isize) -> Label {
        let (test, skip) = (self.push_int(wanted), self.label());
        self.emit(Op::Eq, test, selector, test);
        self.jump_on(Op::JumpIfFalse, test, skip);
        self.pop_to(test);
        skip
    }

    /// Goes on with the exit that a `finally` block interrupted.
    fn resume_exits(&mut self, exits: [bool; Exit::ALL.len()], selector: Reg, value: Reg) {
        for exit in Exit::ALL.into_iter().filter(|&exit| exits[exit as usize]) {
            let other = self.skip_unless_selected(selector, exit.selector());
            self.exit(exit, (exit == Exit::Return).then_some(value));
            self.place(other);
        }
    }

    fn catches_import_errors(&self, handler: &Handler) -> bool {
        let Some(class) = &handler.class else { return true };
        let classes = if let Expr::Tuple(items) = &self.ast[*class].kind { items } else { std::slice::from_ref(class) };
        classes.iter().filter_map(|&class| self.last_name(class)).any(|name| CATCH_IMPORT_ERRORS.contains(&name))
    }

    fn try_except(&mut self, statement: &Try) {
        if statement.handlers.is_empty() {
            return self.block(&statement.body);
        }
        let (done, were_optional) = (self.label(), self.imports_are_optional);
        self.imports_are_optional |= statement.handlers.iter().any(|handler| self.catches_import_errors(handler));
        let landing = self.enter_guarded(RegionKind::Try);
        self.block(&statement.body);
        self.leave_region();
        self.imports_are_optional = were_optional;
        self.block(&statement.otherwise);
        self.jump(done);

        self.frame.code.offset = statement.handlers[0].span.start;
        let (exception, handled) = (self.land(landing), self.label());
        let cleanup = self.begin_handling(exception, true);
        if statement.is_star {
            self.star_clauses(&statement.handlers, exception, handled);
        } else {
            self.clauses_for(&statement.handlers, exception, handled);
        }
        self.place(handled);
        self.end_cleaning_up(cleanup, done);
        self.place(done);
    }

    fn clauses_for(&mut self, handlers: &[Handler], exception: Reg, handled: Label) {
        for handler in handlers {
            let (next, top) = (self.label(), self.frame.top);
            self.frame.code.offset = handler.span.start;
            if let Some(class) = handler.class {
                let class = self.push_expr(class);
                self.emit(Op::MatchException, class, exception, class);
                self.jump_on(Op::JumpIfFalse, class, next);
                self.pop_to(top);
            }
            self.clause_body(handler, exception, handled);
            self.place(next);
        }
        self.emit(Op::Reraise, exception, 0, 0);
    }

    fn clause_body(&mut self, handler: &Handler, exception: Reg, then: Label) {
        let Some(binding) = handler.binding else {
            self.block(&handler.body);
            return self.jump(then);
        };
        self.store(binding.name, exception);
        let cleanup = self.enter_guarded(RegionKind::Named(binding.name));
        self.block(&handler.body);
        self.end_cleaning_up(cleanup, then);
    }

    /// Each `except*` clause takes its share of the group. What they raise is collected, and raised with the rest.
    fn star_clauses(&mut self, handlers: &[Handler], original: Reg, handled: Label) {
        let (raised, rest) = (self.push(), self.push_copy(original));
        self.emit(Op::BuildList, raised, 0, 0);
        for handler in handlers {
            let (finished, next) = (self.label(), self.label());
            self.frame.code.offset = handler.span.start;
            let share = self.begin_helper(Helper::SplitGroup);
            self.push_copy(rest);
            self.push_optional(handler.class);
            self.finish_call(share);
            self.emit(Op::Unpack, share, share, 2);
            self.copy(rest, share + 1);
            self.jump_on(Op::JumpIfNone, share, next);

            let collector = self.enter_guarded(RegionKind::Try);
            let cleanup = self.begin_handling(share, true);
            self.clause_body(handler, share, finished);
            self.place(finished);
            self.end_cleaning_up(cleanup, next);
            self.leave_region();
            let exception = self.land(collector);
            self.emit(Op::ListAppend, raised, exception, 0);
            self.place(next);
            self.pop_to(share);
        }
        let outcome = self.push_helper_call(Helper::JoinGroup, &[original, raised, rest]);
        self.jump_on(Op::JumpIfNone, outcome, handled);
        self.emit(Op::Reraise, outcome, 0, 0);
    }

    pub(super) fn with_statement(&mut self, is_async: bool, items: &[WithItem], body: &[StmtId]) {
        let offset = self.frame.code.offset;
        let open: Vec<_> = items.iter().map(|item| self.enter_manager(item, is_async)).collect();
        self.block(body);
        for (exit, landing) in open.into_iter().rev() {
            self.frame.code.offset = offset;
            self.leave_manager(exit, landing, is_async);
        }
    }

    /// Returns the register of the bound `__exit__`, and the handler that is to call it.
    fn enter_manager(&mut self, item: &WithItem, is_async: bool) -> (Reg, Landing) {
        let exit = self.begin_helper(if is_async { Helper::AsyncWithEnter } else { Helper::WithEnter });
        self.push_expr(item.manager);
        self.finish_call(exit);
        let value = self.push();
        self.emit(Op::Unpack, exit, exit, 2);
        if is_async {
            self.await_in_place(value);
        }
        self.pop_to(value);
        let landing = self.enter_guarded(RegionKind::With { exit, is_async, offset: self.frame.code.offset });
        if let Some(target) = item.target {
            self.push();
            self.assign(target, value);
            self.pop_to(value);
        }
        (exit, landing)
    }

    fn leave_manager(&mut self, exit: Reg, landing: Landing, is_async: bool) {
        let (suppressed, done) = (self.label(), self.label());
        let kind = self.leave_region();
        self.clean_up(kind);
        self.jump(done);

        let exception = self.land(landing);
        let cleanup = self.begin_handling(exception, true);
        let verdict = self.push_helper_call(Helper::WithExit, &[exit, exception]);
        if is_async {
            self.await_in_place(verdict);
        }
        self.jump_on(Op::JumpIfTrue, verdict, suppressed);
        self.emit(Op::Reraise, exception, 0, 0);
        self.place(suppressed);
        self.end_cleaning_up(cleanup, done);
        self.place(done);
        self.pop_to(exit);
    }
}
