//! Building and taking apart containers and strings.

use keelback_bytecode::Instr;

use crate::exec::then::{Action, Then};
use crate::{Kind, Res, Scratch, Stop, Value, Vm, builtin};

/// Where the `c` registers from `b` on are on the stack.
fn span(vm: &Vm, instr: Instr) -> core::ops::Range<usize> {
    let start = vm.stack.base() + usize::from(instr.b);
    start..start + usize::from(instr.c)
}

pub(crate) fn build_tuple(vm: &mut Vm, instr: Instr) -> Res<()> {
    let tuple = vm.tuple_from_stack(span(vm, instr));
    vm.settle(tuple, Then::store(instr.a))
}

pub(crate) fn build_list(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (list, span) = (vm.new_list_with_room(instr.c.into())?, span(vm, instr));
    if let Some(object) = vm.heap.get_mut::<crate::memory::Buf<Value>>(list) {
        object.body.extend(&vm.stack.values()[span]);
    }
    vm.settle(Ok(list), Then::store(instr.a))
}

pub(crate) fn build_dict(vm: &mut Vm, instr: Instr) -> Res<()> {
    let dict = vm.new_dict()?;
    vm.table_reserve(dict, usize::from(instr.c / 2))?;
    let mut pairs = (0..instr.c / 2).map(|pair| instr.b + 2 * pair);
    let outcome = match pairs.try_for_each(|key| vm.table_set(dict, vm.register(key), vm.register(key + 1))) {
        Err(Stop::Fallback) => {
            let flat = vm.tuple_from_stack(span(vm, instr))?;
            Err(vm.tail_call(builtin::_BUILD_DICT, &[flat]))
        }
        outcome => outcome.map(|()| dict),
    };
    vm.settle(outcome, Then::store(instr.a))
}

pub(crate) fn new_set(vm: &mut Vm, instr: Instr) -> Res<()> {
    let set = vm.new_table(Kind::Set);
    vm.settle(set, Then::store(instr.a))
}

pub(crate) fn build_slice(vm: &mut Vm, instr: Instr) -> Res<()> {
    let slice = vm.new_slice([0, 1, 2].map(|offset| vm.register(instr.b + offset)));
    vm.settle(slice, Then::store(instr.a))
}

pub(crate) fn list_append(vm: &mut Vm, instr: Instr) -> Res<()> {
    vm.list_push(vm.register(instr.a), vm.register(instr.b))
}

pub(crate) fn set_add(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (set, item) = (vm.register(instr.a), vm.register(instr.b));
    if !set.is_handle_of(Kind::Set) {
        return Err(vm.misuse());
    }
    let Err(stop) = vm.table_set(set, item, Value::NONE) else { return Ok(()) };
    let outcome = vm.or_call(Err(stop), builtin::_STORE, &[set, item, Value::NONE]);
    vm.settle(outcome, Then::DISCARD)
}

pub(crate) fn unpack(vm: &mut Vm, instr: Instr) -> Res<()> {
    let source = vm.register(instr.b);
    let outcome = match vm.items(source) {
        Some(items) if items.len() == instr.c.into() => Ok(source),
        _ => Err(vm.tail_call(builtin::_UNPACK, &[source, Value::small(instr.c.into())])),
    };
    vm.settle(outcome, Then::new(Action::Unpack, instr.a))
}

pub(crate) fn format(vm: &mut Vm, instr: Instr) -> Res<()> {
    let value = vm.register(instr.b);
    let outcome = match instr.c {
        0 | 1 if value.kind() == Kind::Str => Ok(value),
        _ if value.is_small() => vm.new_str(crate::objects::int::decimal(vm.as_int(value).unwrap_or(0), &mut [0; 40])),
        0 => Err(vm.tail_call(builtin::FORMAT, &[value, Value::EMPTY_STR])),
        1 => Err(vm.tail_call(builtin::_STR, &[value])),
        2 => Err(vm.tail_call(builtin::REPR, &[value])),
        _ => Err(vm.tail_call(builtin::ASCII, &[value])),
    };
    vm.settle(outcome, Then::store(instr.a))
}

pub(crate) fn format_spec(vm: &mut Vm, instr: Instr) -> Res<()> {
    let call = vm.tail_call(builtin::FORMAT, &[vm.register(instr.b), vm.register(instr.c)]);
    vm.settle(Err(call), Then::store(instr.a))
}

pub(crate) fn concat(vm: &mut Vm, instr: Instr) -> Res<()> {
    let mut joined = Scratch::new(vm);
    for offset in 0..instr.c {
        let part = vm.text(vm.register(instr.b + offset))?;
        joined.push_str(vm, &part)?;
    }
    // SAFETY: strs were joined.
    let text = vm.new_str(unsafe { core::str::from_utf8_unchecked(&joined) });
    vm.settle(text, Then::store(instr.a))
}
