//! Entering and leaving functions: inlined, or by a native call.

use std::hash::BuildHasher;
use std::rc::Rc;

use keelback_bytecode::Instr;
use keelback_interp::Value;
use keelback_interp::code::{self, CodeRef};
use keelback_interp::exec::stack::BELOW;
use keelback_interp::exec::then::{Action, Then};

use super::{Builder, Halt, Scope, Step};
use crate::analysis::Analysis;
use crate::ir::{Alias, NodeId, Op, Reason, Repr, Terminator};

const MAX_DEPTH: usize = 8;
/// A function this small is inlined until the graph has spent its budget; a larger one, only early on.
const SMALL_WORDS: u16 = 48;
const LARGE_WORDS: u16 = 160;
const WORDS_IN_LOOPS: u32 = 600;
const WORDS_ELSEWHERE: u32 = 250;
const FEWEST_WORDS: u32 = 100;
/// Past this many compilations, the budget shrinks.
const FEW_UNITS: u32 = 12;
const MAX_TOTAL_FOR_LARGE: u32 = 300;

/// A call whose arguments are bound.
pub struct Invocation {
    pub code: CodeRef,
    pub callee: NodeId,
    /// The guard that proved the callee's code.
    pub guard: Option<NodeId>,
    /// The instance that is being constructed.
    pub owner: Option<NodeId>,
    /// The register of the current scope at which the callee's start.
    pub first: u32,
    pub parameters: Vec<NodeId>,
    pub then: Then,
}

/// Whether NotImplemented would go on to the rest of an operator's protocol.
fn is_operator(then: Then) -> bool {
    matches!(then.action, Action::AfterForward | Action::AfterInPlace | Action::AfterReflected)
}

