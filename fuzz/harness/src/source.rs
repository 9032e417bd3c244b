//! Any bytes as source text: the compiler gives a diagnostic, or an image that verifies.

use keelback::{Compiler, ErrorKind, Limits};

use crate::outcome::Way;

pub fn fuzz(data: &[u8]) {
    match Compiler::new().compile(data, "fuzzed.py") {
        Ok(program) => {
            let mut limits = Limits::sandbox();
            (limits.budget, limits.heap_bytes) = (20_000, 4 << 20);
            Way::interpreted(limits).run(&program);
        }
        Err(error) => assert_eq!(error.kind(), ErrorKind::Compile, "{error}"),
    }
}
