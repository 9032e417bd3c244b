use keelback::{Collector, CollectorMode, ErrorKind, Ref};

use crate::{builder, loaded};

const SOURCE: &str = "def make(n): return [7] * n\ndef size(x): return len(x)";

#[test]
fn a_reference_is_a_root_until_dropped_on_any_thread() {
    let mut vm = loaded(builder(SOURCE));
    let big: Ref = vm.call("make", (100_000,)).unwrap();
    let clone = big.clone();
    drop(big);
    vm.call::<()>("make", (1,)).unwrap();
    vm.collect();
    assert_eq!(vm.call::<usize>("size", (&clone,)).unwrap(), 100_000);
    assert!(vm.stats().heap_used > 800_000);
    std::thread::spawn(move || drop(clone)).join().unwrap();
    vm.collect();
    assert!(vm.stats().heap_used < 100_000);
}

#[test]
fn slots_are_reused_without_confusion() {
    let mut vm = loaded(builder(SOURCE).stress_collector(true));
    let kept = vm.hold(vec!["kept for a long time"]).unwrap();
    for n in 0..600 {
        let passing: Ref = vm.call("make", (n % 3,)).unwrap();
        assert_eq!(vm.read::<Vec<u8>>(&passing).unwrap(), vec![7; n % 3]);
    }
    assert_eq!(vm.read::<Vec<String>>(&kept).unwrap(), ["kept for a long time"]);
    assert!(vm.stats().heap_used < 8000);
}

#[test]
fn another_vm_refuses_it() {
    let (mut one, mut other) = (loaded(builder(SOURCE)), loaded(builder(SOURCE)));
    let (foreign, _own): (Ref, Ref) = (one.global("size").unwrap(), other.global("size").unwrap());
    drop(one);
    assert_eq!(other.call::<()>(&foreign, ("",)).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(other.call::<()>("size", (&foreign,)).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(other.read::<()>(&foreign).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(other.call::<u8>("size", ("ab",)).unwrap(), 2);
}

#[test]
fn a_reset_of_the_heap_spares_it() {
    let mut vm = loaded(builder(SOURCE).collector(Collector::new(CollectorMode::Arena)));
    vm.mark_heap().unwrap();
    let list: Ref = vm.call("make", (2,)).unwrap();
    vm.reset_heap().unwrap();
    assert_eq!(vm.read::<Vec<u8>>(&list).unwrap(), [7, 7]);
}
