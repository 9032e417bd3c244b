//! Every script test, saved and restored as it runs, and watched by a debugger. Neither may change what it does.

use std::path::{Path, PathBuf};

use keelback::{Limits, Program, Progress, Tier, Vm, VmBuilder};

use crate::Printed;

/// The output, the error and the count. After each `slice`, the VM is replaced by a restored one.
fn outcome(program: &Program, tier: Tier, slice: u64, watched: bool) -> (String, Option<String>, u64) {
    let (printed, mut limits) = (Printed::default(), Limits::none());
    limits.budget = 3_000_000;
    let build =
        |builder: VmBuilder| builder.check_links(false).limits(limits).tier(tier).output(printed.clone()).build();
    let mut vm = build(Vm::builder(program)).unwrap();
    vm.trace(watched.then(|| Box::new(std::io::sink()) as _));
    vm.set_slice(slice);
    let mut progress = vm.begin();
    while matches!(progress, Ok(Progress::Suspended(_))) {
        progress = Vm::restore(&vm.save().unwrap()).and_then(build).and_then(|restored| {
            vm = restored;
            vm.set_slice(slice);
            vm.resume(())
        });
    }
    (printed.take(), progress.err().map(|error| error.to_string()), vm.stats().instructions)
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path())
}

#[test]
#[cfg_attr(debug_assertions, ignore = "slow; it runs with --release")]
fn saving_and_watching_change_nothing() {
    let scripts =
        entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scripts")).flat_map(|folder| entries(&folder));
    let (mut checked, mut different) = (0, Vec::new());
    for script in scripts.filter(|path| path.extension().is_some_and(|extension| extension == "py")) {
        // Those with flags are about limits and grants, and those that don't compile alone import a module.
        let source = std::fs::read_to_string(&script).ok().filter(|source| !source.contains("# flags:"));
        let Some(program) = source.and_then(|source| Program::compile(&source, "test.py").ok()) else { continue };
        let expected = outcome(&program, Tier::Interp, 0, false);
        let ways = [
            (Tier::Interp, 0, true),
            (Tier::Interp, expected.2 / 40 + 1, false),
            (Tier::Jit, expected.2 / 3 + 1, false),
        ];
        for (tier, slice, watched) in ways {
            let found = outcome(&program, tier, slice, watched);
            if found != expected {
                let (same_output, counts) = (found.0 == expected.0, [expected.2, found.2]);
                different.push(format!(
                    "{} {tier:?} {slice}: same output {same_output}, {counts:?}, {:?}",
                    script.display(),
                    found.1
                ));
            }
        }
        checked += 1;
    }
    println!("{checked} scripts");
    assert!(checked > 100 && different.is_empty(), "{}", different.join("\n"));
}
