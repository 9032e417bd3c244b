//! Many VMs run at once over one program, and none sees another's globals, classes or traps.

use std::sync::Barrier;
use std::thread;

use keelback::{ErrorKind, Limits, Tier, Vm};

use crate::compile;

const SOURCE: &str = "
class Counter:
    step = 0
    def add(self, total): return total + self.step
calls = 0
def work(step, rounds):
    global calls
    calls += 1
    Counter.step, total, counter = step, 0, Counter()
    for n in range(rounds):
        total = counter.add(total) + len([n])
    return total, calls
";

#[test]
fn many_vms_share_one_program() {
    const THREADS: usize = 12;
    let (program, barrier) = (compile(SOURCE), Barrier::new(THREADS));
    let mut limits = Limits::sandbox();
    limits.budget = 500_000;
    let serve = |step: usize| {
        let tier = [Tier::Interp, Tier::Jit, Tier::Auto][step % 3];
        barrier.wait();
        let counts = (0..4).map(|_| {
            let mut vm = Vm::builder(&program).tier(tier).limits(limits).build().unwrap();
            vm.run().unwrap();
            assert_eq!(vm.call::<(usize, i32)>("work", (step, 20_000)).unwrap(), (20_000 * (step + 1), 1));
            assert_eq!(vm.call::<()>("work", (step, i32::MAX)).unwrap_err().kind(), ErrorKind::Budget);
            assert_eq!(vm.call::<(f64, i32)>("work", (0.5, 100)).unwrap(), (150.0, 3));
            vm.stats().instructions
        });
        counts.collect::<Vec<_>>()
    };
    let counts: Vec<u64> = thread::scope(|scope| {
        let threads: Vec<_> = (0..THREADS).map(|step| scope.spawn(move || serve(step))).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    assert!(counts.iter().all(|&count| count == counts[0]), "{counts:?}");
}
