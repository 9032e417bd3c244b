//! Builtins that become a few instructions. Each matches a Rust half that charges nothing for these arguments.
//!
//! The prelude says which function is which, with `intrinsic="family.name"`. The matches on those are exhaustive.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use keelback_bytecode::Instr;
use keelback_interp::builtins::text::unicode;
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::dispatch::quick::sites::Overflow;
use keelback_interp::facts::Intrinsic;
use keelback_interp::facts::intrinsic::{Character, Function, Generator, Math, Method, New};
use keelback_interp::ops::arithmetic::Binary;
use keelback_interp::{Kind, Value, ty};

use super::arithmetic::{Numeric, Operand};
use super::{Builder, Step};
use crate::ir::{Effect, FloatOp, IntOp, NodeId, Op, Range, Reason, Repr};
use crate::runtime::{helpers, pure};

/// The arguments, if there are just so many.
fn exactly<const COUNT: usize>(args: &[Operand]) -> Option<[Operand; COUNT]> {
    args.try_into().ok()
}

/// A bit for each ASCII character that passes the test, by its code.
fn ascii_members(test: Character) -> u128 {
    let passes: fn(char) -> bool = match test {
        Character::Isalpha => unicode::is_letter,
        Character::Isalnum => unicode::is_alphanumeric,
        Character::Isdigit => unicode::is_digit,
        Character::Islower => char::is_lowercase,
        Character::Isupper => char::is_uppercase,
        Character::Isspace => |character| character.is_whitespace() || ('\x1C'..='\x1F').contains(&character),
    };
    (0..0x80).filter(|&code| passes(char::from(code))).fold(0, |members, code| members | 1 << code)
}

