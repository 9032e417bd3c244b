//! Checks and reads what C passes.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

use crate::error::{Failure, Outcome};

/// More than any struct will ever take. It catches most sizes that were never set.
const MAX_STRUCT_BYTES: usize = 1024;

/// Where a result goes.
pub(crate) fn out<T>(place: Option<&mut MaybeUninit<T>>) -> Outcome<&mut MaybeUninit<T>> {
    place.ok_or_else(|| Failure::null("the place for the result"))
}

/// # Safety
/// `start` is null, or points to `count` items that outlive `'a`.
pub(crate) unsafe fn slice<'a, T>(start: *const T, count: usize, what: &str) -> Outcome<&'a [T]> {
    match count {
        0 => Ok(&[]),
        _ if start.is_null() => Err(Failure::null(what)),
        _ if count > isize::MAX as usize / size_of::<T>() => Err(Failure::argument(format!("{what} is too long"))),
        // SAFETY: the caller's promise.
        _ => Ok(unsafe { std::slice::from_raw_parts(start, count) }),
    }
}

pub(crate) fn utf8<'a>(bytes: &'a [u8], what: &str) -> Outcome<&'a str> {
    str::from_utf8(bytes).map_err(|_| Failure::argument(format!("{what} is not UTF-8")))
}

/// # Safety
/// `start` is null, or a C string that outlives `'a`.
pub(crate) unsafe fn text<'a>(start: *const c_char, what: &str) -> Outcome<&'a str> {
    if start.is_null() {
        return Err(Failure::null(what));
    }
    // SAFETY: the caller's promise.
    utf8(unsafe { CStr::from_ptr(start) }.to_bytes(), what)
}

/// How many bytes the caller's struct has beyond `T`, because its header is from a later release.
///
/// # Safety
/// `place` is null, or points to a struct that starts with its size.
unsafe fn excess<T>(place: *const T) -> Outcome<usize> {
    // SAFETY: the caller's promise.
    let size = *unsafe { place.cast::<usize>().as_ref() }.ok_or_else(|| Failure::null("the struct"))?;
    let excess = size.checked_sub(size_of::<T>()).filter(|_| size <= MAX_STRUCT_BYTES);
    excess.ok_or_else(|| Failure::argument("the struct's `size` must be set to its sizeof"))
}

/// A setting that this release doesn't know is refused, not ignored: it may be a guard.
///
/// # Safety
/// As for [`excess`]; and any bytes are a valid `T`.
pub(crate) unsafe fn read_sized<T>(place: *const T) -> Outcome<T> {
    // SAFETY: the caller's promise.
    unsafe {
        let excess = excess(place)?;
        if slice(place.add(1).cast::<u8>(), excess, "the struct")?.iter().any(|&byte| byte != 0) {
            return Err(Failure::argument("the struct sets a field that this release doesn't have"));
        }
        Ok(place.read())
    }
}

/// Leaves the caller's `size` as it is, and zeroes the fields that this release doesn't know.
///
/// # Safety
/// As for [`excess`].
pub(crate) unsafe fn write_sized<T>(place: *mut T, value: T) -> Outcome {
    // SAFETY: the caller's promise.
    unsafe {
        let excess = excess(place)?;
        place.write(value);
        place.add(1).cast::<u8>().write_bytes(0, excess);
        place.cast::<usize>().write(size_of::<T>() + excess);
    }
    Ok(())
}
