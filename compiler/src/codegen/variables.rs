//! Where variables live, and how names are read, written and deleted.

use keelback_bytecode::{ConstantDef, Helper, Local, Op};

use super::{Generator, GlobalSlot, Reg};
use crate::assembler::{Declaration, Role};
use crate::ast::{Expr, ExprId};
use crate::constants::Constants;
use crate::names::Name;
use crate::scope::{Binding, ScopeId, VariableId};

/// A class body's only parameter.
pub(super) const NAMESPACE: Reg = 0;

/// A closure over more variables than this captures one list of them.
pub(super) const MAX_SEPARATE_CAPTURES: usize = 24;

/// Where a variable's value is, or its cell if it has one.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Register(Reg, Option<Declaration>),
    /// An item of the list in a register.
    Overflow(Reg, usize),
    Capture(u16),
    /// An item of the list that is the only capture.
    PackedCapture(usize),
}

impl<'a> Generator<'a, '_> {
    /// Gives the variables of `scope` their registers. The first `parameters` already have values.
    pub(super) fn declare_variables(&mut self, scope: ScopeId, parameters: usize) {
        let scopes = self.scopes;
        let (overflowing, in_registers): (Vec<VariableId>, Vec<_>) =
            scopes[scope].variables.iter().partition(|&&v| scopes[v].overflows);
        for (index, id) in in_registers.into_iter().enumerate() {
            let (register, in_cell) = (self.push(), scopes[id].in_cell);
            let declaration = (index >= parameters && !in_cell).then(|| self.frame.code.declare(register as u8));
            if index < parameters {
                self.check_parameter(id, register);
            }
            if in_cell {
                if index >= parameters {
                    self.emit(Op::LoadUnbound, register, 0, 0);
                }
                self.emit(Op::NewCell, register, register, 0);
            }
            self.frame.places.insert(id, Place::Register(register, declaration));
            if scope == self.frame.own_scope && !self.settings.strip {
                let name = self.string(scopes[id].name);
                self.frame.function.locals.push(Local { name, register: register as u8, in_cell });
            }
        }
        if !overflowing.is_empty() {
            self.declare_overflow(&overflowing);
        }
    }

    fn declare_overflow(&mut self, variables: &[VariableId]) {
        let (list, unbound, cell) = (self.push(), self.push(), self.push());
        self.emit(Op::BuildList, list, 0, 0);
        self.emit(Op::LoadUnbound, unbound, 0, 0);
        for (index, &id) in variables.iter().enumerate() {
            self.emit(Op::NewCell, cell, unbound, 0);
            self.emit(Op::ListAppend, list, cell, 0);
            self.frame.places.insert(id, Place::Overflow(list, index));
        }
        self.pop_to(unbound);
    }

    pub(super) fn binding(&self, name: Name) -> Binding {
        self.scopes[self.frame.scope].binding(name)
    }

    /// What is constant in the current scope.
    pub(super) fn constants(&self) -> Constants<'a, impl Fn(Name) -> Option<ConstantDef> + use<'a>> {
        let (scope, statics, class) = (&self.scopes[self.frame.scope], self.settings.statics, self.static_class);
        let named = move |name| match name {
            Name::DEBUG => Some(ConstantDef::Bool(true)),
            _ if statics.is_none() || scope.binding(name) != Binding::Global => None,
            Name::CLASS => class.map(ConstantDef::Type),
            _ => statics?.get(&name).cloned(),
        };
        Constants { ast: self.ast, named }
    }

    /// The variable and its register, if the name's value is held directly in one.
    pub(super) fn register_variable(&self, name: Name) -> Option<(VariableId, Reg)> {
        let Binding::Variable(id) = self.binding(name) else { return None };
        match self.frame.places[&id] {
            Place::Register(register, _) if !self.scopes[id].in_cell => Some((id, register)),
            _ => None,
        }
    }

    /// The register that assigning to `target` writes, if that is all it does.
    pub(super) fn target_register(&self, target: ExprId) -> Option<Reg> {
        let Expr::Name(name) = self.ast[target].kind else { return None };
        self.register_variable(name).filter(|&(id, _)| self.variable_type(id).is_none()).map(|(_, register)| register)
    }

    /// Reads a variable that can serve as an operand where it is, because no later operand can change it.
    pub(super) fn variable_operand(&mut self, expr: ExprId) -> Option<Reg> {
        let Expr::Name(name) = self.ast[expr].kind else { return None };
        let (id, register) = self.register_variable(name).filter(|&(id, _)| !self.scopes[id].is_walrus_target)?;
        let outer = std::mem::replace(&mut self.frame.code.offset, self.ast[expr].span.start);
        self.holder(id, register);
        self.frame.code.offset = outer;
        Some(register)
    }

    /// A register with what a closure would capture: the variable's cell, or else its value. May use `spare`.
    pub(super) fn holder(&mut self, id: VariableId, spare: Reg) -> Reg {
        match self.frame.places[&id] {
            Place::Register(register, declaration) => {
                if !self.scopes[id].in_cell {
                    self.check_bound(register, declaration, self.scopes[id].name);
                }
                return register;
            }
            Place::Overflow(list, index) => self.load_item(spare, list, index),
            Place::Capture(index) => self.emit_wide(Op::LoadCapture, spare, index),
            Place::PackedCapture(index) => {
                let list = self.push();
                self.emit_wide(Op::LoadCapture, list, 0);
                self.load_item(spare, list, index);
                self.pop_to(list);
            }
        }
        spare
    }

    fn check_bound(&mut self, register: Reg, declaration: Option<Declaration>, name: Name) {
        self.emit_as(Role::Check(declaration, name), Op::CheckBound, [register, 0, 0], 0);
    }

    pub(super) fn load_variable(&mut self, dst: Reg, id: VariableId) {
        if !self.scopes[id].in_cell {
            let value = self.holder(id, dst);
            return self.copy(dst, value);
        }
        let (top, spare) = (self.frame.top, self.workspace(dst));
        let is_free = matches!(self.frame.places[&id], Place::Capture(_) | Place::PackedCapture(_));
        let (cell, name) = (self.holder(id, spare), self.string(self.scopes[id].name));
        self.emit_extra(Op::LoadCell, [dst, cell, is_free.into()], name);
        self.pop_to(top);
    }

    pub(super) fn global_slot(&mut self, name: Name) -> u16 {
        let slot = *self.global_slots.entry(name).or_insert(self.globals.len());
        if slot == self.globals.len() {
            self.globals.push(GlobalSlot { name, arguments: None });
        }
        u16::try_from(slot).unwrap_or_else(|_| {
            self.fail("program too large: a module may have at most 65,536 global names", self.here());
            0
        })
    }

    pub(super) fn load_global(&mut self, dst: Reg, name: Name) {
        if let Some(statics) = self.settings.statics {
            if let Some(constant) = statics.get(&name) {
                return self.load_constant(dst, constant.clone());
            }
            let may_exist = name == Name::NAME || self.scopes.has_star_import || self.binding(name) != Binding::Global;
            if self.is_external(name) && !may_exist {
                self.fail(&format!("name '{}' is not defined", &self.ast.names[name]), self.here());
            }
        }
        let slot = self.global_slot(name);
        self.emit_wide(Op::LoadGlobal, dst, slot);
    }

    pub(super) fn load(&mut self, dst: Reg, name: Name) {
        if let Some(constant) = (self.constants().named)(name) {
            return self.load_constant(dst, constant);
        }
        let in_class_body = self.frame.scope == self.frame.own_scope && self.frame.may_have_metaclass;
        if self.binding(name) != Binding::Namespace && !in_class_body {
            return self.load_outside_namespace(dst, name);
        }
        let (absent, done) = (self.label(), self.label());
        let (key, found) = (self.push_text(&self.ast.names[name]), self.push());
        self.emit(Op::In, found, key, NAMESPACE);
        self.jump_on(Op::JumpIfFalse, found, absent);
        self.emit(Op::GetItem, dst, NAMESPACE, key);
        self.jump(done);
        self.pop_to(key);
        self.place(absent);
        self.load_outside_namespace(dst, name);
        self.place(done);
    }

    fn load_outside_namespace(&mut self, dst: Reg, name: Name) {
        match self.binding(name) {
            Binding::Variable(id) => self.load_variable(dst, id),
            Binding::Global | Binding::Namespace => self.load_global(dst, name),
        }
    }

    pub(super) fn store(&mut self, name: Name, src: Reg) {
        let Some(wanted) = self.name_type(name) else { return self.store_unchecked(name, src) };
        let top = self.frame.top;
        let checked = self.register_variable(name).map_or_else(|| self.push(), |(_, register)| register);
        self.check(wanted, checked, src, &format!("variable '{}'", &self.ast.names[name]));
        self.store_unchecked(name, checked);
        self.pop_to(top);
    }

    fn store_unchecked(&mut self, name: Name, src: Reg) {
        let top = self.frame.top;
        match (self.binding(name), self.register_variable(name)) {
            (_, Some((_, register))) => self.copy(register, src),
            (Binding::Global, _) => {
                let slot = self.global_slot(name);
                self.emit_wide(Op::StoreGlobal, src, slot);
            }
            (Binding::Variable(id), _) => {
                let spare = self.push();
                let cell = self.holder(id, spare);
                self.emit(Op::StoreCell, cell, src, 0);
            }
            (Binding::Namespace, _) => {
                let key = self.push_text(&self.ast.names[name]);
                self.emit(Op::SetItem, NAMESPACE, key, src);
            }
        }
        self.pop_to(top);
    }

    /// `del name`
    pub(super) fn delete_name(&mut self, name: Name) {
        let top = self.frame.top;
        match self.binding(name) {
            Binding::Global => {
                let slot = self.global_slot(name);
                self.emit_wide(Op::DeleteGlobal, 0, slot);
            }
            Binding::Variable(id) => {
                let value = self.register_variable(name).map_or_else(|| self.push(), |(_, register)| register);
                self.load_variable(value, id);
                self.unbind(name);
            }
            Binding::Namespace => {
                let window = self.begin_helper(Helper::DeleteName);
                self.push_copy(NAMESPACE);
                self.push_text(&self.ast.names[name]);
                self.finish_call(window);
            }
        }
        self.pop_to(top);
    }

    /// Leaves a name without a value, whether or not it has one.
    pub(super) fn unbind(&mut self, name: Name) {
        let top = self.frame.top;
        match (self.binding(name), self.register_variable(name)) {
            (_, Some((_, register))) => self.emit(Op::LoadUnbound, register, 0, 0),
            (Binding::Global, _) => {
                let slot = self.global_slot(name);
                self.emit_wide(Op::DeleteGlobal, 1, slot);
            }
            (Binding::Variable(_), _) => {
                let unbound = self.push();
                self.emit(Op::LoadUnbound, unbound, 0, 0);
                self.store_unchecked(name, unbound);
            }
            (Binding::Namespace, _) => {
                let key = self.push_text(&self.ast.names[name]);
                self.emit(Op::SetItem, NAMESPACE, key, key);
                self.emit(Op::DeleteItem, NAMESPACE, key, 0);
            }
        }
        self.pop_to(top);
    }
}
