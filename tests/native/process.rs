//! These tests change or measure their whole process, so each gets one.

use std::process::Command;

use keelback::{Limits, Program, Tier, Vm};
use keelback_pages::{Code, Reservation};

use crate::{HOT, builder, heated, limits};

const MIB: usize = 1 << 20;
/// What `ulimit -v 1000000` allows.
const ADDRESS_SPACE: usize = 1_000_000 << 10;

/// Runs the calling test again, alone.
fn in_own_process(test: fn()) {
    const MARK: &str = "KEELBACK_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        return test();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", "--include-ignored", "--nocapture", std::thread::current().name().unwrap()]);
    let ended = command.env(MARK, "1").output().unwrap();
    let [printed, errors] = [&ended.stdout, &ended.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(ended.status.success() && printed.contains("1 passed"), "{}\n{printed}{errors}", ended.status);
    eprint!("{errors}");
}

/// A number from `/proc/self/status`, in bytes if it is a size.
fn status(name: &str) -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':')).unwrap().trim();
    line.strip_suffix(" kB").map_or_else(|| line.parse().unwrap(), |size| size.parse::<usize>().unwrap() << 10)
}

/// Also checks that none is both writable and executable.
fn mappings() -> usize {
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    maps.lines().inspect(|line| assert!(!line.contains(" rwx"), "{line}")).count()
}

/// The host can still make thousands of mappings, and start a thread.
fn host_has_room() {
    let map = |number: i32| {
        let protection = [libc::PROT_READ, libc::PROT_NONE][number as usize % 2];
        // SAFETY: the system chooses the place.
        unsafe { libc::mmap(std::ptr::null_mut(), 4096, protection, libc::MAP_PRIVATE | libc::MAP_ANON, -1, 0) }
    };
    assert!((0..30_000).all(|number| map(number) != libc::MAP_FAILED));
    std::thread::spawn(|| assert!(Vec::<u8>::new().try_reserve(1 << 30).is_ok())).join().unwrap();
}

#[test]
fn a_host_that_locks_its_memory_locks_little_for_a_hot_vm() {
    in_own_process(|| {
        // Without privileges, what is mapped already is more than may be locked.
        // SAFETY: it takes only a number.
        let lock = |flags| unsafe { libc::mlockall(flags) } == 0;
        assert!(lock(libc::MCL_CURRENT | libc::MCL_FUTURE) || lock(libc::MCL_FUTURE));
        for limits in [limits(MIB, 0), Limits::none(), limits(0, 0)] {
            let before = ["VmLck", "VmHWM"].map(status);
            let mut vm = heated(builder(HOT, Tier::Auto).limits(limits));
            assert_eq!(vm.call::<i64>("keep", (5000,)).unwrap(), 0);
            let [locked, resident] = ["VmLck", "VmHWM"].map(status);
            assert!(vm.stats().jit_compiled > 0);
            assert!(locked < before[0] + 4 * MIB && resident < before[1] + 8 * MIB, "{before:?}, {locked} {resident}");
        }
    });
}

#[test]
fn hot_vms_leave_the_host_its_share_of_a_limited_address_space() {
    in_own_process(|| {
        let limit = libc::rlimit { rlim_cur: ADDRESS_SPACE as _, rlim_max: ADDRESS_SPACE as _ };
        // SAFETY: it only reads the struct.
        assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_AS, &raw const limit) }, 0);
        let (before, is_native) = (status("VmSize"), |vm: &&Vm| vm.stats().jit_compiled > 0);
        for (limits, fewest) in [(limits(8_000_000, 0), 20), (Limits::none(), 1), (limits(0, 0), 0)] {
            let vms: Vec<_> = (0..100).map(|_| heated(builder(HOT, Tier::Auto).limits(limits))).collect();
            assert!((fewest..100).contains(&vms.iter().filter(is_native).count()), "under {limits:?}");
            assert!(Vec::<u8>::new().try_reserve((ADDRESS_SPACE - before) * 2 / 5).is_ok());
        }
        assert!(status("VmSize") < before + 16 * MIB);
    });
}

