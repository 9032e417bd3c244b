//! Wrong arguments to a builtin, which CPython words differently from those to a script's function.

use keelback_bytecode::{Function, flags};

use super::bind::Binding;
use super::wrong_arguments::plural;
use crate::error::Part;
use crate::unit::UnitId;
use crate::{Stop, Vm};

/// How a builtin is called in messages.
struct Names<'a> {
    qualified: &'a str,
    short: &'a str,
    /// 1 if the first parameter is `self` or `cls`, which is not counted.
    hidden: usize,
    is_class: bool,
}

impl Vm {
    /// None for a function of a library module, most of which are Python in CPython too.
    fn builtin_names(&self, function: &Function<'_>) -> Option<Names<'static>> {
        let image = self.image(UnitId::Prelude);
        let qualified =
            core::str::from_utf8(image.string_bytes(function.name)?).ok().filter(|_| function.module == 0)?;
        let first = function.parameters.get(0).and_then(|name| image.string_bytes(name));
        let hidden = usize::from(matches!(first, Some(b"self" | b"cls")) && qualified.contains('.'));
        Some(match qualified.split_once('.') {
            Some((class, "__new__" | "__init__" | "__construct__")) => {
                Names { qualified: class, short: class, hidden, is_class: true }
            }
            Some((_, short)) => Names { qualified, short, hidden, is_class: false },
            None => Names { qualified, short: qualified, hidden, is_class: false },
        })
    }

    #[cold]
    pub(super) fn refuse_builtin_keyword(&mut self, function: &Function<'_>, keyword: Part<'_>) -> Option<Stop> {
        let names = self.builtin_names(function)?;
        Some(if function.parameters.len() <= usize::from(function.positional_only).max(names.hidden) {
            fail!(self, TYPE_ERROR, "{}() takes no keyword arguments", names.qualified)
        } else {
            fail!(self, TYPE_ERROR, "'{}' is an invalid keyword argument for {}()", keyword, names.short)
        })
    }

    #[cold]
    pub(super) fn wrong_builtin_count(&mut self, binding: &Binding, function: &Function<'_>) -> Option<Stop> {
        let names = self.builtin_names(function).filter(|_| !binding.callee.is_handle())?;
        let Some(given) = binding.call.count.checked_sub(names.hidden) else {
            return Some(fail!(self, TYPE_ERROR, "unbound method {}() needs an argument", names.qualified));
        };
        let named = function.parameters.len().saturating_sub(names.hidden);
        let most = usize::from(function.positional).saturating_sub(names.hidden);
        let fewest = named.saturating_sub(self.item_count(binding.defaults)).min(most);
        let is_exact = fewest == most && function.flags & flags::VAR_POSITIONAL == 0;
        let (bound, limit) = if given < fewest { ("at least ", fewest) } else { ("at most ", most) };
        Some(match limit {
            _ if given < fewest && binding.call.count >= function.positional_only.into() => return None,
            0 if named > 0 => fail!(self, TYPE_ERROR, "{}() takes no positional arguments", names.short),
            0 => fail!(self, TYPE_ERROR, "{}() takes no arguments ({} given)", names.qualified, given),
            1 if is_exact && named == 1 && !names.is_class => {
                fail!(self, TYPE_ERROR, "{}() takes exactly one argument ({} given)", names.qualified, given)
            }
            _ => {
                let bound = if is_exact { "" } else { bound };
                fail!(
                    self,
                    TYPE_ERROR,
                    "{} expected {}{} argument{}, got {}",
                    names.short,
                    bound,
                    limit,
                    plural(limit),
                    given
                )
            }
        })
    }
}
