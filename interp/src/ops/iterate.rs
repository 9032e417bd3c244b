//! Iteration over plain data.
//!
//! A loop's state is three values, and the first says what they mean:
//!
//! | first | second | third |
//! |---|---|---|
//! | an int: the next of a range | stop | step |
//! | a list, tuple, str or bytes | position (for a str, in bytes) | |
//! | a dict or set | place | the length that it must keep |
//! | an iterator of any kind | | |
//! | None: finished | | |
//!
//! A `Kind::Iter` object holds such a state, with a [`mode`] in its flags. Nothing here trusts the second and
//! third values, since an image can put anything in a register.

use crate::feature::{Feature, is_dynamic};
use crate::library::ClassId;
use crate::objects::Triple;
use crate::{Kind, Res, Stop, Value, Vm, ty};

/// What an iterator object makes of its three values.
pub mod mode {
    /// A loop's state; over a dict, its keys.
    pub const PLAIN: u8 = 0;
    pub const VALUES: u8 = 1;
    pub const ITEMS: u8 = 2;
    /// A list, tuple, str or bytes, a position, and the next count.
    pub const ENUMERATE: u8 = 3;
    /// Two lists or tuples, and a position.
    pub const ZIP: u8 = 4;
    /// A list or tuple, and how many items are left.
    pub const REVERSED: u8 = 5;
    /// A range with large numbers, and a position.
    pub const WIDE_RANGE: u8 = 6;
}

/// The state of one iteration. Its first value must be rooted.
#[derive(Clone, Copy, Debug)]
pub struct Cursor(pub [Value; 3]);

const ZERO: Value = Value::small(0);

/// A position that is out of range if the value is anything but a small, non-negative int.
#[inline(always)]
pub(crate) fn as_position(value: Value) -> usize {
    usize::try_from(value.bits().rotate_right(16)).unwrap_or(usize::MAX)
}

impl Vm {
    /// Starts to iterate over a built-in container. An iterator, or anything else, falls back, so that a builtin
    /// that falls back later has used nothing up.
    #[inline]
    pub fn iterate(&mut self, iterable: Value) -> Res<Cursor> {
        let state = match iterable.kind() {
            Kind::List | Kind::Tuple | Kind::Str | Kind::Bytes | Kind::ByteArray => [iterable, ZERO, ZERO],
            Kind::Dict | Kind::Set | Kind::FrozenSet if Feature::Sequences.is_linked() => {
                [iterable, ZERO, Value::count(self.table(iterable)?.len())]
            }
            Kind::Range => match self.as_range(iterable).filter(|range| range.is_narrow()) {
                Some(range) => [range.start, range.stop, range.step].map(Value::small),
                None => [self.new_iterator(ty::RANGE_ITERATOR, mode::WIDE_RANGE, [iterable, ZERO, ZERO])?, ZERO, ZERO],
            },
            Kind::View if is_dynamic() => {
                let view = self.object::<Triple>(iterable)?;
                let (dict, mode) = (view.body.0[0], view.flags);
                let state = [dict, ZERO, Value::count(self.table(dict)?.len())];
                let class = if mode == mode::ITEMS { ty::DICT_ITEMITERATOR } else { ty::DICT_VALUEITERATOR };
                if mode == mode::PLAIN { state } else { [self.new_iterator(class, mode, state)?, ZERO, ZERO] }
            }
            _ => return Err(Stop::Fallback),
        };
        Ok(Cursor(state))
    }

    /// Like [`Vm::iterate`], but takes a built-in iterator too. For builtins that can't fall back afterwards.
    #[inline]
    pub fn iterate_consuming(&mut self, iterable: Value) -> Res<Cursor> {
        if iterable.is_handle_of(Kind::Iter) { Ok(Cursor([iterable, ZERO, ZERO])) } else { self.iterate(iterable) }
    }

    pub fn new_iterator(&mut self, class: ClassId, mode: u8, state: [Value; 3]) -> Res<Value> {
        self.new_triple(Kind::Iter, class, mode, state)
    }

    /// `iter(iterable)`, for a built-in container or iterator.
    pub fn iterator(&mut self, iterable: Value) -> Res<Value> {
        let Cursor(state) = self.iterate_consuming(iterable)?;
        let class = match state[0].kind() {
            Kind::Iter => return Ok(state[0]),
            Kind::Int => ty::RANGE_ITERATOR,
            Kind::List => ty::LIST_ITERATOR,
            Kind::Tuple => ty::TUPLE_ITERATOR,
            Kind::Str => ty::STR_ITERATOR,
            Kind::Dict => ty::DICT_KEYITERATOR,
            Kind::Set | Kind::FrozenSet => ty::SET_ITERATOR,
            _ => ty::BYTES_ITERATOR,
        };
        self.new_iterator(class, mode::PLAIN, state)
    }

