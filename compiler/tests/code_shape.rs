//! The patterns of instructions that the interpreter fuses and the JIT expects.

use keelback_bytecode::{Section, verify};
use keelback_compiler::{Options, compile};

/// The opcodes of function `f`.
fn shape(source: &str) -> String {
    let verified = verify(compile(source, "shape.py", &Options::default()).unwrap()).unwrap();
    let image = verified.image();
    let mut functions = (0..image.count(Section::Functions)).filter_map(|index| image.function(index));
    let function = functions.find(|function| image.string(function.name).is_some_and(|name| name.ends_with('f')));
    function.unwrap().instrs().map(|(_, instr)| instr.op.name()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_constant_is_loaded_just_before_its_use() {
    assert_eq!(shape("def f(a): return 2 * a.b"), "GetAttr LoadInt Mul Return");
    assert_eq!(shape("def f(a): return a % (10**9 + 7)"), "LoadConst Mod Return");
}

#[test]
fn arithmetic_that_fails_is_left_to_run() {
    assert_eq!(shape("def f(): return 1 // 0"), "LoadInt LoadInt FloorDiv Return");
    assert_eq!(shape("def f(): return 2 ** 127"), "LoadInt LoadInt Pow Return");
    assert_eq!(shape("def f(): return 1 << 127"), "LoadInt LoadInt Shl Return");
}

#[test]
fn loops_have_one_back_edge() {
    let source = "def f(a, b):\n while a < b:\n  if a is None: continue\n  a, b = b, a + b\n return a";
    assert_eq!(shape(source), "Lt JumpIfFalse JumpIfNone Move Add Move Loop Return");
    assert_eq!(shape("def f(a):\n for b, c in a: pass\n return a"), "ForPrep ForNext Unpack Loop Return");
}

#[test]
fn only_doubtful_variables_are_checked() {
    assert_eq!(shape("def f(a):\n if a: b = 1\n else: b = 2\n return b"), "JumpIfFalse LoadInt Jump LoadInt Return");
    assert_eq!(
        shape("def f(a):\n if a: b = 1\n return b + b"),
        "LoadUnbound JumpIfFalse LoadInt CheckBound Add Return"
    );
    assert_eq!(shape("def f(a):\n del a\n return a"), "LoadUnbound CheckBound Return");
}

#[test]
fn settled_variables_are_captured_by_value() {
    assert_eq!(shape("def g(a):\n b = a\n def f(): return a, b"), "LoadCapture LoadCapture BuildTuple Return");
    for body in
        ["def f(): return b\n b = a", "for _ in a:\n  b = a\n  def f(): return b", "if a: b = a\n def f(): return b"]
    {
        assert_eq!(shape(&format!("def g(a):\n {body}")), "LoadCapture LoadCell Return", "{body}");
    }
}

#[test]
fn super_methods_need_no_proxy() {
    let shape = shape("class C:\n def f(self): return super().f()");
    assert_eq!(shape, "LoadCapture LoadCell Move LoadSuperMethod CallMethod Return");
}

#[test]
fn a_metaclass_may_supply_any_name() {
    assert!(shape("class f(Base): a = given").contains("In JumpIfFalse GetItem Jump LoadGlobal"));
    assert!(!shape("class f: a = given").contains("GetItem"));
}

#[test]
fn stripping_leaves_no_names_or_text() {
    let source = "def f():\n 'secret'\n secret = 1\n return secret";
    let mut options = Options::default();
    for strip in [false, true] {
        options.strip = strip;
        let image = compile(source, "secret.py", &options).unwrap();
        assert_eq!(image.windows(6).any(|bytes| bytes == b"secret"), !strip);
    }
}
