//! Scripts that loop on each handler. `tests/profiles` runs them too.
//!
//! A handler that called the next instead of jumping to it would take at least 16 bytes each time round. A slow
//! path returns to the dispatch loop and would hide that, so each statement gets a loop of its own.

/// Each statement, with a script that runs it `rounds` times and prints "done". Of the operators, it takes every
/// `step`th.
pub fn loops(rounds: usize, step: usize) -> impl Iterator<Item = (String, String)> {
    let (set_up, listed) = include_str!("handlers.py").split_once("# Statements\n").unwrap();
    let mut statements: Vec<String> = listed.lines().map(|line| line.replace("\\n", "\n        ")).collect();
    let operators = ["+", "-", "*", "/", "//", "%", "**", "<<", ">>", "&", "|", "^", "==", "!=", "<", "<=", ">", ">="];
    let operands =
        [("i", "j"), ("i", "3"), ("f", "g"), ("f", "2.5"), ("i", "g"), ("f", "2"), ("wide", "j"), ("any", "i")];
    let pairs = operators.iter().flat_map(|op| operands.iter().map(move |(left, right)| (left, op, right)));
    let applies = |(left, op, right): &(&&str, &&str, &&str)| {
        !["<<", ">>", "&", "|", "^"].contains(op) || **left != "f" && **right != "g"
    };
    for (left, op, right) in pairs.filter(applies).step_by(step) {
        let operation = format!("{left} {op} {right}");
        statements.extend([
            format!("x = {operation}"),
            format!("if {operation}: pass"),
            format!("if not {operation}: pass"),
        ]);
        if !operation.contains(['=', '<', '>']) {
            statements.push(format!("x = {left}; x {op}= {right}"));
        }
    }
    statements.into_iter().map(move |statement| {
        let source = set_up.replace("STATEMENT", &statement).replace("ROUNDS", &rounds.to_string());
        (statement, source)
    })
}
