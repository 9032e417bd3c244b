//! `keelback debug`: pdb's commands over the library's debugging API.

mod breakpoints;
mod show;

use std::cell::{RefCell, RefMut};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use keelback::{Error, ErrorKind, Progress, StackFrame, Step, Suspension, Value, Vm};

use crate::arguments::Run;
use crate::load::load;
use crate::prompt::{Input, Prompt, Scope};
use crate::{Failure, make_vm, print, report, set_on_ctrl_c};
use breakpoints::Breakpoints;

const HELP: &str = "\
s(tep)  n(ext)  r(eturn)  c(ontinue)  unt(il) [LINE]  si (one instruction)  restart  q(uit)
b(reak) [[FILE:]LINE | FUNCTION[@PC]] [, CONDITION]   tbreak ...   cl(ear) [NUMBER ...]
disable NUMBER ...   enable NUMBER ...   condition NUMBER [CONDITION]   ignore NUMBER [COUNT]
w(here)  bt  u(p) [COUNT]  d(own) [COUNT]  l(ist) [FIRST[, LAST]]  ll
p EXPRESSION  pp EXPRESSION  whatis EXPRESSION  display [EXPRESSION]  undisplay [EXPRESSION]
a(rgs)  locals  registers  counters  [!]NAME = EXPRESSION  [!]EXPRESSION
An empty line repeats the last command. Expressions run on a copy of the script, and change nothing.";

/// The instructions between two looks for Ctrl-C.
const SLICE: u64 = 10_000;

/// Why a command did nothing.
struct Complaint(String);

impl From<Error> for Complaint {
    fn from(error: Error) -> Complaint {
        Complaint(if error.kind() == ErrorKind::Usage {
            error.message().to_owned()
        } else {
            format!("{}: {}", error.class(), error.message())
        })
    }
}

type Outcome<T = ()> = Result<T, Complaint>;

/// How the script is to go on.
#[derive(Clone, Copy)]
enum Motion {
    Step(Step),
    Continue,
    /// To at least this line of the selected frame, or out of it.
    Until(u32),
    /// Out of the selected frame.
    Return,
    Restart,
    Quit,
}

struct Debugger {
    scope: Rc<RefCell<Scope>>,
    /// Ctrl-C was pressed.
    wants_stop: Arc<AtomicBool>,
    frames: Vec<StackFrame>,
    selected: usize,
    breakpoints: Breakpoints,
    /// Each expression, and what it last showed.
    displays: Vec<(String, String)>,
    /// Where a `list` without arguments goes on.
    listed: Option<u32>,
}

fn say(text: &str) {
    let _ = print(&format!("{text}\n"));
}

fn number<T: std::str::FromStr>(text: &str) -> Outcome<T> {
    text.trim().parse().map_err(|_| Complaint(format!("expected a number, got '{}'", text.trim())))
}

pub fn debug(arguments: &Run) -> Result<(), Failure> {
    let file = arguments.file.as_deref().filter(|&file| file != std::path::Path::new("-"));
    let file =
        file.ok_or_else(|| Failure::Usage("the debugger reads its commands from standard input; name a file".into()))?;
    let program = load(file, false, &arguments.allow)?;
    let mut vm = make_vm(&program, arguments)?;
    vm.set_slice(SLICE);
    let wants_stop = Arc::default();
    set_on_ctrl_c(Arc::clone(&wants_stop));
    let scope = Rc::new(RefCell::new(Scope { vm, frame: None }));
    let mut prompt = Prompt::new(scope.clone(), false)?;
    let (frames, breakpoints, displays) = Default::default();
    let mut debugger = Debugger { scope, wants_stop, frames, selected: 0, breakpoints, displays, listed: None };
    let (mut motion, mut last) = (Motion::Restart, String::new());
    loop {
        match debugger.go(motion) {
            Ok(true) => {}
            Ok(false) => return print("The program finished\n"),
            Err(error) => return Err(Failure::Status(report(error.into()))),
        }
        debugger.show_stop(matches!(motion, Motion::Step(Step::Instruction)));
        motion = debugger.take_commands(&mut prompt, &mut last);
        if matches!(motion, Motion::Quit) {
            return Ok(());
        }
    }
}

