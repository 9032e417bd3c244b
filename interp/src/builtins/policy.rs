//! The state behind `runtime.data`, `runtime.input` and `runtime.rule`. The host and the prelude share its fields.

use crate::objects::module::Module;
use crate::ops::hash::immediate_hash;
use crate::unit::UnitId;
use crate::{Kind, Res, Stop, Sym, Value, Vm, builtin, sym, ty};

/// The fields of the state, and of a `LazyDict`.
pub mod field {
    use crate::{Sym, sym};

    pub const DATA: Sym = sym::DATA;
    pub const INPUT: Sym = sym::INPUT;
    /// Whether there is an input.
    pub const EVALUATING: Sym = sym::EVALUATING;
    pub const LENIENT: Sym = sym::LENIENT;
    /// A dict whose keys are the names of the rules.
    pub const RULES: Sym = sym::RULES;
    /// The cache of lazy data, or None.
    pub const FETCHED: Sym = sym::FETCHED;
    pub const COMPUTED: Sym = sym::COMPUTED;
    pub const HITS: Sym = sym::HITS;
    pub const KNOWN: Sym = sym::KNOWN;
    pub const FETCH: Sym = sym::FETCH;
}

/// What each call into the VM starts with.
const AFRESH: [(Sym, Value); 5] = [
    (sym::INPUT, Value::NONE),
    (sym::EVALUATING, Value::FALSE),
    (sym::OUTCOMES, Value::NONE),
    (sym::COMPUTED, Value::small(0)),
    (sym::HITS, Value::small(0)),
];

fn key() -> Value {
    Value::short_str("policy").unwrap_or(Value::NONE)
}

impl Vm {
    /// The state, if anything has needed it.
    #[inline]
    pub fn known_policy(&self) -> Option<Value> {
        let table = self.as_table(self.roots.library_state)?;
        let found = immediate_hash(key()).and_then(|hash| table.find_identical(key(), hash));
        let place = found.unwrap_or_else(|| table.pairs().iter().position(|pair| pair[0] == key()))?;
        table.pairs().get(place).map(|pair| pair[1])
    }

    /// Forgets the last evaluation's input, and what its rules gave.
    #[inline]
    pub fn forget_evaluation(&mut self) {
        if let Some(state) = self.known_policy() {
            AFRESH.into_iter().for_each(|(name, value)| _ = self.put_field(state, name, value));
        }
    }

    #[inline]
    pub fn is_document(&self, value: Value) -> bool {
        !cfg!(in_place)
            && value.is_handle_of(Kind::Instance)
            && [ty::READ_ONLY_DICT, ty::READ_ONLY_LIST].map(Value::class).contains(&self.class_of(value))
    }

    /// For an operation that is about to change the dict or list that `value` wraps.
    #[inline]
    pub fn refuse_document(&mut self, value: Value) -> Res<()> {
        if self.is_document(value) { Err(fail!(self, TYPE_ERROR, "a document is read-only")) } else { Ok(()) }
    }

    /// The builtin that gives this attribute, if it is one that the engine supplies to the module `runtime`.
    #[inline]
    pub(crate) fn policy_getter(&self, module: Value, name: Sym) -> Option<Value> {
        let module = self.heap.get::<Module>(module).filter(|_| !cfg!(in_place))?;
        let image = Some(self.image(UnitId::Prelude)).filter(|_| module.body.unit == UnitId::Prelude)?;
        let getter = match name {
            sym::DATA => builtin::_POLICY_DATA,
            sym::INPUT => builtin::_POLICY_INPUT,
            _ if *self.symbol_text(name) == *"UNDEFINED" => builtin::_POLICY_UNDEFINED,
            _ => return None,
        };
        (image.string(image.module(module.number())?.name)? == "runtime").then_some(getter)
    }
}

pub fn state(vm: &mut Vm) -> Res<Value> {
    if let Some(state) = vm.known_policy() {
        return Ok(state);
    }
    let (state, rules, empty) = (vm.new_instance(Value::class(ty::OBJECT))?, vm.new_dict()?, vm.new_dict()?);
    let lasting = [
        (sym::DATA, vm.wrap(Value::class(ty::READ_ONLY_DICT), empty)?),
        (sym::RULES, rules),
        (sym::LENIENT, Value::FALSE),
        (sym::FETCHED, Value::NONE),
        (sym::UNDEFINED, Value::NONE),
    ];
    AFRESH.into_iter().chain(lasting).try_for_each(|(name, value)| vm.set_field(state, name, value))?;
    let states = super::attributes::library_state(vm)?;
    vm.table_set(states, key(), state).map(|()| state)
}

pub fn data(vm: &mut Vm, _: Value) -> Res<Value> {
    let state = state(vm)?;
    vm.field(state, sym::DATA).ok_or_else(|| vm.misuse())
}

pub fn input(vm: &mut Vm, _: Value) -> Res<Value> {
    let state = vm.known_policy().filter(|&state| vm.field(state, sym::EVALUATING) == Some(Value::TRUE));
    state.and_then(|state| vm.field(state, sym::INPUT)).ok_or(Stop::Fallback)
}

/// `_unwrap`, for a method that changes the value.
pub fn unwrap_to_change(vm: &mut Vm, value: Value, class: Value) -> Res<Value> {
    vm.refuse_document(value)?;
    super::sequences::unwrap(vm, value, class)
}
