//! A trap at every point of a few scripts. Each must end cleanly, and leave a VM that runs the script properly.

use keelback::{ErrorKind, Limits, Vm};

use crate::script::{Script, TIERS, compile, heap, limits};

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

/// Tries ever larger limits until the script has passed many in a row.
fn sweep(kind: ErrorKind, step: usize, limited: impl Fn(usize) -> Limits) {
    for (source, tier) in SCRIPTS.into_iter().flat_map(|source| TIERS.map(|tier| (source, tier))) {
        let program = compile(source);
        let fresh = |limits| Script::new(Vm::builder(&program).tier(tier).limits(limits));
        let mut unlimited = fresh(Limits::none());
        unlimited.run().unwrap();
        let (expected, mut passes, mut traps) = (unlimited.printed(), 0, 0);
        for limit in (1..).step_by(step) {
            let mut script = fresh(limited(limit));
            if let Err(error) = script.run() {
                assert_eq!(error.kind(), kind, "at {limit}: {error}");
                assert!(expected.starts_with(&script.printed()), "at {limit}");
                (passes, traps) = (0, traps + 1);
                script.set_limits(Limits::none());
                // What was left half done may fail in its own way, but the scheduler must not be broken.
                if let Err(error) = script.advance(std::time::Duration::from_millis(10)) {
                    assert!(["NameError", "CancelledError"].contains(&error.class()), "at {limit}: {error}");
                }
                script.printed();
                script.prints(&expected);
            } else {
                assert_eq!(script.printed(), expected, "at {limit}");
                passes += 1;
                if passes == 20 {
                    break;
                }
            }
        }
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
