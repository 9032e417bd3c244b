//! A constant list of opcodes that is cheap to search.

use keelback_bytecode::Op;

/// A `match` over many opcodes costs a microcontroller a jump table at each use. Searching this costs a subtraction
/// while the opcodes happen to have consecutive numbers, and is still right once they don't.
pub(super) struct OpList {
    ops: &'static [Op],
    is_consecutive: bool,
}

impl OpList {
    pub const fn new(ops: &'static [Op]) -> OpList {
        let mut run = 1;
        while run < ops.len() && ops[run] as usize == ops[0] as usize + run {
            run += 1;
        }
        OpList { ops, is_consecutive: run == ops.len() }
    }

    #[inline(always)]
    pub const fn position(&self, op: Op) -> Option<usize> {
        let mut position = 0;
        if self.is_consecutive {
            position = (op as usize).wrapping_sub(self.ops[0] as usize);
        } else {
            while position < self.ops.len() && self.ops[position] as u8 != op as u8 {
                position += 1;
            }
        }
        if position < self.ops.len() { Some(position) } else { None }
    }
}

const _: () = {
    let scattered = OpList::new(&[Op::Add, Op::Return, Op::Move]);
    assert!(matches!(scattered.position(Op::Move), Some(2)) && scattered.position(Op::Sub).is_none());
};
