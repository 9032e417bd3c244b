//! All that Keelback's native code asks of the operating system: whether there may be any, pages to run it from, and
//! address space for a table that mustn't move. Embed through `keelback`: this API is not stable.
//!
//! A process has only so much address space, and on Linux only 65,530 mappings. Its `malloc` fails without either. So
//! all VMs share two pools here, which take a bounded part of both however many VMs there are. Like any allocator's
//! state, the pools hold nothing that a script can see.
#![cfg(any(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")), all(windows, target_arch = "x86_64")))]

mod code;
mod permission;
mod pool;
mod reservation;
#[cfg_attr(unix, path = "system/unix.rs")]
#[cfg_attr(windows, path = "system/windows.rs")]
mod system;

pub use code::Code;
pub use permission::allows_native_code;
pub use reservation::Reservation;
