//! Loop headers: the guesses about a loop's variables, and their correction.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use keelback_bytecode::{Instr, RegSet};
use keelback_interp::Kind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, Halt, Step};
use crate::analysis::Span;
use crate::ir::{Access, Alias, BlockId, Claim, Loop, NodeId, Op, Range, Reason, Repr, Terminator};

/// The first iteration of a loop up to this long may be compiled on its own.
const MAX_PEELED_WORDS: u32 = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Variable {
    Place(u32),
    Global(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Hint {
    repr: Repr,
    range: Range,
    often_wide: bool,
    /// Its types conflict, so it stays boxed.
    mixed: bool,
}

const MIXED: Hint = Hint { repr: Repr::Boxed, range: Range::I64, often_wide: false, mixed: true };

/// A loop in one inlining of its function, in one pass: the scope's path, the pass and the header's pc.
type LoopKey = (u64, u32, u32);

#[derive(Default)]
pub struct Hints {
    variables: FxHashMap<(LoopKey, Variable), Hint>,
    /// The loops that start with a value of another type than they go on with, such as a sum of floats from 0.
    peeled: FxHashSet<LoopKey>,
    pub guess_nothing: bool,
}

struct Carried {
    variable: Variable,
    phi: NodeId,
    hint: Hint,
    /// What it starts as, and what it is at each back edge.
    inputs: Vec<NodeId>,
}

pub struct OpenLoop {
    span: Span,
    key: LoopKey,
    header: BlockId,
    carried: Vec<Carried>,
    /// A guard on a variable's type has not failed here.
    may_guess: bool,
}

impl Builder<'_> {
    fn defer<T>(&mut self, pc: u32) -> Step<T> {
        let state = std::mem::take(&mut self.state);
        self.scope_mut().deferred.entry(pc).or_default().push(state);
        Err(Halt::Ended)
    }

    /// What the loop may assign and later read.
    fn variables_of(&mut self, span: Span) -> Vec<Variable> {
        let fixed_source = self.fix_iteration_source();
        let (scope, mut written, mut globals) = (self.scope(), RegSet::default(), Vec::new());
        for (_, instr) in scope.analysis.instrs_in(span) {
            match instr.op {
                // The last register of an iteration's state never changes.
                keelback_bytecode::Op::ForNext => {
                    [instr.a, instr.b, instr.b + 1].into_iter().for_each(|r| written.insert(r.into()))
                }
                keelback_bytecode::Op::StoreGlobal => globals.push(Variable::Global(self.global_address(instr))),
                _ => instr.effects().written().for_each(|register| written.insert(register)),
            }
        }
        if let Some(source) = fixed_source {
            let writes_it =
                |(pc, instr): (u32, Instr)| pc != span.header && instr.effects().written().any(|r| r == source.into());
            if !scope.analysis.instrs_in(span).any(writes_it) {
                written.remove(source.into());
            }
        }
        let carried = written.and(scope.analysis.live_at(span.header));
        let registers = (0..scope.code.registers).filter(|&register| carried.contains(register.into()));
        let mut variables: Vec<_> = registers.map(|register| Variable::Place(self.place(register))).collect();
        for global in globals {
            if !variables.contains(&global) {
                variables.push(global);
            }
        }
        variables
    }

    fn read(&mut self, variable: Variable) -> NodeId {
        match variable {
            Variable::Place(place) => self.get_place(place),
            Variable::Global(address) => self.read_global(address),
        }
    }

    /// The current instruction is the header of this loop.
    pub(super) fn enter_loop(&mut self, span: Span) -> Step {
        let scope = self.scope();
        let key = (scope.path, scope.pass, span.header);
        let is_entered_midway = scope.waiting.range(span.header..=span.end).next().is_some();
        // A later part of the loop may change an object before this part runs again.
        self.notes.iter_mut().for_each(|note| note.escaped = true);
        if is_entered_midway {
            // Something comes into the middle of the loop. That runs on to the loop's end, and joins this there.
            return self.defer(span.header);
        }
        if self.hints.peeled.contains(&key) {
            return Ok(());
        }
        self.spend_down_to(0);
        self.take_snapshot();
        if !self.state.budget_assured {
            self.poll();
        }
        let (preheader, may_guess) =
            (self.state.block, self.failures(Reason::LoopVariable) == 0 && !self.hints.guess_nothing);
        let header = self.new_block(Some(preheader));
        let (mut carried, mut args) = (Vec::new(), Vec::new());
        for variable in self.variables_of(span) {
            let input = self.read(variable);
            let hint = match self.hints.variables.get(&(key, variable)) {
                _ if self.hints.guess_nothing => MIXED,
                Some(&hint) => hint,
                None => self.hint_for(&[input], None, false),
            };
            let phi = self.new_phi(header, hint.repr);
            (self.graph[phi].range, self.graph[phi].often_wide) = (hint.range, hint.often_wide);
            self.note(phi).sample = self.sample(input);
            args.push(self.carry(input, hint));
            carried.push(Carried { variable, phi, hint, inputs: vec![input] });
        }
        let entry = self.state.snapshot.map(|(snapshot, _)| snapshot);
        self.graph.loops.extend(entry.map(|entry| Loop { preheader, header, entry }));
        self.graph[preheader].end = Terminator::Jump(header, args);

        (self.state.block, self.state.snapshot) = (header, None);
        self.state.loads.clear();
        self.state.globals.clear();
        for &Carried { variable, phi, .. } in &carried {
            match variable {
                Variable::Place(place) => self.set_place(place, phi),
                Variable::Global(address) => self.state.set_global(address, phi),
            }
        }
        self.scope_mut().open_loops.push(OpenLoop { span, key, header, carried, may_guess });
        Ok(())
    }

    /// The value as the hint wants it. If it can't be, the hint is about to change.
    fn carry(&mut self, input: NodeId, hint: Hint) -> NodeId {
        let carried = match (hint.repr, self.repr(self.unwrapped(input))) {
            (Repr::Boxed, _) => self.boxed(input),
            (Repr::Wide, _) => {
                let int = self.any_width_int(input, Reason::LoopVariable);
                let int = if self.repr(self.unwrapped(input)) == Repr::Boxed {
                    self.fit(int, hint.range, Reason::LoopVariable)
                } else {
                    int
                };
                self.widen(int)
            }
            (Repr::Int, Repr::Boxed) if hint.often_wide => {
                let int = self.any_width_int(input, Reason::LoopVariable);
                self.fit(int, hint.range, Reason::LoopVariable)
            }
            (repr, _) => self.unbox(input, repr, Reason::LoopVariable),
        };
        self.note(carried).escaped = true;
        carried
    }

    /// The narrowest hint for these inputs. A boxed one is guessed to be like the others only if `may_guess`.
    fn hint_for(&self, inputs: &[NodeId], phi: Option<NodeId>, may_guess: bool) -> Hint {
        let mut hint = Hint { mixed: false, ..MIXED };
        let (mut range, mut guessed) = (None::<Range>, false);
        for &input in inputs.iter().filter(|&&input| Some(self.unnarrowed(input)) != phi) {
            let node = &self.graph[self.unwrapped(input)];
            let sampled = self.sample(input).map(|sample| match sample.kind() {
                Kind::Int | Kind::Wide => Repr::Int,
                Kind::Float => Repr::Float,
                Kind::Bool => Repr::Bool,
                _ => Repr::Boxed,
            });
            let boxed = node.repr == Repr::Boxed;
            if boxed && (self.known_kind(input).is_some() || sampled == Some(Repr::Boxed)) {
                return MIXED;
            }
            guessed |= boxed;
            hint.often_wide |=
                node.often_wide || boxed && self.sample(input).is_some_and(|sample| sample.kind() == Kind::Wide);
            range = [range, (!boxed).then_some(node.range)].into_iter().flatten().reduce(Range::hull);
            hint.repr = match (hint.repr, self.likely_repr(input).or(sampled).unwrap_or(hint.repr)) {
                (Repr::Boxed, repr) => repr,
                (old, new) if old == new => old,
                (Repr::Int | Repr::Wide, Repr::Int | Repr::Wide) => Repr::Wide,
                _ => return MIXED,
            };
        }
        if guessed && !may_guess || hint.repr == Repr::Boxed {
            return Hint { mixed: guessed && hint.repr != Repr::Boxed && phi.is_some(), ..MIXED };
        }
        // A guessed inline int is not checked any further, while a wide one is checked to fit.
        let unchecked = guessed && (hint.repr == Repr::Int || range.is_none_or(|range| range.high <= i64::MAX.into()));
        let range = [range, unchecked.then_some(if hint.often_wide { Range::I64 } else { Range::SMALL })];
        hint.range = range.into_iter().flatten().reduce(Range::hull).map_or(Range::I64, Range::widened);
        hint
    }

    pub(super) fn back_edge(&mut self, instr: Instr) -> Step {
        let target = instr.target(self.scope().pc).unwrap_or(0) as u32;
        let Some(position) = self.scope().open_loops.iter().position(|open| open.span.header == target) else {
            self.poll();
            return self.defer(target);
        };
        let mut carried = std::mem::take(&mut self.scope_mut().open_loops[position].carried);
        // Failures are counted against the header, which is where the next compilation asks about them.
        let pc = std::mem::replace(&mut self.scope_mut().pc, target);
        let mut args = Vec::new();
        for variable in &mut carried {
            let (input, used) = (self.read(variable.variable), self.note(variable.phi).used_as_number);
            args.push(self.carry(input, variable.hint));
            self.note(variable.phi).used_as_number = used;
            variable.inputs.push(input);
        }
        self.scope_mut().pc = pc;
        self.poll();
        let (block, open) = (self.state.block, &mut self.scope_mut().open_loops[position]);
        open.carried = carried;
        self.graph[block].end = Terminator::Jump(open.header, args);
        Err(Halt::Ended)
    }

    /// Ends the loops that lie before `pc`, and corrects their hints.
    pub(super) fn close_loops(&mut self, pc: u32) {
        while let Some(open) = self.scope_mut().open_loops.pop_if(|open| open.span.end < pc) {
            for Carried { variable, phi, hint, inputs } in
                open.carried.into_iter().filter(|carried| !carried.hint.mixed)
            {
                let may_guess = open.may_guess && self.note(phi).used_as_number;
                let mut wanted = self.hint_for(&inputs, Some(phi), may_guess);
                let starts_as_int =
                    self.repr(self.unwrapped(inputs[0])) == Repr::Int && self.range(inputs[0]).constant().is_some();
                let becomes_float = inputs[1..].iter().any(|&input| self.likely_repr(input) == Some(Repr::Float));
                if starts_as_int
                    && becomes_float
                    && open.span.end - open.span.header < MAX_PEELED_WORDS
                    && open.key.1 < 4
                {
                    self.must_rebuild |= self.hints.peeled.insert(open.key);
                }
                if wanted.repr == hint.repr || (wanted.repr, hint.repr) == (Repr::Int, Repr::Wide) {
                    wanted = Hint {
                        repr: hint.repr,
                        range: wanted.range.hull(hint.range).widened(),
                        often_wide: wanted.often_wide || hint.often_wide,
                        ..wanted
                    };
                } else if hint.repr != Repr::Boxed && wanted.repr != Repr::Wide {
                    wanted = MIXED;
                }
                let is_int = matches!(hint.repr, Repr::Int | Repr::Wide);
                self.must_rebuild |= wanted.repr != hint.repr || is_int && wanted != hint;
                self.hints.variables.insert((open.key, variable), wanted);
            }
        }
    }

    /// After a branch on a comparison of a loop's int, narrows that int, which spares checks when it is stepped.
    pub(super) fn learn_from(&mut self, condition: NodeId, truth: bool) {
        let Op::Compare(code) = self.graph[condition].op else { return };
        let (code, [left, right]) =
            (if truth { code } else { code.complement() }, [0, 1].map(|arg| self.graph[condition].args[arg]));
        for (node, code, bound) in [(left, code, self.range(right)), (right, code.swap_args(), self.range(left))] {
            let range = match code {
                IntCC::SignedLessThan => Range::new(i128::MIN, bound.high.saturating_sub(1)),
                IntCC::SignedLessThanOrEqual => Range::new(i128::MIN, bound.high),
                IntCC::SignedGreaterThan => Range::new(bound.low.saturating_add(1), i128::MAX),
                IntCC::SignedGreaterThanOrEqual => Range::new(bound.low, i128::MAX),
                _ => continue,
            };
            // Narrowing pins a value below the branch, so one that might be hoisted is left alone.
            let source = &self.graph[self.unnarrowed(node)];
            let is_fresh =
                source.op == Op::Phi && self.scope().open_loops.last().is_some_and(|open| open.header == source.block);
            let is_parameter =
                self.scopes.iter().all(|scope| scope.analysis.loops.is_empty()) && !matches!(source.op, Op::Const(_));
            if source.repr == Repr::Int && (is_fresh || is_parameter) {
                let narrowed = self.narrowed(node, range, self.anchor());
                self.state.replace(node, narrowed);
            }
        }
    }

    pub(super) fn global_address(&self, instr: Instr) -> usize {
        self.scope().code.globals.as_ptr().wrapping_add(instr.bx().into()).expose_provenance()
    }

    /// A global or class variable, which may be unbound.
    pub(super) fn read_global(&mut self, address: usize) -> NodeId {
        let (pointer, access) =
            (self.int(address as i64), Access { offset: 0, bytes: 8, alias: Alias::Variable(address) });
        if let Some(known) = self.state.global(address) {
            self.claim(Claim::Load(access), &[known, pointer]);
            return known;
        }
        let node = self.emit(Op::Load(access), &[pointer], Repr::Boxed);
        // SAFETY: the address is that of a variable that lives as long as the code, or as the present epoch.
        self.note(node).sample =
            Some(unsafe { std::ptr::with_exposed_provenance::<keelback_interp::Value>(address).read() });
        self.state.set_global(address, node);
        node
    }
}
