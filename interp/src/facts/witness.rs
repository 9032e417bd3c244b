//! Notices what a Rust half changes, by digests of the objects that it can reach, taken before and after.
//!
//! It looks at a bounded part: the objects nearest to the arguments, and both ends of each. So a call costs the same
//! on any data, and takes no memory from the VM. A wrong declaration shows on small data too.

use super::Effect;
use crate::objects::Triple;
use crate::objects::function::Function;
use crate::objects::generator::Generator;
use crate::objects::instance::Instance;
use crate::objects::module::Module;
use crate::{Kind, Value, Vm};

const MOST_OBJECTS: usize = 12;
/// How many values count at each end of an object.
const END: usize = 12;

#[derive(Debug)]
#[expect(dead_code, reason = "the kind is for the message")]
pub(super) enum Change {
    Object(Kind),
    /// Something that the VM holds itself.
    Roots,
    /// The epoch of the attribute caches.
    Classes,
}

pub(super) struct Witness {
    objects: Nearest,
    /// None for an object that may change.
    digests: [Option<u64>; MOST_OBJECTS],
    roots: [Value; 3],
    epoch: u64,
    collections: u64,
}

impl Witness {
    /// Notes the state of all that `allowed` doesn't include.
    pub fn take(vm: &mut Vm, args: &[Value], allowed: Effect) -> Witness {
        let (mut objects, mut digests, roots) = (Nearest::NONE, [None; MOST_OBJECTS], roots(vm));
        let mut next = 0;
        for starts in [args, &roots] {
            starts.iter().for_each(|&start| objects.add(start));
            while next < objects.len {
                let object = objects.found[next];
                if let Some(needed) = effect_of_changing(object.kind()).filter(|_| vm.heap.is_live(object)) {
                    let digest = digest(vm, object, &mut |child| objects.add(child));
                    digests[next] = (!allowed.includes(needed)).then_some(digest);
                }
                next += 1;
            }
        }
        Witness { objects, digests, roots, epoch: vm.epoch, collections: vm.heap.collections }
    }

    pub fn find_change(&self, vm: &mut Vm) -> Option<Change> {
        for (&object, &before) in self.objects.found.iter().zip(&self.digests) {
            if before.is_some_and(|before| vm.heap.is_live(object) && digest(vm, object, &mut |_| {}) != before) {
                return Some(Change::Object(object.kind()));
            }
        }
        if roots(vm) != self.roots {
            return Some(Change::Roots);
        }
        // A collection that frees a class starts an epoch too.
        (vm.epoch != self.epoch && vm.heap.collections == self.collections).then_some(Change::Classes)
    }
}

/// The first objects that a search meets.
struct Nearest {
    found: [Value; MOST_OBJECTS],
    len: usize,
}

impl Nearest {
    const NONE: Nearest = Nearest { found: [Value::NONE; MOST_OBJECTS], len: 0 };

    fn add(&mut self, value: Value) {
        let is_wanted = self.len < MOST_OBJECTS && value.is_handle() && effect_of_changing(value.kind()).is_some();
        if is_wanted && !self.found[..self.len].contains(&value) {
            self.found[self.len] = value;
            self.len += 1;
        }
    }
}

fn roots(vm: &Vm) -> [Value; 3] {
    [vm.roots.handling, vm.roots.library_state, vm.roots.scheduler]
}

/// None for a kind in which only the runtime's caches ever change.
fn effect_of_changing(kind: Kind) -> Option<Effect> {
    match kind {
        Kind::Iter | Kind::Generator => Some(Effect::Iterators),
        Kind::List | Kind::ByteArray => Some(Effect::Lists),
        Kind::Dict | Kind::Set | Kind::FrozenSet => Some(Effect::Tables),
        Kind::Instance | Kind::Class | Kind::Module | Kind::Function | Kind::Cell => Some(Effect::Anything),
        Kind::Tuple | Kind::Bytes | Kind::Method | Kind::Slice | Kind::View => Some(Effect::Anything),
        Kind::Str | Kind::Wide | Kind::Big | Kind::Range | Kind::Shape => None,
        Kind::Int | Kind::Float | Kind::None | Kind::Bool | Kind::Ellipsis | Kind::NotImplemented => None,
        Kind::Marker | Kind::Builtin | Kind::Type | Kind::HostFunction => None,
    }
}

fn ends<T>(items: &[T]) -> impl Iterator<Item = &T> {
    let (head, rest) = items.split_at(items.len().min(END));
    head.iter().chain(&rest[rest.len().saturating_sub(END)..])
}

/// Sums up a live object, and shows `visit` the values that went into that.
fn digest(vm: &mut Vm, object: Value, visit: &mut dyn FnMut(Value)) -> u64 {
    // Only a mutable borrow gives an instance's fields, so they are copied out first.
    let (mut fields, mut count) = ([Value::NONE; 3 * END], 0);
    if object.is_handle_of(Kind::Instance)
        && let Some((near, far)) = vm.heap.get_mut::<Instance>(object).map(|instance| instance.storage_mut())
    {
        count = fields.iter_mut().zip(ends(near).chain(ends(far))).map(|(copy, &field)| *copy = field).count();
    }
    let mut digest = Digest { vm, visit, sum: 0 };
    digest.values(&fields[..count]);
    digest.object(object);
    digest.sum
}

struct Digest<'a> {
    vm: &'a Vm,
    visit: &'a mut dyn FnMut(Value),
    sum: u64,
}

impl Digest<'_> {
    fn word(&mut self, word: u64) {
        self.sum = (self.sum.rotate_left(5) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn values(&mut self, values: &[Value]) {
        self.word(values.len() as u64);
        for &value in ends(values) {
            // A collection replaces stale handles, which is no change.
            let value = if self.vm.heap.is_live(value) { value } else { Value::STALE };
            self.word(value.bits());
            (self.visit)(value);
        }
    }

    /// Native code keeps the address of a container's contents, so moving them is a change.
    fn contents(&mut self, values: &[Value]) {
        self.word(values.as_ptr().addr() as u64);
        self.values(values);
    }

    fn object(&mut self, object: Value) {
        let (vm, heap) = (self.vm, &self.vm.heap);
        if let Some(items) = vm.items(object) {
            // A short tuple's items are in the gate table, which moves when it grows.
            if object.is_handle_of(Kind::Tuple) { self.values(items) } else { self.contents(items) }
        } else if let Some(table) = vm.as_table(object) {
            self.word(table.len() as u64);
            self.contents(table.pairs().as_flattened());
        } else if let Some(shape) = vm.shape_of(object) {
            self.word(shape.into());
        } else if let Some(bytes) = vm.as_bytes(object) {
            [bytes.as_ptr().addr(), bytes.len()].into_iter().for_each(|word| self.word(word as u64));
            ends(bytes).for_each(|&byte| self.word(byte.into()));
        } else if let Some(triple) = heap.get::<Triple>(object) {
            self.word(u64::from(triple.aux) << 8 | u64::from(triple.flags));
            self.values(&triple.body.0);
        } else if let Some(generator) = heap.get::<Generator>(object) {
            [generator.aux, generator.flags.into(), generator.pc].into_iter().for_each(|word| self.word(word.into()));
        } else if let Some(function) = heap.get::<Function>(object) {
            self.values(&[function.defaults]);
            self.values(function.captures());
        } else if let Some(module) = heap.get::<Module>(object) {
            self.values(module.slots());
        } else if let Some(class) = vm.class_data(object) {
            self.values(&[class.name, class.bases, class.mro, class.metaclass]);
            self.values(vm.as_table(class.attributes).map_or(&[], |table| table.pairs().as_flattened()));
        }
    }
}
