//! Arena mode: mark, reset, and what is stale afterwards.

use std::time::Duration;

use keelback::{Collector, CollectorMode, ErrorKind, Limits};

use crate::script::{Script, each_built, each_tier, heap};

/// The script has started, and its heap is marked.
fn marked(source: &str) -> impl Iterator<Item = Script> + use<> {
    let arena = Collector::new(CollectorMode::Arena);
    each_built(source, move |builder| builder.collector(arena).limits(heap(1 << 20))).map(|mut script| {
        script.start().and_then(|()| script.mark_heap()).unwrap();
        script
    })
}

#[test]
fn a_mark_needs_an_arena_and_a_reset_needs_a_mark() {
    for mut script in each_tier("", Limits::none()) {
        assert_eq!(script.mark_heap().unwrap_err().kind(), ErrorKind::Usage);
        assert_eq!(script.reset_heap().unwrap_err().kind(), ErrorKind::Usage);
    }
}

#[test]
fn memory_levels_off_with_resets_and_runs_out_without() {
    let source = "
import runtime
class State: pass
state = State()
state.count = 0
@runtime.on('tick')
def tick(n):
    import math
    class Local:
        def __init__(self): self.values = [(i, 'a long constant') for i in range(100)]
    state.latest = state.later = state.last = tick.note = Local()
    state.count += math.floor(len(state.last.values) / 100)
    try: 1 / 0
    except ZeroDivisionError: pass
    if n: print(state.count)
";
    for mut script in marked(source) {
        let mut used = Vec::new();
        for _ in 0..300 {
            script.emit("tick", 0).and_then(|()| script.reset_heap()).unwrap();
            used.push(script.stats().heap_used);
        }
        assert_eq!(used[100], used[299]);
        let error = (0..300).find_map(|_| script.emit("tick", 0).err()).unwrap();
        assert_eq!((error.kind(), script.stats().collections), (ErrorKind::Memory, 0));
        script.reset_heap().and_then(|()| script.emit("tick", 1)).unwrap();
        assert!(script.printed().trim().parse::<u32>().unwrap() > 300);
    }
}

#[test]
fn timers_and_tasks_outlive_a_reset() {
    let source = "
import runtime
async def count():
    seen = []
    while len(seen) < 3:
        await runtime.sleep(10)
        seen = seen + [runtime.now()]
    print(seen)
runtime.every(15, lambda: runtime.after(1, print, ['later']))
runtime.spawn(count)
";
    for mut script in marked(source) {
        for _ in 0..31 {
            script.advance(Duration::from_millis(1)).and_then(|()| script.reset_heap()).unwrap();
        }
        assert_eq!(script.printed(), "['later']\n[10, 20, 30]\n['later']\n");
    }
}

#[test]
fn every_place_that_held_a_dropped_object_is_stale() {
    let source = "
import runtime
class Holder: pass
class Changed: pass
holder, changed, items, table = Holder(), Changed(), [0], {}
def make_cell():
    cell = None
    def access(*value):
        nonlocal cell
        if value: cell, = value
        return cell
    return access
def keeper():
    kept = None
    while True: kept = (yield kept) or kept
access, generator = make_cell(), keeper()
next(generator)
@runtime.on('store')
def store(_):
    global variable
    class New:
        def method(self): return 'still works'
    variable = holder.field = Holder.shared = items[0] = table['key'] = access.attribute = [1]
    access(variable), generator.send(variable)
    changed.__class__ = New
@runtime.on('use')
def use(_):
    crowd = [[n] for n in range(100)]
    for read in (lambda: variable, lambda: holder.field, lambda: holder.shared, lambda: items[0], lambda: table['key'],
                 lambda: access.attribute, access, lambda: next(generator)):
        try:
            print(read()[0], end=' ')
        except ReferenceError:
            print('stale', end=' ')
    print(changed.method())
";
    for mut script in marked(source) {
        for _ in 0..3 {
            script.emit("store", ()).and_then(|()| script.emit("use", ())).unwrap();
            assert_eq!(script.printed(), "1 ".repeat(8) + "still works\n");
            script.reset_heap().and_then(|()| script.emit("use", ())).unwrap();
            assert_eq!(script.printed(), "stale ".repeat(8) + "still works\n");
        }
    }
}

#[test]
fn every_use_of_a_stale_value_traps() {
    let uses = "x + 1|1 + x|-x|x * 2|x < 1|x == 1|x == x|1 != x|[x] == [1]|not x|bool(x)|1 if x else 2|x[0]|x[1:]|[1][x]|\
        x.name|x.method()|x.__class__|x()|len(x)|hash(x)|{x: 1}|{x}|{}[x]|1 in x|x in [1]|x in {1}|iter(x)|next(x)|list(x)|[*x]|\
        {**x}|print(x)|print([x])|str(x)|repr(x)|f'{x}'|f'{x:5}'|'%s' % x|'{}'.format(x)|int(x)|float(x)|abs(x)|type(x)|\
        isinstance(x, list)|isinstance(1, x)|sorted([x, x])|sum([x])|max(x, 1)|any([x])|range(x)|''.join([x])|'a'.split(x)|\
        dict(x)|print(*x)|getattr(x, 'name', 0)|hasattr(x, 'name')|setattr(x, 'name', 0)|round(x)|bytes(x)|\
        x.name = 1|x[0] = 1|del x[0]|del x.name|x += 1|a, b = x|for _ in x: pass|with x: pass|raise x|class C(x): pass|\
        match x:\n     case [a]: pass|try: 1 / 0\n    except x: pass";
    let mut silent = Vec::new();
    for statement in uses.split('|') {
        let source = format!(
            "import runtime\n@runtime.on('make')\ndef make(_):\n    global dropped\n    dropped = [1]\n\
             @runtime.on('use')\ndef use(_):\n    x = dropped\n    {statement}"
        );
        for mut script in marked(&source) {
            script.emit("make", ()).and_then(|()| script.reset_heap()).unwrap();
            match script.emit("use", ()) {
                Err(error) if error.class() == "ReferenceError" && error.message().starts_with("stale") => {}
                outcome => silent.push((statement, outcome.map_err(|error| error.message().to_owned()))),
            }
        }
    }
    assert!(silent.is_empty(), "{silent:?}");
}
