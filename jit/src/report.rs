//! Tells in words what the JIT did, for people who want to know why something is slow.

use keelback_interp::Vm;
use keelback_interp::code::CodeRef;
use keelback_interp::unit::UnitId;

use crate::ir::{Graph, Op, Origin, Reason};

fn code_of(origin: Origin) -> CodeRef {
    // SAFETY: the builder took the address from a code object of this VM.
    unsafe { CodeRef::from_address(origin.code) }
}

fn line(vm: &Vm, code: CodeRef, pc: u32) -> String {
    let Some(function) = vm.function(code) else { return String::new() };
    let name = vm.image(code.unit).string(function.name).unwrap_or("?");
    match function.line_at(pc) {
        Some(line) => format!("{name}, line {line}"),
        None if code.unit == UnitId::Prelude => format!("builtin {name}"),
        None => format!("{name}, pc {pc}"),
    }
}

/// A function, or the loop with this header.
pub fn place(vm: &Vm, code: CodeRef, header: Option<u32>) -> String {
    format!("{} {}", if header.is_some() { "loop in" } else { "function" }, line(vm, code, header.unwrap_or(0)))
}

fn instruction(vm: &Vm, origin: Origin) -> String {
    let instr = vm.function(code_of(origin)).and_then(|function| function.instr(origin.pc));
    format!("{} in {}", instr.map_or("?", |instr| instr.op.name()), line(vm, code_of(origin), origin.pc))
}

pub fn failure(vm: &Vm, origin: Origin, reason: Reason) -> String {
    let why = match reason {
        Reason::Constant => "a global or a callee changed",
        Reason::Boxing => "an int passed 48 bits",
        Reason::LoopVariable => "a variable of the loop changed its type",
        Reason::Hoisted => "a check that was moved out of its loop failed",
        Reason::Epoch => "a class changed",
        Reason::Unreached => "new code was reached",
        Reason::Helper => "an operation needed script code",
        _ => "an operand was not as before",
    };
    format!("is to be compiled again: {why} at {}", instruction(vm, origin))
}

/// The instructions that native code leaves to the interpreter.
pub fn slow_spots(vm: &Vm, graph: &Graph) -> Vec<String> {
    let steps = graph
        .blocks
        .iter()
        .flat_map(|block| &block.nodes)
        .map(|&node| &graph[node])
        .filter(|node| matches!(node.op, Op::Step { .. }));
    let origins = steps.filter_map(|node| Some(graph.exits[node.exit?.0 as usize].origin));
    let mut spots: Vec<_> = origins.map(|origin| format!("has no fast path for {}", instruction(vm, origin))).collect();
    spots.sort();
    spots.dedup();
    spots
}
