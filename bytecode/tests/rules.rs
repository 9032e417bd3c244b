//! Each rule of the verifier, broken by an image that is otherwise sound.

mod common;

use common::{NONE, RETURN, program};
use keelback_bytecode::{
    ConstantDef, FunctionDef, Global, Handler, Helper, Import, Instr, Op, Rule, Writer, flags, seal, verify, verify_in,
    verify_prelude,
};

const fn abc(op: Op, a: u8, b: u8, c: u8) -> Instr {
    Instr::abc(op, a, b, c)
}

const fn abx(op: Op, a: u8, bx: u16) -> Instr {
    Instr::abx(op, a, bx)
}

/// The rule that is broken and the pc, if any.
fn verdict(writer: &Writer) -> Option<(Rule, Option<u32>)> {
    verify(writer.finish()).err().map(|rejection| (rejection.rule, rejection.pc))
}

fn of_code(code: &[Instr]) -> Option<(Rule, Option<u32>)> {
    verdict(&program(code))
}

/// The rule that a sound program breaks after this change.
fn after(change: impl FnOnce(&mut Writer)) -> Option<Rule> {
    let mut writer = program(&[NONE, RETURN]);
    change(&mut writer);
    verdict(&writer).map(|(rule, _)| rule)
}

fn after_patching(patch: impl FnOnce(&mut Vec<u8>)) -> Option<Rule> {
    let mut bytes = program(&[NONE, RETURN]).finish();
    patch(&mut bytes);
    verify(bytes).err().map(|rejection| rejection.rule)
}

fn with_handlers(code: &[Instr], handlers: &[(u16, u16, u16, u8)]) -> Option<Rule> {
    let mut writer = program(code);
    let handlers = handlers.iter().map(|&(start, end, target, register)| Handler { start, end, target, register });
    writer.functions[0].handlers = handlers.collect();
    verdict(&writer).map(|(rule, _)| rule)
}

#[test]
fn the_smallest_program_passes() {
    assert_eq!(of_code(&[NONE, RETURN]), None);
}

#[test]
fn header() {
    assert_eq!(after_patching(|bytes| bytes[0] = b'#'), Some(Rule::NotAnImage));
    assert_eq!(after_patching(|bytes| bytes.truncate(5)), Some(Rule::NotAnImage));
    assert_eq!(after_patching(|bytes| bytes[4] = 9), Some(Rule::UnknownVersion(9)));
    assert_eq!(after_patching(|bytes| bytes[20] ^= 1), Some(Rule::Checksum));
    assert_eq!(after_patching(|bytes| bytes[6] = 2), Some(Rule::Malformed), "an unknown flag");
    let cut = |bytes: &mut Vec<u8>| {
        bytes.truncate(26);
        seal(bytes);
    };
    assert_eq!(after_patching(cut), Some(Rule::Malformed));
}

#[test]
fn strings() {
    let renamed = |name: [u8; 4]| {
        after_patching(|bytes| {
            let at = bytes.windows(4).position(|text| text == b"body").unwrap();
            bytes[at..at + 4].copy_from_slice(&name);
            seal(bytes);
        })
    };
    assert_eq!(renamed(*b"main"), None);
    assert_eq!(renamed(*b"bod\xff"), Some(Rule::Strings), "not UTF-8");
    assert_eq!(renamed(*b"Body"), Some(Rule::Strings), "out of order");
}

#[test]
fn constants() {
    let with = |constant: ConstantDef| after(|writer| _ = writer.constant(constant));
    assert_eq!(with(ConstantDef::Str(1)), None);
    for unsound in [
        ConstantDef::Str(2),
        ConstantDef::Int(Vec::new()),
        ConstantDef::Tuple(vec![0]),
        ConstantDef::Tuple(vec![1]),
        ConstantDef::Keywords(vec![2]),
    ] {
        assert_eq!(with(unsound.clone()), Some(Rule::Constant), "{unsound:?}");
    }
}

#[test]
fn only_the_prelude_may_hold_builtins() {
    for constant in [ConstantDef::Builtin(0), ConstantDef::Type(0), ConstantDef::Missing] {
        let mut writer = program(&[NONE, RETURN]);
        writer.constant(constant);
        assert_eq!(verdict(&writer), Some((Rule::Constant, None)));
        assert_eq!(verify_prelude(&writer.finish()), Ok(()));
    }
}

#[test]
fn modules() {
    assert_eq!(after(|writer| writer.modules.clear()), Some(Rule::Module));
    assert_eq!(after(|writer| writer.modules[0].body = 1), Some(Rule::Module));
    assert_eq!(after(|writer| writer.modules[0].name = 2), Some(Rule::Module));
    assert_eq!(after(|writer| writer.modules[0].globals.push(Global { name: 2, external: false })), Some(Rule::Module));
    assert_eq!(after(|writer| writer.functions[0].flags = flags::GENERATOR), Some(Rule::Module));
    assert_eq!(after(|writer| writer.functions[0].captures = 1), Some(Rule::Module));
}

