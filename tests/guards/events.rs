//! Events, timers and tasks: their guards, and the host's side of them.

use std::time::Duration;

use keelback::{ErrorKind, Limits};

use crate::script::{budget, each_tier, heap, limits};

const MS: Duration = Duration::from_millis(1);

fn emits(most: u32) -> Limits {
    limits(|limits| limits.max_emits = most)
}

#[test]
fn a_storm_cannot_be_caught() {
    for mut script in each_tier(include_str!("cases/event_storm.py"), emits(5)) {
        for _ in 0..2 {
            let error = script.fails(ErrorKind::EventStorm, "");
            assert_eq!((error.code(), error.message(), error.line()), (12, "event storm detected", Some(8)));
        }
    }
}

#[test]
fn each_side_of_the_chain_limit() {
    for (def, pause) in [("def", "pass"), ("async def", "await runtime.sleep(0)")] {
        let source = format!(
            "import runtime\n@runtime.on('x')\n{def} again(left):\n    {pause}\n    if left: runtime.emit('x', left - 1)"
        );
        for mut script in each_tier(&source, emits(5)) {
            script.start().unwrap();
            // The count starts again when a chain ends, well or badly.
            for _ in 0..2 {
                script.emit("x", 5).unwrap();
                script.emit("x", 5).unwrap();
                assert_eq!(script.emit("x", 6).unwrap_err().kind(), ErrorKind::EventStorm);
            }
            script.set_limits(Limits::none());
            script.emit("x", 2000).unwrap();
        }
    }
}

#[test]
fn other_events_and_later_emits_do_not_count() {
    let source = "
import runtime
@runtime.on('ping')
def ping(n):
    for _ in range(10): runtime.emit('noise')
    runtime.emit('pong', n)
@runtime.on('pong')
def pong(n):
    runtime.emit('ping' if n else 'slow', n - 1 if n else 10)
@runtime.on('slow')
async def slow(n):
    await runtime.sleep(1)
    runtime.emit('slow', n - 1) if n else print('done')
for _ in range(3): runtime.emit('ping', 10)
";
    each_tier(source, emits(2)).for_each(|mut script| script.prints("done\ndone\ndone\n"));
}

#[test]
fn a_script_can_lower_the_chain_limit_but_not_raise_it() {
    for (ceiling, request, handled) in [(0, 3, 4), (5, 3, 4), (5, 50, 6)] {
        let source = format!(
            "import runtime\nruntime.guard(emits={request})\n@runtime.on('x')\ndef again(_):\n    print(end='.')\n    \
             runtime.emit('x')\nruntime.emit('x')"
        );
        each_tier(&source, emits(ceiling))
            .for_each(|mut script| drop(script.fails(ErrorKind::EventStorm, &".".repeat(handled))));
    }
}

#[test]
fn queues_are_bounded() {
    for (queue, add) in [("event", "emit('x')"), ("timer", "after(1, int)"), ("task", "spawn(runtime.sleep(0))")] {
        let source = format!(
            "import runtime\ndef fill():\n    for _ in range(50): runtime.{add}\n    try:\n        runtime.{add}\n    \
             except RuntimeError as error:\n        print(error)\n\
             @runtime.on('fill')\ndef handler(_): fill()"
        );
        for mut script in each_tier(&source, limits(|limits| limits.max_queued = 50)) {
            script.start().unwrap();
            for _ in 0..2 {
                script.emit("fill", ()).and_then(|()| script.drain()).unwrap();
                assert_eq!(script.printed(), format!("{queue} queue is full (50 waiting)\n"));
            }
        }
    }
}

#[test]
fn one_budget_covers_all_tasks_handlers_and_timers() {
    for work in ["runtime.emit('x')", "runtime.after(n, spend)", "runtime.spawn(task)"] {
        let source = |count| {
            format!(
                "import runtime\n@runtime.on('x')\ndef spend(_=0):\n    for _ in range(1000): pass\n\
                 async def task(): spend()\nfor n in range({count}): {work}"
            )
        };
        each_tier(&source(5), budget(50_000)).for_each(|mut script| script.prints(""));
        each_tier(&source(50), budget(50_000)).for_each(|mut script| drop(script.fails(ErrorKind::Budget, "")));
    }
}

