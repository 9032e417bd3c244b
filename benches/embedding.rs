//! What a host pays for a VM, an evaluation and a suspension. Sizes are printed before the times that they go with.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use keelback::{Json, Limits, Program, Progress, Vm, VmBuilder};
use mimalloc::MiMalloc;

/// Counts all that is allocated, since a VM's own statistics leave out the host's side of it.
struct Counting;

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
}

// SAFETY: it passes every request on unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get().wrapping_add(layout.size()));
        // SAFETY: the caller's promise.
        unsafe { MiMalloc.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get().wrapping_sub(layout.size()));
        // SAFETY: the caller's promise.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn bytes_held_by<T>(make: impl FnOnce() -> T) -> usize {
    let before = HELD.get();
    let _kept = black_box(make());
    HELD.get().wrapping_sub(before)
}

fn sandboxed(program: &Program) -> VmBuilder {
    Vm::builder(program).limits(Limits::sandbox())
}

fn new_vm(criterion: &mut Criterion) {
    let program = Program::compile("max(6, 2) * 7", "line.py").unwrap();
    let run = || {
        let mut vm = sandboxed(&program).build().unwrap();
        assert_eq!(vm.eval::<i64>().unwrap(), 42);
        Box::new(vm)
    };
    println!("new_vm: {} bytes", bytes_held_by(run));
    criterion.bench_function("new_vm", |bencher| bencher.iter(run));
}

fn policy(criterion: &mut Criterion) {
    let program = Program::compile(include_str!("../examples/policy/policy.py"), "policy.py").unwrap();
    let mut vm = sandboxed(&program).build().unwrap();
    vm.set_data(Json(include_str!("../examples/policy/data.json"))).unwrap();
    vm.run().unwrap();
    let input = Json(include_str!("../examples/policy/input.json"));
    criterion.bench_function("policy_evaluation", |bencher| {
        bencher.iter(|| assert_eq!(vm.evaluate("allow", black_box(input)).unwrap(), Some(true)));
    });
}

fn suspension(criterion: &mut Criterion) {
    const COUNT: usize = 10_000;
    let program = Program::compile("total = 0\nwhile True: total += ask(total)", "ask.py").unwrap();
    let suspended = || {
        let mut vm = Vm::builder(&program).suspending_function("ask", 1..=1).build().unwrap();
        assert!(matches!(vm.begin().unwrap(), Progress::Suspended(_)));
        vm
    };
    let mut vm = suspended();
    criterion.bench_function("suspend_and_resume", |bencher| bencher.iter(|| vm.resume(black_box(1)).unwrap()));

    let many = || (0..COUNT).map(|_| suspended()).collect::<Vec<_>>();
    println!("suspended_vms: {} bytes each", bytes_held_by(many) / COUNT);
    let mut group = criterion.benchmark_group("suspended_vms");
    group.sample_size(10).bench_function("make_10000", |bencher| bencher.iter(many));
    let mut vms = many();
    group.bench_function("resume_10000", |bencher| {
        bencher.iter(|| vms.iter_mut().for_each(|vm| drop(vm.resume(1).unwrap())));
    });
}

criterion_group!(benches, new_vm, policy, suspension);
criterion_main!(benches);
