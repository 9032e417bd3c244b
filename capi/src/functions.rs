//! Host functions: registering them, and how a running one answers.

use std::cell::Cell;
use std::ffi::{c_char, c_void};
use std::ptr;

use keelback::{Call, HostError, Value, VmBuilder};

use crate::arguments::text;
use crate::error::{Failure, Outcome, boundary};
use crate::plain::Plain;
use crate::setup::Setup;
use crate::status::kb_status::{self, KB_ERR_USAGE};
use crate::value::{Lent, kb_value};
use crate::vm::kb_vm;

/// As an arity: any number of arguments.
pub const KB_VARIADIC: i32 = -1;

/// Any C function, cast to this type.
pub type kb_function = Option<unsafe extern "C" fn()>;

/// A host function that takes values of any type, which last until it returns. It answers with `kb_return` or
/// `kb_raise`; otherwise its result is None.
pub type kb_callback = Option<unsafe extern "C" fn(user: *mut c_void, arguments: *const kb_value, count: usize)>;

/// The host's own pointer, which is only ever handed back.
#[derive(Clone, Copy)]
pub(crate) struct User(usize);

impl User {
    pub fn new(pointer: *mut c_void) -> User {
        User(pointer.expose_provenance())
    }

    pub fn pointer(self) -> *mut c_void {
        ptr::with_exposed_provenance_mut(self.0)
    }
}

/// The fewest and the most arguments.
type Arity = (usize, usize);

#[derive(Clone, Copy)]
pub(crate) enum Function {
    Plain(Plain),
    Callback(unsafe extern "C" fn(*mut c_void, *const kb_value, usize), User, Arity),
    Suspending(Arity),
    Awaitable(Arity),
}

impl Function {
    pub fn add(self, name: &str, builder: VmBuilder) -> VmBuilder {
        match self {
            Function::Plain(plain) => plain.add(name, builder),
            Function::Suspending((fewest, most)) => builder.suspending_function(name, fewest..=most),
            Function::Awaitable((fewest, most)) => builder.awaitable_function(name, fewest..=most),
            Function::Callback(callback, user, (fewest, most)) => {
                builder.variadic_function(name, fewest..=most, move |call: &mut Call<'_>| {
                    let values = (0..call.count()).map(|position| call.get(position)).collect::<Result<Vec<_>, _>>()?;
                    let (mut lent, count) = (Lent::default(), values.len());
                    let arguments = lent.list(values).map_err(|why| HostError::new("OverflowError", why.message()))?;
                    // SAFETY: the crate's contract, and `lent` outlives the call.
                    let ((), answer) = with_answer(|| unsafe { callback(user.pointer(), arguments, count) });
                    answer.map_or(Ok(Value::None), |answer| *answer)
                })
            }
        }
    }
}

/// What a host function has said with `kb_return` or `kb_raise`.
pub(crate) type Answer = Option<Box<Result<Value, HostError>>>;

thread_local! {
    /// The answer of the innermost host function that is running on this thread, or null.
    static ANSWER: Cell<*mut Answer> = const { Cell::new(ptr::null_mut()) };
}

/// Calls a C function, which can't unwind.
#[inline]
pub(crate) fn with_answer<R>(call: impl FnOnce() -> R) -> (R, Answer) {
    let mut answer = None;
    let outer = ANSWER.replace(&raw mut answer);
    let result = call();
    ANSWER.set(outer);
    (result, answer)
}

/// A malformed answer raises in the script too, in case the host ignores the status.
fn answer(read: impl FnOnce() -> Outcome<Result<Value, HostError>>) -> kb_status {
    boundary(|| {
        // SAFETY: `with_answer` points this at a local that it leaves alone until it has put the old pointer back.
        let place = unsafe { ANSWER.get().as_mut() };
        let place = place.ok_or_else(|| Failure::new(KB_ERR_USAGE, "no host function is running on this thread"))?;
        let (answer, outcome) = match read() {
            Ok(answer) => (answer, Ok(())),
            Err(why) => (Err(HostError::new("SystemError", format!("the host's answer: {}", why.message()))), Err(why)),
        };
        *place = Some(Box::new(answer));
        outcome
    })
}

