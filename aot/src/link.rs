//! Checks a script's calls against the host functions that the firmware declares.

use keelback_bytecode::{Constant, Image, Import, Instr, Op, Section};

use crate::Error;
use crate::host::{HostFunction, Type};
use crate::library::{self, last_writer, loaded_global, text};

/// Reports every call that can't be linked, and every entry that the script lacks.
pub fn check(image: &Image<'_>, entries: &[String], host: &[HostFunction], allow_undefined: bool) -> Result<(), Error> {
    let (mut problems, mut called) = (Vec::new(), Vec::new());
    for import in library::imports(image) {
        let Import::Name { name, fewest, most } = import else { continue };
        let name = text(image, name);
        let Some(function) = host.iter().find(|function| function.name == name) else {
            if library::builtin(name).is_none() && !allow_undefined {
                problems.push(format!("the script calls {name}(), which is neither a builtin nor a host function"));
            }
            continue;
        };
        let wanted = function.parameters.len();
        if let Some(given) = [fewest, most].into_iter().find(|&given| wanted != given.into()) {
            let plural = if wanted == 1 { "" } else { "s" };
            problems
                .push(format!("the host function {name}() takes {wanted} argument{plural}, but a call gives {given}"));
        }
        called.push(function);
    }
    for index in 0..image.count(Section::Functions) {
        check_literals(image, index, &called, &mut problems);
    }
    let globals = || image.module(0).into_iter().flat_map(|main| main.globals()).filter(|global| !global.external);
    let missing = entries.iter().filter(|entry| !globals().any(|global| text(image, global.name) == *entry));
    problems.extend(missing.map(|entry| format!("the script doesn't define {entry}()")));
    if problems.is_empty() { Ok(()) } else { Err(Error(problems.join("\n"))) }
}

/// Only the proof for a closed script knows the types of other arguments.
fn check_literals(image: &Image<'_>, index: u32, host: &[&HostFunction], problems: &mut Vec<String>) {
    let function = library::function(image, index);
    let instrs: Vec<_> = function.instrs().collect();
    for (position, &(pc, call)) in instrs.iter().enumerate().filter(|(_, (_, instr))| instr.op == Op::Call) {
        let writer = |offset| last_writer(&function, &instrs[..position], usize::from(call.b) + offset);
        let name = writer(1).and_then(|load| loaded_global(image, &function, load));
        let Some(callee) = host.iter().find(|callee| Some(&*callee.name) == name) else { continue };
        for (argument, (_, wanted)) in callee.parameters.iter().take(call.c.into()).enumerate() {
            let given = writer(2 + argument).and_then(|load| literal_type(image, load));
            if let Some(given) = given.filter(|&given| !wanted.accepts(given)) {
                problems.push(callee.mismatch(&library::locate(image, &function, pc), argument, given.name()));
            }
        }
    }
}

fn literal_type(image: &Image<'_>, load: Instr) -> Option<Type> {
    Some(match (load.op, image.constant(load.bx().into())) {
        (Op::LoadNone, _) => Type::None,
        (Op::LoadBool, _) => Type::Bool,
        (Op::LoadInt, _) | (Op::LoadConst, Some(Constant::Int(_))) => Type::Int,
        (Op::LoadConst, Some(Constant::Float(_))) => Type::Float,
        (Op::LoadConst, Some(Constant::Str(_))) => Type::Str,
        _ => return None,
    })
}
