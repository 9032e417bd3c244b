//! Turns the end of a failed run into an [`Error`], with a traceback as CPython prints it.

mod suggestions;
mod uncaught;

use std::collections::HashMap;

use keelback_interp::exec::traceback::Site;
use keelback_interp::unit::UnitId;
use keelback_interp::{Fault, Stop, Value, Vm, builtin, sym, ty};

use crate::host::Host;
use crate::{Error, ErrorKind, TracebackFrame};

/// How many causes and contexts are shown.
const MAX_CHAIN: usize = 32;
/// How often the same line is shown before it is only counted.
const SHOWN_REPEATS: u32 = 3;
/// What an exception's own `__str__` may spend when the run has a budget.
const MESSAGE_BUDGET: u64 = 100_000;
/// A report is made outside the heap limit, so its parts have limits of their own, in bytes.
const MAX_MESSAGE: usize = 64 * 1024;
const MAX_NAME_OR_LINE: usize = 400;

pub(crate) fn failure(vm: &mut Vm, host: &mut Host, stop: Stop) -> Error {
    let fault = match vm.fault {
        _ if stop == Stop::Raised => return uncaught::uncaught(vm, host),
        Some(fault) => fault,
        None => return Error::usage("the script was suspended, but this call can't be resumed"),
    };
    let (kind, class) = match fault {
        Fault::Budget => (ErrorKind::Budget, "BudgetError"),
        Fault::EventStorm => (ErrorKind::EventStorm, "EventStorm"),
        Fault::Watchdog => (ErrorKind::Watchdog, "Watchdog"),
        Fault::Interrupt => (ErrorKind::Interrupted, "KeyboardInterrupt"),
        Fault::OutputLimit => (ErrorKind::OutputLimit, "OutputLimit"),
        Fault::Host => {
            let error = host.store.failure.take().unwrap_or_else(|| Error::usage(fault.message()));
            return with_traceback(error, frames(vm, Value::NONE));
        }
        Fault::OutputClosed => return host.output_error.take().unwrap_or_else(output_closed),
        _ => (ErrorKind::Memory, "MemoryError"),
    };
    with_traceback(Error::new(kind, class, fault.message()), frames(vm, Value::NONE))
}

fn clipped(text: &str, most: usize) -> String {
    if text.len() <= most { text.to_owned() } else { format!("{}...", &text[..text.floor_char_boundary(most)]) }
}

fn output_closed() -> Error {
    output_failed(std::io::ErrorKind::BrokenPipe.into())
}

pub(crate) fn output_failed(error: std::io::Error) -> Error {
    let class = if error.kind() == std::io::ErrorKind::BrokenPipe { "BrokenPipeError" } else { "OSError" };
    Error::new(ErrorKind::Output, class, &format!("can't write the script's output: {error}"))
}

/// The exception, then its causes and contexts, each with the sentence that leads from it to the one before.
fn chain(vm: &Vm, exception: Value) -> Vec<(Value, Option<&'static str>)> {
    let mut links = vec![(exception, None)];
    while let Some(&(last, _)) = links.last().filter(|_| links.len() < MAX_CHAIN) {
        let linked = |name| vm.field(last, name).filter(|&link| vm.is_exception(link));
        let suppressed = vm.field(last, sym::__SUPPRESS_CONTEXT__) == Some(Value::TRUE);
        let next = match (linked(sym::__CAUSE__), linked(sym::__CONTEXT__)) {
            (Some(cause), _) => (cause, Some("The above exception was the direct cause of the following exception:")),
            (None, Some(context)) if !suppressed => {
                (context, Some("During handling of the above exception, another exception occurred:"))
            }
            _ => break,
        };
        if links.iter().any(|&(seen, _)| seen == next.0) {
            break;
        }
        links.push(next);
    }
    links
}

/// All but the message.
fn describe(vm: &Vm, exception: Value) -> (Error, Vec<TracebackFrame>) {
    let kinds = [
        (ty::SYSTEM_EXIT, ErrorKind::Exit),
        (ty::BUDGET_ERROR, ErrorKind::Budget),
        (ty::MEMORY_ERROR, ErrorKind::Memory),
    ];
    let kind = kinds.into_iter().find(|&(class, _)| vm.is_instance(exception, class));
    let class = clipped(&vm.class_name(vm.class_of(exception)), MAX_NAME_OR_LINE);
    let mut error = Error::new(kind.map_or(ErrorKind::Exception, |(_, kind)| kind), &class, "");
    error.details().exit_code = match vm.field(exception, sym::ARGS).and_then(|args| vm.items(args)) {
        Some([] | [Value::NONE]) => 0,
        Some(&[code]) => vm.as_int(code).map_or(1, |code| code as i32),
        _ => 1,
    };
    (error, frames(vm, exception))
}

