//! Values as text, in `print`, `str` and f-strings.

use keelback_interp::feature::Feature;

use super::instructions::{refuse, require};
use super::values::{Atom, Set};
use super::{Prover, Step};
use crate::library::text;

/// With these, an int is first made a float by the library's Python.
const FLOAT_CODES: [char; 7] = ['e', 'E', 'f', 'F', 'g', 'G', '%'];

impl Prover<'_> {
    pub(super) fn as_text(&mut self, values: &Set) -> Step<Set> {
        require("the text of", values, Atom::is_scalar)?;
        if values.contains(&Atom::Float) {
            self.link(Feature::FloatText);
        }
        Ok(Set::from([Atom::Str]))
    }

    pub(super) fn format(&mut self, value: Atom, spec: Atom) -> Step<Set> {
        let Atom::Literal(spec) = spec else { return Err("a format that is computed".to_owned()) };
        let spec = text(&self.image, spec);
        if !(value == Atom::Float || value.is_str() || value == Atom::Int && !spec.ends_with(FLOAT_CODES)) {
            return refuse(&format!("the format '{spec}' for"), &[value]);
        }
        self.as_text(&Set::from([value]))
    }
}
