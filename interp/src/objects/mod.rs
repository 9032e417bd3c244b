//! The layout of each kind of object, and the operations that need to know it.

pub mod big;
pub mod bytes;
pub mod class;
pub mod function;
pub mod generator;
pub mod instance;
pub mod int;
#[cfg(not(in_place))]
pub(crate) mod lookups;
pub mod module;
pub mod packed_text;
pub mod quick_keys;
pub mod range;
pub mod sequence;
pub mod string;
pub mod table;

use crate::heap::{Object, Payload};
use crate::library::ClassId;
use crate::memory::Buf;
use crate::{Kind, Res, Value, Vm, ty};

/// The payload of the small objects: three values. The entry's `aux` is the object's class.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Triple(pub [Value; 3]);

macro_rules! declare_payloads {
    (
        numbers $numbers:tt
        specials $specials:tt
        leaves { $($leaves:tt)+ }
        traced { $($traced:tt)+ }
        triples $triples:tt
    ) => {
        declare_payloads!(@each $($leaves)+ $($traced)+);
    };
    (@each $($payload:ty: { $($(#[$doc:meta])* $kind:ident),+ })+) => {$(
        // SAFETY: the table gives a kind one payload, and `Heap::occupy` refuses any other. Native code makes its
        // objects by the JIT's `layout`, which follows these types.
        unsafe impl Payload for $payload {
            #[inline(always)]
            fn holds(value: Value) -> bool {
                $(value.is_handle_of(Kind::$kind))||+
            }
        }
    )+};
}

for_each_kind!(declare_payloads);

// SAFETY: the table gives these kinds no other payload, so `Heap::occupy` takes none for them.
unsafe impl Payload for Triple {
    #[inline(always)]
    fn holds(value: Value) -> bool {
        value.is_handle() && matches!(value.kind(), triple_kinds!())
    }
}

impl Vm {
    /// The object, or the error for a stale or mistyped reference.
    #[inline]
    pub fn object<T: Payload>(&mut self, value: Value) -> Res<&mut Object<T>> {
        if self.heap.get::<T>(value).is_none() {
            return Err(if value == Value::STALE { self.stale() } else { self.misuse() });
        }
        self.heap.get_mut(value).ok_or(crate::Stop::Raised)
    }

    /// The values must be rooted.
    #[inline]
    pub fn new_triple(&mut self, kind: Kind, class: ClassId, flags: u8, values: [Value; 3]) -> Res<Value> {
        self.reserve_object()?;
        Ok(self.place(kind, flags, class.0.into(), Triple(values)))
    }

    /// The three values of an object of this kind.
    #[inline(always)]
    pub fn as_triple(&self, value: Value, kind: Kind) -> Option<[Value; 3]> {
        if value.is_handle_of(kind) { self.heap.get::<Triple>(value).map(|object| object.body.0) } else { None }
    }

    pub fn new_cell(&mut self, contents: Value) -> Res<Value> {
        self.new_triple(Kind::Cell, ty::CELL, 0, [contents, Value::NONE, Value::NONE])
    }

    #[inline(always)]
    pub fn cell_mut(&mut self, cell: Value) -> Option<&mut Value> {
        if cell.is_handle_of(Kind::Cell) { self.heap.get_mut::<Triple>(cell).map(|c| &mut c.body.0[0]) } else { None }
    }

    pub fn new_method(&mut self, function: Value, receiver: Value) -> Res<Value> {
        let class = if function.as_builtin().is_some() { ty::BUILTIN_FUNCTION_OR_METHOD } else { ty::METHOD };
        self.new_triple(Kind::Method, class, 0, [function, receiver, Value::NONE])
    }

    pub fn new_slice(&mut self, bounds: [Value; 3]) -> Res<Value> {
        self.new_triple(Kind::Slice, ty::SLICE, 0, bounds)
    }
}
