//! Text that leaves the VM.

use crate::{Res, Value, Vm};

pub fn write(vm: &mut Vm, text: Value) -> Res<Value> {
    let text = vm.text(text)?;
    vm.write_output(&text).map(|()| Value::NONE)
}
