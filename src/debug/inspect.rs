//! Evaluates an expression on a copy of the VM, so that looking changes nothing.

use keelback_interp::unit::UnitId;
use keelback_interp::{Value as Raw, Vm as Runtime};

use crate::reference::References;
use crate::reload::Carry;
use crate::run::{Mode, Sequel};
use crate::{Error, FromValue, Program, Ref, Vm};

fn is_name(text: &str) -> bool {
    let mut characters = text.chars();
    characters.next().is_some_and(|first| first == '_' || first.is_alphabetic())
        && characters.all(|character| character == '_' || character.is_alphanumeric())
}

fn module_globals(runtime: &mut Runtime, number: u32) -> Vec<(String, Raw)> {
    let variables = runtime.module(UnitId::Program, number).map(|module| runtime.module_variables(module));
    let named = |(name, value): (_, Raw)| Some((runtime.symbol_text(name).to_string(), value.bound()?));
    variables.into_iter().flatten().filter_map(named).collect()
}

impl Vm {
    /// The value of a Python expression in one of [`Vm::frames`], or with None in the main module.
    ///
    /// It runs on a copy of the VM, under the VM's limits, so it changes no object and no counter. It does print and
    /// call host functions. It takes time in proportion to the live heap, and a [`Ref`] in the result is of no use.
    pub fn inspect<T: FromValue>(&mut self, frame: Option<usize>, expression: &str) -> Result<T, Error> {
        let mut variables = Vec::new();
        if let Some(frame) = frame {
            let located = self.locate(frame)?;
            variables = located.locals(&self.runtime);
            if located.function.module != 0 {
                variables.extend(module_globals(&mut self.runtime, located.function.module));
            }
        }
        self.inspect_with(variables, expression)
    }

    /// `repr` of what a reference holds. Like [`Vm::inspect`], it changes nothing.
    pub fn describe(&mut self, reference: &Ref) -> Result<String, Error> {
        let value = self.host.store.references.get(&self.runtime, reference)?;
        self.inspect_with(vec![("value".to_owned(), value)], "f'{value!r}'")
    }

    /// Of two variables with one name, the first counts.
    fn inspect_with<T: FromValue>(&mut self, mut variables: Vec<(String, Raw)>, expression: &str) -> Result<T, Error> {
        let mut seen = std::collections::HashSet::new();
        variables.retain(|(name, _)| is_name(name) && expression.contains(&**name) && seen.insert(name.clone()));
        let (names, values): (Vec<_>, Vec<_>) = variables.into_iter().unzip();
        let program = Program::compile(&format!("lambda {}: ({expression}\n)", names.join(", ")), "<expression>")?;
        let held = self.convert(|context| context.runtime.new_list(&values))?;
        let mut copy = self.carried_to(&program, Carry::Session { with_scheduler: true }, held)?;
        copy.references = Some(References::default());
        crate::link::link(&mut copy.runtime, &self.host.functions, false)?;

        let (original, watcher) = (self.swap_in(copy), self.host.watcher.take());
        self.host.store.objects.begin_trial();
        self.reset_budget();
        let ran = self.enter(Mode::ToCompletion, Sequel::Nothing, |runtime, host| {
            let function = runtime.run_body(host)?;
            runtime.run_call(host, function, &values)
        });
        let outcome = ran.and_then(|_| self.result());
        self.host.watcher = watcher;
        self.swap_back(original);
        self.host.store.objects.end_trial(true, false);
        outcome
    }
}
