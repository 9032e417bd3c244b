//! Damaged images are refused or harmless, and never cause a panic.

mod common;

use common::{NONE, RETURN, program};
use keelback_bytecode::{ConstantDef, Disassembly, Global, Handler, Import, Instr, Local, Op, seal, verify};

/// An image with a record of every kind.
fn sample() -> Vec<u8> {
    let mut writer = program(&[
        NONE,
        Instr::abx(Op::LoadConst, 1, 2),
        Instr::abx(Op::LoadGlobal, 2, 0),
        Instr::abc(Op::CallKw, 0, 0, 1).with_extra(3),
        Instr::abx(Op::JumpIfTrue, 0, 1),
        Instr::abx(Op::Loop, 0, 7),
        Instr::abc(Op::Import, 0, 0, 0),
        RETURN,
        RETURN,
    ]);
    let name = writer.string("é");
    for constant in [
        ConstantDef::int(1 << 70),
        ConstantDef::Str(name),
        ConstantDef::Tuple(vec![0, 1]),
        ConstantDef::Keywords(vec![name]),
    ] {
        writer.constant(constant);
    }
    writer.import(Import::Library(name));
    writer.import(Import::Name { name, fewest: 1, most: 2 });
    let function = &mut writer.functions[0];
    function.handlers.push(Handler { start: 1, end: 5, target: 10, register: 0 });
    (function.lines, function.locals) = (vec![(0, 1), (3, 2)], vec![Local { name, register: 0, in_cell: false }]);
    let module = &mut writer.modules[0];
    module.globals.push(Global { name, external: true });
    (module.file, module.source) = ("a.py".into(), "a\nb\n".into());
    let bytes = writer.finish();
    verify(bytes.clone()).expect("the sample is sound");
    bytes
}

/// Gets past the checksum, and reads all of whatever is accepted.
fn passes_when_sealed(mut bytes: Vec<u8>) -> bool {
    seal(&mut bytes);
    verify(bytes).is_ok_and(|verified| !Disassembly(verified.image()).to_string().is_empty())
}

#[test]
fn every_flipped_bit_is_noticed() {
    let sound = sample();
    for bit in 0..8 * sound.len() {
        let mut bytes = sound.clone();
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(verify(bytes).is_err(), "bit {bit}");
    }
}

#[test]
fn every_truncation_is_noticed() {
    let sound = sample();
    for length in 0..sound.len() {
        assert!(verify(sound[..length].to_vec()).is_err(), "{length} bytes");
        assert!(!passes_when_sealed(sound[..length].to_vec()), "{length} bytes, sealed");
    }
}

#[test]
fn any_byte_may_have_any_value() {
    let sound = sample();
    let changes = (12..sound.len()).flat_map(|at| (0..=255).map(move |value| (at, value)));
    let passed = changes.filter(|&(at, value)| {
        let mut bytes = sound.clone();
        bytes[at] = value;
        passes_when_sealed(bytes)
    });
    // Some changes only give another sound program, but most break a rule.
    assert!((sound.len()..128 * sound.len()).contains(&passed.count()));
}

#[test]
fn several_bytes_may_change_at_once() {
    let (sound, mut state) = (sample(), 1u64);
    let mut random = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize
    };
    let passed = (0..20_000).filter(|_| {
        let mut bytes = sound.clone();
        for _ in 0..4 {
            bytes[12 + random() % (sound.len() - 12)] = [0, 1, 0x80, 0xFF, random() as u8][random() % 5];
        }
        passes_when_sealed(bytes)
    });
    assert!((1..10_000).contains(&passed.count()));
}
