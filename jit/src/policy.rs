//! What to compile and when, and when to throw code away.
//!
//! Failed guesses are counted for each unit. Past a threshold the unit is retired and its guesses are noted, so
//! that the next is more general. The threshold doubles each time, and the last compilation guesses nothing, so
//! every function settles.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;

use keelback_bytecode::Op;
use keelback_interp::checked::CHECKED;
use keelback_interp::code::CodeRef;
use keelback_interp::dispatch::quick::sites::LoopSite;
use keelback_interp::unit::UnitId;
use keelback_interp::{Res, Value, Vm};
use rustc_hash::FxHashMap;

use crate::Options;
use crate::analysis::Span;
use crate::compiler::{Compiler, Failure};
use crate::engine::{BUFFER_WORDS, Engine, LARGEST_CALLED_FRAME};
use crate::ir::{Exit, ExitId, Graph, Needs, Reason, SnapshotId, Terminator};
use crate::lower::{Job, MachineCode};
use crate::passes::{Recipe, add_checks, hoist, sweep};
use crate::runtime::stubs;
use crate::spare::on_own_stack;
use crate::translate::{Refusal, Request, build};

/// From this compilation on, code that has never run is compiled too.
const COVER_UNREACHED_FROM: u8 = 5;
const CAUTIOUS_FROM: u8 = 10;
const MAX_COMPILATIONS: u8 = 11;
/// All of a VM's machine code and its tables, retired units included.
const MAX_CODE_BYTES: usize = 16 << 20;
/// A graph that waits for the compiler only takes memory, and grows stale.
const MAX_QUEUED: usize = 2;
/// How many calls or iterations pass between two looks at whether the compiler has finished.
const WAITING: i32 = 64;
/// A loop whose native runs are shorter than this on average is quicker interpreted.
const SHORTEST_WORTHWHILE_RUN: u64 = 24;
const RUNS_BEFORE_JUDGING: u64 = 1024;

/// Takes the place of the usual thresholds, so that a fuzzer's short program meets any stage of compiling.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// The calls or iterations before code is hot.
    pub threshold: u8,
    /// The failed guesses that a unit may have.
    pub tolerance: u8,
    /// Code starts as if it had been compiled this often.
    pub head_start: u8,
    /// The VM compiles no more than this.
    pub units: u8,
    /// A bit for each function or loop, by the order in which they get hot: whether it stays interpreted.
    pub passed_over: u8,
}

/// The calls or iterations before code of this many words is hot.
pub fn hot_threshold(options: Options, words: usize) -> i32 {
    if let Some(schedule) = options.schedule {
        return schedule.threshold.into();
    }
    let work = if options.in_background { 80_000 } else { 200_000 };
    if options.eager { 1 } else { (work / words.max(1)).clamp(work / 400, work / 20) as i32 }
}

/// A function, or one loop of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    code: CodeRef,
    header: Option<u32>,
    /// A loop of the prelude is compiled for each generator that it consumes.
    source: Option<CodeRef>,
}

#[derive(Clone, Default)]
enum Status {
    #[default]
    Wanted,
    Compiling,
    Ready(Rc<Unit>),
    Abandoned,
}

#[derive(Default)]
struct Target {
    status: Status,
    compilations: u8,
    /// It has let the code around it go first.
    has_deferred: bool,
}

pub struct Unit {
    key: Key,
    number: u32,
    pub code: MachineCode,
    pub needs: Needs,
    pub exits: Vec<Exit>,
    pub recipes: FxHashMap<SnapshotId, Recipe>,
    /// In a `checked` build, to show a check that fails.
    pub graph: Option<Box<Graph>>,
    failures: Vec<Cell<u32>>,
    /// How many more failed guesses it may have; below 0, it is retired.
    tolerance: Cell<i64>,
    /// How often the interpreter has started it, and the instructions that it ran then.
    runs: Cell<(u64, u64)>,
}

impl Unit {
    fn failed_guesses(&self) -> u32 {
        self.failures.iter().map(Cell::get).fold(0, u32::saturating_add)
    }
}

#[derive(Default)]
pub struct Policy {
    targets: FxHashMap<Key, Target>,
    /// By number; None while it is being compiled. Retired units stay, since they may still be running.
    units: Vec<(Key, Option<Rc<Unit>>)>,
    compiler: Option<Compiler>,
    /// The jobs that the compiler has yet to give back.
    queued: usize,
    code_bytes: usize,
    /// Code has found no memory, so no more is made.
    is_refused: bool,
}

