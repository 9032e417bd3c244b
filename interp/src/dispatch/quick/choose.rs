//! Notes what an instruction sees, and chooses its handler.

use keelback_bytecode::{Instr, Op};

use super::feedback::Seen;
use super::fused::{self, ANY_HEADER, BITS, JUMP_IF_FALSE, JUMP_IF_TRUE, NO_JUMP, RANGE_HEADER, SEQUENCE_HEADER};
use super::sites::{CallSite, ConstantSite, GlobalSite, IterationSite, LoopSite, OperatorSite, Site};
use super::{Slot, calls, containers, generators, shortcuts};
use crate::code::CodeRef;
use crate::dispatch::machine::Handler;
use crate::dispatch::portable::{self, FLOAT_THEN_INT, FLOATS, INT_THEN_FLOAT, INTS, NUMBERS};
use crate::dispatch::typed;
use crate::exec::construct::Constructor;
use crate::ops::arithmetic::Binary;
use crate::ops::compare::Comparison;
use crate::ops::instructions::definition;
use crate::ops::iterate::mode;
use crate::unit::UnitId;
use crate::{Kind, Value, Vm, builtin, sym, ty};

handlers! {
    /// The first handler of every slot, and where specialised ones go when they miss.
    #[inline(never)]
    unsafe fn learn(m: _) {
        let instr = m.instr();
        observe(m.vm, m.slot(), instr);
        m.define(definition(instr.op))
    }
}

/// The registers whose kinds are noted as `left` and `right`.
fn watched(instr: Instr) -> (Option<u8>, Option<u8>) {
    match instr.op {
        Op::JumpIfTrue | Op::JumpIfFalse => (Some(instr.a), None),
        Op::SetItem | Op::DeleteItem => (Some(instr.a), Some(instr.b)),
        Op::Format
        | Op::AsFloat
        | Op::FormatSpec
        | Op::Neg
        | Op::Pos
        | Op::Invert
        | Op::Not
        | Op::ForPrep
        | Op::ForNext
        | Op::Unpack
        | Op::GetSlice => (Some(instr.b), None),
        Op::In | Op::NotIn | Op::GetItem => (Some(instr.b), Some(instr.c)),
        // The first two arguments, which is what the JIT needs to know about `len`, `abs`, `min` and the like.
        Op::Call | Op::CallMethod => ((instr.c > 0).then(|| instr.b + 2), (instr.c > 1).then(|| instr.b + 3)),
        op if Binary::of(op).is_some() || Comparison::of(op).is_some() => (Some(instr.b), Some(instr.c)),
        _ => (None, None),
    }
}

#[inline(never)]
fn observe(vm: &mut Vm, slot: &Slot, instr: Instr) {
    let seen =
        |register: Option<u8>| register.map_or(Seen::NOTHING, |register| Seen::of(vm.register_unchecked(register)));
    let (left, right) = watched(instr);
    let before = (slot.left(), slot.right());
    let after = (before.0 | seen(left) | Seen::HAS_RUN, before.1 | seen(right));
    slot.left.set(after.0);
    slot.right.set(after.1);
    let may_change = slot.site().is_some_and(|site| note_details(vm, site, instr));
    if let Some(code) = vm.stack.frame().code.filter(|_| may_change || before != after) {
        let pc = code.start().map_or(0, |start| slot.ip().distance_from(start));
        let mut choice = Choice { vm, code, slots: code.slots(), pc, instr, left: after.0, right: after.1 };
        if let Some(handler) = choice.handler(!before.0.meets(Seen::HAS_RUN)) {
            slot.handler.set(handler);
            choice.fuse_with_typed();
        }
    }
}

