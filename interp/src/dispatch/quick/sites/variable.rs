//! The sites of constants and globals.

use super::{ConstantSite, GlobalSite};
use crate::Value;

/// `data` is the constant, and `extra` whether it is there yet.
impl ConstantSite<'_> {
    /// The int 0 until it is set.
    #[inline(always)]
    pub(crate) fn value(self) -> Value {
        // SAFETY: only `set` writes the word, and 0 is a value too.
        unsafe { Value::from_bits(self.words.data.get()) }
    }

    pub(crate) fn is_set(self) -> bool {
        self.words.extra.get() != 0
    }

    /// The value must be rooted for as long as the code lives.
    pub(crate) fn set(self, constant: Value) {
        self.words.data.set(constant.bits());
        self.words.extra.set(1);
    }
}

/// `data` is the global's address.
impl GlobalSite<'_> {
    /// Null until it is set.
    #[inline(always)]
    pub(crate) fn address(self) -> *mut Value {
        core::ptr::with_exposed_provenance_mut(self.words.data.get() as usize)
    }

    pub(crate) fn set(self, global: *mut Value) {
        self.words.data.set(global.expose_provenance() as u64);
    }
}
