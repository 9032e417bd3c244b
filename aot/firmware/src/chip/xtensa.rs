//! Xtensa: the console through the start-up file, since these compilers have no `asm!` for it.

use super::Stream;

unsafe extern "C" {
    fn host_call(operation: u32, first: usize, second: usize, third: usize) -> isize;
    safe fn cycle_count() -> u32;
}

const EXIT: u32 = 1;
const READ: u32 = 3;
const WRITE: u32 = 4;

pub fn write(stream: Stream, bytes: &[u8]) {
    // SAFETY: the host only reads the bytes.
    unsafe { host_call(WRITE, stream as usize, bytes.as_ptr() as usize, bytes.len()) };
}

/// Reads from the host's standard input, and says how much.
pub fn read(bytes: &mut [u8]) -> usize {
    // SAFETY: the host writes only within the bytes.
    unsafe { host_call(READ, 0, bytes.as_mut_ptr() as usize, bytes.len()) }.max(0) as usize
}

pub fn exit(status: i32) -> ! {
    loop {
        // SAFETY: it takes no pointer.
        unsafe { host_call(EXIT, status as usize, 0, 0) };
    }
}

/// The ticks of the processor's clock since reset.
pub fn ticks() -> u32 {
    cycle_count()
}
