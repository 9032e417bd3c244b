//! Any sequence of a host's calls. None may crash, and until a saved VM is damaged, every tier answers alike.

use std::sync::LazyLock;
use std::time::Duration;

use keelback::{Error, ErrorKind, HostError, Limits, Program, Ref, Reload, Value, Vm, VmBuilder};

use crate::choices::Choices;
use crate::outcome::{Captured, Collecting, Way, cramped};

const BUDGET: u64 = 600;
/// How long a host plays, in calls.
const SHORT: usize = 6;
const LONG: usize = 40;
/// The calls that a save and a restore count for.
const RESTORE_COST: usize = 6;
const FUNCTIONS: &[&str] = &["work", "drain", "sort", "fail", "dive", "spin", "hoard", "swell", "schedule", "absent"];

/// The program, an edit of it, and one that only shows that a VM still runs.
static PROGRAMS: LazyLock<[Program; 3]> = LazyLock::new(|| {
    let first = include_str!("hosted.py");
    let second = first.replace("self.count = count", "self.more = self.count = count + 1").replace("* 3", "* 5");
    [first, &second, "assert len([double(2)] * 3) == 3"]
        .map(|source| Program::compile(source, "hosted.py").unwrap_or_else(|error| panic!("{error}")))
});

pub fn fuzz(data: &[u8]) {
    let (mut limits, lots) = (Limits::sandbox(), &mut Choices::lots_of(data));
    (limits.budget, limits.heap_bytes, limits.max_depth) = (BUDGET, 2 << 20, 30);
    let collecting = lots.pick(&[Collecting::AsUsual, Collecting::AsUsual, Collecting::Often, Collecting::Never]);
    let (way, length) = (Way { collecting, ..Way::interpreted(limits) }, if lots.one_in(32) { LONG } else { SHORT });
    let play = |way| Host::new(way).play(length, &mut Choices::of(data));
    let interpreted = play(way);
    if lots.one_in(48) {
        let collecting = if collecting == Collecting::Never { collecting } else { Collecting::drawn(lots) };
        let compiled = play(Way { collecting, ..way.compiling(2, lots) });
        for (number, (interpreted, compiled)) in interpreted.iter().zip(&compiled).enumerate() {
            assert_eq!(compiled, interpreted, "the JIT's answer to call {number} differs");
        }
    }
}

struct Host {
    way: Way,
    vm: Vm,
    held: Option<Ref>,
    calls: usize,
    /// The tiers may save different bytes, so the same damage need not do the same.
    is_damaged: bool,
    /// Nor need the heap run out at the same point.
    may_differ: bool,
}

fn build(builder: VmBuilder, way: Way) -> Result<Vm, Error> {
    let builder = builder.function("double", |number: i32| i64::from(number) * 2).suspending_function("ask", 1..=1);
    way.set_up(builder).output(Captured::default()).build()
}

impl Host {
    fn new(way: Way) -> Host {
        let mut vm = build(Vm::builder(&PROGRAMS[0]), way).expect("the program links");
        vm.run().expect("its body runs");
        if way.collecting == Collecting::Never {
            vm.mark_heap().expect("the heap is an arena");
        }
        Host { way, vm, held: None, calls: 0, is_damaged: false, may_differ: false }
    }

    /// Gives the answers that can be compared.
    fn play(mut self, length: usize, choices: &mut Choices<'_>) -> Vec<String> {
        let mut answers = Vec::new();
        while self.calls < length {
            self.calls += 1;
            let answer = self.call(choices).unwrap_or_else(|error| error.to_string());
            if !self.is_damaged && !self.may_differ {
                answers.push(format!("{answer}; {:?} after {}", self.vm.state(), self.vm.budget_used()));
            }
        }
        self.vm.cancel();
        self.vm.set_limits(self.way.limits);
        let last_run = self.vm.reload(&PROGRAMS[2], Reload::Fresh).and_then(|()| self.vm.run());
        last_run.unwrap_or_else(|error| assert!(self.is_damaged, "the VM is no longer usable: {error}"));
        answers
    }

