//! The gate table: one 32-byte entry for each object, which is its header and holds a small payload inline.
//!
//! Invariants:
//! - A handle names its entry by offset and repeats the entry's kind and generation. Every access here
//!   compares them, so a stale or foreign handle finds nothing.
//! - Freeing bumps the generation. That happens at most once for an entry in a collection, and each collection
//!   replaces the stale handles that it meets with [`Value::STALE`]. So no handle lives to see its generation
//!   come round again, and native code may skip the comparison.
//! - Entry 0 is never used, so that offset 0 can end the free list.
//! - Objects keep their offsets, but the table itself moves when it grows: hold no reference across an
//!   allocation. The borrow checker sees to that.

mod allocate;
mod arena;
mod collect;
#[cfg(not(in_place))]
mod object_limit;
mod pacing;
#[cfg(not(in_place))]
mod pinned;
#[cfg(not(in_place))]
mod placement;
mod trace;

pub use collect::Marker;
pub use pacing::{Mode, Pacing};
#[cfg(not(in_place))]
pub use pinned::Home;

use core::mem::MaybeUninit;
use core::ptr::NonNull;

use crate::memory::{Buf, Memory};
use crate::{Kind, Value};

pub const ENTRY_BYTES: usize = 32;

/// The kind byte of an entry that holds no object. No handle has it.
const FREE: u8 = Kind::Int as u8;

#[repr(C, align(8))]
pub struct Entry {
    mark: u8,
    /// For the object's own use.
    pub flags: u8,
    kind: u8,
    generation: u8,
    /// For the object's own use. In a free entry, the offset of the next.
    pub aux: u32,
    payload: MaybeUninit<[u64; 3]>,
}

/// What an entry holds.
///
/// # Safety
/// Every entry whose kind passes `holds` has a payload of this type, for as long as it lives.
pub unsafe trait Payload: Sized {
    fn holds(value: Value) -> bool;
}

/// An entry, seen with its payload's type.
#[repr(C, align(8))]
pub struct Object<T> {
    mark: u8,
    pub(crate) flags: u8,
    kind: u8,
    generation: u8,
    pub(crate) aux: u32,
    pub(crate) body: T,
}

impl<T> core::ops::Deref for Object<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.body
    }
}

impl Entry {
    /// Where native code finds the fields.
    pub const FLAGS_OFFSET: usize = core::mem::offset_of!(Entry, flags);
    pub const KIND_OFFSET: usize = core::mem::offset_of!(Entry, kind);
    pub const GENERATION_OFFSET: usize = core::mem::offset_of!(Entry, generation);
    pub const AUX_OFFSET: usize = core::mem::offset_of!(Entry, aux);
    pub const PAYLOAD_OFFSET: usize = core::mem::offset_of!(Entry, payload);

    /// For a free entry, that of [`FREE`].
    #[inline(always)]
    fn kind(&self) -> Kind {
        // SAFETY: the byte is only ever written from a `Kind`: by `occupy`, by native code, or as `FREE`.
        unsafe { core::mem::transmute::<u8, Kind>(self.kind) }
    }

    #[inline(always)]
    fn seal(&self) -> u16 {
        u16::from_le_bytes([self.kind, self.generation])
    }
}

#[repr(C)]
pub struct Heap {
    table: NonNull<u8>,
    /// The offset of the first free entry, or 0.
    free: u32,
    /// The bytes of the table that hold entries, free or not.
    extent: u32,
    /// The bytes that the table can grow to without moving.
    room: usize,
    memory: Memory,
    pub pacing: Pacing,
    /// A routine collection is due when the memory in use, or the table, would pass these.
    used_threshold: usize,
    extent_threshold: usize,
    pub(crate) max_objects: usize,
    #[cfg(not(in_place))]
    withheld: object_limit::Withheld,
    /// How many collections in a row were forced by a limit and won little.
    futile_collections: u8,
    pub collections: u64,
    /// The objects that the operation in progress made or kept. They are roots, so builtins need not root them.
    fresh: Buf<u32>,
    /// Allocations may draw on the reserve.
    reserve_open: bool,
    /// The last collection was cut short, and left some marks set.
    has_stray_marks: bool,
    /// A bit for each entry: whether its object was there at the arena's mark. Empty if there is no mark.
    marked: Buf<u8>,
    #[cfg(not(in_place))]
    pinning: pinned::Pinning,
}

impl Heap {
    pub const FREE_OFFSET: usize = core::mem::offset_of!(Heap, free);

    pub(crate) fn new(memory: Memory) -> Heap {
        let pacing = Pacing::default();
        Heap {
            table: NonNull::<Entry>::dangling().cast(),
            free: 0,
            extent: 0,
            room: 0,
            memory,
            used_threshold: pacing.first_threshold,
            extent_threshold: pacing.first_threshold,
            pacing,
            max_objects: usize::MAX,
            #[cfg(not(in_place))]
            withheld: object_limit::Withheld::default(),
            futile_collections: 0,
            collections: 0,
            fresh: Buf::EMPTY,
            reserve_open: false,
            has_stray_marks: false,
            marked: Buf::EMPTY,
            #[cfg(not(in_place))]
            pinning: pinned::Pinning::default(),
        }
    }

