//! Images that no compiler would write. The verifier refuses each, or every tier takes it without a crash.
//!
//! An input that starts like an image is one, with its checksum repaired. Any other chooses a sample and edits
//! its image, keeping the edits that verify.

mod edit;
mod recheck;

use std::sync::LazyLock;

use keelback::{Compiler, Limits, Program};
use keelback_bytecode::Image;

use crate::choices::Choices;
use crate::outcome::{Collecting, Way, firmware_of, run_tables, tables_of};

const BUDGET: u64 = 1500;

/// The programs that are edited. Most are stripped, which makes them quicker to verify.
pub static SAMPLES: LazyLock<Vec<Program>> = LazyLock::new(|| {
    let compile = |(number, source): (usize, &str)| {
        let compiler = Compiler::new().static_types(source.starts_with("# typed")).strip(number % 4 != 0);
        compiler.compile(source, "edited.py").unwrap_or_else(|error| panic!("{error}"))
    };
    include_str!("samples.py").split("# ---\n").enumerate().map(compile).collect()
});

/// The program that these bytes stand for. None if they are an image that is refused, or no edit verifies.
pub fn generate(data: &[u8]) -> Option<Program> {
    let verified = |mut image: Vec<u8>| {
        keelback_bytecode::seal(&mut image);
        Program::from_image(image).ok()
    };
    if Program::is_image(data) {
        return verified(data.to_vec());
    }
    let mut choices = Choices::of(data);
    let (sample, mut edited) = (&SAMPLES[choices.below(SAMPLES.len())], None);
    for _ in 0..choices.pick(&[2, 2, 4, 4, 8]) {
        let mut image = edited.as_ref().unwrap_or(sample).image().to_vec();
        edit::apply(&mut image, &mut choices);
        edited = verified(image).or(edited);
    }
    edited
}

pub fn fuzz(data: &[u8]) {
    let Some(program) = generate(data) else { return };
    recheck::all_holds(&Image::open(program.image()).expect("it was verified"));
    let (mut limits, lots) = (Limits::sandbox(), &mut Choices::lots_of(data));
    (limits.budget, limits.budget_refills, limits.heap_bytes, limits.max_depth) = (BUDGET, 0, 1 << 20, 40);
    let way = Way { collecting: Collecting::drawn(lots), ..Way::interpreted(limits) };
    match lots.below(256) {
        0..16 => drop(way.compiling(2, lots).run(&program)),
        16..24 => assert!(!program.disassemble().is_empty()),
        // A refusal is a fine answer.
        lot @ 24..56 => drop(tables_of(&program, lot == 24).map(|tables| run_tables(&tables, limits))),
        56 if lots.one_in(2) => drop(firmware_of(&program).generate()),
        _ => drop(way.run(&program)),
    }
}
