//! Writes the compiled prelude as Rust tables and constants.

use std::collections::BTreeSet;

use keelback_bytecode::{Helper, Image, Section};
use keelback_compiler::prelude::{First, Member, MemberValue, Native, Prelude};

use crate::facts::Facts;

pub fn render(prelude: &Prelude, first: &First, facts: &Facts) -> String {
    let symbols = first.symbols;
    let image = Image::open(&prelude.image).expect("the prelude was verified");
    let functions = || {
        prelude.modules[0].members.iter().filter_map(|member| match member.value {
            MemberValue::Function(index) => Some((member.name.as_str(), index)),
            _ => None,
        })
    };

    let classes = lines(&prelude.classes, |class| {
        let (name, base) = (class.symbol, class.base.unwrap_or(0));
        format!("StaticClass {{ name: {name}, base: ClassId({base}), members: {} }},", members(&class.members))
    });
    let modules = lines(&prelude.modules, |module| format!("{},", members(&module.members)));
    let importable = lines(&prelude.modules, |module| format!("{:?},", module.name));
    let helpers = lines(Helper::ALL, |helper| {
        let found = functions().find(|&(name, _)| name == helper.name());
        format!("{},", found.unwrap_or_else(|| panic!("the prelude lacks the helper {}", helper.name())).1)
    });
    let natives = lines(0..prelude.static_functions, |index| {
        let is_native = prelude.natives.iter().any(|native| native.function == index);
        if is_native { format!("Some(native::n{index}),") } else { "None,".to_owned() }
    });
    let shims = lines(&prelude.natives, |native| shim(prelude, &image, native, facts));
    let class_ids = lines(prelude.classes.iter().enumerate(), |(index, class)| {
        let gate = desktop_only_unless((first.is_class)(&class.name));
        format!("{gate}pub const {}: super::ClassId = super::ClassId({index});", shout(&class.name))
    });
    let builtins = lines(functions(), |(name, index)| {
        let gate = desktop_only_unless((first.is_function)(name));
        format!("{gate}pub const {}: crate::Value = crate::Value::builtin({index});", name.to_uppercase())
    });
    let names = lines(symbols.iter().zip(&prelude.symbols), |(name, index)| {
        format!("pub const {}: crate::Sym = crate::Sym({index});", name.to_uppercase())
    });
    let named_functions =
        lines(functions().filter(|(name, _)| (first.is_function)(name)), |(_, index)| format!("{index},"));
    let named_classes =
        prelude.classes.iter().rposition(|class| (first.is_class)(&class.name)).map_or(1, |last| last + 1);
    let by_name = (0..image.count(Section::Functions))
        .filter_map(|index| image.function(index).map(|function| [function.module, function.name, index]));
    let by_name = lines(by_name.collect::<BTreeSet<_>>(), |entry| format!("{entry:?},"));
    let checksum = keelback_bytecode::crc32(&prelude.image);
    let named_symbols = symbols.len();

    format!(
        r#"/// The whole library.
        pub static FULL: Library = Library {{
            image: include_bytes!("prelude.kbc"),
            classes: &[{classes}],
            modules: &[{modules}],
            natives: &[{natives}],
            helpers: &[{helpers}],
        }};
        /// The names of the library's modules. Those with a leading underscore are its own.
        pub const MODULES: &[&str] = &[{importable}];
        /// Each function's module, name and number, sorted.
        #[cfg(not(in_place))]
        pub(crate) static FUNCTIONS_BY_NAME: &[[u32; 3]] = &[{by_name}];
        /// Ties generated tables to the library that they were cut from.
        pub const CHECKSUM: u32 = {checksum};
        /// What `prelude/named.txt` lists.
        pub const NAMED: Named =
            Named {{ symbols: {named_symbols}, classes: {named_classes}, functions: &[{named_functions}] }};
        /// Each native function, behind the signature [`Native`].
        #[allow(unused_variables, clippy::missing_safety_doc)]
        pub mod native {{ {shims} }}
        /// The built-in classes.
        pub mod ty {{ {class_ids} }}
        /// The functions of the module `builtins`.
        pub mod builtin {{ {builtins} }}
        /// The symbols of `prelude/named.txt`.
        pub mod sym {{ {names} }}
        "#
    )
}

/// A Rust half behind the signature `Native`. A `checked` build holds it to its promise.
fn shim(prelude: &Prelude, image: &Image<'_>, native: &Native, facts: &Facts) -> String {
    let (index, function) = (native.function, image.function(native.function).expect("natives are functions"));
    let count = function.parameter_registers();
    let args: String = (0..count).map(|position| format!(", args[{position}]")).collect();
    let mut call = format!("{}(vm{args})", rust_path(&prelude.modules[function.module as usize].name, &native.path));
    if let Some(promise) = facts.promise(index).filter(|_| std::env::var_os("CARGO_FEATURE_CHECKED").is_some()) {
        call = format!("{promise}.verify(vm, &args, &|vm| {call})");
    }
    format!(
        "pub unsafe fn n{index}(vm: &mut crate::Vm, args: *const crate::Value) -> crate::Res<crate::Value> {{
            // SAFETY: the contract of `Native`.
            let args = unsafe {{ args.cast::<[crate::Value; {count}]>().read() }};
            {call}
        }}"
    )
}

/// Pruning renumbers what is not in `named.txt`, so a firmware's code must not compile if it names such a thing.
fn desktop_only_unless(is_named: bool) -> &'static str {
    if is_named { "" } else { "#[cfg(not(in_place))] " }
}

/// Where the Rust half is that `@native("path")` names in this module of the prelude.
fn rust_path(module: &str, path: &str) -> String {
    match module {
        _ if path.starts_with("crate::") => path.to_owned(),
        "builtins" => format!("crate::builtins::{path}"),
        // Raw, because a module may be called `struct` or `enum`.
        _ => format!("crate::modules::r#{}::{path}", module.replace('.', "::r#")),
    }
}

pub fn lines<T>(items: impl IntoIterator<Item = T>, line: impl Fn(T) -> String) -> String {
    items.into_iter().map(|item| line(item) + "\n").collect()
}

fn members(members: &[Member]) -> String {
    let mut sorted: Vec<_> = members.iter().collect();
    sorted.sort_by_key(|member| member.symbol);
    let entries = lines(sorted, |member| {
        let (role, index) = match member.value {
            MemberValue::Function(index) => ("Function", index),
            MemberValue::StaticMethod(index) => ("StaticMethod", index),
            MemberValue::ClassMethod(index) => ("ClassMethod", index),
            MemberValue::Property(index) => ("Property", index),
            MemberValue::Class(index) => ("Class", index),
            MemberValue::Constant(index) => ("Constant", index),
        };
        format!("Member {{ name: {}, index: {index}, role: Role::{role} }},", member.symbol)
    });
    format!("&[{entries}]")
}

/// `TypeError` as `TYPE_ERROR`, and `OSError` as `OS_ERROR`.
fn shout(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut shouted = String::new();
    for (position, letter) in letters.iter().enumerate() {
        let previous = position.checked_sub(1).map(|previous| letters[previous]).filter(|&previous| previous != '_');
        let before_lowercase = letters.get(position + 1).is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && previous.is_some_and(|previous| previous.is_lowercase() || before_lowercase) {
            shouted.push('_');
        }
        shouted.push(letter.to_ascii_uppercase());
    }
    shouted
}
