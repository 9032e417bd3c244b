//! The gate table's place is only as large as the limits, which must never show.

use keelback::{Program, Reload, Tier, Vm};

use crate::{HOT, builder, heated, limits};

#[test]
fn a_hot_vm_gets_all_that_its_limits_allow() {
    let source = format!(
        "{HOT}
def fill():
    chain, count = None, 0
    try:
        while True:
            chain = (chain,)
            count += 1
    except MemoryError:
        return count"
    );
    for limits in [limits(8 << 20, 0), limits(0, 200_000)] {
        let [interpreted, compiled] = [Tier::Interp, Tier::Jit]
            .map(|tier| heated(builder(&source, tier).limits(limits)).call::<i64>("fill", ()).unwrap());
        assert!(interpreted > 190_000 && compiled > interpreted - interpreted / 50, "{compiled}, not {interpreted}");
    }
}

#[test]
fn limits_that_are_raised_give_a_larger_heap_and_native_code_again() {
    let raises = [
        (limits(1 << 20, 0), limits(64 << 20, 0)),
        (limits(0, 5000), limits(0, 1_000_000)),
        (limits(1 << 20, 5000), limits(0, 0)),
    ];
    for (tier, (low, high)) in [Tier::Auto, Tier::Jit].into_iter().flat_map(|tier| raises.map(|raise| (tier, raise))) {
        let mut vm = heated(builder(HOT, tier).limits(low));
        (0..100).for_each(|_| assert_eq!(vm.call::<i64>("total", (1000,)).unwrap(), 499_500));
        assert_eq!(vm.call::<i64>("keep", (1000,)).unwrap(), 0);
        let before = vm.stats().jit_compiled;
        assert!(before > 0);
        vm.set_limits(high);
        assert_eq!(vm.call::<i64>("keep", (200_000,)).unwrap(), 1000);
        assert_eq!(vm.call::<i64>("total", (30_000,)).unwrap(), 449_985_000);
        assert!(vm.stats().jit_compiled > before);
    }
}

#[test]
fn limits_that_are_lowered_or_creep_up_rarely_cost_the_code() {
    let mut vm = heated(builder(HOT, Tier::Jit).limits(limits(1 << 20, 0)));
    let each_time = vm.stats().jit_compiled;
    for step in 0..200 {
        vm.set_limits(limits(if step % 2 == 0 { 1 << 20 } else { step << 18 }, 0));
        assert_eq!(vm.call::<i64>("total", (100,)).unwrap(), 4950);
    }
    assert!(vm.stats().jit_compiled <= 8 * each_time, "{:?}", vm.stats());
}

#[test]
fn a_table_may_be_larger_than_the_limits_when_it_is_pinned() {
    let source = "
many = ('a long word,' * 200_000).split(',')
def total():
    result = i = 0
    while i < 200_000:
        result += len(many[i])
        i += 1
    return result";
    let mut vm = builder(source, Tier::Auto).build().unwrap();
    vm.run().unwrap();
    vm.set_limits(limits(0, 1000));
    assert_eq!(vm.stats().jit_compiled, 0);
    assert_eq!(vm.call::<i64>("total", ()).unwrap(), 2_200_000);
    assert!(vm.stats().jit_compiled > 0);
}

/// Native code makes none of these tuples until it exits, and then it must, whatever the limits say.
#[test]
fn exits_make_their_objects_in_a_full_heap() {
    let source = "
def down(n, last):
    a, b, c = (n, n), (n, 1), (n, 2)
    deeper = down(n - 1, last) if n else last + 1
    return deeper + a[0] - b[0] + c[1] - 2
def go(last):
    try:
        return down(900, last)
    except MemoryError:
        return -1.0
for _ in range(20): down(20, 0)
";
    let mut vm = builder(source, Tier::Jit).limits(limits(0, 400)).build().unwrap();
    vm.run().unwrap();
    assert!([1.5, -1.0].contains(&vm.call::<f64>("go", (0.5,)).unwrap()));
    assert!(vm.stats().jit_exits > 0);
    assert_eq!(vm.call::<i64>("down", (10, 4)).unwrap(), 5);
}

#[test]
fn a_reloaded_or_restored_vm_has_its_own_table() {
    let program = Program::compile(HOT, "test.py").unwrap();
    let mut vm = heated(Vm::builder(&program).limits(limits(1 << 20, 0)));
    vm.reload(&program, Reload::KeepGlobals).unwrap();
    let restored = Vm::restore(&vm.save().unwrap()).unwrap().limits(limits(1 << 20, 0));
    for mut vm in [restored.build().unwrap(), vm] {
        vm.call::<i64>("total", (30_000,)).unwrap();
        let before = vm.stats().jit_compiled;
        vm.set_limits(limits(64 << 20, 0));
        assert_eq!(vm.call::<i64>("keep", (200_000,)).unwrap(), 0);
        assert!(before > 0 && vm.stats().jit_compiled > before);
    }
}
