//! The limits on bytes and on objects.

use keelback::{ErrorKind, Limits};

use crate::script::{each_built, each_tier, heap, limits};

const MIB: usize = 1 << 20;

#[test]
fn an_allocation_on_each_side_of_the_limit() {
    each_tier("print(len('a' * 980_000))", heap(MIB)).for_each(|mut script| script.prints("980000\n"));
    for mut script in each_tier("def grow():\n    return 'a' * 1_048_576\ngrow()", heap(MIB)) {
        let error = script.fails(ErrorKind::Memory, "");
        assert_eq!((error.class(), error.code(), error.message()), ("MemoryError", 11, "heap limit exceeded"));
        assert_eq!((error.line(), error.traceback().len()), (Some(2), 2));
        assert!(script.stats().heap_peak < MIB / 8, "it is checked before it is allocated");
    }
}

#[test]
fn live_objects_on_each_side_of_the_limit() {
    let source = |count| format!("for _ in range(3):\n    xs = None\n    xs = [[] for _ in range({count})]");
    let limits = limits(|limits| limits.max_objects = 5000);
    each_tier(&source(4950), limits).for_each(|mut script| script.prints(""));
    each_tier(&source(5000), limits).for_each(|mut script| assert_eq!(script.fails(ErrorKind::Memory, "").code(), 11));
}

#[test]
fn the_object_limit_can_change_on_a_used_vm() {
    let source = "
def hold(count):
    xs = [[] for _ in range(count)]
    return [xs.pop()]
def fill():
    xs = ()
    try:
        while True: xs = (xs,)
    except MemoryError:
        print('the heap is full')
last = hold(50_000)
";
    for mut script in each_tier(source, Limits::none()) {
        script.prints("");
        for most in [5000, 300, 20_000, 80_000, 1000] {
            script.set_limits(limits(|limits| limits.max_objects = most));
            for _ in 0..2 {
                let mut hold = |count| script.call::<Vec<Vec<u8>>>("hold", (count,)).err().map(|error| error.kind());
                assert_eq!((hold(most - 100), hold(most)), (None, Some(ErrorKind::Memory)), "{most}");
                script.call::<()>("fill", ()).unwrap();
                assert_eq!(script.printed(), "the heap is full\n");
            }
        }
    }
}

#[test]
fn what_an_earlier_call_left_in_its_registers_is_not_live() {
    for (make, limits) in [
        ("[[] for _ in range(4000)]", limits(|limits| limits.max_objects = 5000)),
        ("list(map(list, [()] * 4000))", limits(|limits| limits.max_objects = 5000)),
        ("'a' * size", heap(MIB)),
    ] {
        let source = format!("def hold(size):\n    held = {make}\n    return len(held)\nhold(700_000)\nhold(700_000)");
        let mut script = each_tier(&source, limits).next().unwrap();
        (0..2).for_each(|_| script.prints(""));
    }
}

#[test]
fn what_the_system_refuses_is_not_in_the_peak() {
    for mut script in each_tier("[0] * 2**58", Limits::none()) {
        script.fails(ErrorKind::Memory, "");
        assert!(script.stats().heap_peak < MIB);
    }
}

#[test]
fn a_script_can_set_its_own_limit() {
    let source = |bytes| format!("import runtime\nruntime.guard(heap={bytes})\ntext = 'a' * 500_000");
    each_tier(&source(600_000), Limits::none()).for_each(|mut script| script.prints(""));
    each_tier(&source(400_000), Limits::none()).for_each(|mut script| drop(script.fails(ErrorKind::Memory, "")));
    each_tier(&source(600_000), heap(400_000)).for_each(|mut script| drop(script.fails(ErrorKind::Memory, "")));
}

#[test]
fn growth_never_jumps_the_limit() {
    for limit in [MIB, 3 * MIB / 2, 2 * MIB, 3 * MIB, 4 * MIB, 6 * MIB] {
        for mut script in each_tier(include_str!("cases/growth_jumps_limit.py"), heap(limit)) {
            assert_eq!(script.fails(ErrorKind::Memory, "").line(), Some(4));
            assert!(script.stats().heap_peak <= limit);
        }
    }
}

