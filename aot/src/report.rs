//! Says what the tables take in flash, and what pulled each large part in.

use std::collections::BTreeMap;
use std::fmt::Write;

use keelback_interp::library::{FULL, Member};

use crate::needs::{Extent, Needs};
use crate::{emit, library, prune};

/// Sizes on a 32-bit target.
const WORD: usize = 4;
const VALUE: usize = 8;
const CLASS: usize = 12;
const CODE_OBJECT: usize = 48;

const LISTED_CAUSES: usize = 12;

pub fn program_bytes(program: &emit::Program) -> usize {
    program.records.len()
        + WORD * (program.code.len() + program.forms.len() + program.symbols.len())
        + VALUE * program.constants.len()
        + CODE_OBJECT * program.functions.len()
}

pub fn library_bytes(library: &prune::Library) -> usize {
    let members = library.classes.iter().map(|class| &class.members).chain(&library.modules).flatten().count();
    library.image.len()
        + CLASS * library.classes.len()
        + size_of::<Member>() * members
        + WORD * (library.natives.len() + keelback_bytecode::Op::ALL.len())
        + size_of_val(&library.helpers[..])
}

pub fn script(name: &str, program: &emit::Program, obstacle: Option<&str>) -> String {
    let kind = obstacle.map_or("closed: it links only the operations that it uses".to_owned(), |obstacle| {
        format!("open: it links the language's dynamic machinery, because of\n           {obstacle}")
    });
    format!("{:>8} B  {name}, {kind}\n", program_bytes(program))
}

pub fn library(needs: &Needs, library: &prune::Library) -> String {
    let image = library::image();
    let mut causes = BTreeMap::<&str, (usize, usize)>::new();
    for (&function, (extent, cause)) in &needs.functions {
        let (bytes, natives) = causes.entry(cause).or_default();
        *bytes += if *extent == Extent::Whole { WORD * library::function(&image, function).code.len() } else { 0 };
        *natives += usize::from(library::is_native(function));
    }
    let mut causes: Vec<_> = causes.into_iter().collect();
    causes.sort_by_key(|&(_, (bytes, natives))| std::cmp::Reverse((bytes, natives)));

    let (linked, all) = (library.natives.iter().flatten().count(), FULL.natives.iter().flatten().count());
    let mut text = format!(
        "{:>8} B  the library: {} of {} functions, with {linked} of {all} natives\n",
        library_bytes(library),
        needs.functions.len(),
        image.count(keelback_bytecode::Section::Functions),
    );
    for (cause, (bytes, natives)) in causes.iter().take(LISTED_CAUSES) {
        let _ = writeln!(text, "{bytes:>17} B of bytecode and {natives:>3} natives for {cause}");
    }
    if let Some(reason) = &needs.any_name {
        let _ = writeln!(text, "            every member of its classes is kept: {reason}");
    }
    text
}
