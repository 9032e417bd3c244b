//! Calls: from any callable to a finished builtin or a pushed frame.

use keelback_bytecode::Indexes;

use super::stack::BELOW;
use super::then::{MAX_HOPS, Then};
use crate::code::CodeRef;
use crate::error::Part;
use crate::feature::{Feature, is_dynamic};
use crate::objects::generator::Generator;
use crate::ops::attribute::Attribute;
use crate::unit::UnitId;
use crate::{Kind, Res, Stop, Value, Vm, builtin, sym};

/// `f(*args)` passes this many arguments for nothing.
pub const FREE_SPREAD: usize = 16;

#[derive(Clone, Copy)]
#[cfg_attr(in_place, repr(u32))]
pub enum Keywords {
    None,
    /// Strings of this unit, whose values follow the positional arguments.
    Listed(UnitId, Indexes<'static>),
    /// A rooted dict.
    Dict(Value),
}

/// A call whose callee is on the stack just below `at`, where its arguments start.
#[derive(Clone, Copy)]
pub struct Call {
    pub at: usize,
    /// How many arguments are positional.
    pub count: usize,
    pub keywords: Keywords,
    /// The place below the callee is free.
    pub spare: bool,
}

impl Call {
    pub fn positional(at: usize, count: usize) -> Call {
        Call { at, count, keywords: Keywords::None, spare: true }
    }

    /// Just past the last argument on the stack.
    pub(crate) fn end(&self) -> usize {
        self.at + self.count + if let Keywords::Listed(_, names) = self.keywords { names.len() } else { 0 }
    }
}

impl Vm {
    /// Makes the call, and does `then` with its result.
    #[inline]
    pub fn call(&mut self, call: Call, then: Then) -> Res<()> {
        match self.invoke(call, then).transpose() {
            Some(outcome) => self.settle(outcome, then),
            None => Ok(()),
        }
    }

    /// The call's result, or None if a frame was pushed.
    pub(crate) fn invoke(&mut self, mut call: Call, mut then: Then) -> Res<Option<Value>> {
        for _ in 0..MAX_HOPS {
            let callee = self.stack.values()[call.at - 1];
            if let Some(function) = self.as_function(callee) {
                let (code, defaults) = (function.code, function.defaults);
                self.bind(code, callee, defaults, call)?;
                return self.enter(code, call.at, then);
            }
            match callee.kind() {
                Kind::Builtin if callee == builtin::PRINT => {
                    return self.with_reserve(|vm| vm.call_builtin(callee, call, then));
                }
                Kind::Builtin => return self.call_builtin(callee, call, then),
                Kind::Method if is_dynamic() => {
                    let [function, receiver, _] = self.as_triple(callee, Kind::Method).ok_or_else(|| self.misuse())?;
                    self.prepend(&mut call, function, receiver)?;
                }
                Kind::Type | Kind::Class => {
                    if let Some(instance) = self.construct(callee, &mut call, &mut then)? {
                        return Ok(Some(instance));
                    }
                }
                Kind::HostFunction => return self.call_host(callee.index(), call).map(Some),
                _ => match self.class_attribute(self.class_of(callee), sym::__CALL__)? {
                    Some(Attribute::Function(function)) => self.prepend(&mut call, function, callee)?,
                    Some(_) => self.prepend(&mut call, builtin::_CALL_SPECIAL, callee)?,
                    None => return Err(fail!(self, TYPE_ERROR, "'{}' object is not callable", Part::TypeOf(callee))),
                },
            }
        }
        Err(fail!(self, RECURSION_ERROR, "maximum recursion depth exceeded"))
    }

    /// Moves the arguments up by one, which leaves a free place below the callee. The callee is left behind.
    pub(crate) fn shift_arguments(&mut self, call: &mut Call) -> Res<()> {
        self.reach_to(call.end() + 1)?;
        self.charge_copies(call.count.saturating_sub(u8::MAX.into()))?;
        let values = self.stack.values_mut();
        (call.at..call.end()).rev().for_each(|position| values[position + 1] = values[position]);
        call.at += 1;
        Ok(())
    }

    /// Turns the call into one of `function`, with `first` before the other arguments. Both must be reachable.
    pub(crate) fn prepend(&mut self, call: &mut Call, function: Value, first: Value) -> Res<()> {
        if !core::mem::take(&mut call.spare) {
            self.shift_arguments(call)?;
        }
        (call.at, call.count) = (call.at - 1, call.count + 1);
        self.stack.values_mut()[call.at - 1..=call.at].copy_from_slice(&[function, first]);
        Ok(())
    }

    fn call_builtin(&mut self, callee: Value, call: Call, then: Then) -> Res<Option<Value>> {
        let code = self.code(UnitId::Prelude, callee.index())?;
        self.bind(code, callee, code.defaults, call)?;
        if let Some(Some(native)) = self.library.natives.get(callee.index() as usize) {
            // SAFETY: `bind` left a value for each parameter.
            match unsafe { native(self, self.stack.pointer(call.at)) } {
                Err(Stop::Fallback) => self.require(Feature::Dynamic)?,
                outcome => return outcome.map(Some),
            }
        }
        self.enter(code, call.at, then)
    }

    /// Takes over from a builtin's Rust half that gave no value for the arguments at `base`.
    #[inline(never)]
    pub fn native_stopped(&mut self, stop: Stop, code: CodeRef, base: usize, then: Then) -> Res<()> {
        match if stop == Stop::Fallback { self.enter(code, base, then).transpose() } else { Some(Err(stop)) } {
            Some(outcome) => self.settle(outcome, then),
            None => Ok(()),
        }
    }

    fn call_host(&mut self, function: u32, call: Call) -> Res<Value> {
        if is_dynamic() && self.keyword_count(call.keywords) > 0 {
            return Err(fail!(self, TYPE_ERROR, "a host function takes no keyword arguments"));
        }
        self.call_host_at(function, call.at, call.count)
    }

    /// Starts `code`, whose parameters are bound from `base` on.
    #[inline]
    pub(crate) fn enter(&mut self, code: CodeRef, base: usize, then: Then) -> Res<Option<Value>> {
        let ip = self.entry_point(code)?;
        if code.is_resumable() {
            return self.suspend_at_start(code, base).map(Some);
        }
        debug_assume!(base >= BELOW);
        self.reach_to(base + usize::from(code.registers))?;
        self.reserve_frame()?;
        // SAFETY: both were just reserved, `ip` is the start of `code`, and the arguments are bound at `base`.
        unsafe { self.push_frame(code, ip, base, then) };
        self.stack.entering = true;
        Ok(None)
    }

    fn blank_generator(&mut self, code: CodeRef) -> Res<Value> {
        self.new_generator(code, Generator::class_for(code))
    }

    /// The generator that a call makes. `bound` is the function and its parameters, which must be rooted.
    pub fn make_generator(&mut self, code: CodeRef, bound: &[Value]) -> Res<Value> {
        self.entry_point(code)?;
        let generator = self.blank_generator(code)?;
        self.object::<Generator>(generator)?
            .body
            .saved_mut()
            .iter_mut()
            .zip(bound)
            .for_each(|(saved, &value)| *saved = value);
        Ok(generator)
    }

    fn suspend_at_start(&mut self, code: CodeRef, base: usize) -> Res<Value> {
        let generator = self.blank_generator(code)?;
        let bound = &self.stack.values()[base - 1..base + code.parameter_registers()];
        if let Some(object) = self.heap.get_mut::<Generator>(generator) {
            object.body.saved_mut()[..bound.len()].copy_from_slice(bound);
        }
        Ok(generator)
    }
}
