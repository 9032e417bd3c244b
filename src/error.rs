//! What went wrong, for the host.

use std::fmt;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The source text was refused.
    Compile,
    /// The verifier refused an image.
    Image,
    /// The script raised an exception and didn't catch it.
    Exception,
    /// The script raised SystemExit.
    Exit,
    /// The instruction budget ran out.
    Budget,
    /// The heap or object limit was reached.
    Memory,
    /// An event's handlers emitted it again too often.
    EventStorm,
    /// The watchdog's time ran out.
    Watchdog,
    /// An [`Interrupter`](crate::Interrupter) stopped the script.
    Interrupted,
    /// The script printed more than it may.
    OutputLimit,
    /// The script's output could not be written.
    Output,
    /// The host asked for something that the VM can't do as it stands.
    Usage,
    /// The program calls names that nothing defines, or host functions with the wrong number of arguments.
    Link,
    /// A value is not of the type that the host asked for.
    Conversion,
    /// A run that can't be suspended met a host await, and no response was queued for it.
    MissingResponse,
    /// A saved VM is damaged, is in a later format, or was using a part of the library that this release lacks.
    Restore,
    /// The host's own code panicked: a function, a conversion, the output, the clock or any other callback.
    Panic,
}

/// One step of a traceback.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TracebackFrame {
    /// The file's name, or the module's in a stripped program.
    pub file: String,
    /// The function's name.
    pub function: String,
    /// The number of the instruction in its function.
    pub pc: u32,
    /// None in a stripped program.
    pub line: Option<u32>,
    /// The text of that line.
    pub source: Option<String>,
    /// How many more frames in a row were at this same place.
    pub repeats: u32,
}

/// Why a program could not be made, or a run did not finish. Displayed, it is the whole report, traceback included.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub class: String,
    pub message: String,
    pub exit_code: i32,
    pub line: Option<u32>,
    pub pc: Option<u32>,
    pub traceback: Vec<TracebackFrame>,
    pub report: String,
    pub colored_report: Option<String>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, class: &str, message: &str) -> Error {
        Error(Box::new(Details {
            kind,
            class: class.to_owned(),
            message: message.to_owned(),
            exit_code: 0,
            line: None,
            pc: None,
            traceback: Vec::new(),
            report: if message.is_empty() { class.to_owned() } else { format!("{class}: {message}") },
            colored_report: None,
        }))
    }

    pub(crate) fn rejected(rejection: keelback_bytecode::Rejection) -> Error {
        let mut error = Error::new(ErrorKind::Image, "ImageError", &rejection.to_string());
        error.0.pc = rejection.pc;
        error
    }

    pub(crate) fn usage(message: &str) -> Error {
        Error::new(ErrorKind::Usage, "UsageError", message)
    }

    pub(crate) fn details(&mut self) -> &mut Details {
        &mut self.0
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The name of the exception's class, such as `ValueError` or `SyntaxError`.
    pub fn class(&self) -> &str {
        &self.0.class
    }

    /// The message, without the class or the traceback.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// 10 for the budget, 11 for memory, 12 for an event storm, 13 for the watchdog or an interrupt, SystemExit's own
    /// code, or else 1.
    pub fn code(&self) -> i32 {
        match self.0.kind {
            ErrorKind::Exit => self.0.exit_code,
            ErrorKind::Budget => 10,
            ErrorKind::Memory => 11,
            ErrorKind::EventStorm => 12,
            ErrorKind::Watchdog | ErrorKind::Interrupted => 13,
            _ => 1,
        }
    }

    /// The line where it happened, if that is known.
    pub fn line(&self) -> Option<u32> {
        self.0.line
    }

    /// The number of the instruction where it happened, within its function.
    pub fn pc(&self) -> Option<u32> {
        self.0.pc
    }

    /// The calls that led to it, outermost first.
    pub fn traceback(&self) -> &[TracebackFrame] {
        &self.0.traceback
    }

    /// The report as it is displayed, with a terminal's colours where it has any.
    pub fn colored(&self) -> &str {
        self.0.colored_report.as_deref().unwrap_or(&self.0.report)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.report)
    }
}

impl std::error::Error for Error {}
