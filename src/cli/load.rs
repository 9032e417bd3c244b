//! Reads a program from a file or standard input.

use std::io::{self, Read};
use std::path::Path;
use std::{fs, iter};

use keelback::{Compiler, Grant, Program};

use crate::Failure;

pub fn load(path: &Path, strip: bool, grants: &[Grant]) -> Result<Program, Failure> {
    let from_stdin = path == Path::new("-");
    let name = if from_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
    let mut bytes = Vec::new();
    let read = if from_stdin {
        io::stdin().read_to_end(&mut bytes)
    } else {
        fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    read.map_err(|error| Failure::Usage(format!("can't read {name}: {error}")))?;
    if Program::is_image(&bytes) || path.extension().is_some_and(|extension| extension == "kbc") {
        return Ok(Program::from_image(bytes)?);
    }
    let folder = path.parent().filter(|_| !from_stdin);
    let beside_script = |module: &str| folder.map_or(Ok(None), |folder| find_module(folder, module));
    let compiler = grants.iter().copied().fold(Compiler::new(), Compiler::allow);
    Ok(compiler.strip(strip).resolver(beside_script).compile(bytes, &name)?)
}

fn find_module(folder: &Path, module: &str) -> Result<Option<(String, Vec<u8>)>, String> {
    let base: std::path::PathBuf = iter::once(folder).chain(module.split('.').map(Path::new)).collect();
    let Some(path) = [base.join("__init__.py"), base.with_extension("py")].into_iter().find(|path| path.is_file())
    else {
        return Ok(None);
    };
    let name = path.display().to_string();
    fs::read(&path).map(|bytes| Some((name.clone(), bytes))).map_err(|error| format!("can't read {name}: {error}"))
}
