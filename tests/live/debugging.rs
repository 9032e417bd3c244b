use keelback::{Compiler, ErrorKind, Progress, Reload, Step, Suspension, Tier, Vm};

use crate::{Printed, program};

const SOURCE: &str = "\
def square(n):
    result = n * n
    return result
def total(count):
    found = 0
    for n in range(count):
        found += square(n)
    return found
total(2)
";

fn line(vm: &Vm) -> u32 {
    vm.frames().last().unwrap().line.unwrap()
}

fn lines_of(source: &str, step: Step) -> Vec<u32> {
    let (mut vm, mut lines) = (Vm::builder(&program(source)).build().unwrap(), Vec::new());
    vm.pause_at(step);
    let mut progress = vm.begin().unwrap();
    while progress == Progress::Suspended(Suspension::Step) {
        lines.push(line(&vm));
        vm.pause_at(step);
        progress = vm.resume(()).unwrap();
    }
    lines
}

#[test]
fn steps_visit_the_lines_that_cpython_traces() {
    assert_eq!(lines_of(SOURCE, Step::Into), [1, 4, 9, 5, 6, 7, 2, 3, 6, 7, 2, 3, 6, 8]);
    assert_eq!(lines_of(SOURCE, Step::Over), [1, 4, 9]);
    let generator = "def g():\n    yield 1\n    yield 2\nfor x in g():\n    y = x\n";
    assert_eq!(lines_of(generator, Step::Into), [1, 4, 2, 5, 4, 3, 5, 4]);
    assert_eq!(lines_of("def key(n):\n    return n\nsorted([2, 1], key=key)", Step::Into), [1, 3, 2, 2]);
}

#[test]
fn a_variable_of_a_static_type_keeps_it() {
    let source = "def scale(n: int, by: float, note):\n    twice: int = n + n\n    return twice + 1, by * by, note\nscale(1, 0.5, 0)";
    let program = Compiler::new().static_types(true).compile(source, "test.py").unwrap();
    let mut vm = Vm::builder(&program).build().unwrap();
    vm.break_at_line("test.py", 3).unwrap();
    assert!(matches!(vm.begin().unwrap(), Progress::Suspended(_)));
    let refused = [vm.set_local(1, "twice", "a"), vm.set_local(1, "twice", 0.5), vm.set_local(1, "twice", 1u64 << 47)];
    for outcome in refused.into_iter().chain([vm.set_local(1, "by", vec![1]), vm.set_local(1, "by", true)]) {
        assert_eq!(outcome.unwrap_err().class(), "TypeError");
    }
    vm.set_local(1, "twice", 20).and(vm.set_local(1, "by", 3)).and(vm.set_local(1, "note", "any")).unwrap();
    assert_eq!(vm.resume(()).unwrap(), Progress::Completed);
    assert_eq!(vm.result::<(i64, f64, String)>().unwrap(), (21, 9.0, "any".to_owned()));
}

#[test]
fn frames_locals_and_registers_can_be_read_and_a_local_set() {
    let mut vm = Vm::builder(&program(SOURCE)).stress_collector(true).build().unwrap();
    let breakpoint = vm.break_at_line("test.py", 2).unwrap();
    assert!(matches!(vm.begin().unwrap(), Progress::Suspended(_)));
    assert_eq!(vm.resume(()).unwrap(), Progress::Suspended(Suspension::Breakpoint(breakpoint)));
    let frames: Vec<_> = vm.frames().into_iter().map(|frame| (frame.function, frame.line.unwrap())).collect();
    assert_eq!(frames, [("<module>".to_owned(), 9), ("total".to_owned(), 7), ("square".to_owned(), 2)]);
    let mut locals = |frame| {
        let locals = vm.locals(frame).unwrap().into_iter();
        locals.map(|(name, value)| format!("{name}={}", vm.describe(&value).unwrap())).collect::<Vec<_>>().join(" ")
    };
    // The last call's `result` is still in its register.
    assert_eq!([locals(1), locals(2)], ["count=2 found=0 n=1", "n=1"]);
    let registers = vm.registers(2).unwrap();
    assert_eq!((vm.read::<i64>(registers[0].as_ref().unwrap()).unwrap(), &registers[1]), (1, &None));
    assert_eq!(vm.locals(3).unwrap_err().kind(), ErrorKind::Usage);

    vm.set_local(2, "n", 7).unwrap();
    vm.pause_at(Step::Out);
    assert_eq!((vm.resume(()).unwrap(), line(&vm)), (Progress::Suspended(Suspension::Step), 7));
    assert_eq!((vm.resume(()).unwrap(), vm.result::<i64>().unwrap()), (Progress::Completed, 49));
}