    /// The next item, which may be a fresh object. It charges nothing. A generator or an instance falls back.
    #[inline]
    pub fn advance(&mut self, cursor: &mut Cursor) -> Res<Option<Value>> {
        if cursor.0[0].is_handle_of(Kind::Iter) { self.advance_iterator(cursor.0[0]) } else { self.step(&mut cursor.0) }
    }

    #[cfg_attr(not(in_place), inline(always))]
    fn step(&mut self, state: &mut [Value; 3]) -> Res<Option<Value>> {
        let (source, position) = (state[0], as_position(state[1]));
        let (item, next) = match source.kind() {
            Kind::Int => {
                let [current, stop, step] = state.map(|number| number.bits() as i64 >> 16);
                state[0] = Value::try_small(current + step).unwrap_or(Value::NONE);
                return Ok((if step > 0 { current < stop } else { current > stop }).then_some(source));
            }
            Kind::None => (None, 0),
            _ if !Feature::Sequences.is_linked() => return Err(Stop::Fallback),
            Kind::List | Kind::Tuple => (self.item(source, position), position.wrapping_add(1)),
            Kind::Str
                if !cfg!(in_place)
                    && let Some(character) = self.ascii_char_at(source, position) =>
            {
                (Some(character), position + 1)
            }
            Kind::Str => match self.text(source)?.get(position..).and_then(|rest| rest.chars().next()) {
                Some(character) => (Some(Value::char(character)), position + character.len_utf8()),
                None => (None, 0),
            },
            Kind::Bytes | Kind::ByteArray => {
                let byte = self.as_bytes(source).and_then(|bytes| bytes.get(position));
                (byte.map(|&byte| Value::small(byte.into())), position.wrapping_add(1))
            }
            Kind::Dict | Kind::Set | Kind::FrozenSet => return Ok(self.step_table(state)?.map(|[key, _]| key)),
            _ => return Err(Stop::Fallback),
        };
        if item.is_some() {
            state[1] = Value::count(next);
        }
        Ok(item)
    }

    #[cfg_attr(not(in_place), inline(always))]
    fn step_table(&mut self, state: &mut [Value; 3]) -> Res<Option<[Value; 2]>> {
        let Some(len) = self.as_table(state[0]).map(|table| table.len()) else { return Ok(None) };
        if Value::count(len) != state[2] {
            let what = if state[0].is_handle_of(Kind::Dict) { "dictionary" } else { "Set" };
            return Err(fail!(self, RUNTIME_ERROR, "{} changed size during iteration", what));
        }
        let entry = self.table_entry_from(state[0], as_position(state[1]))?;
        Ok(entry.map(|(place, key, value)| {
            state[1] = Value::count(place + 1);
            [key, value]
        }))
    }

    /// The next item of a `Kind::Iter` object.
    pub fn advance_iterator(&mut self, iterator: Value) -> Res<Option<Value>> {
        let object = self.object::<Triple>(iterator)?;
        let (mode, mut state) = (object.flags, object.body.0);

        let item = match mode {
            mode::PLAIN if is_dynamic() => self.step(&mut state)?,
            mode::VALUES if is_dynamic() => self.step_table(&mut state)?.map(|[_, value]| value),
            mode::ITEMS if is_dynamic() => {
                self.step_table(&mut state)?.map(|pair| self.new_tuple(&pair)).transpose()?
            }
            mode::ENUMERATE if is_dynamic() => {
                let count = state[2];
                state[2] = self.new_wide(self.as_int(count).unwrap_or(0).saturating_add(1))?;
                self.step(&mut state)?.map(|item| self.new_tuple(&[count, item])).transpose()?
            }
            mode::ZIP if is_dynamic() => {
                let position = as_position(state[2]);

                let pair = self.item(state[0], position).zip(self.item(state[1], position));
                let pair = pair.inspect(|_| state[2] = Value::count(position + 1));
                pair.map(|(first, second)| self.new_tuple(&[first, second])).transpose()?
            }
            mode::REVERSED if is_dynamic() => {
                let position = as_position(state[1]).wrapping_sub(1);
                self.item(state[0], position).inspect(|_| state[1] = Value::count(position))
            }
            _ => {
                let position = state[1].as_small().unwrap_or(0);
                state[1] = self.new_int(position + 1)?;
                let range = self.as_range(state[0]).filter(|range| (position as u64) < range.count());
                range.map(|range| self.new_int(range.at(position as u64))).transpose()?
            }
        };
        // An iterator that has ended stays ended, even if its list grows.
        let [first, second, third] = &mut self.object::<Triple>(iterator)?.body.0;
        [*first, *second, *third] = if item.is_some() { state } else { [Value::NONE, ZERO, ZERO] };
        Ok(item)
    }
}
