//! Every script test must print and count the same from its tables, with its pruned library, as on a desktop.

use std::fs;
use std::path::{Path, PathBuf};

use keelback_aot::{Firmware, Script};
use keelback_tables::{Board, Limits, Tables};

use crate::interpret;

/// Longer scripts are compared only this far.
const BUDGET: u64 = 300_000;

fn scripts_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_test = |path: &PathBuf| path.extension() == Some("py".as_ref()) && path.with_extension("out").exists();
    paths.flat_map(|path| if path.is_dir() { scripts_under(&path) } else { vec![path] }).filter(is_test).collect()
}

#[test]
fn lowering_and_pruning_change_nothing() {
    let scripts = scripts_under("../../tests/scripts".as_ref());
    let (mut buffer, mut closed, mut failures) = (vec![0; 64 << 20], 0, Vec::new());
    for path in &scripts {
        let tables = Tables::lower(&Firmware::new().allow_undefined(true).script(Script::file(path))).unwrap();
        closed += usize::from(tables.is_closed);
        let limits = Limits { instructions: BUDGET, refills: 0, ..Limits::NONE };
        let mut board = Board::new(&tables, &mut buffer, limits).unwrap();
        let ends_well = board.run().is_ok();
        let (found, wanted) = ((board.printed(), ends_well, board.instructions()), interpret(&tables.image, BUDGET, 0));
        if found != wanted {
            let lines = wanted.0.lines().zip(found.0.lines().chain(["nothing"])).find(|(left, right)| left != right);
            failures.push(format!("{}: {lines:?}, {} and {} instructions", path.display(), wanted.2, found.2));
        }
    }
    assert!(failures.is_empty(), "{} of {} differ:\n{}", failures.len(), scripts.len(), failures.join("\n"));
    assert!(closed > 0, "no script was proved closed");
}
