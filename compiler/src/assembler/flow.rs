//! Finds the instructions that can run, and the registers that are sure to be bound at each.
//!
//! The edges are the verifier's, so a register found bound here is one that the verifier finds written.

use keelback_bytecode::{Op, RegSet};

use super::{Assembler, Item, Role};

/// For each item, the registers bound on every jump to it so far.
pub(super) struct Arrivals(pub Vec<Option<RegSet>>);

impl Arrivals {
    /// Records a path, and says whether that was news.
    pub fn arrive(&mut self, index: usize, bound: RegSet) -> bool {
        let narrowed = Some(self.0[index].map_or(bound, |known| known.and(bound)));
        std::mem::replace(&mut self.0[index], narrowed) != narrowed
    }
}

/// Says of each item whether it belongs in the function.
pub(super) fn needed_items(code: &Assembler, parameters: usize) -> Vec<bool> {
    let mut needed = vec![false; code.items.len()];
    let mut arrivals = Arrivals(vec![None; code.items.len()]);
    arrivals.arrive(0, RegSet::below(parameters));
    // The sets only shrink, so what one pass finds needed stays so.
    while pass(code, &mut arrivals, &mut needed) {}
    needed
}

/// Returns whether a loop brought news, which calls for another pass.
fn pass(code: &Assembler, arrivals: &mut Arrivals, needed: &mut [bool]) -> bool {
    let (mut again, mut flowing) = (false, None);
    for (index, Item { instr, role, catch, .. }) in code.items.iter().enumerate() {
        if let Some(bound) = flowing {
            arrivals.arrive(index, bound);
        }
        let Some(mut bound) = arrivals.0[index] else { continue };
        match *role {
            Role::Plain | Role::Constant(_) | Role::Jump(_) => needed[index] = true,
            Role::Check(..) | Role::Filler if bound.contains(instr.a.into()) => {}
            Role::Check(Some(declaration), _) => (needed[index], needed[declaration.0 as usize]) = (true, true),
            Role::Check(None, _) | Role::Filler => needed[index] = true,
            Role::Declaration => {}
        }
        let effects = instr.effects();
        if let Some(window) = effects.destroys_from {
            bound = bound.and(RegSet::below(window.into()));
        }
        if let Some(catch) = catch {
            let mut caught = bound.and(RegSet::below(catch.register.into()));
            caught.insert(catch.register.into());
            arrivals.arrive(code.position(catch.target), caught);
        }
        if let Role::Jump(label) = *role {
            again |= arrivals.arrive(code.position(label), bound) && instr.op == Op::Loop;
        }
        match instr.op {
            Op::LoadUnbound => bound.remove(instr.a.into()),
            Op::CheckBound => bound.insert(instr.a.into()),
            _ => effects.written().for_each(|register| bound.insert(register)),
        }
        flowing = instr.op.falls_through().then_some(bound);
    }
    again
}
