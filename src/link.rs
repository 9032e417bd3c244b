//! Ties the names that a program calls to the host's functions, once, before it runs.

use keelback_bytecode::{Import, Section};
use keelback_interp::objects::module::Module;
use keelback_interp::unit::UnitId;
use keelback_interp::{Res, Value as Raw, Vm as Runtime};

use crate::function::Functions;
use crate::{Error, ErrorKind};

/// How many problems a message lists. An image may have any number.
const MAX_LISTED: usize = 100;

/// Checks the program that `runtime` has loaded if `strict`, and puts each host function in the globals that use it.
pub(crate) fn link(runtime: &mut Runtime, functions: &Functions, strict: bool) -> Result<(), Error> {
    let mut problems = if strict { problems(runtime, functions) } else { Vec::new() };
    if problems.is_empty() {
        return fill_slots(runtime, functions)
            .map_err(|_| Error::new(ErrorKind::Memory, "MemoryError", "no memory to link the program"));
    }
    if problems.len() > MAX_LISTED {
        let more = problems.drain(MAX_LISTED..).count();
        problems.push(format!("and {more} more"));
    }
    Err(Error::new(ErrorKind::Link, "LinkError", &problems.join("; ")))
}

fn problems(runtime: &Runtime, functions: &Functions) -> Vec<String> {
    let image = runtime.image(UnitId::Program);
    let problem = |index| {
        let Import::Name { name, fewest, most } = image.import(index)? else { return None };
        let text = image.string(name)?;
        let Some(function) = functions.find(text) else {
            let is_builtin = runtime.public_builtin(runtime.symbol(UnitId::Program, name)).is_some();
            return (!is_builtin).then(|| format!("'{text}' is not defined"));
        };
        let arity = functions.0[function as usize].arity;
        // A call with `*` or `**` may pass any number, which is checked when it is made.
        let wrong = [fewest, most].into_iter().find(|&count| most != u8::MAX && !arity.allows(count.into()))?;
        Some(format!("'{text}' takes {} but is called with {wrong}", arity.describe()))
    };
    (0..image.count(Section::Imports)).filter_map(problem).collect()
}

fn fill_slots(runtime: &mut Runtime, functions: &Functions) -> Res<()> {
    if functions.0.is_empty() {
        return Ok(());
    }
    let image = *runtime.image(UnitId::Program);
    for number in 0..image.count(Section::Modules) {
        let globals = image.module(number).into_iter().flat_map(|module| module.globals()).enumerate();
        for (slot, global) in globals.filter(|(_, global)| global.external) {
            let Some(function) = image.string(global.name).and_then(|name| functions.find(name)) else { continue };
            let module = runtime.module(UnitId::Program, number)?;
            if let Some(place) = runtime.object::<Module>(module)?.global_mut(slot) {
                *place = Raw::host_function(function);
            }
        }
    }
    runtime.heap.forget_fresh();
    Ok(())
}
