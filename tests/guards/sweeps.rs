//! A trap at every point of a few scripts. Each must end cleanly, and leave a VM that runs the script properly.

use std::time::Duration;

use keelback::{ErrorKind, Limits, Tier, Vm};

use crate::script::{Script, compile, heap, limits};

const SCRIPTS: [&str; 3] = [
    "
class Shape:
    def __init__(self, name, *sides, **extra):
        self.name, self.sides, self.extra, self.cache = name, sides, extra, {}
    def __lt__(self, other): return sum(self.sides) < sum(other.sides)
    def __repr__(self): return f'{self.name.title()}{self.sides!r:>12}'
class Square(Shape):
    def __init__(self, side): super().__init__('a square', *[side] * 4, regular=True)
shapes = sorted([Square(n) for n in (3, 1, 2)] + [Shape('a triangle', 3, 4, 5)])
print(shapes, {shape.name: len(shape.sides) for shape in shapes}, ' '.join(map(str, {1, 2} | {2**70})))
",
    "
class Guarded:
    def __enter__(self): return self
    def __exit__(self, kind, error, trace): return kind is KeyError
def numbers(n):
    try:
        yield from range(n)
    finally:
        log.append('closed ' * n)
def depth(n): return [n, depth(n - 1)] if n else []
log = []
for n in numbers(3):
    with Guarded():
        try:
            {}[n, n]
        except KeyError as error:
            log.append(repr(error))
            raise
first, *rest = 'one two three'.split()
print(log, rest, depth(20) == depth(20))
",
    "
import runtime
@runtime.on('done')
def done(value): print(value, runtime.now())
async def work(ms):
    await runtime.sleep(ms)
    return [ms]
async def main():
    try:
        await runtime.with_timeout(1, work(5))
    except TimeoutError:
        runtime.emit('done', await runtime.gather(work(2), work(1)))
    ticker.cancel()
ticker = runtime.every(2, print, 'tick')
runtime.spawn(main)
",
];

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
    for (number, source) in SCRIPTS.into_iter().enumerate() {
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
