//! The hash table behind dicts and sets. It keeps insertion order.
//!
//! One block holds the pairs in order, their hashes, and for more than 8 places an index of twice that size.
//! A removed pair stays as `UNBOUND` until the table is rebuilt. A set's values are all None.

use core::ptr::NonNull;

use super::quick_keys::Lookup;
use crate::memory::{Block, Memory};
use crate::ops::hash::{fold, immediate_hash};
use crate::{Kind, Res, Value, Vm};

/// Up to this many places are searched in order, with no index.
const UNINDEXED: u32 = 8;
/// A search this long happens only to keys that were chosen to collide, and each further step is charged.
pub const FREE_PROBES: usize = 64;
const MAX_CAPACITY: usize = 1 << 26;

#[repr(C)]
pub struct Table {
    pairs: NonNull<[Value; 2]>,
    len: u32,
    /// The places that hold a pair or held one.
    used: u32,
    /// 0 or a power of two.
    capacity: u32,
    /// The index entries that are taken; popping the last pair frees its place but not its entry.
    indexed: u32,
}

/// The places to try for a hash. The first is its low bits, which keeps runs of ints together in the cache.
#[derive(Clone, Copy)]
struct Probe {
    slot: u32,
    perturbation: u32,
}

impl Probe {
    #[inline(always)]
    fn new(hash: u32) -> Probe {
        Probe { slot: hash, perturbation: hash.wrapping_mul(0x9E37_79B9) }
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.perturbation >>= 5;
        self.slot = self.slot.wrapping_mul(5).wrapping_add(1).wrapping_add(self.perturbation);
    }
}

/// A search in progress. It is valid only while the table is unchanged.
pub struct Search {
    hash: u32,
    probe: Probe,
    /// The steps taken, which is also the next place in a table with no index.
    pub steps: usize,
}

impl Search {
    #[inline(always)]
    pub fn new(hash: u32) -> Search {
        Search { hash, probe: Probe::new(hash), steps: 0 }
    }
}

impl Table {
    const EMPTY: Table = Table { pairs: NonNull::dangling(), len: 0, used: 0, capacity: 0, indexed: 0 };
    /// Where native code finds the fields.
    pub const PAIRS_OFFSET: usize = core::mem::offset_of!(Table, pairs);
    pub const LEN_OFFSET: usize = core::mem::offset_of!(Table, len);
    pub const USED_OFFSET: usize = core::mem::offset_of!(Table, used);
    pub const CAPACITY_OFFSET: usize = core::mem::offset_of!(Table, capacity);

    /// For native code: the capacity and the block's size of a table that needs no index for this many keys.
    pub fn unindexed_room(keys: usize) -> Option<(u32, usize)> {
        let capacity = u32::try_from(keys).ok().filter(|&keys| keys <= UNINDEXED)?.max(4).next_power_of_two();
        Some((capacity, Table::bytes(capacity)))
    }

    fn index_len(capacity: u32) -> usize {
        if capacity > UNINDEXED { 2 * capacity as usize } else { 0 }
    }

    fn bytes(capacity: u32) -> usize {
        capacity as usize * size_of::<[Value; 2]>()
            + (capacity as usize + Table::index_len(capacity)) * size_of::<u32>()
    }