    fn call(&mut self, choices: &mut Choices<'_>) -> Result<String, Error> {
        fn shown(answer: Result<impl std::fmt::Debug, Error>) -> Result<String, Error> {
            answer.map(|answer| format!("{answer:?}"))
        }
        let (vm, number) = (&mut self.vm, choices.below(20) as i64);
        match choices.below(29) {
            0 => shown(vm.begin()),
            1 | 2 => shown(vm.call::<Value>(choices.pick(FUNCTIONS), (number,))),
            3..=6 => shown(vm.begin_call(choices.pick(FUNCTIONS), (number,))),
            7..=11 => shown(vm.resume(number)),
            12 => shown(vm.resume_with_error(HostError::new("ValueError", "refused"))),
            13 => {
                vm.cancel();
                shown(Ok(vm.suspension()))
            }
            14 => {
                vm.set_slice(choices.pick(&[0, 1, 50, 300]));
                Ok(String::new())
            }
            15 => shown(vm.queue_response("ask", number)),
            16 => shown(vm.begin_emit("tick", number)),
            17 => shown(vm.begin_advance(Duration::from_millis(number as u64))),
            18 => shown(vm.result::<Value>()),
            19 => shown(vm.set_global("state", vec![number]).and_then(|()| vm.global::<Value>("table"))),
            20 => vm
                .global::<Ref>(choices.pick(&["step", "state"]))
                .map(|held| self.held = Some(held))
                .map(|()| "held".into()),
            21 => self.held.as_ref().map_or(Ok(String::new()), |held| shown(vm.call::<Value>(held, (number,)))),
            22 => shown(vm.reload(&PROGRAMS[choices.below(2)], choices.pick(&[Reload::KeepGlobals, Reload::Fresh]))),
            23 | 25 => shown(if choices.one_in(4) { vm.mark_heap() } else { vm.reset_heap() }),
            24 => shown(Ok((vm.collect(), vm.reset_budget()))),
            26 => {
                let mut limits = self.way.limits;
                // Native code has room for the table that the limits allow, so higher ones move it.
                (limits.heap_bytes, limits.max_objects) = choices.pick(&[(3 << 20, 100_000), (64 << 20, 0)]);
                if choices.one_in(2) {
                    (limits, self.may_differ) = (cramped(self.way.limits, choices), true);
                }
                vm.set_limits(limits);
                Ok(String::new())
            }
            _ => shown(self.save_and_restore(choices)),
        }
    }

    fn save_and_restore(&mut self, choices: &mut Choices<'_>) -> Result<(), Error> {
        let sound = self.vm.save()?;
        let mut restore = |bytes: &[u8]| {
            self.calls += RESTORE_COST;
            build(Vm::restore(bytes)?, self.way)
        };
        if choices.one_in(2) {
            // The images come first, and have a target of their own.
            let span = sound.len().saturating_sub(PROGRAMS[0].image().len());
            let mut bytes = sound;
            for _ in 0..choices.pick(&[1, 1, 1, 3]) {
                let mut damaged = bytes.clone();
                let byte = &mut damaged[bytes.len() - 1 - choices.below(span.min(1 << 16))];
                *byte = choices.near(*byte);
                keelback_bytecode::seal(&mut damaged);
                self.is_damaged = true;
                if let Ok(vm) = restore(&damaged) {
                    (self.vm, bytes) = (vm, damaged);
                }
            }
        } else {
            let restored = restore(&sound);
            let may_not_fit = restored.as_ref().is_err_and(|error| error.kind() == ErrorKind::Memory);
            assert!(
                self.is_damaged || restored.is_ok() || may_not_fit && self.vm.limits() != self.way.limits,
                "a sound save is refused: {:?}",
                restored.err()
            );
            self.vm = restored?;
        }
        Ok(())
    }
}
