//! The optimised IR of small scripts, against the text beside each. `BLESS=1 cargo test -p keelback-jit` renews it.
//!
//! A script gets hot within a few turns, and the first unit for the loop in its `run` is compared. Its comments say what the
//! test is about, so that a renewal can't lose it unnoticed: `# has: TEXT` and `# lacks: TEXT` look at the whole unit,
//! and `# loop has:` and `# loop lacks:` at all from its first loop on.

use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;
use std::{env, fs};

use keelback_interp::{Fault, Host, Vm, library};
use keelback_jit::{Event, Options, Schedule};

const SCHEDULE: Schedule = Schedule { threshold: 8, tolerance: u8::MAX, head_start: 0, units: 4, passed_over: 0 };

struct Silent;

impl Host for Silent {
    fn write(&mut self, _: &str) -> Result<(), Fault> {
        Ok(())
    }
}

fn ir_of_loop(source: &str) -> String {
    let image = keelback_compiler::compile(source, "test.py", &Default::default()).expect("the script compiles");
    let program = keelback_bytecode::verify(image).expect("its image verifies");
    // SAFETY: the program outlives the VM.
    let mut vm = unsafe { Vm::new(&program, &library::FULL, None) }.expect("there is memory for a VM");
    let (units, compiled) = channel();
    let observer = move |event: Event<'_>| {
        if let Event::Ir { place, text } = event {
            units.send(format!("; {place}\n{text:#}")).expect("the test is waiting");
        }
    };
    let options = Options { eager: true, schedule: Some(SCHEDULE), ..Options::default() };
    keelback_jit::attach(&mut vm, options, Some(Box::new(observer)));
    vm.run_main(&mut Silent).expect("the script runs");
    compiled.try_iter().find(|unit| unit.starts_with("; loop in run")).expect("the loop is compiled")
}

/// The script's comments that don't hold of its IR.
fn broken_promises<'a>(source: &'a str, ir: &str) -> Vec<&'a str> {
    let looping = ir.find("\nloop ").map(|start| &ir[start..]);
    let holds = |line: &str| match line.split_once(": ") {
        Some(("# has", text)) => Some(ir.contains(text)),
        Some(("# lacks", text)) => Some(!ir.contains(text)),
        Some(("# loop has", text)) => Some(looping.is_some_and(|ir| ir.contains(text))),
        Some(("# loop lacks", text)) => Some(looping.is_some_and(|ir| !ir.contains(text))),
        _ => None,
    };
    assert!(source.lines().any(|line| holds(line).is_some()), "the script doesn't say what it is about:\n{source}");
    source.lines().filter(|line| holds(line) == Some(false)).collect()
}

fn check(folder: &str) {
    let paths = fs::read_dir(Path::new("tests/ir").join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let scripts: Vec<PathBuf> = paths.filter(|path| path.extension() == Some("py".as_ref())).collect();
    let mut problems = String::new();
    for script in &scripts {
        let (source, snapshot) = (fs::read_to_string(script).unwrap(), script.with_extension("ir"));
        let ir = ir_of_loop(&source);
        if env::var_os("BLESS").is_some() {
            fs::write(&snapshot, &ir).unwrap();
        }
        if fs::read_to_string(&snapshot).ok().as_ref() != Some(&ir) {
            problems += &format!("{} is now:\n{ir}\n", snapshot.display());
        }
        for promise in broken_promises(&source, &ir) {
            problems += &format!("{} no longer keeps `{promise}`\n", script.display());
        }
    }
    assert!(!scripts.is_empty() && problems.is_empty(), "{problems}");
}

#[test]
fn inlining() {
    check("inlining");
}

#[test]
fn hoisting() {
    check("hoisting");
}

#[test]
fn range_analysis() {
    check("ranges");
}

#[test]
fn allocation_removal() {
    check("allocation");
}