    pub fn len(&self) -> usize {
        self.len as usize
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Key and value by place; a removed key is `UNBOUND`.
    #[inline(always)]
    pub fn pairs(&self) -> &[[Value; 2]] {
        // SAFETY: the first `used` pairs are initialised.
        unsafe { core::slice::from_raw_parts(self.pairs.as_ptr(), self.used as usize) }
    }

    #[inline(always)]
    pub(crate) fn pairs_mut(&mut self) -> &mut [[Value; 2]] {
        // SAFETY: as in `pairs`.
        unsafe { core::slice::from_raw_parts_mut(self.pairs.as_ptr(), self.used as usize) }
    }

    /// The hashes by place, then the index: 0, or a place plus one under its [`Table::tag`].
    #[inline(always)]
    fn numbers(&self) -> NonNull<u32> {
        // SAFETY: they follow the pairs in the block.
        unsafe { self.pairs.add(self.capacity as usize).cast() }
    }

    #[inline(always)]
    pub fn hashes(&self) -> &[u32] {
        // SAFETY: the first `used` hashes are initialised.
        unsafe { core::slice::from_raw_parts(self.numbers().as_ptr(), self.used as usize) }
    }

    /// The bits of a hash that are too high to choose an index entry. The entry repeats them, so that a search can
    /// pass it without a look at the pair, which would miss the cache.
    #[inline(always)]
    fn tag(&self, bits: u32) -> u32 {
        if cfg!(in_place) { 0 } else { bits & !(2 * self.capacity - 1) }
    }

    /// The table must have an index.
    #[inline(always)]
    fn index_entry(&self, probe: Probe) -> NonNull<u32> {
        debug_assume!(self.capacity > UNINDEXED);
        // SAFETY: the index has `2 * capacity` entries, a power of two, after the hashes.
        unsafe { self.numbers().add((self.capacity + (probe.slot & (2 * self.capacity - 1))) as usize) }
    }

    /// The next place to look at, which may be past `used`.
    #[inline(always)]
    fn next_place(&self, search: &mut Search) -> Option<usize> {
        search.steps += 1;
        if self.capacity <= UNINDEXED {
            return (search.steps <= self.used as usize).then(|| search.steps - 1);
        }
        // SAFETY: the index is initialised. It is at most half full, so a search ends.
        let entry = unsafe { self.index_entry(search.probe).read() };
        search.probe.advance();
        ((entry ^ self.tag(entry)) as usize).checked_sub(1)
    }

    /// The next place whose key has the hash that is searched for.
    #[inline(always)]
    pub fn next_candidate(&self, search: &mut Search) -> Option<usize> {
        loop {
            let place = self.next_place(search)?;
            if self.hashes().get(place) == Some(&search.hash) && self.pairs()[place][0] != Value::UNBOUND {
                return Some(place);
            }
        }
    }

    /// What the first step of a search shows, or a look at each hash of a table with no index. It needs few registers.
    #[inline(always)]
    pub fn glance(&self, key: Value, hash: u32) -> Option<Option<usize>> {
        if self.capacity <= UNINDEXED {
            // An earlier key with this hash has its `__eq__` asked, even if the key itself is further on.
            let Some(place) = self.hashes().iter().position(|&stored| stored == hash) else { return Some(None) };
            return (self.pairs()[place][0] == key).then_some(Some(place));
        }
        // SAFETY: the index is initialised.
        let entry = unsafe { self.index_entry(Probe::new(hash)).read() };
        if entry == 0 {
            return Some(None);
        }
        let place = (entry ^ self.tag(hash)) as usize - 1;
        (self.pairs().get(place)?[0] == key).then_some(Some(place))
    }

    /// Looks for a key by its bits. None if that doesn't settle it, or if the search would be charged.
    #[inline(always)]
    pub fn find_identical(&self, key: Value, hash: u32) -> Option<Option<usize>> {
        if !cfg!(in_place) {
            // -1 and -2 hash alike.
            return self.find_freely(hash, |other| {
                (other == key || other.is_small() && key.is_small()).then_some(other == key)
            });
        }
        let mut search = Search::new(hash);
        while let Some(place) = self.next_place(&mut search) {
            let &[candidate, _] = self.pairs().get(place)?;
            if candidate == key {
                return Some(Some(place));
            }
            if self.hashes()[place] == hash && candidate != Value::UNBOUND || search.steps >= FREE_PROBES {
                return None;
            }
        }
        Some(None)
    }

    /// Like [`Table::find_identical`], where `is_sought` tells about a key if it can.
    #[inline(always)]
    pub fn find_freely(&self, hash: u32, is_sought: impl Fn(Value) -> Option<bool>) -> Option<Option<usize>> {
        let is_at = |place: usize| {
            let Some(&[key, _]) = self.pairs().get(place) else { return Some(false) };
            is_sought(key).or_else(|| (self.hashes()[place] != hash || key == Value::UNBOUND).then_some(false))
        };
        if self.capacity <= UNINDEXED {
            for (place, &stored) in self.hashes().iter().enumerate() {
                if stored == hash && is_at(place)? {
                    return Some(Some(place));
                }
            }
            return Some(None);
        }
        let mut probe = Probe::new(hash);
        for _ in 0..FREE_PROBES {
            // SAFETY: the index is initialised.
            let entry = unsafe { self.index_entry(probe).read() };
            if entry == 0 {
                return Some(None);
            }
            // Another tag leaves high bits set, and so a place past the end.
            let place = (entry ^ self.tag(hash)) as usize - 1;
            if is_at(place)? {
                return Some(Some(place));
            }
            probe.advance();
        }
        None
    }

    /// The first pair at or after `place`, with its place.
    #[inline]
    pub fn entry_from(&self, place: usize) -> Option<(usize, Value, Value)> {
        let mut rest = self.pairs().get(place..)?.iter().zip(place..);
        rest.find(|([key, _], _)| *key != Value::UNBOUND).map(|(&[key, value], place)| (place, key, value))
    }

    #[inline]
    pub fn has_room(&self) -> bool {
        self.indexed < self.capacity
    }

    /// Adds a key that is absent, if there is room. Returns the steps that it took.
    #[inline]
    pub fn append(&mut self, hash: u32, key: Value, value: Value) -> usize {
        if !self.has_room() {
            return 0;
        }
        let (place, mut probe, mut steps) = (self.used as usize, Probe::new(hash), 0);
        (self.len, self.used, self.indexed) = (self.len + 1, self.used + 1, self.indexed + 1);
        // SAFETY: `used <= indexed < capacity`, and the index is at most half full.
        unsafe {
            self.pairs.add(place).write([key, value]);
            self.numbers().add(place).write(hash);
            if self.capacity > UNINDEXED {
                while self.index_entry(probe).read() != 0 {
                    probe.advance();
                    steps += 1;
                }
                self.index_entry(probe).write(self.used | self.tag(hash));
            }
        }
        steps
    }

    /// Where the value at a place is, for native code to read and write.
    #[inline(always)]
    pub fn value_address(&self, place: u32) -> *const Value {
        self.pairs.as_ptr().wrapping_add(place as usize).cast::<Value>().wrapping_add(1)
    }

    pub fn set_value(&mut self, place: usize, value: Value) {
        if let Some(pair) = self.pairs_mut().get_mut(place) {
            pair[1] = value;
        }
    }

    /// Removes the pair at `place` and returns it.
    pub fn remove(&mut self, place: usize) -> Option<[Value; 2]> {
        let pair = self.pairs_mut().get_mut(place).filter(|pair| pair[0] != Value::UNBOUND)?;
        let removed = core::mem::replace(pair, [Value::UNBOUND; 2]);
        self.len -= 1;
        while self.pairs().last().is_some_and(|pair| pair[0] == Value::UNBOUND) {
            self.used -= 1;
        }
        if self.capacity <= UNINDEXED {
            self.indexed = self.used;
        }
        Some(removed)
    }

    #[cfg_attr(not(in_place), inline)]
    pub fn clear(&mut self, memory: Memory) {
        if self.capacity > 0 {
            // SAFETY: `rebuild` took this block with this size, and it is forgotten below.
            unsafe { memory.free(self.pairs, Table::bytes(self.capacity)) };
        }
        *self = Table::EMPTY;
    }

    /// An empty table in a block of `Table::bytes(capacity)`. It is unusable until its index is zeroed.
    fn in_block(block: Block, capacity: u32) -> Table {
        Table { pairs: block.into_raw(), capacity, ..Table::EMPTY }
    }
}

impl Vm {
    /// An empty `Kind::Dict`, `Kind::Set` or `Kind::FrozenSet`.
    pub fn new_table(&mut self, kind: Kind) -> Res<Value> {
        self.reserve_object()?;
        Ok(self.place(kind, 0, 0, Table::EMPTY))
    }

