//! Driving generators and iterators by hand.

use crate::objects::generator::Generator;
use crate::{Kind, Res, Stop, Value, Vm, ty};

fn generator_state(vm: &mut Vm, generator: Value) -> Res<u8> {
    let state = vm.heap.get::<Generator>(generator).map(|object| object.state());
    state.ok_or_else(|| vm.wrong_type("a generator", generator))
}

pub fn send(vm: &mut Vm, generator: Value, value: Value) -> Res<Value> {
    generator_state(vm, generator)?;
    Err(vm.tail_resume(generator, value, false))
}

pub fn throw(vm: &mut Vm, generator: Value, exception: Value) -> Res<Value> {
    generator_state(vm, generator)?;
    Err(vm.tail_resume(generator, exception, true))
}

pub fn note_context(vm: &mut Vm, exception: Value) -> Res<Value> {
    if vm.is_exception(exception) { vm.note_context(exception).map(|()| Value::NONE) } else { Err(vm.misuse()) }
}

/// 0 if paused at a `yield`, 1 if running, 2 if finished, 3 if not started, 4 if paused in `yield from` or `await`.
pub fn state(vm: &mut Vm, generator: Value) -> Res<Value> {
    let state = generator_state(vm, generator)?;
    let Generator { code, pc, .. } = vm.object::<Generator>(generator)?.body;
    let paused_at = || vm.function(code)?.instr(pc - 1).map(|instr| instr.op);
    Ok(Value::small(match state {
        0 if pc == 0 => 3,
        0 if paused_at() == Some(keelback_bytecode::Op::Relay) => 4,
        _ => state.into(),
    }))
}

/// The common cases of `await`: a coroutine or a step of an asynchronous generator, not yet started.
pub fn awaitable(vm: &mut Vm, awaited: Value) -> Res<Value> {
    let is_fresh = |object: &crate::heap::Object<Generator>| {
        object.body.pc == 0 && [ty::COROUTINE, ty::ASYNC_GENERATOR_ASEND].contains(&object.class())
    };
    if vm.heap.get::<Generator>(awaited).is_some_and(is_fresh) { Ok(awaited) } else { Err(Stop::Fallback) }
}

/// Makes a generator pass for an instance of a built-in class, such as `map`.
pub fn disguise(vm: &mut Vm, generator: Value, class: Value) -> Res<Value> {
    let class = class.as_class_id().ok_or_else(|| vm.wrong_type("a built-in class", class))?;
    vm.object::<Generator>(generator)?.aux = class.0.into();
    Ok(generator)
}

pub fn iter(vm: &mut Vm, iterable: Value, sentinel: Value) -> Res<Value> {
    match sentinel.given() {
        Some(_) => Err(Stop::Fallback),
        None if vm.is_plain_generator(iterable) => Ok(iterable),
        None => vm.iterator(iterable),
    }
}

pub fn next(vm: &mut Vm, iterator: Value, default: Value) -> Res<Value> {
    if iterator.is_handle_of(Kind::Iter) {
        return vm
            .advance_iterator(iterator)?
            .or(default.given())
            .ok_or_else(|| vm.raise_with(ty::STOP_ITERATION, &[]));
    }
    let resumes = default.given().is_none() && vm.is_plain_generator(iterator);
    Err(if resumes { vm.tail_resume(iterator, Value::NONE, false) } else { Stop::Fallback })
}

/// `__next__` of the built-in iterators.
pub fn next_builtin(vm: &mut Vm, iterator: Value) -> Res<Value> {
    match next(vm, iterator, Value::MISSING) {
        Err(Stop::Fallback) => Err(vm.wrong_type("a built-in iterator", iterator)),
        outcome => outcome,
    }
}
