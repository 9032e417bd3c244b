//! Lowers the script, and binds its host functions to C. `docs/c-api.md` lists the variables.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use keelback_aot::{CBindings, Firmware, Script};

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn main() -> Result<(), Box<dyn Error>> {
    let script = Script::file(setting("KEELBACK_SCRIPT").ok_or("set KEELBACK_SCRIPT to the script's absolute path")?);
    let entries = setting("KEELBACK_ENTRIES").unwrap_or_default();
    let mut firmware = Firmware::new().script(entries.split_whitespace().fold(script, Script::entry));
    let mut bindings = CBindings::new("", "")?;
    if let Some(path) = setting("KEELBACK_HOST") {
        let stub = fs::read_to_string(&path).map_err(|error| format!("can't read {path}: {error}"))?;
        (bindings, firmware) = (CBindings::new(&stub, &path)?, firmware.host_file(path));
    }
    firmware.build();
    fs::write(Path::new(&env::var("OUT_DIR")?).join("board.rs"), bindings.rust)?;
    if let Some(path) = setting("KEELBACK_HOST_HEADER") {
        // So that it is written again if it is deleted.
        println!("cargo::rerun-if-changed={path}");
        if fs::read_to_string(&path).ok().as_ref() != Some(&bindings.header) {
            fs::write(path, bindings.header)?;
        }
    }
    Ok(())
}
