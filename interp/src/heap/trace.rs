//! For each kind of object: what it refers to, and what it owns.

use super::{Heap, Marker, Object};
use crate::memory::Buf;
use crate::objects::Triple;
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
unsafe fn detached<'a, T>(heap: &Heap, offset: u32) -> &'a mut Object<T> {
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
            kind if kind >= Kind::Cell => ([0; 2], &mut detached::<Triple>(heap, offset).body.0, &mut []),
            _ => return,
        };
        for offset in offsets.into_iter().filter(|&offset| offset != 0) {
            marker.visit_offset(offset);
        }
        marker.visit_all(near);
        marker.visit_all(far);
    }
}

/// A quick test that rules out the commonest garbage.
#[inline(always)]
pub(super) fn may_own_memory(entry: &super::Entry) -> bool {
    const TUPLE: u8 = Kind::Tuple as u8;
    const INSTANCE: u8 = Kind::Instance as u8;
    match entry.kind {
        TUPLE => entry.aux as usize > crate::objects::sequence::INLINE_ITEMS,
        INSTANCE => entry.flags != 0,
        kind => kind != Kind::Wide as u8 && kind != Kind::Range as u8 && kind < Kind::Cell as u8,
    }
}

/// Frees what the object at `offset` owns. Its entry must be freed next.
#[inline]
pub(super) fn release(heap: &mut Heap, offset: u32) {
    let memory = heap.memory;
    // SAFETY: each arm names the payload of its kind, which is not used again.
    unsafe {
        match heap.handle_at(offset).kind() {
            Kind::Tuple => detached::<Tuple>(heap, offset).release(memory),
            Kind::Instance => detached::<Instance>(heap, offset).release(memory),
            Kind::Str => detached::<Str>(heap, offset).release(memory),
            Kind::List if Kind::List.is_linked() => detached::<Buf<Value>>(heap, offset).body.free(memory),
            Kind::Bytes | Kind::ByteArray if Kind::Bytes.is_linked() => {
                detached::<Buf<u8>>(heap, offset).body.free(memory)
            }
            Kind::Dict | Kind::Set | Kind::FrozenSet if Kind::Dict.is_linked() => {
                detached::<Table>(heap, offset).body.clear(memory)
            }
            #[cfg(feature = "big-ints")]
            Kind::Big => detached::<crate::objects::big::Limbs>(heap, offset).body.0.free(memory),
            Kind::Class if Kind::Class.is_linked() => detached::<Class>(heap, offset).body.release(memory),
            Kind::Module => detached::<Module>(heap, offset).body.release(memory),
            Kind::Function => detached::<Function>(heap, offset).release(memory),
            Kind::Generator if Kind::Generator.is_linked() => detached::<Generator>(heap, offset).body.release(memory),
            _ => {}
        }
    }
}
