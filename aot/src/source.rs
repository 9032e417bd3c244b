//! Reads a script, with the modules beside it, or an image.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};

use keelback_bytecode::MAGIC;
use keelback_compiler::{Options, compile, decode_source};

use crate::{Error, library};

/// The bytes of the image. Every file that was read is added to `read`.
pub fn load(path: &Path, read: &mut Vec<PathBuf>) -> Result<Vec<u8>, Error> {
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
