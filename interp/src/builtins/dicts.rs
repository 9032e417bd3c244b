//! The methods of dicts, for keys without methods of their own.

use super::lists::for_each;
use super::sequences::receiver;
use super::tables;
use crate::feature::is_dynamic;
use crate::library::ClassId;
use crate::objects::Triple;
use crate::ops::iterate::{as_position, mode};
use crate::{Kind, Res, Stop, Value, Vm, sym, ty};

/// The plain dict, unless the mapping is something else or has its own idea of its keys.
fn plain_mapping(vm: &mut Vm, mapping: Value) -> Res<Value> {
    Some(vm.inherited(mapping, sym::__ITER__)).filter(|plain| plain.is_handle_of(Kind::Dict)).ok_or(Stop::Fallback)
}

/// `{**mapping}`
pub fn merge(vm: &mut Vm, dict: Value, mapping: Value) -> Res<Value> {
    let (dict, mapping) = (receiver(vm, dict, Kind::Dict, "update")?, plain_mapping(vm, mapping)?);
    tables::merge(vm, dict, mapping).map(|()| Value::NONE)
}

/// `f(**mapping)`. A repeated name falls back, to be reported.
pub fn merge_keywords(vm: &mut Vm, keywords: Value, mapping: Value, _: Value) -> Res<Value> {
    let mapping = plain_mapping(vm, mapping)?;
    let is_new = |vm: &mut Vm, hash, key, _| Ok(vm.table_find_hashed(keywords, key, hash)?.is_none());
    if vm.table(keywords)?.is_empty() || tables::for_each_entry(vm, mapping, is_new)? {
        merge(vm, keywords, mapping)
    } else {
        Err(Stop::Fallback)
    }
}

/// The iterator moves on only at the end, so that a fallback can start again.
fn update_from_zip(vm: &mut Vm, dict: Value, zip: Value) -> Res<Value> {
    const MOST_RESERVED: usize = 1024;
    let [keys, values, start] = vm.object::<Triple>(zip)?.body.0;
    let places = as_position(start)..vm.item_count(keys).min(vm.item_count(values));
    vm.table_reserve(dict, places.len().min(MOST_RESERVED))?;
    for place in places {
        vm.charge(1)?;
        let (key, value) = vm.item(keys, place).zip(vm.item(values, place)).ok_or(Stop::Fallback)?;
        // An error would have to use up the pairs before it.
        if !matches!(key.kind(), Kind::Int | Kind::Str) {
            return Err(Stop::Fallback);
        }
        vm.table_set(dict, key, value)?;
    }
    vm.object::<Triple>(zip)?.body.0[0] = Value::NONE;
    Ok(Value::NONE)
}

/// Stores the pairs of a dict, or of a built-in container of pairs.
pub fn update(vm: &mut Vm, dict: Value, source: Value) -> Res<Value> {
    if vm.plain(source).is_handle_of(Kind::Dict) {
        return merge(vm, dict, source);
    }
    if is_dynamic()
        && let Some(zip) = vm.heap.get::<Triple>(source).filter(|_| source.is_handle_of(Kind::Iter))
        && zip.flags == mode::ZIP
    {
        return update_from_zip(vm, dict, source);
    }
    let cursor = vm.iterate(source)?;
    for_each(vm, cursor, |vm, pair| match vm.items(pair) {
        Some(&[key, value]) => vm.table_set(dict, key, value).map(|()| true),
        _ => Err(Stop::Fallback),
    })?;
    Ok(Value::NONE)
}

/// `dict(source, **keywords)`
pub fn construct(vm: &mut Vm, _: Value, source: Value, keywords: Value) -> Res<Value> {
    let Some(source) = source.given() else { return Ok(keywords) };
    let dict = vm.new_dict()?;
    // Once an iterator is used up there is no falling back, and only a keyword's name could cause that.
    if source.is_handle_of(Kind::Iter) && !vm.table(keywords)?.is_empty() {
        return Err(Stop::Fallback);
    }
    update(vm, dict, source)?;
    tables::merge(vm, dict, keywords).map(|()| dict)
}

pub fn get_item(vm: &mut Vm, this: Value, key: Value) -> Res<Value> {
    let dict = receiver(vm, this, Kind::Dict, "__getitem__")?;
    match vm.table_get(dict, key)? {
        Some(value) => Ok(value),
        None => Err(match vm.method_of(vm.class_of(this), sym::__MISSING__)? {
            Some(supply) => vm.tail_call(supply, &[this, key]),
            None => Stop::Fallback,
        }),
    }
}

/// `defaultdict.__missing__`, for the commonest factories.
pub fn supply_default(vm: &mut Vm, this: Value, key: Value) -> Res<Value> {
    let value = match vm.field(this, sym::DEFAULT_FACTORY).and_then(Value::as_class_id) {
        Some(ty::INT) => Value::small(0),
        Some(ty::LIST) => vm.new_list(&[])?,
        Some(ty::SET) => vm.new_table(Kind::Set)?,
        Some(ty::DICT) => vm.new_dict()?,
        _ => return Err(Stop::Fallback),
    };
    set_default(vm, this, key, value)
}

pub fn set_item(vm: &mut Vm, dict: Value, key: Value, value: Value) -> Res<Value> {
    let dict = receiver(vm, dict, Kind::Dict, "__setitem__")?;
    vm.table_set(dict, key, value).map(|()| Value::NONE)
}

pub fn contains(vm: &mut Vm, dict: Value, key: Value) -> Res<Value> {
    let dict = receiver(vm, dict, Kind::Dict, "__contains__")?;
    Ok(Value::bool(vm.table_find(dict, key)?.is_some()))
}

pub fn get(vm: &mut Vm, dict: Value, key: Value, default: Value) -> Res<Value> {
    let dict = receiver(vm, dict, Kind::Dict, "get")?;
    Ok(vm.table_get(dict, key)?.unwrap_or(default))
}

pub fn set_default(vm: &mut Vm, dict: Value, key: Value, default: Value) -> Res<Value> {
    let (dict, hash) = (receiver(vm, dict, Kind::Dict, "setdefault")?, vm.key_hash(key)?);
    match vm.table_find_hashed(dict, key, hash)? {
        Some(place) => Ok(vm.table(dict)?.pairs()[place][1]),
        None => vm.table_append(dict, hash, key, default).map(|()| default),
    }
}

pub fn pop(vm: &mut Vm, dict: Value, key: Value, default: Value) -> Res<Value> {
    let dict = receiver(vm, dict, Kind::Dict, "pop")?;
    vm.table_remove(dict, key)?.or(default.given()).ok_or_else(|| vm.key_error(key))
}

fn view(vm: &mut Vm, dict: Value, method: &str, class: ClassId, mode: u8) -> Res<Value> {
    let dict = receiver(vm, dict, Kind::Dict, method)?;
    vm.new_triple(Kind::View, class, mode, [dict, Value::NONE, Value::NONE])
}

pub fn keys(vm: &mut Vm, dict: Value) -> Res<Value> {
    view(vm, dict, "keys", ty::DICT_KEYS, mode::PLAIN)
}

pub fn values(vm: &mut Vm, dict: Value) -> Res<Value> {
    view(vm, dict, "values", ty::DICT_VALUES, mode::VALUES)
}

pub fn items(vm: &mut Vm, dict: Value) -> Res<Value> {
    view(vm, dict, "items", ty::DICT_ITEMS, mode::ITEMS)
}
