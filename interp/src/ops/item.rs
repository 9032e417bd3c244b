//! Subscripts and slices of plain data. Anything else falls back to the type's special method.

use crate::feature::{Feature, is_dynamic};
use crate::memory::Buf;
use crate::{Kind, Res, Scratch, Stop, Sym, Value, Vm, sym};

/// The positions that a slice picks from a sequence.
#[derive(Clone, Copy, Debug)]
pub struct Picks {
    pub start: i64,
    pub stop: i64,
    pub step: i64,
    pub count: usize,
}

impl Picks {
    pub fn positions(self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.count).map(move |pick| self.position(pick))
    }

    pub fn position(self, pick: usize) -> usize {
        (self.start + pick as i64 * self.step) as usize
    }

    /// The positions, if the step is 1.
    pub fn range(self) -> Option<core::ops::Range<usize>> {
        (self.step == 1).then(|| self.start as usize..self.start as usize + self.count)
    }
}

/// The position that `index` names in a sequence of `len`, counting from the end if it is negative.
#[inline(always)]
pub fn position(index: i64, len: usize) -> Option<usize> {
    let position = if index < 0 { index.wrapping_add(len as i64) } else { index };
    ((position as u64) < len as u64).then_some(position as usize)
}

/// Where a slice with no step starts or stops, if the bound is None or an inline int.
#[inline(always)]
fn simple_bound(bound: Value, default: usize, len: usize) -> Option<usize> {
    let Some(index) = bound.as_small() else { return bound.is_none().then_some(default) };
    Some(if index < 0 { index + len as i64 } else { index }.clamp(0, len as i64) as usize)
}

