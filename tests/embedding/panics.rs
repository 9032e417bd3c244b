//! Wherever the host's own code runs, its panic is an error, and the VM goes on.

use std::cell::Cell;
use std::io::{self, Write};
use std::time::Duration;

use keelback::{Compiler, Error, ErrorKind, Grant, HostClass, HostObject, Limits, Reload, State, Tier, Vm, VmBuilder};

use crate::{TIERS, builder};

thread_local! {
    /// How many more callbacks pass before one panics.
    static FUSE: Cell<Option<u32>> = const { Cell::new(None) };
}

fn callback() {
    if FUSE.replace(FUSE.get().and_then(|left| left.checked_sub(1))) == Some(0) {
        panic!("callback");
    }
}

/// Makes the first callback panic, then the second and so on, until `work` makes fewer. After each, the same VM must
/// do the work. Gives how many there were.
fn at_each_callback(make: impl Fn() -> Vm, work: impl Fn(&mut Vm) -> Result<(), Error>) -> u32 {
    for passing in 0.. {
        let mut vm = make();
        FUSE.set(Some(passing));
        let outcome = work(&mut vm);
        if FUSE.take().is_some() {
            outcome.unwrap();
            return passing;
        }
        let error = outcome.expect_err("the panic is reported");
        assert_eq!((error.kind(), error.message()), (ErrorKind::Panic, "callback"), "after {passing}");
        assert!(!matches!(vm.state(), State::Running | State::Suspended), "after {passing}");
        work(&mut vm).unwrap();
    }
    unreachable!()
}

/// The second loop makes the JIT give up code, and compile again, beneath a native frame.
const RECOMPILES: &str = "
def f(x): return x + x
def g(x):
    for i in range(3): x = f(x)
    return x
try:
    for i in range(30000): g(1)
    for i in range(3000): g(1.5)
except BaseException: caught()
";

fn uncatching(source: &str, tier: Tier) -> VmBuilder {
    builder(source).tier(tier).function("caught", || -> () { panic!("the script caught it") })
}

#[cfg(all(feature = "jit", target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
#[test]
fn the_jit_observer() {
    for tier in [Tier::Auto, Tier::Jit] {
        let make = || uncatching(RECOMPILES, tier).jit_observer(|_| callback()).build().unwrap();
        assert!(at_each_callback(make, Vm::run) >= 2);
    }
}

fn checked(source: &str, tier: Tier) -> Vm {
    let mut limits = Limits::sandbox();
    limits.heap_bytes = 4 << 20;
    let check = |_| {
        callback();
        true
    };
    uncatching(source, tier).limits(limits).memory_check(check).build().unwrap()
}

#[test]
fn the_memory_check() {
    let source = "
def grow(rows):
    for i in range(20): rows.append([i] * 40)
try:
    rows = []
    for i in range(200): grow(rows)
except BaseException: caught()
";
    for tier in [Tier::Interp, Tier::Auto, Tier::Jit] {
        assert!(at_each_callback(|| checked(source, tier), Vm::run) >= 8);
    }
    let convert = |vm: &mut Vm| vm.set_global("rows", vec![vec![0; 1000]; 100]);
    assert!(at_each_callback(|| checked(source, Tier::Interp), convert) >= 4);
    let program = keelback::Program::compile(source, "test.py").unwrap();
    assert!(at_each_callback(|| checked(source, Tier::Jit), |vm| vm.reload(&program, Reload::Fresh)) >= 8);
}

#[test]
fn a_panic_that_has_to_wait_still_ends_an_endless_loop() {
    for tier in TIERS {
        let mut vm = checked("rows = [0] * 100_000\nwhile True: pass", tier);
        FUSE.set(Some(0));
        let error = vm.run().unwrap_err();
        assert_eq!((error.kind(), error.line().is_some()), (ErrorKind::Panic, true));
    }
}

fn run_with_a_pause(vm: &mut Vm) -> Result<(), Error> {
    vm.begin().and_then(|_| vm.resume(1)).map(drop)
}

#[test]
fn the_clock() {
    let mut limits = Limits::sandbox();
    limits.timeout = Duration::from_secs(1);
    let clock = || {
        callback();
        Duration::ZERO
    };
    let source = format!("ask()\n{}", RECOMPILES.replace("000", "00"));
    for tier in TIERS {
        let builder = || uncatching(&source, tier).limits(limits).clock(clock).suspending_function("ask", 0..=0);
        assert!(at_each_callback(|| builder().build().unwrap(), run_with_a_pause) >= 6);
    }
}

struct Writer;

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        callback();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        callback();
        Ok(())
    }
}

#[test]
fn the_output_and_its_flushes() {
    let source = "import time\nprint(1)\nask()\ntime.sleep(0.001)\nprint(2)";
    let program = Compiler::new().allow(Grant::Time).compile(source, "test.py").unwrap();
    for tier in TIERS {
        let builder = || Vm::builder(&program).allow(Grant::Time).tier(tier).suspending_function("ask", 0..=0);
        assert!(at_each_callback(|| builder().output(Writer).build().unwrap(), run_with_a_pause) >= 5);
    }
}

