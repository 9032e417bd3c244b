//! Host functions: Rust closures that scripts call.

use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use keelback_interp::error::Part;
use keelback_interp::host::Args;
use keelback_interp::{Res, Stop, Value as Raw, Vm as Runtime, builtin, fail, ty};

use crate::containment::{Foreign, contain};
use crate::convert::{Context, Make, Read};
use crate::host::Store;
use crate::{FromValue, HostError, IntoValue, VmBuilder};

/// How many arguments a function takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity {
    pub(crate) fewest: usize,
    pub(crate) most: usize,
}

impl Arity {
    pub(crate) fn of(range: impl RangeBounds<usize>) -> Arity {
        let fewest = match range.start_bound() {
            Bound::Included(&fewest) => fewest,
            Bound::Excluded(&below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let most = match range.end_bound() {
            Bound::Included(&most) => most,
            Bound::Excluded(&above) => above.saturating_sub(1),
            Bound::Unbounded => usize::MAX,
        };
        Arity { fewest, most }
    }

    /// For parameters of which these may be left out if they come last.
    const fn of_parameters(optional: &[bool]) -> Arity {
        let mut fewest = optional.len();
        while fewest > 0 && optional[fewest - 1] {
            fewest -= 1;
        }
        Arity { fewest, most: optional.len() }
    }

    #[inline]
    pub(crate) fn allows(self, count: usize) -> bool {
        (self.fewest..=self.most).contains(&count)
    }

    pub(crate) fn describe(self) -> String {
        let plural = |count| if count == 1 { "" } else { "s" };
        match (self.fewest, self.most) {
            (fewest, usize::MAX) => format!("at least {fewest} argument{}", plural(fewest)),
            (fewest, most) if fewest == most => format!("{most} argument{}", plural(most)),
            (fewest, most) => format!("{fewest} to {most} arguments"),
        }
    }
}

/// A call in progress, for a function that reads its own arguments. See [`VmBuilder::variadic_function`].
pub struct Call<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) name: &'a Arc<str>,
    args: Args,
    /// Reading an argument met a guard, which the function can't overrule.
    trapped: Option<Stop>,
}

impl Call<'_> {
    /// How many arguments the script passed.
    #[inline]
    pub fn count(&self) -> usize {
        self.args.count()
    }

    /// The argument at this position, from 0. One that was not passed reads as None.
    #[inline]
    pub fn get<T: FromValue>(&mut self, position: usize) -> Result<T, HostError> {
        match self.trapped {
            None => self.read(position).map_err(|stop| self.take_error(stop)),
            Some(stop) => Err(self.take_error(stop)),
        }
    }

    #[cold]
    fn take_error(&mut self, stop: Stop) -> HostError {
        match self.take_complaint(stop) {
            Some((class, message)) => HostError::new(&self.context.runtime.class_name(Raw::class(class)), message),
            None => {
                self.trapped = Some(stop);
                HostError::new("RuntimeError", "a guard has stopped the call")
            }
        }
    }

    /// Ends the pending exception if it is about a value that doesn't convert.
    fn take_complaint(&mut self, stop: Stop) -> Option<(keelback_interp::ClassId, String)> {
        let runtime = &mut *self.context.runtime;
        let message = runtime.simple_message(runtime.roots.pending).filter(|_| stop == Stop::Raised)?;
        let class = [ty::TYPE_ERROR, ty::VALUE_ERROR, ty::OVERFLOW_ERROR].into_iter().find(|&id| runtime.catch(id))?;
        Some((class, String::from(&*message)))
    }

    #[inline]
    pub(crate) fn raw(&self, position: usize) -> Raw {
        self.args.values(self.context.runtime).get(position).copied().unwrap_or(Raw::NONE)
    }

    #[inline]
    pub(crate) fn read<T: Read>(&mut self, position: usize) -> Res<T> {
        T::read(self.raw(position), &mut self.context).map_err(|stop| self.blame(stop, position))
    }

    /// Says in the pending exception which argument it is about.
    #[cold]
    fn blame(&mut self, stop: Stop, position: usize) -> Stop {
        let Some((class, message)) = self.take_complaint(stop) else { return stop };
        let parts = [Part::Text(self.name), (position + 1).into(), Part::Text(&message)];
        self.context.runtime.raise_message(class, "{}() argument {}: {}", &parts)
    }
}

/// The parameters of a host function, as a tuple.
pub trait Parameters: Sized {
    const ARITY: Arity;

    /// Reads them from the argument `first` on.
    fn read(call: &mut Call<'_>, first: usize) -> Res<Self>;
}

/// A closure or function of up to eight [`FromValue`] parameters. `Params` is a tuple of their types.
pub trait HostFn<Params>: Apply<Params> {}

impl<F: Apply<Params>, Params> HostFn<Params> for F {}

pub trait Apply<Params>: Send + 'static {
    type Output;

    fn apply(&mut self, parameters: Params) -> Self::Output;
}

