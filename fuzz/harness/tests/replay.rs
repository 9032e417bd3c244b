//! Runs every target on its corpus, and those that generate their own cases on a few seeds.

use std::{fs, panic};

use keelback::Program;
use keelback_aot::{Firmware, Script};
use keelback_bytecode::{Image, Op, Section};
use keelback_fuzzing::{TARGETS, Target, bytes_of_seed, embedding, images, programs};
use keelback_tables::Tables;

#[test]
fn the_corpus_finds_nothing() {
    for (name, target) in TARGETS {
        let inputs: Vec<_> =
            fs::read_dir(format!("../inputs/{name}")).unwrap().map(|file| file.unwrap().path()).collect();
        assert!(!inputs.is_empty(), "{name} has no corpus");
        for path in inputs {
            let data = fs::read(&path).unwrap();
            assert!(panic::catch_unwind(|| target(&data)).is_ok(), "{}", path.display());
        }
    }
}

fn try_seeds(target: Target, count: u64) {
    for seed in 0..count {
        assert!(panic::catch_unwind(|| target(&bytes_of_seed(seed))).is_ok(), "seed {seed}");
    }
}

#[test]
fn the_tiers_agree_on_generated_programs() {
    try_seeds(programs::fuzz, 600);
}

#[test]
fn some_generated_programs_are_closed() {
    let is_closed = |&seed: &u64| {
        let program = Program::compile(&programs::generate(&bytes_of_seed(seed)), "generated.py").unwrap();
        Tables::lower(&Firmware::new().allow_undefined(true).script(Script::image(program.image()))).unwrap().is_closed
    };
    assert!((0..160).filter(is_closed).count() >= 10);
}

#[test]
fn the_tiers_agree_as_a_host_runs_them() {
    try_seeds(|data| programs::compare_tiers(&programs::generate(data)), 24);
}

#[test]
fn the_edited_images_have_every_opcode() {
    let mut missing = Op::ALL.to_vec();
    for sample in images::SAMPLES.iter() {
        let image = Image::open(sample.image()).unwrap();
        let instrs = (0..image.count(Section::Functions)).flat_map(|index| image.function(index).unwrap().instrs());
        instrs.for_each(|(_, instr)| missing.retain(|&op| op != instr.op));
    }
    // Only a program with more than 65,536 constants has it.
    assert_eq!(missing, [Op::LoadConstWide]);
}

#[test]
fn edited_images_crash_nothing() {
    try_seeds(images::fuzz, 3000);
}

#[test]
fn hosts_may_call_in_any_order() {
    try_seeds(embedding::fuzz, 1000);
}
