//! The builtins and the standard library, as tables that need no set-up and no RAM.
//!
//! They are written in Python, in `prelude/`, and compiled by the build script. A function marked
//! `@native("path")` first runs the Rust function at that path, in [`builtins`](crate::builtins) or in the module's
//! namesake in [`modules`](crate::modules). If that returns [`Stop::Fallback`](crate::Stop::Fallback), the Python
//! body runs instead.

use crate::{Res, Sym, Value, Vm};

/// The number of a built-in class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClassId(pub u16);

/// Calls a native function.
///
/// # Safety
/// The pointer leads to one value for each of its parameters. They are read before anything else is done.
pub type Native = unsafe fn(&mut Vm, *const Value) -> Res<Value>;

/// How a member behaves as an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Role {
    Function,
    StaticMethod,
    ClassMethod,
    Property,
    Class,
    Constant,
}

/// A name in a built-in class or a library module.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub name: u16,
    /// The number of a function, class or constant.
    pub index: u16,
    pub role: Role,
}

#[derive(Debug)]
pub struct StaticClass {
    pub name: u16,
    /// `object` is its own base.
    pub base: ClassId,
    /// Sorted by name.
    pub members: &'static [Member],
}

#[derive(Debug)]
pub struct Library {
    /// Verified by the build script.
    pub image: &'static [u8],
    pub classes: &'static [StaticClass],
    /// The members of each module of the image that need no code to make. Module 0 is `builtins`.
    pub modules: &'static [&'static [Member]],
    /// For each function that can be a constant, its Rust version if it has one.
    pub natives: &'static [Option<Native>],
    /// The function for each [`Helper`](keelback_bytecode::Helper).
    pub helpers: &'static [u16],
}

/// The parts of the library whose numbers are baked into Rust code. A pruned library must keep those numbers.
#[derive(Debug)]
pub struct Named {
    /// How many of the first strings.
    pub symbols: u32,
    /// How many of the first classes.
    pub classes: u32,
    pub functions: &'static [u32],
}

pub fn find_member(members: &[Member], name: Sym) -> Option<Member> {
    members.binary_search_by_key(&name.0, |member| member.name.into()).ok().map(|position| members[position])
}

impl Library {
    pub fn class(&self, class: ClassId) -> &StaticClass {
        self.classes.get(usize::from(class.0)).unwrap_or(&self.classes[0])
    }

    /// The classes that have this function as a member, each with the name that it has there.
    pub(crate) fn owners(&self, function: u32) -> impl Iterator<Item = (ClassId, u16)> + '_ {
        let is_it = move |member: &&Member| {
            u32::from(member.index) == function && !matches!(member.role, Role::Class | Role::Constant)
        };
        (0..)
            .zip(self.classes)
            .filter_map(move |(id, class)| Some((ClassId(id), class.members.iter().find(is_it)?.name)))
    }

    /// The class and its ancestors, nearest first.
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> + '_ {
        core::iter::successors(Some(class), move |&last| self.next_ancestor(class, last))
    }

    /// What follows `last` in the lineage of `class`.
    #[inline]
    pub(crate) fn next_ancestor(&self, class: ClassId, last: ClassId) -> Option<ClassId> {
        match last {
            ty::OBJECT => None,
            // The one built-in class with two bases.
            ty::BASE_EXCEPTION_GROUP if class == ty::EXCEPTION_GROUP => Some(ty::EXCEPTION),
            _ => Some(self.class(last).base),
        }
    }
}

include!(concat!(env!("OUT_DIR"), "/library.rs"));