    /// An empty dict with room for `room` pairs.
    #[inline]
    pub fn new_dict_with_room(&mut self, room: u8) -> Res<Value> {
        let Some((capacity, bytes)) = Table::unindexed_room(room.into()).filter(|_| room > 0) else {
            let dict = self.new_dict()?;
            return self.table_reserve(dict, room.into()).map(|()| dict);
        };
        self.reserve_object()?;
        let table = Table::in_block(self.allocate(bytes)?, capacity);
        Ok(self.place(Kind::Dict, 0, 0, table))
    }

    pub fn new_dict(&mut self) -> Res<Value> {
        self.new_table(Kind::Dict)
    }

    #[inline(always)]
    pub fn as_table(&self, value: Value) -> Option<&Table> {
        self.heap.get::<Table>(value).map(|object| &object.body)
    }

    /// The table of an exact dict, set or frozenset.
    #[inline]
    pub fn table(&mut self, value: Value) -> Res<&mut Table> {
        Ok(&mut self.object::<Table>(value)?.body)
    }

    /// The first pair at or after `place`, paying for the removed ones that it passes.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn table_entry_from(&mut self, table: Value, place: usize) -> Res<Option<(usize, Value, Value)>> {
        let object = self.object::<Table>(table)?;
        // The entry's `aux` remembers how many places at the front are empty, for tables used as queues.
        let start = place.max(object.aux as usize);
        let entry = object.body.entry_from(start);
        let reached = entry.map_or(start, |(found, _, _)| found);
        if place == 0 {
            object.aux = reached as u32;
        }
        self.charge_bytes(reached - start)?;
        Ok(entry)
    }

