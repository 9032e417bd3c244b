//! Code that runs from threaded tables in flash: beside each word of the program is the address of its handler.
//!
//! The words are those of the image, so tables and loaded code share [`Ip`], the definitions and most handlers.

use keelback_bytecode::{Family, Op};

use super::form::{Expect, Form};
use super::machine::{Exit, Handler, Machine};
use super::portable::{self, INTS, NUMBERS, calculate, decide, specialise};
use super::{Ip, in_place, typed};
use crate::exec::then::Then;
use crate::host::Args;
use crate::objects::instance::Instance;
use crate::ops::arithmetic::Binary;
use crate::ops::compare::Comparison;
use crate::ops::instructions::definition;
use crate::{Kind, Stop, Sym, Value, Vm};

/// One entry of a threaded table.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Thread(pub(super) Handler);

/// Runs handlers from `ip` until one hands the state back. The program's words have their own; the library's, and
/// those of a loaded image, are looked up by opcode.
#[inline(always)]
pub(super) fn run(vm: &mut Vm, mut ip: Ip) -> Exit {
    let (tables, call) = (vm.tables, |vm: &mut Vm, thread: &Thread, ip| {
        // SAFETY: `ip` is at an instruction of the current frame's verified code, and this is its handler.
        unsafe { thread.0(vm, ip, vm.stack.frame().registers, vm.meter.fuel as usize) }
    });
    let (first, threads) = (tables.code.as_ptr().addr(), tables.threads);
    loop {
        let offset = ip.address().wrapping_sub(first);
        let thread = if offset < threads.len() * Ip::STRIDE as usize {
            // SAFETY: there is a thread for each word, and `ip` is at the start of one.
            unsafe { &*threads.as_ptr().byte_add(offset * (size_of::<Thread>() / Ip::STRIDE as usize)) }
        } else if let Some(exit) = Exit::of_leaving(ip) {
            return exit;
        } else {
            // SAFETY: `ip` is at a word of code.
            assume!(usize::from(unsafe { ip.byte(0) }) < tables.runtime.by_opcode.len(), "an opcode has no handler");
            // SAFETY: the table covers every opcode of the code that is linked, and all of them if images load.
            unsafe { tables.runtime.by_opcode.get_unchecked(usize::from(ip.byte(0))) }
        };
        ip = call(vm, thread, ip).as_ip();
    }
}

#[allow(unsafe_op_in_unsafe_fn, reason = "these are parts of handlers")]
impl Machine<'_> {
    /// Runs the `LoadInt` that this instruction is, moves to the next, and gives the int.
    ///
    /// # Safety
    /// The instruction is a `LoadInt`.
    #[inline(always)]
    unsafe fn load_int_and_skip(&mut self) -> Value {
        let int = Value::small((self.bx() as i16).into());
        self.set(self.a(), int);
        self.skip(1);
        int
    }

    /// Ends a comparison and the `JumpIfFalse` after it.
    ///
    /// # Safety
    /// The instruction and the next are those two.
    #[inline(always)]
    unsafe fn branch_unless(mut self, holds: bool) -> Exit {
        self.set(self.a(), Value::bool(holds));
        self.skip(1);
        self.jump_if(!holds)
    }

    #[inline(always)]
    fn main_global(&self) -> *mut Value {
        let global = self.vm.main_globals.as_ptr().wrapping_add(self.bx());
        assume!(self.vm.is_own_global(global), "a global is outside its module");
        global
    }

    /// The name in the second word.
    ///
    /// # Safety
    /// The instruction has a name there.
    #[inline(always)]
    unsafe fn name(&self) -> Sym {
        assume!(self.x() < self.vm.tables.symbols.len(), "a name has no symbol");
        // SAFETY: the verifier checked the string, and there is a symbol for each.
        Sym(unsafe { *self.vm.tables.symbols.get_unchecked(self.x()) })
    }
}

/// An instance's own field, if finding it is free of charge.
#[inline(never)]
fn own_field(vm: &mut Vm, instance: Value, name: Sym) -> Option<&mut Value> {
    let place = vm.find_field_freely(vm.shape_of(instance)?, name)?;
    vm.heap.get_mut::<Instance>(instance)?.at(place)
}

