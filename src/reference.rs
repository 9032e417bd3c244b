//! References that the host keeps to a script's objects.
//!
//! Each is a slot in a list that the collector treats as a root. A slot is reused only after its last `Ref` is
//! dropped, and the handle in it carries the heap's generation, so a `Ref` never comes to mean another object.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use keelback_interp::{Res, Value as Raw, Vm as Runtime};

use crate::Error;
use crate::convert::{Context, Make, Read};

/// Keeps one of a script's objects alive until it and its clones are dropped, on any thread.
///
/// Get one wherever a value is read. Give it back as an argument, [call](crate::Vm::call) it, or
/// [read](crate::Vm::read) it. Using it with another VM is an error. Only a `Ref` and its clones are equal.
///
/// ```
/// use keelback::{Program, Ref, Vm};
///
/// let program = Program::compile("lambda x: x + 1", "step.py")?;
/// let mut vm = Vm::builder(&program).build()?;
/// let step: Ref = vm.eval()?;
/// assert_eq!(vm.call::<i64>(&step, (41,))?, 42);
/// # Ok::<(), keelback::Error>(())
/// ```
#[derive(Clone)]
pub struct Ref(Arc<Slot>);

struct Slot {
    position: usize,
    owner: Arc<Dropped>,
}

/// The slots whose references are gone. Its address stands for the VM.
#[derive(Default)]
struct Dropped {
    any: AtomicBool,
    positions: Mutex<Vec<usize>>,
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.owner.positions.lock().unwrap_or_else(PoisonError::into_inner).push(self.position);
        self.owner.any.store(true, Ordering::Release);
    }
}

impl PartialEq for Ref {
    fn eq(&self, other: &Ref) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Ref {}

impl fmt::Debug for Ref {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ref({})", self.0.position)
    }
}

/// The host's side of `roots.held_by_host`. A new one disowns every `Ref` made so far.
#[derive(Default)]
pub(crate) struct References {
    dropped: Option<Arc<Dropped>>,
    free: Vec<usize>,
    /// While a reload is being tried: the slots that it has filled.
    on_trial: Option<Vec<usize>>,
}

impl References {
    /// The VM is about to use a copy of its runtime, which may be thrown away.
    pub fn begin_trial(&mut self) {
        self.on_trial = Some(Vec::new());
    }

    /// With `original`, the copy is thrown away, and the references that were made to its objects become stale.
    pub fn end_trial(&mut self, original: Option<&mut Runtime>) {
        let Some((filled, runtime)) = self.on_trial.take().zip(original) else { return };
        let lost = filled.into_iter().map(|position| (position, Raw::STALE));
        let mut changes = lost.chain(self.free.iter().map(|&position| (position, Raw::NONE)));
        // Only the system can refuse these few slots, and then such a reference is an error all the same.
        let _: Res<()> = runtime.without_limits(|runtime| {
            changes.try_for_each(|(position, value)| {
                if runtime.roots.held_by_host.is_none() {
                    runtime.roots.held_by_host = runtime.new_list(&[])?;
                }
                let list = runtime.roots.held_by_host;
                (runtime.item_count(list)..=position).try_for_each(|_| runtime.list_push(list, Raw::NONE))?;
                runtime.fill_tuple(list, position, value);
                Ok(())
            })
        });
    }

    /// Lets go of the objects whose references were dropped.
    #[inline]
    pub fn release(&mut self, runtime: &mut Runtime) {
        let Some(dropped) = self.dropped.as_ref().filter(|dropped| dropped.any.load(Ordering::Acquire)) else { return };
        dropped.any.swap(false, Ordering::AcqRel);
        let slots = runtime.items_mut(runtime.roots.held_by_host).unwrap_or_default();
        for position in dropped.positions.lock().unwrap_or_else(PoisonError::into_inner).drain(..) {
            if let Some(slot) = slots.get_mut(position) {
                *slot = Raw::NONE;
                self.free.push(position);
            }
        }
    }

    fn hold(&mut self, runtime: &mut Runtime, value: Raw) -> Res<Ref> {
        self.release(runtime);
        if runtime.roots.held_by_host.is_none() {
            runtime.roots.held_by_host = runtime.new_list(&[])?;
        }
        let list = runtime.roots.held_by_host;
        let position = self.free.pop().unwrap_or(runtime.item_count(list));
        match runtime.items_mut(list).and_then(|slots| slots.get_mut(position)) {
            Some(slot) => *slot = value,
            None => runtime.list_push(list, value)?,
        }
        self.on_trial.iter_mut().for_each(|filled| filled.push(position));
        Ok(Ref(Arc::new(Slot { position, owner: self.dropped.get_or_insert_default().clone() })))
    }

    pub fn get(&self, runtime: &Runtime, reference: &Ref) -> Result<Raw, Error> {
        let is_ours = self.dropped.as_ref().is_some_and(|dropped| Arc::ptr_eq(dropped, &reference.0.owner));
        let value = runtime.item(runtime.roots.held_by_host, reference.0.position).filter(|_| is_ours);
        value.ok_or_else(|| Error::usage("the reference belongs to another VM, or to a state that was replaced"))
    }
}

impl Make for &Ref {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        let value = context.store.references.get(context.runtime, self).map_err(|error| context.end_run(error))?;
        if context.is_document {
            return Err(keelback_interp::fail!(context.runtime, TYPE_ERROR, "a document can't hold a reference"));
        }
        // The reference may be dropped before the value is stored.
        context.runtime.keep(value).map(|()| value)
    }
}

impl Make for Ref {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        (&self).make(context)
    }
}

impl Read for Ref {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<Ref> {
        context.runtime.refuse_stale(value)?;
        context.take(2 * size_of::<Slot>())?;
        context.store.references.hold(context.runtime, value)
    }
}
