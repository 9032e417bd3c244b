//! Chooses the handler for each instruction of a program, and decodes the constants that need no memory.

use keelback_bytecode::{Constant, Function, Image, Instr, Op, Operand, Section};
use keelback_interp::Value;
use keelback_interp::dispatch::form::{Expect, Form};
use keelback_interp::ops::arithmetic::Binary;
use keelback_interp::ops::compare::Comparison;

use crate::closed::{Proof, Seen};
use crate::library::{self, last_writer, loaded_global, text};

/// A program that mentions none of these can't come between an instance and its own fields or methods.
const INTERCEPTORS: [&str; 13] = [
    "__getattribute__",
    "__setattr__",
    "__set__",
    "__delete__",
    "__slots__",
    "__dict__",
    "__class__",
    "property",
    "type",
    "getattr",
    "setattr",
    "vars",
    "dir",
];

pub struct Lowering<'a> {
    pub image: Image<'a>,
    pub proof: Option<&'a Proof>,
    pub is_host_function: &'a dyn Fn(&str) -> bool,
    /// The program imports library modules, whose classes may have hooks.
    pub imports_library: bool,
}

/// The constant as a value, if it needs no memory.
pub fn immediate(image: &Image<'_>, index: u32) -> Option<Value> {
    match image.constant(index)? {
        Constant::Float(number) => Some(Value::float(number)),
        Constant::Int(bytes) => Value::try_small(Constant::narrow_int(bytes)?.try_into().ok()?),
        Constant::Str(string) => Value::short_str(text(image, string)),
        _ => None,
    }
}

/// The operator of an opcode that has a handler for its common case.
fn quick_operator(op: Op) -> Option<Binary> {
    Binary::of(op).map(|(operator, _)| operator).filter(|operator| !matches!(operator, Binary::Pow | Binary::MatMul))
}

impl Lowering<'_> {
    /// A form for each word of the image.
    pub fn forms(&self) -> Vec<Form> {
        let mentions = |name: &&str| self.image.find_string(name.as_bytes()).is_some();
        let plain_attributes = self.proof.is_some() || !self.imports_library && !INTERCEPTORS.iter().any(mentions);
        let mut forms = Vec::new();
        for index in 0..self.image.count(Section::Functions) {
            let function = library::function(&self.image, index);
            let instrs: Vec<_> = function.instrs().collect();
            let body = Body { lowering: self, index, function, instrs: &instrs, plain_attributes };
            for (position, (_, instr)) in instrs.iter().enumerate() {
                forms.extend([body.form(position), Form::Unused].into_iter().take(instr.op.words() as usize));
            }
        }
        forms
    }
}

struct Body<'a> {
    lowering: &'a Lowering<'a>,
    index: u32,
    function: Function<'a>,
    instrs: &'a [(u32, Instr)],
    plain_attributes: bool,
}