#[test]
fn the_scheduler_never_softens_a_trap() {
    for wait in [
        "runtime.spawn(doomed())",
        "runtime.gather(doomed(), return_exceptions=True)",
        "runtime.with_timeout(5, doomed())",
    ] {
        for (doom, limits, kind) in [
            ("while True: pass", budget(20_000), ErrorKind::Budget),
            ("'a' * 10**7", heap(1 << 20), ErrorKind::Memory),
            ("raise SystemExit(3)", Limits::none(), ErrorKind::Exit),
        ] {
            let source = format!(
                "import runtime\nasync def doomed():\n    {doom}\nasync def main():\n    try:\n        await {wait}\n    \
                 except BaseException:\n        print('softened')\nruntime.spawn(main)"
            );
            each_tier(&source, limits).for_each(|mut script| assert_eq!(script.fails(kind, "").line(), Some(3)));
        }
    }
}

#[test]
fn a_failure_that_nobody_awaits_reaches_the_host() {
    let source = "import runtime\nasync def fail():\n    await runtime.sleep(1)\n    1 / 0\nruntime.spawn(fail)\nruntime.every(5, int)";
    for mut script in each_tier(source, Limits::none()) {
        let error = script.fails(ErrorKind::Exception, "");
        assert_eq!((error.class(), error.line()), ("ZeroDivisionError", Some(4)));
    }
}

#[test]
fn a_deadlock_is_an_error() {
    let source = "import runtime\nasync def wait(n): await tasks[n]\ntasks = [runtime.spawn(wait, n) for n in (1, 0)]";
    for mut script in each_tier(source, Limits::none()) {
        assert!(script.fails(ErrorKind::Exception, "").message().starts_with("deadlock"));
    }
}

#[test]
fn the_host_emits_and_advances_time() {
    let source = "import runtime\nruntime.on('say')(print)\nruntime.every(10, lambda: print(runtime.now()))";
    for mut script in each_tier(source, Limits::sandbox()) {
        assert_eq!(script.next_timer(), None);
        script.start().unwrap();
        script.advance(9 * MS).unwrap();
        assert_eq!((&*script.printed(), script.now(), script.next_timer()), ("", 9 * MS, Some(MS)));
        script.advance(MS).unwrap();
        assert_eq!(script.printed(), "10\n");
        script.advance(MS * 51 / 2).unwrap();
        assert_eq!((&*script.printed(), script.next_timer()), ("20\n30\n", Some(MS * 9 / 2)));
        script
            .emit("say", "a long string")
            .and(script.emit("say", u64::MAX))
            .and(script.emit("say", Some(0.5)))
            .unwrap();
        script.emit("unheard", true).unwrap();
        assert_eq!(script.printed(), "a long string\n18446744073709551615\n0.5\n");
        // A new run has only its own timer.
        script.start().and_then(|()| script.advance(10 * MS)).unwrap();
        assert_eq!(script.printed(), "10\n");
    }
}

#[test]
fn the_rest_goes_on_after_a_trap() {
    let source = "
import runtime
async def spin():
    await runtime.sleep(15)
    while True: pass
async def watch():
    try:
        await runtime.spawn(spin)
    except runtime.CancelledError:
        print('cancelled')
runtime.spawn(watch)
runtime.every(10, lambda: print(runtime.now()))
";
    for mut script in each_tier(source, limits(|limits| (limits.budget, limits.budget_refills) = (20_000, 0))) {
        script.start().unwrap();
        assert_eq!(script.advance(30 * MS).unwrap_err().kind(), ErrorKind::Budget);
        assert_eq!(script.now(), 15 * MS);
        script.reset_budget();
        script.advance(15 * MS).unwrap();
        assert_eq!(script.printed(), "10\ncancelled\n20\n30\n");
    }
}
