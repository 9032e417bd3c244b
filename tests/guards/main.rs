//! Each guard, on both sides of its limit and in every tier.
#![cfg(feature = "compiler")]

mod arena;
mod budget;
mod collector;
#[cfg(feature = "cli")]
mod command;
mod depth;
mod events;
mod handlers;
mod heap;
mod hostile;
#[path = "../common/printed.rs"]
mod printed;
mod script;
mod small_stack;
#[path = "../common/stack.rs"]
mod stack;
mod sweeps;
mod watchdog;
