use std::ops::Range;
use std::path::Path;

use keelback::{Compiler, ErrorKind, Limits, Program, Progress, Reload, State, Suspension, Tier, Vm, VmBuilder};
use keelback_bytecode::seal;

use crate::{Printed, program};

const FIXTURE_OUTPUT: &str = "42 True ['c', 'd'] [range(3, 9, 2), bytearray(b'\\x00\\x01'), slice(1, None, None), {1}, \
    dict_items([('a', None), ('c', None), ('d', None)])] 2\n";

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)).unwrap()
}

fn asking(builder: VmBuilder) -> VmBuilder {
    builder.suspending_function("ask", ..)
}

fn saved_at_ask(source: &str) -> Vec<u8> {
    let mut vm = asking(Vm::builder(&program(source))).build().unwrap();
    assert!(matches!(vm.begin().unwrap(), Progress::Suspended(_)));
    vm.save().unwrap()
}

fn restore(bytes: &[u8]) -> Result<Vm, keelback::Error> {
    asking(Vm::restore(bytes)?).build()
}

fn position_of(part: &[u8], bytes: &[u8]) -> usize {
    bytes.windows(part.len()).position(|window| window == part).unwrap()
}

/// Where the image of the carried library code is. The checksum of the whole library is before it and its length.
fn carried_code(bytes: &[u8]) -> Range<usize> {
    let magic = keelback_bytecode::MAGIC;
    let start = bytes.windows(magic.len()).rposition(|window| window == magic).unwrap();
    let length =
        |width: usize| bytes[start - width..start].iter().rfold(0, |n, byte| n << 7 | usize::from(byte & 0x7F));
    let is_sealed = |range: &Range<usize>| {
        let body = bytes.get(range.start + 12..range.end);
        body.is_some_and(|body| keelback_bytecode::crc32(body).to_le_bytes() == bytes[start + 8..start + 12])
    };
    (1..4).map(|width| start..start + length(width)).find(is_sealed).unwrap()
}

/// The bytes as if a release with another library had saved them.
fn from_another_release(mut bytes: Vec<u8>) -> Vec<u8> {
    let checksum = carried_code(&bytes).start - 4;
    bytes[checksum] ^= 1;
    seal(&mut bytes);
    bytes
}

#[test]
fn format_1_is_restored() {
    let printed = Printed::default();
    let builder = Vm::restore(&fixture("saved_v1.kbs")).unwrap().function("other", || ()).output(printed.clone());
    let mut vm = asking(builder).build().unwrap();
    let Some(Suspension::HostAwait(call)) = vm.suspension() else { panic!("it waits for the host") };
    assert_eq!((call.name(), call.arguments()[0].as_str()), ("ask", Some("how far?")));
    assert_eq!(vm.resume(40).unwrap(), Progress::Completed);
    assert_eq!(printed.take(), FIXTURE_OUTPUT);
}

#[test]
fn format_1_is_restored_inside_the_library() {
    let source = String::from_utf8(fixture("saved_library_v1.py")).unwrap();
    let (restored, unbroken) = (Printed::default(), Printed::default());
    let builder = Vm::restore(&fixture("saved_library_v1.kbs")).unwrap().output(restored.clone());
    assert_eq!(asking(builder).build().unwrap().resume(40).unwrap(), Progress::Completed);
    let builder = Vm::builder(&program(&source)).variadic_function("ask", .., |_| 40).output(unbroken.clone());
    builder.build().unwrap().run().unwrap();
    let printed = restored.take();
    assert!(printed.starts_with("left\n['woke', [1, 3, 2]]\n"), "{printed}");
    assert_eq!(printed, unbroken.take());
}

