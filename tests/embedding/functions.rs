use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use keelback::{Call, ErrorKind, HostError, Limits, State, StateReader, Value};

use crate::{Output, TIERS, builder, loaded};

#[test]
fn every_tier_calls_alike() {
    let source = "total = 0\nfor i in range(3000): total = add(total, len(label(i))) + count()\ntotal";
    let outcomes = TIERS.map(|tier| {
        let mut calls = 0;
        let count = move || {
            calls += 1;
            calls
        };
        let builder = builder(source).tier(tier).function("add", |a: i64, b: i64| a + b).function("count", count);
        let mut vm = builder.function("label", |n: u32| format!("label {n:04}")).build().unwrap();
        (vm.eval::<i64>().unwrap(), vm.stats().instructions)
    });
    assert_eq!((outcomes[0].0, outcomes[0]), (30_000 + 3000 * 3001 / 2, outcomes[1]));
}

#[test]
fn all_link_errors_come_at_once() {
    let source = "def later(): absent(); add(1); add(1, 2); gone(len([])); opt(); opt(1, 2); add(*[1])";
    let with_functions = || builder(source).function("add", |a: u8, b: u8| a + b).function("opt", |_: Option<u8>| ());
    let error = with_functions().build().err().unwrap();
    let mut problems: Vec<_> = error.message().split("; ").collect();
    problems.sort();
    assert_eq!(error.kind(), ErrorKind::Link);
    assert_eq!(
        problems,
        ["'absent' is not defined", "'gone' is not defined", "'opt' takes 0 to 1 arguments but is called with 2"]
    );
    let error = builder("add(1)").function("add", |a: u8, b: u8| a + b).build().err().unwrap();
    assert_eq!(error.to_string(), "LinkError: 'add' takes 2 arguments but is called with 1");
    assert_eq!(loaded(with_functions().check_links(false)).call::<()>("later", ()).unwrap_err().class(), "NameError");
}

#[test]
fn bad_calls_and_failures_raise_in_the_script() {
    let source = "
for call in [lambda: half('2'), lambda: half(*[]), lambda: half(n=1), lambda: half(300), lambda: half(1),
             lambda: fail('LookupError'), lambda: fail('Custom'), lambda: fail('int'), lambda: first(1.5)]:
    try: call()
    except Exception as error: print(repr(error))";
    let expected = r#"TypeError('half() argument 1: expected int, not str')
TypeError('half() takes 1 argument (0 given)')
TypeError('a host function takes no keyword arguments')
OverflowError('half() argument 1: int out of range for u8')
RuntimeError('odd')
LookupError('why')
RuntimeError('Custom: why')
RuntimeError('int: why')
TypeError('first() argument 1: expected bool, not float')
"#;
    for tier in TIERS {
        let output = Output::default();
        let fail = |class: String| -> Result<(), Box<dyn std::error::Error>> { Err(HostError::new(&class, "why"))? };
        let builder = builder(source).tier(tier).output(output.clone()).function("fail", fail);
        let builder = builder.variadic_function("first", 1.., |call: &mut Call<'_>| call.get::<bool>(0));
        loaded(builder.function("half", |n: u8| if n.is_multiple_of(2) { Ok(n / 2) } else { Err("odd") }));
        assert_eq!(output.take(), expected);
    }
}

#[test]
fn a_panic_ends_only_the_run() {
    let source = "def go(n):\n  try:\n    for i in range(n): check(i)\n  except BaseException: return 'caught'";
    for tier in TIERS {
        let mut vm = loaded(builder(source).tier(tier).function("check", |i: i64| assert!(i < 500, "too big")));
        for _ in 0..2 {
            let error = vm.call::<()>("go", (1000,)).unwrap_err();
            assert_eq!((error.kind(), error.message(), error.line()), (ErrorKind::Panic, "too big", Some(3)));
            assert_eq!(vm.call::<Value>("go", (500,)).unwrap(), Value::None);
        }
    }
}

#[test]
fn a_panic_in_the_output_is_contained() {
    struct Broken;
    impl std::io::Write for Broken {
        fn write(&mut self, _: &[u8]) -> std::io::Result<usize> {
            panic!("broken")
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    for tier in TIERS {
        let mut vm = builder("for i in range(99):\n  if i > 90: print(i)").tier(tier).output(Broken).build().unwrap();
        assert_eq!(vm.run().unwrap_err().kind(), ErrorKind::Panic);
    }
}

#[test]
fn the_watchdog_looks_after_each_host_call() {
    for tier in TIERS {
        let (time, mut limits) = (Arc::new(AtomicU64::new(0)), Limits::sandbox());
        limits.timeout = Duration::from_millis(100);
        let (read, pass) = (time.clone(), time.clone());
        let builder = builder("while True: slow()").tier(tier).limits(limits);
        let builder = builder.clock(move || Duration::from_millis(read.load(Ordering::Relaxed)));
        let mut vm = builder.function("slow", move || pass.fetch_add(1, Ordering::Relaxed)).build().unwrap();
        assert_eq!((vm.run().unwrap_err().kind(), time.load(Ordering::Relaxed)), (ErrorKind::Watchdog, 101));
    }
}

#[test]
fn a_host_function_cannot_swallow_a_trap() {
    let mut limits = Limits::sandbox();
    limits.budget = 5000;
    let ignore = |call: &mut Call<'_>| call.get::<Value>(0).is_ok();
    let builder = builder("ignore([[0] * 100] * 100)").limits(limits).variadic_function("ignore", .., ignore);
    assert_eq!(builder.build().unwrap().run().unwrap_err().kind(), ErrorKind::Budget);
}

#[test]
fn a_running_vm_says_so() {
    let reader = Arc::new(OnceLock::<StateReader>::new());
    let inside = reader.clone();
    let is_running = move || inside.get().unwrap().get() == State::Running;
    let mut vm = builder("is_running()").function("is_running", is_running).build().unwrap();
    assert_eq!(reader.get_or_init(|| vm.state_reader()).get(), State::Ready);
    assert!(vm.eval::<bool>().unwrap());
    assert_eq!(reader.get().unwrap().get(), State::Completed);
}
