//! What every function returns, on a desktop and on a microcontroller.

/// How a call went. Later releases may add errors, so treat any unknown value as one.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum kb_status {
    /// It is done.
    KB_OK = 0,
    /// Not an error: the run waits to be resumed.
    KB_SUSPENDED = 1,
    /// The script raised an exception and didn't catch it.
    KB_ERR_EXCEPTION = 2,
    /// The script raised SystemExit.
    KB_ERR_EXIT = 3,
    /// The source text was refused.
    KB_ERR_COMPILE = 4,
    /// The verifier refused an image.
    KB_ERR_IMAGE = 5,
    /// The program calls names that nothing defines, or host functions with the wrong number of arguments.
    KB_ERR_LINK = 6,
    /// A script's value can't be given to C.
    KB_ERR_CONVERSION = 7,
    /// The output function reported a failure.
    KB_ERR_OUTPUT = 8,
    /// The script printed more than it may.
    KB_ERR_OUTPUT_LIMIT = 9,
    /// The instruction budget ran out.
    KB_ERR_BUDGET = 10,
    /// The heap or object limit was reached.
    KB_ERR_MEMORY = 11,
    /// An event's handlers emitted it again too often.
    KB_ERR_EVENT_STORM = 12,
    /// The watchdog's time ran out.
    KB_ERR_WATCHDOG = 13,
    /// The host interrupted the script.
    KB_ERR_INTERRUPTED = 14,
    /// A pointer or a handle is null.
    KB_ERR_NULL = 20,
    /// The handle was freed, or never given out.
    KB_ERR_STALE = 21,
    /// The VM is in use, further up this thread's stack or on another thread.
    KB_ERR_BUSY = 22,
    /// An argument is malformed or out of range.
    KB_ERR_ARGUMENT = 23,
    /// The VM can't do this as it stands.
    KB_ERR_USAGE = 24,
    /// A bug in Keelback was contained. Free the VM.
    KB_ERR_INTERNAL = 25,
}