    /// Makes room for `extra` more keys.
    #[cfg_attr(not(in_place), inline)]
    pub fn table_reserve(&mut self, table: Value, extra: usize) -> Res<()> {
        let object = self.object::<Table>(table)?;
        object.aux = object.aux.min(object.body.used);
        let (len, room) = (object.body.len(), object.body.capacity - object.body.indexed);
        if extra <= room as usize { Ok(()) } else { self.grow_table(table, len, extra) }
    }

    /// Gives an empty table the block of another, if that is small and has no gaps. Says whether it did.
    pub fn table_clone(&mut self, target: Value, source: Value) -> Res<bool> {
        const LARGEST: u32 = 4096;
        let Table { len, indexed, capacity, .. } = *self.table(source)?;
        if len == 0 || len != indexed || capacity > LARGEST.min(4 * len) || !self.table(target)?.is_empty() {
            return Ok(false);
        }
        self.charge(len as usize)?;
        let (block, memory) = (self.allocate(Table::bytes(capacity))?, self.memory);
        let mut copy = Table { len, used: len, indexed, ..Table::in_block(block, capacity) };
        let start = self.as_table(source).map(|source| source.pairs.cast::<u8>());
        if let Some((start, object)) = start.zip(self.heap.get_mut::<Table>(target)) {
            // SAFETY: both blocks are of this size, since a collection changes no live table's.
            unsafe { copy.pairs.cast::<u8>().copy_from_nonoverlapping(start, Table::bytes(capacity)) };
            object.aux = 0;
            core::mem::swap(&mut object.body, &mut copy);
        }
        copy.clear(memory);
        Ok(true)
    }

    fn grow_table(&mut self, table: Value, len: usize, extra: usize) -> Res<()> {
        let wanted = len.saturating_add(extra).max(len + len / 2).max(4);
        if wanted > MAX_CAPACITY {
            return Err(self.out_of_memory());
        }
        let capacity = wanted.next_power_of_two() as u32;
        let (block, memory) = (self.allocate(Table::bytes(capacity))?, self.memory);
        let mut grown = Table::in_block(block, capacity);
        let is_blank = !cfg!(in_place) && len == 0 && capacity <= UNINDEXED;
        let steps = if is_blank { Ok(0) } else { self.rehash(table, &mut grown) };
        if let (Ok(_), Some(object)) = (steps, self.heap.get_mut::<Table>(table)) {
            object.aux = 0;
            core::mem::swap(&mut object.body, &mut grown);
        }
        grown.clear(memory);
        self.charge(steps?)
    }

    /// Copies a table's pairs to one that is fresh from `Table::in_block`. Returns the steps past the free ones.
    fn rehash(&mut self, table: Value, grown: &mut Table) -> Res<usize> {
        /// Placing a pair is likely to miss the cache, so it takes as long as copying this.
        type PairCost = [u8; 64];
        self.in_pieces::<u32>(Table::index_len(grown.capacity), |_, piece| {
            // SAFETY: the index lies within the block.
            unsafe { grown.numbers().add(grown.capacity as usize + piece.start).write_bytes(0, piece.len()) };
        })?;
        let (places, mut steps) = (self.table(table)?.pairs().len(), 0);
        self.in_pieces::<PairCost>(places, |vm, piece| {
            let Some(old) = vm.as_table(table) else { return };
            // A copy of the header stays in registers.
            let mut filling = Table { ..*grown };
            for (&[key, value], &hash) in old.pairs()[piece.clone()].iter().zip(&old.hashes()[piece]) {
                if key != Value::UNBOUND {
                    steps += filling.append(hash, key, value).saturating_sub(FREE_PROBES);
                }
            }
            *grown = filling;
        })?;
        Ok(steps)
    }

