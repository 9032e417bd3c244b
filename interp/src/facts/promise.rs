//! Holds a Rust half to its declared effect and result. Only a `checked` build calls this.

use super::witness::Witness;
use super::{Effect, ResultKind};
use crate::{Kind, Res, Stop, Value, Vm};

pub struct Promise {
    /// The function's module and qualified name.
    pub owner: &'static str,
    pub effect: Effect,
    pub result: ResultKind,
}

impl Promise {
    /// Runs `call`, and panics if it breaks the promise.
    pub fn verify(&self, vm: &mut Vm, args: &[Value], call: &dyn Fn(&mut Vm) -> Res<Value>) -> Res<Value> {
        let Promise { owner, effect, result } = *self;
        let witness = (effect != Effect::Anything).then(|| Witness::take(vm, args, effect));
        let outcome = call(vm);
        // After any other stop, native code exits and keeps nothing that it knew.
        if let (Some(witness), Ok(_) | Err(Stop::Fallback)) = (&witness, outcome)
            && let Some(change) = witness.find_change(vm)
        {
            panic!("{owner} declares the effect {effect:?}, but changed {change:?}");
        }
        if let Ok(kind) = outcome.map(Value::kind) {
            assert!(result.admits(kind), "{owner} declares the result {result:?}, but gave {kind:?}");
        }
        outcome
    }
}

impl ResultKind {
    fn admits(self, kind: Kind) -> bool {
        match self {
            ResultKind::None => kind == Kind::None,
            ResultKind::Bool => kind == Kind::Bool,
            ResultKind::Int => matches!(kind, Kind::Int | Kind::Wide | Kind::Big),
            ResultKind::Float => kind == Kind::Float,
            ResultKind::Str => kind == Kind::Str,
            ResultKind::List => kind == Kind::List,
            ResultKind::Tuple => kind == Kind::Tuple,
            ResultKind::Anything => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use keelback_bytecode::Image;

    use super::*;
    use crate::builtins::{classes, dicts, generators, lists, scheduler, sequences};
    use crate::checked::CHECKED;
    use crate::facts::Facts;
    use crate::library::FULL;
    use crate::memory::Memory;
    use crate::{sym, ty};

    const ONE: Value = Value::small(1);

    /// Passes what `make` gives to `native`, which is declared like this.
    fn run(
        effect: Effect,
        result: ResultKind,
        make: fn(&mut Vm) -> Res<Value>,
        native: fn(&mut Vm, Value) -> Res<Value>,
    ) {
        let image = Image::open(FULL.image).unwrap();
        let mut vm = Vm::blank([image; 2], &FULL, Memory::new(None).unwrap());
        vm.make_essentials().unwrap();
        let argument = make(&mut vm).unwrap();
        _ = Promise { owner: "f", effect, result }.verify(&mut vm, &[argument], &|vm| native(vm, argument));
    }

    fn list(vm: &mut Vm) -> Res<Value> {
        vm.new_list(&[ONE])
    }

    fn iterator(vm: &mut Vm) -> Res<Value> {
        list(vm).and_then(|list| vm.iterator(list))
    }

    /// An instance with a list in a field, as a deque is.
    fn holder(vm: &mut Vm) -> Res<Value> {
        let (holder, list) = (vm.new_instance(Value::class(ty::OBJECT))?, list(vm)?);
        vm.set_field(holder, sym::DATA, list).map(|()| holder)
    }

    #[test]
    fn true_declarations_pass() {
        run(Effect::Lists, ResultKind::None, list, |vm, list| sequences::append(vm, list, ONE));
        run(Effect::Tables, ResultKind::None, Vm::new_dict, |vm, dict| dicts::set_item(vm, dict, ONE, ONE));
        run(Effect::Iterators, ResultKind::List, iterator, |vm, items| lists::construct(vm, Value::NONE, items));
        run(Effect::None, ResultKind::Tuple, list, sequences::list_to_tuple);
    }

    #[test]
    fn a_heap_that_grows_is_no_change() {
        let fill_heap = |vm: &mut Vm, _| (0..1000).try_fold(ONE, |inner, _| vm.new_cell(inner));
        run(Effect::None, ResultKind::Anything, |vm| vm.new_tuple(&[ONE]), fill_heap);
    }

    /// Each test declares an effect that is too small.
    macro_rules! caught {
        ($($name:ident: $effect:ident, $make:expr, $native:expr => $message:literal;)*) => {$(
            #[test]
            #[should_panic(expected = $message)]
            fn $name() {
                run(Effect::$effect, ResultKind::Anything, $make, $native);
            }
        )*};
    }

    caught! {
        an_append_is_caught: Tables, list, |vm, list| sequences::append(vm, list, ONE) => "changed Object(List)";
        a_store_is_caught: Lists, Vm::new_dict, |vm, dict| dicts::set_item(vm, dict, ONE, ONE) => "changed Object(Dict)";
        a_step_is_caught: None, iterator, generators::next_builtin => "changed Object(Iter)";
        a_field_is_caught: Lists, holder, |vm, holder| vm.set_field(holder, sym::DATA, ONE).map(|()| ONE)
            => "changed Object(Instance)";
        a_cell_is_caught: Lists, |vm| vm.new_cell(Value::NONE), |vm, cell| classes::fill_cell(vm, cell, ONE)
            => "changed Object(Cell)";
        a_root_is_caught: Tables, list, scheduler::keep_scheduler => "changed Roots";
        a_change_behind_an_argument_is_caught: None, holder,
            |vm, holder| lists::set(vm, vm.field(holder, sym::DATA).unwrap(), Value::small(0), Value::NONE)
            => "changed Object(List)";
        a_change_before_a_fallback_is_caught: None, list,
            |vm, list| sequences::append(vm, list, ONE).and(Err(Stop::Fallback)) => "changed Object(List)";
    }

    #[test]
    fn a_checked_build_verifies_every_promise_and_no_other_build_any() {
        let shims = include_str!(concat!(env!("OUT_DIR"), "/library.rs"));
        let promises = |facts: &Facts| facts.effect != Effect::Anything || facts.result != ResultKind::Anything;
        let promised = (0..FULL.natives.len() as u32).map(Facts::of).filter(promises).count();
        assert_eq!(shims.matches(".verify(").count(), if CHECKED { promised } else { 0 });
    }

    #[test]
    #[should_panic(expected = "f declares the result List, but gave Tuple")]
    fn a_wrong_result_is_caught() {
        run(Effect::Anything, ResultKind::List, list, sequences::list_to_tuple);
    }
}
