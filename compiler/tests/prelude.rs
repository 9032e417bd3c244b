//! Static definitions in the engine's own library.

use keelback_bytecode::{Image, verify_prelude};
use keelback_compiler::CompileError;
use keelback_compiler::prelude::{First, Member, MemberValue, Prelude, Source, compile};

const CORE: &str = "
alias = later
later = size
class bool(int):
    def __new__(cls, value=False): return super().__new__(cls, value), super(), __class__
class object: pass
class super: pass
@native('sizes::size')
def size(value, default=_missing, *, kind=int): ...
";

const NUMBERS: &str = "
class int:
    @property
    @native('ints::real', result='int')
    def real(self): return [lambda: self for _ in (int, bool)]
    numerator = real
class bool:
    limit = 1 << 40
";

fn prelude(extra: Source) -> Result<Prelude, CompileError> {
    let builtins = |file, text| Source { module: "builtins", file, text };
    compile(&[builtins("core.py", CORE), extra, builtins("numbers.py", NUMBERS)], &First::symbols(&["wanted"]))
}

fn listed(members: &[Member]) -> Vec<(&str, MemberValue)> {
    members.iter().map(|member| (member.name.as_str(), member.value)).collect()
}

#[test]
fn classes_can_share_members() {
    let shared = |text| prelude(Source { module: "builtins", file: "shared.py", text });
    let prelude =
        shared("@members_of(int, super)\nclass _Both:\n    measure = size\n    def twice(self): pass").unwrap();
    let members = |name| listed(&prelude.classes.iter().find(|class| class.name == name).unwrap().members);
    assert_eq!((members("super").len(), prelude.classes.len()), (2, 4));
    assert!(members("int").ends_with(&members("super")));
    assert!(shared("@members_of(super, int)\nclass _Both:\n    real = size").is_err());
    assert!(shared("@members_of(size)\nclass _Both: pass").is_err());
}

#[test]
fn statics_are_listed_and_come_first() {
    let text = "import builtins\n@facts(makes='int')\ndef f(a=size): return g(a)\ndef g(a=[]): pass\nclass C(int):\n    size = size";
    let prelude = prelude(Source { module: "library", file: "library.py", text }).unwrap();
    verify_prelude(&prelude.image).unwrap();

    let classes: Vec<_> = prelude.classes.iter().map(|class| (class.name.as_str(), class.base)).collect();
    assert_eq!(classes, [("object", None), ("bool", Some(3)), ("super", Some(0)), ("int", Some(0))]);
    let bool_members = listed(&prelude.classes[1].members);
    assert!(matches!(
        bool_members[..],
        [("__new__", MemberValue::StaticMethod(1)), ("limit", MemberValue::Constant(_))]
    ));
    let real = MemberValue::Property(2);
    assert_eq!(listed(&prelude.classes[3].members), [("real", real), ("numerator", real)]);
    assert!(listed(&prelude.modules[0].members).contains(&("alias", MemberValue::Function(0))));
    assert_eq!(listed(&prelude.modules[1].members), [("f", MemberValue::Function(3))]);
    assert_eq!(prelude.static_functions, 4);

    let natives: Vec<_> = prelude.natives.iter().map(|n| (n.function, n.path.as_str(), n.has_body)).collect();
    assert_eq!(natives, [(0, "sizes::size", false), (2, "ints::real", true)]);
    let facts = prelude.facts.iter().enumerate().flat_map(|(index, facts)| facts.iter().map(move |fact| (index, fact)));
    let facts: Vec<_> = facts.map(|(index, fact)| (index, fact.name.as_str(), fact.value.as_str())).collect();
    assert_eq!(facts, [(2, "result", "int"), (3, "makes", "int")]);
    let image = Image::open(&prelude.image).unwrap();
    assert_eq!(image.string(prelude.symbols[0]), Some("wanted"));
    assert_eq!(image.string(image.function(2).unwrap().name), Some("int.real"));
    assert!(image.function(0).unwrap().defaults.is_some());
}

#[test]
fn mistakes_are_placed_in_their_own_file() {
    for (module, text, expected) in [
        ("builtins", "\ndef f(): return nowhere", "2:17: SyntaxError: name 'nowhere' is not defined"),
        ("builtins", "def size(): pass", "1:5: SyntaxError: 'size' is defined twice"),
        ("builtins", "class bool:\n def __new__(cls): pass", "2:6: SyntaxError: '__new__' is defined twice"),
        ("builtins", "x = []", "1:5: SyntaxError: a value in builtins must be a constant"),
        ("builtins", "size(1)", "1:1: SyntaxError: every statement in builtins must be static"),
        ("builtins", "class int(bool): pass", "1:7: SyntaxError: a class can't derive from itself"),
        ("library", "@native('p')\ndef f(a=[]): ...", "2:5: SyntaxError: @native needs a static function"),
        ("library", "@facts(a='b')\ndef f(a=[]): ...", "2:5: SyntaxError: @facts needs a static function"),
        ("library", "class C:\n @facts(a='b')\n def f(): pass", "2:3: SyntaxError: name 'facts' is not defined"),
        ("library", "@native(a='b')\ndef f(): ...", "1:2: SyntaxError: @native needs a path"),
        ("library", "@facts()\ndef f(): pass", "1:2: SyntaxError: @facts needs a fact"),
        ("library", "@facts(a=1)\ndef f(): pass", "1:10: SyntaxError: @facts takes only literal strs"),
        ("library", "@native('p', 'q')\ndef f(): ...", "1:14: SyntaxError: a fact is written name=\"value\""),
    ] {
        let error = prelude(Source { module, file: "extra.py", text }).unwrap_err();
        assert_eq!(error.to_string(), format!("extra.py:{expected}"));
    }
}
