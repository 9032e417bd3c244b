//! The part of the library that a firmware needs.

use std::collections::{BTreeMap, BTreeSet};

use keelback_bytecode::Op;

/// How much of a function is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extent {
    /// Its native version, which never falls back here.
    Native,
    Whole,
}

/// Numbers are those of the whole library.
#[derive(Clone, Debug, Default)]
pub struct Needs {
    /// Each function that may be called, with what first pulled it in.
    pub functions: BTreeMap<u32, (Extent, String)>,
    pub classes: BTreeSet<u16>,
    pub modules: BTreeSet<u32>,
    /// The strings that name the members that may be looked up.
    pub names: BTreeSet<u32>,
    /// Any member may be looked up, and why.
    pub any_name: Option<String>,
    /// The opcodes that run through the table by opcode.
    pub ops: BTreeSet<Op>,
    /// The bits of the runtime's features.
    pub features: u32,
}

impl Needs {
    pub fn has_name(&self, name: u16) -> bool {
        self.any_name.is_some() || self.names.contains(&name.into())
    }

    pub fn merge(&mut self, other: Needs) {
        for (function, (extent, cause)) in other.functions {
            let known = &mut self.functions.entry(function).or_insert((extent, cause)).0;
            *known = extent.max(*known);
        }
        self.classes.extend(other.classes);
        self.modules.extend(other.modules);
        self.names.extend(other.names);
        self.any_name = self.any_name.take().or(other.any_name);
        self.ops.extend(other.ops);
        self.features |= other.features;
    }
}
