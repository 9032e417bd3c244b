//! What C's handles stand for. No number is given out twice, so a stale handle never comes to mean something else.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError, RwLock};

use crate::error::{Failure, Outcome};
use crate::status::kb_status::KB_ERR_STALE;

/// Shared by all tables, so that a program's number is no VM's.
static LAST_ID: Mutex<u64> = Mutex::new(0);

pub(crate) struct Handles<T> {
    what: &'static str,
    live: RwLock<BTreeMap<u64, T>>,
}

impl<T: Clone> Handles<T> {
    pub const fn new(what: &'static str) -> Handles<T> {
        Handles { what, live: RwLock::new(BTreeMap::new()) }
    }

    pub fn insert(&self, item: T) -> u64 {
        let mut id = LAST_ID.lock().unwrap_or_else(PoisonError::into_inner);
        *id += 1;
        self.live.write().unwrap_or_else(PoisonError::into_inner).insert(*id, item);
        *id
    }

    pub fn get(&self, id: u64) -> Outcome<T> {
        self.live.read().unwrap_or_else(PoisonError::into_inner).get(&id).cloned().ok_or_else(|| self.missing(id))
    }

    pub fn remove(&self, id: u64) -> Outcome<T> {
        self.live.write().unwrap_or_else(PoisonError::into_inner).remove(&id).ok_or_else(|| self.missing(id))
    }

    pub fn missing(&self, id: u64) -> Failure {
        match id {
            0 => Failure::null(self.what),
            _ => Failure::new(KB_ERR_STALE, format!("{} was freed, or never made", self.what)),
        }
    }
}
