//! Proves that a script is *closed*: whatever it does, the runtime's Rust code has the answer, and never falls back
//! to the library's Python. Such a script needs only the operations that it uses, on the types that it has.
//!
//! This is an abstract interpretation. A register, or a [`Slot`] anywhere else, holds the set of [`Atom`]s that may
//! be in it; the sets only grow, until nothing changes. Any step that isn't known to stay in Rust ends the proof.

mod attributes;
mod calls;
mod instructions;
mod math;
mod text;
mod values;

use std::collections::{BTreeMap, BTreeSet};

use keelback_bytecode::{Function, Image, Instr, Op, Section};
use keelback_interp::feature::Feature;
use keelback_interp::library::{FULL, NAMED};
use keelback_interp::{ClassId, ty};

use crate::host::HostFunction;
use crate::needs::Needs;
use crate::{Error, library};
use values::{Atom, Set, Slot};

/// The proof gives up after looking at this many registers, so that any image is quick to lower.
const MAX_EFFORT: usize = 5_000_000;

/// The names that the runtime looks up even for a closed script.
const ALWAYS_NAMED: [&str; 9] = [
    "__new__",
    "__construct__",
    "__final_class__",
    "__init__",
    "__name__",
    "__module__",
    "__qualname__",
    "__doc__",
    "args",
];

/// Rust code names these exceptions, but only where a closed script doesn't come.
const NEVER_RAISED: [ClassId; 8] = [
    ty::BASE_EXCEPTION_GROUP,
    ty::EXCEPTION_GROUP,
    ty::GENERATOR_EXIT,
    ty::STOP_ITERATION,
    ty::STOP_ASYNC_ITERATION,
    ty::KEYBOARD_INTERRUPT,
    ty::BUFFER_ERROR,
    ty::MODULE_NOT_FOUND_ERROR,
];

/// What an instruction's operands may be.
#[derive(Clone, Copy, Debug, Default)]
pub struct Seen {
    pub floats: bool,
    pub strs: bool,
    pub lists: bool,
}

pub struct Proof {
    pub needs: Needs,
    /// For each instruction that may run, by function and pc.
    pub seen: BTreeMap<(u32, u32), Seen>,
}

/// What ends the proof.
type Step<T = ()> = Result<T, String>;

struct Prover<'a> {
    image: Image<'a>,
    host: &'a [HostFunction],
    slots: BTreeMap<Slot, Set>,
    functions: BTreeSet<u32>,
    changed: bool,
    effort: usize,
    /// The function and pc being looked at.
    site: (u32, u32),
    /// For each argument of each call of a host function, the function and what may be passed.
    host_arguments: BTreeMap<((u32, u32), usize, usize), Set>,
    proof: Proof,
}

/// The proof, or what stands in its way. It is an error if a host function is sure to get the wrong type.
pub fn prove(image: Image<'_>, host: &[HostFunction], entries: &[String]) -> Result<Step<Proof>, Error> {
    let mut prover = Prover {
        image,
        host,
        slots: BTreeMap::new(),
        functions: image.module(0).map(|main| main.body).into_iter().collect(),
        changed: true,
        effort: 0,
        site: (0, 0),
        host_arguments: BTreeMap::new(),
        proof: Proof { needs: Needs::default(), seen: BTreeMap::new() },
    };
    if let Err(obstacle) = prover.settle(entries) {
        return Ok(Err(format!("{}: {obstacle}", prover.locate(prover.site))));
    }
    prover.check_host_arguments()?;
    Ok(Ok(prover.finish()))
}

impl<'a> Prover<'a> {
    fn settle(&mut self, entries: &[String]) -> Step {
        while std::mem::take(&mut self.changed) {
            self.functions.clone().into_iter().try_for_each(|function| self.walk(function))?;
            let globals = self.image.module(0).into_iter().flat_map(|main| main.globals()).enumerate();
            for (slot, global) in globals.collect::<Vec<_>>() {
                if entries.iter().any(|entry| entry == library::text(&self.image, global.name)) {
                    self.call(&self.read(Slot::Global(slot as u16)), &[])?;
                }
            }
        }
        Ok(())
    }

    /// Follows every path through a function.
    fn walk(&mut self, index: u32) -> Step {
        let function = library::function(&self.image, index);
        let parameters = (0..function.registers).map(|register| self.read(Slot::Parameter(index, register)));
        let mut states = BTreeMap::from([(0, parameters.collect::<Vec<_>>())]);
        let mut waiting = BTreeSet::from([0]);
        while let Some(pc) = waiting.pop_first() {
            self.site = (index, pc);
            let (instr, before) = (function.instr(pc).expect("the image was verified"), states[&pc].clone());
            self.effort += before.iter().map(|set| 1 + set.len()).sum::<usize>();
            if self.effort > MAX_EFFORT {
                return Err("the script is too large to analyse".to_owned());
            }
            self.note(instr, &before);
            let mut after = before.clone();
            self.step(instr, &mut after)?;
            for (pc, state) in successors(&function, pc, instr, before, after) {
                let (is_new, known) = (!states.contains_key(&pc), states.entry(pc).or_insert_with(|| state.clone()));
                let grew =
                    known.iter_mut().zip(&state).fold(is_new, |grew, (known, set)| values::add(known, set) | grew);
                waiting.extend(grew.then_some(pc));
            }
        }
        Ok(())
    }

