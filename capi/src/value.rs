//! Values as C sees them. What C gives is copied at once, and what it is given is a copy that it borrows.

use std::ffi::{CStr, c_char};

use keelback::Value;

use crate::arguments::{slice, utf8};
use crate::error::{Failure, Outcome};
use crate::status::kb_status::KB_ERR_CONVERSION;

/// A value's kind: None. A `kb_value` of all zeros is None.
pub const KB_NONE: u32 = 0;
/// A value's kind: a bool, as 0 or 1 in `as.integer`.
pub const KB_BOOL: u32 = 1;
/// A value's kind: an int, in `as.integer`.
pub const KB_INT: u32 = 2;
/// A value's kind: a float, in `as.real`.
pub const KB_FLOAT: u32 = 3;
/// A value's kind: a str, as `length` bytes of UTF-8 at `as.text`.
pub const KB_STR: u32 = 4;
/// A value's kind: bytes or a bytearray, as `length` bytes at `as.text`.
pub const KB_BYTES: u32 = 5;
/// A value's kind: a list or a set, as `length` values at `as.items`.
pub const KB_LIST: u32 = 6;
/// A value's kind: a tuple, as `length` values at `as.items`.
pub const KB_TUPLE: u32 = 7;
/// A value's kind: a dict, as `length` pairs at `as.items`: a key, its value, the next key, and so on.
pub const KB_DICT: u32 = 8;
/// A value's kind: anything else, such as a function or an instance. It has no contents, and can't be passed back.
pub const KB_OTHER: u32 = 9;

/// The engine's own bound, which also ends a cycle.
const MAX_DEPTH: u32 = 128;

/// The contents of a value.
#[repr(C)]
#[derive(Clone, Copy)]
pub union kb_contents {
    integer: i64,
    real: f64,
    /// Where Keelback gives it, a NUL follows the last byte.
    text: *const c_char,
    items: *const kb_value,
}

/// A script's value. It owns nothing.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct kb_value {
    /// KB_NONE, KB_INT and so on.
    kind: u32,
    length: usize,
    r#as: kb_contents,
}

