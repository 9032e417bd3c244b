//! The `keelback` command.

mod aot;
mod arguments;
mod debug;
mod eval;
mod help;
mod jit_report;
mod load;
mod prompt;
mod repl;
#[cfg(target_os = "linux")]
mod resident;
mod watch;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use keelback::{Error, ErrorKind, Stats, Vm};

use arguments::{Allow, Command, CommandLine, Run};
use load::load;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

// With the unwinder linked in, the command starts without loading libgcc_s.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle,+whole-archive")]
unsafe extern "C" {}

const USAGE_STATUS: u8 = 2;
/// What shells report for a command that Ctrl-C ended.
const INTERRUPTED_STATUS: u8 = 130;

enum Failure {
    /// The command line names something that can't be used.
    Usage(String),
    Script(Error),
    /// The message was already printed.
    Status(u8),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Script(error)
    }
}

fn main() -> ExitCode {
    let wants_repl = std::env::args_os().len() == 1 && io::stdin().is_terminal();
    let line = CommandLine::parse_from(std::env::args_os().chain(wants_repl.then(|| "repl".into())));
    let outcome = match line.command.unwrap_or(Command::Run(line.run)) {
        Command::Run(arguments) if arguments.watch => watch::watch(&arguments),
        // Native code forgets the variables that it has no more use for.
        Command::Debug(arguments) => debug::debug(&Run { tier: arguments::TierName::Interp, ..arguments }),
        Command::Repl { allow, guards } => repl::repl(&allow, &guards),
        Command::Run(arguments) => run(&arguments),
        Command::Aot(arguments) => aot::run(arguments),
        Command::Eval(arguments) => eval::eval(&arguments),
        Command::Check { file, allow } => load(&file, false, &allow).map(drop),
        Command::Disasm { file, allow } => load(&file, false, &allow).and_then(|program| print(&program.disassemble())),
        Command::Compile { file, output, strip, allow } => compile(&file, &output, strip, &allow),
        Command::Completions { shell } => print_completions(shell),
    };
    leave(outcome.err().map_or(0, report))
}

/// Ends the process without the allocator's clean-up, which would take a tenth of a short script's time.
fn leave(status: u8) -> ExitCode {
    let _ = io::stdout().flush();
    #[cfg(unix)]
    // SAFETY: it takes only a number, and nothing that is still buffered is the command's.
    unsafe {
        libc::_exit(status.into())
    }
    #[cfg(not(unix))]
    ExitCode::from(status)
}

fn compile(file: &Path, output: &Path, strip: bool, allow: &Allow) -> Result<(), Failure> {
    let program = load(file, strip, allow)?;
    if output.canonicalize().is_ok_and(|output| file.canonicalize().is_ok_and(|file| file == output)) {
        return Err(Failure::Usage(format!("{} is the input; name another output", output.display())));
    }
    let written = std::fs::write(output, program.image());
    written.map_err(|error| Failure::Usage(format!("can't write {}: {error}", output.display())))
}

fn print_completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    // The generator panics if its output is closed.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "keelback", &mut script);
    print(&String::from_utf8_lossy(&script))
}

fn print(text: &str) -> Result<(), Failure> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Usage(format!("can't write: {error}"))),
        _ => Ok(()),
    }
}

/// Unlike `eprintln!`, it doesn't panic when standard error is closed.
fn complain(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Prints what there is to say, and gives the exit status.
fn report(failure: Failure) -> u8 {
    match failure {
        Failure::Status(status) => status,
        Failure::Usage(message) => {
            complain(&format!("keelback: {message}"));
            USAGE_STATUS
        }
        Failure::Script(error) => {
            match error.kind() {
                ErrorKind::Output if error.class() == "BrokenPipeError" => return 0,
                ErrorKind::Exit if error.code() == 1 && !["1", "True"].contains(&error.message()) => {
                    complain(error.message())
                }
                ErrorKind::Exit => {}
                _ if io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none() => complain(error.colored()),
                _ => complain(&error.to_string()),
            }
            if error.kind() == ErrorKind::Interrupted { INTERRUPTED_STATUS } else { error.code() as u8 }
        }
    }
}

/// A second Ctrl-C ends the process at once, in case the first finds it blocked on its output.
fn set_on_ctrl_c(interrupted: std::sync::Arc<std::sync::atomic::AtomicBool>) {
    use signal_hook::{consts::SIGINT, flag};
    // If this fails, Ctrl-C still ends the process, only without a traceback.
    let _ = flag::register_conditional_shutdown(SIGINT, INTERRUPTED_STATUS.into(), interrupted.clone())
        .and_then(|_| flag::register(SIGINT, interrupted));
}

fn stats_fields(vm: &Vm) -> String {
    let Stats { instructions, heap_peak, collections, jit_compiled, jit_exits, .. } = vm.stats();
    format!(
        "\"instructions\": {instructions}, \"heap_peak\": {heap_peak}, \"collections\": {collections}, \
         \"jit_compiled\": {jit_compiled}, \"jit_exits\": {jit_exits}"
    )
}

fn make_vm(program: &keelback::Program, arguments: &Run) -> Result<Vm, Failure> {
    let grants = arguments.allow.grants();
    let builder = Vm::builder(program).check_links(false).limits(arguments.guards.limits()).tier(arguments.tier.into());
    let builder = grants.into_iter().fold(builder, keelback::VmBuilder::allow);
    let builder = jit_report::configure(builder, arguments)?.stress_collector(arguments.stress_collector);
    #[cfg(target_os = "linux")]
    let builder = resident::watch(builder, &arguments.guards.limits());
    let mut vm =
        if io::stdout().is_terminal() { builder } else { builder.output(BufWriter::new(io::stdout())) }.build()?;
    if arguments.trace {
        vm.trace(Some(if io::stderr().is_terminal() {
            Box::new(io::stderr())
        } else {
            Box::new(BufWriter::new(io::stderr()))
        }));
    }
    Ok(vm)
}

fn run(arguments: &Run) -> Result<(), Failure> {
    let program = load(arguments.file.as_deref().unwrap_or("-".as_ref()), false, &arguments.allow)?;
    let mut vm = make_vm(&program, arguments)?;
    set_on_ctrl_c(vm.interrupter().flag());
    let status = vm.run().err().map_or(0, |error| report(error.into()));
    if arguments.stats {
        complain(&format!("{{{}}}", stats_fields(&vm)));
    }
    // The process is about to end, which frees a large heap faster than a sweep would.
    std::mem::forget(vm);
    Err(Failure::Status(status))
}
