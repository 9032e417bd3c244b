//! The JIT as a host sees it: it runs hot code, it settles, and a trap or a pause inside inlined code is the
//! interpreter's to the instruction.
#![cfg(any(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")), all(windows, target_arch = "x86_64")))]

use std::sync::{Arc, Mutex};

use keelback::{Error, ErrorKind, Limits, Program, Stats, Tier, Vm, VmBuilder};

/// Calls that are inlined three deep, a constructor, a generator and a builtin that charges.
const NESTED: &str = "
class Pair:
    def __init__(self, low, high):
        self.low = low
        self.high = high
    def width(self):
        return span(self.low, self.high)

def span(low, high):
    return high - low if high > low else depth(3)

def depth(n):
    return 0 if n == 0 else 1 + depth(n - 1)

def pairs(count):
    for n in range(count):
        yield Pair(n % 5, n % 7)

total = 0
for pair in pairs(60):
    total += pair.width() + len('ab' * 40)
total
";

fn builder(source: &str, tier: Tier) -> VmBuilder {
    Vm::builder(&Program::compile(source, "test.py").unwrap()).tier(tier).output(std::io::sink())
}

fn outcome(builder: VmBuilder) -> (Result<i64, Error>, Stats) {
    let mut vm = builder.build().unwrap();
    (vm.eval(), vm.stats())
}

/// Runs under `limits` in both tiers, which must agree, and gives how the run ended.
fn alike(source: &str, limits: Limits) -> Result<i64, ErrorKind> {
    let [interpreted, compiled] = [Tier::Interp, Tier::Jit].map(|tier| outcome(builder(source, tier).limits(limits)));
    let seen = |(result, stats): &(Result<i64, Error>, Stats)| {
        (result.as_ref().copied().map_err(|error| (error.to_string(), error.traceback().to_vec())), stats.instructions)
    };
    assert_eq!(seen(&interpreted), seen(&compiled), "under {limits:?}");
    interpreted.0.map_err(|error| error.kind())
}

#[test]
fn a_budget_trap_falls_on_the_same_instruction() {
    let (total, stats) = outcome(builder(NESTED, Tier::Interp));
    let (total, mut limits) = (total.unwrap(), Limits::none());
    let step = if cfg!(debug_assertions) { 97 } else { 7 };
    for budget in (1..stats.instructions - 200).step_by(step) {
        limits.budget = budget;
        assert_eq!(alike(NESTED, limits), Err(ErrorKind::Budget));
    }
    limits.budget = stats.instructions;
    assert_eq!(alike(NESTED, limits), Ok(total));
}

#[test]
fn the_depth_limit_counts_inlined_frames() {
    let mut limits = Limits::none();
    let outcomes: Vec<_> = (4..10)
        .map(|depth| {
            limits.max_depth = depth;
            alike(NESTED, limits).is_ok()
        })
        .collect();
    assert_eq!(outcomes, [false, false, false, true, true, true]);
}

#[test]
fn recursion_deeper_than_the_machine_stack_allows_goes_on() {
    let source = "def down(n):\n    return 0 if n == 0 else 1 + down(n - 1)\ndown(50) + down(200_000)";
    let mut limits = Limits::none();
    limits.max_depth = 0;
    assert_eq!(alike(source, limits), Ok(200_050));
}

#[test]
fn hot_code_is_compiled_and_a_short_script_is_not() {
    let hot = "total = 0\nfor n in range(200_000):\n    total += n % 7\ntotal";
    let (total, stats) = outcome(builder(hot, Tier::Auto));
    assert_eq!((total.unwrap(), stats.jit_compiled, stats.jit_exits), (599_994, 1, 0));
    assert_eq!(outcome(builder(hot, Tier::Interp)).1.jit_compiled, 0);
    assert_eq!(outcome(builder("sum([n * n for n in range(100)])", Tier::Auto)).1.jit_compiled, 0);
}

#[test]
fn compiling_in_the_background_changes_nothing_that_a_script_sees() {
    let source = NESTED.replace("pairs(60)", "pairs(60_000)");
    let (here, apart) =
        (outcome(builder(&source, Tier::Interp)), outcome(builder(&source, Tier::Auto).background_compilation(true)));
    assert_eq!((here.0.unwrap(), here.1.instructions), (apart.0.unwrap(), apart.1.instructions));
}

#[test]
fn a_loop_whose_types_keep_changing_settles() {
    let source = |rounds: u32| {
        format!(
            "values = [1, 2.5, 'a', (1,), [2], 2**70, True]\nfor n in range({rounds}):\n    value = values[n // 12_000 % 7]\n    twice = value + value\n0"
        )
    };
    let [short, long] = [300_000, 900_000].map(|rounds| outcome(builder(&source(rounds), Tier::Auto)).1);
    assert!(short.jit_exits > 0);
    assert_eq!((short.jit_compiled, short.jit_exits), (long.jit_compiled, long.jit_exits));
}

#[test]
fn the_observer_says_why_code_is_compiled_again() {
    let source = "step = 1\ndef run():\n    total = 0\n    for n in range(50_000):\n        total += step\n    return total\nrun()\nstep = 0.5\nint(run())";
    let said = Arc::new(Mutex::new(Vec::new()));
    let heard = said.clone();
    let observed = builder(source, Tier::Auto)
        .jit_observer(move |event| heard.lock().unwrap().push(format!("{} {}", event.place, event.what)));
    assert_eq!(outcome(observed).0.unwrap(), 25_000);
    let said = said.lock().unwrap();
    assert_eq!(said[0], "loop in run, line 4 is compiled");
    assert!(said.iter().any(|line| line.contains("compiled again") && line.ends_with("in run, line 5")), "{said:?}");
}