impl kb_value {
    fn scalar(kind: u32, integer: i64) -> kb_value {
        kb_value { kind, length: 0, r#as: kb_contents { integer } }
    }

    /// # Safety
    /// The contents are what the kind says, all the way down.
    pub(crate) unsafe fn read(&self) -> Outcome<Value> {
        // The containers around `next`, each with its members so far. Recursion would take much of a small stack.
        let (mut open, mut next) = (Vec::<(u32, &[kb_value], Vec<Value>)>::new(), self);
        loop {
            // SAFETY: the caller's promise.
            let mut done = match unsafe { next.members() }? {
                Some(members) if !members.is_empty() => {
                    if open.len() == MAX_DEPTH as usize {
                        let message = format!("a value contains itself or nests more than {MAX_DEPTH} deep");
                        return Err(Failure::argument(message));
                    }
                    open.push((next.kind, members, Vec::new()));
                    next = &members[0];
                    continue;
                }
                Some(_) => container(next.kind, Vec::new()),
                // SAFETY: the caller's promise.
                None => unsafe { next.copy_scalar() }?,
            };
            next = loop {
                let Some((kind, members, mut copied)) = open.pop() else { return Ok(done) };
                copied.push(done);
                if let Some(member) = members.get(copied.len()) {
                    open.push((kind, members, copied));
                    break member;
                }
                done = container(kind, copied);
            };
        }
    }

    /// None if it is no container. A dict's keys and values take turns.
    ///
    /// # Safety
    /// As for [`kb_value::read`].
    unsafe fn members(&self) -> Outcome<Option<&[kb_value]>> {
        let count = match self.kind {
            KB_LIST | KB_TUPLE => self.length,
            KB_DICT => self.length.saturating_mul(2),
            _ => return Ok(None),
        };
        // SAFETY: the caller's promise.
        unsafe { slice(self.r#as.items, count, "a value's items") }.map(Some)
    }

    /// # Safety
    /// As for [`kb_value::read`].
    unsafe fn copy_scalar(&self) -> Outcome<Value> {
        // SAFETY: the caller's promise.
        unsafe {
            let bytes = || slice(self.r#as.text.cast::<u8>(), self.length, "a value's text");
            Ok(match self.kind {
                KB_NONE => Value::None,
                KB_BOOL => Value::Bool(self.r#as.integer != 0),
                KB_INT => self.r#as.integer.into(),
                KB_FLOAT => self.r#as.real.into(),
                KB_STR => utf8(bytes()?, "a str")?.into(),
                KB_BYTES => Value::Bytes(bytes()?.to_vec()),
                kind => return Err(Failure::argument(format!("a value of kind {kind} can't be passed to a script"))),
            })
        }
    }
}

fn container(kind: u32, members: Vec<Value>) -> Value {
    match kind {
        KB_LIST => Value::List(members),
        KB_TUPLE => Value::Tuple(members),
        _ => {
            let mut members = members.into_iter();
            Value::Dict(std::iter::from_fn(|| members.next().zip(members.next())).collect())
        }
    }
}

/// Positions in [`Lent::lists`], each with the values that are to go there.
type Unfilled = Vec<(usize, Vec<Value>)>;

/// Owns what some `kb_value`s point to.
#[derive(Default)]
pub(crate) struct Lent {
    texts: Vec<Vec<u8>>,
    lists: Vec<Vec<kb_value>>,
}

// SAFETY: the pointers lead only to what it owns.
unsafe impl Send for Lent {}

impl Lent {
    pub fn value(&mut self, value: Value) -> Outcome<kb_value> {
        let mut unfilled = Vec::new();
        let lent = self.outermost(value, &mut unfilled)?;
        self.fill(unfilled).map(|()| lent)
    }

    /// A container gets only the room for its members.
    fn outermost(&mut self, value: Value, unfilled: &mut Unfilled) -> Outcome<kb_value> {
        let too_large = |_| Failure::new(KB_ERR_CONVERSION, "an int for C must fit in 64 bits");
        let (kind, length, contents) = match value {
            Value::None => return Ok(kb_none()),
            Value::Bool(truth) => return Ok(kb_bool(truth)),
            Value::Int(int) => return int.try_into().map(|int| kb_int(int)).map_err(too_large),
            Value::Float(float) => return Ok(kb_float(float)),
            Value::Str(text) => (KB_STR, text.len(), kb_contents { text: self.text(text.into()) }),
            Value::Bytes(bytes) => (KB_BYTES, bytes.len(), kb_contents { text: self.text(bytes) }),
            Value::List(items) => (KB_LIST, items.len(), kb_contents { items: self.room(items, unfilled) }),
            Value::Tuple(items) => (KB_TUPLE, items.len(), kb_contents { items: self.room(items, unfilled) }),
            Value::Dict(pairs) => (
                KB_DICT,
                pairs.len(),
                kb_contents { items: self.room(pairs.into_iter().flat_map(<[_; 2]>::from).collect(), unfilled) },
            ),
            _ => return Ok(kb_value::scalar(KB_OTHER, 0)),
        };
        Ok(kb_value { kind, length, r#as: contents })
    }

    pub fn text(&mut self, mut bytes: Vec<u8>) -> *const c_char {
        bytes.reserve_exact(1);
        bytes.push(0);
        let start = bytes.as_ptr().cast();
        self.texts.push(bytes);
        start
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = Value>) -> Outcome<*const kb_value> {
        let mut unfilled = Vec::new();
        let start = self.room(items.into_iter().collect(), &mut unfilled);
        self.fill(unfilled).map(|()| start)
    }

    /// Filling it never moves it.
    fn room(&mut self, items: Vec<Value>, unfilled: &mut Unfilled) -> *const kb_value {
        let room = Vec::with_capacity(items.len());
        let start = room.as_ptr();
        unfilled.push((self.lists.len(), items));
        self.lists.push(room);
        start
    }

    fn fill(&mut self, mut unfilled: Unfilled) -> Outcome {
        while let Some((list, items)) = unfilled.pop() {
            for item in items {
                let item = self.outermost(item, &mut unfilled)?;
                self.lists[list].push(item);
            }
        }
        Ok(())
    }
}

/// Makes None.
#[unsafe(no_mangle)]
pub extern "C" fn kb_none() -> kb_value {
    kb_value::scalar(KB_NONE, 0)
}

/// Makes a bool.
#[unsafe(no_mangle)]
pub extern "C" fn kb_bool(truth: bool) -> kb_value {
    kb_value::scalar(KB_BOOL, truth.into())
}

/// Makes an int.
#[unsafe(no_mangle)]
pub extern "C" fn kb_int(integer: i64) -> kb_value {
    kb_value::scalar(KB_INT, integer)
}

/// Makes a float.
#[unsafe(no_mangle)]
pub extern "C" fn kb_float(real: f64) -> kb_value {
    kb_value { kind: KB_FLOAT, length: 0, r#as: kb_contents { real } }
}

/// Makes a str that points to `text`; or None, if that is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_str(text: *const c_char) -> kb_value {
    if text.is_null() {
        return kb_none();
    }
    // SAFETY: the crate's contract.
    kb_value { kind: KB_STR, length: unsafe { CStr::from_ptr(text) }.count_bytes(), r#as: kb_contents { text } }
}
