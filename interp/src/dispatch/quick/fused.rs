//! Handlers that use a slot's site, or do the work of the following slots too.

use keelback_bytecode::{Family, Op};

use super::sites::{ConstantSite, GlobalSite, LoopSite};
use crate::Value;
use crate::dispatch::machine::{Exit, Handler, Machine};
use crate::dispatch::portable::{FLOAT_THEN_INT, FLOATS, INT_THEN_FLOAT, INTS, NUMBERS, calculate, decide, specialise};
use crate::ops::arithmetic::Binary;
use crate::ops::compare::Comparison;
use crate::ops::instructions::definition;

/// What follows a test: nothing to fuse, or a conditional jump on its result.
pub(super) const NO_JUMP: u8 = 0;
pub(super) const JUMP_IF_TRUE: u8 = 1;
pub(super) const JUMP_IF_FALSE: u8 = 2;

/// What a loop starts with.
pub(super) const ANY_HEADER: u8 = 0;
pub(super) const RANGE_HEADER: u8 = 1;
pub(super) const SEQUENCE_HEADER: u8 = 2;

/// In place of the `TYPES` of a comparison: operands that are equal only if their bits are.
pub(super) const BITS: u8 = 0;

/// Equality of two values, where one is a short string or None and the other has no methods to ask.
#[inline(always)]
fn equal_bits(left: Value, right: Value) -> Option<bool> {
    let is_text = |value: Value| value.is_short_str() || value.is_handle_of(crate::Kind::Str);
    let settled = if right.is_short_str() { is_text(left) } else { left.is_short_str() && is_text(right) };
    settled.then_some(left == right)
}

#[allow(unsafe_op_in_unsafe_fn, reason = "these are parts of handlers")]
impl Machine<'_> {
    /// Runs the constant load that this slot is, moves to the next slot, and gives the constant.
    ///
    /// # Safety
    /// The instruction is a load of a constant, in one word.
    #[inline(always)]
    unsafe fn load_and_skip(&mut self) -> Value {
        let constant = ConstantSite::at(self.slot()).value();
        self.set(self.a(), constant);
        self.skip(1);
        constant
    }

    /// Ends a one-word test, and the conditional jump after it if `JUMP` says that there is one.
    ///
    /// # Safety
    /// The instruction writes `R[a]`, and what follows is what `JUMP` says.
    #[inline(always)]
    pub(super) unsafe fn conclude<const JUMP: u8>(mut self, holds: bool) -> Exit {
        if JUMP == NO_JUMP {
            return self.produce(Value::bool(holds), 1);
        }
        // Two paths, so that the branch is predicted rather than waited for.
        let register = self.a();
        self.skip(1);
        if holds {
            self.set(register, Value::TRUE);
            self.jump_if(JUMP == JUMP_IF_TRUE)
        } else {
            self.set(register, Value::FALSE);
            self.jump_if(JUMP == JUMP_IF_FALSE)
        }
    }

    /// # Safety
    /// The instruction loads or stores a global.
    #[inline(always)]
    unsafe fn global(&self) -> *mut Value {
        let global = GlobalSite::at(self.slot()).address();
        assume!(self.vm.is_own_global(global), "a global is outside its module");
        global
    }
}

