//! A value: 64 bits, NaN-boxed, and rotated so that the tag is the low 16 bits.
//!
//! ```text
//!            63            32 31        24 23    16 15     0
//! int        [      48-bit two's complement        ][   0   ]
//! short str  [  up to 6 bytes, padded with 0xFF    ][   1   ]
//! special    [     index     ][    bool   ][ kind  ][   2   ]
//! handle     [ entry's offset][ generation][ kind  ][   3   ]
//! float      rotate_left(bits, 16) + 7
//! ```
//!
//! With the int tag 0 at the bottom, the machine's own add, subtract, compare and overflow flag work on ints as
//! they stand. Every string of up to 6 bytes is short, so two strings of which one is short are equal only if
//! their bits are. A float's tag can't carry, because the only NaNs are the two that hardware makes.

use crate::Kind;
use crate::feature::Feature;
use crate::library::ClassId;

pub mod tag {
    pub const INT: u16 = 0;
    pub const SHORT_STR: u16 = 1;
    pub const SPECIAL: u16 = 2;
    pub const HANDLE: u16 = 3;
    /// This tag and all above it.
    pub const FLOAT: u16 = 7;
}

pub const INT_MAX: i64 = (1 << 47) - 1;
pub const INT_MIN: i64 = -(1 << 47);
pub const SHORT_STR_BYTES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(u64);

impl Value {
    pub const NONE: Value = Value::special(Kind::None, 0);
    pub const FALSE: Value = Value::special(Kind::Bool, 0);
    pub const TRUE: Value = Value(Value::FALSE.0 | 1 << 24);
    pub const ELLIPSIS: Value = Value::special(Kind::Ellipsis, 0);
    pub const NOT_IMPLEMENTED: Value = Value::special(Kind::NotImplemented, 0);
    /// A variable without a value; also an empty place in a table.
    pub const UNBOUND: Value = Value::marker(0);
    /// An optional argument of a builtin that was left out: `_missing` in the prelude.
    pub const MISSING: Value = Value::marker(1);
    /// Left by `LoadMethod` when the attribute is not a method.
    pub const NO_METHOD: Value = Value::marker(2);
    /// Takes the place of a handle whose object is gone.
    pub const STALE: Value = Value::marker(3);
    /// Returned by native code that did not finish its function.
    pub const EXITED: Value = Value::marker(4);
    pub const EMPTY_STR: Value = Value(!0xFFFF | tag::SHORT_STR as u64);

    #[inline]
    const fn special(kind: Kind, index: u32) -> Value {
        Value((index as u64) << 32 | (kind as u64) << 16 | tag::SPECIAL as u64)
    }

    #[inline]
    const fn marker(number: u8) -> Value {
        Value(Value::special(Kind::Marker, 0).0 | (number as u64) << 24)
    }

    #[inline]
    pub(crate) const fn handle(kind: Kind, generation: u8, offset: u32) -> Value {
        Value((offset as u64) << 32 | (generation as u64) << 24 | Value::handle_stamp(kind) as u64)
    }

    /// The low 24 bits of every handle of this kind.
    #[inline]
    pub const fn handle_stamp(kind: Kind) -> u32 {
        (kind as u32) << 16 | tag::HANDLE as u32
    }

    /// # Safety
    /// The bits must have come from [`Value::bits`], or be made as the table above says.
    #[inline]
    pub const unsafe fn from_bits(bits: u64) -> Value {
        Value(bits)
    }

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub const fn tag(self) -> u16 {
        self.0 as u16
    }

    /// An int that is known to fit, such as a length. Otherwise use [`Vm::new_int`](crate::Vm::new_int).
    #[inline]
    pub const fn small(number: i64) -> Value {
        debug_assume!(INT_MIN <= number && number <= INT_MAX);
        Value((number as u64) << 16)
    }

    #[inline]
    pub const fn count(count: usize) -> Value {
        Value::small(count as i64)
    }

    #[inline]
    pub const fn try_small(number: i64) -> Option<Value> {
        if (number << 16) >> 16 == number { Some(Value((number as u64) << 16)) } else { None }
    }

    #[inline]
    pub const fn bool(truth: bool) -> Value {
        Value(Value::FALSE.0 | (truth as u64) << 24)
    }

    #[inline]
    pub const fn float(number: f64) -> Value {
        Value::computed_float(if number.is_nan() { f64::NAN.copysign(number) } else { number })
    }

    /// A float that the hardware computed from other values, and so has no NaN payload.
    #[inline]
    pub(crate) const fn computed_float(number: f64) -> Value {
        Value(number.to_bits().rotate_left(16).wrapping_add(tag::FLOAT as u64))
    }

    #[inline]
    pub const fn builtin(function: u32) -> Value {
        Value::special(Kind::Builtin, function)
    }

    #[inline]
    pub const fn class(class: ClassId) -> Value {
        Value::special(Kind::Type, class.0 as u32)
    }

    #[inline]
    pub const fn host_function(index: u32) -> Value {
        Value::special(Kind::HostFunction, index)
    }

    /// The string as a value, if it is short.
    #[inline]
    pub fn short_str(text: &str) -> Option<Value> {
        (text.len() <= SHORT_STR_BYTES).then(|| {
            let packed = text.bytes().rev().fold(u64::MAX, |packed, byte| packed << 8 | u64::from(byte));
            Value(packed << 16 | u64::from(tag::SHORT_STR))
        })
    }

