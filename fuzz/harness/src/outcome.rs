//! One run of a program, and what every tier must agree on.

use std::io;
use std::sync::{Arc, Mutex};

use keelback::{Error, ErrorKind, Limits, Program, Tier, Vm};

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
        for (line, (found, expected)) in found.output.lines().zip(expected.output.lines()).enumerate() {
            assert_eq!(found, expected, "the output differs in {way}, at line {}", line + 1);
        }
        assert_eq!(found.report(), expected.report(), "the error differs in {way}");
        assert_eq!(found.output.len(), expected.output.len(), "the output's length differs in {way}");
        assert_eq!(found.instructions, expected.instructions, "the count differs in {way}");
    }
}

impl Outcome {
    pub fn ended_by(&self, kind: ErrorKind) -> bool {
        self.error.as_ref().is_some_and(|error| error.kind() == kind)
    }

    fn report(&self) -> Option<(String, Vec<u32>)> {
        self.error.as_ref().map(|error| (error.to_string(), error.traceback().iter().map(|frame| frame.pc).collect()))
    }
}
