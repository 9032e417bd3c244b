//! What the engine itself costs: compiling, verifying, starting, calling and collecting.

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use keelback::{Program, Tier, Vm};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const LARGE_SOURCE: &str = include_str!("programs/flat_profile.py");
const OPERATIONS: u64 = 100_000;

fn compile(source: &str) -> Program {
    Program::compile(source, "bench.py").expect("the benchmark compiles")
}

fn new_vm(program: &Program, tier: Tier) -> Vm {
    Vm::builder(program).tier(tier).output(std::io::sink()).build().expect("there is memory for a VM")
}

fn front_end(criterion: &mut Criterion) {
    let image = compile(LARGE_SOURCE).image().to_vec();
    let mut group = criterion.benchmark_group("a thousand lines");
    group.bench_function("compile and verify", |bencher| bencher.iter(|| compile(black_box(LARGE_SOURCE))));
    group.bench_function("verify", |bencher| {
        bencher.iter(|| Program::from_image(black_box(&image[..])).expect("it verifies"))
    });
}

fn start_up(criterion: &mut Criterion) {
    let from_source = || new_vm(&compile("print(1)"), Tier::Auto).run().expect("it runs");
    criterion.bench_function("print(1) from source", |bencher| bencher.iter(from_source));
}

/// Runs `statement` in a loop, after `setup`, in both tiers.
fn per_operation(criterion: &mut Criterion, name: &str, setup: &str, statement: &str) {
    let program =
        compile(&format!("{setup}\ndef main():\n    for n in range({OPERATIONS}):\n        {statement}\nmain()"));
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(OPERATIONS));
    for tier in [Tier::Interp, Tier::Auto] {
        let mut vm = new_vm(&program, tier);
        group.bench_function(format!("{tier:?}"), |bencher| bencher.iter(|| vm.run().expect("it runs")));
    }
}

fn calls(criterion: &mut Criterion) {
    per_operation(criterion, "function call", "def twice(n):\n    return n + n", "twice(n)");
    per_operation(criterion, "keyword call", "def scale(n, by=2):\n    return n * by", "scale(n, by=3)");
    let counter = "class Counter:\n    total = 0\n    def add(self, n):\n        self.total += n\ncounter = Counter()";
    per_operation(criterion, "method call", counter, "counter.add(n)");
}

fn collection(criterion: &mut Criterion) {
    per_operation(criterion, "short-lived objects", "recent = [None] * 64", "recent[n % 64] = (n, [n])");
    per_operation(criterion, "surviving objects", "kept = []", "kept.append((n, [n]))");
}

criterion_group!(benches, front_end, start_up, calls, collection);
criterion_main!(benches);