    /// The key's hash, as tables store it.
    #[inline]
    pub fn key_hash(&mut self, key: Value) -> Res<u32> {
        immediate_hash(key).map_or_else(|| self.hash(key).map(fold), Ok)
    }

    /// The place of `key`, whose [`Vm::key_hash`] is `hash`.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn table_find_hashed(&mut self, table: Value, key: Value, hash: u32) -> Res<Option<usize>> {
        match self.table(table)?.find_identical(key, hash) {
            Some(found) => Ok(found),
            None => self.table_find_equal(table, key, hash, 0),
        }
    }

    /// `depth` is how deep in a comparison of containers this search is.
    pub(crate) fn table_find_equal(&mut self, table: Value, key: Value, hash: u32, depth: u8) -> Res<Option<usize>> {
        let (mut search, mut paid) = (Search::new(hash), FREE_PROBES);
        loop {
            let contents = self.table(table)?;
            let found = contents.next_candidate(&mut search).map(|place| (place, contents.pairs()[place][0]));
            self.charge(search.steps.saturating_sub(paid))?;
            paid = paid.max(search.steps);
            let Some((place, candidate)) = found else { return Ok(None) };
            if self.same_or_equal_at(candidate, key, depth)? {
                return Ok(Some(place));
            }
        }
    }

    #[inline]
    pub fn table_find(&mut self, table: Value, key: Value) -> Res<Option<usize>> {
        match if cfg!(in_place) { Lookup::Unsure } else { self.look_up(table, key) } {
            Lookup::Found(place) => return Ok(Some(place as usize)),
            Lookup::Absent(_) => return Ok(None),
            Lookup::Unsure => {}
        }
        let hash = self.key_hash(key)?;
        self.table_find_hashed(table, key, hash)
    }

    #[inline]
    pub fn table_get(&mut self, table: Value, key: Value) -> Res<Option<Value>> {
        match self.table_find(table, key)? {
            Some(place) => Ok(Some(self.table(table)?.pairs()[place][1])),
            None => Ok(None),
        }
    }

    /// Adds a rooted pair whose key is absent.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn table_append(&mut self, table: Value, hash: u32, key: Value, value: Value) -> Res<()> {
        self.table_reserve(table, 1)?;
        self.table(table)?.append(hash, key, value);
        Ok(())
    }

    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn table_set_hashed(&mut self, table: Value, hash: u32, key: Value, value: Value) -> Res<()> {
        match self.table_find_hashed(table, key, hash)? {
            Some(place) => self.table(table).map(|table| table.set_value(place, value)),
            None => self.table_append(table, hash, key, value),
        }
    }

    /// Stores a rooted pair.
    pub fn table_set(&mut self, table: Value, key: Value, value: Value) -> Res<()> {
        match if cfg!(in_place) { Lookup::Unsure } else { self.look_up(table, key) } {
            Lookup::Found(place) => return self.table(table).map(|table| table.set_value(place as usize, value)),
            Lookup::Absent(hash) => return self.table_append(table, hash, key, value),
            Lookup::Unsure => {}
        }
        let hash = self.key_hash(key)?;
        self.table_set_hashed(table, hash, key, value)
    }

    /// Removes `key`, and returns its value.
    pub fn table_remove(&mut self, table: Value, key: Value) -> Res<Option<Value>> {
        let Some(place) = self.table_find(table, key)? else { return Ok(None) };
        Ok(self.table(table)?.remove(place).map(|[_, value]| value))
    }

    /// The place of a name in one of the engine's own dicts, whose keys are all symbols.
    pub fn find_name(&self, table: Value, name: crate::Sym) -> Option<usize> {
        let (table, mut search) = (self.as_table(table)?, Search::new(immediate_hash(name.key())?));
        core::iter::from_fn(|| table.next_candidate(&mut search)).find(|&place| table.pairs()[place][0] == name.key())
    }

    /// The value of a name in one of the engine's own dicts.
    pub fn get_name(&self, table: Value, name: crate::Sym) -> Option<Value> {
        Some(self.as_table(table)?.pairs()[self.find_name(table, name)?][1])
    }
}
