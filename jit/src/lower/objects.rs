//! Lowers allocation, and ints that live in the heap.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use keelback_interp::heap::{Entry, Heap};
use keelback_interp::memory::SpareList;
use keelback_interp::{Kind, Value, Vm};

use super::{Lowering, TRUSTED};
use crate::ir::{Node, Repr, Test};
use crate::layout::{Layout, Word};
use crate::runtime::helpers;

fn word_offset(word: usize) -> i32 {
    (Entry::PAYLOAD_OFFSET + word * size_of::<Value>()) as i32
}

impl Lowering<'_> {
    pub(super) fn entry(&mut self, handle: clif::Value) -> clif::Value {
        let offset = self.builder.ins().ushr_imm_u(handle, 32);
        self.builder.ins().iadd_imm_s(offset, self.job.addresses.table as i64)
    }

    pub(super) fn new_object(&mut self, node: &Node, kind: Kind, aux: u32, parts: &[clif::Value]) -> clif::Value {
        let graph = &self.job.graph;
        let constant = |part: usize| graph[node.args[part]].constant().and_then(Value::as_small).unwrap_or(0) as usize;
        let layout = Layout::of(kind, aux, parts.len(), constant);
        let offset = self.free_entry(node);
        let block = (!layout.block.is_empty()).then(|| self.take_block(node, layout.block.len() * size_of::<Value>()));
        let value_of = |lowering: &mut Self, word: Word| match word {
            Word::Part(part) => Some(parts[part]),
            Word::Bits(bits) => Some(lowering.int(bits as i64)),
            Word::Block => block,
            Word::Spare => None,
        };
        for (position, &word) in layout.block.iter().enumerate() {
            if let Some((value, block)) = value_of(self, word).zip(block) {
                self.builder.ins().store(TRUSTED, value, block, (position * size_of::<Value>()) as i32);
            }
        }
        let payload: Vec<_> = layout.payload.iter().filter_map(|&word| value_of(self, word)).collect();
        self.occupy(offset, kind, (layout.flags, layout.aux), &payload)
    }

    /// Takes a spare block, as `Memory::allocate` does, or else asks for a fresh one.
    fn take_block(&mut self, node: &Node, bytes: usize) -> clif::Value {
        let (fresh, done) = (self.new_cold_block(), self.builder.create_block());
        let block = self.builder.append_block_param(done, types::I64);
        if let Some(list) = SpareList::of(bytes) {
            let account = self.address(self.job.addresses.account);
            let spare = self.builder.ins().load(types::I64, TRUSTED, account, list.head as i32);
            self.continue_if(spare, true, fresh);
            let next = self.builder.ins().load(types::I64, TRUSTED, spare, 0);
            self.builder.ins().store(TRUSTED, next, account, list.head as i32);
            for (counter, change) in [(list.used, list.cost as i64), (list.spare, -(list.cost as i64))] {
                let count = self.builder.ins().load(types::I64, TRUSTED, account, counter as i32);
                let count = self.builder.ins().iadd_imm_s(count, change);
                self.builder.ins().store(TRUSTED, count, account, counter as i32);
            }
            self.builder.ins().jump(done, &[spare.into()]);
        } else {
            self.builder.ins().jump(fresh, &[]);
        }
        self.builder.switch_to_block(fresh);
        let args = [self.address(self.job.addresses.vm), self.int(bytes as i64)];
        let start = self.call(helpers::allocate as *const () as usize, &args, &[types::I64])[0];
        self.exit_unless(node, start, true);
        self.builder.ins().jump(done, &[start.into()]);
        self.builder.switch_to_block(done);
        block
    }

    fn free_list(&mut self) -> clif::Value {
        self.address(self.job.addresses.vm + offset_of!(Vm, heap) + Heap::FREE_OFFSET)
    }

    /// The offset of the first free entry.
    fn free_entry(&mut self, node: &Node) -> clif::Value {
        let free_list = self.free_list();
        let offset = self.builder.ins().uload32(TRUSTED, free_list, 0);
        self.exit_unless(node, offset, true);
        offset
    }

    /// Puts an object in the first free entry, as `Heap::occupy` does.
    fn occupy(
        &mut self,
        offset: clif::Value,
        kind: Kind,
        (flags, aux): (u8, u32),
        words: &[clif::Value],
    ) -> clif::Value {
        let free_list = self.free_list();
        let entry = self.builder.ins().iadd_imm_s(offset, self.job.addresses.table as i64);
        let next = self.builder.ins().load(types::I32, TRUSTED, entry, Entry::AUX_OFFSET as i32);
        self.builder.ins().store(TRUSTED, next, free_list, 0);

        // The header's first word is the mark, which is 0, the flags, then the kind and generation as a handle has them.
        const { assert!(Entry::KIND_OFFSET == 2 && Entry::GENERATION_OFFSET == 3 && Entry::AUX_OFFSET == 4) };
        let generation = self.builder.ins().uload8(types::I64, TRUSTED, entry, Entry::GENERATION_OFFSET as i32);
        let generation = self.builder.ins().ishl_imm_u(generation, 24);
        let header = self
            .builder
            .ins()
            .bor_imm_u(generation, i64::from(aux) << 32 | (kind as i64) << 16 | i64::from(flags) << 8);
        self.builder.ins().store(TRUSTED, header, entry, 0);
        for (word, &value) in words.iter().enumerate() {
            self.builder.ins().store(TRUSTED, value, entry, word_offset(word));
        }
        let high = self.builder.ins().ishl_imm_u(offset, 32);
        let low = self.builder.ins().bor_imm_u(generation, i64::from(Value::handle_stamp(kind)));
        self.builder.ins().bor(high, low)
    }

    pub(super) fn box_wide(&mut self, node: &Node, int: clif::Value, from: Repr) -> clif::Value {
        let (low, high) = if from == Repr::Wide {
            self.builder.ins().isplit(int)
        } else {
            (int, self.builder.ins().sshr_imm_u(int, 63))
        };
        let (inline, mut fits) = self.inline_int(low);
        if from == Repr::Wide {
            let sign = self.builder.ins().sshr_imm_u(low, 63);
            let is_narrow = self.builder.ins().icmp(IntCC::Equal, sign, high);
            fits = self.builder.ins().band(fits, is_narrow);
        }
        let (in_heap, done) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(fits, done, &[inline.into()], in_heap, &[]);
        let boxed = self.builder.append_block_param(done, types::I64);
        self.builder.switch_to_block(in_heap);
        let offset = self.free_entry(node);
        let handle = self.occupy(offset, Kind::Wide, (0, 0), &[low, high]);
        self.builder.ins().jump(done, &[handle.into()]);
        self.builder.switch_to_block(done);
        boxed
    }

    pub(super) fn unbox_wide(&mut self, node: &Node, value: clif::Value) -> clif::Value {
        let (is_inline, int) = (self.test(Test::SmallInt, value), self.unboxed(value, Repr::Int));
        let sign = self.builder.ins().sshr_imm_u(value, 63);
        let (in_heap, done) = (self.builder.create_block(), self.builder.create_block());
        let [low, high] = [types::I64; 2].map(|half| self.builder.append_block_param(done, half));
        self.builder.ins().brif(is_inline, done, &[int.into(), sign.into()], in_heap, &[]);
        self.builder.switch_to_block(in_heap);
        let is_wide = self.test(Test::Handle(Kind::Wide), value);
        self.exit_unless(node, is_wide, true);
        let entry = self.entry(value);
        let halves = [0, 1].map(|word| self.builder.ins().load(types::I64, TRUSTED, entry, word_offset(word)).into());
        self.builder.ins().jump(done, &halves);
        self.builder.switch_to_block(done);
        self.builder.ins().iconcat(low, high)
    }
}
