//! The `keelback` command, as people use it.

use std::fs;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

const FIB: &str = "def fib(n):\n    return n if n < 2 else fib(n - 1) + fib(n - 2)\nprint(fib(20))\n";

/// A folder of its own for one test.
struct Folder(PathBuf);

#[derive(Debug)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn with<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Folder {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("cli-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let folder = Folder(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name));
        fs::create_dir_all(&folder.0).unwrap();
        for (name, contents) in files {
            let path = folder.0.join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, contents).unwrap();
        }
        folder
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_keelback"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn feed(&self, arguments: &str, input: &[u8]) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { status: output.status.code().expect("no signal"), out: text(output.stdout), err: text(output.stderr) }
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.feed(arguments, b"")
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.join(name)).unwrap()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

impl Outcome {
    #[track_caller]
    fn prints(&self, expected: &str) {
        assert_eq!((self.status, &*self.out, &*self.err), (0, expected, ""));
    }

    #[track_caller]
    fn fails(&self, status: i32, complaint: &str) {
        assert!(self.status == status && self.err.contains(complaint), "{self:#?}");
    }
}

fn run_script(source: impl AsRef<[u8]>) -> Outcome {
    Folder::with(&[("main.py", source)]).run("main.py")
}

#[track_caller]
fn assert_last_line(source: &str, expected: &str) {
    let outcome = run_script(source);
    assert_eq!((outcome.status, outcome.err.lines().last()), (1, Some(expected)));
}

#[test]
fn runs_a_file_or_standard_input() {
    let folder = Folder::with(&[("fib.py", FIB)]);
    for arguments in ["fib.py", "run fib.py", "run --tier interp fib.py", "run fib.py --tier jit"] {
        folder.run(arguments).prints("6765\n");
    }
    for arguments in ["-", "run -"] {
        folder.feed(arguments, FIB.as_bytes()).prints("6765\n");
    }
    folder.feed("-", b"1 / 0").fails(1, "File \"<stdin>\", line 1");
}

#[test]
fn compiles_checks_lists_and_runs_an_image() {
    let folder = Folder::with(&[("fib.py", FIB)]);
    folder.run("compile fib.py -o fib.kbc").prints("");
    folder.run("check fib.py").prints("");
    folder.run("check fib.kbc").prints("");
    folder.run("fib.kbc").prints("6765\n");
    folder.feed("-", &folder.read("fib.kbc")).prints("6765\n");
    let listing = folder.run("disasm fib.kbc").out;
    assert!(listing.contains("fib") && listing.contains("Return"), "{listing}");
    folder.run("disasm fib.py").prints(&listing);
}

#[test]
fn a_stripped_image_is_small_and_reports_a_pc() {
    let folder = Folder::with(&[("fib.py", FIB), ("bad.py", "secret = 0\n1 / secret\n")]);
    folder.run("compile --strip fib.py -o fib.kbc").prints("");
    assert!(folder.read("fib.kbc").len() <= 220, "{} bytes", folder.read("fib.kbc").len());
    folder.run("fib.kbc").prints("6765\n");
    folder.run("compile --strip bad.py -o bad.kbc").prints("");
    folder.run("bad.kbc").fails(1, "File \"__main__\", pc ");
}

#[test]
fn a_damaged_image_is_refused() {
    let folder = Folder::with(&[("fib.py", FIB), ("text.kbc", FIB)]);
    folder.run("compile fib.py -o fib.kbc").prints("");
    let image = folder.read("fib.kbc");
    fs::write(folder.0.join("cut.kbc"), &image[..image.len() - 1]).unwrap();
    for command in ["run", "check", "disasm"] {
        folder.run(&format!("{command} cut.kbc")).fails(1, "damaged or cut short");
        folder.run(&format!("{command} text.kbc")).fails(1, "not a Keelback image");
    }
}

#[test]
fn wrong_usage_is_status_2() {
    let folder = Folder::with(&[("fib.py", FIB)]);
    folder.run("absent.py").fails(2, "can't read absent.py");
    folder.run("fib.py --frobnicate").fails(2, "--frobnicate");
    folder.run("fib.py --heap lots").fails(2, "--heap");
    folder.run("compile fib.py -o fib.py").fails(2, "is the input");
    assert_eq!(folder.read("fib.py"), FIB.as_bytes());
}

#[test]
fn system_exit_gives_the_status() {
    for (argument, status, complaint) in
        [("", 0, ""), ("None", 0, ""), ("0", 0, ""), ("1", 1, ""), ("7", 7, ""), ("'bye'", 1, "bye\n")]
    {
        let outcome = run_script(format!("print('kept')\nraise SystemExit({argument})"));
        assert_eq!((outcome.status, &*outcome.out, &*outcome.err), (status, "kept\n", complaint), "{argument}");
    }
}

#[test]
fn guards_have_their_own_statuses() {
    let folder =
        Folder::with(&[("spin.py", "while True: pass"), ("grow.py", "x = []\nwhile True: x.append([0] * 99)")]);
    folder.run("spin.py --budget 10000").fails(10, "BudgetError");
    folder.run("grow.py --heap 1M").fails(11, "MemoryError");
}

