//! The caches of the attribute instructions.
//!
//! The first case is in the instruction's first slot: `data` is its key, the epoch and the receiver's key
//! together, and `extra` its payload. Its kind is the second slot's `extra`. A site that meets a second key
//! gets a [`Site`], to which the second slot's `data` points.

use core::cell::Cell;
use core::ptr::NonNull;

use keelback_bytecode::Op;

use super::feedback::Seen;
use super::{Slot, attributes};
use crate::memory::Memory;
use crate::objects::instance::{Place, spill_bits};
use crate::ops::attribute::Access;
use crate::ops::store::Store;
use crate::{Value, Vm};

pub(super) const INLINE: u8 = 0;
pub(super) const SPILLED: u8 = 1;
pub(super) const VARIABLE: u8 = 2;
pub(super) const CONSTANT: u8 = 3;
pub(super) const METHOD: u8 = 4;
pub(super) const GETTER: u8 = 5;
pub(super) const SETTER: u8 = 6;
/// For these the payload is the new shape in the low half, and the field's slot in the high half.
pub(super) const ADD_INLINE: u8 = 7;
pub(super) const ADD_SPILLED: u8 = 8;
/// Adds a field for which the instance has no room yet.
pub(super) const ADD_GROWING: u8 = 9;

#[derive(Clone, Copy, Default)]
pub struct Case {
    pub(super) key: u64,
    pub(super) payload: u64,
    pub(super) kind: u8,
}

const MORE_CASES: usize = 7;

pub(super) struct Site(pub [Cell<Case>; MORE_CASES]);

impl Case {
    /// The receiver's key, if the case is of this epoch.
    pub fn receiver_key(self, epoch: u64) -> Option<u32> {
        (self.key >> 32 == epoch >> 32).then_some(self.key as u32)
    }

    /// What a load does. Valid only in the case's epoch.
    #[inline(always)]
    pub fn access(self) -> Option<Access> {
        // SAFETY: for these kinds the payload is a value's bits.
        let value = || unsafe { Value::from_bits(self.payload) };
        Some(match self.kind {
            INLINE => Access::Field(Place::Inline(self.payload as u8)),
            SPILLED => Access::Field(Place::Spilled(self.payload as u32)),
            VARIABLE => Access::Variable(NonNull::new(core::ptr::with_exposed_provenance_mut(self.payload as usize))?),
            CONSTANT => Access::Constant(value()),
            METHOD => Access::Method(value()),
            GETTER => Access::Getter(value()),
            _ => return None,
        })
    }

    /// What a store does.
    pub fn store(self) -> Option<Store> {
        match self.access() {
            Some(Access::Field(place)) => Some(Store::Field(place)),
            // SAFETY: the payload is the setter's bits.
            _ if self.kind == SETTER => Some(Store::Setter(unsafe { Value::from_bits(self.payload) })),
            _ => (self.kind >= ADD_INLINE).then_some(Store::Add(self.payload as u32)),
        }
    }
}

impl Slot {
    /// # Safety
    /// This is the first slot of an instruction with two.
    #[inline(always)]
    pub unsafe fn second(&self) -> &Slot {
        // SAFETY: the caller's promise.
        unsafe { self.ip().offset(1).slot() }
    }
}

/// The two slots of an attribute instruction.
#[derive(Clone, Copy)]
pub struct Cache<'a>(&'a Slot, &'a Slot);

impl<'a> Cache<'a> {
    /// None unless `slots` starts with an instruction that has a cache.
    pub fn of(slots: &'a [Slot]) -> Option<Cache<'a>> {
        let [first, second, ..] = slots else { return None };
        let op = Op::from_byte(first.word[0])?;
        matches!(op, Op::GetAttr | Op::SetAttr | Op::LoadMethod | Op::LoadSuperMethod).then_some(Cache(first, second))
    }

    /// # Safety
    /// `first` is the first slot of an instruction that has a cache.
    #[inline(always)]
    pub(super) unsafe fn at(first: &'a Slot) -> Cache<'a> {
        // SAFETY: the caller's promise.
        Cache(first, unsafe { first.second() })
    }

    #[inline(always)]
    fn first_case(self) -> Case {
        Case { key: self.0.data.get(), payload: self.0.extra.get(), kind: self.1.extra.get() as u8 }
    }

    #[inline(always)]
    fn site(self) -> Option<&'a Site> {
        // SAFETY: the word is 0 or the address of a site that the slot owns.
        unsafe { core::ptr::with_exposed_provenance::<Site>(self.1.data.get() as usize).as_ref() }
    }

    #[inline(always)]
    pub(super) fn find(self, key: u64) -> Option<Case> {
        if self.0.data.get() == key {
            return Some(self.first_case());
        }
        self.site()?.0.iter().map(Cell::get).find(|case| case.key == key)
    }

    pub fn cases(self) -> impl Iterator<Item = Case> + 'a {
        [self.first_case()].into_iter().chain(self.site().into_iter().flat_map(|site| site.0.iter().map(Cell::get)))
    }

    /// Whether the instruction has met receivers that the cases don't cover.
    pub fn is_incomplete(self) -> bool {
        self.0.right.get().meets(Seen::FLAG)
    }

