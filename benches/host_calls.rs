//! The time of one call across the boundary. With `--features mlua`, Lua 5.4's stands beside it.
//!
//! For a script's calls, an iteration is one turn of a loop in the script, so the time includes that turn.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, criterion_group, criterion_main};
use keelback::{HostClass, HostObject, Limits, Program, Tier, Vm};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const SCRIPT: &str = "
def call_function(n):
    total = 0
    for _ in range(n):
        total = add(total, 1)
    return total

def call_method(n):
    tally = counter()
    for _ in range(n):
        total = tally.add(1)
    return total

def step(x):
    return x + 1
";

struct Counter(i64);

impl Counter {
    fn add(&mut self, step: i64) -> i64 {
        self.0 += step;
        self.0
    }
}

fn time_loop(turns: u64, run: impl FnOnce() -> u64) -> Duration {
    let start = Instant::now();
    assert_eq!(run(), turns);
    start.elapsed()
}

fn keelback(criterion: &mut Criterion) {
    let program = Program::compile(SCRIPT, "calls.py").unwrap();
    let mut limits = Limits::sandbox();
    limits.budget = 1 << 60;
    for (name, tier) in [("interpreted", Tier::Interp), ("jit", Tier::Auto)] {
        let builder = Vm::builder(&program).tier(tier).limits(limits).function("add", |a: i64, b: i64| a + b);
        let builder = builder.class(HostClass::new("Counter").method("add", Counter::add));
        let mut vm = builder.function("counter", || HostObject(Counter(0))).build().unwrap();
        vm.run().unwrap();
        for entry in ["call_function", "call_method"] {
            criterion.bench_function(&format!("{entry}/{name}"), |bencher| {
                bencher.iter_custom(|turns| time_loop(turns, || vm.call(entry, (turns,)).unwrap()));
            });
        }
        let step = program.entry_points().position(|name| name == "step").unwrap();
        criterion.bench_function(&format!("call_script/{name}"), |bencher| {
            bencher.iter(|| vm.call::<i64>(step, (black_box(1),)).unwrap());
        });
    }
}

#[cfg(feature = "mlua")]
impl mlua::UserData for Counter {
    fn add_methods<M: mlua::UserDataMethods<Self>>(methods: &mut M) {
        methods.add_method_mut("add", |_, counter, step: i64| Ok(counter.add(step)));
    }
}

#[cfg(feature = "mlua")]
fn lua(criterion: &mut Criterion) {
    const SCRIPT: &str = "
        function call_function(n)
            local total = 0
            for _ = 1, n do total = add(total, 1) end
            return total
        end

        function call_method(n)
            local tally, total = counter()
            for _ = 1, n do total = tally:add(1) end
            return total
        end

        function step(x) return x + 1 end
    ";

    let lua = mlua::Lua::new();
    let globals = lua.globals();
    globals.set("add", lua.create_function(|_, (a, b): (i64, i64)| Ok(a + b)).unwrap()).unwrap();
    globals.set("counter", lua.create_function(|_, ()| Ok(Counter(0))).unwrap()).unwrap();
    lua.load(SCRIPT).exec().unwrap();
    for entry in ["call_function", "call_method"] {
        let function: mlua::Function = globals.get(entry).unwrap();
        criterion.bench_function(&format!("{entry}/mlua"), |bencher| {
            bencher.iter_custom(|turns| time_loop(turns, || function.call(turns).unwrap()));
        });
    }
    let step: mlua::Function = globals.get("step").unwrap();
    criterion.bench_function("call_script/mlua", |bencher| bencher.iter(|| step.call::<i64>(black_box(1)).unwrap()));
}

#[cfg(not(feature = "mlua"))]
fn lua(_: &mut Criterion) {}

criterion_group!(benches, keelback, lua);
criterion_main!(benches);
