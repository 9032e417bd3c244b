//! One change to an image, of a kind that has a good chance to verify.

use keelback_bytecode::{Function, Handler, Helper, Image, Instr, Op, Operand, Section};

use crate::choices::Choices;

pub fn apply(bytes: &mut [u8], choices: &mut Choices<'_>) {
    let edit = match choices.below(8) {
        0..6 => instruction_edit(bytes, choices),
        6 => handler_edit(bytes, choices),
        _ => None,
    };
    let (at, new) = edit.unwrap_or_else(|| {
        let at = choices.below(bytes.len());
        (at, vec![choices.near(bytes[at])])
    });
    bytes[at..].iter_mut().zip(new).for_each(|(old, new)| *old = new);
}

fn any_function<'a>(image: &Image<'a>, choices: &mut Choices<'_>) -> Option<Function<'a>> {
    image.function(choices.below(image.count(Section::Functions) as usize) as u32)
}

/// Changes where a handler starts, ends or leads, or its register.
fn handler_edit(bytes: &[u8], choices: &mut Choices<'_>) -> Option<(usize, Vec<u8>)> {
    let encode = |Handler { start, end, target, register }| {
        [start, end, target].into_iter().flat_map(u16::to_le_bytes).chain([register]).collect::<Vec<_>>()
    };
    let image = Image::open(bytes)?;
    let functions = (0..image.count(Section::Functions)).filter_map(|index| image.function(index));
    let all: Vec<_> =
        functions.flat_map(|function| Vec::from_iter(function.handlers().map(|it| (function, it)))).collect();
    let &(function, mut handler) = all.get(choices.below(all.len()))?;
    let old = encode(handler);
    let pc = choices.below(function.code.len() + 1) as u16;
    match choices.below(4) {
        0 => handler.start = pc,
        1 => handler.end = pc,
        2 => handler.target = pc,
        _ => handler.register = choices.below(usize::from(function.registers) + 1) as u8,
    }
    Some((bytes.windows(old.len()).position(|found| found == old)?, encode(handler)))
}

/// Where to write what.
fn instruction_edit(bytes: &[u8], choices: &mut Choices<'_>) -> Option<(usize, Vec<u8>)> {
    let image = Image::open(bytes)?;
    // The body of a module runs once, so an edit there mostly ends the program before it starts.
    let is_called = |function: &Function<'_>| function.parameter_registers() > 0;
    let function = any_function(&image, choices).filter(is_called).or_else(|| any_function(&image, choices))?;
    let place = choices.below(function.code.len()) as u32;
    let (pc, old) = function.instrs().find(|&(pc, instr)| place < pc + instr.op.words())?;

    let alike = || Op::ALL.iter().copied().filter(|op| op.operands() == old.op.operands()).collect::<Vec<_>>();
    let (op, changed) = match choices.below(6) {
        0 => (choices.pick(&alike()), 0..0),
        1..4 => {
            let position = choices.below(old.operands().count());
            (old.op, position..position + 1)
        }
        _ => (choices.pick(Op::ALL), 0..4),
    };
    let mut new = if changed.len() > 1 { Instr::abc(op, 0, 0, 0) } else { Instr { op, ..old } };
    for (position, (kind, _)) in new.operands().enumerate().filter(|(position, _)| changed.contains(position)) {
        let value = operand(kind, &image, &function, choices);
        match position {
            _ if position == op.operands().len() => new.x = value as u32,
            0 => new.a = value as u8,
            _ if kind.is_wide() => [new.b, new.c] = (value as u16).to_le_bytes(),
            1 => new.b = value as u8,
            _ => new.c = value as u8,
        }
    }
    let filler = Instr::abc(Op::Jump, 0, 0, 0).word();
    let words = [new.word(), if op.words() == 2 { new.x } else { filler }];
    let words = &words[..op.words().max(old.op.words()) as usize];
    let at = function.code[pc as usize].as_ptr().addr() - bytes.as_ptr().addr();
    Some((at, words.iter().flat_map(|word| word.to_le_bytes()).collect()))
}

/// A value that is in range, or now and then just past it.
fn operand(kind: Operand, image: &Image<'_>, function: &Function<'_>, choices: &mut Choices<'_>) -> usize {
    let count = match kind {
        Operand::Flag => 1,
        Operand::Count | Operand::Conversion => 4,
        Operand::Int | Operand::Forward => 12,
        Operand::Backward => 40,
        Operand::Const | Operand::Keywords => image.count(Section::Constants) as usize,
        Operand::Name => image.count(Section::Strings) as usize,
        Operand::Function => image.count(Section::Functions) as usize,
        Operand::Import => image.count(Section::Imports) as usize,
        Operand::Global => image.module(function.module).map_or(0, |module| module.global_count()),
        Operand::Capture => function.captures.into(),
        Operand::Helper => Helper::ALL.len(),
        _ => function.registers.into(),
    };
    choices.below(count + 1)
}
