use std::collections::BTreeMap;
use std::fmt::Debug;

use keelback::{Bytes, Error, ErrorKind, FromValue, IntoValue, Limits, Value};

use crate::{builder, loaded};

fn crosses<T: IntoValue + FromValue + Clone + PartialEq + Debug>(value: T, repr: &str) {
    let mut vm = loaded(builder("def echo(x): return x, repr(x)").stress_collector(true));
    assert_eq!(vm.call::<(T, String)>("echo", (value.clone(),)).unwrap(), (value, repr.to_owned()));
}

fn refusal<T: FromValue + Debug>(source: &str) -> Error {
    builder(source).build().unwrap().eval::<T>().unwrap_err()
}

#[test]
fn values_cross_both_ways() {
    crosses(true, "True");
    crosses(i64::MIN, "-9223372036854775808");
    crosses(u64::MAX, "18446744073709551615");
    crosses(-0.5, "-0.5");
    crosses('é', "'é'");
    crosses(String::from("a longer text"), "'a longer text'");
    crosses(Bytes(vec![0, 97]), r"b'\x00a'");
    crosses(vec![Some((1, 2.0)), None], "[(1, 2.0), None]");
    crosses(BTreeMap::from([("the first key".to_owned(), vec![1u8])]), "{'the first key': [1]}");
    let key = Value::Tuple(vec![Value::None, "a longer text".into()]);
    crosses(
        Value::Dict(vec![(key, vec![i128::MAX.into()].into())]),
        &format!("{{(None, 'a longer text'): [{}]}}", i128::MAX),
    );
}

#[test]
fn subclasses_and_sets_read_as_their_contents() {
    let mut vm = builder("class Name(str): pass\nName('Ada'), {3, 1}, 2").build().unwrap();
    assert_eq!(vm.eval::<(String, Vec<u8>, f64)>().unwrap(), ("Ada".into(), vec![3, 1], 2.0));
}

#[test]
fn nothing_is_coerced() {
    for (error, report) in [
        (refusal::<i64>("1.0"), "TypeError: expected int, not float"),
        (refusal::<bool>("1"), "TypeError: expected bool, not int"),
        (refusal::<Vec<String>>("'ab'"), "TypeError: expected list, not str"),
        (refusal::<(u8, u8)>("1, 2, 3"), "TypeError: expected 2 items, not 3"),
        (refusal::<u8>("256"), "OverflowError: int out of range for u8"),
    ] {
        assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::Conversion, report));
    }
}

#[test]
fn depth_is_bounded_both_ways() {
    let nest = |depth| format!("x = 0\nfor _ in range({depth}): x = [x]\nx");
    let mut vm = builder(&nest(128)).build().unwrap();
    let deepest: Value = vm.eval().unwrap();
    vm.hold(&deepest).unwrap();
    assert_eq!(vm.hold(vec![deepest]).unwrap_err().class(), "ValueError");
    assert_eq!(refusal::<Value>(&nest(129)).class(), "ValueError");
    assert_eq!(refusal::<Value>("x = {}\nx[0] = x\nx").class(), "ValueError");
}

#[test]
fn shared_data_cannot_blow_up() {
    let source = "x = 0\nfor _ in range(100): x = [x, x]\nx";
    let (mut small_heap, mut small_budget) = (Limits::none(), Limits::none());
    (small_heap.heap_bytes, small_budget.budget) = (1 << 20, 10_000);
    for (limits, kind) in [(small_heap, ErrorKind::Memory), (small_budget, ErrorKind::Budget)] {
        let mut vm = builder(source).limits(limits).build().unwrap();
        assert_eq!(vm.eval::<Value>().unwrap_err().kind(), kind);
        vm.run().unwrap();
    }
}
