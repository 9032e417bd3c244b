//! Plain classes, and the attributes of their instances.

use keelback_interp::feature::Feature;
use keelback_interp::{ClassId, ty};

use super::instructions::{refuse, require};
use super::values::{Atom, Set, Slot};
use super::{Prover, Step};
use crate::library::{self, text};

/// The special names that the library's `_finish_plain_class` lets a class's body define.
const HARMLESS: [&str; 4] = ["__module__", "__qualname__", "__doc__", "__init__"];

impl Prover<'_> {
    /// A class's body stores `values` under `name`.
    pub(super) fn define(&mut self, class: u32, name: u32, values: &Set) -> Step {
        match text(&self.image, name) {
            "__init__" => require("an __init__ that is", values, |atom| matches!(atom, Atom::Function(_)))?,
            name if name.starts_with("__") && !HARMLESS.contains(&name) => return Err(format!("a class with {name}")),
            _ => {}
        }
        self.write(Slot::ClassAttribute(class, name), values);
        Ok(())
    }

    /// The script's classes and the built-in ones that a class may derive from.
    fn ancestors(&self, class: u32) -> Set {
        let (mut found, mut waiting) = (Set::new(), vec![class]);
        while let Some(class) = waiting.pop() {
            for base in self.read(Slot::Bases(class)).into_iter().filter(|&base| found.insert(base)) {
                waiting.extend(if let Atom::Class(base) = base { Some(base) } else { None });
            }
        }
        found
    }

    /// What any of the classes may have under the name.
    fn attribute_among(&self, classes: impl IntoIterator<Item = Atom>, name: u32) -> Set {
        let own = |atom| {
            if let Atom::Class(class) = atom { self.read(Slot::ClassAttribute(class, name)) } else { Set::new() }
        };
        classes.into_iter().flat_map(own).collect()
    }

    pub(super) fn class_attribute(&self, class: u32, name: u32) -> Set {
        self.attribute_among(self.ancestors(class).into_iter().chain([Atom::Class(class)]), name)
    }

    /// Ends the proof if the library, or the runtime itself, may have an attribute of this name on the receiver.
    fn require_own_name(&mut self, receiver: Atom, name: u32) -> Step {
        self.link(Feature::Classes);
        let (name, mut builtins) = (text(&self.image, name), Set::new());
        match receiver {
            Atom::Instance(class) => builtins = self.ancestors(class),
            Atom::Class(class) => builtins = &self.ancestors(class) | &Set::from([Atom::BuiltinClass(ty::TYPE.0)]),
            Atom::None => {}
            _ => return refuse(&format!("the attribute {name} of"), &[receiver]),
        }
        let has_it = |&base: &Atom| match base {
            Atom::BuiltinClass(id) => {
                library::attribute(ClassId(id), name).is_some() || ClassId(id) != ty::OBJECT && name == "args"
            }
            _ => false,
        };
        if name.starts_with("__") || builtins.iter().any(has_it) {
            Err(format!("the attribute {name}"))
        } else {
            Ok(())
        }
    }

    /// What the receiver holds itself, and what it gets from its class, in which functions would be bound.
    fn find(&mut self, receiver: Atom, name: u32) -> Step<[Set; 2]> {
        if receiver == Atom::Math {
            return Ok([Set::from([self.math_attribute(text(&self.image, name))?]), Set::new()]);
        }
        self.require_own_name(receiver, name)?;
        Ok(match receiver {
            Atom::Instance(class) => [self.read(Slot::Field(class, name)), self.class_attribute(class, name)],
            Atom::Class(class) => [self.class_attribute(class, name), Set::new()],
            _ => Default::default(),
        })
    }

    pub(super) fn get_attribute(&mut self, receiver: Atom, name: u32) -> Step<Set> {
        let [own, inherited] = self.find(receiver, name)?;
        require("a bound method that is not called at once: a", &inherited, |atom| !may_bind(atom))?;
        Ok(&own | &inherited)
    }

    pub(super) fn set_attribute(&mut self, receiver: Atom, name: u32, values: &Set) -> Step {
        let slot = match receiver {
            Atom::Function(function) if text(&self.image, name) == "__defaults__" => {
                self.link(Feature::Defaults);
                require("defaults that are", values, |atom| matches!(atom, Atom::Tuple(..)))?;
                self.write(Slot::Defaults(function), values);
                return Ok(());
            }
            // A closed script has no way to read them, so the runtime drops them.
            Atom::Function(_) if text(&self.image, name) == "__annotations__" => {
                self.link(Feature::Defaults);
                return Ok(());
            }
            Atom::Instance(class) => Slot::Field(class, name),
            Atom::Class(class) => {
                self.link(Feature::ClassVariables);
                Slot::ClassAttribute(class, name)
            }
            _ => return refuse("an assignment to an attribute of", &[receiver]),
        };
        self.require_own_name(receiver, name)?;
        self.write(slot, values);
        Ok(())
    }

    /// The two registers that `LoadMethod` fills.
    pub(super) fn load_method(&mut self, receivers: &Set, name: u32) -> Step<[Set; 2]> {
        let [mut methods, mut seconds] = <[Set; 2]>::default();
        for &receiver in receivers {
            if let Some(method) = self.builtin_method(receiver, text(&self.image, name))? {
                methods.insert(method);
                seconds.insert(receiver);
                continue;
            }
            let [own, inherited] = self.find(receiver, name)?;
            let (bound, unbound): (Set, Set) = inherited.into_iter().partition(|&atom| may_bind(atom));
            for function in as_methods(&bound)? {
                methods.insert(function);
                seconds.insert(receiver);
            }
            for value in &own | &unbound {
                methods.insert(Atom::NoMethod);
                seconds.insert(value);
            }
        }
        Ok([methods, seconds])
    }

    /// The methods that `super()` may find. The library's would be Python, so a script's class must have one.
    pub(super) fn load_super_method(&mut self, classes: &Set, name: u32) -> Step<Set> {
        self.union(classes, |prover, atom| {
            let Atom::Class(class) = atom else { return refuse("super() of", &[atom]) };
            let mut bases = prover.read(Slot::Bases(class)).into_iter();
            if !bases.all(|base| matches!(base, Atom::Class(base) if !prover.class_attribute(base, name).is_empty())) {
                return Err(format!("super().{}, which may be the library's", text(&prover.image, name)));
            }
            as_methods(&prover.attribute_among(prover.ancestors(class), name))
        })
    }
}

fn may_bind(atom: Atom) -> bool {
    matches!(atom, Atom::Function(_) | Atom::Builtin(_))
}

fn as_methods(functions: &Set) -> Step<Set> {
    let method =
        |&atom| if let Atom::Function(f) = atom { Ok(Atom::Method(f)) } else { refuse("a method that is", &[atom]) };
    functions.iter().map(method).collect()
}
