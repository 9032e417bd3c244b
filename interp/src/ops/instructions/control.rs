//! Jumps, loops, calls, generators and exceptions.

use keelback_bytecode::{Constant, Instr, Op};

use crate::exec::call::{Call, FREE_SPREAD, Keywords};
use crate::exec::then::{Action, Then};
use crate::feature::is_dynamic;
use crate::ops::iterate::Cursor;
use crate::{Kind, Res, Stop, Value, Vm, builtin, sym, ty};

pub(crate) use {
    branch as jump_if_false, branch as jump_if_true, branch_on_none as jump_if_none,
    branch_on_none as jump_if_not_none, call as call_kw, call as call_method, call as call_method_kw,
};

pub(crate) fn jump(vm: &mut Vm, _: Instr) -> Res<()> {
    vm.take_jump_unchecked(Op::Jump);
    Ok(())
}

pub(crate) fn branch(vm: &mut Vm, instr: Instr) -> Res<()> {
    let value = vm.register_unchecked(instr.a);
    let outcome = vm.truth(value).map(Value::bool);
    let outcome = vm.or_call(outcome, builtin::_TRUTH, &[value]);
    vm.settle(outcome, Then::new(if instr.op == Op::JumpIfTrue { Action::JumpIfTrue } else { Action::JumpIfFalse }, 0))
}

pub(crate) fn branch_on_none(vm: &mut Vm, instr: Instr) -> Res<()> {
    if vm.register_unchecked(instr.a).is_none() == (instr.op == Op::JumpIfNone) { jump(vm, instr) } else { Ok(()) }
}

pub(crate) fn loop_back(vm: &mut Vm, instr: Instr) -> Res<()> {
    let tested = vm.test_budget();
    if cfg!(in_place) || tested != Err(Stop::Suspend) {
        tested?;
    }
    let frame = vm.stack.frame_mut();
    // SAFETY: the ip is just after this instruction, whose target the verifier checked.
    let (back_edge, header) = unsafe { (frame.ip.offset(-1), frame.ip.offset(-(instr.bx() as isize))) };
    frame.ip = header;
    // A pause comes after the jump, so that the run goes on from the loop's header.
    tested?;
    // SAFETY: `back_edge` is at this instruction, a `Loop`.
    if unsafe { crate::dispatch::loop_is_hot(back_edge) } { vm.run_natively(Some(back_edge)) } else { Ok(()) }
}

pub(crate) fn for_prep(vm: &mut Vm, instr: Instr) -> Res<()> {
    let iterable = vm.register_unchecked(instr.b);
    match vm.iterate_consuming(iterable) {
        Ok(Cursor(state)) => {
            vm.set_registers_unchecked(instr.a, &state);
            Ok(())
        }
        Err(stop) if !is_dynamic() => vm.settle(Err(stop), Then::DISCARD),
        Err(stop) => {
            let outcome = if vm.is_plain_generator(iterable) { Ok(iterable) } else { Err(stop) };
            let outcome = vm.or_call(outcome, builtin::ITER, &[iterable]);
            vm.settle(outcome, Then::new(Action::ForPrep, instr.a))
        }
    }
}

impl Vm {
    /// Whether the value is a generator that can be iterated over: not a coroutine, nor an asynchronous one.
    #[inline]
    pub fn is_plain_generator(&self, value: Value) -> bool {
        let generator = self.heap.get::<crate::objects::generator::Generator>(value);
        generator.is_some_and(|generator| generator.body.code.flags & keelback_bytecode::flags::ASYNC == 0)
    }
}

pub(crate) fn for_next(vm: &mut Vm, instr: Instr) -> Res<()> {
    let mut cursor = Cursor([0, 1, 2].map(|offset| vm.register_unchecked(instr.b + offset)));
    let (source, then) = (cursor.0[0], Then::new(Action::ForNext, instr.a));
    if source.is_handle_of(Kind::Generator) {
        return vm.resume(source, Value::NONE, false, then);
    }
    match vm.advance(&mut cursor) {
        Ok(Some(item)) => {
            vm.set_registers_unchecked(instr.b, &cursor.0);
            vm.set_register_unchecked(instr.a, item);
        }
        Ok(None) => vm.take_jump_unchecked(Op::ForNext),
        Err(Stop::Fallback) if is_dynamic() => {
            let call = vm.call_method_or(sym::__NEXT__, builtin::NEXT, &[source]);
            return vm.settle(Err(call), then);
        }
        Err(stop) => return Err(stop),
    }
    Ok(())
}