#[test]
fn a_traceback_has_each_call_and_cause() {
    let outcome = run_script(
        "def parse(text):\n    try:\n        return int(text)\n    except ValueError as error:\n        \
         raise KeyError(text) from error\nprint('before')\nparse('x')\n",
    );
    assert_eq!((outcome.status, &*outcome.out), (1, "before\n"));
    let expected = r#"Traceback (most recent call last):
  File "main.py", line 3, in parse
    return int(text)
ValueError: invalid literal for int() with base 10: 'x'

The above exception was the direct cause of the following exception:

Traceback (most recent call last):
  File "main.py", line 7, in <module>
    parse('x')
  File "main.py", line 5, in parse
    raise KeyError(text) from error
KeyError: 'x'
"#;
    assert_eq!(outcome.err, expected);
}

#[test]
fn a_traceback_shows_groups_and_notes() {
    let outcome = run_script(
        "a = ValueError(1)\na.add_note('two\\nlines')\nb = ExceptionGroup('inner', [KeyError(2)])\nraise ExceptionGroup('outer', [a, b])\n",
    );
    let expected = r#"  + Exception Group Traceback (most recent call last):
  |   File "main.py", line 4, in <module>
  |     raise ExceptionGroup('outer', [a, b])
  | ExceptionGroup: outer (2 sub-exceptions)
  +-+---------------- 1 ----------------
    | ValueError: 1
    | two
    | lines
    +---------------- 2 ----------------
    | ExceptionGroup: inner (1 sub-exception)
    +-+---------------- 1 ----------------
      | KeyError: 2
      +------------------------------------
"#;
    assert_eq!((outcome.status, &*outcome.err), (1, expected));
}

#[test]
fn a_report_stays_short_however_groups_share_members() {
    let outcome = run_script("e = ValueError()\nfor _ in range(50):\n    e = ExceptionGroup('g', [e] * 20)\nraise e");
    outcome.fails(1, "more exceptions");
    assert!(outcome.err.len() < 50_000);
}

#[test]
fn a_class_is_named_with_its_module() {
    assert_last_line("class A:\n    class Oops(Exception): pass\nraise A.Oops(1)", "A.Oops: 1");
    let files = [("main.py", "import lib\nraise lib.Oops"), ("lib.py", "class Oops(Exception): pass")];
    Folder::with(&files).run("main.py").fails(1, "\nlib.Oops\n");
}

#[test]
fn a_near_name_is_suggested() {
    assert_last_line("total = 1\nprint(totl)", "NameError: name 'totl' is not defined. Did you mean: 'total'?");
    assert_last_line(
        "def f(count): return Count\nf(1)",
        "NameError: name 'Count' is not defined. Did you mean: 'count'?",
    );
    assert_last_line("pirnt(1)", "NameError: name 'pirnt' is not defined. Did you mean: 'print'?");
    assert_last_line("print(totl)\ntotal = 1", "NameError: name 'totl' is not defined");
    assert_last_line("[].apend(1)", "AttributeError: 'list' object has no attribute 'apend'. Did you mean: 'append'?");
    assert_last_line(
        "import math\nmath.sqr",
        "AttributeError: module 'math' has no attribute 'sqr'. Did you mean: 'sqrt'?",
    );
    assert_last_line("[].frobnicate", "AttributeError: 'list' object has no attribute 'frobnicate'");
}

#[test]
fn a_syntax_error_points_at_its_place_and_nothing_runs() {
    let outcome = run_script("print('ran')\nx = (1,\ny = 2\n");
    for part in ["'(' was never closed", "main.py:2:5", "x = (1,", "^"] {
        outcome.fails(1, part);
    }
    assert!(outcome.out.is_empty() && !outcome.err.contains('\x1b'), "{outcome:#?}");
    run_script("import os").fails(1, "No module named 'os'");
}

#[test]
fn modules_are_found_beside_the_script_and_nowhere_else() {
    let folder = Folder::with(&[
        ("app/main.py", "import util\nfrom shapes.square import area\nprint(util.NAME, area(3))"),
        ("app/util.py", "NAME = __name__"),
        ("app/shapes/__init__.py", ""),
        ("app/shapes/square.py", "from .power import squared as area"),
        ("app/shapes/power.py", "def squared(x): return x * x"),
        ("app/stray.py", "import outside"),
        ("outside.py", ""),
    ]);
    folder.run("app/main.py").prints("util 9\n");
    folder.run("app/stray.py").fails(1, "No module named 'outside'");
    folder.run("compile app/main.py -o whole.kbc").prints("");
    fs::remove_dir_all(folder.0.join("app")).unwrap();
    folder.run("whole.kbc").prints("util 9\n");
}

