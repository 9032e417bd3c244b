//! What each instruction does to the sets, where it is known to stay in Rust.

use keelback_bytecode::{Constant, Helper, Instr, Op, Proven};
use keelback_interp::feature::Feature;
use keelback_interp::library::Role;
use keelback_interp::ops::arithmetic::Binary;
use keelback_interp::ops::compare::Comparison;

use super::values::{Atom, Origin, Set, Slot};
use super::{Prover, Step};
use crate::library::{self, text};

pub(super) fn refuse<T>(what: &str, atoms: &[Atom]) -> Step<T> {
    Err(format!("{what} {}", atoms.iter().map(|atom| atom.type_name()).collect::<Vec<_>>().join(" and ")))
}

/// Ends the proof unless `holds` for all of `values`.
pub(super) fn require(what: &str, values: &Set, holds: impl Fn(Atom) -> bool) -> Step {
    values.iter().find(|&&atom| !holds(atom)).map_or(Ok(()), |&atom| refuse(what, &[atom]))
}

impl Prover<'_> {
    /// The union of what `each` gives for the atoms of a set.
    pub(super) fn union(&mut self, values: &Set, mut each: impl FnMut(&mut Self, Atom) -> Step<Set>) -> Step<Set> {
        values.iter().try_fold(Set::new(), |all, &atom| Ok(&all | &each(self, atom)?))
    }

    fn pairs(&mut self, left: &Set, right: &Set, each: impl Fn(&mut Self, Atom, Atom) -> Step<Set>) -> Step<Set> {
        self.effort += left.len() * right.len();
        self.union(left, |prover, left| prover.union(right, |prover, right| each(prover, left, right)))
    }

    pub(super) fn step(&mut self, instr: Instr, registers: &mut [Set]) -> Step {
        let [a, b, c] = [instr.a, instr.b, instr.c].map(usize::from);
        let (function, here) = (self.site.0, Origin::Instruction(self.site.0, self.site.1));
        let one = |atom| Set::from([atom]);
        let result = match instr.op {
            Op::Move => registers[b].clone(),
            Op::LoadInt => one(Atom::Int),
            Op::LoadConst => one(self.constant(instr.bx().into())?),
            Op::LoadConstWide => one(self.constant(instr.x)?),
            Op::LoadNone => one(Atom::None),
            Op::LoadBool | Op::Not | Op::Is | Op::IsNot | Op::MatchException => one(Atom::Bool),
            Op::LoadUnbound => Set::new(),
            Op::LoadGlobal => self.global(instr.bx())?,
            Op::LoadHelper => one(Atom::Builtin(library::helper(Helper::ALL[usize::from(instr.bx())]))),
            Op::LoadCapture => self.read(Slot::Capture(function, instr.bx())),
            Op::NewCell => self.container(Atom::Cell(here), Slot::Contents(here), &registers[b..=b]),
            Op::LoadCell => self.union(&registers[b], |prover, cell| Ok(prover.read(contents_of_cell(cell)?)))?,
            Op::Neg | Op::Pos | Op::Invert => self.union(&registers[b], |prover, atom| prover.unary(instr.op, atom))?,
            Op::In | Op::NotIn => self.pairs(&registers[c], &registers[b], Self::contains)?,
            Op::GetItem => self.pairs(&registers[b], &registers[c], Self::get_item)?,
            Op::GetAttr => self.union(&registers[b], |prover, atom| prover.get_attribute(atom, instr.x))?,
            Op::ForPrep => {
                self.union(&registers[b], Self::items)?;
                let iterables = registers[b].clone();
                registers[a + 1..a + 3].fill(Set::new());
                iterables
            }
            Op::ForNext => self.union(&registers[b], Self::items)?,
            Op::BuildList => {
                self.link(Feature::Sequences);
                self.container(Atom::List(here), Slot::Contents(here), &registers[b..b + c])
            }
            Op::BuildTuple => {
                (0..c).for_each(|position| self.write(Slot::TupleItem(here, position), &registers[b + position]));
                one(Atom::Tuple(here, c))
            }
            Op::BuildDict => {
                self.link(Feature::Dicts);
                let mut pairs = registers[b..b + c].chunks(2);
                pairs.try_for_each(|pair| self.set_item(Atom::Dict(here), &pair[0], &pair[1]))?;
                one(Atom::Dict(here))
            }
            Op::Format if c > 1 => require("the repr of", &registers[b], |atom| !atom.is_str())
                .and_then(|()| self.as_text(&registers[b]))?,
            Op::Format => self.as_text(&registers[b])?,
            Op::FormatSpec => self.pairs(&registers[b], &registers[c], Self::format)?,
            Op::Import => self.import(instr.x)?,
            Op::Concat => one(Atom::Str),
            Op::MakeFunction => {
                (0..c).for_each(|capture| self.write(Slot::Capture(instr.x, capture as u16), &registers[b + capture]));
                one(Atom::Function(instr.x))
            }
            Op::Call => self.call(&registers[b + 1], &registers[b + 2..b + 2 + c])?,
            Op::CallMethod => self.call_method(&registers[b], &registers[b + 1..b + 2 + c])?,
            Op::EnterExcept => Set::from([Atom::None, Atom::Exception]),
            Op::AsBool => one(Atom::Bool),
            op if Proven::result_of(op) == Some(Proven::Int) => one(Atom::Int),
            op if Proven::result_of(op) == Some(Proven::Float) => {
                self.link(Feature::Floats);
                one(Atom::Float)
            }
            op if op.is_typed() => return Ok(()),
            op if let Some((operator, in_place)) = Binary::of(op) => {
                self.pairs(&registers[b], &registers[c], |prover, l, r| prover.binary(operator, in_place, l, r))?
            }
            op if let Some(comparison) = Comparison::of(op) => {
                self.pairs(&registers[b], &registers[c], |prover, left, right| prover.compare(comparison, left, right))?
            }
            _ => return self.perform(instr, registers),
        };
        registers[a] = result;
        Ok(())
    }

    /// The instructions that have no single result.
    fn perform(&mut self, instr: Instr, registers: &mut [Set]) -> Step {
        let [a, b, c] = [instr.a, instr.b, instr.c].map(usize::from);
        match instr.op {
            Op::CheckBound | Op::DeleteGlobal | Op::Reraise | Op::LeaveExcept | Op::Loop => {}
            Op::Jump | Op::JumpIfTrue | Op::JumpIfFalse | Op::JumpIfNone | Op::JumpIfNotNone => {}
            Op::StoreGlobal => self.write(Slot::Global(instr.bx()), &registers[a]),
            Op::Return => self.write(Slot::Result(self.site.0), &registers[a]),
            Op::StoreCell => {
                for &cell in &registers[a] {
                    self.write(contents_of_cell(cell)?, &registers[b]);
                }
            }
            Op::SetItem => {
                registers[a].iter().try_for_each(|&atom| self.set_item(atom, &registers[b], &registers[c]))?
            }
            Op::ListAppend => registers[a].iter().try_for_each(|&list| self.append(list, &registers[b]))?,
            Op::SetAttr => {
                registers[a].iter().try_for_each(|&atom| self.set_attribute(atom, instr.x, &registers[b]))?
            }
            Op::LoadMethod => [registers[a], registers[a + 1]] = self.load_method(&registers[b], instr.x)?,
            Op::LoadSuperMethod => registers[a] = self.load_super_method(&registers[a], instr.x)?,
            Op::Unpack => {
                self.link(Feature::Unpacking);
                let source = registers[b].clone();
                for position in 0..c {
                    registers[a + position] = self.union(&source, |prover, atom| match atom {
                        Atom::Tuple(origin, len) if len == c => Ok(prover.read(Slot::TupleItem(origin, position))),
                        _ => refuse("unpacking of an unknown length, from", &[atom]),
                    })?;
                }
                require("unpacking", &source, |atom| matches!(atom, Atom::Tuple(_, len) if len == c))?;
            }
            Op::Raise => {
                let is_class = |atom: &&Atom| matches!(atom, Atom::Class(_) | Atom::BuiltinClass(_));
                self.call(&registers[a].iter().filter(is_class).copied().collect(), &[])?;
            }
            op => return Err(format!("the instruction {}", op.name())),
        }
        Ok(())
    }

    fn container(&mut self, atom: Atom, contents: Slot, values: &[Set]) -> Set {
        values.iter().for_each(|values| self.write(contents, values));
        Set::from([atom])
    }

    fn constant(&mut self, index: u32) -> Step<Atom> {
        Ok(match self.image.constant(index) {
            Some(Constant::None) => Atom::None,
            Some(Constant::Bool(_)) => Atom::Bool,
            Some(Constant::Int(_)) => Atom::Int,
            Some(Constant::Float(_)) => {
                self.link(Feature::Floats);
                Atom::Float
            }
            Some(Constant::Str(string)) => Atom::Literal(string),
            Some(Constant::Tuple(items)) => {
                for (position, item) in items.iter().enumerate() {
                    let item = self.constant(item)?;
                    self.write(Slot::TupleItem(Origin::Constant(index), position), &Set::from([item]));
                }
                Atom::Tuple(Origin::Constant(index), items.len())
            }
            _ => return Err("a constant that is bytes or an ellipsis".to_owned()),
        })
    }

    /// While a global is unbound, it stands for the host function or builtin of its name.
    fn global(&mut self, slot: u16) -> Step<Set> {
        let global = self.image.module(0).and_then(|main| main.global(slot.into()));
        let name = text(&self.image, global.ok_or("a function of another module")?.name);
        let mut values = self.read(Slot::Global(slot));
        if let Some(function) = self.host.iter().position(|function| function.name == name) {
            values.insert(Atom::HostFunction(function));
        } else if name == "__name__" {
            values.insert(Atom::Str);
        } else if name.starts_with("__") {
            return Err(format!("the global {name}"));
        } else if let Some(member) = library::builtin(name) {
            self.mention(name);
            values.insert(match member.role {
                Role::Class => self.builtin_class(member.index),
                Role::Function => self.builtin_function(member.index.into())?,
                _ => return Err(format!("the builtin {name}")),
            });
        }
        Ok(values)
    }

    fn unary(&mut self, op: Op, operand: Atom) -> Step<Set> {
        self.link(Feature::Operator(Binary::Sub));
        match operand {
            Atom::Int | Atom::Bool => Ok(Set::from([Atom::Int])),
            Atom::Float if op != Op::Invert => Ok(Set::from([Atom::Float])),
            _ => refuse("a unary operator on", &[operand]),
        }
    }

    fn binary(&mut self, operator: Binary, in_place: bool, left: Atom, right: Atom) -> Step<Set> {
        use Binary::*;
        self.link(Feature::Operator(operator));
        let (ints, numbers) = (left.is_int() && right.is_int(), left.is_number() && right.is_number());
        let results: &[Atom] = match (operator, left, right) {
            (And | Or | Xor, Atom::Bool, Atom::Bool) => &[Atom::Bool],
            (Pow, ..) if ints => &[Atom::Int, Atom::Float],
            (Add | Sub | Mul | FloorDiv | Mod | Shl | Shr | And | Or | Xor, ..) if ints => &[Atom::Int],
            (Add | Sub | Mul | Div | FloorDiv | Mod | Pow, ..) if numbers => &[Atom::Float],
            (Add, ..) if left.is_str() && right.is_str() => &[Atom::Str],
            (Mul, Atom::List(_), Atom::Int) if !in_place => &[left],
            _ => return refuse(&format!("the operator {operator:?} on"), &[left, right]),
        };
        if results.contains(&Atom::Float) {
            self.link(Feature::Floats);
        } else if !numbers {
            self.link(Feature::Joining);
        }
        Ok(results.iter().copied().collect())
    }

    fn compare(&mut self, comparison: Comparison, left: Atom, right: Atom) -> Step<Set> {
        let is_equality = matches!(comparison, Comparison::Eq | Comparison::Ne);
        let alike = left.is_number() && right.is_number() || left.is_str() && right.is_str();
        if !(alike || is_equality && left.is_scalar() && right.is_scalar()) {
            return refuse("a comparison of", &[left, right]);
        }
        Ok(Set::from([Atom::Bool]))
    }

    fn contains(&mut self, container: Atom, item: Atom) -> Step<Set> {
        match container {
            _ if !item.is_scalar() => return refuse("a search for", &[item]),
            Atom::Dict(_) | Atom::Namespace(_) if item.is_key() => {}
            Atom::List(_) | Atom::Tuple(..) => require("a search among", &self.items(container)?, Atom::is_scalar)?,
            _ => return refuse("a search in", &[container]),
        }
        Ok(Set::from([Atom::Bool]))
    }

    /// What iterating gives.
    fn items(&mut self, iterable: Atom) -> Step<Set> {
        if iterable != Atom::Range {
            self.link(Feature::Sequences);
        }
        Ok(match iterable {
            Atom::Range => Set::from([Atom::Int]),
            Atom::List(origin) => self.read(Slot::Contents(origin)),
            Atom::Dict(origin) => self.read(Slot::Keys(origin)),
            Atom::Tuple(origin, len) => (0..len).flat_map(|at| self.read(Slot::TupleItem(origin, at))).collect(),
            _ if iterable.is_str() => Set::from([Atom::Str]),
            _ => return refuse("a loop over", &[iterable]),
        })
    }

    fn get_item(&mut self, container: Atom, key: Atom) -> Step<Set> {
        match (container, key) {
            (Atom::Dict(origin), _) if key.is_key() => Ok(self.read(Slot::Contents(origin))),
            (Atom::Namespace(class), Atom::Literal(name)) => Ok(self.read(Slot::ClassAttribute(class, name))),
            (Atom::List(_) | Atom::Tuple(..), _) if key.is_int() => self.items(container),
            _ => refuse("a subscript with", &[container, key]),
        }
    }

    fn set_item(&mut self, container: Atom, keys: &Set, values: &Set) -> Step {
        for &key in keys {
            match (container, key) {
                (Atom::Dict(origin), _) if key.is_key() => {
                    if key.is_int() {
                        self.link(Feature::IntKeys);
                    }
                    self.write(Slot::Keys(origin), &Set::from([key]));
                    self.write(Slot::Contents(origin), values);
                }
                (Atom::List(_), _) if key.is_int() => self.append(container, values)?,
                (Atom::Namespace(class), Atom::Literal(name)) => self.define(class, name, values)?,
                _ => return refuse("an assignment to a subscript with", &[container, key]),
            }
        }
        Ok(())
    }

    pub(super) fn append(&mut self, list: Atom, values: &Set) -> Step {
        let Atom::List(origin) = list else { return refuse("appending to", &[list]) };
        self.write(Slot::Contents(origin), values);
        Ok(())
    }
}

fn contents_of_cell(cell: Atom) -> Step<Slot> {
    if let Atom::Cell(origin) = cell { Ok(Slot::Contents(origin)) } else { refuse("a cell that is", &[cell]) }
}
