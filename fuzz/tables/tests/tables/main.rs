//! Threaded tables, run on the host.

mod guards;
mod scripts;
mod sweeps;

use keelback_aot::Firmware;
use keelback_compiler::{Options, compile};
use keelback_interp::library::FULL;
use keelback_interp::{Fault, Host, Limits, Value, Vm};

fn image_of(source: &str) -> Vec<u8> {
    let modules: Vec<_> = Firmware::library_modules().collect();
    let mut options = Options::default();
    options.library = &modules;
    compile(source, "test.py", &options).unwrap_or_else(|error| panic!("{error}"))
}

/// What the desktop's interpreter prints under a budget, whether it ends well, and what it counts.
fn interpret(image: &[u8], instructions: u64, refills: u32) -> (String, bool, u64) {
    struct Printed(String);
    impl Host for Printed {
        fn write(&mut self, text: &str) -> Result<(), Fault> {
            self.0 += text;
            Ok(())
        }
    }
    let program = keelback_bytecode::verify(image.to_vec()).unwrap();
    // SAFETY: the program outlives the VM.
    let mut vm = unsafe { Vm::new(&program, &FULL, None) }.unwrap();
    vm.set_limits(Limits { instructions, refills, ..Limits::NONE });
    let mut printed = Printed(String::new());
    let outcome = vm.run_main(&mut printed).and_then(|_| vm.run_scheduler(&mut printed, Value::NONE));
    (printed.0, outcome.is_ok(), vm.meter.count())
}
