//! The collector: non-moving mark and sweep.
//!
//! Marking uses a work list and never recurses. If the list can't grow, objects stay grey and a scan of the
//! table finds them, so a collection needs no free memory.
//!
//! The watchdog can cut a collection short. That ends the run, and leaves only garbage and stray marks behind.

use super::{ENTRY_BYTES, Entry, FREE, Heap, trace};
use crate::host::HostSlot;
use crate::memory::Buf;
use crate::{Fault, Res, Value, Vm};

const WHITE: u8 = 0;
const GREY: u8 = 1;
pub(super) const BLACK: u8 = 2;

const INLINE_WORK: usize = if cfg!(target_os = "none") { 12 } else { 128 };

/// Objects, or references in one object, between two looks at the host.
const STRIDE: u32 = 4096;

/// Asks the host now and then whether to stop.
#[derive(Default)]
pub(super) struct Lookout<'h> {
    host: Option<&'h mut HostSlot>,
    steps: u32,
    fault: Option<Fault>,
}

impl Lookout<'_> {
    #[inline]
    fn stops_after(&mut self, steps: u32) -> bool {
        if cfg!(in_place) {
            return false;
        }
        self.steps += steps;
        self.steps >= STRIDE && self.look()
    }

    #[cold]
    fn look(&mut self) -> bool {
        self.fault = self.fault.or_else(|| self.host.as_mut()?.poll());
        self.steps = if self.fault.is_some() { STRIDE } else { 0 };
        self.fault.is_some()
    }
}

pub struct Marker<'h> {
    pub(super) heap: &'h mut Heap,
    lookout: Lookout<'h>,
    near: [u32; INLINE_WORK],
    near_len: usize,
    far: Buf<u32>,
    overflowed: bool,
    /// Handles to unmarked objects are made stale instead of followed.
    pub(super) cutting: bool,
}

