//! The interactive prompt.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use keelback::{Error, ErrorKind, Program, Vm};

use crate::arguments::{Allow, Guards};
use crate::load::find_module;
use crate::prompt::{Input, Prompt, Scope};
use crate::{Failure, complain, report, set_on_ctrl_c};

pub fn repl(allow: &Allow, guards: &Guards) -> Result<(), Failure> {
    let grants = allow.grants();
    let builder = Vm::builder(&Program::compile("", "<stdin>")?).limits(guards.limits()).background_compilation(true);
    let vm = grants.iter().copied().fold(builder, keelback::VmBuilder::allow).build()?;
    set_on_ctrl_c(vm.interrupter().flag());
    let scope = Rc::new(RefCell::new(Scope { vm, frame: None }));
    let mut prompt = Prompt::new(scope.clone(), true)?;
    if prompt.is_terminal() {
        complain(concat!("Keelback ", env!("CARGO_PKG_VERSION"), ". Tab completes, and Ctrl-D leaves."));
    }
    while let Some(entry) = read_entry(&mut prompt, allow) {
        if entry.trim().is_empty() {
            continue;
        }
        prompt.remember(entry.trim_end());
        if ["exit", "quit"].contains(&entry.trim().trim_end_matches("()")) {
            break;
        }
        let vm = &mut scope.borrow_mut().vm;
        vm.interrupter().clear();
        match compile(&entry, allow).and_then(|program| vm.extend(&program)) {
            Err(error) if matches!(error.kind(), ErrorKind::Exit | ErrorKind::Output) => return Err(error.into()),
            Err(error) => _ = report(error.into()),
            Ok(()) => {}
        }
    }
    Ok(())
}

fn compile(entry: &str, allow: &Allow) -> Result<Program, Error> {
    let compiler = allow.compiler();
    let compiler = compiler.resolver(|module| find_module(Path::new(""), module, &mut Vec::new()));
    compiler.interactive(true).compile(entry, "<stdin>")
}

/// Lines, each with its newline, until they make a statement or an error. None at the end of the input.
fn read_entry(prompt: &mut Prompt, allow: &Allow) -> Option<String> {
    let mut entry = String::new();
    loop {
        match prompt.read(if entry.is_empty() { ">>> " } else { "... " }) {
            Input::Line(line) => entry += &(line + "\n"),
            Input::Cancelled => return Some(String::new()),
            Input::End => return Some(entry).filter(|entry| !entry.is_empty()),
        }
        if !needs_more(&entry, allow) {
            return Some(entry);
        }
    }
}

/// A bracket or a string goes on until it is closed, and a block until a blank line.
fn needs_more(entry: &str, allow: &Allow) -> bool {
    const BLOCKS: [&str; 8] = ["if", "for", "while", "try", "with", "def", "class", "async"];
    let last = entry.lines().last().unwrap_or_default();
    let is_open =
        |error: Error| ["was never closed", "unterminated triple"].iter().any(|&text| error.message().contains(text));
    if last.ends_with('\\') || compile(entry, allow).is_err_and(is_open) {
        return true;
    }
    let starts_block = |line: &str| {
        let word = line.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap_or_default();
        BLOCKS.contains(&word) || line.starts_with('@') || word == "match" && line.trim_end().ends_with(':')
    };
    // Of several lines that were pasted, the last statement decides.
    let is_continuation = |line: &&str| {
        line.is_empty()
            || line.starts_with([' ', '\t', ')', ']', '}', '#'])
            || ["else", "elif", "except", "finally"].iter().any(|word| line.starts_with(word))
    };
    !last.trim().is_empty() && entry.lines().rfind(|line| !is_continuation(line)).is_some_and(starts_block)
}