#[test]
fn a_map_that_was_saved_while_running_outlives_an_exception() {
    let source = "
shares = map(lambda n: 6 // (n or ask()), [2, 0, 3])
next(shares)
try:
    next(shares)
except ZeroDivisionError:
    print(list(shares))
";
    let printed = Printed::default();
    let builder = Vm::restore(&saved_at_ask(source)).unwrap().output(printed.clone());
    assert_eq!(asking(builder).build().unwrap().resume(0).unwrap(), Progress::Completed);
    assert_eq!(printed.take(), "[2]\n");
}

#[test]
fn an_image_of_format_1_runs() {
    let (program, printed) = (Program::from_image(fixture("image_v1.kbc")).unwrap(), Printed::default());
    Vm::builder(&program).variadic_function("ask", .., |_| 40).output(printed.clone()).build().unwrap().run().unwrap();
    assert_eq!(printed.take(), FIXTURE_OUTPUT);
}

#[test]
fn an_image_of_format_1_uses_the_library() {
    let compiled = program(&String::from_utf8(fixture("saved_library_v1.py")).unwrap());
    let [old, new] = [Program::from_image(fixture("image_library_v1.kbc")).unwrap(), compiled].map(|program| {
        let printed = Printed::default();
        let builder = Vm::builder(&program).variadic_function("ask", .., |_| 40).output(printed.clone());
        builder.build().unwrap().run().unwrap();
        printed.take()
    });
    assert!(old.starts_with("left\n"), "{old}");
    assert_eq!(old, new);
}

#[test]
fn an_image_of_a_newer_format_is_refused_by_name() {
    let mut image = fixture("image_v1.kbc");
    image[4] = 2;
    let error = Program::from_image(image).err().unwrap();
    assert!(error.message().contains("format version 2"), "{error}");
}

#[test]
fn what_cannot_be_restored_is_refused_by_name() {
    let bytes = saved_at_ask("kind = list\nsorted([2, 1], key=ask)");
    let refusal = |change: &dyn Fn(&mut Vec<u8>), sealed: bool| {
        let mut bytes = bytes.clone();
        change(&mut bytes);
        if sealed {
            seal(&mut bytes);
        }
        let error = restore(&bytes).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Restore);
        error.message().to_owned()
    };
    assert_eq!(refusal(&|bytes| bytes[4] = 7, true), "the saved VM has format 7, and this release reads 1 to 1");
    assert_eq!(refusal(&|bytes| bytes.truncate(3), false), "these bytes are not a saved VM");
    assert_eq!(refusal(&|bytes| bytes[99] ^= 1, false), "the saved VM is damaged: its checksum is wrong");
    let class = position_of(b"\x04list\0", &bytes) + 2;
    assert_eq!(
        refusal(&|bytes| bytes[class] = b'o', true),
        "the saved VM is using the class lost, which this release lacks"
    );
    let error = Vm::restore(&bytes).unwrap().build().err().unwrap();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Link, "the saved VM needs the host function 'ask'"));
}

#[test]
fn the_limits_hold_for_what_is_restored() {
    let bytes =
        saved_at_ask("items = [[n] for n in range(5000)]\ndef down(n): return down(n - 1) if n else ask()\ndown(50)");
    let changes: [fn(&mut Limits); 3] =
        [|limits| limits.heap_bytes = 64 << 10, |limits| limits.max_objects = 1000, |limits| limits.max_depth = 20];
    for change in changes {
        let mut limits = Limits::none();
        change(&mut limits);
        assert_eq!(
            asking(Vm::restore(&bytes).unwrap()).limits(limits).build().err().unwrap().kind(),
            ErrorKind::Memory
        );
    }
}

#[test]
fn the_budget_and_a_scripts_own_guard_go_on() {
    let mut vm = restore(&saved_at_ask(
        "import runtime\nruntime.guard(ops=5000)\nfor n in range(900): pass\nask()\nwhile True: pass",
    ))
    .unwrap();
    assert!(vm.budget_used() > 1800);
    assert_eq!(vm.resume(()).unwrap_err().kind(), ErrorKind::Budget);
    assert!(vm.stats().instructions < 6000);
}