impl Vm {
    /// One bound of a slice.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn slice_bound(&mut self, bound: Value) -> Res<Option<i64>> {
        if bound.is_small() || bound.is_none() {
            return Ok(bound.as_small());
        }
        self.unusual_slice_bound(bound)
    }

    fn unusual_slice_bound(&mut self, bound: Value) -> Res<Option<i64>> {
        if !self.defines(bound, crate::sym::__INDEX__) {
            return Err(fail!(self, TYPE_ERROR, "slice indices must be integers or None or have an __index__ method"));
        }
        self.clamped_int(bound).map(Some)
    }

    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn picks(&mut self, [start, stop, step]: [Value; 3], len: usize) -> Res<Picks> {
        let (step, len) = (self.slice_bound(step)?.unwrap_or(1), len as i64);
        if step == 0 {
            return Err(fail!(self, VALUE_ERROR, "slice step cannot be zero"));
        }
        let (lowest, highest) = if step > 0 { (0, len) } else { (-1, len - 1) };
        let place = |bound: i64| if bound < 0 { (bound + len).max(lowest) } else { bound.min(highest) };
        let (first, last) = if step > 0 { (lowest, highest) } else { (highest, lowest) };
        let (start, stop) =
            (self.slice_bound(start)?.map_or(first, place), self.slice_bound(stop)?.map_or(last, place));
        let span = (if step > 0 { stop - start } else { start - stop }).max(0) as usize;
        let count = if step.unsigned_abs() == 1 {
            span
        } else {
            span.div_ceil(usize::try_from(step.unsigned_abs()).unwrap_or(usize::MAX))
        };
        Ok(Picks { start, stop, step, count })
    }

    fn checked_position(&mut self, key: Value, len: usize, what: &str) -> Res<usize> {
        let index = self.as_int(key).or(key.is_big().then_some(i128::MAX)).ok_or(Stop::Fallback)?;
        let Ok(index) = i64::try_from(index) else {
            return Err(fail!(self, INDEX_ERROR, "cannot fit 'int' into an index-sized integer"));
        };
        position(index, len).ok_or_else(|| fail!(self, INDEX_ERROR, "{}index out of range", what))
    }

    /// The dict in an instance of a subclass that leaves this method as it is.
    #[inline]
    fn inherited_dict(&mut self, container: Value, method: Sym) -> Option<Value> {
        let plain = (is_dynamic() && container.is_handle_of(Kind::Instance)).then(|| self.inherited(container, method));
        plain.filter(|plain| plain.is_handle_of(Kind::Dict))
    }

    /// `container[key]`
    pub fn get_item(&mut self, container: Value, key: Value) -> Res<Value> {
        let kind = container.kind();
        if kind == Kind::Dict {
            return self.table_get(container, key)?.ok_or_else(|| self.key_error(key));
        }
        if let Some(dict) = self.inherited_dict(container, sym::__GETITEM__) {
            // A subclass may have `__missing__`.
            return self.table_get(dict, key)?.ok_or(Stop::Fallback);
        }
        if let Some(bounds) = self.as_triple(key, Kind::Slice) {
            return self.get_slice(container, bounds);
        }
        self.require(Feature::Sequences)?;
        match kind {
            Kind::List | Kind::Tuple => {
                let what = if kind == Kind::List { "list " } else { "tuple " };
                let position = self.checked_position(key, self.item_count(container), what)?;
                self.item(container, position).ok_or_else(|| self.misuse())
            }
            _ if !is_dynamic() => Err(Stop::Fallback),
            Kind::Instance
                if key.is_small()
                    && let plain = self.inherited(container, sym::__GETITEM__)
                    && plain.is_handle_of(Kind::Tuple) =>
            {
                self.get_item(plain, key)
            }
            Kind::Str => {
                let text = self.text(container)?;
                let position = self.checked_position(key, text.char_count(), "string ")?;
                let offset = self.byte_offset(container, &text, position)?;
                Ok(text.get(offset..).and_then(|rest| rest.chars().next()).map_or(Value::EMPTY_STR, Value::char))
            }
            Kind::Bytes | Kind::ByteArray => {
                let len = self.as_bytes(container).map_or(0, <[u8]>::len);
                let position = self.checked_position(key, len, if kind == Kind::Bytes { "" } else { "bytearray " })?;
                Ok(Value::small(self.as_bytes(container).map_or(0, |bytes| bytes[position]).into()))
            }
            _ => Err(Stop::Fallback),
        }
    }

    /// `container[start:stop:step]`
    #[cfg_attr(not(in_place), inline)]
    pub fn get_slice(&mut self, container: Value, bounds: [Value; 3]) -> Res<Value> {
        if !cfg!(in_place)
            && bounds[2].is_none()
            && let Some(len) = self.heap.get::<Buf<Value>>(container).map(|list| list.len())
            && let Some((start, stop)) = simple_bound(bounds[0], 0, len).zip(simple_bound(bounds[1], len, len))
        {
            return self.copy_sequence(Kind::List, container, start..stop.max(start));
        }
        self.get_any_slice(container, bounds)
    }

    fn get_any_slice(&mut self, container: Value, bounds: [Value; 3]) -> Res<Value> {
        match container.kind() {
            kind @ (Kind::List | Kind::Tuple) => {
                let picks = self.picks(bounds, self.item_count(container))?;
                match picks.range() {
                    Some(all) if kind == Kind::Tuple && all.len() == self.item_count(container) => Ok(container),
                    Some(range) => self.copy_sequence(kind, container, range),
                    None => {
                        let slice = self.new_sequence(kind, picks.count)?;
                        for (to, from) in picks.positions().enumerate() {
                            self.poll_at(to)?;
                            self.fill_tuple(slice, to, self.item(container, from).unwrap_or(Value::NONE));
                        }
                        Ok(slice)
                    }
                }
            }
            Kind::Str => self.slice_str(container, bounds),
            _ => Err(Stop::Fallback),
        }
    }

    #[inline]
    fn slice_str(&mut self, value: Value, bounds: [Value; 3]) -> Res<Value> {
        if !cfg!(in_place)
            && bounds[2].is_none()
            && let Some(part) = self.short_ascii_part(value, bounds[0], bounds[1])
        {
            return part;
        }
        if let Some(packed) = self.packed_text(value)
            && let Some(range) = self.picks(bounds, packed.len)?.range()
        {
            return if range.len() == packed.len { Ok(value) } else { self.new_packed_str(packed.slice(range)) };
        }
        if let Some(packed) = self.packed_text(value).filter(|_| bounds == [Value::NONE, Value::NONE, Value::small(-1)])
        {
            return self.charge(packed.len).and_then(|()| self.new_packed_str(packed.reversed()));
        }
        let text = self.text(value)?;
        let picks = self.picks(bounds, text.char_count())?;
        if let Some(range) = picks.range() {
            let (start, end) =
                (self.byte_offset(value, &text, range.start)?, self.byte_offset(value, &text, range.end)?);
            return if end - start == text.len() {
                Ok(value)
            } else {
                self.new_str(text.get(start..end).unwrap_or(""))
            };
        }
        self.charge(picks.count)?;
        let mut picked = Scratch::new(self);
        if !cfg!(in_place) && text.is_plain_ascii() && !Vm::takes_pieces(8 * picks.count) {
            picked.resize(self, picks.count, 0)?;
            picked.iter_mut().zip(picks.positions()).for_each(|(byte, position)| *byte = text.as_bytes()[position]);
            return picked.to_str(self);
        }
        for (step, position) in picks.positions().enumerate() {
            self.poll_at(step)?;
            let offset = self.byte_offset(value, &text, position)?;
            picked.push_char(self, text.get(offset..).and_then(|rest| rest.chars().next()).unwrap_or_default())?;
        }
        picked.to_str(self)
    }

    /// `container[key] = value`
    pub fn set_item(&mut self, container: Value, key: Value, value: Value) -> Res<()> {
        let container = self.inherited_dict(container, sym::__SETITEM__).unwrap_or(container);
        match (container.kind(), value.as_small().map(u8::try_from)) {
            (Kind::Dict, _) => self.table_set(container, key, value),
            (Kind::List, _) if Kind::List.is_linked() => {
                let position = self.checked_position(key, self.item_count(container), "list assignment ")?;
                self.list_mut(container, 0)?[position] = value;
                Ok(())
            }
            (Kind::ByteArray, Some(Ok(byte))) if is_dynamic() => {
                let position =
                    self.checked_position(key, self.as_bytes(container).map_or(0, <[u8]>::len), "bytearray ")?;
                self.bytes_mut(container, 0)?[position] = byte;
                Ok(())
            }
            _ => Err(Stop::Fallback),
        }
    }

    /// `del container[key]`
    pub fn delete_item(&mut self, container: Value, key: Value) -> Res<()> {
        match container.kind() {
            Kind::Dict => self.table_remove(container, key)?.map(drop).ok_or_else(|| self.key_error(key)),
            Kind::List => {
                let position = self.checked_position(key, self.item_count(container), "list assignment ")?;
                self.remove_from_list(container, position).map(drop)
            }
            _ => Err(Stop::Fallback),
        }
    }

    /// Takes the item at a position that is in range out of an exact list.
    pub fn remove_from_list(&mut self, list: Value, position: usize) -> Res<Value> {
        let (len, item) = (self.item_count(list), self.item(list, position).ok_or_else(|| self.misuse())?);
        self.charge_bytes(len - position - 1)?;
        self.resize_part(list, position..position + 1, 0, Value::NONE).map(|()| item)
    }
}
