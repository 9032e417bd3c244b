//! The one definition of each operation. Handlers and native code have fast paths, and come here for the rest.

pub mod arithmetic;
pub mod attribute;
mod attribute_dict;
#[cfg(feature = "big-ints")]
mod big;
#[cfg(not(feature = "big-ints"))]
mod capped;
pub mod compare;
pub mod hash;
pub mod instructions;
pub mod item;
pub mod iterate;
#[cfg(feature = "big-ints")]
mod limbs;
pub mod numeric;
mod op_list;
pub mod operator;
pub mod store;

pub use instructions::Typed;
