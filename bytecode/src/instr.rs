//! One decoded instruction, and the registers that it touches.

use crate::op::{Op, Operand};

/// An instruction: its first word, and its second if the opcode has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instr {
    pub op: Op,
    pub a: u8,
    pub b: u8,
    pub c: u8,
    /// The second word, or 0.
    pub x: u32,
}

impl Instr {
    pub const fn abc(op: Op, a: u8, b: u8, c: u8) -> Instr {
        Instr { op, a, b, c, x: 0 }
    }

    pub const fn abx(op: Op, a: u8, bx: u16) -> Instr {
        Instr::abc(op, a, bx as u8, (bx >> 8) as u8)
    }

    pub const fn with_extra(self, x: u32) -> Instr {
        Instr { x, ..self }
    }

    /// Decodes a first word; `x` is left 0.
    pub const fn from_word(word: u32) -> Option<Instr> {
        let [op, a, b, c] = word.to_le_bytes();
        match Op::from_byte(op) {
            Some(op) => Some(Instr::abc(op, a, b, c)),
            None => None,
        }
    }

    /// The first word.
    pub const fn word(self) -> u32 {
        u32::from_le_bytes([self.op as u8, self.a, self.b, self.c])
    }

    /// The 16-bit operand.
    pub const fn bx(self) -> u16 {
        u16::from_le_bytes([self.b, self.c])
    }

    /// Each operand with its value.
    pub fn operands(self) -> impl Iterator<Item = (Operand, u32)> {
        let first = self.op.operands().iter().zip([self.a, self.b, self.c]);
        let first = first.map(move |(&kind, byte)| (kind, if kind.is_wide() { self.bx().into() } else { byte.into() }));
        first.chain(self.op.extra().map(|kind| (kind, self.x)))
    }

    /// Where the instruction at `pc` may jump. Only in unverified code can that be outside the function.
    pub fn target(self, pc: u32) -> Option<i64> {
        let next = i64::from(pc) + i64::from(self.op.words());
        self.operands().find_map(|(kind, distance)| match kind {
            Operand::Forward => Some(next + i64::from(distance)),
            Operand::Backward => Some(next - i64::from(distance)),
            _ => None,
        })
    }

    /// The registers that the instruction reads, writes and destroys.
    pub fn effects(self) -> Effects {
        use Operand::*;
        let mut effects = Effects::default();
        let count = u16::from(self.c);
        for (position, (kind, value)) in self.operands().take(3).enumerate() {
            let start = value as u16;
            let (read, written) = match kind {
                Src | IntSrc | FloatSrc => (1, 0),
                Src2 => (2, 0),
                Src3 => (3, 0),
                SrcN => (count, 0),
                Dst => (0, 1),
                Dst2 => (0, 2),
                Dst3 => (0, 3),
                DstN => (0, count),
                Update2 => (2, 2),
                Update3 => (3, 3),
                Window | MethodWindow => (count + 2, 0),
                _ => continue,
            };
            let scratch = u16::from(kind == Window);
            effects.reads[position] = Span { start: start + scratch, len: read - scratch };
            effects.writes[position] = Span { start, len: written };
            if matches!(kind, Window | MethodWindow) {
                effects.destroys_from = Some(start);
            }
        }
        effects
    }
}

/// Consecutive registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u16,
    pub len: u16,
}

impl Span {
    pub fn registers(self) -> core::ops::Range<usize> {
        usize::from(self.start)..usize::from(self.start) + usize::from(self.len)
    }
}

/// What an instruction does to registers, in this order. An instruction that jumps or raises writes only
/// registers that it also reads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effects {
    pub reads: [Span; 3],
    /// This register and all above it lose their values.
    pub destroys_from: Option<u16>,
    pub writes: [Span; 3],
}

impl Effects {
    pub fn read(&self) -> impl Iterator<Item = usize> {
        self.reads.into_iter().flat_map(Span::registers)
    }

    pub fn written(&self) -> impl Iterator<Item = usize> {
        self.writes.into_iter().flat_map(Span::registers)
    }
}

/// A set of registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RegSet(pub [u32; 8]);

impl RegSet {
    /// The registers below `end`.
    pub fn below(end: usize) -> RegSet {
        RegSet(core::array::from_fn(|word| match end.saturating_sub(word * 32) {
            bits @ 0..32 => (1 << bits) - 1,
            _ => u32::MAX,
        }))
    }

    pub fn contains(&self, register: usize) -> bool {
        self.0.get(register / 32).is_some_and(|word| word >> (register % 32) & 1 != 0)
    }

    pub fn insert(&mut self, register: usize) {
        self.0[register / 32 % 8] |= 1 << (register % 32);
    }

    pub fn remove(&mut self, register: usize) {
        self.0[register / 32 % 8] &= !(1 << (register % 32));
    }

    #[must_use]
    pub fn and(self, other: RegSet) -> RegSet {
        RegSet(core::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    #[must_use]
    pub fn or(self, other: RegSet) -> RegSet {
        RegSet(core::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}
