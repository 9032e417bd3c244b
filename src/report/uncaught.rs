//! An uncaught exception, with its causes, its notes and, for a group, its members.

use std::fmt::Write;

use keelback_interp::{Value, Vm};

use super::suggestions::suggestion;
use super::{MAX_MESSAGE, MAX_NAME_OR_LINE, chain, clipped, describe, message, with_traceback};
use crate::host::Host;
use crate::{Error, ErrorKind, TracebackFrame};

/// How much of a group is shown, as in CPython.
const MAX_WIDTH: usize = 15;
const MAX_DEPTH: usize = 10;
/// Groups may share members, so the whole tree needs a bound as well.
const MAX_EXCEPTIONS: usize = 100;

/// All that can be read from an exception without running script code, which could change or free it.
struct Link {
    exception: Value,
    /// The sentence that leads on to the next link.
    why: Option<&'static str>,
    error: Error,
    frames: Vec<TracebackFrame>,
    title: String,
    notes: String,
    /// For a group, the chain of each member that is shown, and how many there are in all.
    members: Option<(Vec<Vec<Link>>, usize)>,
}

pub(super) fn uncaught(vm: &mut Vm, host: &mut Host) -> Error {
    let exception = std::mem::replace(&mut vm.roots.pending, Value::NONE);
    let links = read_chain(vm, exception, 0, &mut 0);
    vm.roots.reported = exception;
    let mut report = String::new();
    let error = Printer { vm, host, out: &mut report }.chain(links, 0);
    vm.roots.reported = Value::NONE;
    let mut error = error.unwrap_or_else(|| Error::new(ErrorKind::Exception, "SystemError", ""));
    report.pop();
    error.details().report = report;
    error
}

/// Earliest first.
fn read_chain(vm: &Vm, exception: Value, depth: usize, count: &mut usize) -> Vec<Link> {
    let mut links = Vec::new();
    for (exception, why) in chain(vm, exception) {
        *count += 1;
        let (error, frames) = describe(vm, exception);
        let members = vm.group_members(exception).map(|listed| {
            let shown = listed.iter().take(if depth < MAX_DEPTH { MAX_WIDTH } else { 0 });
            let shown =
                shown.map_while(|&member| (*count < MAX_EXCEPTIONS).then(|| read_chain(vm, member, depth + 1, count)));
            (shown.collect(), listed.len())
        });
        links.push(Link {
            exception,
            why,
            error,
            frames,
            title: title(vm, exception),
            notes: notes(vm, exception),
            members,
        });
        if *count >= MAX_EXCEPTIONS {
            break;
        }
    }
    links.reverse();
    links
}

/// The class's qualified name, with its module unless that is the script or `builtins`.
fn title(vm: &Vm, exception: Value) -> String {
    let class = vm.class_of(exception);
    match vm.class_path(class).map(|path| path.map(|part| clipped(&part, MAX_NAME_OR_LINE))) {
        Some([module, name]) if module == "__main__" || module == "builtins" => name,
        Some([module, name]) => format!("{module}.{name}"),
        None => clipped(&vm.class_name(class), MAX_NAME_OR_LINE),
    }
}

fn notes(vm: &Vm, exception: Value) -> String {
    let mut text = String::new();
    for note in vm.notes(exception).iter().filter_map(|&note| vm.as_text(vm.plain(note))) {
        let Some(room) = MAX_MESSAGE.checked_sub(text.len()) else { break };
        let _ = write!(text, "\n{}", clipped(&note, room));
    }
    text
}

struct Printer<'a> {
    vm: &'a mut Vm,
    host: &'a mut Host,
    out: &'a mut String,
}

impl Printer<'_> {
    fn line(&mut self, depth: usize, text: &str) {
        let _ = writeln!(self.out, "{}{text}", "  ".repeat(depth));
    }

    /// Within a group, lines have a margin.
    fn lines(&mut self, depth: usize, text: &str) {
        for line in text.split('\n') {
            self.line(depth, &format!("{}{line}", if depth > 0 { "| " } else { "" }));
        }
    }

    /// Prints the links, and gives the last as an error.
    fn chain(&mut self, links: Vec<Link>, depth: usize) -> Option<Error> {
        links.into_iter().map(|link| self.link(link, depth)).fold(None, |_, error| Some(error))
    }

    fn link(&mut self, link: Link, depth: usize) -> Error {
        let Link { exception, why, mut error, frames, title, notes, members } = link;
        let message = message(self.vm, self.host, exception);
        let hint = suggestion(self.vm, self.host, exception).map(|name| format!(". Did you mean: '{name}'?"));
        let colon = if message.is_empty() { "" } else { ": " };
        error.details().report = format!("{title}{colon}{message}{}{notes}", hint.unwrap_or_default());
        error.details().message = message;
        let error = with_traceback(error, frames);
        match members {
            Some((shown, count)) => self.group(&error.to_string(), shown, count, depth),
            None => self.lines(depth, &error.to_string()),
        }
        if let Some(why) = why {
            self.lines(depth, &format!("\n{why}\n"));
        }
        error
    }

    fn group(&mut self, report: &str, shown: Vec<Vec<Link>>, count: usize, outer_depth: usize) {
        let depth = outer_depth.max(1);
        match report.split_once('\n').filter(|(first, _)| first.starts_with("Traceback (")) {
            Some((first, rest)) => {
                self.line(depth, &format!("{} Exception Group {first}", if outer_depth == 0 { '+' } else { '|' }));
                self.lines(depth, rest);
            }
            None => self.lines(depth, report),
        }
        let hidden = count - shown.len();
        let ends_in_group =
            hidden == 0 && shown.last().and_then(|links| links.last()).is_some_and(|link| link.members.is_some());
        for (position, links) in shown.into_iter().enumerate() {
            let corner = if position == 0 { "+-" } else { "  " };
            self.line(depth, &format!("{corner}+---------------- {} ----------------", position + 1));
            self.chain(links, depth + 1);
        }
        if hidden > 0 {
            self.line(depth + 1, "+---------------- ... ----------------");
            self.lines(depth + 1, &format!("and {hidden} more exception{}", if hidden == 1 { "" } else { "s" }));
        }
        if !ends_in_group {
            self.line(depth + 1, "+------------------------------------");
        }
    }
}
