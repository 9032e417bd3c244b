//! What goes into a firmware, and the run of the passes over it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use keelback_bytecode::{Image, Import, Verified};

use crate::closed::{self, Proof};
use crate::host::{self, HostFunction};
use crate::needs::Needs;
use crate::{Error, emit, glue, library, link, lower, prune, reach, report, source};

/// The chip that the tables are for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Cortex-M0 and M0+.
    #[default]
    Thumbv6m,
    /// Cortex-M4 and M7.
    Thumbv7em,
    /// ESP8266. The tables that are read in whole words go in the section `.irom.text`.
    Lx106,
    /// ESP32.
    Esp32,
}

impl Target {
    /// The target for `thumbv6m`, `thumbv7em`, `lx106` or `esp32`, or for a Rust target with one of those in its name.
    pub fn from_name(name: &str) -> Option<Target> {
        use Target::*;
        let names =
            [("thumbv6m", Thumbv6m), ("thumbv7em", Thumbv7em), ("lx106", Lx106), ("esp8266", Lx106), ("esp32", Esp32)];
        names.into_iter().find(|(known, _)| name.split('-').any(|part| part == *known)).map(|(_, target)| target)
    }
}

/// A script to lower.
#[derive(Clone, Debug)]
#[must_use]
pub struct Script {
    source: Source,
    name: String,
    entries: Vec<String>,
}

#[derive(Clone, Debug)]
enum Source {
    File(PathBuf),
    Image(Vec<u8>),
}

impl Script {
    /// Source text, which may import the modules beside it, or an image.
    pub fn file(path: impl AsRef<Path>) -> Script {
        Script { source: Source::File(path.as_ref().to_owned()), ..Script::image([]) }
    }

    /// An image. The bytes need not be trusted.
    pub fn image(bytes: impl Into<Vec<u8>>) -> Script {
        Script { source: Source::Image(bytes.into()), name: "SCRIPT".to_owned(), entries: Vec::new() }
    }

    /// The name of the generated static, in place of `SCRIPT`.
    pub fn named(mut self, name: &str) -> Script {
        name.clone_into(&mut self.name);
        self
    }

    /// A function of the script that the firmware calls, with no arguments.
    pub fn entry(mut self, function: &str) -> Script {
        self.entries.push(function.to_owned());
        self
    }
}

/// The scripts of one firmware, its host functions, and whether it loads images. They share one runtime.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Firmware {
    target: Option<Target>,
    scripts: Vec<Script>,
    stub_files: Vec<PathBuf>,
    stubs: Vec<String>,
    loader_modules: Option<Vec<String>>,
    strip: bool,
    allow_undefined: bool,
}

/// What [`Firmware::generate`] makes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// The tables, for the firmware to `include!`.
    pub rust: String,
    /// What takes flash and why, for people to read.
    pub report: String,
    /// The bytes of flash that the tables take. The runtime's machine code comes on top.
    pub table_bytes: usize,
    /// The files that the output depends on.
    pub inputs: Vec<PathBuf>,
}

/// The tables before they are written as source.
pub struct Lowered {
    pub runtime: emit::Runtime,
    pub library: prune::Library,
    pub scripts: Vec<LoweredScript>,
}

/// A script's image as it came, and its tables.
pub type LoweredScript = (Vec<u8>, emit::Program);

struct Analysed {
    original: Verified<'static>,
    program: Verified<'static>,
    /// The proof that the script is closed, or what stands in its way.
    proof: Result<Proof, String>,
}

struct Analysis {
    host: Vec<HostFunction>,
    scripts: Vec<Analysed>,
    needs: Needs,
    inputs: Vec<PathBuf>,
}

impl Analysis {
    fn lower(&self) -> Lowered {
        let pruned = prune::library(&self.needs);
        let scripts = self.lower_scripts(&pruned.image);
        Lowered { runtime: emit::Runtime::new(&self.needs, &pruned), library: pruned, scripts }
    }

    fn lower_scripts(&self, pruned_image: &[u8]) -> Vec<LoweredScript> {
        let pruned_image = Image::open(pruned_image).expect("it was verified");
        let script = |Analysed { original, program, proof }: &Analysed| {
            let image = program.image();
            let lowering = lower::Lowering {
                image,
                proof: proof.as_ref().ok(),
                is_host_function: &|name| self.host.iter().any(|function| function.name == name),
                imports_library: library::imports(&image).any(|import| matches!(import, Import::Library(_))),
            };
            (original.bytes().to_vec(), emit::Program::new(image, lowering.forms(), &pruned_image))
        };
        self.scripts.iter().map(script).collect()
    }
}

impl Firmware {
    /// A firmware with nothing in it.
    pub fn new() -> Firmware {
        Firmware::default()
    }

    /// The chip. [`Firmware::build`] takes it from Cargo unless it is given.
    pub fn target(mut self, target: Target) -> Firmware {
        self.target = Some(target);
        self
    }

    /// Adds a script.
    pub fn script(mut self, script: Script) -> Firmware {
        self.scripts.push(script);
        self
    }

    /// Adds the script in this file, as the static `SCRIPT`.
    pub fn script_file(self, path: impl AsRef<Path>) -> Firmware {
        self.script(Script::file(path))
    }

    /// Declares host functions, one on each line: `def read(pin: int) -> float: ...`.
    pub fn host(mut self, stub: &str) -> Firmware {
        self.stubs.push(stub.to_owned());
        self
    }

