//! Constants, variables and imports.

use keelback_bytecode::{Import, Instr};

use crate::exec::then::Then;
use crate::feature::is_dynamic;
use crate::library::find_member;
use crate::objects::function::Function;
use crate::objects::module::Module;
use crate::unit::UnitId;
use crate::{Res, Stop, Sym, Value, Vm};

fn put(vm: &mut Vm, instr: Instr, value: Value) -> Res<()> {
    vm.set_register_unchecked(instr.a, value);
    Ok(())
}

pub(crate) fn copy(vm: &mut Vm, instr: Instr) -> Res<()> {
    put(vm, instr, vm.register_unchecked(instr.b))
}

pub(crate) fn load_int(vm: &mut Vm, instr: Instr) -> Res<()> {
    put(vm, instr, Value::small((instr.bx() as i16).into()))
}

pub(crate) fn load_const(vm: &mut Vm, instr: Instr) -> Res<()> {
    load_const_wide(vm, instr.with_extra(instr.bx().into()))
}

pub(crate) fn load_const_wide(vm: &mut Vm, instr: Instr) -> Res<()> {
    let unit = vm.running()?.unit;
    let value = vm.constant(unit, instr.x)?;
    put(vm, instr, value)
}

pub(crate) fn load_none(vm: &mut Vm, instr: Instr) -> Res<()> {
    put(vm, instr, Value::NONE)
}

pub(crate) fn load_bool(vm: &mut Vm, instr: Instr) -> Res<()> {
    put(vm, instr, Value::bool(instr.b != 0))
}

pub(crate) fn load_unbound(vm: &mut Vm, instr: Instr) -> Res<()> {
    put(vm, instr, Value::UNBOUND)
}

pub(crate) fn load_helper(vm: &mut Vm, instr: Instr) -> Res<()> {
    let function = vm.library.helpers.get(usize::from(instr.bx())).ok_or_else(|| vm.misuse())?;
    put(vm, instr, Value::builtin((*function).into()))
}

fn unbound_local(vm: &mut Vm, name: Sym) -> Stop {
    fail!(vm, UNBOUND_LOCAL_ERROR, "cannot access local variable '{}' where it is not associated with a value", name)
}

pub(crate) fn check_bound(vm: &mut Vm, instr: Instr) -> Res<()> {
    if vm.register_unchecked(instr.a) != Value::UNBOUND {
        return Ok(());
    }
    let name = vm.name_operand(instr)?;
    Err(unbound_local(vm, name))
}

fn global(vm: &mut Vm, instr: Instr) -> Res<&mut Value> {
    let code = vm.running()?;
    assume!(
        vm.is_own_global(vm.globals(code).as_ptr().wrapping_add(instr.bx().into())),
        "a global is outside its module"
    );
    // SAFETY: the verifier checked the slot against the function's module, whose globals never move.
    Ok(unsafe { vm.globals(code).add(instr.bx().into()).as_mut() })
}

/// The module of the running function, and the name and nature of the global that `instr` is about.
fn describe_global(vm: &mut Vm, instr: Instr) -> Res<(Value, Sym, bool)> {
    let code = vm.running()?;
    let number = vm.function(code).map_or(0, |function| function.module);
    let global = vm.image(code.unit).module(number).and_then(|module| module.global(instr.bx().into()));
    let global = global.ok_or_else(|| vm.misuse())?;
    Ok((vm.module(code.unit, number)?, vm.symbol(code.unit, global.name), global.external))
}

fn undefined(vm: &mut Vm, name: Sym) -> Stop {
    let stop = fail!(vm, NAME_ERROR, "name '{}' is not defined", name);
    vm.add_to_error(stop, crate::ty::NAME_ERROR, name.into(), None)
}

impl Vm {
    /// The host function or builtin of this name.
    pub fn outer_name(&mut self, name: Sym) -> Res<Option<Value>> {
        let text = self.symbol_text(name);
        if let Some(function) = self.with_host(|host, _| host.find_function(&text)).flatten() {
            return Ok(Some(Value::host_function(function)));
        }
        if let Some(value) = self.replaced_builtin(name) {
            return Ok(Some(value));
        }
        self.public_builtin(name).map(|member| self.member_value(member)).transpose()
    }

