//! "Did you mean", for a name or attribute that doesn't exist.

use keelback_interp::unit::UnitId;
use keelback_interp::{Sym, Value, Vm, builtin, sym, ty};

use super::call_guarded;
use crate::host::Host;

/// With more or longer names than these, looking isn't worth the time.
const MAX_CANDIDATES: usize = 750;
const MAX_NAME: usize = 40;
/// The cost of adding, dropping or replacing a letter. A change of case costs 1.
const EDIT: usize = 2;

pub(super) fn suggestion(vm: &mut Vm, host: &mut Host, exception: Value) -> Option<String> {
    let name = vm.as_text(vm.field(exception, sym::NAME)?).filter(|name| name.len() <= MAX_NAME)?.to_string();
    if vm.is_instance(exception, ty::NAME_ERROR) {
        return visible_names(vm, exception)?.iter().find_map(|scope| nearest(&name, scope));
    }
    let object = vm.field(exception, sym::OBJ).filter(|_| vm.is_instance(exception, ty::ATTRIBUTE_ERROR))?;
    let names = call_guarded(vm, host, builtin::DIR, object)?;
    let names = vm.items(names)?.iter().filter_map(|&name| vm.as_text(name).filter(|name| name.len() <= MAX_NAME));
    nearest(&name, &names.take(MAX_CANDIDATES).map(|name| name.to_string()).collect::<Vec<_>>())
}

/// The variables, the globals and the builtins where the exception was raised.
fn visible_names(vm: &mut Vm, exception: Value) -> Option<[Vec<String>; 3]> {
    let (unit, site) = (UnitId::Program, vm.sites(exception).next()?);
    let function = vm.image(unit).function(site.function)?;
    let (record, module) = (vm.image(unit).module(function.module)?, vm.module(unit, function.module).ok()?);
    let texts = |names: &mut dyn Iterator<Item = Sym>| {
        let names = names.map(|name| vm.symbol_text(name)).filter(|name| name.len() <= MAX_NAME);
        names.take(MAX_CANDIDATES).map(|name| name.to_string()).collect()
    };
    let globals =
        record.globals().enumerate().filter(|&(slot, global)| !global.external && vm.is_global_bound(module, slot));
    let builtins = vm.library.modules.first()?.iter().filter(|&&member| !vm.is_private_member(member));
    Some([
        texts(&mut function.locals().map(|local| vm.symbol(unit, local.name))),
        texts(&mut globals.map(|(_, global)| vm.symbol(unit, global.name))),
        texts(&mut builtins.map(|member| Sym(member.name.into()))),
    ])
}

/// The first of the closest candidates, if no more than about a third of it differs.
fn nearest(name: &str, candidates: &[String]) -> Option<String> {
    let scored =
        candidates.iter().filter(|_| candidates.len() < MAX_CANDIDATES).map(|other| (distance(name, other), other));
    let close = scored.filter(|&(cost, other)| cost > 0 && cost <= (name.len() + other.len() + 3) * EDIT / 6);
    close.min_by_key(|&(cost, _)| cost).map(|(_, other)| other.clone())
}

fn distance(from: &str, to: &str) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).map(|length| length * EDIT).collect();
    for old in from.bytes() {
        let mut diagonal = row[0];
        row[0] += EDIT;
        for (at, new) in to.bytes().enumerate() {
            let replaced = diagonal + if old.eq_ignore_ascii_case(&new) { usize::from(old != new) } else { EDIT };
            diagonal = row[at + 1];
            row[at + 1] = replaced.min(row[at].min(diagonal) + EDIT);
        }
    }
    row[to.len()]
}
