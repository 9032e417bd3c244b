//! From the IR to Cranelift's, and on to machine code.
//!
//! Native code is `fn(base, depth, fuel, engine) -> (value, fuel)`: `base` is where its frame's registers are on the
//! VM's stack, in bytes, and `depth` the frame's number. The value is [`Value::EXITED`] if the frame didn't finish.
//! The stub that stands in for a function without native code is the same for all VMs, and so needs the `engine`.

mod backend;
mod calls;
mod checks;
mod exits;
mod libcalls;
mod nodes;
mod objects;

pub use backend::{Assembled, Backend, MachineCode};

use cranelift_codegen::ir::{self as clif, AbiParam, BlockArg, InstBuilder, MemFlagsData, Signature, Type, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, Variable};
use rustc_hash::FxHashMap;

use crate::ir::{ExitId, Graph, NodeId, Op, Repr, SnapshotId, Terminator};
use crate::passes::Recipe;

/// The addresses that one VM's native code has built in.
#[derive(Clone, Copy)]
pub struct Addresses {
    pub vm: usize,
    pub table: usize,
    /// That of the VM's `Memory`.
    pub account: usize,
    pub engine: usize,
    pub exit_values: usize,
    pub arguments: usize,
}

/// All that compiling one graph needs. It refers to nothing in the VM but by number.
pub struct Job {
    pub graph: Graph,
    pub recipes: FxHashMap<SnapshotId, Recipe>,
    pub addresses: Addresses,
    pub unit: u32,
}

fn signature(call_conv: CallConv, params: &[Type], returns: &[Type]) -> Signature {
    let list = |types: &[Type]| types.iter().copied().map(AbiParam::new).collect();
    Signature { params: list(params), returns: list(returns), call_conv }
}

fn type_of(repr: Repr) -> Type {
    match repr {
        Repr::Wide => types::I128,
        Repr::Float => types::F64,
        Repr::Bool => types::I8,
        Repr::Boxed | Repr::Int | Repr::Nothing => types::I64,
    }
}

const TRUSTED: MemFlagsData = MemFlagsData::trusted();

struct Lowering<'a> {
    builder: FunctionBuilder<'a>,
    job: &'a Job,
    values: Vec<Option<clif::Value>>,
    blocks: Vec<clif::Block>,
    base: clif::Value,
    depth: clif::Value,
    fuel: Variable,
    /// The parameter, which is for use on entry only: later it would take a register.
    engine: clif::Value,
    /// The block for each exit that is jumped to.
    exits: Vec<(ExitId, clif::Block)>,
    /// Where the checks of a `checked` build go when they fail.
    failed_check: Option<clif::Block>,
    signatures: FxHashMap<Signature, clif::SigRef>,
}

impl<'a> Lowering<'a> {
    fn new(mut builder: FunctionBuilder<'a>, job: &'a Job) -> Lowering<'a> {
        let blocks: Vec<_> = job.graph.blocks.iter().map(|_| builder.create_block()).collect();
        builder.append_block_params_for_function_params(blocks[0]);
        builder.switch_to_block(blocks[0]);
        let [base, depth, initial_fuel, engine] =
            [0, 1, 2, 3].map(|position| builder.block_params(blocks[0])[position]);
        let fuel = builder.declare_var(types::I64);
        builder.def_var(fuel, initial_fuel);
        let mut values = vec![None; job.graph.nodes.len()];
        for (block, &lowered) in job.graph.blocks.iter().zip(&blocks) {
            for &phi in &block.phis {
                values[phi.0 as usize] = Some(builder.append_block_param(lowered, type_of(job.graph[phi].repr)));
            }
            if block.cold && lowered != blocks[0] {
                builder.set_cold_block(lowered);
            }
        }
        Lowering {
            builder,
            job,
            values,
            blocks,
            base,
            depth,
            fuel,
            engine,
            exits: Vec::new(),
            failed_check: None,
            signatures: FxHashMap::default(),
        }
    }

    fn run(mut self) -> FunctionBuilder<'a> {
        let graph = &self.job.graph;
        for (number, block) in graph.blocks.iter().enumerate() {
            if number > 0 {
                self.builder.switch_to_block(self.blocks[number]);
            }
            for &node in &block.nodes {
                match graph[node].op {
                    Op::Check(claim) => self.check(node, claim),
                    _ => self.values[node.0 as usize] = self.node(&graph[node]),
                }
            }
            self.terminator(&block.end);
        }
        self.emit_exits();
        self.emit_failed_check();
        self.builder.seal_all_blocks();
        self.builder
    }

    fn terminator(&mut self, end: &Terminator) {
        match end {
            Terminator::Jump(target, args) => {
                let args: Vec<BlockArg> = args.iter().map(|&arg| self.value(arg).into()).collect();
                self.builder.ins().jump(self.blocks[target.0 as usize], &args);
            }
            Terminator::Branch(condition, yes, no) => {
                let condition = self.value(*condition);
                self.builder.ins().brif(condition, self.blocks[yes.0 as usize], &[], self.blocks[no.0 as usize], &[]);
            }
            Terminator::Return(value) => {
                let results = [self.value(*value), self.builder.use_var(self.fuel)];
                self.builder.ins().return_(&results);
            }
            Terminator::Exit(exit) => {
                let block = self.exit_block(*exit);
                self.builder.ins().jump(block, &[]);
            }
            // The engine refuses a graph that has one.
            Terminator::Open => drop(self.builder.ins().trap(clif::TrapCode::STACK_OVERFLOW)),
        }
    }

    fn int(&mut self, number: i64) -> clif::Value {
        self.builder.ins().iconst(types::I64, number)
    }

    fn address(&mut self, address: usize) -> clif::Value {
        self.int(address as i64)
    }

    fn value(&mut self, id: NodeId) -> clif::Value {
        let node = &self.job.graph[id];
        match (node.op, node.repr) {
            (Op::Const(bits), Repr::Float) => self.builder.ins().f64const(f64::from_bits(bits)),
            (Op::Const(_), Repr::Wide) => {
                let [low, high] = [node.range.low, node.range.low >> 64].map(|half| self.int(half as i64));
                self.builder.ins().iconcat(low, high)
            }
            (Op::Const(bits), repr) => self.builder.ins().iconst(type_of(repr), bits as i64),
            (Op::Narrowed, _) => self.value(node.args[0]),
            _ => self.values[id.0 as usize].expect("a node comes after its arguments"),
        }
    }

    fn new_cold_block(&mut self) -> clif::Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes on only where `condition` is `when`; elsewhere goes to `other`.
    fn continue_if(&mut self, condition: clif::Value, when: bool, other: clif::Block) {
        self.continue_or_pass(condition, when, other, &[]);
    }

    /// The same, for a block that takes arguments.
    fn continue_or_pass(&mut self, condition: clif::Value, when: bool, other: clif::Block, args: &[BlockArg]) {
        let next = self.builder.create_block();
        if self.builder.current_block().is_some_and(|block| self.builder.func.layout.is_cold(block)) {
            self.builder.set_cold_block(next);
        }
        let (next_way, other_way) = ((next, &[][..]), (other, args));
        let (yes, no) = if when { (next_way, other_way) } else { (other_way, next_way) };
        self.builder.ins().brif(condition, yes.0, yes.1, no.0, no.1);
        self.builder.switch_to_block(next);
        self.builder.seal_block(next);
    }
}
