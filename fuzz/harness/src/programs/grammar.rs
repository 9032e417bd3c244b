//! Expands a grammar that is written as text.
//!
//! - `== name` starts a rule, and each line after it is an alternative, which `| ` continues on a further line.
//! - `3* ` before an alternative makes it three times as likely. The first one must lead to an end by itself.
//! - `$name` or `${name}` expands a rule, and indents all its lines like the present one.
//! - `$name@mode` also prefers the rules called `rule@mode` throughout that expansion.
//! - `$#` is a number that no enclosing or enclosed alternative has.

use std::collections::HashMap;

use crate::choices::Choices;

/// From this depth on, the first alternative gets ever more likely.
const FREE_DEPTH: usize = 9;
const MAX_DEPTH: usize = 22;

pub struct Grammar {
    /// An alternative is listed as often as its weight says.
    rules: HashMap<&'static str, Vec<&'static str>>,
}

impl Grammar {
    /// A rule replaces any earlier one of its name.
    pub fn parse(texts: &[&'static str]) -> Grammar {
        let rule = |section: &'static str| {
            let (name, mut rest) = section.split_once('\n').expect("a rule has alternatives");
            let mut alternatives = Vec::new();
            while !rest.is_empty() {
                let ends = |&(at, _): &(usize, &str)| !rest[at..].starts_with("\n| ");
                let end = rest.match_indices('\n').find(ends).map_or(rest.len(), |(at, _)| at);
                let line = &rest[..end];
                let weighted = line.split_once("* ").and_then(|(weight, line)| Some((weight.parse().ok()?, line)));
                let (weight, line) =
                    weighted.unwrap_or((usize::from(!line.is_empty() && !line.starts_with('#')), line));
                alternatives.extend(std::iter::repeat_n(line, weight));
                rest = rest.get(end + 1..).unwrap_or_default();
            }
            (name, alternatives)
        };
        Grammar { rules: texts.iter().flat_map(|text| text.split("\n== ").skip(1)).map(rule).collect() }
    }

    pub fn expand(&self, rule: &str, choices: &mut Choices<'_>) -> String {
        self.expand_at(rule, "", 0, choices)
    }

    fn expand_at(&self, rule: &str, mode: &str, depth: usize, choices: &mut Choices<'_>) -> String {
        let (rule, mode) = rule.split_once('@').unwrap_or((rule, mode));
        let alternatives = self.rules.get(&*format!("{rule}@{mode}")).or(self.rules.get(rule));
        let alternatives = alternatives.unwrap_or_else(|| panic!("the grammar has no rule {rule}"));
        let is_recursive = alternatives.iter().any(|alternative| alternative.matches('$').count() > 1);
        let must_end = is_recursive && depth > FREE_DEPTH && FREE_DEPTH + choices.below(MAX_DEPTH - FREE_DEPTH) < depth;
        let chosen = if must_end || alternatives.len() == 1 { alternatives[0] } else { choices.pick(alternatives) };

        let chosen = chosen.replace("\n| ", "\n").replace("$#", &depth.to_string());
        let mut pieces = chosen.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (name, rest) = piece.strip_prefix('{').and_then(|piece| piece.split_once('}')).unwrap_or_else(|| {
                piece
                    .split_at(piece.find(|c: char| !c.is_ascii_lowercase() && !"_@".contains(c)).unwrap_or(piece.len()))
            });
            let line = text.rsplit('\n').next().unwrap_or_default();
            let indent = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
            text += &self.expand_at(name, mode, depth + 1, choices).replace('\n', &indent);
            text += rest;
        }
        text
    }
}
