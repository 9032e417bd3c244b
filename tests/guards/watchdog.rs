//! The watchdog and the interrupt. A clock that ticks when it is read keeps these tests free of real time.

use std::time::Duration;

use keelback::{Collector, CollectorMode, ErrorKind, Limits, VmBuilder};

use crate::script::{each_built, each_tier, limits};

fn timeout(milliseconds: u64) -> Limits {
    limits(|limits| limits.timeout = Duration::from_millis(milliseconds))
}

/// A millisecond passes each time that the VM looks.
fn ticking(builder: VmBuilder) -> VmBuilder {
    let mut now = Duration::ZERO;
    builder.clock(move || {
        now += Duration::from_millis(1);
        now
    })
}

const STUBBORN: &str = "
def spin():
    while True: pass
while True:
    try:
        spin()
    except BaseException:
        print('caught')
    finally:
        print('finally')
";

#[test]
fn a_hot_loop_stops_on_the_real_clock() {
    for mut script in each_tier(include_str!("cases/hot_loop_ignores_guard.py"), timeout(100)) {
        let started = std::time::Instant::now();
        let error = script.fails(ErrorKind::Watchdog, "");
        assert!(started.elapsed() >= Duration::from_millis(100));
        assert_eq!((error.code(), error.message()), (13, "watchdog time limit exceeded"));
    }
}

#[test]
fn the_trap_tells_where_the_script_was() {
    let source = include_str!("cases/hot_loop_ignores_guard.py");
    for mut script in each_built(source, |builder| ticking(builder).limits(timeout(100))) {
        let error = script.fails(ErrorKind::Watchdog, "");
        assert!(error.pc().is_some() && error.traceback()[1].function == "settle");
    }
}

#[test]
fn each_side_of_the_deadline() {
    for mut script in each_built("for _ in range(100_000): pass", |builder| ticking(builder).limits(timeout(100))) {
        // Each call has the whole time.
        (0..10).for_each(|_| script.prints(""));
        script.set_limits(timeout(10));
        script.fails(ErrorKind::Watchdog, "");
    }
}

#[test]
fn no_script_can_catch_it() {
    for mut script in each_built(STUBBORN, |builder| ticking(builder).limits(timeout(5))) {
        script.fails(ErrorKind::Watchdog, "");
        script.fails(ErrorKind::Watchdog, "");
    }
}

#[test]
fn it_reaches_into_everything_that_loops() {
    for source in [
        "sum(range(10**15))",
        "import runtime\nruntime.every(1, int)",
        "import runtime\nruntime.guard(20)\nwhile True:\n try:\n  while True: pass\n except BudgetError: pass",
        "def f(n): return n and f(n - 1) + f(n - 1)\nf(100)",
        "while True:\n try: 1 / 0\n except Exception: pass",
    ] {
        for mut script in each_built(source, |builder| ticking(builder).limits(timeout(20))) {
            script.fails(ErrorKind::Watchdog, "");
        }
    }
}

#[test]
fn it_looks_at_the_clock_within_one_long_builtin() {
    for work in [
        "'a' * 20_000_000",
        "b'ab' * 10_000_000",
        "[0] * 3_000_000",
        "list(range(1_000_000))",
        "print('a' * 60_000 * 20)",
    ] {
        for mut script in each_built(work, |builder| ticking(builder).limits(timeout(12))) {
            assert_eq!(script.run().err().map(|error| error.kind()), Some(ErrorKind::Watchdog), "{work}");
        }
    }
}

#[test]
fn it_looks_at_the_clock_within_one_pass_over_long_text() {
    let set_up = "
import runtime
a, b = 'a' * 4_000_000, 'a' * 4_000_000
c, d = a.encode(), b.encode()
zeros, buffer, items, fixed = '0' * 4_000_000, bytearray(c), [0] * 1_000_000, (0,) * 100_000
";
    let works = "a == b|a < b|c == d|c < d|hash(a)|hash(c)|hash(fixed)|a in b|a.startswith(b)|c.endswith(d)|\
        format(1, zeros)|items.reverse()|items.pop(0)|buffer.pop(0)";
    for work in works.split('|') {
        let source = format!("{set_up}runtime.on('go')(lambda _: {work})");
        for mut script in each_built(&source, ticking) {
            script.start().unwrap();
            script.set_limits(timeout(12));
            assert_eq!(script.emit("go", ()).err().map(|error| error.kind()), Some(ErrorKind::Watchdog), "{work}");
        }
    }
}

#[cfg(feature = "big-ints")]
#[test]
fn it_looks_at_the_clock_all_through_each_pass_over_a_big_int() {
    let set_up = "
import math, runtime
a, b, c = 1 << 128_000_000, (1 << 128_000_000) - 1, 1 << 128_000_000
half = b >> 64_000_000
";
    let works = "1 << 1_000_000_000;a >> 7;b + 1;a - b;-a;a & b;b * 3;half // 3;a % b;a / b;a == c;a > 1.5;hash(a);\
        b.bit_count();math.log(a);hex(half);a.to_bytes(16_000_001, 'little')";
    for work in works.split(';') {
        let source = format!("{set_up}runtime.on('go')(lambda _: {work})");
        for mut script in each_built(&source, |builder| ticking(builder).limits(limits(|l| l.max_int_bits = 0))) {
            script.start().unwrap();
            script.set_limits(limits(|l| (l.max_int_bits, l.timeout) = (0, Duration::from_millis(25))));
            assert_eq!(script.emit("go", ()).err().map(|error| error.kind()), Some(ErrorKind::Watchdog), "{work}");
        }
    }
}

