//! What scripts can learn about code, tracebacks and classes.

use crate::objects::function::Function;
use crate::unit::UnitId;
use crate::{Kind, Res, Value, Vm, sym};

/// A tuple of a script function's module, its file and the names of its variables. A stripped image has neither.
pub fn describe_code(vm: &mut Vm, function: Value) -> Res<Value> {
    let code = vm.as_function(function).map(|function| function.code).ok_or_else(|| vm.misuse())?;
    let record = vm.function(code).ok_or_else(|| vm.misuse())?;
    let names = vm.new_sequence(Kind::Tuple, record.locals().count())?;
    for (position, local) in record.locals().enumerate() {
        // The verifier doesn't vouch for these, but a string that is out of range reads as empty.
        let name = vm.new_str(&vm.image_text(code.unit, local.name))?;
        vm.fill_tuple(names, position, name);
    }
    let parts = [vm.module(code.unit, record.module)?, vm.module_file(code.unit, record.module)?, names];
    vm.new_tuple(&parts)
}

/// A dict of a cell for each variable that a script function captures, or None if the image lacks their names.
/// A variable that never changes is captured by value, and gets a new cell.
pub fn captured_cells(vm: &mut Vm, function: Value) -> Res<Value> {
    let code = vm.as_function(function).map(|function| function.code).ok_or_else(|| vm.misuse())?;
    let (record, cells) = (vm.function(code).ok_or_else(|| vm.misuse())?, vm.new_dict()?);
    for local in record.variables() {
        vm.charge(1)?;
        let Some(position) = local.register.checked_sub(record.registers) else { continue };
        let Some(&held) = vm.object::<Function>(function)?.captures().get(usize::from(position)) else { continue };
        let cell = if held.is_handle_of(Kind::Cell) && local.in_cell { held } else { vm.new_cell(held)? };
        let name = vm.new_str(&vm.image_text(code.unit, local.name))?;
        vm.table_set(cells, name, cell)?;
    }
    Ok(if vm.table(cells)?.len() == usize::from(code.captures) { cells } else { Value::NONE })
}

pub fn cell_contents(vm: &mut Vm, cell: Value) -> Res<Value> {
    let contents = vm.cell_mut(cell).copied().ok_or_else(|| vm.wrong_type("a cell", cell))?;
    contents.bound().ok_or_else(|| fail!(vm, VALUE_ERROR, "Cell is empty"))
}

/// A tuple of the qualified name, the file and the line of an instruction of the program.
pub fn describe_site(vm: &mut Vm, function: Value, pc: Value) -> Res<Value> {
    let record = function.as_small().and_then(|index| vm.image(UnitId::Program).function(index as u32));
    let (record, pc) = record.zip(pc.as_small()).ok_or_else(|| vm.misuse())?;
    vm.charge_copies(record.code.len())?;
    let line = record.line_at(pc as u32).map_or(Value::NONE, |line| Value::small(line.into()));
    let name = vm.new_str(&vm.image_text(UnitId::Program, record.name))?;
    let parts = [name, vm.module_file(UnitId::Program, record.module)?, line];
    vm.new_tuple(&parts)
}

/// Whether the text of the program has `__subclasses__` in it.
pub fn asks_for_subclasses(vm: &mut Vm) -> Res<Value> {
    Ok(Value::bool(vm.image(UnitId::Program).find_string(b"__subclasses__").is_some()))
}

pub fn builtins_module(vm: &mut Vm) -> Res<Value> {
    vm.module(UnitId::Prelude, 0)
}

/// The program's module of this name, or None.
pub fn program_module(vm: &mut Vm, name: Value) -> Res<Value> {
    let (name, image) = (vm.text(name)?, *vm.image(UnitId::Program));
    let count = image.count(keelback_bytecode::Section::Modules);
    vm.charge(count as usize)?;
    let is_it = |&number: &u32| image.module(number).and_then(|module| image.string(module.name)) == Some(&*name);
    (0..count).find(is_it).map_or(Ok(Value::NONE), |number| vm.module(UnitId::Program, number))
}

pub fn callable(vm: &mut Vm, object: Value) -> Res<Value> {
    Ok(Value::bool(vm.defines(object, sym::__CALL__)))
}