impl Engine {
    pub fn unit(&self, number: u32) -> Rc<Unit> {
        self.policy.borrow().units[number as usize].1.clone().expect("a unit that runs is installed")
    }

    /// Starts afresh, for a table at a new address. No native code is running.
    pub fn drop_all_code(&self) {
        for (key, _) in self.policy.take().units {
            key.code.native_unit.set(0);
            key.code.native.set(0);
        }
        self.knowledge.take();
    }

    pub fn hot_function(&self, vm: &mut Vm) -> Res<Option<Value>> {
        let Some(code) = vm.stack.frame().code else { return Ok(None) };
        if let Some(unit) = code.native_unit.get().checked_sub(1) {
            code.heat.set(0);
            return self.enter(vm, &self.unit(unit));
        }
        let status = self.status(vm, Key { code, header: None, source: None });
        code.heat.set(Self::countdown(&status));
        if let Status::Ready(unit) = status { self.enter(vm, &unit) } else { Ok(None) }
    }

    pub fn hot_loop(&self, vm: &mut Vm, back_edge: LoopSite<'_>) -> Res<Option<Value>> {
        let (Some(code), header) = (vm.stack.frame().code, vm.stack.frame().pc()) else { return Ok(None) };
        let key = Key { code, header: Some(header), source: consumed_generator(vm, code, header) };
        // The number may be from before all code was dropped.
        let installed = |number: u32| self.policy.borrow().units.get(number as usize)?.1.clone();
        let last = back_edge.last_unit().and_then(installed);
        let status = last
            .filter(|unit| unit.key == key && unit.tolerance.get() >= 0)
            .map_or_else(|| self.status(vm, key), Status::Ready);
        let shared_by_sources = key.source.is_some() && !matches!(status, Status::Compiling);
        back_edge.set_countdown(if shared_by_sources { 0 } else { Self::countdown(&status).into() });
        let Status::Ready(unit) = status else { return Ok(None) };
        back_edge.set_last_unit(unit.number);
        let before = vm.meter.count();
        let outcome = self.enter(vm, &unit);
        let (runs, work) = unit.runs.get();
        unit.runs.set((runs + 1, work.saturating_add(vm.meter.count().saturating_sub(before))));
        let is_brief = runs == RUNS_BEFORE_JUDGING && work < runs * SHORTEST_WORTHWHILE_RUN && !self.options.eager;
        // Runs that end in failed guesses say nothing about the next version.
        if is_brief && u64::from(unit.failed_guesses()) < runs / 2 {
            self.policy.borrow_mut().targets.entry(key).or_default().status = Status::Abandoned;
            unit.tolerance.set(-1);
            self.explain(vm, key, "stays interpreted: native code would be left again at once");
        }
        outcome
    }

    fn countdown(status: &Status) -> i32 {
        match status {
            Status::Ready(_) => 0,
            Status::Compiling => WAITING,
            Status::Wanted => 16 * WAITING,
            Status::Abandoned => i32::MAX,
        }
    }

    /// Moves a hot target on towards having code.
    fn status(&self, vm: &mut Vm, key: Key) -> Status {
        let current = || self.policy.borrow().targets.get(&key).map(|target| target.status.clone()).unwrap_or_default();
        match current() {
            Status::Wanted if self.policy.borrow().is_refused => return Status::Abandoned,
            Status::Wanted if self.policy.borrow().queued >= MAX_QUEUED => {}
            Status::Wanted => self.start_compiling(vm, key),
            Status::Compiling => {}
            settled => return settled,
        }
        self.install_finished(vm);
        current()
    }

    /// A short loop that is entered often is better compiled as part of what enters it.
    fn defer_to_enclosing(&self, vm: &Vm, key: Key, span: Span) -> bool {
        const ENTRIES: i64 = 8;
        let Some(analysis) = self.knowledge.borrow_mut().analysis(vm, key.code) else { return false };
        let has_run_often = |countdown: i64, words: u32| {
            (0..=i64::from(hot_threshold(self.options, words as usize)) - ENTRIES).contains(&countdown)
        };
        match analysis.enclosing(span) {
            Some(outer) => {
                let Some(back_edge) = LoopSite::of(&key.code.slots()[outer.end as usize]) else { return false };
                let countdown = back_edge.countdown();
                let defers = countdown != 0 && has_run_often(countdown, outer.end + 1 - outer.header);
                if defers {
                    back_edge.set_countdown(0);
                }
                defers
            }
            None => {
                let is_callable = !key.code.is_resumable() && key.source.is_none();
                is_callable
                    && has_run_often(key.code.heat.get().into(), key.code.words.into())
                    && key.code.heat.replace(0) != 0
            }
        }
    }

