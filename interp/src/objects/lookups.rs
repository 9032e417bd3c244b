//! What the VM remembers about names, for the lookups that no instruction's own cache covers.
//!
//! Only answers that were free are kept, so a hit changes no count. A short script never pays for the caches, and
//! a microcontroller has none.

use super::class::Found;
use crate::memory::{Buf, Memory};
use crate::ops::attribute::Access;
use crate::{Kind, Sym, Value, Vm};

const CLASS_ENTRIES: usize = 512;
const ACCESS_ENTRIES: usize = 256;
const NAME_ENTRIES: usize = 256;
const BYTES: usize =
    CLASS_ENTRIES * size_of::<InClass>() + ACCESS_ENTRIES * size_of::<OnReceiver>() + NAME_ENTRIES * size_of::<Sym>();
const MISSES_BEFORE_CACHING: u32 = 500;

#[derive(Clone, Copy)]
struct InClass {
    class: Value,
    name: Sym,
    epoch: u32,
    found: Option<Found>,
}

#[derive(Clone, Copy)]
struct OnReceiver {
    /// The epoch and the receiver's key.
    key: u64,
    name: Sym,
    access: Access,
}

#[derive(Default)]
pub(crate) struct Lookups {
    in_classes: Buf<InClass>,
    on_receivers: Buf<OnReceiver>,
    /// By the hash of their text.
    names: Buf<Sym>,
    misses: u32,
}

impl Lookups {
    pub fn free(&mut self, memory: Memory) {
        self.in_classes.free(memory);
        self.on_receivers.free(memory);
        self.names.free(memory);
    }

    fn note_miss(&mut self, memory: Memory) {
        fn fill<T: Copy>(entries: &mut Buf<T>, count: usize, blank: T, memory: Memory) {
            entries.try_reserve(count, memory).into_iter().for_each(|()| entries.resize(count, blank));
        }
        self.misses = self.misses.saturating_add(1);
        if self.misses == MISSES_BEFORE_CACHING && memory.limit() / 32 > BYTES && !memory.is_region() {
            let (class, name) = (Value::NONE, Sym(0));
            fill(&mut self.in_classes, CLASS_ENTRIES, InClass { class, name, epoch: 0, found: None }, memory);
            fill(&mut self.on_receivers, ACCESS_ENTRIES, OnReceiver { key: 0, name, access: Access::Missing }, memory);
            fill(&mut self.names, NAME_ENTRIES, name, memory);
        }
    }
}

#[inline(always)]
fn position(key: u32, name: Sym, entries: usize) -> usize {
    ((key ^ name.0 << 7).wrapping_mul(0x9E37_79B9) >> 20) as usize % entries
}

impl Vm {
    /// An attribute of the class or an ancestor.
    #[inline]
    pub fn find(&mut self, class: Value, name: Sym) -> Option<Found> {
        let (epoch, position) = ((self.epoch >> 32) as u32, position(class.index(), name, CLASS_ENTRIES));
        match self.lookups.in_classes.get(position) {
            Some(entry) if entry.class == class && entry.name == name && entry.epoch == epoch => entry.found,
            _ => self.find_and_remember(InClass { class, name, epoch, found: None }, position),
        }
    }

    fn find_and_remember(&mut self, sought: InClass, position: usize) -> Option<Found> {
        let found = self.find_in_ancestors(sought.class, sought.name);
        let epoch = (self.epoch_for_caching() >> 32) as u32;
        match self.lookups.in_classes.get_mut(position) {
            Some(entry) => *entry = InClass { found, epoch, ..sought },
            None => self.lookups.note_miss(self.memory),
        }
        found
    }

    #[inline(always)]
    fn access_key(&self, receiver: Value) -> Option<u32> {
        self.shape_of(receiver).or_else(|| {
            matches!(receiver.kind(), Kind::Class | Kind::Generator).then(|| self.receiver_key(receiver)).flatten()
        })
    }

    /// What [`Vm::resolve`] gave for a receiver like this one.
    #[inline(always)]
    pub(crate) fn remembered_access(&self, receiver: Value, name: Sym) -> Option<&Access> {
        let key = self.access_key(receiver)?;
        let entry = self.lookups.on_receivers.get(position(key, name, ACCESS_ENTRIES))?;
        (entry.key == self.epoch | u64::from(key) && entry.name == name).then_some(&entry.access)
    }

    /// `access` was free to find.
    pub(crate) fn remember_access(&mut self, receiver: Value, name: Sym, access: Access) {
        let (is_general, epoch) =
            (!matches!(access, Access::Once(_) | Access::Descriptor(_)), self.epoch_for_caching());
        if let Some(key) = self.access_key(receiver).filter(|_| is_general)
            && let Some(entry) = self.lookups.on_receivers.get_mut(position(key, name, ACCESS_ENTRIES))
        {
            *entry = OnReceiver { key: epoch | u64::from(key), name, access };
        }
    }

    /// [`Vm::static_symbol`] for a str whose text this is.
    #[inline]
    pub(crate) fn remembered_symbol(&mut self, name: Value, text: &str) -> Option<Sym> {
        let position = self.free_key_hash(name).map_or(usize::MAX, |hash| hash as usize % NAME_ENTRIES);
        match self.lookups.names.get(position) {
            Some(&known) if *self.symbol_text(known) == *text => return Some(known),
            Some(_) => {}
            None => self.lookups.note_miss(self.memory),
        }
        let symbol = self.static_symbol(text)?;
        self.lookups.names.get_mut(position).into_iter().for_each(|entry| *entry = symbol);
        Some(symbol)
    }
}
