//! Each case in `diagnostics/*.txt` is a program, then a line `=> LINE:COLUMN Kind: message` or `=> ok`.

use keelback_compiler::check_syntax;

fn outcome(source: &str) -> String {
    match check_syntax(source) {
        Ok(_) => "ok".to_owned(),
        Err(diagnostic) => {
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
