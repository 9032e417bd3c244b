//! From bytecode and feedback to IR, by running the code abstractly.
//!
//! Instructions are visited in order, with the states that jump ahead waiting at their targets. Callees and
//! generators are inlined by visiting them in a [`Scope`] of their own. A loop's variables get the types that its
//! entry suggests; if its end disagrees, the guess is corrected and the whole graph is built again.
//!
//! Two rules keep exits right. Within an instruction, every guard comes before the first effect. And after an
//! effect the last snapshot is dropped, so that no exit can run it twice.

mod arithmetic;
mod attributes;
mod binding;
mod builtins;
mod calls;
mod classes;
mod compare;
mod containers;
mod emit;
mod flow;
mod generators;
mod inline;
mod instructions;
mod integers;
mod intrinsics;
mod iterate;
mod iterators;
mod loops;
mod state;
mod strings;
mod tables;
mod typed;
mod values;

use std::collections::BTreeMap;
use std::rc::Rc;

use keelback_interp::code::CodeRef;
use keelback_interp::dispatch::quick::Slot;
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::exec::then::Then;
use keelback_interp::unit::UnitId;
use keelback_interp::{Value, Vm};
use rustc_hash::FxHashMap;

use crate::analysis::{Analysis, Span};
use crate::ir::{Graph, NodeId, Op, Origin, Reason, Repr};
use crate::knowledge::Knowledge;
use loops::{Hints, OpenLoop};
use state::State;

/// Compile time grows faster than the graph, so it is bounded.
const MAX_NODES: usize = 12_000;
const MAX_ROUNDS: usize = 12;

/// What to compile: the function of the VM's current frame, or one loop of it.
#[derive(Clone, Copy)]
pub struct Request {
    pub code: CodeRef,
    pub region: Option<Span>,
    /// For a loop of the prelude: the generator that it consumes.
    pub source: Option<CodeRef>,
    /// Code that has never run is compiled in its general form, and not as an exit.
    pub cover_unreached: bool,
    /// Guess nothing that could fail.
    pub cautious: bool,
    pub may_inline: bool,
    /// How many compilations this VM has had.
    pub earlier_units: u32,
    /// The address of the buffer for helpers' arguments.
    pub arguments: usize,
    /// The entry point of a function that has no native code.
    pub interpret: usize,
}

/// Why there is no graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    TooLarge,
    Unsettled,
}

/// Ends the translation of an instruction on this path.
enum Halt {
    /// The path has left, or has been passed on to another instruction.
    Ended,
    /// No special case applies, and nothing with an effect has been emitted: run the definition.
    General,
    /// The instruction lacks the feedback that it needs.
    Unreached,
}

type Step<T = ()> = Result<T, Halt>;

/// An operation with its result's form and its inputs.
type Computation = (Op, Repr, [Option<NodeId>; 6]);

/// One function being visited.
struct Scope {
    code: CodeRef,
    analysis: Rc<Analysis>,
    /// Where its registers start, from those of the first frame.
    base: u32,
    /// The instruction being translated.
    pc: u32,
    /// While it is calling an inlined function: where it goes on, and what it does with the result.
    resumes: (u32, Then),
    /// The guard that proved the callee to have this code.
    callee_guard: Option<NodeId>,
    /// Tells this inlining of the function from any other.
    path: u64,
    /// States on their way to a later instruction.
    waiting: BTreeMap<u32, Vec<State>>,
    /// States that wait for the next pass over the code, to enter a loop at its top.
    deferred: BTreeMap<u32, Vec<State>>,
    pass: u32,
    open_loops: Vec<OpenLoop>,
    /// For an inlined function: the states that return, with their values.
    returned: Vec<(State, NodeId)>,
    /// For an inlined generator: the states that yield.
    yielded: Vec<(State, NodeId)>,
}

impl Scope {
    fn new(code: CodeRef, analysis: Rc<Analysis>, base: u32, path: u64) -> Scope {
        let (waiting, deferred, open_loops, returned, yielded) = Default::default();
        Scope {
            code,
            analysis,
            base,
            pc: 0,
            resumes: (0, Then::HOST),
            callee_guard: None,
            path,
            waiting,
            deferred,
            pass: 0,
            open_loops,
            returned,
            yielded,
        }
    }
}

/// What the builder knows about a node, beyond the IR.
#[derive(Clone, Copy, Default)]
struct Note {
    /// A value that it has, or had. Only ever a guess.
    sample: Option<Value>,
    /// For a boxed phi: how its other inputs are held.
    likely: Option<Repr>,
    /// Something other than a snapshot has it as an argument.
    escaped: bool,
    used_as_number: bool,
    is_ascii_char: bool,
    /// For a generator or a function: the code that it should have.
    code: Option<CodeRef>,
    /// For a generator: the node that made it, if this code did.
    maker: Option<NodeId>,
}