#[test]
fn imports() {
    for unsound in [Import::Module(1), Import::Library(2), Import::Name { name: 2, fewest: 0, most: 0 }] {
        assert_eq!(after(|writer| _ = writer.import(unsound)), Some(Rule::Import), "{unsound:?}");
    }
    let mut writer = program(&[abc(Op::Import, 0, 0, 0), RETURN]);
    assert_eq!(verdict(&writer), Some((Rule::Import, Some(0))), "there is none");
    writer.import(Import::Name { name: 0, fewest: 0, most: 0 });
    assert_eq!(verdict(&writer), Some((Rule::Import, Some(0))), "it is no module");
}

#[test]
fn signatures() {
    let second = |change: fn(&mut FunctionDef)| {
        after(|writer| {
            let mut function = writer.functions[0].clone();
            change(&mut function);
            writer.functions.push(function);
        })
    };
    assert_eq!(second(|function| function.parameters = vec![0, 1]), None);
    let changes: [fn(&mut FunctionDef); 9] = [
        |function| function.name = 2,
        |function| function.module = 1,
        |function| function.flags = 0x80,
        |function| function.positional = 1,
        |function| function.positional_only = 1,
        |function| function.parameters = vec![2],
        |function| function.parameters = vec![0; 5],
        |function| function.doc = Some(2),
        |function| function.defaults = Some(0),
    ];
    for (number, change) in changes.into_iter().enumerate() {
        assert_eq!(second(change), Some(Rule::Signature), "change {number}");
    }
}

#[test]
fn size() {
    let of_length = |words: usize| of_code(&[vec![NONE; words - 1], vec![RETURN]].concat()).map(|(rule, _)| rule);
    assert_eq!(of_length(65_535), None);
    assert_eq!(of_length(65_536), Some(Rule::TooLarge));
    let bytes = program(&[NONE, RETURN]).finish();
    assert!(verify_in(&bytes, &mut [0; 2]).is_ok());
    assert_eq!(verify_in(&bytes, &mut [0; 1]).unwrap_err().rule, Rule::TooLarge, "too little scratch space");
}

#[test]
fn opcodes() {
    assert_eq!(after(|writer| writer.functions[0].code[0] = Op::ALL.len() as u32), Some(Rule::Opcode));
    let half = abc(Op::GetAttr, 0, 0, 0).word();
    assert_eq!(after(|writer| writer.functions[0].code.push(half)), Some(Rule::Opcode), "its second word is missing");
}

#[test]
fn operands() {
    for unsound in [
        abc(Op::LoadNone, 0, 0, 1),
        abc(Op::LoadBool, 0, 2, 0),
        abc(Op::Format, 0, 0, 4),
        abx(Op::LoadGlobal, 0, 0),
        abx(Op::LoadCapture, 0, 0),
        abx(Op::LoadHelper, 0, Helper::ALL.len() as u16),
        abc(Op::GetAttr, 0, 0, 0).with_extra(2),
        abc(Op::MakeFunction, 0, 0, 0).with_extra(1),
        abc(Op::MakeFunction, 0, 0, 1),
        abx(Op::Jump, 1, 0),
        abx(Op::Loop, 0, 0),
        abc(Op::BuildDict, 0, 0, 1),
        abc(Op::CallSpread, 0, 0, 1),
        abc(Op::ForNext, 1, 0, 0),
    ] {
        assert_eq!(of_code(&[NONE, unsound, RETURN]), Some((Rule::Operand, Some(1))), "{unsound:?}");
    }
}

#[test]
fn registers_and_windows() {
    assert_eq!(of_code(&[NONE, abc(Op::Move, 3, 0, 0), RETURN]), None);
    for unsound in
        [abc(Op::Move, 4, 0, 0), abc(Op::Move, 0, 4, 0), abc(Op::ForPrep, 2, 0, 0), abc(Op::BuildList, 0, 255, 255)]
    {
        assert_eq!(of_code(&[NONE, unsound, RETURN]), Some((Rule::Register, Some(1))), "{unsound:?}");
    }
    assert_eq!(of_code(&[NONE, abc(Op::Call, 0, 0, 3), RETURN]), Some((Rule::CallWindow, Some(1))));
}

