//! What the JIT remembers from one compilation to the next.

use std::rc::Rc;

use keelback_interp::code::CodeRef;
use keelback_interp::unit::UnitId;
use keelback_interp::{Value, Vm};
use rustc_hash::FxHashMap;

use crate::analysis::{Analysis, assigned_once};
use crate::ir::{Origin, Reason};

#[derive(Default)]
pub struct Knowledge {
    analyses: FxHashMap<usize, Rc<Analysis>>,
    assigned_once: [Option<FxHashMap<(u32, u16), bool>>; 2],
    /// How often a guess of this kind has proved wrong at this place, and the first unit that knew of the last time.
    failures: FxHashMap<(Origin, Reason), (u8, u32)>,
    /// The objects that native code refers to, by their bits.
    pub roots: FxHashMap<u64, Value>,
}

impl Knowledge {
    pub fn analysis(&mut self, vm: &Vm, code: CodeRef) -> Option<Rc<Analysis>> {
        let function = vm.function(code)?;
        Some(self.analyses.entry(code.address()).or_insert_with(|| Rc::new(Analysis::new(function))).clone())
    }

    /// Whether the code suggests that a global keeps its first value.
    pub fn is_likely_constant(&mut self, vm: &Vm, unit: UnitId, module: u32, slot: u16) -> bool {
        let once = self.assigned_once[unit as usize].get_or_insert_with(|| assigned_once(vm.image(unit)));
        once.get(&(module, slot)).copied().unwrap_or(true)
    }

    pub fn failures(&self, origin: Origin, reason: Reason) -> u8 {
        self.failures.get(&(origin, reason)).map_or(0, |&(count, _)| count)
    }

    /// Several units may have made the same guess, which is wrong only once.
    pub fn note_failure(&mut self, origin: Origin, reason: Reason, unit: u32, next_unit: u32) {
        let (count, known_from) = self.failures.entry((origin, reason)).or_default();
        if unit >= *known_from {
            (*count, *known_from) = (count.saturating_add(1), next_unit);
        }
    }
}
