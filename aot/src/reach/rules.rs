//! What the search knows about the runtime's Rust code, and the patterns that it looks for in bytecode. What it knows
//! about one function stands at that function, as `makes` and `reflects`. If a rule is too bold, a script gets
//! SystemError and never a wrong answer, and `fuzz/tables/tests/tables` is there to notice.

use keelback_bytecode::{Constant, Function, Image, Instr, Op, Operand};
use keelback_interp::facts::{Facts, Reflection};
use keelback_interp::library::{FULL, Role};
use keelback_interp::{ClassId, Value, builtin, ty};

use crate::library::{self, last_writer, text};

/// With these attributes, a script sees names that it doesn't mention.
pub const MIRRORS: [&str; 4] = ["__subclasses__", "__dict__", "__dir__", "__getattribute__"];
/// With these, a script can call classes that it doesn't name.
pub const CLASS_FINDERS: [&str; 6] = ["type", "__class__", "__mro__", "mro", "__bases__", "__base__"];

/// What a call of a class runs.
pub const CONSTRUCTORS: [&str; 3] = ["__new__", "__init__", "__construct__"];
/// `%` on text, which the builtins never use themselves.
pub const TEMPLATE_METHODS: [&str; 2] = ["__mod__", "__rmod__"];
pub const TEXT_CLASSES: [ClassId; 3] = [ty::STR, ty::BYTES, ty::BYTEARRAY];

/// Rust code names these functions, but calls them only for a module that names them too, or only compares them.
pub const NOT_FALLBACKS: [Value; 4] = [builtin::_RUN_SCHEDULER, builtin::PRINT, builtin::LEN, builtin::_DEQUE_LEN];

/// Rust code names these classes, but makes instances only when asked to by code that names the class,
/// or that declares it with `makes`.
pub const MADE_ON_REQUEST: [ClassId; 20] = [
    ty::BYTES,
    ty::BYTEARRAY,
    ty::MEMORYVIEW,
    ty::SET,
    ty::FROZENSET,
    ty::DICT_KEYS,
    ty::DICT_VALUES,
    ty::DICT_ITEMS,
    ty::COROUTINE,
    ty::ASYNC_GENERATOR,
    ty::ASYNC_GENERATOR_ASEND,
    ty::BASE_EXCEPTION_GROUP,
    ty::EXCEPTION_GROUP,
    ty::PROPERTY,
    ty::STATICMETHOD,
    ty::CLASSMETHOD,
    ty::ENUMERATE,
    ty::ZIP,
    ty::REVERSED,
    ty::MODULE,
];

pub const ASYNC_CLASSES: [ClassId; 3] = [ty::COROUTINE, ty::ASYNC_GENERATOR, ty::ASYNC_GENERATOR_ASEND];

/// How the function that this constant stands for uses names and classes.
pub fn reflection(callee: Option<Constant<'_>>) -> Option<Reflection> {
    if let Some(Constant::Builtin(function)) = callee { Facts::of(function).reflects } else { None }
}

/// The public functions of the builtins that reflect in this way.
pub fn builtins_that(reflect: Reflection) -> Vec<&'static str> {
    let image = library::image();
    let functions = FULL.modules[0].iter().filter(|member| member.role == Role::Function);
    let found = functions.filter(|member| Facts::of(member.index.into()).reflects == Some(reflect));
    found.map(|member| text(&image, member.name.into())).filter(|name| !library::is_private(name)).collect()
}

/// Whether Rust code may call the special method or read the attribute that it names, and not only store under the
/// name or refuse it.
pub fn is_used_by_rust(name: &str) -> bool {
    const ONLY_NAMED: [&str; 9] = [
        "__dict__",
        "__code__",
        "__globals__",
        "__traceback__",
        "__bases__",
        "__mro__",
        "__doc__",
        "__defaults__",
        "__notes__",
    ];
    name.starts_with("__") && !ONLY_NAMED.contains(&name)
}

/// The position of the next instruction to read or write the register that `instrs[position]` loads.
fn next_use(instrs: &[(u32, Instr)], position: usize) -> Option<usize> {
    const REACH: usize = 64;
    let loaded = usize::from(instrs[position].1.a);
    let touches = |instr: Instr| instr.effects().read().chain(instr.effects().written()).any(|other| other == loaded);
    (position + 1..instrs.len()).take(REACH).find(|&later| touches(instrs[later].1))
}

fn constant_in<'a>(
    image: &Image<'a>,
    function: &Function<'_>,
    earlier: &[(u32, Instr)],
    register: usize,
) -> Option<Constant<'a>> {
    image.constant(library::operand(last_writer(function, earlier, register)?, Operand::Const)?)
}

/// Whether the function that `instrs[position]` loads is at once called with a constant for its second argument.
pub fn is_called_with_literal(
    image: &Image<'_>,
    function: &Function<'_>,
    instrs: &[(u32, Instr)],
    position: usize,
) -> bool {
    let (callee, Some(used)) = (usize::from(instrs[position].1.a), next_use(instrs, position)) else { return false };
    let call = instrs[used].1;
    call.op == Op::Call
        && usize::from(call.b) + 1 == callee
        && matches!(constant_in(image, function, &instrs[..used], callee + 2), Some(Constant::Str(_)))
}

/// Whether the class that `instrs[position]` loads is only compared with others.
pub fn is_only_compared(image: &Image<'_>, function: &Function<'_>, instrs: &[(u32, Instr)], position: usize) -> bool {
    let Some(used) = next_use(instrs, position) else { return false };
    // With a jump in between, the register may hold the class for other uses too.
    let is_straight = instrs[position..used].iter().all(|&(pc, instr)| instr.target(pc).is_none());
    let instr = instrs[used].1;
    is_straight
        && match (instr.op, constant_in(image, function, &instrs[..used], usize::from(instr.b) + 1)) {
            (Op::Is | Op::IsNot | Op::MatchException, _) => true,
            (Op::Call, callee) => reflection(callee) == Some(Reflection::ClassTest),
            _ => false,
        }
}
