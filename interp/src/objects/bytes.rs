//! `bytes` and `bytearray`.

use crate::heap::Payload;
use crate::memory::Buf;
use crate::{Kind, Res, Value, Vm};

// SAFETY: `new_bytes_with_room` is the only maker of these kinds.
unsafe impl Payload for Buf<u8> {
    #[inline(always)]
    fn holds(value: Value) -> bool {
        value.is_handle_of(Kind::Bytes) || value.is_handle_of(Kind::ByteArray)
    }
}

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
        self.object::<Buf<u8>>(bytes)?.body.extend(contents);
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

    /// The storage of a bytes or bytearray, with room for `extra` more.
    pub fn bytes_mut(&mut self, value: Value, extra: usize) -> Res<&mut Buf<u8>> {
        self.array_with_room(value, extra)
    }
}
