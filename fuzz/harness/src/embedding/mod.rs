//! Any sequence of a host's calls. None may crash, and until a saved VM is damaged, every tier answers alike.

use std::sync::LazyLock;
use std::time::Duration;

use keelback::{Error, HostError, Limits, Program, Ref, Reload, Tier, Value, Vm, VmBuilder};

use crate::choices::Choices;
use crate::outcome::Captured;

const MAX_CALLS: usize = 40;
const FUNCTIONS: &[&str] = &["work", "drain", "sort", "fail", "dive", "spin", "hoard", "schedule", "absent"];

/// The program, and an edit of it.
static PROGRAMS: LazyLock<[Program; 2]> = LazyLock::new(|| {
    let first = include_str!("hosted.py");
    let second = first.replace("self.count = count", "self.more = self.count = count + 1").replace("* 3", "* 5");
    [first, &second].map(|source| Program::compile(source, "hosted.py").unwrap_or_else(|error| panic!("{error}")))
});

pub fn fuzz(data: &[u8]) {
    let [interpreted, compiled] = [Tier::Interp, Tier::Jit].map(|tier| Host::new(tier).play(&mut Choices(data)));
    for (number, (interpreted, compiled)) in interpreted.iter().zip(&compiled).enumerate() {
        assert_eq!(compiled, interpreted, "the JIT's answer to call {number} differs");
    }
}

struct Host {
    tier: Tier,
    vm: Vm,
    held: Option<Ref>,
    /// The tiers may save different bytes, so the same damage need not do the same.
    is_damaged: bool,
}

fn build(builder: VmBuilder, tier: Tier) -> Result<Vm, Error> {
    let mut limits = Limits::sandbox();
    (limits.budget, limits.heap_bytes, limits.max_depth) = (8_000, 2 << 20, 30);
    let builder = builder.function("double", |number: i32| i64::from(number) * 2).suspending_function("ask", 1..=1);
    builder.limits(limits).tier(tier).output(Captured::default()).build()
}

impl Host {
    fn new(tier: Tier) -> Host {
        let mut vm = build(Vm::builder(&PROGRAMS[0]), tier).expect("the program links");
        vm.run().expect("its body runs");
        Host { tier, vm, held: None, is_damaged: false }
    }

    /// Gives the answers that can be compared.
    fn play(mut self, choices: &mut Choices<'_>) -> Vec<String> {
        let mut answers = Vec::new();
        for _ in 0..MAX_CALLS.min(choices.0.len()) {
            let answer = self.call(choices).unwrap_or_else(|error| error.to_string());
            if !self.is_damaged {
                answers.push(format!("{answer}; {:?} after {}", self.vm.state(), self.vm.budget_used()));
            }
        }
        self.vm.cancel();
        let last_run = self.vm.reload(&PROGRAMS[0], Reload::Fresh).and_then(|()| self.vm.run());
        last_run.unwrap_or_else(|error| assert!(self.is_damaged, "the VM is no longer usable: {error}"));
        answers
    }

    fn call(&mut self, choices: &mut Choices<'_>) -> Result<String, Error> {
        fn shown(answer: Result<impl std::fmt::Debug, Error>) -> Result<String, Error> {
            answer.map(|answer| format!("{answer:?}"))
        }
        let (vm, number) = (&mut self.vm, choices.below(20) as i64);
        match choices.below(28) {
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
                vm.set_slice(choices.pick(&[0, 1, 50, 700]));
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
            23 => shown(if choices.one_in(2) { vm.mark_heap() } else { vm.reset_heap() }),
            24 => shown(Ok((vm.collect(), vm.reset_budget()))),
            _ => shown(self.save_and_restore(choices)),
        }
    }

    fn save_and_restore(&mut self, choices: &mut Choices<'_>) -> Result<(), Error> {
        let sound = self.vm.save()?;
        let restore = |bytes: &[u8]| build(Vm::restore(bytes)?, self.tier);
        if choices.one_in(2) {
            // The images come first, and have a target of their own.
            let span = sound.len().saturating_sub(PROGRAMS[0].image().len());
            let mut bytes = sound;
            for _ in 0..16 {
                let (mut damaged, any) = (bytes.clone(), choices.byte());
                let byte = &mut damaged[bytes.len() - 1 - choices.below(span.min(1 << 16))];
                *byte = choices.pick(&[byte.wrapping_add(1), byte.wrapping_sub(1), *byte ^ 8, 0, any]);
                keelback_bytecode::seal(&mut damaged);
                self.is_damaged = true;
                if let Ok(vm) = restore(&damaged) {
                    (self.vm, bytes) = (vm, damaged);
                }
            }
        } else {
            let restored = restore(&sound);
            assert!(self.is_damaged || restored.is_ok(), "a sound save is refused: {:?}", restored.err());
            self.vm = restored?;
        }
        Ok(())
    }
}
