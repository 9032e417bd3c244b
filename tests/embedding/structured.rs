use std::collections::BTreeMap;

use keelback::{ErrorKind, Serde, Value};
use serde::{Deserialize, Serialize};

use crate::{builder, loaded};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Dot,
    Circle(f64),
    Line(i8, u64),
    Box { side: i128 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Id(u8);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Drawing {
    id: Id,
    title: Option<String>,
    layers: BTreeMap<u8, Vec<Shape>>,
}

#[test]
fn every_form_crosses_and_comes_back() {
    let shapes = vec![Shape::Dot, Shape::Circle(0.5), Shape::Line(-1, 2), Shape::Box { side: 1 << 70 }];
    let drawing = Drawing { id: Id(7), title: None, layers: BTreeMap::from([(1, shapes)]) };
    let mut vm = loaded(builder("def echo(x): return x, repr(x)").stress_collector(true));
    let (Serde(back), repr): (Serde<Drawing>, String) = vm.call("echo", (Serde(&drawing),)).unwrap();
    let shapes = "['Dot', {'Circle': 0.5}, {'Line': (-1, 2)}, {'Box': {'side': 1180591620717411303424}}]";
    assert_eq!((&back, repr), (&drawing, format!("{{'id': 7, 'title': None, 'layers': {{1: {shapes}}}}}")));
    assert_eq!(Value::from_serde(&drawing).unwrap().deserialize::<Drawing>().unwrap(), drawing);
}

#[test]
fn data_that_does_not_fit_says_why() {
    for (source, message) in [
        ("{'id': 1}", "missing field `layers`"),
        ("{'id': 300}", "invalid value: integer `300`, expected u8"),
        ("{'id': len}", "invalid type: object, expected u8"),
    ] {
        let error = builder(source).build().unwrap().eval::<Serde<Drawing>>().unwrap_err();
        assert_eq!((error.kind(), error.message()), (ErrorKind::Conversion, message));
    }
}
