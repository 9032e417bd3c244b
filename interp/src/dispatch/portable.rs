//! The handlers that need nothing but the instruction, so they run in every form of code.

use keelback_bytecode::{Family, Op};

use super::machine::{Exit, Machine};
use crate::exec::then::{Action, Then};
use crate::memory::Buf;
use crate::objects::function::Function;
use crate::ops::arithmetic::Binary;
use crate::ops::compare::Comparison;
use crate::ops::instructions::definition;
use crate::ops::item::position;
use crate::ops::iterate::as_position;
use crate::ops::numeric::narrow_divmod;
use crate::{Kind, Value};

/// Which operands an arithmetic or comparing handler takes.
pub(super) const INTS: u8 = 1;
pub(super) const FLOATS: u8 = 2;
/// Ints, floats, and one of each.
pub(super) const NUMBERS: u8 = INTS | FLOATS;
pub(super) const FLOAT_THEN_INT: u8 = 8;
pub(super) const INT_THEN_FLOAT: u8 = 16;

/// The tag of an inline int is 0, so its bits are the int times 2^16.
#[inline(always)]
fn scaled(left: Value, right: Value) -> Option<(i64, i64)> {
    ((left.bits() | right.bits()) as u16 == 0).then(|| (left.bits() as i64, right.bits() as i64))
}

/// # Safety
/// It is a multiple of 2^16.
#[inline(always)]
unsafe fn unscaled(scaled: i64) -> Value {
    debug_assume!(scaled as u16 == 0);
    // SAFETY: such bits have the tag of an inline int.
    unsafe { Value::from_bits(scaled as u64) }
}

/// # Safety
/// Both operands are multiples of 2^16.
#[inline(always)]
pub(super) unsafe fn on_ints(op: Binary, left: i64, right: i64) -> Option<Value> {
    let count = right >> 16;
    let result = match op {
        Binary::Add => left.checked_add(right)?,
        Binary::Sub => left.checked_sub(right)?,
        Binary::Mul => left.checked_mul(count)?,
        Binary::Div if right != 0 => return Some(Value::computed_float((left >> 16) as f64 / count as f64)),
        Binary::FloorDiv if right > 0 => narrow_divmod(left >> 16, count).0 << 16,
        Binary::Mod if right > 0 => narrow_divmod(left >> 16, count).1 << 16,
        Binary::Shl if (0..48).contains(&count) && (left << count) >> count == left => left << count,
        Binary::Shr if (0..64).contains(&count) => left >> count & !0xFFFF,
        Binary::And => left & right,
        Binary::Or => left | right,
        Binary::Xor => left ^ right,
        _ => return None,
    };
    // SAFETY: each arm keeps the operands' low 16 bits clear, or clears them.
    Some(unsafe { unscaled(result) })
}

