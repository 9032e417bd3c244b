//! The instruction set, declared once.
//!
//! An instruction is one little-endian word: the opcode in the low byte, then operands `a`, `b` and `c`.
//! A 16-bit operand takes the place of `b` and `c`. An operand in brackets fills a second word, which counts
//! as an instruction of its own. Jump distances are in words from the next instruction.
//!
//! Encoder, decoder, disassembler, operand checks, liveness and the handler table all derive from
//! [`for_each_op`](crate::for_each_op). New opcodes go at the end: a number, once released, keeps its meaning.

/// What an operand means, and so what the verifier must prove about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A register that is written.
    Dst,
    /// A register that is read.
    Src,
    /// A register that is read, and is proven to hold an int of at most 48 bits.
    IntSrc,
    /// A register that is read, and is proven to hold a float.
    FloatSrc,
    /// The first of two registers that are read.
    Src2,
    /// The first of three registers that are read.
    Src3,
    /// The first of two registers that are written.
    Dst2,
    /// The first of three registers that are written.
    Dst3,
    /// The first of two registers that are read and then written.
    Update2,
    /// The first of three registers that are read and then written.
    Update3,
    /// The first of `c` registers that are read.
    SrcN,
    /// The first of `c` registers that are written.
    DstN,
    /// A call window `w`: `R[w]` is scratch, `R[w+1]` the callee, then `c` arguments. Destroys `R[w..]`.
    Window,
    /// A call window whose first two registers were filled by `LoadMethod`.
    MethodWindow,
    /// How many registers the instruction's span or window holds.
    Count,
    /// 0 or 1.
    Flag,
    /// 0 for none, 1 for `!s`, 2 for `!r`, 3 for `!a`.
    Conversion,
    /// A signed 8-bit integer.
    Small,
    /// A signed 16-bit integer.
    Int,
    /// A constant that is a value.
    Const,
    /// A global slot of the function's module.
    Global,
    /// One of the function's captured values.
    Capture,
    /// A [`Helper`](crate::Helper).
    Helper,
    /// A distance forward.
    Forward,
    /// A distance backward.
    Backward,
    /// A string.
    Name,
    /// A constant that lists the names of a call's last arguments.
    Keywords,
    /// A function of the same module that captures `c` values.
    Function,
    /// An import of a module.
    Import,
}

impl Operand {
    /// Whether the operand takes 16 bits when it stands in the first word.
    pub const fn is_wide(self) -> bool {
        use Operand::*;
        matches!(self, Int | Const | Global | Capture | Helper | Forward | Backward)
    }
}

/// Opcodes that the tiers and the verifier treat alike. An opcode's number says nothing about its family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// A binary operator, in place or not.
    Arithmetic,
    /// An operator with one operand.
    Unary,
    /// One of the six comparisons that a class can define.
    Comparison,
    /// An instruction of static type mode. The verifier tracks types only in a function that has one.
    Typed,
    /// Any other.
    General,
}

