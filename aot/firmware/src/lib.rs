//! What the example firmwares share: the chips, the generated tables, and a simulated oven for scripts to control.
#![no_std]

pub mod chip;
mod oven;

pub mod tables {
    include!(concat!(env!("OUT_DIR"), "/keelback.rs"));
}

pub use oven::Oven;

use chip::Stream;
use keelback_interp::Limits;
use keelback_interp::device::{Device, Failure, NoAllocator, StartError};

#[global_allocator]
static ALLOCATOR: NoAllocator = NoAllocator;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    say(Stream::Error, "panic\n");
    chip::exit(101)
}

/// Makes `fn(&'static mut [u8]) -> i32`, which gets the free RAM and gives the exit status, the entry point.
#[macro_export]
macro_rules! entry {
    ($function:path) => {
        #[unsafe(no_mangle)]
        extern "C" fn main() -> ! {
            // SAFETY: this is `main`.
            $crate::chip::exit($function(unsafe { $crate::chip::start() }))
        }
    };
}

pub fn say(stream: Stream, text: &str) {
    chip::write(stream, text.as_bytes());
}

/// Writes a label and a number.
pub fn say_number(stream: Stream, label: &str, number: i64) {
    say(stream, label);
    say(stream, keelback_interp::objects::int::decimal(number.into(), &mut [0; 40]));
}

/// The buffer is the heap limit. A `budget` of 0 is none.
pub fn limits(buffer: &[u8], budget: u64) -> Limits {
    Limits { instructions: budget, heap_bytes: buffer.len(), ..Limits::NONE }
}

pub fn started(device: Result<Device<'_>, StartError>) -> Device<'_> {
    device.unwrap_or_else(|error| {
        say(Stream::Error, error.message());
        say(Stream::Error, "\n");
        chip::exit(2)
    })
}

/// Says what went wrong, if anything did, and gives the exit status.
pub fn report(stream: Stream, outcome: Result<(), Failure<'_>>) -> i32 {
    let Err(failure) = outcome else { return 0 };
    if !failure.is_exit() {
        failure.describe(&mut |text| say(stream, text));
        say(stream, "\n");
    }
    failure.code()
}

/// Runs a script to its end, as the `keelback` command does, and gives the exit status.
pub fn run_to_end(stream: Stream, device: &mut Device<'_>) -> i32 {
    let host = &mut tables::Host(&mut Oven::default());
    match device.run(host) {
        Ok(()) => report(stream, device.drain(host)),
        failed => report(stream, failed),
    }
}

/// The line that the `run` script reads.
pub fn say_stats(stream: Stream, device: &Device<'_>, ticks: u32) {
    say_number(stream, "\x1einstructions=", device.instructions() as i64);
    say_number(stream, " heap=", device.peak_bytes() as i64);
    say_number(stream, " stack=", chip::stack_peak() as i64);
    say_number(stream, " ticks=", ticks.into());
    say(stream, "\n");
}
