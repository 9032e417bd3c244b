//! One run of a program, and what every tier must agree on.

use std::io;
use std::sync::{Arc, Mutex};

use keelback::{Error, ErrorKind, Limits, Program, Tier, Vm};
use keelback_aot::{Firmware, Script};
use keelback_tables::{Board, Stopped, Tables};

#[derive(Clone, Default)]
pub struct Captured(Arc<Mutex<Vec<u8>>>);

impl Captured {
    pub fn text(&self) -> String {
        String::from_utf8(self.0.lock().unwrap().clone()).expect("scripts print UTF-8")
    }
}

impl io::Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Way {
    pub tier: Tier,
    pub stress: bool,
    pub limits: Limits,
}

pub struct Outcome {
    pub output: String,
    pub error: Option<Error>,
    pub instructions: u64,
}

impl Way {
    pub fn interpreted(limits: Limits) -> Way {
        Way { tier: Tier::Interp, stress: false, limits }
    }

    pub fn run(self, program: &Program) -> Outcome {
        let output = Captured::default();
        let builder = Vm::builder(program).limits(self.limits).tier(self.tier).stress_collector(self.stress);
        let mut vm = builder.check_links(false).output(output.clone()).build().expect("there is memory for a VM");
        let error = vm.run().err();
        Outcome { output: output.text(), error, instructions: vm.stats().instructions }
    }

    /// Panics unless a run this way ends as `expected` did.
    pub fn must_match(self, program: &Program, expected: &Outcome) {
        let found = self.run(program);
        // Where the heap runs out may differ between tiers.
        if found.ended_by(ErrorKind::Memory) || expected.ended_by(ErrorKind::Memory) {
            return;
        }
        let Way { tier, stress, limits: Limits { budget, max_depth, .. } } = self;
        let way = format!("{tier:?} (stress {stress}, budget {budget}, depth {max_depth})");
        expected.must_start_alike(&found.output, &way);
        assert_eq!(found.report(), expected.report(), "the error differs in {way}");
        expected.must_end_alike(&found.output, found.instructions, &way);
    }
}

pub fn firmware_of(program: &Program) -> Firmware {
    Firmware::new().allow_undefined(true).script(Script::image(program.image()))
}

/// What threaded tables print, how they end, and what they count.
pub fn run_tables(tables: &Tables, limits: Limits) -> (String, Option<Stopped>, u64) {
    const BUFFER: usize = 4 << 20;
    let limits = keelback_tables::Limits {
        depth: limits.max_depth,
        instructions: limits.budget,
        refills: limits.budget_refills,
        objects: limits.max_objects,
        heap_bytes: limits.heap_bytes,
        int_bits: limits.max_int_bits,
        emits: limits.max_emits,
        queued: limits.max_queued,
    };
    let mut buffer = vec![0; BUFFER];
    let mut board = Board::new(tables, &mut buffer, limits).expect("there is memory for a VM");
    let stopped = board.run().err();
    (board.printed(), stopped, board.instructions())
}

/// Panics unless the tables end as `expected` did.
pub fn tables_must_match(tables: &Tables, limits: Limits, expected: &Outcome) {
    const OUT_OF_MEMORY: i32 = 11;
    let (output, stopped, instructions) = run_tables(tables, limits);
    if stopped.as_ref().is_some_and(|stopped| stopped.code == OUT_OF_MEMORY) || expected.ended_by(ErrorKind::Memory) {
        return;
    }
    let way = format!("tables (closed {}, budget {}, depth {})", tables.is_closed, limits.budget, limits.max_depth);
    expected.must_start_alike(&output, &way);
    let wanted = expected.error.as_ref().map(|error| {
        let text = format!("line {}: {}", error.line().unwrap_or(0), error.class());
        // A device gives an exception's first argument if that is a str, and runs no code to describe any other.
        let has_message = stopped.as_ref().is_some_and(|stopped| stopped.text != text);
        let message = if error.class() == "KeyError" { error.message().trim_matches('\'') } else { error.message() };
        Stopped { code: error.code(), text: if has_message { format!("{text}: {message}") } else { text } }
    });
    assert_eq!(stopped, wanted, "the error differs in {way}");
    expected.must_end_alike(&output, instructions, &way);
}

impl Outcome {
    fn must_start_alike(&self, output: &str, way: &str) {
        for (line, (found, expected)) in output.lines().zip(self.output.lines()).enumerate() {
            assert_eq!(found, expected, "the output differs in {way}, at line {}", line + 1);
        }
    }

    fn must_end_alike(&self, output: &str, instructions: u64, way: &str) {
        assert_eq!(output.len(), self.output.len(), "the output's length differs in {way}");
        assert_eq!(instructions, self.instructions, "the count differs in {way}");
    }

    pub fn ended_by(&self, kind: ErrorKind) -> bool {
        self.error.as_ref().is_some_and(|error| error.kind() == kind)
    }

    fn report(&self) -> Option<(String, Vec<u32>)> {
        self.error.as_ref().map(|error| (error.to_string(), error.traceback().iter().map(|frame| frame.pc).collect()))
    }
}