/// Calls `$consumer!` with every instruction as `/// effect` `Name function_name (operands) [second word] Family;`.
#[macro_export]
macro_rules! for_each_op {
    ($consumer:ident) => {
        $consumer! {
            /// `R[a] = R[b]`
            Move copy (Dst, Src) [] General;
            /// `R[a] = bx`, signed
            LoadInt load_int (Dst, Int) [] General;
            /// `R[a] = constant bx`
            LoadConst load_const (Dst, Const) [] General;
            /// `R[a] = constant x`
            LoadConstWide load_const_wide (Dst) [Const] General;
            /// `R[a] = None`
            LoadNone load_none (Dst) [] General;
            /// `R[a] = bool(b)`
            LoadBool load_bool (Dst, Flag) [] General;
            /// `R[a] =` the marker of a variable without a value
            LoadUnbound load_unbound (Dst) [] General;
            /// Raises UnboundLocalError for variable `x` if `R[a]` is unbound
            CheckBound check_bound (Src) [Name] General;
            /// `R[a] = global bx`, or else the host function or builtin of its name
            LoadGlobal load_global (Dst, Global) [] General;
            /// `global bx = R[a]`
            StoreGlobal store_global (Src, Global) [] General;
            /// Unbinds global `bx`; raises NameError if it is unbound, unless `a`
            DeleteGlobal delete_global (Flag, Global) [] General;
            /// `R[a] =` runtime helper `bx`
            LoadHelper load_helper (Dst, Helper) [] General;
            /// `R[a] =` captured value `bx`: a cell, or the value itself if it never changes
            LoadCapture load_capture (Dst, Capture) [] General;
            /// `R[a] =` a new cell holding `R[b]`
            NewCell new_cell (Dst, Src) [] General;
            /// `R[a] =` the contents of cell `R[b]`; unbound raises NameError if `c`, else UnboundLocalError
            LoadCell load_cell (Dst, Src, Flag) [Name] General;
            /// Puts `R[b]` in cell `R[a]`
            StoreCell store_cell (Src, Src) [] General;

            /// `R[a] = R[b] + R[c]`
            Add add (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] - R[c]`
            Sub sub (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] * R[c]`
            Mul mul (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] / R[c]`
            Div div (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] // R[c]`
            FloorDiv floor_div (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] % R[c]`
            Mod modulo (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] ** R[c]`
            Pow pow (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] @ R[c]`
            MatMul mat_mul (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] << R[c]`
            Shl shl (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] >> R[c]`
            Shr shr (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] & R[c]`
            And and (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] | R[c]`
            Or or (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] ^ R[c]`
            Xor xor (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] += R[c]`
            AddInPlace add_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] -= R[c]`
            SubInPlace sub_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] *= R[c]`
            MulInPlace mul_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] /= R[c]`
            DivInPlace div_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] //= R[c]`
            FloorDivInPlace floor_div_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] %= R[c]`
            ModInPlace modulo_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] **= R[c]`
            PowInPlace pow_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] @= R[c]`
            MatMulInPlace mat_mul_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] <<= R[c]`
            ShlInPlace shl_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] >>= R[c]`
            ShrInPlace shr_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] &= R[c]`
            AndInPlace and_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] |= R[c]`
            OrInPlace or_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = R[b] ^= R[c]`
            XorInPlace xor_in_place (Dst, Src, Src) [] Arithmetic;
            /// `R[a] = -R[b]`
            Neg neg (Dst, Src) [] Unary;
            /// `R[a] = +R[b]`
            Pos pos (Dst, Src) [] Unary;
            /// `R[a] = ~R[b]`
            Invert invert (Dst, Src) [] Unary;
            /// `R[a] = not R[b]`
            Not not (Dst, Src) [] Unary;

            /// `R[a] = R[b] == R[c]`
            Eq eq (Dst, Src, Src) [] Comparison;
            /// `R[a] = R[b] != R[c]`
            Ne ne (Dst, Src, Src) [] Comparison;
            /// `R[a] = R[b] < R[c]`
            Lt lt (Dst, Src, Src) [] Comparison;
            /// `R[a] = R[b] <= R[c]`
            Le le (Dst, Src, Src) [] Comparison;
            /// `R[a] = R[b] > R[c]`
            Gt gt (Dst, Src, Src) [] Comparison;
            /// `R[a] = R[b] >= R[c]`
            Ge ge (Dst, Src, Src) [] Comparison;
            /// `R[a] = R[b] is R[c]`
            Is is (Dst, Src, Src) [] General;
            /// `R[a] = R[b] is not R[c]`
            IsNot is_not (Dst, Src, Src) [] General;
            /// `R[a] = R[b] in R[c]`
            In is_in (Dst, Src, Src) [] General;
            /// `R[a] = R[b] not in R[c]`
            NotIn not_in (Dst, Src, Src) [] General;

            /// Jumps forward; `a` is 0
            Jump jump (Flag, Forward) [] General;
            /// Jumps forward if `R[a]` is true
            JumpIfTrue jump_if_true (Src, Forward) [] General;
            /// Jumps forward if `R[a]` is false
            JumpIfFalse jump_if_false (Src, Forward) [] General;
            /// Jumps forward if `R[a] is None`
            JumpIfNone jump_if_none (Src, Forward) [] General;
            /// Jumps forward if `R[a] is not None`
            JumpIfNotNone jump_if_not_none (Src, Forward) [] General;
            /// Tests the budget, then jumps backward; `a` is 0. No other instruction jumps backward
            Loop loop_back (Flag, Backward) [] General;
            /// `R[a..a+3] =` the state of an iteration over `R[b]`
            ForPrep for_prep (Dst3, Src) [] General;
            /// `R[a] =` the next item of iteration `R[b..b+3]`; at its end, jumps and leaves `R[a]` alone
            ForNext for_next (Dst, Update3) [Forward] General;

            /// `R[a] = R[b][R[c]]`
            GetItem get_item (Dst, Src, Src) [] General;
            /// `R[a][R[b]] = R[c]`
            SetItem set_item (Src, Src, Src) [] General;
            /// `del R[a][R[b]]`
            DeleteItem delete_item (Src, Src) [] General;
            /// `R[a] = R[b][R[c]:R[c+1]]`
            GetSlice get_slice (Dst, Src, Src2) [] General;
            /// `R[a] = R[b].x`
            GetAttr get_attr (Dst, Src) [Name] General;
            /// `R[a].x = R[b]`
            SetAttr set_attr (Src, Src) [Name] General;
            /// `del R[a].x`
            DeleteAttr delete_attr (Src) [Name] General;
            /// `R[a], R[a+1] =` method `x` and its receiver `R[b]`, or a marker and the value of `R[b].x`
            LoadMethod load_method (Dst2, Src) [Name] General;
            /// Like `LoadMethod`, on `super(R[a], R[a+1])`
            LoadSuperMethod load_super_method (Update2) [Name] General;

            /// `R[a] = [R[b], ..]`, of `c` items
            BuildList build_list (Dst, SrcN, Count) [] General;
            /// `R[a] = (R[b], ..)`, of `c` items
            BuildTuple build_tuple (Dst, SrcN, Count) [] General;
            /// `R[a] = {R[b]: R[b+1], ..}`, from an even count `c` of registers
            BuildDict build_dict (Dst, SrcN, Count) [] General;
            /// `R[a] = set()`
            NewSet new_set (Dst) [] General;
            /// `R[a] = slice(R[b], R[b+1], R[b+2])`
            BuildSlice build_slice (Dst, Src3) [] General;
            /// Appends `R[b]` to list `R[a]`
            ListAppend list_append (Src, Src) [] General;
            /// Adds `R[b]` to set `R[a]`
            SetAdd set_add (Src, Src) [] General;
            /// `R[a], .. = R[b]`, of exactly `c` items
            Unpack unpack (DstN, Src, Count) [] General;
            /// `R[a] = f"{R[b]}"` with conversion `c`
            Format format (Dst, Src, Conversion) [] General;
            /// `R[a] = format(R[b], R[c])`
            FormatSpec format_spec (Dst, Src, Src) [] General;
            /// `R[a] =` the `c` strings from `R[b]` on, joined
            Concat concat (Dst, SrcN, Count) [] General;

            /// `R[a] = R[b+1](R[b+2], ..)`, with `c` arguments. Entering a function tests the budget
            Call call (Dst, Window, Count) [] General;
            /// `R[a] =` the method in `R[b], R[b+1]`, called with `c` arguments
            CallMethod call_method (Dst, MethodWindow, Count) [] General;
            /// Like `Call`; `x` names the last arguments
            CallKw call_kw (Dst, Window, Count) [Keywords] General;
            /// Like `CallMethod`; `x` names the last arguments
            CallMethodKw call_method_kw (Dst, MethodWindow, Count) [Keywords] General;
            /// `R[a] = R[b+1](*R[b+2], **R[b+3])`, for a list or tuple and a dict or None; `c` is 2
            CallSpread call_spread (Dst, Window, Count) [] General;
            /// Returns `R[a]`
            Return ret (Src) [] General;
            /// `R[a] =` function `x`, capturing the `c` values from `R[b]` on
            MakeFunction make_function (Dst, SrcN, Count) [Function] General;
            /// `R[a] = yield R[b]`
            Yield yield_value (Dst, Src) [] General;
            /// Sends `R[a+1]` to generator `R[a]`, or throws it if `R[a+2]`. `R[a+1] =` what it yields,
            /// or what it returns, and then jumps
            Send send (Update3, Forward) [] General;
            /// Yields `R[a+1]`. On resuming, `R[a+1] =` what was sent or thrown and `R[a+2] =` whether thrown
            Relay relay (Update3) [] General;

            /// Raises `R[a]`, an exception or its class
            Raise raise (Src) [] General;
            /// Raises the caught exception `R[a]` again, leaving its context and traceback as they are
            Reraise reraise (Src) [] General;
            /// `R[a] =` the exception being handled, which becomes `R[b]`
            EnterExcept enter_except (Dst, Src) [] General;
            /// The exception being handled becomes `R[a]` again
            LeaveExcept leave_except (Src) [] General;
            /// `R[a] =` whether `except R[c]` catches `R[b]`
            MatchException match_exception (Dst, Src, Src) [] General;
            /// `R[a] =` the module of import `x`, whose body runs the first time
            Import import (Dst) [Import] General;

            /// `R[a] = R[b]` as an int of 48 bits; TypeError or OverflowError about `x` if it is none
            AsInt as_int (Dst, Src) [Name] Typed;
            /// `R[a] = R[b]` as a float; TypeError about `x` if it is neither a float nor an int
            AsFloat as_float (Dst, Src) [Name] Typed;
            /// `R[a] = R[b]`; TypeError about `x` if it is not a bool
            AsBool as_bool (Dst, Src) [Name] Typed;
            /// `R[a] = R[b] + R[c]`; OverflowError beyond 48 bits
            IntAdd int_add (Dst, IntSrc, IntSrc) [] Typed;
            /// `R[a] = R[b] - R[c]`; OverflowError beyond 48 bits
            IntSub int_sub (Dst, IntSrc, IntSrc) [] Typed;
            /// `R[a] = R[b] * R[c]`; OverflowError beyond 48 bits
            IntMul int_mul (Dst, IntSrc, IntSrc) [] Typed;
            /// `R[a] = R[b] // R[c]`; OverflowError beyond 48 bits
            IntFloorDiv int_floor_div (Dst, IntSrc, IntSrc) [] Typed;
            /// `R[a] = R[b] % R[c]`
            IntMod int_mod (Dst, IntSrc, IntSrc) [] Typed;
            /// `R[a] = R[b] + c`, signed; OverflowError beyond 48 bits
            IntAddSmall int_add_small (Dst, IntSrc, Small) [] Typed;
            /// `R[a] = R[b] + R[c]`
            FloatAdd float_add (Dst, FloatSrc, FloatSrc) [] Typed;
            /// `R[a] = R[b] - R[c]`
            FloatSub float_sub (Dst, FloatSrc, FloatSrc) [] Typed;
            /// `R[a] = R[b] * R[c]`
            FloatMul float_mul (Dst, FloatSrc, FloatSrc) [] Typed;
            /// `R[a] = R[b] / R[c]`
            FloatDiv float_div (Dst, FloatSrc, FloatSrc) [] Typed;
            /// Jumps forward if `R[a] == R[b]`
            JumpIfIntEq jump_if_int_eq (IntSrc, IntSrc) [Forward] Typed;
            /// Jumps forward if `R[a] != R[b]`
            JumpIfIntNe jump_if_int_ne (IntSrc, IntSrc) [Forward] Typed;
            /// Jumps forward if `R[a] < R[b]`
            JumpIfIntLt jump_if_int_lt (IntSrc, IntSrc) [Forward] Typed;
            /// Jumps forward if `R[a] <= R[b]`
            JumpIfIntLe jump_if_int_le (IntSrc, IntSrc) [Forward] Typed;
            /// Jumps forward if `R[a] > R[b]`
            JumpIfIntGt jump_if_int_gt (IntSrc, IntSrc) [Forward] Typed;
            /// Jumps forward if `R[a] >= R[b]`
            JumpIfIntGe jump_if_int_ge (IntSrc, IntSrc) [Forward] Typed;
            /// Jumps forward if `R[a] == bx`, signed
            JumpIfSmallEq jump_if_small_eq (IntSrc, Int) [Forward] Typed;
            /// Jumps forward if `R[a] != bx`, signed
            JumpIfSmallNe jump_if_small_ne (IntSrc, Int) [Forward] Typed;
            /// Jumps forward if `R[a] < bx`, signed
            JumpIfSmallLt jump_if_small_lt (IntSrc, Int) [Forward] Typed;
            /// Jumps forward if `R[a] <= bx`, signed
            JumpIfSmallLe jump_if_small_le (IntSrc, Int) [Forward] Typed;
            /// Jumps forward if `R[a] > bx`, signed
            JumpIfSmallGt jump_if_small_gt (IntSrc, Int) [Forward] Typed;
            /// Jumps forward if `R[a] >= bx`, signed
            JumpIfSmallGe jump_if_small_ge (IntSrc, Int) [Forward] Typed;
        }
    };
}

