//! Each guard in threaded tables, on both sides of its limit. After each trap the same device must run again.

use std::sync::atomic::{AtomicBool, Ordering};

use keelback_aot::{Firmware, Script};
use keelback_tables::{Board, Fault, Limits, Stopped, Tables};

use crate::image_of;

const BUFFER: usize = 1 << 20;
/// A device must have a budget or a heap limit. This one never binds before the buffer does.
const LOOSE: Limits = Limits { heap_bytes: 2 * BUFFER, ..Limits::NONE };
const OVER_BUDGET: &str = "BudgetError: opcode budget exceeded";
const OUT_OF_MEMORY: &str = "MemoryError: heap limit exceeded";

/// Every script gets a function `fine`, and those that it defines with no parameters are entries.
fn lower(source: &str) -> Tables {
    let source = format!("def fine(): print('fine', len([1, 2]))\n{source}");
    let entries = source.lines().filter_map(|line| Some(line.strip_prefix("def ")?.split_once("():")?.0));
    let script = entries.fold(Script::image(image_of(&source)), Script::entry);
    Tables::lower(&Firmware::new().script(script)).unwrap()
}

/// A closed script has other handlers and far less of the runtime than an open one, so it is tried as both.
fn closed_and_open(source: &str) -> [Tables; 2] {
    let both = [lower(source), lower(&format!("{source}\nopened = iter"))];
    assert!(both[0].is_closed && !both[1].is_closed);
    both
}

