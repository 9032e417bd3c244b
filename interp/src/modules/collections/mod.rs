//! `deque`, and the views of `OrderedDict`.

pub mod deque;

use crate::objects::Triple;
use crate::{Res, Value, Vm};

/// Gives a fresh view another built-in class.
pub fn rename_view(vm: &mut Vm, view: Value, class: Value) -> Res<Value> {
    let class = class.as_class_id().ok_or_else(|| vm.misuse())?;
    vm.object::<Triple>(view)?.aux = class.0.into();
    Ok(view)
}
