//! Handlers for tuples, dicts, strings and iterators.

use keelback_bytecode::Op;

use super::feedback::Seen;
use super::sites::{IterationSite, TruthSite};
use crate::dispatch::machine::{Exit, Machine};
use crate::memory::Buf;
use crate::objects::Triple;
use crate::objects::sequence::{INLINE_ITEMS, Tuple};
use crate::ops::item::position;
use crate::ops::iterate::{as_position, mode};
use crate::{Kind, Res, Value, Vm};

#[inline(never)]
fn advance(vm: &mut Vm, iterator: Value) -> Res<Value> {
    vm.advance_iterator(iterator).map(|item| item.unwrap_or(Value::EXITED))
}

#[allow(unsafe_op_in_unsafe_fn, reason = "these are parts of handlers")]
impl Machine<'_> {
    /// Whether the instruction's feedback already has this value's kind on the left.
    #[inline(always)]
    pub(super) fn has_seen(&self, value: Value) -> bool {
        self.slot().left().meets(Seen::of(value))
    }

    /// Ends an instruction of `words` that called the runtime after [`Machine::store`] and got a value.
    ///
    /// # Safety
    /// The instruction has this many words, writes `R[a]` and falls through. The frame has not moved.
    #[inline(always)]
    pub(super) unsafe fn deliver(mut self, outcome: Res<Value>, words: usize) -> Exit {
        match outcome {
            Ok(value) => {
                self.set(self.a(), value);
                self.resume(words)
            }
            Err(stop) => Exit::from(Err(stop)),
        }
    }
}

