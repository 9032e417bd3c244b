//! The site of a call.
//!
//! `data` is the last callee. That is no root, so `extra` keeps what is still of use once it is gone:
//!
//! | The callee | `extra` |
//! |---|---|
//! | a function | the address of its code |
//! | a bound method | its function |
//! | an instance | its shape |
//! | a builtin or a built-in class | the address of the code that the call comes down to, or 0 |

use super::CallSite;
use crate::code::CodeRef;
use crate::{Kind, Value, Vm};

impl CallSite<'_> {
    /// The last callee, which may be stale; the int 0 before the first.
    #[inline(always)]
    pub fn callee(self) -> Value {
        // SAFETY: only `observe` writes the word, and 0 is a value too.
        unsafe { Value::from_bits(self.words.data.get()) }
    }

    fn extra_for(self, kind: Kind) -> Option<u64> {
        self.callee().is_handle_of(kind).then(|| self.words.extra.get())
    }

    /// The code of the last callee, if that was a function.
    pub fn function_code(self) -> Option<CodeRef> {
        let address = self.extra_for(Kind::Function).filter(|&address| address != 0)?;
        // SAFETY: beside a function, `observe` stores the address of its code, which lives as long as this slot.
        Some(unsafe { CodeRef::from_address(address as usize) })
    }

    /// The function of the last callee, if that was a bound method. It may be stale.
    pub fn method_function(self) -> Option<Value> {
        // SAFETY: beside a method, `observe` stores a value's bits or 0.
        self.extra_for(Kind::Method).map(|bits| unsafe { Value::from_bits(bits) })
    }

    /// The shape of the last callee, if that was an instance.
    pub fn instance_shape(self) -> Option<u32> {
        self.extra_for(Kind::Instance).map(|shape| shape as u32)
    }

    /// # Safety
    /// `set_builtin_code` has been called since the last `observe`.
    #[inline(always)]
    pub(crate) unsafe fn builtin_code(self) -> CodeRef {
        assume!(!self.callee().is_handle() && self.words.extra.get() != 0, "a call has no builtin's code");
        // SAFETY: the word is then the address of code, which lives as long as this slot.
        unsafe { CodeRef::from_address(self.words.extra.get() as usize) }
    }

    /// Only for a callee that is a builtin or a built-in class.
    pub(crate) fn set_builtin_code(self, code: CodeRef) {
        assume!(matches!(self.callee().kind(), Kind::Builtin | Kind::Type), "the callee is not built in");
        self.words.extra.set(code.address() as u64);
    }

    #[inline]
    pub(crate) fn observe(self, vm: &Vm, callee: Value) {
        let last = self.callee();
        let both_are_functions = callee.is_handle_of(Kind::Function) && last.is_handle_of(Kind::Function);
        if last.bits() != 0 && last != callee && !both_are_functions {
            self.mark_megamorphic();
        }
        self.words.data.set(callee.bits());
        self.words.extra.set(match callee.kind() {
            Kind::Function => vm.as_function(callee).map_or(0, |function| function.code.address() as u64),
            Kind::Method => vm.as_triple(callee, Kind::Method).map_or(0, |[function, ..]| function.bits()),
            _ => vm.shape_of(callee).map_or(0, u64::from),
        });
    }
}
