//! Reads a program from a file or standard input.

use std::cell::RefCell;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{fs, iter};

use keelback::Program;

use crate::Failure;
use crate::arguments::Allow;

pub fn load(path: &Path, strip: bool, allow: &Allow) -> Result<Program, Failure> {
    load_noting(path, strip, allow, &mut Vec::new())
}

/// The files that were looked for, each with its contents if it could be read.
type Files = Vec<(PathBuf, Option<Vec<u8>>)>;

pub fn load_noting(path: &Path, strip: bool, allow: &Allow, files: &mut Files) -> Result<Program, Failure> {
    let from_stdin = path == Path::new("-");
    let name = if from_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
    let mut bytes = Vec::new();
    let read = if from_stdin {
        io::stdin().read_to_end(&mut bytes)
    } else {
        fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    files.push((path.to_owned(), read.is_ok().then(|| bytes.clone())));
    read.map_err(|error| Failure::Usage(format!("can't read {name}: {error}")))?;
    if Program::is_image(&bytes) || path.extension().is_some_and(|extension| extension == "kbc") {
        return Ok(Program::from_image(bytes)?);
    }
    let folder = path.parent().filter(|_| !from_stdin);
    let files = RefCell::new(files);
    let beside_script =
        |module: &str| folder.map_or(Ok(None), |folder| find_module(folder, module, &mut files.borrow_mut()));
    let compiler = allow.compiler();
    Ok(compiler.strip(strip).resolver(beside_script).compile(bytes, &name)?)
}

pub fn find_module(folder: &Path, module: &str, files: &mut Files) -> Result<Option<(String, Vec<u8>)>, String> {
    let base: PathBuf = iter::once(folder).chain(module.split('.').map(Path::new)).collect();
    let Some(path) = [base.join("__init__.py"), base.with_extension("py")].into_iter().find(|path| path.is_file())
    else {
        files.push((base.with_extension("py"), None));
        return Ok(None);
    };
    let name = path.display().to_string();
    let read = fs::read(&path);
    files.push((path, read.as_ref().ok().cloned()));
    read.map(|bytes| Some((name.clone(), bytes))).map_err(|error| format!("can't read {name}: {error}"))
}
