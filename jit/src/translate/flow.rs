//! The order in which instructions are visited, branches, and merges.

use keelback_bytecode::Instr;

use super::state::{Cell, State};
use super::{Builder, Halt, Step};
use crate::ir::{BlockId, NodeId, Op, Range, Reason, Repr, Terminator};

impl Builder<'_> {
    /// Translates the current scope until no state is waiting in it.
    pub(super) fn visit(&mut self) {
        while !self.is_too_large() {
            let scope = self.scope_mut();
            let Some((pc, states)) = scope.waiting.pop_first() else {
                self.close_loops(u32::MAX);
                let scope = self.scope_mut();
                if scope.deferred.is_empty() {
                    return;
                }
                (scope.waiting, scope.pass) = (std::mem::take(&mut scope.deferred), scope.pass + 1);
                continue;
            };
            scope.pc = pc;
            self.close_loops(pc);
            self.merge(states);
            if self.enter_instruction().is_ok() {
                self.translate_one();
            }
        }
    }

    fn enter_instruction(&mut self) -> Step {
        let pc = self.scope().pc;
        if self.scopes.len() == 1 && self.request.region.is_some_and(|region| !region.contains(pc)) {
            self.take_snapshot();
            return self.leave(Reason::Leave);
        }
        self.scope().analysis.loop_at(pc).map_or(Ok(()), |span| self.enter_loop(span))
    }

    fn translate_one(&mut self) {
        let Some(instr) = self.scope().analysis.function.instr(self.scope().pc) else { return };
        if matches!(
            instr.op,
            keelback_bytecode::Op::Loop | keelback_bytecode::Op::Raise | keelback_bytecode::Op::Reraise
        ) {
            self.take_snapshot();
        }
        self.ensure_snapshot();
        self.state.owed += instr.op.words() as i32;
        self.words += instr.op.words();
        let outcome = self.translate(instr);
        self.conclude(instr, outcome);
    }

    /// Ends one path through the current instruction.
    pub(super) fn conclude(&mut self, instr: Instr, outcome: Step) {
        let outcome = match outcome {
            Err(Halt::Unreached) if !self.request.cover_unreached && self.failures(Reason::Unreached) < 2 => {
                self.leave(Reason::Unreached)
            }
            Err(Halt::Unreached | Halt::General) => self.step(instr),
            other => other,
        };
        if outcome.is_ok() {
            self.go_to(self.scope().pc + instr.op.words());
        }
    }

    /// Sends the current state to an instruction of the current scope.
    pub(super) fn go_to(&mut self, pc: u32) {
        let state = std::mem::take(&mut self.state);
        self.scope_mut().waiting.entry(pc).or_default().push(state);
    }

    /// Ends the path with an exit to the last snapshot.
    pub(super) fn leave<T>(&mut self, reason: Reason) -> Step<T> {
        let (exit, block) = (self.exit(reason), self.state.block);
        self.graph[block].end = Terminator::Exit(exit);
        self.graph[block].cold = true;
        Err(Halt::Ended)
    }

    /// Goes on where `condition` holds, and gives the state where it doesn't.
    pub(super) fn fork(&mut self, condition: NodeId) -> State {
        let from = self.state.block;
        let [yes, no] = [true, false].map(|truth| {
            let block = self.new_block(Some(from));
            self.state.block = block;
            let anchor = self.emit(Op::Anchor, &[], Repr::Nothing);
            self.make_available(Op::Guard(truth), &[condition], Repr::Nothing, anchor);
            block
        });
        self.graph[from].end = Terminator::Branch(condition, yes, no);
        self.note(condition).escaped = true;
        let other = State { block: no, ..self.state.clone() };
        self.state.block = yes;
        other
    }

    /// The anchor of the branch that has just been taken.
    pub(super) fn anchor(&self) -> Option<NodeId> {
        self.graph[self.state.block].nodes.first().copied().filter(|&node| self.graph[node].op == Op::Anchor)
    }

    /// Where `condition` holds, `case` does the whole instruction. Then goes on where it doesn't.
    pub(super) fn case(&mut self, instr: Instr, condition: NodeId, case: impl FnOnce(&mut Self) -> Step) -> Step {
        let other = match self.known_truth(condition) {
            Some(false) => return Ok(()),
            Some(true) => None,
            None => Some(self.fork(condition)),
        };
        let outcome = case(self);
        self.conclude(instr, outcome);
        other.map(|other| self.state = other).ok_or(Halt::Ended)
    }

    /// Takes the instruction's jump.
    pub(super) fn jump<T>(&mut self, instr: Instr) -> Step<T> {
        self.go_to(instr.target(self.scope().pc).unwrap_or(0) as u32);
        Err(Halt::Ended)
    }

    /// Takes the instruction's jump where `condition` is `when`, and goes on elsewhere.
    pub(super) fn jump_when(&mut self, instr: Instr, condition: NodeId, when: bool) -> Step {
        if let Some(truth) = self.known_truth(condition) {
            return if truth == when { self.jump(instr) } else { Ok(()) };
        }
        let mut other = self.fork(condition);
        self.learn_from(condition, true);
        std::mem::swap(&mut self.state, &mut other);
        self.learn_from(condition, false);
        if when {
            std::mem::swap(&mut self.state, &mut other);
        }
        let _ = self.jump::<()>(instr);
        self.state = other;
        Ok(())
    }

    /// How values that meet can all be held.
    pub(super) fn common_repr(&self, nodes: &[NodeId]) -> Repr {
        let mut reprs = nodes.iter().map(|&node| self.repr(self.unwrapped(node)));
        let first = reprs.next().unwrap_or(Repr::Boxed);
        reprs.fold(first, |common, repr| match (common, repr) {
            _ if common == repr => repr,
            (Repr::Int | Repr::Wide, Repr::Int | Repr::Wide) => Repr::Wide,
            _ => Repr::Boxed,
        })
    }

    /// The node in a representation that [`Builder::common_repr`] gave.
    pub(super) fn held_as(&mut self, node: NodeId, repr: Repr) -> NodeId {
        match repr {
            Repr::Boxed => self.boxed(node),
            Repr::Wide => self.widen(self.unwrapped(node)),
            _ => self.unwrapped(node),
        }
    }

    pub(super) fn new_phi(&mut self, block: BlockId, repr: Repr) -> NodeId {
        let phi = self.new_node(Op::Phi, &[], repr, block);
        self.graph[block].phis.push(phi);
        phi
    }

    /// Runs `work` in one of `states`.
    pub(super) fn within<R>(&mut self, state: &mut State, work: impl FnOnce(&mut Self) -> R) -> R {
        std::mem::swap(&mut self.state, state);
        let result = work(self);
        std::mem::swap(&mut self.state, state);
        result
    }

    /// Makes the current state the meeting of these, at the current instruction.
    fn merge(&mut self, mut states: Vec<State>) {
        if states.len() == 1 {
            self.state = states.remove(0);
            return;
        }
        let (live, owed) =
            (self.scope().analysis.live_at(self.scope().pc), states.iter().map(|state| state.owed).min().unwrap_or(0));
        let mut dominator = states[0].block;
        for state in &mut states {
            self.within(state, |builder| {
                builder.keep_only(live);
                builder.ensure_snapshot();
            });
            while !self.graph.dominates(dominator, state.block) {
                dominator = self.graph[dominator].dominator;
            }
        }
        let block = self.new_block(Some(dominator));
        let mut merged =
            State { block, owed, budget_assured: states.iter().all(|state| state.budget_assured), ..State::default() };
        let mut args = vec![Vec::new(); states.len()];

        for place in 0..states.iter().map(|state| state.cells.len() as u32).max().unwrap_or(0) {
            let (first, dirty) = (states[0].cell(place).node, states.iter().any(|state| state.cell(place).dirty));
            if states.iter().all(|state| state.cell(place).node == first) {
                merged.set_cell(place, Cell { node: first, dirty });
            } else if dirty {
                let inputs: Vec<_> =
                    states.iter_mut().map(|state| self.within(state, |builder| builder.get_place(place))).collect();
                merged.set_cell(place, Cell { node: Some(self.join(block, &mut states, inputs, &mut args)), dirty });
            }
        }
        for (address, _) in states[0].globals.clone() {
            let inputs: Option<Vec<_>> = states.iter().map(|state| state.global(address)).collect();
            // Memory has the value, so it isn't worth boxing anything for.
            let is_free = |inputs: &Vec<NodeId>| {
                self.common_repr(inputs) != Repr::Boxed
                    || inputs.iter().all(|&input| {
                        self.range(input).within(Range::SMALL)
                            || self.repr(input) != Repr::Wide && !self.graph[input].often_wide
                    })
            };
            if let Some(inputs) = inputs.filter(is_free) {
                merged.globals.push((address, self.join(block, &mut states, inputs, &mut args)));
            }
        }
        merged.loads = states[0]
            .loads
            .iter()
            .copied()
            .filter(|load| states.iter().all(|state| state.loads.contains(load)))
            .collect();

        for (state, args) in states.iter_mut().zip(args) {
            self.within(state, |builder| builder.spend_down_to(owed));
            self.graph[state.block].end = Terminator::Jump(block, args);
        }
        self.state = merged;
    }

    /// One node for a value that is `inputs` in `states`.
    fn join(&mut self, block: BlockId, states: &mut [State], inputs: Vec<NodeId>, args: &mut [Vec<NodeId>]) -> NodeId {
        let all_same = |nodes: &[NodeId]| nodes.iter().all(|&node| node == nodes[0]);
        let sources: Vec<_> = inputs.iter().map(|&input| self.unnarrowed(input)).collect();
        if all_same(&inputs) {
            return inputs[0];
        }
        if all_same(&sources) && self.repr(sources[0]) != Repr::Boxed {
            return sources[0];
        }
        let repr = self.common_repr(&inputs);
        let converted: Vec<_> = states
            .iter_mut()
            .zip(&inputs)
            .map(|(state, &input)| self.within(state, |builder| builder.held_as(input, repr)))
            .collect();
        if all_same(&converted) {
            return converted[0];
        }
        let phi = self.new_phi(block, repr);
        self.graph[phi].range =
            converted.iter().map(|&input| self.range(input)).reduce(Range::hull).unwrap_or(Range::I64);
        self.graph[phi].often_wide = converted.iter().any(|&input| self.graph[input].often_wide);
        self.note(phi).likely = inputs.iter().find_map(|&input| self.likely_repr(input));
        self.note(phi).sample = inputs.iter().find_map(|&input| self.sample(input));
        for (args, &input) in args.iter_mut().zip(&converted) {
            self.note(input).escaped = true;
            args.push(input);
        }
        self.phi_inputs.insert(phi, inputs);
        phi
    }

    /// How the value is held, or how it probably could be, if that is not boxed.
    pub(super) fn likely_repr(&self, node: NodeId) -> Option<Repr> {
        Some(self.repr(self.unwrapped(node))).filter(|&repr| repr != Repr::Boxed).or(self.notes[node.0 as usize].likely)
    }
}
