//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use keelback::{Compiler, Grant, Limits, Tier};

use crate::help;

/// Runs Python scripts, fast and under guard.
#[derive(Parser)]
#[command(
    name = "keelback",
    version,
    after_help = help::ALL,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Subcommand)]
pub enum Command {
    /// Runs a script or an image (the default)
    #[command(after_help = help::RUN)]
    Run(Run),
    /// Runs a script under a debugger that takes pdb's commands
    #[command(after_help = help::DEBUG)]
    Debug(Run),
    /// Reads and runs statements one at a time (the default on a terminal, with no arguments)
    #[command(after_help = help::REPL)]
    Repl {
        #[command(flatten)]
        allow: Allow,
        #[command(flatten)]
        guards: Guards,
    },
    /// Compiles a script and the modules that it imports to one image
    #[command(after_help = help::COMPILE)]
    Compile {
        /// A script, or - for standard input
        file: PathBuf,
        /// The image to write
        #[arg(short, long, value_name = "OUT.kbc")]
        output: PathBuf,
        /// Leaves out line numbers, variable names, docstrings and source text
        #[arg(long)]
        strip: bool,
        #[command(flatten)]
        allow: Allow,
    },
    /// Lowers a script to threaded tables for a microcontroller, and reports the flash that they take
    #[command(after_help = help::AOT)]
    Aot(crate::aot::Aot),
    /// Compiles and verifies a script, or verifies an image, without running it
    #[command(after_help = help::CHECK)]
    Check {
        /// A script or an image, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        allow: Allow,
    },
    /// Evaluates a policy for one input, and prints the result as JSON
    #[command(after_help = help::EVAL)]
    Eval(crate::eval::Eval),
    /// Shows the bytecode of a script or an image
    #[command(after_help = help::DISASM)]
    Disasm {
        /// A script or an image, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        allow: Allow,
    },
    /// Prints a script that makes a shell complete this command's arguments
    #[command(after_help = help::COMPLETIONS)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Run {
    /// A script or an image, or - for standard input
    #[arg(required = true)]
    pub file: Option<PathBuf>,
    /// How code is run
    #[arg(long, value_enum, default_value_t = TierName::Auto)]
    pub tier: TierName,
    /// Ends standard error with one line of JSON about the run
    #[arg(long)]
    pub stats: bool,
    /// Prints each instruction of the script on standard error before it runs
    #[arg(long)]
    pub trace: bool,
    /// Reloads the script each time that it or one of its modules is saved
    #[arg(long, conflicts_with = "stats")]
    pub watch: bool,
    /// With --watch: globals that hold data keep their values
    #[arg(long, requires = "watch")]
    pub keep_globals: bool,
    /// Says on standard error what the JIT compiles, and why some code stays slow
    #[arg(long)]
    pub explain_jit: bool,
    /// Names native code for the perf profiler, in /tmp/perf-PID.map
    #[arg(long)]
    pub perf_map: bool,
    /// Collects at every allocation, to test the engine
    #[arg(long, hide = true)]
    pub stress_collector: bool,
    #[command(flatten)]
    pub allow: Allow,
    #[command(flatten)]
    pub guards: Guards,
}

// What the compiler accepts, and what it makes of it.
#[derive(Args, Clone)]
pub struct Allow {
    /// Grants modules that reach outside the VM, separated by commas
    #[arg(long, value_enum, value_delimiter = ',', value_name = "MODULES")]
    allow: Vec<GrantName>,
    /// Enforces int, float and bool annotations in functions, and compiles them to typed instructions
    #[arg(long)]
    static_types: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum GrantName {
    Time,
    Random,
}

impl Allow {
    pub fn compiler<'a>(&self) -> Compiler<'a> {
        self.grants().into_iter().fold(Compiler::new(), Compiler::allow).static_types(self.static_types)
    }

