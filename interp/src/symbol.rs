//! Names as numbers.
//!
//! The prelude's strings come first, then those of the program that the prelude lacks, each under its number in
//! its image. Only a name that a script makes up at run time takes memory.

use keelback_bytecode::Section;

use crate::feature::{Feature, is_dynamic};
use crate::objects::string::Text;
use crate::unit::UnitId;
use crate::{Res, Value, Vm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sym(pub u32);

impl Sym {
    /// The name as a key of the engine's own dicts.
    pub const fn key(self) -> Value {
        Value::small(self.0 as i64)
    }

    pub fn from_key(key: Value) -> Sym {
        Sym(key.as_small().unwrap_or(0) as u32)
    }
}

impl Vm {
    fn string_count(&self, unit: UnitId) -> u32 {
        self.image(unit).count(Section::Strings)
    }

    /// The name that an image's string stands for.
    #[inline]
    pub fn symbol(&self, unit: UnitId, string: u32) -> Sym {
        if unit == UnitId::Prelude {
            return Sym(string);
        }
        #[cfg(in_place)]
        if let Some(&symbol) = self.tables.symbols.get(string as usize) {
            return Sym(symbol);
        }
        self.unit(unit).known_symbol(string).unwrap_or_else(|| self.resolve_symbol(string))
    }

    fn resolve_symbol(&self, string: u32) -> Sym {
        let text = self.image(UnitId::Program).string_bytes(string).unwrap_or_default();
        let shared = self.image(UnitId::Prelude).find_string(text);
        let symbol = Sym(shared.unwrap_or_else(|| self.string_count(UnitId::Prelude) + string));
        self.unit(UnitId::Program).remember_symbol(string, symbol);
        symbol
    }

    /// The name with this text, if anything has ever had it. `name` must be an exact str.
    pub fn find_symbol(&mut self, name: Value) -> Res<Option<Sym>> {
        let text = self.text(name)?;
        self.charge_bytes(text.len())?;
        #[cfg(not(in_place))]
        let symbol = self.remembered_symbol(name, &text);
        #[cfg(in_place)]
        let symbol = self.static_symbol(&text);
        if symbol.is_some() || !is_dynamic() || self.roots.made_up_names.is_none() {
            return Ok(symbol);
        }
        Ok(self.table_get(self.roots.made_up_names, name)?.map(Sym::from_key))
    }

    /// The name with this text, if the prelude or the program mentions it.
    pub fn static_symbol(&self, text: &str) -> Option<Sym> {
        let in_program = || self.image(UnitId::Program).find_string(text.as_bytes());
        let shared = self.image(UnitId::Prelude).find_string(text.as_bytes());
        shared.or_else(|| Some(self.string_count(UnitId::Prelude) + in_program()?)).map(Sym)
    }

    /// The name with the text of the str `name`.
    pub fn intern(&mut self, name: Value) -> Res<Sym> {
        let name = self.plain(name);
        if let Some(symbol) = self.find_symbol(name)? {
            return Ok(symbol);
        }
        self.require(Feature::Dynamic)?;
        if self.roots.made_up_names.is_none() {
            self.roots.made_up_names = self.new_dict()?;
        }
        let names = self.roots.made_up_names;
        let symbol = Sym(self.first_made_up_symbol() + self.table(names)?.len() as u32);
        self.table_set(names, name, symbol.key())?;
        Ok(symbol)
    }

    fn first_made_up_symbol(&self) -> u32 {
        self.string_count(UnitId::Prelude) + self.string_count(UnitId::Program)
    }

    #[cfg_attr(not(in_place), inline)]
    pub fn symbol_text(&self, name: Sym) -> Text {
        if let Some(position) = name.0.checked_sub(self.first_made_up_symbol()).filter(|_| is_dynamic()) {
            let entry = self.as_table(self.roots.made_up_names).and_then(|names| names.entry_from(position as usize));
            return entry.and_then(|(_, key, _)| self.as_text(key)).unwrap_or_default();
        }
        match name.0.checked_sub(self.string_count(UnitId::Prelude)) {
            Some(string) => self.image_text(UnitId::Program, string),
            None => self.image_text(UnitId::Prelude, name.0),
        }
    }

    /// The name as a new str.
    pub fn symbol_str(&mut self, name: Sym) -> Res<Value> {
        let text = self.symbol_text(name);
        self.new_str(&text)
    }
}
