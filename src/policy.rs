//! Policies: documents from the host, and evaluations of a script's rules.

use keelback_interp::builtins::policy::{self, field};
use keelback_interp::error::Part;
use keelback_interp::{Kind, Res, Sym, Value as Raw, fail, ty};

use crate::convert::{Context, Make, Read};
use crate::function::Arity;
use crate::run::{Mode, Sequel};
use crate::{Callee, Error, FromValue, IntoValue, Progress, Value, Vm, VmBuilder};

/// What the rules did in the last evaluation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleStats {
    /// How many rules were computed.
    pub computed: u64,
    /// How often a rule was asked for again.
    pub cache_hits: u64,
}

/// How the host has set policies up.
#[derive(Default)]
pub(crate) struct PolicyOptions {
    lenient: bool,
    /// The path and the host function of each lazy part of `data`, the longest path first.
    lazy_parts: Vec<(Vec<String>, u32)>,
}

impl Context<'_> {
    fn make_document(&mut self, value: impl Make) -> Res<Raw> {
        self.is_document = true;
        let made = value.make(self);
        self.is_document = false;
        self.freeze(made?)
    }

    /// Makes data read-only, in place. Nothing else may hold it yet.
    fn freeze(&mut self, value: Raw) -> Res<Raw> {
        let (class, contents) = match value.kind() {
            Kind::None | Kind::Bool | Kind::Int | Kind::Wide | Kind::Float | Kind::Str => return Ok(value),
            Kind::Dict => (ty::READ_ONLY_DICT, value),
            Kind::List => (ty::READ_ONLY_LIST, value),
            Kind::Tuple => {
                (ty::READ_ONLY_LIST, self.runtime.copy_sequence(Kind::List, value, 0..self.runtime.item_count(value))?)
            }
            _ => return Err(self.expected("JSON-shaped data", value)),
        };
        self.nested(|context| context.with_temporaries(|context| context.freeze_members(contents)))?;
        self.runtime.wrap(Raw::class(class), contents)
    }

    fn freeze_members(&mut self, container: Raw) -> Res<()> {
        for position in 0..self.runtime.item_count(container) {
            let item = self.runtime.item(container, position).unwrap_or(Raw::NONE);
            let item = self.with_temporaries(|context| context.freeze(item))?;
            self.runtime.fill_tuple(container, position, item);
        }
        let mut next = 0;
        while let Some((place, key, value)) = self.runtime.as_table(container).and_then(|dict| dict.entry_from(next)) {
            if key.kind() != Kind::Str {
                return Err(self.expected("str for a document's key", key));
            }
            let value = self.with_temporaries(|context| context.freeze(value))?;
            self.runtime.table(container)?.set_value(place, value);
            next = place + 1;
        }
        Ok(())
    }

    /// Gives `document`, or an empty one, with a lazy part at `path`.
    fn mount(&mut self, document: Option<Raw>, path: &[String], fetch: u32) -> Res<Raw> {
        let document = document.map_or_else(|| self.make_document(Value::Dict(Vec::new())), Ok)?;
        let dict = self.runtime.plain(document);
        if dict.kind() != Kind::Dict {
            return Err(self.expected("a dict on the path of lazy data", dict));
        }
        let Some((key, rest)) = path.split_first() else {
            let lazy = self.runtime.new_instance(Raw::class(ty::LAZY_DICT))?;
            self.runtime.set_field(lazy, field::KNOWN, document)?;
            return self.runtime.set_field(lazy, field::FETCH, Raw::host_function(fetch)).map(|()| lazy);
        };
        let key = self.runtime.new_str(key)?;
        let member = self.runtime.table_get(dict, key)?;
        let member = self.nested(|context| context.mount(member, rest, fetch))?;
        self.runtime.table_set(dict, key, member).map(|()| document)
    }

    fn refuse_clashes(&mut self, data: Raw) -> Res<()> {
        let runtime = &mut *self.runtime;
        let (state, keys) = (policy::state(runtime)?, runtime.plain(runtime.field(data, field::KNOWN).unwrap_or(data)));
        let (rules, mut next) = (runtime.field(state, field::RULES).unwrap_or(Raw::NONE), 0);
        while let Some((place, name, _)) = runtime.table_entry_from(rules, next)? {
            if keys.kind() == Kind::Dict && runtime.table_find(keys, name)?.is_some() {
                let message = "rule '{}' has the name of a top-level key of runtime.data";
                return Err(fail!(runtime, VALUE_ERROR, message, Part::Str(name)));
            }
            next = place + 1;
        }
        Ok(())
    }

    fn set_policy_fields<const N: usize>(&mut self, fields: [(Sym, Raw); N]) -> Res<()> {
        let state = policy::state(self.runtime)?;
        fields.into_iter().try_for_each(|(name, value)| self.runtime.set_field(state, name, value))
    }
}

impl VmBuilder {
    /// With true, a TypeError, LookupError or ArithmeticError that leaves a rule makes its value the falsy
    /// `runtime.UNDEFINED`. By default rules are strict, and the error propagates. Guard traps always do.
    pub fn lenient_rules(mut self, lenient: bool) -> Self {
        self.store.policy.lenient = lenient;
        self
    }

