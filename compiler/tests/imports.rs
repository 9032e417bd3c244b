//! A program's own modules end up in its image.

use keelback_bytecode::{Import, Section, verify};
use keelback_compiler::{CompileError, DiagnosticKind, Options, compile};

const FILES: [(&str, &str); 7] = [
    ("pack/__init__.py", "from . import inner"),
    ("pack/inner.py", "from .other import x\nimport pack"),
    ("pack/other.py", "x = 1"),
    ("pack/climber.py", "from .. import x"),
    ("bare/leaf.py", ""),
    ("math.py", "hidden by the library"),
    ("broken.py", "\nx = ("),
];

fn image(source: &str) -> Result<Vec<u8>, CompileError> {
    let resolver = |name: &str| {
        let stem = name.replace('.', "/");
        let paths = [format!("{stem}.py"), format!("{stem}/__init__.py")];
        let file = FILES.iter().find(|(file, _)| paths.iter().any(|path| path == file));
        if name == "locked" {
            Err("permission denied".into())
        } else {
            Ok(file.map(|&(f, text)| (f.into(), text.into())))
        }
    };
    let mut options = Options::default();
    options.library = &["math"];
    options.resolver = Some(&resolver);
    compile(source, "main.py", &options)
}

fn modules(source: &str) -> Vec<String> {
    let verified = verify(image(source).unwrap()).unwrap();
    let image = verified.image();
    let name = |index| image.string(image.module(index).unwrap().name).unwrap().to_owned();
    (0..image.count(Section::Modules)).map(name).collect()
}

#[test]
fn each_module_is_compiled_once() {
    assert_eq!(modules("import pack, math, pack"), ["__main__", "pack", "pack.inner", "pack.other"]);
    assert_eq!(modules("from bare import leaf"), ["__main__", "bare.leaf", "bare"]);
}

#[test]
fn an_error_names_the_file_that_holds_it() {
    assert_eq!(image("import broken").unwrap_err().to_string(), "broken.py:2:5: SyntaxError: '(' was never closed");
    let error = image("import pack.climber").unwrap_err();
    assert_eq!(error.diagnostic.message, "attempted relative import beyond top-level package");
}

#[test]
fn the_resolver_can_refuse() {
    let diagnostic = image("import locked").unwrap_err().diagnostic;
    assert_eq!(diagnostic.kind, DiagnosticKind::ImportError);
    assert_eq!(diagnostic.message, "cannot import 'locked': permission denied");
}

#[test]
fn calls_of_outside_names_are_listed_with_their_arities() {
    let verified = verify(image("def own(): pass\nown(); host(1); host(1, 2, k=3); wide(*a)").unwrap()).unwrap();
    let image = verified.image();
    let listed = (0..image.count(Section::Imports)).filter_map(|index| match image.import(index)? {
        Import::Name { name, fewest, most } => Some((image.string(name)?, fewest, most)),
        _ => None,
    });
    assert_eq!(listed.collect::<Vec<_>>(), [("host", 1, 3), ("wide", 0, 255)]);
}
