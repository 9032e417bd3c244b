//! The firmware's side: its console and its host functions.

use core::ffi::{CStr, c_char, c_void};

use keelback_interp::device::NoAllocator;
use keelback_interp::device::functions::Outcome;

use crate::tables;

unsafe extern "C" {
    /// The firmware defines this. It takes a piece of what the script prints, which has no NUL at its end.
    fn kb_board_print(user: *mut c_void, text: *const c_char, length: usize);

    /// The firmware defines this, and it must not return. Only a bug in Keelback calls it.
    fn kb_board_panic();
}

#[global_allocator]
static ALLOCATOR: NoAllocator = NoAllocator;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        // SAFETY: it takes nothing.
        unsafe { kb_board_panic() };
    }
}

pub(crate) struct CBoard {
    pub user: *mut c_void,
}

impl CBoard {
    fn write(&mut self, text: &str) {
        // SAFETY: the header has the same prototype.
        unsafe { kb_board_print(self.user, text.as_ptr().cast(), text.len()) };
    }
}

/// # Safety
/// `call` gives null, or a C string that lasts until the next host function is called.
#[allow(dead_code, reason = "a script may have no host functions")]
unsafe fn outcome<T: Default>(call: impl FnOnce(*mut T) -> *const c_char) -> Outcome<T> {
    let mut result = T::default();
    let message = call(&raw mut result);
    if message.is_null() {
        return Ok(result);
    }
    // SAFETY: the caller's promise; the VM copies the message at once.
    Err(unsafe { CStr::from_ptr(message) }.to_str().unwrap_or("the host function's message is not UTF-8"))
}

include!(concat!(env!("OUT_DIR"), "/board.rs"));
