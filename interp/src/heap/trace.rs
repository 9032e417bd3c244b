//! For each kind of object: what it refers to, and what it owns.

use super::{Entry, Heap, Marker, Object, Payload};
use crate::memory::{Buf, Memory};
use crate::objects::Triple;
use crate::objects::big::Limbs;
use crate::objects::class::Class;
use crate::objects::function::Function;
use crate::objects::generator::Generator;
use crate::objects::instance::{Instance, Shape};
use crate::objects::module::Module;
use crate::objects::sequence::Tuple;
use crate::objects::string::Str;
use crate::objects::table::Table;
use crate::{Kind, Value};

/// The object at `offset`, borrowed apart from the heap.
///
/// # Safety
/// The entry is live with a payload of type `T`, and nothing else touches its payload meanwhile. Marking touches
/// only headers' marks, and neither allocates entries nor frees them.
unsafe fn detached<'a, T: Payload>(heap: &Heap, offset: u32) -> &'a mut Object<T> {
    assume!(T::holds(heap.handle_at(offset)), "an entry is of another kind");
    // SAFETY: the caller's promise.
    unsafe { heap.table.add(offset as usize).cast().as_mut() }
}

#[inline]
pub(super) fn visit_children(marker: &mut Marker<'_>, offset: u32) {
    let heap = &*marker.heap;
    // SAFETY: each arm names the payload of its kind. The borrow of the header ends before anything is visited.
    unsafe {
        let (offsets, near, far): ([u32; 2], &mut [Value], &mut [Value]) = match heap.handle_at(offset).kind() {
            Kind::List if Kind::List.is_linked() => ([0; 2], &mut [], &mut detached::<Buf<Value>>(heap, offset).body),
            Kind::Tuple => ([0; 2], &mut [], detached::<Tuple>(heap, offset).items_mut()),
            Kind::Dict | Kind::Set | Kind::FrozenSet if Kind::Dict.is_linked() => {
                ([0; 2], &mut [], detached::<Table>(heap, offset).body.pairs_mut().as_flattened_mut())
            }
            Kind::Instance => {
                let instance = detached::<Instance>(heap, offset);
                let shape = instance.aux;
                let (near, far) = instance.storage_mut();
                ([shape, 0], near, far)
            }
            Kind::Shape => {
                let shape = &mut detached::<Shape>(heap, offset).body;
                ([shape.first_child, shape.next_sibling], core::slice::from_mut(&mut shape.class), &mut [])
            }
            Kind::Class if Kind::Class.is_linked() => {
                let class = detached::<Class>(heap, offset);
                ([class.aux, 0], &mut [], class.body.references_mut())
            }
            Kind::Module => {
                let (extra, globals) = detached::<Module>(heap, offset).body.references_mut();
                ([0; 2], core::slice::from_mut(extra), globals)
            }
            Kind::Function => {
                let function = detached::<Function>(heap, offset);
                let attributes = function.aux;
                let (defaults, captures) = function.references_mut();
                ([attributes, 0], core::slice::from_mut(defaults), captures)
            }
            Kind::Generator if Kind::Generator.is_linked() => {
                ([0; 2], &mut [], detached::<Generator>(heap, offset).body.saved_mut())
            }
            triple_kinds!() => ([0; 2], &mut detached::<Triple>(heap, offset).body.0, &mut []),
            // Left out of this firmware.
            Kind::List | Kind::Dict | Kind::Set | Kind::FrozenSet | Kind::Class | Kind::Generator => return,
            immediate_kinds!() | leaf_kinds!() => return,
        };
        for offset in offsets.into_iter().filter(|&offset| offset != 0) {
            marker.visit_offset(offset);
        }
        marker.visit_all(near);
        marker.visit_all(far);
    }
}

/// Frees what an entry owns, and says whether it was a class. The entry must be freed next.
#[cfg_attr(not(in_place), inline(always))]
pub(super) fn release(entry: &mut Entry, memory: Memory) -> bool {
    /// # Safety
    /// The entry's payload is of type `T`.
    #[inline(always)]
    unsafe fn object<T>(entry: &mut Entry) -> &mut Object<T> {
        // SAFETY: the caller's promise; an `Object` is an `Entry` with its payload's type.
        unsafe { &mut *core::ptr::from_mut(entry).cast() }
    }
    // SAFETY: each arm names the payload of its kind.
    unsafe {
        match entry.kind() {
            Kind::Tuple => object::<Tuple>(entry).release(memory),
            Kind::Instance => object::<Instance>(entry).release(memory),
            Kind::Str => object::<Str>(entry).release(memory),
            Kind::List if Kind::List.is_linked() => object::<Buf<Value>>(entry).body.free(memory),
            Kind::Bytes | Kind::ByteArray if Kind::Bytes.is_linked() => object::<Buf<u8>>(entry).body.free(memory),
            Kind::Dict | Kind::Set | Kind::FrozenSet if Kind::Dict.is_linked() => {
                object::<Table>(entry).body.clear(memory)
            }
            Kind::Big if Kind::Big.is_linked() => object::<Limbs>(entry).body.0.free(memory),
            Kind::Class if Kind::Class.is_linked() => {
                object::<Class>(entry).body.release(memory);
                return true;
            }
            Kind::Module => object::<Module>(entry).body.release(memory),
            Kind::Function => object::<Function>(entry).release(memory),
            Kind::Generator if Kind::Generator.is_linked() => object::<Generator>(entry).body.release(memory),
            // Left out of this build.
            Kind::List | Kind::Bytes | Kind::ByteArray | Kind::Big | Kind::Class | Kind::Generator => {}
            Kind::Dict | Kind::Set | Kind::FrozenSet => {}
            // These own nothing.
            Kind::Wide | Kind::Range | Kind::Shape | triple_kinds!() | immediate_kinds!() => {}
        }
    }
    false
}
