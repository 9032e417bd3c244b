//! What an instruction does with its result once that arrives, at once or from a call many steps later.

use keelback_bytecode::Op;

use super::call::Call;
use crate::error::Part;
use crate::feature::{Feature, is_dynamic};
use crate::ops::operator::Tried;
use crate::vm::TAIL_VALUES;
use crate::{Kind, Res, Stop, Value, Vm, ty};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Action {
    Store,
    Discard,
    /// The value is a bool.
    JumpIfTrue,
    JumpIfFalse,
    /// Like `Store`, but NotImplemented goes on to the rest of the operator's protocol.
    AfterForward,
    AfterInPlace,
    AfterReflected,
    /// The value is an iterator.
    ForPrep,
    /// Like `Store`, but the end of the generator or iterator jumps.
    ForNext,
    /// The value is a tuple of the right length.
    Unpack,
    Send,
    /// The value is an attribute that `LoadMethod` asked for.
    LoadMethod,
    Raise,
    /// The value goes to the host.
    Host,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(4))]
pub struct Then {
    pub action: Action,
    pub flags: u8,
    pub register: u8,
    zero: u8,
}

impl Then {
    /// The callee is an `__init__`; the result is the instance below its frame.
    pub const CONSTRUCTS: u8 = 1;
    /// The callee is a module's body; the result is the module below its frame.
    pub const IMPORTS: u8 = 2;
    /// Native code is waiting, so the interpreter must not go on with this frame.
    pub const NATIVE: u8 = 4;

    pub const HOST: Then = Then::new(Action::Host, 0);
    pub const DISCARD: Then = Then::new(Action::Discard, 0);

    #[inline(always)]
    pub const fn new(action: Action, register: u8) -> Then {
        Then { action, flags: 0, register, zero: 0 }
    }

    #[inline(always)]
    pub const fn store(register: u8) -> Then {
        Then::new(Action::Store, register)
    }

    #[must_use]
    #[inline(always)]
    pub const fn with(self, flags: u8) -> Then {
        Then { flags: self.flags | flags, ..self }
    }

    #[inline(always)]
    pub(crate) const fn is(self, action: Action, flags: u8) -> bool {
        u16::from_le_bytes([self.action as u8, self.flags]) == u16::from_le_bytes([action as u8, flags])
    }
}

/// Builtins that end by calling builtins push no frames, so their chains get a limit of their own.
pub(crate) const MAX_HOPS: usize = 100;

impl Vm {
    /// Ends a builtin or an operation with a call, whose result becomes its own. At most four arguments.
    pub fn tail_call(&mut self, callee: Value, args: &[Value]) -> Stop {
        let count = args.len().min(TAIL_VALUES - 1);
        self.roots.tail[0] = callee;
        self.roots.tail[1..=count].copy_from_slice(&args[..count]);
        self.tail_count = count as u8;
        Stop::TailCall
    }

    /// Ends a builtin by sending `value` to a generator, or throwing it in.
    pub fn tail_resume(&mut self, generator: Value, value: Value, throw: bool) -> Stop {
        self.roots.tail[..3].copy_from_slice(&[generator, value, Value::bool(throw)]);
        Stop::TailResume
    }

    /// Turns a fallback into a call of the operation's Python version.
    #[inline]
    pub fn or_call<T>(&mut self, outcome: Res<T>, function: Value, args: &[Value]) -> Res<T> {
        match outcome {
            Err(Stop::Fallback) if !is_dynamic() => Err(self.left_out()),
            Err(Stop::Fallback) => Err(self.tail_call(function, args)),
            outcome => outcome,
        }
    }

    /// Finishes the current instruction with `outcome`, or pushes the frame that will.
    #[inline]
    pub fn settle(&mut self, outcome: Res<Value>, then: Then) -> Res<()> {
        match outcome {
            Ok(value) if then.is(Action::Store, 0) => {
                self.set_register_unchecked(then.register, value);
                Ok(())
            }
            outcome => self.settle_slowly(outcome, then),
        }
    }

    fn settle_slowly(&mut self, mut outcome: Res<Value>, mut then: Then) -> Res<()> {
        then.flags = 0;
        for _ in 0..MAX_HOPS {
            outcome = match outcome {
                Ok(value) => match self.apply(value, then) {
                    Err(Stop::TailCall) => {
                        then = Then::store(then.register);
                        Err(Stop::TailCall)
                    }
                    done => return done,
                },
                Err(Stop::TailCall) => match self.start_tail_call(then) {
                    Ok(Some(value)) => Ok(value),
                    Ok(None) => return Ok(()),
                    Err(stop) => Err(stop),
                },
                Err(Stop::TailResume) => {
                    let [generator, value, throw, ..] = self.roots.tail;
                    let resumed = self.resume(generator, value, throw == Value::TRUE, then);
                    self.roots.tail = [Value::NONE; TAIL_VALUES];
                    return resumed;
                }
                Err(Stop::Suspend) => {
                    self.stack.frame_mut().then = then;
                    return Err(Stop::Suspend);
                }
                Err(Stop::Raised) if self.ends_loop(then) => return Ok(()),
                Err(Stop::Fallback) => return Err(self.misuse()),
                Err(stop) => return Err(stop),
            };
        }
        Err(fail!(self, RECURSION_ERROR, "maximum recursion depth exceeded"))
    }

