//! Lookups that cost nothing and can't fail: of ints, modest strs, and small tuples of those.
//! Handlers and native code try these before the definitions.

use super::sequence::Tuple;
use super::string::Str;
use super::table::{Search, Table};
use crate::ops::compare::{BYTES_PER_COMPARISON, FREE_ITEMS};
use crate::ops::hash::{TupleHash, fold, immediate_hash, plain_immediate_hash};
use crate::{Kind, Value, Vm};

#[derive(Clone, Copy)]
pub enum Lookup {
    Found(usize),
    /// With the key's hash.
    Absent(u32),
    /// Only the definition can tell.
    Unsure,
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

    fn free_tuple_hash(&mut self, key: Value) -> Option<u32> {
        let (len, mut state) = (self.heap.get::<Tuple>(key)?.items().len(), TupleHash::new());
        for position in 0..len.min(FREE_ITEMS) {
            let item = self.item(key, position)?;
            state.add(plain_immediate_hash(item).or_else(|| self.free_str_hash(item).map(i64::from))?);
        }
        (len <= FREE_ITEMS).then(|| fold(state.finish(len)))
    }

    /// Whether two values are the same, or are strs of the same text.
    #[inline(always)]
    fn is_same_key(&self, left: Value, right: Value) -> bool {
        left == right || self.heap.get::<Str>(left).zip(self.heap.get::<Str>(right)).is_some_and(|(a, b)| a.equals(b))
    }

    #[inline(never)]
    fn look_up_object(&mut self, table: Value, key: Value) -> Option<Lookup> {
        let hash = if key.is_handle_of(Kind::Str) { self.free_str_hash(key) } else { self.free_tuple_hash(key) }?;
        let (table, mut search) = (self.as_table(table)?, Search::new(hash));
        let found = table.next_candidate(&mut search);
        if search.steps >= super::table::FREE_PROBES {
            return None;
        }
        let Some(place) = found else { return Some(Lookup::Absent(hash)) };
        let candidate = table.pairs()[place][0];
        let same_items = || {
            let (a, b) = (self.heap.get::<Tuple>(candidate)?.items(), self.heap.get::<Tuple>(key)?.items());
            Some(a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| self.is_same_key(a, b)))
        };
        (self.is_same_key(candidate, key) || same_items()?).then_some(Lookup::Found(place))
    }

    /// Looks for a key in an exact dict or set.
    #[inline(always)]
    pub fn look_up(&mut self, table: Value, key: Value) -> Lookup {
        let found = match immediate_hash(key) {
            Some(hash) => self
                .as_table(table)
                .and_then(|table| table.find_identical(key, hash))
                .map(|place| place.map_or(Lookup::Absent(hash), Lookup::Found)),
            None => self.look_up_object(table, key),
        };
        found.unwrap_or(Lookup::Unsure)
    }

    /// The value for a key, or None if it is absent; and None outside if unsure.
    #[inline(always)]
    pub fn get_quickly(&mut self, table: Value, key: Value) -> Option<Option<Value>> {
        match self.look_up(table, key) {
            Lookup::Found(place) => Some(Some(self.as_table(table)?.pairs().get(place)?[1])),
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
            Lookup::Found(place) => object.body.set_value(place, value),
            // `aux` counts the empty places at the front, which only the long way knows to correct.
            Lookup::Absent(hash) if object.body.has_room() && object.aux == 0 => {
                _ = object.body.append(hash, key, value)
            }
            _ => return false,
        }
        true
    }
}
