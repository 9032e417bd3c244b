use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use keelback::{Error, ErrorKind, HostError, Limits, Progress, State, Suspension, Value, Vm};

use crate::{Output, TIERS, builder, loaded};

/// Answers each host await from its first argument, and counts the suspensions.
fn serve(vm: &mut Vm, mut progress: Progress, answer: impl Fn(&Value) -> i64) -> Result<usize, Error> {
    let mut count = 0;
    while let Progress::Suspended(suspension) = progress {
        count += 1;
        vm.collect();
        progress = match suspension {
            Suspension::HostAwait(call) => vm.resume(answer(&call.arguments()[0]))?,
            _ => vm.resume(())?,
        };
    }
    Ok(count)
}

#[test]
fn suspend_inside_callback() {
    for tier in TIERS {
        let output = Output::default();
        let builder = builder(include_str!("suspend_inside_callback.py")).tier(tier).output(output.clone());
        let mut vm = builder.suspending_function("distance_to", 1..=1).build().unwrap();
        let progress = vm.begin().unwrap();
        let distance = |town: &Value| 10 + 10 * ["Rye", "Usk", "Ely"].iter().position(|&t| town == &t.into()).unwrap();
        assert_eq!(serve(&mut vm, progress, |town| distance(town) as i64).unwrap(), 10);
        assert_eq!(output.take(), include_str!("suspend_inside_callback.out"));
    }
}

#[test]
fn clock_runs_while_suspended() {
    for tier in TIERS {
        let (output, mut limits) = (Output::default(), Limits::sandbox());
        limits.timeout = Duration::from_millis(100);
        // Only the waits move this clock, so that a busy machine can't fail the test.
        let time = std::sync::Arc::new(std::sync::Mutex::new(Duration::ZERO));
        let clock = time.clone();
        let builder = builder(include_str!("clock_runs_while_suspended.py")).tier(tier).output(output.clone());
        let builder = builder.limits(limits).clock(move || *clock.lock().unwrap());
        let mut vm = builder.suspending_function("ask_operator", 1..=1).build().unwrap();
        let progress = vm.begin().unwrap();
        let operator = |step: &Value| {
            *time.lock().unwrap() += Duration::from_millis(300);
            step.as_i64().unwrap() * 10
        };
        assert_eq!(serve(&mut vm, progress, operator).unwrap(), 3);
        assert_eq!(output.take(), include_str!("clock_runs_while_suspended.out"));
    }
}

const DEEP: &str = "
import runtime
class Box:
    def __init__(self, n): self.n = ask(n)
    def __bool__(self): return ask(self.n) > 0
    def __add__(self, other): return ask(self.n) + other
def leaf(n): return ask(n) if n % 50 == 0 else n * 2
def down(depth, n): return leaf(n) if depth == 0 else down(depth - 1, n) + 0
def numbers(count):
    for n in range(count):
        try: yield down(n % 4, n)
        finally: pair = (n, [n])
total = sum(numbers(1000)) + sum(sorted(range(200), key=leaf)[:5]) + len('ab' * 50000)
for n in range(1, 60):
    if Box(n): total += Box(n) + 1
def finish():
    global total
    total += ask(1)
runtime.after(5, finish)
total";

#[test]
fn suspending_changes_nothing() {
    let mut direct = builder(DEEP).function("ask", |n: i64| n * 2).tier(keelback::Tier::Interp).build().unwrap();
    let expected = (direct.eval::<i64>().unwrap(), direct.global::<i64>("total").unwrap(), direct.stats().instructions);
    for slice in [0, 1, 37, 1000] {
        let counts = TIERS.map(|tier| {
            let mut vm = builder(DEEP).tier(tier).suspending_function("ask", 1..=1).build().unwrap();
            vm.set_slice(slice);
            let progress = vm.begin().unwrap();
            let count = serve(&mut vm, progress, |n| n.as_i64().unwrap() * 2).unwrap();
            assert_eq!((vm.result().unwrap(), vm.global("total").unwrap(), vm.stats().instructions), expected);
            count
        });
        assert_eq!(counts[0], counts[1], "slice {slice}");
    }
}

#[test]
fn slices_share_one_budget() {
    for tier in TIERS {
        let mut limits = Limits::sandbox();
        limits.budget = 10_000;
        let mut vm = builder("while True: pass").tier(tier).limits(limits).build().unwrap();
        vm.set_slice(999);
        let mut pauses = 0;
        let mut outcome = vm.begin();
        while let Ok(progress) = outcome {
            assert_eq!(progress, Progress::Suspended(Suspension::SliceUsed));
            (pauses, outcome) = (pauses + 1, vm.resume(()));
        }
        assert_eq!((outcome.unwrap_err().kind(), pauses), (ErrorKind::Budget, 10));
        assert_eq!(vm.run().unwrap_err().kind(), ErrorKind::Budget);
    }
}

