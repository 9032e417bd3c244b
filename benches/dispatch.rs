//! Machine instructions for small loops in each tier, counted by callgrind, so the figures don't depend on noise.
//! Each has a ceiling about a fifth above what it takes on x86-64, which CI holds.

use iai_callgrind::{Callgrind, EventKind, LibraryBenchmarkConfig, library_benchmark, library_benchmark_group, main};
use keelback::{Limits, Program, Tier, Vm};

const ARITHMETIC: &str = "
def work():
    total = 0
    for n in range(100_000):
        if n % 3 == 0:
            total += n * 2
    return total
";

const CALLS: &str = "
def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)
def work():
    return fib(22)
";

const OBJECTS: &str = "
class Point:
    def __init__(self, x, y):
        self.x = x
        self.y = y
    def moved(self, by):
        return Point(self.x + by, self.y)
def work():
    point = Point(0, 0)
    for n in range(20_000):
        point = point.moved(n)
    return point.x
";

const CONTAINERS: &str = "
WORDS = [f'word number {n}' for n in range(100)]
def work():
    counts = {}
    for _ in range(200):
        for position, word in enumerate(WORDS):
            counts[word] = counts.get(word, 0) + position
    return len(counts)
";

const PROTOCOLS: &str = "
class Scope:
    def __enter__(self):
        return 1
    def __exit__(self, kind, error, traceback):
        return False
def logged(function):
    return lambda *args, **keywords: function(*args, **keywords)
@logged
def scale(n, *, by=2):
    return n * by
def work():
    total, scope, text = 0, Scope(), 'some words ' * 10
    for n in range(5_000):
        with scope as step:
            total += scale(step) + isinstance(scope, Scope) + text[n % 100].isalpha()
    return total
";

/// A VM whose code is as hot as it will get, with the guards on.
fn warmed(source: &str, tier: Tier) -> Vm {
    const WARM_UP_CALLS: usize = 12;
    let mut limits = Limits::sandbox();
    limits.budget = u64::MAX / 8;
    let program = Program::compile(source, "bench.py").expect("the benchmark compiles");
    let mut vm = Vm::builder(&program).limits(limits).tier(tier).build().expect("there is memory for a VM");
    vm.run().expect("it runs");
    (0..WARM_UP_CALLS).for_each(|_| _ = work(&mut vm));
    vm
}

fn work(vm: &mut Vm) -> i64 {
    vm.call("work", ()).expect("it runs")
}

fn at_most(instructions: u64) -> LibraryBenchmarkConfig {
    let mut config = LibraryBenchmarkConfig::default();
    // Valgrind must notice that the JIT writes code.
    config
        .valgrind_args(["--smc-check=all-non-file"])
        .tool(Callgrind::default().hard_limits([(EventKind::Ir, instructions)]));
    config
}

#[library_benchmark]
#[bench::arithmetic(args = [warmed(ARITHMETIC, Tier::Interp)], config = at_most(13_900_000))]
#[bench::calls(args = [warmed(CALLS, Tier::Interp)], config = at_most(9_200_000))]
#[bench::objects(args = [warmed(OBJECTS, Tier::Interp)], config = at_most(13_100_000))]
#[bench::containers(args = [warmed(CONTAINERS, Tier::Interp)], config = at_most(15_100_000))]
#[bench::protocols(args = [warmed(PROTOCOLS, Tier::Interp)], config = at_most(39_500_000))]
fn interpreted(mut vm: Vm) -> (i64, Vm) {
    (work(&mut vm), vm)
}

#[library_benchmark]
#[bench::arithmetic(args = [warmed(ARITHMETIC, Tier::Auto)], config = at_most(3_100_000))]
#[bench::calls(args = [warmed(CALLS, Tier::Auto)], config = at_most(3_300_000))]
#[bench::objects(args = [warmed(OBJECTS, Tier::Auto)], config = at_most(2_400_000))]
#[bench::containers(args = [warmed(CONTAINERS, Tier::Auto)], config = at_most(10_100_000))]
#[bench::protocols(args = [warmed(PROTOCOLS, Tier::Auto)], config = at_most(4_300_000))]
fn compiled(mut vm: Vm) -> (i64, Vm) {
    (work(&mut vm), vm)
}

library_benchmark_group!(name = dispatch; benchmarks = interpreted, compiled);
main!(library_benchmark_groups = dispatch);