    /// The entry at `offset`, which is a multiple of `ENTRY_BYTES` because only this module makes offsets.
    #[inline(always)]
    fn place(&self, offset: u32) -> Option<NonNull<Entry>> {
        // SAFETY: the offset is within the table.
        (offset < self.extent).then(|| unsafe { self.table.add(offset as usize) }.cast())
    }

    #[inline(always)]
    fn entry_at(&self, offset: u32) -> Option<&Entry> {
        // SAFETY: entries below the extent have initialised headers, and `self` owns them.
        self.place(offset).map(|place| unsafe { place.as_ref() })
    }

    #[inline(always)]
    fn entry_at_mut(&mut self, offset: u32) -> Option<&mut Entry> {
        // SAFETY: as in `entry_at`.
        self.place(offset).map(|mut place| unsafe { place.as_mut() })
    }

    #[inline(always)]
    fn locate<T: Payload>(&self, value: Value) -> Option<NonNull<Object<T>>> {
        const { assert!(size_of::<Object<T>>() <= ENTRY_BYTES && align_of::<T>() <= 8) };
        if T::holds(value) { self.sealed_place(value.index(), value.seal()).map(NonNull::cast) } else { None }
    }

    /// A microcontroller can't afford a copy of this at every use.
    #[cfg_attr(in_place, inline(never))]
    #[cfg_attr(not(in_place), inline(always))]
    fn sealed_place(&self, offset: u32, seal: u16) -> Option<NonNull<Entry>> {
        assume!(self.entry_at(offset).is_some_and(|entry| entry.seal() == seal), "a stale handle is used");
        if self.entry_at(offset)?.seal() == seal { self.place(offset) } else { None }
    }

    /// The object, if `value` is a live handle to one of this type.
    #[inline(always)]
    pub fn get<T: Payload>(&self, value: Value) -> Option<&Object<T>> {
        // SAFETY: the entry is live and of a kind whose payload is `T`.
        self.locate(value).map(|place| unsafe { place.as_ref() })
    }

    #[inline(always)]
    pub fn get_mut<T: Payload>(&mut self, value: Value) -> Option<&mut Object<T>> {
        // SAFETY: as in `get`.
        self.locate(value).map(|mut place| unsafe { place.as_mut() })
    }

    /// # Safety
    /// The entry at `offset` is live, with a payload of type `T`.
    #[cfg(in_place)]
    #[inline(always)]
    pub(crate) unsafe fn object_at<T: Payload>(&self, offset: u32) -> &Object<T> {
        assume!(T::holds(self.handle_at(offset)), "an entry is of another kind");
        // SAFETY: the caller's promise.
        unsafe { self.table.add(offset as usize).cast().as_ref() }
    }

    /// Whether `value` is anything but a stale handle.
    pub fn is_live(&self, value: Value) -> bool {
        !value.is_handle() || self.entry_at(value.index()).is_some_and(|entry| entry.seal() == value.seal())
    }

    /// The handle of the object that an entry refers to by its offset, or [`Value::STALE`].
    #[inline]
    pub fn handle_at(&self, offset: u32) -> Value {
        match self.entry_at(offset & !(ENTRY_BYTES as u32 - 1)) {
            Some(entry) if entry.kind != FREE => {
                Value::handle(entry.kind(), entry.generation, offset & !(ENTRY_BYTES as u32 - 1))
            }
            _ => Value::STALE,
        }
    }

    /// Whether [`Heap::occupy`] has an entry to take.
    #[inline(always)]
    pub(crate) fn has_free_entry(&self) -> bool {
        self.free != 0
    }

    /// Puts an object in a free entry. The caller has seen to it that there is one.
    #[inline(always)]
    pub(crate) fn occupy<T: Payload>(&mut self, kind: Kind, flags: u8, aux: u32, body: T) -> Value {
        let offset = self.free;
        let fits = offset != 0 && T::holds(Value::handle(kind, 0, 0));
        assume!(fits && self.entry_at(offset).is_some_and(|entry| entry.kind == FREE), "the next entry is not free");
        let Some(place) = self.place(offset).filter(|_| fits) else { return Value::STALE };
        const { assert!(size_of::<Object<T>>() <= ENTRY_BYTES && align_of::<T>() <= 8) };
        // SAFETY: the entry is free, so nothing refers to it, and `T` is the payload of `kind`.
        unsafe {
            let generation = place.as_ref().generation;
            self.free = place.as_ref().aux;
            place.cast().write(Object { mark: 0, flags, kind: kind as u8, generation, aux, body });
            Value::handle(kind, generation, offset)
        }
    }

    /// Ends the protection of the objects that the last operation made.
    #[inline(always)]
    pub fn forget_fresh(&mut self) {
        self.fresh.truncate(0);
    }

    fn offsets(&self) -> impl DoubleEndedIterator<Item = u32> + use<> {
        (1..self.extent / ENTRY_BYTES as u32).map(|index| index * ENTRY_BYTES as u32)
    }

    /// Every object, in no order that a script may see.
    pub fn objects(&self) -> impl Iterator<Item = Value> + '_ {
        self.offsets().map(|offset| self.handle_at(offset)).filter(|value| value.is_handle())
    }
}