macro_rules! declare_ops {
    ($($(#[$doc:meta])* $name:ident $function:ident ($($operand:ident),*) [$($extra:ident)?] $family:ident;)*) => {
        /// An opcode.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum Op {
            $($(#[$doc])* $name,)*
        }

        impl Op {
            /// Every opcode, in the order of their numbers.
            pub const ALL: &[Op] = &[$(Op::$name),*];

            /// The opcode's name.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Op::$name => stringify!($name),)*
                }
            }

            /// The operands in the first word.
            pub const fn operands(self) -> &'static [Operand] {
                match self {
                    $(Op::$name => &[$(Operand::$operand),*],)*
                }
            }

            /// The operand in the second word, if there is one.
            pub const fn extra(self) -> Option<Operand> {
                match self {
                    $(Op::$name => declare_ops!(@optional $($extra)?),)*
                }
            }

            /// The opcode's family.
            #[inline]
            pub const fn family(self) -> Family {
                match self {
                    $(Op::$name => Family::$family,)*
                }
            }

            // Each arm of these is a constant, so they compile to a comparison and need no table in flash.

            /// Whether this is one of the instructions of static type mode.
            #[inline]
            pub const fn is_typed(self) -> bool {
                match self {
                    $(Op::$name => const { matches!(Family::$family, Family::Typed) },)*
                }
            }

            /// Whether this is arithmetic, a unary operator or a comparison.
            #[inline]
            pub const fn is_operator(self) -> bool {
                match self {
                    $(Op::$name => const { !matches!(Family::$family, Family::Typed | Family::General) },)*
                }
            }
        }
    };
    (@optional) => { None };
    (@optional $extra:ident) => { Some(Operand::$extra) };
}

