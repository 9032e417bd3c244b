//! Reads `prelude/named.txt`, the list of what Rust code knows by number.

use std::collections::BTreeSet;

use keelback_compiler::prelude::{MemberValue, Prelude};

pub const FILE: &str = "prelude/named.txt";

#[derive(Default)]
pub struct Named<'a> {
    pub symbols: BTreeSet<&'a str>,
    pub functions: BTreeSet<&'a str>,
    pub classes: BTreeSet<&'a str>,
}

impl<'a> Named<'a> {
    pub fn parse(text: &'a str) -> Named<'a> {
        let (mut named, mut section) = (Named::default(), None);
        for word in text.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace) {
            match word {
                "[symbols]" => section = Some(&mut named.symbols),
                "[functions]" => section = Some(&mut named.functions),
                "[classes]" => section = Some(&mut named.classes),
                _ => {
                    let section = section.as_mut().unwrap_or_else(|| panic!("{FILE}: {word} is in no section"));
                    assert!(section.insert(word), "{FILE}: {word} is listed twice");
                }
            }
        }
        named
    }

    /// Panics if a listed function or class doesn't exist.
    pub fn check(&self, prelude: &Prelude) {
        let builtins = &prelude.modules[0].members;
        for name in &self.functions {
            let value = builtins.iter().find(|member| member.name == *name).map(|member| member.value);
            assert!(matches!(value, Some(MemberValue::Function(_))), "{FILE}: builtins has no function {name}");
        }
        for name in &self.classes {
            assert!(prelude.classes.iter().any(|class| class.name == *name), "{FILE}: there is no class {name}");
        }
    }
}