impl Body<'_> {
    fn form(&self, position: usize) -> Form {
        let ((pc, instr), image) = (self.instrs[position], &self.lowering.image);
        if self.lowering.proof.is_some_and(|proof| !proof.seen.contains_key(&(self.index, pc))) {
            return Form::Unused;
        }
        // The library's own classes keep hooks on such names.
        let is_plain_name = || self.plain_attributes && !text(image, instr.x).starts_with('_');
        let (seen, op) = (self.seen(position), instr.op);
        let expect = if seen.floats { Expect::Numbers } else { Expect::Ints };
        // What follows a fused `LoadInt` runs by itself only for operands that are not small ints.
        let is_absorbed = self.lowering.proof.is_some()
            && position
                .checked_sub(1)
                .is_some_and(|before| self.instrs[before].1.op == Op::LoadInt && self.fuse_int(before).is_some());
        match op {
            _ if is_absorbed => Form::General(op),
            _ if op.is_typed() => self.fuse_typed(position).unwrap_or(Form::Plain(op)),
            Op::LoadInt => self.fuse_int(position).unwrap_or(Form::Plain(op)),
            Op::LoadConst if immediate(image, instr.bx().into()).is_some() => Form::Constant,
            Op::LoadGlobal if self.function.module == 0 => Form::ReadGlobal,
            Op::StoreGlobal if self.function.module == 0 => Form::WriteGlobal,
            Op::GetAttr if is_plain_name() => Form::ReadField,
            Op::SetAttr if is_plain_name() => Form::WriteField,
            Op::LoadMethod if is_plain_name() => Form::FindMethod,
            Op::Return if !self.function.is_resumable() => Form::PlainReturn,
            Op::Call if self.calls_host(position) => Form::CallHost,
            Op::Loop if self.loops_to_for(position) => Form::LoopOverRange,
            Op::ForNext if !seen.lists => Form::NextInRange,
            Op::GetItem | Op::SetItem if !seen.lists => Form::General(op),
            Op::Eq | Op::Ne if seen.strs => Form::SameText(op),
            Op::Div | Op::DivInPlace => Form::Arithmetic(op, Expect::Numbers),
            _ if quick_operator(op).is_some() => Form::Arithmetic(op, expect),
            _ if self.is_branch(position) => Form::Branch(op, expect),
            _ => Form::Plain(op),
        }
    }

    /// What the instruction's operands may be: known if the script is closed, and else a guess.
    fn seen(&self, position: usize) -> Seen {
        let ((pc, instr), image) = (self.instrs[position], &self.lowering.image);
        if let Some(proof) = self.lowering.proof {
            return proof.seen.get(&(self.index, pc)).copied().unwrap_or_default();
        }
        let load = last_writer(&self.function, &self.instrs[..position], instr.c.into());
        let constant = load.filter(|load| load.op == Op::LoadConst).and_then(|load| image.constant(load.bx().into()));
        let is_int = load.is_some_and(|load| load.op == Op::LoadInt);
        Seen { floats: !is_int, strs: matches!(constant, Some(Constant::Str(_))), lists: true }
    }

    /// Whether a comparison is here, and a `JumpIfFalse` on its result follows.
    fn is_branch(&self, position: usize) -> bool {
        let [(_, test), (_, jump), ..] = self.instrs[position..] else { return false };
        Comparison::of(test.op).is_some() && jump.op == Op::JumpIfFalse && jump.a == test.a
    }

    fn fuse_int(&self, position: usize) -> Option<Form> {
        let [(_, load), (_, next), ..] = self.instrs[position..] else { return None };
        let seen = self.seen(position + 1);
        if next.c != load.a || seen.floats || seen.strs {
            None
        } else if self.is_branch(position + 1) {
            Some(Form::IntBranch(next.op))
        } else {
            quick_operator(next.op).filter(|&operator| operator != Binary::Div).map(|_| Form::IntArithmetic(next.op))
        }
    }

    fn fuse_typed(&self, position: usize) -> Option<Form> {
        let (op, next) = (self.instrs[position].1.op, self.instrs.get(position + 1)?.1.op);
        let takes_ints = |op: Op| op.operands().contains(&Operand::IntSrc);
        // Only an `AsInt` looks further, and not at another, so this doesn't run along a chain.
        match op {
            Op::AsInt if next == Op::LoadGlobal && self.function.module == 0 => Some(Form::CheckThen(next)),
            Op::AsInt if takes_ints(next) => Some(match self.fuse_typed(position + 1) {
                Some(Form::ThenReturn(_)) => Form::CheckThenReturn(next),
                _ => Form::CheckThen(next),
            }),
            Op::IntAddSmall if next == Op::Call && !self.calls_host(position + 1) => Some(Form::AddThenCall),
            _ if takes_ints(op) && op.words() == 1 && next == Op::Return && !self.function.is_resumable() => {
                Some(Form::ThenReturn(op))
            }
            _ => None,
        }
    }

    fn calls_host(&self, position: usize) -> bool {
        let callee = usize::from(self.instrs[position].1.b) + 1;
        let load = last_writer(&self.function, &self.instrs[..position], callee);
        load.and_then(|load| loaded_global(&self.lowering.image, &self.function, load))
            .is_some_and(self.lowering.is_host_function)
    }

    fn loops_to_for(&self, position: usize) -> bool {
        let (pc, instr) = self.instrs[position];
        instr.target(pc).and_then(|target| self.function.instr(target as u32)).is_some_and(|to| to.op == Op::ForNext)
    }
}