#[test]
fn frames_count() {
    let source = include_str!("cases/recursion_meets_heap_limit.py");
    for mut script in each_tier(source, limits(|limits| (limits.max_depth, limits.heap_bytes) = (200, 64 * MIB))) {
        assert_eq!(script.fails(ErrorKind::Exception, "").class(), "RecursionError");
    }
    for mut script in each_tier(source, limits(|limits| (limits.max_depth, limits.heap_bytes) = (1_000_000, MIB / 4))) {
        for _ in 0..2 {
            let error = script.fails(ErrorKind::Memory, "");
            assert_eq!(error.traceback()[0].function, "<module>");
            assert!(error.traceback()[1].repeats > 500 && script.stats().heap_peak <= MIB / 4);
        }
    }
}

#[test]
fn names_shapes_and_queues_count() {
    for step in [
        "setattr(Thing(), f'field_{n}', n)",
        "setattr(Thing, f'field_{n}', n)",
        "runtime.emit('x')",
        "runtime.after(n, print)",
        "runtime.spawn(runtime.sleep(n))",
    ] {
        let source = format!("import runtime\nclass Thing: pass\nfor n in range(10**6):\n    {step}");
        for mut script in each_tier(&source, heap(MIB / 8)) {
            script.fails(ErrorKind::Memory, "");
            assert!(script.stats().heap_peak <= MIB / 8, "{step}");
        }
    }
}

#[test]
fn the_host_can_refuse_memory_within_the_limit() {
    let source = "small = 'a' * 100_000\ntry:\n    'a' * 300_000\nexcept MemoryError:\n    print('refused')";
    for mut script in each_built(source, |builder| builder.limits(heap(MIB)).memory_check(|bytes| bytes < 200_000)) {
        script.prints("refused\n");
    }
}

fn full_heaps() -> impl Iterator<Item = Limits> {
    let bytes = (0..12).map(|step| heap(40_000 + step * 17_321));
    bytes.chain([100, 1000, 4097].map(|objects| limits(|limits| limits.max_objects = objects)))
}

#[test]
fn a_handler_prints_while_the_heap_is_still_full() {
    for grow in ["xs.append([])", "xs = (xs,)", "xs = [xs, 'a' * len(xs) * 40]"] {
        let source = format!(
            "xs = []\ntry:\n    while True: {grow}\nexcept MemoryError as error:\n    print('the heap is full', error.code)"
        );
        for mut script in full_heaps().flat_map(|limits| each_tier(&source, limits)) {
            script.prints("the heap is full 11\n");
        }
    }
}

#[test]
fn after_a_catch_it_goes_on_only_if_the_memory_was_let_go() {
    let source = |release| {
        format!(
            "xs = ()\ntry:\n    while True: xs = (xs,)\nexcept MemoryError:\n    {release}\n\
             for _ in range(20): xs = (xs,)\nprint('went on')"
        )
    };
    for limits in full_heaps() {
        each_tier(&source("xs = ()"), limits).for_each(|mut script| script.prints("went on\n"));
        for mut script in each_tier(&source("pass"), limits) {
            // The second run shows that the dead script's globals don't hold on to the heap.
            for _ in 0..2 {
                assert_eq!(script.fails(ErrorKind::Memory, "").line(), Some(6));
            }
        }
    }
}

#[test]
fn a_nearly_full_heap_does_not_collect_at_every_allocation() {
    let source = "
xs = ()
try:
    while True: xs = (xs,)
except MemoryError:
    for _ in range(5): xs = xs[0]
for n in range(100_000): garbage = [n]
";
    for limits in [heap(MIB), limits(|limits| limits.max_objects = 20_000)] {
        for mut script in each_tier(source, limits) {
            script.fails(ErrorKind::Memory, "");
            assert!(script.stats().collections < 30);
        }
    }
}

#[test]
fn catching_and_retrying_pays_for_its_collections() {
    let source = "xs = ()\nwhile True:\n    try:\n        while True: xs = (xs,)\n    except MemoryError: pass";
    for mut script in each_tier(source, limits(|l| (l.heap_bytes, l.budget, l.budget_refills) = (MIB, 500_000, 0))) {
        script.fails(ErrorKind::Budget, "");
        assert!(script.stats().collections < 150);
    }
}

#[test]
fn lazy_things_stay_lazy() {
    for mut script in each_tier(include_str!("../scripts/cases/genexp_is_lazy.py"), heap(MIB)) {
        script.prints(include_str!("../scripts/cases/genexp_is_lazy.out"));
    }
}