#[test]
fn kinds_of_constants() {
    let using = |instr: Instr, constant: ConstantDef| {
        let mut writer = program(&[abc(Op::LoadNone, 1, 0, 0), instr, RETURN]);
        writer.constant(constant);
        verdict(&writer).map(|(rule, _)| rule)
    };
    assert_eq!(using(abx(Op::LoadConst, 0, 0), ConstantDef::None), None);
    assert_eq!(using(abx(Op::LoadConst, 0, 1), ConstantDef::None), Some(Rule::ConstantKind));
    assert_eq!(using(abx(Op::LoadConst, 0, 0), ConstantDef::Keywords(vec![0])), Some(Rule::ConstantKind));
    assert_eq!(using(abc(Op::CallKw, 0, 0, 0), ConstantDef::None), Some(Rule::ConstantKind));
    assert_eq!(
        using(abc(Op::CallKw, 0, 0, 0), ConstantDef::Keywords(vec![0])),
        Some(Rule::ConstantKind),
        "more names than arguments"
    );
}

#[test]
fn jumps() {
    let two_words = abc(Op::GetAttr, 0, 0, 0);
    assert_eq!(of_code(&[NONE, abx(Op::Jump, 0, 2), two_words, RETURN]), None);
    for unsound in [abx(Op::Jump, 0, 1), abx(Op::Jump, 0, 3), abx(Op::Loop, 0, 3)] {
        assert_eq!(of_code(&[NONE, unsound, two_words, RETURN]), Some((Rule::JumpTarget, Some(1))), "{unsound:?}");
    }
}

#[test]
fn handlers() {
    let code = [NONE, abc(Op::GetAttr, 0, 0, 0), RETURN, RETURN];
    assert_eq!(with_handlers(&code, &[(1, 3, 4, 0)]), None);
    let misplaced: [&[_]; 6] = [
        &[(2, 3, 4, 0)],
        &[(1, 2, 4, 0)],
        &[(1, 1, 4, 0)],
        &[(0, 1, 2, 0)],
        &[(1, 3, 5, 0)],
        &[(0, 3, 4, 0), (1, 3, 4, 0)],
    ];
    for handlers in misplaced {
        assert_eq!(with_handlers(&code, handlers), Some(Rule::HandlerRange), "{handlers:?}");
    }
    assert_eq!(with_handlers(&code, &[(1, 3, 4, 4)]), Some(Rule::Register));
}

#[test]
fn a_handler_cannot_close_a_cycle() {
    let code = [NONE, abc(Op::Raise, 0, 0, 0), RETURN];
    assert_eq!(with_handlers(&code, &[(1, 2, 0, 0)]), Some(Rule::UnmeteredCycle));
    assert_eq!(with_handlers(&code, &[(1, 2, 1, 0)]), Some(Rule::UnmeteredCycle));
}

#[test]
fn falling_off_the_end() {
    assert_eq!(of_code(&[NONE]), Some((Rule::FallsOffEnd, Some(0))));
    assert_eq!(of_code(&[]), Some((Rule::FallsOffEnd, Some(0))));
}

#[test]
fn registers_are_written_before_they_are_read() {
    let (write, read) = (abc(Op::LoadNone, 1, 0, 0), abc(Op::Return, 1, 0, 0));
    let unwritten_at = |pc| Some((Rule::UnwrittenRegister(1), Some(pc)));
    assert_eq!(of_code(&[read]), unwritten_at(0));
    assert_eq!(of_code(&[NONE, abx(Op::JumpIfTrue, 0, 1), write, read]), unwritten_at(3), "on one path");
    assert_eq!(of_code(&[write, abc(Op::Call, 0, 0, 0), read]), unwritten_at(2), "destroyed by a call");
    assert_eq!(
        of_code(&[write, abc(Op::Call, 0, 0, 0), abx(Op::Loop, 0, 2)]),
        unwritten_at(1),
        "the second time round"
    );
    let code = [NONE, write, abc(Op::Raise, 0, 0, 0), read];
    assert_eq!(with_handlers(&code, &[(2, 3, 3, 2)]), None);
    assert_eq!(with_handlers(&code, &[(2, 3, 3, 0)]), Some(Rule::UnwrittenRegister(1)), "above the handler's register");
}

#[test]
fn only_generators_yield() {
    assert_eq!(of_code(&[NONE, abc(Op::Yield, 0, 0, 0), RETURN]), Some((Rule::YieldOutsideGenerator, Some(1))));
}

#[test]
fn tangled_loops() {
    // Each loop is reached only through the one after it, which takes a pass apiece.
    let chain = |links: u16| {
        let code = [vec![abx(Op::Jump, 0, links), abx(Op::Loop, 0, 1)], vec![abx(Op::Loop, 0, 2); links.into()]];
        of_code(&code.concat()).map(|(rule, _)| rule)
    };
    assert_eq!(chain(100), None);
    assert_eq!(chain(200), Some(Rule::TooTangled));
}

#[test]
fn a_rejection_names_the_function_the_pc_and_the_rule() {
    let rejection = verify(program(&[NONE, abc(Op::Return, 2, 0, 0)]).finish()).unwrap_err();
    assert_eq!(rejection.to_string(), "function 0 (body), pc 1: a register may be read before it is written (r2)");
}
