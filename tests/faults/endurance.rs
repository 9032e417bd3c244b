//! One VM serves 100,000 runs, a share of them hostile, and its memory stays flat.

use keelback::{ErrorKind, Limits, Reload, Tier, Vm};

use crate::allocator::held;
use crate::compile;

const RUNS: i64 = 100_000;
/// Each seventh run calls one of these.
const HOSTILE: [(&str, ErrorKind); 7] = [
    ("spin", ErrorKind::Budget),
    ("hoard", ErrorKind::Memory),
    ("dive", ErrorKind::Exception),
    ("tangle", ErrorKind::Exception),
    ("coin_names", ErrorKind::Exception),
    ("make_classes", ErrorKind::Exception),
    ("abandon", ErrorKind::Exception),
];

fn serves_with_flat_memory(tier: Tier) {
    let mut limits = Limits::sandbox();
    (limits.budget, limits.budget_refills, limits.heap_bytes, limits.max_depth) = (40_000, 0, 400_000, 50);
    let (program, at_first) = (compile(include_str!("served.py")), held());
    let mut vm = Vm::builder(&program).tier(tier).limits(limits).build().unwrap();
    vm.run().unwrap();
    // The least that the VM counts and that the process holds, in each fifth of the runs.
    let mut floors = [(usize::MAX, isize::MAX); 5];
    for number in 0..RUNS {
        if number % 7 == 0 {
            let (function, kind) = HOSTILE[number as usize / 7 % HOSTILE.len()];
            let error = vm.call::<()>(function, (number,)).unwrap_err();
            assert_eq!(error.kind(), kind, "run {number}: {error}");
        } else {
            assert_eq!(
                vm.call::<i64>("serve", (number,)).unwrap_or_else(|error| panic!("run {number}: {error}")),
                3 * number
            );
        }
        if number % 1000 == 999 {
            vm.run().unwrap();
            vm.collect();
            let floor = &mut floors[(number * 5 / RUNS) as usize];
            *floor = (floor.0.min(vm.stats().heap_used), floor.1.min(held() - at_first));
        }
    }
    // The first fifth warms up, though the JIT's last versions of some functions come later. The least that a run
    // could lose is a block of 16 bytes, which in one run of 14 would pass both bounds.
    let (early, late) = (floors[1], floors[4]);
    assert!(late.0 <= early.0 + 8192 && late.1 <= early.1 + 65_536, "{floors:?}");
}

#[test]
fn in_the_interpreter() {
    serves_with_flat_memory(Tier::Interp);
}

#[test]
fn with_the_jit() {
    serves_with_flat_memory(Tier::Jit);
}

#[test]
fn made_up_names_meet_the_heap_limit_and_go_with_a_fresh_reload() {
    let program = compile("def coin(n):\n    while True: n += 1; setattr(type('Thing', (), {})(), f'field_{n}', n)");
    let mut limits = Limits::sandbox();
    limits.heap_bytes = 200_000;
    let mut vm = Vm::builder(&program).limits(limits).build().unwrap();
    for round in 0..3 {
        vm.run().unwrap();
        assert!(vm.stats().heap_used < 20_000);
        assert_eq!(vm.call::<()>("coin", (round << 20,)).unwrap_err().kind(), ErrorKind::Memory);
        vm.reload(&program, Reload::Fresh).unwrap();
    }
}

#[test]
fn a_call_after_a_memory_error_has_the_whole_heap() {
    let source = "
def fill():
    xs = None
    try:
        while True: xs = (xs,)
    except MemoryError:
        print(end='')
        raise
def fine(): return len([[], bytes(20_000)])
print(end='')";
    let program = compile(source);
    for heap_bytes in (40_000..400_000).step_by(17_321) {
        let mut limits = Limits::sandbox();
        limits.heap_bytes = heap_bytes;
        let mut vm = Vm::builder(&program).limits(limits).build().unwrap();
        vm.run().unwrap();
        for _ in 0..3 {
            assert_eq!(vm.call::<()>("fill", ()).unwrap_err().kind(), ErrorKind::Memory);
            assert_eq!(vm.call::<i32>("fine", ()).map_err(|error| error.to_string()), Ok(2), "{heap_bytes}");
        }
    }
}
