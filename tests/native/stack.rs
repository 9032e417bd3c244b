//! Native frames, the interpreter beneath them and the compiler beneath that all fit on the smallest common thread.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use keelback::Tier;

use crate::builder;
use crate::small_stack::on_a_small_stack;

/// What the VM may have taken when it calls a host function.
const MOST_AT_A_CALLBACK: usize = 100 << 10;

#[inline(never)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// Runs a script in each tier on a small thread. It may call `probe()` where it is deepest.
fn fits(source: &str) {
    let mut results = Vec::new();
    for tier in [Tier::Interp, Tier::Auto, Tier::Jit] {
        let deepest = Arc::new(AtomicUsize::new(usize::MAX));
        let [probed, observed] = [(); 2].map(|()| deepest.clone());
        let builder = builder(source, tier).function("probe", move || _ = probed.fetch_min(position(), Relaxed));
        let mut vm = builder.jit_observer(move |_| _ = observed.fetch_min(position(), Relaxed)).build().unwrap();
        let run = move || (position(), vm.eval::<f64>().unwrap(), vm.stats().jit_compiled);
        let (start, result, compiled) = on_a_small_stack(run);
        let taken = start.saturating_sub(deepest.load(Relaxed));
        eprintln!("{tier:?}: {taken} bytes, {compiled} units");
        assert!(taken <= MOST_AT_A_CALLBACK && (compiled > 0) == (tier != Tier::Interp));
        results.push(result);
    }
    assert_eq!(results, [results[0]; 3]);
}

fn each(count: usize, item: impl Fn(usize) -> String, between: &str) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(between)
}

/// Calls a new function, and so compiles it, under each number of native frames and interpreters in turn.
fn at_every_depth(definitions: &str, function: impl Fn(usize) -> String) -> String {
    const COUNT: usize = 12;
    let (functions, names) = (each(COUNT, function, "\n"), each(COUNT, |n| format!("f{n}"), ", "));
    format!(
        "{definitions}\n{functions}
def through(*arguments, **keywords):
    depth, function = arguments
    return CHAIN[depth % 7](*[depth - 1, function], **keywords) if depth else function()
CHAIN = [through] * 7
for _ in range(800):
    for function in (int, float, lambda: 0, lambda: 1): through(9, function, z=1)
sum(through(20 * n, function, z=1) for n, function in enumerate([{names}]))"
    )
}

#[test]
fn a_loop_gets_hot_beneath_native_frames() {
    fits(&format!("{}\n0.0", include_str!("native_frames_then_compile.py")));
    let hot = |n| format!("def f{n}():\n    probe()\n    t = 0.0\n    for i in range(12000): t += i\n    return t");
    fits(&at_every_depth("", hot));
}

#[test]
fn the_deepest_inlining_is_compiled_beneath_native_frames() {
    let nested = |n| format!("def g{n}(x):\n    for i in range(1): x = sum(g{}(y) for y in (x,))\n    return x", n + 1);
    let direct = |n| format!("def h{n}(x): return h{}(x) + 1", n + 1);
    let chains = format!("{}\ndef g4(x): return x\n{}\nh12 = g4", each(4, nested, "\n"), each(12, direct, "\n"));
    let hot = |n| format!("def f{n}():\n    t = 0.0\n    for i in range(6000): t = g0(t) + h0(0)\n    return t");
    fits(&at_every_depth(&chains, hot));
}

#[test]
fn the_largest_graph_is_compiled_beneath_native_frames() {
    let body = each(1000, |n| format!("        t = (t * 0.5 + {n}.5) if i else t"), "\n");
    let large = format!("def large():\n    t = 0.0\n    for i in range(700):\n{body}\n    return t");
    fits(&at_every_depth(&large, |n| format!("def f{n}(): return {}", if n == 5 { "large()" } else { "0.0" })));
}

/// A small function that inlines deeply is let in with room for that many frames, which mustn't be large ones.
#[test]
fn large_frames_are_not_counted_as_small_ones() {
    let sum = |call| each(200, |n| format!("v{n}"), " + ") + call;
    let made = each(200, |n| format!("v{n} = x * {n}.5"), "; ");
    let wrap = |n| format!("def w{n}(n, x): return w{}(n, x)", n + 1);
    let source = format!(
        "{}
def part(x):
    {made}
    probe()
    return {}
def w7(n, x):
    {made}
    y = part(x) + (w7(n - 1, x) if n % 9 else w0(n - 1, x) if n else 0.0)
    return ({}) * 0.0 + 1
for _ in range(600): w0(3, 0.5)
sum(w0(n, 0.5) for n in range(0, 400, 7))",
        each(7, wrap, "\n"),
        sum(""),
        sum(" + y"),
    );
    fits(&source);
}

#[test]
fn recursion_stops_short_of_the_threads_end() {
    fits("def down(n):\n    probe()\n    return n and down(n - 1) + 1.0\nsum(down(n) for n in range(0, 990, 10))");
}