fn boot<R>(tables: &Tables, limits: Limits, test: impl FnOnce(&mut Board<'_>) -> R) -> R {
    test(&mut Board::new(tables, &mut vec![0; BUFFER], limits).unwrap())
}

/// Runs the body, and hands over the device for calls.
fn started(tables: &Tables, limits: Limits, test: impl FnOnce(&mut Board<'_>)) {
    boot(tables, limits, |board| {
        board.run().unwrap();
        test(board);
    });
}

#[track_caller]
fn prints(board: &mut Board<'_>, function: &str, expected: &str) {
    assert_eq!((board.call(function), &*board.printed()), (Ok(()), expected));
}

/// Calls a function that traps, twice, and after each time one that doesn't. Gives what the last trap counted.
#[track_caller]
fn traps(board: &mut Board<'_>, function: &str, code: i32, ending: &str, printed: &str) -> u64 {
    let mut counted = 0;
    for _ in 0..2 {
        let before = board.instructions();
        let stopped = board.call(function).expect_err("it should trap");
        counted = board.instructions() - before;
        assert!(
            stopped.code == code && stopped.text.starts_with("line ") && stopped.text.ends_with(ending),
            "{stopped:?}"
        );
        assert_eq!(board.printed(), printed);
        prints(board, "fine", "fine 2\n");
    }
    counted
}

#[test]
fn a_device_needs_a_guard() {
    let tables = lower("");
    assert!(Board::new(&tables, &mut vec![0; BUFFER], Limits::NONE).is_err());
    started(&tables, Limits { instructions: 100, ..Limits::NONE }, |board| prints(board, "fine", "fine 2\n"));
}

#[test]
fn calls_nest_exactly_to_the_limit() {
    for depth in [2, 256, 1000] {
        let source = format!(
            "def down(n): return n == 1 or down(n - 1)\ndef within(): print(down({}))\ndef past(): down({depth})",
            depth - 1
        );
        for tables in closed_and_open(&source) {
            started(&tables, Limits { depth, ..LOOSE }, |board| {
                traps(board, "past", 1, "line 2: RecursionError: maximum recursion depth exceeded", "");
                prints(board, "within", "True\n");
            });
        }
    }
}

#[test]
fn comparing_containers_that_contain_themselves_is_a_recursion_error() {
    let tables = lower("a, b = [], []\na.append(a); b.append(b)\ndef compare(): a == b");
    started(&tables, LOOSE, |board| assert!(board.call("compare").unwrap_err().text.contains("RecursionError")));
}

#[test]
fn a_script_passes_with_its_exact_cost_and_traps_with_less() {
    for tables in closed_and_open("def count():\n    for n in range(5000): pass") {
        let mut cost = 0;
        started(&tables, LOOSE, |board| {
            let before = board.instructions();
            prints(board, "count", "");
            cost = board.instructions() - before;
        });
        // The last test of the budget is the loop's; a few instructions follow it untested.
        let passes = |instructions| {
            boot(&tables, Limits { instructions, ..LOOSE }, |board| {
                board.run().and_then(|()| board.call("count")).is_ok()
            })
        };
        let least = (cost - 10..=cost).find(|&instructions| passes(instructions)).unwrap();
        assert!(least > cost - 10);
        started(&tables, Limits { instructions: least - 1, ..LOOSE }, |board| {
            assert_eq!(traps(board, "count", 10, OVER_BUDGET, ""), least);
        });
    }
}

#[test]
fn refills_run_out_and_then_no_handler_runs() {
    let source = "
def retry():
    while True:
        try:
            while True: pass
        except BudgetError:
            print('caught')
        finally:
            print('finally')";
    for tables in closed_and_open(source) {
        for refills in [0, 1, 3] {
            started(&tables, Limits { instructions: 9000, refills, ..LOOSE }, |board| {
                let counted = traps(board, "retry", 10, OVER_BUDGET, &"caught\nfinally\n".repeat(refills as usize));
                assert!((1..10).contains(&(counted - 9000 * u64::from(refills + 1))));
            });
        }
    }
}

#[test]
fn builtins_pay_by_size() {
    let source = "def small(): print(sum(range(100)))\ndef large(): sum(range(10**15))\ndef long(): 'a' * 500_000";
    started(&lower(source), Limits { instructions: 10_000, ..LOOSE }, |board| {
        prints(board, "small", "4950\n");
        traps(board, "large", 10, OVER_BUDGET, "");
        traps(board, "long", 10, OVER_BUDGET, "");
    });
}

fn hoards(within: usize, past: usize, item: &str) -> [Tables; 2] {
    closed_and_open(&format!(
        "def hoard(count):\n    xs = None\n    for _ in range(count): xs = (xs, {item})\n\
         def within():\n    for _ in range(3): hoard({within})\ndef past(): hoard({past})"
    ))
}

#[test]
fn live_objects_on_each_side_of_the_limit() {
    for tables in hoards(4950, 5000, "0") {
        started(&tables, Limits { objects: 5000, ..LOOSE }, |board| {
            traps(board, "past", 11, OUT_OF_MEMORY, "");
            prints(board, "within", "");
        });
    }
}

#[test]
fn bytes_on_each_side_of_the_limit_and_of_the_buffer() {
    for (heap_bytes, room) in [(100_000, 100_000), (LOOSE.heap_bytes, BUFFER)] {
        // Each item takes a little over 8,000 bytes.
        for tables in hoards(room / 9000, room / 8000, "[0] * 1000") {
            started(&tables, Limits { heap_bytes, ..LOOSE }, |board| {
                traps(board, "past", 11, OUT_OF_MEMORY, "");
                prints(board, "within", "");
                // The VM's own struct is in the buffer, but not in its heap.
                assert!(board.peak_bytes() <= heap_bytes + 4096);
            });
        }
    }
}

#[test]
fn a_handler_prints_while_the_heap_is_full_and_goes_on_only_if_it_lets_go() {
    let source = "
def fill(lets_go):
    xs = None
    try:
        while True: xs = (xs,)
    except MemoryError:
        print('full')
        if lets_go: xs = None
    for _ in range(20): xs = (xs,)
    print('went on')
def letting_go(): fill(True)
def holding_on(): fill(False)
fine()";
    for tables in closed_and_open(source) {
        for limits in [Limits { heap_bytes: 40_000, ..LOOSE }, Limits { objects: 1000, ..LOOSE }, LOOSE] {
            started(&tables, limits, |board| {
                // What the first print makes stays for good. Made in a full heap, it would keep the gate table large.
                assert_eq!(board.printed(), "fine 2\n");
                prints(board, "letting_go", "full\nwent on\n");
                traps(board, "holding_on", 11, OUT_OF_MEMORY, "full\n");
            });
        }
    }
}

#[test]
fn a_run_after_a_memory_error_has_the_heap_again() {
    for tables in closed_and_open("print('start')\nxs = None\nfor _ in range(10**9): xs = (xs,)") {
        boot(&tables, Limits { heap_bytes: 40_000, ..LOOSE }, |board| {
            for _ in 0..3 {
                assert_eq!(board.run(), Err(Stopped { code: 11, text: format!("line 4: {OUT_OF_MEMORY}") }));
                assert_eq!(board.printed(), "start\n");
            }
        });
    }
}

#[test]
fn each_side_of_the_chain_limit() {
    let source = "
import runtime
@runtime.on('x')
def again(left):
    try:
        if left: runtime.emit('x', left - 1)
    except BaseException:
        print('caught')
runtime.emit('x', globals().pop('chain', 5))
def one_more(): global chain; chain = 6";
    let tables = lower(source);
    started(&tables, Limits { emits: 5, ..LOOSE }, |board| {
        for _ in 0..2 {
            prints(board, "one_more", "");
            let storm = Stopped { code: 12, text: "line 7: RuntimeError: event storm detected".into() };
            assert_eq!((board.run(), board.run(), &*board.printed()), (Err(storm), Ok(()), ""));
        }
    });
}

#[test]
fn each_side_of_the_queue_limit() {
    let tables = lower("import runtime\ndef add(): runtime.after(1, int)");
    started(&tables, Limits { queued: 50, ..LOOSE }, |board| {
        (0..50).for_each(|_| prints(board, "add", ""));
        traps(board, "add", 1, "timer queue is full (50 waiting)", "");
    });
}

const STUBBORN: &str = "
def count():
    for _ in range(100_000): pass
def spin():
    try:
        while True: pass
    except BaseException:
        print('caught')
    finally:
        print('finally')";

#[test]
fn each_side_of_the_deadline() {
    for tables in closed_and_open(STUBBORN) {
        started(&tables, LOOSE, |board| {
            // The clock ticks when it is read. The loop takes 300,000 instructions, and so about 37 looks.
            let allow = |board: &mut Board<'_>, looks: u32| {
                let mut now = 0;
                board.on_poll(move || {
                    now = (now + 1) % (looks + 1);
                    (now == 0).then_some(Fault::Watchdog)
                });
            };
            allow(board, 40);
            prints(board, "count", "");
            allow(board, 35);
            traps(board, "count", 13, "watchdog expired", "");
            traps(board, "spin", 13, "watchdog expired", "");
        });
    }
}

#[test]
fn another_thread_can_interrupt() {
    static IS_WANTED: AtomicBool = AtomicBool::new(false);
    for tables in closed_and_open(STUBBORN) {
        started(&tables, LOOSE, |board| {
            // The thread starts once the script is well inside its loop.
            let mut looks = 0;
            board.on_poll(move || {
                looks += 1;
                if looks == 5 {
                    std::thread::spawn(|| IS_WANTED.store(true, Ordering::Relaxed));
                }
                IS_WANTED.swap(false, Ordering::Relaxed).then_some(Fault::Interrupt)
            });
            let stopped = board.call("spin").unwrap_err();
            assert_eq!((stopped.code, &*stopped.text), (13, "line 7: KeyboardInterrupt: stopped by the host"));
            prints(board, "fine", "fine 2\n");
        });
    }
}

#[test]
fn a_request_is_clamped_to_the_floor() {
    let source = "
import runtime
for request in (0, 200_000, 50_000, 0):
    runtime.guard(request)
    print(runtime.limits()[0])
runtime.guard(0, 1 << 16, 5)
print(runtime.limits()[1:])
runtime.guard(heap=1 << 30, emits=500)
print(runtime.limits()[1:])";
    let tables = lower(source);
    started(&tables, Limits { instructions: 100_000, emits: 100, ..LOOSE }, |board| {
        assert_eq!(board.printed(), "100000\n100000\n50000\n50000\n(65536, 5)\n(2097152, 100)\n");
    });
    started(&tables, LOOSE, |board| {
        assert_eq!(board.printed(), "0\n200000\n50000\n50000\n(65536, 5)\n(2097152, 500)\n")
    });
}

#[test]
fn the_trap_falls_at_the_limit_in_force() {
    for (floor, request, trap) in [(100_000, 50_000, 50_000), (100_000, 200_000, 100_000), (0, 70_000, 70_000)] {
        let tables = lower(&format!("import runtime\nruntime.guard({request})\ndef spin():\n    while True: pass"));
        started(&tables, Limits { instructions: floor, ..LOOSE }, |board| {
            assert!((trap..trap + 10).contains(&traps(board, "spin", 10, OVER_BUDGET, "")));
        });
    }
    for (floor, request, fits) in [(BUFFER, 600_000, true), (BUFFER, 400_000, false), (400_000, 600_000, false)] {
        let tables = lower(&format!("import runtime\nruntime.guard(heap={request})\ndef grow(): 'a' * 500_000"));
        started(&tables, Limits { heap_bytes: floor, ..LOOSE }, |board| match fits {
            true => prints(board, "grow", ""),
            false => _ = traps(board, "grow", 11, OUT_OF_MEMORY, ""),
        });
    }
}
