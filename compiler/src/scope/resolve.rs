//! Links each use of a name to a variable, and decides which variables need cells.

use std::collections::HashSet;

use super::{Analyzer, Binding, Declaration, Dialect, ScopeId, ScopeKind, Scopes, Variable, VariableId};
use crate::diagnostic::{Result, error};
use crate::names::Name;

/// Variables beyond this many in a function get no register, which leaves room for temporaries.
const MAX_REGISTER_VARIABLES: usize = 160;

impl Analyzer<'_> {
    /// Scopes are numbered outside in, so a variable exists before any inner scope looks for it.
    pub(super) fn resolve(mut self) -> Result<Scopes> {
        let mut captured = HashSet::new();
        for scope in (0..self.found.scopes.len()).map(ScopeId) {
            for index in 0..self.found[scope].symbols.len() {
                let binding = self.binding(scope, index)?;
                let (name, symbol) = &mut self.found.scopes[scope.0].symbols[index];
                symbol.binding = binding;
                let (name, writes, is_read) = (*name, symbol.writes, symbol.is_read);
                match binding {
                    Binding::Variable(variable) => self.capture(variable, scope, writes > 0, &mut captured),
                    Binding::Global if writes > 0 => *self.found.global_writes.entry(name).or_default() += writes,
                    _ => {}
                }
                if binding == Binding::Global && is_read {
                    self.found.global_reads.insert(name);
                }
            }
        }
        Ok(self.found)
    }

    fn binding(&mut self, scope: ScopeId, index: usize) -> Result<Binding> {
        let (name, ref symbol) = self.found[scope].symbols[index];
        Ok(match (symbol.declaration, self.found[scope].kind) {
            (Some((Declaration::Global, _)), _) | (_, ScopeKind::Module) => Binding::Global,
            (Some((Declaration::Nonlocal, span)), _) => match self.outer_variable(scope, name) {
                Some(variable) => Binding::Variable(variable),
                None => return Err(error(format!("no binding for nonlocal '{}' found", &self.ast.names[name]), span)),
            },
            _ if symbol.writes == 0 => self.outer_variable(scope, name).map_or(Binding::Global, Binding::Variable),
            (None, ScopeKind::Class) => Binding::Namespace,
            (None, _) => {
                let overflows = !symbol.is_parameter && self.found[scope].variables.len() >= MAX_REGISTER_VARIABLES;
                let overflows = overflows && self.found[scope].frame == scope;
                let variable = Variable {
                    name,
                    in_cell: overflows,
                    overflows,
                    is_walrus_target: symbol.is_walrus_target,
                    annotation: symbol.annotation,
                    frame: self.found[scope].frame,
                    settled: symbol.settled.filter(|_| symbol.writes == 1),
                };
                Binding::Variable(self.add_variable(scope, variable))
            }
        })
    }

    fn add_variable(&mut self, scope: ScopeId, variable: Variable) -> VariableId {
        let id = VariableId(self.found.variables.len());
        self.found.variables.push(variable);
        self.found.scopes[scope.0].variables.push(id);
        id
    }

    fn outer_variable(&mut self, mut scope: ScopeId, name: Name) -> Option<VariableId> {
        loop {
            scope = self.found[scope].parent?;
            match (self.found[scope].kind, self.found[scope].symbol(name)) {
                (ScopeKind::Class, _) if name == Name::CLASS => return self.class_cell(scope),
                (ScopeKind::Class, _) | (_, None) => {}
                (_, Some(symbol)) => match symbol.binding {
                    Binding::Variable(variable) => return Some(variable),
                    _ => return None,
                },
            }
        }
    }

    fn class_cell(&mut self, class: ScopeId) -> Option<VariableId> {
        let is_constant = self.dialect == Dialect::Builtins && self.found[class].parent == Some(ScopeId::MODULE);
        if !is_constant && self.found[class].class_cell.is_none() {
            let variable = Variable {
                name: Name::CLASS,
                in_cell: true,
                overflows: false,
                is_walrus_target: false,
                annotation: None,
                frame: class,
                settled: None,
            };
            self.found.scopes[class.0].class_cell = Some(self.add_variable(class, variable));
        }
        self.found[class].class_cell
    }

    /// Passes a variable down through every frame between its own and `user`.
    fn capture(
        &mut self,
        id: VariableId,
        user: ScopeId,
        is_written: bool,
        captured: &mut HashSet<(usize, VariableId)>,
    ) {
        let Scopes { scopes, variables, .. } = &mut self.found;
        let (variable, mut frame) = (&mut variables[id.0], scopes[user.0].frame);
        if frame == variable.frame {
            return;
        }
        let made_at = scopes[user.0].opened_at;
        let is_settled = variable.settled.is_some_and(|s| (s.since..self.block_ends[s.block]).contains(&made_at));
        variable.in_cell |= is_written || !is_settled;
        while frame != variable.frame && captured.insert((frame.0, id)) {
            scopes[frame.0].captures.push(id);
            frame = scopes[frame.0].parent.map_or(variable.frame, |parent| scopes[parent.0].frame);
        }
    }
}