handlers! {
    unsafe fn get_from_sequence(m: Op::GetItem) {
        let items = m.vm.items(m.get(m.b())).zip(m.get(m.c()).as_small());
        let item = items.and_then(|(items, index)| items.get(position(index, items.len())?).copied());
        let item = or_end!(item.filter(|_| m.has_seen(m.get(m.b()))), m.miss(Op::GetItem));
        m.produce(item, 1)
    }

    unsafe fn get_from_str(m: Op::GetItem) {
        let text = m.get(m.b());
        let position = m.get(m.c()).as_small().and_then(|index| usize::try_from(index).ok().or_else(|| position(index, m.vm.str_len(text)?)));
        let character = or_end!(position.and_then(|position| m.vm.ascii_char_at(text, position)), m.miss(Op::GetItem));
        m.produce(character, 1)
    }

    unsafe fn get_from_dict(m: Op::GetItem) {
        let (dict, key) = (m.get(m.b()), m.get(m.c()));
        let value = if dict.is_handle_of(Kind::Dict) { m.vm.get_quickly(dict, key).flatten() } else { None };
        let value = or_end!(value, m.miss(Op::GetItem));
        m.produce(value, 1)
    }

    unsafe fn set_in_dict(m: Op::SetItem) {
        let (dict, key, value) = (m.get(m.a()), m.get(m.b()), m.get(m.c()));
        let stored = dict.is_handle_of(Kind::Dict) && m.vm.store_quickly(dict, key, value);
        if stored { m.next(1) } else { m.miss(Op::SetItem) }
    }

    unsafe fn is_in_table<const WANTED: bool, const JUMP: u8>(m: Op::In | Op::NotIn) {
        let (key, container) = (m.get(m.b()), m.get(m.c()));
        let found = m.vm.get_quickly(container, key);
        let found = or_end!(found, m.miss(Op::In));
        m.conclude::<JUMP>(found.is_some() == WANTED)
    }

    unsafe fn branch_on_sequence<const WHEN: bool>(m: Op::JumpIfTrue | Op::JumpIfFalse) {
        let value = m.get(m.a());
        let empty = or_end!(m.vm.items(value).filter(|_| m.has_seen(value)), m.miss(Op::JumpIfTrue)).is_empty();
        m.jump_if(empty != WHEN)
    }

    unsafe fn branch_on_instance<const WHEN: bool>(m: Op::JumpIfTrue | Op::JumpIfFalse) {
        let value = m.get(m.a());
        if value.is_none() && m.has_seen(value) {
            m.jump_if(!WHEN)
        } else if m.vm.shape_of(value).is_some_and(|shape| TruthSite::at(m.slot()).is_always_true(m.vm.epoch, shape)) {
            m.jump_if(WHEN)
        } else {
            m.miss(Op::JumpIfTrue)
        }
    }

    unsafe fn build_small_tuple<const LEN: usize>(m: Op::BuildTuple) {
        if !m.vm.heap.has_free_entry() {
            return m.miss(Op::BuildTuple);
        }
        let mut items = [Value::NONE; INLINE_ITEMS];
        let mut item = 0;
        while item < LEN {
            items[item] = m.get(m.b() + item);
            item += 1;
        }
        let tuple = m.vm.heap.occupy(Kind::Tuple, 0, LEN as u32, Tuple::inline(items));
        m.produce(tuple, 1)
    }

    unsafe fn unpack_tuple(m: Op::Unpack) {
        let items = m.vm.heap.get::<Tuple>(m.get(m.b())).map(|tuple| tuple.items()).filter(|items| items.len() == m.c());
        let items = or_end!(items, m.miss(Op::Unpack));
        assume!(m.a() + items.len() <= m.vm.register_count(), "items are unpacked outside the frame");
        for (offset, &item) in items.iter().enumerate() {
            // SAFETY: the verifier proved that `c` registers from `a` on are in the frame. Volatile, so that the
            // short loop doesn't become a call.
            unsafe { m.place((m.a() + offset) as isize).write_volatile(item) };
        }
        m.next(1)
    }

    unsafe fn list_append(m: Op::ListAppend) {
        let (list, item) = (m.get(m.a()), m.get(m.b()));
        let pushed = m.vm.heap.get_mut::<Buf<Value>>(list).is_some_and(|list| list.body.push(item));
        if pushed { m.next(1) } else { m.miss(Op::ListAppend) }
    }

    /// `enumerate` or `zip` over lists or tuples.
    unsafe fn for_pairs<const MODE: u8>(m: Op::ForNext) {
        let iterator = m.get(m.b());
        let object = m.vm.heap.get::<Triple>(iterator).filter(|object| iterator.is_handle_of(Kind::Iter) && object.flags == MODE);
        let [first, second, third] = or_end!(object.filter(|_| m.vm.heap.has_free_entry()), m.forward(for_iterator)).body.0;
        let after = |int: Value| int.as_small().and_then(|int| Value::try_small(int + 1));
        let step = match MODE {
            mode::ENUMERATE => Some(third).zip(m.vm.item(first, as_position(second))).zip(after(second).zip(after(third))),
            _ => m.vm.item(first, as_position(third)).zip(m.vm.item(second, as_position(third))).zip(Some(second).zip(after(third))),
        };
        let ((left, right), (second, third)) = or_end!(step, m.forward(for_iterator));
        or_end!(m.vm.heap.get_mut::<Triple>(iterator), m.miss(Op::ForNext)).body.0 = [first, second, third];
        let pair = m.vm.heap.occupy(Kind::Tuple, 0, 2, Tuple::inline([left, right, Value::NONE]));
        m.produce(pair, 2)
    }

    /// For iterators of the modes that were seen.
    unsafe fn for_iterator(m: Op::ForNext) {
        let iterator = m.get(m.b());
        let mode = m.vm.heap.get::<Triple>(iterator).filter(|_| iterator.is_handle_of(Kind::Iter)).map(|object| object.flags);
        if mode.is_none_or(|mode| !IterationSite::at(m.slot()).has_seen_mode(mode)) {
            return m.miss(Op::ForNext);
        }
        m.store(2);
        match advance(m.vm, iterator) {
            Ok(Value::EXITED) => {
                m.vm.take_jump_unchecked(Op::ForNext);
                Exit::from(Ok(()))
            }
            outcome => m.deliver(outcome, 2),
        }
    }
}
