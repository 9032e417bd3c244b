//! The operators' protocol: built-in meaning first, then special methods.
//!
//! The common case, one Python method, is called from here. All the rest is `_operate` in the prelude.

use keelback_bytecode::{Instr, Op};

use super::arithmetic::Binary;
use super::compare::Comparison;
use crate::exec::then::{Action, Then};
use crate::feature::{Feature, is_dynamic};
use crate::{Kind, Res, Stop, Sym, Value, Vm, builtin, sym};

/// How far the protocol has come. The prelude knows these numbers.
#[derive(Clone, Copy)]
pub(crate) enum Tried {
    Nothing,
    InPlace,
    Forward,
    Both,
}

/// An operand, by its class.
#[derive(Clone, Copy)]
pub enum Side {
    Instance(Value),
    /// An int; or a float beside an instance that is no number, for which it declines as an int would.
    Number,
    Other(Value),
}

/// The forward, reflected and in-place methods.
const BINARY_METHODS: [[Sym; 3]; 13] = [
    [sym::__ADD__, sym::__RADD__, sym::__IADD__],
    [sym::__SUB__, sym::__RSUB__, sym::__ISUB__],
    [sym::__MUL__, sym::__RMUL__, sym::__IMUL__],
    [sym::__TRUEDIV__, sym::__RTRUEDIV__, sym::__ITRUEDIV__],
    [sym::__FLOORDIV__, sym::__RFLOORDIV__, sym::__IFLOORDIV__],
    [sym::__MOD__, sym::__RMOD__, sym::__IMOD__],
    [sym::__POW__, sym::__RPOW__, sym::__IPOW__],
    [sym::__MATMUL__, sym::__RMATMUL__, sym::__IMATMUL__],
    [sym::__LSHIFT__, sym::__RLSHIFT__, sym::__ILSHIFT__],
    [sym::__RSHIFT__, sym::__RRSHIFT__, sym::__IRSHIFT__],
    [sym::__AND__, sym::__RAND__, sym::__IAND__],
    [sym::__OR__, sym::__ROR__, sym::__IOR__],
    [sym::__XOR__, sym::__RXOR__, sym::__IXOR__],
];

const COMPARISON_METHODS: [Sym; 6] = [sym::__EQ__, sym::__NE__, sym::__LT__, sym::__LE__, sym::__GT__, sym::__GE__];

impl Vm {
    /// The method that an operator tries first, and what follows it, when that is simple to tell.
    /// `AfterReflected` means that the operands are swapped.
    pub fn first_method(&mut self, op: Op, left: Side, right: Side) -> Res<Option<(Value, Action)>> {
        let [left_class, right_class] = [left, right].map(|side| match side {
            Side::Instance(class) | Side::Other(class) => class,
            Side::Number => Value::class(crate::ty::INT),
        });
        let binary = Binary::of(op).map(|(binary, in_place)| (BINARY_METHODS[binary as usize], in_place));
        if let Some(([_, _, in_place], true)) = binary
            && self.find(left_class, in_place).is_some()
        {
            return Ok(self.method_of(left_class, in_place)?.map(|method| (method, Action::AfterInPlace)));
        }
        if matches!(right, Side::Instance(_)) && left_class != right_class {
            if let (Some(([_, reflected, _], _)), Side::Number) = (binary, left)
                && !self.wraps_builtin(right_class)
            {
                return Ok(self.method_of(right_class, reflected)?.map(|method| (method, Action::AfterReflected)));
            }
            if self.is_subclass(right_class, left_class) {
                return Ok(None);
            }
        }
        let comparison = Comparison::of(op).map(|comparison| COMPARISON_METHODS[comparison as usize]);
        let Some(forward) = binary.map(|([forward, ..], _)| forward).or(comparison) else { return Ok(None) };
        Ok(self.method_of(left_class, forward)?.map(|method| (method, Action::AfterForward)))
    }

    /// Runs an operator for which the built-in meaning gave no answer.
    pub(super) fn operate(&mut self, instr: Instr) -> Res<()> {
        self.require(Feature::Dynamic)?;
        let (left, right) = (self.register_unchecked(instr.b), self.register_unchecked(instr.c));
        let side = |value: Value| match value.kind() {
            Kind::Instance => Side::Instance(self.class_of(value)),
            Kind::Int | Kind::Wide => Side::Number,
            _ => Side::Other(self.class_of(value)),
        };
        let is_scaled =
            left.is_float() && right.is_handle_of(Kind::Instance) && !self.wraps_builtin(self.class_of(right));
        let sides = (if is_scaled && Binary::of(instr.op).is_some() { Side::Number } else { side(left) }, side(right));
        let (call, action) = match self.first_method(instr.op, sides.0, sides.1)? {
            Some((method, Action::AfterReflected)) => (self.tail_call(method, &[right, left]), Action::AfterReflected),
            Some((method, action)) => (self.tail_call(method, &[left, right]), action),
            None => (self.retry_operator(Tried::Nothing), Action::Store),
        };
        self.settle(Err(call), Then::new(action, instr.a))
    }

    /// Hands the operator in progress to the prelude.
    pub(crate) fn retry_operator(&mut self, tried: Tried) -> Stop {
        if !is_dynamic() {
            return self.left_out();
        }
        // SAFETY: the frame's ip is just after the operator, which is one word.
        let instr = unsafe { self.stack.frame().ip.offset(-1).instr() };
        let (function, number) = match Comparison::of(instr.op) {
            Some(comparison) => (builtin::_COMPARE, comparison as usize),
            None => (builtin::_OPERATE, Binary::OPCODES.position(instr.op).unwrap_or(0)),
        };
        let (left, right) = (self.register_unchecked(instr.b), self.register_unchecked(instr.c));
        self.tail_call(function, &[Value::count(number), left, right, Value::count(tried as usize)])
    }

    /// Calls the special method `name` of `args[0]` if it is a plain function, and else `general`, with the same
    /// arguments.
    pub(crate) fn call_method_or(&mut self, name: Sym, general: Value, args: &[Value]) -> Stop {
        if !is_dynamic() {
            return self.left_out();
        }
        match self.method_of(self.class_of(args[0]), name) {
            Ok(method) => self.tail_call(method.unwrap_or(general), args),
            Err(stop) => stop,
        }
    }
}
