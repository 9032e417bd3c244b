//! Names for the library's functions and classes that hold across builds.

use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::ops::Range;

use keelback_bytecode::{Image, Section};

use super::carried::Binding;
use crate::library::{ClassId, FULL, FUNCTIONS_BY_NAME, Library, Role};

pub(super) struct Catalogue {
    pub image: Image<'static>,
    library: &'static Library,
    /// Each function's module, name and number, sorted.
    functions: Cow<'static, [[u32; 3]]>,
    /// For each function, whether it is a member of a class.
    methods: OnceCell<Vec<bool>>,
}

/// Lambdas and the like share a name, and are told apart by their order.
#[derive(Clone, Copy)]
pub(super) struct FunctionName<'a> {
    pub module: &'a str,
    pub name: &'a str,
    pub ordinal: usize,
}

pub(super) fn find_module(image: &Image<'_>, name: &str) -> Option<u32> {
    let name = image.find_string(name.as_bytes())?;
    (0..image.count(Section::Modules)).find(|&number| image.module(number).is_some_and(|module| module.name == name))
}

impl Catalogue {
    pub fn new(image: Image<'static>, library: &'static Library) -> Catalogue {
        let mut functions = Cow::Borrowed(FUNCTIONS_BY_NAME);
        if !core::ptr::eq(image.bytes(), FULL.image) {
            let entry = |index| image.function(index).map(|function| [function.module, function.name, index]);
            functions = (0..image.count(Section::Functions)).filter_map(entry).collect();
            functions.to_mut().sort_unstable();
        }
        Catalogue { image, library, functions, methods: OnceCell::new() }
    }

    fn is_method(&self, function: u32) -> bool {
        let methods = self.methods.get_or_init(|| {
            let mut methods = vec![false; self.image.count(Section::Functions) as usize];
            let members = self.library.classes.iter().flat_map(|class| class.members);
            let members = members.filter(|member| !matches!(member.role, Role::Class | Role::Constant));
            members.for_each(|member| methods[usize::from(member.index)] = true);
            methods
        });
        methods.get(function as usize) == Some(&true)
    }

    fn string(&self, index: u32) -> &'static str {
        self.image.string(index).unwrap_or_default()
    }

    fn module_name(&self, number: u32) -> &'static str {
        self.image.module(number).map_or("", |module| self.string(module.name))
    }

    fn namesakes(&self, module: u32, name: u32) -> impl Iterator<Item = u32> + '_ {
        let first = self.functions.partition_point(|&entry| entry < [module, name, 0]);
        self.functions[first..].iter().take_while(move |entry| entry[..2] == [module, name]).map(|entry| entry[2])
    }

    pub fn function_name(&self, index: u32) -> Option<FunctionName<'static>> {
        let (module, name) = self.image.function(index).map(|function| (function.module, function.name))?;
        let ordinal = self.namesakes(module, name).position(|other| other == index)?;
        Some(FunctionName { module: self.module_name(module), name: self.string(name), ordinal })
    }

    pub fn find_function(&self, FunctionName { module, name, ordinal }: FunctionName<'_>) -> Option<u32> {
        self.namesakes(find_module(&self.image, module)?, self.image.find_string(name.as_bytes())?).nth(ordinal)
    }

    fn classes_named(&self, name: u32) -> impl Iterator<Item = ClassId> + '_ {
        let classes = self.library.classes.iter().zip(0..);
        classes.filter(move |(class, _)| u32::from(class.name) == name).map(|(_, id)| ClassId(id))
    }

    /// The name, and the place among the classes that share it.
    pub fn class_name(&self, class: ClassId) -> Option<(&'static str, usize)> {
        let name = self.library.class(class).name.into();
        Some((self.string(name), self.classes_named(name).position(|other| other == class)?))
    }

    pub fn find_class(&self, name: &str, ordinal: usize) -> Option<ClassId> {
        self.classes_named(self.image.find_string(name.as_bytes())?).nth(ordinal)
    }

    /// The functions of this release that can be held as values.
    pub fn statics(&self) -> Range<u32> {
        0..self.library.natives.len() as u32
    }

    /// What a function that is held as a value is to stand for in another release.
    pub fn binding(&self, index: u32) -> Binding {
        let Some(function) = self.image.function(index) else { return Binding::Named };
        match self.library.natives.get(index as usize) {
            None => Binding::Apart,
            Some(Some(_)) => Binding::Named,
            Some(None) if self.is_private(index, self.string(function.name)) => Binding::Apart,
            Some(None) if function.module != 0 => Binding::Replacing,
            Some(None) => Binding::Named,
        }
    }

    pub fn is_carried(&self, index: u32) -> bool {
        self.binding(index) != Binding::Named
    }

    fn is_private(&self, index: u32, name: &str) -> bool {
        name.starts_with('_') && !name.ends_with("__") && !self.is_method(index)
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use alloc::collections::BTreeSet;
    use alloc::format;
    use alloc::string::String;

    use super::*;
    use crate::library::Member;

    /// All that a saved VM can ask for by name. The engine's own code calls a private function, so its arity counts.
    fn names() -> BTreeSet<String> {
        let catalogue = Catalogue::new(Image::open(FULL.image).unwrap(), &FULL);
        let modules = (0..FULL.modules.len() as u32).map(|module| format!("module:{}", catalogue.module_name(module)));
        let classes = (0..FULL.classes.len() as u16).map(|class| catalogue.class_name(ClassId(class)).unwrap());
        let classes = classes.map(|(name, ordinal)| format!("class:{name}{}", "'".repeat(ordinal)));
        let functions = catalogue.statics().filter(|&index| !catalogue.is_carried(index)).map(|index| {
            let FunctionName { module, name, ordinal } = catalogue.function_name(index).unwrap();
            let count = catalogue.image.function(index).unwrap().parameters.len();
            let arity = if catalogue.is_private(index, name) { format!("/{count}") } else { String::new() };
            let prefix = if module == "builtins" { String::new() } else { format!("{module}:") };
            format!("{prefix}{name}{}{arity}", "'".repeat(ordinal))
        });
        // Carried code finds these as attributes. A class's public members stay anyway, for the sake of scripts.
        let is_private = |name: &str| name.starts_with('_') && !name.ends_with("__");
        let members = |owner: &str, members: &[Member], private: bool| -> Vec<String> {
            let names = members.iter().map(|member| catalogue.string(member.name.into()));
            names.filter(|name| is_private(name) == private).map(|name| format!("{owner}{name}")).collect()
        };
        let of_modules = (1..)
            .zip(&FULL.modules[1..])
            .flat_map(|(module, statics)| members(&format!("{}:", catalogue.module_name(module)), statics, false));
        let of_classes = FULL
            .classes
            .iter()
            .flat_map(|class| members(&format!("{}.", catalogue.string(class.name.into())), class.members, true));
        modules.chain(classes).chain(functions).chain(of_modules).chain(of_classes).collect()
    }

    #[test]
    fn what_saved_vms_name_stays() {
        let lines = include_str!("names.txt").lines().filter(|line| !line.starts_with('#'));
        let (listed, present) = (lines.flat_map(str::split_whitespace).map(String::from).collect(), names());
        let words = |names: Vec<&String>| names.into_iter().fold(String::new(), |text, name| text + " " + name);
        assert_eq!(words(present.difference(&listed).collect()), "", "add these to names.txt");
        assert_eq!(words(listed.difference(&present).collect()), "", "VMs that were saved may need these");
    }
}
