//! Checks everything outside the instructions.

use super::{MAX_WORDS, Rule, require};
use crate::image::{Image, Section};
use crate::record::{Constant, Function, Import, flags};

pub(super) fn check(image: &Image<'_>, prelude: bool) -> Result<(), Rule> {
    let all = |section, holds: &dyn Fn(u32) -> bool| (0..image.count(section)).all(holds);
    require(strings_are_sorted(image), Rule::Strings)?;
    require(all(Section::Constants, &|index| is_sound_constant(image, index, prelude)), Rule::Constant)?;
    require(image.count(Section::Modules) > 0, Rule::Module)?;
    require(all(Section::Modules, &|index| is_sound_module(image, index)), Rule::Module)?;
    require(all(Section::Imports, &|index| is_sound_import(image, index)), Rule::Import)
}

fn is_string(image: &Image<'_>, index: u32) -> bool {
    index < image.count(Section::Strings)
}

/// A strictly rising order over as many entries as there are strings visits each of them once.
fn strings_are_sorted(image: &Image<'_>) -> bool {
    let mut previous = None;
    image.sorted_strings().iter().all(|index| {
        let text = image.string(index);
        core::mem::replace(&mut previous, text) < text
    })
}

fn is_sound_constant(image: &Image<'_>, index: u32, prelude: bool) -> bool {
    let is_item = |item| !matches!(image.constant(item), None | Some(Constant::Tuple(_) | Constant::Keywords(_)));
    match image.constant(index) {
        None => false,
        Some(Constant::Str(text)) => is_string(image, text),
        Some(Constant::Tuple(items)) => items.iter().all(is_item),
        Some(Constant::Keywords(names)) => names.iter().all(|name| is_string(image, name)),
        Some(Constant::Builtin(function)) => prelude && image.function(function).is_some_and(|f| f.captures == 0),
        Some(Constant::Type(_) | Constant::Missing) => prelude,
        Some(_) => true,
    }
}

fn is_sound_module(image: &Image<'_>, index: u32) -> bool {
    let Some(module) = image.module(index) else { return false };
    let is_body = |f: Function<'_>| f.module == index && f.flags == 0 && f.captures == 0 && f.parameters.is_empty();
    is_string(image, module.name)
        && image.function(module.body).is_some_and(is_body)
        && module.global_count() <= 1 << u16::BITS
        && module.globals().all(|global| is_string(image, global.name))
}

fn is_sound_import(image: &Image<'_>, index: u32) -> bool {
    match image.import(index) {
        None => false,
        Some(Import::Module(module)) => module < image.count(Section::Modules),
        Some(Import::Library(name)) => is_string(image, name),
        Some(Import::Name { name, fewest, most }) => is_string(image, name) && fewest <= most,
    }
}

pub(super) fn check_signature(image: &Image<'_>, function: &Function<'_>, prelude: bool) -> Result<(), Rule> {
    require(function.code.len() <= MAX_WORDS, Rule::TooLarge)?;
    let named = function.parameters.len();
    let are_defaults = |index| matches!(image.constant(index), Some(Constant::Tuple(items)) if items.len() <= named);
    let sound = function.module < image.count(Section::Modules)
        && function.flags & !flags::ALL == 0
        && function.positional_only <= function.positional
        && usize::from(function.positional) <= named
        && function.parameter_registers() <= function.registers.into()
        && function.parameters.iter().chain([function.name]).chain(function.doc).all(|name| is_string(image, name))
        && function.defaults.is_none_or(|index| prelude && are_defaults(index));
    require(sound, Rule::Signature)
}
