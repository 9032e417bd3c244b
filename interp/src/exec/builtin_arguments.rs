//! Wrong arguments to a builtin, which CPython words differently from those to a script's function.

use keelback_bytecode::{Function, flags};

use super::bind::Binding;
use super::wrong_arguments::plural;
use crate::error::Part;
use crate::feature::is_dynamic;
use crate::unit::UnitId;
use crate::{ClassId, Stop, Value, Vm, ty};

/// How a builtin is called in messages.
struct Names<'a> {
    qualified: Part<'a>,
    short: &'a str,
    /// 1 if the first parameter is `self` or `cls`, which is not counted.
    hidden: usize,
    is_class: bool,
}

impl Vm {
    /// The class and the name under which scripts know a private function of the library, such as `_text_upper`.
    /// Several classes may share it, so the receiver decides, if there is one.
    pub(crate) fn shared_method_name(&self, function: u32, receiver: Value) -> Option<(&'static str, &'static str)> {
        let image = self.image(UnitId::Prelude);
        let text = |string: u32| core::str::from_utf8(image.string_bytes(string)?).ok();
        text(image.function(function)?.name)?.strip_prefix('_')?;
        let rank = |&(class, _): &(ClassId, u16)| (!self.is_instance(receiver, class), class != ty::STR);
        let (class, name) = self.library.owners(function).min_by_key(rank)?;
        text(self.library.class(class).name.into()).zip(text(name.into()))
    }

    fn shared_method_names(&mut self, binding: &Binding, hidden: usize) -> Option<Names<'static>> {
        let receiver = self.stack.values().get(binding.call.at).filter(|_| binding.call.count > 0).copied();
        let (class, short) = self.shared_method_name(binding.code.index, receiver.unwrap_or(Value::NONE))?;
        let qualified = Part::Str(self.message("{}.{}", &[class.into(), short.into()]).ok()?);
        Some(Names { qualified, short, hidden, is_class: false })
    }

    /// None for a function of a library module, most of which are Python in CPython too.
    fn builtin_names(&mut self, binding: &Binding, function: &Function<'_>) -> Option<Names<'static>> {
        let image = self.image(UnitId::Prelude);
        let qualified =
            core::str::from_utf8(image.string_bytes(function.name)?).ok().filter(|_| function.module == 0)?;
        let first = function.parameters.get(0).and_then(|name| image.string_bytes(name));
        let is_method = matches!(first, Some(b"self" | b"cls"));
        if is_dynamic()
            && let Some(names) = self.shared_method_names(binding, is_method.into())
        {
            return Some(names);
        }
        let hidden = usize::from(is_method && qualified.contains('.'));
        Some(match qualified.split_once('.') {
            Some((class, "__new__" | "__init__" | "__construct__")) => {
                Names { qualified: class.into(), short: class, hidden, is_class: true }
            }
            Some((_, short)) => Names { qualified: qualified.into(), short, hidden, is_class: false },
            None => Names { qualified: qualified.into(), short: qualified, hidden, is_class: false },
        })
    }

    #[cold]
    pub(super) fn refuse_builtin_keyword(
        &mut self,
        binding: &Binding,
        function: &Function<'_>,
        keyword: Part<'_>,
    ) -> Option<Stop> {
        let names = self.builtin_names(binding, function)?;
        Some(if function.parameters.len() <= usize::from(function.positional_only).max(names.hidden) {
            fail!(self, TYPE_ERROR, "{}() takes no keyword arguments", names.qualified)
        } else {
            fail!(self, TYPE_ERROR, "'{}' is an invalid keyword argument for {}()", keyword, names.short)
        })
    }

    #[cold]
    pub(super) fn wrong_builtin_count(&mut self, binding: &Binding, function: &Function<'_>) -> Option<Stop> {
        let names = self.builtin_names(binding, function).filter(|_| !binding.callee.is_handle())?;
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