impl Debugger {
    fn vm(&self) -> RefMut<'_, Vm> {
        RefMut::map(self.scope.borrow_mut(), |scope| &mut scope.vm)
    }

    fn frame(&self) -> &StackFrame {
        &self.frames[self.selected]
    }

    fn select(&mut self, frame: usize) {
        (self.selected, self.listed, self.scope.borrow_mut().frame) = (frame, None, Some(frame));
    }

    /// Runs to the next stop, and says whether there was one.
    fn go(&mut self, mut motion: Motion) -> Result<bool, Error> {
        let from = self.selected;
        let mut step = match motion {
            Motion::Step(step) => Some(step),
            Motion::Restart => Some(Step::Into),
            Motion::Until(_) => Some(Step::Over),
            Motion::Return => Some(Step::Out),
            Motion::Continue | Motion::Quit => None,
        };
        self.wants_stop.store(false, Ordering::Relaxed);
        let mut restarts = matches!(motion, Motion::Restart);
        loop {
            let mut vm = self.vm();
            if restarts {
                vm.cancel();
            }
            step.into_iter().for_each(|step| vm.pause_at(step));
            let mut progress = if std::mem::take(&mut restarts) { vm.begin() } else { vm.resume(()) }?;
            while progress == Progress::Suspended(Suspension::SliceUsed) {
                if self.wants_stop.swap(false, Ordering::Relaxed) {
                    say("\nProgram interrupted. (Use 'cont' to resume).");
                    (motion, step) = (Motion::Step(Step::Instruction), Some(Step::Instruction));
                    vm.pause_at(Step::Instruction);
                }
                progress = vm.resume(())?;
            }
            let (Progress::Suspended(reason), frames) = (progress, vm.frames()) else { return Ok(false) };
            drop(vm);
            self.frames = frames;
            self.select(self.frames.len().saturating_sub(1));
            let has_arrived = match motion {
                Motion::Step(Step::Over) => self.selected <= from,
                Motion::Until(line) => self.selected < from || self.selected == from && self.frame().line >= Some(line),
                Motion::Return => self.selected < from,
                _ => step.is_some(),
            };
            if matches!(reason, Suspension::Breakpoint(breakpoint) if self.stops_at(breakpoint)) || has_arrived {
                return Ok(true);
            }
            // After a breakpoint that didn't apply, the step goes on from wherever that was.
            step = step.map(|_| Step::Over);
        }
    }

    fn take_commands(&mut self, prompt: &mut Prompt, last: &mut String) -> Motion {
        loop {
            match prompt.read("(Pdb) ") {
                Input::Line(line) if line.trim().is_empty() => {}
                Input::Line(line) => *last = line.trim().to_owned(),
                Input::Cancelled => continue,
                Input::End => return Motion::Quit,
            }
            prompt.remember(last);
            match self.command(last) {
                Ok(Some(motion)) => return motion,
                Ok(None) => {}
                Err(Complaint(text)) => say(&format!("*** {text}")),
            }
        }
    }

    fn command(&mut self, line: &str) -> Outcome<Option<Motion>> {
        let (word, rest) = line.split_once(' ').map_or((line, ""), |(word, rest)| (word, rest.trim()));
        let count = || if rest.is_empty() { Ok(1) } else { number::<usize>(rest) };
        // `n = 5` is no `next`.
        let motion = match if rest.starts_with('=') { "!" } else { word } {
            "s" | "step" => Motion::Step(Step::Into),
            "n" | "next" => Motion::Step(Step::Over),
            "si" | "stepi" => Motion::Step(Step::Instruction),
            "r" | "return" => Motion::Return,
            "c" | "cont" | "continue" => Motion::Continue,
            "unt" | "until" if rest.is_empty() => Motion::Until(self.frame().line.unwrap_or(0).saturating_add(1)),
            "unt" | "until" => Motion::Until(number(rest)?),
            "run" | "restart" => Motion::Restart,
            "q" | "quit" | "exit" => Motion::Quit,
            word => {
                match word {
                    "" => {}
                    "h" | "help" | "?" => say(HELP),
                    "b" | "break" | "tbreak" => self.set_breakpoint(rest, word == "tbreak")?,
                    "cl" | "clear" | "disable" | "enable" | "condition" | "ignore" => {
                        self.edit_breakpoints(word, rest)?
                    }
                    "w" | "where" | "bt" => (0..self.frames.len()).for_each(|frame| self.show_frame(frame)),
                    "u" | "up" => self.move_to(self.selected.saturating_sub(count()?), "Oldest frame")?,
                    "d" | "down" => self.move_to(self.selected.saturating_add(count()?), "Newest frame")?,
                    "l" | "list" => self.list(rest)?,
                    "ll" | "longlist" => self.list_function()?,
                    "p" | "pp" => say(&self.repr(rest)?),
                    "whatis" => say(&self.repr(&format!("type({rest})"))?),
                    "display" | "undisplay" => self.edit_displays(word == "display", rest),
                    "a" | "args" | "locals" => self.show_locals(word != "locals")?,
                    "registers" => self.show_registers()?,
                    "counters" => self.show_counters(),
                    "j" | "jump" | "commands" | "alias" | "unalias" | "interact" | "retval" | "source"
                        if !rest.is_empty() =>
                    {
                        return Err(Complaint(format!("'{word}' is not supported")));
                    }
                    _ => self.statement(line.trim_start_matches('!').trim())?,
                }
                return Ok(None);
            }
        };
        Ok(Some(motion))
    }

    fn move_to(&mut self, frame: usize, at_end: &str) -> Outcome {
        let frame = frame.min(self.frames.len() - 1);
        if frame == self.selected {
            return Err(Complaint(at_end.to_owned()));
        }
        self.select(frame);
        self.show_frame(frame);
        Ok(())
    }

    fn repr(&self, expression: &str) -> Outcome<String> {
        Ok(self.vm().inspect(Some(self.selected), &format!("'{{!r}}'.format(({expression}\n))"))?)
    }

    /// An assignment to a name, or an expression to show.
    fn statement(&mut self, text: &str) -> Outcome {
        let is_name =
            |name: &str| !name.is_empty() && name.chars().all(|letter| letter == '_' || letter.is_alphanumeric());
        let assignment = text.split_once('=').filter(|(name, rest)| is_name(name.trim()) && !rest.starts_with('='));
        let Some((name, expression)) = assignment else {
            Some(self.repr(text)?).filter(|shown| shown != "None").iter().for_each(|shown| say(shown));
            return Ok(());
        };
        let (mut vm, name) = (self.vm(), name.trim());
        let value: Value = vm.inspect(Some(self.selected), expression)?;
        let is_local = vm.locals(self.selected)?.iter().any(|(local, _)| local == name);
        Ok(if is_local { vm.set_local(self.selected, name, value) } else { vm.set_global(name, value) }?)
    }
}
