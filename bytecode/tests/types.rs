//! Images that lie about what their typed instructions are given.

mod common;

use common::{NONE, RETURN, program};
use keelback_bytecode::{ConstantDef, Handler, Instr, Op, Rule, Writer, scratch_words, verify};

const INT: Instr = Instr::abx(Op::LoadInt, 0, 1);
const ADD: Instr = Instr::abc(Op::IntAdd, 0, 0, 0);
const FLOAT_ADD: Instr = Instr::abc(Op::FloatAdd, 0, 0, 0);
const OTHER: Instr = Instr::abc(Op::LoadNone, 1, 0, 0);
const LIE: Option<Rule> = Some(Rule::UnprovenType(0));

fn verdict(writer: &Writer) -> Option<Rule> {
    verify(writer.finish()).err().map(|rejection| rejection.rule)
}

fn of_code(code: &[Instr]) -> Option<Rule> {
    verdict(&program(code))
}

#[test]
fn only_the_right_check_proves_a_type() {
    let check = |op| Instr::abc(op, 0, 0, 0);
    assert_eq!(of_code(&[NONE, check(Op::AsInt), ADD, ADD, RETURN]), None);
    assert_eq!(of_code(&[NONE, check(Op::AsFloat), FLOAT_ADD, RETURN]), None);
    assert_eq!(of_code(&[NONE, ADD, RETURN]), LIE);
    assert_eq!(of_code(&[NONE, check(Op::AsBool), ADD, RETURN]), LIE);
    assert_eq!(of_code(&[INT, check(Op::AsFloat), ADD, RETURN]), LIE);
    assert_eq!(of_code(&[INT, FLOAT_ADD, RETURN]), LIE);
    assert_eq!(of_code(&[INT, check(Op::Add), ADD, RETURN]), LIE);
    assert_eq!(of_code(&[NONE, check(Op::JumpIfSmallLt), RETURN]), LIE);
    assert_eq!(of_code(&[INT, OTHER, Instr::abc(Op::JumpIfIntLt, 0, 1, 0), RETURN]), Some(Rule::UnprovenType(1)));
}

#[test]
fn a_parameter_has_no_type() {
    let mut writer = program(&[ADD, RETURN]);
    let (mut function, name) = (writer.functions[0].clone(), writer.string("n"));
    (function.parameters, function.positional) = (vec![name], 1);
    writer.functions[0].code = vec![NONE.word(), RETURN.word()];
    writer.functions.push(function);
    assert_eq!(verdict(&writer), LIE);
}

#[test]
fn a_copy_has_the_type_of_its_source() {
    let copy = Instr::abc(Op::Move, 0, 1, 0);
    assert_eq!(of_code(&[Instr::abx(Op::LoadInt, 1, 1), copy, ADD, RETURN]), None);
    assert_eq!(of_code(&[INT, OTHER, copy, ADD, RETURN]), LIE);
}

#[test]
fn a_constant_must_fit() {
    let with = |constant, instr| {
        let mut writer = program(&[Instr::abx(Op::LoadConst, 0, 0), instr, RETURN]);
        writer.constant(constant);
        verdict(&writer)
    };
    assert_eq!(with(ConstantDef::int((1 << 47) - 1), ADD), None);
    assert_eq!(with(ConstantDef::int(-1 << 47), ADD), None);
    assert_eq!(with(ConstantDef::int(1 << 47), ADD), LIE);
    assert_eq!(with(ConstantDef::int(1), FLOAT_ADD), LIE);
}

#[test]
fn every_path_counts() {
    assert_eq!(of_code(&[NONE, Instr::abx(Op::JumpIfNone, 0, 1), INT, ADD, RETURN]), LIE);
    assert_eq!(of_code(&[INT, ADD, OTHER, Instr::abx(Op::Loop, 0, 3)]), None);
    assert_eq!(of_code(&[INT, ADD, NONE, Instr::abx(Op::Loop, 0, 3)]), LIE);
}

#[test]
fn an_iteration_that_ends_may_have_changed_its_state() {
    let state = [0, 1, 2].map(|register| Instr::abx(Op::LoadInt, register, 0));
    let next = Instr::abc(Op::ForNext, 3, 0, 0).with_extra(1);
    assert_eq!(of_code(&[&state[..], &[next, RETURN, ADD, RETURN]].concat()), LIE);
}

#[test]
fn a_handler_knows_only_what_held_before() {
    let caught = |code: &[Instr], register| {
        let mut writer = program(&[code, &[RETURN, ADD, RETURN]].concat());
        let end = writer.functions[0].code.len() as u16 - 3;
        writer.functions[0].handlers = vec![Handler { start: 1, end, target: end + 1, register }];
        verdict(&writer)
    };
    assert_eq!(caught(&[INT, ADD], 1), None);
    assert_eq!(caught(&[INT, ADD], 0), LIE, "the exception is in the register");
    assert_eq!(caught(&[NONE, Instr::abc(Op::AsInt, 0, 0, 0)], 1), LIE, "the check failed");
}

#[test]
fn types_need_no_more_scratch_space() {
    let words = |instr| scratch_words(&program(&[INT, instr, RETURN]).finish());
    assert_eq!(words(ADD), words(INT));
}