macro_rules! signatures {
    ($(($($parameter:ident $position:tt),*))*) => {$(
        impl<$($parameter: Read),*> Parameters for ($($parameter,)*) {
            const ARITY: Arity = Arity::of_parameters(&[$($parameter::OPTIONAL),*]);

            #[inline]
            fn read(_call: &mut Call<'_>, _first: usize) -> Res<Self> {
                Ok(($(_call.read::<$parameter>(_first + $position)?,)*))
            }
        }

        impl<Body, Output, $($parameter),*> Apply<($($parameter,)*)> for Body
        where
            Body: FnMut($($parameter),*) -> Output + Send + 'static,
        {
            type Output = Output;

            #[inline]
            fn apply(&mut self, _parameters: ($($parameter,)*)) -> Output {
                self($(_parameters.$position),*)
            }
        }
    )*};
}

signatures!(());
for_tuples!(signatures);

type Body = Box<dyn FnMut(&mut Runtime, &mut Store, Args) -> Res<Raw> + Send>;

pub(crate) struct Function {
    pub name: Arc<str>,
    pub arity: Arity,
    /// Scripts can name it. The others are methods, and the second halves of awaitable functions.
    pub is_global: bool,
    /// Its value binds to an instance, and so has [`METHOD`](keelback_interp::host::METHOD) in its number.
    pub is_method: bool,
    pub body: Body,
}

/// The host functions. A script's value for one is its position here.
#[derive(Default)]
pub(crate) struct Functions(pub Vec<Function>);

impl Functions {
    /// The last that was registered under this name.
    pub fn find(&self, name: &str) -> Option<u32> {
        self.0.iter().rposition(|function| function.is_global && *function.name == *name).map(|index| index as u32)
    }

    pub fn add(
        &mut self,
        name: &str,
        arity: Arity,
        is_global: bool,
        work: impl FnMut(&mut Call<'_>) -> Res<Raw> + Send + 'static,
    ) -> u32 {
        let name: Arc<str> = name.into();
        let (own_name, mut work) = (name.clone(), Foreign::new(work));
        let body: Body = Box::new(move |runtime, store, args| {
            if !arity.allows(args.count()) {
                return Err(wrong_count(runtime, &own_name, arity, args.count()));
            }
            let mut call = Call { context: Context::new(runtime, store), name: &own_name, args, trapped: None };
            contain(|| (*work)(&mut call)).unwrap_or_else(|error| Err(call.context.end_run(error)))
        });
        self.0.push(Function { name, arity, is_global, is_method: false, body });
        self.0.len() as u32 - 1
    }

    /// Adds a function whose call gives a coroutine, which does `work` when it is awaited.
    pub fn add_awaitable(
        &mut self,
        name: &str,
        arity: Arity,
        work: impl FnMut(&mut Call<'_>) -> Res<Raw> + Send + 'static,
    ) {
        let awaited = Raw::host_function(self.add(name, arity, false, work));
        self.add(name, arity, true, move |call| {
            let args = call.args.values(call.context.runtime).to_vec();
            let args = call.context.runtime.new_tuple(&args)?;
            Err(call.context.runtime.tail_call(builtin::_AWAIT_HOST, &[awaited, args]))
        });
    }
}

#[cold]
fn wrong_count(runtime: &mut Runtime, name: &str, arity: Arity, count: usize) -> Stop {
    let takes = arity.describe();
    fail!(runtime, TYPE_ERROR, "{}() takes {} ({} given)", name, takes.as_str(), count)
}

impl VmBuilder {
    /// Gives scripts a function of this name, which hides any builtin or earlier function of the same name.
    ///
    /// Its arguments are positional, and `Option`s at the end may be left out. An `Err` that it returns is raised in
    /// the script, as [`HostError`] describes. A panic ends the run with [`ErrorKind::Panic`](crate::ErrorKind).
    ///
    /// ```
    /// use keelback::{Program, Vm};
    ///
    /// let program = Program::compile("hypot(3, 4) + parse('2')", "sum.py")?;
    /// let mut vm = Vm::builder(&program)
    ///     .function("hypot", f64::hypot)
    ///     .function("parse", |text: String| text.parse::<i64>())
    ///     .build()?;
    /// assert_eq!(vm.eval::<f64>()?, 7.0);
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn function<F, Params>(mut self, name: &str, mut function: F) -> Self
    where
        F: HostFn<Params, Output: IntoValue>,
        Params: Parameters,
    {
        let work = move |call: &mut Call<'_>| function.apply(Params::read(call, 0)?).make(&mut call.context);
        self.functions.add(name, Params::ARITY, true, work);
        self
    }

    /// Gives scripts a function that takes any number of arguments within `arity`, and reads them itself.
    ///
    /// ```
    /// use keelback::{Call, HostError, Program, Vm};
    ///
    /// fn total(call: &mut Call<'_>) -> Result<i64, HostError> {
    ///     (0..call.count()).map(|position| call.get::<i64>(position)).sum()
    /// }
    ///
    /// let program = Program::compile("total(1, 2, 3)", "sum.py")?;
    /// assert_eq!(Vm::builder(&program).variadic_function("total", 1.., total).build()?.eval::<i64>()?, 6);
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn variadic_function<R: IntoValue>(
        mut self,
        name: &str,
        arity: impl RangeBounds<usize>,
        mut function: impl FnMut(&mut Call<'_>) -> R + Send + 'static,
    ) -> Self {
        self.functions.add(name, Arity::of(arity), true, move |call| {
            let result = function(call);
            call.trapped.map_or_else(|| result.make(&mut call.context), Err)
        });
        self
    }
}
