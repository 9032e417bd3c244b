//! What differs between the boards: start-up, console, clock and memory.

#[cfg(target_arch = "arm")]
mod cortex_m;
#[cfg(target_arch = "xtensa")]
mod xtensa;

#[cfg(target_arch = "arm")]
pub use cortex_m::{exit, read, ticks, write};
#[cfg(target_arch = "xtensa")]
pub use xtensa::{exit, read, ticks, write};

#[derive(Clone, Copy)]
pub enum Stream {
    Output = 1,
    Error = 2,
}

unsafe extern "C" {
    static mut _stack_bottom: u32;
    static mut _stack_top: u32;
    static mut _buffer_start: u8;
    static mut _buffer_end: u8;
    static mut _slots: u32;
}

const PAINT: u32 = 0xC0DE_57AC;

/// Paints the stack, and gives all the RAM that it and the statics leave.
///
/// # Safety
/// It is called once, from `main`.
#[inline(never)]
pub unsafe fn start() -> &'static mut [u8] {
    /// Room for this function's own frame.
    const MARGIN: usize = 64;
    let (here, mut word) = (0u8, &raw mut _stack_bottom);
    // SAFETY: the stack is unused this far down, and the linker gave the buffer to nothing else.
    unsafe {
        while word.addr() + MARGIN < core::hint::black_box(&raw const here).addr() {
            word.write_volatile(PAINT);
            word = word.add(1);
        }
        let (start, end) = (&raw mut _buffer_start, &raw mut _buffer_end);
        core::slice::from_raw_parts_mut(start, end.addr() - start.addr())
    }
}

/// The most bytes of stack that were in use at once.
pub fn stack_peak() -> usize {
    let mut word = &raw const _stack_bottom;
    // SAFETY: the walk ends at the latest in this function's caller's frame.
    while unsafe { word.read_volatile() } == PAINT {
        word = word.wrapping_add(1);
    }
    (&raw const _stack_top).addr() - word.addr()
}

pub const SLOT_BYTES: usize = 8 * 1024;

/// Fills one of the two slots for images, a word at a time. On the micro:bit they are in flash.
///
/// # Safety
/// `slot` is 0 or 1, and what it held before is not used again.
pub unsafe fn store(slot: usize, words: impl Iterator<Item = u32>) -> &'static [u8] {
    let start = (&raw mut _slots).wrapping_byte_add(slot * SLOT_BYTES);
    // SAFETY: the caller's promise; these are the registers of the nRF51's flash controller.
    unsafe {
        if cfg!(all(target_arch = "arm", target_abi = "eabi")) {
            const MODE: *mut u32 = 0x4001_E504 as *mut u32;
            const ERASE_PAGE: *mut u32 = 0x4001_E508 as *mut u32;
            const PAGE_BYTES: usize = 1024;
            const MAY_WRITE: u32 = 1;
            const MAY_ERASE: u32 = 2;
            MODE.write_volatile(MAY_ERASE);
            (0..SLOT_BYTES)
                .step_by(PAGE_BYTES)
                .for_each(|page| ERASE_PAGE.write_volatile((start.addr() + page) as u32));
            MODE.write_volatile(MAY_WRITE);
        }
        words.zip(0..SLOT_BYTES / 4).for_each(|(word, place)| start.add(place).write_volatile(word));
        core::slice::from_raw_parts(start.cast(), SLOT_BYTES)
    }
}