fn parse_arity(arity: i32) -> Outcome<Arity> {
    match usize::try_from(arity) {
        Ok(count) => Ok((count, count)),
        Err(_) if arity == KB_VARIADIC => Ok((0, usize::MAX)),
        Err(_) => Err(Failure::argument("an arity is a count, or KB_VARIADIC")),
    }
}

/// # Safety
/// `name` is null or a C string.
unsafe fn register(vm: kb_vm, name: *const c_char, make: impl FnOnce(&Setup) -> Outcome<Function>) -> kb_status {
    vm.enter(|machine| {
        // SAFETY: the caller's promise.
        let (name, setup) = (unsafe { text(name, "the name") }?, machine.unlinked()?);
        setup.functions.push((name.to_owned(), make(setup)?));
        Ok(())
    })
}

/// Registers a plain C function, before linking. It hides any builtin or earlier function of the same name.
///
/// `signature` has a letter for each of up to five parameters, then optionally ':' and a letter for the result, which
/// is otherwise `i`. So "ii" is `int32_t f(int32_t, int32_t)`, and "us:v" is `void f(void *, const char *)`.
///
/// `b` bool, `i` int32_t, `l` int64_t, `f` float, `d` double, `s` const char *; as a parameter, `u` is `user`, which
/// the script doesn't pass; as a result, `v` is void.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_register(
    vm: kb_vm,
    name: *const c_char,
    signature: *const c_char,
    function: kb_function,
    user: *mut c_void,
) -> kb_status {
    // SAFETY: the crate's contract.
    unsafe {
        register(vm, name, |setup| {
            let function = function.ok_or_else(|| Failure::null("the function"))?;
            let signature = text(signature, "the signature")?;
            Plain::new(function, signature, User::new(user), setup.allows_native_code()).map(Function::Plain)
        })
    }
}

/// Registers a function that takes `arity` values of any type, before linking.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_register_callback(
    vm: kb_vm,
    name: *const c_char,
    arity: i32,
    callback: kb_callback,
    user: *mut c_void,
) -> kb_status {
    let make = |_: &Setup| {
        let callback = callback.ok_or_else(|| Failure::null("the callback"))?;
        Ok(Function::Callback(callback, User::new(user), parse_arity(arity)?))
    };
    // SAFETY: the crate's contract.
    unsafe { register(vm, name, make) }
}

/// Registers a function that suspends the run until the host resumes it with the result, before linking. If it is
/// `awaited`, scripts write `await name(...)`; otherwise it is an ordinary call to them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_register_suspending(
    vm: kb_vm,
    name: *const c_char,
    arity: i32,
    awaited: bool,
) -> kb_status {
    let kind = if awaited { Function::Awaitable } else { Function::Suspending };
    // SAFETY: the crate's contract.
    unsafe { register(vm, name, |_| parse_arity(arity).map(kind)) }
}

/// In a host function: makes a copy of `value` its result, whatever it goes on to return.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_return(value: kb_value) -> kb_status {
    // SAFETY: the crate's contract.
    answer(|| unsafe { value.read() }.map(Ok))
}

/// In a host function: raises an exception in the script once the function has returned. `class_name` names a
/// built-in exception; any other name raises RuntimeError.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_raise(class_name: *const c_char, message: *const c_char) -> kb_status {
    // SAFETY: the crate's contract.
    answer(|| unsafe { host_error(class_name, message) }.map(Err))
}

/// # Safety
/// Each is null or a C string.
pub(crate) unsafe fn host_error(class_name: *const c_char, message: *const c_char) -> Outcome<HostError> {
    // SAFETY: the caller's promise.
    unsafe { Ok(HostError::new(text(class_name, "the class")?, text(message, "the message")?)) }
}
