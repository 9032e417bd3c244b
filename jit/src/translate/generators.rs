//! Inlines a generator into the loop or call that consumes it.
//!
//! Each iteration loads the generator's live registers, runs on from where it was suspended, and stores the
//! registers that changed when it yields.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_bytecode::{Instr, Op as Opcode, flags};
use keelback_interp::code::{self, CodeRef};
use keelback_interp::dispatch::quick::sites::IterationSite;
use keelback_interp::exec::stack::BELOW;
use keelback_interp::exec::then::{Action, Then};
use keelback_interp::heap::Entry;
use keelback_interp::objects::generator::{Generator, state};
use keelback_interp::{Kind, Value};

use super::values::{PAYLOAD, WORD};
use super::{Builder, Halt, Step};
use crate::ir::{Access, Alias, Effect, IntOp, NodeId, Op, Reason, Repr};
use crate::runtime::helpers;

const MAX_WORDS: u16 = 200;

fn saved_access(position: usize) -> Access {
    Access { offset: (position * WORD) as i32, bytes: 8, alias: Alias::Generator }
}

impl Builder<'_> {
    fn generator_code(&mut self, entry: NodeId) -> NodeId {
        self.load(entry, PAYLOAD + Generator::CODE_OFFSET, 8, Alias::Immutable, Repr::Int)
    }

    pub(super) fn require_plain_generator(&mut self, generator: NodeId) {
        let entry = self.entry(generator, Kind::Generator);
        let code = self.generator_code(entry);
        let own_flags = self.load(code, code::Code::FLAGS_OFFSET, 1, Alias::Immutable, Repr::Int);
        let is_async = self.wrapping_by(IntOp::And, own_flags, flags::ASYNC.into());
        self.require(IntCC::Equal, is_async, 0);
    }

    fn sampled_code(&self, generator: NodeId) -> Option<CodeRef> {
        let sampled = self.sample(generator).and_then(|sample| self.vm.as_generator(sample)).map(|object| object.code);
        self.notes[generator.0 as usize].code.or(sampled).filter(|code| code.is_resumable())
    }

    /// Whether a call that resumes this value can have its code inlined.
    pub(super) fn may_resume(&self, generator: NodeId, may_be_async: bool) -> bool {
        self.sampled_code(generator).is_some_and(|code| may_be_async || code.flags & flags::ASYNC == 0)
    }

    /// The code of the last generator that this `ForNext` met. In the prelude that says little, unless it met no other.
    fn last_generator_code(&mut self) -> Option<CodeRef> {
        self.feedback().ok()?;
        let site = self.slot().and_then(IterationSite::of)?;
        site.generator_code().filter(|_| !(self.is_in_shared_code() && site.is_megamorphic()))
    }

    /// Does a `ForNext`, or a call that sends a value.
    pub(super) fn resume_generator(&mut self, instr: Instr, generator: NodeId, sent: NodeId) -> Step {
        let is_loop = instr.op == Opcode::ForNext;
        let code = self
            .sampled_code(generator)
            .or_else(|| if is_loop { self.last_generator_code() } else { None })
            .filter(|_| self.failures(Reason::Operand) == 0 && self.failures(Reason::Constant) == 0)
            .ok_or(Halt::General)?;
        if code.words > MAX_WORDS || !self.has_room_to_inline(code, 2) {
            return Err(Halt::General);
        }
        let analysis = self.knowledge.analysis(self.vm, code).ok_or(Halt::General)?;
        let has_run = |pc: u32| code.slots()[pc as usize].has_run();
        let yields: Vec<_> = analysis
            .function
            .instrs()
            .filter(|&(pc, instr)| matches!(instr.op, Opcode::Yield | Opcode::Relay) && has_run(pc))
            .collect();
        let may_start = self.known_kind(sent) == Some(Kind::None);
        if yields.iter().any(|(_, instr)| instr.op == Opcode::Relay) || yields.is_empty() && !may_start {
            return Err(Halt::General);
        }

        let entry = self.entry(generator, Kind::Generator);
        let own_code = self.generator_code(entry);
        let is_it = self.compare_with(IntCC::Equal, own_code, code.address() as i64);
        let mut guard = self.guard(is_it, Reason::Constant);
        let status = self.load_after(
            entry,
            Access { offset: Entry::FLAGS_OFFSET as i32, bytes: 1, alias: Alias::Generator },
            Repr::Int,
            guard,
        );
        guard = self.require(IntCC::Equal, status, state::SUSPENDED.into());
        let saved = self.load_after(
            entry,
            Access { offset: (PAYLOAD + Generator::SAVED_OFFSET) as i32, bytes: 8, alias: Alias::Generator },
            Repr::Int,
            guard,
        );
        let own_pc = self.load(entry, PAYLOAD + Generator::PC_OFFSET, 4, Alias::Generator, Repr::Int);
        let sample: Vec<Value> = self
            .sample(generator)
            .and_then(|sample| self.vm.as_generator(sample))
            .map_or(Vec::new(), |object| object.saved().to_vec());

        let parts = self.note(generator).maker.map_or(Vec::new(), |maker| self.generator_parts[&maker].clone());

        // Each place that it may be suspended at gets a state, still in this scope so that a guard can exit.
        let points: Vec<_> =
            yields.iter().map(|&(pc, instr)| (pc + 1, Some(instr.a))).chain(may_start.then_some((0, None))).collect();
        let mut starts = Vec::new();
        for (number, &(pc, _)) in points.iter().enumerate() {
            let is_there = self.compare_with(IntCC::Equal, own_pc, pc.into());
            if number + 1 == points.len() {
                self.guard(is_there, Reason::Unreached);
                starts.push(std::mem::take(&mut self.state));
            } else {
                let elsewhere = self.fork(is_there);
                starts.push(std::mem::replace(&mut self.state, elsewhere));
            }
        }

        let first = u32::from(self.scope().code.registers) + BELOW as u32;
        let live = self
            .scope()
            .analysis
            .live_across(self.scope().pc, instr)
            .or(self.scope().analysis.live_at(self.scope().pc));
        for start in &mut starts {
            self.within(start, |builder| builder.keep_only(live));
        }
        let then = Then::new(if is_loop { Action::ForNext } else { Action::Store }, instr.a);
        self.open_scope(instr, code, analysis.clone(), first, then, guard);
        for (start, (pc, receiving)) in starts.into_iter().zip(points) {
            self.state = start;
            let live = analysis.live_at(pc);
            let registers = (0..usize::from(code.registers))
                .filter(|&register| live.contains(register))
                .map(|register| register + 1);
            for position in [0].into_iter().chain(registers) {
                let value = self.load_after(saved, saved_access(position), Repr::Boxed, guard);
                match parts.get(position) {
                    Some(&part) => self.guess_alike(value, part),
                    None => self.note(value).sample = sample.get(position).copied(),
                }
                self.set_place(self.place(position as u32) - 1, self.unwrapped(value));
            }
            self.set_place(self.place(0u8) - BELOW as u32, generator);
            receiving.into_iter().for_each(|register| self.set(register, sent));
            self.set_status(entry, state::RUNNING);
            self.go_to(pc);
        }
        self.visit();

        let Some(scope) = self.scopes.pop() else { return Err(Halt::Ended) };
        for (state, item) in scope.yielded {
            self.state = state;
            self.forget_frame_at(scope.base);
            self.set(instr.a, item);
            self.go_to(self.scope().pc + instr.op.words());
        }
        for (state, _) in scope.returned {
            self.state = state;
            self.forget_frame_at(scope.base);
            let _ = self.jump::<()>(instr);
        }
        Err(Halt::Ended)
    }

    fn set_status(&mut self, entry: NodeId, status: u8) {
        let status = self.int(status.into());
        self.store(entry, Entry::FLAGS_OFFSET, 1, Alias::Generator, status);
    }

    fn running_generator(&mut self) -> NodeId {
        self.get_place(self.place(0u8) - BELOW as u32)
    }

    pub(super) fn yield_value(&mut self, instr: Instr) -> Step {
        if self.scopes.len() == 1 {
            self.take_snapshot_before(instr);
            return self.leave(Reason::Leave);
        }
        let (item, generator, pc) = (self.get(instr.b), self.running_generator(), self.scope().pc);
        let (live, mut changed) = (self.scope().analysis.live_across(pc, instr), Vec::new());
        for register in (0..self.scope().code.registers).filter(|&register| live.contains(register.into())) {
            let value = self.get(register);
            let value = self.boxed(value);
            let access = saved_access(usize::from(register) + 1);
            // A value that was loaded from this very place, by this resumption, is still there.
            let is_kept =
                self.graph[value].op == Op::Load(access) && self.graph[value].after == self.scope().callee_guard;
            changed.extend((!is_kept).then_some((access, value)));
        }
        let entry = self.entry(generator, Kind::Generator);
        let saved = self.load(entry, PAYLOAD + Generator::SAVED_OFFSET, 8, Alias::Generator, Repr::Int);
        changed
            .into_iter()
            .for_each(|(access, value)| self.store(saved, access.offset as usize, 8, access.alias, value));
        let next = self.int(i64::from(pc) + 1);
        self.store(entry, PAYLOAD + Generator::PC_OFFSET, 4, Alias::Generator, next);
        self.set_status(entry, state::SUSPENDED);
        let state = std::mem::take(&mut self.state);
        self.scope_mut().yielded.push((state, item));
        Err(Halt::Ended)
    }

    /// Ends an inlined generator.
    pub(super) fn finish_generator(&mut self) {
        let (generator, block) = (self.running_generator(), self.state.block);
        self.graph[block].cold = true;
        self.helper(helpers::finish_generator, &[generator], Effect::Iterators);
    }

    /// Takes a snapshot at the start of the current instruction, which has changed nothing yet.
    pub(super) fn take_snapshot_before(&mut self, instr: Instr) {
        self.state.owed -= instr.op.words() as i32;
        self.take_snapshot();
        self.state.owed += instr.op.words() as i32;
    }
}
