//! Runs the fuzz targets without a fuzzer, and shows what their inputs stand for.

use std::error::Error;
use std::io::Write;
use std::process::ExitCode;
use std::{env, fs, io, panic};

use keelback_fuzzing::{TARGETS, bytes_of_seed, images, programs};

const USAGE: &str = "\
keelback-fuzzing seeds TARGET FIRST END   run a target on the inputs of these seeds
keelback-fuzzing run TARGET INPUT         run it on one input: a seed or a file
keelback-fuzzing show INPUT               print the program that an input of `programs` stands for
keelback-fuzzing image INPUT              write out the image that an input of `images` stands for
keelback-fuzzing check FILE.py            compare the tiers on a program";

fn input(name: &str) -> io::Result<Vec<u8>> {
    name.parse().map(bytes_of_seed).or_else(|_| fs::read(name))
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let args: Vec<String> = env::args().skip(1).collect();
    let target = |name| TARGETS.iter().find(|(known, _)| *known == name).map(|found| found.1).ok_or("no such target");
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["seeds", name, first, end] => {
            let target = target(name)?;
            let fails = |&seed: &u64| {
                // It comes first, since a crash leaves no chance to say it.
                eprintln!("seed {seed}");
                panic::catch_unwind(|| target(&bytes_of_seed(seed))).is_err()
            };
            let failed: Vec<u64> = (first.parse()?..end.parse()?).filter(fails).collect();
            if !failed.is_empty() {
                return Err(format!("these seeds failed: {failed:?}").into());
            }
        }
        ["run", name, file] => target(name)?(&input(file)?),
        ["show", file] => print!("{}", programs::generate(&input(file)?)),
        ["image", file] => {
            io::stdout().write_all(images::generate(&input(file)?).ok_or("it doesn't verify")?.image())?
        }
        ["check", file] => programs::compare_tiers(&fs::read_to_string(file)?),
        _ => {
            eprintln!("{USAGE}");
            return Ok(ExitCode::from(2));
        }
    }
    Ok(ExitCode::SUCCESS)
}
