//! Searches of a dict or set that change nothing but a str's cached hash.
//!
//! Each gives the address of the key's value, which is good until the table's keys change. For an absent key that is
//! a word that holds [`Value::UNBOUND`], and for one that is not free to find, a word that holds [`Value::EXITED`].

use keelback_interp::Vm;
use keelback_interp::heap::Object;
use keelback_interp::objects::quick_keys::Lookup;
use keelback_interp::objects::table::Table;
use keelback_interp::ops::hash::immediate_hash;
use keelback_interp::{Kind, Value};

static ABSENT: Value = Value::UNBOUND;
static UNSURE: Value = Value::EXITED;

#[inline(always)]
fn address(table: &Table, lookup: Lookup) -> *const Value {
    match lookup {
        Lookup::Found(place) => table.value_address(place),
        Lookup::Absent(_) => &ABSENT,
        Lookup::Unsure => &UNSURE,
    }
}

pub extern "C" fn int(table: &Object<Table>, key: Value) -> *const Value {
    if key.is_small() { immediate(table, key) } else { &UNSURE }
}

#[inline(always)]
fn immediate(table: &Object<Table>, key: Value) -> *const Value {
    match immediate_hash(key).and_then(|hash| table.glance(key, hash)) {
        Some(place) => place.map_or(&ABSENT, |place| table.value_address(place as u32)),
        None => search_immediate(table, key),
    }
}

pub extern "C" fn any(table: &Object<Table>, key: Value, vm: &mut Vm) -> *const Value {
    if key.is_short_str() {
        immediate(table, key)
    } else if key.is_handle_of(Kind::Str) {
        long_str(table, key, vm)
    } else {
        other(table, key, vm)
    }
}

#[inline(never)]
extern "C" fn search_immediate(table: &Object<Table>, key: Value) -> *const Value {
    address(table, table.look_up_immediate(key))
}

#[inline(never)]
extern "C" fn long_str(table: &Object<Table>, key: Value, vm: &mut Vm) -> *const Value {
    vm.free_str_hash(key).map_or(&UNSURE, |hash| address(table, vm.search_str(table, key, hash)))
}

#[inline(never)]
extern "C" fn other(table: &Object<Table>, key: Value, vm: &mut Vm) -> *const Value {
    match vm.items(key).filter(|_| key.is_handle_of(Kind::Tuple)) {
        Some(&[first, second]) => pair(table, first, second, vm),
        Some(&[first, second, third]) => triple(table, first, second, third, vm),
        Some(&[only]) => items(table, [only], vm),
        _ => int(table, key),
    }
}

#[inline(always)]
fn items<const LEN: usize>(table: &Table, key: [Value; LEN], vm: &mut Vm) -> *const Value {
    vm.free_items_hash(key).map_or(&UNSURE, |hash| address(table, vm.search_items(table, key, hash)))
}

/// The `__hash__` of a key that only script code can find. It holds until the epoch or the key's shape changes.
pub extern "C" fn own_hasher(vm: &mut Vm, key: Value) -> Value {
    vm.own_hasher(key).unwrap_or(Value::EXITED)
}

/// For a tuple that need never be made.
#[inline(never)]
pub extern "C" fn pair(table: &Object<Table>, first: Value, second: Value, vm: &mut Vm) -> *const Value {
    items(table, [first, second], vm)
}

#[inline(never)]
pub extern "C" fn triple(
    table: &Object<Table>,
    first: Value,
    second: Value,
    third: Value,
    vm: &mut Vm,
) -> *const Value {
    items(table, [first, second, third], vm)
}
