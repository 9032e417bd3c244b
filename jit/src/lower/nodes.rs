//! Lowers arithmetic, tests, boxes, loads and stores.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, types};
use keelback_interp::Value;
use keelback_interp::value::tag;

use super::{Lowering, TRUSTED, type_of};
use crate::ir::{Access, FloatOp, IntOp, Node, Op, Repr, Test};

/// How far an inline int is shifted, and a float rotated.
const TAG_BITS: i64 = 16;
/// Where a bool keeps its truth.
const TRUTH_BIT: i64 = (Value::TRUE.bits() ^ Value::FALSE.bits()).ilog2() as i64;

impl Lowering<'_> {
    pub(super) fn node(&mut self, node: &Node) -> Option<clif::Value> {
        if matches!(node.op, Op::Narrowed | Op::Anchor) {
            return None;
        }
        let args: Vec<_> = node.args.iter().map(|&arg| self.value(arg)).collect();
        let from = node.args.first().map(|&arg| &self.job.graph[arg]);
        Some(match node.op {
            Op::Base => self.base,
            Op::Int(op) => self.int_op(op, args[0], args[1]),
            Op::Checked(op) => {
                let (result, overflowed) = match op {
                    IntOp::Add => self.builder.ins().sadd_overflow(args[0], args[1]),
                    IntOp::Sub => self.builder.ins().ssub_overflow(args[0], args[1]),
                    _ => self.builder.ins().smul_overflow(args[0], args[1]),
                };
                self.exit_unless(node, overflowed, false);
                result
            }
            Op::Float(op) => self.float_op(op, &args),
            Op::Compare(code) => self.builder.ins().icmp(code, args[0], args[1]),
            Op::FloatCompare(code) => self.builder.ins().fcmp(code, args[0], args[1]),
            Op::Is(test) => self.test(test, args[0]),
            Op::Select => self.builder.ins().select(args[0], args[1], args[2]),
            Op::Convert => self.convert(args[0], from?, node.repr),
            Op::Box => self.boxed(node, args[0], from?.repr),
            Op::BoxWide => self.box_wide(node, args[0], from?.repr),
            Op::Unbox => self.unboxed(args[0], node.repr),
            Op::UnboxWide => self.unbox_wide(node, args[0]),
            Op::Entry(_) => self.entry(args[0]),
            Op::Load(access) => self.load(access, args[0]),
            Op::Store(access) => {
                self.store(access, args[0], args[1]);
                return None;
            }
            Op::Guard(when) => {
                self.exit_unless(node, args[0], when);
                return None;
            }
            Op::New { kind, aux } => self.new_object(node, kind, aux, &args),
            _ => return self.call_or_poll(node, &args),
        })
    }

    fn int_op(&mut self, op: IntOp, left: clif::Value, right: clif::Value) -> clif::Value {
        let ins = self.builder.ins();
        match op {
            IntOp::Add => ins.iadd(left, right),
            IntOp::Sub => ins.isub(left, right),
            IntOp::Mul => ins.imul(left, right),
            IntOp::MulHigh => ins.umulhi(left, right),
            IntOp::UnsignedDiv => ins.udiv(left, right),
            IntOp::And => ins.band(left, right),
            IntOp::Or => ins.bor(left, right),
            IntOp::Xor => ins.bxor(left, right),
            IntOp::Shl => ins.ishl(left, right),
            IntOp::Shr => ins.sshr(left, right),
            IntOp::UnsignedShr => ins.ushr(left, right),
        }
    }

    fn float_op(&mut self, op: FloatOp, args: &[clif::Value]) -> clif::Value {
        let ins = self.builder.ins();
        match op {
            FloatOp::Add => ins.fadd(args[0], args[1]),
            FloatOp::Sub => ins.fsub(args[0], args[1]),
            FloatOp::Mul => ins.fmul(args[0], args[1]),
            FloatOp::Div => ins.fdiv(args[0], args[1]),
            FloatOp::Neg => ins.fneg(args[0]),
            FloatOp::Abs => ins.fabs(args[0]),
            FloatOp::Sqrt => ins.sqrt(args[0]),
            FloatOp::Floor => ins.floor(args[0]),
            FloatOp::Ceil => ins.ceil(args[0]),
        }
    }

    pub(super) fn test(&mut self, test: Test, value: clif::Value) -> clif::Value {
        let low = self.builder.ins().ireduce(types::I32, value);
        let (code, mask, wanted) = match test {
            Test::SmallInt => (IntCC::Equal, 0xFFFF, tag::INT.into()),
            Test::ShortStr => (IntCC::Equal, 0xFFFF, tag::SHORT_STR.into()),
            Test::Float => (IntCC::UnsignedGreaterThanOrEqual, 0xFFFF, tag::FLOAT.into()),
            Test::Bool => (IntCC::Equal, 0xFF_FFFF, Value::FALSE.bits() as i64),
            Test::Handle(kind) => (IntCC::Equal, 0xFF_FFFF, Value::handle_stamp(kind).into()),
        };
        let masked = self.builder.ins().band_imm_u(low, mask);
        self.builder.ins().icmp_imm_u(code, masked, wanted)
    }

    fn convert(&mut self, value: clif::Value, from: &Node, to: Repr) -> clif::Value {
        let ins = self.builder.ins();
        match (from.repr, to) {
            (Repr::Float, _) => ins.fcvt_to_sint_sat(types::I64, value),
            (Repr::Int, Repr::Float) => ins.fcvt_from_sint(types::F64, value),
            (Repr::Wide, _) => ins.isplit(value).0,
            (Repr::Int, _) if from.range.low < 0 => ins.sextend(types::I128, value),
            _ => ins.uextend(type_of(to), value),
        }
    }

    /// The bits of an inline int, and whether it fits.
    pub(super) fn inline_int(&mut self, int: clif::Value) -> (clif::Value, clif::Value) {
        let shifted = self.builder.ins().ishl_imm_u(int, TAG_BITS);
        let restored = self.builder.ins().sshr_imm_u(shifted, TAG_BITS);
        (shifted, self.builder.ins().icmp(IntCC::Equal, restored, int))
    }

    pub(super) fn boxed(&mut self, node: &Node, value: clif::Value, from: Repr) -> clif::Value {
        match from {
            Repr::Float => {
                let bits = self.builder.ins().bitcast(types::I64, MemFlagsData::new(), value);
                let rotated = self.builder.ins().rotl_imm_u(bits, TAG_BITS);
                self.builder.ins().iadd_imm_u(rotated, i64::from(tag::FLOAT))
            }
            Repr::Bool => {
                let truth = self.builder.ins().uextend(types::I64, value);
                let shifted = self.builder.ins().ishl_imm_u(truth, TRUTH_BIT);
                self.builder.ins().bor_imm_u(shifted, Value::FALSE.bits() as i64)
            }
            _ if node.exit.is_none() => self.builder.ins().ishl_imm_u(value, TAG_BITS),
            _ => {
                let (boxed, fits) = self.inline_int(value);
                self.exit_unless(node, fits, true);
                boxed
            }
        }
    }

    pub(super) fn unboxed(&mut self, value: clif::Value, to: Repr) -> clif::Value {
        match to {
            Repr::Float => {
                let rotated = self.builder.ins().iadd_imm_s(value, -i64::from(tag::FLOAT));
                let bits = self.builder.ins().rotr_imm_u(rotated, TAG_BITS);
                self.builder.ins().bitcast(types::F64, MemFlagsData::new(), bits)
            }
            Repr::Bool => self.builder.ins().icmp_imm_u(IntCC::Equal, value, Value::TRUE.bits() as i64),
            _ => self.builder.ins().sshr_imm_u(value, TAG_BITS),
        }
    }

    fn load(&mut self, Access { offset, bytes, .. }: Access, address: clif::Value) -> clif::Value {
        let ins = self.builder.ins();
        match bytes {
            1 => ins.uload8(types::I64, TRUSTED, address, offset),
            2 => ins.uload16(types::I64, TRUSTED, address, offset),
            4 => ins.uload32(TRUSTED, address, offset),
            _ => ins.load(types::I64, TRUSTED, address, offset),
        }
    }

    fn store(&mut self, Access { offset, bytes, .. }: Access, address: clif::Value, value: clif::Value) {
        let ins = self.builder.ins();
        match bytes {
            1 => ins.istore8(TRUSTED, value, address, offset),
            2 => ins.istore16(TRUSTED, value, address, offset),
            4 => ins.istore32(TRUSTED, value, address, offset),
            _ => ins.store(TRUSTED, value, address, offset),
        };
    }
}
