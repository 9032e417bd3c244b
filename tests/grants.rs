//! `time` and `random` exist only when the host grants them.
#![cfg(feature = "compiler")]

use std::time::Duration;

use keelback::{Compiler, ErrorKind, Grant, Limits, Program, Vm};

const GRANTS: [(Grant, &str); 2] = [(Grant::Time, "time"), (Grant::Random, "random")];

#[test]
fn an_import_without_a_grant_does_not_compile() {
    for (_, module) in GRANTS {
        let error = Program::compile(&format!("import {module}"), "script.py").err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Compile);
        assert!(error.message().contains(&format!("--allow {module}")), "{error}");
    }
}

#[test]
fn an_image_needs_the_grant_of_the_vm() {
    for ((grant, module), (other, _)) in GRANTS.into_iter().zip(GRANTS.into_iter().rev()) {
        let program = Compiler::new().allow(grant).compile(format!("import {module}"), "script.py").unwrap();
        let mut vm = Vm::builder(&program).allow(other).build().unwrap();
        for _ in 0..2 {
            assert_eq!(vm.run().unwrap_err().class(), "ImportError");
        }
        Vm::builder(&program).allow(grant).build().unwrap().run().unwrap();
    }
}

#[test]
fn the_watchdog_ends_a_sleep() {
    let program = Compiler::new().allow(Grant::Time).compile("import time\ntime.sleep(10**6)", "script.py").unwrap();
    let mut limits = Limits::none();
    limits.timeout = Duration::from_millis(20);
    let error = Vm::builder(&program).allow(Grant::Time).limits(limits).build().unwrap().run().unwrap_err();
    assert_eq!(error.code(), 13);
}