    /// The builtin that scripts know by this name.
    #[inline]
    pub fn public_builtin(&self, name: Sym) -> Option<crate::library::Member> {
        let builtins = self.library.modules.first().copied().unwrap_or_default();
        find_member(builtins, name).filter(|&member| !is_dynamic() || !self.is_private_member(member))
    }
}

pub(crate) fn load_global(vm: &mut Vm, instr: Instr) -> Res<()> {
    if let Some(value) = global(vm, instr)?.bound() {
        return put(vm, instr, value);
    }
    let (module, name, external) = describe_global(vm, instr)?;
    let value = match vm.module_extra(module, name)? {
        Some(value) => value,
        None => vm.outer_name(name)?.ok_or_else(|| undefined(vm, name))?,
    };
    if external {
        *global(vm, instr)? = value;
    }
    put(vm, instr, value)
}

pub(crate) fn store_global(vm: &mut Vm, instr: Instr) -> Res<()> {
    *global(vm, instr)? = vm.register_unchecked(instr.a);
    Ok(())
}

pub(crate) fn delete_global(vm: &mut Vm, instr: Instr) -> Res<()> {
    if core::mem::replace(global(vm, instr)?, Value::UNBOUND) != Value::UNBOUND || instr.a != 0 {
        return Ok(());
    }
    let (_, name, _) = describe_global(vm, instr)?;
    Err(undefined(vm, name))
}

pub(crate) fn load_capture(vm: &mut Vm, instr: Instr) -> Res<()> {
    let callee = vm.stack.values()[vm.stack.base() - 1];
    let value = vm.object::<Function>(callee)?.captures().get(usize::from(instr.bx())).copied();
    let value = value.ok_or_else(|| vm.misuse())?;
    put(vm, instr, value)
}

pub(crate) fn new_cell(vm: &mut Vm, instr: Instr) -> Res<()> {
    let cell = vm.new_cell(vm.register_unchecked(instr.b))?;
    put(vm, instr, cell)
}

pub(crate) fn load_cell(vm: &mut Vm, instr: Instr) -> Res<()> {
    let contents = vm.cell_mut(vm.register_unchecked(instr.b)).copied().ok_or_else(|| vm.misuse())?;
    if let Some(value) = contents.bound() {
        return put(vm, instr, value);
    }
    let name = vm.name_operand(instr)?;
    const FREE: &str = "cannot access free variable '{}' where it is not associated with a value in enclosing scope";
    Err(if instr.c == 0 { unbound_local(vm, name) } else { fail!(vm, NAME_ERROR, FREE, name) })
}

pub(crate) fn store_cell(vm: &mut Vm, instr: Instr) -> Res<()> {
    let value = vm.register_unchecked(instr.b);
    vm.cell_mut(vm.register_unchecked(instr.a)).map(|contents| *contents = value).ok_or_else(|| vm.misuse())
}

pub(crate) fn make_function(vm: &mut Vm, instr: Instr) -> Res<()> {
    let unit = vm.running()?.unit;
    let code = vm.code(unit, instr.x)?;
    let function = vm.new_function(code)?;
    for capture in 0..instr.c {
        let value = vm.register_unchecked(instr.b + capture);
        vm.object::<Function>(function)?.references_mut().1[usize::from(capture)] = value;
    }
    put(vm, instr, function)
}

pub(crate) fn import(vm: &mut Vm, instr: Instr) -> Res<()> {
    let unit = vm.running()?.unit;
    let module = match vm.image(unit).import(instr.x) {
        Some(Import::Module(number)) => vm.module(unit, number)?,
        Some(Import::Library(name)) => {
            let (name, prelude) = (vm.symbol(unit, name), vm.image(UnitId::Prelude));
            let is_it = |&number: &u32| prelude.module(number).is_some_and(|module| module.name == name.0);
            match (0..vm.library.modules.len() as u32).find(is_it).filter(|_| !vm.symbol_text(name).starts_with('_')) {
                Some(number) => vm.module(UnitId::Prelude, number)?,
                None => return Err(fail!(vm, MODULE_NOT_FOUND_ERROR, "No module named '{}'", name)),
            }
        }
        _ => return Err(vm.misuse()),
    };
    if vm.object::<Module>(module)?.flags != 0 {
        return put(vm, instr, module);
    }
    vm.start_module(module, Then::store(instr.a).with(Then::IMPORTS))
}