#[inline(always)]
fn floats<const TYPES: u8>(left: Value, right: Value) -> Option<(f64, f64)> {
    let widen = |value: Value| value.as_float().or_else(|| value.as_small().map(|int| int as f64));
    match TYPES {
        FLOATS => left.as_float().zip(right.as_float()),
        FLOAT_THEN_INT => left.as_float().zip(right.as_small().map(|int| int as f64)),
        INT_THEN_FLOAT => left.as_small().map(|int| int as f64).zip(right.as_float()),
        NUMBERS => widen(left).zip(widen(right)),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn calculate<const TYPES: u8>(op: Binary, left: Value, right: Value) -> Option<Value> {
    if TYPES & INTS != 0
        && let Some((left, right)) = scaled(left, right)
    {
        // SAFETY: `scaled` gives only the bits of inline ints.
        return unsafe { on_ints(op, left, right) };
    }
    let (left, right) = floats::<TYPES>(left, right)?;
    Some(Value::computed_float(match op {
        Binary::Add => left + right,
        Binary::Sub => left - right,
        Binary::Mul => left * right,
        Binary::Div if right != 0.0 => left / right,
        _ => return None,
    }))
}

#[inline(always)]
pub(super) fn holds<T: PartialOrd>(comparison: Comparison, (left, right): (T, T)) -> bool {
    match comparison {
        Comparison::Eq => left == right,
        Comparison::Ne => left != right,
        Comparison::Lt => left < right,
        Comparison::Le => left <= right,
        Comparison::Gt => left > right,
        Comparison::Ge => left >= right,
    }
}

#[inline(always)]
pub(super) fn decide<const TYPES: u8>(comparison: Comparison, left: Value, right: Value) -> Option<bool> {
    match scaled(left, right) {
        Some(ints) if TYPES & INTS != 0 => Some(holds(comparison, ints)),
        _ => floats::<TYPES>(left, right).map(|floats| holds(comparison, floats)),
    }
}

/// The truth of a bool, an inline int or None.
#[inline(always)]
fn simple_truth(value: Value) -> Option<bool> {
    value.as_bool().or_else(|| value.as_small().map(|int| int != 0)).or_else(|| value.is_none().then_some(false))
}

#[allow(unsafe_op_in_unsafe_fn, reason = "these are parts of handlers")]
impl Machine<'_> {
    /// The next item of the range in the three registers from `state` on.
    ///
    /// # Safety
    /// The three registers are those that a `ForNext` names.
    #[inline(always)]
    pub(super) unsafe fn next_in_range(&mut self, state: usize) -> Option<Option<Value>> {
        let (current, step) = scaled(self.get(state), self.get(state + 2))?;
        let stop = self.get(state + 1).bits() as i64 & !0xFFFF;
        if if step > 0 { current >= stop } else { current <= stop } {
            return Some(None);
        }
        // SAFETY: `scaled` gave multiples of 2^16, and their sum is one too.
        let (item, next) = unsafe { (unscaled(current), unscaled(current.checked_add(step)?)) };
        self.set(state, next);
        Some(Some(item))
    }

    /// The next item of the list or tuple in the registers from `state` on.
    ///
    /// # Safety
    /// The three registers are those that a `ForNext` names.
    #[inline(always)]
    pub(super) unsafe fn next_in_sequence(&mut self, state: usize) -> Option<Option<Value>> {
        let position = as_position(self.get(state + 1));
        let item = self.vm.items(self.get(state))?.get(position).copied();
        if item.is_some() {
            self.set(state + 1, Value::count(position + 1));
        }
        Some(item)
    }

    /// Ends a `ForNext`.
    ///
    /// # Safety
    /// The instruction is one.
    #[inline(always)]
    pub(super) unsafe fn iterate(mut self, item: Option<Value>) -> Exit {
        match item {
            Some(item) => {
                self.set(self.a(), item);
                self.skip(2);
            }
            None => self.leap(2, self.x() as isize),
        }
        self.dispatch_moved()
    }

    /// Where a call's callee's registers start, and how many arguments it has.
    ///
    /// # Safety
    /// The instruction is a call.
    #[inline(always)]
    pub(super) unsafe fn window<const METHOD: bool>(&self) -> (usize, usize) {
        let bound = METHOD && self.get(self.b()) != Value::NO_METHOD;
        if bound { (self.b() + 1, self.c() + 1) } else { (self.b() + 2, self.c()) }
    }

    /// The start of `code`, if a call with `count` arguments at `base` has only to push its frame.
    #[inline(always)]
    pub(super) fn ready(&self, code: crate::code::CodeRef, base: usize, count: usize) -> Option<super::Ip> {
        // Code in place is never hot, and may be in flash.
        let heat = if cfg!(in_place) { 0 } else { code.heat.get().wrapping_sub(1) };
        if usize::from(code.exact_arguments.get()) != count || heat < 0 || !self.fits(code, base) || !self.has_fuel(1) {
            return None;
        }
        if !cfg!(in_place) {
            code.heat.set(heat);
        }
        assume!(code.start().is_some(), "a function is entered before it has a start");
        // SAFETY: `exact_arguments` is set only once there is a start.
        Some(unsafe { code.start().unwrap_unchecked() })
    }
}

handlers! {
    /// Runs the definition of the opcode with this number.
    unsafe fn general<const OP: u8>(m: op if op as u8 == OP) {
        m.define(const { definition(Op::ALL[OP as usize]) })
    }

    unsafe fn copy(m: Op::Move) {
        let value = m.get(m.b());
        m.produce(value, 1)
    }

    unsafe fn load_int(m: Op::LoadInt) {
        let value = Value::small((m.bx() as i16).into());
        m.produce(value, 1)
    }

    unsafe fn load_none(m: Op::LoadNone) {
        m.produce(Value::NONE, 1)
    }

    unsafe fn load_bool(m: Op::LoadBool) {
        let value = Value::bool(m.b() != 0);
        m.produce(value, 1)
    }

    unsafe fn load_unbound(m: Op::LoadUnbound) {
        m.produce(Value::UNBOUND, 1)
    }

    unsafe fn check_bound(m: Op::CheckBound) {
        if m.get(m.a()) == Value::UNBOUND { m.miss(Op::CheckBound) } else { m.next(2) }
    }

    unsafe fn load_capture(m: Op::LoadCapture) {
        let function = m.vm.heap.get::<Function>(m.callee());
        let value = or_end!(function.and_then(|function| function.captures().get(m.bx()).copied()), m.miss(Op::LoadCapture));
        m.produce(value, 1)
    }

    unsafe fn load_cell(m: Op::LoadCell) {
        let contents = m.vm.as_triple(m.get(m.b()), Kind::Cell).and_then(|[contents, ..]| contents.bound());
        let contents = or_end!(contents, m.miss(Op::LoadCell));
        m.produce(contents, 2)
    }

    unsafe fn store_cell(m: Op::StoreCell) {
        let (cell, value) = (m.get(m.a()), m.get(m.b()));
        *or_end!(m.vm.cell_mut(cell), m.miss(Op::StoreCell)) = value;
        m.next(1)
    }

    unsafe fn arithmetic<const OP: u8, const TYPES: u8>(m: op if op.family() == Family::Arithmetic) {
        let result = or_end!(calculate::<TYPES>(Binary::ALL[OP as usize], m.get(m.b()), m.get(m.c())), m.miss(Op::Add));
        m.produce(result, 1)
    }

    #[cfg(in_place)]
    unsafe fn comparison<const OP: u8, const TYPES: u8>(m: op if op.family() == Family::Comparison) {
        let holds = or_end!(decide::<TYPES>(Comparison::ALL[OP as usize], m.get(m.b()), m.get(m.c())), m.miss(Op::Eq));
        m.produce(Value::bool(holds), 1)
    }

    unsafe fn identity<const SAME: bool>(m: Op::Is | Op::IsNot) {
        let (left, right) = (m.get(m.b()), m.get(m.c()));
        if left.is_handle_of(Kind::Wide) {
            return m.miss(Op::Is);
        }
        let same = left == right;
        m.produce(Value::bool(same == SAME), 1)
    }

    unsafe fn jump(m: Op::Jump) {
        m.jump_if(true)
    }

    unsafe fn branch<const WHEN: bool>(m: Op::JumpIfTrue | Op::JumpIfFalse) {
        let truth = or_end!(simple_truth(m.get(m.a())), m.miss(Op::JumpIfTrue));
        m.jump_if(truth == WHEN)
    }

    unsafe fn branch_on_none<const WHEN: bool>(m: Op::JumpIfNone | Op::JumpIfNotNone) {
        let taken = m.get(m.a()).is_none() == WHEN;
        m.jump_if(taken)
    }

    unsafe fn for_range(m: Op::ForNext) {
        let item = or_end!(m.next_in_range(m.b()), m.miss(Op::ForNext));
        m.iterate(item)
    }

    unsafe fn for_sequence(m: Op::ForNext) {
        let item = or_end!(m.next_in_sequence(m.b()), m.miss(Op::ForNext));
        m.iterate(item)
    }

    unsafe fn get_from_list(m: Op::GetItem) {
        let list = m.vm.heap.get::<Buf<Value>>(m.get(m.b())).zip(m.get(m.c()).as_small());
        let item = list.and_then(|(list, index)| list.body.get(position(index, list.body.len())?).copied());
        let item = or_end!(item, m.miss(Op::GetItem));
        m.produce(item, 1)
    }

    unsafe fn set_in_list(m: Op::SetItem) {
        let (list, index, value) = (m.get(m.a()), m.get(m.b()), m.get(m.c()));
        let list = m.vm.heap.get_mut::<Buf<Value>>(list).zip(index.as_small());
        let place = list.and_then(|(list, index)| position(index, list.body.len()).map(|position| &mut list.body[position]));
        *or_end!(place, m.miss(Op::SetItem)) = value;
        m.next(1)
    }

    /// A call of a script's function with all its arguments.
    unsafe fn call<const METHOD: bool>(m: Op::Call | Op::CallMethod) {
        let (base, count) = m.window::<METHOD>();
        let code = or_end!(m.vm.as_function(m.get(base - 1)), m.miss(Op::Call)).code;
        let start = or_end!(m.ready(code, base, count), m.define(definition(Op::Call)));
        let then = Then::store(m.a() as u8);
        m.push(1, code, start, base, then)
    }

    /// A return from a function that is not a generator.
    unsafe fn ret(m: Op::Return) {
        let (caller, value) = (m.caller(), m.get(m.a()));
        if caller.then.is(Action::Store, 0) {
            m.pop(caller, value)
        } else if caller.then.is(Action::Store, Then::CONSTRUCTS) && value.is_none() {
            // SAFETY: every frame has two values below its registers.
            let instance = unsafe { m.place(-2).read() };
            m.pop(caller, instance)
        } else {
            m.define(definition(Op::Return))
        }
    }
}

macro_rules! general_handlers {
    ($($(#[$doc:meta])* $name:ident $function:ident $operands:tt $extra:tt $family:ident;)*) => {
        /// The handler that always runs the opcode's definition.
        pub(super) const fn general_handler(op: Op) -> super::machine::Handler {
            match op {
                $(Op::$name => general::<{ Op::$name as u8 }>,)*
            }
        }
    };
}

keelback_bytecode::for_each_op!(general_handlers);

/// Picks `$handler::<{ variant as u8 }, ..>` for a variant that is known only at run time. None if it is not listed.
macro_rules! specialise {
    ($value:expr, any Comparison, $handler:ident $rest:tt) => {
        specialise!($value, Comparison[Eq Ne Lt Le Gt Ge], $handler $rest)
    };
    ($value:expr, Binary on floats, $handler:ident $rest:tt) => {
        specialise!($value, Binary[Add Sub Mul Div], $handler $rest)
    };
    ($value:expr, Binary on ints, $handler:ident $rest:tt) => {
        specialise!($value, Binary[Add Sub Mul Div FloorDiv Mod Shl Shr And Or Xor], $handler $rest)
    };
    ($value:expr, $enum:ident[$($variant:ident)*], $handler:ident $rest:tt) => {
        match $value {
            $($enum::$variant => Some(specialise!(@one $handler ($enum::$variant) $rest)),)*
            #[allow(unreachable_patterns, reason = "some lists are whole")]
            _ => None,
        }
    };
    (@one $handler:ident ($variant:expr) [$($rest:tt),*]) => {
        $handler::<{ $variant as u8 }, $($rest),*> as $crate::dispatch::machine::Handler
    };
}
pub(super) use specialise;

// A handler gets its variant back from `ALL`.
const _: () = {
    let mut number = 0;
    while number < Binary::ALL.len() {
        assert!(Binary::ALL[number] as usize == number);
        assert!(number >= Comparison::ALL.len() || Comparison::ALL[number] as usize == number);
        number += 1;
    }
};

pub(super) const fn arithmetic_handler<const TYPES: u8>(op: Binary) -> Option<super::machine::Handler> {
    match TYPES & INTS {
        0 => specialise!(op, Binary on floats, arithmetic [TYPES]),
        _ => specialise!(op, Binary on ints, arithmetic [TYPES]),
    }
}

#[cfg(in_place)]
pub(super) const fn comparison_handler<const TYPES: u8>(op: Comparison) -> Option<super::machine::Handler> {
    specialise!(op, any Comparison, comparison [TYPES])
}

/// The handler for an opcode whose common case doesn't depend on its operands' types, if it has one.
pub(super) const fn plain_handler(op: Op) -> Option<super::machine::Handler> {
    Some(match op {
        Op::Move => copy,
        Op::LoadInt => load_int,
        Op::LoadNone => load_none,
        Op::LoadBool => load_bool,
        Op::LoadUnbound => load_unbound,
        Op::CheckBound => check_bound,
        Op::LoadCapture => load_capture,
        Op::LoadCell => load_cell,
        Op::StoreCell => store_cell,
        Op::Is => identity::<true>,
        Op::IsNot => identity::<false>,
        Op::Jump => jump,
        Op::JumpIfNone => branch_on_none::<true>,
        Op::JumpIfNotNone => branch_on_none::<false>,
        _ => return super::typed::handler(op),
    })
}
