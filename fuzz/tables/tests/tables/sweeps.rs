//! A trap at every point of a few scripts.

use keelback_aot::{Firmware, Script};
use keelback_tables::{Board, Limits, Tables};

use crate::{image_of, interpret};

const OPEN: &[&str] = &include!("../../../../tests/guards/swept/all.rs");
const CLOSED: &str = "
class Tank:
    def __init__(self, level): self.level, self.log = level, []
    def fill(self, amount=1):
        self.level += amount
        self.log.append(f'level {self.level * 0.5}')
tanks = {'the first tank': Tank(0), 'the second tank': Tank(2**70)}
for name in tanks:
    for n in range(6): tanks[name].fill(n)
    print(name, tanks[name].log[-1])
";

/// Debug builds are too slow to try every limit, so they take longer steps.
const SPARSENESS: usize = if cfg!(debug_assertions) { 7 } else { 1 };

fn all_lowered() -> impl Iterator<Item = Tables> {
    OPEN.iter().chain([&CLOSED]).map(|source| {
        let tables = Tables::lower(&Firmware::new().script(Script::image(image_of(source)))).unwrap();
        assert_eq!(tables.is_closed, *source == CLOSED);
        tables
    })
}

#[test]
fn the_budget_runs_out_at_the_same_instruction_as_on_a_desktop() {
    let mut buffer = vec![0; 1 << 20];
    for (number, tables) in all_lowered().enumerate() {
        let (.., cost) = interpret(&tables.image, 0, 0);
        for instructions in (1..=cost).step_by(SPARSENESS) {
            let refills = instructions as u32 % 2;
            let mut board = Board::new(&tables, &mut buffer, Limits { instructions, refills, ..Limits::NONE }).unwrap();
            let outcome = board.run().map_err(|stopped| stopped.code);
            let found = (board.printed(), outcome.is_ok(), board.instructions());
            assert_eq!(found, interpret(&tables.image, instructions, refills), "script {number} at {instructions}");
            assert!(matches!(
                (outcome, board.run().map_err(|stopped| stopped.code)),
                (Ok(()) | Err(10), Ok(()) | Err(10))
            ));
        }
    }
}

#[test]
fn the_buffer_runs_out_at_every_size() {
    const GRAIN: usize = 16;
    for (number, tables) in all_lowered().enumerate() {
        let (expected, ..) = interpret(&tables.image, 0, 0);
        let (mut traps, mut streak) = (0, 0);
        for size in (0..1 << 20).step_by(SPARSENESS * GRAIN) {
            let mut buffer = vec![0xA5; size];
            let limits = Limits { instructions: 10_000_000, ..Limits::NONE };
            let Ok(mut board) = Board::new(&tables, &mut buffer, limits) else { continue };
            for _ in 0..2 {
                let (outcome, printed) = (board.run(), board.printed());
                let is_clean = match &outcome {
                    Ok(()) => printed == expected,
                    Err(stopped) => stopped.code == 11 && expected.starts_with(&printed),
                };
                assert!(is_clean, "script {number} in {size} bytes: {outcome:?} after {printed:?}");
                (traps, streak) = if outcome.is_ok() { (traps, streak + 1) } else { (traps + 1, 0) };
            }
            if streak >= 20 {
                break;
            }
        }
        assert!(traps > 10 && streak >= 20, "script {number}");
    }
}
