use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

fn folder(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_keelback"));
    command.current_dir(folder).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Standard output, standard error and the status.
fn typed(folder: &Path, arguments: &[&str], input: &str) -> (String, String, i32) {
    let mut child = command(folder, arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (out, error, output.status.code().unwrap())
}

#[test]
fn the_repl_reads_blocks_brackets_and_strings_and_survives_errors() {
    let folder = folder("repl");
    std::fs::write(folder.join("helper.py"), "print('imported')\nitems = []").unwrap();
    let input = "def f(x):\n    if x:\n        return k\n\nk = 1\nk = [2,\n\n3]\nf(1)\n'''a\n\nb'''\n1 +\n1 / 0\n\
        import helper\nhelper.items.append(1)\nimport helper\nhelper.items\nfor n in k: n\n\n\
        while True: pass\n\nraise SystemExit(3)\n4";
    let (out, error, status) = typed(&folder, &["repl", "--budget", "100000"], input);
    assert_eq!((&*out, status), ("[2, 3]\n'a\\n\\nb'\nimported\n[1]\n2\n3\n", 3));
    assert!(["SyntaxError", "ZeroDivisionError", "BudgetError"].iter().all(|name| error.contains(name)), "{error}");
}

#[test]
fn the_debugger_takes_pdbs_commands() {
    let folder = folder("debug");
    let source = "def square(n):\n    result = n * n\n    return result\n\nfor n in range(5):\n    print(square(n))\n";
    std::fs::write(folder.join("squares.py"), source).unwrap();
    let input =
        "b 2, n == 2\nb 4\nc\nw\na\nn = 9\nn\np result + 1\np nothing\nll\nu\nu\nd\nr\ncl 1\ntbreak square\nc\nc";
    let expected = "\
> squares.py(1)<module>()
-> def square(n):
Breakpoint 1 at squares.py:2
*** there is no code at squares.py:4
0
1
> squares.py(2)square()
-> result = n * n
  squares.py(6)<module>()
-> print(square(n))
> squares.py(2)square()
-> result = n * n
n = 2
> squares.py(3)square()
-> return result
82
*** NameError: name 'nothing' is not defined
  1  \tdef square(n):
  2 B\t    result = n * n
  3  ->\t    return result
> squares.py(6)<module>()
-> print(square(n))
*** Oldest frame
> squares.py(3)square()
-> return result
> squares.py(6)<module>()
-> print(square(n))
Deleted breakpoint 1 at squares.py:2
Breakpoint 2 at square@0
81
Deleted breakpoint 2 at square@0
> squares.py(2)square()
-> result = n * n
9
16
The program finished
";
    let (out, _, status) = typed(&folder, &["debug", "squares.py"], input);
    assert_eq!((&*out, status), (expected, 0));
}

#[test]
fn the_trace_goes_to_standard_error() {
    let (out, error, _) = typed(&folder("trace"), &["run", "--trace", "-"], "print(7)");
    assert!(out == "7\n" && error.lines().any(|line| line.contains("<module>:1") && line.contains("Call")), "{error}");
}

struct Killed(Child);

impl Drop for Killed {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn watch_reloads_on_save() {
    let folder = folder("watch");
    let save = |name: &str, text: &str| std::fs::write(folder.join(name), text).unwrap();
    let main = "import runtime, words\nseen = []\ndef note():\n    seen.append(words.word())\n    print(*seen)\n\
        runtime.after(1, note)\nruntime.every(1, int)\n";
    save("main.py", main);
    save("words.py", "def word(): return 'one'");
    let (reader, writer) = std::io::pipe().unwrap();
    let mut command = command(&folder, &["run", "--watch", "--keep-globals", "main.py"]);
    let _child = Killed(command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    let expect = |text: &str| while !lines.recv_timeout(Duration::from_secs(60)).expect(text).starts_with(text) {};
    expect("one");
    save("words.py", "def word(: return");
    expect("SyntaxError");
    save("words.py", "def word(): return 'two'");
    expect("one two");
    save("main.py", "1 / 0");
    expect("ZeroDivisionError");
    save("main.py", "while True: pass");
    expect("keelback: reloading");
    save("main.py", main);
    expect("one two two");
}