    /// For `LoadSuperMethod`: the offset of the class that all its cases are for.
    #[inline(always)]
    pub fn super_class(self) -> u32 {
        (self.1.extra.get() >> 32) as u32
    }

    fn give_up(self) {
        self.0.right.set(self.0.right.get() | Seen::FLAG);
    }

    /// Adds a case, and says whether it is the only one.
    fn add(self, case: Case, vm: &Vm) -> bool {
        let is_free = |old: Case| old.key == case.key || old.receiver_key(vm.epoch).is_none();
        if is_free(self.first_case()) {
            self.0.data.set(case.key);
            self.0.extra.set(case.payload);
            self.1.extra.set(self.1.extra.get() & !0xFF | u64::from(case.kind));
            return self.site().is_none();
        }
        if self.site().is_none()
            && let Some(block) = vm.memory.allocate(size_of::<Site>())
        {
            let site = block.into_raw::<Site>();
            // SAFETY: the block is fresh and of this size.
            unsafe { site.write(Site(Default::default())) };
            self.1.data.set(site.as_ptr().expose_provenance() as u64);
        }
        match self.site().and_then(|site| site.0.iter().find(|old| is_free(old.get()))) {
            Some(place) => place.set(case),
            None => {
                self.give_up();
                // The newest receiver is the likeliest to come again, as when a program runs anew with fresh classes.
                if let Some(Site(cases)) = self.site() {
                    cases.iter().fold(case, |newer, place| place.replace(newer));
                }
            }
        }
        false
    }
}

/// # Safety
/// The slots are not used again.
pub(super) unsafe fn free_all(mut slots: &[Slot], memory: Memory) {
    while let Some(op) = slots.first().and_then(|slot| Op::from_byte(slot.word[0])) {
        if let Some(site) = Cache::of(slots).and_then(Cache::site) {
            // SAFETY: `add` allocated it with this size, and the caller's promise.
            unsafe { memory.free(NonNull::from(site), size_of::<Site>()) };
        }
        slots = slots.get(op.words() as usize..).unwrap_or_default();
    }
}

fn cache_in_progress<'a>(vm: &Vm) -> Cache<'a> {
    // SAFETY: only the definitions of the attribute instructions call this, with the ip just past them.
    unsafe { Cache::at(vm.stack.frame().ip.offset(-2).slot()) }
}

fn encode_place(place: Place) -> (u8, u64) {
    match place {
        Place::Inline(slot) => (INLINE, slot.into()),
        Place::Spilled(slot) => (SPILLED, slot.into()),
    }
}

fn encode(access: Access) -> Option<(u8, u64)> {
    Some(match access {
        Access::Field(place) => encode_place(place),
        Access::Variable(variable) => (VARIABLE, variable.as_ptr().expose_provenance() as u64),
        Access::Constant(value) => (CONSTANT, value.bits()),
        Access::Method(function) => (METHOD, function.bits()),
        Access::Getter(function) => (GETTER, function.bits()),
        _ => return None,
    })
}

/// Tells the `GetAttr` or `LoadMethod` in progress what it found, or that it can't be cached.
pub(crate) fn note_access(vm: &mut Vm, receiver: Value, access: Option<Access>) {
    let cache = cache_in_progress(vm);
    let Some((key, (kind, payload))) = vm.receiver_key(receiver).zip(access.and_then(encode)) else {
        return cache.give_up();
    };
    let alone = cache.add(Case { key: vm.epoch_for_caching() | u64::from(key), payload, kind }, vm);
    let for_call = cache.0.word[0] == Op::LoadMethod as u8;
    cache.0.handler.set(attributes::load_handler(for_call, alone.then_some((receiver.kind(), kind))));
}

pub(crate) fn note_super_access(vm: &mut Vm, class: Value, receiver: Value, access: Access) {
    let cache = cache_in_progress(vm);
    let is_usual = class.is_handle() && (cache.super_class() == 0 || cache.super_class() == class.index());
    let (Some(shape), Access::Method(function), true) = (vm.shape_of(receiver), access, is_usual) else {
        return cache.give_up();
    };
    cache.1.extra.set(cache.1.extra.get() | u64::from(class.index()) << 32);
    cache.add(Case { key: vm.epoch_for_caching() | u64::from(shape), payload: function.bits(), kind: METHOD }, vm);
    cache.0.handler.set(attributes::load_super_method);
}

/// Tells the `SetAttr` in progress what it did to an instance of this shape, or that it can't be cached.
pub(crate) fn note_store(vm: &mut Vm, store: Option<(u32, Store)>) {
    let cache = cache_in_progress(vm);
    let Some((shape, store)) = store else { return cache.give_up() };
    let (kind, payload) = match store {
        Store::Field(place) => encode_place(place),
        Store::Setter(setter) => (SETTER, setter.bits()),
        Store::Add(child) => {
            let count = vm.field_count(child);
            let (place, slot) = encode_place(Place::of(count - 1, count));
            let kind = if spill_bits(count) != spill_bits(count - 1) { ADD_GROWING } else { ADD_INLINE + place };
            (kind, slot << 32 | u64::from(child))
        }
    };
    let alone = cache.add(Case { key: vm.epoch_for_caching() | u64::from(shape), payload, kind }, vm);
    cache.0.handler.set(attributes::store_handler(alone.then_some(kind)));
}
