use std::sync::{Arc, Mutex};

use keelback::{Bytes, ErrorKind, Json, Limits, Program, Progress, Reload, Value, Vm};

use crate::{Output, TIERS, builder, loaded};

const RULES: &str = "
import runtime
from runtime import rule

@rule
def role(): return runtime.data['roles'][runtime.input['user']]
@rule
def is_admin(): return role() == 'admin'
@rule
def allow(): return all(is_admin() for _ in range(100)) or role() == 'guest'
@rule
def ping(): return pong()
@rule
def pong(): return ping()
@rule
def outside(): return ping()
@rule
def share(): return 1 / runtime.input['parts']
@rule
def spin():
    while True: pass
@rule
def hoard(): return 'x' * 10 ** 9
def dive(): return dive()
@rule
def deep(): return dive()
@rule
def refuse(): raise ValueError('no')
def report(): return [role(), role() is runtime.UNDEFINED, repr(role()), not role()]
def retry():
    for _ in range(3):
        try: refuse()
        except ValueError: pass
";

fn policy(lenient: bool, tier: keelback::Tier) -> Vm {
    let mut limits = Limits::sandbox();
    limits.budget = 50000;
    let mut vm = loaded(builder(RULES).tier(tier).limits(limits).lenient_rules(lenient));
    vm.set_data(Json(r#"{"roles": {"ada": "admin", "bob": "user"}}"#)).unwrap();
    vm
}

fn user(name: &str) -> Value {
    Value::Dict(vec![("user".into(), name.into())])
}

fn counts(vm: &Vm) -> (u64, u64) {
    (vm.rule_stats().computed, vm.rule_stats().cache_hits)
}

#[test]
fn a_rule_is_computed_once_in_each_evaluation() {
    for tier in TIERS {
        let mut vm = policy(false, tier);
        for _ in 0..20 {
            assert_eq!((vm.evaluate("allow", user("ada")).unwrap(), counts(&vm)), (Some(true), (3, 99)));
            assert_eq!((vm.evaluate("allow", user("bob")).unwrap(), counts(&vm)), (Some(false), (3, 1)));
        }
        assert_eq!((vm.evaluate("retry", ()).unwrap(), counts(&vm)), (Some(()), (1, 2)));
        vm.set_data(Json(r#"{"roles": {"bob": "admin"}}"#)).unwrap();
        assert_eq!(vm.evaluate("allow", user("bob")).unwrap(), Some(true));
        assert!(vm.call::<()>("allow", ()).unwrap_err().message().contains("only during an evaluation"));
    }
}

#[test]
fn only_lenient_mode_softens_errors() {
    for tier in TIERS {
        let (mut strict, mut lenient) = (policy(false, tier), policy(true, tier));
        for (input, class) in [("{}", "KeyError"), (r#"{"parts": 0}"#, "ZeroDivisionError"), ("1", "TypeError")] {
            assert_eq!(strict.evaluate::<f64>("share", Json(input)).unwrap_err().class(), class);
            assert_eq!(lenient.evaluate::<f64>("share", Json(input)).unwrap(), None);
        }
        assert_eq!(lenient.evaluate("allow", user("eve")).unwrap(), Some(false));
        let report = Json(r#"[null, true, "UNDEFINED", true]"#.to_owned());
        assert_eq!(lenient.evaluate("report", user("eve")).unwrap(), Some(report));
    }
}

#[test]
fn cycles_and_traps_are_never_softened() {
    for tier in TIERS {
        let mut vm = policy(true, tier);
        assert_eq!(vm.evaluate::<()>("outside", ()).unwrap_err().message(), "cycle of rules: ping -> pong -> ping");
        for (entry, class) in [("spin", "BudgetError"), ("deep", "RecursionError"), ("refuse", "ValueError")] {
            assert_eq!(vm.evaluate::<()>(entry, ()).unwrap_err().class(), class);
        }
        vm.set_limits(Limits::sandbox());
        assert_eq!(vm.evaluate::<()>("hoard", ()).unwrap_err().kind(), ErrorKind::Memory);
        assert_eq!(vm.evaluate("allow", user("ada")).unwrap(), Some(true));
    }
}

#[test]
fn a_rule_cannot_share_a_name_with_data() {
    let (mut vm, clash) = (policy(false, TIERS[0]), "rule 'allow' has the name of a top-level key of runtime.data");
    assert_eq!(vm.set_data(Json(r#"{"allow": 1}"#)).unwrap_err().message(), clash);
    assert_eq!(vm.evaluate("allow", user("ada")).unwrap(), Some(true));
    let mut vm = builder(RULES).build().unwrap();
    vm.set_data(Json(r#"{"allow": 1}"#)).unwrap();
    assert_eq!(vm.run().unwrap_err().message(), clash);
    assert_eq!(builder(RULES).lazy_data(&["allow"], |_| ()).build().unwrap().run().unwrap_err().message(), clash);
}

#[test]
fn documents_read_like_plain_data_and_never_change() {
    for (tier, stress) in [(TIERS[0], true), (TIERS[1], false)] {
        let output = Output::default();
        let builder = builder(include_str!("documents.py")).tier(tier).stress_collector(stress);
        let mut vm = loaded(builder.output(output.clone()));
        let document = r#"{"numbers": [3, 1, 2], "user": {"name": "Ada Lovelace", "tags": ["a", "b"]}}"#;
        vm.evaluate::<()>("check", Json(document)).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(output.take(), format!("{document}\n"));
    }
}

#[test]
fn a_document_must_be_json_shaped() {
    let mut vm = policy(false, TIERS[0]);
    let list = vm.hold(vec![1]).unwrap();
    for outcome in
        [vm.set_data(&list), vm.set_data([Bytes(vec![])]), vm.set_data(Value::Dict(vec![(1.into(), 1.into())]))]
    {
        assert_eq!(outcome.unwrap_err().class(), "TypeError");
    }
    for (text, message) in [
        ("", "Expecting value: line 1 column 1"),
        ("{\n \"é\": 1,}", "Expecting property name enclosed in double quotes: line 2 column 9"),
        (" [\"é\"]\n x", "Extra data: line 2 column 2"),
        (r#"["\"NaN", NaN]"#, "NaN and Infinity are not JSON: line 1 column 11"),
        (&format!("[1.{0}, {0}]", "9".repeat(40)), "Integer too large: line 1 column 46"),
    ] {
        assert_eq!(vm.set_data(Json(text)).unwrap_err().message(), message);
    }
    assert_eq!(vm.set_data(Json("[".repeat(5000) + &"]".repeat(5000))).unwrap_err().kind(), ErrorKind::Conversion);
}

#[test]
fn lazy_data_is_fetched_once() {
    let source = "import runtime
def find(): return runtime.data['org']['users'].get(runtime.input, 'nobody'), runtime.data['org']['name']
def need(): return runtime.data['org']['users'][runtime.input]['groups'].append(1)
def count(): return len(runtime.data['org']['users'])";
    let asked = Arc::new(Mutex::new(Vec::new()));
    let log = asked.clone();
    let fetch = move |key: &str| {
        log.lock().unwrap().push(key.to_owned());
        if key == "down" { Err("no database") } else { Ok((key == "ada").then_some(Json(r#"{"groups": []}"#))) }
    };
    let mut vm = loaded(builder(source).lazy_data(&["org", "users"], fetch).stress_collector(true));
    vm.set_data(Json(r#"{"org": {"name": "x", "users": {"root": null}}}"#)).unwrap();
    for _ in 0..2 {
        for (key, found) in [("ada", r#"{"groups": []}"#), ("eve", r#""nobody""#), ("root", "null")] {
            assert_eq!(vm.evaluate("find", key).unwrap(), Some(Json(format!(r#"[{found}, "x"]"#))));
        }
        assert_eq!(vm.evaluate::<()>("find", "down").unwrap_err().message(), "no database");
    }
    assert_eq!(vm.evaluate::<()>("need", "eve").unwrap_err().class(), "KeyError");
    assert_eq!(vm.evaluate::<()>("count", ()).unwrap_err().class(), "TypeError");
    vm.forget_lazy_data();
    assert_eq!(vm.evaluate::<()>("need", "ada").unwrap_err().message(), "a document is read-only");
    assert_eq!(*asked.lock().unwrap(), ["ada", "eve", "down", "down", "ada"]);
}

#[test]
fn an_evaluation_can_be_suspended() {
    let source =
        "import runtime\n@runtime.rule\ndef score(): return ask()\ndef go(): return score() + score() + runtime.input";
    let mut vm = loaded(builder(source).suspending_function("ask", ..));
    assert!(matches!(vm.begin_evaluation("go", 2).unwrap(), Progress::Suspended(_)));
    assert_eq!((vm.resume(20).unwrap(), vm.result::<u8>().unwrap(), counts(&vm)), (Progress::Completed, 42, (1, 1)));
}

#[test]
fn data_outlives_a_reload_and_a_save() {
    let source = "import runtime
@runtime.rule
def broken(): return {}[0]
def look(): return [runtime.data['list'], runtime.data['a']['k'], runtime.data['b']['k'], broken()]";
    let set_up = |builder: keelback::VmBuilder| {
        builder.lenient_rules(true).lazy_data(&["a"], |_| "in a").lazy_data(&["b"], |_| "in b").build().unwrap()
    };
    let check = |vm: &mut Vm| {
        assert_eq!(vm.evaluate("look", ()).unwrap(), Some(Json(r#"[[1], "in a", "given", null]"#.to_owned())));
    };
    let mut vm = set_up(builder(source));
    vm.set_data(Json(r#"{"list": [1], "b": {"k": "given"}}"#)).unwrap();
    for state in [Reload::Fresh, Reload::KeepGlobals] {
        vm.reload(&Program::compile(source, "test.py").unwrap(), state).unwrap();
        check(&mut set_up(Vm::restore(&vm.save().unwrap()).unwrap()));
        check(&mut vm);
    }
}
