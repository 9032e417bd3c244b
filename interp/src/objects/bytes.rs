//! `bytes` and `bytearray`.

use crate::memory::Buf;
use crate::{Kind, Res, Value, Vm};

impl Vm {
    /// An empty `Kind::Bytes` or `Kind::ByteArray` that can take `room` bytes. It charges nothing.
    pub fn new_bytes_with_room(&mut self, kind: Kind, room: usize) -> Res<Value> {
        self.reserve_object()?;
        let mut bytes = Buf::<u8>::EMPTY;
        if room > 0 {
            bytes.move_to(self.allocate(room)?, self.memory);
        }
        Ok(self.place(kind, 0, 0, bytes))
    }

    pub(crate) fn new_bytes_unmetered(&mut self, kind: Kind, contents: &[u8]) -> Res<Value> {
        let bytes = self.new_bytes_with_room(kind, contents.len())?;
        self.in_pieces::<u8>(contents.len(), |vm, piece| {
            if let Some(bytes) = vm.heap.get_mut::<Buf<u8>>(bytes) {
                bytes.body.extend(&contents[piece]);
            }
        })?;
        Ok(bytes)
    }

    pub fn new_bytes(&mut self, kind: Kind, contents: &[u8]) -> Res<Value> {
        self.charge_bytes(contents.len())?;
        self.new_bytes_unmetered(kind, contents)
    }

    /// The contents of an exact bytes or bytearray.
    #[inline]
    pub fn as_bytes(&self, value: Value) -> Option<&[u8]> {
        self.heap.get::<Buf<u8>>(value).map(|object| &*object.body)
    }

    /// Copies bytes between two objects, or within one. Does nothing if either range is out of bounds.
    pub fn copy_bytes(&mut self, source: Value, from: core::ops::Range<usize>, target: Value, to: usize) {
        if source == target {
            let bytes = self.heap.get_mut::<Buf<u8>>(target).map(|object| &mut *object.body).unwrap_or_default();
            if bytes.get(from.clone()).is_some() && to <= bytes.len() - from.len() {
                bytes.copy_within(from, to);
            }
            return;
        }
        let Some(bytes) = self.as_bytes(source).and_then(|bytes| bytes.get(from)) else { return };
        let (start, count) = (bytes.as_ptr(), bytes.len());
        let target = self.heap.get_mut::<Buf<u8>>(target);
        if let Some(places) = target.and_then(|object| object.body.get_mut(to..)?.get_mut(..count)) {
            // SAFETY: both ranges were checked, they are in different objects, and nothing was allocated in between.
            unsafe { places.as_mut_ptr().copy_from_nonoverlapping(start, count) };
        }
    }

    /// Like [`Vm::copy_bytes`], to places that no script has seen yet, so that the watchdog may stop it.
    pub fn fill_bytes(&mut self, source: Value, from: core::ops::Range<usize>, target: Value, to: usize) -> Res<()> {
        self.in_pieces::<u8>(from.len(), |vm, piece| {
            vm.copy_bytes(source, from.start + piece.start..from.start + piece.end, target, to + piece.start);
        })
    }

    /// The storage of a bytes or bytearray, with room for `extra` more.
    pub fn bytes_mut(&mut self, value: Value, extra: usize) -> Res<&mut Buf<u8>> {
        self.array_with_room(value, extra)
    }
}
