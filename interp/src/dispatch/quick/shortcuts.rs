//! Handlers for what is common enough to deserve a way round its definition. None of it is charged for, except
//! through the runtime functions that they call.

use keelback_bytecode::{Family, Op};

use super::calls::{call_builtin, call_builtin_class};
use super::sites::Overflow;
use crate::dispatch::machine::Handler;
use crate::dispatch::portable::{NUMBERS, decide, specialise};
use crate::exec::then::Then;
use crate::objects::int::Wide;
use crate::objects::range::Range;
use crate::ops::arithmetic::Binary;
use crate::ops::compare::Comparison;
use crate::ops::instructions::definition;
use crate::{Kind, Res, Value, Vm};

const ZERO: Value = Value::small(0);

#[inline(never)]
fn join_strs(vm: &mut Vm, left: Value, right: Value) -> Res<Value> {
    vm.concat_strs(left, right)
}

#[inline(never)]
fn slice(vm: &mut Vm, container: Value, start: Value, stop: Value) -> Res<Value> {
    vm.get_slice(container, [start, stop, Value::NONE])
}

#[inline(never)]
fn modulo(left: i128, right: i64) -> i64 {
    crate::ops::numeric::floor_divmod(left, right.into()).1 as i64
}

/// Arithmetic that hashes are made of, where it can't overflow.
#[inline(always)]
fn on_wide_ints(op: Binary, left: i128, right: i128) -> Option<i128> {
    let is_modest = |int: i128| (int >> 64) as i64 == 0 || i64::try_from(int).is_ok();
    match op {
        Binary::Add => left.checked_add(right),
        Binary::Sub => left.checked_sub(right),
        Binary::Mul if is_modest(left) && is_modest(right) => {
            Some(left.wrapping_mul(right)).filter(|&product| product >= 0 || (left ^ right) < 0)
        }
        Binary::Mod => {
            i64::try_from(right).ok().filter(|&divisor| divisor > 0).map(|divisor| modulo(left, divisor).into())
        }
        Binary::Shl if is_modest(left) && (0..64).contains(&right) => Some(left << right),
        Binary::Shr if (0..128).contains(&right) => Some(left >> right),
        Binary::And => Some(left & right),
        Binary::Or => Some(left | right),
        Binary::Xor => Some(left ^ right),
        _ => None,
    }
}