    #[inline]
    pub fn char(character: char) -> Value {
        if character.is_ascii() {
            return Value(Value::EMPTY_STR.0 & !0xFF_0000 | (character as u64) << 16);
        }
        Value::short_str(character.encode_utf8(&mut [0; 4])).unwrap_or(Value::EMPTY_STR)
    }

    /// The short string of the first `len` of these bytes, which are UTF-8 and followed by zeros.
    #[inline(always)]
    pub(crate) const fn padded_short_str(bytes: u64, len: usize) -> Value {
        Value((bytes | u64::MAX << (8 * len)) << 16 | tag::SHORT_STR as u64)
    }

    /// The bytes of a short string, and how many of them count.
    #[inline]
    pub(crate) const fn short_bytes(self) -> ([u8; 8], usize) {
        ((self.0 >> 16).to_le_bytes(), SHORT_STR_BYTES - (self.0 & !0xFFFF).leading_ones() as usize / 8)
    }

    /// For a short string: padding aside, whether every byte is ASCII.
    #[inline]
    pub(crate) const fn is_ascii_short_str(self) -> bool {
        let len = self.short_bytes().1;
        (self.0 >> 16) & 0x8080_8080_8080 & ((1 << (8 * len)) - 1) == 0
    }

    /// The byte of a str of one ASCII character.
    #[inline]
    pub fn as_ascii_char(self) -> Option<u8> {
        (self.0 | 0x7F << 16 == Value::char('\x7F').0).then_some((self.0 >> 16) as u8)
    }

    /// `self + tail`, if all three strings are short.
    #[inline]
    pub const fn join_short_strs(self, tail: Value) -> Option<Value> {
        let len = self.short_bytes().1;
        if !self.is_short_str() || !tail.is_short_str() || len + tail.short_bytes().1 > SHORT_STR_BYTES {
            return None;
        }
        let head_mask = u64::MAX >> (8 * (SHORT_STR_BYTES - len));
        Some(Value(self.0 & head_mask | (tail.0 & !0xFFFF) << (8 * len)))
    }

    #[inline]
    pub const fn kind(self) -> Kind {
        assume!(self.is_well_formed(), "these bits are no value");
        match self.tag() {
            tag::INT => Kind::Int,
            tag::SHORT_STR => Kind::Str,
            // SAFETY: the constructors of these two tags store a `Kind` in this byte.
            tag::SPECIAL | tag::HANDLE => unsafe { core::mem::transmute::<u8, Kind>((self.0 >> 16) as u8) },
            _ => Kind::Float,
        }
    }

    const fn is_well_formed(self) -> bool {
        let kind = Kind::from_byte((self.0 >> 16) as u8);
        match self.tag() {
            tag::SPECIAL => matches!(kind, Some(kind) if kind.is_special()),
            tag::HANDLE => matches!(kind, Some(kind) if kind.is_object()),
            other => other < tag::SPECIAL || other >= tag::FLOAT,
        }
    }

    /// Whether this is a handle of that kind. A short string is not a handle.
    #[inline(always)]
    pub fn is_handle_of(self, kind: Kind) -> bool {
        kind.is_linked() && self.0 as u32 & 0xFF_FFFF == Value::handle_stamp(kind)
    }

    #[inline]
    pub const fn is_handle(self) -> bool {
        self.tag() == tag::HANDLE
    }

    #[inline]
    pub const fn is_small(self) -> bool {
        self.tag() == tag::INT
    }

    #[inline(always)]
    pub fn is_float(self) -> bool {
        Feature::Floats.is_linked() && self.tag() >= tag::FLOAT
    }

    #[inline]
    pub const fn is_short_str(self) -> bool {
        self.tag() == tag::SHORT_STR
    }

    #[inline]
    pub const fn is_none(self) -> bool {
        self.0 == Value::NONE.0
    }

    /// The value of an argument, unless it was left out.
    #[inline]
    pub const fn given(self) -> Option<Value> {
        if self.0 == Value::MISSING.0 { None } else { Some(self) }
    }

    /// The value of a variable, unless it has none.
    #[inline]
    pub const fn bound(self) -> Option<Value> {
        if self.0 == Value::UNBOUND.0 { None } else { Some(self) }
    }

    #[inline(always)]
    pub const fn as_small(self) -> Option<i64> {
        if self.is_small() { Some(self.0 as i64 >> 16) } else { None }
    }

    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        let bits = self.0.wrapping_sub(tag::FLOAT as u64).rotate_right(16);
        if self.is_float() { Some(f64::from_bits(bits)) } else { None }
    }

    #[inline]
    pub const fn as_bool(self) -> Option<bool> {
        if self.0 | 1 << 24 == Value::TRUE.0 { Some(self.0 == Value::TRUE.0) } else { None }
    }

    /// The number of a prelude function.
    #[inline(always)]
    pub const fn as_builtin(self) -> Option<u32> {
        if self.0 as u32 == Value::builtin(0).0 as u32 { Some(self.index()) } else { None }
    }

    #[inline]
    pub const fn as_class_id(self) -> Option<ClassId> {
        if self.0 as u32 == Value::class(ClassId(0)).0 as u32 { Some(ClassId(self.index() as u16)) } else { None }
    }

    /// A handle's offset in the gate table, or a special value's number.
    #[inline]
    pub const fn index(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// A handle's kind and generation, which its entry must repeat.
    #[inline]
    pub(crate) const fn seal(self) -> u16 {
        (self.0 >> 16) as u16
    }
}