#[test]
fn deep_data_needs_no_deep_stack() {
    let work = || {
        let mut vm =
            restore(&saved_at_ask("chain = None\nfor n in range(50_000): chain = [chain]\nask()\nlen(chain)")).unwrap();
        assert_eq!((vm.resume(()).unwrap(), vm.result::<i64>().unwrap()), (Progress::Completed, 1));
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_vm_between_runs_keeps_its_timers_and_its_old_code() {
    let source = "import runtime\nlog = [lambda: 'old']\nruntime.every(10, lambda: log.append(1))\ndef look(): return log[0](), len(log)";
    let mut vm = Vm::builder(&program(source)).build().unwrap();
    vm.start().unwrap();
    vm.reload(&program(&source.replace("'old'", "'new'")), Reload::KeepGlobals).unwrap();
    let mut vm = restore(&vm.save().unwrap()).unwrap();
    assert_eq!(vm.state(), State::Completed);
    vm.advance(std::time::Duration::from_millis(20)).unwrap();
    assert_eq!(vm.call::<(String, i64)>(0, ()).unwrap(), ("old".to_owned(), 3));
}

/// Waits in most kinds of frame, with most kinds of object alive.
const BUSY: &str = r#"
import collections, dataclasses, functools, re, runtime

@dataclasses.dataclass
class Pair:
    left: int
    right: str

class Odd(dict):
    __slots__ = ("made_up",)
    def __bool__(self): return bool(ask(1))
    def __radd__(self, other): return ask(other)
    def __iter__(self): return iter((ask(2), 3))
    def __getattr__(self, name): return lambda: ask(len(name))
    def __setitem__(self, key, value): ask(value)

class Late(Exception):
    def __init__(self): self.why = ask(4)

def inner(n):
    try:
        yield ask(n)
    finally:
        print("finally", ask(5))

def outer():
    yield from inner(6)

async def task(n):
    await runtime.sleep(n)
    print(ask(n))

odd, queue, pair, pattern = Odd(), collections.deque([1, 2]), Pair(1, "one"), re.compile("a+")
setattr(pair, "".join(["un", "written"]), 2**90)
first, second = odd
odd[0] = 7
print(first, 1 + odd, odd.anything(), "yes" if odd else "no", [*odd], [x for x in odd], [*outer()])
try:
    raise Late
except Late as error:
    print(ask(error.why), sorted([3, 1, 2], key=functools.partial(ask)), error.__traceback__.tb_lineno)
total = 0
for n in range(300):
    total += n if n % 100 else ask(n)
runtime.spawn(task(20))
runtime.spawn(task(10))
print(total, queue, pair == Pair(1, "one"), vars(pair), pattern.findall("aab a"))
"#;

/// The output and the count, when `hop` has the VM at each suspension.
fn run_busy(tier: Tier, slice: u64, hop: &mut dyn FnMut(&mut Vm) -> Option<Vec<u8>>) -> (String, u64) {
    let printed = Printed::default();
    let build = |builder| asking(builder).tier(tier).output(printed.clone()).build().unwrap();
    let mut vm = build(Vm::builder(&program(BUSY)));
    vm.set_slice(slice);
    let mut progress = vm.begin().unwrap();
    while let Progress::Suspended(reason) = progress {
        if let Some(bytes) = hop(&mut vm) {
            vm = build(Vm::restore(&bytes).unwrap());
            vm.set_slice(slice);
            assert_eq!(vm.suspension(), Some(&reason));
        }
        progress = match reason {
            Suspension::HostAwait(call) => vm.resume(call.arguments()[0].clone()),
            _ => vm.resume(()),
        }
        .unwrap_or_else(|error| panic!("{error}"));
    }
    (printed.take(), vm.stats().instructions)
}

#[test]
fn saving_at_every_suspension_changes_neither_output_nor_count() {
    let expected = run_busy(Tier::Interp, 0, &mut |_| None);
    for (tier, slice) in [(Tier::Interp, 97), (Tier::Jit, 0)] {
        assert_eq!(run_busy(tier, slice, &mut |vm| vm.save().ok().or_else(|| panic!("it saves"))), expected);
    }
}

#[test]
fn carried_library_code_goes_on_and_levels_off() {
    let (expected, mut sizes) = (run_busy(Tier::Interp, 0, &mut |_| None).0, Vec::new());
    for tier in [Tier::Interp, Tier::Jit] {
        let (printed, _) = run_busy(tier, 0, &mut |vm| {
            let bytes = vm.save().unwrap();
            sizes.push(carried_code(&bytes).len());
            Some(from_another_release(bytes))
        });
        assert_eq!(printed, expected);
    }
    assert!(sizes.iter().all(|&size| size < sizes[0] * 3 / 2), "{sizes:?}");
}

#[test]
fn carried_library_code_shares_the_event_queue() {
    let source = "import runtime\nseen = []\nruntime.on('tick')(seen.append)\ndef send(n): runtime.emit('tick', n)";
    let mut vm = Vm::builder(&program(source)).build().unwrap();
    vm.start().unwrap();
    let mut limits = Limits::none();
    limits.max_queued = 2;
    let mut vm = Vm::restore(&from_another_release(vm.save().unwrap())).unwrap().limits(limits).build().unwrap();
    (0..5).for_each(|n| vm.call::<()>("send", (n,)).unwrap());
    assert_eq!(vm.global::<Vec<i64>>("seen").unwrap(), [0, 1, 2, 3, 4]);
}

#[test]
fn carried_library_code_survives_a_reload() {
    let source = "import fractions\nlazy = map(fractions.Fraction, '12')\ndef take(): return str(next(lazy) / 4)";
    let mut vm = Vm::builder(&program(source)).build().unwrap();
    vm.start().unwrap();
    let mut vm = restore(&from_another_release(vm.save().unwrap())).unwrap();
    assert_eq!(vm.call::<String>("take", ()).unwrap(), "1/4");
    vm.reload(&program(source), Reload::KeepGlobals).unwrap();
    assert_eq!(vm.call::<String>("take", ()).unwrap(), "1/2");
}

/// It waits with typed registers in a function's frame and in a generator.
const TYPED: &str = "
def halves(n: int, x: float):
    while n > 0:
        yield x
        n -= 1
        x = x / 2.0
def work(n: int, x: float):
    total: int = 0
    for half in halves(n, x):
        ask()
        total = (total * n + n) // 2 % 1000 - n
        x = x * x + x
        if total < n: total += 3
    return total, x, half
repr(work(ask(), 0.25))
";

/// The bytes at the last suspension, and the result.
fn run_typed(tier: Tier, hops: bool) -> (Vec<u8>, String) {
    let program = Compiler::new().static_types(true).compile(TYPED, "typed.py").unwrap();
    let (mut vm, mut saves) = (asking(Vm::builder(&program)).tier(tier).build().unwrap(), Vec::new());
    vm.set_slice(if tier == Tier::Interp { 5 } else { 0 });
    let mut progress = vm.begin().unwrap();
    while let Progress::Suspended(reason) = progress {
        let bytes = vm.save().unwrap();
        if hops {
            vm = asking(Vm::restore(&bytes).unwrap()).tier(tier).build().unwrap();
            vm.set_slice(if tier == Tier::Interp { 5 } else { 0 });
        }
        let waits = matches!(reason, Suspension::HostAwait(_));
        saves.extend(waits.then_some(bytes));
        progress = if waits { vm.resume(7) } else { vm.resume(()) }.unwrap();
    }
    (saves.swap_remove(3), vm.result().unwrap())
}

#[test]
fn static_types_survive_saving() {
    let (_, expected) = run_typed(Tier::Interp, false);
    assert_eq!([Tier::Interp, Tier::Jit].map(|tier| run_typed(tier, true).1), [&*expected; 2]);
}

/// Typed instructions test no tags. Whatever is in their registers, they must give numbers and never a handle.
#[test]
fn a_wrong_type_in_a_saved_typed_register_is_harmless() {
    let (bytes, _) = run_typed(Tier::Interp, false);
    let (int, float) = (vec![1, 14], [&[2][..], &0.0625f64.to_le_bytes()].concat());
    let others: [&[u8]; 8] = [&int, &float, &[0, 1], &[0, 5], &[3, 1, b'a'], &[4], &[16], &[21]];
    let (mut limits, mut restored) = (Limits::sandbox(), 0);
    (limits.budget, limits.budget_refills) = (5000, 0);
    for at in carried_code(&bytes).end..bytes.len() {
        let len = match bytes[at] {
            1 => int.len(),
            2 => float.len(),
            _ => continue,
        };
        for (other, tier) in others.iter().flat_map(|other| [(other, Tier::Interp), (other, Tier::Jit)]) {
            let mut bytes = bytes.clone();
            bytes.splice(at..bytes.len().min(at + len), other.iter().copied());
            seal(&mut bytes);
            let build = |builder| asking(builder).limits(limits).tier(tier).stress_collector(true).build();
            let Ok(mut vm) = Vm::restore(&bytes).and_then(build) else { continue };
            restored += 1;
            (0..20).take_while(|_| matches!(vm.resume(()), Ok(Progress::Suspended(_)))).count();
            assert!(vm.save().is_ok());
        }
    }
    assert!(restored > 5 * 2 * others.len(), "only {restored} were restored, which tests little");
}

/// `KEELBACK_DAMAGE_ROUNDS` makes this a longer hunt.
#[test]
fn damaged_bytes_never_harm_the_host() {
    let mut samples = vec![fixture("saved_v1.kbs"), run_typed(Tier::Interp, false).0];
    run_busy(Tier::Interp, 1500, &mut |vm| {
        samples.extend(vm.save());
        None
    });
    let rounds = std::env::var("KEELBACK_DAMAGE_ROUNDS").map_or(600, |rounds| rounds.parse().unwrap());
    let mut seed: u64 = rounds;
    let mut random = move |below: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % below
    };
    let (mut limits, mut restored) = (Limits::sandbox(), 0);
    (limits.budget, limits.budget_refills) = (30_000, 0);
    for round in 0..rounds {
        let mut bytes = samples[random(samples.len())].clone();
        // The image has a checksum and tests of its own. The frames are at the end.
        let start = 14 + (usize::from(bytes[12] & 0x7F) | usize::from(bytes[13]) << 7);
        let code = carried_code(&bytes);
        let damaged = match round % 8 {
            0 | 3 | 6 => bytes.len() - 120..bytes.len(),
            1 => start..code.start,
            2 => code.clone(),
            _ => code.end..bytes.len(),
        };
        if damaged.start < code.end {
            bytes = from_another_release(bytes);
        }
        for _ in 0..=random(3) {
            let [at, other] = [(); 2].map(|()| damaged.start + random(damaged.len()));
            bytes[at] =
                [bytes[at].wrapping_add(1), bytes[at].wrapping_sub(1), bytes[other], random(256) as u8][random(4)];
        }
        seal(&mut bytes[code]);
        seal(&mut bytes);
        let tier = if round % 16 == 0 { Tier::Jit } else { Tier::Auto };
        let build = |builder| asking(builder).limits(limits).tier(tier).output(std::io::sink()).build();
        let Ok(mut vm) = Vm::restore(&bytes).and_then(build) else { continue };
        restored += 1;
        (0..vm.frames().len()).for_each(|frame| drop(vm.locals(frame)));
        let again = vm.save();
        assert!(again.is_ok_and(|bytes| !bytes.is_empty()) || vm.budget_used() > 0);
        (0..60).take_while(|_| matches!(vm.resume(1), Ok(Progress::Suspended(_)))).count();
        if round % 8 == 0 {
            drop(vm.reload(&program("class Odd(dict): pass\nodd = pair = 1"), Reload::KeepGlobals));
        }
    }
    assert!(restored > rounds / 20, "only {restored} were restored, which tests little");
}

/// Saved bytes can name the library's private functions too, and so call them with anything.
#[test]
fn no_native_trusts_its_caller() {
    const BUILTIN_TAG: u8 = 5;
    let calls = std::env::var("KEELBACK_DAMAGE_ROUNDS").map_or(20, |rounds| rounds.parse::<u64>().unwrap() / 100);
    let bytes = saved_at_ask(&format!("function, calls = hex, {calls}\n{}", include_str!("any_arguments.py")));
    let spelled = |function: u32| {
        let mut value = keelback_interp::snapshot::Output(vec![BUILTIN_TAG]);
        value.number(function);
        value.0
    };
    let (entry, objects) = (spelled(keelback_interp::builtin::HEX.index()), carried_code(&bytes).end);
    let at = objects + position_of(&entry, &bytes[objects..]);
    let library = &keelback_interp::library::FULL;
    let image = keelback_bytecode::Image::open(library.image).unwrap();
    let (mut limits, mut harmful) = (Limits::sandbox(), Vec::new());
    (limits.budget, limits.heap_bytes, limits.budget_refills) = (2000 * calls, 1 << 20, 100);
    for (index, _) in (0..).zip(library.natives).filter(|(_, native)| native.is_some()) {
        let function = image.function(index).unwrap();
        let names =
            [image.module(function.module).unwrap().name, function.name].map(|name| image.string(name).unwrap());
        let mut bytes = bytes.clone();
        bytes.splice(at..at + entry.len(), spelled(index));
        seal(&mut bytes);
        let mut vm = asking(Vm::restore(&bytes).unwrap()).limits(limits).output(std::io::sink()).build().unwrap();
        let call = std::panic::AssertUnwindSafe(|| drop(vm.resume(function.parameters.len() as i64)));
        harmful.extend(std::panic::catch_unwind(call).err().map(|_| names));
    }
    assert!(harmful.is_empty(), "{harmful:?}");
}