#[test]
fn captured_variables_are_among_the_locals() {
    let source = "def outer(fixed):\n    count = 0\n    def inner():\n        nonlocal count\n        count += fixed\n    inner()\n    return count\nouter(2)";
    let mut vm = Vm::builder(&program(source)).build().unwrap();
    vm.break_at_line("test.py", 5).unwrap();
    assert!(matches!(vm.begin().unwrap(), Progress::Suspended(_)));
    assert_eq!(vm.inspect::<(i64, i64)>(Some(2), "count, fixed").unwrap(), (0, 2));
    vm.set_local(2, "count", 40).unwrap();
    assert_eq!(vm.set_local(2, "fixed", 0).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!((vm.resume(()).unwrap(), vm.result::<i64>().unwrap()), (Progress::Completed, 42));
}

#[test]
fn evaluating_changes_nothing() {
    let mut vm = Vm::builder(&program("def f(items):\n    yield len(items)\nnext(f([1]))")).build().unwrap();
    vm.break_at_line("test.py", 2).unwrap();
    assert!(matches!(vm.begin().unwrap(), Progress::Suspended(_)));
    let before = vm.stats().instructions;
    assert_eq!(vm.inspect::<i64>(Some(1), "items.append(2) or next(f(items))").unwrap(), 2);
    assert_eq!(vm.inspect::<i64>(Some(1), "1 // 0").unwrap_err().class(), "ZeroDivisionError");
    assert_eq!(vm.stats().instructions, before);
    assert_eq!((vm.resume(()).unwrap(), vm.result::<i64>().unwrap()), (Progress::Completed, 1));
}

#[test]
fn hot_code_falls_back_and_the_count_is_the_same() {
    let program = program(&SOURCE.replace("total(2)", "total(3000) + ask() + total(3000)"));
    let count = |debugged: bool| {
        let mut vm = Vm::builder(&program).tier(Tier::Jit).suspending_function("ask", ..).build().unwrap();
        assert!(matches!(vm.begin().unwrap(), Progress::Suspended(_)));
        assert!(!cfg!(feature = "jit") || vm.stats().jit_compiled > 0);
        if debugged {
            let breakpoint = vm.break_at_pc("square", 1).unwrap();
            (0..2000).for_each(|_| {
                assert_eq!(vm.resume(0).unwrap(), Progress::Suspended(Suspension::Breakpoint(breakpoint)))
            });
            assert_eq!(vm.inspect::<i64>(Some(2), "n").unwrap(), 1999);
            assert!(vm.remove_breakpoint(breakpoint) && !vm.remove_breakpoint(breakpoint));
        }
        assert_eq!(vm.resume(0).unwrap(), Progress::Completed);
        (vm.result::<i64>().unwrap(), vm.stats().instructions)
    };
    assert_eq!(count(true), count(false));
}

#[test]
fn a_breakpoint_needs_code_and_a_run_that_can_suspend() {
    let mut vm = Vm::builder(&program(SOURCE)).build().unwrap();
    assert_eq!(vm.break_at_line("test.py", 99).unwrap_err().message(), "there is no code at test.py:99");
    assert!(vm.break_at_line("other.py", 1).is_err() && vm.break_at_pc("square", 99).is_err());
    vm.break_at_line("test.py", 3).unwrap();
    assert_eq!(vm.eval::<i64>().unwrap(), 1);
    vm.reload(&program("def f():\n    x = 1\n    return x"), Reload::Fresh).unwrap();
    assert!(matches!(vm.begin_call("f", ()).unwrap(), Progress::Suspended(Suspension::Breakpoint(_))));
}

#[test]
fn a_stripped_program_is_debugged_by_pc() {
    let mut vm = Vm::builder(&Compiler::new().strip(true).compile(SOURCE, "test.py").unwrap()).build().unwrap();
    vm.break_at_pc("square", 0).unwrap();
    assert!(matches!(vm.begin().unwrap(), Progress::Suspended(_)));
    vm.pause_at(Step::Instruction);
    assert!(matches!(vm.resume(()).unwrap(), Progress::Suspended(Suspension::Step)));
    let frame = vm.frames().pop().unwrap();
    assert_eq!((frame.pc, frame.line, vm.source(2)), (1, None, None));
    assert!(frame.instruction.starts_with("Return"));
}

#[test]
fn the_trace_has_a_line_for_each_instruction() {
    let (mut vm, trace) = (Vm::builder(&program("x = 6\ny = x * x")).build().unwrap(), Printed::default());
    vm.trace(Some(Box::new(trace.clone())));
    vm.run().unwrap();
    let text = trace.take();
    assert_eq!(text.lines().count() as u64, vm.stats().instructions);
    assert_eq!(
        text.lines().next().unwrap().split_whitespace().collect::<Vec<_>>(),
        ["0", "<module>:1", "0", "LoadInt", "r0", "6"]
    );
}
