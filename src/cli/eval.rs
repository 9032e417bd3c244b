//! `keelback eval`: one evaluation of a policy.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use keelback::{Error, ErrorKind, Json, Vm, VmBuilder};

use crate::arguments::{Allow, Guards, TierName};
use crate::{Failure, complain, load, print, set_on_ctrl_c};

#[derive(Args)]
pub struct Eval {
    /// A script or an image, or - for standard input
    file: PathBuf,
    /// The rule or function to evaluate
    #[arg(long, value_name = "NAME")]
    entry: String,
    /// The document for runtime.input, or - for standard input [default: an empty object]
    #[arg(long, value_name = "F.json")]
    input: Option<PathBuf>,
    /// The document for runtime.data, or - for standard input [default: an empty object]
    #[arg(long, value_name = "F.json")]
    data: Option<PathBuf>,
    /// Makes a rule with a type, lookup or arithmetic error runtime.UNDEFINED, which is printed as null
    #[arg(long)]
    lenient: bool,
    /// How code is run
    #[arg(long, value_enum, default_value_t = TierName::Auto)]
    tier: TierName,
    /// Ends standard error with one line of JSON about the evaluation
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    allow: Allow,
    #[command(flatten)]
    guards: Guards,
}

struct Document {
    name: String,
    text: String,
}

impl Document {
    fn read(path: Option<&Path>) -> Result<Document, Failure> {
        let Some(path) = path else { return Ok(Document { name: String::new(), text: "{}".to_owned() }) };
        let (name, bytes) = if path == "-" {
            let mut bytes = Vec::new();
            ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (path.display().to_string(), std::fs::read(path))
        };
        let bytes = bytes.map_err(|error| Failure::Usage(format!("can't read {name}: {error}")))?;
        let text = decode(&bytes).map_err(|complaint| refuse(&name, &complaint))?;
        Ok(Document { text: text.strip_prefix('\u{feff}').unwrap_or(&text).to_owned(), name })
    }

    /// Names the file in an error that is about its contents, and not about the script.
    fn blame(&self, error: Error) -> Failure {
        if error.class() == "ValueError" && error.traceback().is_empty() {
            refuse(&self.name, error.message())
        } else {
            error.into()
        }
    }
}

fn refuse(name: &str, complaint: &str) -> Failure {
    complain(&format!("keelback: {name}: {complaint}"));
    Failure::Status(1)
}

/// JSON starts with an ASCII character, so its first bytes tell the Unicode encodings apart even without a mark.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let (width, is_big_endian) = match bytes {
        [0, 0, ..] => (4, true),
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => (4, false),
        [0xFE, 0xFF, ..] | [0, ..] => (2, true),
        [0xFF, 0xFE, ..] | [_, 0, ..] => (2, false),
        _ => {
            return String::from_utf8(bytes.to_vec()).map_err(|error| {
                let before = String::from_utf8_lossy(&bytes[..error.utf8_error().valid_up_to()]);
                let (line, last) = (before.split('\n').count(), before.rsplit('\n').next().unwrap_or_default());
                format!("not UTF-8 at line {line} column {}; save the file as UTF-8", last.chars().count() + 1)
            });
        }
    };
    let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = (bytes.chunks(width))
        .map(|unit| if is_big_endian { unit.iter().fold(0, append) } else { unit.iter().rfold(0, append) });
    let text = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect::<Option<String>>(),
    };
    text.filter(|_| bytes.len().is_multiple_of(width)).ok_or_else(|| format!("not valid UTF-{}", width * 8))
}

pub fn eval(arguments: &Eval) -> Result<(), Failure> {
    let paths = [Some(&*arguments.file), arguments.input.as_deref(), arguments.data.as_deref()];
    if paths.iter().flatten().filter(|&&path| path == "-").count() > 1 {
        return Err(Failure::Usage("only one file can come from standard input".to_owned()));
    }
    let grants = arguments.allow.grants();
    let program = load(&arguments.file, false, &arguments.allow)?;
    let (input, data) = (Document::read(paths[1])?, Document::read(paths[2])?);
    let builder = grants.into_iter().fold(Vm::builder(&program), VmBuilder::allow).check_links(false);
    let builder = builder.limits(arguments.guards.limits()).tier(arguments.tier.into());
    #[cfg(target_os = "linux")]
    let builder = crate::resident::watch(builder, &arguments.guards.limits());
    // Standard output is for the result alone.
    let mut vm = builder.lenient_rules(arguments.lenient).output(io::stderr()).build()?;
    set_on_ctrl_c(vm.interrupter().flag());
    vm.set_data(Json(&data.text)).map_err(|error| data.blame(error))?;
    vm.run()?;
    let outcome = match vm.evaluate(&arguments.entry, Json(&input.text)) {
        Ok(Some(Json(result))) => print(&(result + "\n")),
        Ok(None) => print("null\n"),
        Err(error) if error.kind() == ErrorKind::Usage => {
            let names: Vec<_> = program.entry_points().collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            Err(Failure::Usage(format!("there is no entry point '{}'; the script has {known}", arguments.entry)))
        }
        Err(error) if error.kind() == ErrorKind::Conversion => Err(refuse("the result", error.message())),
        Err(error) => Err(input.blame(error)),
    };
    let status = outcome.err().map_or(0, crate::report);
    if arguments.stats {
        let (stats, rules) = (crate::stats_fields(&vm), vm.rule_stats());
        let (computed, hits) = (rules.computed, rules.cache_hits);
        complain(&format!("{{{stats}, \"rules_computed\": {computed}, \"rule_cache_hits\": {hits}}}"));
    }
    Err(Failure::Status(status))
}