/// Notes what the sets of kinds don't tell, and says whether that may call for another handler.
fn note_details(vm: &mut Vm, site: Site<'_>, instr: Instr) -> bool {
    match site {
        Site::Operator(site) => {
            let (before, op) = (site.overflow(), Binary::of(instr.op).map(|(op, _)| op));
            site.observe(vm, op, vm.register_unchecked(instr.b), vm.register_unchecked(instr.c));
            return op.is_some() && site.overflow() != before;
        }
        Site::Container(site) => match instr.op {
            Op::GetItem => site.observe_subscript(vm, vm.register_unchecked(instr.b), vm.register_unchecked(instr.c)),
            Op::SetItem => site.observe_subscript(vm, vm.register_unchecked(instr.a), vm.register_unchecked(instr.b)),
            _ => site.observe_search(vm, vm.register_unchecked(instr.c)),
        },
        Site::Truth(site) => {
            site.observe(vm, vm.register_unchecked(if instr.op == Op::Not { instr.b } else { instr.a }))
        }
        Site::Iteration(site) => site.observe(vm, vm.register_unchecked(instr.b)),
        Site::Constant(_) => return matches!(instr.op, Op::LoadConst | Op::LoadConstWide),
        // These are noted as their handler is chosen, which must go with the callee.
        Site::Call(_) if matches!(instr.op, Op::Call | Op::CallMethod) => return true,
        Site::Call(site) => _ = note_callee(vm, site, instr),
        Site::Global(_) | Site::Attribute(_) | Site::Loop(_) => {}
    }
    false
}

/// Notes a call's callee, and gives it with its number of arguments and whether it has a receiver.
fn note_callee(vm: &Vm, site: CallSite<'_>, instr: Instr) -> (Value, usize, bool) {
    let bound =
        matches!(instr.op, Op::CallMethod | Op::CallMethodKw) && vm.register_unchecked(instr.b) != Value::NO_METHOD;
    let callee = vm.register_unchecked(instr.b + u8::from(!bound));
    site.observe(vm, callee);
    (callee, usize::from(instr.c) + usize::from(bound), bound)
}

struct Choice<'a> {
    vm: &'a mut Vm,
    code: CodeRef,
    slots: &'a [Slot],
    pc: usize,
    instr: Instr,
    left: Seen,
    right: Seen,
}

