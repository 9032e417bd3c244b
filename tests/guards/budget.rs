//! The instruction budget, its two layers, and the cap on output.

use keelback::{ErrorKind, Limits};

use crate::script::{budget, each_tier, limits};

#[test]
fn the_profiles_are_as_documented() {
    let row = |l: Limits| (l.max_depth, l.budget, l.budget_refills, l.max_objects, l.heap_bytes, l.max_emits);
    assert_eq!(row(Limits::default()), (1000, 0, 3, 10_000_000, 0, 0));
    assert_eq!(row(Limits::sandbox()), (256, 100_000_000, 3, 100_000, 64 << 20, 100));
    assert_eq!((Limits::none().output_bytes, Limits::sandbox().output_bytes), (0, 16 << 20));
    assert!(Limits::none().timeout.is_zero() && Limits::sandbox().timeout.is_zero());
}

#[test]
fn a_script_passes_with_its_exact_cost_and_traps_with_one_less() {
    // The last test of the budget is the repeat's; a few instructions follow it untested.
    let source = "total = 0\nfor n in range(5000):\n    total += n\ntext = 'a' * 10000";
    for mut script in each_tier(source, Limits::none()) {
        script.prints("");
        let cost = script.budget_used();
        let mut passes = |instructions| {
            script.set_limits(budget(instructions));
            script.run().is_ok()
        };
        assert!(passes(cost));
        let least = (cost - 10..=cost).find(|&instructions| passes(instructions)).unwrap();
        assert!(least > cost - 10 && !passes(least - 1));
    }
}

#[test]
fn an_uncaught_trap_tells_the_host_everything() {
    let mut places = Vec::new();
    for refills in [0, 3] {
        let limits = limits(|limits| (limits.budget, limits.budget_refills) = (100_000, refills));
        for mut script in each_tier(include_str!("cases/hot_loop_ignores_guard.py"), limits) {
            let error = script.fails(ErrorKind::Budget, "");
            assert_eq!((error.class(), error.code(), error.message()), ("BudgetError", 10, "opcode budget exceeded"));
            assert!(matches!(error.line(), Some(3 | 4)) && error.pc().is_some());
            let functions: Vec<_> = error.traceback().iter().map(|frame| &*frame.function).collect();
            assert_eq!(functions, ["<module>", "settle"]);
            places.push((error.pc(), script.stats().instructions));
        }
    }
    assert!(places.iter().all(|place| *place == places[0]), "{places:?}");
}

#[test]
fn refills_run_out_and_then_no_handler_runs() {
    let source = "
while True:
    try:
        while True: pass
    except BudgetError as error:
        print('caught', error.code)
    finally:
        print('finally')
";
    for refills in [0, 1, 3] {
        for mut script in each_tier(source, limits(|limits| (limits.budget, limits.budget_refills) = (9000, refills))) {
            for _ in 0..2 {
                script.fails(ErrorKind::Budget, &"caught 10\nfinally\n".repeat(refills as usize));
            }
        }
    }
}

#[test]
fn catching_and_retrying_stops_at_the_total() {
    for mut script in each_tier(include_str!("cases/catch_and_retry.py"), budget(1_000_000)) {
        script.fails(ErrorKind::Budget, "");
        assert!((4_000_000..4_000_100).contains(&script.stats().instructions));
    }
}

#[test]
fn builtins_pay_by_size() {
    for mut script in each_tier(include_str!("cases/builtin_not_metered.py"), budget(1_000_000)) {
        script.fails(ErrorKind::Budget, "");
    }
}

#[test]
fn a_request_is_clamped_to_the_ceiling() {
    let source = "
import runtime
for request in (0, 200_000, 50_000, 0, 100_000, 2**100):
    runtime.guard(request)
    print(runtime.limits()[0])
runtime.guard(0, 1 << 20, 5)
print(runtime.limits()[1:])
runtime.guard(heap=1 << 30, emits=500)
print(runtime.limits()[1:])
";
    let ceiling = limits(|limits| (limits.budget, limits.heap_bytes, limits.max_emits) = (100_000, 2 << 20, 100));
    for mut script in each_tier(source, ceiling) {
        script.prints("100000\n100000\n50000\n50000\n100000\n100000\n(1048576, 5)\n(2097152, 100)\n");
        script.set_limits(Limits::none());
        script.prints("0\n200000\n50000\n50000\n100000\n9223372036854775807\n(1048576, 5)\n(1073741824, 500)\n");
    }
}

