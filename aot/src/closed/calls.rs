//! Calls: of the script's functions and classes, of the host, and of the natives that are known not to fall back.

use std::ops::RangeInclusive;

use keelback_bytecode::{Constant, Helper, Operand};
use keelback_interp::facts::{Closed, Facts, ResultKind};
use keelback_interp::feature::Feature;
use keelback_interp::library::{MODULES, Member, Role};
use keelback_interp::{ClassId, ty};

use super::instructions::{refuse, require};
use super::values::{Atom, Set, Slot};
use super::{Prover, Step};
use crate::library::{self, text};
use crate::needs::Extent;

fn name_of(function: u32) -> &'static str {
    let image = library::image();
    text(&image, library::function(&image, function).name)
}

/// The name, with the module's unless it is `builtins`.
fn public_name(function: u32) -> String {
    match library::function(&library::image(), function).module {
        0 => name_of(function).to_owned(),
        module => format!("{}.{}", MODULES[module as usize], name_of(function)),
    }
}

/// The member's function, if `call_native` knows it.
pub(super) fn known_function(member: Member) -> Option<u32> {
    Some(member.index.into()).filter(|&function| member.role == Role::Function && Facts::of(function).closed.is_some())
}

/// How many arguments a call must pass.
fn required_arguments(function: u32) -> usize {
    let image = library::image();
    let function = library::function(&image, function);
    match function.defaults.and_then(|defaults| image.constant(defaults)) {
        Some(Constant::Tuple(defaults)) => function.parameters.len() - defaults.len(),
        _ => function.parameters.len(),
    }
}

/// Whether the class is a built-in exception whose instances the runtime makes by itself.
fn is_plain_exception(class: ClassId) -> bool {
    let is_inherited = |name| library::attribute(class, name).is_some_and(|(owner, _)| owner == ty::BASE_EXCEPTION);
    is_inherited("__new__") && is_inherited("__init__")
}

fn unknown_call(name: &str, arguments: &[Set]) -> String {
    format!("{name}() with {} arguments", arguments.len())
}

