//! Lowers calls and budget tests. The fuel is a variable, and is in the VM only while the runtime is called.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, Type, types};
use cranelift_codegen::isa::CallConv;
use keelback_interp::exec::stack::Stack;
use keelback_interp::meter::Meter;
use keelback_interp::{Value, Vm};

use super::{Lowering, TRUSTED, signature, type_of};
use crate::engine::Engine;
use crate::ir::{NativeCallee, Node, Op};
use crate::runtime::{glue, stubs};

const VALUE_BYTES: i64 = size_of::<Value>() as i64;
/// Every helper takes this many words after the VM.
const HELPER_WORDS: usize = 3;

impl Lowering<'_> {
    fn call_value(
        &mut self,
        convention: CallConv,
        target: clif::Value,
        args: &[clif::Value],
        returns: &[Type],
    ) -> Vec<clif::Value> {
        let params: Vec<_> = args.iter().map(|&arg| self.builder.func.dfg.value_type(arg)).collect();
        let builder = &mut self.builder;
        let imported = self.signatures.entry(signature(convention, &params, returns));
        let imported = *imported.or_insert_with_key(|signature| builder.import_signature(signature.clone()));
        let call = self.builder.ins().call_indirect(imported, target, args);
        self.builder.inst_results(call).to_vec()
    }

    /// Calls a C function.
    pub(super) fn call(&mut self, address: usize, args: &[clif::Value], returns: &[Type]) -> Vec<clif::Value> {
        let target = self.address(address);
        let convention = if cfg!(windows) { CallConv::WindowsFastcall } else { self.builder.func.signature.call_conv };
        self.call_value(convention, target, args, returns)
    }

    /// Runs `work` with the fuel in the VM, less what is owed.
    pub(super) fn with_fuel_stored<R>(&mut self, owed: i32, work: impl FnOnce(&mut Self, clif::Value) -> R) -> R {
        let offset = (offset_of!(Vm, meter) + Meter::FUEL_OFFSET) as i32;
        let (vm, fuel) = (self.address(self.job.addresses.vm), self.builder.use_var(self.fuel));
        let fuel = self.plus(fuel, -i64::from(owed));
        self.builder.ins().store(TRUSTED, fuel, vm, offset);
        let result = work(self, vm);
        let vm = self.address(self.job.addresses.vm);
        let fuel = self.builder.ins().load(types::I64, TRUSTED, vm, offset);
        let fuel = self.plus(fuel, owed.into());
        self.builder.def_var(self.fuel, fuel);
        result
    }

    fn plus(&mut self, value: clif::Value, amount: i64) -> clif::Value {
        if amount == 0 { value } else { self.builder.ins().iadd_imm_s(value, amount) }
    }

    pub(super) fn exit_if_exited(&mut self, node: &Node, result: clif::Value) {
        let exited = self.builder.ins().icmp_imm_u(IntCC::Equal, result, Value::EXITED.bits() as i64);
        self.exit_unless(node, exited, false);
    }

    pub(super) fn call_or_poll(&mut self, node: &Node, args: &[clif::Value]) -> Option<clif::Value> {
        let (engine, position) = (self.job.addresses.engine, |lowering: &mut Self, values: u32| {
            lowering.plus(lowering.base, i64::from(values) * VALUE_BYTES)
        });
        let result = match node.op {
            Op::Spend(amount) => {
                let fuel = self.builder.use_var(self.fuel);
                let fuel = self.plus(fuel, -i64::from(amount));
                self.builder.def_var(self.fuel, fuel);
                return None;
            }
            Op::Poll | Op::Enter => {
                if node.op == Op::Enter && self.job.graph.needs.frames > 0 {
                    self.require_frames(node);
                }
                if node.op == Op::Enter {
                    self.require_values(node);
                }
                self.poll(node);
                return None;
            }
            Op::Pure(address) => {
                let halves = |lowering: &mut Self, arg: clif::Value| match lowering.builder.func.dfg.value_type(arg) {
                    types::I128 => <[_; 2]>::from(lowering.builder.ins().isplit(arg)).to_vec(),
                    _ => vec![arg],
                };
                let args: Vec<_> = args.iter().flat_map(|&arg| halves(self, arg)).collect();
                return Some(self.call(address, &args, &[type_of(node.repr)])[0]);
            }
            Op::Helper { address, owed, .. } => self.with_fuel_stored(owed, |lowering, vm| {
                let mut args = [&[vm], args].concat();
                args.resize(1 + HELPER_WORDS, vm);
                lowering.call(address, &args, &[types::I64])[0]
            }),
            Op::Native { callee, first, end, may_fall_back, .. } => self.with_fuel_stored(0, |lowering, _| {
                let (glue, address) = match callee {
                    NativeCallee::Builtin(address) if may_fall_back => (glue::native::<true> as *const (), address),
                    NativeCallee::Builtin(address) => (glue::native::<false> as *const (), address),
                    NativeCallee::Host(number) => (glue::host as *const (), number as usize),
                };
                let args = [
                    lowering.address(engine),
                    lowering.address(address),
                    position(lowering, first),
                    lowering.int((end - first).into()),
                ];
                lowering.call(glue as usize, &args, &[types::I64])[0]
            }),
            Op::Step { code, ip, base, depth } => {
                let outcome = self.with_fuel_stored(0, |lowering, _| {
                    let depth = lowering.plus(lowering.depth, depth.into());
                    let args = [
                        lowering.address(engine),
                        lowering.address(code),
                        lowering.address(ip),
                        position(lowering, base),
                        depth,
                    ];
                    lowering.call(glue::step as *const () as usize, &args, &[types::I64])[0]
                });
                self.exit_if_exited(node, outcome);
                return Some(self.builder.ins().icmp_imm_u(IntCC::Equal, outcome, Value::TRUE.bits() as i64));
            }
            Op::Call { base, depth } => {
                let (base, depth) = (position(self, base), self.plus(self.depth, depth.into()));
                let frame = [base, depth, self.builder.use_var(self.fuel), self.address(engine)];
                let results = self.call_value(self.builder.func.signature.call_conv, args[0], &frame, &[types::I64; 2]);
                self.builder.def_var(self.fuel, results[1]);
                results[0]
            }
            _ => return None,
        };
        self.exit_if_exited(node, result);
        Some(result)
    }

    fn require_frames(&mut self, node: &Node) {
        let (limit, deepest) = (
            self.builder.ins().load(types::I64, TRUSTED, self.engine, Engine::DEPTH_LIMIT_OFFSET as i32),
            self.plus(self.depth, self.job.graph.needs.frames.into()),
        );
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, deepest, limit);
        self.exit_unless(node, fits, true);
    }

    fn require_values(&mut self, node: &Node) {
        let stack = self.address(self.job.addresses.vm + offset_of!(Vm, stack));
        let [start, end] = [Stack::VALUES_OFFSET, Stack::END_OFFSET]
            .map(|offset| self.builder.ins().load(types::I64, TRUSTED, stack, offset as i32));
        let top = self.plus(self.base, i64::from(self.job.graph.needs.values) * VALUE_BYTES);
        let top = self.builder.ins().iadd(start, top);
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, top, end);
        self.exit_unless(node, fits, true);
    }

    /// The stub that gets the next slice keeps every register, so the hot path spills nothing for it.
    fn poll(&mut self, node: &Node) {
        let has_enough = |lowering: &mut Self| {
            let fuel = lowering.builder.use_var(lowering.fuel);
            lowering.builder.ins().icmp_imm_s(
                IntCC::SignedGreaterThanOrEqual,
                fuel,
                i64::from(lowering.job.graph.needs.fuel),
            )
        };
        let (refuel, done, enough) = (self.new_cold_block(), self.builder.create_block(), has_enough(self));
        self.builder.ins().brif(enough, done, &[], refuel, &[]);
        self.builder.switch_to_block(refuel);
        self.with_fuel_stored(0, |lowering, vm| {
            let stub = lowering.address(stubs::refuel as *const () as usize);
            lowering.call_value(CallConv::PreserveAll, stub, &[vm], &[]);
        });
        let enough = has_enough(self);
        self.exit_unless(node, enough, true);
        self.builder.ins().jump(done, &[]);
        self.builder.switch_to_block(done);
    }
}
