//! Lowers the checks of a `checked` build.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, types};
use keelback_interp::Kind;
use keelback_interp::heap::Entry;

use super::{Lowering, TRUSTED};
use crate::engine::Engine;
use crate::ir::{Access, Alias, Claim, Node, NodeId, Op, Range, Repr, Test};

/// No panic can pass through native frames, so this aborts.
extern "C" fn broken(engine: &Engine, unit: u32, check: u32) {
    let unit = engine.unit(unit);
    let graph = unit.graph.as_ref().expect("a checked build keeps it");
    panic!("native code failed v{check}, {:?}, in:\n{graph}", graph[NodeId(check)].op)
}

impl Lowering<'_> {
    pub(super) fn check(&mut self, id: NodeId, claim: Claim) {
        let graph = &self.job.graph;
        let (subject, others) = (&graph[graph[id].args[0]], &graph[id].args[1..]);
        let value = self.value(graph[id].args[0]);
        let (condition, wanted) = match claim {
            Claim::InRange => (self.is_within(value, subject.range), true),
            Claim::Truth(truth) => (value, truth),
            Claim::Is(test, holds) => (self.test(test, value), holds),
            Claim::Live(kind) => (self.is_live(value, kind), true),
            Claim::Compare(code, holds) => {
                let other = self.value(others[0]);
                (self.builder.ins().icmp(code, value, other), holds)
            }
            Claim::Load(access) => {
                // A variable's value may be known unboxed, and a large int has no one box.
                let value = match subject.repr {
                    Repr::Boxed => value,
                    _ if !matches!(access.alias, Alias::Variable(_)) => value,
                    Repr::Wide => return,
                    Repr::Int if !subject.range.within(Range::SMALL) => return,
                    repr => self.boxed(&graph[id], value, repr),
                };
                (self.gives_again(Op::Load(access), others, subject, value), true)
            }
            Claim::Pure(address) => (self.gives_again(Op::Pure(address), others, subject, value), true),
        };
        self.abort_unless(id, condition, wanted);
    }

    fn is_within(&mut self, int: clif::Value, range: Range) -> clif::Value {
        let is_wide = self.builder.func.dfg.value_type(int) == types::I128;
        let [low, span] = [range.low, range.high.wrapping_sub(range.low)].map(|number| {
            let low = self.int(number as i64);
            let high = is_wide.then(|| self.int((number >> 64) as i64));
            high.map_or(low, |high| self.builder.ins().iconcat(low, high))
        });
        let offset = self.builder.ins().isub(int, low);
        self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, offset, span)
    }

    /// What is no handle at all may fault instead, which does as well.
    fn is_live(&mut self, handle: clif::Value, kind: Kind) -> clif::Value {
        let entry = self.entry(handle);
        if kind == Kind::Shape {
            // An instance names its shape by the offset alone.
            let own = self.builder.ins().uload8(types::I64, TRUSTED, entry, Entry::KIND_OFFSET as i32);
            return self.builder.ins().icmp_imm_u(IntCC::Equal, own, kind as i64);
        }
        let own = self.builder.ins().load(types::I16, TRUSTED, entry, Entry::KIND_OFFSET as i32);
        let shifted = self.builder.ins().ushr_imm_u(handle, 16);
        let repeated = self.builder.ins().ireduce(types::I16, shifted);
        let (is_sealed, is_handle) =
            (self.builder.ins().icmp(IntCC::Equal, own, repeated), self.test(Test::Handle(kind), handle));
        let is_live = self.builder.ins().band(is_sealed, is_handle);
        if kind != Kind::Str {
            return is_live;
        }
        // A short str reads the first entry, and ignores what it finds.
        let is_first = self.builder.ins().icmp_imm_u(IntCC::Equal, handle, 0);
        self.builder.ins().bor(is_live, is_first)
    }

    /// Whether `op`, which made the node `like`, gives the bits of `value` now.
    fn gives_again(&mut self, op: Op, args: &[NodeId], like: &Node, value: clif::Value) -> clif::Value {
        let again = self.node(&Node { op, args: args.to_vec(), ..like.clone() }).expect("it has a result");
        let [value, again] = [value, again].map(|value| match self.builder.func.dfg.value_type(value) {
            types::F64 => self.builder.ins().bitcast(types::I64, MemFlagsData::new(), value),
            _ => value,
        });
        let is_same = self.builder.ins().icmp(IntCC::Equal, value, again);
        if !matches!(op, Op::Load(Access { alias: Alias::Variable(_), .. })) {
            return is_same;
        }
        // A loop may carry a variable's large int in a second box.
        let [is_wide, is_wide_again] = [value, again].map(|value| self.test(Test::Handle(Kind::Wide), value));
        let are_wide = self.builder.ins().band(is_wide, is_wide_again);
        self.builder.ins().bor(is_same, are_wide)
    }

    fn abort_unless(&mut self, check: NodeId, condition: clif::Value, when: bool) {
        let failed = self.failed_check.unwrap_or_else(|| {
            let block = self.new_cold_block();
            self.builder.append_block_param(block, types::I32);
            block
        });
        self.failed_check = Some(failed);
        let number = self.builder.ins().iconst(types::I32, i64::from(check.0));
        self.continue_or_pass(condition, when, failed, &[number.into()]);
    }

    pub(super) fn emit_failed_check(&mut self) {
        let Some(block) = self.failed_check else { return };
        self.builder.switch_to_block(block);
        let unit = self.builder.ins().iconst(types::I32, i64::from(self.job.unit));
        let args = [self.address(self.job.addresses.engine), unit, self.builder.block_params(block)[0]];
        self.call(broken as *const () as usize, &args, &[]);
        self.builder.ins().trap(clif::TrapCode::STACK_OVERFLOW);
    }
}
