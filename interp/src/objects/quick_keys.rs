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
    fn of(place: Option<usize>, hash: u32) -> Lookup {
        place.map_or(Lookup::Absent(hash), |place| Lookup::Found(place as u32))
    }
}

impl Vm {
    #[inline(always)]
    fn free_str_hash(&mut self, key: Value) -> Option<u32> {
        let text = self.heap.get_mut::<Str>(key)?;
        (text.text().len() < BYTES_PER_COMPARISON).then(|| text.hash())
    }

    /// The hash of an inline int or a modest str.
    #[inline(always)]
    pub fn free_key_hash(&mut self, key: Value) -> Option<u32> {
        immediate_hash(key).or_else(|| self.free_str_hash(key))
    }

    #[inline(always)]
    fn free_tuple_hash(&mut self, key: Value) -> Option<u32> {
        let (items, len) = self.heap.get::<Tuple>(key)?.inline_items().filter(|&(_, len)| len <= FREE_ITEMS)?;
        let mut state = TupleHash::new();
        for item in items.into_iter().take(len) {
            state.add(plain_immediate_hash(item).or_else(|| self.free_str_hash(item).map(i64::from))?);
        }
        Some(fold(state.finish(len)))
    }

    /// Whether a value equals an inline int or a modest str, if that is simple to tell.
    #[inline(always)]
    fn is_same_key(&self, candidate: Value, key: Value) -> Option<bool> {
        if candidate == key || candidate.is_small() && key.is_small() {
            return Some(candidate == key);
        }
        Some(self.heap.get::<Str>(candidate)?.equals(self.heap.get::<Str>(key)?))
    }

    #[inline(always)]
    fn is_same_tuple(&self, candidate: Value, key: &[Value]) -> Option<bool> {
        let items =
            self.heap.get::<Tuple>(candidate).map(|tuple| tuple.items()).filter(|items| items.len() == key.len())?;
        for (&item, &wanted) in items.iter().zip(key) {
            if !self.is_same_key(item, wanted)? {
                return Some(false);
            }
        }
        Some(true)
    }

    #[inline(always)]
    fn search_by(&self, table: Value, key: Value, hash: u32, equals: impl Fn(Value) -> Option<bool>) -> Option<Lookup> {
        Some(Lookup::of(self.as_table(table)?.find_freely(key, hash, equals)?, hash))
    }

    #[inline(never)]
    fn look_up_str(&mut self, table: Value, key: Value) -> Option<Lookup> {
        let hash = self.free_str_hash(key)?;
        self.search_by(table, key, hash, |candidate| self.is_same_key(candidate, key))
    }

    #[inline(never)]
    fn look_up_tuple(&mut self, table: Value, key: Value) -> Option<Lookup> {
        let hash = self.free_tuple_hash(key)?;
        let items = self.heap.get::<Tuple>(key)?.items();
        self.search_by(table, key, hash, |candidate| self.is_same_tuple(candidate, items))
    }

    /// Looks for a key in an exact dict or set.
    #[inline(always)]
    pub fn look_up(&mut self, table: Value, key: Value) -> Lookup {
        let found = match immediate_hash(key) {
            Some(hash) => self
                .as_table(table)
                .and_then(|table| table.find_identical(key, hash))
                .map(|place| Lookup::of(place, hash)),
            None if key.is_handle_of(Kind::Str) => self.look_up_str(table, key),
            None => self.look_up_tuple(table, key),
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
