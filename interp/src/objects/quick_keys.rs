//! Lookups that cost nothing and can't fail: of ints, modest strs, and small tuples of those.
//! Handlers and native code try these before the definitions.

use super::sequence::Tuple;
use super::string::Str;
use super::table::Table;
use crate::ops::compare::{BYTES_PER_COMPARISON, FREE_ITEMS};
use crate::ops::hash::{TupleHash, fold, immediate_hash, plain_immediate_hash};
use crate::{Kind, Value, Vm};

/// Small enough to be returned in registers: a handler that lent out its stack would lose its tail jump.
#[derive(Clone, Copy)]
pub enum Lookup {
    Found(u32),
    /// With the key's hash.
    Absent(u32),
    /// Only the definition can tell.
    Unsure,
}

impl Lookup {
    #[inline(always)]
    fn of(found: Option<Option<usize>>, hash: u32) -> Lookup {
        found.map_or(Lookup::Unsure, |place| place.map_or(Lookup::Absent(hash), |place| Lookup::Found(place as u32)))
    }
}

impl Table {
    /// Looks for an inline int or a short str.
    #[inline(always)]
    pub fn look_up_immediate(&self, key: Value) -> Lookup {
        immediate_hash(key).map_or(Lookup::Unsure, |hash| Lookup::of(self.find_identical(key, hash), hash))
    }
}

impl Vm {
    #[inline(always)]
    pub fn free_str_hash(&mut self, key: Value) -> Option<u32> {
        let text = self.heap.get_mut::<Str>(key)?;
        (text.text().len() < BYTES_PER_COMPARISON).then(|| text.hash())
    }

    /// The hash of an inline int or a modest str.
    #[inline(always)]
    pub fn free_key_hash(&mut self, key: Value) -> Option<u32> {
        immediate_hash(key).or_else(|| self.free_str_hash(key))
    }

    /// The hash that a tuple of these would have.
    #[inline(always)]
    pub fn free_items_hash<const LEN: usize>(&mut self, items: [Value; LEN]) -> Option<u32> {
        const { assert!(LEN <= FREE_ITEMS) };
        let mut state = TupleHash::new();
        for item in items {
            state.add(plain_immediate_hash(item).or_else(|| self.unusual_item_hash(item).map(i64::from))?);
        }
        Some(fold(state.finish(LEN)))
    }

    #[inline(never)]
    fn unusual_item_hash(&mut self, item: Value) -> Option<u32> {
        self.free_str_hash(item)
    }

    /// Whether a value equals an inline int or a modest str, if that is simple to tell.
    #[inline(always)]
    fn is_same_key(&self, candidate: Value, key: Value) -> Option<bool> {
        if candidate == key || candidate.is_small() && key.is_small() {
            return Some(candidate == key);
        }
        Some(self.heap.get::<Str>(candidate)?.equals(self.heap.get::<Str>(key)?))
    }

    #[inline(never)]
    fn are_same_items(&self, items: &[Value], key: &[Value]) -> Option<bool> {
        for (&item, &wanted) in items.iter().zip(key) {
            if !self.is_same_key(item, wanted)? {
                return Some(false);
            }
        }
        Some(true)
    }

    /// Looks for a str in the heap, whose hash is from [`Vm::free_str_hash`].
    #[inline(always)]
    pub fn search_str(&self, table: &Table, key: Value, hash: u32) -> Lookup {
        let Some(text) = self.heap.get::<Str>(key) else { return Lookup::Unsure };
        let is_sought = |other| if other == key { Some(true) } else { Some(self.heap.get::<Str>(other)?.equals(text)) };
        Lookup::of(table.find_freely(hash, is_sought), hash)
    }

    /// Looks for a tuple of these items, whose hash is from [`Vm::free_items_hash`].
    #[inline(always)]
    pub fn search_items<const LEN: usize>(&self, table: &Table, key: [Value; LEN], hash: u32) -> Lookup {
        let is_sought = |other| {
            let items: &[Value; LEN] = self.heap.get::<Tuple>(other)?.items().try_into().ok()?;
            let are_identical = items.iter().zip(key).all(|(&item, wanted)| item == wanted);
            if are_identical { Some(true) } else { self.are_same_items(items, &{ key }) }
        };
        Lookup::of(table.find_freely(hash, is_sought), hash)
    }

    #[inline(never)]
    fn look_up_str(&mut self, table: Value, key: Value) -> Option<Lookup> {
        let hash = self.free_str_hash(key)?;
        Some(self.search_str(self.as_table(table)?, key, hash))
    }

    #[inline(always)]
    fn look_up_items<const LEN: usize>(&mut self, table: Value, items: [Value; LEN]) -> Option<Lookup> {
        let hash = self.free_items_hash(items)?;
        Some(self.search_items(self.as_table(table)?, items, hash))
    }

    #[inline(never)]
    fn look_up_tuple(&mut self, table: Value, key: Value) -> Option<Lookup> {
        match *self.heap.get::<Tuple>(key)?.items() {
            [first] => self.look_up_items(table, [first]),
            [first, second] => self.look_up_items(table, [first, second]),
            [first, second, third] => self.look_up_items(table, [first, second, third]),
            _ => None,
        }
    }

    /// Looks for a key in an exact dict or set.
    #[inline(always)]
    pub fn look_up(&mut self, table: Value, key: Value) -> Lookup {
        let found = if key.is_small() || key.is_short_str() {
            self.as_table(table).map(|table| table.look_up_immediate(key))
        } else if key.is_handle_of(Kind::Str) {
            self.look_up_str(table, key)
        } else {
            self.look_up_tuple(table, key)
        };
        found.unwrap_or(Lookup::Unsure)
    }

    /// The value for a key, or None if it is absent; and None outside if unsure.
    #[inline(always)]
    pub fn get_quickly(&mut self, table: Value, key: Value) -> Option<Option<Value>> {
        match self.look_up(table, key) {
            Lookup::Found(place) => Some(Some(self.as_table(table)?.pairs().get(place as usize)?[1])),
            Lookup::Absent(_) => Some(None),
            Lookup::Unsure => None,
        }
    }

    /// Stores a pair if that needs no memory, and says whether it did.
    #[inline(always)]
    pub fn store_quickly(&mut self, table: Value, key: Value, value: Value) -> bool {
        let (lookup, Some(object)) = (self.look_up(table, key), self.heap.get_mut::<Table>(table)) else {
            return false;
        };
        match lookup {
            Lookup::Found(place) => object.body.set_value(place as usize, value),
            // `aux` counts the empty places at the front, which only the long way knows to correct.
            Lookup::Absent(hash) if object.body.has_room() && object.aux == 0 => {
                _ = object.body.append(hash, key, value)
            }
            _ => return false,
        }
        true
    }
}