handlers! {
    unsafe fn unused(m: _) {
        m.define(|vm, _| Err(vm.left_out()))
    }

    unsafe fn constant(m: Op::LoadConst) {
        // SAFETY: the table covers each constant that has this form. The read is volatile so that it is never
        // narrowed, which the flash of some chips forbids.
        let value = unsafe { m.vm.tables.constants.as_ptr().add(m.bx()).read_volatile() };
        m.produce(value, 1)
    }

    unsafe fn read_global(m: Op::LoadGlobal) {
        // SAFETY: the verifier checked the slot against the module, whose globals never move.
        let value = or_end!(unsafe { m.main_global().read() }.bound(), m.define(definition(Op::LoadGlobal)));
        m.produce(value, 1)
    }

    unsafe fn check_then_read_global(m: Op::AsInt) {
        or_end!(m.pass_int_check(), m.define(definition(Op::AsInt)));
        m.forward(read_global)
    }

    unsafe fn write_global(m: Op::StoreGlobal) {
        // SAFETY: the verifier checked the slot against the module, whose globals never move.
        unsafe { m.main_global().write(m.get(m.a())) };
        m.next(1)
    }

    unsafe fn int_arithmetic<const OP: u8, const TYPES: u8>(m: Op::LoadInt) {
        let right = m.load_int_and_skip();
        let result = or_end!(calculate::<TYPES>(Binary::ALL[OP as usize], m.get(m.b()), right), m.dispatch());
        m.produce(result, 1)
    }

    unsafe fn branch<const OP: u8, const TYPES: u8>(m: op if op.family() == Family::Comparison) {
        let holds = or_end!(decide::<TYPES>(Comparison::ALL[OP as usize], m.get(m.b()), m.get(m.c())), m.miss(Op::Eq));
        m.branch_unless(holds)
    }

    unsafe fn int_branch<const OP: u8, const TYPES: u8>(m: Op::LoadInt) {
        let right = m.load_int_and_skip();
        let holds = or_end!(decide::<TYPES>(Comparison::ALL[OP as usize], m.get(m.b()), right), m.dispatch());
        m.branch_unless(holds)
    }

    unsafe fn same_text<const SAME: bool>(m: Op::Eq | Op::Ne) {
        let (left, right) = (m.get(m.b()), m.get(m.c()));
        if !left.is_short_str() || !right.is_short_str() {
            return m.miss(Op::Eq);
        }
        m.produce(Value::bool((left == right) == SAME), 1)
    }

    unsafe fn loop_over_range(m: Op::Loop) {
        if !m.has_fuel(1) {
            return m.define(definition(Op::Loop));
        }
        m.leap(1, -(m.bx() as isize));
        let item = or_end!(m.next_in_range(m.b()), m.dispatch_moved());
        m.iterate(item)
    }

    unsafe fn read_field(m: Op::GetAttr) {
        let (instance, name) = (m.get(m.b()), m.name());
        let value = *or_end!(own_field(m.vm, instance, name), m.miss(Op::GetAttr));
        m.produce(value, 2)
    }

    unsafe fn write_field(m: Op::SetAttr) {
        let (instance, name, value) = (m.get(m.a()), m.name(), m.get(m.b()));
        *or_end!(own_field(m.vm, instance, name), m.miss(Op::SetAttr)) = value;
        m.next(2)
    }

    unsafe fn find_method(m: Op::LoadMethod) {
        let (instance, name) = (m.get(m.b()), m.name());
        let method = or_end!(m.vm.plain_method(instance, name), m.miss(Op::LoadMethod));
        m.set(m.a(), method);
        m.set(m.a() + 1, instance);
        m.next(2)
    }

    unsafe fn call_host(m: Op::Call) {
        let callee = m.get(m.b() + 1);
        if callee.kind() != Kind::HostFunction {
            return m.miss(Op::Call);
        }
        let (args, result) = (Args { start: m.vm.stack.base() + m.b() + 2, count: m.c() }, m.a() as u8);
        m.store(1);
        let outcome = m.vm.with_host(|host, vm| host.call(vm, callee.index(), args)).unwrap_or(Err(Stop::Fallback));
        Exit::from(m.vm.settle(outcome, Then::store(result)))
    }
}

impl Thread {
    /// The handlers for these forms. Evaluated at compile time, it links those and no others.
    pub const fn table<const N: usize>(forms: [Form; N]) -> [Thread; N] {
        let (mut table, mut word) = ([Thread(unused); N], 0);
        while word < N {
            table[word] = Thread(handler(forms[word]).expect("the form suits its opcode"));
            word += 1;
        }
        table
    }
}

const fn handler(form: Form) -> Option<Handler> {
    const fn binary(op: Op) -> Binary {
        Binary::of(op).expect("the opcode is arithmetic").0
    }
    const fn comparison(op: Op) -> Comparison {
        Comparison::of(op).expect("the opcode compares")
    }
    match form {
        Form::Unused => Some(unused),
        Form::Plain(op) => Some(in_place::handler(op)),
        Form::General(op) => Some(portable::general_handler(op)),
        Form::Constant => Some(constant),
        Form::ReadGlobal => Some(read_global),
        Form::WriteGlobal => Some(write_global),
        Form::Arithmetic(op, Expect::Ints) => portable::arithmetic_handler::<INTS>(binary(op)),
        Form::Arithmetic(op, Expect::Numbers) => portable::arithmetic_handler::<NUMBERS>(binary(op)),
        Form::IntArithmetic(op) => {
            specialise!(binary(op), Binary[Add Sub Mul FloorDiv Mod Shl Shr And Or Xor], int_arithmetic [INTS])
        }
        Form::Branch(op, Expect::Ints) => specialise!(comparison(op), any Comparison, branch [INTS]),
        Form::Branch(op, Expect::Numbers) => specialise!(comparison(op), any Comparison, branch [NUMBERS]),
        Form::IntBranch(op) => specialise!(comparison(op), any Comparison, int_branch [INTS]),
        Form::SameText(Op::Eq) => Some(same_text::<true>),
        Form::SameText(_) => Some(same_text::<false>),
        Form::LoopOverRange => Some(loop_over_range),
        Form::NextInRange => Some(portable::for_range),
        Form::ReadField => Some(read_field),
        Form::WriteField => Some(write_field),
        Form::FindMethod => Some(find_method),
        Form::CallHost => Some(call_host),
        Form::PlainReturn => Some(portable::ret),
        Form::CheckThen(Op::LoadGlobal) => Some(check_then_read_global),
        Form::CheckThen(op) => typed::after_check(op),
        Form::ThenReturn(op) => typed::before_return::<false>(op),
        Form::CheckThenReturn(op) => typed::before_return::<true>(op),
        Form::AddThenCall => Some(typed::ADD_THEN_CALL),
    }
}