handlers! {
    /// For an instruction that has seen ints past 48 bits, and if `ANY_WIDTH`, past 64.
    unsafe fn wide_arithmetic<const OP: u8, const ANY_WIDTH: bool>(m: op if op.family() == Family::Arithmetic) {
        let (left, right, slot) = (m.get(m.b()), m.get(m.c()), m.slot());
        let int = |value: Value, seen: super::Seen| match value.as_small() {
            Some(small) => Some(i128::from(small)),
            None => m.vm.heap.get::<Wide>(value).filter(|_| seen.meets(super::Seen::WIDE)).map(|wide| wide.body.value()),
        };
        let (left, right) = or_end!(int(left, slot.left()).zip(int(right, slot.right())), m.miss(Op::Add));
        let is_expected = |int: i128| ANY_WIDTH || i64::try_from(int).is_ok();
        let result = on_wide_ints(Binary::ALL[OP as usize], left, right);
        let result = or_end!(result.filter(|&result| is_expected(left) && is_expected(result)), m.miss(Op::Add));
        let value = match i64::try_from(result).ok().and_then(Value::try_small) {
            Some(small) => small,
            None if m.vm.heap.has_free_entry() => m.vm.heap.occupy(Kind::Wide, 0, 0, Wide::new(result)),
            None => return m.define(definition(Op::Add)),
        };
        m.produce(value, 1)
    }

    unsafe fn add_strs(m: Op::Add | Op::AddInPlace) {
        let (left, right) = (m.get(m.b()), m.get(m.c()));
        if let Some(joined) = left.join_short_strs(right) {
            return m.produce(joined, 1);
        }
        if left.kind() != Kind::Str || right.kind() != Kind::Str {
            return m.miss(Op::Add);
        }
        m.store(1);
        let joined = join_strs(m.vm, left, right);
        m.deliver(joined, 1)
    }

    /// Installed only where nothing but lists, tuples and strs has been seen.
    unsafe fn get_slice(m: Op::GetSlice) {
        let (container, start, stop) = (m.get(m.b()), m.get(m.c()), m.get(m.c() + 1));
        let is_simple = |bound: Value| bound.is_small() || bound.is_none();
        if !m.has_seen(container) || !is_simple(start) || !is_simple(stop) {
            return m.miss(Op::GetSlice);
        }
        m.store(1);
        let sliced = slice(m.vm, container, start, stop);
        m.deliver(sliced, 1)
    }

    unsafe fn for_prep(m: Op::ForPrep) {
        let source = m.get(m.b());
        let state = match source.kind() {
            _ if !m.has_seen(source) => None,
            Kind::Range => m.vm.as_range(source).filter(|range| range.is_narrow()).map(|r| [Value::small(r.start), Value::small(r.stop), Value::small(r.step)]),
            Kind::List | Kind::Tuple | Kind::Str | Kind::Iter => Some([source, ZERO, ZERO]),
            _ => None,
        };
        let [first, second, third] = or_end!(state, m.miss(Op::ForPrep));
        m.set(m.a() + 1, second);
        m.set(m.a() + 2, third);
        m.produce(first, 1)
    }

    /// `range(stop)` or `range(start, stop)`
    unsafe fn call_range(m: Op::Call) {
        let (first, last) = (m.get(m.b() + 2), m.get(m.b() + 1 + m.c()));
        let bounds = first.as_small().zip(last.as_small()).filter(|_| m.get(m.b() + 1) == m.expected_callee() && m.vm.heap.has_free_entry());
        let (start, stop) = or_end!(bounds, m.forward(call_builtin_class));
        let range = m.vm.heap.occupy(Kind::Range, 0, 0, Range { start: if m.c() == 1 { 0 } else { start }, stop, step: 1 });
        m.produce(range, 1)
    }

    /// `min` or `max` of two to four numbers.
    unsafe fn call_extreme<const GREATEST: bool>(m: Op::Call) {
        let mut best = m.get(m.b() + 2);
        if m.get(m.b() + 1) != m.expected_callee() || !m.has_seen(best) {
            return m.miss(Op::Call);
        }
        for argument in 1..m.c() {
            let other = m.get(m.b() + 2 + argument);
            let better = decide::<NUMBERS>(if GREATEST { Comparison::Gt } else { Comparison::Lt }, other, best);
            if or_end!(better.filter(|_| argument > 1 || m.slot().right().meets(super::Seen::of(other))), m.miss(Op::Call)) {
                best = other;
            }
        }
        m.produce(best, 1)
    }

    unsafe fn call_abs(m: Op::Call) {
        let number = m.get(m.b() + 2);
        let magnitude = number.as_float().map(|float| Value::computed_float(float.abs()));
        let magnitude = magnitude.or_else(|| Value::try_small(number.as_small()?.abs()));
        let magnitude = magnitude.filter(|_| m.get(m.b() + 1) == m.expected_callee() && m.has_seen(number));
        let magnitude = or_end!(magnitude, m.miss(Op::Call));
        m.produce(magnitude, 1)
    }

    /// `dict.get`, with or without a default.
    unsafe fn call_dict_get(m: Op::CallMethod) {
        let (dict, key) = (m.get(m.b() + 1), m.get(m.b() + 2));
        let applies = m.get(m.b()) == m.expected_callee() && dict.is_handle_of(Kind::Dict);
        let found = or_end!(if applies { m.vm.get_quickly(dict, key) } else { None }, m.forward(call_builtin::<true>));
        let value = found.unwrap_or(if m.c() == 2 { m.get(m.b() + 3) } else { Value::NONE });
        m.produce(value, 1)
    }

    /// A call of a script's function whose last parameters are left to their defaults.
    unsafe fn call_with_defaults<const METHOD: bool>(m: Op::Call | Op::CallMethod) {
        let (base, count) = m.window::<METHOD>();
        let function = or_end!(m.vm.as_function(m.get(base - 1)), m.miss(Op::Call));
        let (code, defaults) = (function.code, function.defaults);
        let (wanted, available) = (usize::from(code.positional), m.vm.item_count(defaults));
        let start = (count <= wanted && count + available >= wanted).then(|| m.ready(code, base, wanted)).flatten();
        let start = or_end!(start, m.define(definition(Op::Call)));
        for position in count..wanted {
            m.set(base + position, m.vm.item(defaults, available + position - wanted).unwrap_or(Value::NONE));
        }
        let then = Then::store(m.a() as u8);
        m.push(1, code, start, base, then)
    }
}

pub(super) fn wide_handler(op: Binary, overflow: Overflow) -> Option<Handler> {
    match overflow.past_64_bits() {
        false => specialise!(op, Binary[Add Sub Mul Mod Shl Shr And Or Xor], wide_arithmetic [false]),
        true => specialise!(op, Binary[Add Sub Mul Mod Shl Shr And Or Xor], wide_arithmetic [true]),
    }
}
