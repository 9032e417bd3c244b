use std::sync::{Arc, Mutex};
use std::time::Duration;

use keelback::{Compiler, ErrorKind, Limits, Progress, Ref, Reload, State, Vm};

use crate::{Printed, program};

fn started(source: &str) -> (Vm, Printed) {
    let printed = Printed::default();
    let mut vm = Vm::builder(&program(source)).output(printed.clone()).stress_collector(true).build().unwrap();
    vm.start().unwrap();
    (vm, printed)
}

fn keep(vm: &mut Vm, source: &str) {
    vm.reload(&program(source), Reload::KeepGlobals).unwrap_or_else(|error| panic!("{error}"));
}

fn show(vm: &mut Vm, expression: &str) -> String {
    vm.inspect(None, &format!("repr(({expression}))")).unwrap_or_else(|error| error.class().to_owned())
}

const COUNTER: &str = "count = 0\ndef bump():\n    global count\n    count += 1\n    return count\n";

#[test]
fn fresh_state_starts_over_and_disowns_references() {
    let (mut vm, _) = started(COUNTER);
    let bump: Ref = vm.global("bump").unwrap();
    assert_eq!(vm.call::<i64>(&bump, ()).unwrap(), 1);
    vm.reload(&program(&COUNTER.replace("+= 1", "+= 10")), Reload::Fresh).unwrap();
    assert_eq!(vm.call::<i64>("bump", ()).unwrap(), 10);
    assert_eq!(vm.call::<i64>(&bump, ()).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn kept_references_follow_their_definitions() {
    let (mut vm, _) = started(COUNTER);
    let (bump, list): (Ref, Ref) = (vm.global("bump").unwrap(), vm.hold(vec![1, 2]).unwrap());
    assert_eq!(vm.call::<i64>(&bump, ()).unwrap(), 1);
    keep(&mut vm, &format!("def first(): return 'first'\n{}", COUNTER.replace("+= 1", "+= 10")));
    assert_eq!(vm.call::<i64>(&bump, ()).unwrap(), 11);
    assert_eq!(vm.read::<Vec<i64>>(&list).unwrap(), [1, 2]);
    assert_eq!(vm.call::<String>(0, ()).unwrap(), "first");
}

#[test]
fn any_failure_leaves_the_old_program_running() {
    let source = format!("import runtime\nitems = [1]\n{COUNTER}runtime.every(10, bump)");
    let failures = [
        ("missing()", ErrorKind::Link),
        ("items = []\nitems.append(2)\n1 / 0", ErrorKind::Exception),
        ("while True: pass", ErrorKind::Budget),
        ("ask()", ErrorKind::MissingResponse),
    ];
    for state in [Reload::Fresh, Reload::KeepGlobals] {
        let mut limits = Limits::none();
        limits.budget = 50_000;
        let mut vm = Vm::builder(&program(&source)).limits(limits).suspending_function("ask", ..).build().unwrap();
        vm.start().unwrap();
        let bump: Ref = vm.global("bump").unwrap();
        for (turn, (bad, kind)) in (1..).zip(failures) {
            assert_eq!(vm.reload(&program(bad), state).unwrap_err().kind(), kind);
            vm.advance(Duration::from_millis(10)).unwrap();
            assert_eq!(vm.call::<i64>(&bump, ()).unwrap(), 2 * turn);
        }
        assert_eq!(show(&mut vm, "items"), "[1]");
    }
}

#[test]
fn a_reference_into_a_failed_reload_is_stale() {
    let held = Arc::new(Mutex::new(Vec::new()));
    let stash = held.clone();
    let builder = Vm::builder(&program("")).function("stash", move |value: Ref| stash.lock().unwrap().push(value));
    let mut vm = builder.build().unwrap();
    vm.reload(&program("stash([1])\n1 / 0"), Reload::KeepGlobals).unwrap_err();
    let other = vm.hold(vec![2]).unwrap();
    assert!(vm.read::<Vec<i64>>(&held.lock().unwrap()[0]).is_err());
    assert_eq!(vm.read::<Vec<i64>>(&other).unwrap(), [2]);
}

#[test]
fn a_suspended_run_outlives_only_a_failed_reload() {
    let mut vm = Vm::builder(&program("ask() + 1")).suspending_function("ask", ..).build().unwrap();
    assert!(matches!(vm.begin().unwrap(), Progress::Suspended(_)));
    vm.reload(&program("1 / 0"), Reload::KeepGlobals).unwrap_err();
    assert_eq!(vm.resume(41).unwrap(), Progress::Completed);
    assert_eq!(vm.result::<i64>().unwrap(), 42);
    assert!(matches!(vm.begin().unwrap(), Progress::Suspended(_)));
    keep(&mut vm, "");
    assert_eq!((vm.state(), vm.resume(0).unwrap_err().kind()), (State::Completed, ErrorKind::Usage));
}

#[test]
fn instances_keep_their_fields_and_get_the_new_methods() {
    let source = "
import dataclasses, enum
class Mood(enum.Enum):
    CALM = 1
    ANGRY = 2
class Base:
    def greet(self): return 'old'
@dataclasses.dataclass(eq=False)
class Orc(Base):
    hit_points: int
    def greet(self): return super().greet() + '!'
boss = Orc(5)
mood = Mood.CALM
seen = {boss: 'boss', Orc: 'class', (Orc, 1): 'pair'}
greeting = boss.greet
def play():
    global mood
    boss.hit_points, mood = 3, Mood.ANGRY
";
    let (mut vm, _) = started(source);
    vm.call::<()>("play", ()).unwrap();
    keep(&mut vm, &source.replace("'old'", "'new'").replace("'!'", "'?'"));
    assert_eq!(
        show(&mut vm, "boss, boss.greet(), greeting(), type(boss) is Orc"),
        "(Orc(hit_points=3), 'new?', 'new?', True)"
    );
    assert_eq!(show(&mut vm, "seen[boss], seen[Orc], seen[Orc, 1]"), "('boss', 'class', 'pair')");
    assert_eq!(show(&mut vm, "mood is Mood.ANGRY, Mood.CALM.value"), "(True, 1)");
}

#[test]
fn an_instance_of_a_class_that_is_gone_or_of_another_kind_keeps_its_class() {
    let (mut vm, _) = started("class A:\n    def f(self): return 1\nclass B(A): pass\na, b = A(), B()");
    keep(&mut vm, "class A(list): pass\na = b = None");
    assert_eq!(show(&mut vm, "a.f(), b.f(), isinstance(a, A)"), "(1, 1, False)");
    assert_eq!(show(&mut vm, "B"), "NameError");
}

#[test]
fn closures_and_generators_keep_their_code_and_see_the_new_globals() {
    let source = "
def scale(): return 1
def adder(n): return lambda x: (x + n) * scale()
def counter():
    for n in range(9): yield n * scale()
adders, numbers, double = [adder(5)], counter(), lambda x: x * 2
next(numbers)
";
    let (mut vm, _) = started(source);
    keep(
        &mut vm,
        &format!(
            "unrelated = 'x' * 9\n{}",
            source.replace("return 1", "return 10").replace("x + n", "x - n").replace("* 2", "* 3")
        ),
    );
    assert_eq!(show(&mut vm, "adders[0](1), adder(5)(1), next(numbers), double(1)"), "(60, -40, 10, 3)");
}

#[test]
fn a_variable_that_holds_a_function_is_kept() {
    let source = "def idle(): return 'idle'\ndef run(): return 'run'\nstate = idle\ndef go():\n    global state\n    state = run";
    let (mut vm, _) = started(source);
    vm.call::<()>("go", ()).unwrap();
    keep(&mut vm, &source.replace("'run'", "'sprint'"));
    assert_eq!(show(&mut vm, "state(), idle()"), "('sprint', 'idle')");
}

#[test]
fn handlers_and_timers_are_registered_afresh_on_the_kept_objects() {
    let source = "
import runtime
class Log:
    def __init__(self): self.lines = []
    def note(self, value): self.lines.append('old')
log, ticks = Log(), []
runtime.on('ping')(log.note)
runtime.every(10, list.append, ticks, 'old')
";
    let (mut vm, _) = started(source);
    for next in [source.replace("'old'", "'new'"), "log = ticks = None".to_owned(), "log = ticks = None".to_owned()] {
        vm.emit("ping", ()).unwrap();
        vm.advance(Duration::from_millis(15)).unwrap();
        keep(&mut vm, &next);
        assert_eq!(vm.now(), Duration::ZERO);
    }
    assert_eq!(show(&mut vm, "log.lines, ticks"), "(['old', 'new'], ['old', 'new'])");
}

#[test]
fn modules_and_what_the_host_set_are_kept() {
    let with_library = |step: &str| {
        let library = COUNTER.replace("+= 1", step);
        let compiler = Compiler::new().resolver(|_| Ok(Some(("lib.py".to_owned(), library.clone().into_bytes()))));
        compiler.compile("start = base\ndef go():\n    import lib\n    return base + lib.bump()", "main.py").unwrap()
    };
    let mut vm = Vm::builder(&with_library("+= 1")).build().unwrap();
    vm.set_global("base", 100).unwrap();
    vm.start().unwrap();
    assert_eq!(vm.call::<i64>("go", ()).unwrap(), 101);
    vm.reload(&with_library("+= 10"), Reload::KeepGlobals).unwrap();
    assert_eq!(vm.call::<i64>("go", ()).unwrap(), 111);
}

#[test]
fn a_traceback_through_old_code_quotes_no_new_text() {
    let (mut vm, _) = started("calls = [lambda: 1 / 0]");
    keep(&mut vm, "def go(): calls[0]()\ncalls = []");
    let error = vm.call::<()>("go", ()).unwrap_err();
    let places: Vec<_> = error.traceback().iter().map(|frame| (&*frame.function, frame.line)).collect();
    assert_eq!(places, [("go", Some(1)), ("<lambda>", None)]);
}

#[test]
fn an_entry_extends_what_is_there() {
    let (mut vm, printed) = started("");
    let mut enter = |entry: &str| {
        let outcome = vm.extend(&Compiler::new().interactive(true).compile(entry, "test.py").unwrap());
        outcome.map_or_else(|error| format!("{:?}", error.traceback().last().unwrap().source), |()| printed.take())
    };
    enter("def area():\n    return side ** 2");
    assert_eq!(enter("area()"), r#"Some("return side ** 2")"#);
    enter("side = 3");
    enter("other = [area]; side = 4; 1 / 0");
    assert_eq!(enter("other[0]()"), "16\n");
    assert_eq!(enter("_ + 1"), "17\n");
    enter("len = lambda x: 'mine'");
    assert_eq!(enter("len([])"), "'mine'\n");
    enter("del len");
    assert_eq!(enter("len([])"), "0\n");
}
