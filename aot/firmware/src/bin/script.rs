//! Runs one script from its tables.
#![no_std]
#![no_main]

use keelback_firmware::chip::{self, Stream};
use keelback_firmware::tables::SCRIPT;
use keelback_firmware::{entry, limits, run_to_end, say_stats, started};
use keelback_interp::device::Device;

entry!(run);

fn run(buffer: &'static mut [u8]) -> i32 {
    let limits = limits(buffer, 0);
    let mut device = started(Device::new(&SCRIPT, buffer, limits));
    let start = chip::ticks();
    let status = run_to_end(Stream::Error, &mut device);
    say_stats(Stream::Error, &device, chip::ticks() - start);
    status
}
