//! `match`. Captures wait in temporaries, so that a pattern that fails binds nothing.

use keelback_bytecode::{ConstantDef, Helper, Op};

use super::{Generator, Reg};
use crate::assembler::Label;
use crate::ast::{Case, ExprId, Identifier, Literal, Pattern, PatternId};
use crate::names::Name;

/// One attempt to match.
#[derive(Clone, Copy)]
struct Attempt<'a> {
    /// The names that the case binds, sorted. Their values wait in the registers from `first_capture` on.
    names: &'a [Name],
    first_capture: Reg,
    failed: Label,
}

impl Generator<'_, '_> {
    pub(super) fn match_statement(&mut self, subject: ExprId, cases: &[Case]) {
        let (subject, done) = (self.push_expr(subject), self.label());
        for case in cases {
            let names = &self.scopes.case_names[&case.pattern];
            self.frame.code.offset = self.ast[case.pattern].span.start;
            let attempt = Attempt { names, first_capture: self.push_many(names.len()), failed: self.label() };
            self.pattern(case.pattern, subject, &attempt);
            for (&name, register) in names.iter().zip(attempt.first_capture..) {
                self.store(name, register);
            }
            self.pop_to(attempt.first_capture);
            if let Some(guard) = case.guard {
                self.branch(guard, false, attempt.failed);
            }
            self.block(&case.body);
            self.jump(done);
            self.place(attempt.failed);
        }
        self.place(done);
    }

    fn pattern(&mut self, id: PatternId, subject: Reg, attempt: &Attempt) {
        let top = self.frame.top;
        match &self.ast[id].kind {
            Pattern::Value(value) => self.value_pattern(*value, subject, attempt),
            Pattern::Capture(inner, name) => {
                if let Some(inner) = inner {
                    self.pattern(*inner, subject, attempt);
                }
                self.capture(*name, subject, attempt);
            }
            Pattern::Star(name) => self.capture(*name, subject, attempt),
            Pattern::Or(alternatives) => self.alternatives(alternatives, subject, attempt),
            Pattern::Sequence(items) => self.sequence_pattern(items, subject, attempt),
            Pattern::Mapping { entries, rest } => self.mapping_pattern(entries, *rest, subject, attempt),
            Pattern::Class { class, positional, keywords } => {
                self.class_pattern(*class, positional, keywords, subject, attempt)
            }
        }
        self.pop_to(top);
    }

    fn capture(&mut self, name: Option<Identifier>, subject: Reg, attempt: &Attempt) {
        if let Some(index) = name.and_then(|name| attempt.names.binary_search(&name.name).ok()) {
            self.copy(attempt.first_capture + index as Reg, subject);
        }
    }

    fn value_pattern(&mut self, value: ExprId, subject: Reg, attempt: &Attempt) {
        let op = match self.ast.literal(value) {
            Some(Literal::None) => return self.jump_on(Op::JumpIfNotNone, subject, attempt.failed),
            Some(Literal::Bool(_)) => Op::Is,
            _ => Op::Eq,
        };
        let test = self.push_expr(value);
        self.emit(op, test, subject, test);
        self.jump_on(Op::JumpIfFalse, test, attempt.failed);
    }

    fn alternatives(&mut self, alternatives: &[PatternId], subject: Reg, attempt: &Attempt) {
        let matched = self.label();
        for &alternative in &alternatives[..alternatives.len() - 1] {
            let failed = self.label();
            self.pattern(alternative, subject, &Attempt { failed, ..*attempt });
            self.jump(matched);
            self.place(failed);
        }
        self.pattern(alternatives[alternatives.len() - 1], subject, attempt);
        self.place(matched);
    }

    /// Calls the helper in `window`, which gives None or the values for `parts` and then for `rest`.
    fn match_parts(&mut self, window: Reg, parts: &[PatternId], rest: Option<Identifier>, attempt: &Attempt) {
        let values = self.finish_call(window);
        self.jump_on(Op::JumpIfNone, values, attempt.failed);
        let count = parts.len() + usize::from(rest.is_some());
        if count > 0 {
            self.each_item(values, count, &mut |this, index, value| match parts.get(index) {
                Some(&part) => this.pattern(part, value, attempt),
                None => this.capture(rest, value, attempt),
            });
        }
    }

    fn sequence_pattern(&mut self, items: &[PatternId], subject: Reg, attempt: &Attempt) {
        let star = items.iter().position(|&item| matches!(self.ast[item].kind, Pattern::Star(_)));
        let window = self.begin_helper(Helper::MatchSequence);
        self.push_copy(subject);
        self.push_int(star.unwrap_or(items.len()) as isize);
        self.push_int(star.map_or(-1, |before| (items.len() - before - 1) as isize));
        self.match_parts(window, items, None, attempt);
    }

    fn mapping_pattern(
        &mut self,
        entries: &[(ExprId, PatternId)],
        rest: Option<Identifier>,
        subject: Reg,
        attempt: &Attempt,
    ) {
        let (keys, parts): (Vec<_>, Vec<_>) = entries.iter().copied().unzip();
        let window = self.begin_helper(Helper::MatchMapping);
        self.push_copy(subject);
        self.push_tuple(&keys);
        self.push_constant(ConstantDef::Bool(rest.is_some()));
        self.match_parts(window, &parts, rest, attempt);
    }

    fn class_pattern(
        &mut self,
        class: ExprId,
        positional: &[PatternId],
        keywords: &[(Name, PatternId)],
        subject: Reg,
        attempt: &Attempt,
    ) {
        let window = self.begin_helper(Helper::MatchClass);
        self.push_copy(subject);
        self.push_expr(class);
        self.push_int(positional.len() as isize);
        let (mut names, mut parts) = (Vec::new(), positional.to_vec());
        for &(name, part) in keywords {
            let name = ConstantDef::Str(self.string(name));
            names.push(self.writer.constant(name));
            parts.push(part);
        }
        self.push_constant(ConstantDef::Tuple(names));
        self.match_parts(window, &parts, None, attempt);
    }
}
