//! Builtins that become a few instructions. Each matches a Rust half that charges nothing for these arguments.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use keelback_bytecode::Instr;
use keelback_interp::builtins::text::case::CharClass;
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::dispatch::quick::sites::Overflow;
use keelback_interp::ops::arithmetic::Binary;
use keelback_interp::{Kind, Value, ty};

use super::arithmetic::{Numeric, Operand};
use super::{Builder, Step};
use crate::ir::{Effect, FloatOp, IntOp, NodeId, Op, Range, Reason, Repr};
use crate::runtime::{helpers, pure};

impl Builder<'_> {
    /// Does the call if it is one that has an inline form. `args` start with the receiver or class, if any.
    pub(super) fn intrinsic(&mut self, instr: Instr, module: &str, name: &str, args: &[NodeId]) -> Step<bool> {
        // Feedback covers the first two arguments that the call itself passes.
        let (left, right) = self.feedback()?;
        let Some(added) = args.len().checked_sub(instr.c.into()) else { return Ok(false) };
        let (receiver, passed) = args.split_at(added);
        let seen = [left, right].into_iter().chain(std::iter::repeat(Seen::INT));
        let passed: Vec<_> =
            passed.iter().zip(seen).map(|(&node, seen)| Operand { node, seen: self.expected(node, seen) }).collect();
        let result = match (module, name, receiver, &passed[..]) {
            ("builtins", "list.append", &[list], &[item]) => {
                return self.append(instr, list, item.node, Some(instr.a)).map(|()| true);
            }
            ("builtins", "list.pop", &[list], []) => Some(self.pop(list)),
            ("builtins", "dict.get", &[dict], [key, rest @ ..])
                if rest.len() <= 1 && self.failures(Reason::Helper) == 0 =>
            {
                let default = rest.first().map_or_else(|| self.bits(Value::NONE), |default| default.node);
                Some(if self.may_probe(*key) {
                    let ((value, is_present), default) = (self.probe(dict, Kind::Dict, *key), self.boxed(default));
                    self.select(is_present, value, default)
                } else {
                    self.helper_on(helpers::dict_get, &[dict, key.node, default], Effect::None)
                })
            }
            ("builtins", "dict.setdefault", &[dict], &[key, _]) if self.may_probe(key) => {
                return self.find_default(instr, dict, key).map(|()| false);
            }
            ("builtins", "dict.items", &[dict], []) => self.new_view(dict, ty::DICT_ITEMS),
            ("builtins", "dict.values", &[dict], []) => self.new_view(dict, ty::DICT_VALUES),
            ("builtins", "iter", [], &[source]) => self.new_plain_iterator(source),
            ("builtins", "set.add", &[set], &[member]) if self.failures(Reason::Helper) == 0 => {
                Some(self.helper_on(helpers::set_add, &[set, member.node], Effect::Tables))
            }
            ("builtins", "next", [], &[generator]) if self.may_resume(generator.node, false) => {
                let none = self.bits(Value::NONE);
                return self.resume_generator(instr, generator.node, none).map(|()| true);
            }
            ("builtins", "_send", &[generator], &[sent]) if self.may_resume(generator, true) => {
                return self.resume_generator(instr, generator, sent.node).map(|()| true);
            }
            ("builtins", _, &[subject], []) if let Some(class) = CharClass::named(name) => {
                return self.test_character(instr, subject, class).map(|()| false);
            }
            ("builtins", _, &[class], _) => {
                self.graph[class].constant().and_then(|class| self.construct_builtin(class, name, &passed))
            }
            ("builtins", _, [], _) => self.builtin_function(name, &passed),
            ("math", _, [], &[operand]) => self.math_function(name, operand),
            _ => None,
        };
        result.into_iter().for_each(|result| self.set(instr.a, result));
        Ok(result.is_some())
    }

    /// Does a call such as `subject.isdigit()` where the subject is one ASCII character.
    fn test_character(&mut self, instr: Instr, subject: NodeId, class: CharClass) -> Step {
        let subject = self.boxed(subject);
        let is_character = self.is_ascii_char(subject);
        self.case(instr, is_character, |builder| {
            let code = builder.wrapping_by(IntOp::Shr, subject, 16);
            let [low, high] = [0, 64].map(|shift| builder.int((class.ascii_members() >> shift) as i64));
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

    fn construct_builtin(&mut self, class: Value, name: &str, args: &[Operand]) -> Option<NodeId> {
        let small_ints = args.iter().all(|arg| arg.seen.only(Seen::INT));
        match (class.as_class_id()?, name, args) {
            (ty::RANGE, "range.__new__", [_] | [_, _] | [_, _, _]) if small_ints => {
                let mut numbers: Vec<_> = args.iter().map(|arg| self.as_int(arg.node)).collect();
                if numbers.len() == 1 {
                    numbers.insert(0, self.int(0));
                }
                numbers.resize(3, self.int(1));
                self.require(IntCC::NotEqual, numbers[2], 0);
                Some(self.new_object(Kind::Range, 0, &numbers))
            }
            (ty::ENUMERATE, "enumerate.__new__", &[source]) => self.new_enumerate(source),
            (ty::TYPE, "type.__new__", &[value]) => Some(self.class_of(value)),
            (ty::INT, "int.__new__", &[arg]) => self.round_to_int(arg, None),
            (ty::FLOAT, "float.__new__", &[arg]) => arg.numeric().map(|_| self.float_operand(arg, Range::I64)),
            _ => None,
        }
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

    fn builtin_function(&mut self, name: &str, args: &[Operand]) -> Option<NodeId> {
        match (name, args) {
            ("len", &[text]) if text.seen.only(Seen::STR) => {
                if let Some(text) = self.ascii(text.node) {
                    return Some(self.ranged(text.len, Range::LENGTH));
                }
                let unused = self.int(0);
                let len = self.pure_lookup(pure::str_len, text.node, unused);
                let len = self.unbox_known(len, Repr::Int);
                Some(self.ranged(len, Range::LENGTH))
            }
            ("len", &[container]) => self.len(container),
            ("_type", &[value]) => Some(self.class_of(value)),
            ("isinstance", &[value, wanted]) => self.is_instance(value, wanted.node),
            ("_special", &[object, name]) => self.special(object.node, name.node),
            ("_lookup", &[class, name]) => self.by_constant_name(helpers::stored_in_class, class.node, name.node),
            ("_is_builtin_class", &[class]) => self.known_kind(class.node).map(|kind| self.bool(kind == Kind::Type)),
            ("_plain", &[value]) => Some(self.helper_on(helpers::plain, &[value.node], Effect::None)),
            ("_only_star", &[sequence, _]) => {
                let kind = super::containers::sequence_kind(sequence.seen)?;
                self.require_test(sequence.node, crate::ir::Test::Handle(kind), Reason::Operand);
                Some(sequence.node)
            }
            ("_merge_keywords", &[keywords, mapping, _]) if self.failures(Reason::Operand) == 0 => {
                (self.known_kind(keywords.node) == Some(Kind::Dict)).then_some(())?;
                self.require_empty_dict(mapping.node);
                Some(self.bits(Value::NONE))
            }
            ("abs", &[number]) => self.absolute(number),
            ("min" | "max", [first, rest @ ..]) if (1..=3).contains(&rest.len()) => {
                self.extreme(name == "max", *first, rest)
            }
            ("divmod", &[left, right]) if (left.seen | right.seen).only(Seen::INT) => {
                // The Rust half takes only inline ints, and an unboxed one may be wider.
                let [left, right] = [left, right].map(|operand| {
                    let int = self.as_int(operand.node);
                    self.fit(int, Range::SMALL, Reason::Operand)
                });
                let (quotient, remainder) = self.floor_divmod(left, right);
                Some(self.new_object(Kind::Tuple, 2, &[quotient, remainder]))
            }
            ("ord", &[text]) if text.seen.only(Seen::STR) && self.failures(Reason::Operand) == 0 => {
                let text = self.boxed(text.node);
                let is_ascii = self.is_ascii_char(text);
                self.guard(is_ascii, Reason::Operand);
                let shifted = self.wrapping_by(IntOp::Shr, text, 16);
                Some(self.wrapping_by(IntOp::And, shifted, 0x7F))
            }
            ("chr", &[code]) if code.seen.only(Seen::INT) && self.failures(Reason::Operand) == 0 => {
                let code = self.as_int(code.node);
                let code = self.fit(code, Range::unsigned(7), Reason::Operand);
                Some(self.ascii_character(code))
            }
            _ => None,
        }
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

    fn math_function(&mut self, name: &str, operand: Operand) -> Option<NodeId> {
        operand.numeric()?;
        match name {
            // Any other int goes through its own method, at a charge.
            "floor" | "ceil" | "trunc" if operand.numeric() == Some(Numeric::Int) => {
                let int = operand.seen.only(Seen::INT).then(|| self.as_int(operand.node))?;
                return Some(self.fit(int, Range::SMALL, Reason::Operand));
            }
            "floor" => return self.round_to_int(operand, Some(FloatOp::Floor)),
            "ceil" => return self.round_to_int(operand, Some(FloatOp::Ceil)),
            "trunc" => return self.round_to_int(operand, None),
            _ => {}
        }
        let function = pure::math_function(name);
        let float =
            (function.is_some() || matches!(name, "sqrt" | "fabs")).then(|| self.float_operand(operand, Range::I64))?;
        Some(match function {
            Some(function) => {
                let result = self.emit(Op::Pure(function as usize), &[float], Repr::Float);
                self.require_finite(result)
            }
            None if name == "fabs" => self.float_op(FloatOp::Abs, &[float]),
            None => {
                self.require_float(FloatCC::GreaterThanOrEqual, float, 0.0);
                self.float_op(FloatOp::Sqrt, &[float])
            }
        })
    }
}
