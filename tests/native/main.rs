//! What native code takes from its host: memory, address space, mappings, threads and machine stack.
#![cfg(any(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")), all(windows, target_arch = "x86_64")))]

#[cfg(target_os = "linux")]
mod process;
#[path = "../common/stack.rs"]
mod small_stack;
mod stack;
mod table;

use keelback::{Limits, Program, Tier, Vm, VmBuilder};

const HOT: &str = "
def total(count):
    result = 0
    for i in range(count):
        result += i
    return result

kept = []
def keep(count):
    for i in range(count):
        kept.append((i, len(kept)))
    return sum(pair[1] - pair[0] for pair in kept) // count
";

fn builder(source: &str, tier: Tier) -> VmBuilder {
    Vm::builder(&Program::compile(source, "test.py").unwrap()).tier(tier).output(std::io::sink())
}

fn limits(heap_bytes: usize, max_objects: usize) -> Limits {
    let mut limits = Limits::none();
    (limits.heap_bytes, limits.max_objects) = (heap_bytes, max_objects);
    limits
}

/// A VM that has run a loop which is long enough for any tier to compile.
fn heated(builder: VmBuilder) -> Vm {
    let mut vm = builder.build().unwrap();
    vm.run().unwrap();
    assert_eq!(vm.call::<i64>("total", (30_000,)).unwrap(), 449_985_000);
    vm
}

/// CI runs this on an emulated processor without SSE4.1 too.
#[test]
fn hot_code_rounds_floats() {
    let source = format!("{}\nt + sum(math.ceil(i * -0.3) for i in range(50_000))", include_str!("hot_floor.py"));
    let mut vm = builder(&source, Tier::Auto).build().unwrap();
    assert_eq!(vm.eval::<i64>().unwrap(), 1_349_998_200_000 - 374_970_000);
    assert!(vm.stats().jit_compiled >= 2);
}
