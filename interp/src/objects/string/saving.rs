//! What a str holds besides its text, and a saved VM keeps because it changes what later instructions cost.

use super::{Buffer, INLINE_BYTES, MAX_STR_BYTES, Str};
use crate::heap::Object;
use crate::{Res, Value, Vm};

impl Vm {
    /// For a str that a concatenation made and that nothing has extended yet: how many bytes fit after it.
    pub(crate) fn room_after_str(&self, value: Value) -> Option<usize> {
        let shared = self.heap.get::<Str>(value)?.shared()?;
        // SAFETY: the str keeps the buffer alive.
        let Buffer { used, capacity, joined, .. } = unsafe { shared.buffer.read() };
        (joined && used == shared.len).then(|| (capacity - used) as usize)
    }

    /// A str for which [`Vm::room_after_str`] gives `room`, so that extending it costs what it did before a save.
    pub(crate) fn new_str_with_room(&mut self, text: &str, room: usize) -> Res<Value> {
        match text.char_indices().next_back().filter(|_| text.len() > INLINE_BYTES) {
            Some((last, _)) => {
                let capacity = (text.len() + room.min(text.len())).min(MAX_STR_BYTES).max(text.len());
                self.new_long_str(&text[..last], &text[last..], capacity)
            }
            None => self.new_str_unmetered(text),
        }
    }

    /// Whether the str has its index of characters, which is paid for once.
    pub(crate) fn has_marks(&self, value: Value) -> bool {
        self.heap.get::<Str>(value).and_then(Object::shared).is_some_and(|shared| shared.marks.is_some())
    }

    /// Makes that index, for a str that can have one.
    pub(crate) fn make_marks(&mut self, value: Value) -> Res<()> {
        let text = self.text(value)?;
        let is_shared = self.object::<Str>(value)?.shared().is_some();
        if is_shared && text.char_count() < text.len() { self.marks(value, &text).map(drop) } else { Ok(()) }
    }
}