#[test]
fn the_trace() {
    let make = || {
        let mut vm = builder("ask()\nx = 1").suspending_function("ask", 0..=0).build().unwrap();
        vm.trace(Some(Box::new(Writer)));
        vm
    };
    assert!(at_each_callback(make, run_with_a_pause) >= 5);
}

#[derive(Clone, Debug)]
struct Failure;

impl std::fmt::Display for Failure {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        panic!("display")
    }
}

impl std::error::Error for Failure {}

#[test]
fn displaying_the_hosts_errors() {
    struct Failing;

    impl Write for Failing {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::Error::other(Failure))
        }

        fn flush(&mut self) -> io::Result<()> {
            Err(io::Error::other(Failure))
        }
    }

    for source in ["print(1)", "pass", "fail()"] {
        let mut vm = builder(source).output(Failing).function("fail", || Err::<(), _>(Failure)).build().unwrap();
        for _ in 0..2 {
            assert_eq!(vm.run().unwrap_err().message(), "display");
        }
    }
}

#[test]
fn the_resolver() {
    let compiler = Compiler::new().resolver(|name| {
        callback();
        Ok(Some((format!("{name}.py"), Vec::new())))
    });
    let compile =
        |_: &mut Vm| compiler.compile("import one\ntry: import two\nexcept ImportError: pass", "a.py").map(drop);
    assert_eq!(at_each_callback(|| builder("").build().unwrap(), compile), 2);
}

#[cfg(feature = "serde")]
#[test]
fn serde_at_any_depth() {
    use keelback::Serde;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    struct Nest(Vec<Nest>);

    impl Serialize for Nest {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            callback();
            self.0.serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for Nest {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Nest, D::Error> {
            callback();
            Vec::deserialize(deserializer).map(Nest)
        }
    }

    let nest = (1..20).fold(Nest(Vec::new()), |inner, _| Nest(vec![inner]));
    for tier in TIERS {
        let builder = || builder("def go(x): return echo(x)").tier(tier).function("echo", |nest: Serde<Nest>| nest);
        let go = |vm: &mut Vm| vm.call::<Serde<Nest>>("go", (Serde(&nest),)).map(drop);
        assert_eq!(at_each_callback(|| crate::loaded(builder()), go), 80);
    }
}

thread_local! {
    static EXPLODED: Cell<u32> = const { Cell::new(0) };
}

/// Its destructor panics, with a payload whose destructor panics.
struct Bomb;

impl Drop for Bomb {
    fn drop(&mut self) {
        struct Payload;

        impl Drop for Payload {
            fn drop(&mut self) {
                panic!("payload");
            }
        }

        EXPLODED.set(EXPLODED.get() + 1);
        std::panic::panic_any(Payload);
    }
}

impl Bomb {
    fn hold(&self) {}
}

impl Write for Bomb {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn destructors_of_all_that_a_vm_owns() {
    for tier in TIERS {
        EXPLODED.set(0);
        let [function, method, clock, observer, fetch] = [Bomb, Bomb, Bomb, Bomb, Bomb];
        let source = "kept = bomb(), bomb()\nbomb()\nasync def wait(): await later()";
        let builder = (builder(source).tier(tier).output(Bomb))
            .class(HostClass::new("Bomb").method("hold", move |_: &mut Bomb| method.hold()))
            .function("bomb", || HostObject(Bomb))
            .function("unused", move || function.hold())
            .async_function("later", || {
                let bomb = Bomb;
                async move { bomb.hold() }
            })
            .lazy_data(&[], move |_| fetch.hold())
            .jit_observer(move |_| observer.hold())
            .clock(move || {
                clock.hold();
                Duration::ZERO
            });
        let mut vm = crate::loaded(builder);
        vm.collect();
        assert!(EXPLODED.get() > 0);

        let _ = vm.begin_call("wait", ()).unwrap();
        vm.cancel();
        let _ = vm.begin_call("wait", ()).unwrap();
        let _ = vm.resume(()).unwrap();
        let _ = vm.begin_call("wait", ()).unwrap();
        (0..2).for_each(|_| vm.queue_response("later", HostObject(Bomb)).unwrap());
        vm.clear_responses();
        (0..2).for_each(|_| vm.trace(Some(Box::new(Bomb))));

        vm.queue_response("later", HostObject(Bomb)).unwrap();
        drop(vm);
        assert_eq!(EXPLODED.take(), 17);
    }
}

#[test]
fn a_payload_whose_destructor_panics() {
    for tier in TIERS {
        let mut vm = builder("blow()").tier(tier).function("blow", || drop(Bomb)).build().unwrap();
        for _ in 0..2 {
            assert_eq!(vm.run().unwrap_err().kind(), ErrorKind::Panic);
        }
    }
}
