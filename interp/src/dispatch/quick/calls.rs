//! Handlers for calls of builtins, classes and bound methods.

use keelback_bytecode::{Op, flags};

use super::sites::CallSite;
use crate::code::CodeRef;
use crate::dispatch::machine::{Exit, Machine};
use crate::exec::construct::Constructor;
use crate::exec::then::Then;
use crate::memory::Buf;
use crate::objects::instance::Instance;
use crate::objects::sequence::Tuple;
use crate::ops::instructions::definition;
use crate::{Kind, Stop, Value, Vm};

/// Whether a builtin can take `count` positional arguments with nothing but its defaults to add.
pub fn takes_positionally(vm: &Vm, code: CodeRef, count: usize) -> bool {
    code.flags & !flags::VAR_POSITIONAL == 0
        && count <= code.positional.into()
        && count + vm.item_count(code.defaults) >= code.named.into()
}

/// Copies a few values. Volatile, so that the short loop doesn't become a call.
///
/// # Safety
/// Both ranges are valid, and don't overlap.
#[inline(always)]
pub(super) unsafe fn copy_values(from: *const Value, to: *mut Value, count: usize) {
    for offset in 0..count {
        // SAFETY: the offset is within both ranges, which don't overlap.
        unsafe { to.add(offset).write_volatile(from.add(offset).read()) };
    }
}

#[allow(unsafe_op_in_unsafe_fn, reason = "these are parts of handlers")]
impl Machine<'_> {
    /// The callee for which this handler was chosen.
    ///
    /// # Safety
    /// The instruction is a call.
    #[inline(always)]
    pub(super) unsafe fn expected_callee(&self) -> Value {
        // SAFETY: every call has this view.
        unsafe { CallSite::at(self.slot()) }.callee()
    }

    /// # Safety
    /// The instruction is a call whose handler was chosen for a builtin, or for a class that comes down to one.
    #[inline(always)]
    unsafe fn cached_code(&self) -> CodeRef {
        // SAFETY: `choose` sets the code before it installs such a handler, and chooses anew with each callee.
        unsafe { CallSite::at(self.slot()).builtin_code() }
    }

    /// Ends a call of the builtin `code`, which [`takes_positionally`] the `count` arguments at `base`.
    ///
    /// # Safety
    /// The instruction is a call of one word, and a frame for `code` [`Machine::fits`] at `base`.
    #[inline(always)]
    unsafe fn call_cached_builtin(mut self, code: CodeRef, base: usize, count: usize) -> Exit {
        let (named, parameters) = (usize::from(code.named), code.parameter_registers());
        if count < parameters {
            let defaults = self.vm.heap.get::<Tuple>(code.defaults).map_or(&[][..], |defaults| defaults.items());
            let missing = &defaults[defaults.len() - (named - count)..];
            // SAFETY: the caller found that the callee's registers fit, and its parameters are among them.
            unsafe { copy_values(missing.as_ptr(), self.place((base + count) as isize), missing.len()) };
            if parameters > named {
                self.set(base + named, self.vm.roots.empty_tuple);
            }
        }
        let register = self.a() as u8;
        self.store(1);
        self.vm.stack.reach = self.vm.stack.base() + base + parameters;
        let outcome = match self.vm.library.natives.get(code.index as usize) {
            // SAFETY: there is a value for each parameter.
            Some(Some(native)) => unsafe { native(self.vm, self.place(base as isize)) },
            _ => Err(Stop::Fallback),
        };
        match outcome {
            Ok(_) => self.deliver(outcome, 1),
            Err(stop) => {
                if !matches!(stop, Stop::Raised | Stop::Fallback) {
                    self.slot().mark_megamorphic();
                }
                if stop == Stop::Fallback {
                    self.slot().note_left(super::Seen::FELL_BACK);
                }
                Exit::from(self.vm.native_stopped(stop, code, self.vm.stack.base() + base, Then::store(register)))
            }
        }
    }
}