#[test]
fn importing_a_submodule_does_not_ask_the_packages_getattr() {
    let hook = "def __getattr__(name):\n print('asked', name)\n import lazy.later as found\n return found";
    let folder = Folder::with(&[
        ("main.py", "import lazy.part\nprint(lazy.part.N, lazy.later.N, lazy.later.N)"),
        ("lazy/__init__.py", hook),
        ("lazy/part.py", "N = 1"),
        ("lazy/later.py", "N = 2"),
    ]);
    folder.run("main.py").prints("asked later\n1 2 2\n");
}

#[test]
fn stats_end_standard_error_and_count_alike_in_every_tier() {
    let folder = Folder::with(&[("fib.py", format!("{FIB}1 / 0"))]);
    let counts = ["interp", "jit", "auto"].map(|tier| {
        let outcome = folder.run(&format!("fib.py --stats --tier {tier}"));
        outcome.fails(1, "ZeroDivisionError");
        let line = outcome.err.lines().last().unwrap();
        for key in ["heap_peak", "collections", "jit_compiled", "jit_exits"] {
            assert!(line.contains(&format!("\"{key}\": ")) && line.ends_with('}'), "{line}");
        }
        line.strip_prefix("{\"instructions\": ").unwrap().split(',').next().unwrap().parse::<u64>().unwrap()
    });
    assert!(counts[0] > 100_000 && counts == [counts[0]; 3], "{counts:?}");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::with(&[("yes.py", "while True:\n    try: print('y')\n    except BaseException: pass")]);
    let mut child = folder.command("yes.py --budget 100000000").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn files_run_however_they_were_saved() {
    let clean = "def café():\n    return '''é\nü'''\nprint(café())\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect();
    let one_byte = |coding| format!("# coding: {coding}\n{clean}").chars().map(|letter| letter as u8).collect();
    let saved: [Vec<u8>; 11] = [
        format!("\u{feff}{clean}").into(),
        format!("#!/usr/bin/env keelback\n{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace("    ", "\t").into(),
        clean.replace("print", "\x0cprint").into(),
        clean.trim_end().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        one_byte("latin-1"),
        one_byte("cp1252"),
    ];
    for bytes in saved {
        run_script(bytes).prints("é\nü\n");
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    run_script(b"x = 1\ny = '\xe9'\n").fails(1, "offset 11");
    run_script("print(“hi”)").fails(1, "U+201C");
    run_script("x =\u{a0}1").fails(1, "U+00A0");
}

fn policy_folder() -> Folder {
    let in_utf16 = "\u{feff}{\"user\": \"zoë\"}".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    Folder::with(&[
        ("policy.py", &include_bytes!("../examples/policy/policy.py")[..]),
        ("data.json", include_bytes!("../examples/policy/data.json")),
        ("in.json", include_bytes!("../examples/policy/input.json")),
        ("wide.json", &in_utf16),
        ("latin.json", b"{\n\"user\": \"zo\xEB\"}"),
        ("bad.json", b"{\n  \"user\": ada\n}"),
    ])
}

#[test]
fn eval_prints_the_result_as_json() {
    let folder = policy_folder();
    let outcome = folder.run("eval policy.py --entry allow --input in.json --data data.json --stats");
    assert_eq!((outcome.status, &*outcome.out), (0, "true\n"));
    assert!(outcome.err.ends_with("\"rules_computed\": 4, \"rule_cache_hits\": 1}\n"), "{outcome:?}");
    assert_eq!(folder.run("eval policy.py --entry roles --input wide.json --data data.json").out, "[\"suspended\"]\n");
    assert_eq!(folder.feed("eval policy.py --entry roles --input - --data data.json", b"{\"user\": 1}").out, "[]\n");
    assert_eq!(folder.run("eval policy.py --entry roles --lenient").out, "null\n");
}

#[test]
fn eval_says_what_is_wrong_and_where() {
    let folder = policy_folder();
    for (arguments, status, ending) in [
        ("allow --input bad.json", 1, "keelback: bad.json: Expecting value: line 2 column 11\n"),
        ("allow --data bad.json", 1, "keelback: bad.json: Expecting value: line 2 column 11\n"),
        ("allow --input latin.json", 1, "latin.json: not UTF-8 at line 2 column 12; save the file as UTF-8\n"),
        ("allow --input in.json", 1, "KeyError: 'members'\n"),
        ("deny", 2, "no entry point 'deny'; the script has roles, is_owner, is_granted, allow\n"),
        ("allow --input - --data -", 2, "only one file can come from standard input\n"),
    ] {
        let outcome = folder.run(&format!("eval policy.py --entry {arguments}"));
        assert!(outcome.status == status && outcome.out.is_empty() && outcome.err.ends_with(ending), "{outcome:?}");
    }
}

#[test]
fn completions_name_the_commands_and_their_flags() {
    let folder = Folder::with::<&str>(&[]);
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let Outcome { status, out, .. } = folder.run(&format!("completions {shell}"));
        assert!(status == 0 && out.contains("disasm") && out.contains("max-objects"), "{shell}");
    }
    folder.run("completions cmd").fails(2, "bash");
}