impl Builder<'_> {
    /// The words that the graph may take in. Compiling them pays best within a loop, and least in a program that
    /// has many hot places, none of which can be very hot.
    fn inlining_budget(&self) -> u32 {
        let is_in_loop = self.scopes.iter().any(|scope| !scope.open_loops.is_empty() || !scope.deferred.is_empty());
        let budget = if is_in_loop || self.request.region.is_some() { WORDS_IN_LOOPS } else { WORDS_ELSEWHERE };
        (budget * FEW_UNITS / self.request.earlier_units.max(FEW_UNITS)).max(FEWEST_WORDS)
    }

    /// `copies` is how often the code may be among the open scopes afterwards.
    pub(super) fn has_room_to_inline(&self, code: CodeRef, copies: usize) -> bool {
        let nested = self.scopes.iter().filter(|scope| scope.code == code).count();
        let fits = self.inlined_words + u32::from(code.words) <= self.inlining_budget();
        self.request.may_inline && code.start().is_some() && fits && self.scopes.len() < MAX_DEPTH && nested < copies
    }

    pub(super) fn should_inline(&self, code: CodeRef) -> bool {
        let is_recursive = self.scopes.iter().any(|scope| scope.code == code);
        let is_early = self.inlined_words + u32::from(code.words) <= MAX_TOTAL_FOR_LARGE;
        let worthwhile = if is_recursive {
            code.words <= SMALL_WORDS && is_early
        } else {
            code.words <= SMALL_WORDS || code.words <= LARGE_WORDS && is_early
        };
        worthwhile && !code.is_resumable() && self.has_room_to_inline(code, 2)
    }

    /// Starts a scope whose registers begin at `first` of the current one, which waits in `instr`.
    pub(super) fn open_scope(
        &mut self,
        instr: Instr,
        code: CodeRef,
        analysis: Rc<Analysis>,
        first: u32,
        then: Then,
        guard: Option<NodeId>,
    ) {
        let caller = self.scope_mut();
        caller.resumes = (caller.pc + instr.op.words(), then);
        let path = rustc_hash::FxBuildHasher.hash_one((caller.path, caller.pass, caller.pc, code.address()));
        let scope = Scope { callee_guard: guard, ..Scope::new(code, analysis, caller.base + first, path) };
        self.scopes.push(scope);
        self.inlined_words += u32::from(code.words);
        self.make_room(code.registers.into());
        self.graph.needs.frames = self.graph.needs.frames.max(self.scopes.len() as u32 - 1);
    }

    /// Drops the registers that don't outlive the call, and puts the callee's frame in place.
    pub(super) fn lay_out_frame(&mut self, instr: Instr, call: &Invocation) {
        let (scope, place) = (self.scope(), self.place(call.first));
        let mut live = scope.analysis.live_across(scope.pc, instr);
        if !matches!(call.then.action, Action::Store | Action::Discard) {
            // The rest of an operator's protocol reads the operands again, and a loop its iterator.
            instr.effects().read().for_each(|register| live.insert(register));
        }
        self.keep_only(live);
        call.owner.into_iter().for_each(|owner| self.set_place(place - BELOW as u32, owner));
        self.set_place(place - 1, call.callee);
        (place..).zip(&call.parameters).for_each(|(place, &parameter)| self.set_place(place, parameter));
    }

    /// Runs a function that is not a generator.
    pub(super) fn invoke(&mut self, instr: Instr, call: Invocation) -> Step {
        call.code.start().ok_or(Halt::Unreached)?;
        if self.should_inline(call.code) {
            return self.inline(instr, call);
        }
        // An exception that ends a loop, and the error for an `__init__` with a result, need the caller's frame.
        let may_complain = |analysis: Rc<Analysis>| call.owner.is_some() && !analysis.returns_only_none();
        if call.then.action == Action::ForNext || self.knowledge.analysis(self.vm, call.code).is_none_or(may_complain) {
            return Err(Halt::General);
        }
        self.call_directly(instr, &call)
    }

    /// Like `invoke`, once the frame is on the stack and the instruction can't be run again. It needs no snapshot.
    pub(super) fn invoke_begun(&mut self, instr: Instr, call: Invocation) -> Step {
        if self.should_inline(call.code) { self.inline(instr, call) } else { self.call_directly(instr, &call) }
    }

    fn call_directly(&mut self, instr: Instr, call: &Invocation) -> Step {
        if call.code.native.get() == 0 {
            call.code.native.set(self.request.interpret);
        }
        let code = self.int(call.code.address() as i64);
        let target = self.load(code, code::Code::NATIVE_OFFSET, 8, Alias::Runtime, Repr::Int);
        self.call_natively(instr, call, target, call.code.registers.into())
    }

    /// Calls the entry point `target`, of a function with at most this many registers.
    pub(super) fn call_natively(&mut self, instr: Instr, call: &Invocation, target: NodeId, registers: u32) -> Step {
        self.lay_out_frame(instr, call);
        self.flush(|_, _| true);
        self.spend_down_to(0);
        let (base, depth) = (self.scope().base + call.first, self.scopes.len() as u32);
        self.make_room(call.first + registers);
        self.graph.needs.frames = self.graph.needs.frames.max(depth);
        self.forget_frame_at(base);
        let resumes = (self.scope().pc + instr.op.words(), call.then);
        let result = self.call_out(Op::Call { base, depth }, &[target], Repr::Boxed, resumes);
        if is_operator(call.then) {
            let (declines, snapshot) =
                (self.is_value(result, Value::NOT_IMPLEMENTED), self.snapshot_at(resumes.0, resumes.1));
            let guard = self.emit(Op::Guard(false), &[declines], Repr::Nothing);
            self.graph[guard].exit = Some(self.exit_to(snapshot, 0, Reason::Declined));
        }
        self.deliver(instr, call.then, call.owner.unwrap_or(result))
    }

    /// Finishes the instruction with the result of its call.
    fn deliver(&mut self, instr: Instr, then: Then, result: NodeId) -> Step {
        match then.action {
            Action::Discard => {}
            Action::JumpIfTrue | Action::JumpIfFalse => {
                let holds = self.is_value(result, Value::TRUE);
                self.jump_when(instr, holds, then.action == Action::JumpIfTrue)?;
            }
            _ => self.set(then.register, result),
        }
        Ok(())
    }

    fn inline(&mut self, instr: Instr, call: Invocation) -> Step {
        let analysis = self.knowledge.analysis(self.vm, call.code).ok_or(Halt::General)?;
        self.lay_out_frame(instr, &call);
        self.open_scope(instr, call.code, analysis, call.first, call.then, call.guard);
        if self.state.budget_assured {
            self.skipped_a_poll = true;
        } else {
            self.spend_down_to(0);
            self.take_snapshot();
            self.emit_exiting(Op::Poll, &[], Repr::Nothing, Reason::Entry);
            self.state.budget_assured = true;
        }
        self.go_to(0);
        self.visit();
        let Some(scope) = self.scopes.pop() else { return Err(Halt::Ended) };
        for (state, result) in scope.returned {
            self.state = state;
            self.forget_frame_at(scope.base);
            let outcome = self.deliver(instr, call.then, result);
            self.conclude(instr, outcome);
        }
        Err(Halt::Ended)
    }

    pub(super) fn return_value(&mut self, instr: Instr) -> Step {
        let mut result = self.get(instr.a);
        let [.., caller, _] = &self.scopes[..] else {
            let (result, block) = (self.boxed(result), self.state.block);
            self.note(result).escaped = true;
            self.spend_down_to(0);
            self.graph[block].end = Terminator::Return(result);
            return Err(Halt::Ended);
        };
        let then = caller.resumes.1;
        if self.scope().code.is_resumable() && then.action != Action::ForNext {
            self.take_snapshot_before(instr);
            return self.leave(Reason::Leave);
        } else if self.scope().code.is_resumable() {
            self.finish_generator();
        } else if then.flags & Then::CONSTRUCTS != 0 {
            let is_none = self.is_value(result, Value::NONE);
            self.guard(is_none, Reason::Leave);
            result = self.get_place(self.place(0u8) - BELOW as u32);
        } else if is_operator(then) {
            let declines = self.is_value(result, Value::NOT_IMPLEMENTED);
            let answers = self.not(declines);
            self.guard(answers, Reason::Leave);
        }
        let state = std::mem::take(&mut self.state);
        self.scope_mut().returned.push((state, result));
        Err(Halt::Ended)
    }
}
