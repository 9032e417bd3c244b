//! A second, plain proof of what the verifier promises about code. It shares the decoder with it, and nothing else.
//!
//! Running an image can't stand in for this: a run reaches only some paths, and a register that was never written
//! holds some earlier value, which seldom crashes anything.

use keelback_bytecode::{Constant, Function, Helper, Image, Instr, Op, Operand, Section};

pub fn all_holds(image: &Image<'_>) {
    for index in 0..image.count(Section::Functions) {
        let function = image.function(index).expect("the image was verified");
        let mut instrs = vec![None; function.code.len()];
        function.instrs().for_each(|(pc, instr)| instrs[pc as usize] = Some(instr));
        let code = Code { image, function, instrs };
        if let Err((pc, fault)) = code.check_each().and_then(|()| code.check_paths()) {
            panic!("the verifier passed function {index}, where at pc {pc} {fault}");
        }
    }
}

struct Code<'a> {
    image: &'a Image<'a>,
    function: Function<'a>,
    /// By word.
    instrs: Vec<Option<Instr>>,
}

type Finding = Result<(), (usize, &'static str)>;

/// What a register is sure to hold, from the least that can be said.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    Nothing,
    Something,
    Int,
    Float,
}

impl Held {
    fn either(self, other: Held) -> Held {
        match (self, other) {
            _ if self == other => self,
            (Held::Nothing, _) | (_, Held::Nothing) => Held::Nothing,
            _ => Held::Something,
        }
    }
}

impl Code<'_> {
    fn starts_instruction(&self, pc: i64) -> bool {
        usize::try_from(pc).is_ok_and(|pc| self.instrs.get(pc).is_some_and(Option::is_some))
    }

    fn check_each(&self) -> Finding {
        let (function, registers) = (&self.function, usize::from(self.function.registers));
        let require = |pc, holds: bool, fault| if holds { Ok(()) } else { Err((pc, fault)) };
        require(0, self.starts_instruction(0), "there is no instruction")?;
        require(0, function.parameter_registers() <= registers, "a parameter is outside the frame")?;
        for (pc, instr) in function.instrs() {
            let (effects, at) = (instr.effects(), pc as usize);
            require(
                at,
                effects.read().chain(effects.written()).all(|r| r < registers),
                "a register is outside the frame",
            )?;
            require(at, instr.operands().all(|operand| self.fits(instr, operand)), "an operand is wrong")?;
            require(at, !matches!(instr.op, Op::Yield | Op::Relay) || function.is_resumable(), "a function yields")?;
            let goes_on = !instr.op.falls_through() || self.starts_instruction((pc + instr.op.words()).into());
            require(at, goes_on, "the code runs off its end")?;
            if let Some(target) = instr.target(pc) {
                require(at, self.starts_instruction(target), "a jump misses the instructions")?;
                require(at, (target <= pc.into()) == (instr.op == Op::Loop), "a jump goes the wrong way")?;
            }
        }
        function.handlers().try_for_each(|handler| {
            let at = handler.start.into();
            require(at, self.starts_instruction(handler.target.into()), "a handler misses the instructions")?;
            require(at, handler.end <= handler.target, "a handler makes a cycle without a budget test")?;
            require(at, usize::from(handler.register) < registers, "a handler's register is outside the frame")
        })
    }

    fn fits(&self, instr: Instr, (operand, value): (Operand, u32)) -> bool {
        let (image, function) = (self.image, &self.function);
        match operand {
            Operand::Const => image.constant(value).is_some_and(|it| !matches!(it, Constant::Keywords(_))),
            Operand::Keywords => {
                matches!(image.constant(value), Some(Constant::Keywords(it)) if it.len() <= instr.c.into())
            }
            Operand::Name => image.string(value).is_some(),
            Operand::Function => {
                image.function(value).is_some_and(|it| (it.captures, it.module) == (instr.c, function.module))
            }
            Operand::Import => image.import(value).is_some(),
            Operand::Global => image.module(function.module).is_some_and(|it| it.global(value as usize).is_some()),
            Operand::Capture => value < function.captures.into(),
            Operand::Helper => (value as usize) < Helper::ALL.len(),
            _ => true,
        }
    }

    /// Follows every path, until nothing less can be said of any register at any instruction.
    fn check_paths(&self) -> Finding {
        let mut start = vec![Held::Nothing; self.function.registers.into()];
        start[..self.function.parameter_registers()].fill(Held::Something);
        let (mut known, mut waiting) = (vec![None::<Vec<Held>>; self.instrs.len()], vec![(0, start)]);
        while let Some((pc, mut held)) = waiting.pop() {
            if let Some(earlier) = &known[pc] {
                held.iter_mut().zip(earlier).for_each(|(held, earlier)| *held = held.either(*earlier));
                if held == *earlier {
                    continue;
                }
            }
            known[pc] = Some(held.clone());
            let instr = self.instrs[pc].expect("each path stays on the instructions");
            let effects = instr.effects();
            if effects.read().any(|register| held[register] == Held::Nothing) {
                return Err((pc, "a register may have no value"));
            }
            let has_type = |(operand, register): (Operand, u32)| match operand {
                Operand::IntSrc => held[register as usize] == Held::Int,
                Operand::FloatSrc => held[register as usize] == Held::Float,
                _ => true,
            };
            if !instr.operands().all(has_type) {
                return Err((pc, "a typed operand may have another type"));
            }
            let result = self.result_of(instr, &held);
            held.iter_mut()
                .skip(effects.destroys_from.map_or(usize::MAX, usize::from))
                .for_each(|it| *it = Held::Nothing);
            if !instr.op.is_typed() && instr.op != Op::Move {
                // It may have written these by the time that it jumps or raises.
                effects.written().for_each(|register| held[register] = held[register].either(Held::Something));
            }
            if let Some(handler) = self.function.handlers().find(|it| (it.start..it.end).contains(&(pc as u16))) {
                let mut caught = held.clone();
                caught[handler.register.into()..].fill(Held::Nothing);
                caught[usize::from(handler.register)] = Held::Something;
                waiting.push((handler.target.into(), caught));
            }
            waiting.extend(instr.target(pc as u32).map(|target| (target as usize, held.clone())));
            if instr.op.falls_through() {
                effects.written().for_each(|register| held[register] = result);
                waiting.push((pc + instr.op.words() as usize, held));
            }
        }
        Ok(())
    }

    fn result_of(&self, instr: Instr, held: &[Held]) -> Held {
        let constant = instr.operands().find(|&(operand, _)| operand == Operand::Const);
        match (instr.op, constant.and_then(|(_, index)| self.image.constant(index))) {
            (Op::Move, _) => held[usize::from(instr.b)],
            (Op::LoadInt | Op::AsInt, _) => Held::Int,
            (_, Some(Constant::Int(bytes))) if Constant::narrow_int(bytes).is_some_and(|it| it << 80 >> 80 == it) => {
                Held::Int
            }
            (Op::AsFloat, _) | (_, Some(Constant::Float(_))) => Held::Float,
            (op, _) if op.operands().contains(&Operand::IntSrc) => Held::Int,
            (op, _) if op.operands().contains(&Operand::FloatSrc) => Held::Float,
            _ => Held::Something,
        }
    }
}
