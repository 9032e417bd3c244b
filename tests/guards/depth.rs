//! The depth limit, and the host's stack.

use keelback::{ErrorKind, Limits};

use crate::script::{each_tier, limits};
use crate::stack::{SMALL_STACK, on_a_small_stack};

#[test]
fn calls_nest_exactly_to_the_limit() {
    // The module's own frame counts, as in CPython.
    let source = |calls| format!("def down(n):\n    return n == 1 or down(n - 1)\nprint(down({calls}))");
    for (limits, depth) in [(Limits::none(), 1000), (Limits::sandbox(), 256), (limits(|l| l.max_depth = 2), 2)] {
        each_tier(&source(depth - 1), limits).for_each(|mut script| script.prints("True\n"));
        for mut script in each_tier(&source(depth), limits) {
            let error = script.fails(ErrorKind::Exception, "");
            assert_eq!((error.class(), error.line()), ("RecursionError", Some(2)));
        }
    }
}

#[test]
fn comparing_containers_that_contain_themselves_is_a_recursion_error() {
    for make in ["a, b = [], []\na.append(a); b.append(b)", "a, b = {}, {}\na[0], b[0] = a, b"] {
        let source = format!("{make}\ntry:\n    a == b\nexcept RecursionError:\n    print('caught')");
        each_tier(&source, Limits::sandbox()).for_each(|mut script| script.prints("caught\n"));
    }
}

#[test]
fn without_a_limit_depth_takes_none_of_the_hosts_stack() {
    let source = "
def down(n):
    return n and 1 + down(n - 1)
def through_builtins(n):
    return n and 1 + sum(map(through_builtins, [n - 1]))
class Chain:
    def __getitem__(self, n):
        return n and 1 + self[n - 1]
print(down(100_000), through_builtins(5000), Chain()[20_000])
";
    for mut script in each_tier(source, limits(|limits| limits.max_depth = 0)) {
        on_a_small_stack(move || script.prints("100000 5000 20000\n"));
    }
}

/// Native code counts frames and not bytes, so its allowance must shrink when a larger frame is compiled under it.
#[test]
fn large_native_frames_that_come_late_keep_to_the_hosts_stack() {
    let each = |item: &dyn Fn(usize) -> String, between| (0..100).map(item).collect::<Vec<_>>().join(between);
    let (made, used) = (each(&|at| format!("v{at} = x * {at}.5"), "; "), each(&|at| format!("v{at}"), " + "));
    let source = format!(
        "
def large(n, x):
    if n == 0: return 0.0
    {made}
    return large(n - 1, x) + ({used}) * 0 + 1
def small(n, x): return n and small(n - 1, x) + 1
def drive(calls):
    for function, n in calls: last = function(n, 0.5)
    return last
others = [(lambda n, x: 1, 1), (lambda n, x: 2, 1), (lambda n, x: 3, 1), (small, 900)]
large(0, 0.5)
print(drive(others * 200 + [(large, 3)] * 300 + [(large, 800)] * 3))
"
    );
    for mut script in each_tier(&source, Limits::none()) {
        on_a_small_stack(move || script.prints("800.0\n"));
    }
}

#[test]
fn a_long_loop_keeps_the_stack_flat() {
    for mut script in each_tier(include_str!("../scripts/cases/dispatch_stack_flat.py"), Limits::none()) {
        on_a_small_stack(move || script.prints("35741\n"));
    }
}

#[test]
fn every_handler_loops_on_a_small_stack() {
    // Debug builds dispatch through a loop and have large frames, so fewer rounds and operators are enough for them.
    let (rounds, step) = if cfg!(debug_assertions) { (1500, 13) } else { (2 * SMALL_STACK / 16, 1) };
    for (statement, source) in crate::handlers::loops(rounds, step) {
        for mut script in each_tier(&source, Limits::none()) {
            eprintln!("{statement}");
            on_a_small_stack(move || script.prints("done\n"));
        }
    }
}
