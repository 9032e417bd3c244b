//! Calls of the prelude's functions, and the instructions that come down to them.

use keelback_bytecode::{Instr, Op as Opcode};
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::exec::stack::BELOW;
use keelback_interp::exec::then::{Action, Then};
use keelback_interp::facts::{self, Facts, Intrinsic, intrinsic};
use keelback_interp::unit::UnitId;
use keelback_interp::{Kind, Value, sym, ty};

use super::binding::Arguments;
use super::inline::Invocation;
use super::{Builder, Halt, Step};
use crate::ir::{Effect, NativeCallee, NodeId, Op, Reason, Repr, Test};
use crate::runtime::glue::FELL_BACK;
use crate::runtime::helpers;

impl From<facts::Effect> for Effect {
    fn from(declared: facts::Effect) -> Effect {
        match declared {
            // No load from an iterator is kept across a Rust half.
            facts::Effect::None | facts::Effect::Iterators => Effect::Iterators,
            facts::Effect::Lists => Effect::Lists,
            facts::Effect::Tables => Effect::Tables,
            facts::Effect::Anything => Effect::Anything,
        }
    }
}

impl Builder<'_> {
    pub(super) fn call_builtin(&mut self, instr: Instr, builtin: Value, arguments: Arguments, then: Then) -> Step {
        let index = builtin.as_builtin().ok_or(Halt::General)?;
        let (code, callee) = (self.vm.code(UnitId::Prelude, index).map_err(|_| Halt::General)?, self.bits(builtin));
        let facts = Facts::of(index);
        let is_call = matches!(instr.op, Opcode::Call | Opcode::CallMethod);
        if is_call
            && then == Then::store(instr.a)
            && self.failures(Reason::Operand) < 2
            && self.intrinsic(instr, facts.intrinsic, &arguments.positional)?
        {
            return Ok(());
        }
        let parameters = self.bind(callee, code, &arguments).ok_or(Halt::General)?;
        let mut call = Invocation { code, callee, guard: None, owner: None, first: arguments.first, parameters, then };
        // A jump calls a builtin only for what its Rust half has just fallen back on.
        let is_jump = matches!(then.action, Action::JumpIfTrue | Action::JumpIfFalse);
        let Some(Some(native)) = self.vm.library.natives.get(index as usize).filter(|_| !is_jump) else {
            return self.run_bound(instr, call);
        };
        let (left, right) = if is_call || instr.op.words() == 2 && instr.op != Opcode::GetAttr {
            self.feedback()?
        } else {
            Default::default()
        };
        let failures = self.failures(Reason::Helper);
        if failures > 1
            || is_call && right.meets(Seen::MEGAMORPHIC)
            || !matches!(then.action, Action::Store | Action::Discard)
        {
            return Err(Halt::General);
        }
        let takes_generator = call.parameters.iter().any(|&parameter| self.notes[parameter.0 as usize].code.is_some());
        let has_fallen_back = code.start().is_some() && (left.meets(Seen::FELL_BACK) || takes_generator);
        let may_fall_back = failures > 0 || has_fallen_back;
        if may_fall_back && (then.action != Action::Store || code.start().is_none() || code.is_resumable()) {
            return Err(Halt::General);
        }
        if may_fall_back {
            // Boxing may exit, which is not possible once the Rust half has run.
            call.parameters = call.parameters.into_iter().map(|parameter| self.boxed(parameter)).collect();
        }
        let result =
            self.call_native(instr, &call, NativeCallee::Builtin(*native as usize), facts.effect.into(), may_fall_back);
        if may_fall_back {
            self.fall_back(instr, call, result)?;
        }
        if let Some(
            Intrinsic::Generator(intrinsic::Generator::Disguise) | Intrinsic::Function(intrinsic::Function::Iter),
        ) = facts.intrinsic
            && let Some(&generator) = arguments.positional.first()
            && self.may_resume(generator, false)
        {
            self.guess_alike(result, generator);
        }
        self.state.cells.truncate(self.place(arguments.first) as usize - 1);
        if then.action == Action::Store {
            self.set(then.register, result);
        }
        Ok(())
    }

    /// Where the Rust half fell back, runs the Python body. The window is still as it was bound.
    fn fall_back(&mut self, instr: Instr, call: Invocation, result: NodeId) -> Step {
        let fell_back = self.is_value(result, FELL_BACK);
        self.case(instr, fell_back, |builder| {
            // The Rust half may have charged, so there is no going back: the next exit is in the callee.
            builder.invoke_begun(instr, call)
        })
    }

    /// A host function makes objects, but has no way to change one that a script holds.
    pub(super) fn call_host(&mut self, instr: Instr, function: Value, arguments: Arguments, then: Then) -> Step {
        if !arguments.keywords.is_empty() || self.failures(Reason::Helper) > 0 || then != Then::store(instr.a) {
            return Err(Halt::General);
        }
        // It never falls back, so the code is not entered.
        let (code, callee) = (self.scope().code, self.bits(function));
        let Arguments { first, positional: parameters, .. } = arguments;
        let call = Invocation { code, callee, guard: None, owner: None, first, parameters, then };
        let result = self.call_native(instr, &call, NativeCallee::Host(function.index()), Effect::Iterators, false);
        self.state.cells.truncate(self.place(first) as usize - 1);
        self.set(then.register, result);
        Ok(())
    }

    /// Gives [`FELL_BACK`] for a fallback if `may_fall_back`, and otherwise exits.
    fn call_native(
        &mut self,
        instr: Instr,
        call: &Invocation,
        callee: NativeCallee,
        effect: Effect,
        may_fall_back: bool,
    ) -> NodeId {
        self.lay_out_frame(instr, call);
        let place = self.place(call.first);
        // It may collect, so the stack must have every object that is still needed. A callee needs all the rest.
        self.flush(|at, repr| at >= place - 1 || repr == Repr::Boxed || may_fall_back);
        self.spend_down_to(0);
        let (first, count) = (place - BELOW as u32, call.parameters.len() as u32);
        self.make_room(call.first + count);
        let snapshot = self.snapshot_at(self.scope().pc + instr.op.words(), call.then);
        let exit = self.exit_to(snapshot, 0, Reason::Stopped { code: call.code.address(), first });
        let result =
            self.emit(Op::Native { callee, first, end: first + count, effect, may_fall_back }, &[], Repr::Boxed);
        self.graph[result].exit = Some(exit);
        self.state.budget_assured = false;
        result
    }

    pub(super) fn format(&mut self, instr: Instr) -> Step {
        let (seen, _) = self.feedback()?;
        let value = self.operand(instr.b, seen);
        if instr.op == Opcode::FormatSpec {
            let spec = self.get(instr.c);
            if !value.seen.only(Seen::STR | Seen::NUMBER | Seen::WIDE) {
                return Err(Halt::General);
            }
            let text = self.helper_on(helpers::format_by_spec, &[value.node, spec], Effect::None);
            self.set(instr.a, text);
            return Ok(());
        }
        if instr.c <= 1 && value.seen.only(Seen::STR) {
            let is_str = self.is_str(value.node);
            self.guard(is_str, Reason::Operand);
            self.set(instr.a, value.node);
            return Ok(());
        }
        if instr.c > 1 || !value.seen.only(Seen::STR | Seen::NUMBER | Seen::WIDE | Seen::BOOL | Seen::NONE) {
            return Err(Halt::General);
        }
        let text = self.helper_on(helpers::format_simple, &[value.node], Effect::None);
        self.set(instr.a, text);
        Ok(())
    }

    /// `text % values`, whose method never declines.
    pub(super) fn format_with_percent(&mut self, instr: Instr) -> Step {
        let method = self.vm.method_of(Value::class(ty::STR), sym::__MOD__).ok().flatten().ok_or(Halt::General)?;
        let args = [self.get(instr.b), self.get(instr.c)];
        let (is_str, is_instance) = (self.is_str(args[0]), self.is(args[1], Test::Handle(Kind::Instance)));
        let is_plain = self.not(is_instance);
        self.guard(is_str, Reason::Operand);
        self.guard(is_plain, Reason::Operand);
        self.call_above(instr, method, &args, Then::store(instr.a))
    }
}
