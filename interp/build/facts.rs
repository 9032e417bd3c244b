//! Checks the facts that the prelude states, and writes them as Rust. `src/facts/mod.rs` says what they mean.
//!
//! Values become variants of enums, so the compiler refuses a misspelt one: either there is no such variant, or the
//! enum is made here and a match in the JIT or the ahead-of-time pass doesn't cover it.

use std::collections::{BTreeMap, BTreeSet};

use keelback_bytecode::Image;
use keelback_compiler::prelude::{Fact, Prelude};

use crate::tables::lines;

/// The fields of `Facts`, each a Rust expression.
struct Stated {
    /// The function's module and qualified name.
    owner: String,
    fields: BTreeMap<&'static str, String>,
}

#[derive(Default)]
pub struct Facts {
    /// By function.
    stated: Vec<Stated>,
    /// The variants of each family's enum.
    intrinsics: BTreeMap<String, BTreeSet<String>>,
    closed: BTreeSet<String>,
}

impl Facts {
    /// Panics at a fact that is unknown, or that nothing would use.
    pub fn gather(prelude: &Prelude) -> Facts {
        let (image, mut all) = (Image::open(&prelude.image).expect("the prelude was verified"), Facts::default());
        for (index, facts) in (0..).zip(&prelude.facts) {
            let function = image.function(index).expect("static functions are in the image");
            let (module, name) = (&prelude.modules[function.module as usize].name, image.string(function.name));
            let owner = format!("{module}.{}", name.unwrap_or_default());
            let is_native = prelude.natives.iter().any(|native| native.function == index);
            let fields = facts.iter().map(|fact| {
                all.field(prelude, fact, is_native)
                    .unwrap_or_else(|problem| panic!("{owner}: {}={:?} {problem}", fact.name, fact.value))
            });
            let fields = fields.collect();
            all.stated.push(Stated { owner, fields });
        }
        all
    }

    fn field(
        &mut self,
        prelude: &Prelude,
        fact: &Fact,
        is_native: bool,
    ) -> Result<(&'static str, String), &'static str> {
        let variant = camel_case(&fact.value);
        Ok(match fact.name.as_str() {
            "effect" | "result" | "intrinsic" | "closed" if !is_native => return Err("needs a Rust half"),
            "effect" | "result" if fact.value == "anything" => return Err("goes without saying"),
            "effect" => ("effect", format!("Effect::{variant}")),
            "result" => ("result", format!("ResultKind::{variant}")),
            "intrinsic" => {
                let (family, name) = fact.value.split_once('.').ok_or("must be family.name")?;
                let (family, name) = (camel_case(family), camel_case(name));
                if !self.intrinsics.entry(family.clone()).or_default().insert(name.clone()) {
                    return Err("is another function's already");
                }
                ("intrinsic", format!("Some(Intrinsic::{family}(intrinsic::{family}::{name}))"))
            }
            "closed" => {
                self.closed.insert(variant.clone());
                ("closed", format!("Some(Closed::{variant})"))
            }
            "reflects" => ("reflects", format!("Some(Reflection::{variant})")),
            "makes" => {
                let class = prelude.classes.iter().position(|class| class.name == fact.value);
                ("makes", format!("Some(ClassId({}))", class.ok_or("names no built-in class")?))
            }
            _ => return Err("is not a known fact"),
        })
    }

    /// The `Promise` of a function's Rust half, if it makes one.
    pub fn promise(&self, function: u32) -> Option<String> {
        let Stated { owner, fields } = &self.stated[function as usize];
        let (effect, result) = (fields.get("effect"), fields.get("result"));
        effect.or(result)?;
        let effect = effect.map_or("Effect::Anything", String::as_str);
        let result = result.map_or("ResultKind::Anything", String::as_str);
        Some(format!(
            "crate::facts::Promise {{ owner: {owner:?}, effect: crate::facts::{effect}, result: crate::facts::{result} }}"
        ))
    }

    pub fn render(&self) -> String {
        const DERIVE: &str = "#[derive(Clone, Copy, Debug, PartialEq, Eq)]";
        let variants = |names| lines(names, |name| format!("{name},"));
        let families = lines(self.intrinsics.keys(), |family| format!("{family}(intrinsic::{family}),"));
        let enums =
            lines(&self.intrinsics, |(family, names)| format!("{DERIVE} pub enum {family} {{ {} }}", variants(names)));
        let closed = variants(&self.closed);
        // A line each, with the owner's name, which an error from the compiler then shows.
        let table = lines(&self.stated, |Stated { owner, fields }| {
            let fields: String = fields.iter().map(|(name, value)| format!("{name}: {value}, ")).collect();
            format!("/* {owner} */ Facts {{ {fields}..Facts::UNKNOWN }},")
        });
        format!(
            "/// Each `intrinsic=\"family.name\"` in the prelude.
            {DERIVE} pub enum Intrinsic {{ {families} }}
            /// The intrinsics of each family.
            pub mod intrinsic {{ {enums} }}
            /// Each `closed=\"name\"` in the prelude.
            {DERIVE} pub enum Closed {{ {closed} }}
            #[allow(clippy::needless_update)]
            static BY_FUNCTION: &[Facts] = &[\n{table}];
            "
        )
    }
}

/// `list_append` as `ListAppend`.
fn camel_case(name: &str) -> String {
    let capitalised = |word: &str| word.split_at_checked(1).map(|(first, rest)| first.to_uppercase() + rest);
    name.split('_').filter_map(capitalised).collect()
}
