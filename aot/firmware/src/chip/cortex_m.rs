//! Cortex-M: start-up, and the console through semihosting.

use core::arch::asm;

use super::Stream;

unsafe extern "C" {
    safe fn main() -> !;
    static mut _bss_start: u32;
    static mut _bss_end: u32;
}

const OPEN: usize = 0x01;
const WRITE: usize = 0x05;
const READ: usize = 0x06;
const EXIT_EXTENDED: usize = 0x20;

const SYSTICK: *mut u32 = 0xE000_E010 as *mut u32;
const SYSTICK_TOP: u32 = 0xFF_FFFF;

#[used]
#[unsafe(link_section = ".vectors")]
static VECTORS: [extern "C" fn() -> !; 3] = [reset, fault, fault];

/// The host's handle for each stream.
static mut HANDLES: [usize; 3] = [0; 3];

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    // SAFETY: nothing else has run yet, and these are the linker's bounds and the core's own registers.
    unsafe {
        let mut word = &raw mut _bss_start;
        while word < &raw mut _bss_end {
            word.write_volatile(0);
            word = word.add(1);
        }
        #[cfg(target_abi = "eabihf")]
        {
            const COPROCESSOR_ACCESS: *mut u32 = 0xE000_ED88 as *mut u32;
            COPROCESSOR_ACCESS.write_volatile(0xF << 20);
            asm!("dsb", "isb");
        }
        SYSTICK.add(1).write_volatile(SYSTICK_TOP);
        SYSTICK.add(2).write_volatile(0);
        SYSTICK.write_volatile(0b101);
        HANDLES = [0, 4, 8].map(|mode| host_call(OPEN, &[c":tt".as_ptr() as usize, mode, 3]));
    }
    main()
}

extern "C" fn fault() -> ! {
    write(Stream::Error, b"hard fault\n");
    exit(102)
}

/// # Safety
/// The arguments are what the semihosting operation takes.
unsafe fn host_call(mut operation: usize, arguments: &[usize]) -> usize {
    // SAFETY: the caller's promise.
    unsafe { asm!("bkpt #0xab", inout("r0") operation, in("r1") arguments.as_ptr(), options(nostack)) };
    operation
}

pub fn write(stream: Stream, bytes: &[u8]) {
    // SAFETY: the host only reads the bytes, and the handles never change.
    unsafe { host_call(WRITE, &[HANDLES[stream as usize], bytes.as_ptr() as usize, bytes.len()]) };
}

/// Reads from the host's standard input, and says how much.
pub fn read(bytes: &mut [u8]) -> usize {
    // SAFETY: the host writes only within the bytes.
    bytes.len().saturating_sub(unsafe { host_call(READ, &[HANDLES[0], bytes.as_mut_ptr() as usize, bytes.len()]) })
}

pub fn exit(status: i32) -> ! {
    const APPLICATION_EXIT: usize = 0x20026;
    loop {
        // SAFETY: a reason and a status.
        unsafe { host_call(EXIT_EXTENDED, &[APPLICATION_EXIT, status as usize]) };
    }
}

/// The ticks of the processor's clock since reset, in 24 bits.
pub fn ticks() -> u32 {
    // SAFETY: reading the counter has no effect.
    unsafe { SYSTICK.add(2).read_volatile() }.wrapping_neg() & SYSTICK_TOP
}
