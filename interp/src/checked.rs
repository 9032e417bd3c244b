//! The `checked` feature, which turns what unsafe code assumes into assertions. It is for fuzzers and tests: a
//! broken assumption panics, where an ordinary build would go on with undefined behaviour.

use crate::dispatch::Ip;
use crate::{Value, Vm};

pub const CHECKED: bool = cfg!(feature = "checked");

/// Asserts in a `checked` build, and costs nothing in any other.
macro_rules! assume {
    ($($assertion:tt)+) => {
        if $crate::checked::CHECKED {
            assert!($($assertion)+);
        }
    };
}

/// Like `assume!`, for what is cheap enough to assert in every debug build as well.
macro_rules! debug_assume {
    ($($assertion:tt)+) => {
        if $crate::checked::CHECKED || cfg!(debug_assertions) {
            assert!($($assertion)+);
        }
    };
}

impl Vm {
    /// How many registers the current frame has.
    pub(crate) fn register_count(&self) -> usize {
        self.stack.frame().code.map_or(0, |code| code.registers.into())
    }

    /// Whether `ip` is at a word of the current frame's code.
    pub(crate) fn is_in_frame(&self, ip: Ip) -> bool {
        let code = self.stack.frame().code;
        code.is_some_and(|code| code.start().is_some_and(|start| ip.distance_from(start) < code.words.into()))
    }

    /// Whether this is the address of a global of the current frame's module.
    pub(crate) fn is_own_global(&self, address: *const Value) -> bool {
        let Some(code) = self.stack.frame().code else { return false };
        let module = self.function(code).and_then(|function| self.image(code.unit).module(function.module));
        let slot = address.addr().wrapping_sub(self.globals(code).addr().get()) / size_of::<Value>();
        module.is_some_and(|module| slot < module.global_count())
    }
}

/// The text of bytes that are known to be UTF-8.
///
/// # Safety
/// They are.
#[inline(always)]
pub(crate) unsafe fn assume_utf8(bytes: &[u8]) -> &str {
    // A long str is read many times over, so only its ends are looked at.
    const WHOLE: usize = 256;
    let is_valid = |piece: &[u8]| core::str::from_utf8(piece).is_ok();
    let starts_char = |position: &usize| bytes[*position] as i8 >= -0x40;
    let ends_are_valid = || {
        let (head, tail) = ((WHOLE / 2..WHOLE).find(starts_char), (0..bytes.len() - WHOLE / 2).rfind(starts_char));
        head.zip(tail).is_some_and(|(head, tail)| is_valid(&bytes[..head]) && is_valid(&bytes[tail..]))
    };
    assume!(if bytes.len() <= WHOLE { is_valid(bytes) } else { ends_are_valid() }, "a str is not UTF-8");
    // SAFETY: the caller's promise.
    unsafe { core::str::from_utf8_unchecked(bytes) }
}
