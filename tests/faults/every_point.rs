//! A fault at each allocation and at each instruction: a clean error, a VM that runs again, and nothing leaked.
//!
//! This drives the runtime itself, since the embedding API and the JIT's compiler abort, as any Rust code does, if
//! the global allocator refuses them. `guards/sweeps.rs` has the limits through that API, in each tier.

use keelback_bytecode::Verified;
use keelback_interp::library::FULL;
use keelback_interp::{Fault, Host, Limits, Stop, Value, Vm, ty};

use crate::allocator::{held, refusing};
use crate::compile;

const SCRIPTS: &[&str] = &include!("../guards/swept/all.rs");

/// It has room from the start, so that printing allocates nothing.
struct Printed(String);

impl Host for Printed {
    fn write(&mut self, text: &str) -> Result<(), Fault> {
        self.0 += text;
        Ok(())
    }
}

struct Case {
    program: Verified<'static>,
    printed: Printed,
    expected: String,
    cost: u64,
}

impl Case {
    fn new(source: &str) -> Case {
        let program = keelback_bytecode::verify(compile(source).image().to_vec()).unwrap();
        let mut case =
            Case { program, printed: Printed(String::with_capacity(4096)), expected: String::new(), cost: 0 };
        let mut vm = case.vm().unwrap();
        case.run(&mut vm).unwrap();
        (case.expected, case.cost) = (case.printed.0.clone(), vm.meter.count());
        drop(vm);
        case
    }

    fn vm(&self) -> Option<Vm> {
        // SAFETY: each VM is dropped before its case.
        unsafe { Vm::new(&self.program, &FULL, None) }
    }

    /// An error is the guard's fault, or None for any other.
    fn run(&mut self, vm: &mut Vm) -> Result<(), Option<Fault>> {
        self.printed.0.clear();
        let outcome = vm.run_main(&mut self.printed).and_then(|_| vm.run_scheduler(&mut self.printed, Value::NONE));
        outcome.map(drop).map_err(|stop| {
            let raised = std::mem::replace(&mut vm.roots.pending, Value::NONE);
            match stop {
                Stop::Raised if vm.is_instance(raised, ty::MEMORY_ERROR) => Some(Fault::Memory),
                Stop::Raised if vm.is_instance(raised, ty::BUDGET_ERROR) => Some(Fault::Budget),
                _ => vm.fault,
            }
        })
    }

    /// Checks a run that may have met `fault`, and then that the VM runs properly.
    fn check(&mut self, mut vm: Vm, outcome: Result<(), Option<Fault>>, fault: Fault, place: (usize, usize)) {
        match outcome {
            Ok(()) => assert_eq!(self.printed.0, self.expected, "{place:?}"),
            Err(found) => assert!(found == Some(fault) && self.expected.starts_with(&self.printed.0), "{place:?}"),
        }
        vm.set_limits(Limits::NONE);
        assert_eq!((self.run(&mut vm), &self.printed.0), (Ok(()), &self.expected), "{place:?}");
    }
}

/// The VM collects and asks again, so one refusal is mostly survived, and it takes several to make an error.
#[test]
fn each_allocation_fails() {
    for (number, source) in SCRIPTS.iter().enumerate() {
        let (mut case, mut errors) = (Case::new(source), 0);
        for refusals in [1, 2, 3, usize::MAX] {
            for first in 0.. {
                let before = held();
                let (ran, requests) =
                    refusing(first..first.saturating_add(refusals), || case.vm().map(|mut vm| (case.run(&mut vm), vm)));
                if let Some((outcome, vm)) = ran {
                    errors += usize::from(outcome.is_err());
                    case.check(vm, outcome, Fault::Memory, (number, first));
                }
                assert_eq!(held(), before, "script {number} leaks after {refusals} refusals from {first}");
                if requests <= first {
                    break;
                }
            }
        }
        assert!(errors > 30, "script {number} met only {errors} errors");
    }
}

#[test]
fn the_budget_ends_at_each_instruction() {
    for (number, source) in SCRIPTS.iter().enumerate() {
        let (mut case, mut errors) = (Case::new(source), 0);
        for instructions in 1..=case.cost {
            let (before, mut vm) = (held(), case.vm().unwrap());
            vm.set_limits(Limits { instructions, refills: instructions as u32 % 2, ..Limits::NONE });
            let outcome = case.run(&mut vm);
            errors += u64::from(outcome.is_err());
            case.check(vm, outcome, Fault::Budget, (number, instructions as usize));
            assert_eq!(held(), before, "script {number} leaks at {instructions}");
        }
        assert!(errors > case.cost * 9 / 10);
    }
}
