//! Links the command with `src/cli/layout.ld`, which saves it memory and page faults.

use std::env;

const LAYOUT: &str = "src/cli/layout.ld";

fn main() {
    println!("cargo::rerun-if-changed={LAYOUT}");
    let setting = |name: &str| env::var(name).unwrap_or_default();
    // Only LLD and GNU ld are known to read the script, so a linker of the user's choice goes without.
    let has_usual_linker = setting("RUSTC_LINKER").is_empty() && !setting("CARGO_ENCODED_RUSTFLAGS").contains("link");
    if has_usual_linker && setting("TARGET") == "x86_64-unknown-linux-gnu" && setting("PROFILE") == "release" {
        println!("cargo::rustc-link-arg-bins=-T{}/{LAYOUT}", setting("CARGO_MANIFEST_DIR"));
    }
}
