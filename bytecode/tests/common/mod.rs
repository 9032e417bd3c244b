//! Images made by hand.

use keelback_bytecode::{FunctionDef, Header, Instr, ModuleDef, Op, Writer};

pub const NONE: Instr = Instr::abc(Op::LoadNone, 0, 0, 0);
pub const RETURN: Instr = Instr::abc(Op::Return, 0, 0, 0);

/// A program whose one function, `body`, has four registers and this code.
pub fn program(code: &[Instr]) -> Writer {
    let mut writer = Writer::default();
    let code = code.iter().flat_map(|instr| [instr.word(), instr.x].into_iter().take(instr.op.words() as usize));
    let (name, module) = (writer.string("body"), writer.string("__main__"));
    let header = Header { name, registers: 4, ..Header::default() };
    writer.functions.push(FunctionDef { header, code: code.collect(), ..FunctionDef::default() });
    writer.modules.push(ModuleDef { name: module, ..ModuleDef::default() });
    writer
}