#[test]
fn the_trap_falls_at_the_limit_in_force() {
    for (ceiling, request, trap) in [(100_000, 50_000, 50_000), (100_000, 200_000, 100_000), (0, 70_000, 70_000)] {
        for mut script in
            each_tier(&format!("import runtime\nruntime.guard({request})\nwhile True: pass"), budget(ceiling))
        {
            script.fails(ErrorKind::Budget, "");
            assert!((trap..trap + 10).contains(&script.stats().instructions));
        }
    }
}

#[test]
fn a_script_gains_no_work_by_changing_its_guard() {
    let changes = "import runtime\nwhile True:\n try:\n  while True: runtime.guard(500); runtime.guard(10**9)\n except BudgetError: pass";
    let shrinks =
        "import runtime\nwhile True:\n try:\n  runtime.guard(500)\n  while True: pass\n except BudgetError: pass";
    for mut script in [changes, shrinks].into_iter().flat_map(|source| each_tier(source, budget(20_000))) {
        script.fails(ErrorKind::Budget, "");
        assert!(script.stats().instructions < 80_100);
    }
}

#[test]
fn a_tiny_guard_does_not_make_large_work_cheap() {
    let source = "
import runtime
left, right = 'a' * 640_000, 'a' * 640_000
try:
    runtime.guard(100)
    left == right
except BudgetError:
    pass
while True:
    try:
        left == right
    except BudgetError:
        print(end='.')
";
    for mut script in each_tier(source, budget(100_000)) {
        assert_eq!(script.run().unwrap_err().kind(), ErrorKind::Budget);
        assert!((20..40).contains(&script.printed().len()));
    }
}

#[test]
fn the_host_reads_and_resets_the_counter() {
    let source = "import runtime\n@runtime.on('go')\ndef go(n):\n    for _ in range(n): pass";
    for mut script in each_tier(source, limits(|limits| (limits.budget, limits.budget_refills) = (10_000, 0))) {
        script.start().unwrap();
        let at_start = script.budget_used();
        script.emit("go", 1000).unwrap();
        assert!(at_start > 0 && script.budget_used() > at_start + 1000);
        let error = (0..10).find_map(|_| script.emit("go", 1000).err()).unwrap();
        assert_eq!(error.kind(), ErrorKind::Budget);
        for _ in 0..10 {
            script.reset_budget();
            assert_eq!(script.budget_used(), 0);
            script.emit("go", 1000).unwrap();
        }
    }
}

#[test]
fn an_endless_message_is_cut_short() {
    let source = "class Odd(Exception):\n    def __str__(self):\n        while True: pass\nraise Odd";
    for mut script in each_tier(source, Limits::sandbox()) {
        assert_eq!(script.fails(ErrorKind::Exception, "").message(), "<exception str() failed>");
    }
    for mut script in each_tier("raise ValueError('é' * 1_000_000)", Limits::sandbox()) {
        assert!(script.fails(ErrorKind::Exception, "").to_string().len() < 100_000);
    }
}

#[test]
fn output_stops_at_its_cap() {
    let source = "try:\n    print('1234')\n    print('56é')\nexcept BaseException:\n    raise SystemExit";
    for mut script in each_tier(source, limits(|limits| limits.output_bytes = 10)) {
        script.prints("1234\n56é\n");
        script.prints("1234\n56é\n");
        for (cap, printed) in [(9, "1234\n56é"), (8, "1234\n56")] {
            script.set_limits(limits(|limits| limits.output_bytes = cap));
            let error = script.fails(ErrorKind::OutputLimit, printed);
            assert_eq!((error.message(), error.line()), ("output limit exceeded", Some(3)));
        }
    }
}
