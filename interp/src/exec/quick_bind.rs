//! Binds the everyday calls with keywords or `*args` without reading the function's record. It charges nothing, as
//! the long way wouldn't for these, and leaves every mistake to that.

use keelback_bytecode::flags;

use super::bind::Binding;
use super::call::Keywords;
use crate::code::KNOWN_PARAMETERS;
use crate::{Res, Sym, Value, Vm, sym};

/// Making a str of a longer name is charged for.
pub const FREE_NAME_BYTES: usize = 15;
/// A dict with no more places is searched in order.
const FEW_DEFAULTS: usize = 8;

impl Vm {
    /// The default of a script function's keyword-only parameter, if that is free to find.
    pub fn keyword_default(&self, function: Value, name: Sym) -> Option<Value> {
        let defaults = self.as_table(self.get_name(self.function_attributes(function), sym::__KWDEFAULTS__)?)?;
        let (name, pairs) = (self.symbol_text(name), defaults.pairs());
        if name.len() > FREE_NAME_BYTES || pairs.len() > FEW_DEFAULTS {
            return None;
        }
        let short = Value::short_str(&name);
        for &[key, value] in pairs {
            if Some(key) == short || !key.is_short_str() && *self.as_text(key)? == *name {
                return Some(value);
            }
        }
        None
    }

    /// The value of each named parameter, if every keyword names one and none is missing.
    #[inline]
    fn gather_parameters(&self, binding: &Binding, parameters: &mut [Value]) -> Option<()> {
        let Binding { code, call, callee, defaults } = *binding;
        let (values, placed) = (self.stack.values().get(call.at..call.end())?, call.count.min(code.positional.into()));
        parameters.iter_mut().zip(&values[..placed]).for_each(|(parameter, &value)| *parameter = value);
        match call.keywords {
            Keywords::None => {}
            Keywords::Dict(dict) => self.as_table(dict)?.pairs().is_empty().then_some(())?,
            Keywords::Listed(unit, names) => {
                for (name, &value) in names.iter().zip(&values[call.count..]) {
                    let name = self.symbol(unit, name);
                    let position = code.keyword_names.iter().position(|&known| known == name)?;
                    let free = position >= usize::from(code.positional_only);
                    *parameters.get_mut(position).filter(|old| free && **old == Value::UNBOUND)? = value;
                }
            }
        }
        let (defaults, end) = (self.items(defaults).unwrap_or_default(), binding.defaults_end());
        for (position, parameter) in parameters.iter_mut().enumerate().filter(|(_, value)| **value == Value::UNBOUND) {
            *parameter = match position < end {
                true => defaults[(defaults.len() + position).checked_sub(end)?],
                false => self.keyword_default(callee, code.keyword_names[position])?,
            };
        }
        Some(())
    }

    /// Says whether it bound the call. If not, nothing has changed.
    #[inline(never)]
    pub(super) fn bind_quickly(&mut self, binding: &Binding) -> Res<bool> {
        let Binding { code, call, .. } = *binding;
        let (positional, has_rest) = (usize::from(code.positional), code.flags & flags::VAR_POSITIONAL != 0);
        let mut room = [Value::UNBOUND; KNOWN_PARAMETERS];
        let Some(parameters) = room.get_mut(..code.named.into()).filter(|_| has_rest || call.count <= positional)
        else {
            return Ok(false);
        };
        if self.gather_parameters(binding, parameters).is_none() {
            return Ok(false);
        }
        let extra = call.at + call.count.min(positional)..call.at + call.count;
        let rest = has_rest.then(|| self.tuple_from_stack(extra)).transpose()?;
        let others = (code.flags & flags::VAR_KEYWORD != 0).then(|| self.new_dict()).transpose()?;
        let mut places = self.stack.values_mut()[call.at..].iter_mut();
        parameters.iter().zip(&mut places).for_each(|(&value, place)| *place = value);
        rest.into_iter().chain(others).zip(places).for_each(|(value, place)| *place = value);
        Ok(true)
    }
}
