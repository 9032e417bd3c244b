//! `keelback aot`: lowers a script to threaded tables for a microcontroller.

use std::path::PathBuf;

use clap::Args;
use keelback_aot::{Firmware, Script, Target};

use crate::Failure;

#[derive(Args)]
pub struct Aot {
    /// A script or an image, or - for standard input
    file: PathBuf,
    /// thumbv6m, thumbv7em, lx106 or esp32
    #[arg(long, value_parser = parse_target)]
    target: Target,
    /// The Rust source to write, for the firmware to include
    #[arg(short, long, value_name = "OUT.rs")]
    output: PathBuf,
    /// A stub that declares the host functions, such as `def read(pin: int) -> float: ...`
    #[arg(long, value_name = "FILE.pyi")]
    host: Vec<PathBuf>,
    /// A function of the script that the firmware calls
    #[arg(long, value_name = "NAME")]
    entry: Vec<String>,
    /// Leaves out line numbers
    #[arg(long)]
    strip: bool,
    #[command(flatten)]
    allow: crate::arguments::Allow,
}

fn parse_target(name: &str) -> Result<Target, &'static str> {
    Target::from_name(name).ok_or("expected thumbv6m, thumbv7em, lx106 or esp32")
}

pub fn run(Aot { file, target, output, host, entry, strip, allow }: Aot) -> Result<(), Failure> {
    let is_output =
        |input: &&PathBuf| input.canonicalize().is_ok_and(|input| output.canonicalize().ok() == Some(input));
    if let Some(input) = host.iter().chain([&file]).find(is_output) {
        return Err(Failure::Usage(format!("{} is an input; name another output", input.display())));
    }
    let script = Script::image(crate::load::load(&file, false, &allow)?.image());
    let script = entry.iter().fold(script, |script, entry| script.entry(entry));
    let firmware = host.iter().fold(Firmware::new().target(target).strip(strip).script(script), Firmware::host_file);
    let tables = firmware.generate().map_err(|error| {
        error.to_string().lines().for_each(|problem| crate::complain(&format!("keelback: {problem}")));
        Failure::Status(1)
    })?;
    std::fs::write(&output, tables.rust)
        .map_err(|error| Failure::Usage(format!("can't write {}: {error}", output.display())))?;
    crate::print(&tables.report)
}
