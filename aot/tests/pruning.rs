//! Every script test must print and count the same against the library that was pruned for it as against the whole.

use std::fs;
use std::path::{Path, PathBuf};

use keelback_aot::{Firmware, Script};
use keelback_bytecode::Verified;
use keelback_interp::library::{FULL, Library};
use keelback_interp::{Fault, Host, Limits, Value, Vm};

/// Longer scripts are compared only this far.
const BUDGET: u64 = 300_000;

#[derive(Default)]
struct Printed(String);

impl Host for Printed {
    fn write(&mut self, text: &str) -> Result<(), Fault> {
        self.0 += text;
        Ok(())
    }
}

fn run(program: &Verified<'_>, library: &'static Library) -> (String, bool, u64) {
    // SAFETY: the program outlives the VM.
    let mut vm = unsafe { Vm::new(program, library, None) }.unwrap();
    vm.set_limits(Limits { instructions: BUDGET, refills: 0, ..Limits::NONE });
    let mut printed = Printed::default();
    let outcome = vm.run_main(&mut printed).and_then(|_| vm.run_scheduler(&mut printed, Value::NONE));
    (printed.0, outcome.is_ok(), vm.meter.count())
}

fn scripts_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_test = |path: &PathBuf| path.extension() == Some("py".as_ref()) && path.with_extension("out").exists();
    paths.flat_map(|path| if path.is_dir() { scripts_under(&path) } else { vec![path] }).filter(is_test).collect()
}

#[test]
fn pruning_changes_nothing() {
    let scripts = scripts_under("../tests/scripts".as_ref());
    let (mut closed, mut failures) = (0, Vec::new());
    for path in &scripts {
        let pruned = Firmware::new().allow_undefined(true).script(Script::file(path)).prune().unwrap();
        let [script] = &pruned.scripts[..] else { unreachable!() };
        closed += usize::from(script.is_closed);
        let (whole, part) = (run(&script.original, &FULL), run(&script.program, pruned.library));
        if whole != part {
            let lines = whole.0.lines().zip(part.0.lines().chain(["nothing"])).find(|(whole, part)| whole != part);
            failures.push(format!("{}: {lines:?}, {} and {} instructions", path.display(), whole.2, part.2));
        }
    }
    assert!(failures.is_empty(), "{} of {} differ:\n{}", failures.len(), scripts.len(), failures.join("\n"));
    assert!(closed > 0, "no script was proved closed");
}
