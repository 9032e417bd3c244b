//! Interned identifiers.

use std::collections::HashMap;
use std::ops::Index;
use std::rc::Rc;

/// An identifier, normalised and, if private to a class, mangled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Name(u32);

macro_rules! known_names {
    ($($constant:ident $text:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($constant),* }

        impl Name {
            $(pub const $constant: Name = Name(Known::$constant as u32);)*
        }

        const KNOWN_TEXTS: &[&str] = &[$($text),*];
    };
}

known_names! {
    ANNOTATIONS "__annotations__"  CLASS "__class__"  DEBUG "__debug__"  DOC "__doc__"  FUTURE "__future__"
    MODULE "__module__"  NAME "__name__"  QUALNAME "__qualname__"  SUPER "super"  FIRST_ARGUMENT ".0"
}

pub(crate) struct Names {
    texts: Vec<Rc<str>>,
    by_text: HashMap<Rc<str>, Name>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Names { texts: Vec::new(), by_text: HashMap::with_capacity(2 * KNOWN_TEXTS.len()) };
        for text in KNOWN_TEXTS {
            names.intern(text);
        }
        names
    }
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        if let Some(name) = self.find(text) {
            return name;
        }
        let (name, text) = (Name(self.texts.len() as u32), Rc::<str>::from(text));
        self.texts.push(text.clone());
        self.by_text.insert(text, name);
        name
    }

    pub fn find(&self, text: &str) -> Option<Name> {
        self.by_text.get(text).copied()
    }
}

impl Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.texts[name.0 as usize]
    }
}
