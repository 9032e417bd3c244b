//! Any text into the parsers that scripts reach. The input's first byte chooses one in `parsers.py`.

use keelback::{ErrorKind, Limits, Program};

use crate::outcome::Way;

pub fn fuzz(data: &[u8]) {
    let literal: String = data.iter().map(|byte| format!("\\x{byte:02x}")).collect();
    let source = format!("DATA = b'{literal}'\n{}", include_str!("parsers.py"));
    let program = Program::compile(&source, "parsers.py").unwrap_or_else(|error| panic!("{error}"));
    let mut limits = Limits::sandbox();
    (limits.budget, limits.heap_bytes, limits.max_int_bits) = (200_000, 4 << 20, 1024);
    if let Some(error) = Way::interpreted(limits).run(&program).error {
        assert!(matches!(error.kind(), ErrorKind::Budget | ErrorKind::Memory), "{error}");
    }
}
