//! Expands a grammar that is written as text.
//!
//! - `== name` starts a rule, and each line after it is an alternative, which `| ` continues on a further line.
//! - `3* ` before an alternative makes it three times as likely. The first one must lead to an end by itself.
//! - `$name` or `${name}` expands a rule, and indents all its lines like the present one.
//! - `$name@mode` also prefers the rules called `rule@mode` throughout that expansion.
//! - The rule `theme` is expanded first. Two times in three, `$name` then takes the rule `name/theme` if there is one.
//! - `$=` repeats the first expansion in its alternative.
//! - `$#` is a number that no enclosing or enclosed alternative has.
//! - `$*name`, on a line of its own, is all the rule's alternatives in order. One that starts with `word? ` is there
//!   only if the rest of the program has that word, so a program defines no more than it uses.

use std::collections::{HashMap, HashSet};

use crate::choices::Choices;

/// After this many expansions, no rule within itself takes any but its first alternative.
const FREE_EXPANSIONS: usize = 110;
const ALL_OF: &str = "$*";

pub struct Grammar {
    /// By name, and mode or theme. An alternative is listed as often as its weight says.
    rules: HashMap<(&'static str, &'static str), Vec<&'static str>>,
}

struct Expansion<'a, 'c> {
    grammar: &'a Grammar,
    choices: &'a mut Choices<'c>,
    /// The rules that are being expanded, outermost first.
    open: Vec<&'static str>,
    count: usize,
    theme: &'static str,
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
            (name.split_once(['@', '/']).unwrap_or((name, "")), alternatives)
        };
        Grammar { rules: texts.iter().flat_map(|text| text.split("\n== ").skip(1)).map(rule).collect() }
    }

    pub fn expand(&self, rule: &'static str, choices: &mut Choices<'_>) -> String {
        let theme = choices.pick(self.alternatives("theme", ""));
        let mut expansion = Expansion { grammar: self, choices, open: Vec::new(), count: 0, theme };
        let text = expansion.rule(rule, "");
        let needed = expansion.needed_by(&text);
        let mut whole = String::new();
        self.fill_in(&text, "", &needed, &mut whole);
        whole
    }

    fn alternatives<'a>(&'a self, rule: &'a str, mode: &'a str) -> &'a [&'static str] {
        let rules: &HashMap<(&str, &str), _> = &self.rules;
        let found = rules.get(&(rule, mode)).or_else(|| rules.get(&(rule, "")));
        found.unwrap_or_else(|| panic!("the grammar has no rule {rule}"))
    }

    /// Writes `text`, with the needed alternatives for each `$*name`.
    fn fill_in(&self, text: &str, indent: &str, needed: &HashMap<&str, String>, whole: &mut String) {
        for line in text.lines() {
            let Some((own_indent, rule)) = line.split_once(ALL_OF) else {
                whole.extend([indent, line, "\n"]);
                continue;
            };
            for part in self.alternatives(rule, "").iter().filter_map(|alternative| needed.get(alternative)) {
                self.fill_in(part, &format!("{indent}{own_indent}"), needed, whole);
            }
        }
    }
}

impl Expansion<'_, '_> {
    /// Expands, once each, the alternatives of the `$*` rules that `text` needs, and those that they need.
    fn needed_by(&mut self, text: &str) -> HashMap<&'static str, String> {
        let (mut needed, mut words, mut waiting) = (HashMap::new(), HashSet::new(), Vec::new());
        let mut unread = text.to_owned();
        while !unread.is_empty() {
            for line in unread.lines() {
                match line.split_once(ALL_OF) {
                    Some((_, rule)) => waiting.extend(self.grammar.alternatives(rule, "")),
                    None => words.extend(words_in(line).map(str::to_owned)),
                }
            }
            unread.clear();
            waiting.retain(|&alternative: &&'static str| {
                let (word, text) =
                    alternative.split_once("? ").map_or((None, alternative), |(w, text)| (Some(w), text));
                let is_needed = word.is_none_or(|word| words.contains(word));
                if is_needed && !needed.contains_key(alternative) {
                    self.count = FREE_EXPANSIONS / 2;
                    let part = self.alternative(text, "");
                    unread.extend([&part, "\n"]);
                    needed.insert(alternative, part);
                }
                !is_needed
            });
        }
        needed
    }

    fn rule(&mut self, rule: &'static str, mode: &'static str) -> String {
        let (rule, mode) = rule.split_once('@').unwrap_or((rule, mode));
        let nesting = self.open.iter().filter(|&&open| open == rule).count();
        // Each time that a rule comes within itself, it is likelier to end.
        let must_end = nesting > 0 && (self.count > FREE_EXPANSIONS || self.choices.below(3) < nesting);
        let has = |variant| self.grammar.rules.contains_key(&(rule, variant));
        let is_themed = !must_end && has(self.theme) && (mode.is_empty() || !has(mode)) && !self.choices.one_in(3);
        let alternatives = self.grammar.alternatives(rule, if is_themed { self.theme } else { mode });
        let chosen =
            if must_end || alternatives.len() == 1 { alternatives[0] } else { self.choices.pick(alternatives) };
        self.count += 1;
        self.open.push(rule);
        let text = self.alternative(chosen, mode);
        self.open.pop();
        text
    }

    fn alternative(&mut self, chosen: &'static str, mode: &'static str) -> String {
        let (mut pieces, mut first) = (chosen.split('$'), None::<String>);
        let mut text = pieces.next().unwrap_or_default().replace("\n| ", "\n");
        for piece in pieces {
            let (name, rest) = piece.strip_prefix('{').and_then(|piece| piece.split_once('}')).unwrap_or_else(|| {
                piece
                    .split_at(piece.find(|c: char| !c.is_ascii_lowercase() && !"_@".contains(c)).unwrap_or(piece.len()))
            });
            let (expanded, rest) = match (name, rest.split_at_checked(1)) {
                ("", Some(("#", rest))) => (self.open.len().to_string(), rest),
                ("", Some(("=", rest))) => (first.clone().unwrap_or_default(), rest),
                ("", _) => ("$".to_owned(), rest),
                _ => (self.rule(name, mode), rest),
            };
            first.get_or_insert_with(|| expanded.clone());
            let line = text.rsplit('\n').next().unwrap_or_default();
            let indent = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
            text.extend([expanded.replace('\n', &indent), rest.replace("\n| ", "\n")]);
        }
        text
    }
}

/// The prefix of a string is no word.
fn words_in(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| !c.is_ascii_alphanumeric() && !"_\"".contains(c)).filter(|word| !word.is_empty())
}