impl<'h> Marker<'h> {
    pub(super) fn new(heap: &'h mut Heap) -> Marker<'h> {
        Marker {
            heap,
            lookout: Lookout::default(),
            near: [0; INLINE_WORK],
            near_len: 0,
            far: Buf::EMPTY,
            overflowed: false,
            cutting: false,
        }
    }

    /// Marks what `value` refers to, and replaces it if it is stale.
    #[inline]
    pub fn visit(&mut self, value: &mut Value) {
        if value.is_handle() {
            assume!(self.heap.is_live(*value), "an object that was still reachable has been freed");
            if self.heap.is_live(*value) && (!self.cutting || self.heap.is_black(value.index())) {
                self.visit_offset(value.index());
            } else {
                *value = Value::STALE;
            }
        }
    }

    pub fn visit_all(&mut self, values: &mut [Value]) {
        for piece in values.chunks_mut(STRIDE as usize) {
            if self.lookout.stops_after(piece.len() as u32) {
                return;
            }
            piece.iter_mut().for_each(|value| self.visit(value));
        }
    }

    /// Marks the object at `offset`, if there is one.
    #[inline]
    pub fn visit_offset(&mut self, offset: u32) {
        let Some(entry) = self.heap.entry_at_mut(offset).filter(|entry| entry.mark == WHITE) else { return };
        if !entry.kind().is_traced() {
            assume!(entry.kind != FREE || offset == 0, "an object that was still reachable has been freed");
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
        let memory = self.heap.memory;
        let grew = !memory.is_region() && memory.with_reserve(|| self.far.try_reserve(64, memory)).is_some();
        self.overflowed |= !(grew && self.far.push(offset));
    }

    fn drain(&mut self) {
        while !self.lookout.stops_after(1) {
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

    /// Gives the reason if the host cut the marking short.
    pub(super) fn finish(mut self) -> Option<Fault> {
        self.drain();
        while core::mem::take(&mut self.overflowed) {
            for offset in self.heap.offsets() {
                self.blacken(offset);
                self.drain();
                if self.lookout.fault.is_some() {
                    self.overflowed = false;
                    break;
                }
            }
        }
        self.far.free(self.heap.memory);
        self.lookout.fault
    }
}

struct Swept {
    live: usize,
    freed_class: bool,
}

impl Heap {
    pub(super) fn is_black(&self, offset: u32) -> bool {
        self.entry_at(offset).is_some_and(|entry| entry.mark == BLACK)
    }

    /// Makes every object white, as marking expects.
    fn clear_stray_marks(&mut self) {
        if core::mem::take(&mut self.has_stray_marks) {
            self.offsets()
                .for_each(|offset| self.entry_at_mut(offset).into_iter().for_each(|entry| entry.mark = WHITE));
        }
    }

    /// Frees the white objects, and chains the free entries in rising order so that the table's end empties.
    fn sweep(&mut self, lookout: &mut Lookout<'_>) -> Swept {
        let mut swept = Swept { live: 0, freed_class: false };
        let (mut free, mut last_live) = (0, 0);
        let (table, memory) = (self.table, self.memory);
        for offset in self.offsets().rev() {
            if offset.is_multiple_of(STRIDE * ENTRY_BYTES as u32) && lookout.stops_after(STRIDE) {
                self.free = free;
                return swept;
            }
            // SAFETY: the offset is within the table, which stays put.
            let entry = unsafe { table.add(offset as usize).cast::<Entry>().as_mut() };
            assume!(entry.mark != GREY, "an object was marked but not traced");
            if entry.mark != WHITE {
                entry.mark = WHITE;
                swept.live += 1;
                last_live = last_live.max(offset);
                continue;
            }
            if entry.kind != FREE {
                swept.freed_class |= trace::release(entry, memory);
                (entry.kind, entry.generation) = (FREE, entry.generation.wrapping_add(1));
            }
            (entry.aux, free) = (free, offset);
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
        let memory = self.memory;
        for offset in self.offsets() {
            self.entry_at_mut(offset).into_iter().for_each(|entry| _ = trace::release(entry, memory));
        }
        self.memory.disclaim(self.extent as usize);
        (self.extent, self.free) = (0, 0);
        if self.room > 0 {
            self.resize(0);
        }
        self.fresh.free(self.memory);
        self.marked.free(self.memory);
    }
}

impl Vm {
    /// Collects now, and returns how many objects are left.
    /// Within a run, the host may stop it.
    #[inline(never)]
    pub fn collect(&mut self) -> Res<usize> {
        self.heap.clear_stray_marks();
        // What stayed on the free lists for a whole cycle is not going to be needed.
        if self.memory.spare() > self.heap.pacing.first_threshold {
            self.memory.release_spares();
        }
        self.stack.clear_unused();
        let fresh = core::mem::take(&mut self.heap.fresh);
        let mut marker = Marker::new(&mut self.heap);
        marker.lookout.host = Some(&mut self.host);
        fresh.iter().for_each(|&offset| marker.visit_offset(offset));
        marker.visit_all(self.stack.used_mut());
        self.roots.visit(&mut marker);
        self.units.iter().for_each(|unit| unit.visit(&mut marker));
        if let Some(jit) = &mut self.jit {
            jit.visit_roots(&mut |value| marker.visit(value));
        }
        let fault = marker.finish();
        self.heap.fresh = fresh;
        self.heap.collections += 1;
        match fault {
            Some(fault) => Err(self.abandon_collection(fault)),
            None => self.sweep(),
        }
    }

    /// Frees the objects that are not marked, and returns how many are left.
    pub(super) fn sweep(&mut self) -> Res<usize> {
        let mut lookout = Lookout { host: Some(&mut self.host), ..Lookout::default() };
        // An entry that was free may have been reserved, so one must stay.
        #[cfg(not(in_place))]
        let reserved = usize::from(self.heap.has_free_entry());
        let (swept, fault) = (self.heap.sweep(&mut lookout), lookout.fault);
        #[cfg(not(in_place))]
        self.heap.withhold_surplus(if fault.is_some() { self.heap.max_objects } else { swept.live }, reserved);
        if swept.freed_class || fault.is_some() {
            self.invalidate_lookups();
        }
        if let Some(fault) = fault {
            return Err(self.abandon_collection(fault));
        }
        self.heap.pace(swept.live);
        Ok(swept.live)
    }

    fn abandon_collection(&mut self, fault: Fault) -> crate::Stop {
        self.heap.has_stray_marks = true;
        self.fatal(fault)
    }
}
