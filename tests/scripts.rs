//! Runs every script under `tests/scripts` and `examples` that has a `.out` file, in each way that the engine can,
//! on the smallest stack that a host may have.
//!
//! `cargo test --test scripts -- lists/` runs one folder. A script asks for limits and grants in a comment
//! such as `# flags: --max-int-bits 4096 --allow time`, with the command's spelling.

#[path = "common/printed.rs"]
mod printed;
#[path = "common/stack.rs"]
mod stack;

use std::fs;
use std::path::{Path, PathBuf};

use keelback::{Compiler, Grant, Limits, Program, Tier, Vm, VmBuilder};
use libtest_mimic::{Arguments, Failed, Trial};
use printed::Printed;
use stack::on_a_small_stack;

/// Enough for any test, so that a runaway one fails and doesn't hang.
const BUDGET: u64 = 200_000_000;
/// Collecting at every allocation is quadratic, so a script with a larger heap than this is spared it.
const LARGEST_STRESSED_HEAP: usize = 1 << 20;

/// What a script's `# flags:` comment asks for.
struct Flags {
    limits: Limits,
    grants: Vec<Grant>,
    static_types: bool,
}

impl Flags {
    fn of(source: &[u8]) -> Result<Flags, Failed> {
        let (mut limits, mut grants, source) = (Limits::none(), Vec::new(), String::from_utf8_lossy(source));
        limits.budget = BUDGET;
        let line = source.lines().find_map(|line| line.strip_prefix("# flags:")).unwrap_or_default();
        let static_types = line.contains("--static-types");
        let mut words = line.split_whitespace().filter(|&word| word != "--static-types");
        while let Some(flag) = words.next() {
            match (flag, words.next().unwrap_or_default()) {
                ("--allow", "time") => grants.push(Grant::Time),
                ("--allow", "random") => grants.push(Grant::Random),
                ("--budget", count) => limits.budget = count.parse()?,
                ("--heap", bytes) => limits.heap_bytes = bytes.parse()?,
                ("--max-int-bits", bits) => limits.max_int_bits = bits.parse()?,
                (flag, value) => return Err(format!("unknown flag {flag} {value}").into()),
            }
        }
        Ok(Flags { limits, grants, static_types })
    }
}

fn run(program: &Program, flags: &Flags, tier: Tier, stress: bool, expected: &str) -> Result<keelback::Stats, Failed> {
    let output = Printed::default();
    let builder = flags.grants.iter().copied().fold(Vm::builder(program).check_links(false), VmBuilder::allow);
    let mut vm = builder.limits(flags.limits).tier(tier).stress_collector(stress).output(output.clone()).build()?;
    let outcome = vm.run();
    let printed = output.take();
    let way = format!("{tier:?}{}", if stress { " with collector stress" } else { "" });
    if let Some(error) = outcome.err().filter(|error| error.code() != 0) {
        return Err(format!("{way}, after {} lines:\n{error}", printed.lines().count()).into());
    }
    let mut pairs = printed.split('\n').zip(expected.split('\n')).enumerate();
    match pairs.find(|(_, (printed, expected))| printed != expected) {
        Some((line, (printed, expected))) => {
            Err(format!("{way}, line {}:\n  printed  {printed}\n  expected {expected}", line + 1).into())
        }
        None if printed != expected => Err(format!("{way}: the output has the wrong number of lines").into()),
        None => Ok(vm.stats()),
    }
}

fn check(script: &Path) -> Result<(), Failed> {
    let expected = fs::read_to_string(script.with_extension("out"))?;
    let beside = |module: &str| {
        let base = script.with_file_name(module.replace('.', "/"));
        let mut paths = [base.join("__init__.py"), base.with_extension("py")].into_iter();
        Ok(paths.find_map(|path| Some((path.display().to_string(), fs::read(path).ok()?))))
    };
    let source = fs::read(script)?;
    let flags = Flags::of(&source)?;
    if !matches!(flags.limits.max_int_bits, 1..=128) && !cfg!(feature = "big-ints") {
        return Ok(());
    }
    let compiler = flags.grants.iter().copied().fold(Compiler::new().static_types(flags.static_types), Compiler::allow);
    let program = compiler.resolver(beside).compile(source, &script.display().to_string())?;
    let interpreted = run(&program, &flags, Tier::Interp, false, &expected)?;
    let stress = interpreted.heap_peak <= LARGEST_STRESSED_HEAP;
    for (tier, stress) in [(Tier::Jit, false), (Tier::Auto, false), (Tier::Interp, stress), (Tier::Jit, stress)] {
        let count = run(&program, &flags, tier, stress, &expected)?.instructions;
        if count != interpreted.instructions {
            return Err(format!(
                "{tier:?} (stress: {stress}) counts {count} instructions, not {}",
                interpreted.instructions
            )
            .into());
        }
    }
    Ok(())
}

fn scripts_under(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).expect("the folder is readable") {
        let path = entry.expect("the folder is readable").path();
        if path.is_dir() {
            scripts_under(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "py") && path.with_extension("out").exists() {
            found.push(path);
        }
    }
}

fn main() {
    let mut scripts = Vec::new();
    scripts_under("tests/scripts".as_ref(), &mut scripts);
    scripts_under("examples".as_ref(), &mut scripts);
    scripts.sort();
    let trial = |script: PathBuf| {
        Trial::test(script.with_extension("").display().to_string(), move || on_a_small_stack(|| check(&script)))
    };
    libtest_mimic::run(&Arguments::from_args(), scripts.into_iter().map(trial).collect()).exit();
}