impl Prover<'_> {
    pub(super) fn builtin_class(&mut self, class: u16) -> Atom {
        self.use_class(ClassId(class));
        Atom::BuiltinClass(class)
    }

    pub(super) fn builtin_function(&mut self, function: u32) -> Step<Atom> {
        if Facts::of(function).closed.is_none() {
            return Err(format!("the builtin {}", name_of(function)));
        }
        self.use_native(function)?;
        Ok(Atom::Builtin(function))
    }

    /// The method of a built-in container, if the receiver is one.
    pub(super) fn builtin_method(&mut self, receiver: Atom, name: &str) -> Step<Option<Atom>> {
        let class = match receiver {
            Atom::List(_) => ty::LIST,
            Atom::Dict(_) => ty::DICT,
            _ => return Ok(None),
        };
        let Some(function) = library::attribute(class, name).and_then(|(_, member)| known_function(member)) else {
            return Ok(None);
        };
        self.mention(name);
        self.use_native(function).map(|()| Some(Atom::BuiltinMethod(function)))
    }

    pub(super) fn use_native(&mut self, function: u32) -> Step {
        if !library::is_native(function) {
            return Err(format!("the builtin {}", name_of(function)));
        }
        self.proof.needs.functions.entry(function).or_insert((Extent::Native, name_of(function).to_owned()));
        Ok(())
    }

    pub(super) fn call(&mut self, callees: &Set, arguments: &[Set]) -> Step<Set> {
        self.union(callees, |prover, callee| match callee {
            Atom::Function(function) => prover.call_function(function, arguments),
            Atom::Class(class) => prover.construct(class, arguments),
            Atom::HostFunction(function) => Ok(prover.call_host(function, arguments)),
            Atom::Builtin(function) if function == library::helper(Helper::BuildPlainClass) => {
                prover.build_class(arguments)
            }
            Atom::Builtin(function) => prover.call_native(function, &public_name(function), arguments),
            Atom::BuiltinClass(class) if is_plain_exception(ClassId(class)) => Ok(Set::from([Atom::Exception])),
            Atom::BuiltinClass(class) => {
                let (class, name) = (ClassId(class), library::class_name(ClassId(class)));
                let own = library::attribute(class, "__new__").filter(|&(owner, _)| owner == class);
                let new = own.ok_or_else(|| unknown_call(name, arguments))?.1.index.into();
                let result = prover.call_native(new, name, arguments)?;
                prover.use_native(new).map(|()| result)
            }
            // The runtime raises TypeError by itself for these.
            _ if callee.is_scalar() => Ok(Set::new()),
            _ => refuse("a call of", &[callee]),
        })
    }

    /// `window` is the receiver, or the attribute if it is no method, and then the arguments.
    pub(super) fn call_method(&mut self, methods: &Set, window: &[Set]) -> Step<Set> {
        self.union(methods, |prover, method| match method {
            Atom::Method(function) => prover.call_function(function, window),
            Atom::BuiltinMethod(function) => prover.call_native(function, name_of(function), window),
            Atom::NoMethod => prover.call(&window[0], &window[1..]),
            _ => refuse("a method call of", &[method]),
        })
    }

    fn call_function(&mut self, index: u32, arguments: &[Set]) -> Step<Set> {
        let function = library::function(&self.image, index);
        let count = usize::from(function.positional);
        if function.flags != 0 || function.parameters.len() != count {
            let name = text(&self.image, function.name);
            return Err(format!("{name}(), a generator or a function with more than positional parameters"));
        }
        let defaults = self.read(Slot::Defaults(index));
        let fewest = defaults.iter().map(|&atom| if let Atom::Tuple(_, len) = atom { len } else { 0 }).min();
        if !(count.saturating_sub(fewest.unwrap_or(0))..=count).contains(&arguments.len()) {
            self.link(Feature::Binding);
        }
        for defaults in defaults {
            let Atom::Tuple(origin, len) = defaults else { continue };
            for (register, position) in (arguments.len()..count).rev().zip((0..len).rev()) {
                self.write(Slot::Parameter(index, register as u8), &self.read(Slot::TupleItem(origin, position)));
            }
        }
        for (register, values) in arguments.iter().take(count).enumerate() {
            self.write(Slot::Parameter(index, register as u8), values);
        }
        self.changed |= self.functions.insert(index);
        Ok(self.read(Slot::Result(index)))
    }

    fn call_host(&mut self, function: usize, arguments: &[Set]) -> Set {
        let declared = &self.host[function];
        for (position, values) in arguments.iter().take(declared.parameters.len()).enumerate() {
            self.host_arguments.entry((self.site, function, position)).or_default().extend(values);
        }
        if declared
            .parameters
            .iter()
            .map(|&(_, kind)| kind)
            .chain([declared.result])
            .any(|kind| Atom::of(kind) == Atom::Float)
        {
            self.link(Feature::Floats);
        }
        Set::from([Atom::of(declared.result)])
    }

    fn construct(&mut self, class: u32, arguments: &[Set]) -> Step<Set> {
        let instance = Set::from([Atom::Instance(class)]);
        if let Some(name) = self.image.find_string(b"__init__") {
            let arguments = [std::slice::from_ref(&instance), arguments].concat();
            self.call(&self.class_attribute(class, name), &arguments)?;
        }
        Ok(instance)
    }

    fn build_class(&mut self, arguments: &[Set]) -> Step<Set> {
        let [bodies, _name, bases @ ..] = arguments else { return Err("a class without a body".to_owned()) };
        if self.image.find_string(b"__subclasses__").is_some() {
            return Err("a class in a script that mentions __subclasses__".to_owned());
        }
        [Feature::Classes, Feature::Dicts].into_iter().for_each(|feature| self.link(feature));
        self.use_python(library::helper(Helper::BuildPlainClass), "class statements")?;
        self.union(bodies, |prover, body| {
            let Atom::Function(class) = body else { return refuse("a class whose body is", &[body]) };
            for bases in bases {
                require("a class that derives from a built-in", bases, |base| match base {
                    Atom::BuiltinClass(base) => ClassId(base) == ty::OBJECT || is_plain_exception(ClassId(base)),
                    _ => matches!(base, Atom::Class(_)),
                })?;
                prover.write(Slot::Bases(class), bases);
            }
            let made = Set::from([Atom::Class(class)]);
            for cell in prover.call_function(class, &[Set::from([Atom::Namespace(class)])])? {
                if let Atom::Cell(origin) = cell {
                    prover.write(Slot::Contents(origin), &made);
                }
            }
            Ok(made)
        })
    }

    /// Links one of the few Python functions of the library that a closed script runs, and the natives that it calls.
    pub(super) fn use_python(&mut self, function: u32, cause: &str) -> Step {
        let image = library::image();
        self.proof.needs.functions.insert(function, (Extent::Whole, cause.to_owned()));
        for (_, instr) in library::function(&image, function).instrs() {
            self.proof.needs.ops.insert(instr.op);
            match library::operand(instr, Operand::Const).and_then(|constant| image.constant(constant)) {
                Some(Constant::Builtin(function)) if library::is_native(function) => self.use_native(function)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// A call of a Rust half, by the rule that its `closed` fact names.
    fn call_native(&mut self, function: u32, name: &str, arguments: &[Set]) -> Step<Set> {
        let (facts, unknown) = (Facts::of(function), || unknown_call(name, arguments));
        let count = |counts: RangeInclusive<usize>| counts.contains(&arguments.len()).then_some(()).ok_or_else(unknown);
        let all = |counts, holds: &dyn Fn(Atom) -> bool| {
            count(counts)?;
            arguments.iter().try_for_each(|values| require(&format!("{name}() of"), values, holds))
        };
        let result = match facts.closed.ok_or_else(unknown)? {
            // Takes a number for each parameter that has no default, and gives its declared result.
            Closed::Numbers => {
                let required = required_arguments(function);
                all(required..=required, &Atom::is_number)?;
                match facts.result {
                    ResultKind::Bool => Atom::Bool,
                    ResultKind::Int => Atom::Int,
                    ResultKind::Float => Atom::Float,
                    ResultKind::None
                    | ResultKind::Str
                    | ResultKind::List
                    | ResultKind::Tuple
                    | ResultKind::Anything => {
                        return Err(unknown());
                    }
                }
            }
            Closed::Range => all(1..=3, &Atom::is_int).map(|()| Atom::Range)?,
            Closed::Int => all(1..=1, &Atom::is_number).map(|()| Atom::Int)?,
            Closed::Round => all(1..=1, &|atom| atom == Atom::Float).map(|()| Atom::Int)?,
            Closed::Float => {
                self.link(Feature::Floats);
                all(1..=1, &Atom::is_number).map(|()| Atom::Float)?
            }
            Closed::Bool => {
                self.link(Feature::Lengths);
                count(1..=1).map(|()| Atom::Bool)?
            }
            Closed::Str => return count(1..=1).and_then(|()| self.as_text(&arguments[0])),
            Closed::Len => all(1..=1, &|atom| atom.is_str() || atom.has_length()).map(|()| Atom::Int)?,
            Closed::Print => {
                self.link(Feature::Binding);
                arguments.iter().try_for_each(|values| self.as_text(values).map(drop))?;
                Atom::None
            }
            Closed::Isinstance => {
                let [_, classes] = arguments else { return Err(unknown()) };
                require("isinstance() with", classes, |atom| matches!(atom, Atom::Class(_) | Atom::BuiltinClass(_)))?;
                Atom::Bool
            }
            Closed::Abs => {
                all(1..=1, &Atom::is_number)?;
                return Ok(arguments[0].iter().map(|&atom| if atom.is_int() { Atom::Int } else { atom }).collect());
            }
            Closed::Extreme => return all(2..=2, &Atom::is_number).map(|()| &arguments[0] | &arguments[1]),
            Closed::ListAppend => {
                let [lists, items] = arguments else { return Err(unknown()) };
                lists
                    .iter()
                    .filter(|atom| matches!(atom, Atom::List(_)))
                    .try_for_each(|&list| self.append(list, items))?;
                Atom::None
            }
            Closed::DictGet => {
                let ([dicts, keys] | [dicts, keys, _]) = arguments else { return Err(unknown()) };
                require("a key that is", keys, Atom::is_key)?;
                let values =
                    |&atom| if let Atom::Dict(origin) = atom { self.read(Slot::Contents(origin)) } else { Set::new() };
                let default = arguments.get(2).cloned().unwrap_or(Set::from([Atom::None]));
                return Ok(dicts.iter().flat_map(values).chain(default).collect());
            }
        };
        Ok(Set::from([result]))
    }
}
