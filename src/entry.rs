//! Calling a script's functions, and reading and writing its globals.

use keelback_interp::objects::module::Module;
use keelback_interp::unit::UnitId;
use keelback_interp::{Res, Value as Raw, Vm as Runtime};

use crate::convert::Context;
use crate::run::{Mode, Sequel};
use crate::{Arguments, Error, FromValue, IntoValue, Progress, Ref, Vm};

/// What the host can call: a global of the main module by name, an entry point by its index in
/// [`Program::entry_points`](crate::Program::entry_points), or a [`Ref`].
pub trait Callee: Find {}

impl<T: Find> Callee for T {}

pub trait Find {
    /// The value is reachable from the VM's roots.
    fn find(&self, vm: &mut Vm) -> Result<Raw, Error>;
}

impl Find for str {
    fn find(&self, vm: &mut Vm) -> Result<Raw, Error> {
        let slot = vm.program.globals().slot(self).ok_or_else(|| undefined(self))?;
        vm.global_at(slot).ok_or_else(|| unset(self))
    }
}

impl Find for String {
    fn find(&self, vm: &mut Vm) -> Result<Raw, Error> {
        Find::find(self.as_str(), vm)
    }
}

impl Find for usize {
    fn find(&self, vm: &mut Vm) -> Result<Raw, Error> {
        let entry = vm.program.globals().entry_points.get(*self).map(|&(_, slot)| slot);
        let slot = entry.ok_or_else(|| Error::usage(&format!("the program has no entry point {self}")))?;
        vm.global_at(slot).ok_or_else(|| unset(&vm.program.globals().entry_points[*self].0))
    }
}

impl Find for Ref {
    fn find(&self, vm: &mut Vm) -> Result<Raw, Error> {
        vm.host.store.references.get(&vm.runtime, self)
    }
}

impl<T: Find + ?Sized> Find for &T {
    fn find(&self, vm: &mut Vm) -> Result<Raw, Error> {
        (**self).find(vm)
    }
}

fn undefined(name: &str) -> Error {
    Error::usage(&format!("the program has no global '{name}'"))
}

fn unset(name: &str) -> Error {
    Error::usage(&format!("'{name}' has no value: run the program's body first"))
}

fn main_global(runtime: &mut Runtime, slot: usize) -> Res<Option<&mut Raw>> {
    let module = runtime.module(UnitId::Program, 0)?;
    Ok(runtime.object::<Module>(module)?.global_mut(slot))
}

impl Vm {
    /// Calls one of the script's functions, after [`Vm::run`] or [`Vm::start`] has defined it.
    ///
    /// Each call has a fresh budget. The events that it emits are handled before it returns. An `async def` runs as a
    /// task, and virtual time passes until it has finished.
    ///
    /// ```
    /// use keelback::{Program, Vm};
    ///
    /// let program = Program::compile("def split(total, parts): return divmod(total, parts)", "split.py")?;
    /// let mut vm = Vm::builder(&program).build()?;
    /// vm.run()?;
    /// assert_eq!(vm.call::<(i64, i64)>("split", (17, 5))?, (3, 2));
    /// assert_eq!(vm.call::<(i64, i64)>(0, (9, 3))?, (3, 0));
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn call<T: FromValue>(&mut self, callee: impl Callee, args: impl Arguments) -> Result<T, Error> {
        let _ = self.call_in(Mode::ToCompletion, &callee, args)?;
        self.result()
    }

    /// Like [`Vm::call`], but the call may be suspended.
    pub fn begin_call(&mut self, callee: impl Callee, args: impl Arguments) -> Result<Progress, Error> {
        self.call_in(Mode::Suspendable, &callee, args)
    }

    fn call_in(&mut self, mode: Mode, callee: &dyn Find, args: impl Arguments) -> Result<Progress, Error> {
        self.require_idle()?;
        let callee = callee.find(self)?;
        self.reset_budget();
        self.enter(mode, Sequel::AfterCall, |runtime, host| {
            let args = Context::new(runtime, &mut host.store).contained(|context| args.make_all(context))?;
            runtime.run_call(host, callee, &args)
        })
    }

    /// The value of a global of the main module.
    pub fn global<T: FromValue>(&mut self, name: &str) -> Result<T, Error> {
        let value = Find::find(name, self)?;
        self.convert(|context| T::read(value, context))
    }

    /// Sets a global of the main module. The program must mention the name.
    pub fn set_global(&mut self, name: &str, value: impl IntoValue) -> Result<(), Error> {
        self.program.globals().slot(name).ok_or_else(|| undefined(name))?;
        self.convert(|context| {
            let (value, runtime) = (value.make(context)?, &mut *context.runtime);
            let (module, name) = (runtime.module(UnitId::Program, 0)?, runtime.new_str(name)?);
            let name = runtime.intern(name)?;
            runtime.set_module_attribute(module, name, value)
        })
    }

    /// The value that a reference holds, as it is now.
    pub fn read<T: FromValue>(&mut self, reference: &Ref) -> Result<T, Error> {
        let value = reference.find(self)?;
        self.convert(|context| T::read(value, context))
    }

    /// Makes a value in the VM, to be passed any number of times without being converted again.
    pub fn hold(&mut self, value: impl IntoValue) -> Result<Ref, Error> {
        self.convert(|context| crate::convert::Read::read(value.make(context)?, context))
    }

    fn global_at(&mut self, slot: usize) -> Option<Raw> {
        let value = main_global(&mut self.runtime, slot).map(|value| value.and_then(|value| value.bound()));
        self.runtime.roots.pending = Raw::NONE;
        value.ok().flatten()
    }
}
