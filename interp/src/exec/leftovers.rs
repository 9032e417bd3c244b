//! A call doesn't clear its registers, so until it writes one, that may keep alive what an earlier call left there.
//! Before a heap trap they are cleared after all.

use keelback_bytecode::{Op, RegSet, known_before};

use super::stack::{BELOW, Frame};
use crate::memory::Buf;
use crate::{Value, Vm};

/// How much code is analysed at most, from the innermost frame outward.
const MOST_WORDS: usize = 1 << 14;

impl Vm {
    /// Says whether any object may have become unreachable.
    #[cold]
    pub(crate) fn clear_leftovers(&mut self) -> bool {
        // Under native code the frames' records are not up to date.
        if self.jit.as_ref().is_some_and(|jit| jit.is_running()) {
            return false;
        }
        let (mut scratch, mut words_left, mut end, mut cleared) = (Buf::EMPTY, MOST_WORDS, usize::MAX, false);
        for depth in (1..=self.stack.depth()).rev() {
            let frame = self.stack.frames()[depth];
            let Some(code) = frame.code else { break };
            let Some(left) = words_left.checked_sub(code.words.into()) else { break };
            let base = self.stack.base_of(&frame);
            // Only the host allocates between two instructions.
            let is_busy = depth < self.stack.depth() || self.host.is_lent();
            if let Some(in_use) = self.registers_in_use(&frame, is_busy, &mut scratch) {
                let registers = &mut self.stack.values_mut()[base..end.clamp(base, base + usize::from(code.registers))];
                for (_, value) in registers.iter_mut().enumerate().filter(|&(register, _)| !in_use.contains(register)) {
                    cleared |= core::mem::replace(value, Value::NONE).is_handle();
                }
            }
            // Below any other frame's callee is either the caller's window, or a register of its own.
            (words_left, end) = (left, base - if code.is_resumable() { BELOW } else { 1 });
        }
        scratch.free(self.memory);
        cleared
    }

    /// Clears them now and then, so that a test shows if that takes what is still needed.
    #[cold]
    pub(crate) fn stress_leftovers(&mut self) {
        const PERIOD: u64 = 13;
        if self.heap.collections.is_multiple_of(PERIOD) {
            self.clear_leftovers();
        }
    }

    /// The frame is in the instruction before its pc, or unless it `is_busy`, may be about to run the next.
    fn registers_in_use(&self, frame: &Frame, is_busy: bool, scratch: &mut Buf<u32>) -> Option<RegSet> {
        let (code, memory) = (frame.code?, self.memory);
        let (image, function) = (self.image(code.unit), self.function(code)?);
        let words = function.scratch_words();
        memory.with_reserve(|| scratch.try_reserve(words.saturating_sub(scratch.len()), memory))?;
        scratch.resize(words, 0);
        let (mut in_use, registers) = (RegSet::default(), usize::from(code.registers));
        for (pc, instr) in function.instrs().filter(|&(pc, instr)| (pc..=pc + instr.op.words()).contains(&frame.pc())) {
            let (written, effects) = (known_before(image, &function, None, pc, scratch), instr.effects());
            let written = (0..registers).filter(|&register| written.is_some_and(|set| set.contains(register)));
            let window = effects.destroys_from.map_or(registers, usize::from)..registers;
            written.chain(window).for_each(|register| in_use.insert(register));
            // These write their result last of all.
            let makes_result = effects.destroys_from.is_some() || instr.op.is_operator();
            if is_busy && pc < frame.pc() && (makes_result || instr.op == Op::GetSlice) {
                break;
            }
            effects.written().for_each(|register| in_use.insert(register));
        }
        Some(in_use)
    }
}
