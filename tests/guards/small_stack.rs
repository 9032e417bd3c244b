//! All that recurses, at its limit, and deep data through all that must not, on the smallest stack that a host may have.

use keelback::{Compiler, ErrorKind, Json, Limits, Program, Progress, Reload, Step, Value, Vm};

use crate::script::{compile, each_built, each_tier};
use crate::stack::on_a_small_stack;

fn nested((open, close): (&str, &str), depth: usize) -> String {
    format!("{}x{}", open.repeat(depth), close.repeat(depth))
}

fn indented(head: &str, depth: usize, body: &str) -> String {
    let heads: String = (0..depth).map(|level| format!("{}{head}\n", " ".repeat(level))).collect();
    format!("{heads}{}{body}\n", " ".repeat(depth))
}

const NESTINGS: [(&str, &str); 14] = [
    ("(", ")"),
    ("[x, ", "]"),
    ("(*", ",)"),
    ("{x: ", "}"),
    ("x.f(k=", ")"),
    ("x[", "]"),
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
fn the_compiler_takes_source_to_its_limits() {
    on_a_small_stack(|| {
        for form in NESTINGS {
            compile(&indented("def f():", 100, &nested(form, 200))).disassemble();
            let error = Program::compile(&nested(form, 10_000), "test.py").unwrap_err();
            assert!(error.to_string().contains("nested"), "{form:?}");
        }
        for head in ["if x:", "while x:", "class C:", "with x:"] {
            compile(&indented(head, 100, &nested(("(", ")"), 200)));
        }
        compile(&format!("match x:\n case {}: pass", nested(("(", ")"), 200)));
        compile(&format!("{} = x", nested(("[", "]"), 100)));
        compile(&format!("f'{{{}}}'", nested(("(", ")"), 199)));
    });
}

#[test]
fn deep_source_runs() {
    let constant = nested(("(", ",)"), 199).replace('x', "1");
    let source = format!("x = 1\nprint({}, len(repr({constant})))", nested(("(", ")"), 199)).replace(&constant, "deep");
    on_a_small_stack(|| {
        each_tier(&format!("deep = {constant}\n{source}"), Limits::none()).for_each(|mut run| run.prints("1 598\n"));
    });
}

#[test]
fn a_long_chain_of_modules_compiles_and_runs() {
    let resolver = |name: &str| {
        let source = match name[1..].parse::<u32>().unwrap() {
            300 => format!("x = 7\nvalue = {}", nested(("(", ")"), 200)),
            number => format!("from m{} import value", number + 1),
        };
        Ok(Some((format!("{name}.py"), source.into_bytes())))
    };
    on_a_small_stack(|| {
        let program = Compiler::new().resolver(resolver).compile("import m0\nm0.value", "test.py").unwrap();
        assert_eq!(Vm::builder(&program).build().unwrap().eval::<i64>().unwrap(), 7);
    });
}

const DEEP: &str = "
def nest(levels, wrap):
    data = 1
    for _ in range(levels):
        data = wrap(data)
    return data
def lists(levels): return nest(levels, lambda data: [data, []][:1])
def dicts(levels): return nest(levels, lambda data: {'Node': data})
def tuples(levels): return nest(levels, lambda data: (data,))
def same(data): return data
def depth(data):
    levels = 0
    while isinstance(data, (dict, list, tuple)):
        levels, data = levels + 1, data['Node'] if isinstance(data, dict) else data[0]
    return levels
";

#[test]
fn data_crosses_at_its_deepest() {
    on_a_small_stack(|| {
        for mut script in each_built(DEEP, |builder| builder.function("echo", |value: Value| value)) {
            script.run().unwrap();
            for maker in ["lists", "dicts", "tuples"] {
                let value: Value = script.call(maker, (128,)).unwrap();
                assert_eq!(script.call::<i64>("depth", (&value,)).unwrap(), 128);
                let json: Json = script.call(maker, (128,)).unwrap();
                assert_eq!(script.call::<i64>("depth", (json.clone(),)).unwrap(), 128);
                script.set_data(json).unwrap();
                assert_eq!(script.call::<Value>(maker, (129,)).unwrap_err().kind(), ErrorKind::Conversion);
                assert_eq!(script.call::<Json>(maker, (129,)).unwrap_err().kind(), ErrorKind::Conversion);
                script.call::<()>("same", (Value::List(vec![value]),)).unwrap_err();
            }
        }
    });
}

#[cfg(feature = "serde")]
#[test]
fn serde_goes_as_deep() {
    use keelback::Serde;
    use serde::ser::{Serialize, SerializeSeq, Serializer};

    #[derive(serde::Serialize, serde::Deserialize)]
    #[serde(untagged)]
    enum Tree {
        Leaf(u8),
        #[serde(rename_all = "PascalCase")]
        Branch {
            node: Box<Tree>,
        },
    }

    struct Endless;

    impl Serialize for Endless {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut items = serializer.serialize_seq(None)?;
            items.serialize_element(self)?;
            items.end()
        }
    }

    on_a_small_stack(|| {
        for mut script in each_tier(DEEP, Limits::none()) {
            script.run().unwrap();
            let Serde(tree): Serde<Tree> = script.call("dicts", (128,)).unwrap();
            let tree: Tree = Value::from_serde(&tree).unwrap().deserialize().unwrap();
            assert_eq!(script.call::<i64>("depth", (Serde(&tree),)).unwrap(), 128);
            assert!(script.call::<()>("same", (Serde(Endless),)).unwrap_err().message().contains("128 deep"));
        }
    });
}

