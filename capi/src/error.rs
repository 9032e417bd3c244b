//! The boundary: every call passes through [`boundary`], which contains panics and records the error.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use keelback::ErrorKind;

use crate::arguments::write_sized;
use crate::status::kb_status::{self, *};

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) enum Failure {
    Misuse(kb_status, String),
    Engine(keelback::Error),
}

impl Failure {
    pub fn new(status: kb_status, message: impl Into<String>) -> Failure {
        Failure::Misuse(status, message.into())
    }

    pub fn null(what: &str) -> Failure {
        Failure::new(KB_ERR_NULL, format!("{what} is null"))
    }

    pub fn argument(message: impl Into<String>) -> Failure {
        Failure::new(KB_ERR_ARGUMENT, message)
    }

    pub fn message(&self) -> &str {
        match self {
            Failure::Misuse(_, message) => message,
            Failure::Engine(error) => error.message(),
        }
    }

    fn status(&self) -> kb_status {
        let kind = match self {
            Failure::Misuse(status, _) => return *status,
            Failure::Engine(error) => error.kind(),
        };
        match kind {
            ErrorKind::Exception => KB_ERR_EXCEPTION,
            ErrorKind::Exit => KB_ERR_EXIT,
            ErrorKind::Compile => KB_ERR_COMPILE,
            ErrorKind::Image => KB_ERR_IMAGE,
            ErrorKind::Link => KB_ERR_LINK,
            ErrorKind::Conversion => KB_ERR_CONVERSION,
            ErrorKind::Output => KB_ERR_OUTPUT,
            ErrorKind::OutputLimit => KB_ERR_OUTPUT_LIMIT,
            ErrorKind::Budget => KB_ERR_BUDGET,
            ErrorKind::Memory => KB_ERR_MEMORY,
            ErrorKind::EventStorm => KB_ERR_EVENT_STORM,
            ErrorKind::Watchdog => KB_ERR_WATCHDOG,
            ErrorKind::Interrupted => KB_ERR_INTERRUPTED,
            ErrorKind::Panic => KB_ERR_INTERNAL,
            _ => KB_ERR_USAGE,
        }
    }
}

impl From<keelback::Error> for Failure {
    fn from(error: keelback::Error) -> Failure {
        Failure::Engine(error)
    }
}

/// An error. Its strings are never null, and last until the next call on this thread fails.
#[repr(C)]
pub struct kb_error {
    /// Set this to `sizeof(kb_error)`.
    size: usize,
    /// The exception's class, such as "ValueError".
    class_name: *const c_char,
    /// The message, without the class or the traceback.
    message: *const c_char,
    /// The whole report, traceback included.
    report: *const c_char,
    /// What the call returned; KB_OK if no call on this thread has failed.
    status: kb_status,
    /// The exit status that the `keelback` command would give: for KB_ERR_EXIT, the script's own.
    code: i32,
    /// The line where it happened, or -1.
    line: i32,
    /// The number of the instruction in its function, or -1.
    pc: i32,
}

struct Recorded {
    status: kb_status,
    texts: [CString; 3],
    numbers: [i32; 3],
}

thread_local! {
    static LAST: RefCell<Option<Recorded>> = const { RefCell::new(None) };
}

fn record(failure: &Failure) -> kb_status {
    let known = |number: Option<u32>| number.and_then(|number| number.try_into().ok()).unwrap_or(-1);
    let (status, message) = (failure.status(), failure.message());
    let own_class = match status {
        KB_ERR_INTERNAL => "SystemError",
        KB_ERR_CONVERSION => "OverflowError",
        _ => "UsageError",
    };
    let (class, report, numbers) = match failure {
        Failure::Misuse(..) => (own_class, format!("{own_class}: {message}"), [1, -1, -1]),
        Failure::Engine(error) => {
            (error.class(), error.to_string(), [error.code(), known(error.line()), known(error.pc())])
        }
    };
    let texts = [class, message, &report].map(|text| CString::new(text.replace('\0', "\\x00")).unwrap_or_default());
    // A thread that is ending has nowhere to keep it.
    let _ = LAST.try_with(|last| last.replace(Some(Recorded { status, texts, numbers })));
    status
}

/// Like [`boundary`], for work that may give another status than `KB_OK`.
pub(crate) fn boundary_with_status(work: impl FnOnce() -> Outcome<kb_status>) -> kb_status {
    catch_unwind(AssertUnwindSafe(|| work().unwrap_or_else(|failure| record(&failure)))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        record(&Failure::new(KB_ERR_INTERNAL, text.unwrap_or("a panic")))
    })
}

pub(crate) fn boundary(work: impl FnOnce() -> Outcome) -> kb_status {
    boundary_with_status(|| work().map(|()| KB_OK))
}

/// Reads the error of the last call on this thread that failed. Misusing this function doesn't replace that error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_last_error(error: *mut kb_error) -> kb_status {
    let none = (KB_OK, [c"".as_ptr(); 3], [0, -1, -1]);
    let view = |last: &Recorded| (last.status, last.texts.each_ref().map(|text| text.as_ptr()), last.numbers);
    let last = LAST.try_with(|last| last.borrow().as_ref().map(view));
    let (status, [class_name, message, report], [code, line, pc]) = last.ok().flatten().unwrap_or(none);
    let value = kb_error { size: 0, class_name, message, report, status, code, line, pc };
    // SAFETY: the crate's contract.
    unsafe { write_sized(error, value) }.map_or_else(|failure| failure.status(), |()| KB_OK)
}
