//! Lowers the scripts, and lays out the emulated board's memory. `tools/boards.py` sets the variables.

use std::path::{Path, PathBuf};
use std::{env, fs};

use keelback_aot::{Firmware, Script};

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut firmware = Firmware::new().host_file("../../examples/firmware/board.pyi");
    if let Some(path) = setting("FIRMWARE_SCRIPT") {
        let entries = setting("FIRMWARE_ENTRIES").unwrap_or_default();
        firmware = firmware.script(entries.split_whitespace().fold(Script::file(path), Script::entry));
    }
    match setting("FIRMWARE_MODULES").as_deref() {
        Some("all") => firmware = firmware.loader(Firmware::library_modules()),
        Some(modules) => firmware = firmware.loader(modules.split_whitespace()),
        None => {}
    }
    if let Some(list) = setting("FIRMWARE_CORPUS") {
        firmware = add_corpus(firmware, Path::new(&list), &out);
    }
    firmware.allow_undefined(true).build();
    if let Some(report) = setting("FIRMWARE_REPORT") {
        let _ = fs::copy(out.join("keelback.txt"), report);
    }
    link(&out);
}

/// `list` has the path of an image on each line.
fn add_corpus(mut firmware: Firmware, list: &Path, out: &Path) -> Firmware {
    println!("cargo::rerun-if-changed={}", list.display());
    let (list, loads) =
        (fs::read_to_string(list).expect("the list is readable"), setting("FIRMWARE_MODULES").is_some());
    let mut cases = String::new();
    for (number, path) in list.lines().enumerate() {
        firmware = firmware.script(Script::file(path).named(&format!("SCRIPT_{number}")));
        let image =
            if loads { format!("Some((&LOADER, &Aligned(*include_bytes!({path:?})).0))") } else { "None".into() };
        cases += &format!("(&SCRIPT_{number}, {image}),\n");
    }
    fs::write(out.join("corpus.rs"), format!("&[{cases}]")).expect("OUT_DIR is writable");
    firmware
}

fn link(out: &Path) {
    let target = env::var("TARGET").expect("cargo sets TARGET");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("link");
    let (memory, start) = match target.as_str() {
        "thumbv6m-none-eabi" => ("microbit.ld", None),
        "thumbv7em-none-eabihf" => ("mps2.ld", None),
        "xtensa-lx106-none-elf" => ("lx106.ld", Some("lx106-start.S")),
        "xtensa-esp32-softfloat-none-elf" => ("esp32.ld", Some("esp32-start.s")),
        _ => return,
    };
    let size = |name, default: &str| format!("{name} = {};\n", setting(name).unwrap_or(default.to_owned()));
    let sizes = [size("FIRMWARE_FLASH", "256K"), size("FIRMWARE_RAM", "16K"), size("FIRMWARE_STACK", "4K")].concat();
    fs::write(out.join("sizes.ld"), sizes).expect("OUT_DIR is writable");
    println!("cargo::rerun-if-changed=link");
    println!("cargo::rustc-link-search={}", out.display());
    println!("cargo::rustc-link-search={}", folder.display());
    println!("cargo::rustc-link-arg-bins=-T{}", folder.join(memory).display());
    if let Some(start) = start {
        println!("cargo::rustc-link-arg-bins={}", folder.join(start).display());
    }
    if target.contains("esp32") {
        println!("cargo::rustc-link-arg-bins=--windowed");
    }
}
