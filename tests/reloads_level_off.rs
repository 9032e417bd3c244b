//! This test measures its whole process, so it has one to itself.

use keelback::{Program, Reload, Tier, Vm};

/// The bytes of this process that are executable and belong to no file.
fn native_code_bytes() -> u64 {
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap_or_default();
    let size = |line: &str| {
        let [range, "r-xp", _, _, _] = line.split_whitespace().collect::<Vec<_>>()[..] else { return None };
        let (start, end) = range.split_once('-')?;
        Some(u64::from_str_radix(end, 16).ok()? - u64::from_str_radix(start, 16).ok()?)
    };
    maps.lines().filter_map(size).sum()
}

#[test]
fn two_thousand_reloads_level_off() {
    let source = include_str!("fixtures/reload_frees_code.py");
    let reloads = if cfg!(debug_assertions) { 100 } else { 2000 };
    for state in [Reload::Fresh, Reload::KeepGlobals] {
        let program = Program::compile(source, "frame.py").unwrap();
        let mut vm = Vm::builder(&program).tier(Tier::Auto).build().unwrap();
        let mut early = [0; 3];
        for turn in 1..=reloads {
            // Each version has names and constants of its own.
            let edited =
                format!("{source}\ndef f{turn:04}(): return 'version {turn:04}'\nkept = [lambda: {turn:04}.5]")
                    .replace(": 0", ": 1");
            vm.reload(&Program::compile(&edited, "frame.py").unwrap(), state).unwrap();
            assert_eq!(vm.global::<i64>("total").unwrap(), 75000);
            if turn == 20 || turn == reloads {
                let now = [vm.stats().heap_used as u64, vm.save().unwrap().len() as u64, native_code_bytes()];
                early = if turn == 20 { now } else { early };
                let slack = [512, 64, 16 << 10];
                assert!((0..3).all(|which| now[which] <= early[which] + slack[which]), "{early:?} became {now:?}");
            }
        }
        assert!(!cfg!(feature = "jit") || vm.stats().jit_compiled >= reloads);
    }
}
