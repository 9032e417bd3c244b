//! One run of a program, and what every tier must agree on.

use std::cell::RefCell;
use std::io;
use std::sync::{Arc, Mutex};

use keelback::{Collector, CollectorMode, Error, ErrorKind, Limits, Program, Progress, Tier, Vm, VmBuilder};
use keelback_aot::{Firmware, Script};
use keelback_tables::{Board, Stopped, Tables};

use crate::choices::Choices;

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

/// How often the collector runs. As it usually is paced, it would never run in a short program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collecting {
    AsUsual,
    Often,
    AtEveryAllocation,
    /// The heap is an arena.
    Never,
}

impl Collecting {
    pub fn drawn(lots: &mut Choices<'_>) -> Collecting {
        match lots.below(16) {
            0..8 => Collecting::AsUsual,
            8..15 => Collecting::Often,
            _ => Collecting::AtEveryAllocation,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Way {
    pub tier: Tier,
    /// For [`VmBuilder::jit_schedule`].
    pub schedule: Option<[u8; 5]>,
    pub collecting: Collecting,
    /// The run pauses after this many instructions, and goes on in a VM that is restored from it; 0 means never.
    pub moves_at: u64,
    pub limits: Limits,
}

pub struct Outcome {
    pub output: String,
    pub error: Option<Error>,
    pub instructions: u64,
}

impl Way {
    pub fn interpreted(limits: Limits) -> Way {
        Way { tier: Tier::Interp, schedule: None, collecting: Collecting::AsUsual, moves_at: 0, limits }
    }

    /// The same with a JIT that compiles soon, and at most this many units: compiling takes most of a run's time.
    pub fn compiling(self, units: u8, choices: &mut Choices<'_>) -> Way {
        let threshold = choices.pick(&[4, 2, 1, 6, 9, 14]);
        let tolerance = choices.pick(&[0, 1, 3, 40]);
        let head_start = choices.pick(&[0, 0, 0, 0, 0, 0, 5, 10]);
        let passed_over = choices.pick(&[0, 0, 0, 0, 1, 1, 2, 3, 5, 7]);
        let tier = choices.pick(&[Tier::Jit, Tier::Jit, Tier::Auto]);
        Way { tier, schedule: Some([threshold, tolerance, head_start, units, passed_over]), ..self }
    }

    pub fn set_up(self, builder: VmBuilder) -> VmBuilder {
        let is_arena = self.collecting == Collecting::Never;
        let mut collector = Collector::new(if is_arena { CollectorMode::Arena } else { CollectorMode::Automatic });
        if self.collecting == Collecting::Often {
            (collector.first_threshold, collector.max_threshold) = (1024, 1024);
        }
        let builder = builder.collector(collector).stress_collector(self.collecting == Collecting::AtEveryAllocation);
        builder.limits(self.limits).tier(self.tier).jit_schedule(self.schedule)
    }

    pub fn run(self, program: &Program) -> Outcome {
        let output = Captured::default();
        let build = |builder| self.set_up(builder).check_links(false).output(output.clone()).build();
        let mut vm = build(Vm::builder(program)).expect("there is memory for a VM");
        vm.set_slice(self.moves_at);
        let mut progress = vm.begin();
        if matches!(progress, Ok(Progress::Suspended(_))) {
            vm.collect();
            vm = vm.save().and_then(|saved| build(Vm::restore(&saved)?)).unwrap_or_else(|error| panic!("{error}"));
            progress = vm.resume(());
        }
        let error = progress.err();
        Outcome { output: output.text(), error, instructions: vm.stats().instructions }
    }

    /// Panics unless a run this way ends as `expected` did.
    pub fn must_match(self, program: &Program, expected: &Outcome) {
        let found = self.run(program);
        // Where the heap runs out may differ between tiers.
        if found.ended_by(ErrorKind::Memory) || expected.ended_by(ErrorKind::Memory) {
            return;
        }
        let Way { tier, schedule, collecting, moves_at, limits: Limits { budget, max_depth, .. } } = self;
        let way = format!(
            "{tier:?} (schedule {schedule:?}, collecting {collecting:?}, moved at {moves_at}, budget {budget}, depth {max_depth})"
        );
        expected.must_start_alike(&found.output, &way);
        assert_eq!(found.report(), expected.report(), "the error differs in {way}");
        expected.must_end_alike(&found.output, found.instructions, &way);
    }
}

/// Limits that a small program's heap is likely to meet.
pub fn cramped(mut limits: Limits, lots: &mut Choices<'_>) -> Limits {
    match lots.one_in(3) {
        true => limits.max_objects = 20 + lots.below(200),
        false => limits.heap_bytes = (12 + lots.below(52)) << 10,
    }
    limits
}

/// The program's tables.
pub fn tables_of(program: &Program, prunes: bool) -> Result<Tables, keelback_aot::Error> {
    if prunes { Tables::lower(&firmware_of(program)) } else { Tables::lower_unpruned(&firmware_of(program)) }
}

pub fn firmware_of(program: &Program) -> Firmware {
    Firmware::new().allow_undefined(true).script(Script::image(program.image()))
}

/// What threaded tables print, how they end, and what they count.
pub fn run_tables(tables: &Tables, limits: Limits) -> (String, Option<Stopped>, u64) {
    thread_local! {
        static BUFFER: RefCell<Vec<u8>> = RefCell::new(vec![0; 4 << 20]);
    }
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
    BUFFER.with_borrow_mut(|buffer| {
        let mut board = Board::new(tables, buffer, limits).expect("there is memory for a VM");
        let stopped = board.run().err();
        (board.printed(), stopped, board.instructions())
    })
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
