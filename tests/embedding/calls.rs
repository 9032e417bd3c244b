use std::time::Duration;

use keelback::{ErrorKind, Limits, Program, State, Value, Vm};

use crate::{Output, builder, loaded};

#[test]
fn the_types_cross_threads() {
    fn shared<T: Send + Sync>() {}
    fn sent<T: Send>() {}
    shared::<(Program, keelback::Error, Value, keelback::Ref)>();
    sent::<(Vm, keelback::VmBuilder)>();
    let program = Program::compile("def square(n): return n * n", "test.py").unwrap();
    std::thread::scope(|scope| {
        for n in 0..4 {
            let program = &program;
            scope.spawn(move || assert_eq!(loaded(Vm::builder(program)).call::<i64>("square", (n,)).unwrap(), n * n));
        }
    });
}

#[test]
fn entry_points_have_names_and_indexes() {
    let source = "def b():\n  def inner(): pass\n  return 1\nx = 3\nasync def a(): return 2\ndef b(): return 4";
    let program = Program::compile(source, "test.py").unwrap();
    assert_eq!(program.entry_points().collect::<Vec<_>>(), ["b", "a"]);
    let mut vm = Vm::builder(&program).build().unwrap();
    assert_eq!(vm.call::<()>("a", ()).unwrap_err().message(), "'a' has no value: run the program's body first");
    vm.run().unwrap();
    assert_eq!([vm.call::<i64>(0, ()).unwrap(), vm.call(1, ()).unwrap(), vm.call("a", ()).unwrap()], [4, 2, 2]);
    assert_eq!(vm.call::<()>(2, ()).unwrap_err().message(), "the program has no entry point 2");
    assert_eq!(vm.call::<()>("inner", ()).unwrap_err().message(), "the program has no global 'inner'");
    assert_eq!(vm.call::<()>("x", ()).unwrap_err().message(), "'int' object is not callable");
}

#[test]
fn errors_are_described_and_leave_the_vm_usable() {
    let mut vm = loaded(builder("def inverse(n):\n    return 1 / n"));
    let error = vm.call::<f64>("inverse", (0,)).unwrap_err();
    assert_eq!((error.kind(), error.class(), error.code()), (ErrorKind::Exception, "ZeroDivisionError", 1));
    assert_eq!((error.line(), error.pc().is_some(), &*error.traceback()[0].function), (Some(2), true, "inverse"));
    assert_eq!((vm.state(), vm.result::<()>().unwrap_err().kind()), (State::Failed, ErrorKind::Usage));
    assert_eq!(vm.call::<f64>("inverse", (4,)).unwrap(), 0.25);
    assert_eq!(vm.state(), State::Completed);
}

#[test]
fn each_call_has_its_own_budget() {
    let mut limits = Limits::sandbox();
    limits.budget = 1000;
    let mut vm = loaded(builder("def spin(n):\n  for _ in range(n): pass").limits(limits));
    assert_eq!(vm.call::<()>("spin", (10_000,)).unwrap_err().kind(), ErrorKind::Budget);
    (0..50).for_each(|_| vm.call("spin", (100,)).unwrap());
}

#[test]
fn globals_are_read_and_written() {
    let mut vm = builder("total = rate * 2").build().unwrap();
    vm.set_global("rate", 21).unwrap();
    vm.run().unwrap();
    assert_eq!(vm.global::<i64>("total").unwrap(), 42);
    assert_eq!(vm.set_global("other", 1).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_call_handles_its_events_and_awaits_its_coroutine() {
    let source = "import runtime
runtime.on('note')(print)
runtime.every(1000, int)
def note(): runtime.emit('note', 'noted'); return 1
async def nap(): return await runtime.sleep(2500, 'awake')
async def fail(): raise KeyError(1)";
    let output = Output::default();
    let mut vm = builder(source).output(output.clone()).build().unwrap();
    vm.start().unwrap();
    assert_eq!((vm.call::<i64>("note", ()).unwrap(), &*output.take()), (1, "noted\n"));
    assert_eq!((&*vm.call::<String>("nap", ()).unwrap(), vm.now()), ("awake", Duration::from_millis(2500)));
    assert_eq!(vm.call::<()>("fail", ()).unwrap_err().class(), "KeyError");
    assert_eq!(vm.call::<i64>("note", ()).unwrap(), 1);
}
