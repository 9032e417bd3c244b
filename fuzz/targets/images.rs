#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| keelback_fuzzing::images::fuzz(data));