    pub fn grants(&self) -> Vec<Grant> {
        let grant = |name: &GrantName| match name {
            GrantName::Time => Grant::Time,
            GrantName::Random => Grant::Random,
        };
        self.allow.iter().map(grant).collect()
    }
}

#[derive(Args)]
#[command(next_help_heading = "Guards (0 means no limit)")]
pub struct Guards {
    /// Starts from the limits for untrusted scripts
    #[arg(long)]
    sandbox: bool,
    /// The instructions that the script may execute
    #[arg(long, value_name = "N")]
    budget: Option<u64>,
    /// How often the script may catch BudgetError and go on
    #[arg(long, value_name = "N")]
    budget_refills: Option<u32>,
    /// The memory that the script may hold, such as 65536, 64K or 1M
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    heap: Option<usize>,
    /// How many objects may be alive
    #[arg(long, value_name = "N")]
    max_objects: Option<usize>,
    /// How deep calls may nest
    #[arg(long, value_name = "N")]
    max_depth: Option<u32>,
    /// The bits that an int may have [default: 128]
    #[arg(long, value_name = "N", value_parser = parse_int_bits)]
    max_int_bits: Option<u32>,
    /// How often an event's handlers may emit it again in one chain
    #[arg(long, value_name = "N")]
    max_emits: Option<u32>,
    /// How many events, timers and tasks may wait, of each
    #[arg(long, value_name = "N")]
    max_queued: Option<u32>,
    /// How much the script may print
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_output: Option<usize>,
    /// How long the script may run, in milliseconds
    #[arg(long, value_name = "MS")]
    timeout: Option<u64>,
}

impl Guards {
    pub fn limits(&self) -> Limits {
        let mut limits = if self.sandbox { Limits::sandbox() } else { Limits::none() };
        limits.budget = self.budget.unwrap_or(limits.budget);
        limits.budget_refills = self.budget_refills.unwrap_or(limits.budget_refills);
        limits.heap_bytes = self.heap.unwrap_or(limits.heap_bytes);
        limits.max_objects = self.max_objects.unwrap_or(limits.max_objects);
        limits.max_depth = self.max_depth.unwrap_or(limits.max_depth);
        limits.max_int_bits = self.max_int_bits.unwrap_or(limits.max_int_bits);
        limits.max_emits = self.max_emits.unwrap_or(limits.max_emits);
        limits.max_queued = self.max_queued.unwrap_or(limits.max_queued);
        limits.output_bytes = self.max_output.map_or(limits.output_bytes, |bytes| bytes as u64);
        limits.timeout = self.timeout.map_or(limits.timeout, Duration::from_millis);
        limits
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TierName {
    /// Interpreted at first, and compiled where it is hot
    Auto,
    /// Only interpreted
    Interp,
    /// Compiled as early as possible
    Jit,
}

impl From<TierName> for Tier {
    fn from(name: TierName) -> Tier {
        match name {
            TierName::Auto => Tier::Auto,
            TierName::Interp => Tier::Interp,
            TierName::Jit => Tier::Jit,
        }
    }
}

fn parse_int_bits(text: &str) -> Result<u32, String> {
    let bits = text.parse().ok().filter(|bits| matches!(bits, 0 | 128..));
    bits.ok_or_else(|| "expected 128 or more, or 0 for no limit".to_owned())
}

fn parse_size(text: &str) -> Result<usize, String> {
    let digits = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let unit = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "" | "B" => Some(1.0),
        "K" | "KB" | "KIB" => Some(f64::from(1 << 10)),
        "M" | "MB" | "MIB" => Some(f64::from(1 << 20)),
        "G" | "GB" | "GIB" => Some(f64::from(1 << 30)),
        _ => None,
    };
    let bytes = digits.trim().parse::<f64>().ok().zip(unit).map(|(count, unit)| count * unit);
    let bytes = bytes.filter(|&bytes| bytes == 0.0 || (1.0..usize::MAX as f64).contains(&bytes));
    bytes.map(|bytes| bytes as usize).ok_or_else(|| "expected a size such as 65536, 64K or 1M".to_owned())
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_command_has_examples_that_parse() {
        let all = CommandLine::command();
        for command in all.get_subcommands().chain([&all]) {
            let help = command.get_after_help().expect("it has examples").to_string();
            let examples: Vec<_> = help.lines().filter_map(|line| Some(&line[line.find("keelback ")?..])).collect();
            assert!(!examples.is_empty());
            for example in examples {
                let words = example.split(' ').take_while(|word| !matches!(*word, "" | ">"));
                let error = CommandLine::try_parse_from(words).err().filter(|error| error.use_stderr());
                assert!(error.is_none(), "{example}: {error:?}");
            }
        }
    }
}
