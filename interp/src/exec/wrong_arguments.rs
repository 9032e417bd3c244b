//! Arguments that don't fit a script's function, in CPython's words.

use core::ops::Range;

use keelback_bytecode::Function;

use super::bind::Binding;
use super::call::Keywords;
use crate::error::Part;
use crate::{Res, Scratch, Stop, Value, Vm, sym};

impl Vm {
    #[cold]
    pub(super) fn positional_only_by_keyword(&mut self, binding: &Binding, function: &Function<'_>) -> Res<()> {
        let mut names = Scratch::new(self);
        for parameter in function.parameters.iter().take(function.positional_only.into()) {
            let name = self.symbol(binding.code.unit, parameter);
            let is_given = match binding.call.keywords {
                Keywords::Listed(unit, given) => given.iter().any(|given| self.symbol(unit, given) == name),
                Keywords::Dict(given) => self.get_by_text(given, name)?.is_some(),
                Keywords::None => false,
            };
            if is_given {
                names.push_str(self, if names.is_empty() { "" } else { ", " })?;
                self.write_part(&mut names, name.into())?;
            }
        }
        let (name, names) = (self.function_name(binding), Part::Str(names.to_str(self)?));
        Err(fail!(
            self,
            TYPE_ERROR,
            "{}() got some positional-only arguments passed as keyword arguments: '{}'",
            name,
            names
        ))
    }

    pub(super) fn function_name(&self, binding: &Binding) -> Part<'static> {
        match self.get_name(self.function_attributes(binding.callee), sym::__QUALNAME__) {
            Some(name) => Part::Str(name),
            None => Part::Name(self.symbol(binding.code.unit, self.function(binding.code).map_or(0, |f| f.name))),
        }
    }

    #[cold]
    pub(super) fn missing_arguments(
        &mut self,
        binding: &Binding,
        function: &Function<'_>,
        what: &str,
        positions: Range<usize>,
        missing: usize,
    ) -> Res<()> {
        let (mut names, mut listed) = (Scratch::new(self), 0);
        for position in positions {
            if self.stack.values()[binding.call.at + position] == Value::UNBOUND {
                listed += 1;
                let opening = match (listed, missing) {
                    (1, _) => "'",
                    (2, 2) => " and '",
                    _ if listed == missing => ", and '",
                    _ => ", '",
                };
                let name = self.symbol(binding.code.unit, function.parameters.get(position).unwrap_or(0));
                for part in [opening.into(), Part::Name(name), "'".into()] {
                    self.write_part(&mut names, part)?;
                }
            }
        }
        let (name, names) = (self.function_name(binding), Part::Str(names.to_str(self)?));
        Err(fail!(
            self,
            TYPE_ERROR,
            "{}() missing {} required {} argument{}: {}",
            name,
            missing,
            what,
            plural(missing),
            names
        ))
    }

    #[cold]
    pub(super) fn too_many_arguments(&mut self, binding: &Binding) -> Stop {
        let Binding { code, call, .. } = *binding;
        let (name, most) = (self.function_name(binding), usize::from(code.positional));
        let fewest = binding.defaults_end().saturating_sub(self.item_count(binding.defaults)).min(most);
        let keyword_only = &self.stack.values()[call.at + most..call.at + usize::from(code.named)];
        let keyword_only = keyword_only.iter().filter(|&&value| value != Value::UNBOUND).count();
        let takes = if fewest < most {
            self.message("from {} to {} positional arguments", &[fewest.into(), most.into()])
        } else {
            self.message("{} positional argument{}", &[most.into(), plural(most).into()])
        };
        let given = takes.and_then(|_| match keyword_only {
            0 => self.message("{} {}", &[call.count.into(), if call.count == 1 { "was" } else { "were" }.into()]),
            _ => self.message(
                "{} positional argument{} (and {} keyword-only argument{}) were",
                &[call.count.into(), plural(call.count).into(), keyword_only.into(), plural(keyword_only).into()],
            ),
        });
        match (takes, given) {
            (Ok(takes), Ok(given)) => {
                fail!(self, TYPE_ERROR, "{}() takes {} but {} given", name, Part::Str(takes), Part::Str(given))
            }
            (Err(stop), _) | (_, Err(stop)) => stop,
        }
    }
}

pub(super) fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}
