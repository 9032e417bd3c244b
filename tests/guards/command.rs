//! The guards and the limits on source text, through the command.

use std::io::Write;
#[cfg(unix)]
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

fn start(flags: &str, source: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_keelback"));
    command.args(flags.split_whitespace()).arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    child
}

#[track_caller]
fn ends(flags: &str, source: &str, status: i32, complaint: &str) {
    let output = start(flags, source).wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    let said = &said[..said.floor_char_boundary(2000)];
    assert!(output.status.code() == Some(status) && said.contains(complaint), "{flags}: {}\n{said}", output.status);
}

#[test]
fn each_guard_has_its_flag_and_its_status() {
    let spin = include_str!("cases/hot_loop_ignores_guard.py");
    for (flags, source, status, complaint) in [
        ("--budget 100000", spin, 10, "in settle"),
        ("--budget 100000 --budget-refills 0", spin, 10, "BudgetError: opcode budget exceeded"),
        ("--heap 1M", include_str!("cases/growth_jumps_limit.py"), 11, "MemoryError: heap limit exceeded"),
        ("--max-objects 100", "xs = [[] for _ in range(100)]", 11, "MemoryError"),
        ("--max-emits 5", include_str!("cases/event_storm.py"), 12, "event storm detected"),
        ("--sandbox", include_str!("cases/event_storm.py"), 12, "event storm detected"),
        ("--timeout 50", spin, 13, "watchdog time limit exceeded"),
        ("--timeout 60000", "pass", 0, ""),
        ("--max-depth 200", include_str!("cases/recursion_meets_heap_limit.py"), 1, "RecursionError"),
        ("--max-output 1K", "print('a' * 1023)", 0, ""),
        ("--max-output 1K", "print('a' * 1024)", 1, "output limit exceeded"),
        ("--max-queued 1", "import runtime\nruntime.emit('a'), runtime.emit('b')", 1, "event queue is full"),
        ("--sandbox --max-objects 0", "xs = [[] for _ in range(100_000)]", 0, ""),
    ] {
        for tier in ["interp", "jit"] {
            ends(&format!("--tier {tier} {flags}"), source, status, complaint);
        }
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_interrupts_with_a_traceback() {
    // Enough output to get through the buffer, which shows that the script is running.
    let mut child = start("--timeout 60000", "print('ready\\n' * 2000)\nwhile True: pass");
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    let ended = child.wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&ended.stderr);
    assert!(
        ended.status.code() == Some(130) && said.contains("Traceback") && said.contains("KeyboardInterrupt"),
        "{said}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn fragmentation_does_not_take_the_process_past_its_bound() {
    // It keeps a block in every page, size after size. Then it waits to be measured.
    let source = "
keep = []
try:
    for size in (700, 3000, 9000, 30000, 300000):
        blocks = []
        try:
            while True: blocks.append('a' * size)
        except MemoryError:
            n = len(blocks)
            while n := n - 1:
                if n % 12: blocks[n] = None
            keep.append(blocks)
finally:
    while True: print('ready')
";
    let mut child = start("--heap 32M --timeout 60000", source);
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    let kibibytes = |name: &str| {
        let line = status.lines().find_map(|line| line.strip_prefix(name)).unwrap();
        line.trim().trim_end_matches(" kB").parse::<usize>().unwrap()
    };
    // A debug build's code is large, and is not the script's doing.
    let peak = kibibytes("VmHWM:") - kibibytes("RssFile:");
    assert!(peak < (40 + 16) * 1024, "{peak} KiB");
}

#[test]
fn each_side_of_the_limits_on_source() {
    let sized = |bytes: usize| format!("#{}\n", "a".repeat(bytes - 2));
    let indented =
        |depth: usize| (0..depth).map(|n| " ".repeat(n) + "if 1:\n").collect::<String>() + &" ".repeat(depth) + "pass";
    let nested = |depth: usize| format!("x = {}1{}", "[".repeat(depth), "]".repeat(depth));
    let formatted = |depth: usize| format!("x = f'{{{}1{}}}'", "[".repeat(depth), "]".repeat(depth));
    let long = |statements: usize| format!("def f(a, b):\n{}", "    a = a + b\n".repeat(statements));
    for (fits, too_much, complaint) in [
        (sized(10 << 20), sized((10 << 20) + 1), "10 MiB"),
        (indented(100), indented(101), "indent"),
        (nested(199), nested(201), "nest"),
        (formatted(197), formatted(201), "nest"),
        (long(65_000), long(65_536), "instructions"),
    ] {
        ends("check", &fits, 0, "");
        ends("check", &too_much, 1, complaint);
    }
}

#[test]
fn long_flat_code_is_ordinary() {
    ends("run", &format!("x = 1\nassert x{} == 10_001", " + x".repeat(10_000)), 0, "");
    let branches: String = (1..3000).map(|n| format!("elif x == {n}: y = {n}\n")).collect();
    ends("run", &format!("x = 2999\nif x == 0: pass\n{branches}assert y == x"), 0, "");
}
