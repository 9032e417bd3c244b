//! Matches a call's arguments to its callee's parameters, as the code is compiled.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_bytecode::{Instr, flags};
use keelback_interp::code::CodeRef;
use keelback_interp::exec::call::FREE_SPREAD;
use keelback_interp::exec::quick_bind::FREE_NAME_BYTES;
use keelback_interp::objects::function::Function;
use keelback_interp::{Kind, Sym, Value};

use super::values::PAYLOAD;
use super::{Builder, Halt, Step};
use crate::ir::{Alias, NodeId, Reason, Repr};
use crate::runtime::pure;

/// A dict of no more keywords than this is free to make.
const MAX_GATHERED_KEYWORDS: usize = 8;

#[derive(Clone)]
pub struct Arguments {
    /// The register at which the callee's can start.
    pub first: u32,
    pub positional: Vec<NodeId>,
    pub keywords: Vec<(Sym, NodeId)>,
}

impl Arguments {
    /// Puts another before the rest. The place below the callee must be free.
    pub fn prepend(&mut self, first: NodeId) {
        self.first -= 1;
        self.positional.insert(0, first);
    }
}

impl Builder<'_> {
    /// The value of each parameter. None if the call is wrong, or if binding it would be charged for.
    pub(super) fn bind(&mut self, callee: NodeId, code: CodeRef, arguments: &Arguments) -> Option<Vec<NodeId>> {
        let (function, positional) = (self.vm.function(code)?, usize::from(code.positional));
        let has_rest = code.flags & flags::VAR_POSITIONAL != 0;
        if arguments.positional.len() > positional + if has_rest { u8::MAX.into() } else { 0 } {
            return None;
        }
        let (placed, rest) = arguments.positional.split_at(arguments.positional.len().min(positional));
        let names: Vec<_> = function.parameters.iter().map(|name| self.vm.symbol(code.unit, name)).collect();
        let mut parameters: Vec<_> = placed.iter().copied().map(Some).collect();
        parameters.resize(code.named.into(), None);
        let mut others = (code.flags & flags::VAR_KEYWORD != 0).then(Vec::new);
        for &(name, value) in &arguments.keywords {
            let position = names.iter().position(|&parameter| parameter == name);
            match position.filter(|&position| position >= function.positional_only.into()) {
                Some(position) if parameters[position].replace(value).is_some() => return None,
                Some(_) => {}
                None => others
                    .as_mut()
                    .filter(|others| others.len() < 2 * MAX_GATHERED_KEYWORDS)?
                    .extend([self.name_as_str(name)?, value]),
            }
        }
        for (position, parameter) in parameters.iter_mut().enumerate().filter(|(_, parameter)| parameter.is_none()) {
            *parameter = Some(self.default(callee, code, position, names[position])?);
        }
        let rest = has_rest.then(|| self.new_tuple(rest));
        let others = match others {
            Some(others) => Some(self.new_record(&others)?),
            None => None,
        };
        parameters.into_iter().chain(rest.into_iter().chain(others).map(Some)).collect()
    }

    fn name_as_str(&mut self, name: Sym) -> Option<NodeId> {
        (self.vm.symbol_text(name).len() <= FREE_NAME_BYTES).then_some(())?;
        let text = self.vm.symbol_str(name).ok()?;
        Some(self.value(text))
    }

    fn default(&mut self, callee: NodeId, code: CodeRef, position: usize, name: Sym) -> Option<NodeId> {
        // A builtin's defaults cover its last named parameters; a script function's, its last positional ones.
        let (defaults, end) = if self.known_kind(callee) == Some(Kind::Builtin) {
            (code.defaults, usize::from(code.named))
        } else if position < code.positional.into() {
            (self.guess_defaults(callee)?, code.positional.into())
        } else {
            let name = (self.failures(Reason::Operand) == 0).then(|| self.int(name.0.into()))?;
            return Some(self.lookup_until(Alias::TableValues, pure::keyword_default, callee, name));
        };
        let default = self.vm.item(defaults, (self.vm.item_count(defaults) + position).checked_sub(end)?)?;
        Some(self.value(default))
    }

    fn guess_defaults(&mut self, callee: NodeId) -> Option<Value> {
        let defaults =
            self.vm.as_function(self.sample(callee)?).filter(|_| self.failures(Reason::Constant) == 0)?.defaults;
        let entry = self.entry(callee, Kind::Function);
        let own = self.load(entry, PAYLOAD + Function::DEFAULTS_OFFSET, 8, Alias::Runtime, Repr::Boxed);
        self.value(defaults);
        self.guess_constant(own, defaults);
        Some(defaults)
    }

    /// The arguments of a `CallSpread` that is guessed to pass as many as it has been seen to, and no keywords.
    pub(super) fn spread_arguments(&mut self, instr: Instr) -> Step<Arguments> {
        let (sequence, keywords) = (self.get(instr.b + 2), self.get(instr.b + 3));
        let parts = self.parts_of_new(sequence, Kind::Tuple);
        let sample = self.sample(sequence).filter(|&sample| self.vm.items(sample).is_some());
        let count = parts.as_ref().map(Vec::len).or(sample.map(|sample| self.vm.item_count(sample)));
        let count = count.filter(|&count| count <= FREE_SPREAD && self.failures(Reason::Operand) == 0);
        let count = count.ok_or(Halt::General)?;
        if self.known_kind(keywords) != Some(Kind::None) {
            self.require_empty_dict(keywords);
        }
        let positional =
            parts.unwrap_or_else(|| self.exact_items(sequence, sample.map_or(Kind::Tuple, Value::kind), count));
        Ok(Arguments { first: u32::from(instr.b) + 2, positional, keywords: Vec::new() })
    }

    pub(super) fn require_empty_dict(&mut self, dict: NodeId) {
        let len = self.len_of_table(dict, Kind::Dict);
        self.require(IntCC::Equal, len, 0);
    }
}
