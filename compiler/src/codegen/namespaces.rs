//! `globals()`, `locals()`, `vars()` and `dir()`. Frames keep no names, so these calls are spelled out here.

use keelback_bytecode::{Helper, Import, Op};

use super::regions::RegionKind;
use super::variables::NAMESPACE;
use super::{Generator, Reg};
use crate::names::Name;
use crate::scope::ScopeKind;

impl Generator<'_, '_> {
    /// Pushes the result of calling the global `name` without arguments, if it is one of these builtins.
    pub(super) fn push_namespace_call(&mut self, name: Name) -> Option<Reg> {
        match &self.ast.names[name] {
            _ if !self.is_external(name) => None,
            "globals" => Some(self.push_globals()),
            "locals" | "vars" => Some(self.push_locals()),
            "dir" => {
                let window = self.begin_helper(Helper::SortedNames);
                self.push_locals();
                Some(self.finish_call(window))
            }
            _ => None,
        }
    }

    fn push_globals(&mut self) -> Reg {
        let (module, attribute) = (self.push(), self.writer.string("__dict__"));
        self.load_module(module, Import::Module(self.module_index()));
        self.emit_extra(Op::GetAttr, [module, module, 0], attribute);
        module
    }

    fn push_locals(&mut self) -> Reg {
        let scope = &self.scopes[self.frame.scope];
        match scope.kind {
            ScopeKind::Module => return self.push_globals(),
            ScopeKind::Class => return self.push_copy(NAMESPACE),
            _ => {}
        }
        let dict = self.push();
        self.emit(Op::BuildDict, dict, 0, 0);
        for &variable in scope.variables.iter().chain(&scope.captures) {
            let (unbound, next) = (self.enter_guarded(RegionKind::Try), self.label());
            let (key, value) = (self.push_text(&self.ast.names[self.scopes[variable].name]), self.push());
            self.load_variable(value, variable);
            self.emit(Op::SetItem, dict, key, value);
            self.leave_region();
            self.jump(next);
            self.pop_to(key);
            let exception = self.land(unbound);
            self.pop_to(exception);
            self.place(next);
        }
        dict
    }
}
