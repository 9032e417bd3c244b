use std::sync::Arc;

use keelback::{HostClass, HostObject, Limits, Program, Reload, Vm, VmBuilder};

use crate::{Output, TIERS, builder, loaded};

#[derive(Clone)]
struct Stack {
    items: Vec<i64>,
    _alive: Arc<()>,
}

struct Other;

fn with_stacks(source: &str, alive: &Arc<()>) -> VmBuilder {
    add_stacks(builder(source), alive)
}

fn add_stacks(builder: VmBuilder, alive: &Arc<()>) -> VmBuilder {
    let class = HostClass::new("Stack")
        .method("push", |stack: &mut Stack, item: i64| stack.items.push(item))
        .method("pop", |stack: &mut Stack| stack.items.pop().ok_or("empty"))
        .method("__len__", |stack: &mut Stack| stack.items.len())
        .method("__getitem__", |stack: &mut Stack, at: usize| stack.items.get(at).copied());
    let alive = Arc::downgrade(alive);
    builder
        .class(class)
        .class(HostClass::<Other>::new("Other"))
        .function("stack", move || HostObject(Stack { items: Vec::new(), _alive: alive.upgrade().unwrap() }))
        .function("other", || HostObject(Other))
        .function("stranger", || HostObject(1u8))
        .function("items", |HostObject(stack): HostObject<Stack>| stack.items)
}

#[test]
fn methods_work_in_every_tier() {
    let source = "
s, t = stack(), stack()
for i in range(300): s.push(i); t.push(len(s) + s[i])
pop = t.pop
sum(items(s)), pop(), pop(), type(s).__name__, repr(stack), pop.__name__";
    for (tier, stress) in TIERS.into_iter().flat_map(|tier| [(tier, false), (tier, true)]) {
        let alive = Arc::new(());
        let mut vm = with_stacks(source, &alive).tier(tier).stress_collector(stress).build().unwrap();
        let expected = (44_850, 599, 597, "Stack".to_owned(), "<built-in function stack>".to_owned(), "pop".to_owned());
        assert_eq!(vm.eval::<(i64, i64, i64, String, String, String)>().unwrap(), expected);
    }
}

#[test]
fn a_script_cannot_confuse_them() {
    let source = "
s = stack()
Stack = type(s)
def forge():
    fake = object.__new__(Stack)
    fake.__host__ = 0
    fake.pop()
for call in [s.pop, Stack, forge, lambda: Stack.pop(other()), lambda: items(1), lambda: s.push(), stranger]:
    try: call()
    except Exception as error: print(repr(error))
print(vars(s))";
    let expected = r#"RuntimeError('empty')
TypeError("cannot create 'Stack' instances")
TypeError("this Stack was not made by this VM's host")
TypeError('expected Stack, not Other')
TypeError('items() argument 1: expected Stack, not int')
TypeError('Stack.push() takes 2 arguments (1 given)')
TypeError('the host has no class for u8')
{}
"#;
    let (output, alive) = (Output::default(), Arc::new(()));
    loaded(with_stacks(source, &alive).output(output.clone()));
    assert_eq!(output.take(), expected);
}

#[test]
fn values_are_dropped_with_their_instances() {
    let (alive, mut limits) = (Arc::new(()), Limits::sandbox());
    limits.max_objects = 500;
    let mut vm = loaded(with_stacks("kept = stack()\nfor _ in range(20_000): stack()", &alive).limits(limits));
    assert!(Arc::strong_count(&alive) < 500);
    vm.collect();
    assert!((2..=3).contains(&Arc::strong_count(&alive)));
    drop(vm);
    assert_eq!(Arc::strong_count(&alive), 1);
}

#[test]
fn a_reload_keeps_the_values_that_its_outcome_needs() {
    let source = "kept = stack()\ndef push(n): kept.push(n); return items(kept)";
    let compile = |source: &str| Program::compile(source, "test.py").unwrap();
    let (program, broken) = (compile(source), compile("for _ in range(9): kept = stack()\n1 / 0"));
    let alive = Arc::new(());
    let mut vm = loaded(with_stacks(source, &alive).stress_collector(true));
    vm.call::<()>("push", (1,)).unwrap();
    for state in [Reload::Fresh, Reload::KeepGlobals] {
        assert_eq!(vm.reload(&broken, state).unwrap_err().class(), "ZeroDivisionError");
        assert_eq!(Arc::strong_count(&alive), 2);
    }
    vm.reload(&program, Reload::KeepGlobals).unwrap();
    assert_eq!(vm.call::<Vec<u8>>("push", (2,)).unwrap(), [1, 2]);
    vm.reload(&program, Reload::Fresh).unwrap();
    assert_eq!((vm.call::<Vec<u8>>("push", (3,)).unwrap(), Arc::strong_count(&alive)), (vec![3], 2));

    let mut restored = add_stacks(Vm::restore(&vm.save().unwrap()).unwrap(), &alive).build().unwrap();
    assert_eq!(restored.call::<()>("push", (4,)).unwrap_err().message(), "this Stack was not made by this VM's host");
}

#[test]
fn inspecting_drops_only_the_objects_that_it_made() {
    let alive = Arc::new(());
    let source = "s = stack()\ns.push(7)\ndef top(): return s.pop()";
    let mut vm = with_stacks(source, &alive).stress_collector(true).build().unwrap();
    vm.run().unwrap();
    assert_eq!(vm.inspect::<usize>(None, "len([stack() for _ in range(40)])").unwrap(), 40);
    assert_eq!(Arc::strong_count(&alive), 2);
    assert_eq!(vm.call::<i64>("top", ()).unwrap(), 7);
}
