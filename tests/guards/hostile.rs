//! Short scripts that ask for unbounded work, one to a line of `hostile.txt`.

use std::time::Duration;

use keelback::{ErrorKind, Limits};

use crate::script::each_tier;

/// Errors that refuse the work outright, or at a limit other than the budget and the heap.
const REFUSALS: [&str; 4] = ["RecursionError", "OverflowError", "queue is full", "ancestors"];

const BUDGET: usize = if cfg!(debug_assertions) { 200_000 } else { 2_000_000 };

fn all_stop_under(mut limits: Limits, most_bytes: usize) {
    // Far more than any of them needs. If it fires, some work is not being paid for.
    limits.timeout = Duration::from_secs(60);
    (limits.budget, limits.budget_refills) = (BUDGET as u64, 0);
    let mut failures = Vec::new();
    for line in include_str!("hostile.txt").lines() {
        for mut script in each_tier(&line.replace("\\n", "\n"), limits) {
            match script.run() {
                Err(error) if matches!(error.kind(), ErrorKind::Budget | ErrorKind::Memory) => {}
                Err(error) if REFUSALS.iter().any(|refusal| error.to_string().contains(refusal)) => {}
                outcome => {
                    failures.push(format!("{line}\n  {:?}", outcome.map_err(|error| error.message().to_owned())))
                }
            }
            if script.stats().heap_peak > most_bytes {
                failures.push(format!("{line}\n  took {} bytes", script.stats().heap_peak));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn under_the_sandbox() {
    all_stop_under(Limits::sandbox(), Limits::sandbox().heap_bytes);
}

#[test]
fn under_a_budget_alone() {
    // An instruction pays for 16 bytes or an item. Storage that doubles holds the old and the new for a moment.
    const BYTES_PER_INSTRUCTION: usize = 64;
    all_stop_under(Limits::none(), BUDGET * BYTES_PER_INSTRUCTION);
}