handlers! {
    unsafe fn call_builtin<const METHOD: bool>(m: Op::Call | Op::CallMethod) {
        let (base, count) = m.window::<METHOD>();
        let code = m.cached_code();
        if m.get(base - 1) != m.expected_callee() || !takes_positionally(m.vm, code, count) || !m.fits(code, base) {
            return m.miss(Op::Call);
        }
        m.call_cached_builtin(code, base, count)
    }

    unsafe fn call_host<const METHOD: bool>(m: Op::Call | Op::CallMethod) {
        let (base, count) = m.window::<METHOD>();
        let callee = m.get(base - 1);
        if callee.bits() as u32 != Value::host_function(0).bits() as u32 {
            return m.miss(Op::Call);
        }
        let (start, register) = (m.vm.stack.base() + base, m.a() as u8);
        m.store(1);
        match m.vm.call_host_at(callee.index(), start, count) {
            Ok(value) => m.deliver(Ok(value), 1),
            stopped => Exit::from(m.vm.settle(stopped, Then::store(register))),
        }
    }

    /// A call of a built-in class, which comes down to its `__new__`.
    unsafe fn call_builtin_class(m: Op::Call) {
        let (base, count, code) = (m.b() + 1, m.c() + 1, m.cached_code());
        if m.get(base) != m.expected_callee() || !m.fits(code, base) {
            return m.miss(Op::Call);
        }
        m.set(base - 1, Value::builtin(code.index));
        m.call_cached_builtin(code, base, count)
    }

    unsafe fn call_len(m: Op::Call) {
        let container = m.get(m.b() + 2);
        if m.get(m.b() + 1) != m.expected_callee() || !m.has_seen(container) {
            return m.miss(Op::Call);
        }
        let len = or_end!(m.vm.items(container).map(<[Value]>::len), m.forward(call_builtin::<false>));
        m.produce(Value::count(len), 1)
    }

    unsafe fn call_append(m: Op::CallMethod) {
        let (method, list, item) = (m.get(m.b()), m.get(m.b() + 1), m.get(m.b() + 2));
        let pushed = method == m.expected_callee() && m.vm.heap.get_mut::<Buf<Value>>(list).is_some_and(|list| list.body.push(item));
        if pushed { m.produce(Value::NONE, 1) } else { m.forward(call_builtin::<true>) }
    }

    /// A call of a script's class whose `__init__` takes just these arguments.
    unsafe fn construct(m: Op::Call) {
        let (window, count) = (m.b(), m.c());
        let class = m.get(window + 1);
        let Some(Constructor::Init(init)) = m.vm.known_constructor(class) else { return m.miss(Op::Call) };
        let shape = m.vm.known_root_shape(class).filter(|_| m.vm.heap.has_free_entry());
        let code = m.vm.as_function(init).map(|init| init.code);
        let ready = shape.zip(code).and_then(|(shape, code)| Some((shape, code, m.ready(code, window + 2, count + 1)?)));
        let (shape, code, start) = or_end!(ready, m.define(definition(Op::Call)));
        let instance = m.vm.heap.occupy(Kind::Instance, 0, shape, Instance::BLANK);
        let mut carried = instance;
        for register in window + 2..=window + 2 + count {
            let displaced = m.get(register);
            m.set(register, carried);
            carried = displaced;
        }
        m.set(window, instance);
        m.set(window + 1, init);
        let then = Then::store(m.a() as u8).with(Then::CONSTRUCTS);
        m.push(1, code, start, window + 2, then)
    }

    /// `type(value)`
    unsafe fn call_type(m: Op::Call) {
        let value = m.get(m.b() + 2);
        if m.get(m.b() + 1) != m.expected_callee() || !m.has_seen(value) || value == Value::STALE {
            return m.miss(Op::Call);
        }
        let class = m.vm.class_of(value);
        m.produce(class, 1)
    }

    /// A call of a bound method whose function takes just these arguments.
    unsafe fn call_bound<const METHOD: bool>(m: Op::Call | Op::CallMethod) {
        let (base, count) = m.window::<METHOD>();
        let method = m.vm.as_triple(m.get(base - 1), Kind::Method).filter(|_| base == m.b() + 2);
        let [function, receiver, _] = or_end!(method, m.miss(Op::Call));
        let code = m.vm.as_function(function).map(|function| function.code);
        let ready = code.and_then(|code| Some((code, m.ready(code, base - 1, count + 1)?)));
        let (code, start) = or_end!(ready, m.define(definition(Op::Call)));
        m.set(base - 2, function);
        m.set(base - 1, receiver);
        let then = Then::store(m.a() as u8);
        m.push(1, code, start, base - 1, then)
    }
}