fn message(vm: &mut Vm, host: &mut Host, exception: Value) -> String {
    if let Some(text) = vm.simple_message(exception) {
        return clipped(&text, MAX_MESSAGE);
    }
    let text = call_guarded(vm, host, builtin::_STR, exception).and_then(|text| vm.as_text(vm.plain(text)));
    text.map_or("<exception str() failed>".to_owned(), |text| clipped(&text, MAX_MESSAGE))
}

/// Runs script code for the report's sake, on a small budget of its own.
fn call_guarded(vm: &mut Vm, host: &mut Host, function: Value, argument: Value) -> Option<Value> {
    let (limits, guard, meter) = (vm.limits, vm.guard(), vm.meter);
    let instructions = limits.instructions.min(MESSAGE_BUDGET);
    vm.set_limits(keelback_interp::Limits { instructions, refills: 0, ..limits });
    vm.meter.reset();
    // Once the host has said stop, no more script code runs.
    let may_run = vm.heap.is_live(argument) && !matches!(vm.fault, Some(Fault::Interrupt | Fault::Watchdog));
    let result = may_run.then(|| vm.run_call(host, function, &[argument]).ok()).flatten();
    (vm.roots.pending, vm.meter) = (Value::NONE, meter);
    vm.set_limits(limits);
    vm.set_guard(guard);
    result
}

/// Outermost first.
fn frames(vm: &Vm, exception: Value) -> Vec<TracebackFrame> {
    let mut lines = HashMap::new();
    let mut frames: Vec<_> = vm.sites(exception).filter_map(|site| frame(vm, site, &mut lines)).collect();
    frames.reverse();
    frames
}

/// `lines` has, for each module met so far, where the lines of its source start.
fn frame(vm: &Vm, site: Site, lines: &mut HashMap<u32, Vec<u32>>) -> Option<TracebackFrame> {
    let image = vm.image(UnitId::Program);
    let function = image.function(site.function)?;
    let (module, line) = (image.module(function.module)?, function.line_at(site.pc.into()));
    let starts = lines.entry(function.module).or_insert_with(|| {
        let later = (1..).zip(module.source).filter(|&(_, &byte)| byte == b'\n').map(|(start, _)| start);
        std::iter::once(0).chain(later).collect()
    });
    let source = line.and_then(|line| {
        let rest = module.source.get(*starts.get(line.checked_sub(1)? as usize)? as usize..)?;
        rest[..rest.len().min(4 * MAX_NAME_OR_LINE)].split(|&byte| byte == b'\n').next()
    });
    let file = if module.file.is_empty() { image.string_bytes(module.name)? } else { module.file };
    Some(TracebackFrame {
        file: clipped(&String::from_utf8_lossy(file), MAX_MESSAGE / 16),
        function: clipped(image.string(function.name)?.rsplit('.').next()?, MAX_NAME_OR_LINE),
        pc: site.pc.into(),
        line,
        source: source.map(|text| clipped(String::from_utf8_lossy(text).trim(), MAX_NAME_OR_LINE)),
        repeats: site.repeats.into(),
    })
}

fn with_traceback(mut error: Error, frames: Vec<TracebackFrame>) -> Error {
    let mut text = String::from(if frames.is_empty() { "" } else { "Traceback (most recent call last):\n" });
    for TracebackFrame { file, function, pc, line, source, repeats } in &frames {
        let place = line.map_or_else(|| format!("pc {pc}"), |line| format!("line {line}"));
        let source = source.as_ref().map_or(String::new(), |source| format!("    {source}\n"));
        let shown = (repeats + 1).min(SHOWN_REPEATS);
        text += &format!("  File \"{file}\", {place}, in {function}\n{source}").repeat(shown as usize);
        match repeats + 1 - shown {
            0 => {}
            1 => text += "  [Previous line repeated 1 more time]\n",
            more => text += &format!("  [Previous line repeated {more} more times]\n"),
        }
    }
    let details = error.details();
    details.report.insert_str(0, &text);
    (details.line, details.pc) = frames.last().map_or((None, None), |frame| (frame.line, Some(frame.pc)));
    details.traceback = frames;
    error
}
