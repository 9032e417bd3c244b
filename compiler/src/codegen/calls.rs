//! Calls.

use keelback_bytecode::{ConstantDef, Helper, Op};

use super::{Generator, Reg};
use crate::ast::{Argument, ArgumentKind, Expr, ExprId};
use crate::names::Name;
use crate::scope::{Binding, ScopeKind, VariableId};

/// Builtins that need the compiler at run time.
const UNSUPPORTED_BUILTINS: [&str; 4] = ["eval", "exec", "compile", "__import__"];

fn has_stars(arguments: &[Argument]) -> bool {
    arguments.iter().any(|argument| matches!(argument.kind, ArgumentKind::Star | ArgumentKind::DoubleStar))
}

impl<'a> Generator<'a, '_> {
    /// The arguments of `link`, if it is a call that passes each in a register.
    pub(super) fn direct_arguments(&self, link: Option<ExprId>) -> Option<&'a [Argument]> {
        match &self.ast[link?].kind {
            Expr::Call(_, arguments) if self.fit_in_registers(arguments) => Some(arguments),
            _ => None,
        }
    }

    fn fit_in_registers(&self, arguments: &[Argument]) -> bool {
        !has_stars(arguments) && self.has_room_for(arguments.len())
    }

    /// Starts a chain whose first link calls `callee`, and returns the register of the value so far.
    pub(super) fn start_with_call(
        &mut self,
        dst: Reg,
        work: Reg,
        callee: ExprId,
        arguments: &[Argument],
        links: &mut Vec<ExprId>,
    ) -> Reg {
        if let Expr::Name(name) = self.ast[callee].kind
            && self.binding(name) == Binding::Global
        {
            if let Some(receiver) = self.super_receiver(name).filter(|_| arguments.is_empty()) {
                links.pop();
                return self.implicit_super(dst, work, receiver, links);
            }
            if let Some(result) = arguments.is_empty().then(|| self.push_namespace_call(name)).flatten() {
                links.pop();
                let out = self.link_destination(dst, work, links);
                self.copy(out, result);
                self.pop_to(result);
                return out;
            }
            self.note_global_call(callee, name, arguments);
        }
        self.push_expr(callee)
    }

    fn note_global_call(&mut self, callee: ExprId, name: Name, arguments: &[Argument]) {
        if self.settings.statics.is_some() || self.scopes.has_star_import || !self.is_external(name) {
            return;
        }
        let text = &self.ast.names[name];
        if UNSUPPORTED_BUILTINS.contains(&text) {
            self.fail(&format!("{text}() is not supported"), self.ast[callee].span);
        }
        let count = u8::try_from(arguments.len()).unwrap_or(u8::MAX);
        let (fewest, most) = if has_stars(arguments) { (0, u8::MAX) } else { (count, count) };
        let slot = self.global_slot(name);
        let known = self.globals[usize::from(slot)].arguments.get_or_insert((fewest, most));
        *known = (known.0.min(fewest), known.1.max(most));
    }

    /// The first parameter, if the global `name` is the built-in `super` and this is a method.
    fn super_receiver(&self, name: Name) -> Option<VariableId> {
        let scope = &self.scopes[self.frame.own_scope];
        let is_method = name == Name::SUPER
            && (self.settings.statics.is_some() || self.is_external(name))
            && (self.static_class.is_some() || self.binding(Name::CLASS) != Binding::Global)
            && scope.kind != ScopeKind::Class
            && self.frame.function.positional > 0;
        scope.variables.first().copied().filter(|_| is_method)
    }

    fn implicit_super(&mut self, dst: Reg, work: Reg, receiver: VariableId, links: &mut Vec<ExprId>) -> Reg {
        if let [.., call, attribute] = links[..]
            && let Expr::Attribute(_, method) = self.ast[attribute].kind
            && let Some(arguments) = self.direct_arguments(Some(call))
        {
            self.load(work, Name::CLASS);
            let second = self.push();
            self.load_variable(second, receiver);
            self.pop_to(second);
            self.frame.code.offset = method.span.start;
            self.emit_named(Op::LoadSuperMethod, work, 0, method.name);
            links.pop();
            return self.method_call(dst, work, arguments, links);
        }
        let callee = self.push_many(3);
        self.load(callee, Name::SUPER);
        self.load(callee + 1, Name::CLASS);
        self.load_variable(callee + 2, receiver);
        let out = self.link_destination(dst, work, links);
        self.emit(Op::Call, out, work, 2);
        out
    }

    /// Makes the call that is the next of `links`, of the method that was just loaded into `work` and the next register.
    pub(super) fn method_call(&mut self, dst: Reg, work: Reg, arguments: &[Argument], links: &mut Vec<ExprId>) -> Reg {
        links.pop();
        self.push();
        let out = self.link_destination(dst, work, links);
        self.direct_call([Op::CallMethod, Op::CallMethodKw], out, work, arguments);
        out
    }

    /// Calls the callee in `window`, with the arguments already pushed after it and then `arguments`.
    pub(super) fn call(&mut self, dst: Reg, window: Reg, arguments: &[Argument]) {
        if self.fit_in_registers(arguments) {
            self.direct_call([Op::Call, Op::CallKw], dst, window, arguments);
        } else {
            self.spread_call(dst, window, arguments);
        }
    }

    fn direct_call(&mut self, [plain, with_keywords]: [Op; 2], dst: Reg, window: Reg, arguments: &[Argument]) {
        let mut keywords = Vec::new();
        for argument in arguments {
            self.push_expr(argument.value);
            if let ArgumentKind::Keyword(name) = argument.kind {
                keywords.push(self.string(name));
            }
        }
        let count = self.frame.top - window - 2;
        if keywords.is_empty() {
            return self.emit(plain, dst, window, count);
        }
        let keywords = self.writer.constant(ConstantDef::Keywords(keywords));
        self.emit_extra(with_keywords, [dst, window, count], keywords);
    }

    fn spread_call(&mut self, dst: Reg, window: Reg, arguments: &[Argument]) {
        let list = window + 2;
        let mut positional =
            arguments.iter().filter(|a| matches!(a.kind, ArgumentKind::Positional | ArgumentKind::Star));
        match (positional.next(), positional.next()) {
            (Some(only), None) if only.kind == ArgumentKind::Star && self.frame.top == list => {
                self.begin_helper(Helper::OnlyStar);
                self.push_expr(only.value);
                self.push_copy(window + 1);
                self.finish_call(list);
            }
            _ => self.gather_arguments(list, arguments),
        }
        self.push_keywords(window + 1, arguments);
        self.emit(Op::CallSpread, dst, window, 2);
    }

    /// Makes a list of the values from register `list` up, and of the positional `arguments`.
    fn gather_arguments(&mut self, list: Reg, arguments: &[Argument]) {
        self.emit(Op::BuildList, list, list, self.frame.top - list);
        self.pop_to(list);
        self.push();
        for argument in arguments {
            match argument.kind {
                ArgumentKind::Positional => self.add_item(Op::ListAppend, list, argument.value),
                ArgumentKind::Star => self.add_items(Helper::ListExtend, list, argument.value),
                _ => {}
            }
        }
    }

    /// Pushes a dict of the keyword arguments, or None if there are none.
    fn push_keywords(&mut self, callee: Reg, arguments: &[Argument]) {
        let is_named =
            |argument: &&Argument| matches!(argument.kind, ArgumentKind::Keyword(_) | ArgumentKind::DoubleStar);
        if !arguments.iter().any(|argument| is_named(&argument)) {
            self.push_constant(ConstantDef::None);
            return;
        }
        let dict = self.push();
        self.emit(Op::BuildDict, dict, 0, 0);
        // The parser has refused repeats among the written keywords, so only a mapping can bring one.
        let mut may_repeat = false;
        for argument in arguments.iter().filter(is_named) {
            match argument.kind {
                ArgumentKind::Keyword(name) if !may_repeat => {
                    let (value, key) = (self.operand(argument.value), self.push_text(&self.ast.names[name]));
                    self.emit(Op::SetItem, dict, key, value);
                }
                kind => {
                    may_repeat = true;
                    let window = self.begin_helper(Helper::MergeKeywords);
                    self.push_copy(dict);
                    if let ArgumentKind::Keyword(name) = kind {
                        let (key, value) = (self.push_text(&self.ast.names[name]), self.push_expr(argument.value));
                        self.emit(Op::BuildDict, key, key, 2);
                        self.pop_to(value);
                    } else {
                        self.push_expr(argument.value);
                    }
                    self.push_copy(callee);
                    self.finish_call(window);
                }
            }
            self.pop_to(dict + 1);
        }
    }
}
