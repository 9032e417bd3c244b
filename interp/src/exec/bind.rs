//! Matches a call's arguments to a function's parameters, in place on the stack.

use core::ops::Range;

use keelback_bytecode::{Function, flags};

use super::call::{Call, Keywords};
use crate::code::CodeRef;
use crate::error::Part;
use crate::feature::Feature;
use crate::{Res, Sym, Value, Vm, sym};

/// One call being bound.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub code: CodeRef,
    pub callee: Value,
    pub defaults: Value,
    pub call: Call,
}

impl Binding {
    /// A builtin's defaults cover its last named parameters; a script function's, its last positional ones.
    pub fn defaults_end(&self) -> usize {
        if self.callee.is_handle() { self.code.positional.into() } else { self.code.named.into() }
    }
}

impl Vm {
    pub(crate) fn keyword_count(&self, keywords: Keywords) -> usize {
        match keywords {
            Keywords::None => 0,
            Keywords::Listed(_, names) => names.len(),
            Keywords::Dict(dict) => self.as_table(dict).map_or(0, |dict| dict.len()),
        }
    }

    pub(crate) fn tuple_from_stack(&mut self, range: Range<usize>) -> Res<Value> {
        let tuple = self.new_blank_tuple(range.len())?;
        self.in_pieces::<Value>(range.len(), |vm, piece| {
            if let Some(object) = vm.heap.get_mut::<crate::objects::sequence::Tuple>(tuple) {
                object.items_mut()[piece.clone()].copy_from_slice(&vm.stack.values()[range.start..][piece]);
            }
        })?;
        Ok(tuple)
    }

    /// Leaves a value for each parameter on the stack, from `call.at` on.
    #[inline]
    pub(super) fn bind(&mut self, code: CodeRef, callee: Value, defaults: Value, call: Call) -> Res<()> {
        let plain = matches!(call.keywords, Keywords::None) && call.count <= code.positional.into();
        if plain && call.count == code.parameter_registers() {
            return Ok(());
        }
        let binding = Binding { code, callee, defaults, call };
        self.reach_to(call.at + code.parameter_registers())?;
        if plain && code.flags & flags::VAR_KEYWORD == 0 && self.fill_with_defaults(&binding) {
            return Ok(());
        }
        self.require(Feature::Binding)?;
        #[cfg(not(in_place))]
        if self.bind_quickly(&binding)? {
            return Ok(());
        }
        self.bind_in_general(&binding)
    }

    /// The common case: all that is missing comes from the tuple of defaults.
    fn fill_with_defaults(&mut self, binding: &Binding) -> bool {
        let (Call { at, count, .. }, named) = (binding.call, usize::from(binding.code.named));
        let defaults =
            self.heap.get::<crate::objects::sequence::Tuple>(binding.defaults).map_or(&[][..], |t| t.items());
        let Some(first) = defaults.len().checked_sub(named - count).filter(|_| binding.defaults_end() == named) else {
            return false;
        };
        let values = self.stack.values_mut();
        values[at + count..at + named].iter_mut().zip(&defaults[first..]).for_each(|(place, &value)| *place = value);
        if binding.code.flags & flags::VAR_POSITIONAL != 0 {
            values[at + named] = self.roots.empty_tuple;
        }
        true
    }