#[test]
fn work_in_pieces_gives_the_same_answers() {
    let source = r#"
for size in (131_072, 131_073, 262_149):
    for unit in ('a', b'a'):
        a, b, low = unit * size, unit * size, unit.upper()
        assert a == b and a <= b and not a < b and hash(a) == hash(b) and a < b + low and a + low > b
        for at in (0, 131_071, size - 1):
            other = a[:at] + low + a[at + 1:]
            assert other != a and other < a and a > other + a and hash(other) != hash(a)
    wide = 'é' * size + '!' + '€' * size
    assert wide.find('!') == wide.rfind('!') == size and f'<{wide}>'[1:-1] == wide
    assert float(b'0' * size + b'1.5') == 1.5
    assert f'{wide:ü^{2 * size + 300_001}}' == 'ü' * 150_000 + wide + 'ü' * 150_000
    assert repr(wide + "'")[0] == '"' and repr("'" + wide + '"')[0] == "'"
    assert (wide + '%s' + wide) % 1 == (wide + '{}' + wide).format(1) == wide + '1' + wide
    assert wide[1:] in wide and wide[1:-1] + '!' not in wide and wide.endswith(wide[1:]) and not wide.startswith(wide[:-1] + '£')
    encoded = b'a' + wide.encode()
    assert encoded.decode() == 'a' + wide and (encoded + b'\xff' + encoded).decode(errors='replace') == f'a{wide}\ufffda{wide}'
    for number in (258, -258):
        for order in ('big', 'little'):
            assert int.from_bytes(number.to_bytes(size, order, signed=True), order, signed=True) == number
assert (258).to_bytes(5_000_001, 'big')[-3:] == bytes([0, 1, 2])
assert f'{1234:0300001,}' == '0' + ',000' * 74_998 + ',001,234'
for original in (list(range(600_001)), bytearray(range(251)) * 10_000):
    changed = original[:]
    changed[1:2] = original
    assert changed == original[:1] + original + original[2:]
    del changed[1:len(original)]
    assert changed == original[:1] + original[-1:] + original[2:]
original = list(range(600_001))
changed = original[:]
changed.reverse()
assert changed == original[::-1]
changed[::-2] = original[::2]
del changed[-2::-2]
assert changed == original[::-2]
numbers = list(range(40_000))
assert sorted(numbers[::-1]) == sorted(numbers[1::2] + numbers[::2]) == numbers
"#;
    each_tier(source, Limits::none()).for_each(|mut script| script.prints(""));
}

#[test]
fn a_collection_that_is_cut_short_loses_nothing() {
    let source = "
import runtime
kept = [[n] for n in range(6000)]
@runtime.on('churn')
def churn(_):
    for n in range(6000): kept[n] = [kept[n][0]]
@runtime.on('collect')
def collect(_):
    runtime.frame_sync()
@runtime.on('check')
def check(_):
    print(kept == [[n] for n in range(6000)])
";
    let mut collector = Collector::new(CollectorMode::FrameSync);
    collector.max_threshold = 1024;
    for mut script in each_built(source, move |builder| ticking(builder).collector(collector)) {
        script.start().unwrap();
        let mut stopped = |milliseconds| {
            script.emit("churn", ()).unwrap();
            script.set_limits(timeout(milliseconds));
            let outcome = script.emit("collect", ());
            script.set_limits(Limits::none());
            script.emit("churn", ()).and_then(|()| script.emit("check", ())).unwrap();
            script.collect();
            script.emit("check", ()).unwrap();
            assert_eq!(script.printed(), "True\nTrue\n");
            outcome.is_err_and(|error| error.kind() == ErrorKind::Watchdog)
        };
        assert!((1..).take_while(|&milliseconds| stopped(milliseconds)).count() > 6);
    }
}

#[test]
fn another_thread_interrupts() {
    for mut script in each_tier(STUBBORN, Limits::none()) {
        for _ in 0..2 {
            let interrupter = script.interrupter();
            let thread = std::thread::spawn(move || {
                std::thread::sleep(Duration::from_millis(20));
                interrupter.interrupt();
            });
            let error = script.fails(ErrorKind::Interrupted, "");
            assert_eq!((error.class(), error.code()), ("KeyboardInterrupt", 13));
            thread.join().unwrap();
        }
    }
}

#[test]
fn an_interrupt_between_runs_stops_the_next_and_only_that() {
    for mut script in each_tier("print('ran')", Limits::none()) {
        script.prints("ran\n");
        script.interrupter().interrupt();
        script.fails(ErrorKind::Interrupted, "");
        script.prints("ran\n");
        script.interrupter().interrupt();
        script.interrupter().clear();
        script.prints("ran\n");
    }
}
