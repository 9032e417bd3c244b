//! Drops the type checks that can't fail. The rules are the verifier's, so it finds the same types.

use keelback_bytecode::{Instr, Op, Proven, RegSet};

use super::flow::Arrivals;
use super::{Assembler, Role};

pub(super) fn drop_proven_checks(code: &mut Assembler, kept: &mut [bool]) {
    for (check, proven) in [(Op::AsInt, Proven::Int), (Op::AsFloat, Proven::Float)] {
        if !code.items.iter().any(|item| item.instr.op == check) {
            continue;
        }
        let mut arrivals = Arrivals(vec![None; code.items.len()]);
        arrivals.arrive(0, RegSet::default());
        while pass(code, kept, proven, &mut arrivals) {}
        for ((item, kept), typed) in code.items.iter_mut().zip(&mut *kept).zip(arrivals.0) {
            let Instr { op, a, b, .. } = item.instr;
            if op == check && typed.is_some_and(|typed| typed.contains(b.into())) {
                (item.instr, *kept) = (Instr::abc(Op::Move, a, b, 0), *kept && a != b);
            }
        }
    }
}

/// Returns whether a loop brought news, which calls for another pass.
fn pass(code: &Assembler, kept: &[bool], proven: Proven, arrivals: &mut Arrivals) -> bool {
    let (mut again, mut flowing) = (false, None);
    for (index, item) in code.items.iter().enumerate() {
        if let Some(typed) = flowing {
            arrivals.arrive(index, typed);
        }
        flowing = arrivals.0[index];
        let Some(before) = flowing.filter(|_| kept[index]) else { continue };
        let constant = if let Role::Constant(constant) = item.role { Some(constant) } else { None };
        let (leaving, after) = proven.across(item.instr, constant, before);
        if let Some(catch) = item.catch {
            arrivals.arrive(code.position(catch.target), leaving.and(RegSet::below(catch.register.into())));
        }
        if let Role::Jump(label) = item.role {
            again |= arrivals.arrive(code.position(label), leaving) && item.instr.op == Op::Loop;
        }
        flowing = item.instr.op.falls_through().then_some(after);
    }
    again
}
