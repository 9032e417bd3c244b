//! The inline caches of the attribute instructions.
//!
//! The first case is in the instruction's first slot: `data` is its key, the epoch and the receiver's key
//! together, and `extra` its payload. Its kind is the second slot's `extra`. A site that meets a second key
//! gets a [`MoreCases`], to which the second slot's `data` points.

use core::cell::Cell;
use core::ptr::NonNull;

use keelback_bytecode::Op;

use super::{AttributeSite, Site, Words};
use crate::dispatch::quick::{Slot, attributes};
use crate::memory::Memory;
use crate::objects::instance::{Place, spill_bits};
use crate::ops::attribute::Access;
use crate::ops::store::Store;
use crate::{Value, Vm};

pub(crate) const INLINE: u8 = 0;
pub(crate) const SPILLED: u8 = 1;
pub(crate) const VARIABLE: u8 = 2;
pub(crate) const CONSTANT: u8 = 3;
pub(crate) const METHOD: u8 = 4;
pub(crate) const GETTER: u8 = 5;
pub(crate) const SETTER: u8 = 6;
/// For these the payload is the new shape in the low half, and the field's slot in the high half.
pub(crate) const ADD_INLINE: u8 = 7;
pub(crate) const ADD_SPILLED: u8 = 8;
/// Adds a field for which the instance has no room yet.
pub(crate) const ADD_GROWING: u8 = 9;

#[derive(Clone, Copy, Default)]
pub struct Case {
    key: u64,
    payload: u64,
    kind: u8,
}

const MORE_CASES: usize = 7;

struct MoreCases([Cell<Case>; MORE_CASES]);

impl Case {
    #[inline(always)]
    pub(crate) fn kind(self) -> u8 {
        self.kind
    }

    /// Where the field is, for a case that reads, writes or adds one.
    #[inline(always)]
    pub(crate) fn place(self) -> Place {
        match self.kind {
            INLINE => Place::Inline(self.payload as u8),
            SPILLED => Place::Spilled(self.payload as u32),
            ADD_INLINE => Place::Inline((self.payload >> 32) as u8),
            _ => Place::Spilled((self.payload >> 32) as u32),
        }
    }

    /// The shape that the instance gets, for a case that adds a field.
    #[inline(always)]
    pub(crate) fn new_shape(self) -> Option<u32> {
        (self.kind >= ADD_INLINE).then_some(self.payload as u32)
    }

    /// The receiver's key, if the case is of this epoch.
    pub fn receiver_key(self, epoch: u64) -> Option<u32> {
        (self.key >> 32 == epoch >> 32).then_some(self.key as u32)
    }

    /// What a load does. Valid only in the case's epoch.
    #[inline(always)]
    pub fn access(self) -> Option<Access> {
        // SAFETY: `encode` gives these kinds a value's bits as their payload.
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
            // SAFETY: `note_store` gives this kind the setter's bits as its payload.
            _ if self.kind == SETTER => Some(Store::Setter(unsafe { Value::from_bits(self.payload) })),
            _ => self.new_shape().map(Store::Add),
        }
    }
}

impl<'a> AttributeSite<'a> {
    /// The words of the instruction's second slot.
    #[inline(always)]
    fn second(self) -> &'a Words {
        // SAFETY: the slot starts a verified instruction of two words, so the next slot is its own too.
        &unsafe { self.0.ip().offset(1).slot() }.words
    }

    #[inline(always)]
    pub(crate) fn is_first_key(self, key: u64) -> bool {
        self.words.data.get() == key
    }

    /// The first case, for a handler that need not read its kind.
    ///
    /// # Safety
    /// It is of this kind.
    #[inline(always)]
    pub(crate) unsafe fn first_case_as(self, kind: u8) -> Case {
        assume!(self.first_case().kind == kind, "a handler is for another kind of case");
        Case { key: 0, payload: self.words.extra.get(), kind }
    }

    #[inline(always)]
    fn first_case(self) -> Case {
        Case { key: self.words.data.get(), payload: self.words.extra.get(), kind: self.second().extra.get() as u8 }
    }

    #[inline(always)]
    fn more_cases(self) -> Option<&'a MoreCases> {
        // SAFETY: the word is 0, or `add` stored the address of a block that lives as long as the slot.
        unsafe { core::ptr::with_exposed_provenance::<MoreCases>(self.second().data.get() as usize).as_ref() }
    }

    #[inline(always)]
    pub(crate) fn find(self, key: u64) -> Option<Case> {
        if self.words.data.get() == key {
            return Some(self.first_case());
        }
        self.more_cases()?.0.iter().map(Cell::get).find(|case| case.key == key)
    }

    pub fn cases(self) -> impl Iterator<Item = Case> + 'a {
        [self.first_case()]
            .into_iter()
            .chain(self.more_cases().into_iter().flat_map(|more| more.0.iter().map(Cell::get)))
    }

    /// For `LoadSuperMethod`: the offset of the class that all its cases are for.
    #[inline(always)]
    pub fn super_class(self) -> u32 {
        (self.second().extra.get() >> 32) as u32
    }

    /// Adds a case, and says whether it is the only one.
    fn add(self, case: Case, vm: &Vm) -> bool {
        let is_free = |old: Case| old.key == case.key || old.receiver_key(vm.epoch).is_none();
        if is_free(self.first_case()) {
            self.words.data.set(case.key);
            self.words.extra.set(case.payload);
            self.second().extra.set(self.second().extra.get() & !0xFF | u64::from(case.kind));
            return self.more_cases().is_none();
        }
        if self.more_cases().is_none()
            && let Some(block) = vm.memory.allocate(size_of::<MoreCases>())
        {
            let more = block.into_raw::<MoreCases>();
            // SAFETY: the block is fresh and of this size.
            unsafe { more.write(MoreCases(Default::default())) };
            self.second().data.set(more.as_ptr().expose_provenance() as u64);
        }
        match self.more_cases().and_then(|more| more.0.iter().find(|old| is_free(old.get()))) {
            Some(place) => place.set(case),
            None => {
                self.mark_megamorphic();
                // The newest receiver is the likeliest to come again, as when a program runs anew with fresh classes.
                if let Some(MoreCases(cases)) = self.more_cases() {
                    cases.iter().fold(case, |newer, place| place.replace(newer));
                }
            }
        }
        false
    }
}

