//! Arena mode: nothing is collected, and the host resets the heap to a mark.
//!
//! A reset drops every object made since the mark, reachable or not, and puts [`Value::STALE`] in the place of
//! each handle to one. Only what the engine itself holds is spared: constants, shapes, the library's modules, and
//! waiting tasks, timers and handlers. So no part of the engine ever meets a stale value of its own.

use super::collect::BLACK;
use super::{ENTRY_BYTES, Heap, Marker, trace};
use crate::objects::function::Function;
use crate::objects::instance::{Instance, Shape};
use crate::objects::module::Module;
use crate::unit::UnitId;
use crate::{Value, Vm};

/// The byte and the bit that stand for an entry in `Heap::marked`.
fn bit_of(offset: u32) -> (usize, u8) {
    let number = offset as usize / ENTRY_BYTES;
    (number / 8, 1 << (number % 8))
}

impl Heap {
    fn is_old(&self, offset: u32) -> bool {
        let (byte, bit) = bit_of(offset);
        self.marked.get(byte).is_some_and(|byte| byte & bit != 0)
    }

    /// Lets an object survive, but not what it refers to.
    fn spare(&mut self, offset: u32) {
        if self.handle_at(offset).is_handle()
            && let Some(entry) = self.entry_at_mut(offset)
        {
            entry.mark = BLACK;
        }
    }

    fn program_module(&mut self, offset: u32) -> Option<&mut super::Object<Module>> {
        self.get_mut::<Module>(self.handle_at(offset)).filter(|module| module.body.unit == UnitId::Program)
    }

    /// Whether this is a shape of a class that survives.
    fn is_lasting_shape(&self, offset: u32) -> bool {
        let class = self.get::<Shape>(self.handle_at(offset)).map(|shape| shape.body.class);
        class.is_some_and(|class| !class.is_handle() || self.is_old(class.index()) || self.is_black(class.index()))
    }

    /// Spares the old objects, and the parts that they have grown since.
    fn spare_old(&mut self) {
        for offset in self.offsets() {
            if let Some(extra) = self.program_module(offset).map(|module| module.body.extra) {
                self.spare(if extra.is_handle() { extra.index() } else { 0 });
            } else if self.is_old(offset) || self.is_lasting_shape(offset) {
                self.spare(offset);
                let attributes = self.get::<Function>(self.handle_at(offset)).map_or(0, |function| function.aux);
                self.spare(attributes);
            }
        }
    }

    fn cut_handles_to_the_rest(&mut self) {
        let mut marker = Marker::new(self);
        marker.cutting = true;
        for offset in marker.heap.offsets() {
            if marker.heap.is_black(offset) {
                trace::visit_children(&mut marker, offset);
            }
        }
        marker.finish();
    }
}

impl Vm {
    /// Notes which objects exist. The VM is in arena mode, and not running. None if there is no memory for that.
    pub fn mark_heap(&mut self) -> Option<()> {
        let (memory, heap) = (self.memory, &mut self.heap);
        let bytes = bit_of(heap.extent).0 + 1;
        memory.with_reserve(|| heap.marked.try_reserve(bytes.saturating_sub(heap.marked.len()), memory))?;
        heap.marked.truncate(0);
        heap.marked.resize(bytes, 0);
        for offset in heap.offsets() {
            let has_yet_to_run = heap.program_module(offset).is_some_and(|module| module.flags == 0);
            if heap.handle_at(offset).is_handle() && !has_yet_to_run {
                let (byte, bit) = bit_of(offset);
                heap.marked[byte] |= bit;
            }
        }
        Some(())
    }

    /// Drops the objects made since the mark, and any suspended run. The VM is not running. None without a mark.
    pub fn reset_heap(&mut self) -> Option<()> {
        self.heap.marked.first()?;
        self.begin_run();
        self.heap.forget_fresh();
        self.stack.values_mut().fill(Value::NONE);
        let roots = &mut self.roots;
        [roots.pending, roots.traced, roots.result, roots.reported] = [Value::NONE; 4];
        roots.tail.fill(Value::NONE);

        self.mark_engine_objects();
        self.heap.spare_old();
        self.heap.cut_handles_to_the_rest();
        // This comes after the cut, so that what a script finds stale is the same in every tier.
        if let Some(jit) = &self.jit {
            let mut marker = Marker::new(&mut self.heap);
            jit.visit_roots(&mut |value| marker.visit(value));
            marker.finish();
        }
        self.sweep().ok()?;
        self.invalidate_lookups();
        Some(())
    }

    /// Marks all that the engine reaches without going through the program's globals.
    fn mark_engine_objects(&mut self) {
        let heap = &mut self.heap;
        for offset in heap.offsets() {
            let is_old = heap.is_old(offset);
            if let Some(module) = heap.program_module(offset) {
                // One that was imported since the mark loses its contents, so the next import runs it again.
                module.flags &= u8::from(is_old);
                heap.spare(offset);
            }
        }
        let mut marker = Marker::new(heap);
        self.roots.visit(&mut marker);
        self.units.iter().for_each(|unit| unit.visit(&mut marker));
        for offset in marker.heap.offsets() {
            // An old instance may have been given a new class, without which it can't be.
            let heap = &*marker.heap;
            let shape = heap.get::<Instance>(heap.handle_at(offset)).map(|instance| instance.shape());
            if let Some(shape) = shape.filter(|&shape| heap.is_old(offset) && !heap.is_lasting_shape(shape)) {
                marker.visit_offset(shape);
            }
        }
        marker.finish();
    }

    /// Forgets the program's globals, so that their memory can be collected. The VM is not running.
    pub fn clear_globals(&mut self) {
        for offset in self.heap.offsets() {
            if let Some(module) = self.heap.program_module(offset) {
                module.flags = 0;
                let (extra, globals) = module.body.references_mut();
                *extra = Value::NONE;
                globals.fill(Value::UNBOUND);
            }
        }
        self.invalidate_lookups();
    }
}
