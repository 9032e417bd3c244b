//! The handlers that a threaded table may hold. The ahead-of-time pass chooses one for each instruction.

use keelback_bytecode::Op;

/// The operands that a handler expects. Any others take the instruction's definition, which is only slower.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expect {
    Ints,
    /// Floats and ints, in any mixture.
    Numbers,
}

/// A fused form does the work of the following instructions too. They keep their own handlers, for jumps that land
/// on them and for when the common case doesn't apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// The second word of an instruction, or one that can't be reached.
    Unused,
    /// What a loaded image runs for this opcode.
    Plain(Op),
    /// The opcode's definition and nothing else, which is the least code.
    General(Op),
    /// A `LoadConst` whose value is in the table of constants.
    Constant,
    /// A `LoadGlobal` in the main module.
    ReadGlobal,
    /// A `StoreGlobal` in the main module.
    WriteGlobal,
    Arithmetic(Op, Expect),
    /// A `LoadInt`, then arithmetic on ints whose right operand it is.
    IntArithmetic(Op),
    /// A comparison, then a `JumpIfFalse` on its result.
    Branch(Op, Expect),
    /// A `LoadInt`, then a comparison of ints whose right operand it is, then a `JumpIfFalse` on the result.
    IntBranch(Op),
    /// An `Eq` or `Ne` that expects strings.
    SameText(Op),
    /// A `Loop` whose target is a `ForNext`.
    LoopOverRange,
    /// A `ForNext` that expects a range.
    NextInRange,
    /// A `GetAttr` of a name that no hook or descriptor can intercept.
    ReadField,
    /// A `SetAttr` of such a name.
    WriteField,
    /// A `LoadMethod` of such a name.
    FindMethod,
    /// A `Call` that expects a host function.
    CallHost,
    /// A `Return` from a function that is not a generator.
    PlainReturn,
    /// An `AsInt`, then a typed instruction on ints or a `ReadGlobal`.
    CheckThen(Op),
    /// Typed arithmetic on ints, then a `PlainReturn`.
    ThenReturn(Op),
    /// The same, after an `AsInt`.
    CheckThenReturn(Op),
    /// An `IntAddSmall`, then a `Call`.
    AddThenCall,
}
