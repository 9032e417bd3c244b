//! Lowers allocation, and ints that live in the heap.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use keelback_interp::heap::{Entry, Heap};
use keelback_interp::{Kind, Value, Vm};

use super::{Lowering, TRUSTED};
use crate::ir::{Node, Repr, Test};
use crate::runtime::helpers;

const PAYLOAD_WORDS: usize = 3;

fn word_offset(word: usize) -> i32 {
    (Entry::PAYLOAD_OFFSET + word * size_of::<Value>()) as i32
}

impl Lowering<'_> {
    pub(super) fn entry(&mut self, handle: clif::Value) -> clif::Value {
        let offset = self.builder.ins().ushr_imm_u(handle, 32);
        self.builder.ins().iadd_imm_s(offset, self.job.addresses.table as i64)
    }

    pub(super) fn new_object(&mut self, node: &Node, kind: Kind, aux: u32, parts: &[clif::Value]) -> clif::Value {
        let is_growable = matches!(kind, Kind::List | Kind::Dict);
        if is_growable && parts.is_empty() {
            // Both start with a dangling pointer, and then counts that are 0.
            let words = [align_of::<Value>() as i64, 0, 0].map(|word| self.int(word));
            return self.take_entry(node, kind, aux, &words);
        }
        if !is_growable && parts.len() <= PAYLOAD_WORDS {
            // The collector looks at all three words of an instance or a cell.
            let filler = matches!(kind, Kind::Instance | Kind::Cell).then(|| self.int(Value::NONE.bits() as i64));
            let words: Vec<_> = parts.iter().copied().chain(filler.into_iter().cycle()).take(PAYLOAD_WORDS).collect();
            return self.take_entry(node, kind, aux, &words);
        }
        let buffer = self.address(self.job.addresses.arguments);
        for (position, &part) in parts.iter().enumerate() {
            self.builder.ins().store(TRUSTED, part, buffer, (position * size_of::<Value>()) as i32);
        }
        let header = (kind as i64) << 32 | i64::from(aux);
        let args = [self.address(self.job.addresses.vm), buffer, self.int(parts.len() as i64), self.int(header)];
        let object = self.call(helpers::new_object as *const () as usize, &args, &[types::I64])[0];
        self.exit_if_exited(node, object);
        object
    }

    /// Takes the first free entry, as `Heap::occupy` does.
    fn take_entry(&mut self, node: &Node, kind: Kind, aux: u32, words: &[clif::Value]) -> clif::Value {
        let free_list = self.address(self.job.addresses.vm + offset_of!(Vm, heap) + Heap::FREE_OFFSET);
        let offset = self.builder.ins().uload32(TRUSTED, free_list, 0);
        self.exit_unless(node, offset, true);
        let entry = self.builder.ins().iadd_imm_s(offset, self.job.addresses.table as i64);
        let next = self.builder.ins().load(types::I32, TRUSTED, entry, Entry::AUX_OFFSET as i32);
        self.builder.ins().store(TRUSTED, next, free_list, 0);

        // The header's first word is the mark and flags, both 0, then the kind and generation as a handle has them.
        const { assert!(Entry::KIND_OFFSET == 2 && Entry::GENERATION_OFFSET == 3 && Entry::AUX_OFFSET == 4) };
        let generation = self.builder.ins().uload8(types::I64, TRUSTED, entry, Entry::GENERATION_OFFSET as i32);
        let generation = self.builder.ins().ishl_imm_u(generation, 24);
        let header = self.builder.ins().bor_imm_u(generation, i64::from(aux) << 32 | (kind as i64) << 16);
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
        let handle = self.take_entry(node, Kind::Wide, 0, &[low, high]);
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