struct Builder<'a> {
    vm: &'a mut Vm,
    knowledge: &'a mut Knowledge,
    request: Request,
    graph: Graph,
    notes: Vec<Note>,
    /// The repeatable nodes so far, by what they compute.
    numbered: FxHashMap<Computation, Vec<NodeId>>,
    /// The inputs of each phi of a forward merge.
    phi_inputs: FxHashMap<NodeId, Vec<NodeId>>,
    /// The function and the arguments of each generator that this code makes.
    generator_parts: FxHashMap<NodeId, Vec<NodeId>>,
    state: State,
    scopes: Vec<Scope>,
    hints: &'a mut Hints,
    /// A hint changed, so this graph is no good.
    must_rebuild: bool,
    /// The words translated so far, which bounds any path between two polls.
    words: u32,
    inlined_words: u32,
    skipped_a_poll: bool,
}

pub fn build(vm: &mut Vm, knowledge: &mut Knowledge, request: Request) -> Result<Graph, Refusal> {
    let mut hints = Hints::default();
    for round in 0..MAX_ROUNDS {
        let analysis = knowledge.analysis(vm, request.code).ok_or(Refusal::TooLarge)?;
        hints.guess_nothing = round + 1 == MAX_ROUNDS;
        let mut builder = Builder {
            vm,
            knowledge,
            request,
            graph: Graph::default(),
            notes: Vec::new(),
            numbered: FxHashMap::default(),
            phi_inputs: FxHashMap::default(),
            generator_parts: FxHashMap::default(),
            state: State::default(),
            scopes: vec![Scope::new(request.code, analysis, 0, 0)],
            hints: &mut hints,
            must_rebuild: false,
            words: 0,
            inlined_words: 0,
            skipped_a_poll: false,
        };
        builder.start();
        builder.visit();
        if builder.is_too_large() {
            return Err(Refusal::TooLarge);
        }
        if !builder.must_rebuild {
            builder.graph.needs.fuel = if builder.skipped_a_poll { builder.words } else { 0 };
            return Ok(builder.graph);
        }
    }
    Err(Refusal::Unsettled)
}

impl Builder<'_> {
    fn start(&mut self) {
        let start = self.request.region.map_or(0, |region| region.header);
        self.state.block = self.new_block(None);
        self.state.budget_assured = true;
        self.scope_mut().pc = start;
        self.make_room(self.request.code.registers.into());
        if self.request.region.is_none() {
            self.take_snapshot();
            self.emit_exiting(Op::Enter, &[], Repr::Nothing, Reason::Entry);
        }
        self.go_to(start);
    }

    fn is_too_large(&self) -> bool {
        self.graph.nodes.len() > MAX_NODES || self.words as usize > MAX_NODES / 2
    }

    fn scope(&self) -> &Scope {
        &self.scopes[self.scopes.len() - 1]
    }

    fn scope_mut(&mut self) -> &mut Scope {
        let innermost = self.scopes.len() - 1;
        &mut self.scopes[innermost]
    }

    fn note(&mut self, node: NodeId) -> &mut Note {
        &mut self.notes[node.0 as usize]
    }

    /// Guesses about `node` what is guessed about `like`.
    fn guess_alike(&mut self, node: NodeId, like: NodeId) {
        let (sample, Note { code, maker, .. }) = (self.sample(like), self.notes[like.0 as usize]);
        let note = self.note(node);
        (note.sample, note.code, note.maker) = (sample, code, maker);
    }

    fn origin(&self) -> Origin {
        let in_script = self.scopes.iter().rfind(|scope| scope.code.unit != UnitId::Prelude);
        let user = match in_script {
            _ if !self.is_in_shared_code() => 0,
            Some(scope) => scope.code.slots().as_ptr().wrapping_add(scope.pc as usize).addr(),
            None => self.request.source.map_or(0, CodeRef::address),
        };
        Origin { code: self.scope().code.address(), pc: self.scope().pc, user }
    }

    /// How often a guess of this kind has failed at the current instruction.
    fn failures(&self, reason: Reason) -> u8 {
        if self.request.cautious { u8::MAX } else { self.knowledge.failures(self.origin(), reason) }
    }

    /// The current instruction's slot; None if its function has never been entered.
    fn slot(&self) -> Option<&Slot> {
        self.scope().code.slots().get(self.scope().pc as usize)
    }

    /// What the current instruction's two main operands have been. After one failure the interpreter has
    /// usually learnt better; after more, feedback is no longer believed.
    fn feedback(&self) -> Step<(Seen, Seen)> {
        const MAX_FAILURES: u8 = 2;
        let slot = self.slot().filter(|slot| slot.has_run()).ok_or(Halt::Unreached)?;
        if self.failures(Reason::Operand) > MAX_FAILURES || self.failures(Reason::Helper) > 0 {
            Err(Halt::General)
        } else {
            Ok((slot.left(), slot.right()))
        }
    }
}