    #[inline(never)]
    fn bind_in_general(&mut self, binding: &Binding) -> Res<()> {
        let Binding { code, call, .. } = *binding;
        let function = self.function(code).ok_or_else(|| self.misuse())?;
        let (at, named, placed) = (call.at, usize::from(code.named), call.count.min(code.positional.into()));

        // The keywords' values move out of the way of the parameters.
        let listed = at + call.count..call.end();
        let parked = call.end().max(at + code.parameter_registers());
        self.reach_to(parked + listed.len())?;
        self.stack.values_mut().copy_within(listed, parked);

        let rest =
            (code.flags & flags::VAR_POSITIONAL != 0).then(|| self.tuple_from_stack(at + placed..at + call.count));
        let rest = rest.transpose()?;
        let others = (code.flags & flags::VAR_KEYWORD != 0).then(|| self.new_dict()).transpose()?;
        self.stack.values_mut()[at + placed..at + named].fill(Value::UNBOUND);
        for (place, value) in (at + named..).zip(rest.into_iter().chain(others)) {
            self.stack.values_mut()[place] = value;
        }

        match call.keywords {
            Keywords::None => {}
            Keywords::Listed(unit, names) => {
                for (position, name) in names.iter().enumerate() {
                    let (name, value) = (self.symbol(unit, name), self.stack.values()[parked + position]);
                    self.bind_keyword(binding, &function, Some(name), Value::NONE, value, others)?;
                }
            }
            Keywords::Dict(dict) => {
                self.require(Feature::Dynamic)?;
                let mut next = 0;
                while let Some((place, key, value)) = self.table_entry_from(dict, next)? {
                    self.charge(1)?;
                    let key = self.plain(key);
                    if key.kind() != crate::Kind::Str {
                        return Err(fail!(self, TYPE_ERROR, "keywords must be strings"));
                    }
                    let name = self.find_symbol(key)?;
                    self.bind_keyword(binding, &function, name, key, value, others)?;
                    next = place + 1;
                }
            }
        }
        if placed < call.count && rest.is_none() {
            return Err(self
                .wrong_builtin_count(binding, &function)
                .unwrap_or_else(|| self.too_many_arguments(binding)));
        }
        self.fill_gaps(binding, &function)
    }

    /// `key` is the name as a str, or None if there is none yet.
    fn bind_keyword(
        &mut self,
        binding: &Binding,
        function: &Function<'_>,
        name: Option<Sym>,
        key: Value,
        value: Value,
        others: Option<Value>,
    ) -> Res<()> {
        self.require(Feature::Dynamic)?;
        let is_it = |parameter| Some(self.symbol(binding.code.unit, parameter)) == name;
        let position = function.parameters.iter().position(is_it);
        let shown = name.map_or(Part::Str(key), Part::Name);
        let problem = match (position, others) {
            (Some(position), _) if position >= function.positional_only.into() => {
                let place = &mut self.stack.values_mut()[binding.call.at + position];
                if core::mem::replace(place, value) == Value::UNBOUND {
                    return Ok(());
                }
                "{}() got multiple values for argument '{}'"
            }
            (_, Some(others)) => {
                let key = name.filter(|_| key.is_none()).map_or(Ok(key), |name| self.symbol_str(name))?;
                return self.table_set(others, key, value);
            }
            _ if !binding.callee.is_handle()
                && let Some(stop) = self.refuse_builtin_keyword(binding, function, shown) =>
            {
                return Err(stop);
            }
            (Some(_), None) => return self.positional_only_by_keyword(binding, function),
            (None, None) => "{}() got an unexpected keyword argument '{}'",
        };
        Err(fail!(self, TYPE_ERROR, problem, self.function_name(binding), shown))
    }

    fn default_for(&mut self, binding: &Binding, function: &Function<'_>, position: usize) -> Res<Option<Value>> {
        if position < binding.defaults_end() {
            let place = (self.item_count(binding.defaults) + position).checked_sub(binding.defaults_end());
            return Ok(place.and_then(|place| self.item(binding.defaults, place)));
        }
        let defaults = self.get_name(self.function_attributes(binding.callee), sym::__KWDEFAULTS__);
        let Some(defaults) = defaults.filter(|&defaults| self.as_table(defaults).is_some()) else { return Ok(None) };
        let name = self.symbol_str(self.symbol(binding.code.unit, function.parameters.get(position).unwrap_or(0)))?;
        self.table_get(defaults, name)
    }

    fn fill_gaps(&mut self, binding: &Binding, function: &Function<'_>) -> Res<()> {
        let (at, positional) = (binding.call.at, usize::from(binding.code.positional));
        for (what, positions) in
            [("positional", 0..positional), ("keyword-only", positional..binding.code.named.into())]
        {
            let mut missing = 0;
            for position in positions.clone() {
                if self.stack.values()[at + position] == Value::UNBOUND {
                    match self.default_for(binding, function, position)? {
                        Some(default) => self.stack.values_mut()[at + position] = default,
                        None => missing += 1,
                    }
                }
            }
            if missing > 0 {
                if let Some(stop) = self.wrong_builtin_count(binding, function) {
                    return Err(stop);
                }
                return self.missing_arguments(binding, function, what, positions, missing);
            }
        }
        Ok(())
    }
}
