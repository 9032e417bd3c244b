//! How the host's failures reach a script.

use std::any::Any;
use std::error::Error as StdError;
use std::fmt::{self, Display};

use keelback_interp::{Fault, Res, Stop, Value as Raw, ty};

use crate::Error;
use crate::containment::contain;
use crate::convert::{Context, Make};

/// An exception for the host to raise in a script.
///
/// A host function may fail with any type that can be displayed, which raises RuntimeError. This type, boxed or
/// not, chooses the class.
///
/// ```
/// use keelback::{HostError, Program, Vm};
///
/// let program = Program::compile("try: price('tea')\nexcept KeyError as error: why = str(error)\nwhy", "shop.py")?;
/// let price = |item: String| Err::<f64, _>(HostError::new("KeyError", item));
/// assert_eq!(Vm::builder(&program).function("price", price).build()?.eval::<String>()?, "'tea'");
/// # Ok::<(), keelback::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HostError {
    class: String,
    message: String,
}

impl HostError {
    /// `class` names a built-in exception. Any other name raises RuntimeError, with the name in its message.
    pub fn new(class: &str, message: impl Into<String>) -> HostError {
        HostError { class: class.to_owned(), message: message.into() }
    }

    /// The name of the exception's class.
    pub fn class(&self) -> &str {
        &self.class
    }

    /// The exception's message.
    pub fn message(&self) -> &str {
        &self.message
    }

    fn of<E: Display + 'static>(error: &E) -> HostError {
        let any: &dyn Any = error;
        let known = (any.downcast_ref())
            .or_else(|| any.downcast_ref::<Box<dyn StdError>>()?.downcast_ref())
            .or_else(|| any.downcast_ref::<Box<dyn StdError + Send + Sync>>()?.downcast_ref());
        known.cloned().unwrap_or_else(|| HostError::new("RuntimeError", error.to_string()))
    }
}

impl Display for HostError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.class, self.message)
    }
}

impl StdError for HostError {}

impl<T: Make, E: Display + 'static> Make for Result<T, E> {
    #[inline]
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        match self {
            Ok(value) => value.make(context),
            Err(error) => Err(context.raise(&HostError::of(&error))),
        }
    }
}

impl Context<'_> {
    #[cold]
    pub(crate) fn raise(&mut self, error: &HostError) -> Stop {
        let runtime = &mut *self.runtime;
        let member = runtime.static_symbol(&error.class).and_then(|name| runtime.public_builtin(name));
        let class = member.and_then(|member| runtime.member_value(member).ok());
        // A group is no use without members.
        let class = class.filter(|_| !error.class.ends_with("ExceptionGroup"));
        match class
            .filter(|&class| runtime.is_subclass(class, Raw::class(ty::BASE_EXCEPTION)))
            .and_then(Raw::as_class_id)
        {
            Some(class) => runtime.raise_message(class, "{}", &[error.message().into()]),
            None => runtime.raise_message(ty::RUNTIME_ERROR, "{}: {}", &[error.class().into(), error.message().into()]),
        }
    }

    /// Ends the run with an error that the script can't catch.
    #[cold]
    pub(crate) fn end_run(&mut self, error: Error) -> Stop {
        self.store.failure = Some(error);
        self.runtime.fatal(Fault::Host)
    }

    /// Runs work that involves the host's own code. A panic ends the run.
    #[inline(always)]
    pub(crate) fn contained<R>(&mut self, work: impl FnOnce(&mut Self) -> Res<R>) -> Res<R> {
        contain(|| work(self)).unwrap_or_else(|error| Err(self.end_run(error)))
    }
}
