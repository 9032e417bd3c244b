//! Structured data, through serde and [`Value`].

mod de;
mod ser;

use keelback_interp::{Res, Stop, Value as Raw, fail};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde::de::value::Error as Problem;

use super::{Context, MAX_DEPTH, Make, Read};
use crate::stack::{SHALLOW, Stack};
use crate::{Error, ErrorKind, Value};

/// Lets any type that serde knows cross as plain data.
///
/// A struct is a dict. An enum's variant is its name, or a dict from its name to its contents, as in JSON. Data that
/// doesn't fit the type is a TypeError.
///
/// ```
/// use keelback::{Program, Serde, Vm};
///
/// #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
/// struct Point { x: i32, y: i32 }
///
/// let program = Program::compile("def flip(p): return {'x': p['y'], 'y': p['x']}", "flip.py")?;
/// let mut vm = Vm::builder(&program).build()?;
/// vm.run()?;
/// let Serde(flipped): Serde<Point> = vm.call("flip", (Serde(Point { x: 1, y: 2 }),))?;
/// assert_eq!(flipped, Point { x: 2, y: 1 });
/// # Ok::<(), keelback::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Serde<T>(pub T);

fn misfit(problem: Problem) -> Error {
    Error::new(ErrorKind::Conversion, "TypeError", &problem.to_string())
}

fn complain(context: &mut Context<'_>, problem: Problem) -> Stop {
    let message = problem.to_string();
    fail!(context.runtime, TYPE_ERROR, "{}", message.as_str())
}

impl Value {
    /// The data of `value`, as [`Serde`] gives it to a script.
    pub fn from_serde(value: impl Serialize) -> Result<Value, Error> {
        ser::to_value(value, u32::MAX).map_err(misfit)
    }

    /// The data as a `T`, as [`Serde`] reads it from a script.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T, Error> {
        let read = || T::deserialize(de::FromValue(self)).map_err(misfit);
        if self.nests_within(SHALLOW) { read() } else { Stack::default().run(read)? }
    }
}

impl<T: Serialize> Make for Serde<T> {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        // What is left out is too deep to cross, which `make` then says. Even dropping it could take much stack.
        ser::to_value(self.0, MAX_DEPTH + 1).map_err(|problem| complain(context, problem))?.make(context)
    }
}

impl<T: DeserializeOwned> Read for Serde<T> {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<Serde<T>> {
        context.walk(value, |context, value| {
            T::deserialize(de::FromValue(value)).map(Serde).map_err(|problem| complain(context, problem))
        })
    }
}
