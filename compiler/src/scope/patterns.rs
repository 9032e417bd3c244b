//! The walk over `match` statements.

use std::collections::{BTreeMap, HashSet};

use super::Analyzer;
use crate::ast::{Case, ExprId, Identifier, Literal, Pattern, PatternId};
use crate::diagnostic::{Result, Span, error};
use crate::names::Name;

/// The names that a pattern binds.
type Bound = BTreeMap<Name, Span>;

impl Analyzer<'_> {
    pub(super) fn match_statement(&mut self, subject: ExprId, cases: &[Case]) -> Result<()> {
        self.expr(subject)?;
        for (index, case) in cases.iter().enumerate() {
            let mut bound = Bound::new();
            self.pattern(case.pattern, case.guard.is_some() || index + 1 == cases.len(), &mut bound)?;
            for (&name, &span) in &bound {
                self.write(Identifier { name, span })?;
            }
            self.found.case_names.insert(case.pattern, bound.into_keys().collect());
            self.optional(case.guard)?;
            self.block(&case.body)?;
        }
        Ok(())
    }

    fn pattern(&mut self, id: PatternId, may_match_all: bool, bound: &mut Bound) -> Result<()> {
        let span = self.ast[id].span;
        match &self.ast[id].kind {
            Pattern::Value(value) => self.expr(*value),
            Pattern::Capture(None, name) if !may_match_all => self.hides_later_patterns(*name, span),
            Pattern::Capture(None, name) | Pattern::Star(name) => self.capture_name(*name, bound),
            nested => {
                self.descend(span)?;
                self.nested_pattern(nested, span, may_match_all, bound)?;
                self.depth -= 1;
                Ok(())
            }
        }
    }

    fn nested_pattern(&mut self, pattern: &Pattern, span: Span, may_match_all: bool, bound: &mut Bound) -> Result<()> {
        let ast = self.ast;
        let (parts, name): (Vec<PatternId>, _) = match pattern {
            Pattern::Or(alternatives) => return self.alternatives(alternatives, may_match_all, bound),
            Pattern::Capture(Some(inner), name) => {
                return self.pattern(*inner, may_match_all, bound).and_then(|()| self.capture_name(*name, bound));
            }
            Pattern::Sequence(items) => {
                if items.iter().filter(|&&item| matches!(ast[item].kind, Pattern::Star(_))).count() > 1 {
                    return Err(error("multiple starred names in sequence pattern", span));
                }
                (items.clone(), None)
            }
            Pattern::Mapping { entries, rest } => {
                self.mapping_keys(entries, span)?;
                (entries.iter().map(|entry| entry.1).collect(), *rest)
            }
            Pattern::Class { class, positional, keywords } => {
                self.expr(*class).and_then(|()| self.class_keywords(keywords))?;
                (positional.iter().copied().chain(keywords.iter().map(|keyword| keyword.1)).collect(), None)
            }
            _ => return Ok(()),
        };
        for part in parts {
            self.pattern(part, true, bound)?;
        }
        self.capture_name(name, bound)
    }

    fn hides_later_patterns(&self, name: Option<Identifier>, span: Span) -> Result<()> {
        let culprit = name.map_or("wildcard".to_owned(), |n| format!("name capture '{}'", &self.ast.names[n.name]));
        Err(error(format!("{culprit} makes remaining patterns unreachable"), span))
    }

    fn capture_name(&self, name: Option<Identifier>, bound: &mut Bound) -> Result<()> {
        match name {
            Some(Identifier { name, span }) if bound.insert(name, span).is_some() => {
                Err(error(format!("multiple assignments to name '{}' in pattern", &self.ast.names[name]), span))
            }
            _ => Ok(()),
        }
    }

    fn alternatives(&mut self, alternatives: &[PatternId], may_match_all: bool, bound: &mut Bound) -> Result<()> {
        let mut first: Option<Bound> = None;
        for (index, &alternative) in alternatives.iter().enumerate() {
            let mut names = Bound::new();
            self.pattern(alternative, may_match_all && index + 1 == alternatives.len(), &mut names)?;
            if first.as_ref().is_some_and(|first| !first.keys().eq(names.keys())) {
                return Err(error("alternative patterns bind different names", self.ast[alternative].span));
            }
            first.get_or_insert(names);
        }
        first
            .into_iter()
            .flatten()
            .try_for_each(|(name, span)| self.capture_name(Some(Identifier { name, span }), bound))
    }

    fn mapping_keys(&mut self, entries: &[(ExprId, PatternId)], span: Span) -> Result<()> {
        let mut seen = HashSet::new();
        for &(key, _) in entries {
            self.expr(key)?;
            // The runtime finds the duplicates among other keys.
            let shown = match self.ast.literal(key) {
                Some(Literal::Int(value)) => value.to_string(),
                Some(Literal::Str(text)) => format!("'{text}'"),
                _ => continue,
            };
            if let Some(shown) = seen.replace(shown) {
                return Err(error(format!("mapping pattern checks duplicate key ({shown})"), span));
            }
        }
        Ok(())
    }

    fn class_keywords(&self, keywords: &[(Name, PatternId)]) -> Result<()> {
        let mut seen = HashSet::new();
        let Some(&(name, pattern)) = keywords.iter().find(|(name, _)| !seen.insert(*name)) else { return Ok(()) };
        let message = format!("attribute name repeated in class pattern: {}", &self.ast.names[name]);
        Err(error(message, self.ast[pattern].span))
    }
}