    fn start_tail_call(&mut self, then: Then) -> Res<Option<Value>> {
        // A closed script's library doesn't keep the numbers that Rust code has for its functions.
        if !is_dynamic() && self.roots.tail[0].kind() == Kind::Builtin {
            return Err(self.left_out());
        }
        let (at, count) = (self.stack.top() + super::stack::BELOW, usize::from(self.tail_count));
        self.reach_to(at + count)?;
        let tail = core::mem::replace(&mut self.roots.tail, [Value::NONE; TAIL_VALUES]);
        self.stack.values_mut()[at - 1..at + count].copy_from_slice(&tail[..=count]);
        self.invoke(Call::positional(at, count), then)
    }

    /// If the pending exception is the StopIteration that a `for` loop waits for, ends it and the loop.
    pub(crate) fn ends_loop(&mut self, then: Then) -> bool {
        let ends = is_dynamic() && then.action == Action::ForNext && self.catch(ty::STOP_ITERATION);
        if ends {
            self.take_jump_unchecked(Op::ForNext);
        }
        ends
    }

    /// Takes the forward jump of the instruction in progress, which must be laid out as `op` is.
    pub(crate) fn take_jump_unchecked(&mut self, op: Op) {
        let frame = self.stack.frame_mut();
        // SAFETY: the frame's ip is just after that instruction, whose target the verifier checked.
        frame.ip = unsafe {
            let instr = frame.ip.offset(-(op.words() as isize)).decode(op);
            frame.ip.offset(if op.words() == 2 { instr.x as isize } else { instr.bx() as isize })
        };
    }

    fn apply(&mut self, value: Value, then: Then) -> Res<()> {
        let register = then.register;
        match then.action {
            Action::AfterForward if value == Value::NOT_IMPLEMENTED => return Err(self.retry_operator(Tried::Forward)),
            Action::AfterInPlace if value == Value::NOT_IMPLEMENTED => return Err(self.retry_operator(Tried::InPlace)),
            Action::AfterReflected if value == Value::NOT_IMPLEMENTED => return Err(self.retry_operator(Tried::Both)),
            Action::Store | Action::ForNext | Action::AfterForward | Action::AfterInPlace | Action::AfterReflected => {
                self.set_register_unchecked(register, value);
            }
            Action::Discard => {}
            Action::JumpIfTrue | Action::JumpIfFalse => {
                if (value == Value::TRUE) == (then.action == Action::JumpIfTrue) {
                    self.take_jump_unchecked(Op::JumpIfTrue);
                }
            }
            Action::ForPrep if is_dynamic() => {
                self.set_registers_unchecked(register, &[value, Value::small(0), Value::small(0)])
            }
            Action::Unpack if Feature::Unpacking.is_linked() => {
                // SAFETY: the frame's ip is just after an `Unpack`.
                let count = unsafe { self.stack.frame().ip.offset(-1).decode(Op::Unpack) }.c;
                for position in 0..count {
                    let item = self.item(value, position.into()).ok_or_else(|| self.misuse())?;
                    self.set_register_unchecked(register + position, item);
                }
            }
            Action::Send if is_dynamic() && self.is_closing_delegate(register) => {
                return Err(fail!(self, RUNTIME_ERROR, "generator ignored GeneratorExit"));
            }
            Action::Send if is_dynamic() => self.set_register_unchecked(register + 1, value),
            Action::LoadMethod => self.set_registers_unchecked(register, &[Value::NO_METHOD, value]),
            Action::Raise if value == Value::STALE => return Err(self.stale()),
            Action::Raise if self.is_exception(value) => return Err(self.raise(value)),
            Action::Raise => return Err(fail!(self, TYPE_ERROR, "exceptions must derive from BaseException")),
            Action::Host => self.roots.result = value,
            _ => return Err(self.left_out()),
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn set_registers_unchecked(&mut self, first: u8, values: &[Value]) {
        for (offset, &value) in values.iter().enumerate() {
            self.set_register_unchecked(first + offset as u8, value);
        }
    }

    /// Leaves the current frame, and gives `value` to its caller.
    pub fn return_value(&mut self, mut value: Value) -> Res<()> {
        let left = self.stack.pop();
        let (base, then) = (self.stack.base_of(&left), self.stack.frame().then);
        let owner = self.stack.values()[base - super::stack::BELOW];
        // The frame's slots keep the result and its owner alive while they are delivered.
        self.stack.values_mut()[base - 1] = value;
        self.stack.reach = base;
        if left.code.is_some_and(|code| code.is_resumable()) {
            self.finish_generator(owner);
            return self.generator_returned(value, then);
        }
        if Feature::Classes.is_linked() && then.flags & Then::CONSTRUCTS != 0 && !value.is_none() {
            return Err(fail!(self, TYPE_ERROR, "__init__() should return None, not '{}'", Part::TypeOf(value)));
        }
        if then.flags & (Then::CONSTRUCTS | Then::IMPORTS) != 0 {
            value = owner;
        }
        self.settle(Ok(value), then)
    }

    /// Raises `value`, an exception or a class of them.
    pub(crate) fn raise_value(&mut self, value: Value) -> Res<()> {
        let is_class = matches!(value.kind(), Kind::Type | Kind::Class);
        let is_class = is_class && self.is_subclass(value, Value::class(ty::BASE_EXCEPTION));
        let outcome = if is_class { Err(self.tail_call(value, &[])) } else { Ok(value) };
        self.settle(outcome, Then::new(Action::Raise, 0))
    }

    /// Raises KeyError for a rooted key.
    pub fn key_error(&mut self, key: Value) -> Stop {
        self.raise_with(ty::KEY_ERROR, &[key])
    }
}
