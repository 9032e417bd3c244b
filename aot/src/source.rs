//! Reads a script, with the modules beside it, or an image.

use std::cell::RefCell;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use keelback_bytecode::MAGIC;
use keelback_compiler::{Options, compile, decode_source};

use crate::{Error, library};

/// The compiler recurses, and the caller's stack may be small.
pub fn with_stack_to_compile<R: Send>(work: impl FnOnce() -> R + Send) -> Result<R, Error> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| Error(format!("can't start the compiler's thread: {error}")))?;
        Ok(thread.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}

/// The bytes of the image. Every file that was read is added to `read`.
pub fn load(path: &Path, read: &mut Vec<PathBuf>) -> Result<Vec<u8>, Error> {
    with_stack_to_compile(|| load_here(path, read))?
}

fn load_here(path: &Path, read: &mut Vec<PathBuf>) -> Result<Vec<u8>, Error> {
    let read = RefCell::new(read);
    let read_file = |path: &Path| {
        read.borrow_mut().push(path.to_owned());
        fs::read(path).map_err(|error| format!("can't read {}: {error}", path.display()))
    };
    let (bytes, file) = (read_file(path).map_err(Error)?, path.display().to_string());
    if bytes.starts_with(&MAGIC) || path.extension().is_some_and(|extension| extension == "kbc") {
        return Ok(bytes);
    }
    let beside = |module: &str| {
        let base = path.with_file_name(module.replace('.', "/"));
        let found = [base.join("__init__.py"), base.with_extension("py")].into_iter().find(|path| path.is_file());
        found.map(|path| Ok((path.display().to_string(), read_file(&path)?))).transpose()
    };
    let modules: Vec<_> = library::public_modules().map(|(_, name)| name).collect();
    let mut options = Options::default();
    options.library = &modules;
    options.resolver = Some(&beside);
    let source = decode_source(&bytes).map_err(|problem| Error(format!("{file}: {problem}")))?;
    compile(&source, &file, &options).map_err(|error| Error(error.to_string()))
}
