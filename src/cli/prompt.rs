//! Reads lines for the REPL and the debugger, with editing, history and completion on a terminal.

use std::cell::RefCell;
use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;
use std::rc::Rc;

use keelback::{Program, Vm};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use crate::Failure;

const KEYWORDS: &str = "False None True and as assert async await break case class continue def del elif else except \
    finally for from global if import in is lambda match nonlocal not or pass raise return try while with yield";
const INDENT: &str = "    ";

pub enum Input {
    Line(String),
    /// Ctrl-C.
    Cancelled,
    /// Ctrl-D, or the end of the input.
    End,
}

/// The VM that names are completed from, and the frame.
pub struct Scope {
    pub vm: Vm,
    pub frame: Option<usize>,
}

pub struct Prompt {
    /// None without a terminal.
    editor: Option<Editor<Names, FileHistory>>,
    history: Option<PathBuf>,
}

impl Prompt {
    /// With `remembers`, the history is kept in `$KEELBACK_HISTORY`, or else `~/.keelback_history`.
    pub fn new(scope: Rc<RefCell<Scope>>, remembers: bool) -> Result<Prompt, Failure> {
        if !io::stdin().is_terminal() {
            return Ok(Prompt { editor: None, history: None });
        }
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000);
        let editor = config.and_then(|config| Editor::with_config(config.build()));
        let mut editor = editor.map_err(|error| Failure::Usage(format!("can't use the terminal: {error}")))?;
        editor.set_helper(Some(Names(scope)));
        let in_home = || Some(std::env::home_dir()?.join(".keelback_history"));
        let history = std::env::var_os("KEELBACK_HISTORY").map(PathBuf::from).or_else(in_home).filter(|_| remembers);
        // A history that can't be read or written is no reason not to work.
        history.iter().for_each(|path| _ = editor.load_history(path));
        Ok(Prompt { editor: Some(editor), history })
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    pub fn read(&mut self, prompt: &str) -> Input {
        let Some(editor) = &mut self.editor else {
            let _ = write!(io::stderr(), "{prompt}");
            let line = io::stdin().lock().split(b'\n').next().and_then(Result::ok);
            return line.map_or(Input::End, |line| Input::Line(String::from_utf8_lossy(&line).trim_end().to_owned()));
        };
        match editor.readline(prompt) {
            Ok(line) => Input::Line(line),
            Err(ReadlineError::Interrupted) => Input::Cancelled,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => Input::Cancelled,
            Err(_) => Input::End,
        }
    }

    pub fn remember(&mut self, entry: &str) {
        if let Some(editor) = &mut self.editor {
            let _ = editor.add_history_entry(entry);
            self.history.iter().for_each(|path| _ = editor.append_history(path));
        }
    }
}

struct Names(Rc<RefCell<Scope>>);

impl Names {
    fn in_scope(&self) -> Vec<String> {
        let Scope { vm, frame } = &mut *self.0.borrow_mut();
        let builtins = Program::compile("import builtins\ndir(builtins)", "<completion>");
        let builtins = builtins.and_then(|program| Vm::builder(&program).build()?.eval::<Vec<String>>());
        let globals = vm.inspect::<Vec<String>>(None, "[*globals()]");
        let locals = frame.and_then(|frame| vm.locals(frame).ok()).into_iter().flatten().map(|(name, _)| name);
        let keywords = KEYWORDS.split_whitespace().map(str::to_owned);
        [builtins, globals].into_iter().flatten().flatten().chain(locals).chain(keywords).collect()
    }

    /// The owner is only names and dots, so that nothing is called.
    fn attributes(&self, owner: &str) -> Vec<String> {
        let Scope { vm, frame } = &mut *self.0.borrow_mut();
        vm.inspect(*frame, &format!("dir({owner})")).unwrap_or_default()
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        if before.rsplit('\n').next().is_some_and(|start| start.trim().is_empty()) {
            return Ok((cursor, vec![INDENT.to_owned()]));
        }
        let start = before.trim_end_matches(|letter: char| letter.is_alphanumeric() || "_.".contains(letter)).len();
        let (prefix, mut names) = match before[start..].rsplit_once('.') {
            Some((owner, prefix)) => (prefix, self.attributes(owner)),
            None => (&before[start..], self.in_scope()),
        };
        names.retain(|name| name.starts_with(prefix) && (!name.starts_with('_') || !prefix.is_empty()));
        names.sort();
        names.dedup();
        Ok((cursor - prefix.len(), names))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::Helper for Names {}