impl Choice<'_> {
    /// None leaves the handler as it is.
    fn handler(&mut self, first_time: bool) -> Option<Handler> {
        let Choice { instr, left, right, .. } = *self;
        let (slot, allocates_inline) = (&self.slots[self.pc], !self.vm.heap.pacing.stress);
        if let Some((op, _)) = Binary::of(instr.op) {
            return Some(self.arithmetic(op).unwrap_or(learn));
        }
        if let Some(comparison) = Comparison::of(instr.op) {
            return Some(self.comparison(comparison).unwrap_or(learn));
        }
        let when = instr.op == Op::JumpIfTrue;
        Some(match instr.op {
            Op::LoadInt => {
                ConstantSite::of(slot)?.set(Value::small((instr.bx() as i16).into()));
                fused::load_constant::<1>
            }
            Op::LoadConst | Op::LoadConstWide | Op::LoadHelper => {
                ConstantSite::of(slot)?.set(self.vm.loaded_constant(self.code.unit, instr)?);
                if instr.op.words() == 1 { fused::load_constant::<1> } else { fused::load_constant::<2> }
            }
            Op::LoadGlobal | Op::StoreGlobal => {
                GlobalSite::of(slot)?.set(self.code.globals.as_ptr().wrapping_add(instr.bx().into()));
                if instr.op == Op::LoadGlobal { fused::load_global } else { fused::store_global }
            }
            Op::Neg => fused::negate,
            Op::AsFloat => typed::handler(Op::AsFloat)?,
            Op::JumpIfTrue | Op::JumpIfFalse => match when {
                true if left.only(Seen::BOOL) => fused::branch_on_bool::<true>,
                false if left.only(Seen::BOOL) => fused::branch_on_bool::<false>,
                true if left.meets(Seen::INSTANCE) => containers::branch_on_instance::<true>,
                false if left.meets(Seen::INSTANCE) => containers::branch_on_instance::<false>,
                true if left.meets(Seen::SEQUENCE) => containers::branch_on_sequence::<true>,
                false if left.meets(Seen::SEQUENCE) => containers::branch_on_sequence::<false>,
                true => portable::branch::<true>,
                false => portable::branch::<false>,
            },
            Op::Loop => self.loop_back(first_time)?,
            Op::ForNext if left.only(Seen::INT) => portable::for_range,
            Op::ForNext if left.meets(Seen::SEQUENCE) => portable::for_sequence,
            Op::ForNext if left.meets(Seen::GENERATOR) => generators::for_generator,
            Op::ForNext if allocates_inline && IterationSite::of(slot)?.has_seen_only(mode::ENUMERATE) => {
                containers::for_pairs::<{ mode::ENUMERATE }>
            }
            Op::ForNext if allocates_inline && IterationSite::of(slot)?.has_seen_only(mode::ZIP) => {
                containers::for_pairs::<{ mode::ZIP }>
            }
            Op::ForPrep => shortcuts::for_prep,
            Op::GetSlice if left.only(Seen::SEQUENCE | Seen::STR) => shortcuts::get_slice,
            Op::ForNext if left.meets(Seen::ITER) => containers::for_iterator,
            Op::GetItem if left.only(Seen::LIST) => portable::get_from_list,
            Op::GetItem if left.meets(Seen::SEQUENCE) => containers::get_from_sequence,
            Op::GetItem if left.meets(Seen::DICT) => containers::get_from_dict,
            Op::GetItem if left.meets(Seen::STR) => containers::get_from_str,
            Op::SetItem if left.meets(Seen::LIST) => portable::set_in_list,
            Op::SetItem if left.meets(Seen::DICT) => containers::set_in_dict,
            Op::In if right.meets(Seen::DICT | Seen::SET) => self.membership::<true>(),
            Op::NotIn if right.meets(Seen::DICT | Seen::SET) => self.membership::<false>(),
            Op::BuildTuple if allocates_inline && instr.c == 2 => containers::build_small_tuple::<2>,
            Op::BuildTuple if allocates_inline && instr.c == 3 => containers::build_small_tuple::<3>,
            Op::Unpack if left.meets(Seen::TUPLE) => containers::unpack_tuple,
            Op::ListAppend => containers::list_append,
            Op::Call => self.call::<false>(CallSite::of(slot)?),
            Op::CallMethod => self.call::<true>(CallSite::of(slot)?),
            Op::Return if !self.code.is_resumable() => portable::ret,
            Op::Yield => generators::suspend::<false>,
            Op::Relay => generators::suspend::<true>,
            Op::Send => generators::send,
            // The definitions of these install their handlers.
            Op::GetAttr | Op::SetAttr | Op::LoadMethod | Op::LoadSuperMethod if !first_time => return None,
            op if watched(instr) != (None, None) || matches!(op, Op::CallKw | Op::CallMethodKw) => learn,
            op => portable::plain_handler(op).unwrap_or(portable::general_handler(op)),
        })
    }

    /// The slot this many words back and its opcode, if that is typed and has run.
    fn typed_before(&self, words: usize) -> Option<(&Slot, Op)> {
        let slot = self.slots.get(self.pc.checked_sub(words)?).filter(|slot| slot.has_run())?;
        slot.op().filter(|op| op.is_typed()).map(|op| (slot, op))
    }

    /// Lets the typed instructions just before this one do its work too, now that it has its feedback.
    fn fuse_with_typed(&self) {
        let check = |words| self.typed_before(words).filter(|&(_, op)| op == Op::AsInt).map(|(slot, _)| slot);
        let install = |slot: Option<&Slot>, handler: Option<Handler>| {
            if let Some((slot, handler)) = slot.zip(handler) {
                slot.handler.set(handler);
            }
        };
        match (self.typed_before(1), self.instr.op) {
            (Some((slot, op)), Op::Return) if !self.code.is_resumable() => {
                install(Some(slot), typed::before_return::<false>(op));
                install(check(3), typed::before_return::<true>(op));
            }
            (Some((slot, op @ Op::IntAddSmall)), Op::Call) => {
                let is_function =
                    CallSite::of(&self.slots[self.pc]).is_some_and(|call| call.callee().is_handle_of(Kind::Function));
                install(Some(slot), if is_function { Some(typed::ADD_THEN_CALL) } else { typed::handler(op) });
            }
            (_, Op::LoadGlobal) => install(check(2), Some(fused::check_then_load_global)),
            (_, op) => install(check(2), typed::after_check(op)),
        }
    }

    fn number_types(&self) -> Option<u8> {
        let both = self.left | self.right;
        match (both.meets(Seen::INT), both.meets(Seen::FLOAT)) {
            _ if !self.left.meets(Seen::NUMBER) || !self.right.meets(Seen::NUMBER) => None,
            (true, false) => Some(INTS),
            (false, true) => Some(FLOATS),
            _ => Some(NUMBERS),
        }
    }

    /// The slot before this one, if it has run and loads a constant into this one's right operand.
    fn constant_load(&self) -> Option<&Slot> {
        let previous = self.slots.get(self.pc.checked_sub(1)?)?;
        let load = previous.instr().filter(|load| matches!(load.op, Op::LoadInt | Op::LoadConst))?;
        (load.a == self.instr.c && ConstantSite::of(previous)?.is_set()).then_some(previous)
    }

    fn arithmetic(&self, op: Binary) -> Option<Handler> {
        let (both, overflow) = (self.left | self.right, OperatorSite::of(&self.slots[self.pc])?.overflow());
        if overflow.past_48_bits() && both.only(Seen::INT | Seen::WIDE) && !self.vm.heap.pacing.stress {
            self.constant_load().into_iter().for_each(|load| load.handler.set(fused::load_constant::<1>));
            return shortcuts::wide_handler(op, overflow);
        }
        if op == Binary::Add && both.only(Seen::STR) {
            return Some(shortcuts::add_strs);
        }
        let types = match (self.number_types()?, self.left.kinds(), self.right.kinds()) {
            (NUMBERS, Seen::FLOAT, Seen::INT) => FLOAT_THEN_INT,
            (NUMBERS, Seen::INT, Seen::FLOAT) => INT_THEN_FLOAT,
            (types, ..) => types,
        };
        if let Some(load) = self.constant_load() {
            load.handler.set(fused::constant_arithmetic_handler(op, types).unwrap_or(fused::load_constant::<1>));
        }
        match types {
            INTS => portable::arithmetic_handler::<INTS>(op),
            FLOATS => portable::arithmetic_handler::<FLOATS>(op),
            FLOAT_THEN_INT => portable::arithmetic_handler::<FLOAT_THEN_INT>(op),
            INT_THEN_FLOAT => portable::arithmetic_handler::<INT_THEN_FLOAT>(op),
            _ => portable::arithmetic_handler::<NUMBERS>(op),
        }
    }

    /// Which conditional jump on this instruction's result follows it, if any.
    fn following_jump(&self) -> u8 {
        let next = self.slots.get(self.pc + 1).and_then(Slot::instr);
        match next.filter(|next| next.a == self.instr.a).map(|next| next.op) {
            Some(Op::JumpIfTrue) => JUMP_IF_TRUE,
            Some(Op::JumpIfFalse) => JUMP_IF_FALSE,
            _ => NO_JUMP,
        }
    }

    fn comparison(&self, comparison: Comparison) -> Option<Handler> {
        let of_strs = self.left.meets(Seen::STR) && self.right.meets(Seen::STR);
        let (types, jump) = (self.number_types().or(of_strs.then_some(BITS))?, self.following_jump());
        if let Some(load) = self.constant_load() {
            load.handler.set(fused::test_handler::<true>(comparison, types, jump).unwrap_or(fused::load_constant::<1>));
        }
        fused::test_handler::<false>(comparison, types, jump)
    }

    fn membership<const WANTED: bool>(&self) -> Handler {
        match self.following_jump() {
            JUMP_IF_TRUE => containers::is_in_table::<WANTED, JUMP_IF_TRUE>,
            JUMP_IF_FALSE => containers::is_in_table::<WANTED, JUMP_IF_FALSE>,
            _ => containers::is_in_table::<WANTED, NO_JUMP>,
        }
    }

    fn loop_back(&self, first_time: bool) -> Option<Handler> {
        let words = usize::from(self.instr.bx());
        if first_time {
            let threshold = self.vm.jit.as_ref().map_or(i64::MAX, |jit| jit.hot_threshold(words).into());
            LoopSite::of(&self.slots[self.pc])?.set_countdown(threshold);
        }
        let header = self.slots.get(self.pc + 1 - words)?;
        Some(match header.op() == Some(Op::ForNext) {
            true if header.left().only(Seen::INT) => fused::loop_back::<RANGE_HEADER>,
            true if header.left().only(Seen::SEQUENCE) => fused::loop_back::<SEQUENCE_HEADER>,
            _ => fused::loop_back::<ANY_HEADER>,
        })
    }

    fn call<const METHOD: bool>(&mut self, site: CallSite<'_>) -> Handler {
        let (callee, count, bound) = note_callee(self.vm, site, self.instr);
        let builtin_code = |vm: &Vm, builtin: Value, count| {
            let code = vm.known_code(UnitId::Prelude, builtin.as_builtin()?)?;
            calls::takes_positionally(vm, code, count).then(|| site.set_builtin_code(code))
        };
        match callee.kind() {
            Kind::Function => {
                let code = self.vm.as_function(callee).map(|function| function.code);
                let lacks_some = code.is_some_and(|code| count < code.positional.into());
                if lacks_some { shortcuts::call_with_defaults::<METHOD> } else { portable::call::<METHOD> }
            }
            Kind::Builtin
                if !METHOD
                    && (2..=4).contains(&count)
                    && self.left.only(Seen::NUMBER)
                    && [builtin::MIN, builtin::MAX].contains(&callee) =>
            {
                if callee == builtin::MAX {
                    shortcuts::call_extreme::<true>
                } else {
                    shortcuts::call_extreme::<false>
                }
            }
            Kind::Builtin if builtin_code(self.vm, callee, count).is_some() => {
                let mut is_method =
                    |class, name| bound && self.vm.method_of(Value::class(class), name) == Ok(Some(callee));
                match (callee, count) {
                    (builtin::LEN, 1) if !METHOD => calls::call_len,
                    (builtin::ABS, 1) if !METHOD && self.left.only(Seen::NUMBER) => shortcuts::call_abs,
                    (builtin::NEXT, 1) if !METHOD => generators::call_resuming::<false>,
                    (builtin::_SEND, 2) if bound => generators::call_resuming::<true>,
                    (_, 2) if is_method(ty::LIST, sym::APPEND) => calls::call_append,
                    (_, 2 | 3) if is_method(ty::DICT, sym::GET) => shortcuts::call_dict_get,
                    _ => calls::call_builtin::<METHOD>,
                }
            }
            Kind::HostFunction => calls::call_host::<METHOD>,
            Kind::Method => calls::call_bound::<METHOD>,
            Kind::Type if !METHOD && count == 1 && callee == Value::class(ty::TYPE) => calls::call_type,
            Kind::Type if !METHOD => match self.vm.constructor(callee) {
                Ok(Constructor::Delegate(new)) if builtin_code(self.vm, new, count + 1).is_some() => {
                    let is_range = callee == Value::class(ty::RANGE) && (1..=2).contains(&count);
                    if is_range && !self.vm.heap.pacing.stress {
                        shortcuts::call_range
                    } else {
                        calls::call_builtin_class
                    }
                }
                _ => learn,
            },
            Kind::Class if !METHOD && !self.vm.heap.pacing.stress => calls::construct,
            _ => learn,
        }
    }
}
