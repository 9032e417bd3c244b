//! The facts about each function of the whole library, as the build script gathered them.

use super::{Effect, ResultKind};
use crate::ClassId;

#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub effect: Effect,
    pub result: ResultKind,
    pub intrinsic: Option<Intrinsic>,
    pub closed: Option<Closed>,
    pub makes: Option<ClassId>,
    pub reflects: Option<Reflection>,
}

/// What a function does with names or classes that are data, which a search through bytecode can't see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reflection {
    /// Looks up the attribute that its second argument names.
    Lookup,
    /// Passes to a lookup only names that other code mentions.
    Relay,
    /// Shows its caller names that nothing mentions.
    AllNames,
    /// The same, but the builtins that call it keep the names to themselves.
    OwnNames,
    /// Gives an object's class, which its caller may then call.
    ClassOf,
    /// Only inspects the classes that it is given, and calls none.
    ClassTest,
}

impl Facts {
    const UNKNOWN: Facts = Facts {
        effect: Effect::Anything,
        result: ResultKind::Anything,
        intrinsic: None,
        closed: None,
        makes: None,
        reflects: None,
    };

    /// By the function's number in [`FULL`](crate::library::FULL).
    pub fn of(function: u32) -> Facts {
        BY_FUNCTION.get(function as usize).copied().unwrap_or(Facts::UNKNOWN)
    }
}

include!(concat!(env!("OUT_DIR"), "/facts.rs"));
