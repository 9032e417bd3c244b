//! Lists and tuples.

use core::ops::Range;
use core::ptr::NonNull;

use crate::heap::{Object, Payload};
use crate::memory::{Buf, Memory, move_piece};
use crate::{Kind, Res, Value, Vm};

pub const INLINE_ITEMS: usize = 3;
/// So many are quicker to write one by one than in a call.
const FEW_ITEMS: usize = 32;
/// In a tuple's `flags`: its ints are symbols, which a saved VM must spell out.
pub(crate) const HOLDS_SYMBOLS: u8 = 1;

/// The entry's `aux` is the length, which says which of the two is in use.
#[repr(C)]
pub union Tuple {
    inline: [Value; INLINE_ITEMS],
    spilled: NonNull<Value>,
}

impl Object<Tuple> {
    #[inline(always)]
    pub fn items(&self) -> &[Value] {
        let len = self.aux as usize;
        // SAFETY: the length says which field holds that many items.
        unsafe {
            let start = if len <= INLINE_ITEMS { self.body.inline.as_ptr() } else { self.body.spilled.as_ptr() };
            core::slice::from_raw_parts(start, len)
        }
    }

    #[inline(always)]
    pub(crate) fn items_mut(&mut self) -> &mut [Value] {
        let len = self.aux as usize;
        // SAFETY: as in `items`.
        unsafe {
            let start = if len <= INLINE_ITEMS { self.body.inline.as_mut_ptr() } else { self.body.spilled.as_ptr() };
            core::slice::from_raw_parts_mut(start, len)
        }
    }

    #[inline]
    pub(crate) fn release(&mut self, memory: Memory) {
        let len = core::mem::take(&mut self.aux) as usize;
        if len > INLINE_ITEMS {
            // SAFETY: allocated with this size, and the length no longer points to it.
            unsafe { memory.free(self.body.spilled, len * size_of::<Value>()) };
        }
    }
}

impl Tuple {
    /// The payload of a tuple with at most `INLINE_ITEMS` items.
    #[inline(always)]
    pub(crate) fn inline(items: [Value; INLINE_ITEMS]) -> Tuple {
        Tuple { inline: items }
    }
}

impl Vm {
    pub(crate) fn make_empty_tuple(&mut self) -> Res<()> {
        self.reserve_object()?;
        self.roots.empty_tuple = self.place(Kind::Tuple, 0, 0, Tuple::inline([Value::NONE; INLINE_ITEMS]));
        Ok(())
    }

    /// A tuple of Nones, to be filled before a script sees it. It charges nothing.
    #[inline]
    pub fn new_blank_tuple(&mut self, len: usize) -> Res<Value> {
        if len == 0 {
            return Ok(self.roots.empty_tuple);
        }
        let Ok(aux) = u32::try_from(len) else { return Err(self.out_of_memory()) };
        self.reserve_object()?;
        if len <= INLINE_ITEMS {
            return Ok(self.place(Kind::Tuple, 0, aux, Tuple::inline([Value::NONE; INLINE_ITEMS])));
        }
        let spilled = self.allocate_values(len, Value::NONE)?;
        Ok(self.place(Kind::Tuple, 0, aux, Tuple { spilled }))
    }

    /// A block of `count` copies of `filler`, for an object that frees it itself.
    #[inline]
    pub(crate) fn allocate_values(&mut self, count: usize, filler: Value) -> Res<NonNull<Value>> {
        let block = self.allocate(count.saturating_mul(size_of::<Value>()))?;
        if !cfg!(in_place) && count <= FEW_ITEMS {
            let mut values = Buf::in_block(block);
            (0..count).for_each(|_| _ = values.push(filler));
            return Ok(values.start());
        }
        Ok(self.filled(block, count, |_, values, piece| values.resize(piece.end, filler))?.start())
    }

    #[cfg_attr(not(in_place), inline)]
    pub fn fill_tuple(&mut self, tuple: Value, position: usize, item: Value) {
        if let Some(place) = self.items_mut(tuple).and_then(|items| items.get_mut(position)) {
            *place = item;
        }
    }

    /// A tuple of a few rooted values. It charges nothing.
    #[inline]
    pub fn new_tuple(&mut self, items: &[Value]) -> Res<Value> {
        let tuple = self.new_blank_tuple(items.len())?;
        self.object::<Tuple>(tuple)?.items_mut().copy_from_slice(items);
        Ok(tuple)
    }

