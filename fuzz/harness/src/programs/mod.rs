//! Valid programs whose hot loops break the JIT's guesses. Every tier must run them alike.

mod grammar;

use std::sync::LazyLock;

use keelback::{Compiler, Limits, Program, Tier};

use crate::choices::Choices;
use crate::outcome::{Collecting, Outcome, Way, cramped, run_tables, tables_must_match, tables_of};
use grammar::Grammar;

/// Starts a program's first line, which goes on with the bytes that choose how it is compiled and run.
const WAYS_COMMENT: &str = "# ways:";
/// So many of those bytes are the input's own, so that the fuzzer keeps a schedule that gets somewhere.
const OWN_CHOICES: usize = 7;
const LOTS: usize = 14;
const BUDGET: u64 = 20_000;
const UNITS: u8 = 3;

const RULES: [&str; 5] = [
    include_str!("program.txt"),
    include_str!("statements.txt"),
    include_str!("expressions.txt"),
    include_str!("themes.txt"),
    include_str!("closed.txt"),
];

/// Without the rules for closed programs, and with them.
static GRAMMARS: LazyLock<[Grammar; 2]> = LazyLock::new(|| [&RULES[..4], &RULES].map(Grammar::parse));

/// The program that these bytes stand for. It means the same in CPython, given ints without a limit.
pub fn generate(data: &[u8]) -> String {
    let mut choices = Choices::of(data);
    let (mut ways, mut lots) = (Vec::from_iter((0..OWN_CHOICES).map(|_| choices.byte())), Choices::lots_of(data));
    let is_closed = choices.one_in(8);
    ways.push(is_closed.into());
    ways.extend((0..LOTS).map(|_| lots.byte()));
    let ways: String = ways.iter().map(|byte| format!(" {byte}")).collect();
    format!("{WAYS_COMMENT}{ways}\n{}\n", GRAMMARS[usize::from(is_closed)].expand("program", &mut choices))
}

pub fn fuzz(data: &[u8]) {
    Trial::of(&generate(data), BUDGET).run_as_drawn();
}

/// Runs a program as its first line says, and then in each tier as a host would, with a budget to get hot in.
pub fn compare_tiers(source: &str) {
    Trial::of(source, BUDGET).run_as_drawn();
    let Trial { program, plain, .. } = Trial::of(source, 100 * BUDGET);
    let expected = plain.run(&program);
    for tier in [Tier::Jit, Tier::Auto] {
        Way { tier, ..plain }.must_match(&program, &expected);
    }
    lowered_must_match(&program, true, plain.limits, &expected);
}

struct Trial {
    program: Program,
    plain: Way,
    compiling: Way,
    /// The program is from the rules for closed ones, whose library is quick to prune.
    is_closed: bool,
    lots: Vec<u8>,
}

impl Trial {
    fn of(source: &str, budget: u64) -> Trial {
        let comment = source.lines().next().and_then(|line| line.strip_prefix(WAYS_COMMENT)).unwrap_or_default();
        let bytes: Vec<u8> = comment.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        let mut choices = Choices::of(&bytes);
        let compiler = Compiler::new().static_types(choices.one_in(2));
        let program = compiler.compile(source, "generated.py").unwrap_or_else(|error| panic!("{error}"));
        let mut limits = Limits::sandbox();
        (limits.budget, limits.budget_refills, limits.max_int_bits) = (budget, 0, choices.pick(&[128, 128, 512]));
        let plain = Way::interpreted(limits);
        let compiling = plain.compiling(UNITS, &mut choices);
        Trial {
            program,
            plain,
            compiling,
            is_closed: choices.one_in(2),
            lots: (0..LOTS).map(|_| choices.byte()).collect(),
        }
    }

    fn run_as_drawn(mut self) {
        let (program, lots) = (&self.program, &mut Choices::of(&self.lots));
        let mut expected = self.plain.run(program);
        if lots.one_in(4) {
            let limits = &mut self.plain.limits;
            limits.budget = 1 + ((expected.instructions * lots.below(1 << 16) as u64) >> 16);
            limits.budget += expected.instructions / 3;
            limits.budget_refills = lots.pick(&[0, 0, 3]);
            limits.max_depth = lots.pick(&[256, 256, 2, 3, 4, 5, 6, 9]);
            expected = self.plain.run(program);
        }
        let (limits, collecting) = (self.plain.limits, Collecting::drawn(lots));
        let way = match lots.below(256) {
            0 => Way { tier: Tier::Jit, ..self.plain },
            1..24 => self.plain,
            _ => self.compiling,
        };
        if lots.one_in(16) {
            // Where the heap runs out differs between the tiers, so these need only survive it.
            let limits = cramped(limits, lots);
            Way { limits, ..way }.run(program);
            return drop(tables_of(program, false).map(|tables| run_tables(&tables, limits)));
        }
        let moves_at = if lots.one_in(4) { 1 + expected.instructions * u64::from(lots.byte()) / 256 } else { 0 };
        Way { limits, collecting, moves_at, ..way }.must_match(program, &expected);
        if self.is_closed || lots.one_in(4) {
            lowered_must_match(program, lots.one_in(if self.is_closed { 2 } else { 32 }), limits, &expected);
        }
    }
}

fn lowered_must_match(program: &Program, prunes: bool, limits: Limits, expected: &Outcome) {
    tables_must_match(&tables_of(program, prunes).unwrap_or_else(|error| panic!("{error}")), limits, expected);
}
