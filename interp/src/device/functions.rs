//! What the generated glue for host functions uses to pass values.

use crate::host::Args;
use crate::objects::string::Text;
use crate::{Res, Value, Vm};

/// What a host function gives. The error becomes the message of an OSError in the script.
pub type Outcome<T> = Result<T, &'static str>;

/// The arguments of a function that takes `N`.
#[inline]
pub fn arguments<const N: usize>(vm: &mut Vm, args: Args, name: &str) -> Res<[Value; N]> {
    args.values(vm).try_into().map_err(|_| wrong_count(vm, name, N, args.count))
}

fn wrong_count(vm: &mut Vm, name: &str, wanted: usize, given: usize) -> crate::Stop {
    fail!(
        vm,
        TYPE_ERROR,
        "{}() takes {} argument{} ({} given)",
        name,
        wanted,
        if wanted == 1 { "" } else { "s" },
        given
    )
}

pub fn int(vm: &mut Vm, value: Value) -> Res<i32> {
    let number = vm.as_int(value).ok_or_else(|| vm.wrong_type("int", value))?;
    i32::try_from(number).map_err(|_| fail!(vm, OVERFLOW_ERROR, "an argument of a host function must fit in 32 bits"))
}

pub fn float(vm: &mut Vm, value: Value) -> Res<f64> {
    vm.as_number(value).map(|number| number.to_float()).ok_or_else(|| vm.wrong_type("float", value))
}

/// A bool, or an int for its truth.
pub fn bool(vm: &mut Vm, value: Value) -> Res<bool> {
    vm.as_int(value).map(|number| number != 0).ok_or_else(|| vm.wrong_type("bool", value))
}

pub fn str(vm: &mut Vm, value: Value) -> Res<Text> {
    vm.as_text(value).ok_or_else(|| vm.wrong_type("str", value))
}

/// Passes on what a host function gave.
pub fn result(vm: &mut Vm, outcome: Outcome<Value>) -> Res<Value> {
    outcome.map_err(|message| fail!(vm, OS_ERROR, "{}", message))
}