handlers! {
    unsafe fn load_constant<const WORDS: usize>(m: Op::LoadInt | Op::LoadConst | Op::LoadConstWide | Op::LoadHelper) {
        let constant = ConstantSite::at(m.slot()).value();
        m.produce(constant, WORDS)
    }

    unsafe fn load_global(m: Op::LoadGlobal) {
        // SAFETY: `choose` set the address before it installed this handler, and globals never move.
        let value = or_end!(unsafe { m.global().read() }.bound(), m.define(definition(Op::LoadGlobal)));
        m.produce(value, 1)
    }

    /// An `AsInt`, then a `LoadGlobal` that has run.
    unsafe fn check_then_load_global(m: Op::AsInt) {
        or_end!(m.pass_int_check(), m.define(definition(Op::AsInt)));
        m.forward(load_global)
    }

    unsafe fn store_global(m: Op::StoreGlobal) {
        // SAFETY: `choose` set the address before it installed this handler, and globals never move.
        unsafe { m.global().write(m.get(m.a())) };
        m.next(1)
    }

    /// A constant load, then arithmetic whose right operand it is.
    unsafe fn constant_arithmetic<const OP: u8, const TYPES: u8>(m: Op::LoadInt | Op::LoadConst) {
        let right = m.load_and_skip();
        let result = or_end!(calculate::<TYPES>(Binary::ALL[OP as usize], m.get(m.b()), right), m.dispatch());
        m.produce(result, 1)
    }

    /// A comparison, with the constant load before it if `CONSTANT`.
    unsafe fn test<const OP: u8, const TYPES: u8, const CONSTANT: bool, const JUMP: u8>(
        m: op if if CONSTANT { matches!(op, Op::LoadInt | Op::LoadConst) } else { op.family() == Family::Comparison }
    ) {
        let right = if CONSTANT { m.load_and_skip() } else { m.get(m.c()) };
        let (comparison, left) = (Comparison::ALL[OP as usize], m.get(m.b()));
        let holds = match TYPES {
            BITS => equal_bits(left, right).map(|equal| equal == (comparison == Comparison::Eq)),
            _ => decide::<TYPES>(comparison, left, right),
        };
        let holds = or_end!(holds, if CONSTANT { m.dispatch() } else { m.miss(Op::Eq) });
        m.conclude::<JUMP>(holds)
    }

    unsafe fn branch_on_bool<const WHEN: bool>(m: Op::JumpIfTrue | Op::JumpIfFalse) {
        let value = m.get(m.a());
        if value == Value::bool(WHEN) {
            m.jump_if(true)
        } else if value == Value::bool(!WHEN) {
            m.jump_if(false)
        } else {
            m.miss(Op::JumpIfTrue)
        }
    }

    unsafe fn negate(m: Op::Neg) {
        let operand = m.get(m.b());
        let seen = m.slot().left();
        let negated = match operand.as_float() {
            Some(float) => seen.meets(super::Seen::FLOAT).then(|| Value::computed_float(-float)),
            None => operand.as_small().filter(|_| seen.meets(super::Seen::INT)).and_then(|int| Value::try_small(-int)),
        };
        let negated = or_end!(negated, m.miss(Op::Neg));
        m.produce(negated, 1)
    }

    unsafe fn loop_back<const HEADER: u8>(m: Op::Loop) {
        if LoopSite::at(m.slot()).count_pass() || !m.has_fuel(1) {
            return m.define(definition(Op::Loop));
        }
        m.leap(1, -(m.bx() as isize));
        let item = match HEADER {
            RANGE_HEADER => m.next_in_range(m.b()),
            SEQUENCE_HEADER => m.next_in_sequence(m.b()),
            _ => None,
        };
        let item = or_end!(item, m.dispatch_moved());
        m.iterate(item)
    }
}

pub(super) fn constant_arithmetic_handler(op: Binary, types: u8) -> Option<Handler> {
    match types {
        INTS => specialise!(op, Binary on ints, constant_arithmetic [INTS]),
        FLOATS => specialise!(op, Binary on floats, constant_arithmetic [FLOATS]),
        FLOAT_THEN_INT => specialise!(op, Binary on floats, constant_arithmetic [FLOAT_THEN_INT]),
        INT_THEN_FLOAT => specialise!(op, Binary on floats, constant_arithmetic [INT_THEN_FLOAT]),
        _ => specialise!(op, Binary on floats, constant_arithmetic [NUMBERS]),
    }
}

pub(super) fn test_handler<const CONSTANT: bool>(op: Comparison, types: u8, jump: u8) -> Option<Handler> {
    fn with_jump<const CONSTANT: bool, const JUMP: u8>(op: Comparison, types: u8) -> Option<Handler> {
        match types {
            BITS => specialise!(op, Comparison[Eq Ne], test [BITS, CONSTANT, JUMP]),
            INTS => specialise!(op, any Comparison, test [INTS, CONSTANT, JUMP]),
            FLOATS => specialise!(op, any Comparison, test [FLOATS, CONSTANT, JUMP]),
            _ => specialise!(op, any Comparison, test [NUMBERS, CONSTANT, JUMP]),
        }
    }
    match jump {
        JUMP_IF_TRUE => with_jump::<CONSTANT, JUMP_IF_TRUE>(op, types),
        JUMP_IF_FALSE => with_jump::<CONSTANT, JUMP_IF_FALSE>(op, types),
        _ => with_jump::<CONSTANT, NO_JUMP>(op, types),
    }
}
