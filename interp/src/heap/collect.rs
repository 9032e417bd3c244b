//! The collector: non-moving mark and sweep.
//!
//! Marking uses a work list and never recurses. If the list can't grow, objects stay grey and a scan of the
//! table finds them, so a collection needs no free memory.

use super::{ENTRY_BYTES, FREE, Heap, trace};
use crate::memory::Buf;
use crate::{Kind, Value, Vm};

const WHITE: u8 = 0;
const GREY: u8 = 1;
const BLACK: u8 = 2;

const INLINE_WORK: usize = if cfg!(target_os = "none") { 12 } else { 128 };

pub struct Marker<'h> {
    pub(super) heap: &'h mut Heap,
    near: [u32; INLINE_WORK],
    near_len: usize,
    far: Buf<u32>,
    overflowed: bool,
}

impl Marker<'_> {
    /// Marks what `value` refers to, and replaces it if it is stale.
    #[inline]
    pub fn visit(&mut self, value: &mut Value) {
        if value.is_handle() {
            if self.heap.is_live(*value) {
                self.visit_offset(value.index());
            } else {
                *value = Value::STALE;
            }
        }
    }

    pub fn visit_all(&mut self, values: &mut [Value]) {
        values.iter_mut().for_each(|value| self.visit(value));
    }

    /// Marks the object at `offset`, if there is one.
    #[inline]
    pub fn visit_offset(&mut self, offset: u32) {
        let Some(entry) = self.heap.entry_at_mut(offset).filter(|entry| entry.mark == WHITE) else { return };
        if entry.kind < Kind::List as u8 {
            entry.mark = if entry.kind == FREE { WHITE } else { BLACK };
            return;
        }
        entry.mark = GREY;
        if let Some(place) = self.near.get_mut(self.near_len) {
            *place = offset;
            self.near_len += 1;
        } else if !self.far.push(offset) {
            self.push_far(offset);
        }
    }

    #[cold]
    fn push_far(&mut self, offset: u32) {
        // The list may pass the limit: it is at most an eighth of the table, and gone when marking ends.
        let (memory, limit) = (self.heap.memory, self.heap.memory.limit());
        memory.set_limit(usize::MAX);
        let grew = !memory.is_region() && self.far.try_reserve(1024, memory).is_some();
        memory.set_limit(limit);
        self.overflowed |= !(grew && self.far.push(offset));
    }

    fn drain(&mut self) {
        loop {
            let offset = match self.far.pop() {
                Some(offset) => offset,
                None if self.near_len == 0 => return,
                None => {
                    self.near_len -= 1;
                    self.near[self.near_len]
                }
            };
            self.blacken(offset);
        }
    }

    #[inline]
    fn blacken(&mut self, offset: u32) {
        if let Some(entry) = self.heap.entry_at_mut(offset).filter(|entry| entry.mark == GREY) {
            entry.mark = BLACK;
            trace::visit_children(self, offset);
        }
    }

    fn finish(mut self) {
        self.drain();
        while core::mem::take(&mut self.overflowed) {
            for offset in self.heap.offsets() {
                self.blacken(offset);
                self.drain();
            }
        }
        self.far.free(self.heap.memory);
    }
}

struct Swept {
    live: usize,
    freed_class: bool,
}

impl Heap {
    /// Frees the white objects, and chains the free entries in rising order so that the table's end empties.
    fn sweep(&mut self) -> Swept {
        let mut swept = Swept { live: 0, freed_class: false };
        let (mut free, mut last_live) = (0, 0);
        for offset in self.offsets().rev() {
            let Some(entry) = self.entry_at_mut(offset) else { continue };
            if entry.mark != WHITE {
                entry.mark = WHITE;
                swept.live += 1;
                last_live = last_live.max(offset);
                continue;
            }
            if entry.kind != FREE {
                swept.freed_class |= entry.kind == Kind::Class as u8;
                trace::release(self, offset);
            }
            if let Some(entry) = self.entry_at_mut(offset) {
                entry.generation = entry.generation.wrapping_add(u8::from(entry.kind != FREE));
                (entry.kind, entry.aux) = (FREE, free);
                free = offset;
            }
        }
        self.free = free;
        self.trim(last_live as usize + ENTRY_BYTES);
        swept
    }

    /// Gives back the empty end of the table, when that is most of it or memory is short. One free entry stays,
    /// in case it was reserved.
    fn trim(&mut self, needed: usize) {
        let (extent, memory) = (self.extent as usize, self.memory);
        let short = memory.is_region() || memory.used() > memory.limit() / 2;
        let kept = if short { needed + needed / 8 } else { needed * 4 + 2 * self.pacing.first_threshold };
        let kept = (kept + ENTRY_BYTES).next_multiple_of(ENTRY_BYTES);
        if kept >= extent || !short && kept > extent / 2 || self.resize(kept).is_none() {
            return;
        }
        memory.disclaim(extent - kept);
        self.extent = kept as u32;
        if let Some(last) = self.entry_at_mut((kept - ENTRY_BYTES) as u32) {
            last.aux = 0;
        }
    }

    /// Frees everything.
    pub(crate) fn destroy(&mut self) {
        self.offsets().for_each(|offset| trace::release(self, offset));
        self.memory.disclaim(self.extent as usize);
        (self.extent, self.free) = (0, 0);
        if self.room > 0 {
            self.resize(0);
        }
        self.fresh.free(self.memory);
    }
}

impl Vm {
    /// Collects now, and returns how many objects are left.
    #[inline(never)]
    pub fn collect(&mut self) -> usize {
        // What stayed on the free lists for a whole cycle is not going to be needed.
        if self.memory.spare() > self.heap.pacing.first_threshold {
            self.memory.release_spares();
        }
        self.stack.clear_unused();
        let fresh = core::mem::take(&mut self.heap.fresh);
        let heap = &mut self.heap;
        let mut marker = Marker { heap, near: [0; INLINE_WORK], near_len: 0, far: Buf::EMPTY, overflowed: false };
        fresh.iter().for_each(|&offset| marker.visit_offset(offset));
        marker.visit_all(self.stack.used_mut());
        self.roots.visit(&mut marker);
        self.units.iter().for_each(|unit| unit.visit(&mut marker));
        if let Some(jit) = &mut self.jit {
            jit.visit_roots(&mut |value| marker.visit(value));
        }
        marker.finish();
        self.heap.fresh = fresh;

        let swept = self.heap.sweep();
        if swept.freed_class {
            self.invalidate_lookups();
        }
        self.heap.pace(swept.live);
        self.heap.collections += 1;
        swept.live
    }
}