    fn start_compiling(&self, vm: &mut Vm, key: Key) {
        let is_loop = key.header.is_some();
        let analysis = self.knowledge.borrow_mut().analysis(vm, key.code);
        let region = key.header.and_then(|header| analysis.as_ref()?.loop_at(header));
        let mut policy = self.policy.borrow_mut();
        let (code_bytes, number, rank) = (policy.code_bytes, policy.units.len() as u32, policy.targets.len());
        let target = policy.targets.entry(key).or_default();
        if let Some(span) = region.filter(|_| !self.options.eager && !std::mem::replace(&mut target.has_deferred, true))
            && self.defer_to_enclosing(vm, key, span)
        {
            return;
        }
        target.status = Status::Abandoned;
        if let Some(schedule) = self.options.schedule {
            if number >= schedule.units.into()
                || target.compilations == 0 && schedule.passed_over >> (rank % 8) & 1 == 1
            {
                return;
            }
            target.compilations = target.compilations.max(schedule.head_start);
        }
        if target.compilations >= MAX_COMPILATIONS || code_bytes > MAX_CODE_BYTES || is_loop != region.is_some() {
            return self.explain(
                vm,
                key,
                "stays interpreted: it has been compiled too often, or there is too much code",
            );
        }
        let is_generator = key.code.is_resumable() && !self.options.eager;
        if analysis.zip(region).is_some_and(|(analysis, span)| is_generator && analysis.always_yields(span)) {
            return self.explain(vm, key, "is compiled only as part of its consumer: every pass yields");
        }
        let addresses = self.running_workshop().addresses();
        let request = Request {
            code: key.code,
            region,
            source: key.source,
            cover_unreached: target.compilations >= COVER_UNREACHED_FROM,
            cautious: target.compilations >= CAUTIOUS_FROM,
            may_inline: true,
            earlier_units: number,
            arguments: addresses.arguments,
            interpret: stubs::interpret as *const () as usize,
        };
        target.compilations += 1;
        let Some((graph, recipes)) = on_own_stack(|| self.optimised_graph(vm, request)).flatten() else {
            return self.explain(vm, key, "stays interpreted: it is too large");
        };
        target.status = Status::Compiling;
        policy.units.push((key, None));
        policy.queued += 1;
        let compiler =
            policy.compiler.get_or_insert_with(|| Compiler::new(self.options.in_background && !self.options.eager));
        compiler.submit(Job { graph, recipes, addresses, unit: number });
    }

    fn optimised_graph(&self, vm: &mut Vm, request: Request) -> Option<(Graph, FxHashMap<SnapshotId, Recipe>)> {
        const MAX_HOISTING_FAILURES: u8 = 1;
        let mut knowledge = self.knowledge.borrow_mut();
        let mut graph = vm.without_limits(|vm| match build(vm, &mut knowledge, request) {
            Err(Refusal::TooLarge) => build(vm, &mut knowledge, Request { may_inline: false, ..request }).ok(),
            built => built.ok(),
        })?;
        let is_whole = graph.blocks.iter().all(|block| !matches!(block.end, Terminator::Open));
        debug_assert!(is_whole, "{graph}");
        if CHECKED {
            add_checks(&mut graph);
        }
        hoist(&mut graph, |origin| {
            !request.cautious && knowledge.failures(origin, Reason::Hoisted) <= MAX_HOISTING_FAILURES
        });
        let recipes = sweep(&mut graph);
        (is_whole && recipes.values().all(|recipe| recipe.stored.len() * 2 <= BUFFER_WORDS)).then_some((graph, recipes))
    }

