//! A trap at every point of a few scripts. Each must end cleanly, and leave a VM that runs the script properly.

use std::time::Duration;

use keelback::{ErrorKind, Limits, Tier, Vm};

use crate::script::{Script, compile, heap, limits};

const SCRIPTS: &[&str] = &include!("swept/all.rs");

/// Runs a script under a limit, and says whether it passed. If it didn't, it must run properly afterwards.
fn passes(script: &mut Script, kind: ErrorKind, expected: &str, place: &str) -> bool {
    let Err(error) = script.run() else {
        assert_eq!(script.printed(), expected, "{place}");
        return true;
    };
    assert_eq!(error.kind(), kind, "{place}: {error}");
    assert!(expected.starts_with(&script.printed()), "{place}");
    script.set_limits(Limits::none());
    // What was left half done may fail in its own way, but the scheduler must not be broken.
    if let Err(error) = script.advance(Duration::from_millis(10)) {
        assert!(["NameError", "CancelledError"].contains(&error.class()), "{place}: {error}");
    }
    script.printed();
    script.run().unwrap_or_else(|error| panic!("{place}: {error}"));
    assert_eq!(script.printed(), expected, "{place}");
    false
}

/// Tries ever larger limits until `streak` in a row have passed. Gives the last, and how many trapped.
fn climb(step: usize, streak: usize, mut passes: impl FnMut(usize) -> bool) -> (usize, usize) {
    const AMPLE: usize = 1 << 20;
    let (mut passed, mut traps) = (0, 0);
    for limit in (1..AMPLE).step_by(step) {
        (passed, traps) = if passes(limit) { (passed + 1, traps) } else { (0, traps + 1) };
        if passed == streak {
            return (limit, traps);
        }
    }
    panic!("no limit is enough");
}

/// A new VM compiles everything again, which takes as long as a hundred runs. So the JIT gets new VMs at only this
/// many limits, and meets all the others in one VM that keeps its code.
const NEW_JITS: usize = if cfg!(debug_assertions) { 5 } else { 16 };

fn sweep(kind: ErrorKind, step: usize, limited: impl Fn(usize) -> Limits) {
    for (number, source) in SCRIPTS.iter().enumerate() {
        let program = compile(source);
        let new = |tier, limits| Script::new(Vm::builder(&program).tier(tier).limits(limits));
        let mut kept = new(Tier::Jit, Limits::none());
        kept.run().unwrap();
        let expected = kept.printed();
        let check = |script: &mut Script, which: &str, limit: usize| {
            passes(script, kind, &expected, &format!("script {number} in {which} at {limit}"))
        };

        let (enough, traps) = climb(step, 20, |n| check(&mut new(Tier::Interp, limited(n)), "the interpreter", n));
        assert!(traps > 10);
        let (_, traps) = climb(enough / NEW_JITS, 1, |n| check(&mut new(Tier::Jit, limited(n)), "a new JIT", n));
        assert!(traps > NEW_JITS / 2);
        // The places for objects that a VM has once made stay its own, so a lower count would not bind this one.
        if limited(1).max_objects != Limits::none().max_objects {
            continue;
        }
        let (_, traps) = climb(step, 20, |n| {
            kept.set_limits(limited(n));
            check(&mut kept, "the kept JIT", n)
        });
        assert!(traps > 10);
    }
}

/// Debug builds are too slow to try every limit, so they take longer steps.
const SPARSENESS: usize = if cfg!(debug_assertions) { 23 } else { 1 };

#[test]
fn the_budget_runs_out_at_every_instruction() {
    sweep(ErrorKind::Budget, SPARSENESS, |n| limits(|limits| (limits.budget, limits.budget_refills) = (n as u64, 0)));
}

#[test]
fn a_trap_that_could_be_caught_is_raised_at_every_instruction() {
    sweep(ErrorKind::Budget, SPARSENESS, |n| limits(|limits| limits.budget = n as u64));
}

#[test]
fn the_heap_runs_out_at_every_size() {
    const BLOCK_GRAIN: usize = 16;
    sweep(ErrorKind::Memory, SPARSENESS * BLOCK_GRAIN, heap);
}

#[test]
fn objects_run_out_at_every_count() {
    sweep(ErrorKind::Memory, 1, |n| limits(|limits| limits.max_objects = n));
}
