//! Each case in `diagnostics/*.txt` is a program, then a line `=> LINE:COLUMN Kind: message` or `=> ok`.

use keelback_compiler::{CompileError, Options, compile};

fn outcome(source: &str) -> String {
    match compile(source, "case.py", &Options::default()) {
        Ok(image) => keelback_bytecode::verify(image).map_or_else(|rejection| rejection.to_string(), |_| "ok".into()),
        Err(CompileError { diagnostic, .. }) => {
            let (line, column) = diagnostic.line_column(source);
            format!("{line}:{column} {diagnostic}")
        }
    }
}

fn check_cases(cases: &str) {
    let (mut source, mut failures) = (String::new(), String::new());
    for line in cases.lines() {
        if let Some(expected) = line.strip_prefix("=> ") {
            let actual = outcome(&source);
            if actual != expected {
                failures += &format!("{source}expected {expected}\n     got {actual}\n\n");
            }
            source.clear();
        } else if !line.is_empty() {
            source += line;
            source.push('\n');
        }
    }
    assert!(source.is_empty(), "a case has no outcome:\n{source}");
    assert!(failures.is_empty(), "\n{failures}");
}

#[test]
fn tokens() {
    check_cases(include_str!("diagnostics/tokens.txt"));
}

#[test]
fn grammar() {
    check_cases(include_str!("diagnostics/grammar.txt"));
}

#[test]
fn scopes() {
    check_cases(include_str!("diagnostics/scopes.txt"));
}

#[test]
fn unsupported() {
    check_cases(include_str!("diagnostics/unsupported.txt"));
}

/// Half-typed and mistyped programs get a diagnostic or a sound image, never a panic.
#[test]
fn damaged_programs() {
    let source = include_str!("programs/every_form.py");
    assert_eq!(outcome(source), "ok");
    for (at, character) in source.char_indices() {
        let (before, after) = (&source[..at], &source[at + character.len_utf8()..]);
        for damaged in [before.to_owned(), format!("{before}{after}")] {
            let outcome = outcome(&damaged);
            assert!(outcome == "ok" || outcome.contains("Error: "), "{outcome}\n{damaged}");
        }
    }
}
