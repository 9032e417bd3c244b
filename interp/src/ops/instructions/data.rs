//! Building and taking apart containers and strings.

use keelback_bytecode::Instr;

use crate::builtins::text;
use crate::exec::then::{Action, Then};
use crate::feature::{Feature, is_dynamic};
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
    let outcome = match vm.build_dict_by(instr.c.into(), |vm, offset| vm.register_unchecked(instr.b + offset as u8)) {
        Err(Stop::Fallback) if is_dynamic() => {
            let flat = vm.tuple_from_stack(span(vm, instr))?;
            Err(vm.tail_call(builtin::_BUILD_DICT, &[flat]))
        }
        outcome => outcome,
    };
    vm.settle(outcome, Then::store(instr.a))
}

pub(crate) fn new_set(vm: &mut Vm, instr: Instr) -> Res<()> {
    let set = vm.new_table(Kind::Set);
    vm.settle(set, Then::store(instr.a))
}

pub(crate) fn build_slice(vm: &mut Vm, instr: Instr) -> Res<()> {
    let slice = vm.new_slice([0, 1, 2].map(|offset| vm.register_unchecked(instr.b + offset)));
    vm.settle(slice, Then::store(instr.a))
}

pub(crate) fn list_append(vm: &mut Vm, instr: Instr) -> Res<()> {
    vm.list_push(vm.register_unchecked(instr.a), vm.register_unchecked(instr.b))
}

pub(crate) fn set_add(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (set, item) = (vm.register_unchecked(instr.a), vm.register_unchecked(instr.b));
    if !set.is_handle_of(Kind::Set) {
        return Err(vm.misuse());
    }
    let Err(stop) = vm.table_set(set, item, Value::NONE) else { return Ok(()) };
    let outcome = vm.or_call(Err(stop), builtin::_STORE, &[set, item, Value::NONE]);
    vm.settle(outcome, Then::DISCARD)
}

pub(crate) fn unpack(vm: &mut Vm, instr: Instr) -> Res<()> {
    let source = vm.register_unchecked(instr.b);
    let plain = vm.inherited(source, crate::sym::__ITER__);
    let outcome = match vm.items(plain) {
        Some(items) if items.len() == instr.c.into() => Ok(plain),
        _ => Err(vm.tail_call(builtin::_UNPACK, &[source, Value::small(instr.c.into())])),
    };
    vm.settle(outcome, Then::new(Action::Unpack, instr.a))
}

pub(crate) fn format(vm: &mut Vm, instr: Instr) -> Res<()> {
    let value = vm.register_unchecked(instr.b);
    let outcome = match instr.c {
        _ if (instr.c <= 1 || value.kind() != Kind::Str)
            && let Some(text) = vm.format_simply(value) =>
        {
            text
        }
        0 => Err(vm.tail_call(builtin::FORMAT, &[value, Value::EMPTY_STR])),
        1 => Err(vm.tail_call(builtin::_STR, &[value])),
        2 => Err(vm.tail_call(builtin::REPR, &[value])),
        _ => Err(vm.tail_call(builtin::ASCII, &[value])),
    };
    vm.settle(outcome, Then::store(instr.a))
}

pub(crate) fn format_spec(vm: &mut Vm, instr: Instr) -> Res<()> {
    let (value, spec) = (vm.register_unchecked(instr.b), vm.register_unchecked(instr.c));
    let outcome = vm.format_by_spec(value, spec);
    let outcome = vm.or_call(outcome, builtin::FORMAT, &[value, spec]);
    vm.settle(outcome, Then::store(instr.a))
}

impl Vm {
    /// `f"{value}"` for a str, a number or None.
    #[inline]
    pub fn format_simply(&mut self, value: Value) -> Option<Res<Value>> {
        match value.as_small() {
            Some(int @ 0..1_000_000) if !cfg!(in_place) => Some(Ok(crate::objects::int::short_decimal(int as u32))),
            Some(int) => Some(self.new_str(crate::objects::int::decimal(int.into(), &mut [0; 40]))),
            None => match value.kind() {
                Kind::Str => Some(Ok(value)),
                Kind::None | Kind::Bool | Kind::Wide | Kind::Float => Some(text::convert::str(self, value)),
                _ => None,
            },
        }
    }

    /// `format(value, spec)` for a str or a number.
    pub fn format_by_spec(&mut self, value: Value, spec: Value) -> Res<Value> {
        match value.kind() {
            Kind::Int
                if !cfg!(in_place)
                    && let Some(text) = text::quick::padded_int(self, value, spec) =>
            {
                text
            }
            Kind::Int | Kind::Wide => text::format::format_int(self, value, spec),
            Kind::Float if Feature::FloatText.is_linked() => text::float::format(self, value, spec),
            Kind::Str => text::format::format_str(self, value, spec),
            _ => Err(Stop::Fallback),
        }
    }

    /// Joins `count` rooted strs.
    #[inline]
    fn concat_by(&mut self, count: usize, part: impl Fn(&Vm, usize) -> Value) -> Res<Value> {
        let mut joined = Scratch::new(self);
        for position in 0..count {
            let part = part(self, position);
            if self.append_str(&mut joined, self.plain(part))?.is_none() {
                return Err(self.wrong_type("str", part));
            }
        }
        // SAFETY: strs were joined.
        self.new_str(unsafe { crate::checked::assume_utf8(&joined) })
    }

    pub fn concat(&mut self, parts: &[Value]) -> Res<Value> {
        self.concat_by(parts.len(), |_, position| parts[position])
    }

    /// A dict of `count` rooted values, keys and values by turns.
    #[inline]
    fn build_dict_by(&mut self, count: usize, part: impl Fn(&Vm, usize) -> Value) -> Res<Value> {
        let dict = self.new_dict_with_room((count / 2) as u8)?;
        // Keys whose hashes differ in these bits are all different, and need no search.
        let mut seen = 0u64;
        for pair in 0..count / 2 {
            let (key, value) = (part(self, 2 * pair), part(self, 2 * pair + 1));
            match if cfg!(in_place) { None } else { self.free_key_hash(key) } {
                Some(hash) if seen >> (hash % 64) & 1 == 0 => {
                    seen |= 1 << (hash % 64);
                    self.table(dict)?.append(hash, key, value);
                }
                hash => {
                    seen |= if hash.is_some() { 0 } else { u64::MAX };
                    self.table_set(dict, key, value)?;
                }
            }
        }
        Ok(dict)
    }

    pub fn build_dict(&mut self, flat: &[Value]) -> Res<Value> {
        self.build_dict_by(flat.len(), |_, position| flat[position])
    }
}

pub(crate) fn concat(vm: &mut Vm, instr: Instr) -> Res<()> {
    let text = vm.concat_by(instr.c.into(), |vm, offset| vm.register_unchecked(instr.b + offset as u8));
    vm.settle(text, Then::store(instr.a))
}