for_each_op!(declare_ops);

// Outside that family, an operand's type would go unproved.
const _: () = {
    let mut number = 0;
    while number < Op::ALL.len() {
        let (op, mut position) = (Op::ALL[number], 0);
        while position < op.operands().len() {
            let needs_proof = matches!(op.operands()[position], Operand::IntSrc | Operand::FloatSrc);
            assert!(!needs_proof || op.is_typed(), "an opcode with a typed operand must be `Family::Typed`");
            position += 1;
        }
        number += 1;
    }
};

impl Op {
    /// The opcode with this number.
    #[inline]
    pub const fn from_byte(byte: u8) -> Option<Op> {
        if (byte as usize) < Op::ALL.len() { Some(Op::ALL[byte as usize]) } else { None }
    }

    /// How many words the instruction takes.
    #[inline]
    pub const fn words(self) -> u32 {
        const WORDS: [u8; Op::ALL.len()] = {
            let (mut words, mut number) = ([1; Op::ALL.len()], 0);
            while number < words.len() {
                words[number] += Op::ALL[number].extra().is_some() as u8;
                number += 1;
            }
            words
        };
        WORDS[self as usize] as u32
    }

    /// Whether execution can go on to the next instruction.
    pub const fn falls_through(self) -> bool {
        !matches!(self, Op::Jump | Op::Loop | Op::Return | Op::Raise | Op::Reraise)
    }
}
