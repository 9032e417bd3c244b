//! One change to an image, of a kind that has a good chance to verify.

use keelback_bytecode::{Function, Helper, Image, Instr, Op, Operand, Section};

use crate::choices::Choices;

pub fn apply(bytes: &mut [u8], choices: &mut Choices<'_>) {
    let (at, new) = instruction_edit(bytes, choices).unwrap_or_else(|| {
        let (at, any) = (choices.below(bytes.len()), choices.byte());
        (at, vec![choices.pick(&[bytes[at].wrapping_add(1), bytes[at].wrapping_sub(1), bytes[at] ^ 4, 0, any])])
    });
    bytes[at..].iter_mut().zip(new).for_each(|(old, new)| *old = new);
}

/// Where to write what.
fn instruction_edit(bytes: &[u8], choices: &mut Choices<'_>) -> Option<(usize, Vec<u8>)> {
    let image = Image::open(bytes).filter(|_| !choices.one_in(8))?;
    // The bodies of modules and classes run once, so an edit there mostly ends the program before it starts.
    let functions = (0..image.count(Section::Functions)).filter_map(|index| image.function(index));
    let is_called = |function: &Function<'_>| function.parameter_registers() > 0;
    let anywhere = choices.one_in(16);
    let places: Vec<_> = functions
        .filter(|function| anywhere || is_called(function))
        .flat_map(|function| function.instrs().map(move |(pc, instr)| (function, pc, instr)))
        .collect();
    let &(function, pc, old) = places.get(choices.below(places.len()))?;

    let alike: Vec<_> = Op::ALL.iter().copied().filter(|op| op.operands() == old.op.operands()).collect();
    let (op, changed) = match choices.below(6) {
        0 => (choices.pick(&alike), 0..0),
        1 | 2 => {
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
