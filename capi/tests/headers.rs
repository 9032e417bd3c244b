//! The committed headers are what the sources generate. `BLESS=1` writes them.

use std::path::Path;
use std::{env, fs};

fn check(source: &str, header: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let guard = header.to_uppercase().replace('.', "_");
    let builder = cbindgen::Builder::new().with_config(config).with_include_guard(guard).with_src(root.join(source));
    let (mut generated, path) = (Vec::new(), root.join("include").join(header));
    builder.generate().unwrap().write(&mut generated);
    if env::var_os("BLESS").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(fs::read(path).unwrap() == generated, "{header} is out of date: run this test with BLESS=1");
}

#[test]
fn the_header_is_current() {
    check("src/lib.rs", "keelback.h");
}

#[test]
fn the_header_for_devices_is_current() {
    check("device/src/lib.rs", "keelback_device.h");
}
