//! Runs many scripts in turn, each from its tables and, if there is a loader, from its image.
#![no_std]
#![no_main]

use keelback_firmware::chip::Stream;
use keelback_firmware::tables::*;
use keelback_firmware::{entry, limits, run_to_end, say_stats, started};
use keelback_interp::device::{Device, Loader, Script};

const BUDGET: u64 = 200_000_000;

#[repr(C, align(4))]
#[allow(dead_code, reason = "a corpus without a loader has no images")]
struct Aligned<T>(T);

type Case = (&'static Script, Option<(&'static Loader, &'static [u8])>);

static CORPUS: &[Case] = include!(concat!(env!("OUT_DIR"), "/corpus.rs"));

entry!(run);

fn finish(mut device: Device<'_>) {
    run_to_end(Stream::Output, &mut device);
    say_stats(Stream::Output, &device, 0);
}

fn run(buffer: &'static mut [u8]) -> i32 {
    let limits = limits(buffer, BUDGET);
    for &(script, image) in CORPUS {
        finish(started(Device::new(script, buffer, limits)));
        if let Some((loader, image)) = image {
            // SAFETY: any bytes are words.
            let scratch = unsafe { buffer.align_to_mut() }.1;
            let Ok(program) = keelback_bytecode::verify_in(image, scratch) else { return 1 };
            finish(started(Device::load(loader, &program, buffer, limits)));
        }
    }
    0
}