#[cfg(feature = "cli")]
#[test]
fn the_command_has_native_code_in_a_limited_address_space() {
    let line = r#"ulimit -v 1000000; exec "$0" run --heap 8M --tier jit --stats tests/native/hot_floor.py"#;
    let ended = Command::new("sh").args(["-c", line, env!("CARGO_BIN_EXE_keelback")]).output().unwrap();
    let stats = String::from_utf8_lossy(&ended.stderr);
    assert_eq!(ended.stdout, b"1349998200000\n", "{stats}");
    assert!(stats.contains(r#""jit_compiled": "#) && !stats.contains(r#""jit_compiled": 0"#), "{stats}");
}

#[test]
fn the_table_gives_its_memory_back() {
    in_own_process(|| {
        let source = "
def burst():
    chain = None
    for _ in range(2_000_000): chain = (chain,)
    chain = None";
        let mut vm = heated(builder(&format!("{HOT}{source}"), Tier::Auto));
        let before = status("RssAnon");
        assert!(vm.call::<()>("burst", ()).is_ok() && status("RssAnon") > before + 56 * MIB);
        vm.collect();
        assert!(status("RssAnon") < before + 16 * MIB, "{before} became {}", status("RssAnon"));
    });
}

/// Past a number of hot VMs, a table leaves its place after each run. Here other reservations make up that number.
#[test]
fn vms_past_the_budget_of_mappings_have_native_code_and_keep_no_mapping() {
    in_own_process(|| {
        let new = || Reservation::new(1).and_then(|mut other| other.may_stay().then_some(other));
        let others: Vec<_> = std::iter::from_fn(new).collect();
        let before = mappings();
        let mut vms: Vec<_> =
            [Tier::Auto, Tier::Jit].repeat(100).into_iter().map(|tier| heated(builder(HOT, tier))).collect();
        for round in 0..3 {
            vms.iter_mut()
                .for_each(|vm| assert_eq!(vm.call::<i64>("keep", (3000,)).unwrap(), 1500 * round * (round + 1)));
            assert!(mappings() < before + 100, "{before} became {}", mappings());
        }
        assert!(vms.iter().all(|vm| vm.stats().jit_compiled > 0));
        drop(others);
        vms.iter_mut().for_each(|vm| _ = vm.call::<i64>("total", (30_000,)).unwrap());
        assert!(mappings() > before + 2 * vms.len() - 50, "the tables may stay now");
    });
}

#[test]
fn pages_that_come_and_go_in_any_order_take_few_mappings() {
    in_own_process(|| {
        let new = |_| {
            let mut table = Reservation::new(321 * MIB).unwrap();
            assert!(table.grow(1));
            if !table.may_stay() {
                table.shrink(0);
            }
            Some((table, Code::new(&[0]).unwrap()))
        };
        let mut all: Vec<_> = (0..100_000).map(new).collect();
        assert!(mappings() < 17_500, "{}", mappings());
        all.iter_mut().step_by(2).for_each(|pair| *pair = None);
        assert!(mappings() < 9500, "{}", mappings());
        host_has_room();
    });
}

#[test]
fn vms_that_compile_in_the_background_share_a_few_threads() {
    in_own_process(|| {
        let before = status("Threads");
        let mut vms: Vec<_> = (0..60).map(|_| heated(builder(HOT, Tier::Auto).background_compilation(true))).collect();
        // A few more may be on their way out.
        assert!(status("Threads") < before + 20);
        for vm in &mut vms {
            assert!((0..100_000).any(|_| vm.call::<i64>("total", (30_000,)).is_ok() && vm.stats().jit_compiled > 0));
        }
    });
}

#[test]
#[ignore = "it takes gigabytes; `.ci/run crowd` runs it"]
fn a_hundred_thousand_hot_vms_fit_in_one_process() {
    in_own_process(|| {
        let program = Program::compile(HOT, "test.py").unwrap();
        let mut vms: Vec<_> = (0..100_000).map(|_| heated(Vm::builder(&program))).collect();
        assert!(vms.iter().all(|vm| vm.stats().jit_compiled > 0));
        let [resident, size] = ["VmRSS", "VmSize"].map(|name| status(name) / MIB);
        eprintln!("{} mappings, {resident} MiB of memory, {size} MiB of address space", mappings());
        host_has_room();
        vms.iter_mut().for_each(|vm| assert_eq!(vm.call::<i64>("total", (30_000,)).unwrap(), 449_985_000));
    });
}
