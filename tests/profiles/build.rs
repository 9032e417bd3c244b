//! Compiles a loop for each handler, and lists the images.

#[path = "../guards/handlers.rs"]
mod handlers;

use std::path::PathBuf;
use std::{env, fs};

use keelback_compiler::{Options, compile};

/// At 16 bytes a round, twice the small stack.
const ROUNDS: usize = 16 * 1024;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let (out, mut list) = (PathBuf::from(env::var("OUT_DIR").unwrap()), String::new());
    let mut options = Options::default();
    options.library = &["runtime"];
    for (number, (statement, source)) in handlers::loops(ROUNDS, 1).enumerate() {
        let path = out.join(format!("{number}.kbc"));
        fs::write(&path, compile(&source, "loop.py", &options).unwrap()).unwrap();
        list += &format!("({statement:?}, include_bytes!({path:?})),\n");
    }
    fs::write(out.join("loops.rs"), format!("&[{list}]")).unwrap();
}
