//! Compiles the prelude into the tables that `src/library.rs` and `src/facts` include, and chooses how handlers
//! dispatch.

mod facts;
mod named;
mod tables;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use keelback_compiler::prelude::{self, Source};

use facts::Facts;
use named::Named;

fn main() {
    // `fuzz/tables/interp` builds this crate's source again, to run code on a desktop as a microcontroller does.
    let is_second_build = env!("CARGO_PKG_NAME") == "keelback-interp-in-place";
    println!("cargo::rerun-if-changed=prelude");
    choose_dispatch(is_second_build);

    let files: Vec<_> = [files_under("prelude/builtins"), files_under("prelude/library")].concat();
    let names: Vec<_> = files.iter().map(|(path, _)| (module_name(path), path.display().to_string())).collect();
    let sources: Vec<_> =
        names.iter().zip(&files).map(|((module, file), (_, text))| Source { module, file, text }).collect();
    let list = fs::read_to_string(named::FILE).expect("the list of names is readable");
    let named = Named::parse(&list);
    let symbols: Vec<&str> = named.symbols.iter().copied().collect();
    let (is_function, is_class) =
        (|name: &str| named.functions.contains(name), |name: &str| named.classes.contains(name));
    let first = prelude::First { symbols: &symbols, is_function: &is_function, is_class: &is_class };
    let prelude = prelude::compile(&sources, &first).unwrap_or_else(|error| {
        let (line, _) = error.diagnostic.line_column(&error.source);
        panic!("{}:{line}: {}", error.file, error.diagnostic)
    });
    named.check(&prelude);
    keelback_bytecode::verify_prelude(&prelude.image).unwrap_or_else(|rejection| panic!("the prelude: {rejection}"));

    let facts = Facts::gather(&prelude);
    let out = PathBuf::from(env::var("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("prelude.kbc"), &prelude.image).expect("OUT_DIR is writable");
    fs::write(out.join("library.rs"), tables::render(&prelude, &first, &facts)).expect("OUT_DIR is writable");
    fs::write(out.join("facts.rs"), facts.render()).expect("OUT_DIR is writable");
}

/// Stable Rust doesn't promise tail calls, so handlers jump to each other only in builds known to give them.
fn choose_dispatch(is_in_place: bool) {
    println!("cargo::rustc-check-cfg=cfg(tail_jumps, in_place)");
    let setting = |name| env::var(name).unwrap_or_default();
    if is_in_place || setting("CARGO_CFG_TARGET_OS") == "none" {
        println!("cargo::rustc-cfg=in_place");
        return;
    }
    let instrumented = ["instrument-coverage", "sanitizer", "sancov", "profile-generate", "opt-level"]
        .iter()
        .any(|flag| setting("CARGO_ENCODED_RUSTFLAGS").contains(flag));
    if matches!(&*setting("OPT_LEVEL"), "2" | "3")
        && matches!(&*setting("CARGO_CFG_TARGET_ARCH"), "x86_64" | "aarch64")
        && env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none()
        && env::var_os("CARGO_CFG_MIRI").is_none()
        && env::var_os("CARGO_FEATURE_CHECKED").is_none()
        && !instrumented
    {
        println!("cargo::rustc-cfg=tail_jumps");
    }
}

/// The path and text of each Python file, in a fixed order.
fn files_under(folder: impl AsRef<Path>) -> Vec<(PathBuf, String)> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let paths: BTreeSet<_> = entries.map(|entry| entry.expect("the folder is readable").path()).collect();
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            files.extend(files_under(&path));
        } else if path.extension().is_some_and(|found| found == "py") {
            let text = fs::read_to_string(&path).expect("sources are UTF-8");
            files.push((path, text));
        }
    }
    files
}

/// Every file under `builtins/` is part of that module. `library/NAME.py`, and every file under
/// `library/NAME/`, is part of the module `NAME`, which may have dots.
fn module_name(path: &Path) -> String {
    match path.strip_prefix("prelude/library").ok().and_then(|rest| rest.iter().next()) {
        Some(first) => first.to_string_lossy().trim_end_matches(".py").to_owned(),
        None => "builtins".to_owned(),
    }
}