    fn note(&mut self, instr: Instr, registers: &[Set]) {
        let seen = self.proof.seen.entry(self.site).or_default();
        for atom in instr.effects().read().flat_map(|register| &registers[register]) {
            seen.floats |= *atom == Atom::Float;
            seen.strs |= atom.is_str();
            seen.lists |= matches!(atom, Atom::List(_));
        }
        let effects = instr.effects();
        let mut operands = effects.read().flat_map(|register| &registers[register]);
        if matches!(instr.op, Op::JumpIfTrue | Op::JumpIfFalse | Op::Not) && operands.any(|atom| atom.has_length()) {
            self.link(Feature::Lengths);
        }
    }

    fn read(&self, slot: Slot) -> Set {
        self.slots.get(&slot).cloned().unwrap_or_default()
    }

    fn write(&mut self, slot: Slot, values: &Set) {
        self.changed |= values::add(self.slots.entry(slot).or_default(), values);
    }

    fn link(&mut self, feature: Feature) {
        self.proof.needs.features |= feature.bit();
    }

    fn mention(&mut self, name: &str) {
        self.proof.needs.names.extend(library::image().find_string(name.as_bytes()));
    }

    fn use_class(&mut self, class: ClassId) {
        self.proof.needs.classes.extend(FULL.lineage(class).map(|class| class.0));
    }

    fn locate(&self, (function, pc): (u32, u32)) -> String {
        library::locate(&self.image, &library::function(&self.image, function), pc)
    }

    fn check_host_arguments(&self) -> Result<(), Error> {
        let problems = self.host_arguments.iter().filter_map(|(&(site, function, position), given)| {
            let (function, first) = (&self.host[function], given.first()?);
            let wanted = function.parameters[position].1;
            let may_fit = given.iter().any(|atom| atom.host_type().is_some_and(|given| wanted.accepts(given)));
            (!may_fit).then(|| function.mismatch(&self.locate(site), position, first.type_name()))
        });
        let problems: Vec<_> = problems.collect();
        if problems.is_empty() { Ok(()) } else { Err(Error(problems.join("\n"))) }
    }

    fn finish(mut self) -> Proof {
        ALWAYS_NAMED.into_iter().for_each(|name| self.mention(name));
        // A name of the script's that the runtime knows too must keep its symbol.
        let library = library::image();
        let strings = (0..self.image.count(Section::Strings)).filter_map(|string| self.image.string_bytes(string));
        let shared = strings.filter_map(|string| library.find_string(string)).filter(|&name| name < NAMED.symbols);
        self.proof.needs.names.extend(shared.collect::<Vec<_>>());
        // Rust code may raise any of the exceptions that it names.
        let named = (0..NAMED.classes as u16).map(ClassId);
        let raised = named.filter(|&class| FULL.lineage(class).any(|ancestor| ancestor == ty::BASE_EXCEPTION));
        let raised = raised.filter(|class| !NEVER_RAISED.contains(class));
        raised.chain(values::CLASSES).for_each(|class| self.use_class(class));
        self.proof
    }
}

/// Where control may go from an instruction, with the registers there.
fn successors(
    function: &Function<'_>,
    pc: u32,
    instr: Instr,
    before: Vec<Set>,
    mut after: Vec<Set>,
) -> Vec<(u32, Vec<Set>)> {
    let mut next = Vec::new();
    if let Some(handler) = function.handler_at(pc) {
        let mut caught = before.clone();
        caught[handler.register.into()..].fill(Set::new());
        caught[usize::from(handler.register)].insert(Atom::Exception);
        next.push((handler.target.into(), caught));
    }
    // An instruction that jumps writes nothing, but a test tells on each side whether its operand may be None.
    let mut jumped = before;
    let tested = usize::from(instr.a);
    match instr.op {
        Op::JumpIfNotNone | Op::JumpIfTrue => jumped[tested].remove(&Atom::None),
        Op::JumpIfNone | Op::JumpIfFalse => after[tested].remove(&Atom::None),
        _ => false,
    };
    next.extend(instr.target(pc).map(|target| (target as u32, jumped)));
    next.extend(instr.op.falls_through().then(|| (pc + instr.op.words(), after)));
    next
}
