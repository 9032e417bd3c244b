//! A main loop that keeps ticking whatever `examples/firmware/unruly.py` does.
#![no_std]
#![no_main]

use keelback_firmware::chip::Stream;
use keelback_firmware::tables::{Host, SCRIPT};
use keelback_firmware::{Oven, entry, limits, report, say, say_number, say_stats, started};
use keelback_interp::Limits;
use keelback_interp::device::Device;

const TASKS: [&str; 4] = ["loop_forever", "exhaust_heap", "recurse", "behave"];

entry!(run);

fn run(buffer: &'static mut [u8]) -> i32 {
    if let Err(error) = Device::new(&SCRIPT, buffer, Limits::NONE) {
        say(Stream::Output, error.message());
        say(Stream::Output, "\n");
    }
    let limits = Limits { depth: 32, ..limits(buffer, 10_000) };
    let (mut device, mut oven) = (started(Device::new(&SCRIPT, buffer, limits)), Oven::default());
    report(Stream::Output, device.run(&mut Host(&mut oven)));
    for (tick, task) in (0..8).zip(TASKS.iter().cycle()) {
        say_number(Stream::Output, "tick ", tick);
        say(Stream::Output, ": ");
        report(Stream::Output, device.call(&mut Host(&mut oven), task));
    }
    say_stats(Stream::Error, &device, 0);
    0
}