#[test]
fn an_error_is_raised_where_the_script_waits() {
    let source = "def go():\n  try: ask()\n  except TimeoutError as error: return ask(str(error))";
    for tier in TIERS {
        let mut vm = loaded(builder(source).tier(tier).suspending_function("ask", ..));
        let _ = vm.begin_call("go", ()).unwrap();
        let progress = vm.resume_with_error(HostError::new("TimeoutError", "late")).unwrap();
        let Progress::Suspended(Suspension::HostAwait(call)) = progress else { panic!("{progress:?}") };
        assert_eq!((call.name(), call.arguments()), ("ask", &["late".into()][..]));
        let error = vm.resume(Err::<(), _>("worse")).unwrap_err();
        assert_eq!((error.class(), error.message(), error.line()), ("RuntimeError", "worse", Some(3)));
    }
}

#[test]
fn misuse_is_an_error_that_changes_nothing() {
    let mut vm = builder("kept = [1]\nask()").suspending_function("ask", 0..=0).build().unwrap();
    assert_eq!((vm.resume(1).unwrap_err().kind(), vm.state()), (ErrorKind::Usage, State::Ready));
    let _ = vm.begin().unwrap();
    for outcome in [vm.run(), vm.call("kept", ()), vm.emit("event", 1), vm.drain(), vm.result(), vm.begin().map(drop)] {
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Usage);
    }
    assert_eq!(vm.global::<String>("kept").unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!((vm.state(), vm.suspension().is_some()), (State::Suspended, true));
    assert_eq!((vm.resume(5).unwrap(), vm.result::<u8>().unwrap()), (Progress::Completed, 5));
    assert_eq!(vm.resume_with_error(HostError::new("KeyError", "")).unwrap_err().kind(), ErrorKind::Usage);
    let _ = vm.begin().unwrap();
    vm.cancel();
    assert_eq!((vm.state(), vm.resume(1).unwrap_err().kind()), (State::Ready, ErrorKind::Usage));
}

#[test]
fn queued_responses_answer_by_name() {
    let source = "async def go():\n  try: return [a(), await b(), a(), a()]\n  except ValueError: return a()";
    let mut vm = loaded(builder(source).suspending_function("a", ..).awaitable_function("b", ..));
    for (name, response) in [("b", 2), ("a", 1), ("a", 3), ("a", 4)] {
        vm.queue_response(name, response).unwrap();
    }
    assert_eq!(vm.call::<Vec<u8>>("go", ()).unwrap(), [1, 2, 3, 4]);
    vm.queue_response("a", Err::<(), _>(HostError::new("ValueError", ""))).unwrap();
    let error = vm.call::<()>("go", ()).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::MissingResponse, Some(3)));
    assert!(error.message().starts_with("no response is queued for 'a'"));
    assert_eq!(vm.queue_response("c", 1).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn describing_an_error_never_suspends() {
    let source = "class Odd(Exception):\n  def __str__(self): return ask()\nraise Odd";
    let mut vm = builder(source).suspending_function("ask", ..).build().unwrap();
    assert_eq!((vm.begin().unwrap_err().class(), vm.state()), ("Odd", State::Failed));
}

#[test]
fn async_functions_need_no_particular_executor() {
    let source = "import runtime
async def go(n): return await runtime.gather(half(n), half(2 * n))
async def wait(): await never()
def spin():
    for _ in range(1000): pass";
    let half = |n: i64| async move {
        assert!(n >= 0);
        if n % 2 == 0 { Ok(n / 2) } else { Err("odd") }
    };
    let builder = builder(source).async_function("half", half);
    let mut vm = loaded(builder.async_function("never", std::future::pending::<()>));
    fn sendable<T: Send>(future: T) -> T {
        future
    }
    assert_eq!(pollster::block_on(sendable(vm.call_async::<Vec<i64>>("go", (4,)))).unwrap(), [2, 4]);
    assert_eq!(pollster::block_on(vm.call_async::<()>("go", (3,))).unwrap_err().message(), "odd");
    assert_eq!(pollster::block_on(vm.call_async::<()>("go", (-2,))).unwrap_err().kind(), ErrorKind::Panic);
    vm.run().unwrap();

    let mut task = Context::from_waker(Waker::noop());
    assert!(pin!(vm.call_async::<()>("wait", ())).poll(&mut task).is_pending());
    assert_eq!(vm.state(), State::Ready);
    assert_eq!(pollster::block_on(vm.call_async::<Vec<i64>>("go", (2,))).unwrap(), [1, 2]);
    vm.set_slice(500);
    let mut spin = pin!(vm.call_async::<()>("spin", ()));
    assert!(
        (2..10).contains(&(0..).position(|_| matches!(spin.as_mut().poll(&mut task), Poll::Ready(Ok(())))).unwrap())
    );
}