    /// Serves the members of the dict at `path` in `runtime.data` on demand; an empty path is `data` itself.
    ///
    /// `fetch` gets a key that [`Vm::set_data`] did not supply, and gives its document, or None if there is no such
    /// key. Either answer is cached until [`Vm::forget_lazy_data`]. An error is raised in the script, and not cached.
    /// A script can look keys up in such a dict, but not list them.
    pub fn lazy_data<R: IntoValue>(mut self, path: &[&str], mut fetch: impl FnMut(&str) -> R + Send + 'static) -> Self {
        let function = self.functions.add(&format!("data{path:?}"), Arity::of(1..=1), false, move |call| {
            let key: String = call.read(0)?;
            call.context.make_document(fetch(&key))
        });
        let parts = &mut self.store.policy.lazy_parts;
        parts.retain(|(other, _)| other != path);
        parts.push((path.iter().map(|&key| key.to_owned()).collect(), function));
        parts.sort_by_key(|(path, _)| std::cmp::Reverse(path.len()));
        self
    }
}

impl Vm {
    /// Puts the builder's options in force in a runtime that is new, or restored with its data.
    pub(crate) fn prepare_policy(&mut self, is_new: bool) -> Result<(), Error> {
        let PolicyOptions { lenient, ref lazy_parts } = self.host.store.policy;
        if is_new && !lazy_parts.is_empty() {
            self.set_data(Value::Dict(Vec::new()))
        } else if lenient || self.runtime.known_policy().is_some() {
            self.convert(|context| context.set_policy_fields([(field::LENIENT, Raw::bool(lenient))]))
        } else {
            Ok(())
        }
    }

    /// What [`Vm::set_data`] was given, if anything has needed the data.
    pub(crate) fn copy_of_data(&mut self) -> Result<Option<Value>, Error> {
        let data = self.runtime.known_policy().and_then(|state| self.runtime.field(state, field::DATA));
        self.convert(|context| {
            context.is_document = true;
            data.map(|data| Value::read(data, context)).transpose()
        })
    }

    /// The program's body is about to define its rules again.
    pub(crate) fn forget_rules(&mut self) {
        let (memory, runtime) = (self.runtime.memory, &mut *self.runtime);
        if let Some(rules) = runtime.known_policy().and_then(|state| runtime.field(state, field::RULES)) {
            let _ = runtime.table(rules).map(|rules| rules.clear(memory));
        }
    }

    /// Replaces `runtime.data`, which starts as an empty dict. It must be JSON-shaped, and have no top-level key with
    /// the name of a rule. After an error the old data stays.
    pub fn set_data(&mut self, data: impl IntoValue) -> Result<(), Error> {
        self.require_idle()?;
        self.convert(|context| {
            let mut data = context.make_document(data)?;
            for (path, fetch) in context.store.policy.lazy_parts.clone() {
                data = context.mount(Some(data), &path, fetch)?;
            }
            context.refuse_clashes(data)?;
            let lenient = Raw::bool(context.store.policy.lenient);
            context.set_policy_fields([(field::DATA, data), (field::FETCHED, Raw::NONE), (field::LENIENT, lenient)])
        })
    }

    /// Empties the cache of [lazy data](VmBuilder::lazy_data). Running out of memory does so too.
    pub fn forget_lazy_data(&mut self) {
        if let Some(state) = self.runtime.known_policy() {
            self.runtime.put_field(state, field::FETCHED, Raw::NONE);
        }
    }

    /// Calls `entry` without arguments, with `input` as `runtime.input`. None stands for `runtime.UNDEFINED`.
    ///
    /// ```
    /// use keelback::{Json, Program, Vm};
    ///
    /// let policy = "
    /// import runtime
    ///
    /// @runtime.rule
    /// def allow():
    ///     return runtime.input['user'] in runtime.data['admins']
    /// ";
    /// let mut vm = Vm::builder(&Program::compile(policy, "policy.py")?).build()?;
    /// vm.set_data(Json(r#"{"admins": ["ada"]}"#))?;
    /// vm.run()?;
    /// assert_eq!(vm.evaluate("allow", Json(r#"{"user": "ada"}"#))?, Some(true));
    /// # Ok::<(), keelback::Error>(())
    /// ```
    pub fn evaluate<T: FromValue>(&mut self, entry: impl Callee, input: impl IntoValue) -> Result<Option<T>, Error> {
        let _ = self.evaluate_in(Mode::ToCompletion, entry, input)?;
        if self.runtime.class_of(self.runtime.roots.result) == Raw::class(ty::UNDEFINED_TYPE) {
            return Ok(None);
        }
        self.result().map(Some)
    }

    /// Like [`Vm::evaluate`], but it may be suspended. To [`Vm::result`], `runtime.UNDEFINED` is None.
    pub fn begin_evaluation(&mut self, entry: impl Callee, input: impl IntoValue) -> Result<Progress, Error> {
        self.evaluate_in(Mode::Suspendable, entry, input)
    }

    fn evaluate_in(&mut self, mode: Mode, entry: impl Callee, input: impl IntoValue) -> Result<Progress, Error> {
        self.require_idle()?;
        let entry = entry.find(self)?;
        self.reset_budget();
        self.enter(mode, Sequel::AfterCall, |runtime, host| {
            Context::new(runtime, &mut host.store).contained(|context| {
                let input = context.make_document(input)?;
                context.set_policy_fields([(field::INPUT, input), (field::EVALUATING, Raw::TRUE)])
            })?;
            runtime.run_call(host, entry, &[])
        })
    }

    /// What the rules did in the last evaluation, run or call.
    pub fn rule_stats(&self) -> RuleStats {
        let count = |name| self.runtime.field(self.runtime.known_policy()?, name)?.as_small()?.try_into().ok();
        RuleStats { computed: count(field::COMPUTED).unwrap_or(0), cache_hits: count(field::HITS).unwrap_or(0) }
    }
}
