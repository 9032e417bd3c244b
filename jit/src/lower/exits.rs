//! Lowers exits. Each names itself and goes to its snapshot's block, which stores the raw values that the
//! stack lacks; from there one call to the runtime does the rest.

use std::collections::BTreeMap;

use cranelift_codegen::ir::{self as clif, InstBuilder, types};

use super::Lowering;
use crate::ir::{ExitId, Node, Repr};
use crate::runtime::glue;

impl Lowering<'_> {
    pub(super) fn exit_block(&mut self, exit: ExitId) -> clif::Block {
        let block = self.new_cold_block();
        self.exits.push((exit, block));
        block
    }

    pub(super) fn exit_unless(&mut self, node: &Node, condition: clif::Value, when: bool) {
        let block = self.exit_block(node.exit.expect("a node that can fail has an exit"));
        self.continue_if(condition, when, block);
    }

    /// A cold block that takes the number of an exit and the fuel.
    fn new_exit_stage(&mut self) -> clif::Block {
        let block = self.new_cold_block();
        self.builder.append_block_param(block, types::I32);
        self.builder.append_block_param(block, types::I64);
        block
    }

    pub(super) fn emit_exits(&mut self) {
        if self.exits.is_empty() {
            return;
        }
        let (job, common, mut snapshots) = (self.job, self.new_exit_stage(), BTreeMap::new());
        for (exit, block) in std::mem::take(&mut self.exits) {
            let snapshot = job.graph.exits[exit.0 as usize].snapshot;
            let target = match job.recipes[&snapshot].stored.is_empty() {
                true => common,
                false => snapshots.entry(snapshot.0).or_insert_with(|| (snapshot, self.new_exit_stage())).1,
            };
            self.builder.switch_to_block(block);
            let args = [self.builder.ins().iconst(types::I32, i64::from(exit.0)), self.builder.use_var(self.fuel)];
            self.builder.ins().jump(target, &args.map(Into::into));
        }

        for (snapshot, block) in snapshots.into_values() {
            self.builder.switch_to_block(block);
            let (buffer, mut offset) = (self.address(job.addresses.exit_values), 0);
            for &node in &job.recipes[&snapshot].stored {
                let value = self.value(node);
                self.builder.ins().store(clif::MemFlagsData::new().with_notrap(), value, buffer, offset);
                offset += if job.graph[node].repr == Repr::Wide { 16 } else { 8 };
            }
            let args: Vec<clif::BlockArg> =
                self.builder.block_params(block).iter().map(|&param| param.into()).collect();
            self.builder.ins().jump(common, &args);
        }

        self.builder.switch_to_block(common);
        let [exit, fuel] = [0, 1].map(|position| self.builder.block_params(common)[position]);
        self.builder.def_var(self.fuel, fuel);
        let value = self.with_fuel_stored(0, |lowering, _| {
            let unit = lowering.builder.ins().iconst(types::I32, i64::from(job.unit));
            let args = [lowering.address(job.addresses.engine), unit, exit, lowering.base, lowering.depth];
            lowering.call(glue::exit as *const () as usize, &args, &[types::I64])[0]
        });
        let fuel = self.builder.use_var(self.fuel);
        self.builder.ins().return_(&[value, fuel]);
    }
}
