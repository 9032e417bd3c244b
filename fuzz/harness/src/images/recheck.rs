//! A second, plain proof that no register is read before it is written.
//!
//! Running an image can't stand in for this: such a register holds some earlier value, which seldom crashes anything.

use keelback_bytecode::{Function, Image, Section};

pub fn registers_are_written(image: Image<'_>) {
    for index in 0..image.count(Section::Functions) {
        let function = image.function(index).expect("the image was verified");
        for register in 0..usize::from(function.registers) {
            if let Some(pc) = unwritten_read(&function, register) {
                panic!("the verifier let function {index} read r{register} at pc {pc}, where it may have no value");
            }
        }
    }
}

/// Searches the paths of a function, knowing only whether this one register has a value.
fn unwritten_read(function: &Function<'_>, register: usize) -> Option<u32> {
    let mut seen = vec![[false; 2]; function.code.len()];
    let mut waiting = vec![(0, register < function.parameter_registers())];
    while let Some((pc, has_value)) = waiting.pop() {
        if std::mem::replace(&mut seen[pc as usize][usize::from(has_value)], true) {
            continue;
        }
        let instr = function.instr(pc).expect("the image was verified");
        let effects = instr.effects();
        if !has_value && effects.read().any(|read| read == register) {
            return Some(pc);
        }
        let survives = has_value && effects.destroys_from.is_none_or(|first| register < first.into());
        if let Some(handler) = function.handlers().find(|handler| (handler.start..handler.end).contains(&(pc as u16))) {
            let caught = usize::from(handler.register);
            waiting.push((handler.target.into(), register == caught || survives && register < caught));
        }
        waiting.extend(instr.target(pc).map(|target| (target as u32, survives)));
        if instr.op.falls_through() {
            waiting.push((pc + instr.op.words(), survives || effects.written().any(|written| written == register)));
        }
    }
    None
}