impl Builder<'_> {
    /// Does the call if it is one that has an inline form. `args` start with the receiver or class, if any.
    pub(super) fn intrinsic(&mut self, instr: Instr, intrinsic: Option<Intrinsic>, args: &[NodeId]) -> Step<bool> {
        // Feedback covers the first two arguments that the call itself passes.
        let (left, right) = self.feedback()?;
        let Some(added) = args.len().checked_sub(instr.c.into()) else { return Ok(false) };
        let (receiver, passed) = args.split_at(added);
        let seen = [left, right].into_iter().chain(std::iter::repeat(Seen::INT));
        let passed: Vec<_> =
            passed.iter().zip(seen).map(|(&node, seen)| Operand { node, seen: self.expected(node, seen) }).collect();
        let Some(intrinsic) = intrinsic else { return Ok(false) };
        let result = match (intrinsic, receiver) {
            (Intrinsic::Method(method), &[container]) => {
                return self.container_method(instr, method, container, &passed);
            }
            (Intrinsic::Generator(step), _) => return self.generator_step(instr, step, receiver, &passed),
            (Intrinsic::Character(test), &[subject]) if passed.is_empty() => {
                return self.test_character(instr, subject, test).map(|()| false);
            }
            (Intrinsic::New(new), &[class]) => {
                self.graph[class].constant().and_then(|class| self.construct_builtin(class, new, &passed))
            }
            (Intrinsic::Function(function), []) => self.builtin_function(function, &passed),
            (Intrinsic::Math(function), []) => self.math_function(function, &passed),
            (Intrinsic::Method(_) | Intrinsic::Character(_) | Intrinsic::New(_), _) => None,
            (Intrinsic::Function(_) | Intrinsic::Math(_), _) => None,
        };
        Ok(self.deliver_inline(instr, result))
    }

    /// Stores the call's result, if there is one, and says so.
    fn deliver_inline(&mut self, instr: Instr, result: Option<NodeId>) -> bool {
        result.inspect(|&result| self.set(instr.a, result)).is_some()
    }

    fn container_method(&mut self, instr: Instr, method: Method, container: NodeId, args: &[Operand]) -> Step<bool> {
        let may_use_helper = self.failures(Reason::Helper) == 0;
        let result = match method {
            Method::ListAppend => {
                let &[item] = args else { return Ok(false) };
                return self.append(instr, container, item.node, Some(instr.a)).map(|()| true);
            }
            Method::ListPop => args.is_empty().then(|| self.pop(container)),
            Method::DictGet => match *args {
                [key] if may_use_helper => {
                    let none = self.bits(Value::NONE);
                    Some(self.get_or_default(container, key, none))
                }
                [key, default] if may_use_helper => Some(self.get_or_default(container, key, default.node)),
                _ => None,
            },
            Method::DictSetdefault => match *args {
                [key, _] if self.may_probe(key) => return self.find_default(instr, container, key).map(|()| false),
                _ => None,
            },
            Method::DictItems => args.is_empty().then(|| self.new_view(container, ty::DICT_ITEMS)).flatten(),
            Method::DictValues => args.is_empty().then(|| self.new_view(container, ty::DICT_VALUES)).flatten(),
            Method::SetAdd => exactly(args)
                .filter(|_| may_use_helper)
                .map(|[member]| self.helper_on(helpers::set_add, &[container, member.node], Effect::Tables)),
        };
        Ok(self.deliver_inline(instr, result))
    }

    fn get_or_default(&mut self, dict: NodeId, key: Operand, default: NodeId) -> NodeId {
        if !self.may_probe(key) {
            return self.helper_on(helpers::dict_get, &[dict, key.node, default], Effect::None);
        }
        let ((value, is_present), default) = (self.probe(dict, Kind::Dict, key), self.boxed(default));
        self.select(is_present, value, default)
    }

    fn generator_step(&mut self, instr: Instr, step: Generator, receiver: &[NodeId], args: &[Operand]) -> Step<bool> {
        let (generator, sent) = match step {
            Generator::Next => match (receiver, args) {
                ([], &[generator]) if self.may_resume(generator.node, false) => {
                    (generator.node, self.bits(Value::NONE))
                }
                _ => return Ok(false),
            },
            Generator::Send => match (receiver, args) {
                (&[generator], &[sent]) if self.may_resume(generator, true) => (generator, sent.node),
                _ => return Ok(false),
            },
            // Its Rust half runs, and `call_builtin` carries over what is known of the generator.
            Generator::Disguise => return Ok(false),
        };
        self.resume_generator(instr, generator, sent).map(|()| true)
    }

    /// Does a call such as `subject.isdigit()` where the subject is one ASCII character.
    fn test_character(&mut self, instr: Instr, subject: NodeId, test: Character) -> Step {
        let subject = self.boxed(subject);
        let is_character = self.is_ascii_char(subject);
        self.case(instr, is_character, |builder| {
            let code = builder.wrapping_by(IntOp::Shr, subject, 16);
            let [low, high] = [0, 64].map(|shift| builder.int((ascii_members(test) >> shift) as i64));
            let (upper, bit) = (builder.wrapping_by(IntOp::And, code, 64), builder.wrapping_by(IntOp::And, code, 63));
            let is_upper = builder.compare_with(IntCC::NotEqual, upper, 0);
            let members = builder.select(is_upper, high, low);
            let shifted = builder.wrapping(IntOp::Shr, members, bit);
            let member = builder.wrapping_by(IntOp::And, shifted, 1);
            let holds = builder.compare_with(IntCC::NotEqual, member, 0);
            builder.set(instr.a, holds);
            Ok(())
        })
    }

    fn construct_builtin(&mut self, class: Value, new: New, args: &[Operand]) -> Option<NodeId> {
        // A subclass inherits the function, but not its inline form.
        let only_argument = |exact| exactly(args).filter(|_| class == Value::class(exact)).map(|[arg]| arg);
        match new {
            New::Range => {
                let takes_small_ints = (1..=3).contains(&args.len()) && args.iter().all(|arg| arg.seen.only(Seen::INT));
                (class == Value::class(ty::RANGE) && takes_small_ints).then(|| self.new_range(args))
            }
            New::Enumerate => self.new_enumerate(only_argument(ty::ENUMERATE)?),
            New::Type => Some(self.class_of(only_argument(ty::TYPE)?)),
            New::Int => self.round_to_int(only_argument(ty::INT)?, None),
            New::Float => {
                let arg = only_argument(ty::FLOAT)?;
                arg.numeric().map(|_| self.float_operand(arg, Range::I64))
            }
        }
    }

    fn new_range(&mut self, args: &[Operand]) -> NodeId {
        let mut numbers: Vec<_> = args.iter().map(|arg| self.as_int(arg.node)).collect();
        if numbers.len() == 1 {
            numbers.insert(0, self.int(0));
        }
        numbers.resize(3, self.int(1));
        self.require(IntCC::NotEqual, numbers[2], 0);
        self.new_object(Kind::Range, 0, &numbers)
    }

    /// `int(x)` for a number, after `rounding` if there is any.
    fn round_to_int(&mut self, operand: Operand, rounding: Option<FloatOp>) -> Option<NodeId> {
        if operand.numeric()? == Numeric::Int {
            return Some(self.int_operand(operand));
        }
        let mut float = self.float_operand(operand, Range::I64);
        let magnitude = self.float_op(FloatOp::Abs, &[float]);
        let guard = self.require_float(FloatCC::LessThan, magnitude, Range::SMALL.high as f64);
        if let Some(rounding) = rounding {
            float = self.float_op(rounding, &[float]);
        }
        let int = self.convert(float, Repr::Int);
        Some(self.narrowed(int, Range::SMALL, guard))
    }

    fn builtin_function(&mut self, function: Function, args: &[Operand]) -> Option<NodeId> {
        let (one, two) = (exactly(args).map(|[only]| only), exactly(args));
        let may_guess = self.failures(Reason::Operand) == 0;
        match function {
            Function::Iter => self.new_plain_iterator(one?),
            Function::Len if one?.seen.only(Seen::STR) => Some(self.text_length(one?.node)),
            Function::Len => self.len(one?),
            Function::Type => Some(self.class_of(one?)),
            Function::Isinstance => two.and_then(|[value, wanted]| self.is_instance(value, wanted.node)),
            Function::Special => two.and_then(|[object, name]| self.special(object.node, name.node)),
            Function::Lookup => {
                two.and_then(|[class, name]| self.by_constant_name(helpers::stored_in_class, class.node, name.node))
            }
            Function::IsBuiltinClass => self.known_kind(one?.node).map(|kind| self.bool(kind == Kind::Type)),
            Function::Plain => Some(self.helper_on(helpers::plain, &[one?.node], Effect::None)),
            Function::OnlyStar => {
                let [sequence, _] = two?;
                let kind = super::containers::sequence_kind(sequence.seen)?;
                self.require_test(sequence.node, crate::ir::Test::Handle(kind), Reason::Operand);
                Some(sequence.node)
            }
            Function::MergeKeywords => {
                let [keywords, mapping, _] = exactly(args).filter(|_| may_guess)?;
                (self.known_kind(keywords.node) == Some(Kind::Dict)).then_some(())?;
                self.require_empty_dict(mapping.node);
                Some(self.bits(Value::NONE))
            }
            Function::Abs => self.absolute(one?),
            Function::Min | Function::Max => {
                let (first, rest) = args.split_first().filter(|(_, rest)| (1..=3).contains(&rest.len()))?;
                self.extreme(function == Function::Max, *first, rest)
            }
            Function::Divmod => {
                // The Rust half takes only inline ints, and an unboxed one may be wider.
                let [left, right] =
                    two.filter(|[left, right]| (left.seen | right.seen).only(Seen::INT))?.map(|operand| {
                        let int = self.as_int(operand.node);
                        self.fit(int, Range::SMALL, Reason::Operand)
                    });
                let (quotient, remainder) = self.floor_divmod(left, right);
                Some(self.new_object(Kind::Tuple, 2, &[quotient, remainder]))
            }
            Function::Ord => {
                let text = self.boxed(one.filter(|text| text.seen.only(Seen::STR) && may_guess)?.node);
                let is_ascii = self.is_ascii_char(text);
                self.guard(is_ascii, Reason::Operand);
                let shifted = self.wrapping_by(IntOp::Shr, text, 16);
                Some(self.wrapping_by(IntOp::And, shifted, 0x7F))
            }
            Function::Chr => {
                let code = self.as_int(one.filter(|code| code.seen.only(Seen::INT) && may_guess)?.node);
                let code = self.fit(code, Range::unsigned(7), Reason::Operand);
                Some(self.ascii_character(code))
            }
        }
    }

    fn text_length(&mut self, text: NodeId) -> NodeId {
        if let Some(text) = self.ascii(text) {
            return self.ranged(text.len, Range::LENGTH);
        }
        let unused = self.int(0);
        let len = self.pure_lookup(pure::str_len, text, unused);
        let len = self.unbox_known(len, Repr::Int);
        self.ranged(len, Range::LENGTH)
    }

    fn absolute(&mut self, number: Operand) -> Option<NodeId> {
        if number.seen.only(Seen::FLOAT) {
            let float = self.float_operand(number, Range::I64);
            return Some(self.float_op(FloatOp::Abs, &[float]));
        }
        let int = number.seen.only(Seen::INT).then(|| self.as_int(number.node))?;
        let zero = self.int(0);
        let (negated, is_negative) =
            (self.int_binary(Binary::Sub, zero, int, Overflow::NONE)?, self.compare(IntCC::SignedLessThan, int, zero));
        let magnitude = self.select(is_negative, negated, int);
        Some(self.narrowed(magnitude, Range::unsigned(63), None))
    }

    /// The first of the greatest or least, among ints alone or floats alone.
    fn extreme(&mut self, greatest: bool, first: Operand, rest: &[Operand]) -> Option<NodeId> {
        // Only two arguments have feedback, so any more are guessed to be like them.
        let repr = [(Seen::INT, Repr::Int), (Seen::FLOAT, Repr::Float)]
            .into_iter()
            .find(|&(only, _)| (first.seen | rest[0].seen).only(only))?
            .1;
        if rest.len() > 1 && self.failures(Reason::Operand) > 0 {
            return None;
        }
        let mut best = self.unbox(first.node, repr, Reason::Operand);
        for operand in rest {
            let other = self.unbox(operand.node, repr, Reason::Operand);
            let args = if greatest { [best, other] } else { [other, best] };
            let better = match repr {
                Repr::Int => self.compare(IntCC::SignedLessThan, args[0], args[1]),
                _ => self.emit(Op::FloatCompare(FloatCC::LessThan), &args, Repr::Bool),
            };
            let (a, b) = (self.range(best), self.range(other));
            best = self.select(better, other, best);
            if repr == Repr::Int {
                let pick = if greatest { i128::max } else { i128::min };
                best = self.narrowed(best, Range::new(pick(a.low, b.low), pick(a.high, b.high)), None);
            }
        }
        Some(best)
    }

    fn math_function(&mut self, function: Math, args: &[Operand]) -> Option<NodeId> {
        let [operand] = exactly(args)?;
        let is_int = operand.numeric()? == Numeric::Int;
        let called = match function {
            // Any other int goes through its own method, at a charge.
            Math::Floor | Math::Ceil | Math::Trunc if is_int => {
                let int = operand.seen.only(Seen::INT).then(|| self.as_int(operand.node))?;
                return Some(self.fit(int, Range::SMALL, Reason::Operand));
            }
            Math::Floor => return self.round_to_int(operand, Some(FloatOp::Floor)),
            Math::Ceil => return self.round_to_int(operand, Some(FloatOp::Ceil)),
            Math::Trunc => return self.round_to_int(operand, None),
            Math::Fabs => {
                let float = self.float_operand(operand, Range::I64);
                return Some(self.float_op(FloatOp::Abs, &[float]));
            }
            Math::Sqrt => {
                let float = self.float_operand(operand, Range::I64);
                self.require_float(FloatCC::GreaterThanOrEqual, float, 0.0);
                return Some(self.float_op(FloatOp::Sqrt, &[float]));
            }
            Math::Sin => pure::sin,
            Math::Cos => pure::cos,
            Math::Tan => pure::tan,
            Math::Asin => pure::asin,
            Math::Acos => pure::acos,
            Math::Atan => pure::atan,
            Math::Tanh => pure::tanh,
            Math::Log2 => pure::log2,
            Math::Log10 => pure::log10,
            Math::Exp => pure::exp,
            Math::Log => pure::log,
        };
        let float = self.float_operand(operand, Range::I64);
        let result = self.emit(Op::Pure(called as usize), &[float], Repr::Float);
        Some(self.require_finite(result))
    }
}
