//! A VM with its output captured.

use std::ops::{Deref, DerefMut};

use keelback::{Error, ErrorKind, Limits, Program, Tier, Vm, VmBuilder};

use crate::printed::Printed;

pub const TIERS: [Tier; 2] = [Tier::Interp, Tier::Jit];

pub struct Script {
    vm: Vm,
    output: Printed,
}

pub fn compile(source: &str) -> Program {
    Program::compile(source, "test.py").unwrap_or_else(|error| panic!("{error}"))
}

/// `Limits::none()` with a change.
pub fn limits(change: impl FnOnce(&mut Limits)) -> Limits {
    let mut limits = Limits::none();
    change(&mut limits);
    limits
}

pub fn budget(budget: u64) -> Limits {
    limits(|limits| limits.budget = budget)
}

pub fn heap(bytes: usize) -> Limits {
    limits(|limits| limits.heap_bytes = bytes)
}

/// A fresh VM for each tier.
pub fn each_tier(source: &str, limits: Limits) -> impl Iterator<Item = Script> + use<> {
    each_built(source, move |builder| builder.limits(limits))
}

pub fn each_built<F: Fn(VmBuilder) -> VmBuilder>(source: &str, set_up: F) -> impl Iterator<Item = Script> + use<F> {
    let program = compile(source);
    TIERS.into_iter().map(move |tier| Script::new(set_up(Vm::builder(&program).tier(tier))))
}

impl Script {
    pub fn new(builder: VmBuilder) -> Script {
        let output = Printed::default();
        Script { vm: builder.output(output.clone()).build().unwrap(), output }
    }

    /// What it has printed since this was last called.
    pub fn printed(&mut self) -> String {
        self.output.take()
    }

    /// Runs it to a good end.
    #[track_caller]
    pub fn prints(&mut self, expected: &str) {
        if let Err(error) = self.run() {
            panic!("{error}");
        }
        assert_eq!(self.printed(), expected);
    }

    /// Runs it to an error.
    #[track_caller]
    pub fn fails(&mut self, kind: ErrorKind, printed: &str) -> Error {
        let error = self.run().expect_err("it should fail");
        assert_eq!((error.kind(), &*self.printed()), (kind, printed), "{error}");
        error
    }
}

impl Deref for Script {
    type Target = Vm;

    fn deref(&self) -> &Vm {
        &self.vm
    }
}

impl DerefMut for Script {
    fn deref_mut(&mut self) -> &mut Vm {
        &mut self.vm
    }
}
