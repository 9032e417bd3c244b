//! Any text into the parsers that scripts reach. The input's first byte chooses one in `parsers.py`.

use std::sync::LazyLock;

use keelback::{ErrorKind, Limits, Program, Tier, Value, Vm};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    Program::compile(include_str!("parsers.py"), "parsers.py").unwrap_or_else(|error| panic!("{error}"))
});

pub fn fuzz(data: &[u8]) {
    let mut limits = Limits::sandbox();
    (limits.budget, limits.heap_bytes, limits.max_int_bits) = (200_000, 4 << 20, 1024);
    let mut vm = Vm::builder(&PROGRAM).limits(limits).tier(Tier::Interp).build().expect("there is memory for a VM");
    if let Err(error) = vm.set_global("DATA", Value::Bytes(data.into())).and_then(|()| vm.run()) {
        assert!(matches!(error.kind(), ErrorKind::Budget | ErrorKind::Memory), "{error}");
    }
}
