//! Host objects: Rust values that a script holds, and calls methods on.
//!
//! The script's object is an instance whose one field is a position in the host's table. A script could change that
//! field, so the table also has the instance's handle, and an entry answers only to it.

use std::any::{Any, TypeId, type_name};
use std::marker::PhantomData;

use keelback_interp::builtins::plain_class;
use keelback_interp::host::{METHOD, OBJECT_FIELD};
use keelback_interp::{Res, Value as Raw, Vm as Runtime, builtin, fail, ty};

use crate::containment::Foreign;
use crate::convert::{Context, Make, Read};
use crate::function::{Arity, Function, Functions, Parameters};
use crate::{IntoValue, Ref, VmBuilder};

/// Moves a Rust value into the VM, as an instance of the [`HostClass`] for its type.
///
/// It is dropped after the collector finds the instance unreachable, or with the VM. Reading one from a script gives
/// a clone. To share state with the host, let it hold an `Arc`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct HostObject<T>(pub T);

/// The name and methods by which scripts know a Rust type. They can't make instances themselves.
///
/// ```
/// use keelback::{HostClass, HostObject, Program, Vm};
///
/// struct Counter(i64);
///
/// let class = HostClass::new("Counter")
///     .method("add", |counter: &mut Counter, step: i64| counter.0 += step)
///     .method("total", |counter: &mut Counter| counter.0);
/// let program = Program::compile("c = counter(40)\nc.add(2)\nc.total()", "count.py")?;
/// let mut vm = Vm::builder(&program).class(class).function("counter", |n: i64| HostObject(Counter(n))).build()?;
/// assert_eq!(vm.eval::<i64>()?, 42);
/// # Ok::<(), keelback::Error>(())
/// ```
#[must_use]
pub struct HostClass<T> {
    name: String,
    methods: Functions,
    marker: PhantomData<fn(T)>,
}

/// A closure or function that takes `&mut T`, and then up to eight [`FromValue`](crate::FromValue) parameters.
pub trait HostMethod<T, Params>: ApplyTo<T, Params> {}

impl<F: ApplyTo<T, Params>, T, Params> HostMethod<T, Params> for F {}

pub trait ApplyTo<T, Params>: Send + 'static {
    type Output;

    fn apply(&mut self, receiver: &mut T, parameters: Params) -> Self::Output;
}

macro_rules! signatures {
    ($(($($parameter:ident $position:tt),*))*) => {$(
        impl<Body, T, Output, $($parameter),*> ApplyTo<T, ($($parameter,)*)> for Body
        where
            Body: FnMut(&mut T, $($parameter),*) -> Output + Send + 'static,
        {
            type Output = Output;

            #[inline]
            fn apply(&mut self, receiver: &mut T, _parameters: ($($parameter,)*)) -> Output {
                self(receiver, $(_parameters.$position),*)
            }
        }
    )*};
}

signatures!(());
for_tuples!(signatures);

impl<T: Send + 'static> HostClass<T> {
    /// A class without methods.
    pub fn new(name: &str) -> HostClass<T> {
        HostClass { name: name.to_owned(), methods: Functions::default(), marker: PhantomData }
    }

    /// Adds a method, which behaves as a [function](VmBuilder::function) does. Special methods such as `__len__`,
    /// `__getitem__` and `__repr__` work too.
    pub fn method<F, Params>(mut self, name: &str, mut method: F) -> Self
    where
        F: HostMethod<T, Params, Output: IntoValue>,
        Params: Parameters,
    {
        let arity = Arity { fewest: Params::ARITY.fewest + 1, most: Params::ARITY.most + 1 };
        self.methods.add(&format!("{}.{name}", self.name), arity, false, move |call| {
            let (receiver, parameters) = (call.raw(0), Params::read(call, 1)?);
            method.apply(call.context.object(receiver)?, parameters).make(&mut call.context)
        });
        self
    }
}

impl VmBuilder {
    /// Lets [`HostObject`]s of this type cross. A later class for the same type replaces it.
    pub fn class<T: Send + 'static>(mut self, class: HostClass<T>) -> Self {
        let first = self.functions.0.len() as u32;
        let own_name = |qualified: &str| qualified[class.name.len() + 1..].to_owned();
        let methods = class.methods.0.iter().map(|method| own_name(&method.name)).zip(first..).collect();
        self.functions.0.extend(class.methods.0.into_iter().map(|method| Function { is_method: true, ..method }));
        self.store.objects.classes.push(Class { id: TypeId::of::<T>(), name: class.name, methods, made: None });
        self
    }
}

struct Class {
    id: TypeId,
    name: String,
    methods: Vec<(String, u32)>,
    /// The script's class, which is made for the first instance.
    made: Option<Ref>,
}

type HostValue = Foreign<Box<dyn Any + Send>>;

struct Entry {
    instance: Raw,
    value: HostValue,
    /// It was made by the reload that is being tried.
    is_on_trial: bool,
}

