//! Valid programs whose hot loops break the JIT's guesses. Every tier must run them alike.

mod grammar;

use std::sync::LazyLock;

use keelback::{Compiler, Limits, Tier};
use keelback_tables::Tables;

use crate::choices::Choices;
use crate::outcome::{Way, firmware_of, tables_must_match};
use grammar::Grammar;

/// Starts a program's first line, which goes on with the bytes that choose its limits, and whether it is
/// compiled with static types.
const LIMITS_COMMENT: &str = "# limits:";
const BUDGET: u64 = 1_500_000;
/// A longer run takes too long with a collection at every allocation.
const LONGEST_STRESSED_RUN: u64 = 100_000;
/// In a shorter run nothing gets hot.
const SHORTEST_HOT_RUN: u64 = 100_000;

const RULES: [&str; 4] = [
    include_str!("program.txt"),
    include_str!("statements.txt"),
    include_str!("expressions.txt"),
    include_str!("closed.txt"),
];

/// Without the rules for closed programs, and with them.
static GRAMMARS: LazyLock<[Grammar; 2]> = LazyLock::new(|| [&RULES[..3], &RULES].map(Grammar::parse));

/// The program that these bytes stand for. It means the same in CPython, given ints without a limit.
pub fn generate(data: &[u8]) -> String {
    let mut choices = Choices(data);
    let limits: String = (0..7).map(|_| format!(" {}", choices.byte())).collect();
    let grammar = &GRAMMARS[usize::from(choices.one_in(3))];
    format!("{LIMITS_COMMENT}{limits}\n{}\n", grammar.expand("program", &mut choices))
}

pub fn fuzz(data: &[u8]) {
    compare_tiers(&generate(data));
}

/// Runs a program to its end in each tier, and then again with limits that cut it short.
pub fn compare_tiers(source: &str) {
    let comment = source.lines().next().and_then(|line| line.strip_prefix(LIMITS_COMMENT)).unwrap_or_default();
    let bytes: Vec<u8> = comment.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let mut choices = Choices(&bytes);
    let compiler = Compiler::new().static_types(choices.one_in(2));
    let program = compiler.compile(source, "generated.py").unwrap_or_else(|error| panic!("{error}"));
    let tables = Tables::lower(&firmware_of(&program)).unwrap_or_else(|error| panic!("{error}"));

    let mut limits = Limits::sandbox();
    (limits.budget, limits.max_int_bits) = (BUDGET, choices.pick(&[128, 128, 512]));
    let whole = Way::interpreted(limits).run(&program);
    Way { tier: Tier::Jit, stress: false, limits }.must_match(&program, &whole);
    tables_must_match(&tables, limits, &whole);
    let gets_hot = whole.instructions >= SHORTEST_HOT_RUN;
    if gets_hot {
        Way { tier: Tier::Auto, stress: false, limits }.must_match(&program, &whole);
    }

    limits.budget = 1 + ((whole.instructions * choices.below(1 << 16) as u64) >> 16);
    limits.budget += if gets_hot { 0 } else { whole.instructions / 2 };
    limits.budget_refills = choices.pick(&[0, 0, 3]);
    limits.max_depth = choices.pick(&[256, 256, 2, 3, 4, 5, 6, 9]);
    let cut_short = Way::interpreted(limits).run(&program);
    tables_must_match(&tables, limits, &cut_short);
    let stress = cut_short.instructions <= LONGEST_STRESSED_RUN;
    Way { tier: if stress { Tier::Jit } else { Tier::Auto }, stress, limits }.must_match(&program, &cut_short);
    if stress && choices.one_in(4) {
        Way { tier: Tier::Interp, stress: true, limits }.must_match(&program, &cut_short);
    }
}