/// # Safety
/// The slots are not used again.
pub(crate) unsafe fn free_all(slots: &[Slot], memory: Memory) {
    for slot in slots {
        if let Some(Site::Attribute(site)) = slot.site()
            && let Some(more) = site.more_cases()
        {
            // SAFETY: `add` allocated it with this size, and only this slot, which is not used again, points to it.
            unsafe { memory.free(NonNull::from(more), size_of::<MoreCases>()) };
        }
    }
}

/// # Safety
/// The frame's `ip` is just past an attribute instruction.
unsafe fn site_in_progress<'a>(vm: &Vm) -> AttributeSite<'a> {
    // SAFETY: all those instructions have two words, so this is its first slot.
    unsafe { AttributeSite::at(vm.stack.frame().ip.offset(-2).slot()) }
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
///
/// # Safety
/// One is in progress in the current frame.
pub(crate) unsafe fn note_access(vm: &mut Vm, receiver: Value, access: Option<Access>) {
    // SAFETY: the caller is running that instruction's definition, so the `ip` is just past it.
    let site = unsafe { site_in_progress(vm) };
    let Some((key, (kind, payload))) = vm.receiver_key(receiver).zip(access.and_then(encode)) else {
        return site.mark_megamorphic();
    };
    let alone = site.add(Case { key: vm.epoch_for_caching() | u64::from(key), payload, kind }, vm);
    let for_call = site.word[0] == Op::LoadMethod as u8;
    site.handler.set(attributes::load_handler(for_call, alone.then_some((receiver.kind(), kind))));
}

/// Tells the `LoadSuperMethod` in progress what it found.
///
/// # Safety
/// One is in progress in the current frame.
pub(crate) unsafe fn note_super_access(vm: &mut Vm, class: Value, receiver: Value, access: Access) {
    // SAFETY: the caller is running that instruction's definition, so the `ip` is just past it.
    let site = unsafe { site_in_progress(vm) };
    let is_usual = class.is_handle() && (site.super_class() == 0 || site.super_class() == class.index());
    let (Some(shape), Access::Method(function), true) = (vm.shape_of(receiver), access, is_usual) else {
        return site.mark_megamorphic();
    };
    site.second().extra.set(site.second().extra.get() | u64::from(class.index()) << 32);
    site.add(Case { key: vm.epoch_for_caching() | u64::from(shape), payload: function.bits(), kind: METHOD }, vm);
    site.handler.set(attributes::load_super_method);
}

/// Tells the `SetAttr` in progress what it did to an instance of this shape, or that it can't be cached.
///
/// # Safety
/// One is in progress in the current frame.
pub(crate) unsafe fn note_store(vm: &mut Vm, store: Option<(u32, Store)>) {
    // SAFETY: the caller is running that instruction's definition, so the `ip` is just past it.
    let site = unsafe { site_in_progress(vm) };
    let Some((shape, store)) = store else { return site.mark_megamorphic() };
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
    let alone = site.add(Case { key: vm.epoch_for_caching() | u64::from(shape), payload, kind }, vm);
    site.handler.set(attributes::store_handler(alone.then_some(kind)));
}
