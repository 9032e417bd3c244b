//! Both sides of each limit, on the smallest stack that the compiler promises to fit.

use keelback_compiler::limits::{MAX_DECIMAL_DIGITS, MAX_INDENTS, MAX_NESTING, MAX_SCOPES, MAX_SOURCE_BYTES};
use keelback_compiler::{Options, compile};

const STACK_BYTES: usize = 1 << 20;

fn outcome(source: &str) -> Result<(), String> {
    let work = || {
        let image = compile(source, "limit.py", &Options::default()).map_err(|error| error.diagnostic.message)?;
        keelback_bytecode::verify(image).unwrap();
        Ok(())
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

#[track_caller]
fn accepts(source: &str) {
    assert_eq!(outcome(source), Ok(()), "{source:.60}");
}

#[track_caller]
fn refuses(source: &str, reason: &str) {
    let outcome = outcome(source);
    assert!(outcome.as_ref().is_err_and(|message| message.contains(reason)), "{outcome:?} for {source:.60}");
}

fn nested((open, close): (&str, &str), depth: usize) -> String {
    format!("{}x{}", open.repeat(depth), close.repeat(depth))
}

fn indented(head: &str, depth: usize, body: &str) -> String {
    let heads: String = (0..depth).map(|level| format!("{}{head}\n", " ".repeat(level))).collect();
    format!("{heads}{}{body}\n", " ".repeat(depth))
}

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

const NESTINGS: [(&str, &str); 17] = [
    ("(", ")"),
    ("[x, ", "]"),
    ("(*", ",)"),
    ("{x: ", "}"),
    ("f(", ")"),
    ("x.f(k=", ")"),
    ("f(**", ")"),
    ("x[", "]"),
    ("x + (", ")"),
    ("x < (", ")"),
    ("x or (", ")"),
    ("(x if ", " else x)"),
    ("x ** ", ""),
    ("-", ""),
    ("lambda: ", ""),
    ("lambda a=", ": a"),
    ("(", " for a in x)"),
];

#[test]
fn source_size() {
    accepts(&"#".repeat(MAX_SOURCE_BYTES));
    refuses(&"#".repeat(MAX_SOURCE_BYTES + 1), "program too large");
}

#[test]
fn indents() {
    for head in ["if x:", "while x:", "def f():", "class C:", "with x:"] {
        accepts(&indented(head, MAX_INDENTS, "pass"));
        refuses(&indented(head, MAX_INDENTS + 1, "pass"), "too many levels of indentation");
    }
}

#[test]
fn expressions_nest_within_the_deepest_blocks() {
    for form in NESTINGS {
        accepts(&indented("def f():", MAX_INDENTS, &nested(form, MAX_NESTING)));
        refuses(&nested(form, MAX_NESTING + 1), "nested");
        refuses(&nested(form, 50 * MAX_NESTING), "nested");
    }
}

#[test]
fn operators_between_brackets_count_as_levels() {
    refuses(&nested(("x or x and not x < x | x ^ x & x << x + x * -(", ")"), MAX_NESTING), "nested too deeply");
    refuses(&indented("class C:", MAX_INDENTS, &nested(("x + {x: ", "}"), MAX_NESTING)), "nested too deeply");
}

#[test]
fn fstring_fields_share_the_limit_on_brackets() {
    let within = |inner| format!("{}f'{{{}}}'{}", "(".repeat(100), nested(("(", ")"), inner), ")".repeat(100));
    accepts(&within(MAX_NESTING - 101));
    refuses(&within(MAX_NESTING - 100), "too many nested parentheses");
}

#[test]
fn running_out_of_registers_is_a_clear_error() {
    accepts(&nested(("[", " for a in x]"), 40));
    refuses(&nested(("[", " for a in x]"), MAX_NESTING), "too complex");
    accepts(&indented("for a in x:", 80, "pass"));
    refuses(&indented("for a in x:", MAX_INDENTS, "pass"), "too complex");
    refuses(&format!("match x:\n case {}: pass", nested(("C(", ")"), MAX_NESTING)), "too complex");
    refuses(&format!("def f({}): pass", numbered(256, |n| format!("a{n},"))), "too complex");
}

#[test]
fn chains_are_flat() {
    for link in [" + x", ".a", "()", "[x]", ".m(x)", " or x", " < x", " if x else x"] {
        accepts(&format!("x{}", link.repeat(10_000)));
        refuses(&format!("x{}", link.repeat(70_000)), "65,535 instructions");
    }
    accepts(&format!("if x: x\n{}", "elif x: x\n".repeat(10_000)));
    accepts(&format!("1{}", " + 1".repeat(100_000)));
}

#[test]
fn instructions_in_a_function() {
    // Each line is one instruction, and so is the return.
    let function = |lines| format!("def f(a):\n{} return a\n", " a = -a\n".repeat(lines));
    accepts(&function(65_534));
    refuses(&function(65_535), "65,535 instructions");
}

#[test]
fn eight_bit_operands_are_no_limit() {
    let (assignments, names) = (numbered(300, |n| format!(" v{n} = {n}\n")), numbered(300, |n| format!("v{n},")));
    accepts(&format!("def f(x):\n{assignments} {names} = x\n return lambda: f({names})"));
    accepts(&numbered(5_000, |n| format!("x = {n}.5\n")));
    accepts(&format!("[{}]", numbered(70_000, |n| format!("{n},")) + "], ['beyond a 16-bit index'"));
    accepts(&format!("[{}]", "x,".repeat(10_000)));
    accepts(&format!("{{{}}}", "x: x,".repeat(10_000)));
    accepts(&format!("f'{}'", "{x} ".repeat(1_000)));
}

#[test]
fn nested_finally_blocks_are_not_copied() {
    let level = |n| format!("{0}try: f()\n{0}finally:\n", " ".repeat(n));
    accepts(&format!("{}{}f()", numbered(50, level), " ".repeat(50)));
}

#[test]
fn scopes_in_a_file() {
    let thousands = format!("def f():\n{}", " lambda: 0\n".repeat(999)).repeat(MAX_SCOPES / 1000);
    accepts(&thousands);
    refuses(&(thousands + "class C: pass"), "at most 100,000 functions");
}

#[test]
fn decimal_digits() {
    accepts(&"9".repeat(MAX_DECIMAL_DIGITS));
    refuses(&"9".repeat(MAX_DECIMAL_DIGITS + 1), "Exceeds the limit");
}
