//! Names of common characters, for `\N{...}` escapes and for messages about stray characters.
//!
//! The table is an excerpt of the Unicode Character Database 14.0 (Unicode License v3). The whole would add half a
//! megabyte to every embedder.

const TABLE: &str = include_str!("character_names.txt");

fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    TABLE.lines().filter_map(|line| line.split_once(' '))
}

fn from_hex(code: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(code, 16).ok()?)
}

pub(crate) fn name_of(character: char) -> Option<&'static str> {
    entries().find(|(code, _)| from_hex(code) == Some(character)).map(|(_, name)| name)
}

/// Looks characters up by name. The index is built on first use, which most programs never reach.
#[derive(Default)]
pub(crate) struct NameIndex(std::collections::HashMap<&'static str, &'static str>);

impl NameIndex {
    pub fn character(&mut self, name: &str) -> Option<char> {
        if self.0.is_empty() {
            self.0.extend(entries().map(|(code, name)| (name, code)));
        }
        from_hex(self.0.get(name.to_ascii_uppercase().as_str())?)
    }
}
