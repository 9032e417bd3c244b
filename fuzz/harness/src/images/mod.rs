//! Images that no compiler would write. The verifier refuses each, or every tier takes it without a crash.
//!
//! An input that starts like an image is one, with its checksum repaired. Any other chooses a program and edits
//! its image, keeping the edits that verify.

mod edit;
mod recheck;

use std::sync::LazyLock;

use keelback::{Limits, Program, Tier};
use keelback_bytecode::Image;
use keelback_tables::Tables;

use crate::choices::Choices;
use crate::outcome::{Way, firmware_of, run_tables};
use crate::programs;

fn image_of(source: &str) -> Vec<u8> {
    Program::compile(source, "edited.py").unwrap_or_else(|error| panic!("{error}")).image().to_vec()
}

static SAMPLES: LazyLock<[Vec<u8>; 3]> = LazyLock::new(|| {
    [include_str!("every_kind.py"), include_str!("control.py"), include_str!("closed.py")].map(image_of)
});

/// The image that these bytes stand for.
pub fn generate(data: &[u8]) -> Vec<u8> {
    if Program::is_image(data) {
        let mut image = data.to_vec();
        keelback_bytecode::seal(&mut image);
        return image;
    }
    let (edits, rest) = data.split_at(data.len().min(512));
    let mut choices = Choices(edits);
    let mut image = match choices.pick(&[0, 0, 0, 0, 1, 1, 2, 3]) {
        sample @ 0..3 => SAMPLES[sample].clone(),
        _ => image_of(&programs::generate(rest)),
    };
    for _ in 0..choices.pick(&[1, 4, 16, 48]) {
        let mut edited = image.clone();
        edit::apply(&mut edited, &mut choices);
        keelback_bytecode::seal(&mut edited);
        if Program::from_image(edited.clone()).is_ok() {
            image = edited;
        }
    }
    image
}

pub fn fuzz(data: &[u8]) {
    let Ok(program) = Program::from_image(generate(data)) else { return };
    recheck::registers_are_written(Image::open(program.image()).expect("it was verified"));
    assert!(!program.disassemble().is_empty());
    let mut limits = Limits::sandbox();
    (limits.budget, limits.heap_bytes, limits.max_depth) = (30_000, 4 << 20, 40);
    for (tier, stress) in [(Tier::Interp, false), (Tier::Jit, data.last().is_some_and(|byte| byte % 4 == 0))] {
        Way { tier, stress, limits }.run(&program);
    }
    // A refusal is a fine answer.
    if let Ok(tables) = Tables::lower(&firmware_of(&program)) {
        run_tables(&tables, limits);
        if data.len().is_multiple_of(8) {
            firmware_of(&program).generate().expect("it was lowered");
        }
    }
}
