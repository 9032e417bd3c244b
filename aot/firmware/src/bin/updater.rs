//! Runs images that arrive in the field: here on standard input, each after its length in four bytes, padded to
//! whole words. A new one goes to the spare slot, and replaces the old only once it has passed the verifier.
#![no_std]
#![no_main]

use keelback_bytecode::Verified;
use keelback_firmware::chip::{self, Stream};
use keelback_firmware::tables::{Host, LOADER};
use keelback_firmware::{Oven, entry, limits, report, say, say_stats, started};
use keelback_interp::device::Device;

const BUDGET: u64 = 10_000_000;
/// The verifier's room. It needs a word for each word of the largest function, and two for each jump target there.
const SCRATCH_WORDS: usize = 512;

enum Arrival {
    Accepted(Verified<'static>),
    Refused,
    /// The sender has hung up.
    None,
}

entry!(run);

fn read_word() -> Option<u32> {
    let (mut bytes, mut filled) = ([0; 4], 0);
    while filled < bytes.len() {
        filled += Some(chip::read(&mut bytes[filled..])).filter(|&count| count > 0)?;
    }
    Some(u32::from_le_bytes(bytes))
}

/// # Safety
/// Nothing uses the image in `slot`, which is 0 or 1.
#[inline(never)]
unsafe fn receive(slot: usize) -> Arrival {
    let Some(len) = read_word().map(|len| len as usize) else { return Arrival::None };
    let mut words = (0..len.div_ceil(4)).map_while(|_| read_word());
    // SAFETY: the caller's promise.
    let stored = unsafe { chip::store(slot, words.by_ref().take(chip::SLOT_BYTES / 4)) };
    words.for_each(drop);
    let problem = match stored.get(..len).map(|bytes| keelback_bytecode::verify_in(bytes, &mut [0; SCRATCH_WORDS])) {
        Some(Ok(image)) => return Arrival::Accepted(image),
        Some(Err(rejection)) => rejection.rule.text(),
        None => "it is larger than a slot",
    };
    ["update refused: ", problem, "\n"].into_iter().for_each(|text| say(Stream::Output, text));
    Arrival::Refused
}

/// Runs a script, and its `tick()` if it has one, until a good image arrives in `spare`.
fn serve(program: &Verified<'_>, buffer: &mut [u8], spare: usize) -> Option<Verified<'static>> {
    let (limits, mut oven) = (limits(buffer, BUDGET), Oven::default());
    let mut device = started(Device::load(&LOADER, program, buffer, limits));
    let start = chip::ticks();
    report(Stream::Output, device.run(&mut Host(&mut oven)));
    let ticks = chip::ticks() - start;
    loop {
        if device.defines("tick") {
            report(Stream::Output, device.call(&mut Host(&mut oven), "tick"));
        }
        say_stats(Stream::Error, &device, ticks);
        // SAFETY: the running script is in the other slot.
        match unsafe { receive(spare) } {
            Arrival::Accepted(next) => return Some(next),
            Arrival::Refused => {}
            Arrival::None => return None,
        }
    }
}

fn run(buffer: &'static mut [u8]) -> i32 {
    let mut program = loop {
        // SAFETY: nothing runs yet.
        match unsafe { receive(0) } {
            Arrival::Accepted(first) => break first,
            Arrival::Refused => {}
            Arrival::None => return 1,
        }
    };
    let mut spare = 1;
    while let Some(next) = serve(&program, buffer, spare) {
        (program, spare) = (next, 1 - spare);
    }
    0
}
