//! `import math`, the one module whose functions are natives through and through.

use keelback_bytecode::{Constant, Import};
use keelback_interp::feature::Feature;
use keelback_interp::library::{FULL, Role};
use keelback_interp::ops::arithmetic::Binary;
use keelback_interp::ty;

use super::calls::known_function;
use super::values::{Atom, Set};
use super::{Prover, Step};
use crate::library::{self, text};

fn module() -> Step<u32> {
    Ok(library::public_modules().find(|&(_, name)| name == "math").ok_or("an import")?.0)
}

impl Prover<'_> {
    pub(super) fn import(&mut self, import: u32) -> Step<Set> {
        match self.image.import(import) {
            Some(Import::Library(name)) if text(&self.image, name) == "math" => {}
            _ => return Err("an import of anything but math".to_owned()),
        }
        // Its body works out `nan`.
        [Feature::Modules, Feature::Floats, Feature::Operator(Binary::Sub)]
            .into_iter()
            .for_each(|part| self.link(part));
        self.use_python(library::image().module(module()?).ok_or("an import")?.body, "import math")?;
        self.use_class(ty::MODULE);
        self.proof.needs.modules.insert(module()?);
        Ok(Set::from([Atom::Math]))
    }

    pub(super) fn math_attribute(&mut self, name: &str) -> Step<Atom> {
        self.mention(name);
        let is_float = |index: u16| matches!(library::image().constant(index.into()), Some(Constant::Float(_)));
        match library::member(FULL.modules[module()? as usize], name) {
            Some(member) if member.role == Role::Constant && is_float(member.index) => Ok(Atom::Float),
            Some(member) if let Some(function) = known_function(member) => self.builtin_function(function),
            None if name == "nan" => Ok(Atom::Float),
            _ => Err(format!("math.{name}")),
        }
    }
}