    /// Declares the host functions in a stub file.
    pub fn host_file(mut self, path: impl AsRef<Path>) -> Firmware {
        self.stub_files.push(path.as_ref().to_owned());
        self
    }

    /// Adds the static `LOADER`, which runs any image that imports only these library modules.
    pub fn loader<'a>(mut self, modules: impl IntoIterator<Item = &'a str>) -> Firmware {
        self.loader_modules = Some(modules.into_iter().map(str::to_owned).collect());
        self
    }

    /// The library modules that a loader may have.
    pub fn library_modules() -> impl Iterator<Item = &'static str> {
        library::public_modules().map(|(_, name)| name)
    }

    /// Leaves out line numbers.
    pub fn strip(mut self, strip: bool) -> Firmware {
        self.strip = strip;
        self
    }

    /// Lets a script call a name that is neither its own, a builtin nor a host function, and get NameError.
    pub fn allow_undefined(mut self, allow: bool) -> Firmware {
        self.allow_undefined = allow;
        self
    }

    /// For a build script: writes `keelback.rs` and `keelback.txt`, the report, to `OUT_DIR`, or fails the build.
    pub fn build(mut self) {
        self.target = self.target.or_else(|| Target::from_name(&env::var("TARGET").ok()?));
        let written = self.generate().map_err(|error| error.to_string()).and_then(|output| {
            output.inputs.iter().for_each(|input| println!("cargo::rerun-if-changed={}", input.display()));
            let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set; is this a build script?")?);
            let write = |name, text| fs::write(folder.join(name), text).map_err(|error| error.to_string());
            write("keelback.rs", output.rust).and(write("keelback.txt", output.report))
        });
        written.err().iter().flat_map(|problem| problem.lines()).for_each(|line| println!("cargo::error={line}"));
    }

    /// Runs the passes.
    pub fn generate(&self) -> Result<Output, Error> {
        let (analysis, target) = (self.analyse(true)?, self.target.unwrap_or_default());
        let Lowered { runtime, library, scripts: lowered } = analysis.lower();
        let Analysis { host, scripts, needs, inputs } = analysis;
        let is_called = |name: &str| {
            let mentions = |script: &Analysed| script.program.image().find_string(name.as_bytes()).is_some();
            self.loader_modules.is_some() || scripts.iter().any(mentions)
        };
        let mut body = glue::render(&host, is_called) + "\n" + &emit::runtime(target, &runtime, &library);
        body += if self.loader_modules.is_some() { emit::LOADER } else { "" };
        let (mut report, mut table_bytes) = (String::new(), report::library_bytes(&library));
        for ((script, Analysed { proof, .. }), (_, tables)) in self.scripts.iter().zip(&scripts).zip(&lowered) {
            body += &tables.render(target, &script.name);
            report += &report::script(&script.name, tables, proof.as_ref().err().map(String::as_str));
            table_bytes += report::program_bytes(tables);
        }
        report += &report::library(&needs, &library);
        report += &format!("{table_bytes:>8} B  of tables in flash, and the runtime's machine code on top\n");
        Ok(Output { rust: emit::module(&body), report, table_bytes, inputs })
    }

    /// Runs all the passes but the last.
    #[doc(hidden)]
    pub fn lower(&self) -> Result<Lowered, Error> {
        Ok(self.analyse(true)?.lower())
    }

    /// Lowers only the scripts, for the image of a library that has all they need.
    #[doc(hidden)]
    pub fn lower_scripts(&self, library: &[u8]) -> Result<Vec<LoweredScript>, Error> {
        Ok(self.analyse(false)?.lower_scripts(library))
    }

    fn analyse(&self, finds_needs: bool) -> Result<Analysis, Error> {
        let (mut host, mut inputs) = (Vec::new(), self.stub_files.clone());
        for path in &self.stub_files {
            let stub =
                fs::read_to_string(path).map_err(|error| Error(format!("can't read {}: {error}", path.display())))?;
            host::parse(&stub, &path.display().to_string(), &mut host)?;
        }
        self.stubs.iter().try_for_each(|stub| host::parse(stub, "<host>", &mut host))?;

        let (mut needs, mut scripts) = (self.loader_needs()?, Vec::new());
        for script in &self.scripts {
            let bytes = match &script.source {
                Source::File(path) => source::load(path, &mut inputs)?,
                Source::Image(bytes) => bytes.clone(),
            };
            let program = keelback_bytecode::verify(bytes).map_err(|rejection| Error(rejection.to_string()))?;
            let image = program.image();
            link::check(&image, &script.entries, &host, self.allow_undefined)?;
            let proof = closed::prove(image, &host, &script.entries)?;
            let own = match &proof {
                _ if !finds_needs => Needs::default(),
                Ok(proof) => proof.needs.clone(),
                Err(_) => reach::script(&image, |name| host.iter().any(|function| function.name == name)),
            };
            let pruned = prune::program(image, !self.strip, proof.is_ok());
            scripts.push(Analysed { original: program, program: pruned, proof });
            needs.merge(own);
        }
        Ok(Analysis { host, scripts, needs, inputs })
    }

    fn loader_needs(&self) -> Result<Needs, Error> {
        let Some(names) = &self.loader_modules else { return Ok(Needs::default()) };
        let number = |name: &String| {
            let found = library::public_modules().find(|(_, known)| known == name);
            found.map(|(number, _)| number).ok_or_else(|| Error(format!("the library has no module '{name}'")))
        };
        Ok(reach::everything(&names.iter().map(number).collect::<Result<Vec<_>, _>>()?))
    }
}