pub(crate) fn call(vm: &mut Vm, instr: Instr) -> Res<()> {
    let mut call = Call::positional(vm.stack.base() + usize::from(instr.b) + 2, instr.c.into());
    if is_dynamic() && matches!(instr.op, Op::CallKw | Op::CallMethodKw) {
        let unit = vm.running()?.unit;
        let Some(Constant::Keywords(names)) = vm.image(unit).constant(instr.x) else { return Err(vm.misuse()) };
        (call.count, call.keywords) = (call.count - names.len(), Keywords::Listed(unit, names));
    }
    if matches!(instr.op, Op::CallMethod | Op::CallMethodKw) && vm.register_unchecked(instr.b) != Value::NO_METHOD {
        (call.at, call.count, call.spare) = (call.at - 1, call.count + 1, false);
    }
    vm.call(call, Then::store(instr.a))
}

pub(crate) fn call_spread(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (args, keywords) = (vm.register_unchecked(instr.b + 2), vm.register_unchecked(instr.b + 3));
    let mut call = Call::positional(vm.stack.base() + usize::from(instr.b) + 2, vm.item_count(args));
    if keywords.is_handle_of(Kind::Dict) {
        vm.keep(keywords)?;
        call.keywords = Keywords::Dict(keywords);
    }
    vm.charge_copies(call.count.saturating_sub(FREE_SPREAD))?;
    vm.reach_to(call.end())?;
    for position in 0..call.count {
        vm.poll_at(position)?;
        vm.stack.values_mut()[call.at + position] = vm.item(args, position).unwrap_or(Value::NONE);
    }
    vm.call(call, Then::store(instr.a))
}

pub(crate) fn ret(vm: &mut Vm, instr: Instr) -> Res<()> {
    vm.return_value(vm.register_unchecked(instr.a))
}

pub(crate) fn yield_value(vm: &mut Vm, instr: Instr) -> Res<()> {
    vm.yield_value(vm.register_unchecked(instr.b))
}

pub(crate) fn relay(vm: &mut Vm, instr: Instr) -> Res<()> {
    vm.yield_value(vm.register_unchecked(instr.a + 1))
}

pub(crate) fn send(vm: &mut Vm, instr: Instr) -> Res<()> {
    let [generator, value, throw] = [0, 1, 2].map(|offset| vm.register_unchecked(instr.a + offset));
    vm.resume(generator, value, throw == Value::TRUE, Then::new(Action::Send, instr.a))
}

pub(crate) fn raise(vm: &mut Vm, instr: Instr) -> Res<()> {
    vm.raise_value(vm.register_unchecked(instr.a))
}

pub(crate) fn reraise(vm: &mut Vm, instr: Instr) -> Res<()> {
    let exception = vm.register_unchecked(instr.a);
    if !vm.is_exception(exception) {
        return Err(vm.misuse());
    }
    vm.begin_unwinding(exception, true);
    Err(Stop::Raised)
}

pub(crate) fn enter_except(vm: &mut Vm, instr: Instr) -> Res<()> {
    let outer = vm.roots.handling;
    vm.start_handling(vm.register_unchecked(instr.b));
    vm.set_register_unchecked(instr.a, outer);
    Ok(())
}

pub(crate) fn leave_except(vm: &mut Vm, instr: Instr) -> Res<()> {
    vm.start_handling(vm.register_unchecked(instr.a));
    Ok(())
}

impl Vm {
    fn start_handling(&mut self, exception: Value) {
        self.roots.handling = if exception.is_handle_of(Kind::Instance) { exception } else { Value::NONE };
    }
}

pub(crate) fn match_exception(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (class, wanted) = (vm.class_of(vm.register_unchecked(instr.b)), vm.plain(vm.register_unchecked(instr.c)));
    let listed = vm.items(wanted).filter(|_| wanted.is_handle_of(Kind::Tuple));
    let candidates = listed.unwrap_or(core::slice::from_ref(&wanted));
    let valid = candidates.iter().all(|&candidate| vm.is_subclass(candidate, Value::class(ty::BASE_EXCEPTION)));
    let (matches, work) = (candidates.iter().any(|&candidate| vm.is_subclass(class, candidate)), candidates.len());
    vm.charge(work)?;
    if !valid {
        vm.refuse_stale(wanted)?;
        return Err(fail!(vm, TYPE_ERROR, "catching classes that do not inherit from BaseException is not allowed"));
    }
    vm.settle(Ok(Value::bool(matches)), Then::store(instr.a))
}