    fn install_finished(&self, vm: &Vm) {
        let policy = &mut *self.policy.borrow_mut();
        while let Some((job, compiled)) = policy.compiler.as_mut().and_then(Compiler::take_finished) {
            policy.queued -= 1;
            let key = policy.units[job.unit as usize].0;
            let target = policy.targets.entry(key).or_default();
            let code = match compiled {
                Ok(code) => code,
                Err(failure) => {
                    let problem = match failure {
                        Failure::Refused => {
                            policy.is_refused = true;
                            "the system gives no executable memory".to_owned()
                        }
                        Failure::Fault(problem) => problem,
                    };
                    debug_assert!(policy.is_refused, "{problem}\n{}", job.graph);
                    target.status = Status::Abandoned;
                    self.explain(vm, key, &format!("stays interpreted: {problem}"));
                    continue;
                }
            };
            self.describe(vm, key, &job.graph, &code);
            self.counters.compiled.fetch_add(1, Relaxed);
            policy.code_bytes +=
                code.bytes.next_multiple_of(4096) + 256 * job.recipes.len() + size_of_val(&job.graph.exits[..]);
            if key.header.is_none() && code.frame_bytes <= LARGEST_CALLED_FRAME {
                self.largest_frame.set(self.largest_frame.get().max(code.frame_bytes));
                key.code.native.set(code.entry);
            }
            if key.header.is_none() {
                key.code.native_unit.set(job.unit + 1);
                key.code.heat.set(0);
            }
            let usual = if self.options.eager { 1 } else { 48 << target.compilations };
            let tolerance = self.options.schedule.map_or(usual, |schedule| schedule.tolerance.into());
            let unit = Rc::new(Unit {
                key,
                number: job.unit,
                code,
                needs: job.graph.needs,
                graph: CHECKED.then(|| Box::new(job.graph.clone())),
                failures: vec![Cell::new(0); job.graph.exits.len()],
                exits: job.graph.exits,
                recipes: job.recipes,
                tolerance: Cell::new(tolerance),
                runs: Cell::default(),
            });
            (target.status, policy.units[job.unit as usize].1) = (Status::Ready(unit.clone()), Some(unit));
        }
    }

    pub fn note_failed_guess(&self, vm: &Vm, unit: &Rc<Unit>, exit: ExitId) {
        self.counters.exits.fetch_add(1, Relaxed);
        unit.failures[exit.0 as usize].update(|count| count.saturating_add(1));
        if unit.tolerance.replace(unit.tolerance.get() - 1) != 0 {
            return;
        }
        let total = unit.failed_guesses();
        let significant = unit.exits.iter().zip(&unit.failures).filter(|(_, count)| count.get() > total / 16);
        let (mut noted, next_unit) = (Vec::new(), self.policy.borrow().units.len() as u32);
        for (exit, _) in significant {
            let reason = if matches!(exit.reason, Reason::Stopped { .. }) { Reason::Helper } else { exit.reason };
            if !noted.contains(&(exit.origin, reason)) {
                noted.push((exit.origin, reason));
                self.knowledge.borrow_mut().note_failure(exit.origin, reason, unit.number, next_unit);
                self.explain_failure(vm, unit.key, exit.origin, reason);
            }
        }
        self.policy.borrow_mut().targets.entry(unit.key).or_default().status = Status::Wanted;
        if unit.key.header.is_none() {
            unit.key.code.native_unit.set(0);
            unit.key.code.native.set(stubs::interpret as *const () as usize);
        }
    }

    fn explain(&self, vm: &Vm, key: Key, what: &str) {
        if let Some(observer) = self.observer.borrow_mut().as_mut() {
            observer(crate::Event::Note { place: &crate::report::place(vm, key.code, key.header), what });
        }
    }

    fn explain_failure(&self, vm: &Vm, key: Key, origin: crate::ir::Origin, reason: Reason) {
        if self.observer.borrow().is_some() {
            self.explain(vm, key, &crate::report::failure(vm, origin, reason));
        }
    }

    fn describe(&self, vm: &Vm, key: Key, graph: &Graph, code: &MachineCode) {
        if let Some(observer) = self.observer.borrow_mut().as_mut() {
            let place = &crate::report::place(vm, key.code, key.header);
            observer(crate::Event::Ir { place, text: graph });
            observer(crate::Event::Compiled { place, address: code.entry, bytes: code.bytes });
            crate::report::slow_spots(vm, graph).iter().for_each(|what| observer(crate::Event::Note { place, what }));
        }
    }
}

/// For a loop of the prelude that is about to resume a generator: that generator's code.
fn consumed_generator(vm: &Vm, code: CodeRef, header: u32) -> Option<CodeRef> {
    let instr = (code.unit == UnitId::Prelude)
        .then(|| code.slots()[header as usize].instr())?
        .filter(|instr| instr.op == Op::ForNext)?;
    let source = vm.stack.values()[vm.stack.base() + usize::from(instr.b)];
    vm.as_generator(source).map(|generator| generator.code)
}
