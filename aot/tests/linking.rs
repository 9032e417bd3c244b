//! What the pass refuses, and what it reports.

use keelback_aot::{Firmware, Output, Script, Target};
use keelback_compiler::{Options, compile};

const HOST: &str = "def read(pin: int) -> float: ...\ndef log(text: str) -> None: ...\n";

fn script(source: &str) -> Script {
    Script::image(compile(source, "test.py", &Options::default()).unwrap())
}

fn lower(source: &str) -> Result<Output, String> {
    Firmware::new().host(HOST).script(script(source)).generate().map_err(|error| error.to_string())
}

fn obstacle(source: &str) -> Option<String> {
    let report = lower(source).unwrap().report;
    report.contains("open:").then(|| report.lines().nth(1).unwrap().trim().to_owned())
}

#[test]
fn every_missing_function_and_wrong_count_is_reported() {
    assert_eq!(
        lower("beep()\nread(1, 2)\n").unwrap_err(),
        "the script calls beep(), which is neither a builtin nor a host function\n\
         the host function read() takes 1 argument, but a call gives 2"
    );
}

#[test]
fn a_wrong_type_is_reported() {
    let wrong = "test.py:2: 'text' of the host function log() is str, not float";
    assert_eq!(lower("def show(x):\n    log(x)\nshow(read(1))\n").unwrap_err(), wrong);
    let wrong = "test.py:2: 'pin' of the host function read() is int, not str";
    assert_eq!(lower("print(sorted([]))\nread('a')\n").unwrap_err(), wrong);
    assert!(lower("read(True)\nlog('a' if read(0) else 1)\n").is_ok());
}

#[test]
fn bad_declarations_are_refused() {
    let refusal = |stub| Firmware::new().host(stub).generate().unwrap_err().to_string();
    assert_eq!(refusal("def f(x) -> int: ..."), "<host>:1: 'x' needs a type");
    assert_eq!(
        refusal("\ndef f() -> str: ..."),
        "<host>:2: a result can't be 'str'; it is one of None, bool, int, float"
    );
    assert_eq!(refusal("def f() -> int: ...\ndef f() -> int: ..."), "<host>:2: f() is declared twice");
}

#[test]
fn damaged_images_missing_entries_and_unknown_modules_are_refused() {
    let refusal = |firmware: Firmware| firmware.generate().unwrap_err().to_string();
    let mut image = compile("x = 1", "test.py", &Options::default()).unwrap();
    *image.last_mut().unwrap() ^= 1;
    assert!(refusal(Firmware::new().script(Script::image(image))).contains("checksum"));
    assert_eq!(refusal(Firmware::new().script(script("x = 1").entry("tick"))), "the script doesn't define tick()");
    assert_eq!(refusal(Firmware::new().loader(["socket"])), "the library has no module 'socket'");
}

#[test]
fn the_report_says_what_keeps_a_script_open() {
    assert_eq!(obstacle("class A:\n    def f(self, k=2):\n        return k * read(0)\nA().f()\n"), None);
    assert_eq!(
        obstacle("x = None\nif read(0):\n    x = 1.5\nx * 2\n").unwrap(),
        "test.py:4: the operator Mul on None and int"
    );
    assert_eq!(obstacle("print([read(0)])\n").unwrap(), "test.py:1: the text of list");
    assert_eq!(obstacle("log(f'{read(0):.1f} {None}')\nprint(read(0))\n"), None);
    assert_eq!(obstacle("def unused():\n    return sorted([])\n"), None);
}

#[test]
fn only_what_is_named_is_kept_unless_names_are_computed() {
    let bytes = |source| lower(source).unwrap().table_bytes;
    assert!(bytes("read(1)") * 5 < bytes("print([1])"));
    assert!(bytes("print([1])") < bytes("print(['a'.title()])"));
    assert!(lower("getattr('a', str(read(0)))").unwrap().report.contains("getattr() with a computed name"));
    assert!(!lower("getattr('a', 'upper')").unwrap().report.contains("every member"));
}

#[test]
fn tables_fuse_pairs_and_go_to_flash_on_the_lx106() {
    let fib = script("def fib(n):\n    return n if n < 2 else fib(n - 1) + fib(n - 2)\nfib(9)\n");
    let rust = Firmware::new().target(Target::Lx106).script(fib).generate().unwrap().rust;
    assert!(["IntBranch(Lt)", "IntArithmetic(Sub)", ".irom.text"].iter().all(|part| rust.contains(part)));
}

#[test]
fn the_pass_works_on_a_small_stack() {
    let deep = format!("{}1{}", "(".repeat(198), ",)".repeat(198));
    let calls: String = (0..300).map(|level| format!("def f{level}(x): return f{}(x)\n", level + 1)).collect();
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("deep.py");
    for rest in ["", &format!("print(sorted({deep}))")] {
        std::fs::write(&path, format!("{calls}def f300(x): return read(x)\nf0(1)\n{rest}")).unwrap();
        let stub = format!("{HOST}_ = {deep}\n");
        let work = || Firmware::new().host(&stub).script(Script::file(&path)).generate().unwrap();
        let thread = std::thread::Builder::new().stack_size(128 * 1024);
        let output = std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap());
        assert_eq!(output.report.contains("open:"), !rest.is_empty(), "{}", output.report);
    }
}