#[derive(Default)]
pub(crate) struct Objects {
    classes: Vec<Class>,
    entries: Vec<Option<Entry>>,
    free: Vec<usize>,
    /// The runtime's count of collections at the last sweep.
    swept_at: u64,
    /// A reload is being tried, so the runtime that is in use may not be the one that stays.
    is_on_trial: bool,
}

impl Objects {
    /// Drops the values whose instances a collection has freed since the last time.
    #[inline]
    pub fn sweep_if_due(&mut self, runtime: &Runtime) {
        if self.swept_at != runtime.heap.collections && !self.is_on_trial {
            self.sweep(runtime);
        }
    }

    pub fn sweep(&mut self, runtime: &Runtime) {
        self.swept_at = runtime.heap.collections;
        self.drop_if(|entry, position| runtime.field(entry.instance, OBJECT_FIELD) != Some(Raw::count(position)));
    }

    pub fn begin_trial(&mut self) {
        self.is_on_trial = true;
    }

    /// Ends a reload, and keeps the values from before it, those that it made, or both.
    pub fn end_trial(&mut self, keep_old: bool, keep_new: bool) {
        self.is_on_trial = false;
        self.drop_if(|entry, _| !if std::mem::take(&mut entry.is_on_trial) { keep_new } else { keep_old });
    }

    fn drop_if(&mut self, is_dead: impl Fn(&mut Entry, usize) -> bool) {
        for (position, place) in self.entries.iter_mut().enumerate() {
            if place.take_if(|entry| is_dead(entry, position)).is_some() {
                self.free.push(position);
            }
        }
    }

    fn class<T: 'static>(&self) -> Option<usize> {
        self.classes.iter().rposition(|class| class.id == TypeId::of::<T>())
    }
}

impl Context<'_> {
    #[inline]
    fn object<T: 'static>(&mut self, instance: Raw) -> Res<&mut T> {
        let (runtime, objects) = (&mut *self.runtime, &mut self.store.objects);
        let position = runtime.field(instance, OBJECT_FIELD).and_then(Raw::as_small);
        let entry = position.and_then(|position| objects.entries.get_mut(position as usize)?.as_mut());
        entry.filter(|entry| entry.instance == instance).and_then(|entry| entry.value.downcast_mut()).ok_or_else(|| {
            let class = objects.classes.iter().rfind(|class| class.id == TypeId::of::<T>());
            let name = class.map_or(type_name::<T>(), |class| &class.name);
            if *runtime.class_name(runtime.class_of(instance)) == *name {
                return fail!(runtime, TYPE_ERROR, "this {} was not made by this VM's host", name);
            }
            fail!(runtime, TYPE_ERROR, "expected {}, not {}", name, keelback_interp::error::Part::TypeOf(instance))
        })
    }

    fn script_class(&mut self, index: usize) -> Res<Raw> {
        let (runtime, class) = (&mut *self.runtime, &self.store.objects.classes[index]);
        let made = class.made.as_ref().and_then(|made| self.store.references.get(runtime, made).ok());
        if let Some(made) = made.filter(|&made| made != Raw::STALE) {
            return Ok(made);
        }
        let (name, namespace) = (runtime.new_str(&class.name)?, runtime.new_dict()?);
        let fixed = [("__new__", builtin::_CANNOT_CREATE), ("__final_class__", Raw::TRUE), ("__doc__", Raw::NONE)];
        let methods = class.methods.iter().map(|(name, index)| (name.as_str(), Raw::host_function(index | METHOD)));
        for (name, member) in fixed.into_iter().chain(methods) {
            let name = runtime.new_str(name)?;
            runtime.table_set(namespace, name, member)?;
        }
        let made = plain_class::derive(runtime, name, Raw::class(ty::OBJECT), namespace)?;
        self.store.objects.classes[index].made = Some(Ref::read(made, self)?);
        Ok(made)
    }

    fn make_object(&mut self, class: usize, value: HostValue) -> Res<Raw> {
        let class = self.script_class(class)?;
        let (instance, objects) = (self.runtime.new_instance(class)?, &mut self.store.objects);
        objects.sweep_if_due(self.runtime);
        let position = objects.free.last().copied().unwrap_or(objects.entries.len());
        self.runtime.set_field(instance, OBJECT_FIELD, Raw::count(position))?;
        if objects.free.pop().is_none() {
            objects.entries.push(None);
        }
        objects.entries[position] = Some(Entry { instance, value, is_on_trial: objects.is_on_trial });
        Ok(instance)
    }
}

impl<T: Send + 'static> Make for HostObject<T> {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        match context.store.objects.class::<T>() {
            Some(class) => context.make_object(class, Foreign::new(Box::new(self.0))),
            None => Err(fail!(context.runtime, TYPE_ERROR, "the host has no class for {}", type_name::<T>())),
        }
    }
}

impl<T: Clone + 'static> Read for HostObject<T> {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<HostObject<T>> {
        context.object::<T>(value).map(|object| HostObject(object.clone()))
    }
}