    /// An empty list that can take `room` items. It charges nothing.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn new_list_with_room(&mut self, room: usize) -> Res<Value> {
        self.reserve_object()?;
        let items = match room {
            0 => Buf::<Value>::EMPTY,
            _ => Buf::in_block(self.allocate(room.saturating_mul(size_of::<Value>()))?),
        };
        Ok(self.place(Kind::List, 0, 0, items))
    }

    /// A list of a few rooted values. It charges nothing.
    #[cfg_attr(not(in_place), inline)]
    pub fn new_list(&mut self, items: &[Value]) -> Res<Value> {
        let list = self.new_list_with_room(items.len())?;
        let storage = &mut self.object::<Buf<Value>>(list)?.body;
        items.iter().for_each(|&item| _ = storage.push(item));
        Ok(list)
    }

    /// A `Kind::List` or `Kind::Tuple` of `len` Nones, paid for, to be filled through [`Vm::items_mut`].
    pub fn new_sequence(&mut self, kind: Kind, len: usize) -> Res<Value> {
        if kind == Kind::Tuple {
            self.charge_copies(len)?;
            return self.new_blank_tuple(len);
        }
        self.new_filled_list(len, Value::NONE)
    }

    /// A list of `len` times a rooted item, paid for.
    pub(crate) fn new_filled_list(&mut self, len: usize, item: Value) -> Res<Value> {
        self.charge_copies(len)?;
        let list = self.new_list_with_room(len)?;
        self.in_pieces::<Value>(len, |vm, piece| {
            if let Some(list) = vm.heap.get_mut::<Buf<Value>>(list) {
                list.body.resize(piece.end, item);
            }
        })?;
        Ok(list)
    }

    /// The items of an exact list or tuple.
    #[inline(always)]
    pub fn items(&self, value: Value) -> Option<&[Value]> {
        match self.heap.get::<Buf<Value>>(value) {
            Some(list) => Some(&list.body),
            None => self.heap.get::<Tuple>(value).map(Object::items),
        }
    }

    /// The items of a list, or of a tuple that no script has seen yet.
    #[inline]
    pub fn items_mut(&mut self, value: Value) -> Option<&mut [Value]> {
        if value.is_handle_of(Kind::List) {
            self.heap.get_mut::<Buf<Value>>(value).map(|list| &mut *list.body)
        } else {
            self.heap.get_mut::<Tuple>(value).map(Object::items_mut)
        }
    }

    /// The number of items in an exact list or tuple; 0 for anything else.
    #[inline]
    pub fn item_count(&self, value: Value) -> usize {
        self.items(value).map_or(0, <[Value]>::len)
    }

    /// One item of an exact list or tuple.
    #[inline]
    pub fn item(&self, value: Value, position: usize) -> Option<Value> {
        self.items(value)?.get(position).copied()
    }

    /// Copies items between two sequences, or within one. Does nothing if either range is out of bounds.
    pub fn copy_items(&mut self, source: Value, from: Range<usize>, target: Value, to: usize) {
        let Some(items) = self.items(source).and_then(|items| items.get(from)) else { return };
        let (start, count) = (items.as_ptr(), items.len());
        if let Some(places) = self.items_mut(target).and_then(|items| items.get_mut(to..)?.get_mut(..count)) {
            // SAFETY: both ranges were checked, nothing was allocated in between, and they may overlap.
            unsafe { places.as_mut_ptr().copy_from(start, count) };
        }
    }

    /// Like [`Vm::copy_items`], to places that no script has seen yet, so that the watchdog may stop it.
    pub fn fill_items(&mut self, source: Value, from: Range<usize>, target: Value, to: usize) -> Res<()> {
        self.in_pieces::<Value>(from.len(), |vm, piece| {
            vm.copy_items(source, from.start + piece.start..from.start + piece.end, target, to + piece.start);
        })
    }

    /// A new `Kind::List` or `Kind::Tuple` with a part of each of two sequences, paid for. It copies them at once.
    #[inline(always)]
    pub(crate) fn join_sequences(&mut self, kind: Kind, parts: [(Value, Range<usize>); 2]) -> Res<Value> {
        let len = parts[0].1.len() + parts[1].1.len();
        self.charge_copies(len)?;
        if len == 0 || kind == Kind::Tuple && len <= INLINE_ITEMS {
            let mut items = [Value::NONE; INLINE_ITEMS];
            let [(head, first), (tail, second)] = parts;
            for (position, place) in items.iter_mut().enumerate().take(len) {
                let (source, at) = match position.checked_sub(first.len()) {
                    None => (head, first.start + position),
                    Some(further) => (tail, second.start + further),
                };
                *place = self.item(source, at).unwrap_or(Value::NONE);
            }
            return match kind {
                Kind::Tuple if len == 0 => Ok(self.roots.empty_tuple),
                Kind::Tuple => self.reserve_object().map(|()| self.place(kind, 0, len as u32, Tuple::inline(items))),
                _ => self.new_list_with_room(0),
            };
        }
        self.reserve_object()?;
        let mut items = Buf::in_block(self.allocate(len * size_of::<Value>())?);
        let mut copy = |(source, range): (Value, Range<usize>)| {
            if !range.is_empty() {
                items.extend(self.items(source).and_then(|items| items.get(range)).unwrap_or_default());
            }
        };
        let [head, tail] = parts;
        copy(head);
        copy(tail);
        if items.len() < len {
            items.free(self.memory);
            return Err(self.misuse());
        }
        Ok(match kind {
            Kind::Tuple => self.place(kind, 0, len as u32, Tuple { spilled: items.start() }),
            _ => self.place(Kind::List, 0, 0, items),
        })
    }

    /// A new `Kind::List` or `Kind::Tuple` with part of a sequence's items, paid for.
    pub fn copy_sequence(&mut self, kind: Kind, source: Value, range: Range<usize>) -> Res<Value> {
        if !cfg!(in_place) && !Vm::takes_pieces(range.len() * size_of::<Value>()) {
            return self.join_sequences(kind, [(source, range), (source, 0..0)]);
        }
        let copy = self.new_sequence(kind, range.len())?;
        self.fill_items(source, range, copy, 0)?;
        Ok(copy)
    }

    #[inline]
    pub(crate) fn array_with_room<T: Copy>(&mut self, value: Value, extra: usize) -> Res<&mut Buf<T>>
    where
        Buf<T>: Payload,
    {
        if let Some(bytes) = self.object::<Buf<T>>(value)?.body.bytes_to_fit(extra) {
            self.grow_array::<T>(value, bytes)?;
        }
        Ok(&mut self.object::<Buf<T>>(value)?.body)
    }

    fn grow_array<T: Copy>(&mut self, value: Value, bytes: usize) -> Res<()>
    where
        Buf<T>: Payload,
    {
        let (len, block, memory) = (self.object::<Buf<T>>(value)?.body.len(), self.allocate(bytes)?, self.memory);
        if !cfg!(in_place) && !Vm::takes_pieces(bytes) {
            self.object::<Buf<T>>(value)?.body.move_to(block, memory);
            return Ok(());
        }
        let moved = self.filled(block, len, |vm, moved, piece| {
            moved.extend(vm.heap.get::<Buf<T>>(value).and_then(|array| array.body.get(piece)).unwrap_or_default());
        })?;
        core::mem::replace(&mut self.object::<Buf<T>>(value)?.body, moved).free(memory);
        Ok(())
    }

    /// Makes a part of an exact list or bytearray `count` items long, moving those after it. The caller fills the
    /// part. It charges nothing.
    #[inline]
    pub(crate) fn resize_part<T: Copy>(&mut self, array: Value, part: Range<usize>, count: usize, filler: T) -> Res<()>
    where
        Buf<T>: Payload,
    {
        if count == part.len() {
            return Ok(());
        }
        let growth = count.saturating_sub(part.len());
        let len = self.array_with_room::<T>(array, growth)?.len();
        let (tail, to) = (part.end..len, part.start + count);
        self.change_array(array, growth, |items, piece| items.resize(len + piece.end, filler))?;
        self.change_array::<T>(array, tail.len(), |items, piece| move_piece(items, &tail, to, piece))?;
        self.object::<Buf<T>>(array)?.body.truncate(to + tail.len());
        Ok(())
    }

    /// [`Vm::change_in_pieces`] on the storage of an exact list or bytearray.
    #[inline]
    pub(crate) fn change_array<T: Copy>(
        &mut self,
        array: Value,
        steps: usize,
        mut change: impl FnMut(&mut Buf<T>, Range<usize>),
    ) -> Res<()>
    where
        Buf<T>: Payload,
    {
        self.change_in_pieces::<T>(steps, |vm, piece| {
            if let Some(array) = vm.heap.get_mut::<Buf<T>>(array) {
                change(&mut array.body, piece);
            }
        })
    }

    /// The storage of an exact list, with room for `extra` more items.
    #[inline]
    pub fn list_mut(&mut self, list: Value, extra: usize) -> Res<&mut Buf<Value>> {
        self.array_with_room(list, extra)
    }

    /// Appends to a small list that is full, if that takes no collection.
    #[inline(always)]
    pub fn grow_and_push_quickly(&mut self, list: Value, item: Value) -> Option<()> {
        let bytes =
            self.heap.get::<Buf<Value>>(list)?.body.bytes_to_fit(1).filter(|&bytes| !Vm::takes_pieces(bytes))?;
        let (block, memory) = (self.heap.allocate_quickly(bytes)?, self.memory);
        let items = &mut self.heap.get_mut::<Buf<Value>>(list)?.body;
        items.move_to(block, memory);
        items.push(item).then_some(())
    }

    /// Appends a rooted value.
    #[cfg_attr(in_place, inline)]
    #[cfg_attr(not(in_place), inline(always))]
    pub fn list_push(&mut self, list: Value, item: Value) -> Res<()> {
        self.list_mut(list, 1)?.push(item);
        Ok(())
    }
}