#[test]
fn builtins_take_deep_data() {
    let source = format!(
        "{DEEP}
import copy, json, re
for make in lists, dicts, tuples, lambda levels: nest(levels, lambda data: frozenset([data])):
    for levels in 300, 5000:
        a, b = make(levels), make(levels)
        for work in (lambda: a == b, lambda: a < b, lambda: hash(a), lambda: repr(a), lambda: json.dumps(a),
                     lambda: copy.deepcopy(a), lambda: isinstance(1, a), lambda: sorted([a, b]), lambda: a in [b]):
            try: work()
            except (RecursionError, TypeError): pass
for work in lambda: json.loads('[' * 5000 + ']' * 5000), lambda: re.match('(' * 150 + 'a' + ')*' * 150, 'a' * 50):
    try: work()
    except RecursionError: pass
print('done')
"
    );
    on_a_small_stack(|| each_tier(&source, Limits::none()).for_each(|mut script| script.prints("done\n")));
}

#[test]
fn a_deep_vm_is_debugged_saved_and_reloaded() {
    let source = format!(
        "{DEEP}
kept = lists(20_000), dicts(20_000), tuples(20_000), nest(20_000, lambda data: lambda: data)
classes = nest(200, lambda base: type('C', (object if base == 1 else base,), {{}}))
def down(levels):
    return down(levels - 1) if levels else ask(lists(128))
"
    );
    let asking = |builder: keelback::VmBuilder| builder.suspending_function("ask", 1..=1);
    on_a_small_stack(|| {
        for mut script in each_built(&source, asking) {
            script.run().unwrap();
            assert!(matches!(script.begin_call("down", (900,)).unwrap(), Progress::Suspended(_)));
            assert_eq!(script.frames().len(), 901);
            let expression = nested(("(", ")"), 150).replace('x', "depth(kept[0])");
            assert_eq!(script.inspect::<i64>(Some(900), &expression).unwrap(), 20_000);

            let mut restored = asking(Vm::restore(&script.save().unwrap()).unwrap()).build().unwrap();
            assert_eq!(restored.resume(5).unwrap(), Progress::Completed);

            script.trace(Some(Box::new(std::io::sink())));
            script.pause_at(Step::Out);
            assert!(matches!(script.resume(5).unwrap(), Progress::Suspended(_)));
            script.trace(None);
            script.reload(&compile(&source), Reload::KeepGlobals).unwrap();
            script.collect();
            assert_eq!(script.inspect::<i64>(None, "depth(kept[1])").unwrap(), 20_000);
        }
    });
}

#[test]
fn a_deep_error_is_reported() {
    let source = format!(
        "{DEEP}
def wrap(inner):
    error = ExceptionGroup('group', [ValueError(lists(300)) if inner == 1 else inner])
    error.__cause__ = None if inner == 1 else KeyError()
    return error
raise nest(2000, wrap)
"
    );
    on_a_small_stack(|| {
        for mut script in each_tier(&source, Limits::none()) {
            assert_eq!(script.fails(ErrorKind::Exception, "").class(), "ExceptionGroup");
        }
    });
}
